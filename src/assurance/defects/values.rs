//! Wrong values in the numeric fields of periodic messages.
//!
//! The units and offsets are mistakes that firmware makes, such as feet, radians, knots for km/h and 18 s. A value is
//! planted only where the change can show. The orbit parameters of ephemerides and the layout of a log dump get none.

use super::{Hint, Kind, List};
use crate::device::model::{Change, Message, WrongValue};

/// The mistakes that can be made with one kind of field.
#[derive(Clone, Copy)]
struct Class {
    has_sign: bool,
    /// What a wrong unit multiplies it by.
    unit: Option<f64>,
    offset: f64,
    /// It changes as a module runs, so it can freeze.
    varies: bool,
}

const fn measured(unit: f64, offset: f64) -> Class {
    Class { has_sign: true, unit: Some(unit), offset, varies: true }
}

const fn code(offset: f64) -> Class {
    Class { has_sign: false, unit: None, offset, varies: true }
}

const fn steady(class: Class) -> Class {
    Class { varies: false, ..class }
}

/// For a binary field that has no room for a sign.
const fn unsigned(class: Class) -> Class {
    Class { has_sign: false, ..class }
}

/// GPS time for UTC, or the reverse.
const TIME: Class = code(18.0);
const WEEK_MILLIS: Class = measured(0.001, 18_000.0);
const WEEK_SECONDS: Class = unsigned(measured(0.01, 18.0));
const CODE: Class = code(1.0);
const FIXED: Class = steady(CODE);
/// A decimal fraction for minutes, and about 100 m.
const MINUTES: Class = measured(0.6, 0.06);
/// Radians.
const DEGREES: Class = measured(0.017_453, 0.001);
const BEARING: Class = measured(0.017_453, 30.0);
const ELEVATION: Class = measured(0.017_453, 20.0);
/// Feet.
const HEIGHT: Class = measured(3.281, 100.0);
const ECEF: Class = measured(0.1, 200.0);
/// Knots for km/h.
const SPEED: Class = measured(1.852, 2.0);
const COUNT: Class = measured(2.0, 5.0);
const NUMBER: Class = code(7.0);
const DOP: Class = measured(10.0, 1.0);
const ERROR: Class = measured(10.0, 20.0);
const ERROR_MILLIS: Class = measured(0.001, 40_000.0);
const CN0: Class = measured(0.5, 20.0);
const PLAIN: Class = measured(10.0, 100.0);

/// The fields that have a name and that the simulator fills, in the order in which they are sent.
/// Those of RTCM count in the units of their bits.
#[rustfmt::skip]
fn fields(message: &str) -> Vec<(&'static str, Class)> {
    let position = [("time", TIME), ("lat", MINUTES), ("lon", MINUTES)];
    let counts = [("satellites", COUNT), ("hdop", DOP), ("altitude", HEIGHT), ("separation", steady(HEIGHT))];
    let velocity = [("north", SPEED), ("east", SPEED), ("down", SPEED)];
    let gps_time = [("week", FIXED), ("tow", WEEK_SECONDS)];
    let all = |class: Class, names: &[&'static str]| Vec::from_iter(names.iter().map(|&name| (name, class)));
    match message {
        "GGA" => [&position[..], &[("quality", CODE)], &counts].concat(),
        "GNS" => [&position[..], &counts].concat(),
        "RMC" => [&position[..], &[("speed", SPEED), ("course", BEARING), ("date", FIXED)]].concat(),
        "GLL" => vec![("lat", MINUTES), ("lon", MINUTES), ("time", TIME)],
        "VTG" => vec![("course", BEARING), ("speed", SPEED), ("speed_kmh", SPEED)],
        "GSA" => vec![("fix", CODE), ("ids", NUMBER), ("pdop", DOP), ("hdop", DOP), ("vdop", DOP)],
        "GSV" => vec![
            ("total", FIXED), ("number", FIXED), ("in_view", steady(COUNT)), ("ids", NUMBER),
            ("elevations", ELEVATION), ("azimuths", BEARING), ("cn0s", CN0),
        ],
        "ZDA" => vec![("time", TIME), ("day", FIXED), ("month", FIXED), ("year", FIXED)],
        "GRS" => vec![("time", TIME), ("mode", FIXED), ("residuals", ERROR)],
        "GST" => [
            vec![("time", TIME)], all(ERROR, &["rms", "major", "minor"]), vec![("orientation", BEARING)],
            all(ERROR, &["lat_error", "lon_error", "alt_error"]),
        ].concat(),
        "RLM" => vec![("time", TIME)],
        "TXT" => all(FIXED, &["total", "severity"]),
        "PQTMEPE" => [vec![("version", FIXED)], all(ERROR, &["north", "east", "down", "error_2d", "error_3d"])].concat(),
        "PQTMGEOFENCESTATUS" => {
            [vec![("version", FIXED), ("time", TIME)], all(CODE, &["state0", "state1", "state2", "state3"])].concat()
        }
        "PQTMSVINSTATUS" => [
            vec![("version", FIXED), ("tow", WEEK_MILLIS), ("valid", CODE), ("observations", COUNT)],
            vec![("duration", steady(COUNT))], all(steady(ECEF), &["x", "y", "z"]), vec![("accuracy", ERROR)],
        ].concat(),
        "PQTMPVT" => [
            &[("version", FIXED), ("tow", WEEK_MILLIS), ("date", FIXED), ("time", TIME), ("fix", CODE)][..],
            &[("satellites", COUNT), ("leap_seconds", FIXED), ("latitude", DEGREES), ("longitude", DEGREES)],
            &counts[2..], &velocity, &[("speed", SPEED), ("heading", BEARING), ("hdop", DOP), ("pdop", DOP)],
        ].concat(),
        "PQTMPL" => [
            vec![("version", FIXED), ("tow", WEEK_MILLIS), ("probability", steady(PLAIN))],
            all(ERROR_MILLIS, &["north", "east", "down", "velocity_north", "velocity_east", "velocity_down"]),
        ].concat(),
        "PQTMDOP" => [
            vec![("version", FIXED), ("tow", WEEK_MILLIS)],
            all(DOP, &["gdop", "pdop", "tdop", "vdop", "hdop", "ndop", "edop"]),
        ].concat(),
        "PQTMVEL" => [
            &[("version", FIXED), ("time", TIME)][..], &velocity,
            &[("ground_speed", SPEED), ("speed", SPEED), ("heading", BEARING)],
            &all(ERROR, &["ground_speed_accuracy", "speed_accuracy", "heading_accuracy"]),
        ].concat(),
        "PQTMODO" => vec![("version", FIXED), ("time", TIME), ("state", CODE), ("distance", HEIGHT)],
        "PQTMANTENNASTATUS" => all(CODE, &["status", "mode", "power"]),
        "PAIRSPF" | "PAIRSPF5" | "PMTKSPF" => vec![("status", CODE)],
        "PAIR010" => vec![("f3", FIXED), ("f4", measured(0.001, 18.0))],
        "PMTKLSC" => all(steady(code(5.0)), &["f1", "f2", "f3"]),
        // Its counts are marked as not valid.
        "PMTKLSCB" => vec![("f2", FIXED)],
        "RTCM1005" => [vec![("station", FIXED)], all(steady(measured(0.1, 2e6)), &["x", "y", "z"])].concat(),
        "RTCM1019" | "RTCM1020" | "RTCM1042" | "RTCM1044" | "RTCM1046" => vec![("prn", NUMBER)],
        msm if msm.starts_with("RTCM") => vec![
            ("station", FIXED), ("epoch", unsigned(WEEK_MILLIS)), ("prns", steady(code(1.0))),
            ("ranges", steady(unsigned(measured(0.5, 30.0)))),
            // MSM7 counts sixteenths of a dB.
            ("cn0s", unsigned(measured(0.5, if msm.ends_with('7') { 160.0 } else { 10.0 }))),
        ],
        "MID2" => [
            &all(ECEF, &["x", "y", "z"])[..], &all(SPEED, &["vx", "vy", "vz"]),
            &[("mode1", CODE), ("hdop", unsigned(DOP))], &gps_time,
            &[("satellites_used", unsigned(COUNT)), ("satellites", NUMBER)],
        ].concat(),
        "MID4" => [
            &gps_time[..],
            &[("channels", FIXED), ("satellites", NUMBER), ("azimuth", BEARING), ("elevation", unsigned(ELEVATION))],
            &[("state", CODE), ("cn0", unsigned(CN0))],
        ].concat(),
        "MID7" => [
            &gps_time[..], &[("satellites_used", unsigned(COUNT)), ("clock_drift", steady(unsigned(measured(10.0, 1e4))))],
            &[("clock_bias", unsigned(measured(0.1, 1e7))), ("gps_time", WEEK_SECONDS)],
        ].concat(),
        "MID9" => all(steady(unsigned(PLAIN)), &["seg_stat_max", "seg_stat_lat", "ave_trk_time", "last_millisecond"]),
        "MID41" => [
            &all(CODE, &["nav_valid", "nav_type"])[..], &gps_time, &all(FIXED, &["year", "month", "day", "hour"]),
            &[("minute", CODE), ("second", code(1.0)), ("satellites", code(1.0))],
            &all(DEGREES, &["latitude", "longitude"]), &all(HEIGHT, &["ellipsoid_altitude", "altitude"]),
            &[("datum", FIXED), ("speed", unsigned(SPEED)), ("course", BEARING), ("climb_rate", SPEED)],
            &all(unsigned(ERROR), &["horizontal_error", "vertical_error"]),
            &[("clock_bias", unsigned(measured(0.1, 3e6))), ("clock_drift", steady(measured(10.0, 2e3)))],
            &[("satellites_used", unsigned(COUNT)), ("hdop", unsigned(DOP))],
        ].concat(),
        "MID50" => all(CODE, &["sbas_prn", "sbas_mode", "dgps_timeout", "flags"]),
        "MID52" => [
            &[("hour", FIXED), ("minute", CODE), ("second", code(18.0))][..], &all(FIXED, &["day", "month", "year"]),
            &[("utc_offset", steady(COUNT)), ("status", FIXED)],
        ].concat(),
        _ => Vec::new(),
    }
}

pub fn derive(index: usize, message: &Message, has_rtk: bool, list: &mut List) {
    let mut fields = fields(&message.name);
    if has_rtk && message.name == "GGA" {
        fields.extend([("diff_age", measured(10.0, 18.0)), ("diff_station", FIXED)]);
    }
    for (at, &(field, class)) in fields.iter().enumerate() {
        let changes = [
            class.has_sign.then(|| ("sign".into(), Change::Sign)),
            class.unit.map(|factor| ("unit".into(), Change::Times(factor))),
            Some(("offset".into(), Change::Plus(class.offset))),
            class.varies.then(|| ("frozen".into(), Change::Frozen)),
            fields.get(at + 1).map(|&(next, _)| (format!("swapped with {next}"), Change::SwapWith(next.into()))),
        ];
        for (what, change) in changes.into_iter().flatten() {
            let (what, wrong): (String, _) = (what, WrongValue { field: field.into(), change });
            list.add_hinted(
                Kind::WrongValue,
                &format!("{} {field} {what}", message.name),
                Hint::Motion,
                move |variant| variant.messages[index].wrong_value = Some(wrong.clone()),
            );
        }
    }
}
