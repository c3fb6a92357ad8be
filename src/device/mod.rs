//! Profiles: variants, firmware, identity, settings and output facts.

pub mod contract;
pub mod stimulus;
