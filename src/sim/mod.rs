//! A module as a state machine: bytes and time in, bytes out.

mod bench;
mod commands;
mod config;
mod faults;
mod features;
mod inbox;
mod module;
mod navigator;
mod output;
mod power;
pub(crate) mod rtcm;
mod rtk;
mod store;
#[cfg(test)]
mod tests;
mod wire;
pub(crate) mod world;

pub use faults::{Fault, drawn_readings};
pub use module::{Module, Options};
