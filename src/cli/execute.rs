//! Runs a job on its modules, each on a thread of its own, and journals what comes of it.

use super::exit::Failure;
use super::progress::{Progress, Step};
use super::rehearsal::virtual_time;
use super::targets::Target;
use crate::record::journal::{Assembly, Event};
use crate::record::store::{self, Journal, TRANSCRIPTS};
use crate::record::{ModuleRun, Problem, Run};
use crate::runner::{self, Job};
use std::collections::HashSet;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

struct Collector {
    assembly: Assembly,
    journal: Option<Journal>,
    progress: Progress,
}

/// `run` is the record's header; it comes back with the modules.
pub fn execute(
    job: &Job<'_>,
    targets: &[Target],
    mut run: Run,
    directory: &Path,
    verbose: bool,
) -> Result<Run, Failure> {
    let transcripts = directory.join(TRANSCRIPTS);
    fs::create_dir_all(&transcripts).map_err(|error| Failure::from(store::Error::writing(&transcripts, error)))?;
    let mut taken = HashSet::new();
    run.modules = targets.iter().map(|target| header(target, &mut taken)).collect();
    let files: Vec<_> =
        run.modules.iter().map(|module| directory.join(module.transcript.as_deref().unwrap_or_default())).collect();
    let journal = Some(Journal::create(directory, &run)?);
    let collector =
        Mutex::new(Collector { progress: Progress::new(&run.modules, verbose), assembly: Assembly::new(run), journal });

    let evidence: Vec<_> = std::thread::scope(|scope| {
        let threads = targets.iter().zip(&files).enumerate().map(|(index, (target, file))| {
            let collector = &collector;
            scope.spawn(move || {
                let report = |event| collector.lock().unwrap_or_else(PoisonError::into_inner).take(index, event, job);
                let _span = tracing::debug_span!("module", name = target.name).entered();
                run_target(job, target, file, &report).unwrap_or_else(|error| {
                    report(Event::preflight_error(Problem::new(error.to_string())));
                    report(Event::Done { seconds: 0.0, notes: Vec::new() });
                    Vec::new()
                })
            })
        });
        // A thread that dies leaves its cases due, and they become errors.
        threads.collect::<Vec<_>>().into_iter().map(|thread| thread.join().unwrap_or_default()).collect()
    });
    let assembly = collector.into_inner().unwrap_or_else(PoisonError::into_inner).assembly;
    let mut run = Run { finished: Some(chrono::Utc::now()), ..assembly.finish(job.stop.reason()) };
    super::coverage::fill(&mut run, &evidence, job.profiles);
    Ok(run)
}

fn run_target(
    job: &Job<'_>,
    target: &Target,
    transcript: &Path,
    report: &dyn Fn(Event),
) -> io::Result<Vec<Vec<runner::Evidence>>> {
    let runtime = match target.has_virtual_time() {
        true => virtual_time()?,
        false => tokio::runtime::Builder::new_current_thread().enable_all().build()?,
    };
    let transcript =
        File::create(transcript).map_err(|error| io::Error::other(store::Error::writing(transcript, error)))?;
    runtime.block_on(async {
        let (mut transport, slot) = tokio::select! {
            opened = target.open() => opened?,
            why = job.stop.asked() => return Err(io::Error::other(format!("not run: {why}"))),
        };
        Ok(runner::run_module(job, &slot, &mut *transport, Some(Box::new(transcript)), report).await)
    })
}

/// A slot's name as any file system takes it.
pub fn file_stem(name: &str) -> String {
    let safe: String = name.chars().map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' }).collect();
    safe[safe.len().saturating_sub(80)..].trim_matches('_').to_lowercase()
}

fn header(target: &Target, taken: &mut HashSet<String>) -> ModuleRun {
    let safe = file_stem(&target.name);
    let mut stems = std::iter::once(safe.clone()).chain((2..).map(|number| format!("{safe}-{number}")));
    let stem = stems.find(|stem| !stem.is_empty() && taken.insert(stem.clone())).unwrap_or_default();
    ModuleRun {
        slot: target.name.clone(),
        device: target.device.clone(),
        source: target.slot.source,
        transcript: Some(format!("{TRANSCRIPTS}/{stem}.log")),
        ..ModuleRun::default()
    }
}

impl Collector {
    fn take(&mut self, index: usize, event: Event, job: &Job<'_>) {
        if let Some(Err(error)) = self.journal.as_mut().map(|journal| journal.append(index, &event)) {
            job.stop.ask(&error.to_string());
            self.journal = None;
        }
        let step = Step::from(&event);
        self.assembly.apply(index, event);
        if let Some(module) = self.assembly.module(index) {
            self.progress.show(index, step, module);
        }
    }
}
