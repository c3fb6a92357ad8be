//! How much of a variant's documented behaviour the scenarios check.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Coverage {
    pub commands: Covered,
    pub range_ends: Covered,
    pub refusals: Covered,
    pub messages: Covered,
    /// Defects that a serial line cannot show.
    pub not_verified: Vec<NotVerified>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Covered {
    pub covered: usize,
    pub total: usize,
    pub missing: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct NotVerified {
    pub name: String,
    pub reason: String,
}
