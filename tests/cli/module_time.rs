//! What keeps a run short: the order of the cases, and how many trials are taken.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;
use serde_json::Value;

const CASES: &str = r#"name: s
variants: lc29h-aa
cases:
  - { name: slow, steps: [{ wait: 5s }, { wait_for: GGA }] }
  - { name: cold, needs: sky, steps: [{ send: PAIR006 }, { wait_for: { message: GGA, fields: { quality: 0 } } }] }
  - { name: warm, needs: sky, steps: [{ send: PAIR005 }, { wait_for: { message: GGA, fields: { quality: 0 } } }] }
  - { name: quick, steps: [{ send: PAIR059, expect: "PAIR059,9" }] }
"#;

#[rstest]
#[case("", ["slow", "cold", "warm", "quick"])]
#[case("order: any", ["quick", "cold", "slow", "warm"])]
fn a_file_keeps_its_order_unless_it_says_otherwise(#[case] key: &str, #[case] order: [&str; 4]) {
    let workspace = Workspace::new();
    let cases = workspace.write("s.yaml", format!("{CASES}{key}")).run(0, "s.yaml --device sim --strict");
    assert_eq!(names_of(&cases, "pass"), order);
}

#[rstest]
fn a_broken_module_shows_in_the_first_minute(
    #[values("lc29h-ea", "l89-ha", "rys3520", "l76-lb", "l30")] variant: &str,
    #[values("ack-only", "frozen-clock=1s")] fault: &str,
) {
    let workspace = Workspace::new();
    let cases = workspace.run(1, &format!("scenarios --device sim --variant {variant} --fault {fault} --fail-fast"));
    let seconds: f64 = cases.iter().filter_map(|case| case["seconds"].as_f64()).sum();
    assert!(seconds < 60.0, "{seconds}");
}

fn trials(limits: &str, code: i32) -> Value {
    let workspace = Workspace::new();
    let step = format!("time_to_fix: cold, trials: 5, max_trials: 7, steps: [send: PAIR006], limits: {{ {limits} }}");
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{{ name: c, steps: [{{ {step} }}] }}]"));
    workspace.run(code, "s.yaml --device sim")[0]["measurements"][1].clone()
}

#[test]
fn trials_go_on_only_while_a_limit_is_undecided() {
    let count = |median: Value| median["samples"].as_array().unwrap().len();
    assert_eq!(count(trials("median: ..100", 0)), 5);
    assert_eq!(count(trials("median: ..1", 1)), 5);
    // Any further trial could be the longest.
    assert_eq!(count(trials("max: ..100", 0)), 7);
    // Three of five are within it, and it takes four of seven.
    let median = trials("", 0)["value"].as_f64().unwrap();
    let workspace = Workspace::new();
    let step = "time_to_fix: cold, trials: 5, max_trials: 7, steps: [send: PAIR006]";
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{{ name: c, steps: [{{ {step} }}] }}]"));
    workspace.call(&format!("run s.yaml --device sim --out out --limit 'cold median={median}..{median}'"));
    assert!(workspace.read("out/run.json").contains("of 7"));
}

/// The order of the cases must not matter, so what one has put into effect cannot stay for the next.
#[test]
fn constellations_that_wait_for_a_restart_are_put_back_in_effect() {
    let workspace = Workspace::new();
    let glonass = "message: SATELLITE, where: { system: GLONASS }";
    let cases = [
        "{ name: alone, steps: [{ send: 'PMTK353,1,0,0,0,0' }, { send: PMTK101 }, { wait: 5s }, { wait_for: GGA }] }"
            .into(),
        format!("{{ name: again, needs: sky, steps: [{{ wait: 5s }}, {{ observe: 10s, expect: {{ {glonass} }} }}] }}"),
    ];
    workspace.write("s.yaml", format!("name: s\nvariants: l76-lb\ncases: [{}]", cases.join(", ")));
    workspace.run(0, "s.yaml --device sim --reading waits-for-restart --strict");
}

#[test]
fn a_rate_holds_while_the_module_finds_its_fix() {
    let workspace = Workspace::new();
    let steps = "{ send: PAIR006 }, { wait: 2s }, { repeat: 15, steps: [{ observe: 2600ms, expect: { message: GLL, rate: 1 } }] }";
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{{ name: c, steps: [{steps}] }}]"));
    (0..5).for_each(|seed| _ = workspace.run(0, &format!("s.yaml --device sim --seed {seed}")));
}
