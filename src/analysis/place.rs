//! Distances between places, and how to say them.

use map_3d::Ellipsoid;

/// Degrees of latitude and longitude, and metres above the ellipsoid.
pub type Position = [f64; 3];

/// Of latitude, on average.
pub const METRES_A_DEGREE: f64 = 111_195.0;

/// Metres east, north and up from `origin` to `place`.
pub fn offset(origin: Position, place: Position) -> [f64; 3] {
    let (from, to) = (origin.map(f64::to_radians), place.map(f64::to_radians));
    map_3d::geodetic2enu(to[0], to[1], place[2], from[0], from[1], origin[2], Ellipsoid::WGS84).into()
}

/// Earth-centred coordinates in metres.
pub fn ecef([latitude, longitude, height]: Position) -> [f64; 3] {
    map_3d::geodetic2ecef(latitude.to_radians(), longitude.to_radians(), height, Ellipsoid::WGS84).into()
}

/// Metres east and north over the ground, on a sphere. It is quick, and does not shrink as the Earth curves away.
pub fn over_ground(from: [f64; 2], to: [f64; 2]) -> [f64; 2] {
    let east = to[1] - from[1];
    let east = if east.abs() > 180.0 { east - 360.0_f64.copysign(east) } else { east };
    [east * from[0].midpoint(to[0]).to_radians().cos(), to[0] - from[0]].map(|degrees| degrees * METRES_A_DEGREE)
}

pub fn length([east, north]: [f64; 2]) -> f64 {
    (east * east + north * north).sqrt()
}

/// `99.6 km south`.
pub fn in_words([east, north]: [f64; 2]) -> String {
    const POINTS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    let point = (east.atan2(north).to_degrees() / 45.0).round().rem_euclid(8.0) as usize;
    format!("{} {}", metres_in_words(length([east, north])), POINTS[point % 8])
}

/// `120.0 m above`.
pub fn height_in_words(up: f64) -> String {
    format!("{} {}", metres_in_words(up.abs()), if up < 0.0 { "below" } else { "above" })
}

fn metres_in_words(metres: f64) -> String {
    if metres < 1000.0 { format!("{metres:.1} m") } else { format!("{:.1} km", metres / 1e3) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case([31.0, 117.0], [30.104, 117.0], "99.6 km south")]
    #[case([0.0, 179.9999], [0.0, -179.9999], "22.2 m east")]
    #[case([60.0, 0.0], [60.001, -0.002], "157.3 m north-west")]
    #[case::the_other_side_of_the_earth([0.0, 0.0], [0.0, 179.0], "19903.9 km east")]
    fn says_how_far_and_which_way(#[case] from: [f64; 2], #[case] to: [f64; 2], #[case] words: &str) {
        assert_eq!(in_words(over_ground(from, to)), words);
    }
}
