//! The satellites of each system: nominal patterns, not an almanac of any real day.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::LazyLock;

use super::orbit::{EARTH_GRAVITY, EARTH_ROTATION, Orbit};
use super::sky::Band::{self, B1c, L1, L5};
use crate::protocol::nmea::System::{self, Bds, Galileo, Glonass, Gps, Navic, Qzss, Sbas};

pub const L1_HZ: f64 = 1575.42e6;
/// By slot; satellites on opposite sides of an orbit share a channel.
const GLONASS_CHANNELS: [i8; 24] = [1, -4, 5, 6, 1, -4, 5, 6, -2, -7, 0, -1, -2, -7, 0, -1, 4, -3, 3, 2, 4, -3, 3, 2];

pub struct Spacecraft {
    pub system: System,
    pub prn: u8,
    pub bands: &'static [Band],
    pub orbit: Orbit,
}

/// Ordered by system and PRN.
pub static FLEET: LazyLock<Vec<Spacecraft>> = LazyLock::new(|| {
    let mut fleet = Vec::new();
    let mut add = |system, prn, orbit| fleet.push(Spacecraft { system, prn, bands: bands(system, prn), orbit });
    for (prn, orbit) in (1..).zip(walker(6, 5, 26_559_800.0, 55.0, 0.006)) {
        add(Gps, prn, orbit);
    }
    for (slot, orbit) in (1..).zip(walker(3, 8, 25_508_200.0, 64.8, 0.001)) {
        // Users extend a GLONASS ephemeris with J2, and it has no term that could cancel that.
        add(Glonass, slot, orbit.with_flattening());
    }
    for (prn, orbit) in (1..).zip(walker(3, 8, 29_599_800.0, 56.0, 0.0003)) {
        add(Galileo, prn, orbit);
    }
    for (prn, orbit) in (19..=37).chain(41..).zip(walker(3, 8, 27_906_100.0, 55.0, 0.0006)) {
        add(Bds, prn, orbit);
    }
    for (system, prn, longitude) in GEOSTATIONARY {
        add(system, prn, geosynchronous(longitude, 0.5, 0.0003, f64::from(prn) * 70.0));
    }
    for (system, prn, longitude, inclination, phase) in INCLINED {
        add(system, prn, geosynchronous(longitude, inclination, if system == Qzss { 0.075 } else { 0.002 }, phase));
    }
    fleet.sort_by_key(|craft| (craft.system, craft.prn));
    fleet
});

/// With the longitude of each.
const GEOSTATIONARY: [(System, u8, f64); 19] = [
    (Sbas, 121, -5.0),
    (Sbas, 123, 31.5),
    (Sbas, 136, 5.0),
    (Sbas, 127, 55.0),
    (Sbas, 128, 83.0),
    (Sbas, 129, 140.0),
    (Sbas, 137, 127.0),
    (Sbas, 131, -117.0),
    (Sbas, 133, -129.0),
    (Sbas, 138, -107.3),
    (Bds, 1, 140.0),
    (Bds, 2, 80.0),
    (Bds, 3, 110.5),
    (Bds, 4, 160.0),
    (Bds, 5, 58.75),
    (Qzss, 199, 127.0),
    (Navic, 3, 83.0),
    (Navic, 6, 32.5),
    (Navic, 7, 129.5),
];

/// With the central longitude, inclination and phase of each figure of eight, in degrees.
const INCLINED: [(System, u8, f64, f64, f64); 12] = [
    (Bds, 6, 95.0, 55.0, 60.0),
    (Bds, 7, 95.0, 55.0, 200.0),
    (Bds, 38, 118.0, 55.0, 0.0),
    (Bds, 39, 118.0, 55.0, 120.0),
    (Bds, 40, 118.0, 55.0, 240.0),
    (Qzss, 194, 139.0, 41.0, 30.0),
    (Qzss, 195, 139.0, 41.0, 150.0),
    (Qzss, 196, 139.0, 41.0, 270.0),
    (Navic, 1, 55.0, 29.0, 0.0),
    (Navic, 2, 55.0, 29.0, 180.0),
    (Navic, 4, 111.75, 29.0, 90.0),
    (Navic, 5, 111.75, 29.0, 270.0),
];

fn bands(system: System, prn: u8) -> &'static [Band] {
    match system {
        // Older GPS and BDS-2 satellites lack the newer signals.
        Gps if prn % 3 == 2 => &[L1],
        Bds if prn < 19 => &[L1],
        Sbas | Glonass => &[L1],
        Gps | Galileo | Qzss => &[L1, L5],
        Bds => &[L1, L5, B1c],
        Navic => &[L5],
    }
}

/// The frequency channel of a GLONASS slot.
pub fn glonass_channel(slot: u8) -> i8 {
    GLONASS_CHANNELS[usize::from(slot - 1) % GLONASS_CHANNELS.len()]
}

/// The carrier in hertz.
pub fn frequency(system: System, prn: u8, band: Band) -> f64 {
    match (system, band) {
        (Glonass, L1) => 1602e6 + 562_500.0 * f64::from(glonass_channel(prn)),
        (Bds, L1) => 1561.098e6,
        (_, L1 | B1c) => L1_HZ,
        (_, L5) => 1176.45e6,
    }
}

/// Evenly spaced planes, each a little ahead of the one before.
fn walker(planes: u8, slots: u8, axis: f64, inclination: f64, eccentricity: f64) -> impl Iterator<Item = Orbit> {
    (0..planes * slots).map(move |index| {
        let plane = f64::from(index / slots) / f64::from(planes);
        let perigee = f64::from(index) % TAU;
        Orbit {
            semi_major_axis: axis,
            mean_motion: (EARTH_GRAVITY / axis.powi(3)).sqrt(),
            eccentricity,
            inclination: inclination.to_radians(),
            node: TAU * plane + inclination,
            perigee,
            mean_anomaly: TAU * (f64::from(index % slots) + plane) / f64::from(slots) - perigee,
            node_rate: 0.0,
            radius_swing: 0.0,
        }
    })
}

/// The apogee is in the north, as it is for QZSS.
fn geosynchronous(longitude: f64, inclination: f64, eccentricity: f64, phase: f64) -> Orbit {
    Orbit {
        semi_major_axis: (EARTH_GRAVITY / EARTH_ROTATION.powi(2)).cbrt(),
        mean_motion: EARTH_ROTATION,
        eccentricity,
        inclination: inclination.to_radians(),
        node: (longitude - phase).to_radians() + FRAC_PI_2,
        perigee: -FRAC_PI_2,
        mean_anomaly: phase.to_radians(),
        node_rate: 0.0,
        radius_swing: 0.0,
    }
}
