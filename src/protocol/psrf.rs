//! SiRF's ack rules: PSRF commands get none, binary inputs get message 11 or 12.

use super::command::Reply;
use super::sentence::Sentence;

pub fn reply(command: &str, heard: Sentence<'_>) -> Reply {
    match (command, heard.address()) {
        ("PSRF125", "PSRF195") => Reply::Data,
        _ => Reply::Unrelated,
    }
}

pub fn binary_reply(sent: &[u8], heard: &[u8]) -> Reply {
    match (sent, heard) {
        ([id, ..], [11, acked, ..]) if id == acked => Reply::Accepted,
        ([id, ..], [12, refused, ..]) if id == refused => Reply::Refused,
        ([132, ..], [6, ..]) | ([152, ..], [19, ..]) => Reply::Data,
        _ => Reply::Unrelated,
    }
}
