//! A waiver accepts the failure that it names and no other.

pub mod records;

use records::{Desk, Output, case, refused, run, with};
use rstest::rstest;
use serde_json::{Value, json};

const WAIVER: &str = "\
version: 1
waivers:
  - scenario: Constellations
    case: GPS and QZSS
    variant: lc29h-*
    firmware: R11A03S
    expected: PAIR001,066,0
    got: PAIR001,066,4
    reason: The product uses all systems
    owner: Firmware lead
    expires: 2999-12-31
";

fn known_failure() -> Value {
    refused("GPS and QZSS", "$PAIR001,066,4*3F")
}

fn judge(desk: &Desk, waivers: &str, case: Value) -> Output {
    desk.write("w.yaml", waivers).write("in.json", run(vec![case])).tool("report in.json --waivers w.yaml --out out")
}

#[test]
fn a_waived_failure_passes_and_stays_visible() {
    let desk = Desk::default();
    judge(&desk, WAIVER, known_failure()).expect(0, &["WAIVED left", "PASS WITH WAIVERS: 0 passed", "1 waived"]);
    assert!(desk.read("out/junit.xml").contains(r#"<skipped type="waived" message="waived: The product uses"#));
    assert!(desk.read("out/summary.md").contains("GPS and QZSS"));
    let html = desk.read("out/report.html");
    assert!(["The product uses all systems", "Firmware lead", "$PAIR001,066,4*3F"].iter().all(|it| html.contains(it)));

    std::fs::remove_file(desk.path("w.yaml")).unwrap();
    desk.tool("verify out").expect(0, &["PASS WITH WAIVERS"]);
    desk.tool("report out --out again").expect(0, &["PASS WITH WAIVERS"]);
}

#[rstest]
#[case::other_reply("/problems/0/got", json!("$PAIR001,066,3*38"), 1)]
#[case::longer_reply("/problems/0/got", json!("$PAIR001,066,4,1*22"), 1)]
#[case::no_reply("/problems/0/got", Value::Null, 1)]
#[case::other_step("/problems/0/expected", json!("PAIR067,1"), 1)]
#[case::other_case("/name", json!("GPS and QZSS and more"), 1)]
#[case::other_scenario("/scenario", json!("Other"), 1)]
#[case::second_problem("/problems", json!([known_failure()["problems"][0], { "message": "bad checksum" }]), 1)]
#[case::other_first_try("/earlier_attempts", json!([{ "outcome": "fail", "seconds": 1, "problems": [{ "message": "hang" }] }]), 1)]
#[case::rig_fault("/outcome", json!("error"), 3)]
fn any_other_failure_stays_one(#[case] pointer: &str, #[case] value: Value, #[case] code: i32) {
    judge(&Desk::default(), WAIVER, with(known_failure(), pointer, value)).expect(code, &["unused waiver w.yaml:3"]);
}

#[rstest]
#[case("R11A03S", "R11A03", "unused: 1 waiver for other variants or firmware")]
#[case("lc29h-*", "l89", "unused: 1 waiver for other variants or firmware")]
#[case("2999-12-31", "2020-01-31", "expired waiver w.yaml:3")]
fn a_waiver_for_another_module_or_time_is_reported(#[case] from: &str, #[case] to: &str, #[case] message: &str) {
    let desk = Desk::default();
    judge(&desk, &WAIVER.replace(from, to), known_failure()).expect(1, &["FAIL left", message]);
    assert!(desk.read("out/report.html").contains("Waivers that accepted nothing"));
}

#[test]
fn a_pasted_checksum_is_no_wildcard() {
    let waiver = WAIVER.replace("got: PAIR001,066,4", "got: $PAIR001,066,4*3F");
    judge(&Desk::default(), &waiver, known_failure()).expect(0, &[]);
    judge(&Desk::default(), &waiver, refused("GPS and QZSS", "$PAIR001,066,40*3F")).expect(1, &[]);
}

#[test]
fn a_mark_in_the_record_is_not_a_waiver() {
    let desk = Desk::default();
    desk.write("in.json", run(vec![with(known_failure(), "/waiver", json!(0))]));
    desk.tool("report in.json --out out").expect(1, &["FAIL left"]);
}

#[test]
fn a_waived_failure_is_no_regression() {
    let desk = Desk::default();
    judge(&desk, WAIVER, known_failure());
    desk.write("old.json", run(vec![case("GPS and QZSS", "pass")]));
    desk.tool("diff old.json out").expect(0, &["pass -> waived"]);
    desk.write("new.json", run(vec![refused("GPS and QZSS", "PAIR001,066,2")]));
    desk.tool("diff out new.json").expect(1, &["waived -> fail"]);
}

#[rstest]
#[case("    got: PAIR001,066,4\n", "", "w.yaml:3: a waiver must name the failure")]
#[case("got: PAIR001,066,4", "got: '*'", "w.yaml:3: a waiver must name the failure")]
#[case("    owner: Firmware lead\n", "", "w.yaml:3: the key `owner` is missing")]
#[case("Firmware lead", "' '", "w.yaml:10: `owner` is empty")]
#[case("2999-12-31", "2999-02-30", "w.yaml:11: `2999-02-30` is not a date")]
#[case("2999-12-31", "31-12-30", "w.yaml:11: `31-12-30` is not a date")]
#[case("reason:", "reasn:", "w.yaml:9: unknown key `reasn`; did you mean `reason`?")]
#[case("version: 1", "version: 2", "w.yaml:1: format version 2 is unknown")]
fn a_bad_file_is_refused_before_anything_is_written(#[case] from: &str, #[case] to: &str, #[case] message: &str) {
    let desk = Desk::default();
    judge(&desk, &WAIVER.replace(from, to), known_failure()).expect(2, &[message]);
    assert!(!desk.path("out").exists());
}

#[rstest]
#[case("lc29h-aa", "LC29HAANR11A03S")]
#[case("lc29h-aa", "LC29HAANR11A05S")]
#[case("lc29h-da", "LC29HDANR11A03S_RSA")]
#[case("lc29h-da", "LC29HDANR11A04S_RSA")]
#[case("lc29h-ea", "LC29HEANR11A03S_RSA")]
fn each_example_accepts_a_failure_of_the_shipped_suite(#[case] variant: &str, #[case] firmware: &str) {
    let desk = Desk::default();
    desk.write("w.yaml", include_str!("../ci/examples/waivers.yaml").replace("expires: 20", "expires: 29"));
    let module = format!("--device sim --variant {variant} --firmware {firmware}");
    let text = desk.tool(&format!("run scenarios/lc29h --skip-tag measure {module} --waivers w.yaml --out out")).text;
    assert!(text.contains("WAIVED") && !text.contains("unused waiver"), "{text}");
}
