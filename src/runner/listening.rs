//! The output that a module's `listen` steps share: one stretch of a live line, or the whole of a log.

use super::error::CaseError;
use super::port::{Entry, Port};
use super::session::Session;
use super::timing::ONE_EPOCH;
use crate::analysis::rules::{Finding, Rule, Rules, Severity};
use std::io::ErrorKind;
use std::rc::Rc;
use std::time::Duration;

/// A live window closes early with this many bytes in it, each frame counted with what it takes to keep.
const MAX_BYTES: usize = 32 << 20;
const FRAME_OVERHEAD: usize = 100;
/// Output has stopped after a silence of this long, and of so many times its longest pause.
const STOPPED: Duration = Duration::from_secs(5);
const STOPPED_PAUSES: u32 = 3;
/// How much longer a live window stays open while the rules need more output for a verdict.
const MOST_OVERTIME: Duration = Duration::from_secs(30);
/// Beyond the end of any log.
const FOR_EVER: Duration = Duration::from_secs(100 * 365 * 86_400);

/// The window, once a step has opened it.
#[derive(Default)]
pub struct Listening {
    window: Option<Rc<Window>>,
    /// The stream rules that some `listen` step of this run judges.
    claimed_rules: Rules,
}

impl Listening {
    pub fn claim_rules(&mut self, rules: impl Iterator<Item = Rule>) {
        self.claimed_rules = rules.collect();
    }

    /// The window, unless there is none that is this long.
    pub fn window(&self, length: Duration) -> Option<Rc<Window>> {
        self.window.clone().filter(|window| window.length >= length)
    }

    /// Fails on a fault that no case of this run asks about, which must not go unreported.
    pub fn keep(&mut self, window: Window) -> Result<Rc<Window>, CaseError> {
        let window = self.window.insert(Rc::new(window));
        let mut faults = window.findings.iter().filter(|finding| finding.severity == Severity::Fault);
        match faults.find(|fault| !self.claimed_rules.contains(fault.rule)) {
            Some(fault) => Err(window.failure(fault)),
            None => Ok(window.clone()),
        }
    }

    pub fn forget_window(&mut self) {
        self.window = None;
    }
}

pub struct Window {
    /// How long it was asked to be.
    length: Duration,
    /// None for a log, which is read again instead.
    entries: Option<Vec<Rc<Entry>>>,
    findings: Vec<Finding>,
    /// The stream rules that had something to judge.
    applied: Rules,
}

impl Window {
    pub async fn record(session: &mut Session<'_>, length: Duration) -> Result<Self, CaseError> {
        let port = session.port_mut();
        port.catch_up().await?;
        port.pause_until(port.monitor().settled_at()).await?;
        port.note("listening");
        port.monitor_mut().rules().begin();
        let end = port.now() + length;
        let mut entries = Vec::new();
        let mut bytes = 0;
        while bytes <= MAX_BYTES {
            let overtime = if port.monitor_mut().rules().needs_more_output() { MOST_OVERTIME } else { Duration::ZERO };
            let Some(entry) = port.next(end + overtime).await? else { break };
            bytes += entry.bytes.len() + FRAME_OVERHEAD;
            entries.push(entry);
        }
        check_for_a_stop(port, &entries).await?;
        port.note("end of listening");
        if bytes > MAX_BYTES {
            session.note(format!("the listening window closed early, at its limit of {} MiB", MAX_BYTES >> 20));
        }
        Ok(Self::close(session, length, Some(entries)))
    }

    /// Gives `each` every frame of the log.
    pub async fn read_log(session: &mut Session<'_>, mut each: impl FnMut(&Entry)) -> Result<Self, CaseError> {
        let port = session.port_mut();
        port.rewind().await?;
        let end = port.now() + FOR_EVER;
        loop {
            match port.next(end).await {
                Ok(Some(entry)) => each(&entry),
                Err(error) if error.kind() != ErrorKind::UnexpectedEof => return Err(error.into()),
                _ => break,
            }
        }
        port.monitor_mut().end_log();
        // One copy of the log in the transcript is enough.
        port.end_transcript();
        Ok(Self::close(session, FOR_EVER, None))
    }

    fn close(session: &mut Session<'_>, length: Duration, entries: Option<Vec<Rc<Entry>>>) -> Self {
        let rules = session.port_mut().monitor_mut().rules();
        let window = Self { length, entries, findings: rules.finish(), applied: rules.applied() };
        window.findings.iter().for_each(|finding| session.note_finding(finding));
        window
    }

    pub async fn for_each(&self, session: &mut Session<'_>, mut each: impl FnMut(&Entry)) -> Result<(), CaseError> {
        match &self.entries {
            Some(entries) => entries.iter().for_each(|entry| each(entry)),
            None => _ = Self::read_log(session, each).await?,
        }
        Ok(())
    }

    /// Fails if one of `rules` is broken; otherwise tells how many had something to judge.
    pub fn judge(&self, rules: &[Rule]) -> Result<usize, CaseError> {
        let mut broken = self.findings.iter().filter(|finding| rules.contains(&finding.rule));
        let Some(first) = broken.next() else {
            return Ok(rules.iter().filter(|&&rule| self.applied.contains(rule)).count());
        };
        let others: String = broken.map(|also| format!("; {}", CaseError::broken_rule(also))).collect();
        Err(self.failure(first).followed_by(&others))
    }

    /// It shows the frame at which the finding lies.
    fn failure(&self, finding: &Finding) -> CaseError {
        let frame_at = |offset| self.entries.as_ref()?.iter().find(|entry| entry.offset >= offset);
        let entry = finding.first.first().and_then(|example| frame_at(example.offset));
        CaseError::broken_rule(finding).showing(entry.map(|entry| entry.wire_line()))
    }
}

/// Only what comes next tells a pause at the end of a window from a module that has died.
async fn check_for_a_stop(port: &mut Port<'_>, entries: &[Rc<Entry>]) -> Result<(), CaseError> {
    let times: Vec<Duration> = entries.iter().filter(|entry| entry.intact).map(|entry| entry.at).collect();
    let Some(&last_at) = times.last() else { return Ok(()) };
    let longest_pause = times.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or_default();
    let (silence, so_far) = (STOPPED.max(STOPPED_PAUSES * longest_pause), port.now() - last_at);
    if so_far >= ONE_EPOCH && !port.await_frame(silence.saturating_sub(so_far)).await? {
        let offset = port.bytes_received();
        port.monitor_mut().rules().fell_silent(offset, silence);
    }
    Ok(())
}
