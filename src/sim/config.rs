//! What the active settings mean, worked out once for each change and not for each epoch.

use super::features::{Fence, LogTriggers, SurveyPlan};
use super::world::Band;
use crate::device::Variant;
use crate::device::behaviour::Effect;
use crate::device::file::NavigationLimits;
use crate::device::model::Setting;
use crate::protocol::nmea::System;
use std::time::Duration;

pub const SYSTEMS: usize = 7;
/// In the order of `Constellation::signals`.
pub const BANDS: [Band; 3] = [Band::L1, Band::L5, Band::B1c];
const SWITCHES: [(&str, System); 6] = [
    ("gps", System::Gps),
    ("glonass", System::Glonass),
    ("galileo", System::Galileo),
    ("bds", System::Bds),
    ("qzss", System::Qzss),
    ("navic", System::Navic),
];
/// The decimals of position and altitude for each mode: L89 R2.0 Protocol 1.0, 2.4.25.
const PRECISIONS: [(u8, u8); 4] = [(4, 1), (5, 2), (6, 3), (7, 3)];
const SHORTEST_INTERVAL: Duration = Duration::from_millis(10);

#[derive(Clone, Debug, Default)]
pub struct Config {
    pub baud: u32,
    pub binary: bool,
    pub engine_off: bool,
    pub standby: bool,
    pub sleep_locked: bool,
    pub periodic: Option<Periodic>,
    /// The on-time and the period of TricklePower, in milliseconds.
    pub trickle: Option<(f64, f64)>,
    pub interval: Duration,
    pub min_snr: f64,
    pub elevation_mask: f64,
    pub static_threshold: f64,
    pub limits: Option<NavigationLimits>,
    /// By `System`: its place in the variant's constellations, if it is searched for.
    pub searched: [Option<usize>; SYSTEMS],
    /// By `System`: which of [`BANDS`] are tracked.
    pub bands: [[bool; 3]; SYSTEMS],
    pub sbas: Sbas,
    pub nmea: Option<Nmea>,
    pub decimals: Decimals,
    /// The talker of the sentences that are about no one constellation.
    pub talker: String,
    pub debug_log: u8,
    pub rtcm_blocked: bool,
    pub fences: Vec<Option<Fence>>,
    pub odometer_on: bool,
    pub odometer_initial: f64,
    pub survey: SurveyPlan,
    pub external_antenna: bool,
    pub log: LogTriggers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nmea {
    V410,
    V301,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Periodic {
    pub run: Duration,
    pub sleep: Duration,
    /// Used when there is no fix.
    pub second_run: Duration,
    pub second_sleep: Duration,
    pub deaf: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Decimals {
    pub utc: u8,
    pub position: u8,
    pub altitude: u8,
    pub dop: u8,
    pub speed: u8,
    pub speed_kmh: u8,
    pub course: u8,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Sbas {
    pub unused: bool,
    /// There is no fix without corrections.
    pub required: bool,
    /// Bits of the systems that are left out.
    pub excluded: u32,
    pub mode: f64,
    pub flags: u32,
    pub prn: f64,
    pub timeout: f64,
}

/// One setting's active values, in seconds and m/s.
pub struct Values<'a> {
    variant: &'a Variant,
    setting: &'a Setting,
    all: &'a [f64],
}

impl Values<'_> {
    fn first(&self) -> f64 {
        self.all[self.setting.cells.start] * self.variant.fields[self.setting.cells.start].scale
    }

    fn find(&self, name: &str) -> Option<f64> {
        self.variant.field(self.setting, name).map(|cell| self.all[cell] * self.variant.fields[cell].scale)
    }

    pub fn get(&self, name: &str) -> f64 {
        self.find(name).unwrap_or_default()
    }

    fn time(&self, name: &str) -> Duration {
        milliseconds(self.get(name))
    }
}

fn milliseconds(seconds: f64) -> Duration {
    Duration::from_millis((seconds * 1000.0).round() as u64)
}

/// What decides the signals that are tracked.
struct Search {
    systems: [bool; SYSTEMS],
    dual_band: bool,
    b1c: bool,
}

impl Config {
    pub fn new(variant: &Variant, active: &[f64]) -> Self {
        let mut config = Self {
            interval: Duration::from_secs(1),
            elevation_mask: 5.0,
            nmea: Some(Nmea::V410),
            decimals: Decimals { utc: 3, position: 6, altitude: 3, dop: 2, speed: 2, speed_kmh: 2, course: 2 },
            ..Self::default()
        };
        let mut search = Search { systems: [true; SYSTEMS], dual_band: true, b1c: false };
        for setting in &variant.settings {
            if let Some(effect) = setting.effect {
                config.apply(effect, &Values { variant, setting, all: active }, &mut search);
            }
        }
        if let Some((_, period)) = config.trickle {
            config.interval = Duration::from_secs((period / 1000.0).round().max(1.0) as u64);
        }
        search.systems[System::Sbas as usize] &= !config.limits.is_some_and(|limits| limits.no_sbas);
        let mut talkers = Vec::new();
        for (index, one) in variant.constellations.iter().enumerate() {
            if search.systems[one.system as usize] {
                let [l1, l5, b1c] = one.signals.map(|signal| signal.is_some());
                config.searched[one.system as usize] = Some(index);
                config.bands[one.system as usize] = [l1, l5 && (search.dual_band || !l1), b1c && search.b1c];
                if one.system != System::Sbas {
                    talkers.push(&one.talker);
                }
            }
        }
        talkers.dedup();
        config.talker = if let [only] = talkers[..] { only.clone() } else { variant.traits.combined_talker.clone() };
        config
    }

    fn apply(&mut self, effect: Effect, values: &Values<'_>, search: &mut Search) {
        let (first, on) = (values.first(), values.first() != 0.0);
        match effect {
            Effect::Line => (self.baud, self.binary) = (values.get("baud") as u32, values.find("nmea") == Some(0.0)),
            Effect::Engine => self.engine_off = !on,
            Effect::Standby => self.standby = on,
            Effect::SleepLock => self.sleep_locked = on,
            Effect::Periodic => {
                let periodic = Periodic {
                    run: values.time("run"),
                    sleep: values.time("sleep"),
                    second_run: values.time("second_run"),
                    second_sleep: values.time("second_sleep"),
                    deaf: values.get("deaf") != 0.0,
                };
                self.periodic = (values.get("mode") != 0.0 && !periodic.run.is_zero()).then_some(periodic);
            }
            Effect::Trickle => {
                let (duty, on_time) = (values.get("duty").max(1.0), values.time("on_time").as_millis() as f64);
                self.trickle = (duty < 1000.0).then_some((on_time, on_time * 1000.0 / duty));
            }
            Effect::FixInterval => self.interval = milliseconds(first).max(SHORTEST_INTERVAL),
            Effect::MinSnr => self.min_snr = first,
            Effect::ElevationMask => self.elevation_mask = first,
            Effect::StaticThreshold => self.static_threshold = first,
            Effect::NavigationMode => {
                let modes = &values.variant.traits.navigation_modes;
                self.limits = modes.iter().find(|limits| f64::from(limits.mode) == first).copied();
            }
            Effect::Constellations => {
                for (name, system) in SWITCHES {
                    search.systems[system as usize] &= values.find(name) != Some(0.0);
                }
                // SBAS corrects GPS alone.
                search.systems[System::Sbas as usize] &= values.get("gps") != 0.0;
            }
            Effect::StopQzss => search.systems[System::Qzss as usize] &= !on,
            Effect::DualBand => search.dual_band = on,
            Effect::B1c => search.b1c = on,
            Effect::SbasSearch => search.systems[System::Sbas as usize] &= first == 1.0,
            Effect::SbasSystems => self.sbas.excluded = !(first as u32),
            Effect::SbasParameters => {
                let (mode, flags, prn) = (values.get("mode"), values.get("flags") as u32, values.get("prn"));
                self.sbas = Sbas { mode, flags, prn, ..self.sbas };
            }
            Effect::DgpsMode => self.sbas.unused |= first != 2.0,
            Effect::DgpsControl => {
                self.sbas.unused |= values.get("selection") == 2.0;
                self.sbas.required = values.get("selection") == 1.0;
                self.sbas.timeout = values.get("timeout");
            }
            Effect::NmeaVersion => self.nmea = on.then_some(if first == 2.0 { Nmea::V301 } else { Nmea::V410 }),
            Effect::Decimals => {
                let digits = |name| values.find(name).unwrap_or(values.get("speed")).min(9.0) as u8;
                let [utc, position, altitude, dop, speed, speed_kmh, course] =
                    ["utc", "position", "altitude", "dop", "speed", "speed_kmh", "course"].map(digits);
                self.decimals = Decimals { utc, position, altitude, dop, speed, speed_kmh, course };
            }
            Effect::Precision => {
                (self.decimals.position, self.decimals.altitude) =
                    PRECISIONS[(first as usize).min(PRECISIONS.len() - 1)];
            }
            Effect::DebugLog => self.debug_log = first as u8,
            Effect::RtcmPort => self.rtcm_blocked = first != 127.0,
            Effect::Geofence => self.fences.push(Fence::new(values)),
            Effect::Odometer => {
                (self.odometer_on, self.odometer_initial) = (values.get("enabled") != 0.0, values.get("initial"))
            }
            Effect::Survey => self.survey = SurveyPlan::new(values),
            Effect::AntennaMode => self.external_antenna = first == 2.0,
            Effect::Logging => self.log.enabled = values.find("stopped").map_or(on, |stopped| stopped == 0.0),
            Effect::LogTriggers => {
                (self.log.mode, self.log.needs_3d) = (values.get("mode") as u32, values.get("needs_3d") != 0.0)
            }
            Effect::LogInterval => self.log.seconds = first,
            Effect::LogSpeed => self.log.speed = first,
            Effect::LogDistance => self.log.distance = first,
        }
    }
}
