//! On a live line the output does not fall ever further behind.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};

/// Host seconds over which the least delay is taken, so that a stall of the host counts for nothing.
const WINDOW: f64 = 2.0;
/// The delay must grow by this many seconds in each of so many windows. Learning the leap seconds is one step.
const GROWTH: f64 = 0.05;
const STEPS: u32 = 3;
/// A full line holds output back for up to a second.
const MOST_SECONDS: f64 = 1.5;
/// How fast the host's clock may run against the satellites'.
const CLOCK_RATE_ERROR: f64 = 1e-3;

#[derive(Clone, Copy)]
struct Growth {
    /// The least delay so far, and the greatest since.
    least: f64,
    greatest: f64,
    steps: u32,
}

#[derive(Default)]
pub struct Lag {
    /// The module's clock, from an arbitrary start.
    module: f64,
    /// When it opened, and the least delay in it.
    window: Option<(f64, f64)>,
    growth: Option<Growth>,
}

impl Lag {
    /// `at` is when the epoch's first position message came, in host seconds.
    pub fn feed(&mut self, epoch: &Epoch, at: f64, findings: &mut Findings) {
        let Some(step) = epoch.step.filter(|_| epoch.has_fix()) else {
            *self = Self::default();
            return;
        };
        self.module += step * (1.0 + CLOCK_RATE_ERROR);
        let (opened, delay) = self.window.get_or_insert((at, f64::MAX));
        *delay = delay.min(at - self.module);
        let delay = *delay;
        if at - *opened < WINDOW {
            return;
        }
        self.window = None;
        let fresh = Growth { least: delay, greatest: delay, steps: 0 };
        let growth = self.growth.get_or_insert(fresh);
        findings.judged(Rule::FallingBehind);
        if delay < growth.least + GROWTH {
            *growth = Growth { least: delay.min(growth.least), ..fresh };
        } else if delay > growth.greatest + GROWTH {
            *growth = Growth { greatest: delay, steps: growth.steps + 1, ..*growth };
            if growth.steps >= STEPS && delay - growth.least > MOST_SECONDS {
                let detail =
                    format_args!("the output comes {:.1} s later than it did, and ever later", delay - growth.least);
                findings.add(Rule::FallingBehind, epoch.offset, detail);
            }
        }
    }
}
