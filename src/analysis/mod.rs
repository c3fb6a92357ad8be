//! Stream rules and statistics over timestamped frames.

pub mod derived;
pub mod rules;
