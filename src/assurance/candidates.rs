//! Which cases can meet a defect, and in which order to try them.

use super::defects::{Defect, Hint};
use crate::device::Variant;
use crate::runner::Evidence;
use crate::scenario::Case;
use std::collections::HashSet;

/// A case that passes on the sound module.
pub struct Witness<'a> {
    pub case: &'a Case,
    evidence: Vec<Evidence>,
    seconds: f64,
    /// The commands that it may send and the messages that it names, setup included.
    names: HashSet<String>,
    restarts: bool,
}

impl<'a> Witness<'a> {
    pub fn new(variant: &Variant, case: &'a Case, evidence: Vec<Evidence>, seconds: f64) -> Self {
        let commands = &case.uses.commands;
        let mut names: HashSet<String> = commands.iter().map(|command| command.name()).collect();
        names.extend(case.uses.messages.iter().cloned());
        if names.contains(crate::analysis::derived::SATELLITE) {
            names.extend(["GSV".into(), "GSA".into()]);
        }
        let restarts = case.uses.power || commands.iter().any(|command| variant.handling(command).reboots);
        Self { case, evidence, seconds, names, restarts }
    }

    fn is_likely(&self, defect: &Defect) -> bool {
        let any = |test: &dyn Fn(&Evidence) -> bool| self.evidence.iter().any(test);
        match &defect.hint {
            Hint::None => true,
            Hint::Names(names) => names.iter().any(|name| self.names.contains(name)),
            Hint::Motion => !self.case.uses.stimuli.is_empty() || self.case.uses.reference || self.case.uses.clock,
            Hint::Restart => self.restarts,
            Hint::Refusal => {
                any(&|one| matches!(one, Evidence::Refused(sent) if defect.touches.contains(&sent.name())))
            }
            Hint::Output => any(&|one| match one {
                Evidence::Seen(name) | Evidence::Absent(name) => {
                    !defect.touches.contains(name) && !name.ends_with("001")
                }
                _ => false,
            }),
            Hint::Edge(edge) => any(&|one| match one {
                Evidence::Accepted(sent) | Evidence::Refused(sent) | Evidence::Unanswered(sent) => edge.is_hit_by(sent),
                _ => false,
            }),
        }
    }
}

impl Defect {
    /// The cases that touch it: the likely ones first, and of those the shortest.
    pub fn witnesses<'w, 'a>(&self, all: &'w [Witness<'a>]) -> Vec<&'w Witness<'a>> {
        let touches = |one: &&Witness<'_>| {
            // A case that listens for rules or limits names no message, and judges all.
            let judges_all = one.case.uses.listens && one.names.is_empty();
            judges_all || self.touches.is_empty() || self.touches.iter().any(|name| one.names.contains(name))
        };
        let mut chosen: Vec<_> = all.iter().filter(touches).collect();
        chosen.sort_by_cached_key(|one| (!one.is_likely(self), (one.seconds * 1e3) as u64));
        chosen
    }
}
