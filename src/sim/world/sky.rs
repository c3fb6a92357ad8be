//! The satellites above the horizon, and the strength of their signals.

use super::constellation::FLEET;
use super::noise::Noise;
use super::orbit::{Orbit, difference, dot, length};
use super::site::{Enu, Site, Truth};
use crate::protocol::nmea::System;

/// Look angles are kept for this many seconds or metres, in which they change by a fifth of a degree at most.
const KEEP_SECONDS: u64 = 20;
const KEEP_METRES: f64 = 50_000.0;
const WEAKEST_TRACKED_DB: f64 = 10.0;
const POOR_SKY_LOSS_DB: f64 = 6.0;
/// Noise channels from here on belong to satellites.
const CN0_CHANNELS: u64 = 0x100;

/// A signal that a satellite may transmit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Band {
    /// L1 C/A, GLONASS L1, Galileo E1 or BDS B1I. All but NavIC have it.
    L1,
    /// L5, Galileo E5a or BDS B2a: NavIC, Galileo, QZSS, BDS-3 and two thirds of GPS.
    L5,
    /// BDS-3 only.
    B1c,
}

/// One satellite as the antenna sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Satellite {
    pub system: System,
    /// The system's own number: GPS 1-30, SBAS 121-138, GLONASS slot 1-24, Galileo 1-24, BDS 1-45, QZSS 194-199,
    /// NavIC 1-7.
    pub prn: u8,
    /// What it transmits, whether or not that arrives.
    pub bands: &'static [Band],
    /// Degrees, from 0 to 90.
    pub elevation: f64,
    /// Degrees, from 0 to 360; rounding can reach 360.
    pub azimuth: f64,
    /// The unit vector towards it: east, north, up.
    pub(super) direction: [f64; 3],
    /// Its place in the fleet.
    pub(super) index: usize,
    level: Option<f64>,
}

impl Satellite {
    /// C/N0 in dB-Hz, from about 20 at the horizon to 48 at the zenith. `None` if the satellite lacks the band, or its
    /// signal is blocked or below 10 dB-Hz.
    pub fn cn0(&self, band: Band) -> Option<f64> {
        let offset = match band {
            Band::L1 => 0.0,
            Band::L5 => -1.5,
            Band::B1c => -0.8,
        };
        let cn0 = self.level? + offset;
        (cn0 >= WEAKEST_TRACKED_DB && self.bands.contains(&band)).then_some(cn0)
    }
}

/// The local axes of a site, as ECEF unit vectors.
pub struct Horizon {
    east: [f64; 3],
    north: [f64; 3],
    up: [f64; 3],
}

impl Horizon {
    pub fn new(site: Site) -> Self {
        let axis = |east, north, up| site.to_ecef_vector(Enu { east, north, up });
        Self { east: axis(1.0, 0.0, 0.0), north: axis(0.0, 1.0, 0.0), up: axis(0.0, 0.0, 1.0) }
    }

    /// The unit vector along an ECEF vector.
    pub fn direction(&self, line: [f64; 3]) -> Enu {
        let range = length(line);
        let [east, north, up] = [self.east, self.north, self.up].map(|axis| dot(line, axis) / range);
        Enu { east, north, up }
    }
}

/// What decides the signal strengths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reception {
    pub second: u64,
    /// In dB; `None` when nothing arrives.
    pub loss: Option<f64>,
    pub poor: bool,
}

#[derive(Clone, Debug)]
pub struct Sky {
    /// Seconds by which this seed's satellites are ahead.
    lead: f64,
    satellites: Vec<Satellite>,
    /// The second and the place that the look angles are for.
    looked: Option<(u64, [f64; 3])>,
    received: Option<Reception>,
}

impl Sky {
    pub fn new(seed: u64) -> Self {
        let lead = f64::from(fastrand::Rng::with_seed(!seed).u32(..10_000_000));
        Self { lead, satellites: Vec::new(), looked: None, received: None }
    }

    pub fn orbit(&self, satellite: &Satellite) -> Orbit {
        FLEET[satellite.index].orbit.after(self.lead)
    }

    pub fn view(&mut self, start: f64, truth: &Truth, reception: Reception, noise: Noise) -> &[Satellite] {
        if self.received != Some(reception) {
            let second = reception.second - reception.second % KEEP_SECONDS;
            let fresh = |(then, place)| then == second && length(difference(place, truth.ecef)) < KEEP_METRES;
            if !self.looked.is_some_and(fresh) {
                self.look(start + second as f64, truth);
                self.looked = Some((second, truth.ecef));
            }
            for satellite in &mut self.satellites {
                satellite.level = level(satellite, reception, noise);
            }
            self.received = Some(reception);
        }
        &self.satellites
    }

    fn look(&mut self, seconds: f64, truth: &Truth) {
        let horizon = Horizon::new(truth.position);
        self.satellites.clear();
        for (index, craft) in FLEET.iter().enumerate() {
            let local = horizon.direction(difference(craft.orbit.position(seconds + self.lead), truth.ecef));
            if local.up <= 0.0 {
                continue;
            }
            self.satellites.push(Satellite {
                system: craft.system,
                prn: craft.prn,
                bands: craft.bands,
                elevation: local.up.min(1.0).asin().to_degrees(),
                azimuth: local.heading(),
                direction: [local.east, local.north, local.up],
                index,
                level: None,
            });
        }
    }
}

fn level(satellite: &Satellite, reception: Reception, noise: Noise) -> Option<f64> {
    let mut loss = reception.loss?;
    if reception.poor {
        if (225.0..315.0).contains(&satellite.azimuth) && satellite.elevation < 35.0 {
            return None;
        }
        loss += POOR_SKY_LOSS_DB;
    }
    let flutter = 0.4 * noise.white(CN0_CHANNELS + satellite.index as u64, reception.second);
    Some(20.0 + 28.0 * satellite.direction[2].sqrt() + flutter - loss)
}
