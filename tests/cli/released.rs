//! What users stored with an earlier release still opens.

use crate::workspace::{Workspace, names_of};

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
    assert_eq!(workspace.read("again/junit.xml"), workspace.read("old/run/junit.xml"));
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
