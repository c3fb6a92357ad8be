//! Real modules: where they are, who holds them, and how they are switched, disturbed and flashed.

mod claim;
mod clock;
mod connection;
mod corrections;
pub mod file;
mod flash;
mod holders;
mod labgrid;
mod load;
mod program;
mod restart;
pub mod state;
pub mod usb;

pub use claim::Claim;
pub use connection::Connection;
pub use corrections::Corrections;
pub use flash::flash;
pub use labgrid::release_places;
pub use load::Rig;

use crate::analysis::place::Position;
use crate::device::Variant;
use crate::device::stimulus::Stimulus;
use crate::record::Meta;
use crate::transport::{Address, ControlLines};
use indexmap::IndexMap;
use program::Program;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// How a slot's port is found.
#[derive(Clone, Debug)]
pub enum Locator {
    Address(Address),
    Usb(file::UsbMatch),
    Labgrid(labgrid::Request),
}

impl fmt::Display for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Address(address) => address.fmt(f),
            Self::Usb(_) | Self::Labgrid(_) => f.write_str(&self.name()),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Timeouts {
    pub command: Duration,
    pub flash: Duration,
    pub reset: Duration,
    pub port: Duration,
    pub lock: Duration,
}

impl Default for Timeouts {
    fn default() -> Self {
        let seconds = Duration::from_secs;
        Self {
            command: seconds(30),
            flash: seconds(600),
            reset: Duration::from_millis(500),
            port: seconds(15),
            lock: Duration::ZERO,
        }
    }
}

#[derive(Clone, Debug)]
struct Power {
    on: Program,
    off: Program,
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub name: String,
    pub unit: Option<String>,
    pub meta: Meta,
    pub locator: Locator,
    pub variant: Option<Arc<Variant>>,
    pub baud: Option<u32>,
    pub max_baud: Option<u32>,
    lines: ControlLines,
    pub provides_sky: bool,
    promises_time: bool,
    pub reference: Option<Position>,
    pub corrections: Option<Corrections>,
    /// The slot that `corrections` names, without a base of its own.
    pub base: Option<Box<Slot>>,
    pub flash: Option<Program>,
    reset: Option<Program>,
    resets_by_power: bool,
    pub timeouts: Timeouts,
    power: Option<Power>,
    trusts_power: bool,
    wake: Option<Program>,
    /// By a stimulus's text or its kind.
    stimuli: IndexMap<String, Program>,
}

impl Slot {
    /// A port, and nothing else.
    pub fn bare(name: &str, locator: Locator) -> Self {
        Self {
            name: name.into(),
            unit: None,
            meta: Meta::new(),
            locator,
            variant: None,
            baud: None,
            max_baud: None,
            lines: ControlLines::default(),
            provides_sky: false,
            promises_time: false,
            reference: None,
            corrections: None,
            base: None,
            flash: None,
            reset: None,
            resets_by_power: false,
            timeouts: Timeouts::default(),
            power: None,
            trusts_power: false,
            wake: None,
            stimuli: IndexMap::new(),
        }
    }

    /// Whether the host's clock is right.
    pub fn provides_time(&self) -> bool {
        self.promises_time || clock::is_synchronised()
    }

    /// Makes a labgrid slot take only this place.
    pub fn keep_to_place(&mut self, place: &str) {
        if let Locator::Labgrid(request) = &mut self.locator {
            request.wanted = labgrid::Wanted::Place(place.into());
        }
    }

    /// With `{place}` filled in.
    fn at_place(&self, place: &str) -> Self {
        let mut slot = self.clone();
        slot.programs().for_each(|program| *program = program.filled(&[("place", place)]));
        slot
    }

    fn programs(&mut self) -> impl Iterator<Item = &mut Program> {
        let switches = self.power.iter_mut().flat_map(|power| [&mut power.on, &mut power.off]);
        let others = [&mut self.wake, &mut self.reset, &mut self.flash].into_iter().flatten();
        switches.chain(others).chain(self.stimuli.values_mut())
    }

    fn stimulus(&self, stimulus: &Stimulus) -> Option<Program> {
        let text = stimulus.to_string();
        let program = self.stimuli.get(&text).or(self.stimuli.get(stimulus.kind()))?;
        let word = |index| text.split(' ').nth(index).unwrap_or_default();
        let (speed, heading) = if *stimulus == Stimulus::MoveHome { ("0", "0") } else { (word(1), word(2)) };
        Some(program.filled(&[("stimulus", &text), ("state", word(1)), ("speed", speed), ("heading", heading)]))
    }
}

/// For real ports, whose time must not be virtual.
pub fn real_runtime() -> std::io::Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()
}
