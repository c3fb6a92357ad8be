//! How long a module's cases will still take, going by what they take on the simulator.

use crate::assurance::simulate;
use crate::device::Variant;
use crate::record::{CaseId, CaseNames};
use crate::runner::Job;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Bounds the work for a case such as a soak of weeks.
const LONGEST_CASE: Duration = Duration::from_secs(48 * 3600);

/// The seconds of each case, by its scenario's name and its own.
pub type CaseTimes = HashMap<(String, String), f64>;

/// `job.cancel` ends it early.
pub fn on_the_simulator(job: &Job<'_>, variant: &Arc<Variant>) -> CaseTimes {
    let case_time = Some(job.case_time.unwrap_or(LONGEST_CASE));
    let job = Job { case_time, retries: 0, fail_fast: false, keeps_evidence: false, ..job.clone() };
    // Its wire must not get into the log of the real one.
    let run =
        tracing::subscriber::with_default(tracing::subscriber::NoSubscriber::new(), || simulate::run(&job, variant));
    run.into_iter().flat_map(|(module, _)| module.cases).map(|case| (case.id.key(), case.seconds)).collect()
}

pub struct TimeLeft {
    start: Instant,
    /// When the last case ended.
    since: Instant,
    /// The cases that will run and have not ended.
    due: CaseNames,
    done: usize,
    /// With the sum of those that are due.
    times: Option<(Arc<CaseTimes>, f64)>,
}

impl TimeLeft {
    pub fn new(due: CaseNames, now: Instant) -> Self {
        Self { start: now, since: now, due, done: 0, times: None }
    }

    pub fn go_by(&mut self, times: Arc<CaseTimes>) {
        let sum = self.due.iter().filter_map(|case| times.get(case)).sum();
        self.times = Some((times, sum));
    }

    pub fn case_ended(&mut self, case: &CaseId, now: Instant) {
        let case = case.key();
        if self.due.remove(&case) {
            (self.since, self.done) = (now, self.done + 1);
            if let Some((times, sum)) = &mut self.times {
                *sum -= times.get(&case).unwrap_or(&0.0);
            }
        }
    }

    /// Without the simulator's times, the cases to come are taken to be like those that are done.
    pub fn at(&self, now: Instant) -> Option<Duration> {
        let seconds = match &self.times {
            Some((_, sum)) => sum.max(0.0),
            None if self.done == 0 => return None,
            None => (self.since - self.start).as_secs_f64() * self.due.len() as f64 / self.done as f64,
        };
        Some(Duration::from_secs_f64(seconds).saturating_sub(now - self.since))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_case_at_the_end_is_foreseen() {
        let id = |name: &str| CaseId { name: name.into(), ..CaseId::preflight() };
        let start = Instant::now();
        let after = |seconds| start + Duration::from_secs(seconds);
        let mut left = TimeLeft::new(["quick", "soak"].map(|name| id(name).key()).into(), start);
        assert_eq!(left.at(after(1)), None);
        left.case_ended(&id("quick"), after(2));
        assert_eq!(left.at(after(2)), Some(Duration::from_secs(2)));
        let times = [("quick", 1.0), ("soak", 600.0), ("skipped here", 50.0)];
        left.go_by(Arc::new(times.map(|(name, seconds)| (id(name).key(), seconds)).into()));
        assert_eq!(left.at(after(102)), Some(Duration::from_secs(500)));
        assert_eq!(left.at(after(900)), Some(Duration::ZERO));
    }
}
