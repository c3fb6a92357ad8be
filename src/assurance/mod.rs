//! What a set of scenarios proves: its coverage, and the firmware defects that it would catch. No I/O.

mod candidates;
mod coverage;
mod defects;
mod edges;
mod known;
pub mod mutation;
pub mod simulate;
#[cfg(test)]
mod tests;

pub use coverage::coverage;
#[cfg(test)]
pub use defects::other_value;
pub use defects::{Kind, defects};
pub use known::mark_known_failures;

use crate::device::Variant;
use crate::device::model::{CommandSpec, Exclusion};
use crate::scenario::glob_matches;

/// The entry of the profile that takes the defect of this name out of the score.
fn exclusion<'a>(variant: &'a Variant, defect: &str) -> Option<&'a Exclusion> {
    variant.not_verified.iter().find(|one| one.defects.iter().any(|pattern| glob_matches(pattern, defect)))
}

/// The commands that the specification describes, each with its index.
fn documented(variant: &Variant) -> impl Iterator<Item = (usize, &CommandSpec)> {
    variant.commands.iter().enumerate().filter(|(_, command)| command.section.is_some())
}
