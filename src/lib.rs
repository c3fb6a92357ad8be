//! A hardware-in-the-loop test harness for GNSS modules.

mod analysis;
mod device;
mod protocol;
mod sim;
mod yaml;
