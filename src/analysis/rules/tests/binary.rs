//! RTCM and SiRF frames against the sentences, each other, and their checksums.

use super::values::{assert_found, drive};
use super::*;
use crate::protocol::framer::rtcm_frame;
use crate::protocol::rtcm::{Bits, field_bits};
use crate::protocol::sirf;
use crate::protocol::value::Value;

/// 48.1166667 N, 11.5166667 E, 592.3 m above the ellipsoid: where the drive starts.
fn start() -> [f64; 3] {
    let (latitude, longitude) = ((48.0_f64 + 7.0 / 60.0).to_radians(), (11.0_f64 + 31.0 / 60.0).to_radians());
    map_3d::geodetic2ecef(latitude, longitude, 592.3, map_3d::Ellipsoid::WGS84).into()
}

fn watch_bytes(bytes: &[u8]) -> Vec<Finding> {
    let (mut stream_rules, mut framer) = (StreamRules::new(None), Framer::default());
    framer.push(bytes, |frame| stream_rules.feed(&frame));
    framer.finish(|frame| stream_rules.feed(&frame));
    stream_rules.finish()
}

fn rtcm(number: i64, length: usize, ones: &[usize], fields: &[(&str, i64)]) -> Vec<u8> {
    let mut payload = vec![0; length];
    Bits::Unsigned(0..12).write(&mut payload, number);
    ones.iter().for_each(|&bit| Bits::Unsigned(bit..bit + 1).write(&mut payload, 1));
    for &(name, value) in fields {
        field_bits(&payload, name).iter().for_each(|bits| bits.write(&mut payload, value));
    }
    rtcm_frame(&payload)
}

/// An MSM4 of one satellite's L1 signal.
fn msm(number: i64, prn: usize, epoch: i64, range_millis: i64) -> Vec<u8> {
    rtcm(number, 30, &[72 + prn, 138, 169], &[("epoch", epoch * 1000), ("ranges", range_millis)])
}

fn station([x, y, z]: [f64; 3]) -> Vec<u8> {
    rtcm(1005, 19, &[], &[("x", x), ("y", y), ("z", z)].map(|(name, metres)| (name, (metres * 1e4) as i64)))
}

/// Ten seconds of a standing receiver, each with the frame that `frame` makes of the seconds past noon.
fn with_sentences(frame: impl Fn(i64) -> Vec<u8>) -> Vec<Finding> {
    let script = drive(10, "GGA RMC GSV", "{lat}>4807.000000 19.438>0.000", |_| true);
    let sentences = Vec::from_iter(script.split_whitespace().map(encode));
    watch_bytes(&Vec::from_iter(
        sentences.chunks(4).zip(0..).flat_map(|(epoch, second)| [epoch.concat(), frame(second)].concat()),
    ))
}

/// GPS time of week at noon UTC on a Tuesday.
const NOON: i64 = 216_018;

#[rstest]
#[case::gps(|second| msm(1074, 3, NOON + second, 70))]
#[case::glonass_in_moscow_time(|second| msm(1084, 3, 15 * 3600 + second, 70))]
#[case::galileo(|second| msm(1094, 3, NOON + second, 85))]
#[case::bds_14_seconds_behind(|second| msm(1124, 3, NOON - 14 + second, 125))]
#[case::station(|_| station(start()))]
fn right_rtcm_is_accepted(#[case] frame: fn(i64) -> Vec<u8>) {
    assert_eq!(with_sentences(frame), []);
}

#[rstest]
#[case::gps_in_utc(|second| msm(1074, 3, NOON - 18 + second, 70), TimeDisagrees, "the GPS MSM")]
#[case::glonass_in_utc(|second| msm(1084, 3, 12 * 3600 + second, 70), TimeDisagrees, "the GLONASS MSM")]
#[case::bds_in_gps_time(|second| msm(1124, 3, NOON + second, 125), TimeDisagrees, "the BDS MSM")]
#[case::not_in_view(|second| msm(1074, 9, NOON + second, 70), RtcmDisagrees, "GPS satellite 9, which is not in view")]
#[case::too_near(|second| msm(1074, 3, NOON + second, 7), RtcmDisagrees, "a range of 2099 km")]
#[case::too_far(|second| msm(1074, 3, NOON + second, 125), RtcmDisagrees, "a range of 37474 km")]
#[case::mirrored(|_| station([start()[0], -start()[1], start()[2]]), RtcmDisagrees, "km west of the fix")]
#[case::too_high(|_| station(start().map(|metres| metres * 1.0001)), RtcmDisagrees, "m above the fix")]
fn wrong_rtcm_is_found(#[case] frame: fn(i64) -> Vec<u8>, #[case] rule: Rule, #[case] words: &str) {
    assert_found(&with_sentences(frame), rule, words);
}

#[test]
fn time_scales_are_held_against_each_other_without_sentences() {
    let stream = |bds_behind: i64| {
        let epoch = |second| [msm(1074, 3, NOON + second, 70), msm(1124, 3, NOON - bds_behind + second, 125)].concat();
        watch_bytes(&Vec::from_iter((0..5).flat_map(epoch)))
    };
    assert_eq!(stream(14), []);
    assert_found(&stream(0), RtcmDisagrees, "s behind the BDS MSM");
}

/// Ten seconds of a standing SiRF receiver, with one field of one message set to `value`.
fn sirf_stream(message: &str, field: &str, value: f64) -> Vec<u8> {
    let [x, y, z] = start().map(f64::round);
    let epoch = |second: u8| {
        let tow = (NOON + i64::from(second)) as f64;
        let date = [("year", 2024.0), ("month", 3.0), ("day", 19.0), ("hour", 12.0), ("second", second.into())];
        let solution = [("tow", tow), ("satellites_used", 4.0), ("hdop", 1.2)];
        let cartesian = [("x", x), ("y", y), ("z", z), ("mode1", 4.0), ("week", 258.0)];
        let geodetic = [
            ("nav_type", 4.0),
            ("week", 2306.0),
            ("latitude", 48.116_666_7),
            ("longitude", 11.516_666_7),
            ("ellipsoid_altitude", 592.3),
            ("altitude", 545.4),
            ("clock_drift", 18_268.19),
        ];
        let messages = [
            ("MID2", [&cartesian[..], &solution].concat()),
            ("MID7", vec![("week", 2306.0), ("tow", tow), ("satellites_used", 4.0), ("clock_drift", 96_000.0)]),
            ("MID41", [&geodetic[..], &solution, &date].concat()),
            ("MID52", [&date[..], &[("utc_offset", 18.0), ("status", 7.0)]].concat()),
        ];
        messages.into_iter().flat_map(move |(name, mut fields)| {
            if name == message {
                fields.retain(|one| one.0 != field);
                fields.push((field, value));
            }
            let mut fields = Vec::from_iter(fields.into_iter().map(|(name, number)| (name, Value::Number(number))));
            if matches!(name, "MID2" | "MID41") {
                fields.push(("satellites", Value::List([1.0, 2.0, 3.0, 4.0].map(Value::Number).into())));
            }
            sirf_frame(&sirf::encode(name, &fields).unwrap())
        })
    };
    (0..10).flat_map(epoch).collect()
}

#[test]
fn right_sirf_is_accepted() {
    assert_eq!(watch_bytes(&sirf_stream("", "", 0.0)), []);
}

#[rstest]
#[case("MID41", "latitude", 48.1168, EpochDisagrees)]
#[case("MID41", "ellipsoid_altitude", 545.4, EpochDisagrees)]
#[case("MID41", "speed", 1.0, EpochDisagrees)]
#[case("MID41", "hdop", 12.0, DopDisagrees)]
#[case("MID41", "week", 2305.0, TimeDisagrees)]
#[case("MID2", "vz", 1.0, EpochDisagrees)]
#[case("MID7", "satellites_used", 11.0, SatellitesDisagree)]
#[case("MID7", "clock_drift", 9600.0, TimeDisagrees)]
#[case("MID52", "utc_offset", 0.0, TimeDisagrees)]
#[case("MID52", "hour", 20.0, TimeDisagrees)]
fn wrong_sirf_is_found(#[case] message: &str, #[case] field: &str, #[case] value: f64, #[case] rule: Rule) {
    assert_found(&watch_bytes(&sirf_stream(message, field, value)), rule, "");
}

#[rstest]
fn a_damaged_frame_is_a_fault(
    #[values(station(start()), sirf_frame(&[11, 132, 0]))] intact: Vec<u8>,
    #[values(1, 9)] in_a_row: usize,
    #[values(0, 1)] intact_after: usize,
) {
    let mut damaged = intact.clone();
    damaged[6] ^= 0x40;
    let findings = watch_bytes(&[intact.clone(), damaged.repeat(in_a_row), intact.repeat(intact_after)].concat());
    assert_eq!(rules(&findings)[0], (BadChecksum, in_a_row as u64));
}

#[rstest]
fn a_frame_that_the_log_cuts_is_none(#[values(station(start()), sirf_frame(&[11, 132, 0]))] frame: Vec<u8>) {
    let findings = watch_bytes(&[&frame[4..], &frame, &frame[..frame.len() - 4]].concat());
    assert!(findings.iter().all(|finding| finding.rule == StrayBytes), "{findings:?}");
}
