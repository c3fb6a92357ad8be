//! Finds the failures that are known for a module's firmware: those that its overlays reproduce on the simulator.

use super::simulate::try_case;
use crate::device::Variant;
use crate::parallel;
use crate::record::{CaseResult, ModuleRun, Outcome, Problem};
use crate::runner::{Cancel, Job};
use std::sync::Arc;

pub fn mark_known_failures(job: &Job<'_>, variant: &Arc<Variant>, module: &mut ModuleRun) {
    let is_failed = |case: &CaseResult| case.outcome == Outcome::Fail;
    let Some(version) = module.identity.firmware.as_deref().filter(|version| variant.has_overlay_for(version)) else {
        return;
    };
    let Some(Ok(firmware)) = module.cases.iter().any(is_failed).then(|| variant.with_firmware(version)) else { return };
    // With no overlay, with one, and so on: the one that brings a failure in is its source.
    let stages = (0..=firmware.firmware_sources.len()).map(|count| firmware.with_first_overlays(count).map(Arc::new));
    let Ok(stages) = stages.collect::<Result<Vec<_>, _>>() else { return };
    let job = Job { keeps_evidence: false, restores: false, case_time: None, cancel: Cancel::default(), ..job.clone() };
    let source_of = |result: &CaseResult| {
        let problem = result.problems.first().filter(|_| is_failed(result))?;
        let case = job.plan.cases.iter().find(|case| case.id == result.id && case.is_for(Some(variant)))?;
        let reproduces = |played: &Arc<Variant>| {
            let tried = try_case(&job, variant, played, case);
            tried.is_ok_and(|(again, _)| is_failed(&again) && is_same(&again.problems[0], problem))
        };
        let last_without = stages.iter().rposition(|played| !reproduces(played))?;
        firmware.firmware_sources.get(last_without).cloned()
    };
    let sources = parallel::on_cores(&module.cases, source_of);
    module.cases.iter_mut().zip(sources).for_each(|(case, source)| case.known = source);
}

/// A reply must be the same. Of output, whose numbers change with the sky and the time, the words must be.
fn is_same(one: &Problem, other: &Problem) -> bool {
    let words = |problem: &Problem| {
        let got = problem.got.as_deref().unwrap_or(&problem.message);
        if got.starts_with('P') { got.to_owned() } else { got.chars().filter(char::is_ascii_lowercase).collect() }
    };
    one.location == other.location && words(one) == words(other)
}
