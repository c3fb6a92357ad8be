//! Why a case ends early.

use crate::analysis::rules::Finding;
use crate::record::{Outcome, Problem};
use std::io;

#[derive(Debug)]
pub struct Halt {
    pub outcome: Outcome,
    pub problem: Box<Problem>,
}

impl Halt {
    fn new(outcome: Outcome, message: impl Into<String>) -> Self {
        Self { outcome, problem: Box::new(Problem::new(message)) }
    }

    pub fn fail(message: impl Into<String>) -> Self {
        Self::new(Outcome::Fail, message)
    }

    pub fn rig(message: impl Into<String>) -> Self {
        Self::new(Outcome::Error, message)
    }

    pub fn skip(message: impl Into<String>) -> Self {
        Self::new(Outcome::Skipped, message)
    }

    pub fn mismatch(expected: impl ToString, got: impl ToString) -> Self {
        let (expected, got) = (expected.to_string(), got.to_string());
        let mut halt = Self::fail(format!("expected {expected}, got {got}"));
        (halt.problem.expected, halt.problem.got) = (Some(expected), Some(got));
        halt
    }

    pub fn broken_rule(finding: &Finding) -> Self {
        let mut halt = Self::mismatch("sound output", finding.rule);
        halt.problem.message =
            format!("stream rule {}: {} ({} in all)", finding.rule, finding.example(), finding.count);
        halt
    }

    /// Names the scenario line, unless a more exact one is already named.
    pub fn at(mut self, position: &crate::yaml::Position, scenario: &crate::scenario::Scenario) -> Self {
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
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::rig(error.to_string())
    }
}
