//! MediaTek's PMTK dialect: `PMTK001,<id>,<flag>[,...]`, where 3 is success.

use super::command::Reply;
use super::message::Layout;
use super::sentence::Sentence;
use super::value::same_field;

pub fn reply(command: &str, heard: Sentence<'_>) -> Reply {
    let id = &command[4..];
    if heard.address() != "PMTK001" {
        return if answers(id, heard.address()) { Reply::Data } else { Reply::Unrelated };
    }
    if !heard.field(0).is_some_and(|acked| same_field(acked, id)) {
        return Reply::Unrelated;
    }
    match heard.field(1) {
        Some("3") => Reply::Accepted,
        Some("0" | "1" | "2") => Reply::Refused,
        _ => Reply::Malformed,
    }
}

/// Queries in the 400s and 600s are answered a hundred higher.
fn answers(id: &str, address: &str) -> bool {
    let Some(heard) = address.strip_prefix("PMTK") else { return false };
    match id.parse::<u16>() {
        Ok(183) => heard == "LOG",
        Ok(query @ (400..=499 | 600..=699)) => heard.parse() == Ok(query + 100),
        _ => heard == id,
    }
}

pub const LAYOUTS: &[Layout] = &[
    ("PMTKSPF", &["status"]),
    (
        "PMTKLOG",
        &["serial", "type", "mode", "content", "interval", "distance", "speed", "status", "records", "percent"],
    ),
];
