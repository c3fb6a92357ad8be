//! Scenario files to a checked plan. No I/O with a module.

pub mod action;
mod arithmetic;
mod choice;
pub mod condition;
mod expand;
pub mod expectation;
pub mod file;
mod firmware;
mod lint;
mod load;
mod origin;
pub mod outgoing;
pub mod pattern;
mod plan;
mod read;
mod selection;
pub mod values;

pub use expand::glob_matches;
pub use load::{load, load_builtin};
pub use plan::{Case, Plan, Scenario};
