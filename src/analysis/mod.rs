//! Stream rules and statistics over timestamped frames.

pub mod against_rig;
pub mod cadence;
pub mod clock;
pub mod derived;
pub mod fix;
pub mod live;
pub mod place;
pub mod reading;
pub mod rtk;
pub mod rules;
pub mod scan;
pub mod statistics;
pub mod survey;
pub mod trials;
