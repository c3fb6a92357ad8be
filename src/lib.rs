//! A hardware-in-the-loop test harness for GNSS modules.
//!
//! The `gnss-hil` program is the usual way to use it. The library runs the same scenarios over a
//! [`Transport`] of your own; see [`Suite`] and `examples/own_transport.rs`.

mod analysis;
mod assurance;
mod cli;
mod device;
mod error;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzzing;
mod logfile;
mod parallel;
mod protocol;
mod record;
mod report;
mod rig;
mod runner;
mod scenario;
mod serve;
mod sim;
mod suite;
mod transport;
mod yaml;

pub use async_trait::async_trait;
#[doc(hidden)]
pub use cli::main;
pub use device::contract::Risk;
pub use device::stimulus::Stimulus;
pub use error::{Error, ErrorKind};
pub use record::Totals;
pub use suite::{Options, Suite};
pub use transport::Transport;
