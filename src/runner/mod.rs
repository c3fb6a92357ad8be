//! Runs one module's cases. It sees only bytes, and knows neither the simulator nor any report format.
//!
//! `docs/architecture.md` follows a step through these components.

mod adhoc;
mod cancel;
mod case;
mod error;
mod expect;
mod job;
mod listening;
mod monitor;
mod port;
mod session;
mod settings;
mod skip;
mod stall;
mod standing;
mod steps;
#[cfg(test)]
mod tests;
mod timing;

pub use adhoc::{Adhoc, detect_baud};
pub use cancel::{Cancel, StopReason};
pub use job::{Clock, Evidence, Job, Slot};
pub use monitor::SIMULATOR_BANNER;

use crate::device::Profiles;
use crate::device::contract::Risk;
use crate::record::journal::Event;
use crate::record::{Attempt, CaseResult, Identity, Left, Level, Outcome, Problem, Source};
use crate::scenario::Case;
use crate::scenario::file::Need;
use crate::transport::Transport;
use error::CaseError;
use listening::Listening;
use port::Port;
use session::{Access, Session};
use settings::Settings;
use skip::{obstacle, skip_reason};
use stall::StallWatch;
use standing::StandingFaults;
use std::io::Write;
use std::time::Duration;

/// The components that last from one case of a module to the next.
struct Module<'a> {
    session: Session<'a>,
    settings: Settings,
    listening: Listening,
    standing: StandingFaults,
    stalls: StallWatch,
    /// It has rebooted although nothing caused that.
    has_rebooted: bool,
}

impl<'a> Module<'a> {
    fn new(slot: &Slot, transport: &'a mut dyn Transport, transcript: Option<Box<dyn Write>>) -> Self {
        let session = Session::new(Port::new(transport, transcript));
        Self {
            session,
            settings: Settings::new(slot.pending_file.clone()),
            listening: Listening::default(),
            standing: StandingFaults::default(),
            stalls: StallWatch::start(slot.source),
            has_rebooted: false,
        }
    }

    /// Finds and identifies the module, and puts back what a killed run had changed.
    async fn connect(&mut self, slot: &Slot, profiles: &Profiles, access: Access) -> Result<Identity, CaseError> {
        let notes = self.settings.left_by_earlier_runs()?;
        let left = Vec::from_iter(notes.iter().map(|note| note.pending()));
        let found = self.session.preflight(slot, profiles, access, &left).await;
        let identity = found.map_err(|error| self.stalls.take_fault().map_or(error, CaseError::rig))?;
        for note in notes {
            self.settings.restore_after_crash(&mut self.session, note).await?;
        }
        Ok(Identity { baud: self.session.port().baud(), ..identity })
    }

    /// What ends this early will end the next case too, and is reported there.
    async fn read_all_settings(&mut self, job: &Job<'_>) {
        tokio::select! {
            biased;
            _ = job.cancel.requested() => {}
            _ = self.settings.read_all(&mut self.session) => {}
        }
    }

    /// Lets a module sleep again that had to be kept awake.
    async fn end_sleep_lock(&mut self) {
        if let Err(error) = self.session.end_sleep_lock().await {
            self.session.note(format!("its sleep is still locked out: {error}"));
        }
    }
}

/// Runs a module's cases and tells `report` of each. Returns each passed case's evidence, if the job keeps it.
pub async fn run_module(
    job: &Job<'_>,
    slot: &Slot,
    transport: &mut dyn Transport,
    transcript: Option<Box<dyn Write>>,
    report: &dyn Fn(Event),
) -> Vec<Vec<Evidence>> {
    let mut module = Module::new(slot, transport, transcript);
    let ready = tokio::select! {
        biased;
        reason = job.cancel.requested() => Err(CaseError::rig(format!("not run: {reason}"))),
        ready = prepare(&mut module, job, slot, report) => ready,
    };
    let evidence = match ready {
        Ok((cases, has_sky)) => run_cases(&mut module, job, slot, &cases, has_sky, report).await,
        Err(error) => {
            let excerpt = module.session.port().excerpt(Duration::ZERO);
            report(Event::preflight_error(error.showing(excerpt).into_problem()));
            Vec::new()
        }
    };
    let session = &mut module.session;
    session.port_mut().flush_transcript();
    report(Event::Done { seconds: session.now().as_millis() as f64 / 1e3, notes: session.notes().to_vec() });
    evidence
}

/// One try at one case, on a module that has the sky that `slot` provides.
pub async fn run_case(
    job: &Job<'_>,
    slot: &Slot,
    transport: &mut dyn Transport,
    case: &Case,
) -> (CaseResult, Vec<Evidence>) {
    let not_tried = |outcome, problem| (CaseResult::new(case.id.clone(), outcome, vec![problem]), Vec::new());
    let mut module = Module::new(slot, transport, None);
    if let Err(error) = module.connect(slot, job.profiles, Access::Full).await {
        return not_tried(Outcome::Error, error.into_problem());
    }
    if let Some(reason) = skip_reason(case, &module.session, job, slot, slot.provides_sky) {
        return not_tried(Outcome::Skipped, Problem::new(reason));
    }
    module.listening.claim_rules(case.uses.rules.iter().copied());
    let tried = case::try_once(&mut module, job, slot, case).await;
    (tried.result, tried.evidence)
}

/// Returns the module's cases, and whether it has a sky.
async fn prepare<'j>(
    module: &mut Module<'_>,
    job: &Job<'j>,
    slot: &Slot,
    report: &dyn Fn(Event),
) -> Result<(Vec<&'j Case>, bool), CaseError> {
    if let Some(note) = &slot.note {
        module.session.note(note);
    }
    let identity = module.connect(slot, job.profiles, job.access()).await?;
    let session = &mut module.session;
    let variant = session.known_variant().cloned();
    let (mut cases, filtered_out) = job.plan.cases_for(variant.as_deref(), &job.selection);
    // Those that could lose the module come last, so that it costs few results.
    cases.sort_by_cached_key(|case| {
        let risks = case.risks(variant.as_ref());
        (case.needs_wake(variant.as_ref()), risks.contains(&Risk::Sleep) || risks.contains(&Risk::Baud))
    });
    if cases.is_empty() {
        let hint = if variant.is_some() { "" } else { "; name its variant with --variant, or run scenarios/nmea" };
        session.note(format!("no case is for this module{hint}"));
    }
    if !slot.provides_sky && slot.source != Source::Replay && cases.iter().any(|case| case.needs.contains(&Need::Sky)) {
        session.port_mut().await_fix(timing::TWO_EPOCHS, |fix| fix.latest).await?;
    }
    let fix = session.monitor().fix();
    let has_sky = slot.provides_sky || fix.since(Duration::ZERO) == Some(true) || fix.regained_at.is_some();
    let is_simulator = session.monitor().is_simulator() && slot.source != Source::Replay;
    report(Event::Identified {
        identity,
        source: if is_simulator { Source::Simulator } else { slot.source },
        planned: cases.iter().map(|case| case.id.clone()).collect(),
        filtered_out,
    });
    Ok((cases, has_sky))
}

async fn run_cases(
    module: &mut Module<'_>,
    job: &Job<'_>,
    slot: &Slot,
    cases: &[&Case],
    has_sky: bool,
    report: &dyn Fn(Event),
) -> Vec<Vec<Evidence>> {
    let is_due = |case: &&&Case| case.uses.listens && skip_reason(case, &module.session, job, slot, has_sky).is_none();
    module.listening.claim_rules(cases.iter().filter(is_due).flat_map(|case| case.uses.rules.iter().copied()));
    let mut evidence = Vec::new();
    let mut lost = None;
    let (mut has_acted, mut has_read_all) = (false, false);
    for case in cases {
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
            if has_acted
                && !has_read_all
                && module.session.known_variant().is_some_and(|variant| case.may_change(variant))
            {
                has_read_all = true;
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
            let cause = format!("the transcript cannot be written: {error}");
            result.problems.push(Problem::new(&cause));
            if result.outcome != Outcome::Fail || result.is_advisory() {
                result.outcome = Outcome::Error;
            }
            job.cancel.request(StopReason::CannotWrite(cause));
        }
        if job.fail_fast && matches!(result.outcome, Outcome::Fail | Outcome::Error) && !result.is_advisory() {
            job.cancel.request(StopReason::FailFast);
        }
        report(Event::Case(Box::new(result)));
    }
    module.standing.unreported().for_each(|result| report(Event::Case(Box::new(result))));
    if has_read_all {
        report(Event::Left(module.settings.leave(&mut module.session, lost).await));
    } else if lost.is_none() && module.session.port().may_send() {
        module.end_sleep_lock().await;
        if has_acted {
            report(Event::Left(Left::default()));
        }
    }
    evidence
}

async fn try_until_it_passes(module: &mut Module<'_>, job: &Job<'_>, slot: &Slot, case: &Case) -> case::Tried {
    let mut earlier = Vec::new();
    let mut has_failed_a_must = false;
    loop {
        let mut tried = case::try_once(module, job, slot, case).await;
        let CaseResult { outcome, seconds, .. } = tried.result;
        has_failed_a_must |= outcome == Outcome::Fail && !tried.result.is_advisory();
        let is_final = earlier.len() == job.retries || tried.lost.is_some() || job.cancel.reason().is_some();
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
