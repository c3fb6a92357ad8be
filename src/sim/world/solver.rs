//! What a receiver makes of a set of satellites. The errors are drawn to fit the geometry, not solved from ranges.

use super::noise::Noise;
use super::site::{Enu, Site, Truth};
use super::sky::Satellite;

/// One sigma of a range in metres, without and with corrections, and of a range rate in m/s.
const RANGE_SIGMA: f64 = 2.2;
const CORRECTED_RANGE_SIGMA: f64 = 1.5;
const RATE_SIGMA: f64 = 0.02;
/// Seconds in which an error is forgotten.
const POSITION_MEMORY: f64 = 30.0;
const VELOCITY_MEMORY: f64 = 2.0;
const RESIDUAL_MEMORY: f64 = 10.0;
const WORST_GDOP: f64 = 50.0;
const RESIDUAL_CHANNELS: u64 = 0x200;

/// Rows and columns are east, north, up and clock.
type Matrix = [[f64; 4]; 4];

/// Dilutions of precision, none above 50.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dop {
    pub geometric: f64,
    pub position: f64,
    pub horizontal: f64,
    pub vertical: f64,
    pub time: f64,
    pub north: f64,
    pub east: f64,
}

/// A position and velocity with their errors in them, and honest estimates of those errors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// False for a 2D fix, whose height is held at the true one.
    pub three_d: bool,
    pub position: Site,
    /// Metres a second. At rest it is a centimetre or two, in any direction.
    pub velocity: Enu,
    pub dop: Dop,
    /// One sigma of the position, in metres.
    pub sigma: Enu,
    /// One sigma of the velocity, in m/s.
    pub velocity_sigma: Enu,
    /// One sigma of a range, in metres.
    pub range_sigma: f64,
    east_north_cofactor: f64,
    noise: Noise,
    seconds: f64,
}

/// The one-sigma horizontal error ellipse: semi-axes in metres, and the major one's bearing from 0 to 180 degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    pub major: f64,
    pub minor: f64,
    pub orientation: f64,
}

impl Fix {
    pub fn ecef(&self) -> [f64; 3] {
        self.position.ecef()
    }

    pub fn ecef_velocity(&self) -> [f64; 3] {
        self.position.to_ecef_vector(self.velocity)
    }

    /// With the errors of ranges that are good to `range_sigma`, about a place that is `bias` from the true one.
    pub fn refined(&self, truth: &Truth, bias: Enu, range_sigma: f64) -> Self {
        let share = range_sigma / self.range_sigma;
        let shrunk = |of: Enu| Enu { east: of.east * share, north: of.north * share, up: of.up * share };
        let position = truth.position.displaced(bias).displaced(shrunk(truth.position.offset_to(&self.position)));
        Self { position, sigma: shrunk(self.sigma), range_sigma, ..*self }
    }

    pub fn ellipse(&self) -> Ellipse {
        let (east, north) = (self.sigma.east.powi(2), self.sigma.north.powi(2));
        let shared = self.east_north_cofactor * self.range_sigma.powi(2);
        let (mean, spread) = (east.midpoint(north), ((north - east) / 2.0).hypot(shared));
        Ellipse {
            major: (mean + spread).sqrt(),
            minor: (mean - spread).max(0.0).sqrt(),
            orientation: ((2.0 * shared).atan2(north - east).to_degrees() / 2.0 + 180.0) % 180.0,
        }
    }

    /// The range residual of a satellite in metres: a few at most, and larger near the horizon.
    pub fn residual(&self, satellite: &Satellite) -> f64 {
        let wander = self.noise.smooth(RESIDUAL_CHANNELS + satellite.index as u64, self.seconds, RESIDUAL_MEMORY);
        self.range_sigma * (1.4 - 0.8 * satellite.direction[2]) * wander
    }
}

pub fn solve(
    directions: impl Iterator<Item = [f64; 3]>,
    truth: &Truth,
    corrected: bool,
    noise: Noise,
    seconds: f64,
) -> Option<Fix> {
    let (cofactors, three_d) = cofactors(directions)?;
    let [east, north, up, time] = [cofactors[0][0], cofactors[1][1], cofactors[2][2], cofactors[3][3]];
    let dop = Dop {
        geometric: (east + north + up + time).sqrt(),
        position: (east + north + up).sqrt(),
        horizontal: (east + north).sqrt(),
        vertical: up.sqrt(),
        time: time.sqrt(),
        north: north.sqrt(),
        east: east.sqrt(),
    };
    let range_sigma = if corrected { CORRECTED_RANGE_SIGMA } else { RANGE_SIGMA };
    let diluted = |sigma: f64| Enu { east: sigma * dop.east, north: sigma * dop.north, up: sigma * dop.vertical };
    let (sigma, velocity_sigma) = (diluted(range_sigma), diluted(RATE_SIGMA));
    let correlation = cofactors[0][1] / (dop.east * dop.north);
    let independent = (1.0 - correlation * correlation).max(0.0).sqrt();
    let error = |sigma: Enu, channel: u64, memory: f64| {
        let draw = |axis: u64| noise.smooth(channel + axis, seconds, memory);
        let first = draw(0);
        Enu {
            east: sigma.east * first,
            north: sigma.north * (correlation * first + independent * draw(1)),
            up: if three_d { sigma.up * draw(2) } else { 0.0 },
        }
    };
    let drift = error(velocity_sigma, 3, VELOCITY_MEMORY);
    Some(Fix {
        three_d,
        position: truth.position.displaced(error(sigma, 0, POSITION_MEMORY)),
        velocity: Enu {
            east: truth.velocity.east + drift.east,
            north: truth.velocity.north + drift.north,
            up: drift.up,
        },
        dop,
        sigma,
        velocity_sigma,
        range_sigma,
        east_north_cofactor: cofactors[0][1],
        noise,
        seconds,
    })
}

/// The least-squares step from an assumed place towards the one at which the ranges were taken. Each comes with the
/// satellite's direction, as metres more than the assumed place would give.
pub(super) fn step(excesses: &[([f64; 3], f64)]) -> Option<Enu> {
    let (cofactors, _) = cofactors(excesses.iter().map(|(direction, _)| *direction)).filter(|(_, three_d)| *three_d)?;
    let along = |row: [f64; 4]| {
        let weight = |[east, north, up]: [f64; 3]| row[0] * east + row[1] * north + row[2] * up + row[3];
        -excesses.iter().map(|(direction, excess)| weight(*direction) * excess).sum::<f64>()
    };
    Some(Enu { east: along(cofactors[0]), north: along(cofactors[1]), up: along(cofactors[2]) })
}

/// The inverse of the normal matrix, and whether the satellites alone gave it.
fn cofactors(directions: impl Iterator<Item = [f64; 3]>) -> Option<(Matrix, bool)> {
    let mut normal = [[0.0; 4]; 4];
    for [east, north, up] in directions {
        let add = |row: [f64; 4], by: f64| [row[0] + by * east, row[1] + by * north, row[2] + by * up, row[3] + by];
        normal = [add(normal[0], east), add(normal[1], north), add(normal[2], up), add(normal[3], 1.0)];
    }
    if let Some(cofactors) = invert(normal) {
        return Some((cofactors, true));
    }
    // A held height counts as one more measurement.
    normal[2][2] += 1.0;
    Some((invert(normal)?, false))
}

/// Gauss-Jordan elimination, which needs no pivoting on a normal matrix. `None` if the geometry is too weak.
fn invert(mut matrix: Matrix) -> Option<Matrix> {
    for k in 0..4 {
        let pivot = std::mem::replace(&mut matrix[k][k], 1.0);
        if pivot < WORST_GDOP.powi(-2) {
            return None;
        }
        let lead = matrix[k].map(|cell| cell / pivot);
        for row in &mut matrix {
            let by = std::mem::replace(&mut row[k], 0.0);
            *row = [row[0] - by * lead[0], row[1] - by * lead[1], row[2] - by * lead[2], row[3] - by * lead[3]];
        }
        matrix[k] = lead;
    }
    (matrix[0][0] + matrix[1][1] + matrix[2][2] + matrix[3][3] <= WORST_GDOP.powi(2)).then_some(matrix)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    /// From (elevation, azimuth) pairs.
    fn fix(angles: &[(f64, f64)]) -> Option<Fix> {
        let directions = angles.iter().map(|(el, az)| map_3d::aer2enu(az.to_radians(), el.to_radians(), 1.0).into());
        solve(directions, &Truth::new(Site::default(), Enu::default()), false, Noise::new(1), 7.0)
    }

    #[test]
    fn dop_matches_a_geometry_worked_by_hand() {
        // The normal matrix has 3/2 for east and north, and the block [1 1; 1 4] for up and clock.
        let dop = fix(&[(90.0, 0.0), (0.0, 0.0), (0.0, 120.0), (0.0, 240.0)]).unwrap().dop;
        let found = [dop.east, dop.north, dop.vertical, dop.time, dop.horizontal, dop.position, dop.geometric];
        for (dop, thirds) in found.into_iter().zip([2.0, 2.0, 4.0, 1.0, 4.0, 8.0, 9.0]) {
            assert!((dop * dop - thirds / 3.0).abs() < 1e-12, "{found:?}");
        }
    }

    #[test]
    fn the_ellipse_lies_across_the_best_measured_direction() {
        // Four satellites measure along the bearing 30 and two along 120.
        let angles = [(90.0, 0.0), (0.0, 30.0), (0.0, 30.0), (0.0, 210.0), (0.0, 210.0), (0.0, 120.0), (0.0, 300.0)];
        let Ellipse { major, minor, orientation } = fix(&angles).unwrap().ellipse();
        assert!((major - 2.2 / 2f64.sqrt()).abs() + (minor - 1.1).abs() + (orientation - 120.0).abs() < 1e-9);
    }

    #[rstest]
    #[case::none(&[], None)]
    #[case::two(&[(30.0, 0.0), (50.0, 120.0)], None)]
    #[case::three(&[(30.0, 0.0), (50.0, 120.0), (20.0, 240.0)], Some(false))]
    #[case::four(&[(30.0, 0.0), (50.0, 120.0), (20.0, 240.0), (85.0, 0.0)], Some(true))]
    #[case::cone(&[(30.0, 0.0), (30.0, 90.0), (30.0, 180.0), (30.0, 270.0)], Some(false))]
    #[case::plane(&[(10.0, 0.0), (50.0, 0.0), (60.0, 180.0), (20.0, 180.0)], None)]
    #[case::point(&[(40.0, 70.0); 5], None)]
    fn geometry_decides_the_kind_of_fix(#[case] angles: &[(f64, f64)], #[case] three_d: Option<bool>) {
        let fix = fix(angles);
        assert_eq!(fix.map(|fix| fix.three_d), three_d);
        assert!(!format!("{fix:?}").contains("NaN"));
    }
}
