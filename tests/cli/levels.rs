//! What is only implied, what cannot be told, and a fault that is no one case's.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;

const MODULE: &str = "--device sim --variant lc29h-aa";
const WRONG: &str = "{ send: PAIR059, expect: 'PAIR059,10' }";

fn with_cases(cases: &[&str]) -> Workspace {
    let workspace = Workspace::new();
    workspace.write("s.yaml", format!("name: s\ncases:\n- {}\n", cases.join("\n- ")));
    workspace
}

#[test]
fn a_failed_should_is_in_every_report_and_does_not_fail_the_run() {
    let workspace = with_cases(&[
        &format!("{{ name: implied, level: should, steps: [{WRONG}] }}"),
        "{ name: b, steps: [{ wait_for: GGA }] }",
    ]);
    let cases = workspace.run(0, &format!("s.yaml {MODULE} --fail-fast"));
    assert_eq!([&cases[0]["outcome"], &cases[0]["level"], &cases[1]["outcome"]], ["fail", "should", "pass"]);
    assert!(workspace.expect(0, "report out --out again").stdout.contains("SHOULD lc29h-aa: s: implied"));
    for (file, sign) in
        [("junit.xml", "type=\"should\""), ("summary.md", "Failed a \"should\""), ("report.html", "SHOULD")]
    {
        let text = workspace.read(&format!("out/{file}"));
        assert!(text.contains(sign) && text.contains("PAIR059,10"), "{file}");
    }
}

#[test]
fn a_newly_failed_should_is_a_regression() {
    let workspace = Workspace::new();
    let scenario = "name: s\nlevel: should\nvalues: { snr: 9 }\ncases: [{ name: a, steps: [{ send: PAIR059, expect: 'PAIR059,{snr}' }] }]";
    workspace.write("s.yaml", scenario).expect(0, &format!("run s.yaml {MODULE} --out old"));
    workspace.expect(0, &format!("run s.yaml {MODULE} --set snr=10 --out new"));
    workspace.expect(1, "diff old new");
}

#[rstest]
#[case::reboot("steps: [{ wait: 40s }, WRONG]", "--fault reboot")]
#[case::hang("steps: [{ wait: 40s }, WRONG]", "--fault hang")]
#[case::setup("setup: [WRONG], steps: [{ wait_for: GGA }]", "")]
fn a_should_excuses_only_its_own_steps(#[case] keys: &str, #[case] fault: &str) {
    let case = format!("{{ name: a, level: should, {} }}", keys.replace("WRONG", WRONG));
    let cases = with_cases(&[&case]).run(1, &format!("s.yaml {MODULE} {fault}"));
    assert!(cases[0]["level"].is_null());
}

#[rstest]
#[case::refused_setup(
    "setup: [{ send: 'PAIR058,99' }], steps: [{ wait_for: GGA }]",
    "refuses the setup: expected the success ack for PAIR058, got PAIR001,058,4"
)]
#[case::step("steps: [{ send: PAIR059, expect: 'PAIR059,?snr' }, { skip: 'it is {snr}' }]", "it is 9")]
fn a_case_that_cannot_tell_is_skipped(#[case] keys: &str, #[case] reason: &str) {
    let cases = with_cases(&[&format!("{{ name: a, {keys} }}")]).run(2, &format!("s.yaml {MODULE}"));
    assert!(
        cases[0]["outcome"] == "skipped" && cases[0]["problems"][0]["message"].to_string().contains(reason),
        "{cases:#?}"
    );
}

#[rstest]
#[case("steps: [{ wait_for: GGA }], teardown: [{ skip: late }]", "cannot be in a teardown")]
#[case("steps: [{ wait_for: GGA }, { skip: ' ' }]", "needs a reason")]
#[case("steps: [{ skip: why }]", "checks nothing")]
#[case("level: shuold, steps: [{ wait_for: GGA }]", "should")]
fn mistakes_are_refused(#[case] keys: &str, #[case] cause: &str) {
    let refusal = with_cases(&[&format!("{{ name: a, {keys} }}")]).expect(2, "lint s.yaml").stderr;
    assert!(refusal.contains("s.yaml:3") && refusal.contains(cause), "{refusal}");
}

const WITH_GST: &str = "version: 1\nextends: lc29h\nreadings:\n  gst: { about: GST., saved: { nmea_rate.GST: 1 }, \
    messages: { GST: { supported: true } }, settings: { nmea_rate: { keys: { GGA: { code: 0 }, GLL: { code: 1 }, \
    GSA: { code: 2 }, GSV: { code: 3 }, RMC: { code: 4 }, VTG: { code: 5 }, GST: { code: 8 } } } }, variants: lc29h-ba }";

#[test]
fn a_fault_that_no_case_causes_fails_a_case_of_its_own() {
    let workspace = with_cases(&[
        "{ name: 'a{n}', each: { n: [1, 2] }, steps: [{ observe: 5s, expect: { message: GGA, rate: 1 } }] }",
        "{ name: b, steps: [{ observe: 3s, expect: { message: GST, rate: 1 } }] }",
    ]);
    let cases = workspace
        .write("d/d.yaml", WITH_GST)
        .run(1, "s.yaml --device sim --variant lc29h-ba --devices d --reading gst");
    assert_eq!(names_of(&cases, "fail"), ["b", "keeps the stream rule forbidden-message"]);
}

#[test]
fn a_ba_with_gst_switched_on_fails_only_the_cases_about_that() {
    let arguments = "scenarios/lc29h --device sim --variant lc29h-ba --devices d --reading gst --skip-tag measure";
    let failed = names_of(&Workspace::new().write("d/d.yaml", WITH_GST).run(1, arguments), "fail");
    let is_about_it = |name: &String| name.contains("GST") || name.starts_with("Messages, talkers");
    assert!(!failed.is_empty() && failed.iter().all(is_about_it), "{failed:#?}");
}
