//! What a receiver measures of a signal: the range, with the delays on the way and the noise of its own tracking.

use super::constellation::{L1_HZ, frequency};
use super::ionosphere::Ionosphere;
use super::noise::Noise;
use super::orbit::{INSTANTS, Ranging, difference};
use super::sky::{Band, Horizon, Satellite};
use super::{Truth, World, troposphere};
use crate::protocol::gps_time::DAY_SECONDS;
use crate::protocol::nmea::System;

/// The code's noise has this deviation at this C/N0, and doubles with each 6 dB less.
const CODE_NOISE_METRES: f64 = 0.1;
const CODE_NOISE_CN0: f64 = 45.0;

/// The way from one satellite to the antenna at one moment, which all of its bands share.
#[derive(Clone, Copy, Debug)]
pub struct SignalPath {
    satellite: Satellite,
    /// All that is the same at every frequency: the distance, the troposphere and the satellite's clock.
    common: Ranging,
    /// The delay at GPS L1.
    ionosphere: Ranging,
    noise: Noise,
    gps_seconds: f64,
}

/// One signal's observables, in metres and metres a second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measurement {
    pub pseudorange: f64,
    /// It has no noise and no ambiguity.
    pub phase_range: f64,
    pub phase_rate: f64,
}

impl SignalPath {
    pub(super) fn new(world: &World, gps_seconds: f64, truth: &Truth, satellite: &Satellite) -> Self {
        let orbit = world.orbit(satellite).after(gps_seconds);
        // The sky's look angles advance in steps, which would show in the phase.
        let horizon = Horizon::new(truth.position);
        let directions = INSTANTS.map(|offset| horizon.direction(difference(orbit.position(offset), truth.ecef)));

        let distance = orbit.ranging(0.0, truth.ecef, truth.ecef_velocity());
        let zenith_delay = troposphere::zenith_delay(truth.position);
        let air = Ranging::between(directions.map(|direction| zenith_delay * troposphere::obliquity(direction.up)));
        // GLONASS users apply no such correction: it is part of the broadcast clock, which is zero here.
        let clock_lag = |offset| if satellite.system == System::Glonass { 0.0 } else { orbit.clock_lag(offset) };
        let clock = Ranging::between(INSTANTS.map(clock_lag));
        let common =
            Ranging { range: distance.range + air.range + clock.range, rate: distance.rate + air.rate + clock.rate };
        let ionosphere = Ranging::between(
            [0, 1].map(|at| Ionosphere::ASSUMED.delay(truth.position, directions[at], gps_seconds + INSTANTS[at])),
        );
        Self { satellite: *satellite, common, ionosphere, noise: world.code_noise, gps_seconds }
    }

    /// The range and rate without the ionosphere, which are within some tens of metres of those of every band.
    pub fn common(&self) -> Ranging {
        self.common
    }

    /// The ionosphere delays the code and advances the phase, both by the inverse square of the frequency.
    fn dispersion(&self, band: Band) -> f64 {
        (L1_HZ / frequency(self.satellite.system, self.satellite.prn, band)).powi(2)
    }

    pub(super) fn phase_range(&self, band: Band) -> f64 {
        self.common.range - self.dispersion(band) * self.ionosphere.range
    }

    pub fn measure(&self, band: Band, cn0: f64) -> Measurement {
        let dispersion = self.dispersion(band);
        let channel = (self.satellite.index as u64) << 8 | band as u64;
        let deviation = CODE_NOISE_METRES * 10f64.powf((CODE_NOISE_CN0 - cn0) / 20.0);
        let noise = deviation * self.noise.white(channel, (self.gps_seconds % DAY_SECONDS * 1e3) as u64);
        Measurement {
            pseudorange: self.common.range + dispersion * self.ionosphere.range + noise,
            phase_range: self.phase_range(band),
            phase_rate: self.common.rate - dispersion * self.ionosphere.rate,
        }
    }
}
