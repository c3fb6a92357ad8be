//! Why a case ends early, and whose fault that is.

use crate::analysis::rules::Finding;
use crate::record::{Outcome, Problem, WireLine};
use crate::scenario::Scenario;
use crate::yaml::Position;
use std::{fmt, io};

#[derive(Debug)]
pub struct CaseError {
    outcome: Outcome,
    problem: Box<Problem>,
}

impl CaseError {
    fn new(outcome: Outcome, message: impl Into<String>) -> Self {
        Self { outcome, problem: Box::new(Problem::new(message)) }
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
        Self { outcome: Outcome::Fail, problem: Box::new(problem) }
    }

    pub fn broken_rule(finding: &Finding) -> Self {
        let mut error = Self::mismatch("sound output", finding.rule);
        error.problem.message =
            format!("stream rule {}: {} ({} in all)", finding.rule, finding.example(), finding.count);
        error
    }

    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    pub fn is_rig_fault(&self) -> bool {
        self.outcome == Outcome::Error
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
