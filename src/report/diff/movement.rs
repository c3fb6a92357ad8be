//! Whether a measurement moved by more than its noise.
//!
//! A run holds hundreds of measurements, so each test must be wrong about once in 100,000 at most.

use crate::record::Measurement;
use std::cmp::Ordering;

/// The smallest change that matters, as a share of the old value.
const MATERIAL_SHARE: f64 = 0.10;
/// A USB serial adapter alone can delay bytes by 16 ms.
const MATERIAL_SECONDS: f64 = 0.02;
/// Reflections can move an RTK fix this much from one hour to the next.
const MATERIAL_MILLIMETRES: f64 = 50.0;
/// With fewer trials in all runs together, even a clean separation barely reaches `RANK_SCORE`.
const RANK_TRIALS: usize = 30;
const RANK_SCORE: f64 = 4.0;
const STANDARD_ERRORS: f64 = 5.0;
/// The noise of a few trials is itself a rough guess.
const STANDARD_ERRORS_OF_FEW_TRIALS: f64 = 8.0;
const FEWEST_TRIALS: usize = 5;
/// Position errors, signal strengths and satellite counts follow the hour of the day.
const SKY_UNITS: [&str; 5] = ["m", "cm", "dB-Hz", "dBHz", "satellites"];

/// What matters more comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Movement {
    Worse,
    Better,
    /// Neither way is worse.
    Moved,
    Steady,
    /// Left to its limits: it has no noise estimate, or depends on the sky.
    NotJudged,
}

impl Movement {
    /// From the first of these runs to the last. Those between count toward the significance.
    pub fn over(runs: &[&Measurement]) -> Self {
        let [old, .., new] = runs else { return Self::NotJudged };
        if SKY_UNITS.iter().any(|unit| unit.eq_ignore_ascii_case(&new.unit)) {
            return Self::NotJudged;
        }
        let ends = old.value.zip(new.value).map(|(old, new)| new.total_cmp(&old));
        match (significant_shift(runs), new.higher_is_worse) {
            (None, _) => Self::NotJudged,
            (Some(Ordering::Equal), _) => Self::Steady,
            (Some(shift), _) if ends == Some(shift.reverse()) || !is_material(old, new) => Self::Steady,
            (_, None) => Self::Moved,
            (Some(shift), Some(higher_is_worse)) if shift.is_gt() == higher_is_worse => Self::Worse,
            _ => Self::Better,
        }
    }

    pub fn has_moved(self) -> bool {
        self < Self::Steady
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Worse => "worse",
            Self::Better => "better",
            Self::Moved => "moved",
            Self::Steady => "steady",
            Self::NotJudged => "not judged",
        }
    }
}

fn significant_shift(runs: &[&Measurement]) -> Option<Ordering> {
    let (score, bound) = match runs.iter().map(|run| run.samples.len()).min()? {
        0 => (slope_score(runs)?, STANDARD_ERRORS),
        1..FEWEST_TRIALS => return None,
        trials if trials * runs.len() < RANK_TRIALS => (slope_score(runs)?, STANDARD_ERRORS_OF_FEW_TRIALS),
        _ => (rank_score(runs), RANK_SCORE),
    };
    Some(if score.abs() > bound { score.total_cmp(&0.0) } else { Ordering::Equal })
}

/// The slope of a straight line through the values, in its standard errors.
fn slope_score(runs: &[&Measurement]) -> Option<f64> {
    let middle = (runs.len() - 1) as f64 / 2.0;
    let (mut slope, mut variance) = (0.0, 0.0);
    for (at, run) in runs.iter().enumerate() {
        let weight = at as f64 - middle;
        slope += weight * (run.value? - runs[0].value?);
        variance += (weight * run.noise?).powi(2);
    }
    Some(slope / variance.sqrt())
}

fn is_material(old: &Measurement, new: &Measurement) -> bool {
    let floor = match &*new.unit {
        "s" => MATERIAL_SECONDS,
        "ms" => MATERIAL_SECONDS * 1000.0,
        "mm" => MATERIAL_MILLIMETRES,
        _ => 0.0,
    };
    // A median without a value fell on a timeout.
    old.value.zip(new.value).is_none_or(|(old, new)| (new - old).abs() >= (MATERIAL_SHARE * old.abs()).max(floor))
}

/// The Jonckheere-Terpstra statistic in standard deviations, which for two runs is Mann and Whitney's; positive if later
/// runs are higher. A timeout is the highest of all. Ties are not corrected for, which errs toward steady.
fn rank_score(runs: &[&Measurement]) -> f64 {
    let spread = |trials: usize| (trials as f64).powi(2) * (2.0 * trials as f64 + 3.0);
    let (mut earlier, mut excess, mut within_runs) = (Vec::<f64>::new(), 0.0, 0.0);
    for run in runs {
        let trials = Vec::from_iter(run.samples.iter().map(|trial| trial.unwrap_or(f64::INFINITY)));
        for &trial in &trials {
            let lower = earlier.partition_point(|&old| old < trial);
            let higher = earlier.len() - earlier.partition_point(|&old| old <= trial);
            excess += (lower as f64 - higher as f64) / 2.0;
        }
        within_runs += spread(trials.len());
        earlier.extend(trials);
        earlier.sort_by(f64::total_cmp);
    }
    excess / ((spread(earlier.len()) - within_runs) / 72.0).sqrt()
}

#[cfg(test)]
pub mod samples {
    use crate::record::Measurement;

    pub fn taken(unit: &str, value: f64, noise: Option<f64>) -> Measurement {
        Measurement { unit: unit.into(), value: Some(value), noise, higher_is_worse: Some(true), ..Default::default() }
    }

    pub fn median_of(trials: usize, mean: f64, scatter: f64, random: &mut fastrand::Rng) -> Measurement {
        let mut normal = || (0..12).map(|_| random.f64()).sum::<f64>() - 6.0;
        let mut values: Vec<f64> = (0..trials).map(|_| mean * (1.0 + scatter * normal())).collect();
        values.sort_by(f64::total_cmp);
        let average = values.iter().sum::<f64>() / trials as f64;
        let variance = values.iter().map(|value| (value - average).powi(2)).sum::<f64>() / (trials - 1) as f64;
        let median = taken("s", values[trials / 2], Some(1.253 * (variance / trials as f64).sqrt()));
        Measurement { samples: values.into_iter().map(Some).collect(), ..median }
    }
}

#[cfg(test)]
mod tests {
    use super::samples::{median_of, taken};
    use super::*;
    use rstest::rstest;

    fn times_worse(of: usize, trials: usize, factor: f64, scatter: f64) -> usize {
        let random = &mut fastrand::Rng::with_seed(1);
        let mut movement = || {
            let old = median_of(trials, 26.0, scatter, random);
            Movement::over(&[&old, &median_of(trials, 26.0 * factor, scatter, random)])
        };
        (0..of).filter(|_| movement() == Movement::Worse).count()
    }

    #[test]
    fn a_start_30_percent_slower_is_flagged() {
        assert!(times_worse(1000, 20, 1.3, 0.1) >= 990);
    }

    #[rstest]
    fn noise_alone_is_not(#[values(5, 10, 20)] trials: usize, #[values(0.1, 0.4)] scatter: f64) {
        assert_eq!(times_worse(5000, trials, 1.0, scatter), 0);
    }

    #[rstest]
    #[case::worse("s", 13.0, Some(0.1), Movement::Worse)]
    #[case::better("s", 7.0, Some(0.1), Movement::Better)]
    #[case::within_noise("s", 13.0, Some(1.0), Movement::Steady)]
    #[case::too_small_to_matter("s", 10.5, Some(0.001), Movement::Steady)]
    #[case::within_adapter_latency("ms", 20.0, Some(0.1), Movement::Steady)]
    #[case::within_reflections("mm", 55.0, Some(0.1), Movement::Steady)]
    #[case::beyond_reflections("mm", 65.0, Some(0.1), Movement::Worse)]
    #[case::no_noise_estimate("s", 99.0, None, Movement::NotJudged)]
    #[case::sky("m", 99.0, Some(0.1), Movement::NotJudged)]
    fn a_change_from_ten(#[case] unit: &str, #[case] new: f64, #[case] noise: Option<f64>, #[case] expected: Movement) {
        assert_eq!(Movement::over(&[&taken(unit, 10.0, noise), &taken(unit, new, noise)]), expected);
    }

    #[test]
    fn a_slope_shows_in_values_without_trials() {
        let runs = Vec::from_iter((0..10).map(|run| taken("s", 10.0 + 0.15 * f64::from(run), Some(0.25))));
        assert_eq!(Movement::over(&Vec::from_iter(&runs)), Movement::Worse);
        assert_eq!(Movement::over(&[&runs[0], &runs[9]]), Movement::Steady);
    }

    #[test]
    fn timeouts_are_slower_than_any_fix() {
        let old = median_of(20, 26.0, 0.1, &mut fastrand::Rng::with_seed(1));
        let new = Measurement { value: None, noise: None, samples: vec![None; 20], ..old.clone() };
        assert_eq!(Movement::over(&[&old, &new]), Movement::Worse);
        assert_eq!(Movement::over(&[&new, &old]), Movement::Better);
    }
}
