//! Profiles: variants, firmware, identity, settings and output facts.

mod base;
pub mod behaviour;
pub mod contract;
mod facts;
pub mod file;
pub mod firmware;
mod handling;
pub mod model;
mod profiles;
mod replies;
mod resolve;
mod restore;
pub mod rule;
pub mod stimulus;
pub mod template;
#[cfg(test)]
mod tests;

pub use model::Variant;
pub use profiles::{Identity, Profiles, variant_id};
