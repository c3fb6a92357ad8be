//! Multiple signal messages: the observations of one epoch.

use std::time::Duration;

use chrono::{Datelike, Timelike};
use rtcm_rs::Message;
use rtcm_rs::msg::*;

use super::{LAST_STATION, frame, glonass_time, satellite_id, system_time};
use crate::protocol::nmea::System;
use crate::sim::world::{Band, SPEED_OF_LIGHT, Satellite, SignalPath, World, glonass_channel};

const SYSTEMS: [System; 5] = [System::Gps, System::Glonass, System::Galileo, System::Qzss, System::Bds];
const BANDS: [Band; 3] = [Band::L1, Band::L5, Band::B1c];
/// The most satellites times signals that one message can hold.
const CELLS: usize = 64;
const METRES_PER_MS: f64 = SPEED_OF_LIGHT / 1000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Msm {
    /// 1074, 1084, 1094, 1114 and 1124.
    Four,
    /// 1077, 1087, 1097, 1117 and 1127, which add Doppler and resolution.
    Seven,
}

/// What a receiver tracks in one epoch.
#[derive(Clone, Copy, Debug)]
pub struct Observations<'a> {
    pub kind: Msm,
    /// A number above 4095 is sent as 4095.
    pub station: u16,
    /// From [`World::sky`], each once. SBAS, NavIC and satellites without a signal are left out.
    pub satellites: &'a [Satellite],
    /// The bands that are switched on.
    pub bands: &'a [Band],
    /// How long the signals have been tracked without a break.
    pub locked: Duration,
}

/// One satellite's rough range in milliseconds and rough range rate in m/s, which its signals share.
struct Measured<'a> {
    satellite: &'a Satellite,
    path: SignalPath,
    rough_ms: f64,
    rough_rate: i16,
}

/// What one signal adds to the rough values, in their units, and its C/N0.
struct Cell {
    pseudorange_ms: f64,
    phase_range_ms: f64,
    rate: f64,
    cn0: f64,
}

impl Observations<'_> {
    /// One frame for each system that has a signal, or more where 64 cells are too few. All but the last have the
    /// multiple-message bit. Ranges are those of [`World::signal_path`], and the receiver's clock is exact.
    pub fn frames(&self, world: &World, now: Duration) -> Vec<Vec<u8>> {
        // The ranges must be for the very millisecond that the header names.
        let now = Duration::new(now.as_secs(), now.subsec_millis() * 1_000_000);
        let measured = SYSTEMS.map(|system| {
            let tracked = self.satellites.iter().filter(|s| s.system == system && self.signals(s).next().is_some());
            tracked.map(|satellite| Measured::new(world, now, satellite)).collect::<Vec<_>>()
        });
        let mut parts = Vec::new();
        for group in &measured {
            let bands = BANDS.iter().filter(|&&band| group.iter().any(|m| self.cn0(m.satellite, band).is_some()));
            parts.extend(group.chunks(CELLS / bands.count().max(1)));
        }
        let messages =
            parts.iter().enumerate().map(|(index, part)| self.message(world, now, part, index + 1 < parts.len()));
        messages.filter_map(|message| frame(&message?)).collect()
    }

    fn cn0(&self, satellite: &Satellite, band: Band) -> Option<f64> {
        if self.bands.contains(&band) { satellite.cn0(band) } else { None }
    }

    /// The band, RINEX code and C/N0 of each signal that is tracked.
    fn signals(&self, satellite: &Satellite) -> impl Iterator<Item = (Band, (u8, char), f64)> {
        BANDS.into_iter().filter_map(move |band| {
            let code = match (satellite.system, band) {
                (System::Bds, Band::L1) => (2, 'I'),
                (System::Bds, Band::L5) => (5, 'P'),
                (_, Band::B1c) => (1, 'P'),
                (_, Band::L1) => (1, 'C'),
                (_, Band::L5) => (5, 'Q'),
            };
            Some((band, code, self.cn0(satellite, band)?))
        })
    }

    fn message(&self, world: &World, now: Duration, part: &[Measured], more: bool) -> Option<Message> {
        let system = part.first()?.satellite.system;
        let tow = system_time(system, world.gps_time(now)).tow_ms;
        let moscow = glonass_time(world.utc(now));
        let day = Some(moscow.weekday().num_days_from_sunday() as u8);
        let tod = moscow.num_seconds_from_midnight() * 1000 + moscow.nanosecond() / 1_000_000;
        let (lock, extended_lock) = lock_indicators(self.locked);

        // Each message has types of its own, with the same field names.
        macro_rules! satellite {
            ($type:ident, $m:ident $(, $field:ident: $value:expr)*) => {
                $type {
                    satellite_id: satellite_id($m.satellite),
                    gnss_satellite_rough_range_integer_ms: Some($m.rough_ms as u8),
                    gnss_satellite_rough_range_mod1ms_ms: $m.rough_ms.fract(),
                    $($field: $value,)*
                }
            };
        }
        let short = |m: &Measured| satellite!(Msm46Sat, m);
        let long = |m: &Measured| satellite!(Msm57Sat, m, gnss_satellite_rough_phaserange_rates_m_s: Some(m.rough_rate), reserved_8_4: 0);
        let long_glonass = |m: &Measured| {
            satellite!(Msm57GloSat, m, gnss_satellite_rough_phaserange_rates_m_s: Some(m.rough_rate),
                glonass_satellite_frequency_channel_number: Some(glonass_channel(m.satellite.prn)))
        };
        macro_rules! four {
            ($type:ident, $m:ident, $id:expr, $cell:ident) => {
                $type {
                    satellite_id: satellite_id($m.satellite),
                    signal_id: $id,
                    gnss_signal_fine_pseudorange_ms: Some($cell.pseudorange_ms),
                    gnss_signal_fine_phaserange_ms: Some($cell.phase_range_ms),
                    gnss_phaserange_lock_time_ind: lock,
                    half_cycle_ambiguity_ind: 0,
                    gnss_signal_cnr_dbhz: Some($cell.cn0.round() as u8),
                }
            };
        }
        macro_rules! seven {
            ($type:ident, $m:ident, $id:expr, $cell:ident) => {
                $type {
                    satellite_id: satellite_id($m.satellite),
                    signal_id: $id,
                    gnss_signal_fine_pseudorange_ext_ms: Some($cell.pseudorange_ms),
                    gnss_signal_fine_phaserange_ext_ms: Some($cell.phase_range_ms),
                    gnss_phaserange_lock_time_ext_ind: extended_lock,
                    half_cycle_ambiguity_ind: 0,
                    gnss_signal_cnr_ext_dbhz: Some($cell.cn0),
                    gnss_signal_fine_phaserange_rate_m_s: Some($cell.rate),
                }
            };
        }
        macro_rules! msm {
            ($name:ident, $type:ident, $satellite:ident, $cell:ident, $signal:ident, $id:ident, $($field:ident: $time:ident),+) => {{
                let mut message = $type {
                    reference_station_id: self.station.min(LAST_STATION),
                    msm_multiple_message_flag: more.into(),
                    $($field: $time,)+
                    ..Default::default()
                };
                for m in part {
                    message.data_segment.satellite_data.push($satellite(m));
                    for (band, (number, letter), cn0) in self.signals(m.satellite) {
                        let cell = m.cell(band, cn0);
                        message.data_segment.signal_data.push($cell!($signal, m, $id::new(number, letter), cell));
                    }
                }
                Some(Message::$name(message))
            }};
        }
        use {Msm::*, System::*};
        match (system, self.kind) {
            (Gps, Four) => msm!(Msg1074, Msg1074T, short, four, Msg1074Sig, GpsSigId, gps_epoch_time_ms: tow),
            (Gps, Seven) => msm!(Msg1077, Msg1077T, long, seven, Msg1077Sig, GpsSigId, gps_epoch_time_ms: tow),
            (Glonass, Four) => {
                msm!(Msg1084, Msg1084T, short, four, Msg1084Sig, GloSigId, glo_day_of_week: day, glo_epoch_time_ms: tod)
            }
            (Glonass, Seven) => msm!(
                Msg1087, Msg1087T, long_glonass, seven, Msg1087Sig, GloSigId, glo_day_of_week: day, glo_epoch_time_ms: tod
            ),
            (Galileo, Four) => msm!(Msg1094, Msg1094T, short, four, Msg1094Sig, GalSigId, gal_epoch_time_ms: tow),
            (Galileo, Seven) => msm!(Msg1097, Msg1097T, long, seven, Msg1097Sig, GalSigId, gal_epoch_time_ms: tow),
            (Qzss, Four) => msm!(Msg1114, Msg1114T, short, four, Msg1114Sig, QzssSigId, qzss_epoch_time_ms: tow),
            (Qzss, Seven) => msm!(Msg1117, Msg1117T, long, seven, Msg1117Sig, QzssSigId, qzss_epoch_time_ms: tow),
            (Bds, Four) => msm!(Msg1124, Msg1124T, short, four, Msg1124Sig, BdsSigId, bds_epoch_time_ms: tow),
            (Bds, Seven) => msm!(Msg1127, Msg1127T, long, seven, Msg1127Sig, BdsSigId, bds_epoch_time_ms: tow),
            (Sbas | Navic, _) => None,
        }
    }
}

impl<'a> Measured<'a> {
    fn new(world: &World, now: Duration, satellite: &'a Satellite) -> Self {
        let path = world.signal_path(now, satellite);
        let rough_ms = (path.common().range / METRES_PER_MS * 1024.0).round() / 1024.0;
        Self { satellite, path, rough_ms, rough_rate: path.common().rate.round() as i16 }
    }

    fn cell(&self, band: Band, cn0: f64) -> Cell {
        let measurement = self.path.measure(band, cn0);
        Cell {
            pseudorange_ms: measurement.pseudorange / METRES_PER_MS - self.rough_ms,
            phase_range_ms: measurement.phase_range / METRES_PER_MS - self.rough_ms,
            rate: measurement.phase_rate - f64::from(self.rough_rate),
            cn0,
        }
    }
}

/// DF402 and DF407, which both grow with the logarithm of the lock time.
pub(super) fn lock_indicators(locked: Duration) -> (u8, u16) {
    let ms = locked.as_millis().min(1 << 26) as u32;
    let magnitude = ms.max(1).ilog2();
    let shift = magnitude.saturating_sub(5);
    (magnitude.saturating_sub(4).min(15) as u8, ((ms >> shift) + 32 * shift) as u16)
}
