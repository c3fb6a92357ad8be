//! A hardware-in-the-loop test harness for GNSS modules.

mod analysis;
mod cli;
mod device;
mod logfile;
mod protocol;
mod record;
mod report;
mod sim;
mod transport;
mod yaml;

#[doc(hidden)]
pub use cli::main;
