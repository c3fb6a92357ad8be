//! Holds frames to what a step expects. No I/O and no clock.

mod received;
mod replies;
mod tally;

pub use received::{Messages, Received};
pub use replies::{NO_REPLY, Replies, Taken, Turn};
pub use tally::Tally;
