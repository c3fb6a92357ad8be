//! Runs a job on its modules, and journals what comes of it.

use super::file_names;
use super::target::Target;
use crate::error::Error;
use crate::record::journal::{Assembly, Event};
use crate::record::store::{self, Journal, TRANSCRIPTS};
use crate::record::{ModuleRun, Problem, Run};
use crate::runner::{self, Job, Slot, StopReason};
use crate::transport::Transport;
use crate::{assurance, parallel};
use std::fs::{self, File};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Is told how a run goes; `()` keeps it to itself.
pub trait Observer: Sync {
    fn started(&self, _modules: &[ModuleRun]) {}
    /// `module` has the index of its place in the run.
    fn happened(&self, _module: usize, _event: &Event) {}
    fn note(&self, _text: &str) {}
}

impl Observer for () {}

/// The record of a run that starts now, without its modules.
pub fn start(job: &Job<'_>) -> Run {
    Run {
        operator: ["USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok()),
        seed: job.seed,
        scenarios: job.plan.files.clone(),
        selection: job.selection.clone(),
        ..Run::starting()
    }
}

/// The record of a module before its first case.
pub fn header(name: &str, device: &str, slot: &Slot) -> ModuleRun {
    ModuleRun { slot: name.into(), device: device.into(), source: slot.source, ..ModuleRun::default() }
}

/// Gives each module a thread and a runtime of its own. `run` comes back with the modules.
pub fn execute(
    job: &Job<'_>,
    targets: &[Target],
    run: Run,
    directory: &Path,
    observer: &dyn Observer,
) -> Result<Run, Error> {
    let modules = targets.iter().map(|target| header(&target.name, &target.device, &target.slot)).collect();
    let recorder = Recorder::start(job, Run { modules, ..run }, directory, observer)?;
    parallel::all_at_once(&Vec::from_iter(targets.iter().enumerate()), |&(index, target)| {
        let _span = tracing::debug_span!("module", name = target.name).entered();
        // A panic leaves its module's cases due, so they become errors, and the other modules go on.
        if let Ok(Err(error)) = catch_unwind(AssertUnwindSafe(|| run_target(&recorder, index, target))) {
            recorder.give_up(index, error);
        }
    });
    Ok(recorder.finish())
}

fn run_target(recorder: &Recorder<'_>, index: usize, target: &Target) -> io::Result<()> {
    target.runtime()?.block_on(async {
        if let Some(mut simulator) = target.simulator() {
            recorder.run_module(index, &target.slot, &mut simulator).await;
            let changes = simulator.module().changes();
            if !changes.is_empty() {
                recorder
                    .record()
                    .assembly
                    .note(index, format!("the simulator was left changed: {}", changes.join("; ")));
            }
            return Ok(());
        }
        let (mut transport, slot) = tokio::select! {
            opened = target.open() => opened?,
            reason = recorder.job.cancel.requested() => return Err(io::Error::other(format!("not run: {reason}"))),
        };
        recorder.run_module(index, &slot, &mut *transport).await;
        Ok(())
    })
}

/// Builds a run's record, and keeps it in a journal until it is published.
pub struct Recorder<'a> {
    job: &'a Job<'a>,
    observer: &'a dyn Observer,
    transcripts: Vec<PathBuf>,
    record: Mutex<Record>,
}

struct Record {
    assembly: Assembly,
    /// None once it could not be written.
    journal: Option<Journal>,
    /// For each module, that of each passed case.
    evidence: Vec<Vec<Vec<runner::Evidence>>>,
}

impl<'a> Recorder<'a> {
    /// `run` lists the modules.
    pub fn start(job: &'a Job<'a>, mut run: Run, directory: &Path, observer: &'a dyn Observer) -> Result<Self, Error> {
        let folder = directory.join(TRANSCRIPTS);
        fs::create_dir_all(&folder).map_err(|error| store::Error::writing(&folder, error))?;
        let stems = file_names::stems(run.modules.iter().map(|module| &*module.slot));
        let mut transcripts = Vec::new();
        for (module, stem) in run.modules.iter_mut().zip(stems) {
            let name = format!("{TRANSCRIPTS}/{stem}.log");
            let path = directory.join(&name);
            // The record names it even if the port never opens.
            let _ = File::create(&path);
            transcripts.push(path);
            module.transcript = Some(name);
        }
        let journal = Some(Journal::create(directory, &run)?);
        observer.started(&run.modules);
        let record = Record { evidence: vec![Vec::new(); run.modules.len()], assembly: Assembly::new(run), journal };
        Ok(Self { job, observer, transcripts, record: Mutex::new(record) })
    }

    pub async fn run_module(&self, index: usize, slot: &Slot, transport: &mut dyn Transport) {
        let path = &self.transcripts[index];
        let transcript = match File::create(path) {
            Ok(file) => Box::new(file),
            Err(error) => return self.give_up(index, store::Error::writing(path, error)),
        };
        let evidence =
            runner::run_module(self.job, slot, transport, Some(transcript), &|event| self.add(index, event)).await;
        self.record().evidence[index] = evidence;
    }

    pub fn finish(self) -> Run {
        let Record { assembly, evidence, .. } = self.record.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut run = assembly.finish(self.job.cancel.reason().map(|reason| reason.to_string()));
        run.finished = Some(chrono::Utc::now());
        for (module, cases) in run.modules.iter_mut().zip(evidence) {
            let variant = module.identity.variant.as_ref().and_then(|id| self.job.profiles.variant(id).ok());
            if let Some(variant) = variant {
                module.coverage = Some(assurance::coverage(&variant, &cases));
                assurance::mark_known_failures(self.job, &variant, module);
            }
        }
        run
    }

    /// The module could not be started on.
    fn give_up(&self, index: usize, cause: impl ToString) {
        self.add(index, Event::preflight_error(Problem::new(cause.to_string())));
        self.add(index, Event::Done { seconds: 0.0, notes: Vec::new() });
    }

    fn add(&self, index: usize, event: Event) {
        let mut record = self.record();
        if let Some(Err(error)) = record.journal.as_mut().map(|journal| journal.append(index, &event)) {
            self.job.cancel.request(StopReason::CannotWrite(error.to_string()));
            record.journal = None;
        }
        self.observer.happened(index, &event);
        record.assembly.apply(index, event);
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
