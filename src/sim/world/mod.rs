//! The physics that every simulated family shares: where the antenna is, what it sees, and what can be solved from it.
//!
//! Each epoch a receiver takes [`World::sky`], keeps the satellites that pass its masks and hands them to
//! [`World::solve`]. `now` is always the time since the simulation began. Every result depends only on the seed, the
//! stimuli and `now` (and, on the move, slightly on when the sky was asked for). All figures are plausible rather than measured.

mod constellation;
mod ionosphere;
mod locate;
mod noise;
mod orbit;
mod signal;
mod site;
mod sky;
mod solver;
#[cfg(test)]
mod tests;
mod time;
mod troposphere;

use std::time::Duration;

use chrono::{DateTime, Utc};

use crate::device::stimulus::Stimulus;
pub use constellation::glonass_channel;
use noise::Noise;
pub use orbit::{EARTH_ROTATION, Orbit, SPEED_OF_LIGHT};
pub use signal::SignalPath;
pub use site::{Enu, Site, Truth};
pub use sky::{Band, Satellite};
use sky::{Reception, Sky};
pub use solver::Fix;
pub use time::{GpsTime, LEAP_SECONDS};

/// Jamming takes this many seconds to reach its full effect, and as long to fade.
const JAM_RAMP: f64 = 5.0;
const JAM_LOSS_DB: f64 = 14.0;

/// The state of the antenna's feed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Antenna {
    Ok,
    Open,
    Short,
}

/// Everything outside the receiver. It outlives reboots and power cuts.
#[derive(Clone, Debug)]
pub struct World {
    noise: Noise,
    /// It depends on the site too, or it would cancel between a base and a rover that share a seed.
    code_noise: Noise,
    start: DateTime<Utc>,
    start_seconds: f64,
    sky: Sky,
    poor_sky: bool,
    /// Where and when the present course began.
    home: Site,
    origin: Truth,
    origin_time: Duration,
    sky_blocked: bool,
    jammed: bool,
    /// When the jammer was last switched, and its level then.
    jam_switched: (Duration, f64),
    antenna: Antenna,
    return_link: bool,
}

impl World {
    /// An antenna at rest under an open sky. The seed chooses the noise and where the satellites are in their orbits.
    pub fn new(seed: u64, site: Site, start: DateTime<Utc>) -> Self {
        let place =
            site.latitude.to_bits() ^ site.longitude.to_bits().rotate_left(21) ^ site.height.to_bits().rotate_left(42);
        Self {
            noise: Noise::new(seed),
            code_noise: Noise::new(!seed ^ place),
            start,
            start_seconds: GpsTime::from_utc(start).seconds(),
            sky: Sky::new(seed),
            poor_sky: false,
            home: site,
            origin: Truth::new(site, Enu::default()),
            origin_time: Duration::ZERO,
            sky_blocked: false,
            jammed: false,
            jam_switched: (Duration::ZERO, 0.0),
            antenna: Antenna::Ok,
            return_link: false,
        }
    }

    /// Puts a building to the west and takes 6 dB off every signal. GPS alone still gives a 3D fix.
    pub fn with_poor_sky(self, poor_sky: bool) -> Self {
        Self { poor_sky, ..self }
    }

    /// Puts the satellites where this seed has them.
    pub fn with_sky(self, seed: u64) -> Self {
        Self { sky: Sky::new(seed), ..self }
    }

    /// Applies a stimulus from `now` on. A move starts from wherever the antenna then is.
    pub fn stimulate(&mut self, now: Duration, stimulus: Stimulus) {
        match stimulus {
            Stimulus::SkyBlocked | Stimulus::SkyOpen => self.sky_blocked = stimulus == Stimulus::SkyBlocked,
            Stimulus::JamOn | Stimulus::JamOff => {
                self.jam_switched = (now, self.jam_level(now));
                self.jammed = stimulus == Stimulus::JamOn;
            }
            Stimulus::Move { speed, heading } => {
                let (east, north) = heading.to_radians().sin_cos();
                let velocity = Enu { east: speed * east, north: speed * north, up: 0.0 };
                self.origin = Truth::new(self.truth(now).position, velocity);
                self.origin_time = now;
            }
            Stimulus::MoveHome => (self.origin, self.origin_time) = (Truth::new(self.home, Enu::default()), now),
            Stimulus::AntennaOk => self.antenna = Antenna::Ok,
            Stimulus::AntennaOpen => self.antenna = Antenna::Open,
            Stimulus::AntennaShort => self.antenna = Antenna::Short,
            Stimulus::ReturnLinkOn | Stimulus::ReturnLinkOff => self.return_link = stimulus == Stimulus::ReturnLinkOn,
        }
    }

    /// Where the antenna really is, and how it moves.
    pub fn truth(&self, now: Duration) -> Truth {
        self.origin.after(now.saturating_sub(self.origin_time).as_secs_f64())
    }

    pub fn utc(&self, now: Duration) -> DateTime<Utc> {
        self.start + now
    }

    pub fn gps_time(&self, now: Duration) -> GpsTime {
        GpsTime::from_utc(self.utc(now))
    }

    /// False while the sky is blocked or the antenna is open or shorted.
    pub fn has_signal(&self) -> bool {
        !self.sky_blocked && self.antenna == Antenna::Ok
    }

    /// Whether the jammer is switched on.
    pub fn jammed(&self) -> bool {
        self.jammed
    }

    /// How far jamming has taken hold: it moves between 0 and 1 in five seconds, and at 1 costs 14 dB.
    pub fn jam_level(&self, now: Duration) -> f64 {
        let (since, level) = self.jam_switched;
        let change = now.saturating_sub(since).as_secs_f64() / JAM_RAMP;
        (if self.jammed { level + change } else { level - change }).clamp(0.0, 1.0)
    }

    pub fn antenna(&self) -> Antenna {
        self.antenna
    }

    /// Whether Galileo is broadcasting a return link message.
    pub fn return_link(&self) -> bool {
        self.return_link
    }

    /// Every satellite above the horizon, ordered by system and PRN, whether or not its signal arrives: see
    /// [`Satellite::cn0`]. Look angles advance every 20 s, and C/N0 every second.
    pub fn sky(&mut self, now: Duration) -> &[Satellite] {
        let second = Duration::from_secs(now.as_secs());
        let loss = self.has_signal().then(|| JAM_LOSS_DB * self.jam_level(second));
        let reception = Reception { second: now.as_secs(), loss, poor: self.poor_sky };
        let truth = self.truth(second);
        self.sky.view(self.start_seconds, &truth, reception, self.noise)
    }

    /// The exact range and range rate of a satellite, with the signal's travel time and the Earth's rotation allowed
    /// for, but no atmosphere or clock.
    #[cfg(test)]
    pub fn ranging(&self, now: Duration, satellite: &Satellite) -> orbit::Ranging {
        let truth = self.truth(now);
        self.orbit(satellite).ranging(self.start_seconds + now.as_secs_f64(), truth.ecef, truth.ecef_velocity())
    }

    /// What a receiver measures of a satellite. It costs microseconds, so the sky does not carry it.
    pub fn signal_path(&self, now: Duration, satellite: &Satellite) -> SignalPath {
        SignalPath::new(self, self.start_seconds + now.as_secs_f64(), &self.truth(now), satellite)
    }

    pub fn orbit(&self, satellite: &Satellite) -> Orbit {
        self.sky.orbit(satellite)
    }

    /// The fix from the satellites that the receiver chose: 3D from four or more, 2D from three or from a geometry
    /// too weak for height, and otherwise none. `corrected` means that SBAS corrections apply, which shrinks the errors.
    pub fn solve<'a>(
        &self,
        now: Duration,
        used: impl IntoIterator<Item = &'a Satellite>,
        corrected: bool,
    ) -> Option<Fix> {
        let directions = used.into_iter().map(|satellite| satellite.direction);
        solver::solve(directions, &self.truth(now), corrected, self.noise, now.as_secs_f64())
    }
}
