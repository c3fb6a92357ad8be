//! Survey-in: LC29H/LC79H Protocol 1.3, 2.3.8 and 2.3.9.

use super::distance;
use crate::sim::config::Values;
use crate::sim::navigator::Epoch;

/// Errors this many seconds apart are independent, so the mean improves that slowly.
const ERROR_MEMORY: f64 = 30.0;
/// Metres from its last station position at which a module without a survey takes a new one.
const HAS_MOVED: f64 = 20.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SurveyPlan {
    /// 0 is off, 1 surveys, and 2 takes `fixed`.
    mode: u8,
    pub duration: u32,
    accuracy: f64,
    fixed: [f64; 3],
}

impl SurveyPlan {
    pub fn new(values: &Values<'_>) -> Self {
        Self {
            mode: values.get("mode") as u8,
            duration: values.get("duration") as u32,
            accuracy: values.get("accuracy"),
            fixed: ["x", "y", "z"].map(|axis| values.get(axis)),
        }
    }
}

#[derive(Default)]
pub struct Survey {
    /// 0 is invalid, 1 in progress and 2 valid.
    pub validity: u8,
    pub observations: u32,
    pub mean: [f64; 3],
    pub accuracy: f64,
    /// A recent fix, which stands in for a survey.
    held: Option<[f64; 3]>,
}

impl Survey {
    /// For message 1005.
    pub fn station(&self) -> Option<[f64; 3]> {
        if self.validity > 0 { Some(self.mean) } else { self.held }
    }

    pub fn update(&mut self, epoch: &Epoch, plan: &SurveyPlan) {
        if epoch.new_second {
            let place = epoch.solution.map(|solution| solution.fix.ecef());
            self.held = place.map(|place| self.held.filter(|held| distance(*held, place) < HAS_MOVED).unwrap_or(place));
        }
        if plan.mode == 2 {
            self.validity = 2;
            self.mean = plan.fixed;
        }
        let surveying = plan.mode == 1 && self.validity < 2 && epoch.new_second;
        let Some(fix) = epoch.solution.map(|solution| solution.fix).filter(|fix| surveying && fix.three_d) else {
            return;
        };
        self.observations += 1;
        let count = f64::from(self.observations);
        self.mean.iter_mut().zip(fix.ecef()).for_each(|(mean, value)| *mean += (value - *mean) / count);
        self.accuracy = fix.sigma.speed().hypot(fix.sigma.up) / (1.0 + count / ERROR_MEMORY).sqrt();
        let done = self.observations >= plan.duration && (plan.accuracy == 0.0 || self.accuracy <= plan.accuracy);
        self.validity = 1 + u8::from(done);
    }
}
