//! RTCM observations and station positions against each other, and against what is possible.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use super::tolerance::Streak;
use crate::analysis::place::{self, Position};
use crate::analysis::reading::{Clock, Quantity, Reading, Source};
use crate::protocol::nmea::System;
use crate::protocol::nmea::parse::Decimal;
use std::ops::RangeInclusive;

/// Metres by which a surveyed position and a single fix can differ, across the ground and in height.
const STATION_SLACK: [f64; 2] = [50.0, 80.0];
/// In m/s. A station that is carried away keeps its surveyed position.
const STANDING: f64 = 1.0;

/// From the zenith to the horizon, with 1000 km to spare for the receiver's clock and height.
fn possible_kilometres(system: System) -> RangeInclusive<f64> {
    match system {
        System::Gps => 18_500.0..=27_500.0,
        System::Glonass => 18_000.0..=26_000.0,
        // Two Galileo satellites are on eccentric orbits.
        System::Galileo => 16_000.0..=33_000.0,
        System::Bds => 20_000.0..=43_500.0,
        System::Qzss | System::Sbas | System::Navic => 31_000.0..=46_500.0,
    }
}

#[derive(Default)]
pub struct Rtcm {
    /// The GPS time of the last observations.
    last: Option<(Decimal, Source)>,
    /// Not yet held against a fix.
    station: Option<(Position, Source, u64)>,
    misplaced: Streak,
}

impl Rtcm {
    pub fn station(&mut self, place: Position, source: Source, offset: u64) {
        self.station = Some((place, source, offset));
    }

    /// `leap_seconds` relates GLONASS time to the others.
    pub fn check_time(&mut self, reading: &Reading, leap_seconds: Decimal, offset: u64, findings: &mut Findings) {
        let by_utc = || Some(reading.values.get(Quantity::Time)?.plus(leap_seconds));
        let Some(time) = reading.values.get(Quantity::GpsTime).or_else(by_utc) else { return };
        let source = reading.source;
        let Some((before, witness)) = self.last.replace((time, source)) else { return };
        let back = Quantity::GpsTime.difference(before.value, time.value);
        if back > time.step.max(before.step) {
            let at = Clock(before.value);
            let detail = format_args!("{source} is {back:.0} s behind {witness} before it, at GPS time {at}");
            findings.add(Rule::RtcmDisagrees, offset, detail);
        }
    }

    pub fn check_station(&mut self, epoch: &Epoch, findings: &mut Findings) {
        let Some(fix) = epoch.values.place() else { return };
        let Some(([latitude, longitude, height], source, offset)) = self.station.take() else { return };
        let speed = epoch.values.value(Quantity::Speed).unwrap_or_default();
        if speed > STANDING {
            return;
        }
        let away = place::over_ground(fix, [latitude, longitude]);
        let above = epoch.values.value(Quantity::Height).map_or(0.0, |fix| height - fix);
        let is_away = place::length(away) > STATION_SLACK[0];
        findings.judged(Rule::RtcmDisagrees);
        if self.misplaced.persists(is_away || above.abs() > STATION_SLACK[1]) {
            let words = if is_away { place::in_words(away) + " of" } else { place::height_in_words(above) };
            findings.add(Rule::RtcmDisagrees, offset, format_args!("{source} puts the station {words} the fix"));
        }
    }
}

pub fn check_ranges(system: System, ranges: &[f64], source: Source, offset: u64, findings: &mut Findings) {
    let possible = possible_kilometres(system);
    for kilometres in ranges.iter().map(|metres| metres / 1e3) {
        findings.judged(Rule::RtcmDisagrees);
        if !possible.contains(&kilometres) {
            let detail = format_args!("{source} has a range of {kilometres:.0} km, where no such satellite can be");
            return findings.add(Rule::RtcmDisagrees, offset, detail);
        }
    }
}
