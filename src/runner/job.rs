//! What the runner is given, and the evidence that it gives back.

use super::cancel::Cancel;
use super::corrections::Rovers;
use super::port::Source as CorrectionSource;
use super::session::Access;
use crate::analysis::place::Position;
use crate::device::contract::Risk;
use crate::device::{Profiles, Variant};
use crate::protocol::command::Command;
use crate::record::{CaseNames, Selection, Source};
use crate::scenario::action::Limits;
use crate::scenario::{Case, Plan};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// What all modules of a run share.
#[derive(Clone)]
pub struct Job<'a> {
    pub plan: &'a Plan,
    pub profiles: &'a Profiles,
    pub selection: Selection,
    /// The cases that the verdict is about: those of a plan, or else all.
    pub scope: Selection,
    pub allowed: Vec<Risk>,
    /// Replace the limits of the measurements with these names.
    pub limits: Limits,
    pub retries: usize,
    pub fail_fast: bool,
    pub case_time: Option<Duration>,
    pub seed: u64,
    pub keeps_evidence: bool,
    /// Off only for a module that is thrown away after one case.
    pub restores: bool,
    /// No byte may be written to a module.
    pub listens_only: bool,
    pub cancel: Cancel,
}

impl<'a> Job<'a> {
    pub fn new(plan: &'a Plan, profiles: &'a Profiles) -> Self {
        Self {
            plan,
            profiles,
            selection: Selection::default(),
            scope: Selection::default(),
            allowed: Vec::new(),
            limits: Limits::new(),
            retries: 0,
            fail_fast: false,
            case_time: None,
            seed: 0,
            keeps_evidence: true,
            restores: true,
            listens_only: false,
            cancel: Cancel::default(),
        }
    }

    /// A module's cases, and how many in the scope are left out of all shards.
    pub fn cases_for(&self, variant: Option<&Arc<Variant>>, slot: &Slot) -> (Vec<&'a Case>, usize) {
        let is_selected = |case: &&Case| {
            case.is_selected_on(variant, &self.selection)
                && slot.only.as_ref().is_none_or(|only| only.contains(&case.id.key()))
        };
        let (selected, left_out): (Vec<&Case>, Vec<&Case>) =
            self.plan.cases.iter().filter(|case| case.is_for(variant.map(Arc::as_ref))).partition(is_selected);
        let (part, parts) = self.selection.shard.unwrap_or((1, 1));
        let filtered_out = left_out.iter().filter(|case| case.is_selected_on(variant, &self.scope)).count();
        (selected.into_iter().skip(part - 1).step_by(parts).collect(), filtered_out)
    }

    pub(super) fn access(&self) -> Access {
        let mut cases = self.plan.cases.iter().filter(|case| case.is_selected(&self.selection));
        if self.listens_only {
            Access::Listen
        } else if cases.all(|case| case.uses.listens && case.variants.is_none()) {
            Access::ListenIfUnknown
        } else {
            Access::Full
        }
    }

    pub(super) fn allows(&self, risk: Risk, slot: &Slot) -> bool {
        matches!(slot.source, Source::Simulator | Source::Replay) || self.allowed.contains(&risk)
    }
}

/// A clock that is known to be right.
#[derive(Clone, Copy, Debug)]
pub enum Clock {
    Host,
    /// It shows this when the line is opened, and runs with the line's time.
    Simulated(chrono::DateTime<chrono::Utc>),
}

/// What the rig says of one module. Whatever is missing is detected or done without.
#[derive(Clone, Debug, Default)]
pub struct Slot {
    pub source: Source,
    pub variant: Option<Arc<Variant>>,
    pub baud: Option<u32>,
    /// The highest rate that the rig vouches for.
    pub max_baud: Option<u32>,
    pub provides_sky: bool,
    /// It had a fix before it was flashed or the run was resumed, so it gets the time that a start takes.
    pub had_fix: bool,
    /// Of the job's cases, only these.
    pub only: Option<CaseNames>,
    /// The cases that had their result before the run was resumed.
    pub done: CaseNames,
    pub reference: Option<Position>,
    pub clock: Option<Clock>,
    pub corrections: Option<Arc<dyn CorrectionSource>>,
    /// The slots that take their corrections from this one.
    pub rovers: Option<Arc<Rovers>>,
    /// For the record: the labgrid place that it is on.
    pub place: Option<String>,
    /// For the module's notes.
    pub note: Option<String>,
    /// Where to keep what has yet to be put back, in case the process is killed.
    pub pending_file: Option<PathBuf>,
}

impl Slot {
    pub fn likely_baud(&self) -> Option<u32> {
        self.baud.or(self.variant.as_ref().map(|variant| variant.baud))
    }
}

/// What the `steps` of a passed case really did.
#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    Accepted(Command),
    Refused(Command),
    /// No answer was due, or silence was expected.
    Unanswered(Command),
    Seen(String),
    Absent(String),
}
