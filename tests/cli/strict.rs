//! Green means passed: `--strict`, retries, and what JUnit shows of them.

use crate::workspace::Workspace;
use rstest::rstest;

const PASSES: &str = "{ name: passes, tags: quick, steps: [{ wait_for: GGA }] }";
const SKIPPED: &str = "{ name: later, firmware: { since: R99A01 }, steps: [{ wait_for: GGA }] }";
const FAILS: &str = "{ name: fails, steps: [{ send: PAIR059, expect: 'PAIR059,1' }] }";
const SIM: &str = "s.yaml --device sim --variant lc29h-aa";

fn workspace(cases: &[&str]) -> Workspace {
    let workspace = Workspace::new();
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{}]", cases.join(", ")));
    workspace
}

#[rstest]
#[case::all_judged(&[PASSES], "", 0, 0)]
#[case::skipped(&[PASSES, SKIPPED], "", 0, 3)]
#[case::all_skipped(&[SKIPPED], "", 2, 3)]
#[case::not_selected(&[PASSES, SKIPPED], "--tag quick", 0, 0)]
#[case::failed_too(&[FAILS, SKIPPED], "", 1, 1)]
fn strict_counts_what_was_not_judged(
    #[case] cases: &[&str],
    #[case] flags: &str,
    #[case] plain: i32,
    #[case] strict: i32,
) {
    let workspace = workspace(cases);
    workspace.run(plain, &format!("{SIM} {flags}"));
    assert!(!workspace.read("out/junit.xml").contains("<error"));
    workspace.expect(strict, "report out --strict --out judged");
    workspace.run(strict, &format!("{SIM} {flags} --strict"));
    assert_eq!(workspace.read("out/junit.xml").contains("<error"), strict != 0);
    workspace.expect(strict, "report out --out again");
    workspace.expect(0, "verify again");
}

#[test]
fn strict_counts_a_module_without_a_case() {
    let workspace = workspace(&[PASSES]);
    workspace.expect(0, "sim --variant l89-ha --to other.nmea --duration 10s");
    let modules = "s.yaml --device sim --device replay:other.nmea";
    workspace.run(0, modules);
    workspace.run(3, &format!("{modules} --strict"));
    assert!(workspace.read("out/junit.xml").contains("--strict: no case ran"));
}

#[rstest]
fn no_retry_lifts_a_hang_or_a_reboot(#[values("hang=100s", "hang=137s", "reboot=100s", "reboot=137s")] fault: &str) {
    let case = "{ name: 'watch {n}', each: { n: [1, 2, 3, 4, 5] }, steps: [{ wait: 30s }, { send: PAIR059, expect: 'PAIR059,9' }] }";
    let cases = workspace(&[case]).run(1, &format!("{SIM} --fault {fault} --retries 3"));
    assert!(cases.iter().all(|case| case["earlier_attempts"].is_null()), "{cases:?}");
}

/// Each case's restore ends in a hot start, over which some firmware boots.
#[rstest]
fn a_reboot_is_not_taken_for_that_of_a_restart(#[values(5, 7, 11, 15)] seconds: u32) {
    let cases = "scenarios/lc29h --filter 'PAIR066 refuses' --device sim --variant lc29h-aa";
    Workspace::new().run(1, &format!("{cases} --fault reboot={seconds}s --retries 1"));
}

#[rstest]
#[case("hang", "expected an answer after the last case, got silence")]
#[case("reboot", "a reboot that nothing caused")]
fn a_crash_while_the_settings_are_read_again_fails_the_run(#[case] fault: &str, #[case] told: &str) {
    let workspace = workspace(&["{ name: sets, steps: [{ send: 'PAIR058,15', expect: 'PAIR001,058,0' }] }"]);
    workspace.run(0, SIM);
    let transcript = workspace.read("out/transcripts/lc29h-aa.log");
    let start: f64 =
        transcript.lines().find_map(|line| line.strip_suffix(" # settings as left")).unwrap().parse().unwrap();
    let cases = workspace.run(1, &format!("{SIM} --fault {fault}={}ms", (start * 1000.0) as u32 + 200));
    assert!(
        cases[0]["outcome"] == "pass" && cases[1]["problems"][0]["message"].as_str().unwrap().contains(told),
        "{cases:?}"
    );
}

#[test]
fn a_time_limit_does_not_hide_a_reboot() {
    let workspace = workspace(&["{ name: long, steps: [{ wait: 1h }, { wait_for: GGA }] }"]);
    workspace.run(1, &format!("{SIM} --fault reboot=30s --case-timeout 45s"));
}

#[test]
fn a_regression_is_a_failure_in_junit() {
    let workspace = workspace(&[PASSES, "{ name: more, steps: [{ wait_for: RMC }] }"]);
    workspace.run(0, SIM);
    workspace.run(1, &format!("{SIM} --tag quick --baseline out"));
    assert!(workspace.read("out/junit.xml").contains("<failure type=\"module\" message=\"1 regression"));
}

#[test]
fn a_hang_after_the_last_check_fails_the_case() {
    let case = "{ name: boots, steps: [{ power: cycle }, { wait_for: GGA, within: 10s }, { wait: 1m }] }";
    let cases = workspace(&[case]).run(1, &format!("{SIM} --fault hang=50s --retries 1"));
    assert_eq!(cases[0]["problems"][0]["got"], "none until its power was cycled");
}

#[test]
fn a_flaky_pass_is_marked_in_junit() {
    let case = "{ name: 'asks {n}', each: { n: [1, 2, 3, 4, 5, 6] }, steps: [{ send: PAIR059, expect: 'PAIR059,9' }] }";
    let workspace = workspace(&[case]);
    let cases = workspace.run(0, &format!("{SIM} --fault lost-reply=0.2 --retries 8 --strict"));
    let tries = |case: &serde_json::Value| case["earlier_attempts"].as_array().map_or(0, Vec::len);
    let xml = workspace.read("out/junit.xml");
    let junit = roxmltree::Document::parse(&xml).unwrap();
    let marks = |name: &str| {
        let case =
            junit.descendants().find(|node| node.has_tag_name("testcase") && node.attribute("name") == Some(name));
        case.unwrap().children().filter(|node| node.has_tag_name("flakyFailure")).count()
    };
    assert!(cases.iter().any(|case| tries(case) > 0) && cases.iter().any(|case| tries(case) == 0));
    cases.iter().for_each(|case| assert_eq!(marks(case["name"].as_str().unwrap()), tries(case)));
}

#[rstest]
#[case("", &["testsuite"])]
#[case("--strict", &["testsuite", "testcase"])]
fn the_simulator_is_named_outside_system_out(#[case] flags: &str, #[case] elements: &[&str]) {
    let workspace = workspace(&[PASSES]);
    workspace.run(0, &format!("{SIM} {flags}"));
    let xml = workspace.read("out/junit.xml");
    let junit = roxmltree::Document::parse(&xml).unwrap();
    let named =
        junit.descendants().filter(|node| node.attribute("name").is_some_and(|name| name.contains("simulator")));
    assert_eq!(Vec::from_iter(named.map(|node| node.tag_name().name())), elements);
}

#[rstest]
#[case("case: '*', message: 'expected *'", true)]
#[case("case: 'f*', got: 'PAIR*'", true)]
#[case("case: '*', got: 'PAIR059,9'", true)]
#[case("case: 'f*', got: 'PAIR059,9'", false)]
#[case("case: fails, message: 'expected *'", false)]
fn a_broad_waiver_is_called_out(#[case] keys: &str, #[case] is_broad: bool) {
    let workspace = workspace(&[PASSES, FAILS]);
    let rest = "variant: '*', firmware: '*', reason: r, owner: o, expires: 2999-01-01";
    workspace.write("w.yaml", format!("waivers: [{{ {keys}, {rest} }}]"));
    let printed = workspace.expect(0, &format!("run {SIM} --waivers w.yaml --out out")).stdout;
    let html = workspace.read("out/report.html");
    for text in [&printed, &workspace.read("out/summary.md"), html.split("</header>").next().unwrap()] {
        assert_eq!(text.contains("Broad waiver: w.yaml:1 accepts 1 failure"), is_broad, "{text}");
    }
}
