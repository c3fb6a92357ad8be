//! GPS time.

use crate::protocol::gps_time::GPS_EPOCH_UNIX;
/// The simulator inserts no leap second.
pub use crate::protocol::gps_time::LEAP_SECONDS;
use chrono::{DateTime, Utc};

const WEEK_MS: i64 = 604_800_000;

/// A moment as the full GPS week (not modulo 1024) and the milliseconds into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct GpsTime {
    pub week: u32,
    pub tow_ms: u32,
}

impl GpsTime {
    /// Times before GPS began count as its first moment.
    pub fn from_utc(utc: DateTime<Utc>) -> Self {
        Self { week: 0, tow_ms: 0 }.plus_ms(utc.timestamp_millis() + (LEAP_SECONDS - GPS_EPOCH_UNIX) * 1000)
    }

    pub fn plus_ms(self, ms: i64) -> Self {
        let total = (i64::from(self.week) * WEEK_MS + i64::from(self.tow_ms) + ms).max(0);
        Self { week: (total / WEEK_MS) as u32, tow_ms: (total % WEEK_MS) as u32 }
    }

    /// Seconds into the week.
    pub fn tow(self) -> f64 {
        f64::from(self.tow_ms) / 1000.0
    }

    /// Seconds since GPS began.
    pub fn seconds(self) -> f64 {
        f64::from(self.week) * 604_800.0 + self.tow()
    }
}
