//! A run as it happens, one JSON line an event, so that a crash loses no finished case.
//!
//! The first line is the record so far; each further line is `[MODULE_INDEX, EVENT]`. It is not forced to disk, so a
//! power loss can cost the last cases.

use super::case::{CaseId, CaseResult, Outcome, Problem};
use super::run::{Identity, Left, ModuleRun, Run, Source, add_new};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

/// What a module's task reports.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event {
    Place(String),
    Identified {
        identity: Identity,
        source: Source,
        planned: Vec<CaseId>,
        filtered_out: usize,
        #[serde(default)]
        has_sky: bool,
        /// For each of `planned`, whether this rig will skip it. Only the estimate of the time left needs that.
        #[serde(skip)]
        will_skip: Vec<bool>,
    },
    Case(Box<CaseResult>),
    /// The faults so far that no case has failed on. Those that remain so become the module's last cases.
    Faults(Vec<CaseResult>),
    Left(Left),
    Done {
        seconds: f64,
        notes: Vec<String>,
    },
}

impl Event {
    /// The module could not be reached or identified.
    pub fn preflight_error(problem: Problem) -> Self {
        Self::Case(Box::new(CaseResult::new(CaseId::preflight(), Outcome::Error, vec![problem])))
    }
}

/// Builds a [`Run`] from events, live or from a journal.
pub struct Assembly {
    run: Run,
    /// The cases that each module has yet to run.
    due: Vec<VecDeque<CaseId>>,
    faults: Vec<Vec<CaseResult>>,
}

impl Assembly {
    /// `run` lists its modules. They have cases only if it is resumed.
    pub fn new(run: Run) -> Self {
        let modules = run.modules.len();
        Self { due: vec![VecDeque::from([CaseId::preflight()]); modules], faults: vec![Vec::new(); modules], run }
    }

    pub fn apply(&mut self, index: usize, event: Event) {
        let (Some(module), Some(due)) = (self.run.modules.get_mut(index), self.due.get_mut(index)) else { return };
        match event {
            Event::Identified { identity, source, planned, filtered_out, has_sky, .. } => {
                module.had_sky = has_sky;
                module.identity = identity;
                module.source = source;
                module.filtered_out = filtered_out;
                *due = planned.into();
            }
            Event::Case(case) => {
                if let Some(place) = due.iter().position(|id| *id == case.id) {
                    due.remove(place);
                }
                module.cases.push(with_transcript(*case, module));
            }
            Event::Place(place) => module.place = Some(place),
            Event::Faults(faults) => {
                self.faults[index] = faults.into_iter().map(|fault| with_transcript(fault, module)).collect();
            }
            Event::Left(left) => module.left.get_or_insert_default().join(left),
            Event::Done { seconds, notes } => {
                module.seconds += seconds;
                add_new(&mut module.notes, &notes);
            }
        }
    }

    pub fn note(&mut self, index: usize, note: String) {
        self.run.modules[index].notes.push(note);
    }

    /// Cases that are still due count as errors, so that a cut run never reads as a pass.
    pub fn finish(mut self, stopped: Option<String>) -> Run {
        let why = stopped.as_deref().unwrap_or("the module's task ended early");
        for ((module, due), mut faults) in self.run.modules.iter_mut().zip(self.due).zip(self.faults) {
            module.cases.extend(due.into_iter().map(|id| CaseResult::not_run(id, why)));
            // A resumed run finds them again.
            faults.retain(|fault| {
                !module.cases.iter().any(|case| (&case.id, case.outcome) == (&fault.id, fault.outcome))
            });
            module.cases.extend(faults);
        }
        Run { stopped, ..self.run }
    }
}

/// A module that is resumed has several, and writes to the last.
fn with_transcript(case: CaseResult, module: &ModuleRun) -> CaseResult {
    let current = module.later_transcripts.last().or(module.transcript.as_ref());
    CaseResult { transcript: current.filter(|_| case.has_excerpt()).cloned(), ..case }
}
