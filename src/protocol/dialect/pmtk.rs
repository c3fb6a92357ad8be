//! MediaTek's PMTK dialect: `PMTK001,<id>,<flag>[,...]`, where 3 is success.

use super::{Dialect, Layout};
use crate::protocol::command::Reply;
use crate::protocol::nmea::layout::Form::{Free, Whole};
use crate::protocol::sentence::Sentence;
use crate::protocol::value::same_field;

pub const PMTK: Dialect = Dialect {
    prefix: "PMTK",
    reply,
    meaning,
    ack: Some("PMTK001"),
    success: Some("PMTK001,<id>,3"),
    unasked_ack: Some("PMTK001,740,3"),
    layouts: LAYOUTS,
    field_forms: &[
        ("PMTKSPF", "status", Whole(1, 3)),
        ("PMTKLOG", "type", Whole(0, 1)),
        ("PMTKLOG", "mode", Free),
        ("PMTKLOG", "content", Free),
        ("PMTKLOG", "status", Whole(0, 1)),
    ],
    boot_banners: &["PMTK011,"],
    interruptions: &["PMTK010", "PMTKLOX"],
    periodic_mode: Some(("PMTK225", "PMTK001,225,3")),
    ..Dialect::EMPTY
};

fn reply(command: &str, received: Sentence<'_>) -> Reply {
    let id = &command[4..];
    if received.address() != "PMTK001" {
        return if answers(id, received.address()) { Reply::Data } else { Reply::Unrelated };
    }
    if !received.field(0).is_some_and(|acked| same_field(acked, id)) {
        return Reply::Unrelated;
    }
    match received.field(1) {
        Some("3") => Reply::Accepted,
        Some("0" | "1" | "2") => Reply::Refused,
        _ => Reply::Malformed,
    }
}

fn meaning(answer: Sentence<'_>) -> Option<&'static str> {
    match (answer.address(), answer.field(1)?) {
        ("PMTK001", "0") => Some("invalid command"),
        ("PMTK001", "1") => Some("not supported"),
        ("PMTK001", "2") => Some("failed"),
        ("PMTK001", "3") => Some("done"),
        _ => None,
    }
}

/// Queries in the 400s and 600s are answered a hundred higher.
fn answers(id: &str, address: &str) -> bool {
    let Some(received) = address.strip_prefix("PMTK") else { return false };
    match id.parse::<u16>() {
        Ok(183) => received == "LOG",
        Ok(query @ (400..=499 | 600..=699)) => received.parse() == Ok(query + 100),
        _ => received == id,
    }
}

const LAYOUTS: &[Layout] = &[
    ("PMTKSPF", &["status"]),
    (
        "PMTKLOG",
        &["serial", "type", "mode", "content", "interval", "distance", "speed", "status", "records", "percent"],
    ),
];
