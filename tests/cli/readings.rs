//! A healthy module passes, however it reads what its specification leaves open, and is left as it was.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;

const LEFT_CHANGED: &str = "the simulator was left changed";

#[rstest]
fn no_must_fails_and_nothing_is_left_changed(#[values(4, 5)] seed: u8) {
    let arguments = format!("run scenarios --device sim --fault legal --seed {seed} --site 60.2,24.9 --out out");
    let summary = Workspace::new().expect(0, &arguments).stdout;
    assert!(summary.contains("played these readings") && summary.contains("left as found"));
    assert!(!summary.contains(LEFT_CHANGED) && !summary.contains("NOT left"), "{summary}");
}

#[test]
fn a_change_that_no_query_shows_is_noticed_in_the_simulator() {
    let profile = "version: 1\nextends: l76\nreadings:\n  high-mask: { about: A mask., saved: { elevation_mask: 20 } }";
    let scenario = "name: s\ncases: [{ name: a, steps: [{ send: 'PMTK311,10', expect: 'PMTK001,311,3' }] }]";
    let workspace = Workspace::new();
    workspace.write("d/d.yaml", profile).write("s.yaml", scenario);
    let summary =
        workspace.expect(0, "run s.yaml --device sim --variant l76-lb --devices d --reading high-mask").stdout;
    assert!(summary.contains(&format!("{LEFT_CHANGED}: elevation_mask is 5, not 20")), "{summary}");
    assert!(summary.contains("set to the default: elevation_mask"), "{summary}");
}

#[rstest]
fn a_save_that_does_nothing_passes_no_case_on_a_board_with_a_backup_cell(
    #[values("lc29h", "l89", "rys352x")] family: &str,
) {
    let profile = format!(
        "version: 1\nextends: {family}\nreadings:\n  no-save: {{ about: None., commands: {{ PAIR513: {{ forms: [{{}}] }} }} }}"
    );
    let arguments = format!(
        "run scenarios/{family} --device sim --devices d --reading backup-cell,no-save --filter 'PAIR513 keeps'"
    );
    let summary = Workspace::new().write("d/d.yaml", profile).call(&arguments).stdout;
    assert!(summary.contains("INCOMPLETE: 0 passed") || summary.contains("FAIL: 0 passed"), "{summary}");
}

#[test]
fn an_effect_on_sbas_is_not_judged_without_sbas() {
    let arguments = "scenarios/lc29h/sbas.yaml --device sim --variant lc29h-aa --reading no-sbas";
    let skipped = names_of(&Workspace::new().run(0, arguments), "skipped");
    assert!(skipped.contains(&"PAIR410 stops and restarts the search for SBAS".into()), "{skipped:?}");
    assert!(skipped.len() >= 3);
}

#[rstest]
#[case("waits-for-restart", "{ send: PAIR004 }")]
#[case("waits-for-reboot", "{ send: PQTMSAVEPAR }, { power: cycle }")]
fn a_value_that_a_restart_has_put_into_effect_is_taken_out_of_it(#[case] reading: &str, #[case] restart: &str) {
    let scenario = format!(
        "name: s\ncases:\n- {{ name: a, steps: [{{ send: 'PAIR050,200' }}, {restart}, {{ wait: 40s }}, \
         {{ observe: 3s, expect: {{ message: GGA, rate: 5 }} }}] }}\n\
         - {{ name: b, needs: sky, steps: [{{ observe: 4s, expect: {{ message: GGA, rate: 1 }} }}] }}"
    );
    let arguments = format!("s.yaml --device sim --variant lc29h-ea --reading {reading}");
    assert_eq!(names_of(&Workspace::new().write("s.yaml", scenario).run(0, &arguments), "pass"), ["a", "b"]);
}

#[test]
fn an_unknown_reading_is_refused() {
    let refusal = Workspace::new().expect(2, "run scenarios/l89 --device sim --reading backup-cel").stderr;
    assert!(refusal.contains("did you mean `backup-cell`?"), "{refusal}");
}
