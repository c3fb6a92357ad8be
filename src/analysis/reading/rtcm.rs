//! The readings of the RTCM observation messages.

use super::{Named, Quantity, Reading, Satellites};
use crate::protocol::gps_time::{BDS_OFFSET_SECONDS, DAY_SECONDS, GLONASS_OFFSET_SECONDS};
use crate::protocol::nmea::System;
use crate::protocol::nmea::parse::Decimal;

/// Observations come once a second, whatever the fix rate, and may trail the fixes by as much.
const OWN_TIMING: f64 = 1.0;

/// The system of an MSM4 or MSM7 message, and the name of its source.
pub fn msm(name: &str) -> Option<(System, &'static str)> {
    match name.strip_prefix("RTCM")?.strip_suffix(['4', '7'])? {
        "107" => Some((System::Gps, "the GPS MSM")),
        "108" => Some((System::Glonass, "the GLONASS MSM")),
        "109" => Some((System::Galileo, "the Galileo MSM")),
        "111" => Some((System::Qzss, "the QZSS MSM")),
        "112" => Some((System::Bds, "the BDS MSM")),
        _ => None,
    }
}

pub fn read_msm(system: System, fields: &Named, reading: &mut Reading) {
    let Some(epoch) = fields.number("epoch") else { return };
    let at = |value: f64| Some(Decimal { value, step: OWN_TIMING });
    match system {
        System::Glonass => {
            reading.put(Quantity::Time, at((epoch - GLONASS_OFFSET_SECONDS as f64).rem_euclid(DAY_SECONDS)))
        }
        System::Bds => reading.put_time_of_week(at((epoch - BDS_OFFSET_SECONDS as f64) % (7.0 * DAY_SECONDS))),
        _ => reading.put_time_of_week(at(epoch)),
    }
    let prns = fields.list("prns").map(|prn| prn as u32).collect();
    reading.satellites = Satellites::Observed(system, prns, fields.list("ranges").collect());
}
