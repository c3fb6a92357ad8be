//! The closed set of behaviours that a profile can bind to its settings, commands and messages.

use crate::protocol::nmea::System;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;

/// What a setting does to the simulated receiver. Most effects read the first field, as in the built-in command that
/// sets it; for a switch, 1 is on. These read fields by name:
/// - `line`: `baud`, and optionally `nmea` (0 is SiRF binary)
/// - `constellations`: `gps`, and optionally `glonass`, `galileo`, `bds`, `qzss`, `navic`
/// - `decimals`: `utc`, `position`, `altitude`, `dop`, `speed`, `course`, and optionally `speed_kmh`
/// - `periodic`: `mode`, `run`, `sleep`, `second_run`, `second_sleep`, and optionally `deaf`
/// - `trickle`: `duty`, `on_time`
/// - `geofence`: `enabled`, `shape`, `radius`, and `lat0`, `lon0` to `lat3`, `lon3`
/// - `odometer`: `enabled`, `initial`
/// - `survey`: `mode`, `duration`, `accuracy`, `x`, `y`, `z`
/// - `sbas-parameters`: `mode`, `flags`, `prn`
/// - `dgps-control`: `selection`, `timeout`
/// - `log-triggers`: `mode`, `needs_3d`
/// - `logging`: optionally `stopped`, for a field in which 1 is off
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Effect {
    Line,
    Engine,
    Standby,
    SleepLock,
    Periodic,
    Trickle,
    FixInterval,
    MinSnr,
    ElevationMask,
    StaticThreshold,
    NavigationMode,
    Constellations,
    StopQzss,
    DualBand,
    B1c,
    SbasSearch,
    SbasSystems,
    SbasParameters,
    DgpsMode,
    DgpsControl,
    NmeaVersion,
    Decimals,
    Precision,
    DebugLog,
    RtcmPort,
    Geofence,
    Odometer,
    Survey,
    AntennaMode,
    Logging,
    LogTriggers,
    LogInterval,
    LogSpeed,
    LogDistance,
}

impl Effect {
    /// The fields that a setting with this effect must have. The other effects read the first field.
    pub fn fields(self) -> &'static [&'static str] {
        match self {
            Self::Line => &["baud"],
            Self::Periodic => &["mode", "run", "sleep", "second_run", "second_sleep"],
            Self::Trickle => &["duty", "on_time"],
            Self::Constellations => &["gps"],
            Self::SbasParameters => &["mode", "flags", "prn"],
            Self::DgpsControl => &["selection", "timeout"],
            Self::Decimals => &["utc", "position", "altitude", "dop", "speed", "course"],
            Self::Geofence => {
                &["enabled", "shape", "radius", "lat0", "lon0", "lat1", "lon1", "lat2", "lon2", "lat3", "lon3"]
            }
            Self::Odometer => &["enabled", "initial"],
            Self::Survey => &["mode", "duration", "accuracy", "x", "y", "z"],
            Self::LogTriggers => &["mode", "needs_3d"],
            _ => &[],
        }
    }
}

/// What a command does besides changing settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    HotStart,
    WarmStart,
    ColdStart,
    /// Miss commands for a moment, then send the boot output.
    Announce,
    Reboot,
    /// Every setting takes its default, in flash too.
    FactoryReset,
    /// The same, from the next reboot on.
    RestoreDefaults,
    Save,
    SaveNavigation,
    /// Stop listening until a reboot, unless sleep is locked out.
    Doze,
    /// Power down for the seconds in the first parameter, or for good if they are 0.
    Backup,
    ResetOdometer,
    /// Send once the message whose rate the form's setting holds.
    Poll,
    LogNow,
    EraseLog,
    DumpLogNmea,
    DumpLogPair,
    DumpLogFlash,
    DumpLogSector,
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// What a setting survives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Storage {
    /// Nothing, not even a start of the GNSS engine. It cannot be saved.
    Engine,
    /// Starts of the engine. It cannot be saved.
    Volatile,
    /// Starts of the engine; a reboot and power loss if saved.
    Running,
    /// A reboot; power loss if saved.
    #[default]
    Backup,
    /// Everything, without a save.
    Flash,
}

/// When a stored value takes effect. With `never` it is stored and ignored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Applies {
    #[default]
    Now,
    /// At the next start of the engine.
    Restart,
    Reboot,
    Never,
}

/// When a periodic message is due.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Pace {
    #[default]
    Fix,
    /// With each fix, but at most once a second.
    Second,
    /// With each fix up to 1 Hz, and not at all above.
    SlowFix,
}

/// Something that the module knows, for use in a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    Firmware,
    Week,
    TimeOfWeek,
    Jamming,
    AntennaStatus,
    AntennaText,
    AntennaPower,
    LogRecords,
    LogPercent,
    TrickleOnTime,
    TrickleInterval,
    TrickleCycling,
    /// The first parameter of the command being answered.
    Argument,
}

impl Variable {
    pub const NAMES: [(&str, Self); 13] = [
        ("firmware", Self::Firmware),
        ("week", Self::Week),
        ("tow", Self::TimeOfWeek),
        ("jamming_status", Self::Jamming),
        ("antenna_status", Self::AntennaStatus),
        ("antenna_text", Self::AntennaText),
        ("antenna_power", Self::AntennaPower),
        ("log_records", Self::LogRecords),
        ("log_percent", Self::LogPercent),
        ("trickle_on_time", Self::TrickleOnTime),
        ("trickle_interval", Self::TrickleInterval),
        ("trickle_cycling", Self::TrickleCycling),
        ("argument", Self::Argument),
    ];
}

/// A periodic message that the simulator knows how to compose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Composer {
    Standard(Standard),
    Quectel(Quectel),
    /// RTCM 1005.
    Station,
    Msm4(System),
    Msm7(System),
    Ephemeris(System),
    Sirf(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    Gga,
    Rmc,
    Gll,
    Vtg,
    Gsa,
    Gsv,
    Zda,
    Grs,
    Gst,
    Gns,
    Rlm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quectel {
    Epe,
    GeofenceStatus,
    SurveyStatus,
    Pvt,
    ProtectionLevel,
    Dop,
    Velocity,
    Odometer,
}

impl Composer {
    pub fn named(name: &str) -> Option<Self> {
        use System::{Bds, Galileo, Glonass, Gps, Qzss};
        Some(match name {
            "GGA" => Self::Standard(Standard::Gga),
            "RMC" => Self::Standard(Standard::Rmc),
            "GLL" => Self::Standard(Standard::Gll),
            "VTG" => Self::Standard(Standard::Vtg),
            "GSA" => Self::Standard(Standard::Gsa),
            "GSV" => Self::Standard(Standard::Gsv),
            "ZDA" => Self::Standard(Standard::Zda),
            "GRS" => Self::Standard(Standard::Grs),
            "GST" => Self::Standard(Standard::Gst),
            "GNS" => Self::Standard(Standard::Gns),
            "RLM" => Self::Standard(Standard::Rlm),
            "PQTMEPE" => Self::Quectel(Quectel::Epe),
            "PQTMGEOFENCESTATUS" => Self::Quectel(Quectel::GeofenceStatus),
            "PQTMSVINSTATUS" => Self::Quectel(Quectel::SurveyStatus),
            "PQTMPVT" => Self::Quectel(Quectel::Pvt),
            "PQTMPL" => Self::Quectel(Quectel::ProtectionLevel),
            "PQTMDOP" => Self::Quectel(Quectel::Dop),
            "PQTMVEL" => Self::Quectel(Quectel::Velocity),
            "PQTMODO" => Self::Quectel(Quectel::Odometer),
            "RTCM1005" => Self::Station,
            "RTCM1019" => Self::Ephemeris(Gps),
            "RTCM1020" => Self::Ephemeris(Glonass),
            "RTCM1042" => Self::Ephemeris(Bds),
            "RTCM1044" => Self::Ephemeris(Qzss),
            "RTCM1046" => Self::Ephemeris(Galileo),
            "RTCM1074" => Self::Msm4(Gps),
            "RTCM1084" => Self::Msm4(Glonass),
            "RTCM1094" => Self::Msm4(Galileo),
            "RTCM1114" => Self::Msm4(Qzss),
            "RTCM1124" => Self::Msm4(Bds),
            "RTCM1077" => Self::Msm7(Gps),
            "RTCM1087" => Self::Msm7(Glonass),
            "RTCM1097" => Self::Msm7(Galileo),
            "RTCM1117" => Self::Msm7(Qzss),
            "RTCM1127" => Self::Msm7(Bds),
            _ => Self::Sirf(super::template::binary_id(name).filter(|id| [2, 4, 7, 9, 41, 50, 52].contains(id))?),
        })
    }
}
