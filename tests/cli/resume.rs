//! `--resume` and `--failed`, on runs that `--fail-fast` has stopped.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;

const SCENARIO: &str = "name: s
variants: [lc29h-aa, lc29h-ba]
values: { snr: 9 }
cases:
  - { name: first, steps: [{ send: 'PAIR062,1,0', expect: 'PAIR001,062,0' }] }
  - { name: fails, variants: lc29h-aa, steps: [{ send: PAIR059, expect: 'PAIR059,1' }] }
  - { name: later, firmware: { since: R99A01 }, steps: [{ wait_for: GGA }] }
  - { name: last, steps: [{ wait_for: GGA }, { measure: size, value: '{snr}', min: 9 }] }
";
const AA: &str = "s.yaml --device sim --variant lc29h-aa";

fn stopped(flags: &str) -> Workspace {
    let workspace = Workspace::new();
    let cases = workspace.write("s.yaml", SCENARIO).run(1, &format!("{AA} --fail-fast {flags}"));
    assert_eq!(names_of(&cases, "error"), ["last"]);
    workspace
}

#[rstest]
fn a_resumed_run_keeps_its_failure_and_shows_its_gap(#[values("", AA, "--out out")] arguments: &str) {
    let workspace = stopped("");
    let printed = workspace.expect(1, &format!("run --resume out {arguments}")).stdout;
    assert!(printed.contains("FAIL: 2 passed, 1 failed, 0 errors, 1 skipped"), "{printed}");
    for text in [printed, workspace.read("out/summary.md"), workspace.read("out/report.html")] {
        assert!(text.contains("after 3 cases (--fail-fast), and resumed at"), "{text}");
    }
    let cases = |name| workspace.read(&format!("out/transcripts/{name}")).matches("# case").count();
    assert_eq!([cases("lc29h-aa.log"), cases("lc29h-aa.2.log")], [2, 1]);
    workspace.expect(1, "report out --out copy");
    workspace.expect(0, "verify copy");
    assert!(workspace.path("copy/transcripts/lc29h-aa.2.log").exists());

    let manifest = workspace.read("out/SHA256SUMS");
    assert!(workspace.expect(1, "run --resume out").stderr.contains("nothing left to do"));
    assert_eq!(workspace.read("out/SHA256SUMS"), manifest);
    workspace.expect(0, "verify out");
}

#[rstest]
#[case("--firmware LC29HAANR11A03S", "and this is lc29h-aa with firmware LC29HAANR11A03S")]
#[case("--variant lc29h-ba", "and this would run on lc29h-ba")]
#[case("--filter last", "it had the selection ``, and this has `--filter last`")]
#[case("--set snr=8", "this has `snr set to 8`")]
#[case("--seed 7", "it had the seed `0`")]
#[case("other.yaml", "the scenarios have changed, other.yaml among them")]
fn nothing_may_have_changed(#[case] arguments: &str, #[case] told: &str) {
    let workspace = stopped("");
    workspace.write("other.yaml", SCENARIO.replace("PAIR059,1", "PAIR059,9"));
    let error = workspace.expect(2, &format!("run --resume out {arguments}")).stderr;
    assert!(error.contains(told), "{error}");
    workspace.expect(0, "verify out");
}

#[test]
fn an_edited_record_is_not_resumed() {
    let workspace = stopped("");
    workspace.write("out/run.json", workspace.read("out/run.json").replace("\"fail\"", "\"pass\""));
    assert!(workspace.expect(2, "run --resume out").stderr.contains("run.json was altered"));
}

#[test]
fn the_baseline_that_was_moved_aside_is_still_the_baseline() {
    let workspace = stopped("");
    workspace.run(1, &format!("{AA} --set snr=8"));
    workspace.run(1, &format!("{AA} --fail-fast --baseline out"));
    workspace.expect(1, "run --resume out");
    assert!(workspace.read("out/diff.json").contains("newly_passing"));
}

#[rstest]
fn failed_selects_what_failed_on_each_module(#[values("s.yaml", "")] scenarios: &str) {
    let workspace = Workspace::new();
    workspace.write("s.yaml", SCENARIO).run(1, "s.yaml --device sim --set snr=8");
    let again = |code| {
        let cases = workspace.run(code, &format!("{scenarios} --device sim --failed out --set snr=9"));
        Vec::from_iter(cases.iter().map(|case| format!("{} {}", case["slot"], case["name"]).replace('"', "")))
    };
    assert_eq!(again(1), ["lc29h-aa fails", "lc29h-aa last", "lc29h-ba last"]);
    workspace.write("s.yaml", SCENARIO.replace("PAIR059,1", "PAIR059,9"));
    assert_eq!(again(0), ["lc29h-aa fails"]);
    assert!(workspace.read("out/summary.md").starts_with("## gnss-hil: INCOMPLETE"));
    let error = workspace.expect(2, "run s.yaml --device sim --failed out").stderr;
    assert!(error.contains("no case failed or erred in that run"), "{error}");
}

#[test]
fn failed_selects_every_case_of_a_module_that_was_not_reached() {
    let workspace = Workspace::new();
    workspace.write("s.yaml", SCENARIO).run(3, "s.yaml --device no-such-port");
    assert_eq!(workspace.run(1, &format!("{AA} --failed out")).len(), 4);
}

#[test]
fn failed_does_not_pass_by_judging_less() {
    let workspace = Workspace::new();
    workspace.write("s.yaml", SCENARIO).expect(1, &format!("run {AA} --filter last --limit size=..1 --out first"));
    workspace.run(1, "--device sim --failed first");
    workspace.run(1, "--device sim --failed out");
    let noted = workspace.expect(0, "run s.yaml --device sim --failed first").stderr;
    assert!(noted.contains("that run had limit of size set to"), "{noted}");

    workspace.run(1, &format!("{AA} --set snr=8"));
    let noted = workspace.expect(0, "run s.yaml --device sim --failed out --filter last").stderr;
    assert!(noted.contains("the selection leaves out 1 case"), "{noted}");
    workspace.write("s.yaml", SCENARIO.replace("name: fails", "name: renamed"));
    let error = workspace.expect(2, "run s.yaml --device sim --failed out --strict").stderr;
    assert!(error.contains("these scenarios lack 1 case"), "{error}");
}
