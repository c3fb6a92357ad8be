//! One bar a module on a terminal; plain lines anywhere else.

use super::output;
use super::time_left::{self, CaseTimes, TimeLeft};
use crate::record::journal::Event;
use crate::record::{ModuleRun, Outcome, Source, Totals};
use crate::report::failure;
use crate::report::text::{self, printable};
use crate::runner::{Cancel, Job, StopReason};
use crate::suite::execute::Observer;
use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::collections::HashMap;
use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Often enough that a CI system does not take the job for hung.
const PLAIN_LINE_INTERVAL: Duration = Duration::from_secs(10);
/// While one case goes on and on.
const QUIET_LINE_INTERVAL: Duration = Duration::from_secs(60);
const TICK: Duration = Duration::from_secs(1);
/// A run that is over sooner is spared the work of an estimate.
const ESTIMATE_AFTER: Duration = Duration::from_secs(2);

pub struct Progress {
    /// None where plain lines are written.
    bars: Option<MultiProgress>,
    rows: Mutex<Vec<Row>>,
}

struct Row {
    module: ModuleRun,
    bar: ProgressBar,
    totals: Totals,
    start: Instant,
    last_line: Instant,
    /// None before its cases are known, and after the last.
    left: Option<TimeLeft>,
    /// Its clock is the host's, and the simulator has yet to tell how long its cases take.
    awaits_times: bool,
}

/// Shows how `work` gets on with the job.
pub fn with_progress<T>(job: &Job<'_>, logs_the_wire: bool, work: impl FnOnce(&Progress) -> T) -> T {
    // The wire log and bars would tear each other.
    let is_drawn = std::io::stderr().is_terminal() && !logs_the_wire && !ProgressDrawTarget::stderr().is_hidden();
    let progress = &Progress { bars: is_drawn.then(MultiProgress::new), rows: Mutex::default() };
    let job = &Job { cancel: Cancel::default(), ..job.clone() };
    let (is_working, ticks) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let ticker = move || {
            let mut times = HashMap::new();
            while ticks.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                progress.estimate(job, &mut times);
                progress.tick();
            }
        };
        // A host that is out of threads still gets a line for each case.
        let _ = std::thread::Builder::new().spawn_scoped(scope, ticker);
        let result = work(progress);
        job.cancel.request(StopReason::Interrupted);
        drop(is_working);
        result
    })
}

impl Progress {
    fn rows(&self) -> MutexGuard<'_, Vec<Row>> {
        self.rows.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `times` keeps those of each variant. The rows are not locked meanwhile, since modules would wait for them.
    fn estimate(&self, job: &Job<'_>, times: &mut HashMap<String, Arc<CaseTimes>>) {
        let is_due = |row: &&Row| row.awaits_times && row.start.elapsed() >= ESTIMATE_AFTER;
        let due = Vec::from_iter(self.rows().iter().filter(is_due).flat_map(|row| row.module.identity.variant.clone()));
        for variant in due.iter().filter_map(|id| job.profiles.variant(id).ok()) {
            times.entry(variant.id.clone()).or_insert_with(|| time_left::on_the_simulator(job, &variant).into());
        }
        for row in self.rows().iter_mut().filter(|row| row.awaits_times) {
            if let Some((left, times)) =
                row.left.as_mut().zip(row.module.identity.variant.as_ref().and_then(|id| times.get(id)))
            {
                left.go_by(times.clone());
                row.awaits_times = false;
            }
        }
    }

    fn tick(&self) {
        for row in self.rows().iter_mut().filter(|row| row.left.is_some()) {
            if self.bars.is_some() {
                row.bar.set_message(row.state());
            } else if row.last_line.elapsed() >= QUIET_LINE_INTERVAL {
                self.print(row, &row.plain_state());
            }
        }
    }

    fn print(&self, row: &mut Row, line: &str) {
        row.last_line = Instant::now();
        let line = printable(&format!("{}: {line}", row.module.slot));
        match &self.bars {
            Some(bars) => _ = bars.println(line),
            None => output::status(&line),
        }
    }
}

impl Row {
    /// `12 passed, 1 failed; 0:42 elapsed, about 21:10 left`.
    fn state(&self) -> String {
        let Totals { passed, failed, failed_should, errors, skipped, .. } = self.totals;
        let some = [(failed_should, "should"), (errors, "in error"), (skipped, "skipped")].into_iter();
        let some =
            String::from_iter(some.filter(|(count, _)| *count > 0).map(|(count, what)| format!(", {count} {what}")));
        let left = self.left.as_ref().filter(|_| !self.awaits_times).and_then(|left| left.at(Instant::now()));
        let left = left.map(|left| format!(", about {} left", clock(left))).unwrap_or_default();
        format!("{passed} passed, {failed} failed{some}; {} elapsed{left}", clock(self.start.elapsed()))
    }

    fn plain_state(&self) -> String {
        let cases = text::count(self.bar.length().unwrap_or(0) as usize, "case");
        format!("{} of {cases}: {}", self.bar.position(), self.state())
    }
}

fn clock(time: Duration) -> String {
    match (time.as_secs() / 3600, time.as_secs() / 60 % 60, time.as_secs() % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

impl Observer for Progress {
    fn started(&self, modules: &[ModuleRun]) {
        let width = modules.iter().map(|module| module.slot.chars().count()).max().unwrap_or(0).min(40);
        let style = ProgressStyle::with_template(&format!("{{prefix:{width}}} {{bar:8}} {{pos}}/{{len}} {{wide_msg}}"));
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
        let row = |module: &ModuleRun| {
            let bar = match &self.bars {
                Some(bars) => {
                    bars.add(ProgressBar::new(1).with_style(style.clone()).with_prefix(printable(&module.slot)))
                }
                None => ProgressBar::hidden(),
            };
            bar.set_message("looking for the module");
            let (module, now) = (module.clone(), Instant::now());
            Row { module, bar, totals: Totals::default(), start: now, last_line: now, left: None, awaits_times: false }
        };
        *self.rows() = modules.iter().map(row).collect();
    }

    fn note(&self, text: &str) {
        output::status(text);
    }

    fn happened(&self, index: usize, event: &Event) {
        let row = &mut self.rows()[index];
        let line = match event {
            Event::Identified { identity, source, planned, will_skip, .. } => {
                row.bar.set_length(planned.len() as u64);
                let due = planned.iter().zip(will_skip).filter(|(_, is_skipped)| !**is_skipped);
                row.left = Some(TimeLeft::new(due.map(|(case, _)| case.key()).collect(), Instant::now()));
                // Before the module has told what it is, only those in virtual time are known to be no hardware.
                row.awaits_times =
                    identity.variant.is_some() && !matches!(row.module.source, Source::Simulator | Source::Replay);
                row.module.identity = identity.clone();
                let module = ModuleRun { source: *source, ..row.module.clone() };
                format!("{}; {}", text::identity(&module), text::count(planned.len(), "case"))
            }
            Event::Case(case) => {
                row.bar.inc(1);
                row.totals.count(case);
                row.left.iter_mut().for_each(|left| left.case_ended(&case.id, Instant::now()));
                if self.bars.is_some() {
                    row.bar.set_message(row.state());
                }
                match case.outcome {
                    Outcome::Fail => format!("{} {}: {}", failure::label(case), case.id.scenario, case.id.name),
                    Outcome::Error if !case.is_not_run() => {
                        format!("ERROR {}: {}", case.id.name, text::in_words(case.reason()))
                    }
                    _ if self.bars.is_some() || row.last_line.elapsed() < PLAIN_LINE_INTERVAL => return,
                    _ => row.plain_state(),
                }
            }
            Event::Place(place) => {
                row.module.place = Some(place.clone());
                return;
            }
            Event::Faults(_) | Event::Left(_) => return,
            Event::Done { .. } => {
                row.left = None;
                return row.bar.finish_and_clear();
            }
        };
        self.print(row, &line);
    }
}
