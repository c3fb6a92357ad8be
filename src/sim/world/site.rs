//! Places on the WGS 84 ellipsoid, and travel between them.

use std::str::FromStr;

use map_3d::Ellipsoid;

/// A course ends here, because a constant heading has no meaning at a pole.
const LAST_LATITUDE: f64 = 89.99;

/// Degrees north and east, and metres above the ellipsoid. The text form is `LAT,LON[,HEIGHT]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    pub latitude: f64,
    pub longitude: f64,
    pub height: f64,
}

/// A vector in the local east, north and up directions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Enu {
    pub east: f64,
    pub north: f64,
    pub up: f64,
}

/// A position (also as ECEF metres) and a velocity in m/s, free of error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Truth {
    pub position: Site,
    pub ecef: [f64; 3],
    pub velocity: Enu,
}

impl Default for Site {
    /// In eastern China, where QZSS and NavIC are both in view.
    fn default() -> Self {
        Self { latitude: 31.8218, longitude: 117.1153, height: 55.0 }
    }
}

impl FromStr for Site {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |word: &str, name: &str, min: f64, max: f64| {
            let value = word.trim().parse().ok().filter(|value| (min..=max).contains(value));
            value.ok_or_else(|| format!("{name} must be a number from {min} to {max}, not {word:?}"))
        };
        let (latitude, longitude, height) = match text.split(',').collect::<Vec<_>>()[..] {
            [latitude, longitude] => (latitude, longitude, "0"),
            [latitude, longitude, height] => (latitude, longitude, height),
            _ => return Err(format!("a site is LAT,LON[,HEIGHT] in degrees and metres, not {text:?}")),
        };
        Ok(Self {
            latitude: number(latitude, "latitude", -90.0, 90.0)?,
            longitude: number(longitude, "longitude", -180.0, 180.0)?,
            height: number(height, "height", -1000.0, 80_000.0)?,
        })
    }
}

impl Site {
    pub fn from_ecef([x, y, z]: [f64; 3]) -> Self {
        let (latitude, longitude, height) = map_3d::ecef2geodetic(x, y, z, Ellipsoid::WGS84);
        Self { latitude: latitude.to_degrees(), longitude: longitude.to_degrees(), height }
    }

    /// The way to a place nearby.
    pub fn offset_to(&self, other: &Self) -> Enu {
        let (meridian, normal) = self.radii(self.latitude);
        let parallel = normal * self.latitude.to_radians().cos();
        Enu {
            east: wrap_longitude(other.longitude - self.longitude).to_radians() * parallel,
            north: (other.latitude - self.latitude).to_radians() * meridian,
            up: other.height - self.height,
        }
    }

    pub fn ecef(&self) -> [f64; 3] {
        map_3d::geodetic2ecef(self.latitude.to_radians(), self.longitude.to_radians(), self.height, Ellipsoid::WGS84)
            .into()
    }

    /// Metres from the ellipsoid up to mean sea level: smooth and of a realistic size, but not the real geoid.
    pub fn geoid_separation(&self) -> f64 {
        let (sin, cos) = self.latitude.to_radians().sin_cos();
        14.0 * sin + 38.0 * cos * cos * (2.0 * (self.longitude + 15.0).to_radians()).cos()
    }

    /// Metres above mean sea level, as GGA gives them.
    pub fn altitude(&self) -> f64 {
        self.height - self.geoid_separation()
    }

    /// The place a few metres away.
    pub fn displaced(&self, by: Enu) -> Self {
        let (meridian, normal) = self.radii(self.latitude);
        let parallel = normal * self.latitude.to_radians().cos();
        Self {
            latitude: (self.latitude + (by.north / meridian).to_degrees()).clamp(-90.0, 90.0),
            longitude: wrap_longitude(self.longitude + (by.east / parallel).to_degrees()),
            height: self.height + by.up,
        }
    }

    /// The radii of curvature to the north and to the east, at this height.
    fn radii(&self, latitude: f64) -> (f64, f64) {
        let (major, _, _, squared_eccentricity) = Ellipsoid::WGS84.parameters();
        let normal = map_3d::get_radius_normal(latitude.to_radians(), Ellipsoid::WGS84);
        let meridian = normal * (1.0 - squared_eccentricity) * (normal / major).powi(2);
        (meridian + self.height, normal + self.height)
    }

    pub(super) fn to_ecef_vector(self, local: Enu) -> [f64; 3] {
        map_3d::enu2uvw(local.east, local.north, local.up, self.latitude.to_radians(), self.longitude.to_radians())
            .into()
    }
}

fn wrap_longitude(degrees: f64) -> f64 {
    if degrees.abs() <= 180.0 { degrees } else { (degrees + 180.0).rem_euclid(360.0) - 180.0 }
}

impl Enu {
    /// The horizontal length: of a velocity, the speed over ground.
    pub fn speed(&self) -> f64 {
        (self.east * self.east + self.north * self.north).sqrt()
    }

    /// Degrees clockwise from north, from 0 to 360.
    pub fn heading(&self) -> f64 {
        (self.east.atan2(self.north).to_degrees() + 360.0) % 360.0
    }
}

impl Truth {
    pub(super) fn new(position: Site, velocity: Enu) -> Self {
        Self { position, ecef: position.ecef(), velocity }
    }

    pub fn ecef_velocity(&self) -> [f64; 3] {
        self.position.to_ecef_vector(self.velocity)
    }

    /// The state after holding this speed and heading, which is along a rhumb line.
    pub(super) fn after(&self, seconds: f64) -> Self {
        if self.velocity == Enu::default() {
            return *self;
        }
        let site = self.position;
        let from = site.latitude.clamp(-LAST_LATITUDE, LAST_LATITUDE);
        let northing = self.velocity.north * seconds;
        let (meridian, normal) = site.radii(from + (northing / site.radii(from).0).to_degrees() / 2.0);
        let unbounded = from + (northing / meridian).to_degrees();
        let to = unbounded.clamp(-LAST_LATITUDE, LAST_LATITUDE);
        let (share, velocity) =
            if to == unbounded { (1.0, self.velocity) } else { ((to - from) / (unbounded - from), Enu::default()) };
        let mercator = |latitude: f64| latitude.to_radians().tan().asinh();
        let stretch = if (to - from).abs() < 1e-4 {
            1.0 / from.midpoint(to).to_radians().cos()
        } else {
            (mercator(to) - mercator(from)) / (to - from).to_radians()
        };
        let turn = (self.velocity.east * seconds * share * stretch / normal).to_degrees();
        Self::new(Site { latitude: to, longitude: wrap_longitude(site.longitude + turn), ..site }, velocity)
    }
}
