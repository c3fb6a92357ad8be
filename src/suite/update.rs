//! A firmware update: run, flash, run again, and compare.

use super::directory;
use super::execute::{Observer, execute};
use super::file_names;
use super::publish::{Published, Publisher};
use super::target::{Target, real_time};
use crate::error::Error;
use crate::parallel;
use crate::record::{Identity, Run, store};
use crate::rig::Claim;
use crate::runner::{Adhoc, Job};
use indexmap::IndexMap;
use serde::Serialize;
use std::path::Path;

const SUMMARY_FILE: &str = "update.json";

pub struct Update<'a> {
    pub job: &'a Job<'a>,
    pub image: &'a Path,
    pub expect_firmware: &'a str,
    pub waivers: Option<&'a Path>,
    pub observer: &'a dyn Observer,
}

/// What there is to show before the end.
pub enum Stage<'a> {
    FirstRun(Box<Published>),
    Flashed(&'a Updated),
}

/// One module's update, as `update.json` has it.
#[derive(Serialize)]
pub struct Updated {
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

impl Update<'_> {
    /// `header` gives the record of a run that starts now. Returns the second run, compared with the first.
    pub fn run(
        &self,
        targets: &mut [Target],
        header: impl Fn() -> Run,
        out: Option<&Path>,
        show: impl Fn(Stage<'_>) -> Result<(), Error>,
    ) -> Result<Published, Error> {
        self.check_targets(targets)?;
        let publisher = Publisher::prepare(self.waivers, None)?;
        for target in &mut *targets {
            let held = real_time(&self.job.cancel, async { target.hold().await.map_err(Error::rig) });
            held.map_err(|error| error.during(&target.name))?;
        }
        let found = parallel::all_at_once(targets, |target| {
            self.check_module(target).map_err(|error| error.during(&target.name))
        });
        let identities = found.into_iter().collect::<Result<Vec<_>, _>>()?;

        let out = directory::prepare(out)?;
        let (old, new) =
            (directory::prepare(Some(&out.join("before")))?, directory::prepare(Some(&out.join("after")))?);
        let _ = std::fs::remove_file(out.join(SUMMARY_FILE));
        let before = publisher.publish(&old, execute(self.job, targets, header(), &old, self.observer)?);
        let is_complete = self.check_baseline(&before);
        show(Stage::FirstRun(Box::new(before)))?;
        is_complete.map_err(|error| error.during("nothing was flashed, because the first run is incomplete"))?;
        let publisher = Publisher::prepare(self.waivers, Some(&old))?;

        // One at a time, so that a bad image reaches one module only.
        let mut updates = Vec::new();
        for (target, identity) in targets.iter_mut().zip(&identities) {
            let update = self.update_module(target, identity, &out).map_err(|error| error.during(&target.name))?;
            show(Stage::Flashed(&update))?;
            // The flash may have reset a saved baud rate.
            target.slot.baud = update.after.baud;
            updates.push(update);
            let json = serde_json::to_vec_pretty(&serde_json::json!({ "version": 1, "modules": updates }));
            store::write_whole(&out.join(SUMMARY_FILE), &json.map_err(Error::rig)?)?;
        }

        let mut after = execute(self.job, targets, header(), &new, self.observer)?;
        after.modules.iter_mut().zip(&updates).for_each(|(module, update)| module.notes.extend(update.lines()));
        Ok(publisher.publish(&new, after))
    }

    /// The old firmware cannot be asked again once it is gone.
    fn check_baseline(&self, Published { run, written, .. }: &Published) -> Result<(), Error> {
        if let Some(reason) = self.job.cancel.reason() {
            return Err(reason.into());
        }
        if run.totals().errors > 0 || written.is_err() {
            return Err(Error::rig("a rig fault"));
        }
        if run
            .modules
            .iter()
            .map(|module| module.totals())
            .any(|totals| totals.passed + totals.failed + totals.failed_should == 0)
        {
            return Err(Error::input("a module ran no case"));
        }
        Ok(())
    }

    fn check_targets(&self, targets: &[Target]) -> Result<(), Error> {
        std::fs::metadata(self.image).map_err(|error| Error::input(store::Error::reading(self.image, error)))?;
        match targets.iter().find(|target| !target.can_be_flashed()) {
            Some(Target { name, .. }) => {
                Err(Error::input(format!("the slot `{name}` has no `flash` command; choose slots with --slot")))
            }
            None => Ok(()),
        }
    }

    fn check_module(&self, target: &Target) -> Result<Identity, Error> {
        let (identity, _) = self.inspect(target, false)?;
        let variant = self.job.profiles.variant(identity.variant.as_deref().unwrap_or_default()).map_err(Error::rig)?;
        let refused = |why: String| Error::input(format!("nothing was flashed: {why}"));
        variant.with_firmware(self.expect_firmware).map_err(refused)?;
        match identity.firmware.as_ref() {
            Some(firmware) if firmware != self.expect_firmware => Ok(identity),
            Some(firmware) => Err(refused(format!("it already has {firmware}, so a flash could not be confirmed"))),
            None => Err(refused("it does not report its firmware, so a flash could not be confirmed".into())),
        }
    }

    fn update_module(&self, target: &mut Target, tested: &Identity, out: &Path) -> Result<Updated, Error> {
        let (before, old) = self.inspect(target, true)?;
        if (&before.variant, &before.firmware) != (&tested.variant, &tested.firmware) {
            return Err(Error::rig(format!(
                "not flashed: the module now reports {}, and is not the one that was tested",
                version(&before)
            )));
        }
        self.observer.note(&format!("{}: flashing {}", target.name, self.image.display()));
        let log = out.join(format!("flash-{}.log", file_names::stems([&*target.name])[0]));
        let claim = target.claim().ok_or_else(|| Error::rig("the slot is not held"))?;
        self.flash(&claim, before.baud.or(target.slot.baud), &log)?;

        target.slot.baud = None;
        target.slot.variant = self.job.profiles.named(before.variant.as_deref())?;
        let (after, new) = real_time(&self.job.cancel, async { claim.await_port().await.map_err(Error::rig) })
            .and_then(|()| self.inspect(target, true))
            .map_err(|error| error.during("flashed, but not confirmed"))?;
        if after.firmware.as_deref() != Some(self.expect_firmware) {
            let still = if after.firmware == before.firmware { "still " } else { "" };
            return Err(Error::rig(format!(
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
        Ok(Updated {
            slot: target.name.clone(),
            before,
            after,
            kept,
            changed: changed.into_iter().map(change).collect(),
        })
    }

    /// The port is closed meanwhile, and the slot stays locked.
    fn flash(&self, claim: &Claim, baud: Option<u32>, log: &Path) -> Result<(), Error> {
        let image = std::path::absolute(self.image).map_err(Error::input)?;
        let image = image.to_str().ok_or_else(|| Error::input("the image's path is not UTF-8"))?;
        let device = claim.address().map_err(Error::rig)?.to_string();
        let baud = baud.map(|baud| baud.to_string()).unwrap_or_default();
        let program = claim.slot.flash.as_ref().ok_or_else(|| Error::input("the slot has no `flash` command"))?;
        let program = program.filled(&[("image", image), ("device", &device), ("baud", &baud)]);
        let file = std::fs::File::create(log).map_err(|error| store::Error::writing(log, error))?;
        program.run_logged(claim.slot.timeouts.flash, file, log).map_err(|error| {
            Error::rig(format!("the flash failed, and the module may be unusable: {error}; see {}", log.display()))
        })
    }

    fn inspect(&self, target: &Target, reads_settings: bool) -> Result<(Identity, IndexMap<String, String>), Error> {
        real_time(&self.job.cancel, async {
            let (mut transport, slot) = target.open().await.map_err(Error::rig)?;
            let mut module = Adhoc::connect(&slot, self.job.profiles, &mut *transport).await?;
            module.notes().iter().for_each(|note| self.observer.note(&format!("{}: {note}", target.name)));
            let settings = if reads_settings { module.settings().await? } else { IndexMap::new() };
            module.finish().await;
            Ok((module.identity, settings.into_iter().map(|(name, value)| (name, value.to_string())).collect()))
        })
    }
}

fn version(identity: &Identity) -> &str {
    identity.firmware.as_deref().unwrap_or("no version")
}

impl Updated {
    pub fn lines(&self) -> Vec<String> {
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
