//! Quectel's PQTM dialect: the command's own address, then `OK`, `ERROR,<code>` or values.

use super::{Dialect, Layout};
use crate::protocol::command::Reply;
use crate::protocol::nmea::layout::Form::{Free, Whole};
use crate::protocol::sentence::Sentence;

pub const PQTM: Dialect = Dialect {
    prefix: "PQTM",
    reply,
    meaning,
    success: Some("<command>,OK"),
    is_added_on: true,
    layouts: LAYOUTS,
    field_forms: &[
        ("PQTMVERNO", "", Free),
        ("PQTMVER", "", Free),
        ("PQTMGEOFENCESTATUS", "state", Whole(0, 2)),
        ("PQTMSVINSTATUS", "valid", Whole(0, 2)),
        ("PQTMPVT", "fix", Whole(0, 3)),
        ("PQTMODO", "state", Whole(0, 1)),
        ("PQTMANTENNASTATUS", "power", Whole(0, 1)),
        ("PQTMANTENNASTATUS", "", Whole(0, 2)),
    ],
    boot_banners: &["PQTMVER,"],
    debug_log_ack: Some("PQTMDEBUGON,OK"),
    ..Dialect::EMPTY
};

fn reply(command: &str, received: Sentence<'_>) -> Reply {
    // Some firmware hands a PQTM command that it does not know to the PAIR parser.
    if super::is_anonymous_refusal(received.body()) {
        return Reply::Refused;
    }
    match (received.address().strip_prefix(command), received.field(0)) {
        (Some(""), Some("OK")) if received.field(1).is_none() => Reply::Accepted,
        (Some(""), Some("ERROR")) => Reply::Refused,
        (Some(""), Some(_)) => Reply::AcceptedWithData,
        (Some(""), None) => Reply::Malformed,
        // L89 leaves out the comma.
        (Some("OK"), None) => Reply::Accepted,
        (Some("ERROR"), _) => Reply::Refused,
        _ => Reply::Unrelated,
    }
}

fn meaning(answer: Sentence<'_>) -> Option<&'static str> {
    match answer.body().split_once("ERROR,")?.1 {
        "1" => Some("wrong parameter"),
        "2" => Some("failed"),
        // No specification lists it; owners report it for commands that their firmware lacks.
        "3" => Some("not supported"),
        _ => None,
    }
}

#[rustfmt::skip]
const LAYOUTS: &[Layout] = &[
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
