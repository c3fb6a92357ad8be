//! The steps that take numbers: `measure`, `time_to_fix`, `survey` and `rtk_survey`.

use super::Steps;
use crate::analysis::statistics::{median, median_error, sorted};
use crate::analysis::{rtk, survey, trials};
use crate::record::{Limit, Measurement, SkyPoint, Survey};
use crate::runner::error::CaseError;
use crate::scenario::action::{Limits, TimeToFix};
use std::time::Duration;

const MAX_SAMPLES: usize = 10_000;
const PLOTTED_FIXES: usize = 600;

impl Steps<'_, '_> {
    pub(super) fn limit(&self, name: &str, written: Limit) -> Limit {
        self.job.limits.get(name).copied().unwrap_or(written)
    }

    /// Taken again under the same name, each value is held to the limit and the median is kept.
    pub(super) fn measure(&mut self, written: Measurement) -> Result<(), CaseError> {
        let taken = Measurement { limit: self.limit(&written.name, written.limit), ..written };
        let value = taken.value;
        self.checks.add(usize::from(taken.limit.is_set()));
        let verdict = value.map_or_else(|| Err(CaseError::mismatch(&taken.name, "no number")), |_| judge(&taken));
        match self.result.measurements.iter_mut().find(|earlier| earlier.name == taken.name) {
            None => self.result.measurements.push(taken),
            Some(series) if series.samples.len() < MAX_SAMPLES => {
                if series.samples.is_empty() {
                    series.samples.push(series.value);
                }
                series.samples.push(value);
                let samples = sorted(series.samples.iter().flatten().copied());
                series.value = median(&samples);
                series.noise = median_error(&samples);
            }
            Some(_) => {}
        }
        verdict
    }

    fn keep(&mut self, measurements: Vec<Measurement>) -> Result<(), CaseError> {
        self.checks.add(measurements.iter().filter(|measurement| measurement.limit.is_set()).count());
        let verdict = measurements.iter().rev().try_for_each(judge);
        self.result.measurements.extend(measurements);
        verdict
    }

    pub(super) async fn time_to_fix(&mut self, timing: &TimeToFix<'_>) -> Result<(), CaseError> {
        let limits = trials::STATISTICS.map(|statistic| {
            self.job.limits.get(&format!("{} {statistic}", timing.name)).or(timing.limits.get(statistic)).copied()
        });
        let offset = fastrand::Rng::with_seed(self.job.seed).f64();
        let mut starts = trials::Starts::new(timing.spread, timing.trials, offset);
        let mut samples = Vec::new();
        while samples.len() < timing.trials || is_undecided(&samples, timing.max_trials - samples.len(), &limits) {
            let wait = starts.wait(self.session.now());
            self.session.port_mut().pause(wait).await?;
            samples.push(self.trial(timing).await?.map(|time| time.as_millis() as f64 / 1e3));
        }
        let (values, noise) = trials::summarise(&samples);
        let mut measurements = Vec::new();
        for ((statistic, value), limit) in trials::STATISTICS.into_iter().zip(values).zip(limits) {
            let name = format!("{} {statistic}", timing.name);
            let mut taken =
                Measurement { name, unit: "s".into(), value, higher_is_worse: Some(true), ..Measurement::default() };
            match statistic {
                trials::MEDIAN => {
                    taken.noise = noise;
                    taken.samples = samples.clone();
                }
                trials::VALID => {
                    taken.unit = format!("of {}", samples.len());
                    taken.limit.min = Some(samples.len() as f64);
                    taken.higher_is_worse = Some(false);
                }
                _ => {}
            }
            taken.limit = limit.unwrap_or(taken.limit);
            measurements.push(taken);
        }
        self.keep(measurements)
    }

    /// None if there was no fix to lose, it was never lost, or it did not come back in time.
    async fn trial(&mut self, timing: &TimeToFix<'_>) -> Result<Option<Duration>, CaseError> {
        let begun = self.session.now();
        if self
            .session
            .port_mut()
            .await_fix(timing.within, |fix| fix.since(begun).filter(|&has_fix| has_fix))
            .await?
            .is_none()
        {
            return Ok(None);
        }
        let mut start = self.session.now();
        self.run(timing.steps).await?;
        start = start.max(self.session.sent_at());
        if !timing.then.is_empty() {
            let lost =
                self.session.port_mut().await_fix(timing.within, |fix| fix.lost_at.filter(|&at| at > start)).await?;
            self.run(timing.then).await?;
            start = self.session.now();
            if lost.is_none() {
                return Ok(None);
            }
        }
        self.session.port_mut().note(&format!("trial of {} from {:.3}", timing.name, start.as_secs_f64()));
        let left = timing.within.saturating_sub(self.session.now() - start);
        let back = self.session.port_mut().await_fix(left, |fix| {
            let resumed = if timing.gap_is_loss { fix.resumed_at } else { None };
            [fix.regained_at, resumed].into_iter().flatten().filter(|&at| at > start).min()
        });
        Ok(back.await?.map(|at| at - start))
    }

    pub(super) async fn survey(&mut self, duration: Duration, limits: &Limits) -> Result<(), CaseError> {
        let start = self.session.now();
        let mut survey = survey::Survey::new(start.as_secs_f64(), self.slot.reference, self.numbering().to_vec());
        self.session.port_mut().note("survey");
        while let Some(entry) = self.session.port_mut().next(start + duration).await? {
            if entry.intact {
                survey.feed(entry.at.as_secs_f64(), &entry.frame());
            }
        }
        self.session.port_mut().note("end of survey");
        let statistics = survey.statistics((start + duration).as_secs_f64());
        let value_of = |name: &str| statistics.iter().find(|statistic| statistic.name == name)?.value;
        let (errors, against_reference) = (survey.errors(), self.slot.reference.is_some());
        let plotted = errors.iter().step_by(errors.len().div_ceil(PLOTTED_FIXES).max(1));
        let sky = survey.satellites.iter().map(|((system, id), satellite)| SkyPoint {
            system: system.clone(),
            id: *id,
            elevation: satellite.elevation,
            azimuth: satellite.azimuth,
            cn0: satellite.cn0.mean(),
            used: satellite.used,
        });
        self.result.survey = Some(Survey {
            against_reference,
            offsets: plotted.map(|error| [error[0], error[1]].map(|metres| (metres * 1e3).round() / 1e3)).collect(),
            cep50: value_of("cep50"),
            cep95: value_of("cep95"),
            sky: sky.collect(),
        });
        let measurement = |survey::Statistic { name, unit, value }| Measurement {
            limit: self.limit(&name, limits.get(&name).copied().unwrap_or_default()),
            name: if unit == "m" && !against_reference { format!("{name} (precision about the mean)") } else { name },
            unit: unit.into(),
            value,
            ..Measurement::default()
        };
        self.keep(statistics.into_iter().map(measurement).collect())
    }

    pub(super) async fn rtk_survey(&mut self, duration: Duration, limits: &Limits) -> Result<(), CaseError> {
        let (port, mut survey) = (self.session.port_mut(), rtk::Survey::default());
        let end = port.now() + duration;
        while let Some(entry) = port.next(end).await? {
            if entry.intact {
                survey.feed(&entry.frame());
            }
        }
        // A rover is as far off as its base.
        let is_surveyed = port.feed().and_then(|feed| feed.stream()).is_some_and(|stream| stream.is_surveyed);
        let reference = self.slot.reference.filter(|_| is_surveyed);
        let measurement = |rtk::Statistic { name, unit, value, noise, higher_is_worse }| Measurement {
            limit: self.limit(name, limits.get(name).copied().unwrap_or_default()),
            name: if unit == "mm" && reference.is_none() { format!("{name} (precision)") } else { name.into() },
            unit: unit.into(),
            value,
            noise,
            higher_is_worse: Some(higher_is_worse),
            ..Measurement::default()
        };
        self.keep(survey.statistics(duration.as_secs_f64(), reference).into_iter().map(measurement).collect())
    }
}

/// Whether `more` trials could change the verdict on one of `limits`, which are in the order of the statistics.
fn is_undecided(samples: &[Option<f64>], more: usize, limits: &[Option<Limit>]) -> bool {
    let with = |time| trials::summarise(&[samples, &vec![time; more]].concat()).0;
    let side = |limit: &Limit, value: Option<f64>| {
        let value = value.unwrap_or(f64::INFINITY);
        (limit.min.is_some_and(|min| value < min), limit.max.is_some_and(|max| value > max))
    };
    let mut ends = limits.iter().zip(with(Some(0.0))).zip(with(None));
    ends.any(|((limit, best), worst)| limit.is_some_and(|limit| side(&limit, best) != side(&limit, worst)))
}

fn judge(Measurement { name, unit, value, limit, .. }: &Measurement) -> Result<(), CaseError> {
    let got = || value.map_or("no value".into(), |value| format!("{} {unit}", (value * 1e3).round() / 1e3));
    if limit.allows(*value) { Ok(()) } else { Err(CaseError::mismatch(format!("{name} {limit}"), got().trim_end())) }
}
