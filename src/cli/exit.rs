//! Exit codes, and the errors that end a subcommand.

use crate::record::Totals;
use std::fmt::Display;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Passed = 0,
    /// A module failed, or `diff`, `check` or `verify` found something.
    Failed = 1,
    /// Bad arguments or files, or no case ran.
    Usage = 2,
    Rig = 3,
    Interrupted = 130,
}

impl From<Totals> for Exit {
    fn from(totals: Totals) -> Self {
        match totals {
            Totals { failed: 1.., .. } => Self::Failed,
            Totals { errors: 1.., .. } => Self::Rig,
            Totals { passed: 0, .. } => Self::Usage,
            _ => Self::Passed,
        }
    }
}

#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self { exit: Exit::Usage, message: message.to_string() }
    }

    pub fn rig(message: impl Display) -> Self {
        Self { exit: Exit::Rig, message: message.to_string() }
    }
}

impl From<crate::yaml::Error> for Failure {
    fn from(error: crate::yaml::Error) -> Self {
        Self::usage(error)
    }
}

impl From<crate::record::store::Error> for Failure {
    fn from(error: crate::record::store::Error) -> Self {
        Self::rig(error)
    }
}
