use super::*;
use crate::report::diff::samples::median_of;
use rstest::rstest;

const SEEDS: u64 = 1000;

/// On how many seeds a time to fix that follows `factors` is called worse.
fn times_worse(factors: &[f64], trials: usize, scatter: f64) -> usize {
    let is_worse = |&seed: &u64| {
        let random = &mut fastrand::Rng::with_seed(seed);
        let series = Vec::from_iter(factors.iter().map(|factor| median_of(trials, 26.0 * factor, scatter, random)));
        movement(&Vec::from_iter(&series)).0 == Movement::Worse
    };
    (0..SEEDS).filter(is_worse).count()
}

#[test]
fn a_creep_of_7_percent_a_release_is_found_and_no_single_step_is() {
    assert!(times_worse(&[1.0, 1.07, 1.145, 1.225], 20, 0.1) >= 980);
    assert!(times_worse(&[1.0, 1.07], 20, 0.1) <= 50);
}

#[rstest]
#[case::after_a_long_improvement(&[1.6, 1.5, 1.4, 1.3, 1.2, 1.1, 1.0, 1.07, 1.145, 1.225])]
#[case::one_early_step(&[1.0, 1.3, 1.3, 1.3, 1.3, 1.3, 1.3, 1.3, 1.3, 1.3, 1.3, 1.3])]
fn other_runs_do_not_hide_it(#[case] factors: &[f64]) {
    assert!(times_worse(factors, 20, 0.1) >= 980);
}

#[rstest]
fn noise_alone_raises_no_alarm(
    #[values(4, 10)] runs: usize,
    #[values(5, 20)] trials: usize,
    #[values(0.1, 0.4)] scatter: f64,
) {
    assert!(times_worse(&vec![1.0; runs], trials, scatter) <= 1);
}

#[test]
fn a_creep_that_the_newest_run_has_mended_is_none() {
    assert_eq!(times_worse(&[1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.0], 20, 0.05), 0);
}
