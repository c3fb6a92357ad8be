//! The arguments that name modules, and the links to them.

use super::exit::{Exit, Failure};
use super::rehearsal::simulated_slot;
use super::scenarios::Loaded;
use super::simulator;
use crate::device::{Profiles, Variant};
use crate::record::Source;
use crate::rig::{self, Claim, Connection, Locator, Rig};
use crate::runner::{Clock, Slot, Stop};
use crate::sim::{Module, Options};
use crate::transport::{Replay, Simulated, Transport};
use crate::yaml::{parse_duration, suggest};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args, Clone)]
#[group(id = "ports")]
pub struct Ports {
    /// A serial port, tcp://HOST:PORT or rfc2217://HOST:PORT; for a run also sim or replay:FILE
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

/// One module of a run.
pub struct Target {
    pub name: String,
    pub device: String,
    pub slot: Slot,
    link: Link,
}

enum Link {
    Simulated(Arc<Variant>, Options),
    Replay(PathBuf),
    /// Claimed for as long as it is open.
    Real(Box<rig::Slot>),
    Held(Arc<Claim>),
}

pub fn as_the_runner_sees(slot: &rig::Slot) -> Slot {
    Slot {
        source: slot.locator.source(),
        variant: slot.variant.clone(),
        baud: slot.baud,
        provides_sky: slot.provides_sky,
        reference: slot.reference,
        clock: slot.provides_time().then_some(Clock::Host),
        ..Slot::default()
    }
}

impl Target {
    pub fn real(slot: rig::Slot) -> Self {
        let (name, device) = (slot.name.clone(), slot.locator.to_string());
        Self { name, device, slot: as_the_runner_sees(&slot), link: Link::Real(Box::new(slot)) }
    }

    pub fn has_virtual_time(&self) -> bool {
        matches!(self.link, Link::Simulated(..) | Link::Replay(_))
    }

    pub fn can_be_flashed(&self) -> bool {
        matches!(&self.link, Link::Real(slot) if slot.flash.is_some())
    }

    /// Keeps others away from the module until this is dropped, also while its port is closed.
    pub async fn hold(&mut self) -> io::Result<()> {
        if let Link::Real(slot) = &self.link {
            self.link = Link::Held(Arc::new(Claim::take(slot).await?));
        }
        Ok(())
    }

    pub fn claim(&self) -> Option<Arc<Claim>> {
        if let Link::Held(claim) = &self.link { Some(claim.clone()) } else { None }
    }

    /// The slot comes with what is known only once the port is there.
    pub async fn open(&self) -> io::Result<(Box<dyn Transport>, Slot)> {
        let slot = self.slot.clone();
        let claim = match &self.link {
            Link::Simulated(variant, options) => {
                return Ok((Box::new(Simulated::new(Module::new(variant.clone(), options.clone()))), slot));
            }
            Link::Replay(path) => return Ok((Box::new(Replay::open(path)?), slot)),
            Link::Real(slot) => Arc::new(Claim::take(slot).await?),
            Link::Held(claim) => claim.clone(),
        };
        let baud = slot.baud.or(slot.variant.as_ref().map(|variant| variant.baud));
        let slot = Slot { source: claim.source(), pending_file: Some(claim.pending_file()), ..slot };
        Ok((Box::new(Connection::open(claim, baud).await?), slot))
    }
}

/// Does `work` on the real clock, unless a stop comes first.
pub fn real_time<T>(stop: &Stop, work: impl Future<Output = Result<T, Failure>>) -> Result<T, Failure> {
    tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(Failure::rig)?.block_on(async {
        tokio::select! {
            biased;
            why = stop.asked() => {
                let exit = if why == super::signals::INTERRUPTED { Exit::Interrupted } else { Exit::Rig };
                Err(Failure { exit, message: why })
            }
            result = work => result,
        }
    })
}

/// A thread for each module, since the work is waiting.
pub fn on_each<M: Sync, T: Send>(modules: &[M], work: impl Fn(&M) -> T + Sync) -> Vec<T> {
    std::thread::scope(|scope| {
        let threads = Vec::from_iter(modules.iter().map(|module| scope.spawn(|| work(module))));
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

impl Ports {
    /// The rig's name, if there is one, and the real modules.
    pub fn slots(&self, profiles: &Profiles) -> Result<(Option<String>, Vec<rig::Slot>), Failure> {
        let Some(path) = &self.rig else {
            self.refuse_repeats()?;
            return Ok((None, self.device.iter().map(|device| self.port(device, profiles)).collect::<Result<_, _>>()?));
        };
        let Rig { name, mut slots } = Rig::load(path, profiles)?;
        let names = || slots.iter().map(|slot| &slot.name);
        if let Some(wanted) = self.slot.iter().find(|wanted| !names().any(|name| name == *wanted)) {
            return Err(Failure::usage(format!(
                "{} has no slot `{wanted}`{}",
                path.display(),
                suggest(wanted, names())
            )));
        }
        slots.retain(|slot| self.slot.is_empty() || self.slot.contains(&slot.name));
        Ok((Some(name), slots.into_iter().map(|slot| self.complete(slot, profiles)).collect::<Result<_, _>>()?))
    }

    fn variant(&self, profiles: &Profiles) -> Result<Option<Arc<Variant>>, Failure> {
        self.variant.as_ref().map(|id| profiles.variant(id)).transpose().map_err(Failure::usage)
    }

    fn port(&self, device: &str, profiles: &Profiles) -> Result<rig::Slot, Failure> {
        self.complete(rig::Slot::bare(device, Locator::Address(device.parse().map_err(Failure::usage)?)), profiles)
    }

    fn complete(&self, mut slot: rig::Slot, profiles: &Profiles) -> Result<rig::Slot, Failure> {
        let named = self.variant(profiles)?;
        if let Some((own, named)) = slot.variant.as_ref().zip(named.as_ref()).filter(|(own, named)| own.id != named.id)
        {
            return Err(Failure::usage(format!(
                "the slot `{}` is {}, not {}; choose slots with --slot",
                slot.name, own.id, named.id
            )));
        }
        slot.variant = slot.variant.or(named);
        slot.baud = self.baud.or(slot.baud);
        slot.timeouts.lock = self.lock_wait.unwrap_or(slot.timeouts.lock);
        Ok(slot)
    }

    fn refuse_repeats(&self) -> Result<(), Failure> {
        let destination =
            |device: &String| device.parse().map_or(device.clone(), |port| Locator::Address(port).destination());
        let mut seen = std::collections::HashMap::new();
        match self.device.iter().find_map(|device| Some((seen.insert(destination(device), device)?, device))) {
            Some((first, second)) => Err(Failure::usage(format!("{first} and {second} are the same device"))),
            None => Ok(()),
        }
    }
}

impl Args {
    /// The rig's name, if there is one, and the modules.
    pub fn resolve(&self, loaded: &Loaded) -> Result<(Option<String>, Vec<Target>), Failure> {
        let (ports, profiles) = (&self.ports, &loaded.profiles);
        if self.simulator.is_for_simulator_only() && ports.device.iter().all(|device| device != "sim") {
            return Err(Failure::usage("the simulator's options need --device sim"));
        }
        if ports.rig.is_some() {
            return ports.slots(profiles).map(|(name, slots)| (name, slots.into_iter().map(Target::real).collect()));
        }
        if ports.device.is_empty() {
            return Err(Failure::usage("name the modules with --device or --rig; --device sim needs no hardware"));
        }
        ports.refuse_repeats()?;
        let (variant, mut targets) = (ports.variant(profiles)?, Vec::new());
        for device in &ports.device {
            match device.strip_prefix("replay:") {
                _ if device == "sim" => targets.extend(self.simulated(loaded, variant.as_ref())?),
                Some(path) => {
                    let note = crate::logfile::open(path).and_then(|log| log.read_through()).map_err(Failure::usage)?;
                    let slot = Slot {
                        source: Source::Replay,
                        variant: variant.clone(),
                        baud: ports.baud,
                        provides_sky: true,
                        note: note.map(String::from),
                        ..Slot::default()
                    };
                    targets.push(Target {
                        name: device.clone(),
                        device: device.clone(),
                        slot,
                        link: Link::Replay(path.into()),
                    });
                }
                None => targets.push(Target::real(ports.port(device, profiles)?)),
            }
        }
        Ok((None, targets))
    }

    /// Every variant that the selected cases name, or the one that `--variant` or `--firmware` leaves.
    fn simulated(&self, loaded: &Loaded, named: Option<&Arc<Variant>>) -> Result<Vec<Target>, Failure> {
        let variants = loaded.variants(named.map(|variant| &*variant.id))?;
        let options = Options { baud: self.ports.baud, ..self.simulator.options() };
        let (mut targets, mut refusal) = (Vec::new(), None);
        for variant in &variants {
            match self.simulator.with_firmware(variant) {
                // The runner gets the specification's profile: it must not know what the firmware does otherwise.
                Ok(played) => targets.push(Target {
                    name: variant.id.clone(),
                    device: "sim".into(),
                    slot: Slot { baud: self.ports.baud, ..simulated_slot(variant, &options) },
                    link: Link::Simulated(played, options.clone()),
                }),
                Err(failure) => refusal = refusal.or(Some(failure)),
            }
        }
        refusal.filter(|_| targets.is_empty()).map_or(Ok(targets), Err)
    }
}
