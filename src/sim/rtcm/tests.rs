use std::f64::consts::PI;
use std::time::Duration;

use rstest::rstest;
use rtcm_rs::MessageFrame;
use serde_json::Value;

use super::*;
use crate::protocol::corrections::Station;
use crate::sim::world::{Band, Site, World};

const NOW: Duration = Duration::from_secs(5);
const BANDS: [Band; 3] = [Band::L1, Band::L5, Band::B1c];

fn world(seed: u64, site: Site, start: &str) -> (World, Vec<Satellite>) {
    let mut world = World::new(seed, site, start.parse().unwrap());
    let sky = world.sky(NOW).to_vec();
    (world, sky)
}

fn decode(bytes: &[u8]) -> (u16, Value) {
    let frame = MessageFrame::new(bytes).unwrap();
    assert_eq!(frame.frame_len(), bytes.len());
    let number = frame.message_number().unwrap();
    (number, serde_json::to_value(frame.get_message()).unwrap()[format!("Msg{number}")].take())
}

fn observe(world: &World, satellites: &[Satellite], kind: Msm, bands: &[Band]) -> Vec<(u16, Value)> {
    let observations = Observations { kind, station: 7, satellites, bands, locked: NOW };
    observations.frames(world, NOW).iter().map(|frame| decode(frame)).collect()
}

fn rows<'a>(message: &'a Value, table: &str) -> &'a [Value] {
    message["data_segment"][table].as_array().unwrap()
}

/// The number in the first field whose name contains `part`.
fn field(row: &Value, part: &str) -> f64 {
    row.as_object().unwrap().iter().find(|(name, _)| name.contains(part)).unwrap().1.as_f64().unwrap()
}

#[test]
fn the_reference_point_survives() {
    let station = Station { id: 4095, ecef: [-2_472_446.461_9, 4_828_304.136_3, -3_343_730.265_3] };
    let (number, message) = decode(&station.frame().unwrap());
    assert_eq!((number, field(&message, "station_id")), (1005, 4095.0));
    let found = ["x_m", "y_m", "z_m"].map(|axis| format!("{:.4}", field(&message, axis)));
    assert_eq!(found, ["-2472446.4619", "4828304.1363", "-3343730.2653"]);
}

#[rstest]
fn observations_match_the_sky(#[values(Msm::Four, Msm::Seven)] kind: Msm, #[values(1, 2, 3)] bands: usize) {
    let (world, sky) = world(bands as u64, Site::default(), "2026-03-10T08:20:00Z");
    let messages = observe(&world, &sky, kind, &BANDS[..bands]);
    let mut cells = 0;
    for (index, (number, message)) in messages.iter().enumerate() {
        assert_eq!(number % 10, if kind == Msm::Four { 4 } else { 7 });
        assert_eq!(field(message, "multiple") == 0.0, index == messages.len() - 1);
        let (system, offset) = match number / 10 {
            107 => (System::Gps, 0.0),
            108 => (System::Glonass, 0.0),
            109 => (System::Galileo, 0.0),
            111 => (System::Qzss, 192.0),
            _ => (System::Bds, 0.0),
        };
        for cell in rows(message, "signal_data") {
            let id = field(cell, "satellite_id");
            let row = rows(message, "satellite_data").iter().find(|row| field(row, "satellite_id") == id).unwrap();
            let satellite = sky.iter().find(|s| s.system == system && f64::from(s.prn) == id + offset).unwrap();
            let band = match (system, cell["signal_id"][0].as_u64().unwrap()) {
                (_, 5) => Band::L5,
                (System::Bds, 1) => Band::B1c,
                _ => Band::L1,
            };
            let cn0 = satellite.cn0(band).unwrap();
            let measured = world.signal_path(NOW, satellite).measure(band, cn0);
            let metres = |fine| (field(row, "integer_ms") + field(row, "mod1ms") + field(cell, fine)) * 299_792.458;
            assert!((metres("fine_pseudorange") - measured.pseudorange).abs() < 0.01);
            assert!((metres("fine_phaserange") - measured.phase_range).abs() < 0.001);
            assert!((field(cell, "cnr") - cn0).abs() <= 0.5);
            assert!(
                kind == Msm::Four || (field(row, "rates") + field(cell, "rate_m_s") - measured.phase_rate).abs() < 1e-4
            );
            cells += 1;
        }
    }
    let sent = sky.iter().filter(|s| !matches!(s.system, System::Sbas | System::Navic));
    assert_eq!(cells, sent.flat_map(|s| BANDS[..bands].iter().filter_map(|&band| s.cn0(band))).count());
}

#[test]
fn more_than_64_cells_take_two_messages() {
    // One sky seldom has enough satellites, so pool two.
    let (mut world, mut sky) = world(1, Site::default(), "2026-03-10T08:20:00Z");
    sky.extend(world.sky(Duration::from_secs(6 * 3600)));
    sky.retain(|s| s.system == System::Bds);
    sky.sort_by_key(|s| s.prn);
    sky.dedup_by_key(|s| s.prn);
    let messages = observe(&world, &sky, Msm::Seven, &BANDS);
    assert_eq!(messages.iter().map(|(_, m)| rows(m, "satellite_data").len()).collect::<Vec<_>>(), [21, sky.len() - 21]);
    assert!(observe(&world, &sky, Msm::Seven, &[]).is_empty());
}

#[rstest]
#[case::gps_week_has_turned("2026-01-03T23:59:40Z", [3000, 10_785_000, 3000, 3000, 604_789_000], 0)]
#[case::past_midnight("2026-01-03T23:59:56Z", [19_000, 10_801_000, 19_000, 19_000, 5000], 0)]
#[case::before_moscow_midnight("2026-01-03T20:59:54Z", [594_017_000, 86_399_000, 594_017_000, 594_017_000, 594_003_000], 6)]
fn each_system_keeps_its_own_time(#[case] start: &str, #[case] epochs: [u32; 5], #[case] day: u8) {
    let (world, sky) = world(1, Site::default(), start);
    let messages = observe(&world, &sky, Msm::Four, &[Band::L1]);
    assert_eq!(messages.iter().map(|(_, message)| field(message, "epoch_time") as u32).collect::<Vec<_>>(), epochs);
    assert_eq!(messages[1].1["glo_day_of_week"], day);
}

#[rstest]
#[case(0, (0, 0))]
#[case(63, (1, 63))]
#[case(128, (3, 96))]
#[case(524_288, (15, 480))]
#[case(999_999_999, (15, 704))]
fn lock_time_is_scaled(#[case] ms: u64, #[case] indicators: (u8, u16)) {
    assert_eq!(msm::lock_indicators(Duration::from_millis(ms)), indicators);
}

/// The user algorithm of IS-GPS-200N table 20-IV and its BDS form, without the terms that are zero.
fn broadcast_position(number: u16, message: &Value, gps_seconds: f64) -> [f64; 3] {
    let get = |name: &str| message[name].as_f64().unwrap();
    let (gravity, rotation, first_week, lag) = match number {
        1042 => (3.986004418e14, 7.292115e-5, 1356.0, 14.0),
        1046 => (3.986004418e14, 7.2921151467e-5, 1024.0, 0.0),
        _ => (3.986005e14, 7.2921151467e-5, 2048.0, 0.0),
    };
    let age = gps_seconds - lag - (first_week + field(message, "week")) * 604_800.0 - get("toe_s");
    let youngest = if number == 1046 { 600.0 } else { 0.0 };
    assert!((youngest..youngest + 3600.0).contains(&age));
    let (axis, e) = (get("sqrt_a_sqrt_m").powi(2), get("eccentricity"));
    let mean = get("m0_sc") * PI + ((gravity / axis.powi(3)).sqrt() + get("delta_n_sc_s") * PI) * age;
    let anomaly = (0..20).fold(mean, |anomaly, _| mean + e * anomaly.sin());
    let argument = ((1.0 - e * e).sqrt() * anomaly.sin()).atan2(anomaly.cos() - e) + get("omega_sc") * PI;
    let radius = axis * (1.0 - e * anomaly.cos());
    let turn = |a: f64, b: f64, by: f64| (a * by.cos() - b * by.sin(), a * by.sin() + b * by.cos());
    let (y, z) = turn(radius * argument.sin(), 0.0, get("i0_sc") * PI);
    let (x, y) = turn(
        radius * argument.cos(),
        y,
        (get("omega0_sc") + get("omegadot_sc_s") * age) * PI - rotation * get("toe_s"),
    );
    let geostationary = number == 1042 && get("bds_satellite_id") <= 5.0;
    let (y, z) = turn(y, z, if geostationary { 5f64.to_radians() } else { 0.0 });
    let (x, y) = turn(x, y, -rotation * age);
    [x, y, z]
}

/// The position that `state` (ECEF position, then velocity) leads to, by the simplified equations of motion of the
/// GLONASS CDMA ICD 1.0, general description, J.2, without the Sun and the Moon.
fn glonass_position(mut state: [f64; 6], seconds: f64) -> [f64; 3] {
    let (gravity, equator, j2, rotation) = (3.986004418e14, 6_378_136.0, 1.08262575e-3, 7.2921151467e-5);
    let slope = |[x, y, z, vx, vy, vz]: [f64; 6]| {
        let squared = x * x + y * y + z * z;
        let central = gravity / squared.powf(1.5);
        let flattening = 1.5 * j2 * central * equator * equator / squared;
        let inward = central + flattening * (1.0 - 5.0 * z * z / squared);
        let ax = (rotation * rotation - inward) * x + 2.0 * rotation * vy;
        let ay = (rotation * rotation - inward) * y - 2.0 * rotation * vx;
        [vx, vy, vz, ax, ay, -(inward + 2.0 * flattening) * z]
    };
    let advanced = |from: [f64; 6], slope: [f64; 6], by: f64| std::array::from_fn(|i| from[i] + slope[i] * by);
    let step = seconds / 5000.0;
    for _ in 0..5000 {
        let middle = advanced(state, slope(state), step / 2.0);
        state = advanced(state, slope(middle), step);
    }
    [state[0], state[1], state[2]]
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

#[test]
fn glonass_orbits_obey_the_equations_of_motion_that_users_integrate() {
    // The ICD's own example checks the integration. The Sun and the Moon make up a metre of it.
    let example = [7_003_008.789, -12_206_626.953, 21_280_765.625, 783.5417, 2804.2530, 1352.5150];
    assert!(distance(glonass_position(example, 600.0), [7_523_174.853, -10_506_962.176, 21_999_239.866]) < 1.1);

    let (world, sky) = world(4, Site::default(), "2026-03-10T08:20:00Z");
    let satellite = sky.iter().find(|s| s.system == System::Glonass).unwrap();
    for hour in 0..12 {
        let orbit = world.orbit(satellite).after(world.gps_time(NOW).seconds() + f64::from(hour) * 3600.0);
        let ([x, y, z], [vx, vy, vz]) = (orbit.position(0.0), orbit.velocity(0.0));
        for age in [-900.0, 900.0] {
            let error = distance(glonass_position([x, y, z, vx, vy, vz], age), orbit.position(age));
            assert!(error < 0.2, "{error} m at {age} s from hour {hour}");
        }
    }
}

#[rstest]
fn an_ephemeris_puts_the_satellite_where_the_sky_has_it(
    #[values("31.8,117.1", "-36.8,174.8", "21.3,-157.9")] site: Site,
    #[values("2026-01-03T23:59:40Z", "2026-01-03T23:59:56Z", "2027-07-14T11:42:10.5Z")] start: &str,
) {
    let (world, sky) = world(9, site, start);
    let seconds = world.gps_time(NOW).seconds();
    for satellite in &sky {
        let Some((number, message)) = ephemeris(&world, NOW, satellite).map(|frame| decode(&frame)) else {
            assert!(matches!(satellite.system, System::Sbas | System::Navic));
            continue;
        };
        assert_eq!(field(&message, "satellite_id") as u8, satellite.prn % 192);
        let (found, tolerance) = if number == 1020 {
            let age = (seconds - 18.0 + 10_800.0) % 86_400.0 - field(&message, "tb_min") * 60.0;
            assert!(age.abs() <= 900.0);
            let names = ["xn_km", "yn_km", "zn_km", "xn_first", "yn_first", "zn_first"];
            // The fields have steps of 0.5 m and 1 mm/s.
            (glonass_position(names.map(|name| field(&message, name) * 1000.0), age), 1.2)
        } else {
            (broadcast_position(number, &message, seconds), 0.2)
        };
        let error = distance(found, world.orbit(satellite).position(seconds));
        assert!(error < tolerance, "{error} m for {satellite:?}");
    }
}

#[test]
fn glonass_counts_days_from_the_last_leap_year() {
    let (world, sky) = world(1, Site::default(), "2025-01-01T21:10:00Z");
    let satellite = sky.iter().find(|s| s.system == System::Glonass).unwrap();
    let (_, message) = decode(&ephemeris(&world, NOW, satellite).unwrap());
    assert_eq!(["nt_d", "n4_year", "tb_min"].map(|name| field(&message, name)), [368.0, 2024.0, 15.0]);
}
