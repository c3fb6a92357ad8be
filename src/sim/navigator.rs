//! The GNSS engine: when epochs fall, what is tracked and used in each, and how long a fix takes.

use super::config::{BANDS, Config};
use super::world::{Enu, Fix, GpsTime, Satellite, Site, World};
use crate::device::Variant;
use crate::device::model::Traits;
use crate::protocol::gps_time::GPS_EPOCH_UNIX;
use crate::protocol::nmea::System;
use chrono::{DateTime, Utc};
use std::time::Duration;

/// In a cold start the time is known once this share of the wait is left.
const TIME_KNOWN_AT: f64 = 0.6;
const EPHEMERIS_LIFE: Duration = Duration::from_secs(2 * 3600);
/// Milliseconds from a start to its first epoch.
const FIRST_EPOCH: std::ops::Range<u64> = 150..350;
const REACQUISITION: Duration = Duration::from_secs(2);
/// Below this many m/s the course is held and no distance is counted.
pub const AT_REST: f64 = 0.2;
/// The bit of each SBAS system in LC29H/LC79H Protocol 1.3, 2.3.20, and its PRNs.
const SBAS_SYSTEMS: [(u32, &[u8]); 4] =
    [(0, &[131, 133, 135, 138]), (2, &[121, 123, 126, 136]), (4, &[129, 137]), (5, &[127, 128, 132])];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Hot,
    Warm,
    Cold,
}

/// One satellite in view.
#[derive(Clone, Copy, Debug)]
pub struct Tracked {
    pub satellite: Satellite,
    /// Its place in the variant's constellations.
    pub constellation: usize,
    /// Its NMEA number.
    pub id: u16,
    /// For each of [`BANDS`], whether it is looked for and C/N0 if it is found.
    pub signals: [Option<Option<u8>>; 3],
    pub used: bool,
}

impl Tracked {
    pub fn cn0(&self) -> Option<u8> {
        self.signals.into_iter().flatten().flatten().max()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Solution {
    pub fix: Fix,
    pub differential: bool,
    pub course: f64,
    pub altitude: f64,
    pub rtk: Option<Rtk>,
}

#[derive(Clone, Copy, Debug)]
pub struct Rtk {
    pub is_fixed: bool,
    /// The same, but for a fault.
    pub rmc_says_fixed: bool,
    /// Of the corrections, in seconds.
    pub age: f64,
    pub station: u16,
}

/// Everything that the messages of one epoch say, so that they agree.
#[derive(Clone, Debug, Default)]
pub struct Epoch {
    pub now: Duration,
    /// Since the previous epoch of this run.
    pub elapsed: Duration,
    /// As the module believes it.
    pub utc: DateTime<Utc>,
    pub time_known: bool,
    /// It is the first of its second.
    pub new_second: bool,
    /// How long there has been a fix without a break.
    pub locked: Duration,
    pub view: Vec<Tracked>,
    pub solution: Option<Solution>,
}

impl Epoch {
    pub fn gps_time(&self) -> GpsTime {
        GpsTime::from_utc(self.utc)
    }

    pub fn used(&self) -> impl Iterator<Item = &Tracked> + Clone {
        self.view.iter().filter(|tracked| tracked.used)
    }

    /// As GGA has it.
    pub fn quality(&self) -> u8 {
        match self.rtk() {
            Some(rtk) => 5 - u8::from(rtk.is_fixed),
            None => self.solution.map_or(0, |solution| 1 + u8::from(solution.differential)),
        }
    }

    pub fn rtk(&self) -> Option<Rtk> {
        self.solution?.rtk
    }
}

#[derive(Default)]
pub struct Navigator {
    pub epoch: Epoch,
    /// Navigation data is in flash, so that power loss costs only a warm start.
    pub saved: bool,
    next: Option<Duration>,
    /// When it started, stopped or last had an epoch.
    last: Duration,
    /// How much longer it must receive signals to have a fix.
    wait: Duration,
    /// While the time is unknown: when the clock began, and the `wait` at which it will be right.
    clock_lost: Option<(Duration, Duration)>,
    /// The next epoch is the first since a start, and has no fix.
    fresh: bool,
    on_grid: bool,
    held: Option<Site>,
    course: f64,
}

impl Navigator {
    pub fn with_fix(world: &World, interval: Duration) -> Self {
        let first = if is_on_grid(world, Duration::ZERO, interval) {
            Duration::ZERO
        } else {
            next_on_grid(world, Duration::ZERO, interval)
        };
        Self { next: Some(first), on_grid: true, ..Self::default() }
    }

    pub fn next_epoch(&self) -> Option<Duration> {
        self.next
    }

    pub fn is_running(&self) -> bool {
        self.next.is_some()
    }

    pub fn knows_time(&self) -> bool {
        self.clock_lost.is_none()
    }

    pub fn stop(&mut self, now: Duration) {
        if self.next.take().is_some() {
            self.last = now;
        }
        self.epoch.solution = None;
        self.epoch.view.iter_mut().for_each(|tracked| tracked.used = false);
    }

    /// Drops what a start of this kind drops. It cannot make a fix come sooner.
    pub fn forget(&mut self, start: Start, now: Duration, traits: &Traits, rng: &mut fastrand::Rng) {
        let usual = match start {
            Start::Hot => traits.hot_start,
            Start::Warm => traits.warm_start,
            Start::Cold => traits.cold_start,
        };
        let wait = usual.mul_f64(0.9 + 0.2 * rng.f64());
        if start == Start::Cold {
            self.wait = wait;
            self.clock_lost = Some((now, wait.mul_f64(TIME_KNOWN_AT)));
        }
        self.wait = self.wait.max(wait);
    }

    pub fn lose_backup(&mut self, now: Duration, traits: &Traits, rng: &mut fastrand::Rng) {
        self.wait = Duration::ZERO;
        self.forget(if self.saved { Start::Warm } else { Start::Cold }, now, traits, rng);
        self.clock_lost = Some((now, self.wait.mul_f64(TIME_KNOWN_AT)));
    }

    pub fn resume(&mut self, now: Duration, traits: &Traits, rng: &mut fastrand::Rng) {
        let stale = now.saturating_sub(self.last) > EPHEMERIS_LIFE;
        if stale || self.wait.is_zero() {
            self.forget(if stale { Start::Warm } else { Start::Hot }, now, traits, rng);
        }
        let first = now + Duration::from_millis(rng.u64(FIRST_EPOCH));
        self.next = Some(first);
        self.last = now;
        self.fresh = true;
        self.on_grid = false;
    }

    /// The antenna has jumped, which no static threshold hides.
    pub fn release_position(&mut self) {
        self.held = None;
    }

    /// The fix interval has changed.
    pub fn retime(&mut self, now: Duration, world: &World, interval: Duration) {
        if self.is_running() && !self.fresh {
            self.next = Some(next_on_grid(world, now, interval));
            self.on_grid = true;
        }
    }

    pub fn solve(&mut self, now: Duration, world: &mut World, config: &Config, variant: &Variant) {
        let elapsed = now.saturating_sub(std::mem::replace(&mut self.last, now));
        self.wait = if world.has_signal() { self.wait.saturating_sub(elapsed) } else { self.wait.max(REACQUISITION) };
        let ready = !self.fresh
            && self.on_grid
            && world.has_signal()
            && self.wait <= config.interval.min(Duration::from_secs(1)) / 2;
        if ready {
            self.wait = Duration::ZERO;
        }
        self.clock_lost.take_if(|(_, known_at)| self.wait <= *known_at);
        let utc = match self.clock_lost {
            // The clock starts at 1980-01-06 when the time is unknown.
            Some((began, _)) => DateTime::from_timestamp(GPS_EPOCH_UNIX, 0).unwrap_or_default() + (now - began),
            None => world.utc(now),
        };
        self.look(now, world, config, variant);
        let solution = ready.then(|| self.fix(now, world, config, &variant.traits)).flatten();
        let epoch = &mut self.epoch;
        if solution.is_none() {
            epoch.view.iter_mut().for_each(|tracked| tracked.used = false);
        }
        epoch.locked = if epoch.solution.is_some() { epoch.locked + elapsed } else { Duration::ZERO };
        epoch.new_second =
            self.fresh || config.interval >= Duration::from_secs(1) || utc.timestamp() != epoch.utc.timestamp();
        epoch.now = now;
        epoch.elapsed = elapsed;
        epoch.utc = utc;
        epoch.solution = solution;
        epoch.time_known = self.clock_lost.is_none();
        self.fresh = false;
        self.next = Some(if self.on_grid {
            next_on_grid(world, now, config.interval)
        } else if self.wait < config.interval * 3 / 2 {
            self.on_grid = true;
            next_on_grid(world, now + config.interval / 4, config.interval)
        } else {
            now + config.interval
        });
    }

    fn look(&mut self, now: Duration, world: &mut World, config: &Config, variant: &Variant) {
        let view = &mut self.epoch.view;
        view.clear();
        // Without the time it cannot tell what is in view.
        for satellite in world.sky(now).iter().filter(|_| self.clock_lost.is_none()) {
            let Some(constellation) = config.searched[satellite.system as usize] else { continue };
            let is_sbas = satellite.system == System::Sbas;
            if is_sbas && (variant.traits.no_sbas || !is_allowed(satellite.prn, config.sbas.excluded)) {
                continue;
            }
            let mut signals = [None; 3];
            for (index, band) in BANDS.into_iter().enumerate() {
                if config.bands[satellite.system as usize][index] && satellite.bands.contains(&band) {
                    signals[index] = Some(satellite.cn0(band).map(|cn0| (cn0 + 0.5) as u8));
                }
            }
            let id =
                (i16::from(satellite.prn).saturating_add(variant.constellations[constellation].offset)).max(0) as u16;
            let mut tracked = Tracked { satellite: *satellite, constellation, id, signals, used: false };
            let strong = tracked.cn0().is_some_and(|cn0| f64::from(cn0) >= config.min_snr);
            tracked.used = strong && !is_sbas && satellite.elevation >= config.elevation_mask;
            view.push(tracked);
        }
        while view.len() > variant.traits.channels {
            // The highest SBAS satellite that can be tracked keeps its channel, however low.
            let rank = |one: &Tracked| (one.cn0().is_some(), one.satellite.elevation);
            let best_sbas = view
                .iter()
                .filter(|one| one.satellite.system == System::Sbas)
                .map(rank)
                .fold((false, 0.0), |best, one| if one > best { one } else { best });
            let worth = |index: &usize| match view[*index].satellite {
                Satellite { system: System::Sbas, .. } if rank(&view[*index]) < best_sbas => -1.0,
                Satellite { system: System::Sbas, .. } => 90.0,
                Satellite { elevation, .. } => elevation,
            };
            let lowest = (0..view.len()).min_by(|a, b| worth(a).total_cmp(&worth(b)));
            view.remove(lowest.unwrap_or_default());
        }
    }

    fn fix(&mut self, now: Duration, world: &World, config: &Config, traits: &Traits) -> Option<Solution> {
        let corrects = |tracked: &Tracked| tracked.satellite.system == System::Sbas && tracked.cn0().is_some();
        let has_corrections = config.sbas.required || self.epoch.locked >= traits.sbas_delay;
        let differential = has_corrections && !config.sbas.unused && self.epoch.view.iter().any(corrects);
        if config.sbas.required && !differential {
            return None;
        }
        let mut fix = world.solve(now, self.epoch.used().map(|tracked| &tracked.satellite), differential)?;
        let speed = fix.velocity.speed();
        if speed < config.static_threshold {
            fix.position = *self.held.get_or_insert(fix.position);
            fix.velocity = Enu::default();
        } else {
            self.held = None;
            self.course = if speed >= AT_REST { fix.velocity.heading() } else { self.course };
        }
        let altitude = fix.position.altitude();
        // A little slack, so that noise does not cost the fix right at a limit.
        let beyond = |value: f64, limit: Option<f64>| limit.is_some_and(|limit| value > limit * 1.02);
        let too_much =
            config.limits.is_some_and(|most| beyond(speed, most.max_speed) || beyond(altitude, most.max_altitude));
        (!too_much).then_some(Solution { fix, differential, course: self.course, altitude, rtk: None })
    }
}

fn is_allowed(prn: u8, excluded: u32) -> bool {
    match SBAS_SYSTEMS.iter().find(|(_, prns)| prns.contains(&prn)) {
        Some((bit, _)) => excluded >> bit & 1 == 0,
        None => excluded == 0,
    }
}

/// Nanoseconds since the last time that UTC was a whole number of intervals.
fn phase(world: &World, now: Duration, interval: Duration) -> u64 {
    let utc = world.utc(now);
    let nanos = i128::from(utc.timestamp()) * 1_000_000_000 + i128::from(utc.timestamp_subsec_nanos());
    nanos.rem_euclid(interval.as_nanos() as i128) as u64
}

fn is_on_grid(world: &World, now: Duration, interval: Duration) -> bool {
    phase(world, now, interval) == 0
}

fn next_on_grid(world: &World, after: Duration, interval: Duration) -> Duration {
    after + interval - Duration::from_nanos(phase(world, after, interval))
}
