//! A run as it happens, one JSON line an event, so that a crash loses no finished case.

use super::case::{CaseId, CaseResult, Outcome, Problem};
use super::run::{Identity, Left, Run, Source};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

/// What a module's task reports.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    Identified { identity: Identity, source: Source, planned: Vec<CaseId>, filtered_out: usize },
    Case(Box<CaseResult>),
    Left(Left),
    Done { seconds: f64, notes: Vec<String> },
}

impl Event {
    /// The module could not be reached or identified.
    pub fn preflight_error(problem: Problem) -> Self {
        Self::Case(Box::new(CaseResult::new(preflight(), Outcome::Error, vec![problem])))
    }
}

fn preflight() -> CaseId {
    CaseId { scenario: "rig".into(), name: "preflight".into(), ..CaseId::default() }
}

/// Builds a [`Run`] from events, live or from a journal.
pub struct Assembly {
    run: Run,
    /// The cases that each module has yet to run.
    due: Vec<VecDeque<CaseId>>,
}

impl Assembly {
    /// `run` lists its modules, without cases.
    pub fn new(run: Run) -> Self {
        Self { due: vec![VecDeque::from([preflight()]); run.modules.len()], run }
    }

    pub fn apply(&mut self, index: usize, event: Event) {
        let (Some(module), Some(due)) = (self.run.modules.get_mut(index), self.due.get_mut(index)) else { return };
        match event {
            Event::Identified { identity, source, planned, filtered_out } => {
                module.identity = identity;
                module.source = source;
                module.filtered_out = filtered_out;
                *due = planned.into();
            }
            Event::Case(case) => {
                if due.front() == Some(&case.id) {
                    due.pop_front();
                }
                module.cases.push(*case);
            }
            Event::Left(left) => module.left = Some(left),
            Event::Done { seconds, notes } => (module.seconds, module.notes) = (seconds, notes),
        }
    }

    pub fn note(&mut self, index: usize, note: String) {
        self.run.modules[index].notes.push(note);
    }

    /// Cases that are still due count as errors, so that a cut run never reads as a pass.
    pub fn finish(mut self, stopped: Option<String>) -> Run {
        let why = stopped.as_deref().unwrap_or("the module's task ended early");
        for (module, due) in self.run.modules.iter_mut().zip(self.due) {
            module.cases.extend(due.into_iter().map(|id| CaseResult::not_run(id, why)));
        }
        Run { stopped, ..self.run }
    }
}
