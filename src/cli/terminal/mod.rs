//! What the user sees and sends: output, progress, signals and the exit code.

pub mod exit;
pub mod output;
pub mod progress;
pub mod signals;
mod time_left;
