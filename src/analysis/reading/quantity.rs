//! The values that several messages share.

use crate::protocol::gps_time::DAY_SECONDS;
use crate::protocol::nmea::parse::Decimal;
use Quantity::*;
use std::fmt;

/// Times are seconds of the day, dates are days since 1970, and the rest is in metres, m/s and degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// 1 with a fix, 0 without.
    Fix,
    Time,
    Date,
    GpsTime,
    GpsDay,
    /// Modulo 1024.
    Week,
    LeapSeconds,
    Dimensions,
    /// 1 with corrections, 0 without.
    Differential,
    Latitude,
    Longitude,
    /// Above sea level.
    Altitude,
    Separation,
    /// Above the ellipsoid.
    Height,
    Speed,
    Speed3d,
    Course,
    North,
    East,
    Up,
    Used,
    Hdop,
    Vdop,
    Pdop,
    Gdop,
    NorthError,
    EastError,
    UpError,
    Error2d,
    Error3d,
    ClockDrift,
}

impl Quantity {
    pub const COUNT: usize = Self::ALL.len();
    #[rustfmt::skip]
    const ALL: [Self; 31] = [
        Fix, Time, Date, GpsTime, GpsDay, Week, LeapSeconds, Dimensions, Differential, Latitude, Longitude, Altitude,
        Separation, Height, Speed, Speed3d, Course, North, East, Up, Used, Hdop, Vdop, Pdop, Gdop, NorthError,
        EastError, UpError, Error2d, Error3d, ClockDrift,
    ];

    /// `value` less `other`, the shorter way round where values wrap.
    #[inline]
    pub fn difference(self, value: f64, other: f64) -> f64 {
        let period = match self {
            Time | GpsTime => DAY_SECONDS,
            Longitude | Course => 360.0,
            _ => return value - other,
        };
        let difference = value - other;
        if difference.abs() <= period / 2.0 { difference } else { difference - (difference / period).round() * period }
    }

    /// Whether any receiver could have this value.
    pub fn is_possible(self, value: f64) -> bool {
        match self {
            Latitude => value.abs() <= 90.0,
            Longitude => value.abs() <= 180.0,
            Course => (0.0..=360.0).contains(&value),
            GpsDay => (0.0..7.0).contains(&value),
            Dimensions => value == 2.0 || value == 3.0,
            Date | LeapSeconds | Altitude | Separation | Height | North | East | Up | ClockDrift => true,
            _ => value >= 0.0,
        }
    }

    /// `HDOP 0.61`, `no fix`.
    pub fn show(self, value: f64) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let (name, unit) = match self {
                Fix => return f.write_str(if value == 0.0 { "no fix" } else { "a fix" }),
                Differential => {
                    return f.write_str(if value == 0.0 { "an autonomous fix" } else { "a differential fix" });
                }
                Dimensions => return write!(f, "a {value}D fix"),
                Time => return write!(f, "the time {}", Clock(value)),
                GpsTime => return write!(f, "the GPS time {}", Clock(value)),
                Date => {
                    return write!(
                        f,
                        "the date {}",
                        chrono::NaiveDate::from_epoch_days(value as i32).unwrap_or_default()
                    );
                }
                GpsDay => return write!(f, "day {value} of the GPS week"),
                Week => ("the GPS week", " (modulo 1024)"),
                LeapSeconds => ("GPS time less UTC as", " s"),
                Latitude => ("the latitude", ""),
                Longitude => ("the longitude", ""),
                Altitude => ("the altitude", " m"),
                Separation => ("the geoid separation", " m"),
                Height => ("the height above the ellipsoid", " m"),
                Speed => ("the speed", " m/s"),
                Speed3d => ("the 3D speed", " m/s"),
                Course => ("the course", ""),
                North => ("the velocity north", " m/s"),
                East => ("the velocity east", " m/s"),
                Up => ("the velocity up", " m/s"),
                Used => ("the satellites in use as", ""),
                Hdop => ("HDOP", ""),
                Vdop => ("VDOP", ""),
                Pdop => ("PDOP", ""),
                Gdop => ("GDOP", ""),
                NorthError => ("the north error", " m"),
                EastError => ("the east error", " m"),
                UpError => ("the height error", " m"),
                Error2d => ("the 2D error", " m"),
                Error3d => ("the 3D error", " m"),
                ClockDrift => ("the clock drift", " m/s"),
            };
            let scale = if matches!(self, Latitude | Longitude) { 1e9 } else { 1e3 };
            write!(f, "{name} {}{unit}", (value * scale).round() / scale)
        })
    }
}

/// Seconds since midnight as `hh:mm:ss.sss`.
pub struct Clock(pub f64);

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let millis = (self.0 * 1e3).round() as u64;
        let seconds = millis / 1000;
        write!(f, "{:02}:{:02}:{:02}.{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60, millis % 1000)
    }
}

/// At most one value of each quantity.
#[derive(Clone, Debug, Default)]
pub struct Values {
    /// A bit for each quantity.
    present: u32,
    values: [Decimal; Quantity::COUNT],
}

impl Values {
    pub fn clear(&mut self) {
        self.present = 0;
    }

    #[inline]
    pub fn has(&self, quantity: Quantity) -> bool {
        self.present >> quantity as u32 & 1 == 1
    }

    #[inline]
    pub fn get(&self, quantity: Quantity) -> Option<Decimal> {
        self.has(quantity).then(|| self.values[quantity as usize])
    }

    #[inline]
    pub fn value(&self, quantity: Quantity) -> Option<f64> {
        self.get(quantity).map(|decimal| decimal.value)
    }

    #[inline]
    pub fn put(&mut self, quantity: Quantity, value: Decimal) {
        self.present |= 1 << quantity as u32;
        self.values[quantity as usize] = value;
    }

    /// In the order of [`Quantity`].
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Quantity, Decimal)> {
        set_bits(self.present.into()).map(|index| (Quantity::ALL[index], self.values[index]))
    }

    pub fn has_fix(&self) -> Option<bool> {
        self.value(Fix).map(|fix| fix != 0.0)
    }

    /// Latitude and longitude.
    pub fn place(&self) -> Option<[f64; 2]> {
        Some([self.value(Latitude)?, self.value(Longitude)?])
    }
}

/// The positions of the ones in `bits`, lowest first.
#[inline]
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_is_in_the_order_of_the_enum() {
        assert!(Quantity::ALL.iter().enumerate().all(|(index, quantity)| *quantity as usize == index));
        assert_eq!(ClockDrift as usize + 1, Quantity::COUNT);
    }

    #[test]
    fn differences_go_the_shorter_way_round() {
        assert_eq!([Course.difference(1.0, 359.0), Time.difference(86_399.0, 1.0)], [2.0, -2.0]);
        assert_eq!(Speed.difference(1.0, 359.0), -358.0);
    }
}
