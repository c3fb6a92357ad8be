//! Statistics of timed trials.

use super::statistics::{median, median_error, percentile, sorted};

pub const MEDIAN: &str = "median";
/// How many trials had a result.
pub const VALID: &str = "valid";
pub const STATISTICS: [&str; 5] = ["min", MEDIAN, "p95", "max", VALID];

/// Values in the order of [`STATISTICS`], and the standard error of the median.
/// A trial without a result ranks above every other, so it is never dropped.
pub fn summarise(trials: &[Option<f64>]) -> ([Option<f64>; 5], Option<f64>) {
    let sorted = sorted(trials.iter().map(|seconds| seconds.unwrap_or(f64::INFINITY)));
    let valid = trials.iter().flatten().count() as f64;
    let rank = |percent| percentile(&sorted, percent);
    ([rank(0), median(&sorted), rank(95), rank(100), Some(valid)], median_error(&sorted))
}

#[cfg(test)]
mod tests {
    use super::summarise;

    #[test]
    fn timeouts_count() {
        let mut trials: Vec<_> = (1..=20).map(|seconds| Some(f64::from(seconds))).collect();
        assert_eq!(summarise(&trials).0, [1.0, 10.5, 19.0, 20.0, 20.0].map(Some));
        trials[0] = None;
        assert_eq!(summarise(&trials).0, [Some(2.0), Some(11.5), Some(20.0), None, Some(19.0)]);
        assert_eq!(summarise(&[None, Some(1.0)]).0, [Some(1.0), None, None, None, Some(1.0)]);
    }
}
