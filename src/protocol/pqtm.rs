//! Quectel's PQTM dialect: the command's own address, then `OK`, `ERROR,<code>` or values.

use super::command::Reply;
use super::message::Layout;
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

#[rustfmt::skip]
pub const LAYOUTS: &[Layout] = &[
    ("PQTMVERNO", &["version", "date", "time"]),
    ("PQTMVER", &["version", "date", "time"]),
    ("PQTMEPE", &["version", "north", "east", "down", "error_2d", "error_3d"]),
    ("PQTMGEOFENCESTATUS", &["version", "time", "state0", "state1", "state2", "state3"]),
    ("PQTMSVINSTATUS", &[
        "version", "tow", "valid", "reserved0", "reserved1", "observations", "duration", "x", "y", "z", "accuracy",
    ]),
    ("PQTMPVT", &[
        "version", "tow", "date", "time", "reserved", "fix", "satellites", "leap_seconds", "latitude", "longitude",
        "altitude", "separation", "north", "east", "down", "speed", "heading", "hdop", "pdop",
    ]),
    ("PQTMPL", &[
        "version", "tow", "probability", "reserved1", "reserved2", "north", "east", "down",
        "velocity_north", "velocity_east", "velocity_down", "reserved3", "reserved4", "time_level",
    ]),
    ("PQTMDOP", &["version", "tow", "gdop", "pdop", "tdop", "vdop", "hdop", "ndop", "edop"]),
    ("PQTMVEL", &[
        "version", "time", "north", "east", "down", "ground_speed", "speed", "heading",
        "ground_speed_accuracy", "speed_accuracy", "heading_accuracy",
    ]),
    ("PQTMODO", &["version", "time", "state", "distance"]),
    ("PQTMANTENNASTATUS", &["status", "mode", "power"]),
];
