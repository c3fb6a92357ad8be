//! The steps that take numbers: `measure`, `time_to_fix` and `survey`.

use super::halt::Halt;
use super::steps::Steps;
use crate::analysis::statistics::{median, median_error, sorted};
use crate::analysis::{survey, trials};
use crate::record::{Limit, Measurement, SkyPoint, Survey};
use crate::scenario::action::{Limits, TimeToFix};
use std::time::Duration;

const MAX_SAMPLES: usize = 10_000;
const PLOTTED_FIXES: usize = 600;

impl Steps<'_, '_> {
    pub fn limit(&self, name: &str, written: Limit) -> Limit {
        self.job.limits.get(name).copied().unwrap_or(written)
    }

    /// Taken again under the same name, each value is held to the limit and the median is kept.
    pub fn measure(&mut self, name: String, value: Option<f64>, unit: String, limit: Limit) -> Result<(), Halt> {
        let taken = Measurement { limit: self.limit(&name, limit), name, unit, value, ..Measurement::default() };
        self.checks += usize::from(taken.limit.is_set());
        let verdict = value.map_or_else(|| Err(Halt::mismatch(&taken.name, "no number")), |_| judge(&taken));
        match self.result.measurements.iter_mut().find(|earlier| earlier.name == taken.name) {
            None => self.result.measurements.push(taken),
            Some(series) if series.samples.len() < MAX_SAMPLES => {
                series.samples.extend(series.samples.is_empty().then_some(series.value));
                series.samples.push(value);
                let samples = sorted(series.samples.iter().flatten().copied());
                (series.value, series.noise) = (median(&samples), median_error(&samples));
            }
            Some(_) => {}
        }
        verdict
    }

    fn keep(&mut self, measurements: Vec<Measurement>) -> Result<(), Halt> {
        self.checks += measurements.iter().filter(|measurement| measurement.limit.is_set()).count();
        let verdict = measurements.iter().rev().try_for_each(judge);
        self.result.measurements.extend(measurements);
        verdict
    }

    pub async fn time_to_fix(&mut self, timing: &TimeToFix<'_>) -> Result<(), Halt> {
        let mut random = fastrand::Rng::with_seed(self.job.seed);
        let mut samples = Vec::new();
        for _ in 0..timing.trials {
            self.session.wire.pause(timing.spread.mul_f64(random.f64())).await?;
            samples.push(self.trial(timing).await?.map(|time| time.as_millis() as f64 / 1e3));
        }
        let (values, noise) = trials::summarise(&samples);
        let measurement = |(statistic, value): (&str, _)| {
            let (name, counts) = (format!("{} {statistic}", timing.name), statistic == "valid");
            let every_trial = Limit { min: counts.then_some(timing.trials as f64), ..Limit::default() };
            Measurement {
                limit: self.limit(&name, timing.limits.get(statistic).copied().unwrap_or(every_trial)),
                name,
                unit: if counts { format!("of {}", timing.trials) } else { "s".into() },
                value,
                noise: noise.filter(|_| statistic == "median"),
                higher_is_worse: Some(!counts),
                samples: if statistic == "median" { samples.clone() } else { Vec::new() },
            }
        };
        self.keep(trials::STATISTICS.into_iter().zip(values).map(measurement).collect())
    }

    /// None if there was no fix to lose, it was never lost, or it did not come back in time.
    async fn trial(&mut self, timing: &TimeToFix<'_>) -> Result<Option<Duration>, Halt> {
        let begun = self.session.wire.now();
        if self.await_fix(timing.within, |fix| fix.since(begun).filter(|&has_fix| has_fix)).await?.is_none() {
            return Ok(None);
        }
        let mut start = self.session.wire.now();
        self.run(timing.steps).await?;
        start = start.max(self.session.sent_at);
        if !timing.then.is_empty() {
            let lost = self.await_fix(timing.within, |fix| fix.lost_at.filter(|&at| at > start)).await?;
            self.run(timing.then).await?;
            start = self.session.wire.now();
            if lost.is_none() {
                return Ok(None);
            }
        }
        self.session.wire.note(&format!("trial of {} from {:.3}", timing.name, start.as_secs_f64()));
        let back = self.await_fix(timing.within.saturating_sub(self.session.wire.now() - start), |fix| {
            let resumed = fix.resumed_at.filter(|_| timing.gap_is_loss);
            [fix.regained_at, resumed].into_iter().flatten().filter(|&at| at > start).min()
        });
        Ok(back.await?.map(|at| at - start))
    }

    /// Reads on until `test` finds what it looks for in the history of the fix.
    pub async fn await_fix<T>(
        &mut self,
        within: Duration,
        test: impl Fn(&crate::analysis::fix::FixHistory) -> Option<T>,
    ) -> Result<Option<T>, Halt> {
        let wire = &mut self.session.wire;
        let deadline = wire.now() + within;
        while test(&wire.monitor.fix).is_none() && wire.next(deadline).await?.is_some() {}
        Ok(test(&wire.monitor.fix))
    }

    pub async fn survey(&mut self, duration: Duration, limits: &Limits) -> Result<(), Halt> {
        let start = self.session.wire.now();
        let mut survey = survey::Survey::new(start.as_secs_f64(), self.slot.reference, self.numbering());
        self.session.wire.note("survey");
        while let Some(entry) = self.session.wire.next(start + duration).await? {
            if entry.intact {
                survey.feed(entry.at.as_secs_f64(), &entry.frame());
            }
        }
        self.session.wire.note("end of survey");
        let statistics = survey.statistics((start + duration).as_secs_f64());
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
            cep50: statistics[0].value,
            cep95: statistics[1].value,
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
}

fn judge(Measurement { name, unit, value, limit, .. }: &Measurement) -> Result<(), Halt> {
    let got = || value.map_or("no value".into(), |value| format!("{} {unit}", (value * 1e3).round() / 1e3));
    if limit.allows(*value) { Ok(()) } else { Err(Halt::mismatch(format!("{name} {limit}"), got().trim_end())) }
}
