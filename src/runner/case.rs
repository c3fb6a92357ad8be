//! One try at one case, phase by phase: test, teardown, proof of life, stream rules, restore, and whose fault it was.

use super::corrections::{await_corrections, end_corrections, start_corrections};
use super::error::CaseError;
use super::session::{KEEPS_REBOOTING, Session};
use super::settings::{await_output, is_sending};
use super::steps::Steps;
use super::timing::{ANY_OUTPUT, FIRST_FIX, ONE_EPOCH, TEARDOWN_GRACE, TWO_EPOCHS};
use super::{Evidence, Job, Module, Slot};
use crate::analysis::rules::Severity;
use crate::device::contract::Risk;
use crate::record::{CaseResult, Level, Outcome, Problem, Source};
use crate::scenario::Case;
use crate::scenario::action::Flow;
use crate::scenario::file::Need;
use std::collections::BTreeSet;
use std::time::Duration;

pub struct Tried {
    pub result: CaseResult,
    pub evidence: Vec<Evidence>,
    /// Why the module cannot be reached any more.
    pub lost: Option<String>,
    /// It fell silent, needed a power cycle, or booted although the case did not ask for that.
    pub may_have_crashed: bool,
}

struct Attempt<'a> {
    job: &'a Job<'a>,
    slot: &'a Slot,
    case: &'a Case,
    risks: BTreeSet<Risk>,
    start: Duration,
    was_sending: bool,
    /// How many there had been at the start.
    boots: usize,
    /// No frame had come for a while when the first error did.
    failed_in_silence: bool,
    /// What was wrong with the corrections when the test failed.
    flaw_in_corrections: Option<String>,
    /// Each phase adds its own, and the first decides the outcome.
    errors: Vec<CaseError>,
}

pub async fn try_once(module: &mut Module<'_>, job: &Job<'_>, slot: &Slot, case: &Case) -> Tried {
    let session = &mut module.session;
    if module.stalls.take_fault().is_some() {
        session.wait_out(TWO_EPOCHS).await;
    }
    session.port_mut().note(&format!("case {}: {}", case.id.scenario, case.id.name));
    // The wait for a base to be set up is not the case's time.
    let started = tokio::select! {
        biased;
        _ = job.cancel.requested() => Ok(()),
        started = start_corrections(session, slot, case) => started,
    };
    let (risks, start, was_sending) = (case.risks(session.known_variant()), session.now(), is_sending(session));
    let boots = session.monitor().boots();
    let mut attempt = Attempt {
        job,
        slot,
        case,
        risks,
        start,
        was_sending,
        boots,
        failed_in_silence: false,
        flaw_in_corrections: None,
        errors: Vec::new(),
    };
    session.forget_line_fault();

    let mut steps = Steps::new(module, job, slot, case);
    let evidence = attempt.test(&mut steps, started).await;
    let station = attempt.end_feed(steps.session_mut());
    attempt.tear_down(&mut steps).await;
    let needs_proof_of_life = steps.needs_proof_of_life();
    let mut result = steps.into_result();
    if needs_proof_of_life && attempt.errors.is_empty() {
        let proof = attempt.prove_life(module).await;
        attempt.keep(proof, &module.session);
    }
    attempt.judge_output(module, attempt.risks.contains(&Risk::Sleep));
    if let Some(station) = station.filter(|_| job.restores) {
        // A module that does not take this is found out by the restore, or by a case about restarts.
        tokio::select! {
            biased;
            _ = job.cancel.requested() => {}
            _ = end_corrections(module, station) => {}
        }
    }
    let lost = attempt.restore(module).await;
    let may_have_crashed = attempt.look_into_boots_and_hangs(module, lost.is_some()).await;
    if attempt.blame_rig(module).await {
        module.listening.forget_window();
        module.session.wait_out(TWO_EPOCHS).await;
    } else if lost.is_none() && job.restores && !case.uses.listens && slot.source != Source::Replay {
        module.standing.watch(&mut module.session, &attempt.errors).await;
    }
    module.session.port_mut().monitor_mut().end_case();

    let mut errors = attempt.errors;
    errors.retain(|error| case.uses.listens || !module.standing.excuses(error, &evidence));
    // Neither a skip nor what is only implied may hide a fault that came after it.
    // Nor may the end of the run hide a reboot.
    let has_rebooted = errors.iter().any(|error| error.problem().is_reboot());
    let is_cut_short = |error: &CaseError| has_rebooted && error.problem().message.contains(Problem::NOT_FINISHED);
    errors.sort_by_key(|error| (error.outcome() == Outcome::Skipped, error.is_implied(), is_cut_short(error)));
    result.outcome = errors.first().map_or(Outcome::Pass, CaseError::outcome);
    let is_worse = result.outcome == Outcome::Fail && !errors[0].is_implied();
    result.level = if is_worse { Level::Must } else { case.level };
    result.problems = errors.into_iter().map(CaseError::into_problem).collect();
    result.seconds = (module.session.now() - start).as_millis() as f64 / 1e3;
    Tried { result, evidence, lost, may_have_crashed }
}

impl Attempt<'_> {
    fn has_failed(&self) -> bool {
        self.errors.iter().any(|error| error.outcome() == Outcome::Fail)
    }

    fn keep<T>(&mut self, result: Result<T, CaseError>, session: &Session<'_>) -> Option<T> {
        self.failed_in_silence |=
            result.is_err() && self.errors.is_empty() && session.monitor().is_silent(session.now());
        match result {
            Ok(value) => return Some(value),
            // The last frames on the line say nothing of a window that lies in the past.
            Err(error) if error.outcome() == Outcome::Skipped || self.case.uses.listens => self.errors.push(error),
            Err(error) => self.errors.push(session.port().with_excerpt(error, self.start)),
        }
        None
    }

    /// Ends, with the reason, when the run is stopped or the case's time is up.
    async fn cut_short(&self, now: Duration) -> CaseError {
        let time_is_up = async {
            match self.job.case_time {
                Some(limit) => tokio::time::sleep((self.start + limit).saturating_sub(now)).await,
                None => std::future::pending().await,
            }
        };
        tokio::select! {
            biased;
            reason = self.job.cancel.requested() => CaseError::rig(format!("{}{reason}", Problem::NOT_FINISHED)),
            () = time_is_up => CaseError::rig([Problem::NOT_FINISHED, Problem::CASE_TIME_LIMIT].concat()),
        }
    }

    async fn test(&mut self, steps: &mut Steps<'_, '_>, started: Result<(), CaseError>) -> Vec<Evidence> {
        let test = async {
            started?;
            self.get_ready(steps.session_mut()).await?;
            let evidence = steps.test().await?;
            await_corrections(steps.session_mut().port_mut()).await?;
            Ok(evidence)
        };
        let verdict = tokio::select! {
            biased;
            error = self.cut_short(self.start) => Err(error),
            verdict = test => verdict,
        };
        if verdict.is_err() {
            // Replies to a step that was given up must not reach the next one.
            steps.session_mut().delay_commands(ONE_EPOCH);
        }
        self.keep(verdict, steps.session()).unwrap_or_default()
    }

    async fn get_ready(&self, session: &mut Session<'_>) -> Result<(), CaseError> {
        if self.case.uses.listens {
            return Ok(());
        }
        let port = session.port_mut();
        if self.slot.source == Source::Replay {
            port.rewind().await?;
        } else {
            port.catch_up().await?;
        }
        // An earlier case may have restarted the module.
        if self.case.needs.contains(&Need::Sky) && !port.await_sky().await? {
            return Err(CaseError::rig(format!("needs sky, and no fix came within {FIRST_FIX:?}")));
        }
        port.set_flow(Flow::On);
        Ok(())
    }

    /// Returns the number of the station, if the module has had corrections from one.
    fn end_feed(&mut self, session: &mut Session<'_>) -> Option<u16> {
        let feed = session.port_mut().end_feed()?;
        match feed.flaw(session.now()) {
            Some(flaw) if self.errors.is_empty() => session.note(format!("in \"{}\", {flaw}", self.case.id.name)),
            flaw if self.has_failed() && !self.failed_in_silence => self.flaw_in_corrections = flaw,
            _ => {}
        }
        if let Some(description) = feed.stream().and_then(|stream| stream.description.as_ref()) {
            session.note(format!("its corrections came from {}: {description}", feed.name()));
        }
        feed.station().map(|station| station.id)
    }

    async fn tear_down(&mut self, steps: &mut Steps<'_, '_>) {
        if steps.session().port().is_broken() || !self.job.restores && !self.errors.is_empty() {
            return;
        }
        let ended_early = !self.errors.is_empty();
        for teardown in [&self.case.file.teardown, &self.case.scenario.teardown] {
            let now = steps.session().now();
            let cut_short = async {
                let error = self.cut_short(now).await;
                tokio::time::sleep(TEARDOWN_GRACE).await;
                error
            };
            let verdict = tokio::select! {
                biased;
                verdict = steps.tear_down(teardown, ended_early) => verdict,
                error = cut_short => Err(error),
            };
            self.keep(verdict.map_err(|error| error.during("teardown")), steps.session());
        }
    }

    /// Silence proves nothing on a dead module.
    async fn prove_life(&self, Module { session, settings, .. }: &mut Module<'_>) -> Result<(), CaseError> {
        if self.slot.source == Source::Replay {
            if !session.port_mut().await_frame(FIRST_FIX).await? {
                return Err(CaseError::rig("the log has no frames to show that the module was alive"));
            }
        } else if !session.port().may_send() {
            if !session.port_mut().await_frame(ANY_OUTPUT).await? {
                return Err(CaseError::mismatch("output after the silence, as proof of life", "none"));
            }
        } else {
            // Where the case put the module out of reach on purpose, the restore has to find it again.
            let is_out_of_reach =
                self.risks.contains(&Risk::Sleep) || settings.is_powered_off() || !session.is_at_home();
            if !is_out_of_reach && !session.answers().await? {
                return Err(CaseError::mismatch("an answer after the silence, as proof of life", "none"));
            }
        }
        Ok(())
    }

    /// The monitor's faults fail the case; what is only worth knowing goes to the module's notes.
    fn judge_output(&mut self, Module { session, settings, has_rebooted, .. }: &mut Module<'_>, may_boot: bool) {
        let monitor = session.port_mut().monitor_mut();
        let mut faults = Vec::from_iter(monitor.take_anomaly());
        if let Some(banner) = monitor.take_surprise_boot()
            && !may_boot
        {
            settings.assume_all_lost();
            if std::mem::replace(has_rebooted, true) {
                session.note(KEEPS_REBOOTING);
            }
            faults.push(CaseError::reboot(&banner));
        }
        for finding in session.port_mut().monitor_mut().rules().take_findings() {
            let is_fault = finding.severity == Severity::Fault;
            // A module that was put to sleep wakes with boot text.
            if is_fault || !may_boot {
                session.note_finding(&finding);
            }
            if is_fault {
                faults.push(CaseError::broken_rule(&finding));
            }
        }
        self.errors.extend(faults.into_iter().map(|fault| session.port().with_excerpt(fault, self.start)));
    }

    /// Returns whether there is a sign of either.
    async fn look_into_boots_and_hangs(&mut self, module: &mut Module<'_>, is_lost: bool) -> bool {
        let may_sleep = self.risks.contains(&Risk::Sleep);
        let had_hung = module.settings.take_power_cycle() || is_lost && self.failed_in_silence;
        if had_hung && !may_sleep {
            if self.errors.is_empty() && !self.risks.contains(&Risk::Baud) {
                self.errors.push(CaseError::mismatch("an answer after the case", "none until its power was cycled"));
            }
            self.errors =
                std::mem::take(&mut self.errors).into_iter().map(|error| error.at_level(Level::Must)).collect();
        }
        let is_doubtful = module.session.port_mut().monitor_mut().take_doubtful_boot();
        if is_doubtful && !may_sleep && !is_lost && self.job.restores && self.job.cancel.reason().is_none() {
            let verdict = module.standing.watch_for_boots(&mut module.session).await;
            self.keep(verdict, &module.session);
        }
        let has_booted =
            module.session.monitor().boots() > self.boots && !self.case.boots(module.session.known_variant());
        had_hung || is_doubtful || has_booted || self.was_sending && self.failed_in_silence
    }

    /// Returns whether a fault of the rig has spoilt the verdict. A stall spoils a pass too, as deadlines went by unseen.
    async fn blame_rig(&mut self, module: &mut Module<'_>) -> bool {
        // A case that only listens also judges what came before it began.
        let since = if self.case.uses.listens { Duration::ZERO } else { self.start };
        let fault = match module.stalls.take_fault().or(self.flaw_in_corrections.take()) {
            None if self.has_failed() => module.session.line_fault(since, self.failed_in_silence).await,
            stall => stall,
        };
        self.errors.splice(..0, fault.as_ref().map(CaseError::rig));
        fault.is_some()
    }

    /// Returns why the module cannot be reached any more, if it cannot.
    async fn restore(&mut self, module: &mut Module<'_>) -> Option<String> {
        let Module { session, settings, standing, .. } = module;
        // A case that only listens has changed nothing, but the module may have died meanwhile.
        let has_died = self.case.uses.listens && self.was_sending && !is_sending(session);
        if !session.port().may_send() || !self.job.restores || self.case.uses.listens && !has_died {
            return None;
        }
        // A fault that stands says nothing of this case, and need not be waited out.
        let has_errors = self.errors.iter().any(|error| !standing.excuses(error, &[]));
        let may_be_lost =
            has_died || has_errors || self.risks.contains(&Risk::Sleep) || self.risks.contains(&Risk::Baud);
        let mut verdict = settings.restore(session, may_be_lost).await;
        if verdict.is_ok() && self.was_sending && !has_errors {
            verdict = await_output(session).await;
        }
        let lost = verdict.as_ref().err().filter(|error| error.is_rig_fault()).map(CaseError::to_string);
        let is_restored = self.keep(verdict.map_err(|error| error.during("restore failed")), session).is_some();
        // What a failed case did to the output must not fall on the next one.
        if has_errors || !is_restored {
            session.wait_out(ONE_EPOCH).await;
        }
        self.judge_output(module, may_be_lost || !is_restored);
        lost
    }
}
