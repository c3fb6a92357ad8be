//! `junit.xml`: one suite a module.

use super::text;
use crate::record::{CaseResult, ModuleRun, Outcome, Run};
use junit_report::{Duration, OffsetDateTime, Report, TestCase, TestCaseBuilder, TestSuite};

/// The JUnit crate writes control characters and `]]>` as they are, which breaks the XML.
pub fn xml_safe(text: &str) -> String {
    if text::is_plain(text) && !text.contains(']') {
        return text.to_owned();
    }
    text::printable_lines(text).replace("]]>", "]]\\x3E")
}

pub fn render(run: &Run) -> Result<Vec<u8>, String> {
    let started = OffsetDateTime::from_unix_timestamp(run.started.timestamp()).map_err(|error| error.to_string())?;
    if started.year() < 0 {
        return Err(format!("the start time {} cannot be written to JUnit", run.started));
    }
    let mut report = Report::new();
    report.add_testsuites(run.modules.iter().map(|module| suite(run, module, started)));
    let mut xml = Vec::new();
    report.write_xml(&mut xml).map_err(|error| error.to_string())?;
    Ok(xml)
}

fn suite(run: &Run, module: &ModuleRun, started: OffsetDateTime) -> TestSuite {
    let mut suite = TestSuite::new(&xml_safe(&module.slot));
    suite.set_timestamp(started);
    suite.add_testcases(module.cases.iter().map(|case| test_case(run, module, case)));
    if module.cases.is_empty() {
        let reason = "no case is for this module";
        let mut untested = TestCaseBuilder::skipped_with_cause("no case", "skipped", reason);
        suite
            .add_testcase(untested.set_classname(&xml_safe(&format!("{}.rig", module.slot))).set_trace(reason).build());
    }
    let left = Vec::from_iter(module.left.as_ref().map(text::left));
    let lines = [&[text::identity(module)], &left[..], &module.notes[..]].concat();
    suite.set_system_out(&xml_safe(&lines.join("\n")));
    suite
}

fn test_case(run: &Run, module: &ModuleRun, case: &CaseResult) -> TestCase {
    let (name, reason) = (xml_safe(&case.id.name), xml_safe(case.reason()));
    // Eighths of a second print exactly, alone and summed; the schema allows three decimals.
    let time = Duration::milliseconds((case.seconds.clamp(0.0, 1e9) * 8.0).round() as i64 * 125);
    let mut builder = match (case.outcome, run.waiver_of(case)) {
        (Outcome::Pass, _) => TestCaseBuilder::success(&name, time),
        // Neither green nor red: the case did not pass, and must not stop a pipeline.
        (Outcome::Fail, Some(waiver)) => TestCaseBuilder::skipped_with_cause(
            &name,
            "waived",
            &xml_safe(&format!("waived: {}", text::waiver(waiver))),
        ),
        (Outcome::Fail, None) if case.is_advisory() => {
            TestCaseBuilder::skipped_with_cause(&name, "should", &format!("failed a \"should\": {reason}"))
        }
        (Outcome::Fail, None) => TestCaseBuilder::failure(&name, time, "module", &reason),
        (Outcome::Error, _) => TestCaseBuilder::error(&name, time, "rig", &reason),
        (Outcome::Skipped, _) => TestCaseBuilder::skipped_with_cause(&name, "skipped", &reason),
    };
    builder.set_classname(&xml_safe(&format!("{}.{}", module.slot, case.id.scenario)));
    if case.outcome != Outcome::Pass {
        builder.set_trace(&xml_safe(&text::explanation(case)));
    }
    let details = details(case);
    if !details.is_empty() {
        builder.set_system_out(&xml_safe(&details.join("\n")));
    }
    builder.build()
}

fn details(case: &CaseResult) -> Vec<String> {
    let flaky = case.is_flaky().then(|| format!("flaky: passed on attempt {}", case.earlier_attempts.len() + 1));
    let attempts = case.earlier_attempts.iter().zip(1..).flat_map(|(attempt, number)| {
        attempt.problems.iter().map(move |problem| format!("attempt {number}: {}", text::problem(problem)))
    });
    let recorded = case.recorded.iter().map(|(name, value)| format!("recorded {name}: {value}"));
    flaky.into_iter().chain(attempts).chain(recorded).chain(case.measurements.iter().map(text::measurement)).collect()
}
