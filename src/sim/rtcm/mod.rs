//! RTCM 3 frames, complete with preamble and CRC, that describe a [`World`](super::world::World).
//!
//! `rtcm-rs` wraps a value that does not fit its field, so every value is brought into range here.
//!
//! There is no multipath, clock error, phase ambiguity or cycle slip, so a solver does better than on a real module.
//! RTKLIB cannot place a GPS ephemeris whose `--start` lies in a future week.

mod ephemeris;
mod msm;
mod received;
#[cfg(test)]
mod tests;

use chrono::{NaiveDateTime, TimeDelta};
use rtcm_rs::{Message, MessageBuilder};

use super::world::{GpsTime, Satellite};
use crate::protocol::gps_time::{BDS_OFFSET_SECONDS, GLONASS_OFFSET_SECONDS};
use crate::protocol::nmea::System;
pub use ephemeris::ephemeris;
pub use msm::{Msm, Observations};
pub use received::carrier_ranges;

const LAST_STATION: u16 = 4095;

fn frame(message: &Message) -> Option<Vec<u8>> {
    MessageBuilder::new().build_message(message).ok().map(<[u8]>::to_vec)
}

pub fn satellite_id(satellite: &Satellite) -> u8 {
    if satellite.system == System::Qzss { satellite.prn - 192 } else { satellite.prn }
}

/// GLONASS keeps Moscow time, with UTC's leap seconds.
fn glonass_time(utc: chrono::DateTime<chrono::Utc>) -> NaiveDateTime {
    utc.naive_utc() + TimeDelta::seconds(GLONASS_OFFSET_SECONDS)
}

/// What the system's own clock reads, with weeks still counted as GPS counts them.
fn system_time(system: System, time: GpsTime) -> GpsTime {
    if system == System::Bds { time.plus_ms(1000 * BDS_OFFSET_SECONDS) } else { time }
}
