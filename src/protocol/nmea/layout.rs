//! The name and legal form of each field, over all five specifications.

use super::{Kind, MAX_FIELDS, parse};
use Form::*;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Time,
    Date,
    /// Degrees and minutes, up to so many degrees.
    Angle(u32),
    /// One of these characters.
    Letter(&'static str),
    /// Any run of these characters.
    Letters(&'static str),
    Whole(u32, u32),
    Real(f64, f64),
    HexDigit,
    Free,
}

impl Form {
    /// Whether a filled field has this form.
    #[inline]
    pub fn admits(self, text: &[u8]) -> bool {
        let among = |letters: &str, letter: &u8| letters.bytes().any(|known| known == *letter);
        match self {
            Time => parse::time(text).is_some(),
            Date => parse::date(text).is_some(),
            Angle(limit) => parse::angle(text, limit).is_some(),
            Letter(letters) => matches!(text, [letter] if among(letters, letter)),
            Letters(letters) => text.iter().all(|letter| among(letters, letter)),
            Whole(least, most) => parse::integer(text).is_some_and(|whole| (least..=most).contains(&whole)),
            Real(least, most) => parse::decimal(text).is_some_and(|real| (least..=most).contains(&real.value)),
            HexDigit => parse::hex_digit(text).is_some(),
            Free => true,
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Time => f.write_str("a time (hhmmss.sss)"),
            Date => f.write_str("a date (ddmmyy)"),
            Angle(limit) => write!(f, "degrees and minutes up to {limit} degrees"),
            Letter(letters) => write!(f, "one of {letters}"),
            Letters(letters) => write!(f, "made of {letters}"),
            Whole(least, most) => write!(f, "a whole number from {least} to {most}"),
            Real(f64::MIN, f64::MAX) => f.write_str("a number"),
            Real(least, f64::MAX) => write!(f, "a number from {least} up"),
            Real(least, most) => write!(f, "a number from {least} to {most}"),
            HexDigit => f.write_str("one hex digit"),
            Free => f.write_str("text"),
        }
    }
}

/// A name that comes several times is a list; an empty name is not decoded.
pub type Column = (&'static str, Form);

const NUMBER: Form = Real(f64::MIN, f64::MAX);
const SIZE: Form = Real(0.0, f64::MAX);
const BEARING: Form = Real(0.0, 360.0);
const DOP: Form = Real(0.0, 100.0);
const METRES: Form = Letter("M");
const MODES: &str = "ADEFMNPRS";
const HEX: Form = Letters("0123456789ABCDEFabcdef");

const TIME: Column = ("time", Time);
const LAT: Column = ("lat", Angle(90));
const NS: Column = ("ns", Letter("NS"));
const LON: Column = ("lon", Angle(180));
const EW: Column = ("ew", Letter("EW"));
const STATUS: Column = ("status", Letter("AV"));
const MODE: Column = ("mode", Letter(MODES));
const NAV_STATUS: Column = ("nav_status", Letter("SCUV"));
const SATELLITES: Column = ("satellites", Whole(0, 999));
const DIFF_AGE: Column = ("diff_age", SIZE);
const DIFF_STATION: Column = ("diff_station", Whole(0, 9999));
const SYSTEM_ID: Column = ("system_id", HexDigit);
pub const SIGNAL_ID: Column = ("signal_id", HexDigit);
const ID: Column = ("ids", Whole(1, 999));
// L76-LB Protocol 1.1 sets no limit to the count of GSV sentences.
const PART: Form = Whole(1, 99);
const ELEVATION: Column = ("elevations", Whole(0, 90));
const AZIMUTH: Column = ("azimuths", Whole(0, 359));
const CN0: Column = ("cn0s", Whole(0, 99));
const RESIDUAL: Column = ("residuals", Real(-999.0, 999.0));

#[rustfmt::skip]
pub const fn columns(kind: Kind) -> &'static [Column] {
    match kind {
        Kind::Gga => &[
            TIME, LAT, NS, LON, EW, ("quality", Whole(0, 8)), SATELLITES, ("hdop", DOP), ("altitude", NUMBER),
            ("altitude_unit", METRES), ("separation", NUMBER), ("separation_unit", METRES), DIFF_AGE, DIFF_STATION,
        ],
        Kind::Rmc => &[
            TIME, STATUS, LAT, NS, LON, EW, ("speed", SIZE), ("course", BEARING), ("date", Date),
            ("variation", BEARING), ("variation_direction", Letter("EW")), MODE, NAV_STATUS,
        ],
        Kind::Gll => &[LAT, NS, LON, EW, TIME, STATUS, MODE],
        Kind::Vtg => &[
            ("course", BEARING), ("course_unit", Letter("T")), ("magnetic_course", BEARING),
            ("magnetic_unit", Letter("M")), ("speed", SIZE), ("speed_unit", Letter("N")), ("speed_kmh", SIZE),
            ("speed_kmh_unit", Letter("K")), MODE,
        ],
        Kind::Gsa => &[
            ("selection", Letter("MA")), ("fix", Whole(1, 3)), ID, ID, ID, ID, ID, ID, ID, ID, ID, ID, ID, ID,
            ("pdop", DOP), ("hdop", DOP), ("vdop", DOP), SYSTEM_ID,
        ],
        Kind::Gsv => &[
            ("total", PART), ("number", PART), ("in_view", Whole(0, 99)),
            ID, ELEVATION, AZIMUTH, CN0, ID, ELEVATION, AZIMUTH, CN0,
            ID, ELEVATION, AZIMUTH, CN0, ID, ELEVATION, AZIMUTH, CN0, SIGNAL_ID,
        ],
        Kind::Zda => &[
            TIME, ("day", Whole(1, 31)), ("month", Whole(1, 12)), ("year", Whole(1980, 9999)),
            ("zone_hours", Real(-13.0, 13.0)), ("zone_minutes", Whole(0, 59)),
        ],
        Kind::Grs => &[
            TIME, ("mode", Whole(0, 1)), RESIDUAL, RESIDUAL, RESIDUAL, RESIDUAL, RESIDUAL, RESIDUAL,
            RESIDUAL, RESIDUAL, RESIDUAL, RESIDUAL, RESIDUAL, RESIDUAL, SYSTEM_ID, SIGNAL_ID,
        ],
        Kind::Gst => &[
            TIME, ("rms", SIZE), ("major", SIZE), ("minor", SIZE), ("orientation", Real(-360.0, 360.0)),
            ("lat_error", SIZE), ("lon_error", SIZE), ("alt_error", SIZE),
        ],
        Kind::Gns => &[
            TIME, LAT, NS, LON, EW, ("mode", Letters(MODES)), SATELLITES, ("hdop", DOP), ("altitude", NUMBER),
            ("separation", NUMBER), DIFF_AGE, DIFF_STATION, NAV_STATUS,
        ],
        Kind::Rlm => &[("beacon", HEX), TIME, ("code", HexDigit), ("body", HEX)],
        Kind::Txt => &[("total", PART), ("number", PART), ("severity", Whole(0, 99)), ("text", Free)],
    }
}

/// For each kind of sentence, the least and the most small whole number that each field is sure to admit.
pub static SURE: [[[u16; MAX_FIELDS + 1]; 2]; Kind::ALL.len()] = {
    let mut table = [[[1; MAX_FIELDS + 1], [0; MAX_FIELDS + 1]]; Kind::ALL.len()];
    let mut kind = 0;
    while kind < table.len() {
        let (columns, mut at) = (columns(Kind::ALL[kind]), 0);
        while at < columns.len() {
            // GNS has two layouts, which part after the altitude.
            if let (Whole(least, most), false) = (columns[at].1, kind == Kind::Gns as usize && at > 8) {
                table[kind][0][at] = least as u16;
                table[kind][1][at] = most as u16;
            }
            at += 1;
        }
        kind += 1;
    }
    table
};

/// RYS352x PAIR Command Guide, 2.2.8, adds two units to the standard's GNS.
#[rustfmt::skip]
pub const GNS_WITH_UNITS: &[Column] = &[
    TIME, LAT, NS, LON, EW, ("mode", Letters(MODES)), SATELLITES, ("hdop", DOP), ("altitude", NUMBER), ("", METRES),
    ("separation", NUMBER), ("", METRES), DIFF_AGE, DIFF_STATION, NAV_STATUS,
];

/// The field counts of NMEA 3.01 and 4.10.
pub fn field_counts(kind: Kind) -> &'static [usize] {
    match kind {
        Kind::Gga => &[14],
        Kind::Rmc => &[12, 13],
        Kind::Gll => &[7],
        Kind::Vtg => &[9],
        Kind::Gsa => &[17, 18],
        Kind::Gsv => &[3, 4, 7, 8, 11, 12, 15, 16, 19, 20],
        Kind::Zda => &[6],
        Kind::Grs => &[14, 16],
        Kind::Gst => &[8],
        Kind::Gns => &[12, 13, 15],
        Kind::Rlm | Kind::Txt => &[4],
    }
}
