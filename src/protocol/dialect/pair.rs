//! Airoha's PAIR dialect: `PAIR001,<id>,<result>`, where 0 is success.

use super::Dialect;
use crate::protocol::command::Reply;
use crate::protocol::nmea::layout::Form::Whole;
use crate::protocol::sentence::Sentence;
use crate::protocol::value::same_field;

pub const PAIR: Dialect = Dialect {
    prefix: "PAIR",
    reply,
    meaning,
    ack: Some("PAIR001"),
    success: Some("PAIR001,<id>,0"),
    busy: Some("PAIR001,<id>,5"),
    anonymous_refusals: &["PAIR001,000,3", "PAIR001,000,4"],
    unasked_ack: Some("PAIR001,124,0"),
    is_added_on: false,
    layouts: &[("PAIRSPF", &["status"]), ("PAIRSPF5", &["status"])],
    field_forms: &[("PAIRSPF", "status", Whole(0, 3)), ("PAIRSPF5", "status", Whole(0, 3))],
    boot_banners: &["PAIR011,"],
    interruptions: &["PAIR908"],
    periodic_mode: Some(("PAIR690", "PAIR001,690,0")),
    debug_log_ack: Some("PAIR001,086,0"),
};

fn reply(command: &str, received: Sentence<'_>) -> Reply {
    if received.address() != "PAIR001" {
        // Without values it is the query itself, echoed by the link.
        return if received.address() == command && received.field(0).is_some() {
            Reply::Data
        } else {
            Reply::Unrelated
        };
    }
    if !received.field(0).is_some_and(|id| same_field(id, &command[4..])) {
        return Reply::Unrelated;
    }
    match (received.field(1), received.field(2)) {
        (Some("0"), None) => Reply::Accepted,
        (Some("1"), None) => Reply::Pending,
        (Some("2" | "3" | "4"), None) => Reply::Refused,
        (Some("5"), None) => Reply::Busy,
        _ => Reply::Malformed,
    }
}

fn meaning(answer: Sentence<'_>) -> Option<&'static str> {
    match (answer.address(), answer.field(1)?, answer.field(2)) {
        ("PAIR001", "0", None) => Some("done"),
        ("PAIR001", "1", None) => Some("in progress"),
        ("PAIR001", "2", None) => Some("failed"),
        ("PAIR001", "3", None) => Some("not supported"),
        ("PAIR001", "4", None) => Some("wrong parameter or checksum"),
        ("PAIR001", "5", None) => Some("busy"),
        _ => None,
    }
}
