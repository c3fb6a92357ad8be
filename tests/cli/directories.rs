//! `--out` loses nothing, and never shows an earlier result as this run's.

use crate::workspace::Workspace;
use rstest::rstest;

const RUN: &str = "run s.yaml --device sim";

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    let case = "{ name: 'talks {n}', each: { n: [1, 2] }, steps: [{ wait_for: GGA }] }";
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{case}]"));
    workspace
}

#[rstest]
#[case::again("run s.yaml --device sim --out out", 0)]
#[case::own_baseline("run s.yaml --device sim --baseline out --out out/", 0)]
#[case::no_rig_file("run s.yaml --rig gone.yaml --out out", 2)]
#[case::no_scenario("run gone.yaml --device sim --out out", 2)]
#[case::unknown_flag("run s.yaml --device sim --strikt --out out", 2)]
#[case::bad_value("run s.yaml --device sim --out=out --retries many", 2)]
#[case::mistyped_command("rnu s.yaml --device sim --out out", 2)]
#[case::update("update s.yaml --rig gone.yaml --image x --expect-firmware X --out out", 2)]
#[case::report("report gone --out out", 2)]
#[case::report_flag("report gone --strikt --out out", 2)]
fn an_earlier_run_is_moved_aside(#[case] arguments: &str, #[case] code: i32) {
    let workspace = workspace();
    for _ in 0..2 {
        workspace.expect(0, &format!("{RUN} --out out"));
    }
    let record = workspace.read("out/run.json");
    workspace.write("out/notes.txt", "mine");
    assert!(workspace.expect(code, arguments).stderr.contains("is now in out.previous"));
    assert_eq!(workspace.path("out/junit.xml").exists(), code == 0);
    assert_eq!(workspace.read("out.previous/2/run.json"), record);
    workspace.expect(0, "verify out.previous/1");
    workspace.expect(0, "verify out.previous/2");
    workspace.expect(0, &format!("{RUN} --out out"));
    assert_eq!(workspace.read("out/notes.txt"), "mine");
}

#[rstest]
#[case("run --out out --help", 0)]
#[case("report out --out out --strikt", 2)]
#[case("diff run other --out out", 2)]
#[case("report out gone --out out", 2)]
#[case("run --resume out --out out --strikt", 2)]
#[case("run --resume out --out other", 2)]
fn a_run_that_is_not_to_be_replaced_stays(#[case] arguments: &str, #[case] code: i32) {
    let workspace = workspace();
    workspace.expect(0, &format!("{RUN} --out out"));
    workspace.expect(code, arguments);
    workspace.expect(0, "verify out");
}

#[test]
fn where_nothing_can_be_made_beside_it_the_earlier_run_stays_inside() {
    let workspace = workspace();
    workspace.write("out.previous", "a file");
    for _ in 0..3 {
        workspace.expect(0, &format!("{RUN} --out out"));
    }
    for run in ["out", "out/previous/1", "out/previous/2"] {
        workspace.expect(0, &format!("verify {run}"));
    }
}

#[rstest]
fn a_folder_of_the_users_is_refused(
    #[values("notes.txt", "run.json", "SHA256SUMS", "transcripts/interview.txt", "before/a.txt")] name: &str,
    #[values(RUN, "report good")] command: &str,
) {
    let (workspace, name) = (workspace(), format!("docs/{name}"));
    workspace.expect(0, &format!("{RUN} --out good"));
    let error = workspace.write(&name, "mine").expect(2, &format!("{command} --out docs")).stderr;
    assert!(error.contains("docs: holds other files than a run's"), "{error}");
    assert_eq!(workspace.read(&name), "mine");
    assert_eq!(workspace.path("docs").read_dir().unwrap().count(), 1);
}

#[test]
fn what_a_pipeline_prepares_is_no_obstacle() {
    let workspace = workspace();
    workspace.write("out/.gitignore", "*").write("out/console.log", "");
    for part in [1, 2, 2] {
        workspace.expect(0, &format!("{RUN} --shard {part}/2 --out out/part-{part}"));
    }
    // As a shell expands out/part-*.
    workspace.expect(0, "report out/part-1 out/part-2 out/part-2.previous --out out");
    assert!(workspace.read("out/summary.md").starts_with("## gnss-hil: PASS"));
}

#[test]
fn a_report_passes_on_only_the_transcripts_of_its_record() {
    let workspace = workspace();
    workspace.expect(0, &format!("{RUN} --out out"));
    workspace.write("out/transcripts/interview.txt", "mine").expect(0, "report out --out shared");
    assert_eq!(workspace.path("shared/transcripts").read_dir().unwrap().count(), 1);
}
