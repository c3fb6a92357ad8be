//! Runs of several units: which modules are one, yield, spread, and the CSV files.

pub mod records;

use records::{Desk, Output, case, module, refused, run, run_of, with};
use rstest::rstest;
use serde_json::{Value, json};
use std::collections::HashMap;

fn unit(id: &str, cases: Vec<Value>) -> Value {
    with(run(cases), "/modules/0/unit", json!(id))
}

fn merge(desk: &Desk, runs: impl IntoIterator<Item = Value>) -> Output {
    let mut arguments = String::from("report --out out");
    for (run, number) in runs.into_iter().zip(1..) {
        desk.write(&format!("{number}.json"), with(run, "/seed", json!(number)));
        arguments += &format!(" {number}.json");
    }
    desk.tool(&arguments)
}

fn rows(desk: &Desk, name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(desk.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

/// Every tenth fails `b`, every twentieth `a` too, and the odd ones are of the lot `odd`.
fn batch(units: u32) -> impl Iterator<Item = Value> {
    (1..=units).map(|number| {
        let result =
            |name, every| if number % every == 0 { refused(name, "PAIR001,066,2") } else { case(name, "pass") };
        let taken = json!([{ "name": "start", "unit": "s", "value": number, "limit": { "max": 97 } }]);
        let run = unit(&format!("SN{number:03}"), vec![with(result("a", 20), "/measurements", taken), result("b", 10)]);
        with(run, "/modules/0/meta", json!({ "lot": if number % 2 == 1 { "odd" } else { "even" } }))
    })
}

#[test]
fn many_units_give_yield_frequency_and_spread() {
    let desk = Desk::default();
    merge(&desk, batch(100)).expect(1, &["yield: 90 of 100 units passed (90%), 10 failed, 0 incomplete"]);
    let summary = desk.read("out/summary.md");
    let rows =
        ["| All | 100 | 90 | 0 | 10 | 0 | 90% |", "| lot=even | 50 | 40 | 0 | 10 | 0 | 80% |", "lot=odd | 50 | 50 |"];
    rows.iter().for_each(|row| assert!(summary.contains(row), "no {row} in {summary}"));
    assert!(
        summary.find("| Constellations: b | 10 | SN010, SN020").unwrap()
            < summary.find("| Constellations: a | 5 |").unwrap()
    );
    let html = desk.read("out/report.html");
    let spread =
        "<td>100</td><td title=\"SN001 (left)\">1</td><td>50.5</td><td title=\"SN100 (left #100)\">100</td><td>29</td>";
    assert!(html.contains(spread) && html.contains("<td>at most 97</td><td class=\"fail\">3</td>"), "{html}");
    assert_eq!(html.matches("<article").count(), 2);
    assert!((1..=100).all(|number| html.contains(&format!("SN{number:03}"))));
    desk.tool("verify out").expect(0, &["tested: SN001, SN002"]);
}

#[rstest]
#[case::a_retest_does_not_hide_a_failure(unit("A", vec![case("a", "fail"), case("b", "pass")]), "1 of 2 units passed (50%), 1 failed")]
#[case::a_skip(unit("C", vec![case("a", "pass"), case("b", "skipped")]), "2 of 3 units passed (66.6%), 0 failed, 1 incomplete")]
#[case::fewer_cases(unit("C", vec![case("a", "pass")]), "2 of 3 units passed (66.6%), 0 failed, 1 incomplete")]
#[case::not_reached(with(unit("C", vec![case("preflight", "error")]), "/modules/0/identity", json!({})), "2 of 3 units passed")]
#[case::left_changed(with(passing("C"), "/modules/0/left", json!({ "differences": ["baud"] })), "2 of 3 units passed")]
#[case::one_part_of_two(with(passing("C"), "/selection/shard", json!([1, 2])), "2 of 3 units passed")]
#[case::fewer_on_other_firmware(with(unit("C", vec![case("a", "pass")]), "/modules/0/identity/firmware", json!("new")), "2 of 3 units passed (66.6%), 0 failed, 1 incomplete\nFewer cases than on others of the variant were run on C (left #3).")]
#[case::part_of_a_plan(with(with(passing("C"), "/modules/0/filtered_out", json!(9)), "/selection/plan", json!("p")), "2 of 3 units passed")]
#[case::a_selection(with(passing("C"), "/modules/0/filtered_out", json!(9)), "3 of 3 units passed (100%)")]
#[case::altered(with(passing("C"), "/altered", json!(["run.json"])), "0 of 3 units passed")]
fn a_unit_counts_as_good_only_on_whole_evidence(#[case] third: Value, #[case] headline: &str) {
    let output = merge(&Desk::default(), [passing("A"), passing("B"), third]);
    assert!(output.text.contains(&format!("yield: {headline}")), "{}", output.text);
}

fn passing(id: &str) -> Value {
    unit(id, vec![case("a", "pass"), case("b", "pass")])
}

#[rstest]
#[case("A", 0, 1)]
#[case("B", 2, 2)]
fn shards_add_up_only_on_one_unit(#[case] second: &str, #[case] code: i32, #[case] modules: usize) {
    let shard = |id, name, part| with(unit(id, vec![case(name, "pass")]), "/selection/shard", json!([part, 2]));
    let desk = Desk::default();
    merge(&desk, [shard("A", "a", 1), shard(second, "b", 2)]).expect(code, &[]);
    assert_eq!(desk.json("out/run.json")["modules"].as_array().unwrap().len(), modules);
}

#[rstest]
#[case("A", "right", 1)]
#[case("B", "left", 2)]
fn selections_add_up_by_unit_and_not_by_socket(#[case] second: &str, #[case] slot: &str, #[case] modules: usize) {
    let second = run_of(vec![with(module(slot, "lc29h-aa", vec![case("b", "pass")]), "/unit", json!(second))]);
    let desk = Desk::default();
    merge(&desk, [unit("A", vec![case("a", "pass")]), second]).expect(0, &[]);
    assert_eq!(desk.json("out/run.json")["modules"].as_array().unwrap().len(), modules);
}

#[rstest]
#[case(json!([]), None)]
#[case(json!(["smoke"]), Some("none, --tag smoke"))]
fn the_report_names_each_selection_of_its_parts(#[case] tags: Value, #[case] shown: Option<&str>) {
    let desk = Desk::default();
    merge(&desk, [passing("A"), with(passing("B"), "/selection/tags", tags)]).expect(0, &[]);
    let html = desk.read("out/report.html");
    let after_label = html.split_once("<dt>Selection</dt><dd class=\"wide\"><code>");
    assert_eq!(after_label.and_then(|(_, rest)| rest.split('<').next()), shown);
}

#[test]
fn the_tables_have_a_row_for_each_result_and_each_value() {
    let desk = Desk::default();
    merge(&desk, batch(100)).expect(1, &[]);
    let (results, values) = (rows(&desk, "out/results.csv"), rows(&desk, "out/measurements.csv"));
    assert_eq!((results.len(), values.len()), (200, 100));
    let last = ["unit", "case", "outcome", "reason", "meta.lot"].map(|column| &*results[199][column]);
    assert_eq!(last, ["SN100", "b", "fail", "PAIR066 was refused", "even"]);
    let last =
        ["unit", "measurement", "value", "measured_in", "max", "within_limit"].map(|column| &*values[99][column]);
    assert_eq!(last, ["SN100", "start", "100", "s", "97", "no"]);
}

#[test]
fn text_stays_text_in_every_column_and_numbers_stay_numbers() {
    let taken = json!([{ "name": "=1", "unit": "=2", "value": -0.5 }]);
    let failed = with(with(case("=3", "fail"), "/problems/0/message", json!("=4,\"é\"\n=5")), "/measurements", taken);
    let failed = with(with(failed, "/scenario", json!("=6")), "/spec/title", json!("=7"));
    let module = with(with(module("=8", "=9", vec![failed]), "/unit", json!("007")), "/meta", json!({ "=k": "=v" }));
    let desk = Desk::default();
    merge(&desk, [run_of(vec![with(module, "/identity/firmware", json!("@f"))])]).expect(1, &[]);
    let (result, value) = (rows(&desk, "out/results.csv").remove(0), rows(&desk, "out/measurements.csv").remove(0));
    let mut cells = [&result, &value].into_iter().flat_map(|row| row.keys().chain(row.values()));
    assert_eq!(cells.find(|cell| cell.starts_with(['=', '@'])), None);
    assert_eq!([&result["unit"], &result["reason"], &value["value"]], ["'007", "'=4,\"é\"\\x0A=5", "-0.5"]);
}

#[test]
fn a_table_of_the_users_beside_an_older_run_is_not_overwritten() {
    let desk = Desk::default();
    desk.write("out/run.json", passing("A")).write("out/results.csv", "mine");
    desk.tool("report out --out out").expect(2, &["results.csv: is not this run's"]);
    assert_eq!(desk.read("out/results.csv"), "mine");
}

#[test]
fn a_limit_that_one_unit_had_is_shown_as_that_units() {
    let desk = Desk::default();
    let lenient = with(passing("B"), "/overrides", json!(["limit of start set to at most 99"]));
    merge(&desk, [passing("A"), lenient]).expect(0, &["at most 99, only for B (left #2)"]);
    assert!(desk.read("out/report.html").contains("at most 99, only for B (left #2)"));
}
