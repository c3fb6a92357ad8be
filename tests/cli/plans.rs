//! `gnss-hil.yaml` and `--plan`.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;

const SCENARIO: &str = "name: s
variants: lc29h-aa
values: { snr: 9 }
cases:
  - { name: threshold, tags: smoke, steps: [{ send: PAIR059, expect: 'PAIR059,{snr}' }] }
  - { name: talks, tags: [smoke, output], steps: [{ wait_for: GGA }, { measure: size, value: 5, max: 9 }] }
  - { name: later, tags: new, firmware: { since: R99A01 }, steps: [{ wait_for: GGA }] }
";
const WAIVER: &str = "waivers: [{ case: threshold, variant: '*', firmware: '*', got: 'PAIR059,9', reason: r, owner: o, expires: 2999-01-01 }]";

fn workspace(keys: &str) -> Workspace {
    let workspace = Workspace::new();
    workspace.write("s.yaml", SCENARIO).write("copy.yaml", SCENARIO).write("w.yaml", WAIVER);
    workspace.write("gnss-hil.yaml", format!("plans:\n  incoming: {{ scenarios: s.yaml, {keys} }}\n"));
    workspace
}

#[rstest]
#[case::smoke("tags: smoke", "", 0, "PASS: 2 passed")]
#[case::by_name("skip_filters: later", "", 0, "PASS: 2 passed")]
#[case::strict("", "", 3, "INCOMPLETE: 2 passed")]
#[case::narrowed("tags: smoke", "--filter talks", 0, "incomplete: 1 case filtered out")]
#[case::other_tag("tags: smoke", "--tag output", 0, "INCOMPLETE: 1 passed")]
#[case::widened("tags: output", "--tag smoke", 0, "PASS: 2 passed")]
#[case::other_scenarios("tags: smoke", "copy.yaml", 0, "incomplete: other scenarios were run than the plan's")]
#[case::value("tags: smoke, values: { snr: 8 }", "", 1, "override: snr set to 8")]
#[case::value_overridden("tags: smoke, values: { snr: 8 }", "--set snr=9", 0, "PASS: 2 passed")]
#[case::limit("tags: smoke, limits: { size: ..4 }", "", 1, "FAIL: 1 passed")]
#[case::limit_overridden("tags: smoke, limits: { size: ..4 }", "--limit size=..6", 0, "PASS: 2 passed")]
#[case::waived("skip_tags: new, values: { snr: 8 }, waivers: w.yaml", "", 0, "PASS WITH WAIVERS")]
fn the_verdict_is_about_the_plan(#[case] keys: &str, #[case] flags: &str, #[case] code: i32, #[case] told: &str) {
    let workspace = workspace(keys);
    let printed = workspace.expect(code, &format!("run --plan incoming --device sim --out out {flags}")).stdout;
    assert!(printed.contains(told), "{printed}");
    for text in [printed, workspace.read("out/summary.md"), workspace.read("out/report.html")] {
        assert!(text.contains("about the cases of the plan incoming"));
    }
}

#[test]
fn the_shards_of_a_plan_pass_together() {
    let workspace = workspace("tags: smoke");
    for part in [1, 2] {
        workspace.expect(0, &format!("run --plan incoming --device sim --shard {part}/2 --out part-{part}"));
    }
    let printed = workspace.expect(0, "report part-1 part-2 --out out").stdout;
    assert!(printed.contains("the plan incoming.\nPASS: 2 passed"), "{printed}");
}

#[rstest]
#[case("tag: smoke", "incoming", "gnss-hil.yaml:2: unknown key `tag`; did you mean `tags`?")]
#[case("tags: smok", "incoming", "gnss-hil.yaml:2: plan incoming: no case has the tag `smok`")]
#[case("without: stimuli", "incoming", "gnss-hil.yaml:2: plan incoming: `stimuli` is neither a need nor a risk")]
#[case("filters: [talks, tlks]", "incoming", "gnss-hil.yaml:2: plan incoming: no case has `tlks` in its name")]
#[case("allow: [flash]", "incoming", "gnss-hil.yaml:2: unknown value `flash`")]
#[case("limits: { size: 9..1 }", "incoming", "gnss-hil.yaml:2: MIN is above MAX")]
#[case("limits: { sise: ..1 }", "incoming", "gnss-hil.yaml:2: plan incoming: no case measures `sise`")]
#[case("values: { snt: 1 }", "incoming", "gnss-hil.yaml:2: plan incoming: ")]
#[case("", "incomming", "no plan is named `incomming`; did you mean `incoming`?")]
fn a_mistake_is_told_with_its_line(#[case] keys: &str, #[case] name: &str, #[case] told: &str) {
    let error = workspace(keys).expect(2, &format!("run --plan {name} --device sim")).stderr;
    assert!(error.contains(told), "{error}");
}

#[test]
fn the_plans_that_init_writes_pass() {
    let workspace = Workspace::new();
    assert!(workspace.expect(2, "run --plan first --device sim").stderr.contains("`gnss-hil init` writes one"));
    workspace.expect(0, "init");
    for plan in ["first", "incoming"] {
        assert!(!names_of(&workspace.run(0, &format!("--plan {plan} --device sim")), "pass").is_empty());
        assert!(workspace.read("out/summary.md").starts_with("## gnss-hil: PASS\n"));
    }
    assert!(workspace.expect(0, "list --plan first").stdout.contains("sends a position every second"));
}

#[rstest]
fn without_leaves_out_each_need_and_risk(
    #[values("sky", "power", "reference", "stimulus", "time", "wake", "nvm", "factory-reset", "baud", "sleep")]
    name: &str,
) {
    let cases = [
        ("none", "steps: [{ wait_for: GGA }]"),
        ("sky", "needs: sky, steps: [{ wait_for: GGA }]"),
        ("power", "steps: [{ power: cycle }, { wait_for: GGA }]"),
        ("reference", "needs: reference, steps: [{ wait_for: GGA }]"),
        ("stimulus", "needs: stimulus, steps: [{ wait_for: GGA }]"),
        ("time", "needs: time, steps: [{ wait_for: GGA }]"),
        ("sleep wake", "steps: [{ send: 'PAIR650,0', expect: 'PAIR001,650,0' }]"),
        ("nvm", "steps: [{ send: PAIR513, expect: 'PAIR001,513,0' }]"),
        ("factory-reset", "risk: factory-reset, steps: [{ wait_for: GGA }]"),
        ("baud", "risk: baud, steps: [{ wait_for: GGA }]"),
    ];
    let written = cases.map(|(name, keys)| format!("{{ name: {name}, {keys} }}")).join(", ");
    let workspace = workspace(&format!("without: {name}"));
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{written}]"));
    let ran = names_of(&workspace.run(0, "--plan incoming --device sim"), "pass");
    assert!(ran.len() == cases.len() - 1 && !ran.iter().any(|case| case.contains(name)), "{ran:?}");
    assert!(workspace.read("out/summary.md").starts_with("## gnss-hil: PASS\n"));
}
