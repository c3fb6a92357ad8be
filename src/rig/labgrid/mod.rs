//! labgrid places, driven through `labgrid-client`.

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
