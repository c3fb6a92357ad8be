//! One bar a module on a terminal; plain lines anywhere else.

use super::output;
use crate::record::journal::Event;
use crate::record::{ModuleRun, Outcome};
use crate::report::failure;
use crate::report::text::{self, printable};
use crate::suite::execute::Observer;
use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Often enough that a CI system does not take the job for hung.
const PLAIN_LINE_INTERVAL: Duration = Duration::from_secs(10);

pub struct Progress {
    /// None where plain lines are written.
    bars: Option<MultiProgress>,
    rows: Mutex<Vec<Row>>,
}

struct Row {
    module: ModuleRun,
    bar: ProgressBar,
    last_line: Instant,
}

impl Progress {
    /// The wire log and bars would tear each other.
    pub fn new(logs_the_wire: bool) -> Self {
        let is_drawn = std::io::stderr().is_terminal() && !logs_the_wire && !ProgressDrawTarget::stderr().is_hidden();
        Self { bars: is_drawn.then(MultiProgress::new), rows: Mutex::default() }
    }
}

impl Observer for Progress {
    fn started(&self, modules: &[ModuleRun]) {
        let width = modules.iter().map(|module| module.slot.chars().count()).max().unwrap_or(0).min(40);
        let style =
            ProgressStyle::with_template(&format!("{{prefix:{width}}} {{bar:24}} {{pos:>4}}/{{len:4}} {{wide_msg}}"));
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
        let row = |module: &ModuleRun| {
            let bar = match &self.bars {
                Some(bars) => {
                    bars.add(ProgressBar::new(1).with_style(style.clone()).with_prefix(printable(&module.slot)))
                }
                None => ProgressBar::hidden(),
            };
            bar.set_message("looking for the module");
            Row { module: module.clone(), bar, last_line: Instant::now() }
        };
        *self.rows.lock().unwrap_or_else(PoisonError::into_inner) = modules.iter().map(row).collect();
    }

    fn note(&self, text: &str) {
        output::status(text);
    }

    fn happened(&self, index: usize, event: &Event) {
        let Row { module, bar, last_line } = &mut self.rows.lock().unwrap_or_else(PoisonError::into_inner)[index];
        let line = match event {
            Event::Identified { identity, source, planned, .. } => {
                bar.set_length(planned.len() as u64);
                let module = ModuleRun { identity: identity.clone(), source: *source, ..module.clone() };
                format!("{}; {}", text::identity(&module), text::count(planned.len(), "case"))
            }
            Event::Case(case) => {
                bar.inc(1);
                if self.bars.is_some() {
                    bar.set_message(printable(&case.id.name));
                }
                match case.outcome {
                    Outcome::Fail => format!("{} {}: {}", failure::label(case), case.id.scenario, case.id.name),
                    Outcome::Error if !case.is_not_run() => {
                        format!("ERROR {}: {}", case.id.name, text::in_words(case.reason()))
                    }
                    _ if self.bars.is_some() || last_line.elapsed() < PLAIN_LINE_INTERVAL => return,
                    _ => format!("{} of {}", bar.position(), text::count(bar.length().unwrap_or(0) as usize, "case")),
                }
            }
            Event::Place(place) => {
                module.place = Some(place.clone());
                return;
            }
            Event::Faults(_) | Event::Left(_) => return,
            Event::Done { .. } => return bar.finish_and_clear(),
        };
        *last_line = Instant::now();
        let line = printable(&format!("{}: {line}", module.slot));
        match &self.bars {
            Some(bars) => _ = bars.println(line),
            None => output::status(&line),
        }
    }
}
