//! What users read, word for word. `cargo insta review` shows a change and accepts it.

use crate::workspace::Workspace;
use rstest::rstest;

/// One case of each outcome.
const SCENARIO: &str = r#"name: Thresholds
spec: LC29H/LC79H Protocol 1.3, 2.4.11
variants: [lc29h-aa, lc29h-ba]
values: { snr: 15 }
cases:
  - name: PAIR058 stores a threshold
    tags: [smoke]
    steps:
      - { send: "PAIR058,{snr}", expect: "PAIR001,058,0" }
      - { send: PAIR059, expect: { reply: "PAIR059,?", record: threshold } }
  - name: The first fix has <many> satellites & says so
    variants: lc29h-aa
    steps:
      - wait_for: { message: GGA, fields: { quality: [1, 2] }, save: { used: satellites } }
      - { measure: satellites, value: "{used}", min: 4 }
      - observe: 2s
        expect: { message: GGA, fields: { hdop: { max: "{snr / 100}" } } }
  - name: Later firmware only
    firmware: { since: R99A01 }
    steps: [{ wait_for: GGA }]
  - name: Takes too long
    variants: lc29h-ba
    steps: [{ wait: 1h }, { wait_for: GGA }]
"#;
const RUN: &str = "run s.yaml --device sim --case-timeout 1m --operator ci";

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace.write("s.yaml", SCENARIO);
    workspace
}

fn printed(workspace: &Workspace, arguments: &str) -> String {
    let ended = workspace.call(arguments);
    // Modules report their progress in any order.
    let mut status = Vec::from_iter(ended.stderr.lines());
    status.sort_by_key(|line| line.split(':').next());
    format!(
        "$ gnss-hil {arguments}\n{}--- standard error\n{}\n--- exit {}",
        ended.stdout,
        status.join("\n"),
        ended.code
    )
}

fn assert_unchanged(name: &str, text: &str) {
    let filters = vec![(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?", "[time]"), (r"gnss-hil\.exe", "gnss-hil")];
    insta::with_settings!({ filters => filters, omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn help() {
    let workspace = Workspace::new();
    let mut text = workspace.expect(0, "--help").stdout;
    let commands = text.lines().take_while(|line| *line != "Options:").filter(|line| line.starts_with("  "));
    let names = Vec::from_iter(commands.map(|line| line.split_whitespace().next().unwrap().to_owned()));
    for name in names {
        text += &format!("\n$ gnss-hil {name} --help\n{}", workspace.expect(0, &format!("{name} --help")).stdout);
    }
    assert_unchanged("help", &text);
}

#[test]
fn a_run_and_its_reports() {
    let workspace = workspace();
    assert_unchanged("run", &printed(&workspace, &format!("{RUN} --out out")));
    assert_unchanged("junit", &workspace.read("out/junit.xml"));
    assert_unchanged("markdown", &workspace.read("out/summary.md"));
    assert_unchanged("verify", &printed(&workspace, "verify out"));
    workspace.write("out/summary.md", "PASS");
    assert_unchanged("verify-changed", &printed(&workspace, "verify out"));
}

#[rstest]
fn a_diff(#[values("text", "markdown", "json")] format: &str) {
    let workspace = workspace();
    workspace.call(&format!("{RUN} --set snr=37 --out new"));
    workspace.write("s.yaml", SCENARIO.replace("/ 100", "/ 2")).call(&format!("{RUN} --out old"));
    assert_unchanged(&format!("diff-{format}"), &printed(&workspace, &format!("diff old new --format {format}")));
}

#[rstest]
#[case("list", "list s.yaml")]
#[case("coverage", "coverage s.yaml --variant lc29h-aa --tag smoke --min 50")]
#[case("mutate", "mutate s.yaml --variant lc29h-aa --tag smoke --covers PAIR058")]
#[case("check", "check log.nmea missing.nmea")]
fn a_subcommand(#[case] name: &str, #[case] arguments: &str) {
    let workspace = workspace();
    workspace.write("log.nmea", "$GNVTG,,T,,M,,N,,K,N*32\r\n$GNVTG,,T,,M,,N,,K,N*33\r\n$GNVTG,,T,,M,,N,,K,N*32\r\n");
    assert_unchanged(name, &printed(&workspace, arguments));
}
