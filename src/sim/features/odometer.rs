//! The odometer: LC29H/LC79H Protocol 1.3, 2.3.28 to 2.3.30.

use crate::sim::navigator::{AT_REST, Epoch};

#[derive(Default)]
pub struct Odometer {
    pub metres: f64,
}

impl Odometer {
    pub fn update(&mut self, epoch: &Epoch) {
        let speed = epoch.solution.map(|solution| solution.fix.velocity.speed()).filter(|speed| *speed >= AT_REST);
        self.metres += speed.unwrap_or_default() * epoch.elapsed.as_secs_f64();
    }

    pub fn reset(&mut self) {
        self.metres = 0.0;
    }
}
