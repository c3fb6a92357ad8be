//! `trend`.

pub mod records;

use records::{Desk, Output, case, module, refused, run, run_of, with};
use rstest::rstest;
use serde_json::{Value, json};

fn trend(desk: &Desk, runs: impl IntoIterator<Item = Value>, options: &str) -> Output {
    let mut arguments = String::from("trend");
    for (run, number) in runs.into_iter().zip(1..) {
        desk.write(&format!("v{number}/run.json"), run);
        arguments += &format!(" v{number}");
    }
    desk.tool(&(arguments + options))
}

fn parsed(output: Output) -> Value {
    serde_json::from_str(&output.text).unwrap()
}

/// Twenty trials within 10% of `median`.
fn starting_in(median: f64) -> Value {
    let samples = Vec::from_iter((0..20).map(|trial| median * (0.905 + 0.01 * f64::from(trial))));
    let taken = json!([
        { "name": "cold start median", "unit": "s", "value": median, "noise": 0.4, "samples": samples, "higher_is_worse": true },
        { "name": "cep50", "unit": "m", "value": median / 10.0 },
    ]);
    let run = run(vec![with(case("start", "pass"), "/measurements", taken)]);
    with(run, "/modules/0/identity/firmware", json!(format!("R{median}")))
}

#[rstest]
#[case("pass pass pass", false, false)]
#[case("fail fail fail", false, false)]
#[case("fail pass pass", false, false)]
#[case("skipped fail fail", false, false)]
#[case("pass skipped pass", false, false)]
#[case("pass pass fail", true, false)]
#[case("pass fail fail", true, false)]
#[case("pass absent absent", true, false)]
#[case("pass pass error", true, false)]
#[case("absent absent fail", true, false)]
#[case("pass fail pass", false, true)]
#[case("pass skipped fail error pass", false, true)]
#[case("fail pass fail", true, true)]
fn a_case_is_followed(#[case] results: &str, #[case] regression: bool, #[case] comes_and_goes: bool) {
    let results = Vec::from_iter(results.split(' '));
    let beside_a_pass = |&result: &&str| {
        run([case("a", "pass")].into_iter().chain((result != "absent").then(|| case("b", result))).collect())
    };
    let json =
        parsed(trend(&Desk::default(), results.iter().map(beside_a_pass), " --json").expect(regression.into(), &[]));
    let listed = &json["modules"][0]["cases"];
    if results.iter().all(|&result| result == "pass") {
        return assert_eq!((listed, &json["modules"][0]["always_passed"]), (&json!([]), &json!(2)));
    }
    let found = [&listed[0]["results"], &listed[0]["regression"], &listed[0]["comes_and_goes"]];
    assert_eq!(found, [&json!(results), &json!(regression), &json!(comes_and_goes)]);
}

#[test]
fn a_creep_that_no_diff_shows_is_a_regression() {
    let (desk, runs) = (Desk::default(), [26.0, 27.8, 29.8, 31.9].map(starting_in));
    let shown = [
        "left: R26 -> R27.8 -> R29.8 -> R31.9",
        "! left: Constellations: start: cold start median: 26 s -> 27.8 s -> 29.8 s -> 31.9 s",
        "+23%, worse against run 1: a creep that no single step shows",
        "cep50: 2.6 m -> 2.78 m -> 2.98 m -> 3.19 m",
        "trend over 4 runs: 1 regression, 1 case compared",
    ];
    trend(&desk, runs.clone(), "").expect(1, &shown);
    for step in ["v1 v2", "v2 v3", "v3 v4"] {
        desk.tool(&format!("diff {step}")).expect(0, &["Measurements that held steady (1)", "Measurements not judged"]);
    }
    let measurement = &parsed(trend(&desk, runs.clone(), " --json"))["modules"][0]["measurements"][0];
    assert_eq!(
        [&measurement["movement"], &measurement["creep"], &measurement["against"]],
        [&json!("worse"), &json!(true), &json!(1)]
    );
    let html = trend(&desk, runs, " --format html").expect(1, &["<strong>REGRESSION</strong>", "R29.8"]);
    assert_eq!(html.text.matches("<svg").count(), 1);
}

#[rstest]
#[case::level(&[26.0, 26.5, 25.8, 26.2], 0, "held steady")]
#[case::mended(&[26.0, 40.0, 40.0, 26.0], 0, "better against run 2\n")]
#[case::step(&[26.0, 26.0, 40.0, 40.0], 1, "+54%, worse against run 1\n")]
fn other_courses_are_no_creep(#[case] medians: &[f64], #[case] code: i32, #[case] shown: &str) {
    trend(&Desk::default(), medians.iter().copied().map(starting_in), "").expect(code, &[shown]);
}

#[test]
fn a_unit_is_followed_from_socket_to_socket() {
    let unit =
        |slot, unit: &str, outcome| with(module(slot, "lc29h-aa", vec![case("a", outcome)]), "/unit", json!(unit));
    let before = run_of(vec![unit("left", "good", "pass"), unit("right", "bad", "fail")]);
    let swapped = run_of(vec![unit("left", "bad", "fail"), unit("right", "good", "pass")]);
    let desk = Desk::default();
    trend(&desk, [before.clone(), swapped], "").expect(0, &["left: R11A03S (bad) -> R11A03S (bad)"]);
    desk.tool("diff v1 v2").expect(0, &["[unit good] -> lc29h-aa R11A03S [unit good]"]);
    let other = run_of(vec![unit("left", "new", "pass"), unit("right", "bad", "fail")]);
    trend(&desk, [before, other], "").expect(0, &["left is not the same unit each time: good, then new"]);
}

#[rstest]
fn a_waiver_accepts_a_new_failure(#[values("trend", "diff")] command: &str) {
    let waivers = |got: &str| {
        format!(
            "waivers: [{{ case: a, variant: '*', firmware: '*', got: '{got}', reason: r, owner: o, expires: 2999-01-01 }}]"
        )
    };
    let desk = Desk::default();
    desk.write("old.json", run(vec![case("a", "pass")])).write("new.json", run(vec![refused("a", "PAIR001,066,2")]));
    for (got, code) in [("PAIR001,066,4", 1), ("PAIR001,066,2", 0), ("PAIR001,066,2 (failed)", 0)] {
        let compared =
            desk.write("w.yaml", waivers(got)).tool(&format!("{command} old.json new.json --waivers w.yaml"));
        compared.expect(code, &["PAIR001,066,2 (failed)", if code == 0 { "pass -> waived" } else { "pass -> fail" }]);
    }
}

#[test]
fn what_is_not_the_firmware_is_a_caution() {
    let earlier = with(with(starting_in(26.0), "/started", json!("2025-01-01T00:00:00Z")), "/rig", json!("b"));
    let cautions = ["v2 was run before v1", "v1 and v2 differ in rig: none, then b"];
    trend(&Desk::default(), [starting_in(26.0), earlier], "").expect(0, &cautions);
}

#[test]
fn too_little_to_compare_is_no_pass() {
    let (desk, skipped) = (Desk::default(), run(vec![case("a", "skipped")]));
    trend(&desk, [starting_in(26.0)], "").expect(2, &["at least two runs"]);
    trend(&desk, [skipped.clone(), skipped, run(vec![case("a", "pass")])], "").expect(2, &["nothing compared"]);
}

#[rstest]
fn both_tests_of_a_unit_are_compared(
    #[values("trend", "diff")] command: &str,
    #[values("fast slow", "slow fast")] tests: &str,
) {
    let desk = Desk::default();
    for (name, median) in [("old", 26.0), ("fast", 26.2), ("slow", 40.0)] {
        let run = with(with(starting_in(median), "/modules/0/unit", json!("Y")), "/selection/tags", json!(["measure"]));
        desk.write(&format!("{name}/run.json"), with(run, "/seed", json!(name.len() + median as usize)));
    }
    desk.tool(&format!("report {tests} --out both")).expect(0, &[]);
    let worse = desk.tool(&format!("{command} old both")).expect(1, &["26 s -> 40 s"]);
    assert!(!worse.text.contains("differ in selection"), "{}", worse.text);
    desk.tool(&format!("{command} both old")).expect(0, &["no regression, 2 cases compared"]);
}
