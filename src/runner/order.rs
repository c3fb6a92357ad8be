//! The order of a module's cases.

use super::Slot;
use crate::device::Variant;
use crate::device::contract::Risk;
use crate::scenario::Case;
use crate::scenario::file::{Need, Order};
use std::collections::HashMap;
use std::sync::Arc;

/// With this many for each command, the quick cases reach every command in about the first minute.
const QUICK_CASES_A_COMMAND: usize = 4;

/// In the order in which they run. A file without `order: any` has only `Corrections`, `Main` and the last two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Smoke,
    Listening,
    /// Commands and their replies, and nothing that takes time.
    Quick,
    /// Early, so that a base is soon free for its own cases.
    Corrections,
    Main,
    /// Before the first reboot, so that the module runs long enough to show a crash that takes half an hour.
    Measurements,
    LosesTheFixUnderSky,
    /// These fill the waits for a fix, so few are left when their turn comes.
    WithoutSky,
    LosesTheFix,
    /// Late, so that a lost module costs few results.
    MayLoseTheModule,
    NeedsWake,
}

impl Stage {
    fn of(case: &Case, variant: Option<&Arc<Variant>>, slot: &Slot) -> Self {
        let risks = case.risks(variant);
        let (needs_sky, loses_the_fix) = (case.needs.contains(&Need::Sky), case.loses_the_fix(variant));
        if case.needs_corrections() && slot.corrections.is_some() {
            Self::Corrections
        } else if case.needs_wake(variant) {
            Self::NeedsWake
        } else if risks.contains(&Risk::Sleep) || risks.contains(&Risk::Baud) {
            Self::MayLoseTheModule
        } else if case.order == Order::Written {
            Self::Main
        } else if case.has_tag("measure") {
            Self::Measurements
        } else if loses_the_fix {
            if needs_sky { Self::LosesTheFixUnderSky } else { Self::LosesTheFix }
        } else if case.uses.listens {
            Self::Listening
        } else if needs_sky {
            Self::Main
        } else if case.has_tag("smoke") {
            Self::Smoke
        } else if case.uses.takes_time || !risks.is_empty() {
            Self::WithoutSky
        } else {
            Self::Quick
        }
    }
}

/// Within a stage the cases keep the order of the files.
pub fn staged<'c>(cases: Vec<&'c Case>, variant: Option<&Arc<Variant>>, slot: &Slot) -> Vec<(Stage, &'c Case)> {
    let mut staged = Vec::from_iter(cases.into_iter().map(|case| (Stage::of(case, variant, slot), case)));
    let mut counts = HashMap::new();
    for (stage, case) in staged.iter_mut().filter(|(stage, _)| *stage == Stage::Quick) {
        let count = counts.entry(case.uses.commands.first().map(|command| command.name())).or_insert(0);
        *count += 1;
        if *count > QUICK_CASES_A_COMMAND {
            *stage = Stage::WithoutSky;
        }
    }
    staged.sort_by_key(|(stage, _)| *stage);
    staged
}

/// For a module without a fix: if the first of `due` would have to wait for one, a case that need not takes its turn.
pub fn fill_the_wait(due: &mut [(Stage, &Case)]) {
    let Some((_, next)) = due.first() else { return };
    if next.order == Order::Any
        && (next.needs.contains(&Need::Sky) || next.uses.listens)
        && let Some(other) = due.iter().position(|(stage, _)| matches!(stage, Stage::Quick | Stage::WithoutSky))
    {
        due[..=other].rotate_right(1);
    }
}
