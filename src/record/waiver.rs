//! Accepted deviations, as a run keeps them.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

/// Everything needed to judge the failures of a run again.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Waivers {
    pub judged_on: NaiveDate,
    pub entries: Vec<Waiver>,
}

/// In `case`, `variant`, `firmware` and the failure, `*` stands for any text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Waiver {
    /// `file:line`.
    pub location: String,
    pub scenario: Option<String>,
    pub case: String,
    pub variant: String,
    pub firmware: String,
    /// The accepted failure: each of these three that is given must match the problem's.
    pub expected: Option<String>,
    pub got: Option<String>,
    pub message: Option<String>,
    pub reason: String,
    pub owner: String,
    /// The last day on which it holds.
    pub expires: NaiveDate,
}
