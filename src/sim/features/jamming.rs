//! Jamming states: LC29H/LC79H Protocol 1.3, 2.4.32, and L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.40.

use crate::sim::navigator::Epoch;
use crate::sim::world::World;
use std::time::Duration;

/// How long jamming that began without a fix stays a warning.
const STRUGGLE: Duration = Duration::from_secs(200);
const WARNING_TIME: Duration = Duration::from_secs(4);

#[derive(Default)]
pub struct Jamming {
    /// When the present jamming becomes critical.
    critical_at: Option<Duration>,
    now: Duration,
}

impl Jamming {
    pub fn update(&mut self, epoch: &Epoch, world: &World) {
        let limit = epoch.now + if epoch.solution.is_some() { WARNING_TIME } else { STRUGGLE };
        self.critical_at = world.jammed().then(|| self.critical_at.map_or(limit, |earlier| earlier.min(limit)));
        self.now = epoch.now;
    }

    /// 1 is good, 2 a warning and 3 critical. Detection starts at 1 and climbs a step with each report.
    pub fn status(&self, earlier_reports: u32) -> u32 {
        let status = self.critical_at.map_or(1, |critical_at| 2 + u32::from(self.now >= critical_at));
        status.min(earlier_reports.saturating_add(1))
    }
}
