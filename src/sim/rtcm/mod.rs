//! RTCM 3 frames, complete with preamble and CRC, that describe a [`World`](super::world::World).
//!
//! `rtcm-rs` wraps a value that does not fit its field, so every value is brought into range here.

mod ephemeris;
mod msm;
mod received;
#[cfg(test)]
mod tests;

use chrono::{NaiveDateTime, TimeDelta};
use rtcm_rs::msg::Msg1005T;
use rtcm_rs::{Message, MessageBuilder};

use super::world::{GpsTime, Satellite};
use crate::protocol::gps_time::{BDS_OFFSET_SECONDS, GLONASS_OFFSET_SECONDS};
use crate::protocol::nmea::System;
pub use ephemeris::ephemeris;
pub use msm::{Msm, Observations};
pub use received::carrier_ranges;

const LAST_STATION: u16 = 4095;
const LARGEST_COORDINATE: f64 = 13_743_895.347;

/// Message 1005, the antenna reference point in ECEF metres. `None` if it cannot hold the coordinates.
/// A station number above 4095 is sent as 4095.
pub fn reference_point(station: u16, ecef: [f64; 3]) -> Option<Vec<u8>> {
    if !ecef.iter().all(|metres| metres.abs() <= LARGEST_COORDINATE) {
        return None;
    }
    frame(&Message::Msg1005(Msg1005T {
        reference_station_id: station.min(LAST_STATION),
        gps_flag: 1,
        glonass_flag: 1,
        galileo_flag: 1,
        single_receiver_osc_ind: 1,
        antenna_ref_point_ecef_x_m: ecef[0],
        antenna_ref_point_ecef_y_m: ecef[1],
        antenna_ref_point_ecef_z_m: ecef[2],
        ..Default::default()
    }))
}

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
