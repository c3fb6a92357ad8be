//! Keplerian orbits, with or without the pull of the Earth's flattening, seen from the turning Earth.

use std::f64::consts::TAU;

/// Radians a second (IS-GPS-200N, table 20-IV).
pub const EARTH_ROTATION: f64 = 7.292_115_146_7e-5;
pub const SPEED_OF_LIGHT: f64 = 299_792_458.0;
pub(super) const EARTH_GRAVITY: f64 = 3.986_005e14;
/// The Earth as GLONASS users model it (GLONASS CDMA ICD 1.0, general description, appendix J).
const PZ90_GRAVITY: f64 = 3.986_004_418e14;
const PZ90_RADIUS: f64 = 6_378_136.0;
const PZ90_J2: f64 = 1.082_625_75e-3;
/// A length is worked out this many seconds before and after a moment, which gives its rate too.
pub(super) const INSTANTS: [f64; 2] = [-0.01, 0.01];

/// Orbital elements at one moment, in metres, radians and seconds. A [`World`](super::World) gives them for the
/// beginning of GPS time, so that the methods take [`GpsTime::seconds`](super::GpsTime::seconds).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub semi_major_axis: f64,
    pub mean_motion: f64,
    pub eccentricity: f64,
    pub inclination: f64,
    /// The longitude of the ascending node, east of Greenwich.
    pub node: f64,
    pub perigee: f64,
    pub mean_anomaly: f64,
    /// How fast the ascending node moves among the stars.
    pub node_rate: f64,
    /// The share by which the radius is longer over the equator, and shorter a quarter of a turn later.
    pub radius_swing: f64,
}

/// A length along the path of a signal, and how it changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ranging {
    /// Metres.
    pub range: f64,
    /// Metres a second; positive while the satellite recedes.
    pub rate: f64,
}

impl Ranging {
    /// From the lengths at the two [`INSTANTS`].
    pub(super) fn between([before, after]: [f64; 2]) -> Self {
        Self { range: before.midpoint(after), rate: (after - before) / (INSTANTS[1] - INSTANTS[0]) }
    }
}

impl Orbit {
    /// Adds the effects of J2 to a nearly circular orbit, to first order: the secular rates and short-period terms of
    /// Brouwer (1959) at zero eccentricity, with the axis taken as the mean radius. Unlike a numerical integration
    /// this can be read at any time, and has no step from one ephemeris to the next.
    pub(super) fn with_flattening(self) -> Self {
        let strength = PZ90_J2 * (PZ90_RADIUS / self.semi_major_axis).powi(2);
        let motion = (PZ90_GRAVITY / self.semi_major_axis.powi(3)).sqrt();
        let (sin, cos) = self.inclination.sin_cos();
        Self {
            mean_motion: motion * (1.0 + strength * (21.0 * cos * cos - 3.0) / 8.0),
            node_rate: -1.5 * motion * strength * cos,
            radius_swing: strength * sin * sin / 4.0,
            ..self
        }
    }

    /// The elements `seconds` later.
    pub fn after(&self, seconds: f64) -> Self {
        let wrap = |angle: f64| angle - TAU * (angle / TAU).round();
        Self {
            node: wrap(self.node + (self.node_rate - EARTH_ROTATION) * seconds),
            mean_anomaly: wrap(self.mean_anomaly + self.mean_motion * seconds),
            ..*self
        }
    }

    /// ECEF metres.
    pub fn position(&self, seconds: f64) -> [f64; 3] {
        let Self { eccentricity, mean_anomaly, node, .. } = self.after(seconds);
        let (sin, cos) = eccentric_anomaly(mean_anomaly, eccentricity);
        let along = self.semi_major_axis * (cos - eccentricity);
        let across = self.semi_major_axis * (1.0 - eccentricity * eccentricity).sqrt() * sin;
        let (x, y) = rotate(along, across, self.perigee);
        let (x, y) = self.swung(x, y);
        let (y, z) = rotate(y, 0.0, self.inclination);
        let (x, y) = rotate(x, y, node);
        [x, y, z]
    }

    /// Moves a point of the orbit's plane, with `x` towards the node, by the terms that recur twice a revolution.
    fn swung(&self, x: f64, y: f64) -> (f64, f64) {
        let squared_radius = x * x + y * y;
        let (sin_twice, cos_twice) = (2.0 * x * y / squared_radius, (x * x - y * y) / squared_radius);
        let (outward, forward) = (self.radius_swing * cos_twice, self.radius_swing / 2.0 * sin_twice);
        (x + outward * x - forward * y, y + outward * y + forward * x)
    }

    /// ECEF metres a second.
    pub fn velocity(&self, seconds: f64) -> [f64; 3] {
        let present = self.after(seconds);
        difference(present.position(0.5), present.position(-0.5))
    }

    pub(super) fn ranging(&self, seconds: f64, antenna: [f64; 3], antenna_velocity: [f64; 3]) -> Ranging {
        let present = self.after(seconds);
        let range = |offset: f64| {
            let antenna = difference(antenna, antenna_velocity.map(|speed| -speed * offset));
            let travel = length(difference(present.position(offset), antenna)) / SPEED_OF_LIGHT;
            let [x, y, z] = present.position(offset - travel);
            let (x, y) = rotate(x, y, -EARTH_ROTATION * travel);
            length(difference([x, y, z], antenna))
        };
        Ranging::between(INSTANTS.map(range))
    }

    /// Metres of light travel by which relativity puts the clock behind on an eccentric orbit
    /// (IS-GPS-200, 20.3.3.3.3.1).
    pub(super) fn clock_lag(&self, seconds: f64) -> f64 {
        let (sin, _) = eccentric_anomaly(self.after(seconds).mean_anomaly, self.eccentricity);
        2.0 * (EARTH_GRAVITY * self.semi_major_axis).sqrt() * self.eccentricity * sin / SPEED_OF_LIGHT
    }
}

/// Its sine and cosine, from Kepler's equation.
fn eccentric_anomaly(mean_anomaly: f64, eccentricity: f64) -> (f64, f64) {
    let mut anomaly = mean_anomaly;
    loop {
        let (sin, cos) = anomaly.sin_cos();
        let step = (mean_anomaly - anomaly + eccentricity * sin) / (1.0 - eccentricity * cos);
        if step.abs() < 1e-11 || step.is_nan() {
            return (sin, cos);
        }
        anomaly += step;
    }
}

fn rotate(x: f64, y: f64, angle: f64) -> (f64, f64) {
    let (sin, cos) = angle.sin_cos();
    (x * cos - y * sin, x * sin + y * cos)
}

pub(super) fn difference(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(super) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn length(vector: [f64; 3]) -> f64 {
    dot(vector, vector).sqrt()
}
