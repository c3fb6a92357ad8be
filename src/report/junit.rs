//! `junit.xml`: one suite a module.

use super::diff::{Conclusion, Diff};
use super::failure;
use super::{text, verdict};
use crate::protocol::words;
use crate::record::{Attempt, CaseId, CaseResult, ModuleRun, Outcome, Problem, Run};
use junit_report::{Duration, OffsetDateTime, Report, TestCase, TestCaseBuilder, TestSuite};
use quick_xml::events::{BytesText, Event};
use quick_xml::{Reader, Writer};
use std::error::Error;

/// The JUnit crate writes control characters and `]]>` as they are, which breaks the XML.
pub fn xml_safe(text: &str) -> String {
    if text::is_plain(text) && !text.contains(']') {
        return text.to_owned();
    }
    text::printable_lines(text).replace("]]>", "]]\\x3E")
}

pub fn render(run: &Run, diff: Option<&Diff>) -> Result<Vec<u8>, String> {
    let started = OffsetDateTime::from_unix_timestamp(run.started.timestamp()).map_err(|error| error.to_string())?;
    if started.year() < 0 {
        return Err(format!("the start time {} cannot be written to JUnit", run.started));
    }
    let added = Vec::from_iter(run.modules.iter().map(|module| added_cases(run, module, diff)));
    let suites = || run.modules.iter().zip(&added);
    let mut report = Report::new();
    report.add_testsuites(suites().map(|(module, added)| suite(run, module, added, started)));
    let mut xml = Vec::new();
    report.write_xml(&mut xml).map_err(|error| error.to_string())?;
    if run.totals().flaky == 0 {
        return Ok(xml);
    }
    let cases = suites().flat_map(|(module, added)| module.cases.iter().chain(added));
    mark_flaky(&xml, cases).map_err(|error| error.to_string())
}

/// What a CI page must show of a module, although no case says it. Most of them show nothing but cases.
fn added_cases(run: &Run, module: &ModuleRun, diff: Option<&Diff>) -> Vec<CaseResult> {
    let mut cases = Vec::new();
    let mut add = |name: &str, outcome, reason: String| {
        let id = CaseId::added(CaseId::RIG, name);
        cases.push(CaseResult::new(id, outcome, vec![Problem::new(reason)]));
    };
    if module.cases.is_empty() {
        add("no case", Outcome::Skipped, "no case is for this module".into());
    }
    if let Some(reason) = verdict::not_judged(run, module) {
        add("every selected case is judged", Outcome::Error, format!("--strict: {reason}"));
    }
    let flaws = verdict::flaws(run, module);
    if !flaws.is_empty() {
        add("the results are whole", Outcome::Error, flaws.join("; "));
    }
    if let Some(diff) = diff.filter(|_| module.totals().failed == 0) {
        let name = "is no worse than the baseline";
        match diff.regressions_in(&module.slot, &run.modules[0].slot) {
            0 if diff.conclusion == Conclusion::NothingCompared => add(name, Outcome::Error, diff.headline()),
            0 => {}
            number => add(name, Outcome::Fail, format!("{}; see diff.html", text::count(number, "regression"))),
        }
    }
    // Only in a strict run, since older scripts count on one test for each case.
    if let Some(caveat) = text::caveat(module.source).filter(|_| run.strict) {
        add(&format!("NOT HARDWARE: {caveat}"), Outcome::Skipped, "no real module was tested".into());
    }
    cases
}

/// The JUnit crate knows no retries. `cases` are those of the XML, in its order.
fn mark_flaky<'a>(xml: &[u8], mut cases: impl Iterator<Item = &'a CaseResult>) -> Result<Vec<u8>, Box<dyn Error>> {
    let (mut reader, mut writer) = (Reader::from_reader(xml), Writer::new(Vec::new()));
    loop {
        let event = reader.read_event()?;
        let case = match &event {
            Event::Eof => return Ok(writer.into_inner()),
            Event::Start(tag) | Event::Empty(tag) if tag.name().as_ref() == b"testcase" => cases.next(),
            _ => None,
        };
        writer.write_event(event)?;
        // A flaky case has `system-out`, so its element is still open.
        if let Some(case) = case.filter(|case| case.is_flaky()) {
            case.earlier_attempts.iter().try_for_each(|attempt| write_attempt(&mut writer, case, attempt))?;
        }
    }
}

fn write_attempt(writer: &mut Writer<Vec<u8>>, case: &CaseResult, attempt: &Attempt) -> std::io::Result<()> {
    let (tag, kind) = if attempt.outcome == Outcome::Fail { ("flakyFailure", "module") } else { ("flakyError", "rig") };
    let message = text::in_words(attempt.problems.first().map_or("", |problem| &problem.message));
    let trace = xml_safe(&attempt.problems.iter().map(|problem| failure::problem(case, problem)).collect::<String>());
    let element = writer.create_element(tag).with_attributes([("type", kind), ("message", &message)]);
    let content =
        |inner: &mut Writer<_>| inner.create_element("stackTrace").write_text_content(BytesText::new(&trace)).map(drop);
    element.write_inner_content(content).map(drop)
}

fn suite(run: &Run, module: &ModuleRun, added: &[CaseResult], started: OffsetDateTime) -> TestSuite {
    let mut suite = TestSuite::new(&xml_safe(&module.slot));
    suite.name.extend(text::caveat(module.source).map(|caveat| format!(" (NOT HARDWARE: {caveat})")));
    suite.set_timestamp(started);
    suite.add_testcases(module.cases.iter().chain(added).map(|case| test_case(run, module, case)));
    let label = Vec::from_iter(text::label(module).as_deref().map(text::printable));
    let left = Vec::from_iter(module.left.as_ref().map(text::left));
    let notes = module.notes.iter().map(|note| words::explain(note)).collect();
    let lines = [vec![text::identity(module)], label, left, text::resumed(run), notes].concat();
    suite.set_system_out(&xml_safe(&lines.join("\n")));
    suite
}

fn test_case(run: &Run, module: &ModuleRun, case: &CaseResult) -> TestCase {
    let (name, reason) = (xml_safe(&case.id.name), xml_safe(&words::explain(case.reason())));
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
        builder.set_trace(&xml_safe(&failure::explanation(case)));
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
        attempt.problems.iter().map(move |problem| format!("attempt {number}: {}", failure::problem(case, problem)))
    });
    let recorded = case.recorded.iter().map(|(name, value)| format!("recorded {name}: {}", words::explain(value)));
    flaky.into_iter().chain(attempts).chain(recorded).chain(case.measurements.iter().map(text::measurement)).collect()
}
