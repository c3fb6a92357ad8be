//! The date and the leap seconds of an epoch, against what they can be.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use crate::analysis::reading::{Quantity, gps_day_and_week};
use crate::protocol::gps_time::{self, DAY_SECONDS, LEAP_SECONDS, LEAP_SECONDS_KNOWN_UNTIL, ROLLOVER_WEEKS};
use crate::protocol::nmea::parse::Decimal;

/// A receiver starts with the leap seconds that its firmware knew, which are at most this far out of date.
pub const MOST_STALE_LEAP_SECONDS: i64 = 5;
/// This near to the end of a GPS day, a message may be on either side of it.
const TURN_OF_DAY: f64 = 10.0;

#[derive(Default)]
pub struct Calendar {
    /// The year in which the variant appeared.
    introduced: Option<i32>,
    /// Of the latest fix that had one, in days since 1970.
    date: Option<i64>,
}

impl Calendar {
    pub fn new(introduced: Option<i32>) -> Self {
        Self { introduced, date: None }
    }

    /// The middle of what the receiver may take GPS time less UTC to be, with the distance to either end as its step.
    pub fn leap_seconds(&self) -> Decimal {
        let known = self.date.map_or(LEAP_SECONDS, gps_time::leap_seconds);
        let least = match self.introduced {
            Some(year) => gps_time::leap_seconds(gps_time::first_of(year, 1)).min(known),
            None => known - MOST_STALE_LEAP_SECONDS,
        };
        // After a week rollover the date is early, and the leap seconds are today's.
        let most = LEAP_SECONDS + i64::from(self.date.is_some_and(|date| date >= LEAP_SECONDS_KNOWN_UNTIL));
        Decimal { value: (least + most) as f64 / 2.0, step: (most - least) as f64 / 2.0 }
    }

    /// Judges an epoch with a fix, and gives it a GPS time if it has only UTC.
    pub fn complete(&mut self, epoch: &mut Epoch, findings: &mut Findings) {
        if let Some((date, source)) = epoch.witness(Quantity::Date) {
            self.date = Some(date.value as i64);
            self.check_date(date.value, source, epoch.offset, findings);
        }
        let possible = self.leap_seconds();
        if let Some((leap, source)) = epoch.witness(Quantity::LeapSeconds)
            && (leap.value - possible.value).abs() > possible.step + leap.step + 1e-3
        {
            let right = self.date.map_or(LEAP_SECONDS, gps_time::leap_seconds);
            let detail = format_args!("{source} gives {}, and it is {right} s", Quantity::LeapSeconds.show(leap.value));
            findings.add(Rule::TimeDisagrees, epoch.offset, detail);
        }
        let Some((utc, source)) = epoch.witness(Quantity::Time).filter(|_| !epoch.values.has(Quantity::GpsTime)) else {
            return;
        };
        let gps = utc.plus(possible);
        let of_day = if gps.value >= DAY_SECONDS { gps.value - DAY_SECONDS } else { gps.value };
        epoch.put(Quantity::GpsTime, Decimal { value: of_day, ..gps }, source);
        if let Some((date, source)) = epoch.witness(Quantity::Date)
            && (TURN_OF_DAY..DAY_SECONDS - TURN_OF_DAY).contains(&of_day)
        {
            epoch.put(Quantity::GpsDay, gps_day_and_week(date.value, gps.value)[0], source);
        }
    }

    fn check_date(&self, date: f64, source: impl std::fmt::Display, offset: u64, findings: &mut Findings) {
        let Some(year) = self.introduced else { return };
        let first_day = gps_time::first_of(year, 1) as f64;
        findings.judged(Rule::EarlyDate);
        if date < first_day {
            let rollovers = ((first_day - date) / (7 * ROLLOVER_WEEKS) as f64).ceil();
            let weeks = rollovers * ROLLOVER_WEEKS as f64;
            let [given, later] = [date, date + 7.0 * weeks].map(|date| Quantity::Date.show(date));
            let detail = format_args!(
                "{source} gives {given}, before the module existed ({year}); it may be {weeks} weeks early, for {later}"
            );
            findings.add(Rule::EarlyDate, offset, detail);
        }
    }
}
