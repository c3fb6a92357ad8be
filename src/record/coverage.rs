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

impl Coverage {
    /// What two runs on one variant cover between them.
    pub fn joined(self, other: Self) -> Self {
        let join = |mut ours: Covered, theirs: Covered| {
            // Other totals mean another profile, whose items cannot be compared.
            if ours.total == theirs.total {
                let before = ours.missing.len();
                ours.missing.retain(|name| theirs.missing.contains(name));
                ours.covered = ours.covered.saturating_add(before - ours.missing.len());
            }
            ours
        };
        Self {
            commands: join(self.commands, other.commands),
            range_ends: join(self.range_ends, other.range_ends),
            refusals: join(self.refusals, other.refusals),
            messages: join(self.messages, other.messages),
            not_verified: self.not_verified,
        }
    }
}
