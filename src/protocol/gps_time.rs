//! How GPS time relates to UTC.

use chrono::NaiveDate;

pub const DAY_SECONDS: f64 = 86_400.0;
/// A receiver that loses count of the weeks is wrong by this many.
pub const ROLLOVER_WEEKS: i64 = 1024;
/// 1980-01-06, when GPS time began, in days since 1970.
pub const FIRST_DAY: i64 = 3657;
pub const GPS_EPOCH_UNIX: i64 = FIRST_DAY * DAY_SECONDS as i64;
/// GPS time less UTC since 2017.
pub const LEAP_SECONDS: i64 = 18;
/// BDS time less GPS time.
pub const BDS_OFFSET_SECONDS: i64 = -14;
/// GLONASS time less UTC.
pub const GLONASS_OFFSET_SECONDS: i64 = 3 * 3600;
/// From this day on there may be a leap second that the table lacks.
pub const LEAP_SECONDS_KNOWN_UNTIL: i64 = first_of(2026, 7);

/// The days on which GPS time less UTC grew by a second.
#[rustfmt::skip]
const LEAP_DAYS: [i64; LEAP_SECONDS as usize] = [
    first_of(1981, 7), first_of(1982, 7), first_of(1983, 7), first_of(1985, 7), first_of(1988, 1), first_of(1990, 1),
    first_of(1991, 1), first_of(1992, 7), first_of(1993, 7), first_of(1994, 7), first_of(1996, 1), first_of(1997, 7),
    first_of(1999, 1), first_of(2006, 1), first_of(2009, 1), first_of(2012, 7), first_of(2015, 7), first_of(2017, 1),
];

/// The first day of a month, in days since 1970.
pub const fn first_of(year: i32, month: u32) -> i64 {
    match NaiveDate::from_ymd_opt(year, month, 1) {
        Some(date) => date.to_epoch_days() as i64,
        None => 0,
    }
}

/// GPS time less UTC on a day since 1970.
pub fn leap_seconds(day: i64) -> i64 {
    LEAP_DAYS.partition_point(|&first| first <= day) as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_leap_seconds_from_the_day_after_each() {
        let days = [FIRST_DAY, first_of(2011, 4), first_of(2017, 1) - 1, first_of(2017, 1), first_of(2040, 1)];
        assert_eq!(days.map(leap_seconds), [0, 15, 17, 18, 18]);
        assert_eq!(first_of(1980, 1) + 5, FIRST_DAY);
    }
}
