//! The RTK cases against wrong modules.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;

const SUITE: &str = "scenarios/lc29h --device sim --tag rtk";

#[rstest]
#[case("no-rtk-fix", "Corrections bring a fixed solution")]
#[case("no-rtk-fix", "A module in base mode")]
#[case("bias=1", "Corrections bring a fixed solution")]
#[case("wrong-rtk-fix", "A standing rover")]
#[case("wrong-rtk-fix", "Each RTK fix")]
#[case("slow-fix=20", "Each RTK fix")]
#[case("missed-epoch=0.3", "A standing rover")]
#[case("stale-rtk-fix", "RTK ends when")]
#[case("early-rtk-fix", "Corrections bring a fixed solution")]
#[case("early-rtk-fix", "A float solution")]
#[case("wrong-rtk-mode", "RMC, VTG and GLL agree")]
#[case("unchecked-rtcm", "Corrupt corrections")]
#[case("deaf-in-rtk", "Commands are answered")]
fn a_fault_fails_its_case(#[case] fault: &str, #[case] case: &str) {
    let code = i32::from(case != "A float solution");
    let cases = Workspace::new().run(code, &format!("{SUITE} --variant lc29h-ea --fault {fault} --filter '{case}'"));
    assert_eq!(cases[0]["outcome"], "fail", "{cases:?}");
}

#[rstest]
fn a_fault_leaves_the_other_cases_alone(#[values("stale-rtk-fix", "wrong-rtk-mode", "unchecked-rtcm")] fault: &str) {
    let arguments = format!("{SUITE} --tag smoke --tag passive --variant lc29h-ea --fault {fault}");
    assert_eq!(names_of(&Workspace::new().run(1, &arguments), "fail").len(), 1);
}

#[rstest]
#[case("lc29h-ca", true, "GGA gives no age")]
#[case("lc29h-ba", false, "GGA gives the age")]
fn rtk_on_the_wrong_variant_fails(#[case] like: &str, #[case] rtk: bool, #[case] case: &str) {
    let profile = format!(
        "version: 1\nextends: lc29h\nvariants:\n  odd: {{ like: {like}, identity: ODD, reports: ODD1, traits: {{ rtk: {rtk} }} }}"
    );
    let arguments = format!("{SUITE} --devices devices --variant odd --filter '{case}'");
    assert_eq!(Workspace::new().write("devices/odd.yaml", profile).run(1, &arguments)[0]["outcome"], "fail");
}

#[test]
fn the_cases_pass_in_under_ten_minutes_of_module_time() {
    let workspace = Workspace::new();
    assert_eq!(workspace.run(0, &format!("{SUITE} --strict")).len(), 33);
    let record: serde_json::Value = serde_json::from_str(&workspace.read("out/run.json")).unwrap();
    assert!(record["modules"].as_array().unwrap().iter().all(|module| module["seconds"].as_f64().unwrap() < 600.0));
}

/// Each stays within the limits, so only the comparison finds it.
#[rstest]
#[case("slow-fix=1.5", "Each RTK fix", "time to RTK fix")]
#[case("wrong-rtk-fix=0.08", "A standing rover", "fixed_horizontal95")]
fn diff_finds_a_worse_rover(#[case] fault: &str, #[case] case: &str, #[case] measurement: &str) {
    let (workspace, run) = (Workspace::new(), format!("run {SUITE} --variant lc29h-ea --filter '{case}'"));
    workspace.expect(0, &format!("{run} --out old"));
    workspace.expect(0, &format!("{run} --seed 1 --out same"));
    workspace.expect(0, &format!("{run} --seed 1 --fault {fault} --out new"));
    workspace.expect(0, "diff old same");
    let shown = workspace.expect(1, "diff old new").stdout;
    assert!(shown.lines().any(|line| line.starts_with('!') && line.contains(measurement)), "{shown}");
}

#[rstest]
#[case(
    "steps: [{ corrections: of }, { wait_for: GGA }]",
    "`corrections` is on, off, corrupt or corrupt COUNT, not `of`"
)]
#[case("steps: [{ wait_for: GGA }], teardown: [{ corrections: on }]", "this step cannot be in a teardown")]
#[case("steps: [{ rtk_survey: 1m, limits: { cep50: ..1 } }]", "unknown statistic `cep50`")]
#[case("steps: [{ rtk_survey: 1m }]", "this case checks nothing")]
#[case("needs: [base], steps: [{ listen: 5s, rules: [dop-disagrees] }]", "a case with `listen` sends nothing")]
fn a_mistake_in_a_scenario_is_told(#[case] keys: &str, #[case] told: &str) {
    let workspace = Workspace::new();
    let ended = workspace.write("s.yaml", format!("name: s\ncases:\n- {{ name: a, {keys} }}")).expect(2, "lint s.yaml");
    assert!(ended.stderr.contains(&format!("s.yaml:3: {told}")), "{ended:?}");
}
