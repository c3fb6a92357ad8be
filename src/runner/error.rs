//! Why a case ends early, and whose fault that is.

use crate::analysis::rules::Finding;
use crate::record::{Level, Outcome, Problem, WireLine};
use crate::scenario::Scenario;
use crate::yaml::Position;
use std::{fmt, io};

#[derive(Debug)]
pub struct CaseError {
    outcome: Outcome,
    kind: Kind,
    problem: Box<Problem>,
    /// Where the frame starts that shows it, if one does.
    offset: Option<u64>,
}

/// What sets a failure apart from others.
#[derive(Debug, PartialEq)]
enum Kind {
    Plain,
    /// The module refused a command.
    Refusal,
    /// The specification only implies what was expected.
    Implied,
    BrokenRule(Box<Finding>),
}

impl CaseError {
    fn new(outcome: Outcome, message: impl Into<String>) -> Self {
        Self { outcome, kind: Kind::Plain, problem: Box::new(Problem::new(message)), offset: None }
    }

    /// The module's fault.
    pub fn fail(message: impl Into<String>) -> Self {
        Self::new(Outcome::Fail, message)
    }

    /// Not the module's fault, and no verdict on it.
    pub fn rig(message: impl Into<String>) -> Self {
        Self::new(Outcome::Error, message)
    }

    pub fn skip(message: impl Into<String>) -> Self {
        Self::new(Outcome::Skipped, message)
    }

    pub fn mismatch(expected: impl ToString, got: impl ToString) -> Self {
        let (expected, got) = (expected.to_string(), got.to_string());
        let message = format!("expected {expected}, got {got}");
        let problem = Problem { expected: Some(expected), got: Some(got), ..Problem::new(message) };
        Self { outcome: Outcome::Fail, kind: Kind::Plain, problem: Box::new(problem), offset: None }
    }

    pub fn broken_rule(finding: &Finding) -> Self {
        let mut error = Self::mismatch("sound output", finding.rule);
        error.problem.message =
            format!("stream rule {}: {} ({} in all)", finding.rule, finding.example(), finding.count);
        let offset = finding.first.first().map(|example| example.offset);
        Self { kind: Kind::BrokenRule(Box::new(finding.clone())), offset, ..error }
    }

    pub fn reboot(banner: &str) -> Self {
        Self::mismatch(Problem::NO_REBOOT, format!("a reboot that nothing caused ({banner})"))
    }

    pub fn refusal(expected: impl ToString, got: impl ToString) -> Self {
        Self { kind: Kind::Refusal, ..Self::mismatch(expected, got) }
    }

    pub fn is_refusal(&self) -> bool {
        self.kind == Kind::Refusal
    }

    /// A case whose setup the module refuses cannot tell anything.
    pub fn in_setup(self) -> Self {
        match self.outcome {
            _ if self.is_refusal() => Self::skip(format!("the module refuses the setup: {self}")),
            Outcome::Skipped => self,
            _ => self.during("setup"),
        }
    }

    /// For what the steps of a case at this level have found.
    pub fn at_level(self, level: Level) -> Self {
        match level {
            Level::Should if self.outcome == Outcome::Fail => Self { kind: Kind::Implied, ..self },
            Level::Must if self.is_implied() => Self { kind: Kind::Plain, ..self },
            _ => self,
        }
    }

    pub fn is_implied(&self) -> bool {
        self.kind == Kind::Implied
    }

    pub fn finding(&self) -> Option<&Finding> {
        if let Kind::BrokenRule(finding) = &self.kind { Some(finding) } else { None }
    }

    pub fn in_frame(self, offset: u64) -> Self {
        Self { offset: Some(offset), ..self }
    }

    pub fn offset(&self) -> Option<u64> {
        self.offset
    }

    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    pub fn is_rig_fault(&self) -> bool {
        self.outcome == Outcome::Error
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn into_problem(self) -> Problem {
        *self.problem
    }

    /// Names the scenario line, unless a more exact one is already named.
    pub fn at(mut self, position: &Position, scenario: &Scenario) -> Self {
        if self.problem.location.is_none() {
            self.problem.location = Some(position.to_string());
            self.problem.source = scenario.line(position).map(|line| line.trim().into());
        }
        self
    }

    pub fn during(mut self, what: &str) -> Self {
        self.problem.message = format!("{what}: {}", self.problem.message);
        self
    }

    pub fn followed_by(mut self, text: &str) -> Self {
        self.problem.message += text;
        self
    }

    pub fn showing(mut self, frames: impl IntoIterator<Item = WireLine>) -> Self {
        self.problem.excerpt.extend(frames);
        self
    }
}

impl fmt::Display for CaseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problem.message)
    }
}

impl From<io::Error> for CaseError {
    fn from(error: io::Error) -> Self {
        Self::rig(error.to_string())
    }
}
