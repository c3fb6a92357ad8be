//! One task a module. It sees only bytes, and knows neither the simulator nor any report format.

mod case;
mod dialogue;
mod guard;
mod halt;
mod heard;
mod link;
mod listen;
mod log;
mod measure;
mod monitor;
mod preflight;
mod restore;
mod session;
mod steps;
mod stop;
mod tally;
mod vigil;
mod visit;
mod watch;
mod window;
mod wire;

pub use monitor::SIMULATOR_BANNER;
pub use stop::Stop;
pub use visit::{Settings, Visit, overhear};

use crate::analysis::place::Position;
use crate::device::contract::Risk;
use crate::device::{Profiles, Variant};
use crate::protocol::command::Command;
use crate::record::journal::Event;
use crate::record::{Attempt, CaseResult, Outcome, Problem, Selection, Source};
use crate::scenario::action::Limits;
use crate::scenario::file::Need;
use crate::scenario::{Case, Plan};
use crate::transport::Transport;
use halt::Halt;
use preflight::Access;
use session::Session;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// What all modules of a run share.
#[derive(Clone)]
pub struct Job<'a> {
    pub plan: &'a Plan,
    pub profiles: &'a Profiles,
    pub selection: Selection,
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
    pub stop: Stop,
}

impl<'a> Job<'a> {
    pub fn new(plan: &'a Plan, profiles: &'a Profiles) -> Self {
        Self {
            plan,
            profiles,
            selection: Selection::default(),
            allowed: Vec::new(),
            limits: Limits::new(),
            retries: 0,
            fail_fast: false,
            case_time: None,
            seed: 0,
            keeps_evidence: false,
            restores: true,
            listens_only: false,
            stop: Stop::default(),
        }
    }

    fn access(&self) -> Access {
        let mut cases = self.plan.cases.iter().filter(|case| case.is_selected(&self.selection));
        if self.listens_only {
            Access::Listen
        } else if cases.all(|case| case.uses.listens && case.variants.is_none()) {
            Access::ListenIfUnknown
        } else {
            Access::Full
        }
    }

    fn allows(&self, risk: Risk, slot: &Slot) -> bool {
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
    pub provides_sky: bool,
    pub reference: Option<Position>,
    pub clock: Option<Clock>,
    /// For the module's notes.
    pub note: Option<String>,
    /// Where to keep what is owed to the module, in case the process is killed.
    pub pending_file: Option<PathBuf>,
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

/// Runs a module's cases and tells `report` of each. Returns each passed case's evidence, if the job keeps it.
pub async fn run_module(
    job: &Job<'_>,
    slot: &Slot,
    transport: &mut dyn Transport,
    transcript: Option<Box<dyn Write>>,
    report: &dyn Fn(Event),
) -> Vec<Vec<Evidence>> {
    let mut session = Session::new(wire::Wire::new(transport, transcript), slot.pending_file.clone());
    let ready = tokio::select! {
        biased;
        why = job.stop.asked() => Err(Halt::rig(format!("not run: {why}"))),
        ready = prepare(&mut session, job, slot, report) => ready,
    };
    let evidence = match ready {
        Ok((cases, has_sky)) => run_cases(&mut session, job, slot, &cases, has_sky, report).await,
        Err(halt) => {
            let excerpt = session.wire.log.excerpt(Duration::ZERO);
            report(Event::preflight_error(Problem { excerpt, ..*halt.problem }));
            Vec::new()
        }
    };
    session.wire.flush_transcript();
    report(Event::Done { seconds: session.wire.now().as_millis() as f64 / 1e3, notes: session.notes });
    evidence
}

/// One try at one case, on a module that has the sky that `slot` provides.
pub async fn run_case(
    job: &Job<'_>,
    slot: &Slot,
    transport: &mut dyn Transport,
    case: &Case,
) -> (CaseResult, Vec<Evidence>) {
    let mut session = Session::new(wire::Wire::new(transport, None), None);
    let ready = session.preflight(slot, job.profiles, Access::Full).await;
    session.claimed_rules = case.uses.rules.iter().copied().collect();
    let (outcome, problem) = match (ready, case::obstacle(case, &session, job, slot, slot.provides_sky)) {
        (Err(halt), _) => (Outcome::Error, *halt.problem),
        (_, Some(reason)) => (Outcome::Skipped, Problem::new(reason)),
        (_, None) => {
            let tried = case::attempt(&mut session, job, slot, case).await;
            return (tried.result, tried.evidence);
        }
    };
    (CaseResult::new(case.id.clone(), outcome, vec![problem]), Vec::new())
}

async fn prepare<'j>(
    session: &mut Session<'_>,
    job: &Job<'j>,
    slot: &Slot,
    report: &dyn Fn(Event),
) -> Result<(Vec<&'j Case>, bool), Halt> {
    session.notes.extend(slot.note.clone());
    let identity = session.preflight(slot, job.profiles, job.access()).await?;
    let (cases, filtered_out) = job.plan.cases_for(session.variant.as_deref(), &job.selection);
    if cases.is_empty() {
        let hint =
            if session.variant.is_some() { "" } else { "; name its variant with --variant, or run scenarios/nmea" };
        session.note(format!("no case is for this module{hint}"));
    }
    let wire = &mut session.wire;
    if !slot.provides_sky && slot.source != Source::Replay && cases.iter().any(|case| case.needs.contains(&Need::Sky)) {
        let deadline = wire.now() + case::FIX_REPORT_TIME;
        while wire.monitor.fix.latest.is_none() && wire.next(deadline).await?.is_some() {}
    }
    let fix = wire.monitor.fix;
    let has_sky = slot.provides_sky || fix.since(Duration::ZERO) == Some(true) || fix.regained_at.is_some();
    let source =
        if wire.monitor.is_simulator && slot.source != Source::Replay { Source::Simulator } else { slot.source };
    report(Event::Identified {
        identity,
        source,
        planned: cases.iter().map(|case| case.id.clone()).collect(),
        filtered_out,
    });
    Ok((cases, has_sky))
}

async fn run_cases(
    session: &mut Session<'_>,
    job: &Job<'_>,
    slot: &Slot,
    cases: &[&Case],
    has_sky: bool,
    report: &dyn Fn(Event),
) -> Vec<Vec<Evidence>> {
    let (mut evidence, mut lost) = (Vec::new(), None);
    let due =
        cases.iter().filter(|case| case.uses.listens && case::obstacle(case, session, job, slot, has_sky).is_none());
    session.claimed_rules = due.flat_map(|case| case.uses.rules.iter().copied()).collect();
    for case in cases {
        let mut result = if let Some(reason) = case::obstacle(case, session, job, slot, has_sky) {
            CaseResult::new(case.id.clone(), Outcome::Skipped, vec![Problem::new(reason)])
        } else if let Some(why) = job.stop.reason().or(lost.as_ref().map(|why| format!("the module was lost: {why}"))) {
            CaseResult::not_run(case.id.clone(), &why)
        } else {
            let tried = try_until_it_passes(session, job, slot, case).await;
            lost = tried.lost;
            evidence.extend((job.keeps_evidence && tried.result.outcome == Outcome::Pass).then_some(tried.evidence));
            tried.result
        };
        session.wire.flush_transcript();
        if let Some(error) = session.wire.transcript_error.take() {
            let why = format!("the transcript cannot be written: {error}");
            job.stop.ask(&why);
            result.outcome = if result.outcome == Outcome::Fail { Outcome::Fail } else { Outcome::Error };
            result.problems.push(Problem::new(why));
        }
        if job.fail_fast && matches!(result.outcome, Outcome::Fail | Outcome::Error) {
            job.stop.ask("--fail-fast");
        }
        report(Event::Case(Box::new(result)));
    }
    evidence
}

async fn try_until_it_passes(session: &mut Session<'_>, job: &Job<'_>, slot: &Slot, case: &Case) -> case::Tried {
    let mut earlier = Vec::new();
    loop {
        let mut tried = case::attempt(session, job, slot, case).await;
        let CaseResult { outcome, seconds, .. } = tried.result;
        let is_final = earlier.len() == job.retries || tried.lost.is_some() || job.stop.reason().is_some();
        if is_final || matches!(outcome, Outcome::Pass | Outcome::Skipped) {
            // Only a pass lifts a failure.
            if outcome != Outcome::Pass && earlier.iter().any(|attempt: &Attempt| attempt.outcome == Outcome::Fail) {
                tried.result.outcome = Outcome::Fail;
            }
            tried.result.earlier_attempts = earlier;
            return tried;
        }
        // The same window would give the same verdict.
        if case.uses.listens {
            session.window = None;
        }
        earlier.push(Attempt { outcome, seconds, problems: tried.result.problems });
    }
}
