//! What ends a whole job. A module's failure is a result, not an error.

use std::fmt::Display;

/// Why a suite could not be loaded, run or written.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option or a file is wrong.
    Input,
    /// The host or the rig has failed, as with a full disk.
    Rig,
    /// A signal has stopped the work.
    Interrupted,
}

impl Error {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn rig(message: impl Display) -> Self {
        Self::new(ErrorKind::Rig, message)
    }

    /// Puts `context` and a colon before the message.
    pub(crate) fn during(self, context: &str) -> Self {
        Self::new(self.kind, format!("{context}: {self}"))
    }
}
