//! `gnss-hil update`: run, flash, run again, and compare.

use super::execute::execute;
use super::exit::{Exit, Failure};
use super::publish::{self, Publisher};
use super::targets::{Target, on_each, real_time};
use super::{Global, directory, output, run, signals};
use crate::device::Profiles;
use crate::record::{Identity, Run, store};
use crate::rig::Claim;
use crate::runner::{Job, Settings, Stop, Visit};
use serde::Serialize;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  gnss-hil update scenarios/lc29h --rig rig.yaml --slot left \\
      --image LC29HAANR11A05S.pkg --expect-firmware LC29HAANR11A05S --out update";
const SUMMARY_FILE: &str = "update.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("rig", |rig| rig.required(true)))]
pub struct Args {
    /// What the slots' flash commands get as {image}
    #[arg(long, value_name = "FILE")]
    image: PathBuf,
    /// The full version that every module must report afterwards
    #[arg(long, value_name = "VERSION")]
    expect_firmware: String,
    #[command(flatten)]
    run: run::Args,
}

/// One module's update, as `update.json` has it.
#[derive(Serialize)]
struct Update {
    slot: String,
    before: Identity,
    after: Identity,
    kept: Vec<String>,
    changed: Vec<Change>,
}

/// A value is missing where it could not be read.
#[derive(Serialize)]
struct Change {
    setting: String,
    before: Option<String>,
    after: Option<String>,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Failure> {
    if args.run.listen {
        return Err(Failure::usage("an update cannot be made by listening; leave out --listen"));
    }
    let loaded = args.run.scenarios.load(global)?;
    let job = args.run.job(&loaded)?;
    let (rig, mut targets) = args.run.targets.resolve(&loaded)?;
    args.check(&targets)?;
    let publisher = Publisher::prepare(&args.run.publish)?;
    signals::watch(job.stop.clone(), args.run.timeout).map_err(Failure::rig)?;
    for target in &mut targets {
        real_time(&job.stop, async { target.hold().await.map_err(Failure::rig) }).map_err(of(&target.name))?;
    }
    let found = on_each(&targets, |target| args.check_module(target, &job).map_err(of(&target.name)));
    let identities = found.into_iter().collect::<Result<Vec<_>, _>>()?;

    let out = directory::prepare(args.run.out.as_deref())?;
    let (old, new) = (directory::prepare(Some(&out.join("before")))?, directory::prepare(Some(&out.join("after")))?);
    let _ = std::fs::remove_file(out.join(SUMMARY_FILE));
    let header = || Run { rig: rig.clone(), ..args.run.header(&job) };
    let before = execute(&job, &targets, header(), &old, global.verbose)?;
    let doubt = why_no_baseline(&before);
    publisher.publish(&old, before)?;
    doubt.map_or(Ok(()), Err)?;

    // One at a time, so that a bad image reaches one module only.
    let mut updates = Vec::new();
    for (target, identity) in targets.iter_mut().zip(&identities) {
        let update = args.update(target, identity, &job, &out).map_err(of(&target.name))?;
        output::result(&update.lines().join("\n  "))?;
        // The flash may have reset a saved baud rate.
        target.slot.baud = update.after.baud;
        updates.push(update);
        let json = serde_json::to_vec_pretty(&serde_json::json!({ "version": 1, "modules": updates }));
        store::write_whole(&out.join(SUMMARY_FILE), &json.map_err(Failure::rig)?)?;
    }

    let publisher = Publisher::prepare(&publish::Args { baseline: Some(old), ..args.run.publish.clone() })?;
    let mut after = execute(&job, &targets, header(), &new, global.verbose)?;
    after.modules.iter_mut().zip(&updates).for_each(|(module, update)| module.notes.extend(update.lines()));
    let interrupted = after.stopped.as_deref() == Some(signals::INTERRUPTED);
    let exit = publisher.publish(&new, after)?;
    Ok(if interrupted { Exit::Interrupted } else { exit })
}

fn of(slot: &str) -> impl Fn(Failure) -> Failure + use<> {
    let slot = slot.to_owned();
    move |failure| Failure { message: format!("{slot}: {}", failure.message), ..failure }
}

/// The old firmware cannot be asked again once it is gone.
fn why_no_baseline(run: &Run) -> Option<Failure> {
    let has_no_verdict = |totals: crate::Totals| totals.passed + totals.failed == 0;
    let (exit, why) = match run.stopped.as_deref() {
        Some(why) => (if why == signals::INTERRUPTED { Exit::Interrupted } else { Exit::Rig }, why),
        None if run.totals().errors > 0 => (Exit::Rig, "a rig fault"),
        None if run.modules.iter().any(|module| has_no_verdict(module.totals())) => {
            (Exit::Usage, "a module ran no case")
        }
        None => return None,
    };
    Some(Failure { exit, message: format!("nothing was flashed, because the first run is incomplete: {why}") })
}

impl Args {
    fn check(&self, targets: &[Target]) -> Result<(), Failure> {
        if self.run.publish.baseline.is_some() {
            return Err(Failure::usage("an update makes its own baseline; leave out --baseline"));
        }
        std::fs::metadata(&self.image).map_err(|error| Failure::usage(store::Error::reading(&self.image, error)))?;
        match targets.iter().find(|target| !target.can_be_flashed()) {
            Some(target) => Err(Failure::usage(format!(
                "the slot `{}` has no `flash` command; choose slots with --slot",
                target.name
            ))),
            None => Ok(()),
        }
    }

    fn check_module(&self, target: &Target, job: &Job<'_>) -> Result<Identity, Failure> {
        let (identity, _) = inspect(target, job.profiles, &job.stop, false)?;
        let variant = job.profiles.variant(identity.variant.as_deref().unwrap_or_default()).map_err(Failure::rig)?;
        let refused = |why: String| Failure::usage(format!("nothing was flashed: {why}"));
        variant.with_firmware(&self.expect_firmware).map_err(refused)?;
        match identity.firmware.as_ref() {
            Some(firmware) if *firmware != self.expect_firmware => Ok(identity),
            Some(firmware) => Err(refused(format!("it already has {firmware}, so a flash could not be confirmed"))),
            None => Err(refused("it does not report its firmware, so a flash could not be confirmed".into())),
        }
    }

    fn update(&self, target: &mut Target, tested: &Identity, job: &Job<'_>, out: &Path) -> Result<Update, Failure> {
        let (before, old) = inspect(target, job.profiles, &job.stop, true)?;
        if (&before.variant, &before.firmware) != (&tested.variant, &tested.firmware) {
            return Err(Failure::rig(format!(
                "not flashed: the module now reports {}, and is not the one that was tested",
                version(&before)
            )));
        }
        output::status(&format!("{}: flashing {}", target.name, self.image.display()));
        let log = out.join(format!("flash-{}.log", super::execute::file_stem(&target.name)));
        let claim = target.claim().ok_or_else(|| Failure::rig("the slot is not held"))?;
        self.flash(&claim, before.baud.or(target.slot.baud), &log)?;

        (target.slot.baud, target.slot.variant) =
            (None, job.profiles.variant(before.variant.as_deref().unwrap_or_default()).ok());
        let unconfirmed = |failure: Failure| Failure {
            message: format!("flashed, but not confirmed: {}", failure.message),
            ..failure
        };
        let (after, new) = real_time(&job.stop, async { claim.await_port().await.map_err(Failure::rig) })
            .and_then(|()| inspect(target, job.profiles, &job.stop, true))
            .map_err(unconfirmed)?;
        if after.firmware.as_ref() != Some(&self.expect_firmware) {
            let still = if after.firmware == before.firmware { "still " } else { "" };
            return Err(Failure::rig(format!(
                "the flash command succeeded, but the module {still}reports {}, not {}; see {}",
                version(&after),
                self.expect_firmware,
                log.display()
            )));
        }
        let names = old.keys().chain(new.keys().filter(|name| !old.contains_key(*name))).cloned();
        let (kept, changed): (Vec<_>, Vec<_>) = names.partition(|name| old.get(name) == new.get(name));
        let change =
            |setting| Change { before: old.get(&setting).cloned(), after: new.get(&setting).cloned(), setting };
        Ok(Update {
            slot: target.name.clone(),
            before,
            after,
            kept,
            changed: changed.into_iter().map(change).collect(),
        })
    }

    /// The port is closed meanwhile, and the slot stays locked.
    fn flash(&self, claim: &Claim, baud: Option<u32>, log: &Path) -> Result<(), Failure> {
        let image = std::path::absolute(&self.image).map_err(Failure::usage)?;
        let image = image.to_str().ok_or_else(|| Failure::usage("the image's path is not UTF-8"))?;
        let device = claim.address().map_err(Failure::rig)?.to_string();
        let baud = baud.map(|baud| baud.to_string()).unwrap_or_default();
        let program = claim.slot.flash.as_ref().ok_or_else(|| Failure::usage("the slot has no `flash` command"))?;
        let program = program.filled(&[("image", image), ("device", &device), ("baud", &baud)]);
        let file = std::fs::File::create(log).map_err(|error| store::Error::writing(log, error))?;
        program.run_logged(claim.slot.timeouts.flash, file, log).map_err(|error| {
            Failure::rig(format!("the flash failed, and the module may be unusable: {error}; see {}", log.display()))
        })
    }
}

fn inspect(target: &Target, profiles: &Profiles, stop: &Stop, reads: bool) -> Result<(Identity, Settings), Failure> {
    real_time(stop, async {
        let (mut transport, slot) = target.open().await.map_err(Failure::rig)?;
        let mut visit = Visit::begin(&slot, profiles, &mut *transport).await.map_err(Failure::rig)?;
        visit.notes().iter().for_each(|note| output::status(&format!("{}: {note}", target.name)));
        let settings = if reads { visit.settings().await.map_err(Failure::rig)? } else { Settings::new() };
        Ok((visit.identity, settings))
    })
}

fn version(identity: &Identity) -> &str {
    identity.firmware.as_deref().unwrap_or("no version")
}

impl Update {
    fn lines(&self) -> Vec<String> {
        let (kept, all) = (self.kept.len(), self.kept.len() + self.changed.len());
        let (slot, old, new) = (&self.slot, version(&self.before), version(&self.after));
        let shown = |value: &Option<String>| value.clone().unwrap_or("unreadable".into());
        let changes = self
            .changed
            .iter()
            .map(|one| format!("{} was {} and is {}", one.setting, shown(&one.before), shown(&one.after)));
        std::iter::once(format!("{slot}: updated from {old} to {new}; {kept} of {all} readable settings survived"))
            .chain(changes)
            .collect()
    }
}
