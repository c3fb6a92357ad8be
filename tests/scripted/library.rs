//! A library run is a run like any other.

use crate::care::keeping_a_threshold;
use gnss_hil::{ErrorKind, Options, Suite};
use std::path::Path;
use std::time::Duration;

const CASES: &str = "name: s\ntags: quick\ncases:\n\
    - { name: reads, steps: [{ send: PAIR059, expect: 'PAIR059,21' }] }\n\
    - { name: changes, steps: [{ send: 'PAIR058,15' }, { wait: 1m }, { wait_for: GGA }] }";

fn suite(directory: &Path) -> Suite {
    std::fs::write(directory.join("s.yaml"), CASES).unwrap();
    Suite::load(&[directory.join("s.yaml")], &[]).unwrap()
}

fn program(arguments: &[&Path]) -> (i32, String) {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_gnss-hil")).args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[tokio::test(start_paused = true)]
async fn it_writes_every_report_and_verifies() {
    let directory = tempfile::tempdir().unwrap();
    let out = directory.path().join("out");
    let totals = suite(directory.path()).run(&mut keeping_a_threshold(9), &Options::default(), &out).await.unwrap();
    assert_eq!(totals.passed, 2);
    let (code, told) = program(&["verify".as_ref(), &out]);
    assert!(code == 0 && told.contains("verified: 7 files"), "{told}");
    assert!(std::fs::read_to_string(out.join("run.json")).unwrap().contains("\"coverage\""));
}

#[tokio::test(start_paused = true)]
async fn after_a_crash_the_journal_holds_its_results_and_the_next_run_restores() {
    let directory = tempfile::tempdir().unwrap();
    let (suite, out, options) = (suite(directory.path()), directory.path().join("out"), Options::default());
    let mut module = keeping_a_threshold(9);
    tokio::time::timeout(Duration::from_secs(30), suite.run(&mut module, &options, &out)).await.unwrap_err();
    let (code, told) = program(&["report".as_ref(), &out, "--out".as_ref(), &directory.path().join("recovered")]);
    assert!(code == 3 && told.contains("1 passed, 0 failed, 1 error"), "{told}");

    assert_eq!(suite.run(&mut module, &options, &out).await.unwrap().passed, 2);
    assert_eq!(program(&["verify".as_ref(), &out]).0, 0);
}

#[tokio::test(start_paused = true)]
async fn what_the_first_release_left_changed_is_put_back() {
    let directory = tempfile::tempdir().unwrap();
    let left = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/0.1.0/pending.json");
    std::fs::copy(left, directory.path().join("pending.json")).unwrap();
    let mut module = keeping_a_threshold(9);
    suite(directory.path()).run(&mut module, &Options::default(), directory.path()).await.unwrap();
    assert!(["PAIR058,9", "PAIR062,3,1"].iter().all(|command| module.commands.iter().any(|sent| sent == command)));
}

#[tokio::test(start_paused = true)]
async fn a_misspelt_tag_is_refused_unsent() {
    let directory = tempfile::tempdir().unwrap();
    let (mut module, mut options) = (keeping_a_threshold(9), Options::default());
    options.tags.push("quikc".into());
    let error = suite(directory.path()).run(&mut module, &options, directory.path()).await.unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.to_string().contains("did you mean `quick`?"), "{error}");
    assert!(module.commands.is_empty());
}

/// It runs itself again in a process of its own, which has a state directory of its own.
#[tokio::test(start_paused = true)]
async fn a_named_port_is_restored_whatever_the_directory() {
    let directory = tempfile::tempdir().unwrap();
    if std::env::var_os("GNSS_HIL_STATE").is_none() {
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        let ended = again.arg("a_named_port").env("GNSS_HIL_STATE", directory.path()).output().unwrap();
        return assert!(String::from_utf8_lossy(&ended.stdout).contains("ok. 1 passed"), "{ended:?}");
    }
    let (suite, mut module, mut options) = (suite(directory.path()), keeping_a_threshold(9), Options::default());
    options.port = Some("bench".into());
    let [first, second] = ["first", "second"].map(|name| directory.path().join(name));
    tokio::time::timeout(Duration::from_secs(30), suite.run(&mut module, &options, &first)).await.unwrap_err();
    assert_eq!(suite.run(&mut module, &options, &second).await.unwrap().passed, 2);
}

#[tokio::test(start_paused = true)]
async fn a_file_of_the_program_is_not_overwritten() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("summary.md"), "mine").unwrap();
    let suite = suite(directory.path());
    let error = suite.run(&mut keeping_a_threshold(9), &Options::default(), directory.path()).await.unwrap_err();
    assert!(error.to_string().contains("such as summary.md"), "{error}");
}
