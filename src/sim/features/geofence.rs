//! Geofences: LC29H/LC79H Protocol 1.3, 2.3.6.

use super::distance;
use crate::sim::config::Values;
use crate::sim::world::Site;

#[derive(Clone, Debug)]
pub enum Fence {
    /// The centre in ECEF, and the radius.
    Circle([f64; 3], f64),
    /// Latitudes and longitudes.
    Polygon(Vec<(f64, f64)>),
}

fn on_ellipsoid((latitude, longitude): (f64, f64)) -> [f64; 3] {
    Site { latitude, longitude, height: 0.0 }.ecef()
}

impl Fence {
    /// `None` if it is disabled.
    pub fn new(values: &Values<'_>) -> Option<Self> {
        let point = |index: usize| (values.get(&format!("lat{index}")), values.get(&format!("lon{index}")));
        (values.get("enabled") != 0.0).then(|| match values.get("shape") as usize {
            0 => Self::Circle(on_ellipsoid(point(0)), values.get("radius")),
            1 => Self::Circle(on_ellipsoid(point(0)), distance(on_ellipsoid(point(0)), on_ellipsoid(point(1)))),
            2 => Self::Polygon((0..3).map(point).collect()),
            _ => Self::Polygon((0..4).map(point).collect()),
        })
    }

    pub fn contains(&self, site: &Site) -> bool {
        let corners = match self {
            Self::Circle(centre, radius) => {
                return distance(*centre, on_ellipsoid((site.latitude, site.longitude))) <= *radius;
            }
            Self::Polygon(corners) => corners,
        };
        // Longitudes count from the first corner, so that a fence may lie across the date line.
        let east = |longitude: f64| (longitude - corners[0].1 + 180.0).rem_euclid(360.0) - 180.0;
        let crosses = |(from, to): &(&(f64, f64), &(f64, f64))| {
            let share = (site.latitude - from.0) / (to.0 - from.0);
            (from.0 > site.latitude) != (to.0 > site.latitude)
                && east(site.longitude) < east(from.1) + share * (east(to.1) - east(from.1))
        };
        corners.iter().zip(corners.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
    }
}
