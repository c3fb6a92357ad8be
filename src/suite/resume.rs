//! `--resume`: takes up a run that was interrupted or killed, if nothing that it tests has changed.
//!
//! It runs the case that was cut short and those that did not run. Failures and rig errors stay as they are, and so
//! does the baseline. After a kill the report has no coverage table, and "left as found" compares with the module as it
//! was when the run resumed.

use super::execute::Observer;
use super::stored::was_killed;
use super::target::{Target, unless_cancelled};
use crate::error::{Error, ErrorKind};
use crate::parallel;
use crate::record::{CaseResult, Identity, ModuleRun, Outcome, Resumed, Run, Source, manifest, signature, store};
use crate::report::text;
use crate::runner::{self, Job};
use chrono::{DateTime, Utc};
use std::path::Path;

pub struct Stopped {
    pub run: Run,
    at: DateTime<Utc>,
    was_killed: bool,
}

impl Stopped {
    pub fn load(directory: &Path) -> Result<Self, Error> {
        let refused = |why: &str| Error::input(format!("{}: cannot be resumed: {why}", directory.display()));
        if !directory.is_dir() {
            return Err(refused("it is not a run directory"));
        }
        if super::directory::is_update(directory) {
            return Err(refused("it is an update; only its second run can be, in after/"));
        }
        let (run, was_killed) = (super::stored::load(directory)?, was_killed(directory));
        let altered = if was_killed { Vec::new() } else { manifest::altered_evidence(directory) };
        if let Some(name) = altered.first().or(run.altered.first()) {
            return Err(refused(&format!("{name} was altered after the run")));
        }
        if !run.parts.is_empty() {
            return Err(refused("it is merged from several runs; resume those"));
        }
        let files = run.transcripts().into_iter().map(String::as_str).chain([store::JOURNAL_FILE]);
        let last_write = files.filter_map(|name| directory.join(name).metadata().ok()?.modified().ok()).max();
        let at = run.finished.or(last_write.map(DateTime::from)).unwrap_or(run.started);
        let stopped = Self { run, at, was_killed };
        match signature::files(directory).first() {
            Some(name) if !stopped.is_finished() => {
                Err(refused(&format!("it is signed as it is; to go on, remove {name} and any further signature")))
            }
            _ => Ok(stopped),
        }
    }

    /// Whether only its reports may be missing.
    pub fn is_finished(&self) -> bool {
        self.run.finished.is_some()
            && self.run.stopped.is_none()
            && !self.run.modules.iter().any(|module| self.has_work(module))
    }

    /// After a kill, that may be no more than to see that the module is as it was found.
    fn has_work(&self, module: &ModuleRun) -> bool {
        module.cases.iter().any(CaseResult::is_unfinished) || self.was_killed && module.left.is_none()
    }

    /// `now` is the header of a run with today's arguments and files. Returns the record to go on with,
    /// and leaves the `targets` that have work to do.
    pub fn take_up(
        self,
        job: &Job<'_>,
        now: Run,
        targets: &mut Vec<Target>,
        observer: &dyn Observer,
    ) -> Result<Run, Error> {
        let difference = difference_in_tests(&self.run, &now).or_else(|| self.difference_in_slots(targets));
        difference.map_or(Ok(()), |difference| Err(refusal(difference)))?;
        targets.retain(|target| self.has_work(self.module(target)));
        let notes = self.find_modules(job, targets, observer)?;

        let Self { mut run, at, was_killed } = self;
        for (target, notes) in targets.iter_mut().zip(notes) {
            let module = run.modules.iter_mut().find(|module| module.slot == target.name);
            module.into_iter().for_each(|module| reopen(module, target, notes.clone(), was_killed));
        }
        let gap = Resumed {
            stopped_at: at,
            why: run.stopped.take().unwrap_or("a module could not be reached".into()),
            resumed_at: now.started,
            tool_version: now.tool_version,
            cases_kept: run.cases().filter(|(_, case)| !case.is_unfinished()).count(),
        };
        run.resumed.push(gap);
        Ok(Run { finished: None, strict: run.strict || now.strict, arguments: now.arguments, ..run })
    }

    /// The slots have been compared.
    fn module(&self, target: &Target) -> &ModuleRun {
        let modules = &self.run.modules;
        &modules[modules.iter().position(|module| module.slot == target.name).unwrap_or_default()]
    }

    fn difference_in_slots(&self, targets: &[Target]) -> Option<String> {
        let listed = |mut slots: Vec<(&String, &String)>| {
            slots.sort();
            let named =
                slots.iter().map(|&(name, on)| if name == on { name.clone() } else { format!("{name} on {on}") });
            Vec::from_iter(named).join(", ")
        };
        let then = listed(self.run.modules.iter().map(|module| (&module.slot, &module.device)).collect());
        let now = listed(targets.iter().map(|target| (&target.name, &target.device)).collect());
        if then != now {
            return Some(format!("it ran on {then}, and this would run on {now}"));
        }
        let mut modules = targets.iter().map(|target| (self.module(target), target.header()));
        let (then, now) = modules.find(|(then, now)| (&then.unit, &then.meta) != (&now.unit, &now.meta))?;
        let label = |module| text::label(module).unwrap_or("no unit".into());
        Some(format!("{} had {}, and now has {}", now.slot, label(then), label(&now)))
    }

    /// Holds each module, and sees that it is the same. One that cannot be reached is left for another time.
    /// Returns the notes on each that stays.
    fn find_modules(
        &self,
        job: &Job<'_>,
        targets: &mut Vec<Target>,
        observer: &dyn Observer,
    ) -> Result<Vec<Vec<String>>, Error> {
        let hold = |target: &mut Target| {
            let module = self.module(target);
            module.place.iter().filter(|_| was_reached(module)).for_each(|place| target.keep_to_place(place));
            target.hold(&job.cancel)
        };
        let held = Vec::from_iter(targets.iter_mut().map(hold));
        let found = parallel::all_at_once(&Vec::from_iter(targets.iter().zip(&held)), |(target, held)| match held {
            Ok(()) => check_module(job, target, self.module(target)),
            Err(error) => Err(Error::new(error.kind(), error)),
        });
        let (mut notes, mut missing) = (Vec::new(), Vec::new());
        for (target, found) in std::mem::take(targets).into_iter().zip(found) {
            match found.map_err(|error| error.during(&target.name)) {
                Ok(found) => {
                    targets.push(target);
                    notes.push(found);
                }
                Err(error) if error.kind() == ErrorKind::Rig => missing.push(error.during("not resumed")),
                Err(error) => return Err(error),
            }
        }
        // If none is there, the last one ends the command.
        let last = if targets.is_empty() { missing.pop() } else { None };
        missing.iter().for_each(|error| observer.note(&error.to_string()));
        last.map_or(Ok(notes), Err)
    }
}

/// If it was not, it does not matter which module goes on.
fn was_reached(module: &ModuleRun) -> bool {
    module.identity != Identity::default() || module.cases.iter().any(|case| !case.is_unfinished())
}

fn refusal(difference: String) -> Error {
    Error::input(format!("the run cannot be resumed: {difference}"))
}

fn difference_in_tests(then: &Run, now: &Run) -> Option<String> {
    if then.scenarios_sha256() != now.scenarios_sha256() {
        let only_in = |one: &Run, other: &Run| {
            let mut files = one.scenarios.iter();
            files
                .find(|file| other.scenarios.iter().all(|same| same.sha256 != file.sha256))
                .map(|file| file.file.clone())
        };
        let file = only_in(now, then).or_else(|| only_in(then, now)).unwrap_or_default();
        return Some(format!("the scenarios have changed, {file} among them"));
    }
    let properties = |run: &Run| {
        [
            ("selection", text::selection(&run.selection)),
            ("overrides", run.overrides.join("; ")),
            ("seed", run.seed.to_string()),
            ("rig", run.rig.clone().unwrap_or_default()),
        ]
    };
    let ((name, old), (_, new)) = properties(then).into_iter().zip(properties(now)).find(|(old, new)| old != new)?;
    Some(format!("it had the {name} `{old}`, and this has `{new}`"))
}

/// Returns the notes that finding it has brought.
fn check_module(job: &Job<'_>, target: &Target, module: &ModuleRun) -> Result<Vec<String>, Error> {
    let identify = async || {
        let (mut transport, slot) = target.open().await.map_err(Error::rig)?;
        runner::identify(job, &slot, &mut *transport).await
    };
    let described = |identity: &Identity, source: Source| {
        let name = identity.variant.as_ref().or(identity.model.as_ref()).map_or("a module", String::as_str);
        let firmware = identity.firmware.as_deref().unwrap_or("unknown");
        format!("{name} with firmware {firmware} ({})", text::connection(source))
    };
    let then = described(&module.identity, module.source);
    unless_cancelled(target.runtime(), &job.cancel, async {
        let (identity, source, mut notes) = identify().await?;
        if !was_reached(module) || described(&identity, source) == then {
            return Ok(notes);
        }
        // It has been put back meanwhile, and a SiRF chip words its version differently in its two protocols.
        let (identity, source, more) = identify().await?;
        notes.extend(more);
        match described(&identity, source) {
            now if now == then => Ok(notes),
            now => Err(refusal(format!("it tested {then}, and this is {now}"))),
        }
    })
}

/// Takes away what has no verdict, and tells the runner what it need not do again.
fn reopen(module: &mut ModuleRun, target: &mut Target, notes: Vec<String>, was_killed: bool) {
    let first_open = module.cases.iter().position(CaseResult::is_unfinished).unwrap_or(module.cases.len());
    let mut rest = module.cases.split_off(first_open);
    let next = rest.first().filter(|case| !case.id.file.is_empty());
    module.notes.extend(next.map(|case| format!("resumed at {}", text::title(case))));
    module.notes.extend(notes);
    // Skips are decided again, so that the cases stay in their order.
    rest.retain(|case| !case.is_unfinished() && case.outcome != Outcome::Skipped);
    module.cases.extend(rest);
    if was_killed {
        module.seconds = module.seconds.max(module.cases.iter().map(|case| case.seconds).sum());
        module.notes.push("after the kill, \"left as found\" compares with how it was when the run was resumed".into());
    }
    target.slot.done = module.cases.iter().map(|case| case.id.key()).collect();
    // The run may have stopped in a cold start.
    target.slot.had_fix = module.had_sky;
    target.slot.provides_sky |= module.had_sky;
}
