//! Standard NMEA sentences.

/// A satellite constellation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum System {
    Gps,
    Sbas,
    Glonass,
    Galileo,
    Bds,
    Qzss,
    Navic,
}
