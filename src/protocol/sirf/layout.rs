//! The binary messages of L30 Protocol 1.0, chapter 3. Scales that it leaves out are those of gpsd's driver.

use Part::*;
use Wire::*;

/// A big-endian integer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wire {
    U8,
    U16,
    I16,
    U32,
    I32,
}

impl Wire {
    pub fn size(self) -> usize {
        match self {
            U8 => 1,
            U16 | I16 => 2,
            U32 | I32 => 4,
        }
    }

    pub fn range(self) -> std::ops::RangeInclusive<i64> {
        let values = 1i64 << (8 * self.size());
        if matches!(self, I16 | I32) { -values / 2..=values / 2 - 1 } else { 0..=values - 1 }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Part {
    Plain(&'static str, Wire),
    /// The wire carries the value times this factor.
    Scaled(&'static str, Wire, f64),
    Reserved(usize),
    /// One satellite a byte, 0 in the unused ones.
    SatelliteSlots(&'static str),
    /// Bit 0 is satellite 1.
    SatelliteMask(&'static str),
    /// Twelve blocks of [`CHANNEL_FIELDS`].
    Channels,
    /// A 16-bit count, then that many 32-bit words.
    Words(&'static str),
    /// [`VERSION_FIELDS`]: two length bytes and two strings, or one bare string.
    Versions,
}

pub const CHANNELS: usize = 12;
pub const CHANNEL_SIZE: usize = 15;
pub const CHANNEL_FIELDS: [&str; 5] = ["satellites", "azimuth", "elevation", "state", "cn0"];
pub const VERSION_FIELDS: [&str; 2] = ["version", "customer_version"];

impl Part {
    pub fn names(&self) -> &[&'static str] {
        match self {
            Plain(name, _) | Scaled(name, ..) | SatelliteSlots(name) | SatelliteMask(name) | Words(name) => {
                std::slice::from_ref(name)
            }
            Reserved(_) => &[],
            Channels => &CHANNEL_FIELDS,
            Versions => &VERSION_FIELDS,
        }
    }

    /// The least that it takes; only a last part can take more.
    pub fn size(&self) -> usize {
        match self {
            Plain(_, wire) | Scaled(_, wire, _) => wire.size(),
            Reserved(size) => *size,
            SatelliteSlots(_) => CHANNELS,
            SatelliteMask(_) => 4,
            Channels => CHANNELS * CHANNEL_SIZE,
            Words(_) => 2,
            Versions => 0,
        }
    }
}

#[rustfmt::skip]
pub const MESSAGES: &[(u8, &[Part])] = &[
    (2, &[
        Plain("x", I32), Plain("y", I32), Plain("z", I32),
        Scaled("vx", I16, 8.0), Scaled("vy", I16, 8.0), Scaled("vz", I16, 8.0),
        Plain("mode1", U8), Scaled("hdop", U8, 5.0), Plain("mode2", U8),
        Plain("week", U16), Scaled("tow", U32, 100.0), Plain("satellites_used", U8), SatelliteSlots("satellites"),
    ]),
    (4, &[Plain("week", U16), Scaled("tow", U32, 100.0), Plain("channels", U8), Channels]),
    (6, &[Versions]),
    (7, &[
        Plain("week", U16), Scaled("tow", U32, 100.0), Plain("satellites_used", U8),
        Plain("clock_drift", U32), Plain("clock_bias", U32), Scaled("gps_time", U32, 1e3),
    ]),
    (9, &[
        Scaled("seg_stat_max", U16, 186.0), Scaled("seg_stat_lat", U16, 186.0), Scaled("ave_trk_time", U16, 186.0),
        Plain("last_millisecond", U16),
    ]),
    (10, &[Plain("error_id", U16), Words("data")]),
    (11, &[Plain("id", U8)]),
    (12, &[Plain("id", U8)]),
    (19, &[
        Plain("sub_id", U8), Reserved(2), Plain("position_calc_mode", U8),
        Plain("altitude_hold_mode", U8), Plain("altitude_hold_source", U8), Plain("altitude_source_input", I16),
        Plain("degraded_mode", U8), Plain("degraded_timeout", U8), Plain("dr_timeout", U8),
        Plain("track_smoothing", U8), Plain("static_navigation", U8), Plain("three_sv_least_squares", U8), Reserved(4),
        Plain("dop_mask_mode", U8), Scaled("elevation_mask", I16, 10.0), Plain("power_mask", U8), Reserved(4),
        Plain("dgps_source", U8), Plain("dgps_mode", U8), Plain("dgps_timeout", U8), Reserved(4),
        Plain("push_to_fix", U8), Plain("on_time", U32), Plain("interval", U32),
        Plain("user_tasks_enabled", U8), Plain("user_task_interval", U32),
        Plain("power_cycling", U8), Plain("max_search_time", U32), Plain("max_off_time", U32),
        Plain("apm", U8), Plain("apm_fixes", U16), Plain("time_between_fixes", U16),
        Plain("max_error", U8), Plain("max_response_time", U8), Plain("priority", U8),
    ]),
    (41, &[
        Plain("nav_valid", U16), Plain("nav_type", U16), Plain("week", U16), Scaled("tow", U32, 1e3),
        Plain("year", U16), Plain("month", U8), Plain("day", U8),
        Plain("hour", U8), Plain("minute", U8), Scaled("second", U16, 1e3),
        SatelliteMask("satellites"), Scaled("latitude", I32, 1e7), Scaled("longitude", I32, 1e7),
        Scaled("ellipsoid_altitude", I32, 100.0), Scaled("altitude", I32, 100.0), Plain("datum", U8),
        Scaled("speed", U16, 100.0), Scaled("course", U16, 100.0), Plain("magnetic_variation", I16),
        Scaled("climb_rate", I16, 100.0), Scaled("heading_rate", I16, 100.0),
        Scaled("horizontal_error", U32, 100.0), Scaled("vertical_error", U32, 100.0),
        Scaled("time_error", U32, 100.0), Scaled("velocity_error", U16, 100.0),
        Scaled("clock_bias", U32, 100.0), Scaled("clock_bias_error", U32, 100.0),
        Scaled("clock_drift", I32, 100.0), Scaled("clock_drift_error", U32, 100.0),
        Plain("distance", U32), Plain("distance_error", U16), Scaled("heading_error", U16, 100.0),
        Plain("satellites_used", U8), Scaled("hdop", U8, 5.0), Plain("additional_mode", U8),
    ]),
    (50, &[Plain("sbas_prn", U8), Plain("sbas_mode", U8), Plain("dgps_timeout", U8), Plain("flags", U8), Reserved(8)]),
    (52, &[
        Plain("hour", U8), Plain("minute", U8), Plain("second", U8),
        Plain("day", U8), Plain("month", U8), Plain("year", U16),
        Plain("utc_offset", I16), Scaled("utc_offset_fraction", U32, 1e9), Plain("status", U8), Reserved(4),
    ]),
    (128, &[
        Plain("x", I32), Plain("y", I32), Plain("z", I32), Plain("clock_drift", I32),
        Scaled("tow", U32, 100.0), Plain("week", U16), Plain("channels", U8), Plain("reset", U8),
    ]),
    (129, &[
        Plain("mode", U8),
        Plain("gga_rate", U8), Plain("gga_checksum", U8), Plain("gll_rate", U8), Plain("gll_checksum", U8),
        Plain("gsa_rate", U8), Plain("gsa_checksum", U8), Plain("gsv_rate", U8), Plain("gsv_checksum", U8),
        Plain("rmc_rate", U8), Plain("rmc_checksum", U8), Plain("vtg_rate", U8), Plain("vtg_checksum", U8),
        Plain("mss_rate", U8), Plain("mss_checksum", U8), Plain("epe_rate", U8), Plain("epe_checksum", U8),
        Plain("zda_rate", U8), Plain("zda_checksum", U8), Reserved(2), Plain("baud", U16),
    ]),
    (132, &[Plain("control", U8)]),
    (133, &[Plain("dgps_source", U8), Plain("beacon_frequency", U32), Plain("beacon_bit_rate", U8)]),
    (138, &[Plain("dgps_mode", U8), Plain("dgps_timeout", U8)]),
    (151, &[Plain("push_to_fix", U16), Scaled("duty_cycle", U16, 10.0), Plain("on_time", U32)]),
    (152, &[Reserved(1)]),
    (170, &[
        Plain("sbas_prn", U8), Plain("sbas_mode", U8), Plain("flags", U8), Plain("region", U8), Plain("region_prn", U8),
    ]),
    (232, &[Plain("sub_id", U8), Plain("storage", U8)]),
];
