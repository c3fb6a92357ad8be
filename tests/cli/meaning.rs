//! What a scenario's author plainly meant happens. `lint.rs` has the mistakes that are refused instead.

use crate::workspace::{PROJECT, Workspace, names_of};
use rstest::rstest;
use serde_json::Value;

/// One case with these keys, in flow style, on a simulated LC29H (AA).
fn run(keys: &str, options: &str) -> Value {
    let workspace = Workspace::new();
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{{ name: c, {keys} }}]"));
    let ended = workspace.call(&format!("run s.yaml --device sim --out out {options}"));
    assert_ne!(ended.code, 2, "{}", ended.stderr);
    serde_json::from_str::<Value>(&workspace.read("out/run.json")).unwrap()["modules"][0]["cases"][0].take()
}

fn outcome(steps: &str) -> Value {
    run(&format!("steps: [{steps}]"), "")["outcome"].take()
}

#[rstest]
#[case("SATELLITE", "system: Glonass")]
#[case("SATELLITE", "system: BeiDou")]
#[case("SATELLITE", "system: [irnss, galileo]")]
#[case("SATELLITE", "used: true, signals: { contains: 0x8 }")]
#[case("GSV", "talker: gl")]
#[case("GSV", "ids: { contains: 65..88 }")]
#[case("GGA", "satellites: '> 4'")]
#[case("GGA", "satellites: 4..99")]
#[case("GGA", "quality: 1|2")]
#[case("RMC", "status: a")]
#[case("RMC", "f2: a")]
fn a_selection_finds_what_is_there(#[case] message: &str, #[case] conditions: &str) {
    let step = |count| {
        format!("{{ observe: 4s, expect: {{ message: {message}, where: {{ {conditions} }}, count: {count} }} }}")
    };
    assert_eq!([outcome(&step("0")), outcome(&step("1.."))], ["fail", "pass"]);
}

#[rstest]
#[case("{ send: PAIR051 }, { expect: 'PAIR051,@' }", "1000", "100")]
#[case("{ send: PAIR051, expect: 'PAIR001,051,0' }, { expect: 'PAIR051,@' }", "1000", "100")]
#[case("{ send: PAIR051 }, { expect: 'PAIR001,051,0' }, { expect: 'PAIR051,@' }", "1000", "100")]
#[case("{ send: PAIR051 }, { wait: 1s }, { wait_for: 'PAIR051,@', within: 2s }", "1000", "100")]
#[case("{ send: PAIR051 }, { observe: 2s, expect: 'PAIR051,@' }", ">= 1000", "100")]
#[case::a_reply_counts_once("{ send: PAIR051 }, { expect: 'PAIR051,1000' }, { expect: '@,...' }", "GGA", "PAIR051")]
#[case::a_reply_counts_in_one_window(
    "{ send: PAIR051 }, { observe: 2s, expect: 'PAIR051,1000' }, { observe: 2s, expect: '@,...' }",
    "GGA",
    "PAIR051"
)]
#[case::until_a_change("{ send: PAIR059 }, { send: '@' }, { expect: 'PAIR059,9' }", "PAIR051", "PAIR058,20")]
#[case::in_time("{ send: PAIR051 }, { expect: 'PAIR051,1000', within: @ }", "1s", "1ms")]
#[case("{ send: PAIR051 }, { wait_for: 'PAIR051,1000', within: @ }", "1s", "1ms")]
#[case("{ send: PAIR051 }, { observe: 2s, expect: { message: PAIR051, count: @ } }", "1", "2")]
#[case("{ send: PAIR051, expect: 'PAIR051,@' }", "!= 0", "== 0")]
#[case("{ observe: 5s, expect: { message: gga, rate: @ } }", "0.5..2", "2..10")]
#[case("{ observe: 7s, expect: { message: GGA, interval: @ } }", "500ms..2s", "2s..3s")]
#[case("{ observe: 3s, expect: { message: GGA, fields: { quality: @ } } }", "[1, 2, 9]", "{ not: [1, 2, 9] }")]
#[case("{ observe: 3s, expect: { message: GGA, fields: { time: { trend: @ } } } }", "Rising", "Constant")]
#[case("{ observe: 3s, expect: { message: GGA, count: @ } }", "2..4", "4..99")]
#[case("{ wait_for: GGA }, { assert: '{7*3 % 4}', is: @ }", "1", "21")]
#[case("{ set: { x: 3 } }, { assert: '{-x^2}', is: '@' }", "< 0", "> 0")]
#[case("{ survey: 20s, limits: { cep50: @ } }", "0..10", "100..")]
#[case("{ expect: @ }", "GGA", "ZDA")]
fn a_step_holds_only_for_the_right_value(#[case] steps: &str, #[case] right: &str, #[case] wrong: &str) {
    let with = |value: &str| outcome(&steps.replace('@', value));
    assert_eq!([with(right), with(wrong)], ["pass", "fail"]);
}

#[test]
fn a_wrong_value_in_the_next_step_names_the_reply() {
    let case = run("steps: [{ send: PAIR051 }, { expect: 'PAIR051,100' }]", "");
    assert_eq!(case["problems"][0]["got"], "PAIR051,1000");
}

#[rstest]
#[case::same_test_again("{ if: '{v}', is: 9, steps: [{ set: { x: 1 } }] }, { if: '{v}', is: 9, steps: [USE] }")]
#[case::both_sides("{ if: '{v}', is: 8, steps: [{ set: { x: 2 } }], else: [{ set: { x: 1 } }] }, USE")]
#[case::a_test_and_its_opposite(
    "{ if: '{v}', is: 8, steps: [{ set: { x: 2 } }] }, { if: '{v}', is: { not: 8 }, steps: [{ set: { x: 1 } }] }, USE"
)]
#[case::first_round(
    "{ set: { n: 0 } }, { repeat: 2, steps: [{ if: '{n}', is: 0, steps: [{ set: { x: 1, n: 1 } }] }] }, USE"
)]
fn a_value_that_is_sure_to_be_set_can_be_used(#[case] steps: &str) {
    let steps = steps.replace("USE", "{ assert: '{x}', is: 1 }");
    assert_eq!(outcome(&format!("{{ send: PAIR059, expect: 'PAIR059,?v' }}, {steps}")), "pass");
}

#[test]
fn a_teardown_passes_over_a_value_that_the_case_never_came_to_read() {
    let keys = "steps: [{ wait: 1m }, { send: PAIR059, expect: 'PAIR059,?v' }], teardown: [{ send: 'PAIR058,{v}' }]";
    let case = run(keys, "--case-timeout 5s");
    assert!(case["outcome"] == "error" && case["problems"].as_array().unwrap().len() == 1, "{case:#}");
}

#[rstest]
#[case::waits("{ wait: 10h }", "--case-timeout 5s")]
#[case::never_waits("{ repeat: 1000000, steps: [{ repeat: 1000000, steps: [] }] }", "--case-timeout 5s")]
#[case::run_is_stopped("{ repeat: 1000000, steps: [{ wait: 10h }] }", "--timeout 1s")]
fn a_teardown_is_bounded_and_the_module_is_still_restored(#[case] teardown: &str, #[case] options: &str) {
    let case =
        run(&format!("steps: [{{ send: 'PAIR058,20', expect: 'PAIR001,058,0' }}], teardown: [{teardown}]"), options);
    let problems = case["problems"].as_array().unwrap();
    assert!(case["outcome"] == "error" && problems.len() == 1, "{case:#}");
    assert!(problems[0]["message"].as_str().unwrap().starts_with("teardown: not finished"), "{case:#}");
    assert!(options.contains("--timeout") || case["seconds"].as_f64().unwrap() < 20.0, "{case:#}");
}

#[test]
fn a_variant_like_another_runs_and_passes_its_whole_suite() {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/profiles.md")).unwrap();
    let example = page.split("```yaml").nth(1).unwrap().split("```").next().unwrap();
    let workspace = Workspace::new();
    workspace.write("a/acme.yaml", example).write("b/acme.yaml", example.replace("acme-1", "lc29h-xa"));
    let passed = |options| {
        let mut names =
            names_of(&workspace.run(0, &format!("scenarios --device sim --skip-tag measure {options}")), "pass");
        names.sort();
        names
    };
    let parents = passed("--variant lc29h-ba");
    assert_eq!(passed("--devices a --variant acme-1"), parents);
    assert_eq!(passed("--devices b --variant lc29h-xa"), parents);
}

#[test]
fn a_variants_own_case_replaces_the_one_it_would_inherit() {
    let workspace = Workspace::new();
    workspace.copy("tests/fixtures/0.1.0/extension", "devices");
    let case = |variant, reply| {
        format!("- {{ name: c, variants: {variant}, steps: [{{ send: PAIR771, expect: '{reply}' }}] }}\n")
    };
    let cases = [case("lc29h-ba", "refusal"), case("acme-1", "PAIR771,2")].concat();
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-ba\ncases:\n{cases}"));
    assert_eq!(workspace.run(0, "s.yaml --device sim --devices devices").len(), 2);
}

#[test]
fn groups_name_variants_and_sequences_take_parameters() {
    let workspace = Workspace::new();
    let profile = "version: 1\nextends: lc29h\ngroups: { odd: [lc29h-ca, lc79h-al] }\n\
        common: { commands: { PAIR770: { variants: odd, does: hot-start } } }";
    let library = "groups: { ours: [lc29h-d*, odd] }\n\
        sequences: { answers: { parameters: [id], steps: [{ send: 'PAIR{id}', expect: 'PAIR001,{id},0' }] } }";
    let scenario =
        "name: s\ninclude: _a.yaml\nvariants: ours\ncases: [{ name: c, steps: [{ use: answers, with: { id: 770 } }] }]";
    workspace.write("devices/a.yaml", profile).write("_a.yaml", library).write("s.yaml", scenario);
    let cases = workspace.run(1, "s.yaml --device sim --devices devices");
    let outcomes =
        Vec::from_iter(cases.iter().map(|case| format!("{} {}", case["slot"], case["outcome"]).replace('"', "")));
    assert_eq!(outcomes, ["lc29h-ca pass", "lc29h-da fail", "lc79h-al pass"]);
}

#[test]
fn what_selects_nothing_is_noted() {
    let arguments = "lint scenarios/l89 --skip-tag slow --covers PAIR058,PMTK220 --filter PAIR058 --filter xyzzy";
    let told = Workspace::new().expect(0, arguments).stderr;
    for note in ["no case has the tag `slow`", "no case sends PMTK220", "no case has `xyzzy` in its name"] {
        assert!(told.contains(note), "{told}");
    }
}
