//! Runs one module's cases. It sees only bytes, and knows neither the simulator nor any report format.
//!
//! `docs/architecture.md` follows a step through these components.

mod adhoc;
mod all_cases;
mod cancel;
mod case;
mod corrections;
mod error;
mod expect;
mod job;
mod listening;
mod monitor;
mod order;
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
pub use corrections::{Request, Rovers};
pub use job::{Clock, Evidence, Job, Slot};
pub use monitor::SIMULATOR_BANNER;
pub use port::{Source as CorrectionSource, Stream};
pub use session::Access;

use crate::analysis::fix::FixHistory;
use crate::device::Profiles;
use crate::error::Error;
use crate::record::journal::Event;
use crate::record::{CaseResult, Identity, Outcome, Problem, Source};
use crate::scenario::Case;
use crate::scenario::file::Need;
use crate::transport::Transport;
use error::CaseError;
use listening::Listening;
use order::Stage;
use port::Port;
use session::Session;
use settings::Settings;
use skip::skip_reason;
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
        Ok((cases, has_sky)) => all_cases::run(&mut module, job, slot, &cases, has_sky, report).await,
        Err(error) => {
            let error = module.session.port().with_excerpt(error, Duration::ZERO);
            report(Event::preflight_error(error.into_problem()));
            Vec::new()
        }
    };
    let session = &mut module.session;
    session.port_mut().flush_transcript();
    report(Event::Done { seconds: session.now().as_millis() as f64 / 1e3, notes: session.notes().to_vec() });
    evidence
}

/// Serves as a base, and runs no case. Returns what is wrong with how the module is left.
pub async fn serve_as_base(
    job: &Job<'_>,
    slot: &Slot,
    transport: &mut dyn Transport,
    transcript: Box<dyn Write>,
    (rovers, first): (&Rovers, Request),
) -> Vec<String> {
    let mut module = Module::new(slot, transport, Some(transcript));
    let connected = tokio::select! {
        biased;
        reason = job.cancel.requested() => Err(CaseError::rig(reason.to_string())),
        connected = module.connect(slot, job.profiles, Access::Full) => connected,
    };
    if let Err(error) = connected {
        first.refuse(error);
        return Vec::new();
    }
    let served = corrections::base::serve(&mut module, job, slot, rovers, Some(first)).await;
    module.settings.leave(&mut module.session, served.lost).await.differences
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

/// Returns the module's cases, those that are done included, and whether it has a sky.
async fn prepare<'j>(
    module: &mut Module<'_>,
    job: &Job<'j>,
    slot: &Slot,
    report: &dyn Fn(Event),
) -> Result<(Vec<(Stage, &'j Case)>, bool), CaseError> {
    if let Some(note) = &slot.note {
        module.session.note(note);
    }
    let identity = module.connect(slot, job.profiles, job.access()).await?;
    let session = &mut module.session;
    let variant = session.known_variant().cloned();
    let (cases, filtered_out) = job.cases_for(variant.as_ref(), slot);
    let cases = order::staged(cases, variant.as_ref(), slot);
    if cases.is_empty() {
        let hint = if variant.is_some() { "" } else { "; name its variant with --variant, or run scenarios/nmea" };
        session.note(format!("no case is for this module{hint}"));
    }
    let due = || cases.iter().map(|&(_, case)| case).filter(|case| !slot.done.contains(&case.id.key()));
    if slot.source != Source::Replay && due().any(|case| case.needs.contains(&Need::Sky)) {
        await_first_fix(session, slot).await?;
    }
    let fix = session.monitor().fix();
    let has_sky = slot.provides_sky || fix.since(Duration::ZERO) == Some(true) || fix.regained_at.is_some();
    let planned = due().map(|case| case.id.clone()).collect();
    let is_skipped = |case| skip_reason(case, session, job, slot, has_sky).is_some();
    let will_skip = due().map(is_skipped).collect();
    report(Event::Identified { identity, source: source(session, slot), planned, filtered_out, has_sky, will_skip });
    Ok((cases, has_sky))
}

async fn await_first_fix(session: &mut Session<'_>, slot: &Slot) -> Result<(), CaseError> {
    if !slot.had_fix && slot.provides_sky {
        return Ok(());
    }
    let port = session.port_mut();
    let has_fix = |fix: &FixHistory| fix.latest.filter(|&(_, has_fix)| has_fix);
    if !slot.had_fix {
        port.await_fix(timing::TWO_EPOCHS, |fix| fix.latest).await?;
    } else if port.await_fix(timing::FIRST_FIX, has_fix).await?.is_none() {
        session.note(format!("it had a fix before, and showed none within {:?}", timing::FIRST_FIX));
    }
    Ok(())
}

fn source(session: &Session<'_>, slot: &Slot) -> Source {
    if session.monitor().is_simulator() && slot.source != Source::Replay { Source::Simulator } else { slot.source }
}

/// Finds the module as a run of this job does, and runs no case. The notes come last.
pub async fn identify(
    job: &Job<'_>,
    slot: &Slot,
    transport: &mut dyn Transport,
) -> Result<(Identity, Source, Vec<String>), Error> {
    let mut module = Module::new(slot, transport, None);
    let identity = module.connect(slot, job.profiles, job.access()).await.map_err(Error::rig)?;
    if module.session.port().may_send() {
        module.end_sleep_lock().await;
    }
    Ok((identity, source(&module.session, slot), module.session.notes().to_vec()))
}
