//! The modules of a run, and the links to them.

use crate::assurance::simulate::{simulated_slot, virtual_time};
use crate::device::{Profiles, Variant};
use crate::error::Error;
use crate::record::{Meta, ModuleRun, Source};
use crate::rig::{self, Claim, Connection, Corrections, real_runtime};
use crate::runner::{Cancel, Clock, Slot};
use crate::sim::{Module, Options};
use crate::transport::{Replay, Simulated, Transport};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use tokio::runtime::Runtime;

/// One module of a run.
pub struct Target {
    pub name: String,
    pub device: String,
    pub unit: Option<String>,
    pub meta: Meta,
    pub slot: Slot,
    corrections: Option<Corrections>,
    /// The slot that its corrections come from.
    base: Option<Box<Target>>,
    link: Link,
}

enum Link {
    Simulated(Arc<Variant>, Options),
    Replay(PathBuf),
    /// Claimed for as long as it is open.
    Real(Box<rig::Slot>),
    Held(Arc<Claim>),
}

impl Target {
    fn new(name: String, device: String, slot: Slot, link: Link) -> Self {
        Self { name, device, unit: None, meta: Meta::new(), slot, corrections: None, base: None, link }
    }

    pub fn real(rig: rig::Slot) -> Self {
        let slot = Slot {
            source: rig.locator.source(),
            variant: rig.variant.clone(),
            baud: rig.baud,
            max_baud: rig.max_baud,
            provides_sky: rig.provides_sky,
            reference: rig.reference,
            clock: rig.provides_time().then_some(Clock::Host),
            ..Slot::default()
        };
        let (corrections, base) = (rig.corrections.clone(), rig.base.clone().map(|base| Box::new(Self::real(*base))));
        Self {
            unit: rig.unit.clone(),
            meta: rig.meta.clone(),
            corrections,
            base,
            ..Self::new(rig.name.clone(), rig.locator.to_string(), slot, Link::Real(Box::new(rig)))
        }
    }

    /// The runner gets the specification's `variant`: it must not know what the firmware that is `played` does otherwise.
    pub fn simulated(variant: &Arc<Variant>, played: Arc<Variant>, options: Options, profiles: &Profiles) -> Self {
        let readings = played.readings_played().join(", ");
        let note = (!readings.is_empty()).then(|| format!("the simulator played these readings: {readings}"));
        let slot = Slot { baud: options.baud, note, ..simulated_slot(variant, &options, profiles) };
        Self::new(variant.id.clone(), "sim".into(), slot, Link::Simulated(played, options))
    }

    pub fn replay(path: &str, variant: Option<Arc<Variant>>, baud: Option<u32>) -> Result<Self, Error> {
        let note = crate::logfile::open(path).and_then(|log| log.read_through()).map_err(Error::input)?;
        let note = note.map(String::from);
        let slot = Slot { source: Source::Replay, variant, baud, provides_sky: true, note, ..Slot::default() };
        let name = format!("replay:{path}");
        Ok(Self::new(name.clone(), name, slot, Link::Replay(path.into())))
    }

    /// Its record before its first case.
    pub fn header(&self) -> ModuleRun {
        let (slot, device, unit, meta) = (self.name.clone(), self.device.clone(), self.unit.clone(), self.meta.clone());
        ModuleRun { slot, device, unit, meta, source: self.slot.source, ..ModuleRun::default() }
    }

    pub fn corrections(&self) -> Option<&Corrections> {
        self.corrections.as_ref()
    }

    pub fn base(&self) -> Option<&Self> {
        self.base.as_deref()
    }

    pub fn runtime(&self) -> io::Result<Runtime> {
        if self.has_virtual_time() { virtual_time() } else { real_runtime() }
    }

    pub fn has_virtual_time(&self) -> bool {
        matches!(self.link, Link::Simulated(..) | Link::Replay(_))
    }

    pub fn can_be_flashed(&self) -> bool {
        matches!(&self.link, Link::Real(slot) if slot.flash.is_some())
    }

    /// Keeps others away from the module until this is dropped, also while its port is closed.
    pub fn hold(&mut self, cancel: &Cancel) -> Result<(), Error> {
        if let Link::Real(slot) = &self.link {
            let claim = real_time(cancel, async { Claim::take(slot).await.map_err(Error::rig) })?;
            self.link = Link::Held(Arc::new(claim));
        }
        Ok(())
    }

    /// A pool would hand out any place.
    pub fn keep_to_place(&mut self, place: &str) {
        if let Link::Real(slot) = &mut self.link {
            slot.keep_to_place(place);
        }
    }

    pub fn is_simulated(&self) -> bool {
        matches!(self.link, Link::Simulated(..))
    }

    pub fn claim(&self) -> Option<Arc<Claim>> {
        if let Link::Held(claim) = &self.link { Some(claim.clone()) } else { None }
    }

    /// None unless the module is a simulated one.
    pub fn simulator(&self) -> Option<Simulated> {
        let Link::Simulated(variant, options) = &self.link else { return None };
        Some(Simulated::new(Module::new(variant.clone(), options.clone())))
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
        let baud = slot.likely_baud();
        let slot = Slot {
            source: claim.source(),
            place: claim.place_name(),
            pending_file: Some(claim.pending_file()),
            ..slot
        };
        Ok((Box::new(Connection::open(claim, baud).await?), slot))
    }
}

/// Does `work` on the real clock, unless it is cancelled first.
pub fn real_time<T>(cancel: &Cancel, work: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    unless_cancelled(real_runtime(), cancel, work)
}

pub fn unless_cancelled<T>(
    runtime: io::Result<Runtime>,
    cancel: &Cancel,
    work: impl Future<Output = Result<T, Error>>,
) -> Result<T, Error> {
    runtime.map_err(Error::rig)?.block_on(async {
        tokio::select! {
            biased;
            reason = cancel.requested() => Err(reason.into()),
            result = work => result,
        }
    })
}
