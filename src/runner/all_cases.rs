//! A module's cases one after another, with retries, between the two readings of all its settings.

use super::corrections::base;
use super::error::CaseError;
use super::expect::NO_REPLY;
use super::order::{Stage, fill_the_wait};
use super::skip::{obstacle, skip_reason};
use super::{Evidence, Job, Module, Slot, StopReason, case};
use crate::record::journal::Event;
use crate::record::{Attempt, CaseId, CaseResult, Left, Level, Outcome, Problem};
use crate::scenario::Case;
use std::time::Duration;

pub async fn run(
    module: &mut Module<'_>,
    job: &Job<'_>,
    slot: &Slot,
    cases: &[(Stage, &Case)],
    has_sky: bool,
    report: &dyn Fn(Event),
) -> Vec<Vec<Evidence>> {
    let is_due = |case: &&Case| case.uses.listens && skip_reason(case, &module.session, job, slot, has_sky).is_none();
    module.listening.claim_rules(
        cases.iter().map(|&(_, case)| case).filter(is_due).flat_map(|case| case.uses.rules.iter().copied()),
    );
    let mut evidence = Vec::new();
    let mut lost = None;
    let (done, mut due): (Vec<(Stage, &Case)>, Vec<_>) =
        cases.iter().partition(|(_, case)| slot.done.contains(&case.id.key()));
    let mut has_acted = done.iter().any(|(_, case)| case.acts_on_the_module()) && module.session.port().may_send();
    let mut may_have_changed = has_acted && done.iter().any(|(_, case)| may_change(module, case));
    if may_have_changed {
        module.read_all_settings(job).await;
    }
    let mut faults = Vec::new();
    // A base serves before or after its own cases with corrections.
    let before_corrections = due.partition_point(|(stage, _)| *stage < Stage::Corrections);
    let as_rover = due.partition_point(|(stage, _)| *stage <= Stage::Corrections);
    let serves_at =
        if slot.rovers.as_ref().is_some_and(|rovers| rovers.come_first) { before_corrections } else { as_rover };
    for index in 0..=due.len() {
        if index == as_rover {
            slot.corrections.iter().for_each(|source| source.release());
        }
        if let Some(rovers) = slot.rovers.as_ref().filter(|_| index == serves_at && lost.is_none()) {
            let served = base::serve(module, job, slot, rovers, None).await;
            may_have_changed |= served.was_asked;
            has_acted |= served.was_asked;
            lost = served.lost;
            served.fault.into_iter().for_each(|fault| report(Event::Case(Box::new(fault))));
        }
        if has_sky && module.session.monitor().fix().since(Duration::ZERO) == Some(false) {
            // A base is not kept waiting.
            let end = if index < as_rover { as_rover } else { due.len() };
            fill_the_wait(&mut due[index..end]);
        }
        let Some(&(_, case)) = due.get(index) else { break };
        let mut result = if let Some(reason) = skip_reason(case, &module.session, job, slot, has_sky) {
            CaseResult::new(case.id.clone(), Outcome::Skipped, vec![Problem::new(reason)])
        } else if let Some(reason) = job.cancel.reason() {
            CaseResult::not_run(case.id.clone(), &reason.to_string())
        } else if let Some(cause) = &lost {
            CaseResult::not_run(case.id.clone(), &format!("the module was lost: {cause}"))
        } else if let Some(cause) = obstacle(case, &module.session) {
            CaseResult::not_run(case.id.clone(), cause)
        } else {
            has_acted |= case.acts_on_the_module() && module.session.port().may_send();
            if has_acted && may_change(module, case) {
                may_have_changed = true;
                module.read_all_settings(job).await;
            }
            let tried = try_until_it_passes(module, job, slot, case).await;
            module.standing.after_case(case, &tried.result);
            lost = tried.lost;
            if job.keeps_evidence && tried.result.outcome == Outcome::Pass {
                evidence.push(tried.evidence);
            }
            tried.result
        };
        if result.outcome != Outcome::Fail {
            result.level = case.level;
        }
        let port = module.session.port_mut();
        port.flush_transcript();
        if let Some(error) = port.take_transcript_error() {
            let cause = format!("{}: {error}", Problem::NO_TRANSCRIPT);
            result.problems.push(Problem::new(&cause));
            if result.outcome != Outcome::Fail || result.is_advisory() {
                result.outcome = Outcome::Error;
            }
            job.cancel.request(StopReason::CannotWrite(cause));
        }
        let has_failed = matches!(result.outcome, Outcome::Fail | Outcome::Error) && !result.is_advisory();
        if job.fail_fast && (has_failed || module.standing.unreported(None).next().is_some()) {
            job.cancel.request(StopReason::FailFast);
        }
        // Before the case that they excuse, in case the process is killed between the two.
        report_faults(module, &mut faults, report);
        report(Event::Case(Box::new(result)));
    }
    if may_have_changed {
        let (left, fault) = leave(module, lost).await;
        faults.extend(fault);
        report(Event::Faults(faults));
        report(Event::Left(left));
    } else if lost.is_none() && module.session.port().may_send() {
        module.end_sleep_lock().await;
        if has_acted {
            report(Event::Left(Left::default()));
        }
    }
    evidence
}

/// Compares the settings with those that were found. A hang or a reboot meanwhile is a case of its own.
async fn leave(module: &mut Module<'_>, lost: Option<String>) -> (Left, Option<CaseResult>) {
    let Module { session, settings, .. } = module;
    let (start, was_lost) = (session.now(), lost.is_some());
    let mut left = settings.leave(session, lost).await;
    let banner = session.port_mut().monitor_mut().take_surprise_boot();
    let is_gone = !was_lost && !left.differences.is_empty() && !session.answers().await.unwrap_or(false);
    let error = match banner {
        _ if is_gone => {
            let is_silent = !session.port().is_broken() && session.monitor().is_silent(session.now());
            match session.line_fault(start, is_silent).await {
                None if is_silent => CaseError::mismatch("an answer after the last case", "silence"),
                fault => CaseError::rig(fault.unwrap_or("the module could not be reached after the last case".into())),
            }
        }
        Some(banner) if !was_lost => CaseError::reboot(&banner),
        _ => return (left, None),
    };
    let error = session.port().with_excerpt(error, start);
    settings.assume_all_lost();
    if settings.restore(session, true).await.is_ok() {
        left = settings.leave(session, None).await;
    }
    let id = CaseId::added(CaseId::OUTPUT, "keeps running to the end");
    (left, Some(CaseResult::new(id, error.outcome(), vec![error.into_problem()])))
}

fn may_change(module: &Module<'_>, case: &Case) -> bool {
    module.session.known_variant().is_some_and(|variant| case.may_change(variant))
}

/// Reports the standing faults, unless they are those that were `reported` last.
fn report_faults(module: &Module<'_>, reported: &mut Vec<CaseResult>, report: &dyn Fn(Event)) {
    if reported.is_empty() && module.standing.unreported(None).next().is_none() {
        return;
    }
    let noise = module.session.monitor().noise_since(Duration::ZERO);
    let faults = Vec::from_iter(module.standing.unreported(noise.as_deref()));
    if faults != *reported {
        report(Event::Faults(faults.clone()));
        *reported = faults;
    }
}

async fn try_until_it_passes(module: &mut Module<'_>, job: &Job<'_>, slot: &Slot, case: &Case) -> case::Tried {
    let mut earlier = Vec::new();
    let mut has_failed_a_must = false;
    loop {
        let mut tried = case::try_once(module, job, slot, case).await;
        let has_rebooted = tried.result.problems.iter().any(Problem::is_reboot);
        if !has_rebooted && has_found_lost_commands(module, &tried).await {
            continue;
        }
        let CaseResult { outcome, seconds, .. } = tried.result;
        has_failed_a_must |= outcome == Outcome::Fail && !tried.result.is_advisory();
        // Firmware that crashes now and then passes nearly every second try.
        let has_crashed = has_rebooted || outcome == Outcome::Fail && tried.may_have_crashed;
        let is_final =
            earlier.len() == job.retries || has_crashed || tried.lost.is_some() || job.cancel.reason().is_some();
        if is_final || matches!(outcome, Outcome::Pass | Outcome::Skipped) {
            // Only a pass lifts a failure.
            if outcome != Outcome::Pass && has_failed_a_must {
                (tried.result.outcome, tried.result.level) = (Outcome::Fail, Level::Must);
            } else if outcome == Outcome::Skipped && earlier.iter().any(|one: &Attempt| one.outcome == Outcome::Fail) {
                tried.result.outcome = Outcome::Fail;
            }
            tried.result.earlier_attempts = earlier;
            return tried;
        }
        // The same window would give the same verdict.
        if case.uses.listens {
            module.listening.forget_window();
        }
        earlier.push(Attempt { outcome, seconds, problems: tried.result.problems });
    }
}

/// Whether a missing reply has shown, for the first time, that the module must be kept awake. The try was then unfair.
async fn has_found_lost_commands(module: &mut Module<'_>, tried: &case::Tried) -> bool {
    let session = &mut module.session;
    let lacked_a_reply = tried.result.problems.first().is_some_and(|problem| problem.got.as_deref() == Some(NO_REPLY));
    lacked_a_reply
        && tried.lost.is_none()
        && !session.loses_commands()
        && session.test_for_lost_commands().await.is_ok()
        && session.loses_commands()
}
