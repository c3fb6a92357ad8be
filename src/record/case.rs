//! What became of one case on one module.

use super::measurement::{Measurement, Survey};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Pass,
    /// The module's fault.
    Fail,
    /// The rig's fault, or the case was due and did not run.
    Error,
    Skipped,
}

/// How firmly the specification asks for what a case checks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    /// It is stated.
    #[default]
    Must,
    /// It is only implied, so a failure is reported and does not fail the run.
    Should,
}

impl Level {
    pub fn is_must(&self) -> bool {
        *self == Self::Must
    }
}

/// Where a specification states something.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Citation {
    pub title: String,
    pub sections: Vec<String>,
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)?;
        self.sections.iter().try_for_each(|section| write!(f, ", {section}"))
    }
}

/// Names a case. `scenario` and `name` together are unique on a module and stable between runs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CaseId {
    pub scenario: String,
    pub name: String,
    pub file: String,
    pub line: usize,
    pub spec: Citation,
}

/// Cases by [`CaseId::key`].
pub type CaseNames = HashSet<(String, String)>;

impl CaseId {
    /// The scenario of the case that stands for a module which could not be reached.
    pub const RIG: &str = "rig";
    /// The scenario of the cases that stand for faults which no case caused.
    pub const OUTPUT: &str = "output";

    pub fn key(&self) -> (String, String) {
        (self.scenario.clone(), self.name.clone())
    }

    pub fn is_same_case(&self, other: &Self) -> bool {
        (&self.name, &self.scenario) == (&other.name, &other.scenario)
    }

    /// A case that the program adds, in [`Self::RIG`] or [`Self::OUTPUT`].
    pub fn added(scenario: &str, name: &str) -> Self {
        Self { scenario: scenario.into(), name: name.into(), ..Self::default() }
    }

    pub fn is_added(&self) -> bool {
        self.file.is_empty()
    }

    pub fn preflight() -> Self {
        Self::added(Self::RIG, "preflight")
    }
}

/// One frame of an excerpt, in printable ASCII.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WireLine {
    /// Seconds of module time, as in the transcript.
    pub at: f64,
    pub sent: bool,
    pub text: String,
    /// Where it starts in the case's transcript.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
}

/// Why a case did not pass.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Problem {
    /// One line that stands alone.
    pub message: String,
    /// `file:line` of the step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<String>,
    /// That line of the scenario.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub got: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub excerpt: Vec<WireLine>,
}

impl Problem {
    /// How the message starts when a case is cut short.
    pub const NOT_FINISHED: &str = "not finished: ";
    /// What follows that, if the case itself took too long.
    pub const CASE_TIME_LIMIT: &str = "the time limit for a case ran out";
    pub const NO_TRANSCRIPT: &str = "the transcript cannot be written";
    /// What is expected of a module that reboots by itself.
    pub const NO_REBOOT: &str = "no reboot";

    pub fn is_reboot(&self) -> bool {
        self.expected.as_deref() == Some(Self::NO_REBOOT)
    }

    /// In the transcript: that of the frame which it got, or else of the last frame shown.
    pub fn line(&self) -> Option<u64> {
        let is_got = |frame: &&WireLine| !frame.sent && self.got.as_ref().is_some_and(|got| frame.text.contains(got));
        self.excerpt.iter().rfind(is_got).or(self.excerpt.last())?.line
    }

    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }
}

/// A try that did not pass and was repeated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    pub outcome: Outcome,
    pub seconds: f64,
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CaseResult {
    #[serde(flatten)]
    pub id: CaseId,
    pub outcome: Outcome,
    /// The case's, or `must` if more went wrong than what its steps check.
    #[serde(default, skip_serializing_if = "Level::is_must")]
    pub level: Level,
    /// The source by which this firmware is known to fail in this way.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub known: Option<String>,
    /// Module time of the last try, its restore included.
    pub seconds: f64,
    /// Empty for a pass. After the first come those of the stream rules, teardown and restore.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub problems: Vec<Problem>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier_attempts: Vec<Attempt>,
    /// The one that its excerpts are from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub transcript: Option<String>,
    /// Behaviour that the specification leaves open.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub recorded: IndexMap<String, String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub measurements: Vec<Measurement>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub survey: Option<Survey>,
    /// Index of the run's waiver that accepts this failure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waiver: Option<usize>,
}

impl CaseResult {
    pub fn new(id: CaseId, outcome: Outcome, problems: Vec<Problem>) -> Self {
        Self {
            id,
            outcome,
            level: Level::Must,
            known: None,
            seconds: 0.0,
            problems,
            earlier_attempts: Vec::new(),
            transcript: None,
            recorded: IndexMap::new(),
            measurements: Vec::new(),
            survey: None,
            waiver: None,
        }
    }

    pub fn not_run(id: CaseId, why: &str) -> Self {
        Self::new(id, Outcome::Error, vec![Problem::new(format!("not run: {why}"))])
    }

    /// An error with no more to it than its reason, which many cases may share.
    pub fn is_not_run(&self) -> bool {
        self.outcome == Outcome::Error && self.reason().starts_with("not run: ")
    }

    /// The run ended, or never reached the module, before this case had a verdict.
    pub fn is_unfinished(&self) -> bool {
        let reason = self.reason();
        let was_cut_short = reason.contains(Problem::NOT_FINISHED) && !reason.ends_with(Problem::CASE_TIME_LIMIT)
            || reason.starts_with(Problem::NO_TRANSCRIPT);
        self.outcome == Outcome::Error && (self.is_not_run() || was_cut_short || self.id == CaseId::preflight())
    }

    /// Failed without a waiver, or was hit by a rig fault.
    pub fn needs_attention(&self) -> bool {
        matches!(self.outcome, Outcome::Fail | Outcome::Error) && self.waiver.is_none() && !self.is_not_run()
    }

    /// The module passed or failed it.
    pub fn is_judged(&self) -> bool {
        matches!(self.outcome, Outcome::Pass | Outcome::Fail)
    }

    /// Failed at the level `should`.
    pub fn is_advisory(&self) -> bool {
        self.outcome == Outcome::Fail && self.level == Level::Should
    }

    pub fn has_excerpt(&self) -> bool {
        let earlier = self.earlier_attempts.iter().flat_map(|attempt| &attempt.problems);
        self.problems.iter().chain(earlier).any(|problem| !problem.excerpt.is_empty())
    }

    pub fn is_flaky(&self) -> bool {
        self.outcome == Outcome::Pass && !self.earlier_attempts.is_empty()
    }

    /// The first problem's message, or the reason for a skip.
    pub fn reason(&self) -> &str {
        self.problems.first().map_or("", |problem| &problem.message)
    }
}
