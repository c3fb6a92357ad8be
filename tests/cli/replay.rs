//! Scenarios on logs and transcripts.

use crate::workspace::{Workspace, sentence};
use rstest::rstest;

const SCENARIO: &str = "name: s\ncases:\n\
    - { name: rate, steps: [{ observe: 5s, expect: { message: GGA, rate: 1, fields: { quality: [1, 2] } } }] }\n\
    - { name: absent, steps: [{ observe: 5s, expect: { message: ZDA, count: 0 } }] }\n\
    - { name: sends, steps: [{ send: PAIR051, expect: 'PAIR051,1000' }] }\n";

fn log(seconds: impl Iterator<Item = u32>) -> String {
    let body = |second| format!("GPGGA,1200{second:02}.000,3130.0000,N,11706.0000,W,1,08,0.67,54.4,M,-0.3,M,,");
    seconds.map(|second| sentence(&body(second)) + "\n").collect()
}

#[rstest]
#[case::sound(log(0..9), 0, &["pass", "pass", "skipped"])]
#[case::half_rate(log((0..20).step_by(2)), 1, &["fail", "pass", "skipped"])]
#[case::too_short(log(0..3), 3, &["error", "error", "skipped"])]
#[case::no_frames("nothing here\n".into(), 3, &["error"])]
fn a_log_is_judged_by_its_own_times(#[case] log: String, #[case] code: i32, #[case] outcomes: &[&str]) {
    let cases =
        Workspace::new().write("s.yaml", SCENARIO).write("a.nmea", log).run(code, "s.yaml --device replay:a.nmea");
    assert_eq!(Vec::from_iter(cases.iter().map(|case| &case["outcome"])), outcomes);
}

#[test]
fn a_transcript_replays_and_checks() {
    let workspace = Workspace::new();
    workspace.write("s.yaml", SCENARIO).expect(0, "run s.yaml --device sim --variant lc29h-ba --out first");
    let cases = workspace.run(0, "s.yaml --device replay:first/transcripts/lc29h-ba.log");
    assert!(cases[2]["problems"][0]["message"].as_str().unwrap().contains("it sends commands"));
    assert!(workspace.read("out/run.json").contains(r#""variant": "lc29h-ba""#));
    workspace.expect(0, "check first/transcripts/lc29h-ba.log --variant lc29h-ba");
}

#[rstest]
#[case::note("4.500 # baud 9600\n", 0)]
#[case::command("4.500 > $PSRF103,00,00,01,01*25\\r\\n\n", 0)]
#[case::nothing("", 1)]
fn what_the_rig_did_explains_a_gap_in_a_transcript(#[case] between: &str, #[case] code: i32) {
    let part = |seconds: std::ops::Range<u32>| -> String {
        seconds.map(|second| format!("{second}.000 < {}\\r\\n\n", log(second..second + 1).trim())).collect()
    };
    let transcript = format!("# gnss-hil transcript 1\n{}{between}{}", part(0..5), part(20..25));
    Workspace::new().write("a.log", transcript).run(code, "scenarios/nmea --device replay:a.log");
}

#[test]
fn a_frame_that_a_change_of_baud_rate_cuts_is_no_fault() {
    let ack = r"\xA0\xA2\x00\x02\x0B\x8A\x00\x95\xB0\xB3";
    let cut = &ack[..20];
    let transcript =
        format!("# gnss-hil transcript 1\n1.000 < {ack}{cut}\n1.000 # baud 4800\n2.000 < {}\\r\\n\n", log(0..1).trim());
    Workspace::new().write("a.log", transcript).expect(0, "check a.log");
}
