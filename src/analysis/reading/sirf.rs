//! The readings of the periodic SiRF binary messages: L30 Protocol 1.0, 3.3.

use super::Quantity::*;
use super::{Named, Reading, Satellites, day_number};
use crate::analysis::place::METRES_A_DEGREE;
use crate::protocol::gps_time::ROLLOVER_WEEKS;
use crate::protocol::nmea::InView;
use crate::protocol::nmea::parse::Decimal;
use chrono::NaiveDate;

/// Three coordinates in whole metres, or velocities in eighths, can be this far off along any direction.
const POSITION_STEP: f64 = 2.0;
const VELOCITY_STEP: f64 = 0.25;
const HDOP_STEP: f64 = 0.2;
/// Messages 4 and 7 are timed by the measurements and message 52 by the pulse, not by the fix.
const OWN_TIMING: f64 = 1.0;
/// The wavelength of L1 turns a drift in Hz into m/s.
const WAVELENGTH: f64 = 0.190_293_673;

pub fn read(name: &str, fields: &Named, reading: &mut Reading) {
    match name {
        "MID2" => navigation(fields, reading),
        "MID41" => geodetic(fields, reading),
        "MID4" => {
            gps_time(fields, OWN_TIMING, reading);
            let tenths = |name, channel| fields.list(name).nth(channel).map(|number| (number * 10.0) as u32);
            let view = |(channel, id): (usize, f64)| {
                let [elevation, azimuth, cn0] = ["elevation", "azimuth", "cn0"].map(|name| tenths(name, channel));
                InView { id: id as u32, elevation, azimuth, cn0 }
            };
            reading.satellites = Satellites::InView(fields.list("satellites").enumerate().map(view).collect());
        }
        "MID7" => {
            gps_time(fields, OWN_TIMING, reading);
            reading.put(Used, fields.number("satellites_used").map(Decimal::exact));
            reading.put(ClockDrift, fields.in_steps("clock_drift", 1.0).map(|hertz| hertz.times(WAVELENGTH)));
        }
        // The low bits of the status say that the time is valid, and that it is UTC.
        "MID52" if fields.number("status").is_some_and(|status| status as u8 & 3 == 3) => {
            utc(fields, OWN_TIMING, reading);
            reading.put(LeapSeconds, fields.number("utc_offset").map(Decimal::exact));
        }
        _ => {}
    }
}

fn gps_time(fields: &Named, step: f64, reading: &mut Reading) {
    reading.put_time_of_week(fields.in_steps("tow", step));
    reading.put(Week, fields.number("week").map(|week| Decimal::exact(week % ROLLOVER_WEEKS as f64)));
}

fn utc(fields: &Named, step: f64, reading: &mut Reading) {
    let [year, month, day, hour, minute, second] =
        ["year", "month", "day", "hour", "minute", "second"].map(|name| fields.number(name).unwrap_or_default());
    reading.put(Date, NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32).map(day_number));
    reading.values.put(Time, Decimal { value: hour * 3600.0 + minute * 60.0 + second, step });
}

/// What messages 2 and 41 share. Returns whether there is a fix.
fn solution(fields: &Named, mode: &str, reading: &mut Reading) -> bool {
    let Some(mode) = fields.number(mode).map(|mode| mode as u32) else { return false };
    reading.epoch_clock = Some(GpsTime);
    gps_time(fields, 0.01, reading);
    let dimensions = match mode & 7 {
        0 => 0,
        3 | 5 => 2,
        4 | 6 => 3,
        // From one or two satellites, or by dead reckoning.
        _ => return false,
    };
    reading.put_fix(Some(dimensions > 0));
    if dimensions == 0 {
        return false;
    }
    reading.values.put(Dimensions, Decimal::exact(dimensions.into()));
    reading.values.put(Differential, Decimal::exact((mode >> 7 & 1).into()));
    reading.put(Used, fields.number("satellites_used").map(Decimal::exact));
    reading.put_dop(Hdop, fields.in_steps("hdop", HDOP_STEP));
    reading.satellites = Satellites::Used(fields.list("satellites").map(|id| id as u32).collect());
    true
}

fn navigation(fields: &Named, reading: &mut Reading) {
    if !solution(fields, "mode1", reading) {
        return;
    }
    let Some([latitude, longitude, height]) = fields.place() else { return };
    let step = POSITION_STEP / METRES_A_DEGREE;
    reading.values.put(Latitude, Decimal { value: latitude, step });
    reading.values.put(Longitude, Decimal { value: longitude, step: step / latitude.to_radians().cos() });
    reading.values.put(Height, Decimal { value: height, step: POSITION_STEP });
    if let [Some(x), Some(y), Some(z)] = ["vx", "vy", "vz"].map(|name| fields.number(name)) {
        let (east, north, up) = map_3d::uvw2enu(x, y, z, latitude.to_radians(), longitude.to_radians());
        let [north, east, up] = [north, east, up].map(|value| Some(Decimal { value, step: VELOCITY_STEP }));
        reading.put_velocity(north, east, up);
    }
}

fn geodetic(fields: &Named, reading: &mut Reading) {
    // SiRFstarII sends this message half filled, without a date.
    if fields.number("year").is_none_or(|year| year == 0.0) || !solution(fields, "nav_type", reading) {
        return;
    }
    let hundredths = |name| fields.in_steps(name, 0.01);
    utc(fields, 0.001, reading);
    reading.relate_time_scales();
    reading.put(Latitude, fields.in_steps("latitude", 1e-7));
    reading.put(Longitude, fields.in_steps("longitude", 1e-7));
    let (height, altitude) = (hundredths("ellipsoid_altitude"), hundredths("altitude"));
    reading.put(Height, height);
    reading.put(Altitude, altitude);
    reading.put(Speed, hundredths("speed"));
    reading.put(Course, hundredths("course"));
    reading.put(Up, hundredths("climb_rate"));
    reading.put(ClockDrift, hundredths("clock_drift"));
}
