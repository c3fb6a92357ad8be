//! `gnss-hil coverage` and `gnss-hil mutate`, through the binary.

use assert_cmd::Command;
use rstest::rstest;
use serde_json::{Value, json};
use std::fs;
use tempfile::TempDir;

const PROFILE: &str = "
version: 1
extends: lc29h
variants:
  acme-1: { like: lc29h-ba, model: Acme 1, identity: ACME1, reports: ACME1R01 }
common:
  settings:
    gain: { values: 1..5, default: 2 }
  commands:
    PAIR770: { section: '9.1', set: gain }
    PAIR771: { section: '9.2', get: gain }
  not_verified:
    Gain: { reason: It changes nothing on the line., defects: no-effect gain }
";
const ACK_ONLY: &str = "[{ send: 'PAIR770,3', expect: 'PAIR001,770,0' }]";
const THOROUGH: &str = "[{ send: PAIR771, expect: 'PAIR771,2' }, { send: 'PAIR770,1' }, { send: 'PAIR770,5' },
    { send: 'PAIR770,0', expect: 'PAIR001,770,4' }, { send: 'PAIR770,6', expect: 'PAIR001,770,4' },
    { send: PAIR771, expect: 'PAIR771,5' }]";
const WRONG: &str = "[{ send: 'PAIR770,3', expect: 'PAIR001,770,4' }]";

struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
    folder: TempDir,
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}", self.stderr))
    }

    fn survivors(&self) -> Vec<String> {
        self.json()["survivors"].as_array().unwrap().iter().map(|one| one["defect"].as_str().unwrap().into()).collect()
    }
}

/// Runs a subcommand on one case for a variant of the user's own. `steps` may be followed by more keys.
fn run(arguments: &str, steps: &str) -> Ran {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("mine")).unwrap();
    fs::write(folder.path().join("mine/acme.yaml"), PROFILE).unwrap();
    let scenario = format!("name: Gain\nvariants: [acme-1]\ncases:\n  - {{ name: gain, steps: {steps} }}\n");
    fs::write(folder.path().join("gain.yaml"), scenario).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_gnss-hil"));
    command.current_dir(&folder).args(arguments.split(' ')).args(["gain.yaml", "--devices", "mine"]);
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr), folder }
}

#[rstest]
#[case::one_command(ACK_ONLY, [1, 0, 0])]
#[case::ends_and_refusals(THOROUGH, [2, 2, 2])]
#[case::a_failed_case(WRONG, [0, 0, 0])]
#[case::setup("[{ send: PAIR771, expect: 'PAIR771,5' }], setup: [{ send: 'PAIR770,5' }]", [1, 0, 0])]
fn coverage_counts_the_steps_of_passed_cases(#[case] steps: &str, #[case] expected: [u64; 3]) {
    let row = run("coverage --json", steps).json();
    assert_eq!(["commands", "range_ends", "refusals"].map(|kind| row[kind]["covered"].as_u64().unwrap()), expected);
}

#[test]
fn coverage_fails_below_its_threshold_and_names_what_is_missing() {
    let ran = run("coverage --min 50", ACK_ONLY);
    assert_eq!((ran.code, run("coverage", ACK_ONLY).code), (1, 0));
    assert!(ran.stdout.contains("PAIR771") && ran.stdout.contains("PAIR770 gain 6"), "{}", ran.stdout);
}

#[test]
fn a_run_records_and_reports_its_coverage() {
    let ran = run("run --device sim --out out", THOROUGH);
    let read = |name: &str| fs::read_to_string(ran.folder.path().join("out").join(name)).unwrap();
    let record: Value = serde_json::from_str(&read("run.json")).unwrap();
    assert_eq!(record["modules"][0]["coverage"]["range_ends"]["covered"], 2);
    assert!(read("report.html").contains("It changes nothing on the line."));
}

#[test]
fn a_case_that_checks_only_the_ack_leaves_survivors() {
    let ran = run("mutate --covers PAIR770 --json --min 98", ACK_ONLY);
    let survives = |name: &str| ran.survivors().contains(&name.into());
    assert!(survives("not-stored PAIR770 gain") && survives("range-end PAIR770 gain accepts 6"));
    assert!(!survives("wrongly-refused PAIR770") && !survives("wrong-result PAIR770 on success"));
    assert_eq!((ran.code, &ran.json()["excluded"]["Gain"]), (1, &json!(["no-effect gain"])));
}

#[test]
fn a_thorough_case_catches_them() {
    let ran = run(
        "mutate --covers PAIR770 --kind range-end,not-stored,wrong-default,wrong-result --json --min 100",
        THOROUGH,
    );
    assert_eq!((ran.code, ran.survivors(), &ran.json()["caught"]), (0, Vec::new(), &json!(9)));
}

#[test]
fn an_excluded_defect_can_be_planted() {
    assert_eq!(
        run("mutate --covers PAIR770 --kind no-effect --no-exclusions --json", THOROUGH).survivors(),
        ["no-effect gain"]
    );
}

#[test]
fn a_survivor_comes_with_what_to_check() {
    let ran = run("mutate --covers PAIR770 --kind not-stored", ACK_ONLY);
    assert!(ran.stdout.contains("read it back") && ran.stdout.contains("0.0%"), "{}", ran.stdout);
}

#[rstest]
#[case::not_green("mutate", WRONG, "gain.yaml:4")]
#[case::nothing_planted("mutate --covers PAIR770 --kind wrong-talker", ACK_ONLY, "no defect")]
#[case::bad_threshold("mutate --min 101", ACK_ONLY, "0 to 100")]
fn no_score_is_given(#[case] arguments: &str, #[case] steps: &str, #[case] cause: &str) {
    let ran = run(arguments, steps);
    assert_eq!((ran.code, &*ran.stdout), (2, ""));
    assert!(ran.stderr.contains(cause), "{}", ran.stderr);
}

#[rstest]
#[case::debug_log("[{ send: 'PAIR086,1' }, { wait_for: { message: STRAY, fields: { unprintable: { min: 8 } } } }]", 0)]
#[case::no_debug_log("[{ observe: 3s, expect: { message: STRAY } }]", 1)]
#[case::length("[{ send: 'PAIR434,1' }, { wait_for: { message: RTCM1005, fields: { length: 19 } } }]", 0)]
#[case::wrong_length("[{ send: 'PAIR434,1' }, { wait_for: { message: RTCM1005, fields: { length: 20 } } }]", 1)]
fn binary_output_can_be_checked(#[case] steps: &str, #[case] code: i32) {
    let ran = run("run --device sim --out out", steps);
    assert_eq!(ran.code, code, "{}{}", ran.stdout, ran.stderr);
}
