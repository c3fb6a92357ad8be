//! Firmware that departs from its specification. `departures/` lists each failure with the section that it is against.

use crate::workspace::{PROJECT, Workspace, names_of};
use rstest::rstest;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

#[rstest]
fn each_firmware_fails_the_listed_cases_and_is_left_as_found(#[files("tests/cli/departures/*.tsv")] path: PathBuf) {
    let (family, table) = (path.file_stem().unwrap().display(), std::fs::read_to_string(&path).unwrap());
    let mut listed = BTreeMap::<&str, BTreeSet<String>>::new();
    for line in table.lines() {
        let columns = Vec::from_iter(line.split('\t'));
        let failures = listed.entry(columns[0]).or_default();
        if let [_, scenario, case, section, sentence] = columns[..] {
            assert!(section.starts_with(char::is_alphanumeric) && sentence.contains(' '), "{line}");
            failures.insert(format!("{scenario}: {case}"));
        }
    }
    for (firmware, expected) in listed {
        let workspace = Workspace::new();
        let ended = workspace
            .call(&format!("run scenarios/{family} --device sim --skip-tag measure --firmware {firmware} --out out"));
        let record: serde_json::Value = serde_json::from_str(&workspace.read("out/run.json")).unwrap();
        let cases = record["modules"][0]["cases"].as_array().unwrap();
        let failed = Vec::from_iter(cases.iter().filter(|case| case["outcome"] == "fail"));
        let title = |case: &&serde_json::Value| {
            format!("{}: {}", case["scenario"].as_str().unwrap(), case["name"].as_str().unwrap())
        };
        assert_eq!(BTreeSet::from_iter(failed.iter().map(title)), expected, "{firmware}");
        assert_eq!(
            Vec::from_iter(failed.iter().filter(|case| case["known"].is_null()).map(title)),
            [""; 0],
            "{firmware}"
        );
        assert_eq!(names_of(cases, "error"), [""; 0], "{firmware}");
        assert!(!ended.stdout.contains("left changed") && ended.stdout.contains(": left as found"), "{}", ended.stdout);
    }
}

#[test]
fn every_known_firmware_is_listed() {
    let folder = Path::new(PROJECT).join("tests/cli/departures").read_dir().unwrap();
    let listed = String::from_iter(folder.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()));
    let support = Workspace::new().expect(0, "support").stdout;
    let tables = support.split("| Known firmware | Sources |").skip(1);
    let known = Vec::from_iter(tables.flat_map(|table| table.lines().skip(2).map_while(|row| row.split('`').nth(1))));
    assert!(known.len() > 7);
    for version in known {
        assert!(listed.lines().any(|line| line.split('\t').next() == Some(version)), "{version}");
    }
}

const OWN: &str = "version: 1\nextends: lc29h\nfirmware:\n  \
    LC29HAANR11A03S: { source: our bench, commands: { PAIR080: { fails: ['4'] } } }\n  \
    hearsay: { source: a forum, second_hand: true, variants: lc29h-aa, since: R02A02, until: R02A10, commands: { PAIR080: { fails: ['5'] } } }";
const CASES: &str = "name: s\ncases:\n- { name: '{c}', each: { c: ['PAIR080,4', 'PAIR080,5', 'PAIR066,1,0,0,0,1,0', 'PAIR058,99'] }, \
    steps: [{ send: '{c}', expect: 'PAIR001,?,0' }] }";

#[rstest]
#[case::adds_to_a_built_in_one("LC29HAANR11A03S", ["our bench", "pass", "satpulse", "unknown"])]
#[case::first_of_a_range("LC29HAANR02A02S", ["pass", "a forum (second-hand)", "pass", "unknown"])]
#[case::last_of_a_range("LC29HAANR02A10S_X", ["pass", "a forum (second-hand)", "pass", "unknown"])]
#[case::before_it("LC29HAANR02A01S", ["pass", "pass", "pass", "unknown"])]
#[case::after_it("LC29HAANR02A11S", ["pass", "pass", "pass", "unknown"])]
fn a_known_failure_names_its_source_and_stays_a_failure(#[case] firmware: &str, #[case] expected: [&str; 4]) {
    let workspace = Workspace::new();
    workspace.write("d/d.yaml", OWN).write("s.yaml", CASES);
    let cases = workspace.run(1, &format!("s.yaml --device sim --devices d --firmware {firmware}"));
    for (case, expected) in cases.iter().zip(expected) {
        let got = if case["outcome"] == "fail" { case["known"].as_str().unwrap_or("unknown") } else { "pass" };
        assert!(got.starts_with(expected), "{case:#}");
    }
    let is_told = workspace.read("out/junit.xml").contains("known for this firmware, from");
    assert_eq!(is_told, cases.iter().any(|case| case["known"].is_string()));
}

#[rstest]
#[case("firmware: { x: { source: s, variants: lc29h-aa, since: soon } }", "holds no release")]
#[case("firmware: { x: { source: s, variants: lc29h-aa, since: R02A01, until: R01A01 } }", "no release lies between")]
#[case("firmware: { x: { source: s, variants: lc29h-zz } }", "unknown variant")]
#[case("common: { since: R01A01 }", "belongs to an entry under `firmware`")]
#[case("readings: { x: {} }", "needs `about`")]
#[case("readings: { x: { about: A., saved: { min_snr: 99 } } }", "not among the values")]
fn a_mistake_in_an_overlay_is_refused(#[case] text: &str, #[case] cause: &str) {
    let workspace = Workspace::new();
    let refusal = workspace
        .write("d/d.yaml", format!("version: 1\nextends: lc29h\n{text}"))
        .expect(2, "support --devices d")
        .stderr;
    assert!(refusal.contains("d.yaml:3") && refusal.contains(cause), "{refusal}");
}

#[test]
fn written_waivers_load_once_they_are_filled_in() {
    let workspace = Workspace::new();
    let odd = "name: \"s \\\"1\\\" #: \\u2028\\\\\"\ncases:\n- { name: \"a: {n}\\nb\", each: { n: [10, 11] }, steps: [{ send: PAIR059, expect: 'PAIR059,{n}' }] }\n\
        - { name: c, steps: [{ wait_for: GGA }] }";
    let run = "s.yaml --device sim --variant lc29h-aa";
    workspace.write("s.yaml", odd).run(1, run);
    workspace.expect(0, "init --waivers out");
    assert!(workspace.expect(2, &format!("run {run} --waivers waivers.yaml")).stderr.contains("`reason` is empty"));
    workspace.write("waivers.yaml", workspace.read("waivers.yaml").replace(": \"\"", ": Agreed"));
    assert!(workspace.expect(2, "init --waivers out").stderr.contains("exists"));
    assert!(workspace.expect(0, &format!("run {run} --waivers waivers.yaml --out out")).stdout.contains("2 waived"));
    assert!(workspace.expect(2, "init more --waivers out").stderr.contains("no case of this run"));
}
