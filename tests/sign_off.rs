//! `report` and `verify`: the verdict, merging and the manifest.

pub mod records;

use records::{Desk, Output, case, module, refused, run, run_of, with};
use rstest::rstest;
use serde_json::{Value, json};

fn passing() -> Value {
    run(vec![case("a", "pass"), case("b", "pass")])
}

/// Writes each run to a directory with a transcript, and merges them into `out`.
fn report(desk: &Desk, runs: Vec<Value>) -> Output {
    let mut arguments = String::from("report --out out");
    for (index, mut run) in runs.into_iter().enumerate() {
        if let Some(module) = run.pointer_mut("/modules/0") {
            module["transcript"] = json!("transcripts/left.log");
        }
        desk.write(&format!("in{index}/run.json"), run).write(&format!("in{index}/transcripts/left.log"), index);
        arguments += &format!(" in{index}");
    }
    desk.tool(&arguments)
}

#[track_caller]
fn assert_report(desk: &Desk, verdict: &str, shown: &str) {
    let html = desk.read("out/report.html");
    assert!(html.contains(&format!("<strong>{verdict}</strong>")), "{}", desk.read("out/summary.md"));
    assert!(html.contains(shown), "no `{shown}` in {html}");
    assert!(desk.read("out/summary.md").starts_with(&format!("## gnss-hil: {verdict}\n")));
    desk.tool("verify out").expect(0, &[&format!("verdict {verdict}\n")]);
}

#[rstest]
#[case("/rig", json!("bench 2"), 0, "PASS", "bench 2")]
#[case("/overrides", json!(["--limit cep50=9"]), 0, "PASS", "overridden: --limit cep50=9")]
#[case("/modules/0/source", json!("network"), 0, "PASS", "cannot tell whether hardware answered for left (network)")]
#[case("/modules/0/source", json!("custom"), 0, "PASS", "custom transport")]
#[case("/modules/0/source", json!("simulator"), 0, "PASS", "<strong>NOT HARDWARE: simulator")]
#[case("/modules/0/source", json!("pty"), 0, "PASS", "<strong>NOT HARDWARE: pseudo-terminal")]
#[case("/modules/0/source", json!("replay"), 0, "PASS", "<strong>NOT HARDWARE: replayed log")]
#[case("/modules/0/cases", json!([case("a", "pass"), case("b", "skipped")]), 0, "INCOMPLETE", "skipped reason (1 case)")]
#[case("/modules/0/cases", json!([case("a", "pass"), case("b", "error")]), 3, "INCOMPLETE", "RIG FAULT")]
#[case("/modules/0/cases", json!([case("a", "skipped")]), 2, "INCOMPLETE", "1 case skipped")]
#[case("/modules/0/cases", json!([]), 2, "INCOMPLETE", "no case ran (left)")]
#[case("/modules", json!([]), 2, "INCOMPLETE", "no module ran")]
#[case("/modules/0/filtered_out", json!(7), 0, "INCOMPLETE", "7 cases filtered out")]
#[case("/stopped", json!("interrupted"), 0, "INCOMPLETE", "ended early: interrupted")]
#[case("/finished", Value::Null, 0, "INCOMPLETE", "did not finish")]
#[case("/modules/0/cases", json!([refused("a", "x"), case("b", "error")]), 1, "FAIL", "1.000 &gt; $PAIR066,1,0")]
fn the_verdict_follows_from_the_record(
    #[case] pointer: &str,
    #[case] value: Value,
    #[case] code: i32,
    #[case] verdict: &str,
    #[case] shown: &str,
) {
    let desk = Desk::default();
    report(&desk, vec![with(passing(), pointer, value)]).expect(code, &[&format!("\n{verdict}: ")]);
    assert_report(&desk, verdict, shown);
    assert_eq!(desk.read("out/report.html").contains("NOT HARDWARE"), shown.contains("NOT HARDWARE"));
}

#[test]
fn a_strict_run_must_leave_its_module_as_found() {
    let changed = with(passing(), "/modules/0/left", json!({ "differences": ["min_snr was 15, not 9"] }));
    report(&Desk::default(), vec![changed.clone()]).expect(0, &["INCOMPLETE"]);
    report(&Desk::default(), vec![with(changed, "/strict", json!(true))]).expect(3, &["INCOMPLETE"]);
}

#[test]
fn coverage_and_what_is_not_verified_are_shown() {
    let coverage = json!({
        "commands": { "covered": 40, "total": 41, "missing": ["PAIR752"] },
        "not_verified": [{ "name": "PPS width", "reason": "needs a counter" }],
    });
    let desk = Desk::default();
    report(&desk, vec![with(passing(), "/modules/0/coverage", coverage)]);
    for shown in ["40 of 41", "commands not covered: </b>PAIR752", "<td>PPS width</td><td>needs a counter"] {
        assert_report(&desk, "PASS", shown);
    }
}

#[rstest]
fn any_numbers_can_be_plotted(#[values(0.0, -3.5, 1e-300, 1.7e308)] number: f64) {
    let satellite =
        json!({ "system": "GPS", "id": 1, "elevation": number, "azimuth": number, "cn0": number, "used": true });
    let survey = json!({ "offsets": [[number, -number]], "cep50": number, "sky": [satellite] });
    let median = json!({ "name": "cold", "unit": "s", "value": number, "samples": [number, null] });
    let desk = Desk::default();
    report(&desk, vec![run(vec![with(with(case("a", "pass"), "/survey", survey), "/measurements", json!([median]))])]);
    assert_report(&desk, "PASS", "1 of 2 valid");
    assert_eq!(desk.read("out/report.html").matches("<svg").count(), 4);
}

#[test]
fn a_passing_case_is_listed_once_for_all_modules() {
    let desk = Desk::default();
    let cases: Vec<_> = (0..400).map(|number| case(&format!("case {number}"), "pass")).collect();
    report(&desk, vec![run_of((0..13).map(|slot| module(&format!("slot {slot}"), "x", cases.clone())).collect())]);
    assert_report(&desk, "PASS", "✓400");
    // Once for the screen, and once for the print.
    assert_eq!(desk.read("out/report.html").matches(">case 399<").count(), 2);
}

fn shard(part: usize, outcome: &str) -> Value {
    with(run(vec![case(&format!("case {part}"), outcome)]), "/selection/shard", json!([part, 2]))
}

fn second_shard(pointer: &str, value: Value) -> Vec<Value> {
    vec![shard(1, "pass"), with(shard(2, "pass"), pointer, value)]
}

#[rstest]
#[case::whole(vec![shard(2, "pass"), shard(1, "pass")], 0, "PASS", "2 passed")]
#[case::other_port(second_shard("/modules/0/slot", json!("right")), 0, "PASS", "2 passed")]
#[case::failing(vec![shard(1, "pass"), shard(2, "fail")], 1, "FAIL", "1 passed, 1 failed")]
#[case::alone(vec![shard(1, "pass")], 2, "INCOMPLETE", "part 2 of 2 is missing")]
#[case::missing(vec![shard(1, "pass"), shard(1, "pass")], 2, "INCOMPLETE", "part 2 of 2 is missing")]
#[case::doubled(vec![shard(1, "pass"), shard(2, "pass"), shard(2, "pass")], 2, "INCOMPLETE", "part 2 of 2 was given 2 times")]
#[case::worse_stands(vec![shard(1, "pass"), shard(2, "fail"), shard(2, "pass")], 1, "FAIL", "1 passed, 1 failed")]
#[case::firmware(second_shard("/modules/0/identity/firmware", json!("B")), 2, "INCOMPLETE", "firmware: R11A03S, B")]
#[case::scenarios(second_shard("/scenarios/0/sha256", json!("bb")), 2, "INCOMPLETE", "differ in scenario hash")]
#[case::count(second_shard("/selection/shard", json!([2, 3])), 2, "INCOMPLETE", "differ in number of parts")]
#[case::selection(second_shard("/selection/tags", json!(["smoke"])), 2, "INCOMPLETE", "selection: none, --tag smoke")]
#[case::simulated(second_shard("/modules/0/source", json!("simulator")), 0, "PASS", "NOT HARDWARE")]
#[case::same_run(vec![passing(), passing()], 2, "INCOMPLETE", "the same run was given twice")]
fn parts_merge_into_one_module(
    #[case] runs: Vec<Value>,
    #[case] code: i32,
    #[case] verdict: &str,
    #[case] shown: &str,
) {
    let desk = Desk::default();
    let is_alone = runs.len() == 1;
    report(&desk, runs).expect(code, &[shown]);
    assert_eq!(desk.read("out/junit.xml").contains("<error"), desk.read("out/summary.md").contains("Incomplete"));
    assert_report(&desk, verdict, shown);
    assert_eq!(desk.read("out/junit.xml").matches("<testsuite ").count(), 1);
    if !is_alone {
        assert_eq!([desk.read("out/transcripts/1/left.log"), desk.read("out/transcripts/2/left.log")], ["0", "1"]);
    }
}

#[test]
fn a_merged_run_takes_its_last_part_later() {
    let desk = Desk::default();
    let third = |part| with(shard(part, "pass"), "/selection/shard", json!([part, 3]));
    report(&desk, vec![third(1), third(3)]).expect(2, &["part 2 of 3 is missing"]);
    desk.write("late.json", third(2)).tool("report out late.json --out all").expect(0, &["\nPASS: 3 passed"]);
    assert_eq!(desk.json("all/run.json")["parts"][1]["transcript"], "transcripts/1/2/left.log");
    desk.tool("verify all").expect(0, &[]);
}

#[rstest]
#[case(1, "PASS")]
#[case(2, "INCOMPLETE")]
fn selections_that_add_up_to_the_suite_are_complete(#[case] filtered_out: usize, #[case] verdict: &str) {
    let tagged = |tag| with(run(vec![case(tag, "pass")]), "/selection/tags", json!([tag]));
    let desk = Desk::default();
    report(
        &desk,
        ["smoke", "measure"].map(|tag| with(tagged(tag), "/modules/0/filtered_out", json!(filtered_out))).into(),
    );
    assert_report(&desk, verdict, "2 passed");
}

#[rstest]
#[case::other_variant("/modules/0/identity/variant", json!("l89"))]
#[case::next_unit("/started", json!("2026-01-05T11:00:00Z"))]
fn other_modules_in_the_same_slot_stay_apart(#[case] pointer: &str, #[case] value: Value) {
    let desk = Desk::default();
    report(&desk, vec![passing(), with(passing(), pointer, value)]).expect(0, &["left #2", "PASS: 4 passed"]);
    assert_eq!(desk.json("out/run.json")["modules"][1]["transcript"], "transcripts/2/left.log");
}

#[test]
fn a_killed_run_is_recovered_in_place() {
    let header = with(run(vec![]), "/finished", Value::Null);
    let planned = [case("a", "pass"), case("b", "pass")];
    let identified = json!({ "identity": {}, "source": "serial", "planned": planned, "filtered_out": 0 });
    let events = [header, json!([0, { "identified": identified }]), json!([0, { "case": planned[0] }])];
    let desk = Desk::default();
    desk.write("out/journal.jsonl", events.map(|event| format!("{event}\n")).concat() + "[0,{\"ca");
    desk.tool("verify out").expect(1, &["was killed"]);
    desk.tool("report out --out out").expect(3, &["1 passed, 0 failed, 1 error,"]);
    assert_report(&desk, "INCOMPLETE", "not run: the run was killed (1 case)");
}

#[test]
fn a_file_of_the_users_is_not_overwritten() {
    let desk = Desk::default();
    desk.write("out/run.json", "precious");
    report(&desk, vec![passing()]).expect(2, &["out: holds other files than a run's, such as run.json"]);
    assert_eq!(desk.read("out/run.json"), "precious");
}

fn published() -> Desk {
    let desk = Desk::default();
    report(&desk, vec![run(vec![case("a", "pass"), case("b", "fail")])]).expect(1, &[]);
    desk
}

#[cfg(target_os = "linux")]
#[test]
fn sha256sum_reads_the_manifest() {
    let desk = published();
    let output =
        std::process::Command::new("sha256sum").args(["-c", "SHA256SUMS"]).current_dir(desk.path("out")).output();
    let names = [
        "junit.xml",
        "measurements.csv",
        "report.html",
        "results.csv",
        "run.json",
        "summary.md",
        "transcripts/left.log",
    ];
    assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap(), names.map(|name| format!("{name}: OK\n")).concat());
}

#[rstest]
#[case("transcripts/left.log", Some("edited"), "changed: transcripts/left.log")]
#[case("transcripts/left.log", None, "missing: transcripts/left.log")]
#[case("transcripts/more/x.log", Some(""), "extra: transcripts/more/x.log")]
#[case("run.json", Some("{"), "changed: run.json")]
#[case("junit.xml", None, "missing: junit.xml")]
#[case("SHA256SUMS", None, "SHA256SUMS: cannot be read")]
#[case("SHA256SUMS", Some(""), "extra: run.json")]
#[case("SHA256SUMS", Some("nonsense"), "line 1 is not a SHA-256 hash")]
fn verify_finds_a_touched_file(#[case] name: &str, #[case] text: Option<&str>, #[case] finding: &str) {
    let (desk, name) = (published(), format!("out/{name}"));
    match text {
        Some(text) => drop(desk.write(&name, text)),
        None => std::fs::remove_file(desk.path(&name)).unwrap(),
    }
    desk.tool("verify out").expect(1, &[finding, "NOT VERIFIED"]);
}

#[rstest]
#[case("report.html", "<strong>FAIL", "<strong>PASS", "report.html does not follow from the record")]
#[case("junit.xml", "failures=\"1\"", "failures=\"0\"", "junit.xml does not follow from the record")]
#[case("run.json", "\"line\": 3", "\"line\": 4", "report.html does not follow from the record")]
#[case(
    "run.json",
    "\"outcome\": \"fail\"",
    "\"outcome\": \"fail\", \"waiver\": 0",
    "not those that its waivers accept"
)]
#[case("run.json", "\"reported_by\": \"", "\"reported_by\": \"9", "it was made from another record")]
fn verify_sees_past_a_renewed_manifest(
    #[case] name: &str,
    #[case] from: &str,
    #[case] to: &str,
    #[case] finding: &str,
) {
    use sha2::Digest;
    let hash = |text: &str| sha2::Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let (desk, name) = (published(), format!("out/{name}"));
    let (before, after) = (desk.read(&name), desk.read(&name).replace(from, to));
    desk.write(&name, &after)
        .write("out/SHA256SUMS", desk.read("out/SHA256SUMS").replace(&hash(&before), &hash(&after)));
    assert!(!desk.tool("verify out").expect(1, &[finding]).text.contains("changed:"));
}

#[test]
fn rebuilding_does_not_hide_an_edit() {
    let desk = published();
    desk.write("out/run.json", desk.read("out/run.json").replace("\"fail\"", "\"pass\""));
    desk.tool("report out --out out").expect(2, &[]);
    assert_report(&desk, "INCOMPLETE", "altered after the run: run.json");
}

#[test]
fn the_shards_of_a_simulator_run_add_up_to_the_whole() {
    let desk = Desk::default();
    let run = "run scenarios/lc29h/masks.yaml --device sim";
    desk.tool(&format!("{run} --out whole")).expect(0, &[]);
    for part in 1..=3 {
        desk.tool(&format!("{run} --shard {part}/3 --out part{part}")).expect(0, &["INCOMPLETE"]);
    }
    desk.tool("report part3 part1 part2 --out out").expect(0, &[]);
    assert_report(&desk, "PASS", "NOT HARDWARE: simulator");
    assert_eq!(desk.read("out/summary.md"), desk.read("whole/summary.md"));
}

#[test]
fn a_run_leaves_no_comparison_of_the_run_it_replaces() {
    let desk = Desk::default();
    let run = "run scenarios/lc29h/masks.yaml --device sim --variant lc29h-aa --out out";
    for more in ["", " --baseline out", ""] {
        desk.tool(&format!("{run}{more}")).expect(0, &[]);
        desk.tool("verify out").expect(0, &[]);
        assert_eq!(desk.path("out/diff.html").exists(), !more.is_empty());
    }
}
