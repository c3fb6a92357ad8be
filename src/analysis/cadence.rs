//! How often a message comes, counted in distinct epochs.

use crate::protocol::gps_time::DAY_SECONDS;
use std::time::Duration;

/// How far an arrival may stray from its epoch on a slow or busy line.
pub const LATENESS: Duration = Duration::from_millis(600);
/// The parts of one epoch's group follow each other faster than this, even at 4800 baud.
const GROUP_GAP: f64 = 0.4;

/// Seconds by which an epoch may be off its grid.
const JITTER: f64 = 0.15;
/// The share by which a clock may run fast or slow.
const DRIFT: f64 = 0.01;
/// A step that departs this far from the host's is the module setting its clock, as after a cold start.
const CLOCK_SET: f64 = 5.0;

/// One arrival of a message.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sighting {
    /// Host seconds.
    pub at: f64,
    /// Its own UTC seconds of the day.
    pub time: Option<f64>,
    /// For a message of several parts.
    pub group: Option<Group>,
}

/// What the parts of one epoch share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Group {
    /// The latest time that any message has shown.
    pub epoch: Option<f64>,
}

impl Group {
    /// None unless one epoch has several of this message.
    pub fn of(message: &str, epoch: Option<f64>) -> Option<Self> {
        let has_parts =
            matches!(message, "GSA" | "GSV" | "GRS" | super::derived::SATELLITE) || message.starts_with("RTCM");
        has_parts.then_some(Self { epoch })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cadence {
    pub epochs: usize,
    previous: Option<Sighting>,
    first_at: f64,
    last_at: f64,
    /// Sum of the steps between epochs, by the module's clock where the message has one.
    span: f64,
    longest_step: f64,
    second_longest_step: f64,
    shortest_step: f64,
    /// A window may open in the middle of a group, which makes this step look short.
    first_step: f64,
    untimed: bool,
    /// Seconds by which the epochs have moved, and which `span` leaves out.
    shift: f64,
}

impl Cadence {
    pub fn add(&mut self, seen: Sighting) {
        let Some(previous) = self.previous.replace(seen) else {
            self.epochs = 1;
            self.first_at = seen.at;
            self.last_at = seen.at;
            return;
        };
        let by_host = seen.at - self.last_at;
        let step = match (previous.time, seen.time) {
            (Some(before), Some(time)) if before == time => return,
            (Some(before), Some(time)) if ((time - before).rem_euclid(DAY_SECONDS) - by_host).abs() < CLOCK_SET => {
                (time - before).rem_euclid(DAY_SECONDS)
            }
            _ if seen.time.is_none()
                && seen.group.is_some()
                && seen.group == previous.group
                && seen.at - previous.at < GROUP_GAP =>
            {
                return;
            }
            _ => {
                self.untimed = true;
                by_host
            }
        };
        if self.epochs == 1 {
            self.first_step = step;
            self.shortest_step = step;
        }
        self.epochs += 1;
        self.last_at = seen.at;
        self.span += step;
        self.second_longest_step = self.second_longest_step.max(step.min(self.longest_step));
        self.longest_step = self.longest_step.max(step);
        self.shortest_step = self.shortest_step.min(step);
    }

    pub fn mean_interval(&self) -> Option<f64> {
        (self.epochs > 1).then(|| self.span / (self.epochs - 1) as f64)
    }

    /// A module without a fix moves its epochs onto whole seconds when it learns the time, so one step may be off by
    /// part of a second. This is the cadence as if that step had been `interval`.
    pub fn without_shift(&self, interval: f64) -> Self {
        let (excess, shortfall) = (self.longest_step - interval, interval - self.shortest_step);
        let shift = if excess > shortfall { excess } else { -shortfall };
        if self.epochs < 2 || shift <= -interval.min(1.0) || shift >= interval.min(1.0) - JITTER.min(interval / 4.0) {
            return self.clone();
        }
        let longest_step = if shift > 0.0 { self.second_longest_step } else { self.longest_step };
        Self { span: self.span - shift, shift, longest_step, ..self.clone() }
    }

    /// What is wrong, if the message did not come every `interval` from `start` to `end`.
    pub fn fault(&self, interval: f64, start: f64, end: f64) -> Option<String> {
        let Some(mean) = self.mean_interval() else { return Some(format!("{} epochs", self.epochs)) };
        let lateness = LATENESS.as_secs_f64();
        // Under half an interval, so that one missing epoch always shows.
        let slack =
            if self.untimed { (interval * 0.45).clamp(JITTER, lateness) } else { (interval * 0.25).min(JITTER) };
        let silence = (self.first_at - start).max(end - self.last_at);
        let by_host = self.last_at - self.first_at - self.shift;
        let began_in_a_group =
            self.epochs > 2 && self.previous.is_some_and(|seen| seen.group.is_some() && seen.time.is_none());
        let shortfall = if began_in_a_group { (interval - self.first_step).clamp(0.0, lateness) } else { 0.0 };
        let excess = self.span - interval * (self.epochs - 1) as f64;
        if excess.max(-excess - shortfall) > slack + self.span * DRIFT {
            Some(format!("{} epochs, {mean:.3} s apart", self.epochs))
        } else if self.longest_step > interval * 1.5 + slack {
            Some(format!("a gap of {:.3} s", self.longest_step))
        } else if silence > interval + lateness {
            Some(format!("none for {silence:.3} s at an end of the window"))
        } else if (by_host - self.span).abs() > lateness + self.span * 2.0 * DRIFT {
            Some(format!("{:.3} s of the module's time in {by_host:.3} s", self.span))
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case::steady(&[(0.5, 7.0), (1.6, 8.0), (2.5, 9.0), (3.5, 10.0)], None)]
    #[case::midnight(&[(0.5, 86398.0), (1.5, 86399.0), (2.5, 0.0), (3.5, 1.0)], None)]
    #[case::clock_is_set(&[(0.5, 7.0), (1.5, 8.0), (2.5, 9000.0), (3.5, 9001.0)], None)]
    #[case::repeats_are_one_epoch(&[(0.5, 7.0), (1.5, 7.0), (2.5, 9.0), (3.5, 9.0)], Some("2.000 s apart"))]
    #[case::frozen(&[(0.5, 7.0), (1.5, 7.0), (2.5, 7.0), (3.5, 7.0)], Some("1 epochs"))]
    #[case::stops(&[(0.5, 7.0), (1.5, 8.0)], Some("none for 2.500 s"))]
    #[case::slow_clock(&[(0.2, 7.0), (2.0, 8.0), (3.8, 9.0)], Some("2.000 s of the module's time in 3.600 s"))]
    #[case::uneven(&[(0.5, 7.0), (0.6, 7.1), (2.5, 9.0), (3.5, 10.0)], Some("a gap of 1.900 s"))]
    fn judges_one_hertz_over_four_seconds(#[case] seen: &[(f64, f64)], #[case] fault: Option<&str>) {
        let mut cadence = Cadence::default();
        seen.iter().for_each(|&(at, time)| cadence.add(Sighting { at, time: Some(time), group: None }));
        match (cadence.fault(1.0, 0.0, 4.0), fault) {
            (Some(found), Some(fault)) => assert!(found.contains(fault), "{found}"),
            (found, fault) => assert_eq!(found.as_deref(), fault),
        }
    }

    #[rstest]
    #[case::opened_in_a_group(&[0.0, 0.2, 0.7, 1.2, 1.7], true)]
    #[case::too_fast(&[0.0, 0.2, 0.6, 1.0, 1.4, 1.8], false)]
    fn only_the_first_step_of_a_group_may_be_short(#[case] times: &[f64], #[case] holds: bool) {
        let mut cadence = Cadence::default();
        times.iter().for_each(|&at| cadence.add(Sighting { at, time: None, group: Group::of("GSV", Some(at)) }));
        assert_eq!(cadence.fault(0.5, 0.0, 2.0).is_none(), holds);
    }

    #[rstest]
    #[case::earlier(&[0.48, 1.48, 2.0, 3.0], true)]
    #[case::later(&[0.3, 1.3, 3.0, 4.0], true)]
    #[case::twice(&[0.4, 1.0, 1.5, 2.5, 3.5], false)]
    #[case::missing_epoch(&[0.0, 1.0, 3.0, 4.0], false)]
    fn the_epochs_may_shift_once(#[case] times: &[f64], #[case] holds: bool) {
        let mut cadence = Cadence::default();
        times.iter().for_each(|&at| cadence.add(Sighting { at, time: Some(at), group: None }));
        assert!(cadence.fault(1.0, 0.0, 4.0).is_some());
        assert_eq!(cadence.without_shift(1.0).fault(1.0, 0.0, 4.0).is_none(), holds);
    }

    #[test]
    fn the_parts_of_a_group_are_one_epoch() {
        let mut cadence = Cadence::default();
        [0.0, 0.1, 0.2, 1.0, 1.1]
            .into_iter()
            .for_each(|at| cadence.add(Sighting { at, time: None, group: Group::of("GSV", None) }));
        assert_eq!((cadence.epochs, cadence.mean_interval()), (2, Some(1.0)));
    }
}
