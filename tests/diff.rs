//! `diff` and `--baseline`.

pub mod records;

use records::{Desk, Output, case, module, refused, run, run_of, with};
use rstest::rstest;
use serde_json::{Value, json};

fn diff(old: Value, new: Value, options: &str) -> Output {
    Desk::default().write("old/run.json", old).write("new.json", new).tool(&format!("diff old new.json{options}"))
}

fn parsed(output: Output) -> Value {
    serde_json::from_str(&output.text).unwrap()
}

fn beside_a_pass(status: &str) -> Value {
    let other = match status {
        "absent" => None,
        "flaky" => {
            let attempt = json!({ "outcome": "fail", "seconds": 1, "problems": [{ "message": "late" }] });
            Some(with(case("b", "pass"), "/earlier_attempts", json!([attempt])))
        }
        outcome => Some(case("b", outcome)),
    };
    run([case("a", "pass")].into_iter().chain(other).collect())
}

#[rstest]
#[case("pass", "pass", None, 0)]
#[case("fail", "fail", None, 0)]
#[case("skipped", "skipped", None, 0)]
#[case("pass", "fail", Some("newly_failing"), 1)]
#[case("flaky", "fail", Some("newly_failing"), 1)]
#[case("skipped", "fail", Some("newly_failing"), 1)]
#[case("pass", "absent", Some("missing"), 1)]
#[case("pass", "skipped", Some("missing"), 1)]
#[case("pass", "error", Some("missing"), 1)]
#[case("fail", "absent", Some("missing"), 0)]
#[case("fail", "skipped", Some("missing"), 0)]
#[case("fail", "pass", Some("newly_passing"), 0)]
#[case("pass", "flaky", Some("flaky"), 0)]
#[case("absent", "pass", Some("added"), 0)]
#[case("absent", "fail", Some("added"), 1)]
fn sorts_each_change(#[case] old: &str, #[case] new: &str, #[case] change: Option<&str>, #[case] code: i32) {
    let diff = parsed(diff(beside_a_pass(old), beside_a_pass(new), " --json").expect(code, &[]));
    assert_eq!(diff["modules"][0]["cases"][0]["change"].as_str(), change);
    assert_eq!(diff["regressions"], code);
}

#[test]
fn the_json_keeps_its_shape() {
    let output = diff(run(vec![case("a", "pass")]), run(vec![refused("a", "PAIR001,066,4")]), " --format json");
    let side = json!({ "slot": "left", "unit": null, "meta": {}, "variant": "lc29h-aa", "firmware": "R11A03S", "source": "serial" });
    let expected = json!({
        "version": 1, "conclusion": "regression", "regressions": 1, "compared": 1,
        "old_started": "2026-01-05T10:00:00Z", "new_started": "2026-01-05T10:00:00Z", "warnings": [], "scenarios": [],
        "modules": [{
            "slot": "left", "old": side, "new": side, "compared": 1, "still_failing": 0, "recorded": [], "measurements": [],
            "cases": [{
                "scenario": "Constellations", "case": "a", "scenario_changed": false, "change": "newly_failing",
                "regression": true, "old": "pass", "new": "fail",
                "old_reason": null, "new_reason": "PAIR066 was refused (got PAIR001,066,4)",
            }],
        }],
    });
    assert_eq!(parsed(output), expected);
}

#[rstest]
#[case("text", "<b>|\\x1B")]
#[case("markdown", "&lt;b&gt;\\|\\\\x1B")]
#[case("html", "&lt;b&gt;|\\x1B")]
fn every_format_names_the_failure_as_text(#[case] format: &str, #[case] shown: &str) {
    let (old, new) = (run(vec![case("a", "pass")]), run(vec![refused("a", "<b>|\x1b")]));
    diff(old, new, &format!(" --format {format}")).expect(1, &["Newly failing", "PAIR066", shown]);
}

#[test]
fn another_failure_of_a_failing_case_is_shown() {
    let [old, new] = ["PAIR001,066,4", "PAIR001,066,3"].map(|got| run(vec![refused("a", got)]));
    diff(old, new, "").expect(0, &["Failing differently", "PAIR001,066,3", "1 still failing"]);
}

#[rstest]
#[case::disjoint_cases(run(vec![case("a", "pass")]), run(vec![case("b", "pass")]), 1)]
#[case::disjoint_failures(run(vec![case("a", "fail")]), run(vec![case("b", "pass")]), 2)]
#[case::empty_old(run_of(vec![]), run(vec![case("a", "pass")]), 2)]
#[case::empty_new(run(vec![case("a", "pass")]), run_of(vec![]), 1)]
#[case::all_skipped(run(vec![case("a", "skipped")]), run(vec![case("a", "skipped")]), 2)]
#[case::other_variant(run(vec![case("a", "pass")]), run_of(vec![module("left", "l89", vec![case("a", "pass")])]), 1)]
fn runs_with_nothing_in_common_never_pass(#[case] old: Value, #[case] new: Value, #[case] code: i32) {
    assert!(!diff(old, new, "").expect(code, &[]).text.contains("no regression"));
}

#[rstest]
#[case::by_slot([("a", "x", "pass"), ("b", "x", "fail")], [("b", "x", "fail"), ("a", "x", "pass")])]
#[case::swapped([("a", "x", "pass"), ("b", "y", "fail")], [("a", "y", "fail"), ("b", "x", "pass")])]
#[case::renamed([("a", "x", "pass"), ("b", "x", "fail")], [("c", "x", "fail"), ("a", "x", "pass")])]
fn modules_find_their_partners(#[case] old: [(&str, &str, &str); 2], #[case] new: [(&str, &str, &str); 2]) {
    let build = |(slot, variant, outcome)| module(slot, variant, vec![case("a", outcome)]);
    let [old, new] = [old, new].map(|modules| run_of(modules.map(build).into()));
    diff(old, new, "").expect(0, &["no regression, 2 cases compared"]);
}

#[test]
fn a_changed_default_is_shown_and_is_no_regression() {
    let [old, new] = ["9", "12"].map(|snr| run(vec![with(case("a", "pass"), "/recorded", json!({ "snr": snr }))]));
    diff(old, new, "").expect(0, &["Constellations: a: snr: 9 -> 12"]);
}

#[rstest]
#[case::edited("/scenarios/0/sha256", true)]
#[case::moved("/scenarios/0/file", false)]
fn a_changed_scenario_is_called_out(#[case] pointer: &str, #[case] changed: bool) {
    let text = diff(run(vec![case("a", "pass")]), with(run(vec![case("a", "fail")]), pointer, json!("bb")), "").text;
    assert_eq!(text.contains("caution: scenario changed: Constellations"), changed, "{text}");
    assert_eq!(text.contains("a [scenario changed]"), changed, "{text}");
}

#[rstest]
#[case(1.3, 1, "26 s -> 33.8 s\n      +30%, worse")]
#[case(0.7, 0, "-30%, better")]
#[case(1.03, 0, "1 of 1 measurement judged")]
fn a_cold_start_moves_only_beyond_its_noise(#[case] factor: f64, #[case] code: i32, #[case] shown: &str) {
    let [old, new] = [1.0, factor].map(|factor| {
        let samples: Vec<f64> = (0..20).map(|trial| (22.2 + 0.4 * f64::from(trial)) * factor).collect();
        let median = json!({
            "name": "cold start median", "unit": "s", "value": 26.0 * factor, "noise": 0.7, "higher_is_worse": true,
            "samples": samples,
        });
        run(vec![with(case("a", "pass"), "/measurements", json!([median]))])
    });
    diff(old, new, "").expect(code, &[shown]);
}

#[test]
fn a_baseline_turns_a_lost_case_into_exit_1_and_is_kept() {
    let desk = Desk::default();
    desk.write("old.json", beside_a_pass("pass")).write("new.json", beside_a_pass("absent"));
    desk.tool("report new.json --baseline old.json --out out").expect(1, &["Missing or not run", "1 regression"]);
    assert_eq!(desk.json("out/diff.json")["conclusion"], "regression");
    assert!(desk.read("out/report.html").contains("Against the baseline: 1 regression"));
    desk.tool("verify out").expect(0, &[]);
    desk.tool("report out --out again").expect(1, &[]);
    assert_eq!(desk.read("again/SHA256SUMS"), desk.read("out/SHA256SUMS"));
}

#[rstest]
#[case("diff none good.json", "none: cannot be read")]
#[case("diff good.json bad.json", "bad.json: is not a gnss-hil record")]
#[case("report good.json --baseline empty.json --out out", "empty.json: no case ran in this baseline")]
fn an_unusable_run_is_named(#[case] arguments: &str, #[case] message: &str) {
    let desk = Desk::default();
    desk.write("good.json", beside_a_pass("pass")).write("bad.json", "{").write("empty.json", run(vec![]));
    desk.tool(arguments).expect(2, &[message]);
}

#[test]
fn going_back_to_a03s_names_pair066() {
    let desk = Desk::default();
    for firmware in ["LC29HAANR11A05S", "LC29HAANR11A03S"] {
        let module = format!("--device sim --variant lc29h-aa --firmware {firmware}");
        desk.tool(&format!("run scenarios/lc29h --skip-tag measure {module} --out {firmware}"));
    }
    let diff = desk
        .tool("diff LC29HAANR11A05S LC29HAANR11A03S")
        .expect(1, &["Newly passing", "ERROR,3 (not supported) -> silence"]);
    // A03S also lacks the odometer's message, which fails one case and skips those that build on it.
    let is_other = |line: &&str| line.starts_with('!') && line.ends_with("fail") && !line.contains("ODO");
    let regressions: Vec<_> = diff.text.lines().filter(is_other).collect();
    assert_eq!(regressions.len(), 2, "{}", diff.text);
    assert!(regressions.iter().all(|line| line.contains("PAIR066") && line.contains("QZSS")), "{}", diff.text);
}

fn measure(desk: &Desk, seed: u32, more: &str) -> Output {
    desk.tool(&format!(
        "run scenarios/lc29h --tag measure --device sim --variant lc29h-aa --seed {seed} --out {seed}{more}"
    ))
}

#[test]
fn the_same_firmware_on_20_pairs_of_seeds_is_no_regression() {
    let desk = Desk::default();
    measure(&desk, 0, "").expect(0, &[]);
    for seed in 1..=20 {
        let text = measure(&desk, seed, &format!(" --baseline {}", seed - 1)).expect(0, &["diff: no regression"]).text;
        assert!(text.contains(" measurements judged") && !text.contains(", 0 of "), "{text}");
    }
}

#[test]
fn a_cold_start_30_percent_slower_is_flagged_within_its_limit() {
    let desk = Desk::default();
    measure(&desk, 1, "").expect(0, &[]);
    measure(&desk, 2, " --fault slow-fix=1.3").expect(0, &[]);
    let text = desk.tool("diff 1 2").expect(1, &[]).text;
    assert!(text.lines().any(|line| line.starts_with('!') && line.contains("cold start median")), "{text}");
}
