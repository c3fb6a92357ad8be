//! What the rules report, grouped by rule in bounded memory.

use serde::{Deserialize, Serialize};
use std::fmt;

const EXAMPLES: usize = 3;

/// Faults come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    NoFrames,
    BadChecksum,
    MissingChecksum,
    LineEnding,
    CutSentences,
    OtherProtocol,
    FieldCount,
    FieldValue,
    GsvGroup,
    TimeBackwards,
    TimeFrozen,
    MissedEpoch,
    MessageStops,
    FallingBehind,
    EarlyDate,
    EpochDisagrees,
    TimeDisagrees,
    DopDisagrees,
    SatellitesDisagree,
    ErrorsDisagree,
    RtcmDisagrees,
    TrackDisagrees,
    ValueJumps,
    ValueFrozen,
    Talker,
    SatelliteNumber,
    ForbiddenMessage,
    StrayBytes,
    UncheckedSentence,
    UndocumentedMessage,
    PeriodicPause,
    UtcCorrection,
    UnusualValue,
    DamagedFile,
}

/// A set of rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules(u64);

impl Rules {
    #[inline]
    pub fn insert(&mut self, rule: Rule) {
        self.0 |= 1 << rule as u8;
    }

    pub fn contains(self, rule: Rule) -> bool {
        self.0 >> rule as u8 & 1 == 1
    }
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        let mut set = Self::default();
        rules.into_iter().for_each(|rule| set.insert(rule));
        set
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Fault,
    Info,
}

impl Rule {
    pub fn needs_variant(self) -> bool {
        use Rule::*;
        matches!(
            self,
            MissingChecksum | CutSentences | OtherProtocol | EarlyDate | Talker | SatelliteNumber | ForbiddenMessage
        )
    }

    pub fn severity(self) -> Severity {
        if self < Self::StrayBytes { Severity::Fault } else { Severity::Info }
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

impl Finding {
    /// The first occurrence, in words.
    pub fn example(&self) -> &str {
        self.first.first().map_or("", |example| &example.detail)
    }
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
pub struct Findings {
    found: Vec<Finding>,
    /// The rules that have had something to judge. Of the others, no finding is no evidence.
    pub applied: Rules,
    pub ignores_information: bool,
}

impl Findings {
    #[inline]
    pub fn judged(&mut self, rule: Rule) {
        self.applied.insert(rule);
    }

    /// `detail` is formatted only for the first few.
    #[cold]
    pub fn add(&mut self, rule: Rule, offset: u64, detail: impl fmt::Display) {
        if self.ignores_information && rule.severity() == Severity::Info {
            return;
        }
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

    pub fn fault_offsets(&self) -> impl Iterator<Item = u64> {
        let faults = self.found.iter().filter(|finding| finding.severity == Severity::Fault);
        faults.filter_map(|finding| Some(finding.first.first()?.offset))
    }

    /// Faults come first.
    pub fn so_far(&self) -> &[Finding] {
        &self.found
    }

    pub fn take(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.found)
    }

    fn of(&mut self, rule: Rule) -> &mut Finding {
        let at = self.found.binary_search_by_key(&rule, |finding| finding.rule).unwrap_or_else(|at| {
            self.found.insert(at, Finding { rule, severity: rule.severity(), count: 0, first: Vec::new() });
            at
        });
        &mut self.found[at]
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
