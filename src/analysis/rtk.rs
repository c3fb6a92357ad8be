//! What GGA says of RTK, and the statistics of a rover that stands still.

use super::place::{self, Position};
use super::statistics::{Moments, percentile, sorted};
use crate::protocol::frame::Frame;
use crate::protocol::nmea::{Kind, Standard, parse};

pub const STATISTICS: [&str; 4] = ["fixed_share", "fixed_horizontal95", "fixed_vertical95", "fixed_worst"];
/// A statistic's noise is taken from its spread over this many parts of the survey.
const PARTS: usize = 6;
/// In fewer seconds the error barely changes, so its spread says nothing.
const SHORTEST_FOR_NOISE: f64 = 30.0;
const FIXED: u32 = 4;
const FLOAT: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gga {
    pub quality: Option<u32>,
    /// Seconds of the day.
    pub utc: Option<f64>,
    /// None without a fix.
    pub position: Option<Position>,
    /// Metres from the ellipsoid up to sea level.
    pub separation: f64,
    /// None unless it also gives the age of the corrections.
    pub station: Option<u32>,
}

impl Gga {
    pub fn read(frame: &Frame<'_>) -> Option<Self> {
        Standard::from_frame(frame).filter(|sentence| sentence.kind == Kind::Gga).map(|gga| Self::of(&gga))
    }

    pub fn of(gga: &Standard<'_>) -> Self {
        let number = |index| parse::decimal(gga.field(index)).map(|decimal| decimal.value);
        let separation = number(10).unwrap_or(0.0);
        let position = match (gga.has_fix(), gga.position(), number(8)) {
            (Some(true), Some([latitude, longitude]), Some(altitude)) => {
                Some([latitude.value, longitude.value, altitude + separation])
            }
            _ => None,
        };
        let (utc, station) = (gga.seconds().map(|time| time.value), number(12).and(gga.integer(13)));
        Self { quality: gga.integer(5), utc, position, separation, station }
    }

    pub fn is_rtk(&self) -> bool {
        matches!(self.quality, Some(FIXED | FLOAT))
    }
}

pub struct Statistic {
    pub name: &'static str,
    pub unit: &'static str,
    pub value: Option<f64>,
    pub noise: Option<f64>,
    pub higher_is_worse: bool,
}

/// For each epoch its time of day, and its position if that is an RTK fixed one.
#[derive(Default)]
pub struct Survey(Vec<(f64, Option<Position>)>);

impl Survey {
    pub fn feed(&mut self, frame: &Frame<'_>) {
        if let Some(gga @ Gga { utc: Some(utc), .. }) = Gga::read(frame)
            && self.0.last().is_none_or(|(before, _)| *before != utc)
        {
            self.0.push((utc, gga.position.filter(|_| gga.quality == Some(FIXED))));
        }
    }

    /// Those of [`STATISTICS`]. Errors are from `reference`, or without one from the median position.
    pub fn statistics(&self, seconds: f64, reference: Option<Position>) -> Vec<Statistic> {
        let fixes = || self.0.iter().filter_map(|(_, position)| *position);
        let middle = |axis: usize| percentile(&sorted(fixes().map(|position| position[axis])), 50).unwrap_or_default();
        let origin = reference.unwrap_or_else(|| [0, 1, 2].map(middle));
        let offset = |(_, position): &(f64, Option<Position>)| position.map(|position| place::offset(origin, position));
        let mut offsets = Vec::from_iter(self.0.iter().map(offset));
        // An epoch that never came was not fixed. One may fall just outside the window.
        offsets.resize(offsets.len().max(self.epochs_in(seconds).saturating_sub(1)), None);

        let whole = values(&offsets);
        let parts = Vec::from_iter(offsets.chunks(offsets.len().div_ceil(PARTS).max(1)).map(values));
        let statistic = |(index, name)| {
            let (mut spread, taken) = (Moments::default(), parts.iter().filter_map(|part| part.get(index).copied()?));
            let count = taken.inspect(|&value| spread.add(value)).count();
            let noise =
                spread.deviation().filter(|_| seconds >= SHORTEST_FOR_NOISE).map(|one| one / (count as f64).sqrt());
            let is_error = index > 0;
            let unit = if is_error { "mm" } else { "%" };
            Statistic { name, unit, value: whole[index], noise, higher_is_worse: is_error }
        };
        STATISTICS.into_iter().enumerate().map(statistic).collect()
    }

    /// At the shortest step between two epochs, and at least one a second.
    fn epochs_in(&self, seconds: f64) -> usize {
        let steps = self.0.windows(2).map(|pair| pair[1].0 - pair[0].0).filter(|step| *step > 0.0);
        (seconds / steps.fold(1.0, f64::min)).round() as usize
    }
}

fn values(offsets: &[Option<[f64; 3]>]) -> [Option<f64>; 4] {
    let fixed = || offsets.iter().flatten();
    let share = (!offsets.is_empty()).then(|| 100.0 * fixed().count() as f64 / offsets.len() as f64);
    let millimetres =
        |percent, size: fn(&[f64; 3]) -> f64| Some(percentile(&sorted(fixed().map(size)), percent)? * 1e3);
    [
        share,
        millimetres(95, |[east, north, _]| east.hypot(*north)),
        millimetres(95, |[.., up]| up.abs()),
        millimetres(100, |[east, north, up]| east.hypot(*north).hypot(*up)),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::frame::FrameKind;

    /// At the equator, where a millionth of a minute of latitude is 1.843 mm.
    fn statistics(epochs: &[(u32, u8, u32)], seconds: f64, reference: Option<Position>) -> Vec<Option<f64>> {
        let mut survey = Survey::default();
        for (second, quality, north) in epochs {
            let text =
                format!("$GNGGA,0000{second:02},0000.{north:06},N,00000.0,E,{quality},09,1,12.05,M,-12,M,1,7*00");
            survey.feed(&Frame { kind: FrameKind::Nmea, bytes: text.as_bytes(), offset: 0 });
        }
        survey.statistics(seconds, reference).iter().map(|one| one.value.map(f64::round)).collect()
    }

    #[test]
    fn only_fixed_epochs_count_and_accuracy_needs_a_reference() {
        let epochs = [(0, 4, 100), (1, 4, 110), (2, 5, 9000), (3, 4, 100)];
        assert_eq!(statistics(&epochs, 4.0, Some([0.0; 3])), [75.0, 203.0, 50.0, 209.0].map(Some));
        assert_eq!(statistics(&epochs, 4.0, None), [75.0, 18.0, 0.0, 18.0].map(Some));
    }

    #[test]
    fn missing_epochs_are_not_fixed() {
        assert_eq!(statistics(&[(0, 4, 0), (5, 4, 0)], 11.0, None)[0], Some(20.0));
        assert_eq!(statistics(&[], 11.0, None), [Some(0.0), None, None, None]);
    }
}
