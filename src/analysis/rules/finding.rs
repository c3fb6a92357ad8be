//! What the rules report, grouped by rule in bounded memory.

use serde::{Deserialize, Serialize};
use std::fmt;

const EXAMPLES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    NoFrames,
    BadChecksum,
    MissingChecksum,
    FieldCount,
    FieldValue,
    GsvGroup,
    TimeBackwards,
    TimeFrozen,
    MissedEpoch,
    EpochDisagrees,
    Talker,
    SatelliteNumber,
    ForbiddenMessage,
    StrayBytes,
    UncheckedSentence,
    UndocumentedMessage,
    PeriodicPause,
    UtcCorrection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Fault,
    Info,
}

impl Rule {
    pub fn severity(self) -> Severity {
        match self {
            Self::StrayBytes
            | Self::UncheckedSentence
            | Self::UndocumentedMessage
            | Self::PeriodicPause
            | Self::UtcCorrection => Severity::Info,
            _ => Severity::Fault,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finding {
    pub rule: Rule,
    pub severity: Severity,
    pub count: u64,
    /// The first few occurrences.
    pub first: Vec<Example>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Example {
    /// Where the frame starts.
    pub offset: u64,
    /// Its line, once the offset is one in a text file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// Printable ASCII; other bytes are escaped.
    pub detail: String,
}

#[derive(Default)]
pub struct Findings(Vec<Finding>);

impl Findings {
    /// `detail` is formatted only for the first few.
    #[cold]
    pub fn add(&mut self, rule: Rule, offset: u64, detail: impl fmt::Display) {
        let finding = self.of(rule);
        finding.count += 1;
        if finding.first.len() < EXAMPLES {
            finding.first.push(Example { offset, line: None, detail: detail.to_string() });
        }
    }

    /// Adds later findings; `adjust` sees each example that is kept.
    pub fn merge(&mut self, later: Vec<Finding>, mut adjust: impl FnMut(&mut Example)) {
        for Finding { rule, count, first, .. } in later {
            let finding = self.of(rule);
            finding.count += count;
            for mut example in first.into_iter().take(EXAMPLES - finding.first.len()) {
                adjust(&mut example);
                finding.first.push(example);
            }
        }
    }

    /// Faults come first.
    pub fn take(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.0)
    }

    fn of(&mut self, rule: Rule) -> &mut Finding {
        let at = self.0.binary_search_by_key(&rule, |finding| finding.rule).unwrap_or_else(|at| {
            self.0.insert(at, Finding { rule, severity: rule.severity(), count: 0, first: Vec::new() });
            at
        });
        &mut self.0[at]
    }
}

/// Bytes from a module, escaped and cut to a readable length.
pub struct Quoted<'a>(pub &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let most = if self.0.is_ascii() { 100 } else { 24 };
        let (shown, rest) = self.0.split_at(self.0.len().min(most));
        write!(f, "`{}{}`", shown.escape_ascii(), if rest.is_empty() { "" } else { "..." })
    }
}

/// Milliseconds since midnight as `hh:mm:ss.sss`.
pub struct Clock(pub u32);

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.0 / 1000;
        write!(f, "{:02}:{:02}:{:02}.{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60, self.0 % 1000)
    }
}
