//! Broadcast ephemerides of the simulated orbits. Clock and perturbation terms are zero.

use std::f64::consts::PI;
use std::time::Duration;

use chrono::{Datelike, NaiveDate, Timelike};
use rtcm_rs::Message;
use rtcm_rs::msg::{Msg1019T, Msg1020T, Msg1042T, Msg1044T, Msg1046T};

use super::{frame, glonass_time, satellite_id, system_time};
use crate::protocol::nmea::System;
use crate::sim::world::{EARTH_ROTATION, Orbit, Satellite, World, glonass_channel};

const HOUR_MS: u32 = 3_600_000;
/// The GPS weeks in which Galileo and BDS time began.
const GALILEO_FIRST_WEEK: u32 = 1024;
const BDS_FIRST_WEEK: u32 = 1356;
const LAST_BDS_GEOSTATIONARY: u8 = 5;
/// 3.12 m, the accuracy that healthy Galileo satellites usually announce.
const GALILEO_SISA: u8 = 107;
/// Galileo sends an ephemeris only after its reference time, and RTKLIB uses none before then.
const GALILEO_DELAY_MS: i64 = 600_000;

/// Message 1019 (GPS), 1020 (GLONASS), 1042 (BDS), 1044 (QZSS) or 1046 (Galileo); `None` for SBAS and NavIC.
/// The content changes every hour, and for GLONASS every half hour.
pub fn ephemeris(world: &World, now: Duration, satellite: &Satellite) -> Option<Vec<u8>> {
    let (system, id) = (satellite.system, satellite_id(satellite));
    let delay_ms = if system == System::Galileo { GALILEO_DELAY_MS } else { 0 };
    let computed = world.gps_time(now).plus_ms(-delay_ms);
    let time = system_time(system, computed);
    let hour = time.tow_ms / HOUR_MS;
    let (toe, issue) = (f64::from(hour * 3600), hour as u8);
    let mut orbit = world.orbit(satellite).after(computed.seconds() - (time.tow() - toe));
    if system == System::Bds && id <= LAST_BDS_GEOSTATIONARY {
        orbit = tilted(orbit);
    }
    // Each system's users compute with its own constants.
    let gravity = if matches!(system, System::Galileo | System::Bds) { 3.986_004_418e14 } else { 3.986_005e14 };
    let rotation = if system == System::Bds { 7.292_115e-5 } else { EARTH_ROTATION };
    macro_rules! keplerian {
        ($type:ident { $($field:ident: $value:expr),+ }) => {
            $type {
                $($field: $value,)+
                toc_s: toe as f32,
                toe_s: toe as f32,
                sqrt_a_sqrt_m: orbit.semi_major_axis.sqrt(),
                delta_n_sc_s: ((orbit.mean_motion - (gravity / orbit.semi_major_axis.powi(3)).sqrt()) / PI) as f32,
                eccentricity: orbit.eccentricity,
                i0_sc: semicircles(orbit.inclination),
                omega0_sc: semicircles(orbit.node + rotation * toe),
                omegadot_sc_s: (rotation - EARTH_ROTATION) / PI,
                omega_sc: semicircles(orbit.perigee),
                m0_sc: semicircles(orbit.mean_anomaly),
                ..Default::default()
            }
        };
    }
    let week = |first: u32, modulus: u32| (time.week.saturating_sub(first) % modulus) as u16;
    frame(&match system {
        System::Gps => Message::Msg1019(keplerian!(Msg1019T {
            gps_satellite_id: id,
            gps_week_number: week(0, 1024),
            code_on_l2_ind: 1,
            iode: issue,
            iodc: issue.into()
        })),
        System::Qzss => Message::Msg1044(keplerian!(Msg1044T {
            qzss_satellite_id: id,
            qzss_week_number: week(0, 1024),
            code_on_l2_ind: 2,
            iode: issue,
            iodc: issue.into()
        })),
        System::Galileo => Message::Msg1046(keplerian!(Msg1046T {
            gal_satellite_id: id,
            gal_week_number: week(GALILEO_FIRST_WEEK, 4096),
            iodnav: issue.into(),
            sisa_e1_e5b_index: GALILEO_SISA
        })),
        System::Bds => Message::Msg1042(keplerian!(Msg1042T {
            bds_satellite_id: id,
            bds_week_number: week(BDS_FIRST_WEEK, 8192),
            aode: 1,
            aodc: 1
        })),
        System::Glonass => Message::Msg1020(glonass(world, now, satellite)?),
        System::Sbas | System::Navic => return None,
    })
}

fn semicircles(radians: f64) -> f64 {
    (radians / PI + 1.0).rem_euclid(2.0) - 1.0
}

/// The elements in the frame of BDS geostationary ephemerides, which is turned 5 degrees about the X axis
/// (BDS B1I ICD 3.0, 5.2.4.12).
fn tilted(orbit: Orbit) -> Orbit {
    let (sin_tilt, cos_tilt) = 5f64.to_radians().sin_cos();
    let (sin_i, cos_i) = orbit.inclination.sin_cos();
    let (sin_node, cos_node) = orbit.node.sin_cos();
    // The triangle that the orbit makes with the two equators.
    let cos_inclination = cos_i * cos_tilt + sin_i * sin_tilt * cos_node;
    let node = (sin_i * sin_node).atan2(sin_i * cos_node * cos_tilt - cos_i * sin_tilt);
    let advance = (sin_tilt * sin_node).atan2(sin_i * cos_tilt - cos_i * sin_tilt * cos_node);
    Orbit { inclination: cos_inclination.acos(), node, perigee: orbit.perigee - advance, ..orbit }
}

/// The state at the middle of the half hour.
fn glonass(world: &World, now: Duration, satellite: &Satellite) -> Option<Msg1020T> {
    let moscow = glonass_time(world.utc(now));
    let second = moscow.num_seconds_from_midnight();
    let middle = second / 1800 * 1800 + 900;
    let seconds = world.gps_time(now).seconds().floor() + f64::from(middle) - f64::from(second);
    let orbit = world.orbit(satellite);
    let [position, velocity] = [orbit.position(seconds), orbit.velocity(seconds)].map(|v| v.map(|m| m / 1000.0));
    let leap_year = moscow.year() / 4 * 4;
    let day = (moscow.date() - NaiveDate::from_yo_opt(leap_year, 1)?).num_days() as u16 + 1;
    Some(Msg1020T {
        glo_satellite_id: satellite.prn,
        glo_satellite_freq_chan_number: glonass_channel(satellite.prn),
        glo_alm_health_flag: 1,
        glo_alm_health_avail_flag: 1,
        p1_ind: 1,
        tk_h: moscow.hour() as u8,
        tk_min: (moscow.minute() / 30 * 30) as u8,
        p2_flag: 1,
        tb_min: (middle / 60) as u16,
        xn_km: position[0],
        yn_km: position[1],
        zn_km: position[2],
        xn_first_deriv_km_s: velocity[0],
        yn_first_deriv_km_s: velocity[1],
        zn_first_deriv_km_s: velocity[2],
        glo_m_m_ind: 1,
        glo_m_nt_d: day,
        additional_data_flag: 1,
        na_d: day,
        glo_m_n4_year: leap_year.clamp(1996, 2116) as u16,
        ..Default::default()
    })
}
