//! A firmware update: run, flash, run again, and compare.
//!
//! Nothing is flashed if the module already has the version, if the version is not one of its variant's, or if the
//! image or the module has changed during the first run. `run --resume DIR/after` finishes a second run that was cut
//! short; after a kill, the `junit.xml` that reports the unfinished update stays.

pub mod summary;

use super::directory::RunDirectory;
use super::execute::{Observer, execute};
use super::file_names;
use super::publish::{Published, Publisher};
use super::target::{Target, real_time};
use crate::error::Error;
use crate::parallel;
use crate::record::{Identity, ModuleRun, Run};
use crate::rig::Claim;
use crate::runner::{Adhoc, Job};
use indexmap::IndexMap;
use std::path::Path;
use summary::{Change, Image, Summary, Updated, version};

const UNFINISHED: &str = "the update was killed, or is still going";

pub struct Update<'a> {
    pub job: &'a Job<'a>,
    pub image: &'a Path,
    pub expect_firmware: &'a str,
    pub waivers: Option<&'a Path>,
    pub observer: &'a dyn Observer,
}

/// What is known once the modules are held.
struct Flashing<'a> {
    identities: Vec<Identity>,
    image: Image,
    out: &'a Path,
}

/// What there is to show before the end.
pub enum Stage<'a> {
    FirstRun(Box<Published>),
    Flashed(&'a Updated),
}

impl Update<'_> {
    /// `header` gives the record of a run that starts now. Returns the second run, compared with the first.
    pub fn run(
        &self,
        targets: &mut [Target],
        header: impl Fn() -> Run,
        out: &Path,
        show: impl Fn(Stage<'_>) -> Result<(), Error>,
    ) -> Result<Published, Error> {
        let image = Image::read(self.image)?;
        check_targets(targets)?;
        let publisher = Publisher::prepare(self.waivers, None)?;
        for target in &mut *targets {
            target.hold(&self.job.cancel).map_err(|error| error.during(&target.name))?;
        }
        let found = parallel::all_at_once(targets, |target| {
            self.check_module(target).map_err(|error| error.during(&target.name))
        });
        let identities = found.into_iter().collect::<Result<Vec<_>, _>>()?;

        let mut summary = Summary::new(image.clone());
        summary.save(out, Some(UNFINISHED))?;
        let flashing = Flashing { identities, image, out };
        let after = self.run_before(targets, header(), publisher, out, &show).and_then(|had_fix| {
            let publisher = Publisher::prepare(self.waivers, Some(&out.join(summary::BEFORE)))?;
            self.flash_all(targets, &flashing, &mut summary, &show)?;
            // The flash has rebooted the modules.
            targets.iter_mut().zip(had_fix).for_each(|(target, had_fix)| target.slot.had_fix = had_fix);
            self.run_after(targets, header(), &publisher, &flashing, &summary)
        });
        let saved = summary.save(out, after.as_ref().err().map(Error::to_string).as_deref());
        after.map(|after| Published { written: after.written.and(saved), ..after })
    }

    /// Returns whether each module had a fix.
    fn run_before(
        &self,
        targets: &[Target],
        header: Run,
        publisher: Publisher,
        out: &Path,
        show: impl Fn(Stage<'_>) -> Result<(), Error>,
    ) -> Result<Vec<bool>, Error> {
        let old = RunDirectory::for_new_run(&out.join(summary::BEFORE))?;
        let before = publisher.publish(old.path(), execute(self.job, targets, header, old.path(), self.observer)?);
        let is_complete = self.check_baseline(&before);
        let had_fix = Vec::from_iter(before.run.modules.iter().map(|module| module.had_sky));
        show(Stage::FirstRun(Box::new(before)))?;
        is_complete.map_err(|error| error.during("nothing was flashed, because the first run is incomplete"))?;
        Ok(had_fix)
    }

    fn flash_all(
        &self,
        targets: &mut [Target],
        Flashing { identities, image, out }: &Flashing<'_>,
        summary: &mut Summary,
        show: impl Fn(Stage<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if Image::read(self.image)? != *image {
            return Err(Error::input(format!("nothing was flashed: {} has changed since the start", image.path)));
        }

        // One at a time, so that a bad image reaches one module only.
        let stems = file_names::stems(targets.iter().map(|target| &*target.name));
        for (index, target) in targets.iter_mut().enumerate() {
            let update = self.update_module(target, &identities[index], &out.join(summary::flash_log(&stems[index])));
            summary.modules.push(update.map_err(|error| error.during(&target.name))?);
            summary.save(out, Some(UNFINISHED))?;
            show(Stage::Flashed(&summary.modules[index]))?;
            // The flash may have reset a saved baud rate.
            target.slot.baud = summary.modules[index].after.baud;
        }
        Ok(())
    }

    fn run_after(
        &self,
        targets: &[Target],
        mut after: Run,
        publisher: &Publisher,
        Flashing { image, out, .. }: &Flashing<'_>,
        summary: &Summary,
    ) -> Result<Published, Error> {
        let new = RunDirectory::for_new_run(&out.join(summary::AFTER))?;
        publisher.keep_baseline(new.path())?;
        after.arguments.insert("baseline".into(), vec![out.join(summary::BEFORE).display().to_string()]);
        for (target, update) in targets.iter().zip(&summary.modules) {
            let notes = update.lines().into_iter().chain([image.line()]).collect();
            after.modules.push(ModuleRun { notes, ..target.header() });
        }
        Ok(publisher.publish(new.path(), execute(self.job, targets, after, new.path(), self.observer)?))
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

    fn update_module(&self, target: &mut Target, tested: &Identity, log: &Path) -> Result<Updated, Error> {
        let (before, old) = self.inspect(target, true)?;
        if (&before.variant, &before.firmware) != (&tested.variant, &tested.firmware) {
            return Err(Error::rig(format!(
                "not flashed: the module now reports {}, and is not the one that was tested",
                version(&before)
            )));
        }
        self.observer.note(&format!("{}: flashing {}", target.name, self.image.display()));
        let claim = target.claim().ok_or_else(|| Error::rig("the slot is not held"))?;
        self.flash(&claim, before.baud.or(target.slot.baud), log)?;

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
        let show = |line: &str| self.observer.note(&format!("{}: {line}", claim.slot.name));
        crate::rig::flash(claim, image, baud, log, &show).map_err(|error| {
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

fn check_targets(targets: &[Target]) -> Result<(), Error> {
    match targets.iter().find(|target| !target.can_be_flashed()) {
        Some(Target { name, .. }) => {
            Err(Error::input(format!("the slot `{name}` has no `flash` command; choose slots with --slot")))
        }
        None => Ok(()),
    }
}
