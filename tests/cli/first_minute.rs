//! `init`, `schema`, completions and pipes.

use crate::workspace::{PROJECT, Workspace, files_under, names_of};
use rstest::rstest;
use std::path::Path;
use std::process::Stdio;

#[test]
fn the_starter_passes_and_replaces_nothing() {
    let workspace = Workspace::new();
    workspace.expect(0, "init");
    assert_eq!(names_of(&workspace.run(0, "scenarios --device sim"), "pass").len(), 13 + 9);
    assert!(workspace.write("rig.yaml", "mine").expect(2, "init").stderr.contains("rig.yaml exists"));
    assert_eq!(workspace.read("rig.yaml"), "mine");
}

#[test]
fn a_suite_is_copied_out_with_what_it_includes() {
    let workspace = Workspace::new();
    let builtin = workspace.expect(0, "lint scenarios/l89");
    workspace.expect(0, "init --suite l89");
    let copied = workspace.expect(0, "lint scenarios/l89");
    assert_eq!(copied.stdout, builtin.stdout);
    assert!(builtin.stderr.contains("using the built-in suite") && !copied.stderr.contains("built-in"));
}

#[rstest]
#[case("scenario", "scenarios")]
#[case("profile", "devices")]
#[case("rig", "ci/examples/rig.yaml")]
#[case("waivers", "ci/examples/waivers.yaml")]
fn every_shipped_file_fits_its_schema(#[case] kind: &str, #[case] place: &str) {
    let schema = serde_json::from_str(&Workspace::new().expect(0, &format!("schema {kind}")).stdout).unwrap();
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:schema", schema).unwrap();
    let index = compiler.compile("urn:schema", &mut schemas).unwrap();
    let place = Path::new(PROJECT).join(place);
    for file in if place.is_dir() { files_under(&place) } else { vec![place] } {
        let mut yaml: serde_yaml::Value = serde_yaml::from_str(&std::fs::read_to_string(&file).unwrap()).unwrap();
        // One pass leaves the merges inside what it has merged.
        (0..3).for_each(|_| yaml.apply_merge().unwrap());
        let mut document = serde_json::to_value(yaml).unwrap();
        schemas.validate(&document, index).unwrap_or_else(|error| panic!("{}: {error:#}", file.display()));
        document["nonsense"] = 1.into();
        assert!(schemas.validate(&document, index).is_err());
    }
}

#[test]
fn completions_know_the_flags() {
    assert!(Workspace::new().expect(0, "completions bash").stdout.contains("--fail-fast"));
}

#[rstest]
#[case("list scenarios/l30", 0)]
#[case("run scenarios/l30 --device sim --tag smoke --fault nmea-only -v", 1)]
fn a_closed_pipe_changes_no_exit_code(#[case] arguments: &str, #[case] code: i32) {
    let workspace = Workspace::new();
    let mut child = workspace.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop((child.stdout.take(), child.stderr.take()));
    assert_eq!(child.wait().unwrap().code(), Some(code));
}
