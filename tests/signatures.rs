//! `sign` and `verify --signers`.

pub mod records;

use records::{Desk, case, refused, run, with};
use rstest::rstest;
use ssh_key::private::Ed25519Keypair;
use ssh_key::{HashAlg, LineEnding, PrivateKey};

const VERIFY: &str = "verify out --signers signers";

fn key(seed: u8) -> PrivateKey {
    Ed25519Keypair::from_seed(&[seed; 32]).into()
}

/// A failed run in `out`, the keys `tester`, `approver` and `stranger`, and a list that has the first two.
fn desk() -> Desk {
    let desk = Desk::default();
    let mut signers = String::new();
    for (name, seed) in [("tester", 1), ("approver", 2), ("stranger", 3)] {
        let public = key(seed).public_key().to_openssh().unwrap();
        desk.write(name, &*key(seed).to_openssh(LineEnding::LF).unwrap()).write(&format!("{name}.pub"), &public);
        if name != "stranger" {
            signers += &format!("{name} {public}\n");
        }
    }
    desk.write("signers", signers).write("in.json", run(vec![case("a", "pass"), refused("b", "PAIR001,066,2")]));
    desk.tool("report in.json --out out").expect(1, &[]);
    desk
}

fn signed() -> Desk {
    let desk = desk();
    desk.tool("sign out --key tester").expect(0, &["SHA256SUMS.sig", "verdict FAIL"]);
    desk
}

fn turn_to_pass(desk: &Desk) {
    desk.write("out/run.json", desk.read("out/run.json").replace("\"fail\"", "\"pass\""));
}

#[test]
fn several_people_sign_and_are_named() {
    let desk = signed();
    desk.tool("sign out --key approver").expect(0, &["SHA256SUMS.2.sig"]);
    desk.tool("sign out --key tester").expect(0, &["already signed"]);
    assert!(!desk.path("out/SHA256SUMS.3.sig").exists());
    desk.tool(VERIFY).expect(0, &["signed by tester: SHA256SUMS.sig", "signed by approver: SHA256SUMS.2.sig"]);
    let unchecked = desk.tool("verify out").expect(0, &["only --signers can tell whose"]);
    assert!(!unchecked.text.contains("signed by"));
}

#[test]
fn a_run_without_a_signature_says_so() {
    let desk = desk();
    desk.tool("verify out").expect(0, &["not signed: SHA256SUMS has no signature"]);
    desk.tool(VERIFY).expect(1, &["not signed: SHA256SUMS has no signature"]);
}

#[test]
fn a_stranger_fails_it_even_beside_a_known_signer() {
    let desk = signed();
    desk.tool("sign out --key stranger").expect(0, &[]);
    desk.tool(VERIFY).expect(1, &["unknown signature: SHA256SUMS.2.sig", "is not in signers"]);
}

#[test]
fn a_forged_run_fails_with_the_old_signature_without_it_and_with_the_forgers() {
    let desk = signed();
    turn_to_pass(&desk);
    desk.tool(VERIFY).expect(1, &["changed: run.json"]);
    std::fs::remove_file(desk.path("out/SHA256SUMS")).unwrap();
    desk.tool("report out --out out").expect(0, &["PASS"]);
    for arguments in [VERIFY, "verify out", "sign out --key approver"] {
        desk.tool(arguments).expect(1, &["broken signature: SHA256SUMS.sig: it does not fit SHA256SUMS"]);
    }
    std::fs::remove_file(desk.path("out/SHA256SUMS.sig")).unwrap();
    desk.tool(VERIFY).expect(1, &["not signed"]);
    desk.tool("sign out --key stranger").expect(0, &[]);
    desk.tool(VERIFY).expect(1, &["unknown signature"]);
}

#[rstest]
#[case::empty(|_| String::new(), "it is not one SSH signature")]
#[case::cut(|text: String| text[..200].into(), "it is not one SSH signature")]
#[case::doubled(|text: String| text.repeat(2), "it is not one SSH signature")]
fn a_damaged_signature_is_a_finding(#[case] damage: fn(String) -> String, #[case] finding: &str) {
    let desk = signed();
    desk.write("out/SHA256SUMS.sig", damage(desk.read("out/SHA256SUMS.sig"))).tool(VERIFY).expect(1, &[finding]);
}

#[test]
fn a_signature_for_another_purpose_does_not_count() {
    let desk = desk();
    let signature = key(1).sign("git", HashAlg::Sha512, desk.read("out/SHA256SUMS").as_bytes()).unwrap();
    desk.write("out/SHA256SUMS.sig", signature.to_pem(LineEnding::LF).unwrap());
    desk.tool(VERIFY).expect(1, &["it was made for `git`"]);
}

#[test]
fn only_the_names_of_signatures_are_passed_over() {
    signed().write("out/SHA256SUMS.pass.sig", "x").tool(VERIFY).expect(1, &["extra: SHA256SUMS.pass.sig"]);
}

#[test]
fn an_altered_run_is_not_signed_even_with_new_reports() {
    let desk = desk();
    turn_to_pass(&desk);
    desk.tool("sign out --key tester").expect(1, &["changed: run.json", "nothing was signed"]);
    desk.tool("report out --out out").expect(2, &[]);
    desk.tool("verify out").expect(0, &["altered after the run: run.json", "verdict INCOMPLETE"]);
    desk.tool("sign out --key tester").expect(1, &["altered after the run: run.json", "nothing was signed"]);
    assert!(!desk.path("out/SHA256SUMS.sig").exists());
}

#[rstest]
#[case::in_place("report out --out out --strict")]
#[case::replaced("report in.json --out out")]
fn new_reports_leave_the_signed_run_whole(#[case] arguments: &str) {
    let desk = signed();
    desk.tool(arguments).expect(1, &["out.previous"]);
    desk.tool("verify out.previous/1 --signers signers").expect(0, &["signed by tester"]);
    desk.tool("verify out").expect(0, &["not signed"]);
    desk.tool("sign out --key tester").expect(0, &[]);
}

#[rstest]
#[case("sign out --key tester.pub", "tester.pub: is a public key")]
#[case("sign out --key signers", "signers: is not a private key")]
#[case("sign out --key old.pem", "ssh-keygen -p")]
#[case("sign out --key none", "none: cannot be read")]
#[case("sign none --key tester", "none: ")]
#[case("verify out --signers tester.pub", "tester.pub:1: the signer's name must come before the key")]
fn a_wrong_file_is_named(#[case] arguments: &str, #[case] error: &str) {
    desk().write("old.pem", "-----BEGIN RSA PRIVATE KEY-----\n").tool(arguments).expect(2, &[error]);
}

#[test]
fn files_that_windows_has_saved_are_read() {
    let desk = signed();
    for name in ["approver", "signers", "out/SHA256SUMS.sig"] {
        desk.write(name, format!("\u{feff}{}", desk.read(name).replace('\n', " \r\n")));
    }
    desk.tool("sign out --key approver").expect(0, &[]);
    desk.tool(VERIFY).expect(0, &["signed by tester", "signed by approver"]);
}

#[rstest]
#[case("diff out in.json", 1, "the old run was altered: run.json no longer matches its manifest")]
#[case("diff in.json out/run.json", 0, "the new run was altered")]
#[case("trend in.json out", 0, "out was altered")]
#[case("report in.json --baseline out --out new", 1, "the old run was altered")]
fn a_comparison_names_an_altered_record(#[case] arguments: &str, #[case] code: i32, #[case] caution: &str) {
    let desk = desk();
    assert!(!desk.tool(arguments).text.contains("altered"));
    turn_to_pass(&desk);
    desk.tool(arguments).expect(code, &[caution, "but a record was altered"]);
}

#[test]
fn an_altered_baseline_is_on_the_first_page_and_stays_there() {
    let desk = desk();
    desk.write("out/run.json", desk.read("out/run.json") + "\n");
    desk.tool("report in.json --baseline out --out new").expect(1, &["no regression"]);
    desk.tool("report new --out new").expect(1, &["the old run was altered"]);
    assert!(
        desk.read("new/report.html").contains("Against the baseline: no regression, 2 cases compared; but a record")
    );
    desk.tool("verify new").expect(0, &[]);
}

#[test]
fn a_signed_run_is_not_resumed() {
    let desk = desk();
    desk.write("in.json", with(run(vec![case("a", "pass")]), "/stopped", "interrupted".into()));
    desk.tool("report in.json --out cut").expect(0, &["INCOMPLETE"]);
    desk.tool("sign cut --key tester").expect(0, &["verdict INCOMPLETE"]);
    desk.tool("run --resume cut").expect(2, &["it is signed as it is"]);
}

#[rstest]
#[case::removed(None)]
#[case::emptied(Some(""))]
fn a_record_that_has_lost_its_manifest_says_so_up_to_its_signer(#[case] manifest: Option<&str>) {
    let desk = desk();
    turn_to_pass(&desk);
    match manifest {
        Some(text) => _ = desk.write("out/SHA256SUMS", text),
        None => std::fs::remove_file(desk.path("out/SHA256SUMS")).unwrap(),
    }
    for arguments in
        ["diff in.json out", "report out --out new", "sign new --key tester", "verify new --signers signers"]
    {
        desk.tool(arguments).expect(0, &["lost its manifest"]);
    }
    assert!(desk.read("new/report.html").contains("lost its manifest"));
}
