//! RTK corrections: where they come from, how a rover's case gets them, and how a module serves as a base.

pub mod base;
mod base_setup;
mod rover;
mod rovers;

pub use rover::{await_corrections, end_corrections, start_corrections};
pub use rovers::{Request, Rovers};
