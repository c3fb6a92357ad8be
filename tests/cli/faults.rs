//! A faulty module does not pass.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;

const SUITE: &str = "scenarios/lc29h --device sim --variant lc29h-aa --set trials=3 --set soak=1m --set survey=1m";

#[rstest]
fn the_suite_notices(
    #[values(
        "lost-reply",
        "corrupt-reply",
        "delayed-reply",
        "busy=1",
        "cut-sentence",
        "missed-epoch",
        "frozen-position",
        "frozen-clock",
        "reboot",
        "hang",
        "slow-fix",
        "bias"
    )]
    fault: &str,
) {
    let cases = Workspace::new().run(1, &format!("{SUITE} --fail-fast --fault {fault}"));
    let must = Vec::from_iter(cases.into_iter().filter(|case| case["level"].is_null() && case["scenario"] != "output"));
    assert!(names_of(&must, "fail").len() <= 1);
}

#[test]
fn a_hung_module_is_recovered_for_the_next_case() {
    let scenario = "name: s\ncases:\n- { name: a, steps: [{ observe: 30s, expect: { message: GGA, rate: 1 } }] }\n\
        - { name: b, steps: [{ wait_for: GGA, within: 3s }] }";
    let cases =
        Workspace::new().write("s.yaml", scenario).run(1, "s.yaml --device sim --variant lc29h-aa --fault hang=20s");
    assert_eq!([&cases[0]["outcome"], &cases[1]["outcome"]], ["fail", "pass"]);
}

#[test]
fn a_case_that_outlasts_its_limit_is_an_error_and_the_next_one_runs() {
    let scenario = "name: s\ncases:\n- { name: a, steps: [{ wait: 1h }, { wait_for: GGA }] }\n- { name: b, steps: [{ wait_for: GGA }] }";
    let cases =
        Workspace::new().write("s.yaml", scenario).run(3, "s.yaml --device sim --variant l30 --case-timeout 1m");
    assert_eq!([&cases[0]["outcome"], &cases[1]["outcome"]], ["error", "pass"]);
}

/// The cases that such a module may pass check an ack alone, or output that no command has changed. RTK is no
/// effect of a command.
#[rstest]
fn a_module_that_does_nothing_passes_no_check_of_an_effect(#[values("ack-only", "nmea-only")] fault: &str) {
    let short = "--set trials=1 --set soak=1m --set survey=1m";
    let cases = Workspace::new()
        .run(1, &format!("scenarios --device sim --skip-tag passive --skip-tag rtk {short} --fault {fault}"));
    let harmless: Vec<_> = include_str!("no_effect.txt").lines().filter(|line| !line.starts_with('#')).collect();
    let mut passed = names_of(&cases, "pass");
    passed.retain(|name| !harmless.iter().any(|part| name.contains(part)));
    assert_eq!(passed, [""; 0]);
}
