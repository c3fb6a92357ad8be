//! One try at one case: setup, steps, teardown, proof of life, restore.

use super::halt::Halt;
use super::restore::OUTPUT_TIME;
use super::session::Session;
use super::steps::Steps;
use super::{Evidence, Job, Slot};
use crate::analysis::rules::Severity;
use crate::device::contract::Risk;
use crate::record::{CaseResult, Outcome, Source};
use crate::scenario::Case;
use crate::scenario::file::Need;
use std::collections::BTreeSet;
use std::time::Duration;

/// Two epochs: a module that says nothing of its fix in this time has those sentences switched off.
pub const FIX_REPORT_TIME: Duration = Duration::from_millis(2500);
/// A cold start under a poor sky.
const FIX_TIME: Duration = Duration::from_secs(180);
/// Replies to a step that was given up must not reach the next one.
const LATE_REPLIES: Duration = Duration::from_millis(1200);

pub struct Tried {
    pub result: CaseResult,
    pub evidence: Vec<Evidence>,
    /// Why the module cannot be reached any more.
    pub lost: Option<String>,
}

fn risks(case: &Case, session: &Session<'_>) -> BTreeSet<Risk> {
    session.variant.as_ref().map_or_else(|| case.declared_risks.clone(), |variant| case.risks(variant))
}

/// Why this rig cannot or may not run the case.
pub fn obstacle(case: &Case, session: &Session<'_>, job: &Job<'_>, slot: &Slot, has_sky: bool) -> Option<String> {
    let transport = &session.wire.transport;
    if slot.source == Source::Replay && case.uses.sends {
        return Some("it sends commands, and a replayed log cannot answer".into());
    }
    let acts = case.uses.sends || case.uses.power || case.uses.baud || !case.uses.stimuli.is_empty();
    if slot.source != Source::Replay && acts && !session.wire.may_send() {
        return Some("it acts on the module, and this run only listens".into());
    }
    if let Some(reason) = case.firmware.iter().find_map(|firmware| firmware.excludes(session.firmware.as_deref())) {
        return Some(reason);
    }
    let lacking = case.needs.iter().find_map(|need| match need {
        Need::Sky if !has_sky => Some("sky: the module had no fix at the start".into()),
        Need::Power if !transport.can_switch_power() => Some("power: the rig cannot switch it".into()),
        Need::Reference if slot.reference.is_none() => Some("reference: the rig has no surveyed position".into()),
        Need::Time if slot.source == Source::Replay => Some("time: a log does not tell when it was made".into()),
        Need::Time if slot.clock.is_none() => {
            Some("time: the host's clock is not known to be right; if it is, say `provides: [time]`".into())
        }
        Need::Stimulus => {
            let any = [crate::Stimulus::SkyBlocked];
            let wanted = if case.uses.stimuli.is_empty() { &any[..] } else { &case.uses.stimuli };
            let missing = wanted.iter().find(|stimulus| !transport.can_stimulate(stimulus))?;
            Some(format!("stimulus: the rig has none for `{}`", missing.kind()))
        }
        _ => None,
    });
    let risks = risks(case, session);
    let forbidden: Vec<String> = risks.iter().filter(|risk| !job.allows(**risk, slot)).map(Risk::to_string).collect();
    if let Some(lacking) = lacking {
        Some(format!("needs {lacking}"))
    } else if (case.uses.baud || risks.contains(&Risk::Baud)) && transport.baud().is_none() {
        Some("needs a link that can change its baud rate".into())
    } else {
        (!forbidden.is_empty()).then(|| format!("needs --allow {}", forbidden.join(",")))
    }
}

pub async fn attempt(session: &mut Session<'_>, job: &Job<'_>, slot: &Slot, case: &Case) -> Tried {
    let start = session.wire.now();
    let risks = risks(case, session);
    session.wire.note(&format!("case {}: {}", case.id.scenario, case.id.name));
    let was_sending = session.is_sending();
    let mut steps = Steps::new(session, job, slot, case);
    let mut halts = Vec::new();
    let limit = async {
        match job.case_time {
            Some(limit) => tokio::time::sleep(limit).await,
            None => std::future::pending().await,
        }
    };
    let verdict = tokio::select! {
        biased;
        why = job.stop.asked() => Err(Halt::rig(format!("not finished: {why}"))),
        verdict = steps.body() => verdict,
        () = limit => Err(Halt::rig("not finished: the time limit for a case ran out")),
    };
    steps.keep_halt(verdict, start, &mut halts);
    let evidence = std::mem::take(&mut steps.evidence);
    if !halts.is_empty() {
        steps.session.ready_at = steps.session.wire.now() + LATE_REPLIES;
    }
    if !steps.session.wire.is_broken() && (job.restores || halts.is_empty()) {
        steps.values.leave_all();
        for teardown in [&case.file.teardown, &case.scenario.teardown] {
            let verdict = steps.run(teardown).await.map_err(|halt| halt.during("teardown"));
            steps.keep_halt(verdict, start, &mut halts);
        }
    }
    if halts.is_empty() && steps.owes_proof {
        let verdict = steps.prove_life(&risks).await;
        steps.keep_halt(verdict, start, &mut halts);
    }
    halts.extend(stream_faults(steps.session, risks.contains(&Risk::Sleep), start));

    let mut lost = None;
    // A case that only listens has changed nothing, but the module may have died meanwhile.
    let died = case.uses.listens && was_sending && !steps.session.is_sending();
    if steps.session.wire.may_send() && job.restores && (died || !case.uses.listens) {
        let doubt = died || !halts.is_empty() || risks.contains(&Risk::Sleep) || risks.contains(&Risk::Baud);
        let mut verdict = steps.session.restore(doubt).await;
        if verdict.is_ok() && was_sending && halts.is_empty() {
            verdict = steps.session.await_output().await;
        }
        lost = verdict
            .as_ref()
            .err()
            .filter(|halt| halt.outcome == Outcome::Error)
            .map(|halt| halt.problem.message.clone());
        steps.keep_halt(verdict.map_err(|halt| halt.during("restore failed")), start, &mut halts);
        // What a failed case did to the output must not fall on the next one.
        if !halts.is_empty() && steps.session.wire.pause(LATE_REPLIES).await.is_ok() {
            steps.session.wire.monitor.watcher.take_findings();
            steps.session.wire.monitor.vigil.end_case();
        }
        halts.extend(stream_faults(steps.session, true, start));
    }
    steps.session.wire.monitor.vigil.end_case();

    let Steps { mut result, session, .. } = steps;
    result.seconds = (session.wire.now() - start).as_millis() as f64 / 1e3;
    // A skip must not hide a fault that came after it.
    halts.sort_by_key(|halt| halt.outcome == Outcome::Skipped);
    result.outcome = halts.first().map_or(Outcome::Pass, |halt| halt.outcome);
    result.problems = halts.into_iter().map(|halt| *halt.problem).collect();
    Tried { result, evidence, lost }
}

impl Steps<'_, '_> {
    fn keep_halt(&self, verdict: Result<(), Halt>, since: Duration, halts: &mut Vec<Halt>) {
        halts.extend(verdict.err().map(|mut halt| {
            // The last frames on the line say nothing of a window that lies in the past.
            if halt.outcome != Outcome::Skipped && !self.case.uses.listens {
                halt.problem.excerpt = self.session.wire.log.excerpt(since);
            }
            halt
        }));
    }

    async fn body(&mut self) -> Result<(), Halt> {
        let case = self.case;
        if !case.uses.listens {
            if self.slot.source == Source::Replay {
                self.session.rewind().await?;
            } else {
                self.session.wire.catch_up().await?;
            }
            if case.needs.contains(&Need::Sky) && !self.await_sky().await? {
                return Err(Halt::rig(format!("needs sky, and no fix came within {FIX_TIME:?}")));
            }
        }
        for setup in [&case.scenario.setup, &case.file.setup] {
            self.run(setup).await.map_err(|halt| halt.during("setup"))?;
        }
        self.checks = 0;
        self.evidence.clear();
        self.run(&case.file.steps).await?;
        if self.checks == 0 {
            Err(Halt::skip("no check applied: its conditions left nothing to judge"))
        } else {
            Ok(())
        }
    }

    /// An earlier case may have restarted the module. Returns false if it keeps saying that it has no fix.
    pub async fn await_sky(&mut self) -> Result<bool, Halt> {
        let wire = &self.session.wire;
        let since = (wire.monitor.disturbed_at + LATE_REPLIES / 4).max(wire.now().saturating_sub(LATE_REPLIES));
        Ok(self.await_fix(FIX_REPORT_TIME, |fix| fix.since(since)).await? != Some(false)
            || self.await_fix(FIX_TIME, |fix| fix.since(since).filter(|&has_fix| has_fix)).await?.is_some())
    }

    async fn prove_life(&mut self, risks: &BTreeSet<Risk>) -> Result<(), Halt> {
        let session = &mut *self.session;
        if self.slot.source == Source::Replay {
            let later = session.wire.hears_a_frame(session.wire.now() + FIX_TIME).await?;
            return later
                .then_some(())
                .ok_or_else(|| Halt::rig("the log has no frames to show that the module was alive"));
        }
        if !session.wire.may_send() {
            let later = session.wire.hears_a_frame(session.wire.now() + OUTPUT_TIME).await?;
            return later
                .then_some(())
                .ok_or_else(|| Halt::mismatch("output after the silence, as proof of life", "none"));
        }
        // Where the case put the module out of reach on purpose, the restore has to find it again.
        let out_of_reach =
            risks.contains(&Risk::Sleep) || session.pending.powered_off || session.line() != session.home;
        match out_of_reach || session.answers().await? {
            true => Ok(()),
            false => Err(Halt::mismatch("an answer after the silence, as proof of life", "none")),
        }
    }
}

/// Faults fail the case; what is only worth knowing goes to the module's notes.
fn stream_faults(session: &mut Session<'_>, may_boot: bool, since: Duration) -> Vec<Halt> {
    let mut faults = Vec::from_iter(session.wire.monitor.vigil.take_fault());
    if let Some(banner) = session.wire.monitor.vigil.surprise_boot.take().filter(|_| !may_boot) {
        session.owe_everything_known();
        faults.push(Halt::mismatch("no reboot", format!("a reboot that nothing caused ({banner})")));
    }
    for finding in session.wire.monitor.watcher.take_findings() {
        session.note_finding(&finding);
        if finding.severity == Severity::Fault {
            faults.push(Halt::broken_rule(&finding));
        }
    }
    faults.iter_mut().take(1).for_each(|halt| halt.problem.excerpt = session.wire.log.excerpt(since));
    faults
}
