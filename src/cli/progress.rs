//! One bar a module on a terminal; plain lines anywhere else.

use super::output;
use crate::record::journal::Event;
use crate::record::{ModuleRun, Outcome};
use crate::report::text::{self, printable};
use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::time::{Duration, Instant};

/// Often enough that a CI system does not take the job for hung.
const PLAIN_LINE_INTERVAL: Duration = Duration::from_secs(10);

pub struct Progress {
    bars: Option<MultiProgress>,
    modules: Vec<(ProgressBar, Instant)>,
}

impl Progress {
    /// The wire log and bars would tear each other.
    pub fn new(modules: &[ModuleRun], logs_the_wire: bool) -> Self {
        let drawn = std::io::stderr().is_terminal() && !logs_the_wire && !ProgressDrawTarget::stderr().is_hidden();
        let bars = drawn.then(MultiProgress::new);
        let width = modules.iter().map(|module| module.slot.chars().count()).max().unwrap_or(0).min(40);
        let style =
            ProgressStyle::with_template(&format!("{{prefix:{width}}} {{bar:24}} {{pos:>4}}/{{len:4}} {{wide_msg}}"));
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = |module: &ModuleRun| match &bars {
            Some(bars) => {
                let bar = bars.add(ProgressBar::new(1).with_style(style.clone()).with_prefix(printable(&module.slot)));
                bar.set_message("looking for the module");
                bar
            }
            None => ProgressBar::hidden(),
        };
        Self { modules: modules.iter().map(|module| (bar(module), Instant::now())).collect(), bars }
    }

    /// Call with the module's record once the event is in it.
    pub fn show(&mut self, index: usize, step: Step, module: &ModuleRun) {
        let (bar, last_line) = &mut self.modules[index];
        let line = match (step, module.cases.last()) {
            (Step::Identified(planned), _) => {
                bar.set_length(planned as u64);
                format!("{}; {planned} cases", text::identity(module))
            }
            (Step::Case, Some(case)) => {
                bar.inc(1);
                if self.bars.is_some() {
                    bar.set_message(printable(&case.id.name));
                }
                match case.outcome {
                    Outcome::Fail => format!("FAIL {}: {}", case.id.scenario, case.id.name),
                    Outcome::Error if !case.reason().starts_with("not run") => {
                        format!("ERROR {}: {}", case.id.name, case.reason())
                    }
                    _ if self.bars.is_some() || last_line.elapsed() < PLAIN_LINE_INTERVAL => return,
                    _ => format!("{} of {} cases", bar.position(), bar.length().unwrap_or(0)),
                }
            }
            _ => return bar.finish_and_clear(),
        };
        *last_line = Instant::now();
        let line = printable(&format!("{}: {line}", module.slot));
        match &self.bars {
            Some(bars) => drop(bars.println(line)),
            None => output::status(&line),
        }
    }
}

/// What [`Progress`] needs to know of an event that has gone into the record.
#[derive(Clone, Copy)]
pub enum Step {
    Identified(usize),
    Case,
    Done,
}

impl From<&Event> for Step {
    fn from(event: &Event) -> Self {
        match event {
            Event::Identified { planned, .. } => Self::Identified(planned.len()),
            Event::Case(_) => Self::Case,
            Event::Done { .. } => Self::Done,
        }
    }
}
