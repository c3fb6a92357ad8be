//! The arguments that name modules, and the links to them.

use super::exit::Failure;
use super::rehearsal::simulated_slot;
use super::scenarios::Loaded;
use super::simulator;
use crate::device::Variant;
use crate::record::Source;
use crate::runner::Slot;
use crate::sim::{Module, Options};
use crate::transport::{Replay, Serial, Simulated, Transport};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args, Clone)]
#[group(id = "targets")]
pub struct Args {
    /// sim, a serial port, or replay:FILE
    #[arg(long, value_name = "DEVICE", required = true)]
    device: Vec<String>,
    /// On the simulator, only this variant; on hardware, the variant that the module must be
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
    /// Do not search for the baud rate
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,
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
    Serial(String),
}

impl Target {
    pub fn has_virtual_time(&self) -> bool {
        matches!(self.link, Link::Simulated(..) | Link::Replay(_))
    }

    pub async fn open(&self) -> io::Result<Box<dyn Transport>> {
        Ok(match &self.link {
            Link::Simulated(variant, options) => {
                Box::new(Simulated::new(Module::new(variant.clone(), options.clone())))
            }
            Link::Replay(path) => Box::new(Replay::open(path)?),
            Link::Serial(path) => Box::new(Serial::open(path, self.slot.baud.unwrap_or(115_200))?),
        })
    }
}

impl Args {
    pub fn resolve(&self, loaded: &Loaded) -> Result<Vec<Target>, Failure> {
        let variant =
            self.variant.as_ref().map(|id| loaded.profiles.variant(id)).transpose().map_err(Failure::usage)?;
        if self.simulator.is_for_simulator_only() && self.device.iter().all(|device| device != "sim") {
            return Err(Failure::usage("the simulator's options need --device sim"));
        }
        let mut targets = Vec::new();
        for device in &self.device {
            let (source, link) = match device.strip_prefix("replay:") {
                _ if device == "sim" => {
                    targets.extend(self.simulated(loaded, variant.as_ref())?);
                    continue;
                }
                Some(path) => {
                    crate::logfile::open(path).map_err(Failure::usage)?;
                    (Source::Replay, Link::Replay(path.into()))
                }
                None if std::fs::canonicalize(device).is_ok_and(|path| crate::transport::is_pty(&path)) => {
                    (Source::Pty, Link::Serial(device.clone()))
                }
                None => (Source::Serial, Link::Serial(device.clone())),
            };
            let slot = Slot {
                source,
                variant: variant.clone(),
                baud: self.baud,
                provides_sky: source == Source::Replay,
                ..Slot::default()
            };
            targets.push(Target { name: device.clone(), device: device.clone(), slot, link });
        }
        Ok(targets)
    }

    /// Every variant that the selected cases name, or the one that `--variant` or `--firmware` leaves.
    fn simulated(&self, loaded: &Loaded, named: Option<&Arc<Variant>>) -> Result<Vec<Target>, Failure> {
        let mut variants = loaded.plan.variants(loaded.profiles.variants(), &loaded.selection);
        variants.retain(|variant| named.is_none_or(|named| named.id == variant.id));
        let options = Options { baud: self.baud, ..self.simulator.options() };
        let (mut targets, mut refusal) = (Vec::new(), None);
        for variant in variants {
            match self.simulator.with_firmware(variant) {
                // The runner gets the specification's profile: it must not know what the firmware does otherwise.
                Ok(played) => targets.push(Target {
                    name: variant.id.clone(),
                    device: "sim".into(),
                    slot: Slot { baud: self.baud, ..simulated_slot(variant, &options) },
                    link: Link::Simulated(played, options.clone()),
                }),
                Err(failure) => refusal = refusal.or(Some(failure)),
            }
        }
        match targets.is_empty() {
            true => Err(refusal.unwrap_or_else(|| Failure::usage("no selected case is for that variant"))),
            false => Ok(targets),
        }
    }
}
