use rstest::rstest;

use super::constellation::frequency;
use super::ionosphere::Ionosphere;
use super::orbit::{difference, dot, length};
use super::*;
use crate::protocol::nmea::System;

fn secs(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

/// It starts a minute before midnight UTC at the end of a GPS week.
fn world(seed: u64, site: Site) -> World {
    World::new(seed, site, "2026-01-03T23:59:00Z".parse().unwrap())
}

fn tracked(world: &mut World, now: Duration) -> Vec<Satellite> {
    world.sky(now).iter().filter(|s| s.elevation >= 5.0 && s.cn0(Band::L1).is_some()).copied().collect()
}

fn fix(world: &mut World, now: Duration, corrected: bool) -> Option<Fix> {
    let used = tracked(world, now);
    world.solve(now, &used, corrected)
}

#[rstest]
fn gps_alone_gives_a_3d_fix_anywhere(
    #[values(-90.0, -54.8, -33.9, 0.0, 22.0, 40.0, 64.1, 90.0)] latitude: f64,
    #[values(false, true)] poor: bool,
) {
    for (seed, longitude) in (0..).zip([-180.0, -179.99, -122.0, -56.0, 0.0, 77.0, 117.0, 179.99]) {
        let mut world = world(seed, Site { latitude, longitude, height: 30.0 }).with_poor_sky(poor);
        for now in (0..144).map(|step| secs(step * 600)) {
            let used = tracked(&mut world, now);
            let fix = world.solve(now, used.iter().filter(|s| s.system == System::Gps), false).unwrap();
            let error = length(difference(fix.ecef(), world.truth(now).ecef));
            assert!(fix.three_d && fix.dop.position < if poor { 15.0 } else { 6.0 }, "{longitude} {now:?} {fix:?}");
            assert!(error < 10.0 * fix.dop.position && fix.position.longitude.abs() <= 180.0);
            let count =
                |systems: &[System]| world.clone().sky(now).iter().filter(|s| systems.contains(&s.system)).count();
            assert!(count(&[System::Gps, System::Sbas, System::Qzss]) <= 36 && count(&[System::Bds]) <= 36);
            assert!(latitude.abs() > 65.0 || count(&[System::Sbas]) > 0);
        }
    }
}

#[test]
fn the_default_site_always_sees_every_system() {
    for seed in 0..200 {
        let mut world = world(seed, Site::default());
        let mut systems: Vec<_> = world.sky(secs(0)).iter().filter(|s| s.elevation > 15.0).map(|s| s.system).collect();
        systems.dedup();
        assert_eq!(systems.len(), 7, "{seed}: {systems:?}");
    }
}

#[test]
fn look_angles_and_ranges_agree_with_the_orbits() {
    let site = Site { latitude: -36.8, longitude: 174.8, height: 80.0 };
    let mut world = world(3, site);
    world.stimulate(secs(100), Stimulus::Move { speed: 30.0, heading: 70.0 });
    let (latitude, longitude) = (site.latitude.to_radians(), site.longitude.to_radians());
    let used = tracked(&mut world, secs(100));
    assert!(used.len() > 25);
    for satellite in used {
        let [x, y, z] = world.orbit(&satellite).position(world.gps_time(secs(100)).seconds());
        let (azimuth, elevation, range) =
            map_3d::ecef2aer(x, y, z, latitude, longitude, 80.0, map_3d::Ellipsoid::WGS84);
        assert!(
            (azimuth.to_degrees() - satellite.azimuth).abs() + (elevation.to_degrees() - satellite.elevation).abs()
                < 1e-4
        );
        let [first, second] = [100, 101].map(|at| world.ranging(secs(at), &satellite));
        assert!((first.range - range).abs() < 150.0);
        assert!((second.range - first.range - first.rate.midpoint(second.rate)).abs() < 0.005);
    }
}

#[rstest]
#[case(System::Gps, 1, Band::L1, 1575.42)]
#[case(System::Galileo, 1, Band::L5, 1176.45)]
#[case(System::Bds, 19, Band::L1, 1561.098)]
#[case(System::Bds, 19, Band::B1c, 1575.42)]
#[case(System::Glonass, 10, Band::L1, 1598.0625)]
#[case(System::Glonass, 4, Band::L1, 1605.375)]
fn each_signal_has_its_carrier(#[case] system: System, #[case] prn: u8, #[case] band: Band, #[case] megahertz: f64) {
    assert!((frequency(system, prn, band) - megahertz * 1e6).abs() < 1.0);
}

#[test]
fn a_measurement_is_the_range_with_the_atmosphere_and_relativity() {
    // Early afternoon at the site, and a moment at which the look angles are fresh.
    let (site, now) = (Site::default(), secs(6 * 3600));
    let mut world = world(3, site);
    let seconds = world.gps_time(now).seconds();
    let used = tracked(&mut world, now);
    assert!(used.len() > 25);
    for satellite in used {
        let [east, north, up] = satellite.direction;
        let orbit = world.orbit(&satellite);
        // The other form that IS-GPS-200, 20.3.3.3.3.1 gives.
        let relativity = 2.0 * dot(orbit.position(seconds), orbit.velocity(seconds)) / SPEED_OF_LIGHT;
        let common = world.ranging(now, &satellite).range
            + troposphere::zenith_delay(site) * troposphere::obliquity(up)
            + if satellite.system == System::Glonass { 0.0 } else { relativity };
        for &band in satellite.bands {
            let dispersion = (1575.42e6 / frequency(satellite.system, satellite.prn, band)).powi(2);
            let ionosphere = dispersion * Ionosphere::ASSUMED.delay(site, Enu { east, north, up }, seconds);
            // So strong a signal has no noise.
            let measured = world.signal_path(now, &satellite).measure(band, 200.0);
            assert!((measured.pseudorange - (common + ionosphere)).abs() < 0.01, "{satellite:?} {band:?}");
            assert!((measured.phase_range - (common - ionosphere)).abs() < 0.01, "{satellite:?} {band:?}");
        }
    }
}

#[test]
fn the_phase_follows_its_rate_to_millimetres() {
    let mut world = world(3, Site::default());
    world.stimulate(secs(0), Stimulus::Move { speed: 30.0, heading: 70.0 });
    let used = tracked(&mut world, secs(0));
    assert!(used.len() > 25);
    for satellite in used {
        // Across a change of week, hour and GLONASS ephemeris.
        let measured =
            Vec::from_iter((0..90).map(|at| world.signal_path(secs(at), &satellite).measure(Band::L1, 30.0)));
        for pair in measured.windows(2) {
            let step = pair[1].phase_range - pair[0].phase_range - pair[0].phase_rate.midpoint(pair[1].phase_rate);
            assert!(step.abs() < 0.003, "{step} m for {satellite:?}");
        }
    }
}

#[rstest]
#[case(45.0, 0.1)]
#[case(25.0, 1.0)]
fn code_noise_grows_as_the_signal_weakens_and_differs_between_sites(#[case] cn0: f64, #[case] deviation: f64) {
    let noise = |site: &str| {
        let mut world = world(3, site.parse().unwrap());
        let satellite = tracked(&mut world, secs(0))[0];
        let paths = (0..1000).map(|at| world.signal_path(secs(at), &satellite));
        Vec::from_iter(
            paths.map(|path| path.measure(Band::L1, cn0).pseudorange - path.measure(Band::L1, 200.0).pseudorange),
        )
    };
    let mean_product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() / a.len() as f64;
    let (base, rover) = (noise("31,121"), noise("31.0001,121"));
    assert!((mean_product(&base, &base).sqrt() / deviation - 1.0).abs() < 0.1);
    assert!(mean_product(&base, &rover).abs() < 0.15 * deviation * deviation);
    assert_eq!(base, noise("31,121"));
}

#[rstest]
#[case(false, 0.7..1.1)]
#[case(true, 0.45..0.7)]
fn errors_wander_slowly_and_have_the_stated_cep(#[case] corrected: bool, #[case] cep: std::ops::Range<f64>) {
    let mut world = world(5, Site::default());
    let mut position = |at| Site { height: 55.0, ..fix(&mut world, secs(at), corrected).unwrap().position }.ecef();
    let mut errors = Vec::new();
    for at in (0..1000).map(|step| step * 47) {
        errors.push(length(difference(position(at), Site::default().ecef())));
        assert!(length(difference(position(at), position(at + 1))) < 0.6);
    }
    errors.sort_by(f64::total_cmp);
    assert!(cep.contains(&errors[500]), "{}", errors[500]);
}

#[test]
fn the_seed_decides_everything() {
    let [mut busy, mut idle, mut other] = [1, 1, 2].map(|seed| world(seed, Site::default()));
    (0..50).for_each(|at| drop(tracked(&mut busy, secs(at))));
    assert_eq!(busy.sky(secs(50)), idle.sky(secs(50)));
    assert_eq!(fix(&mut busy, secs(50), false), fix(&mut idle, secs(50), false));
    assert_ne!(busy.sky(secs(50)), other.sky(secs(50)));
}

#[rstest]
fn signal_goes_and_returns(#[values("sky blocked", "antenna open", "antenna short")] text: &str) {
    let (mut world, stimulus) = (world(1, Site::default()), text.parse::<Stimulus>().unwrap());
    let before = tracked(&mut world, secs(1));
    world.stimulate(secs(1), stimulus);
    assert!(!before.is_empty() && tracked(&mut world, secs(1)).is_empty());
    world.stimulate(secs(1), stimulus.at_rest());
    assert_eq!(tracked(&mut world, secs(1)), before);
}

#[test]
fn jamming_builds_up_and_fades() {
    let [mut clear, mut jammed] = [1, 1].map(|seed| world(seed, Site::default()));
    let best = |world: &mut World, at| world.sky(secs(at)).iter().filter_map(|s| s.cn0(Band::L1)).fold(0.0, f64::max);
    assert!((46.0..50.0).contains(&best(&mut clear, 0)));
    jammed.stimulate(secs(10), Stimulus::JamOn);
    assert_eq!(
        [10, 12, 15, 30].map(|at| (best(&mut clear, at) - best(&mut jammed, at)).round()),
        [0.0, 6.0, 14.0, 14.0]
    );
    jammed.stimulate(secs(30), Stimulus::JamOff);
    assert_eq!([31, 35].map(|at| (best(&mut clear, at) - best(&mut jammed, at)).round()), [11.0, 0.0]);
}

#[rstest]
fn a_move_continues_from_where_the_last_ended(#[values("-16.8,179.999", "65,-179.999,900", "0,0")] site: Site) {
    let mut world = world(1, site);
    for (leg, heading) in (0..).zip([90.0, 0.0, 270.0, 270.0, 135.0]) {
        let from = world.truth(secs(leg * 50)).ecef;
        world.stimulate(secs(leg * 50), Stimulus::Move { speed: 20.0, heading });
        let to = world.truth(secs(leg * 50 + 50));
        let expected = world.truth(secs(leg * 50 + 25)).ecef_velocity().map(|speed| speed * 50.0);
        assert!(length(difference(difference(to.ecef, from), expected)) < 0.01 && to.position.longitude.abs() <= 180.0);
        let velocity = fix(&mut world, secs(leg * 50 + 1), false).unwrap().velocity;
        assert!((velocity.speed() - 20.0).abs() < 0.1 && (velocity.heading() - heading).to_radians().cos() > 0.9999);
    }
}

#[test]
fn a_course_ends_short_of_the_pole() {
    let mut world = world(1, Site::default());
    world.stimulate(secs(0), Stimulus::Move { speed: 1000.0, heading: 20.0 });
    let truth = world.truth(secs(86_400));
    assert_eq!((truth.position.latitude, truth.velocity.speed()), (89.99, 0.0));
}

#[rstest]
#[case(41, 2399, 604_799_000)]
#[case(42, 2400, 0)]
#[case(60, 2400, 18_000)]
fn the_week_rolls_over_before_midnight(#[case] at: u64, #[case] week: u32, #[case] tow_ms: u32) {
    assert_eq!(world(1, Site::default()).gps_time(secs(at)), GpsTime { week, tow_ms });
}

#[rstest]
#[case("1", "LAT,LON")]
#[case("1,2,3,4", "LAT,LON")]
#[case("90.1,0", "latitude")]
#[case("0,NaN", "longitude")]
#[case("0,0,high", "height")]
fn a_bad_site_is_explained(#[case] text: &str, #[case] cause: &str) {
    assert!(text.parse::<Site>().unwrap_err().contains(cause));
}

#[test]
fn a_poor_sky_is_weaker_and_hides_the_low_west() {
    let [mut open, mut poor] = [false, true].map(|poor| world(1, Site::default()).with_poor_sky(poor));
    let mut hidden = 0;
    for (open, poor) in
        tracked(&mut open, secs(0)).iter().map(|s| (s, poor.sky(secs(0)).iter().find(|p| p.index == s.index).copied()))
    {
        match poor.unwrap().cn0(Band::L1) {
            Some(cn0) => assert!((open.cn0(Band::L1).unwrap() - cn0 - 6.0).abs() < 1e-9),
            None => {
                assert!(open.elevation < 35.0 && (open.azimuth - 270.0).abs() <= 45.0);
                hidden += 1;
            }
        }
    }
    assert!(hidden > 0);
}

#[test]
fn residuals_are_about_one_range_sigma() {
    let mut world = world(1, Site::default());
    let (used, fix) = (tracked(&mut world, secs(0)), fix(&mut world, secs(0), false).unwrap());
    let rms = (used.iter().map(|s| fix.residual(s).powi(2)).sum::<f64>() / used.len() as f64).sqrt();
    assert!((0.6..1.4).contains(&(rms / fix.range_sigma)), "{rms}");
}

#[test]
fn the_geoid_is_continuous_across_the_date_line() {
    let [east, west] = ["10,180,100", "10,-180,100"].map(|text| text.parse::<Site>().unwrap());
    assert!((east.geoid_separation() - west.geoid_separation()).abs() < 1e-9);
    assert!((east.altitude() - 65.65).abs() < 0.01);
}

#[test]
fn the_state_of_each_stimulus_can_be_read() {
    let mut world = world(1, Site::default());
    let state = |world: &World| (world.antenna(), world.jammed(), world.return_link());
    assert_eq!(state(&world), (Antenna::Ok, false, false));
    for stimulus in [Stimulus::AntennaShort, Stimulus::JamOn, Stimulus::ReturnLinkOn] {
        world.stimulate(secs(0), stimulus);
    }
    assert_eq!(state(&world), (Antenna::Short, true, true));
}
