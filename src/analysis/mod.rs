//! Stream rules and statistics over timestamped frames.

pub mod cadence;
pub mod derived;
pub mod fix;
pub mod rules;
pub mod statistics;
pub mod survey;
pub mod trials;
