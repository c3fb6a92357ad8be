//! `junit.xml`: one suite a module.

use super::text;
use crate::record::{CaseResult, ModuleRun, Outcome, Run};
use junit_report::{Duration, OffsetDateTime, Report, TestCase, TestCaseBuilder, TestSuite};

/// The JUnit crate writes control characters and `]]>` as they are, which breaks the XML.
pub fn xml_safe(text: &str) -> String {
    text::printable_lines(text).replace("]]>", "]]\\x3E")
}

pub fn render(run: &Run) -> Result<Vec<u8>, String> {
    let started = OffsetDateTime::from_unix_timestamp(run.started.timestamp()).map_err(|error| error.to_string())?;
    let mut report = Report::new();
    report.add_testsuites(run.modules.iter().map(|module| suite(module, started)));
    let mut xml = Vec::new();
    report.write_xml(&mut xml).map_err(|error| error.to_string())?;
    Ok(xml)
}

fn suite(module: &ModuleRun, started: OffsetDateTime) -> TestSuite {
    let mut suite = TestSuite::new(&xml_safe(&module.slot));
    suite.set_timestamp(started);
    suite.add_testcases(module.cases.iter().map(|case| test_case(module, case)));
    let lines = [&[text::identity(module)], &module.notes[..]].concat();
    suite.set_system_out(&xml_safe(&lines.join("\n")));
    suite
}

fn test_case(module: &ModuleRun, case: &CaseResult) -> TestCase {
    let (name, reason) = (xml_safe(&case.id.name), xml_safe(case.reason()));
    // Eighths of a second print exactly, alone and summed; the schema allows three decimals.
    let time = Duration::milliseconds((case.seconds * 8.0).round() as i64 * 125);
    let mut builder = match case.outcome {
        Outcome::Pass => TestCaseBuilder::success(&name, time),
        Outcome::Fail => TestCaseBuilder::failure(&name, time, "module", &reason),
        Outcome::Error => TestCaseBuilder::error(&name, time, "rig", &reason),
        Outcome::Skipped => TestCaseBuilder::skipped_with_cause(&name, "skipped", &reason),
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
