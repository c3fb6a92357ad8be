//! Exit codes.

use crate::error::ErrorKind;
use crate::record::Totals;
use crate::report::diff::Conclusion;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Passed = 0,
    /// A module failed, or `diff`, `trend`, `check` or `verify` found something.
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
            Totals { passed: 0, failed_should: 0, .. } => Self::Usage,
            _ => Self::Passed,
        }
    }
}

impl From<ErrorKind> for Exit {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Input => Self::Usage,
            ErrorKind::Rig => Self::Rig,
            ErrorKind::Interrupted => Self::Interrupted,
        }
    }
}

impl From<Conclusion> for Exit {
    fn from(conclusion: Conclusion) -> Self {
        match conclusion {
            Conclusion::NoRegression => Self::Passed,
            Conclusion::Regression => Self::Failed,
            Conclusion::NothingCompared => Self::Usage,
        }
    }
}
