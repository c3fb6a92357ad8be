//! Where a base really stands, from the ranges that it has observed.

use super::{Band, Enu, GpsTime, Satellite, SignalPath, Site, Truth, World, solver};
use chrono::TimeDelta;

/// The directions are the rover's, and so only nearly right; each step makes up for that.
const STEPS: usize = 4;
/// Metres by which the ranges may still differ from each other, if they are of this sky.
const WORST_MISFIT: f64 = 1.0;

impl World {
    /// `ranges` are carrier ranges on L1, taken `at` seconds after the start. None if they fit no place near `stated`.
    pub fn locate(&self, at: f64, stated: Site, ranges: &[(Satellite, f64)]) -> Option<Site> {
        // An epoch lies on a whole millisecond, and the start need not.
        let utc = self.start + TimeDelta::microseconds((at * 1e6) as i64 + 500);
        let seconds = GpsTime::from_utc(utc).seconds();
        let excesses = |site: Site| {
            let antenna = Truth::new(site, Enu::default());
            let excess = |(satellite, range): &(Satellite, f64)| {
                let expected = SignalPath::new(self, seconds, &antenna, satellite).phase_range(Band::L1);
                (satellite.direction, range - expected)
            };
            Vec::from_iter(ranges.iter().map(excess))
        };
        let site = (0..STEPS).try_fold(stated, |site, _| Some(site.displaced(solver::step(&excesses(site))?)))?;
        let left = excesses(site);
        left.iter().all(|(_, excess)| (excess - left[0].1).abs() <= WORST_MISFIT).then_some(site)
    }
}
