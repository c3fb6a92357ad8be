//! The arguments that name modules.

use super::simulator;
use crate::device::{Profiles, Variant};
use crate::error::Error;
use crate::record::Source;
use crate::rig::{self, Locator, Rig};
use crate::sim::Options;
use crate::suite::Suite;
use crate::suite::target::Target;
use crate::yaml::{parse_duration, suggest};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args, Clone)]
#[group(id = "ports")]
pub struct Ports {
    /// A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT; except for `probe`, also sim or replay:FILE
    #[arg(long, value_name = "DEVICE")]
    device: Vec<String>,
    /// The modules of this rig file
    #[arg(long, value_name = "FILE", conflicts_with = "device")]
    rig: Option<PathBuf>,
    /// Only this slot of the rig
    #[arg(long, value_name = "NAME", requires = "rig", conflicts_with = "device")]
    slot: Vec<String>,
    /// On the simulator, only this variant; on hardware, the variant that the module must be
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
    /// Do not search for the baud rate
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,
    /// Wait this long for a module that someone else holds
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    lock_wait: Option<Duration>,
}

#[derive(clap::Args, Clone)]
#[group(id = "targets")]
pub struct Args {
    #[command(flatten)]
    ports: Ports,
    #[command(flatten)]
    pub simulator: simulator::Args,
}

impl Ports {
    /// The rig's name, if there is one, and the real modules.
    pub fn slots(&self, profiles: &Profiles) -> Result<(Option<String>, Vec<rig::Slot>), Error> {
        let Some(path) = &self.rig else {
            self.refuse_repeats()?;
            return Ok((None, self.device.iter().map(|device| self.port(device, profiles)).collect::<Result<_, _>>()?));
        };
        let Rig { name, mut slots } = Rig::load(path, profiles)?;
        let names = || slots.iter().map(|slot| &slot.name);
        if let Some(wanted) = self.slot.iter().find(|wanted| !names().any(|name| name == *wanted)) {
            return Err(Error::input(format!("{} has no slot `{wanted}`{}", path.display(), suggest(wanted, names()))));
        }
        slots.retain(|slot| self.slot.is_empty() || self.slot.contains(&slot.name));
        Ok((Some(name), slots.into_iter().map(|slot| self.complete(slot, profiles)).collect::<Result<_, _>>()?))
    }

    fn port(&self, device: &str, profiles: &Profiles) -> Result<rig::Slot, Error> {
        self.complete(rig::Slot::bare(device, Locator::Address(device.parse().map_err(Error::input)?)), profiles)
    }

    fn complete(&self, mut slot: rig::Slot, profiles: &Profiles) -> Result<rig::Slot, Error> {
        let named = profiles.named(self.variant.as_deref())?;
        if let Some((own, named)) = slot.variant.as_ref().zip(named.as_ref()).filter(|(own, named)| own.id != named.id)
        {
            return Err(Error::input(format!(
                "the slot `{}` is {}, not {}; choose slots with --slot",
                slot.name, own.id, named.id
            )));
        }
        slot.variant = slot.variant.or(named);
        slot.baud = self.baud.or(slot.baud);
        slot.timeouts.lock = self.lock_wait.unwrap_or(slot.timeouts.lock);
        if let Some(base) = &mut slot.base {
            base.timeouts.lock = slot.timeouts.lock;
        }
        Ok(slot)
    }

    fn refuse_repeats(&self) -> Result<(), Error> {
        let destination =
            |device: &String| device.parse().map_or(device.clone(), |port| Locator::Address(port).destination());
        let mut seen = std::collections::HashMap::new();
        match self.device.iter().find_map(|device| Some((seen.insert(destination(device), device)?, device))) {
            Some((first, second)) => Err(Error::input(format!("{first} and {second} are the same device"))),
            None => Ok(()),
        }
    }
}

impl Args {
    /// The rig's name, if there is one, and the modules.
    pub fn resolve(&self, suite: &Suite) -> Result<(Option<String>, Vec<Target>), Error> {
        self.resolve_with(&suite.profiles, || suite.variants(self.ports.variant.as_deref()))
    }

    /// For a command without scenarios. The simulator plays the first variant that its options fit.
    pub fn one(&self, profiles: &Profiles) -> Result<Target, Error> {
        let variants = || {
            let named = profiles.named(self.ports.variant.as_deref())?;
            let fits =
                |one: &&Arc<Variant>| self.simulator.firmware.iter().all(|version| one.with_firmware(version).is_ok());
            let all = profiles.variants();
            Ok(Vec::from_iter(named.or_else(|| all.iter().find(fits).or(all.first()).cloned())))
        };
        let is_named = self.ports.rig.is_some() || !self.ports.device.is_empty();
        let one = <[_; 1]>::try_from(if is_named { self.resolve_with(profiles, variants)?.1 } else { Vec::new() });
        one.map(|[target]| target).map_err(|_| Error::input("name one module, with --device or with --rig and --slot"))
    }

    pub fn one_that_answers(&self, profiles: &Profiles) -> Result<Target, Error> {
        let target = self.one(profiles)?;
        if target.slot.source == Source::Replay {
            return Err(Error::input("a replayed log cannot answer; name a module, or --device sim"));
        }
        Ok(target)
    }

    fn resolve_with(
        &self,
        profiles: &Profiles,
        simulated: impl Fn() -> Result<Vec<Arc<Variant>>, Error>,
    ) -> Result<(Option<String>, Vec<Target>), Error> {
        let ports = &self.ports;
        if self.simulator.is_for_simulator_only() && ports.device.iter().all(|device| device != "sim") {
            return Err(Error::input("the simulator's options need --device sim"));
        }
        if ports.rig.is_some() {
            return ports.slots(profiles).map(|(name, slots)| (name, slots.into_iter().map(Target::real).collect()));
        }
        if ports.device.is_empty() {
            return Err(Error::input("name the modules with --device or --rig; --device sim needs no hardware"));
        }
        ports.refuse_repeats()?;
        let variant = profiles.named(ports.variant.as_deref())?;
        let mut targets = Vec::new();
        for device in &ports.device {
            match device.strip_prefix("replay:") {
                Some(path) => targets.push(Target::replay(path, variant.clone(), ports.baud)?),
                None if device == "sim" => targets.extend(self.simulated(&simulated()?, profiles)?),
                None => targets.push(Target::real(ports.port(device, profiles)?)),
            }
        }
        Ok((None, targets))
    }

    /// Those of `variants` that `--firmware` leaves.
    fn simulated(&self, variants: &[Arc<Variant>], profiles: &Profiles) -> Result<Vec<Target>, Error> {
        let options = Options { baud: self.ports.baud, ..self.simulator.options() };
        let mut targets = Vec::new();
        let mut refusal = None;
        self.simulator.check_readings(variants)?;
        for variant in variants {
            if let Some(Err(cause)) = self.simulator.firmware.as_ref().map(|version| variant.with_firmware(version)) {
                refusal.get_or_insert(Error::input(cause));
            } else {
                targets.push(Target::simulated(variant, self.simulator.played(variant)?, options.clone(), profiles));
            }
        }
        match refusal {
            Some(error) if targets.is_empty() => Err(error),
            _ => Ok(targets),
        }
    }
}
