//! labgrid places, driven through `labgrid-client`.
//!
//! A reservation keeps a run out even if the same user made it on the same host, except the one in `LG_TOKEN`. That
//! place is acquired and released if it is only reserved, and is used and left acquired if this user on this host has
//! it. If it is another's, `LG_USERNAME` and `LG_HOSTNAME` must be set to the owner's.
//!
//! Limits:
//! - The client does not see `LG_ENV`, so a coordinator that only that file names is not used.
//! - The serial port is reached directly, even with `LG_PROXY`.
//! - The list of settings to restore stays on the host of the run. After a second Ctrl-C the place is released, so a
//!   job on another host can get the module before it is restored.
//! - labgrid checks only the user name on a release. If the place was taken from a run and acquired by the same user on
//!   another host, the run releases that too.
//! - After SIGKILL a reservation expires in a minute or two, or is cancelled by a run with the same state directory.

mod client;
mod held;
mod listing;
mod place;
mod port;
mod request;
mod reservation;
mod wanted;

pub use client::Client;
pub use held::release_places;
pub use place::{Acquired, Place};
pub use request::{Request, Siblings};
pub use wanted::{Wanted, tag};
