//! The arguments that shape a simulated module.

use crate::device::Variant;
use crate::error::Error;
use crate::sim::world::Site;
use crate::sim::{Fault, Options, drawn_readings};
use crate::yaml::suggest;
use chrono::{DateTime, Utc};
use indexmap::IndexSet;
use std::sync::Arc;

#[derive(clap::Args, Clone)]
#[group(id = "simulator")]
#[command(next_help_heading = "Simulator")]
pub struct Args {
    /// Behave as this firmware was seen to; the full version string
    #[arg(long, value_name = "NAME")]
    pub firmware: Option<String>,
    /// Makes the simulator, and the start times of trials, repeatable
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Where the antenna stands; the height is above the ellipsoid
    #[arg(long, value_name = "LAT,LON[,HEIGHT]", allow_hyphen_values = true)]
    site: Option<Site>,
    /// UTC at the start, such as 2025-12-31T23:59:00Z
    #[arg(long, value_name = "TIME")]
    pub start: Option<DateTime<Utc>>,
    /// Misbehave: lost-reply, corrupt-reply, duplicate-reply, busy, garbage, cut-sentence, missed-epoch, deaf-in-rtk [=SHARE];
    /// delayed-reply, frozen-position, frozen-clock, clock-ahead, reboot, hang [=TIME]; slow-fix[=FACTOR]; bias, wrong-rtk-fix
    /// [=METRES]; ack-only, nmea-only, no-rtk-fix, stale-rtk-fix, early-rtk-fix, wrong-rtk-mode, unchecked-rtcm.
    /// `legal` varies only what the specifications allow, and draws readings by the seed
    #[arg(long, value_name = "SPEC")]
    fault: Vec<Fault>,
    /// Play this reading of the specification; `gnss-hil support` lists them
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    reading: Vec<String>,
}

impl Args {
    pub fn options(&self) -> Options {
        let usual = Options::default();
        Options {
            seed: self.seed,
            site: self.site.unwrap_or(usual.site),
            start: self.start.unwrap_or(usual.start),
            faults: self.fault.clone(),
            ..usual
        }
    }

    /// Whether any argument was given that means nothing to a real module.
    pub fn is_for_simulator_only(&self) -> bool {
        let varies = !self.fault.is_empty() || !self.reading.is_empty();
        self.firmware.is_some() || self.site.is_some() || self.start.is_some() || varies
    }

    /// Each reading that is asked for must be one that some of `variants` has.
    pub fn check_readings(&self, variants: &[Arc<Variant>]) -> Result<(), Error> {
        let known = IndexSet::<&str>::from_iter(variants.iter().flat_map(|one| one.readings()).map(|(name, _)| name));
        match self.reading.iter().find(|name| !known.contains(name.as_str())) {
            Some(name) => Err(Error::input(format!("unknown reading `{name}`{}", suggest(name, known)))),
            None => Ok(()),
        }
    }

    /// The variant as the simulator is to play it.
    pub fn played(&self, variant: &Arc<Variant>) -> Result<Arc<Variant>, Error> {
        let mut played = variant.clone();
        if let Some(version) = &self.firmware {
            played = played.with_firmware(version).map_err(Error::input)?.into();
        }
        let readings = [drawn_readings(&self.fault, self.seed, variant), self.reading.clone()].concat();
        if !readings.is_empty() {
            played = played.with_readings(&readings).map_err(Error::input)?.into();
        }
        Ok(played)
    }
}
