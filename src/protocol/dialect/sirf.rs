//! SiRF's two dialects: PSRF sentences get no ack, binary inputs get message 11 or 12.

use super::Dialect;
use crate::protocol::command::Reply;

pub const PSRF: Dialect = Dialect {
    prefix: "PSRF",
    reply: |command, received| match (command, received.address()) {
        ("PSRF125", "PSRF195") => Reply::Data,
        _ => Reply::Unrelated,
    },
    boot_banners: &["PSRF150,1"],
    interruptions: &["PSRF150", "PSRFTXT"],
    ..Dialect::EMPTY
};

/// No sentence answers these; see [`binary_reply`].
pub const MID: Dialect = Dialect { prefix: "MID", success: Some("MID11,<id>"), ..Dialect::EMPTY };

const ACK: u8 = 11;
const NACK: u8 = 12;
/// Each poll and the message that answers it: the version, and the navigation parameters.
const POLLS: [(u8, u8); 2] = [(132, 6), (152, 19)];

pub fn binary_reply(sent: &[u8], received: &[u8]) -> Reply {
    match (sent, received) {
        ([id, ..], [ACK, acked, ..]) if id == acked => Reply::Accepted,
        ([id, ..], [NACK, refused, ..]) if id == refused => Reply::Refused,
        ([poll, ..], [answer, ..]) if POLLS.contains(&(*poll, *answer)) => Reply::Data,
        _ => Reply::Unrelated,
    }
}

/// What the message of this name says of an input, in words.
pub fn binary_meaning(name: &str) -> Option<&'static str> {
    match name.strip_prefix(MID.prefix)?.parse() {
        Ok(ACK) => Some("done"),
        Ok(NACK) => Some("refused"),
        _ => None,
    }
}

/// The ID of the input that this payload accepts or refuses.
pub fn acked_input(payload: &[u8]) -> Option<u8> {
    match payload {
        [ACK | NACK, id, ..] => Some(*id),
        _ => None,
    }
}

/// Whether a module sends this payload only when it is asked.
pub fn is_binary_reply(payload: &[u8]) -> bool {
    payload.first().is_some_and(|&id| id == ACK || id == NACK || POLLS.iter().any(|poll| poll.1 == id))
}
