//! Runs a job on its modules, and journals what comes of it.

use super::corrections::{self, Member};
use super::target::Target;
use super::{file_names, publish};
use crate::error::Error;
use crate::record::journal::{Assembly, Event};
use crate::record::store::{self, Journal, TRANSCRIPTS};
use crate::record::{ModuleRun, Problem, Run, Sections, add_new};
use crate::runner::{self, Job, Slot, StopReason};
use crate::transport::Transport;
use crate::{assurance, parallel};
use std::collections::HashSet;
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
        sections: sections(job),
        selection: job.selection.clone(),
        ..Run::starting()
    }
}

/// The profiles' names for the sections that the scenarios cite.
fn sections(job: &Job<'_>) -> Sections {
    let citations = job.plan.cases.iter().map(|case| &case.id.spec);
    let cited: HashSet<_> =
        citations.flat_map(|spec| spec.sections.iter().map(move |section| (&spec.title, section))).collect();
    let mut sections = Sections::new();
    for variant in job.profiles.variants() {
        let commands = variant.commands.iter().map(|command| (&command.name, &command.section));
        for (name, section) in commands.chain(variant.messages.iter().map(|message| (&message.name, &message.section)))
        {
            if let Some(section) = section.as_ref().filter(|&section| cited.contains(&(&variant.spec, section))) {
                let names = sections.entry(variant.spec.clone()).or_default().entry(section.clone()).or_default();
                add_new(names, std::slice::from_ref(name));
            }
        }
    }
    sections
}

/// Gives each target a thread and a runtime of its own. `run` comes back with them as its modules.
/// If it is resumed, it has them already, and may have others that stay as they are.
pub fn execute(
    job: &Job<'_>,
    targets: &[Target],
    mut run: Run,
    directory: &Path,
    observer: &dyn Observer,
) -> Result<Run, Error> {
    let mut place_of = |target: &Target| {
        run.modules.iter().position(|module| module.slot == target.name).unwrap_or_else(|| {
            run.modules.push(target.header());
            run.modules.len() - 1
        })
    };
    let due = Vec::from_iter(targets.iter().map(&mut place_of));
    let recorder = Recorder::start(job, run, &due, directory, observer)?;
    let members = corrections::join(targets);
    let places = due.iter().copied().map(Some).chain(std::iter::repeat(None));
    parallel::all_at_once(&Vec::from_iter(members.iter().zip(places)), |&(member, place)| {
        let _span = tracing::debug_span!("module", name = member.target.name).entered();
        // A panic leaves its module's cases due, so they become errors, and the other modules go on.
        if let Some(index) = place
            && let Ok(Err(error)) = catch_unwind(AssertUnwindSafe(|| run_target(&recorder, index, member)))
        {
            recorder.give_up(index, error);
        }
        member.source.iter().for_each(|source| source.release());
        // It has no cases of its own in this run, or was lost, and may be needed yet.
        let fault = catch_unwind(AssertUnwindSafe(|| corrections::serve(job, member, directory)));
        if let Some(fault) = fault.unwrap_or(Some("its task ended early".into())) {
            let is_its_rover = |target: &Target| target.base().is_some_and(|base| base.name == member.target.name);
            let rovers = targets.iter().zip(&due).filter(|(target, _)| is_its_rover(target));
            rovers.for_each(|(_, &index)| recorder.add(index, corrections::not_put_back(member, &fault)));
        }
    });
    Ok(recorder.finish())
}

fn run_target(recorder: &Recorder<'_>, index: usize, member: &Member<'_>) -> io::Result<()> {
    let target = member.target;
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
        let slot = Slot { corrections: member.source.clone(), rovers: member.rovers.clone(), ..slot };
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
    /// `run` lists the modules, and `due` holds the places of those that are to run.
    pub fn start(
        job: &'a Job<'a>,
        mut run: Run,
        due: &[usize],
        directory: &Path,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        let transcripts = name_transcripts(&mut run, due, directory)?;
        let journal = Some(Journal::create(directory, &run)?);
        // Beside the journal, the reports of a run that is resumed would be taken for its result.
        publish::remove_reports(directory);
        observer.started(&run.modules);
        let idle = (0..run.modules.len()).filter(|index| !due.contains(index));
        let idle = Vec::from_iter(idle.map(|index| (index, run.modules[index].clone())));
        let record = Record { evidence: vec![Vec::new(); run.modules.len()], assembly: Assembly::new(run), journal };
        let recorder = Self { job, observer, transcripts, record: Mutex::new(record) };
        for (index, ModuleRun { identity, source, filtered_out, had_sky, .. }) in idle {
            recorder.add(
                index,
                Event::Identified {
                    identity,
                    source,
                    planned: Vec::new(),
                    filtered_out,
                    has_sky: had_sky,
                    will_skip: Vec::new(),
                },
            );
            recorder.add(index, Event::Done { seconds: 0.0, notes: Vec::new() });
        }
        Ok(recorder)
    }

    pub async fn run_module(&self, index: usize, slot: &Slot, transport: &mut dyn Transport) {
        slot.place.iter().for_each(|place| self.add(index, Event::Place(place.clone())));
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
                // A kill takes the evidence of the earlier cases with it.
                if module.coverage.is_some() || cases.len() >= module.totals().passed {
                    module.add_coverage(Some(assurance::coverage(&variant, &cases)));
                }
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

/// A module that is resumed gets a further one, as its times start again.
fn name_transcripts(run: &mut Run, due: &[usize], directory: &Path) -> Result<Vec<PathBuf>, Error> {
    let folder = directory.join(TRANSCRIPTS);
    fs::create_dir_all(&folder).map_err(|error| store::Error::writing(&folder, error))?;
    let stems = file_names::stems(run.modules.iter().map(|module| &*module.slot));
    let mut paths = vec![PathBuf::new(); stems.len()];
    for &index in due {
        let (module, stem) = (&mut run.modules[index], &stems[index]);
        let part =
            if module.transcript.is_some() { format!(".{}", module.later_transcripts.len() + 2) } else { "".into() };
        let name = format!("{TRANSCRIPTS}/{stem}{part}.log");
        paths[index] = directory.join(&name);
        // The record names it even if the port never opens.
        let _ = File::create(&paths[index]);
        match module.transcript {
            Some(_) => module.later_transcripts.push(name),
            None => module.transcript = Some(name),
        }
    }
    Ok(paths)
}
