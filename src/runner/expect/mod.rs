//! Holds frames to what a step expects. No I/O and no clock.

mod only;
mod received;
mod replies;
mod tally;

pub use only::Only;
pub use received::{Messages, Received};
pub use replies::{NO_REPLY, Replies, Taken, Turn};
pub use tally::Tally;
