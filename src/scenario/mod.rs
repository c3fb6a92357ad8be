//! Scenario files to a checked plan. No I/O with a module.

pub mod action;
pub mod condition;
mod expand;
pub mod expectation;
pub mod file;
mod firmware;
mod keys;
mod load;
mod origin;
pub mod outgoing;
pub mod pattern;
mod plan;
pub mod values;
mod verify;

pub use expand::glob_matches;
pub use load::{load, load_builtin};
pub use plan::{Case, Plan, Scenario};

/// Fields that every sentence has, beside those by position.
pub const SENTENCE_FIELDS: [&str; 3] = ["talker", "field_count", "has_checksum"];
