//! `junit.xml` against Jenkins's junit-10.xsd. Needs `xmllint` and GNSS_HIL_REFERENCE.

pub mod records;

use records::{Desk, case, module, refused, run_of, with};
use rstest::rstest;
use serde_json::json;
use std::path::PathBuf;
use std::process::{Command, Output};

fn validate(desk: &Desk) -> Output {
    let reference = PathBuf::from(std::env::var_os("GNSS_HIL_REFERENCE").expect("GNSS_HIL_REFERENCE is not set"));
    let mut xmllint = Command::new("xmllint");
    xmllint
        .args(["--noout", "--nonet", "--schema"])
        .arg(reference.join("junit-10.xsd"))
        .arg(desk.path("out/junit.xml"));
    xmllint.output().expect("xmllint cannot be run")
}

#[rstest]
fn every_outcome_with_every_byte_is_valid(#[values(0.0, 0.0004, 0.1, 1234.5678, 604_800.3)] seconds: f64) {
    let text = (0..=255).map(char::from).collect::<String>() + "]]>]]]>\u{fffe}\u{ffff}\u{1f6f0}";
    let mut cases = ["pass", "fail", "error", "skipped"]
        .map(|outcome| {
            let mut case = case(&format!("{outcome} {text}"), outcome);
            if outcome != "pass" {
                case["problems"] = with(refused("", &text), "/problems/0/message", json!(text))["problems"].take();
            }
            case["scenario"] = json!(text);
            case["seconds"] = json!(seconds);
            case["recorded"] = json!({ &text: text });
            case["measurements"] = json!([{ "name": text, "unit": text, "value": 1.0 }]);
            case
        })
        .to_vec();
    let attempts = ["fail", "error"]
        .map(|outcome| json!({ "outcome": outcome, "seconds": 1.0, "problems": cases[1]["problems"] }));
    cases[0]["earlier_attempts"] = json!(attempts);
    cases.push(refused("waived", "known"));
    let noisy = with(with(module(&text, "x", cases), "/identity/firmware", json!(text)), "/notes", json!([text]));
    let desk = Desk::default();
    desk.write("in.json", run_of(vec![noisy, module("empty", "x", vec![])]));
    let waiver =
        "{ case: waived, variant: x, firmware: '*', got: known, reason: \"]]>\\e\", owner: QA, expires: 2999-01-01 }";
    desk.write("w.yaml", format!("waivers: [{waiver}]"));
    desk.tool("report in.json --waivers w.yaml --out out").expect(1, &["1 failed, 1 error, 1 skipped, 1 waived"]);

    assert!(desk.read("out/junit.xml").contains("<flakyFailure"));
    let valid = validate(&desk);
    assert!(valid.status.success(), "{}", String::from_utf8_lossy(&valid.stderr));
    desk.write("out/junit.xml", desk.read("out/junit.xml").replace("<failure", "<failure odd='1'"));
    assert!(!validate(&desk).status.success());
}
