//! A module that agrees with itself, but not with the rig's place and clock.

use crate::workspace::{Workspace, names_of};
use rstest::rstest;
use std::collections::BTreeSet;

#[rstest]
#[case("--fault bias=100000", "The position is that of the surveyed antenna", " of the reference")]
#[case("--start 2007-05-05T12:00:00Z", "Date and time are possible, and agree in every time scale", "1024 weeks early")]
#[case("--fault clock-ahead", "Date and time are those of the host's clock", "18 s ahead: GPS time, not UTC")]
#[case("--fault clock-ahead=8h", "Date and time are those of the host's clock", "8 hours ahead")]
fn every_variant_fails(#[case] option: &str, #[case] name: &str, #[case] words: &str) {
    let cases = Workspace::new().run(1, &format!("scenarios --device sim --tag passive --skip-tag measure {option}"));
    let failed = Vec::from_iter(cases.iter().filter(|case| case["name"] == name && case["outcome"] == "fail"));
    assert_eq!(BTreeSet::from_iter(failed.iter().map(|case| case["slot"].as_str())).len(), 13);
    for case in failed {
        assert!(case["problems"][0]["message"].as_str().unwrap().contains(words), "{case:#}");
    }
}

#[test]
fn every_survey_limits_the_worst_error_cep95_and_height() {
    let cases = Workspace::new()
        .run(1, "scenarios --device sim --filter 'static position and' --set survey=1m --fault bias=60");
    assert_eq!(names_of(&cases, "pass"), [""; 0]);
    for name in ["worst_error", "cep95", "vertical95"] {
        let is_limited = |case: &&serde_json::Value| {
            let measurements = case["measurements"].as_array().into_iter().flatten();
            measurements.into_iter().any(|one| one["name"] == name && one["limit"]["max"].is_number())
        };
        assert_eq!(BTreeSet::from_iter(cases.iter().filter(is_limited).map(|case| case["slot"].as_str())).len(), 13);
    }
}
