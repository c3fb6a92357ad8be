//! Real receivers' logs and the specifications' examples, which are not ours to distribute.
//! `GNSS_HIL_REFERENCE` names the directory that holds `captures/` and `specs/`.

use assert_cmd::Command;
use chrono::DateTime;
use rstest::rstest;
use serde_json::{Value, json};
use std::path::PathBuf;

/// 1980-01-06, as Unix time.
const GPS_EPOCH: f64 = 315_964_800.0;
const WEEK: f64 = 604_800.0;
/// What gpsd assumed, also for older logs.
const LEAP_SECONDS: f64 = 18.0;

fn reference(name: &str) -> Vec<u8> {
    let root = PathBuf::from(std::env::var_os("GNSS_HIL_REFERENCE").expect("GNSS_HIL_REFERENCE is not set"));
    std::fs::read(root.join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn table(name: &str) -> Vec<Vec<String>> {
    let text = String::from_utf8(reference(name)).unwrap();
    text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect()
}

fn check(log: Vec<u8>, flag: &str) -> Vec<Value> {
    let output =
        Command::new(env!("CARGO_BIN_EXE_gnss-hil")).args(["check", "-", flag]).write_stdin(log).output().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn decoded(capture: &str, messages: &[&str]) -> Vec<Value> {
    let all = check(reference(&format!("captures/{capture}")), "--decode");
    all.into_iter().filter(|line| messages.iter().any(|message| line["message"] == *message)).collect()
}

/// gpsd's reports of one class that have `key`.
fn gpsd(capture: &str, class: &str, key: &str) -> Vec<Value> {
    let text = String::from_utf8_lossy(&reference(&format!("captures/{capture}.chk"))).into_owned();
    let reports =
        text.lines().filter(|line| line.starts_with('{')).map(|line| serde_json::from_str::<Value>(line).unwrap());
    let reports: Vec<_> = reports.filter(|report| report["class"] == class && !report[key].is_null()).collect();
    assert!(!reports.is_empty(), "{capture} has no {class} with {key}");
    reports
}

/// NaN, which is near nothing, for an empty field.
fn number(value: &Value) -> f64 {
    value.as_f64().or_else(|| value.as_str()?.parse().ok()).unwrap_or(f64::NAN)
}

fn near(ours: &Value, theirs: &Value, pairs: &[(&str, &str)], tolerance: f64) -> bool {
    pairs.iter().all(|(our, their)| (number(&ours[our]) - number(&theirs[their])).abs() <= tolerance)
}

fn unix_time(report: &Value) -> Option<f64> {
    Some(DateTime::parse_from_rfc3339(report["time"].as_str()?).unwrap().timestamp_millis() as f64 / 1e3)
}

const PLACE: &[(&str, &str)] = &[("latitude", "lat"), ("longitude", "lon")];

#[test]
fn counts_the_frames_of_every_capture() {
    let sources = table("captures/SOURCES.tsv");
    assert!(sources.len() >= 28);
    for row in sources {
        let [nmea, bad, rtcm3, sirf] = [7, 8, 9, 10].map(|column| row[column].parse::<u64>().unwrap());
        let frames = json!({"nmea": nmea, "nmea_bad_checksum": bad, "rtcm3": rtcm3, "sirf": sirf});
        assert_eq!(check(reference(&format!("captures/{}", row[0])), "--json")[0]["frames"], frames, "{}", row[0]);
    }
}

#[test]
fn finds_fault_only_where_a_capture_has_one() {
    let mut found = Vec::new();
    for row in table("captures/SOURCES.tsv") {
        let verdict = check(reference(&format!("captures/{}", row[0])), "--json").remove(0);
        let faults = verdict["findings"].as_array().unwrap().iter().filter(|finding| finding["severity"] == "fault");
        found.extend(faults.map(|fault| format!("{} {}", row[0], fault["rule"].as_str().unwrap())));
    }
    let expected = [
        // RMC lacks a field, so its mode stands in the wrong place.
        "sirf-nmea/sirf3-t805-short-rmc.log field-value",
        // GGA and GSA each have a field too many.
        "sirf-nmea/sirf-trig-beidou-extra-fields.log field-count",
        "sirf-nmea/sirf-trig-beidou-extra-fields.log field-value",
        // Groups list fewer satellites than they announce, or lack their first sentence.
        "mixed/zed-f9p-nmea-msm4-ubx.dat gsv-group",
        // The log stops within a sentence and goes on 44 s later.
        "tool-logs/putty-navibe-gm720.txt missed-epoch",
    ];
    assert_eq!(found, expected);
}

#[rstest]
#[case("mediatek/mt3301-boot-cold-start.log")]
#[case("mediatek/mt3339-adafruit-dgps.log")]
#[case("mediatek/quectel-l70-pmtk-responses.log")]
#[case("sirf-nmea/sirf3-blumax-boot-to-fix.log")]
#[case("sirf-nmea/sirf4-bu353s4.log")]
fn nmea_positions_and_times_agree_with_gpsd(#[case] capture: &str) {
    let ours = decoded(capture, &["GGA", "RMC", "GLL", "ZDA"]);
    for theirs in gpsd(capture, "TPV", "lat") {
        let time = unix_time(&theirs);
        let is_then = |line: &&Value| time.is_none_or(|time| (number(&line["seconds"]) - time % 86_400.0).abs() < 1e-3);
        assert!(ours.iter().filter(is_then).any(|line| near(line, &theirs, PLACE, 2e-9)), "{theirs}");
        for dated in ours.iter().filter(is_then).filter(|line| time.is_some() && !line["unix_time"].is_null()) {
            assert!((number(&dated["unix_time"]) - time.unwrap()).abs() < 1e-3, "{dated} {theirs}");
        }
    }
}

#[rstest]
#[case("sirf-binary/sirf2-bu303-walking.log", 0)]
#[case("sirf-binary/sirf5-osp.log", 40)]
fn sirf_positions_and_times_agree_with_gpsd(#[case] capture: &str, #[case] least_geodetic: usize) {
    let (mut cartesian, mut geodetic) = (decoded(capture, &["MID2"]), decoded(capture, &["MID41"]));
    // gpsd reports neither a message without a fix nor SiRFstarII's half-filled message 41.
    cartesian.retain(|line| line["mode1"].as_u64().unwrap() & 7 != 0);
    geodetic.retain(|line| line["nav_valid"] == 0 && line["year"] != 0);
    // Message 2 counts weeks modulo 1024.
    let is_at = |line: &Value, report: &Value| {
        let time = GPS_EPOCH + number(&line["week"]) * WEEK + number(&line["tow"]) - LEAP_SECONDS;
        (time - unix_time(report).unwrap() + 1e-3).rem_euclid(1024.0 * WEEK) < 2e-3
    };
    let reports = gpsd(capture, "TPV", "lat");
    let has = |line: &Value, agrees: &dyn Fn(&Value) -> bool| reports.iter().any(|r| is_at(line, r) && agrees(r));
    assert!(cartesian.len() >= 9 && geodetic.len() >= least_geodetic);
    for line in &cartesian {
        let [x, y, z] = ["x", "y", "z"].map(|axis| number(&line[axis]));
        let (latitude, longitude, _) = map_3d::ecef2geodetic(x, y, z, map_3d::Ellipsoid::WGS84);
        let place = json!({"latitude": latitude.to_degrees(), "longitude": longitude.to_degrees()});
        let motion =
            [("x", "ecefx"), ("y", "ecefy"), ("z", "ecefz"), ("vx", "ecefvx"), ("vy", "ecefvy"), ("vz", "ecefvz")];
        // For a 2D fix gpsd gives only latitude and longitude.
        assert!(
            has(line, &|r| near(line, r, &motion, 0.006) || r["mode"] == 2 && near(&place, r, PLACE, 2e-9)),
            "{line}"
        );
    }
    for line in &geodetic {
        let [year, month, day, hour, minute, second] =
            ["year", "month", "day", "hour", "minute", "second"].map(|name| number(&line[name]));
        let utc = format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:06.3}Z");
        assert!(has(line, &|r| r["time"] == utc), "{line}");
        // gpsd prefers other messages to this one, and those are up to a metre away.
        assert!(
            has(line, &|r| near(line, r, PLACE, 1e-5) && near(line, r, &[("ellipsoid_altitude", "altHAE")], 1.5)),
            "{line}"
        );
    }
}

#[test]
fn sirf_satellites_agree_with_gpsd() {
    let capture = "sirf-binary/sirf2-bu303-walking.log";
    let channels = |line: Value| {
        let channel = move |at: usize| {
            Some(json!({
                "id": line["satellites"].get(at)?, "az": line["azimuth"][at], "el": line["elevation"][at], "ss": line["cn0"][at],
            }))
        };
        (0..12).filter_map(channel)
    };
    let ours: Vec<Value> = decoded(capture, &["MID4"]).into_iter().flat_map(channels).collect();
    for theirs in gpsd(capture, "SKY", "satellites").iter().flat_map(|sky| sky["satellites"].as_array().unwrap()) {
        // gpsd cuts angles to whole degrees.
        let agrees = |channel| near(channel, theirs, &[("id", "PRN"), ("az", "az"), ("el", "el"), ("ss", "ss")], 0.5);
        assert!(ours.iter().any(agrees), "{theirs}");
    }
}

#[test]
fn rtcm_agrees_with_gpsd() {
    let capture = "rtcm3/zed-f9t-msm7-1005.log";
    let (ours, theirs) = (decoded(capture, &["RTCM1005"]), gpsd(capture, "RTCM3", "x"));
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours.iter().zip(&theirs) {
        assert!(near(ours, theirs, &[("station", "station_id"), ("x", "x"), ("y", "y"), ("z", "z")], 1e-6), "{theirs}");
    }
    let (ours, theirs) =
        (decoded(capture, &["RTCM1077", "RTCM1087", "RTCM1097", "RTCM1127"]), gpsd(capture, "RTCM3", "NSat"));
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours.iter().zip(&theirs) {
        // gpsd leaves the GLONASS day of the week in the top three bits.
        let millis = theirs["tow"].as_u64().unwrap() & if theirs["type"] == 1087 { (1 << 27) - 1 } else { u64::MAX };
        assert_eq!((&ours["satellites"], (number(&ours["epoch"]) * 1e3).round() as u64), (&theirs["NSat"], millis));
    }
}

#[test]
fn the_locus_dump_has_86_intact_records() {
    let records = decoded("mediatek/locus-dump-arduino-monitor.log", &["LOCUS"]);
    assert_eq!(records.len(), 86);
    assert!(records.iter().all(|record| record["intact"] == 1));
    let first = json!({"unix_time": 0x5256_1669, "lat": 40.134_70, "lon": -75.206_28, "height": 56});
    assert!(near(&records[0], &first, &[PLACE, &[("unix_time", "unix_time"), ("height", "height")]].concat(), 1e-5));
}

#[rstest]
#[case("intact", true)]
#[case("damaged", false)]
fn only_intact_examples_count(#[case] state: &str, #[case] counts: bool) {
    let examples: Vec<String> =
        table("specs/examples.tsv").into_iter().filter(|row| row[2] == state).map(|row| row[3].clone()).collect();
    let bytes = |example: &String| match example.strip_prefix("A0A2") {
        Some(_) => (0..example.len() / 2).map(|at| u8::from_str_radix(&example[2 * at..][..2], 16).unwrap()).collect(),
        None => format!("{example}\r\n").into_bytes(),
    };
    let frames = check(examples.iter().flat_map(bytes).collect(), "--json").remove(0)["frames"].take();
    assert!(examples.len() > 40);
    assert_eq!(number(&frames["nmea"]) + number(&frames["sirf"]), if counts { examples.len() as f64 } else { 0.0 });
}

/// The exit code, and how many cases got a verdict if it is a run. `FILE` in `command` stands for `log`.
fn judge(command: &str, log: &str) -> (i32, usize) {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("FILE"), reference(log)).unwrap();
    let out = if command.starts_with("run") { &["--out", "out"][..] } else { &[] };
    let mut program = Command::new(env!("CARGO_BIN_EXE_gnss-hil"));
    let code = program.args(command.split(' ')).args(out).current_dir(&directory).output().unwrap().status.code();
    let record = std::fs::read(directory.path().join("out/run.json")).unwrap_or_default();
    let record: Value = serde_json::from_slice(&record).unwrap_or_default();
    let cases = record["modules"][0]["cases"].as_array().into_iter().flatten();
    (code.unwrap(), cases.filter(|case| case["outcome"] == "pass" || case["outcome"] == "fail").count())
}

#[rstest]
fn the_labelled_logs_get_their_verdicts(
    #[values("check FILE", "run scenarios/nmea --device replay:FILE")] command: &str,
) {
    let (rows, mut well_judged) = (table("captures/gpsd/verdicts.tsv"), 0);
    assert!(rows.len() >= 68);
    for row in &rows {
        let (code, judged) = judge(command, &format!("captures/gpsd/{}", row[0]));
        let codes = match &*row[1] {
            "healthy" => 0..=0,
            "faulty" => 1..=1,
            _ => 0..=1,
        };
        assert!(codes.contains(&code), "{row:?}: exit {code}");
        well_judged += usize::from(judged >= 5);
    }
    assert!(command.starts_with("check") || well_judged >= rows.len() * 5 / 6, "{well_judged}");
}

#[test]
fn the_small_logs_get_their_verdicts() {
    let rows = table("faults/logs/expected.tsv");
    assert!(rows.len() >= 15);
    for row in rows {
        assert_eq!(judge(&row[1], &format!("faults/logs/{}", row[0])).0.to_string(), row[2], "{row:?}");
    }
}

#[rstest]
#[case("lc29h", "lc29h-aa", "airoha/bu353n5-gps-glonass-dgps.dat", 0)]
// It counts each signal as a satellite, which these two specifications do not.
#[case("l89", "l89-ha", "airoha/bu353n5-gps-glonass-dgps.dat", 1)]
#[case("rys352x", "rys3520", "airoha/bu353n5-gps-glonass-dgps.dat", 1)]
// From before NMEA 4.10, and before the module existed.
#[case("l76", "l76-lb", "mediatek/mt3339-adafruit-dgps.log", 1)]
#[case("l30", "l30", "sirf-nmea/sirf4-bu353s4.log", 0)]
#[case("l30", "l30", "sirf-binary/sirf5-osp.log", 0)]
fn passive_cases_judge_a_relative(#[case] suite: &str, #[case] variant: &str, #[case] log: &str, #[case] code: i32) {
    let command = format!("run scenarios/{suite} --tag passive --variant {variant} --device replay:FILE");
    let ended = judge(&command, &format!("captures/{log}"));
    assert!(ended.0 == code && ended.1 >= 8, "{ended:?}");
}
