//! Airoha's PAIR dialect: `PAIR001,<id>,<result>`, where 0 is success.

use super::command::Reply;
use super::message::Layout;
use super::sentence::Sentence;
use super::value::same_field;

pub fn reply(command: &str, heard: Sentence<'_>) -> Reply {
    if heard.address() != "PAIR001" {
        // Without values it is the query itself, echoed by the link.
        return if heard.address() == command && heard.field(0).is_some() { Reply::Data } else { Reply::Unrelated };
    }
    if !heard.field(0).is_some_and(|id| same_field(id, &command[4..])) {
        return Reply::Unrelated;
    }
    match (heard.field(1), heard.field(2)) {
        (Some("0"), None) => Reply::Accepted,
        (Some("1"), None) => Reply::Pending,
        (Some("2" | "3" | "4"), None) => Reply::Refused,
        (Some("5"), None) => Reply::Busy,
        _ => Reply::Malformed,
    }
}

pub const LAYOUTS: &[Layout] = &[("PAIRSPF", &["status"]), ("PAIRSPF5", &["status"])];
