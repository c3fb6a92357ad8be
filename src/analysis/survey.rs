//! Statistics of a module that stands still, from GGA and GSV, in flat memory.

use super::derived::Derived;
use super::place::{self, Position};
use super::rtk::Gga;
use super::statistics::{Moments, percentile, sorted};
use crate::device::contract::Numbering;
use crate::protocol::frame::Frame;
use crate::protocol::nmea::{Kind, Standard, parse};
use crate::protocol::value::{Fields, Value};
use std::collections::BTreeMap;

pub const STATISTICS: [&str; 9] =
    ["cep50", "cep95", "vertical95", "availability", "longest_outage", "missed_epochs", "jitter", "cn0", "worst_error"];
/// Past this, every other fix is dropped and the stride doubles.
const MAX_FIXES: usize = 16_384;
const MAX_KEYS: usize = 1024;

#[derive(Clone, Debug, Default)]
pub struct Satellite {
    pub elevation: Option<f64>,
    pub azimuth: Option<f64>,
    pub cn0: Moments,
    pub used: bool,
}

pub struct Statistic {
    pub name: String,
    pub unit: &'static str,
    pub value: Option<f64>,
}

pub struct Survey {
    reference: Option<Position>,
    origin: Option<Position>,
    /// Metres east, north and up of the origin.
    offsets: Vec<[f64; 3]>,
    /// Metres over the ground from the origin.
    furthest: f64,
    stride: usize,
    fixes: usize,
    epochs: usize,
    /// How often each step between epochs came, in milliseconds.
    steps: BTreeMap<u32, usize>,
    start: f64,
    first_at: Option<f64>,
    previous: Option<(f64, u32)>,
    fixed_at: f64,
    longest_outage: f64,
    jitter: Moments,
    derived: Derived,
    cn0: BTreeMap<String, Moments>,
    pub satellites: BTreeMap<(String, u16), Satellite>,
}

impl Survey {
    pub fn new(start: f64, reference: Option<Position>, numbering: Vec<Numbering>) -> Self {
        Self {
            reference,
            origin: reference,
            offsets: Vec::new(),
            furthest: 0.0,
            stride: 1,
            fixes: 0,
            epochs: 0,
            steps: BTreeMap::new(),
            start,
            first_at: None,
            previous: None,
            fixed_at: start,
            longest_outage: 0.0,
            jitter: Moments::default(),
            derived: Derived::new(numbering),
            cn0: BTreeMap::new(),
            satellites: BTreeMap::new(),
        }
    }

    pub fn feed(&mut self, at: f64, frame: &Frame<'_>) {
        self.derived.feed(frame, |_, fields| _ = add_satellite(&fields, &mut self.satellites, &mut self.cn0));
        let Some(gga) = Standard::from_frame(frame).filter(|sentence| sentence.kind == Kind::Gga) else { return };
        let Some(time) = gga.time().filter(|&time| self.previous.is_none_or(|previous| previous.1 != time)) else {
            return;
        };
        if let Some((before_at, before)) = self.previous.replace((at, time)) {
            let step = (i64::from(time) - i64::from(before)).rem_euclid(parse::DAY_MS.into()) as u32;
            self.jitter.add((at - before_at) * 1e3 - f64::from(step));
            if self.steps.len() < MAX_KEYS || self.steps.contains_key(&step) {
                *self.steps.entry(step).or_default() += 1;
            }
        }
        self.first_at.get_or_insert(at);
        self.epochs += 1;
        if let Some(position) = Gga::of(&gga).position {
            self.add_fix(at, position);
        }
    }

    fn add_fix(&mut self, at: f64, [latitude, longitude, height]: Position) {
        self.longest_outage = self.longest_outage.max(at - self.fixed_at);
        self.fixed_at = at;
        let origin = *self.origin.get_or_insert([latitude, longitude, height]);
        let offset = place::offset(origin, [latitude, longitude, height]);
        self.furthest = self.furthest.max(offset[0].hypot(offset[1]));
        if self.fixes.is_multiple_of(self.stride) {
            self.offsets.push(offset);
        }
        self.fixes += 1;
        if self.offsets.len() == MAX_FIXES {
            self.offsets = self.offsets.iter().step_by(2).copied().collect();
            self.stride *= 2;
        }
    }

    /// From the reference, or without one from the mean.
    pub fn errors(&self) -> Vec<[f64; 3]> {
        let mean =
            |axis: usize| self.offsets.iter().map(|offset| offset[axis]).sum::<f64>() / self.offsets.len() as f64;
        let centre = if self.reference.is_some() { [0.0; 3] } else { [0, 1, 2].map(mean) };
        self.offsets.iter().map(|offset| [0, 1, 2].map(|axis| offset[axis] - centre[axis])).collect()
    }

    /// Those of [`STATISTICS`] in order, then the C/N0 of each constellation.
    pub fn statistics(&self, end: f64) -> Vec<Statistic> {
        let errors = self.errors();
        let horizontal = sorted(errors.iter().map(|[east, north, _]| east.hypot(*north)));
        let vertical = sorted(errors.iter().map(|[.., up]| up.abs()));
        let interval = self.steps.iter().max_by_key(|(_, count)| **count).map(|(step, _)| f64::from(*step) / 1e3);
        let missed = interval.and_then(|interval| self.missed(interval, end));
        let longest_wait = self.longest_outage.max(end - self.fixed_at);
        let overall = self.cn0.get("").and_then(Moments::mean);
        let values = [
            ("m", percentile(&horizontal, 50)),
            ("m", percentile(&horizontal, 95)),
            ("m", percentile(&vertical, 95)),
            ("%", missed.map(|missed| 100.0 * self.fixes as f64 / (self.epochs as f64 + missed))),
            ("s", interval.map(|interval| ((longest_wait / interval).round() - 1.0).max(0.0) * interval)),
            ("", missed),
            ("ms", self.jitter.deviation()),
            ("dB-Hz", overall),
            ("m", self.worst_error(&horizontal)),
        ];
        let fixed =
            STATISTICS.iter().zip(values).map(|(name, (unit, value))| Statistic { name: (*name).into(), unit, value });
        let systems = self.cn0.iter().filter(|(system, _)| !system.is_empty());
        fixed
            .chain(systems.map(|(system, cn0)| Statistic {
                name: format!("cn0 {system}"),
                unit: "dB-Hz",
                value: cn0.mean(),
            }))
            .collect()
    }

    /// Over all fixes, also those that the sample has dropped. About the mean, only the sample can tell.
    fn worst_error(&self, sorted_errors: &[f64]) -> Option<f64> {
        sorted_errors.last().map(|&worst| if self.reference.is_some() { self.furthest } else { worst })
    }

    /// Between epochs by the module's clock, and at either end by the host's.
    fn missed(&self, interval: f64, end: f64) -> Option<f64> {
        let skipped = |(step, count): (&u32, &usize)| {
            ((f64::from(*step) / 1e3 / interval).round() - 1.0).max(0.0) * *count as f64
        };
        let silent = |seconds: f64| ((seconds - super::cadence::LATENESS.as_secs_f64()) / interval).floor().max(0.0);
        Some(
            self.steps.iter().map(skipped).sum::<f64>()
                + silent(self.first_at? - self.start)
                + silent(end - self.previous?.0),
        )
    }
}

fn add_satellite(
    fields: &Fields,
    satellites: &mut BTreeMap<(String, u16), Satellite>,
    by_system: &mut BTreeMap<String, Moments>,
) -> Option<()> {
    let field = |name: &str| fields.iter().find(|field| field.0 == name).map(|field| &field.1);
    let number = |name: &str| field(name).and_then(Value::number);
    let key = (field("system")?.to_string(), number("id")? as u16);
    if let Some(cn0) = number("cn0") {
        [key.0.clone(), String::new()].into_iter().for_each(|system| by_system.entry(system).or_default().add(cn0));
    }
    let has_room = satellites.len() < MAX_KEYS;
    let satellite = has_room.then(|| satellites.entry(key).or_default())?;
    satellite.elevation = number("elevation");
    satellite.azimuth = number("azimuth");
    satellite.used |= number("used") == Some(1.0);
    number("cn0").map(|cn0| satellite.cn0.add(cn0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::frame::FrameKind;

    /// One GGA a second at the equator; a thousandth of a minute of latitude is 1.843 m there.
    fn survey(reference: Option<Position>, epochs: impl IntoIterator<Item = (u32, u8, f64)>) -> Survey {
        let mut survey = Survey::new(0.0, reference, Vec::new());
        for (second, quality, minutes) in epochs {
            let time = format!("{:02}{:02}{:02}", second / 3600, second / 60 % 60, second % 60);
            let text = format!("$GNGGA,{time},000{minutes:.4},N,00000.0000,E,{quality},09,1.0,12.0,M,-10.0,M,,*00");
            survey.feed(f64::from(second) + 0.1, &Frame { kind: FrameKind::Nmea, bytes: text.as_bytes(), offset: 0 });
        }
        survey
    }

    fn rounded(survey: &Survey, end: f64) -> Vec<Option<f64>> {
        survey.statistics(end).iter().map(|one| one.value.map(|value| (value * 100.0).round() / 100.0)).collect()
    }

    #[test]
    fn tells_accuracy_from_precision_and_counts_what_is_missing() {
        let epochs = [(0, 1, 0.001), (1, 1, 0.001), (2, 0, 0.5), (4, 1, 0.003), (5, 1, 0.003)];
        let accuracy = rounded(&survey(Some([0.0; 3]), epochs), 8.0);
        assert_eq!(accuracy[..7], [1.84, 5.53, 2.0, 50.0, 2.0, 3.0, 0.0].map(Some));
        assert_eq!(accuracy[8], Some(5.53));
        assert_eq!(rounded(&survey(None, epochs), 6.0)[..3], [1.84, 1.84, 0.0].map(Some));
    }

    #[test]
    fn silence_gives_no_values() {
        assert_eq!(rounded(&survey(None, []), 60.0), [None; 9]);
    }

    #[test]
    fn a_long_survey_keeps_a_bounded_sample() {
        assert_eq!(survey(None, (0..40_000).map(|second| (second, 1, 0.0))).offsets.len(), 10_000);
    }
}
