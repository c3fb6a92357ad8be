//! Quectel's PQTM dialect: the command's own address, then `OK`, `ERROR,<code>` or values.

use super::command::Reply;
use super::sentence::Sentence;

pub fn reply(command: &str, heard: Sentence<'_>) -> Reply {
    // Some firmware hands a PQTM command that it does not know to the PAIR parser.
    if matches!(heard.body(), "PAIR001,000,3" | "PAIR001,000,4") {
        return Reply::Refused;
    }
    match (heard.address().strip_prefix(command), heard.field(0)) {
        (Some(""), Some("OK")) if heard.field(1).is_none() => Reply::Accepted,
        (Some(""), Some("ERROR")) => Reply::Refused,
        (Some(""), Some(_)) => Reply::AcceptedWithData,
        (Some(""), None) => Reply::Malformed,
        // L89 leaves out the comma.
        (Some("OK"), None) => Reply::Accepted,
        (Some("ERROR"), _) => Reply::Refused,
        _ => Reply::Unrelated,
    }
}
