//! Cases that only listen, on logs and on a live module.

use crate::workspace::{Workspace, names_of, sentence};
use rstest::rstest;
use serde_json::Value;
use std::io::Write;

/// What an LC29H (EA) sends as delivered, at 10 Hz, without a fix for the first seconds. It shares no code with the
/// simulator.
fn default_output(seconds: u32, fix_from: u32, edit: impl Fn(String) -> String) -> String {
    let epoch = |tenth: u32| {
        let time = format!("1200{:02}.{}00", tenth / 10, tenth % 10);
        let place = format!("4807.0380{:02},N,01131.000000,E", tenth % 7);
        let mut bodies = if tenth < 10 * fix_from {
            vec![
                format!("GNGGA,{time},,,,,0,00,99.99,,M,,M,,"),
                format!("GNRMC,{time},V,,,,,,,190324,,,N,V"),
                format!("GNGLL,,,,,{time},V,N"),
                "GNVTG,,T,,M,,N,,K,N".into(),
                "GNGSA,A,1,,,,,,,,,,,,,99.99,99.99,99.99,1".into(),
            ]
        } else {
            vec![
                format!("GNGGA,{time},{place},1,06,1.20,545.400,M,46.900,M,,"),
                format!("GNRMC,{time},A,{place},0.010,12.50,190324,,,A,V"),
                format!("GNGLL,{place},{time},A,A"),
                "GNVTG,12.50,T,,M,0.010,N,0.019,K,A".into(),
                "GNGSA,A,3,01,02,03,04,05,06,,,,,,,2.00,1.20,1.60,1".into(),
            ]
        };
        if tenth.is_multiple_of(10) {
            let cn0 = 30 + tenth / 10 % 3;
            bodies.push(format!("GPGSV,2,1,06,01,10,010,{cn0},02,20,060,40,03,30,120,41,04,40,180,42,1"));
            bodies.push("GPGSV,2,2,06,05,50,240,43,06,60,300,44,1".into());
        } else {
            bodies.pop();
        }
        bodies
    };
    (0..10 * seconds).flat_map(epoch).map(|body| sentence(&edit(body)) + "\r\n").collect()
}

const REPLAY: &str = "scenarios/lc29h --device replay:a.nmea --variant lc29h-ea";

fn reason<'a>(cases: &'a [Value], name: &str) -> &'a str {
    cases.iter().find(|case| case["name"] == name).unwrap()["problems"][0]["message"].as_str().unwrap()
}

#[test]
fn ten_seconds_of_default_output_that_start_without_a_fix_are_judged() {
    let cases = Workspace::new().write("a.nmea", default_output(10, 3, |body| body)).run(0, REPLAY);
    assert!(names_of(&cases, "pass").len() >= 12, "{:#?}", names_of(&cases, "pass"));
}

#[test]
fn output_without_a_fix_passes_no_case_about_one() {
    let cases = Workspace::new().write("a.nmea", default_output(10, 10, |body| body)).run(0, REPLAY);
    let skipped = names_of(&cases, "skipped");
    for part in ["track", "possible fix", "DOP and error estimates agree", "in view, and as many"] {
        assert!(skipped.iter().any(|name| name.contains(part)), "{part}");
    }
}

#[test]
fn a_message_that_is_not_sent_skips_its_case() {
    let log = default_output(10, 0, |body| body);
    let log: String = log.split_inclusive('\n').filter(|line| !line.contains("RMC")).collect();
    let cases = Workspace::new().write("a.nmea", log).run(0, "scenarios/nmea --device replay:a.nmea");
    assert_eq!(reason(&cases, "RMC gives a possible speed"), "the module does not send RMC");
}

#[rstest]
#[case("120049.900,V", "120049.900,V", &[])]
#[case("GNGLL,4807.038002,N,01131.000000,E,120049.900", "GNGLL,4807.038002,S,01131.000000,E,120049.900", &["Messages agree on fix, position and motion"])]
#[case("120049.900,4807.038002,N,01131.000000,E,1,06,1.20,545.400,M", "120049.900,4807.038002,N,01131.000000,E,1,06,1.20,545.400,F", &["GGA gives a possible fix"])]
fn a_log_is_judged_to_its_last_epoch(#[case] right: &str, #[case] wrong: &str, #[case] failed: &[&str]) {
    let log = default_output(50, 3, |body| body.replace(right, wrong));
    let code = i32::from(!failed.is_empty());
    let cases = Workspace::new().write("a.nmea", log).run(code, "scenarios/nmea --device replay:a.nmea");
    assert!(failed.iter().all(|name| names_of(&cases, "fail").contains(&name.to_string())));
}

#[test]
fn a_fault_that_no_selected_case_asks_about_still_fails() {
    let log = default_output(10, 0, |body| body).replacen("545.400", "545.401", 1);
    let cases = Workspace::new().write("a.nmea", log).run(1, "scenarios/nmea --device replay:a.nmea --filter GSV");
    assert!(reason(&cases, "GSV groups are complete").contains("bad-checksum"));
}

#[test]
fn a_gzip_file_that_is_cut_short_is_judged_with_a_note() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(default_output(30, 0, |body| body).as_bytes()).unwrap();
    let packed = packed.finish().unwrap();
    let workspace = Workspace::new();
    workspace.write("a.gz", &packed[..packed.len() / 2]);
    assert!(workspace.expect(0, "check a.gz").stdout.contains("cut short"));
    assert!(names_of(&workspace.run(0, "scenarios/nmea --device replay:a.gz"), "pass").len() >= 12);
    assert!(workspace.read("out/run.json").contains("cut short"));
}

#[rstest]
#[case("lc29h", "lc29h-ea")]
#[case("l89", "l89-ha")]
#[case("rys352x", "rys3520")]
#[case("l76", "l76-lb")]
#[case("l30", "l30")]
fn passive_cases_share_one_window_and_send_nothing(#[case] suite: &str, #[case] variant: &str) {
    let workspace = Workspace::new();
    let cases = workspace.run(0, &format!("scenarios/{suite} --tag passive --device sim --variant {variant}"));
    assert!(cases.len() >= 20 && names_of(&cases, "pass").len() == cases.len());
    let transcript = workspace.read(&format!("out/transcripts/{variant}.log"));
    let (_, from_first_case) = transcript.split_once(" # case ").unwrap();
    assert_eq!(from_first_case.matches(" # listening\n").count(), 1);
    assert!(!from_first_case.contains(" > "));
}

#[test]
fn listening_skips_the_cases_that_send() {
    let workspace = Workspace::new();
    let cases = workspace.run(0, "scenarios/l76 --listen --device sim --variant l76-lb");
    assert!(names_of(&cases, "pass").len() >= 20 && names_of(&cases, "skipped").len() >= 100);
    assert!(!workspace.read("out/transcripts/l76-lb.log").contains(" > "));
}

#[test]
fn a_silent_module_passes_no_passive_case() {
    let cases = Workspace::new().run(3, "scenarios/nmea --listen --device sim --variant l76-lb --fault hang=0s");
    assert_eq!(names_of(&cases, "pass"), [""; 0]);
}
