//! The result for one log, as JSON, text and JUnit.

use crate::analysis::rules::{Counts, Finding, Severity};
use crate::report::junit::xml_safe;
use crate::report::text::printable;
use junit_report::{Duration, Report, TestCaseBuilder, TestSuite};
use serde::Serialize;
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Pass,
    Fail,
    /// The file could not be read to its end.
    Error,
}

#[derive(Serialize)]
pub struct Verdict {
    file: String,
    variant: Option<String>,
    pub outcome: Outcome,
    frames: Counts,
    findings: Vec<Finding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

impl Verdict {
    pub fn new(
        path: &Path,
        variant: Option<String>,
        frames: Counts,
        findings: Vec<Finding>,
        error: Option<String>,
    ) -> Self {
        let outcome = match error {
            Some(_) => Outcome::Error,
            None if findings.iter().any(|finding| finding.severity == Severity::Fault) => Outcome::Fail,
            None => Outcome::Pass,
        };
        Self { file: path.display().to_string(), variant, outcome, frames, findings, error }
    }

    pub fn text(&self) -> String {
        let Counts { nmea, nmea_bad_checksum, rtcm3, sirf } = self.frames;
        let counts = format!("{nmea} NMEA, {nmea_bad_checksum} with a bad checksum, {rtcm3} RTCM 3, {sirf} SiRF");
        let variant = self.variant.as_ref().map(|variant| format!(" as {variant}")).unwrap_or_default();
        let mut lines = vec![match (&self.error, self.outcome) {
            (Some(error), _) => format!("error: {error}"),
            (None, Outcome::Pass) => format!("PASS {}{variant}: {counts}", self.file),
            (None, _) => format!("FAIL {}{variant}: {counts}", self.file),
        }];
        for Finding { rule, severity, count, first } in &self.findings {
            lines.push(format!("  {severity} {rule}: {count}"));
            lines.extend(first.iter().map(|example| {
                let line = example.line.map(|line| format!("line {line}, ")).unwrap_or_default();
                format!("    {line}byte {}: {}", example.offset, example.detail)
            }));
        }
        lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
    }

    fn reason(&self) -> String {
        let faults = self.findings.iter().filter(|finding| finding.severity == Severity::Fault);
        let faults: Vec<_> = faults.map(|fault| format!("{}: {}", fault.rule, fault.count)).collect();
        self.error.clone().unwrap_or_else(|| faults.join(", "))
    }
}

/// One case a file.
pub fn junit(verdicts: &[Verdict]) -> Result<Vec<u8>, String> {
    let mut suite = TestSuite::new("check");
    for verdict in verdicts {
        let [name, reason, text] = [&verdict.file, &verdict.reason(), &verdict.text()].map(|text| xml_safe(text));
        let mut case = match verdict.outcome {
            Outcome::Pass => TestCaseBuilder::success(&name, Duration::ZERO),
            Outcome::Fail => TestCaseBuilder::failure(&name, Duration::ZERO, "module", &reason),
            Outcome::Error => TestCaseBuilder::error(&name, Duration::ZERO, "file", &reason),
        };
        case.set_classname(&xml_safe(&format!("check.{}", verdict.variant.as_deref().unwrap_or("any"))));
        match verdict.outcome {
            Outcome::Pass => case.set_system_out(&text),
            _ => case.set_trace(&text),
        };
        suite.add_testcase(case.build());
    }
    let (mut report, mut xml) = (Report::new(), Vec::new());
    report.add_testsuite(suite);
    report.write_xml(&mut xml).map_err(|error| error.to_string())?;
    Ok(xml)
}
