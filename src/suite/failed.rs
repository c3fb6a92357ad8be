//! `--failed`: the cases that failed or erred in an earlier run.

use super::target::Target;
use crate::error::Error;
use crate::record::{CaseId, CaseNames, ModuleRun, Outcome, Run};
use crate::report::text;
use crate::runner::Job;
use crate::scenario::Case;

/// Gives each module what failed in its slot, and drops those that had no failure.
/// Modules that are new to `earlier` get what failed on any. `now` is the new run's header.
/// Returns notes on what could make it pass without judging those failures.
pub fn select(earlier: &Run, job: &Job<'_>, now: &Run, targets: &mut Vec<Target>) -> Result<Vec<String>, Error> {
    let failed: CaseNames = earlier.modules.iter().flat_map(|module| failures(module, job)).collect();
    if failed.is_empty() {
        return Err(Error::input("--failed: no case failed or erred in that run"));
    }
    let in_slot = |target: &Target| earlier.modules.iter().find(|module| module.slot == target.name);
    let has_new_slots_only = !targets.iter().any(|target| in_slot(target).is_some());
    targets.retain_mut(|target| {
        let own = in_slot(target).map(|module| failures(module, job));
        let only = own.unwrap_or_else(|| {
            if has_new_slots_only || !target.is_simulated() { failed.clone() } else { CaseNames::new() }
        });
        let variant = target.slot.variant.as_deref();
        let mut cases = job.plan.cases.iter().filter(|case| variant.is_none() || case.is_for(variant));
        let has_case = cases.any(|case| only.contains(&case.id.key()) && case.is_selected(&job.selection));
        target.slot.only = Some(only);
        has_case
    });
    if targets.is_empty() {
        return Err(Error::input("--failed: none of the cases that failed or erred is selected for these modules"));
    }
    let known: CaseNames = job.plan.cases.iter().map(|case| case.id.key()).collect();
    let gone = failed.difference(&known).count();
    let mut notes = Vec::new();
    if gone > 0 {
        let lack = format!("these scenarios lack {} that failed or erred", text::count(gone, "case"));
        if now.strict {
            return Err(Error::input(format!("--failed: {lack}, so a strict run could not pass")));
        }
        notes.push(lack);
    }
    let is_left_out = |case: &&Case| failed.contains(&case.id.key()) && !case.is_selected(&job.selection);
    let left_out = job.plan.cases.iter().filter(is_left_out).count();
    if left_out > 0 {
        notes.push(format!("the selection leaves out {} that failed or erred", text::count(left_out, "case")));
    }
    let dropped = earlier.overrides.iter().filter(|given| !now.overrides.contains(given));
    notes.extend(dropped.map(|given| format!("that run had {given}, and this one has not")));
    Ok(notes)
}

/// A module that was never reached, or had a fault that no case caused, gets all its cases again.
fn failures(module: &ModuleRun, job: &Job<'_>) -> CaseNames {
    let failed = || module.cases.iter().filter(|case| matches!(case.outcome, Outcome::Fail | Outcome::Error));
    let is_of_no_case = |id: &CaseId| id.file.is_empty() && [CaseId::RIG, CaseId::OUTPUT].contains(&&*id.scenario);
    if failed().any(|case| is_of_no_case(&case.id)) {
        job.plan.cases.iter().map(|case| case.id.key()).collect()
    } else {
        failed().map(|case| case.id.key()).collect()
    }
}
