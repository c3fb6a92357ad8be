//! The periodic SiRF binary messages: L30 Protocol 1.0, 3.3.

use super::Scene;
use super::writer::Writer;
use crate::protocol::sirf;
use crate::protocol::value::{Fields, Value};
use crate::sim::navigator::Tracked;
use crate::sim::world::LEAP_SECONDS;
use chrono::{Datelike, Timelike};

/// The default of L30 Protocol 1.0, 2.3.2, in Hz, and the carrier that it is an offset of.
const CLOCK_DRIFT: f64 = 96_250.0;
const L1_HZ: f64 = 1_575_420_000.0;
const METRES_A_NANOSECOND: f64 = 0.299_792_458;
const WGS84_DATUM: f64 = 21.0;
const SBAS_TIMEOUT: f64 = 18.0;
const LOCKED_CHANNEL: f64 = 0xBF as f64;
const USER_TIMEOUT: u32 = 1;
const NO_CORRECTIONS: u32 = 1 << 2;
const USER_PRN: u32 = 1 << 3;

pub fn write(scene: &Scene<'_>, id: u8, writer: &mut Writer) {
    let fields = match id {
        2 => navigation(scene),
        4 => tracker(scene),
        7 => clock(scene),
        9 => numbers([
            ("seg_stat_max", 0.317),
            ("seg_stat_lat", 0.091),
            ("ave_trk_time", 0.118),
            ("last_millisecond", 485.0),
        ]),
        41 => geodetic(scene),
        50 => sbas(scene),
        _ => pulse(scene),
    };
    // Only a speed beyond any receiver's limits fails to fit, and then there is no message.
    if let Ok(payload) = sirf::encode(&format!("MID{id}"), &fields) {
        writer.sirf(payload);
    }
}

fn numbers<const N: usize>(fields: [(&'static str, f64); N]) -> Fields {
    fields.into_iter().map(|(name, number)| (name, Value::Number(number))).collect()
}

fn list<'a>(satellites: impl Iterator<Item = &'a Tracked>, of: impl Fn(&Tracked) -> f64) -> Value {
    Value::List(satellites.take(12).map(|tracked| Value::Number(of(tracked))).collect())
}

/// What messages 2 and 41 share.
fn solution(scene: &Scene<'_>) -> Fields {
    let hdop = scene.fix().map_or(0.0, |fix| fix.dop.horizontal);
    let mut fields = numbers([
        ("tow", scene.epoch.gps_time().tow()),
        ("hdop", hdop),
        ("satellites_used", scene.used_count() as f64),
    ]);
    fields.push(("satellites", list(scene.epoch.used(), |tracked| tracked.satellite.prn.into())));
    fields
}

/// The kind of solution, with the bits for TricklePower, a held altitude and DGPS.
fn mode(scene: &Scene<'_>) -> u8 {
    let trickle = u8::from(scene.config.trickle.is_some()) << 3;
    let kind = |three_d| if three_d { 4 } else { 3 | 1 << 4 };
    trickle
        | scene.epoch.solution.map_or(0, |solution| kind(solution.fix.three_d) | u8::from(solution.differential) << 7)
}

fn navigation(scene: &Scene<'_>) -> Fields {
    let ([x, y, z], [vx, vy, vz]) = scene.fix().map(|fix| (fix.ecef(), fix.ecef_velocity())).unwrap_or_default();
    let week = f64::from(scene.epoch.gps_time().week % 1024);
    let own = [
        ("x", x),
        ("y", y),
        ("z", z),
        ("vx", vx),
        ("vy", vy),
        ("vz", vz),
        ("mode1", mode(scene).into()),
        ("week", week),
    ];
    [solution(scene), numbers(own)].concat()
}

fn tracker(scene: &Scene<'_>) -> Fields {
    let (time, view) = (scene.epoch.gps_time(), || scene.epoch.view.iter());
    let mut fields = numbers([("week", f64::from(time.week % 1024)), ("tow", time.tow()), ("channels", 12.0)]);
    fields.extend([
        ("satellites", list(view(), |one| one.satellite.prn.into())),
        ("azimuth", list(view(), |one| one.satellite.azimuth.min(358.5))),
        ("elevation", list(view(), |one| one.satellite.elevation)),
        ("state", list(view(), |one| one.cn0().map_or(0.0, |_| LOCKED_CHANNEL))),
        ("cn0", list(view(), |one| one.cn0().unwrap_or_default().into())),
    ]);
    fields
}

/// In nanoseconds. It grows with the drift, and is stepped back before it reaches a tenth of a second.
fn clock_bias(scene: &Scene<'_>) -> f64 {
    scene.epoch.now.as_secs_f64() * CLOCK_DRIFT / L1_HZ * 1e9 % 1e8
}

fn clock(scene: &Scene<'_>) -> Fields {
    let time = scene.epoch.gps_time();
    numbers([
        ("week", time.week.into()),
        ("tow", time.tow()),
        ("satellites_used", scene.used_count() as f64),
        ("clock_drift", CLOCK_DRIFT),
        ("clock_bias", clock_bias(scene)),
        ("gps_time", time.tow()),
    ])
}

fn calendar(scene: &Scene<'_>) -> Fields {
    let utc = scene.epoch.utc;
    numbers([
        ("year", utc.year().into()),
        ("month", utc.month().into()),
        ("day", utc.day().into()),
        ("hour", utc.hour().into()),
        ("minute", utc.minute().into()),
    ])
}

fn geodetic(scene: &Scene<'_>) -> Fields {
    let epoch = scene.epoch;
    let overdetermined = u16::from(scene.used_count() > 4) << 9;
    let always = numbers([
        ("nav_valid", epoch.solution.is_none().into()),
        ("nav_type", (u16::from(mode(scene)) | overdetermined).into()),
        ("week", epoch.gps_time().week.into()),
        ("second", f64::from(epoch.utc.second()) + f64::from(epoch.utc.timestamp_subsec_millis()) / 1000.0),
        ("datum", WGS84_DATUM),
        ("clock_bias", clock_bias(scene) * METRES_A_NANOSECOND),
        ("clock_drift", CLOCK_DRIFT / L1_HZ * 1e9 * METRES_A_NANOSECOND),
    ]);
    let fixed = epoch.solution.map(|solution| {
        let fix = solution.fix;
        numbers([
            ("latitude", fix.position.latitude),
            ("longitude", fix.position.longitude),
            ("ellipsoid_altitude", fix.position.height),
            ("altitude", solution.altitude),
            ("speed", fix.velocity.speed()),
            ("course", solution.course.min(359.99)),
            ("climb_rate", fix.velocity.up),
            ("horizontal_error", fix.sigma.speed()),
            ("vertical_error", fix.sigma.up),
        ])
    });
    [solution(scene), calendar(scene), always, fixed.unwrap_or_default()].concat()
}

fn sbas(scene: &Scene<'_>) -> Fields {
    let sbas = scene.config.sbas;
    let corrected = scene.epoch.solution.is_some_and(|solution| solution.differential);
    let flags = sbas.flags & (USER_TIMEOUT | USER_PRN) | if corrected { 0 } else { NO_CORRECTIONS };
    numbers([
        ("sbas_prn", if flags & USER_PRN != 0 { sbas.prn } else { 0.0 }),
        ("sbas_mode", sbas.mode),
        ("dgps_timeout", if flags & USER_TIMEOUT != 0 && sbas.timeout > 0.0 { sbas.timeout } else { SBAS_TIMEOUT }),
        ("flags", flags.into()),
    ])
}

fn pulse(scene: &Scene<'_>) -> Fields {
    let status = if scene.epoch.time_known { 7.0 } else { 0.0 };
    let own = [("second", scene.epoch.utc.second().into()), ("utc_offset", LEAP_SECONDS as f64), ("status", status)];
    [calendar(scene), numbers(own)].concat()
}
