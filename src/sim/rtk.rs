//! The RTK rover: what it keeps of the corrections, and what they make of its fix. All figures are assumed.

use super::faults::{Faults, Kind};
use super::navigator::{Epoch, Rtk};
use super::rtcm;
use super::world::{Enu, Satellite, Site, World};
use crate::protocol::corrections::{self, Correction, Station};
use crate::protocol::frame::Frame;
use crate::protocol::nmea::System;
use chrono::Timelike;
use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

/// Seconds by which observations may be older than the rover's clock when they come. The clocks of two served modules
/// differ a little.
const FRESH: Range<f64> = -2.0..10.0;
/// The ages at which the solution falls back to float, and to the rover's own.
const FIXED_UNTIL: f64 = 10.0;
const FLOAT_UNTIL: f64 = 20.0;
/// Seconds of float before the fix.
const CONVERGENCE: Range<f64> = 6.0..9.0;
const FEWEST_SATELLITES: usize = 5;
const LONGEST_BASELINE: f64 = 50_000.0;
/// One sigma of a range, in metres.
const FIXED_SIGMA: f64 = 0.015;
const FLOAT_SIGMA: f64 = 1.2;

/// The ranges of one system's satellites, by PRN.
struct Observed {
    /// On the simulation's clock, in seconds. It is negative for an epoch before the simulation began.
    at: f64,
    ranges: Vec<(u8, f64)>,
}

#[derive(Default)]
pub struct Rover {
    station: Option<Station>,
    observed: BTreeMap<System, Observed>,
    has_news: bool,
    /// How far the station's stated position is from where it observes, and when it did.
    base_error: Option<(Enu, f64)>,
    /// When the solution is or was fixed, and which way a wrong fix lies.
    fix: Option<(Duration, f64)>,
}

impl Rover {
    pub fn take(&mut self, frame: &Frame<'_>, now: Duration, world: &World) {
        match Correction::read(frame) {
            Some(Correction::Station(station)) => {
                if self.station.is_some_and(|known| known.id != station.id) {
                    *self = Self::default();
                }
                self.station = Some(station);
            }
            Some(Correction::Observations { station, system, utc }) => {
                let clock = world.utc(now);
                let seconds = f64::from(clock.num_seconds_from_midnight()) + f64::from(clock.nanosecond()) / 1e9;
                let age = corrections::age(utc, seconds);
                let at = now.as_secs_f64() - age;
                let is_newer = self.observed.get(&system).is_none_or(|known| at > known.at - 0.001);
                if FRESH.contains(&age) && is_newer && self.station.is_some_and(|known| known.id == station) {
                    self.observed.insert(system, Observed { at, ranges: rtcm::carrier_ranges(frame) });
                    self.has_news = true;
                }
            }
            None => {}
        }
    }

    pub fn is_in_use(&self) -> bool {
        self.fix.is_some()
    }

    /// Turns the epoch's own fix into an RTK one, if the corrections allow that. Without a fix they are forgotten.
    pub fn correct(&mut self, epoch: &mut Epoch, world: &World, faults: &Faults, rng: &mut fastrand::Rng) {
        if epoch.solution.is_none_or(|solution| !solution.fix.three_d) {
            return *self = Self::default();
        }
        if std::mem::take(&mut self.has_news) {
            self.base_error = self.find_base_error(epoch, world).or(self.base_error);
        }
        let (Some(station), Some((mut error, observed_at))) = (self.station, self.base_error) else { return };
        let (now, age) = (epoch.now, (epoch.now.as_secs_f64() - observed_at).max(0.0));
        let keeps_fix = faults.has(Kind::StaleRtkFix) && self.fix.is_some_and(|(at, _)| at <= now);
        if age > FLOAT_UNTIL && !keeps_fix {
            return self.fix = None;
        }
        if age > FIXED_UNTIL && !keeps_fix || self.fix.is_none() {
            let seconds = CONVERGENCE.start + rng.f64() * (CONVERGENCE.end - CONVERGENCE.start);
            let wait = Duration::from_secs_f64(seconds * faults.amount(Kind::SlowFix).unwrap_or(1.0));
            self.fix = Some((now + wait, rng.f64() * std::f64::consts::TAU));
        }
        let (Some((fixed_at, wrong_way)), Some(solution)) = (self.fix, &mut epoch.solution) else { return };
        let is_fixed = now >= fixed_at && !faults.has(Kind::NoRtkFix);
        if let Some(metres) = faults.amount(Kind::WrongRtkFix).filter(|_| is_fixed) {
            error.east += metres * wrong_way.sin();
            error.north += metres * wrong_way.cos();
        }
        solution.fix = solution.fix.refined(&world.truth(now), error, if is_fixed { FIXED_SIGMA } else { FLOAT_SIGMA });
        solution.altitude = solution.fix.position.altitude();
        let is_fixed = is_fixed || faults.has(Kind::EarlyRtkFix);
        let rmc_says_fixed = is_fixed != faults.has(Kind::WrongRtkMode);
        solution.rtk = Some(Rtk { is_fixed, rmc_says_fixed, age, station: station.id });
    }

    /// From the newest observations of the satellites that the rover uses too.
    fn find_base_error(&self, epoch: &Epoch, world: &World) -> Option<(Enu, f64)> {
        let station = self.station.filter(|one| one.metres_to(world.truth(epoch.now).ecef) <= LONGEST_BASELINE)?;
        let at = self.observed.values().map(|observed| observed.at).reduce(f64::max)?;
        let range_of = |satellite: Satellite| {
            let observed = self.observed.get(&satellite.system).filter(|observed| at - observed.at < 0.001)?;
            let id = rtcm::satellite_id(&satellite);
            observed.ranges.iter().find(|(observed, _)| *observed == id).map(|(_, range)| (satellite, *range))
        };
        let ranges = Vec::from_iter(epoch.used().filter_map(|tracked| range_of(tracked.satellite)));
        let stated = Site::from_ecef(station.ecef);
        let found = world.locate(at, stated, &ranges).filter(|_| ranges.len() >= FEWEST_SATELLITES)?;
        Some((found.offset_to(&stated), at))
    }
}
