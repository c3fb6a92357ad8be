//! Numbers that a case took.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Limit {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<f64>,
    /// The limit comes from a second-hand figure.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub provisional: bool,
}

impl Limit {
    pub fn is_set(&self) -> bool {
        self.min.is_some() || self.max.is_some()
    }

    /// A value that was never taken meets no limit.
    pub fn allows(&self, value: Option<f64>) -> bool {
        let inside = |value| self.min.is_none_or(|min| value >= min) && self.max.is_none_or(|max| value <= max);
        !self.is_set() || value.is_some_and(inside)
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        // A limit that a scenario computed may end in binary dust.
        let tidy = |end: f64| format!("{end:.11e}").parse().unwrap_or(end);
        match (self.min.map(tidy), self.max.map(tidy)) {
            (Some(min), Some(max)) => write!(f, "{min} to {max}"),
            (Some(min), None) => write!(f, "at least {min}"),
            (None, Some(max)) => write!(f, "at most {max}"),
            (None, None) => f.write_str("no limit"),
        }?;
        f.write_str(if self.provisional { " (provisional)" } else { "" })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Measurement {
    /// Unique in its case: `cold start median`, `cep50`.
    pub name: String,
    pub unit: String,
    /// None when it could not be taken, as for a percentile that falls on a timeout.
    pub value: Option<f64>,
    pub limit: Limit,
    /// Standard error of `value`, where the data allow an estimate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub noise: Option<f64>,
    /// Which way is worse, where one is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub higher_is_worse: Option<bool>,
    /// The trials behind a median, in order; None is a trial without a result.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub samples: Vec<Option<f64>>,
}

impl Measurement {
    pub(super) fn drop_non_finite(&mut self) {
        let numbers = [&mut self.value, &mut self.noise, &mut self.limit.min, &mut self.limit.max];
        numbers.into_iter().chain(&mut self.samples).for_each(keep_finite);
    }
}

fn keep_finite(number: &mut Option<f64>) {
    *number = number.filter(|number| number.is_finite());
}

/// A bounded sample of a static survey, for plots.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Survey {
    /// Offsets are from the rig's surveyed position (accuracy), not from the mean (precision).
    pub against_reference: bool,
    /// Metres east and north.
    pub offsets: Vec<[f64; 2]>,
    /// Metres.
    pub cep50: Option<f64>,
    pub cep95: Option<f64>,
    pub sky: Vec<SkyPoint>,
}

impl Survey {
    pub(super) fn drop_non_finite(&mut self) {
        self.offsets.retain(|offset| offset.iter().all(|metres| metres.is_finite()));
        let sky = self.sky.iter_mut().flat_map(|point| [&mut point.elevation, &mut point.azimuth, &mut point.cn0]);
        sky.chain([&mut self.cep50, &mut self.cep95]).for_each(keep_finite);
    }
}

/// A satellite where it was last seen, with its mean C/N0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SkyPoint {
    pub system: String,
    pub id: u16,
    pub elevation: Option<f64>,
    pub azimuth: Option<f64>,
    pub cn0: Option<f64>,
    pub used: bool,
}
