//! The shipped suites, built into the binary.

use crate::workspace::{Workspace, files_under, names_of};
use rstest::rstest;
use std::collections::BTreeSet;

#[test]
fn the_main_job_passes_from_an_empty_folder() {
    let workspace = Workspace::new();
    let cases = workspace.run(0, "scenarios/lc29h --device sim");
    assert_eq!(names_of(&cases, "pass").len(), cases.len());
    assert_eq!(BTreeSet::from_iter(cases.iter().map(|case| case["slot"].as_str())).len(), 6);
    assert!(
        cases.iter().any(|case| case["slot"] == "lc29h-ba" && case["name"] == "PAIR058 is rejected as unsupported")
    );

    let junit = workspace.read("out/junit.xml");
    let junit = roxmltree::Document::parse(&junit).unwrap();
    let tests = junit.descendants().filter(|node| node.has_tag_name("testcase"));
    assert_eq!(
        BTreeSet::from_iter(tests.map(|test| (test.attribute("classname"), test.attribute("name")))).len(),
        cases.len()
    );
    let written: u64 = files_under(&workspace.path("out")).iter().map(|file| file.metadata().unwrap().len()).sum();
    assert!(written < 50_000_000, "{written}");
    workspace.expect(0, "verify out");
    // Its cases restart the modules and switch debug logs on, and what that brings is no note.
    assert!(!workspace.read("out/report.html").contains("id=\"notes\""));
}

#[test]
fn all_variants_pass_whatever_is_in_view() {
    let cases =
        Workspace::new().run(0, "scenarios --device sim --seed 3 --site -33.9,-70.6,550 --start 2025-12-31T23:50:00Z");
    assert!(cases.iter().all(|case| case["outcome"] == "pass" || case["problems"].to_string().contains("in view")));
    assert_eq!(BTreeSet::from_iter(cases.iter().map(|case| case["slot"].as_str())).len(), 13);
}

#[test]
fn a_seed_repeats_a_run_to_the_byte() {
    let transcript = |seed: u8| {
        let workspace = Workspace::new();
        workspace.run(0, &format!("scenarios/lc29h --device sim --variant 'LC29H(BA)' --tag smoke --seed {seed}"));
        workspace.read("out/transcripts/lc29h-ba.log")
    };
    assert!(transcript(1) == transcript(1) && transcript(1) != transcript(2));
}

#[test]
fn shards_cover_each_case_once() {
    let (workspace, run) = (Workspace::new(), "scenarios/lc29h --device sim --variant lc29h-aa --covers PAIR058");
    let names = |options: &str| names_of(&workspace.run(0, &format!("{run} {options}")), "pass");
    let (mut whole, mut parts) = (names(""), [names("--shard 1/2"), names("--shard 2/2")].concat());
    whole.sort();
    parts.sort();
    assert!(whole.len() > 4 && whole == parts);
}

#[rstest]
#[case("scenarios/lc29h --filter nothing-has-this", "no case is selected")]
#[case("scenarios/lc29h --tag smoke,smoek", "did you mean `smoke`?")]
#[case("scenarios/lc29h --skip-tag mesure", "did you mean `measure`?")]
#[case("scenarios/lc29h --covers PAIR058,PIAR059", "unknown command `PIAR059`; did you mean `PAIR059`?")]
#[case("scenarios/lc29h --limit cep50=5..2", "MIN is above MAX")]
#[case("scenarios/lc29h --variant l30", "no selected case is for that variant")]
#[case("scenarios/lc29h --variant lc29h-zz", "unknown variant")]
#[case("scenarios/lc92h", "did you mean `lc29h`?")]
#[case("scenarios/lc29h --set trails=3", "did you mean `trials`?")]
#[case("scenarios/lc29h --limit cep5=..3", "no case measures `cep5`")]
fn a_run_of_nothing_is_no_pass(#[case] arguments: &str, #[case] cause: &str) {
    let ended = Workspace::new().expect(2, &format!("run {arguments} --device sim"));
    assert!(ended.stderr.contains(cause), "{ended:?}");
}

#[test]
fn a_new_variant_and_command_need_only_yaml() {
    let workspace = Workspace::new();
    let profile = "version: 1\nextends: lc29h\nvariants:\n  acme-1: { like: lc29h-ba, model: Acme 1, identity: ACME1, reports: ACME1R01 }\n\
        common:\n  settings:\n    gain: { values: 1..5, default: 2 }\n  commands:\n    PAIR770: { set: gain }\n    PAIR771: { get: gain }\n";
    let scenario = "name: Gain\nvariants: acme-1\ncases:\n\
        - { name: stores, steps: [{ send: 'PAIR770,5' }, { send: PAIR771, expect: 'PAIR771,5' }] }\n\
        - { name: was put back, steps: [{ send: PAIR771, expect: 'PAIR771,2' }] }\n\
        - { name: takes too much, steps: [{ send: 'PAIR770,6', expect: 'PAIR001,770,0' }] }\n";
    workspace.write("devices/acme.yaml", profile).write("gain.yaml", scenario);
    let cases = workspace.run(1, "gain.yaml --device sim --devices devices");
    assert_eq!(names_of(&cases, "pass"), ["stores", "was put back"]);
    assert_eq!(cases[2]["problems"][0]["got"], "PAIR001,770,4");
}

#[rstest]
#[case::baud_in_flash(
    "lc29h-ba",
    "[{ send: 'PAIR864,0,0,9600' }, { power: cycle }, { baud: 9600 }]",
    "{ send: 'PAIR865,0,0', expect: 'PAIR865,115200' }"
)]
#[case::saved(
    "lc29h-aa",
    "[{ send: 'PAIR058,20' }, { send: PAIR513 }]",
    "{ power: cycle }, { send: PAIR059, expect: 'PAIR059,9' }"
)]
#[case::deaf("lc29h-aa", "[{ send: PAIR003 }]", "{ wait_for: GGA, within: 2s }")]
#[case::power_off("l89-ha", "[{ power: off }]", "{ wait_for: GGA, within: 2s }")]
#[case::standby("l76-lb", "[{ send: 'PMTK161,0' }]", "{ wait_for: GGA, within: 2s }")]
#[case::baud_at_once("l76-lb", "[{ send: 'PMTK251,57600' }]", "{ baud: 9600 }, { wait_for: GGA, within: 2s }")]
#[case::binary(
    "l30",
    "[{ send: 'PSRF100,0,38400,8,1,0' }]",
    "{ baud: 4800 }, { observe: 11s, expect: { message: GSV, interval: 5s } }"
)]
fn a_failed_case_leaves_the_module_as_it_was_found(#[case] variant: &str, #[case] harm: &str, #[case] proof: &str) {
    let scenario = format!(
        "name: s\nrisk: sleep\ncases:\n- {{ name: a, setup: {harm}, steps: [{{ assert: '{{now}}', is: -1 }}] }}\n- {{ name: b, steps: [{proof}] }}"
    );
    let cases = Workspace::new().write("s.yaml", scenario).run(1, &format!("s.yaml --device sim --variant {variant}"));
    assert!(cases[0]["problems"].as_array().unwrap().len() == 1 && cases[1]["outcome"] == "pass", "{cases:#?}");
}

#[test]
fn cases_that_could_lose_the_module_run_last() {
    let scenario = "name: s\ncases:\n\
        - { name: sleeps, steps: [{ send: 'PAIR650,0' }, { wait: 2s }, { power: wake }, { wait_for: GGA }] }\n\
        - { name: moves, steps: [{ send: 'PAIR864,0,0,9600', expect: 'PAIR001,864,0' }] }\n\
        - { name: talks, steps: [{ wait_for: GGA }] }";
    let arguments = "s.yaml --device sim --variant lc29h-aa --reading backup-cell";
    assert_eq!(
        names_of(&Workspace::new().write("s.yaml", scenario).run(0, arguments), "pass"),
        ["talks", "moves", "sleeps"]
    );
}
