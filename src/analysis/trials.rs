//! When timed trials start, and their statistics.

use super::statistics::{median, median_error, percentile, sorted};
use std::time::Duration;

pub const MEDIAN: &str = "median";
/// How many trials had a result.
pub const VALID: &str = "valid";
pub const STATISTICS: [&str; 5] = ["min", MEDIAN, "p95", "max", VALID];
/// Further trials use the same moments again.
const MOST_MOMENTS: usize = 100;

/// Values in the order of [`STATISTICS`], and the standard error of the median.
/// A trial without a result ranks above every other, so it is never dropped.
pub fn summarise(trials: &[Option<f64>]) -> ([Option<f64>; 5], Option<f64>) {
    let sorted = sorted(trials.iter().map(|seconds| seconds.unwrap_or(f64::INFINITY)));
    let valid = trials.iter().flatten().count() as f64;
    let rank = |percent| percentile(&sorted, percent);
    ([rank(0), median(&sorted), rank(95), rank(100), Some(valid)], median_error(&sorted))
}

/// Spreads the starts of trials evenly over a period, such as a GPS navigation frame. Each trial takes the next moment
/// that is still free, which costs a third of the time that random waits would.
pub struct Starts {
    period: f64,
    /// In seconds into the period.
    all: Vec<f64>,
    free: Vec<f64>,
}

impl Starts {
    /// `offset`, from 0 to 1, shifts all moments by that share of their spacing.
    pub fn new(period: Duration, trials: usize, offset: f64) -> Self {
        let (period, moments) = (period.as_secs_f64(), trials.min(MOST_MOMENTS));
        let all = Vec::from_iter((0..moments).map(|moment| (moment as f64 + offset) * period / moments as f64));
        Self { period, all, free: Vec::new() }
    }

    /// How long the next trial has to wait.
    pub fn wait(&mut self, now: Duration) -> Duration {
        if self.period == 0.0 {
            return Duration::ZERO;
        }
        if self.free.is_empty() {
            self.free.clone_from(&self.all);
        }
        let now = now.as_secs_f64() % self.period;
        let next = self.free.partition_point(|&moment| moment < now) % self.free.len();
        Duration::from_secs_f64((self.free.remove(next) - now).rem_euclid(self.period))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_moment_of_the_period_gets_one_trial() {
        let (mut starts, mut now) = (Starts::new(Duration::from_secs(30), 15, 0.5), Duration::from_secs(7));
        let mut moments = Vec::new();
        for _ in 0..15 {
            now += starts.wait(now);
            moments.push(now.as_secs_f64().round() as u64 % 30);
            now += Duration::from_millis(29_500);
        }
        moments.sort();
        assert_eq!(moments, Vec::from_iter((1..30).step_by(2)));
    }

    #[test]
    fn timeouts_count() {
        let mut trials: Vec<_> = (1..=20).map(|seconds| Some(f64::from(seconds))).collect();
        assert_eq!(summarise(&trials).0, [1.0, 10.5, 19.0, 20.0, 20.0].map(Some));
        trials[0] = None;
        assert_eq!(summarise(&trials).0, [Some(2.0), Some(11.5), Some(20.0), None, Some(19.0)]);
        assert_eq!(summarise(&[None, Some(1.0)]).0, [Some(1.0), None, None, None, Some(1.0)]);
    }
}
