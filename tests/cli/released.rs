//! What users stored with an earlier release still opens.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace.copy("tests/fixtures/0.1.0", "old");
    workspace
}

#[test]
fn scenarios_give_the_same_cases_and_pass() {
    let cases = workspace().run(0, "old/scenarios --device sim");
    assert_eq!((cases.len(), names_of(&cases, "pass").len()), (4354, 4354));
}

#[test]
fn a_profile_and_a_rig_file_load() {
    let workspace = workspace();
    assert!(workspace.expect(0, "support --devices old/extension").stdout.contains("Acme 1"));
    let refusal = workspace.expect(2, "send PAIR059 --rig old/rig.yaml --slot none").stderr;
    assert!(refusal.contains("old/rig.yaml has no slot `none`"), "{refusal}");
}

#[test]
fn a_run_verifies_renders_and_serves_as_a_baseline() {
    let workspace = workspace();
    workspace.expect(0, "verify old/run");
    workspace.expect(0, "report old/run --out again");
    let junit = workspace.read("again/junit.xml").replacen(" (NOT HARDWARE: simulator)", "", 1);
    assert_eq!(junit, workspace.read("old/run/junit.xml"));
    workspace.expect(0, "check old/run/transcripts/lc29h-da.log");
    let module = "--device sim --firmware LC29HDANR11A03S_RSA --filter PAIR058";
    let run = format!("run old/scenarios/lc29h/masks.yaml {module} --waivers old/waivers.yaml --baseline old/run");
    assert!(workspace.expect(0, &run).stdout.contains("no regression, 1 case compared"));
}

#[test]
fn a_killed_run_is_recovered_from_its_journal() {
    let summary = workspace().expect(3, "report old/killed --out recovered").stdout;
    assert!(summary.contains("1 passed, 0 failed, 1 error"), "{summary}");
}

/// With the manifest made to fit, as a forger would.
#[rstest]
#[case("report.html", "<h1>", "<h1 class='wider'>", 0, "only verdicts and outcomes")]
#[case("report.html", "<strong>PASS WITH WAIVERS", "<strong>PASS", 1, "report.html does not follow from the record")]
#[case("summary.md", "gnss-hil: PASS WITH WAIVERS", "gnss-hil: PASS", 1, "summary.md does not follow from the record")]
#[case("junit.xml", "skipped", "system-err", 1, "its cases or their outcomes are others")]
#[case("run.json", "\"seed\": 0", "\"seed\": 1", 1, "it was made from another record")]
fn a_report_in_another_layout_must_agree_with_its_record(
    #[case] name: &str,
    #[case] from: &str,
    #[case] to: &str,
    #[case] code: i32,
    #[case] told: &str,
) {
    use sha2::Digest;
    let hash = |text: &str| sha2::Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let (workspace, name) = (workspace(), format!("old/run/{name}"));
    let (before, after) = (workspace.read(&name), workspace.read(&name).replace(from, to));
    assert_ne!(before, after);
    let manifest = workspace.read("old/run/SHA256SUMS").replace(&hash(&before), &hash(&after));
    let printed =
        workspace.write(&name, after).write("old/run/SHA256SUMS", manifest).expect(code, "verify old/run").stdout;
    assert!(printed.contains(told), "{printed}");
}

#[test]
fn an_update_verifies() {
    let printed = workspace().expect(0, "verify old/update").stdout;
    assert!(printed.contains("kept no hashes of update.json"), "{printed}");
}
