//! Where something stands in a file, and what is wrong with it.

use super::suggest;
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub file: Arc<str>,
    /// From 1; 0 stands for the file as a whole.
    pub line: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(f, "{}", self.file),
            line => write!(f, "{}:{line}", self.file),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{position}: {message}")]
pub struct Error {
    pub position: Position,
    pub message: String,
}

impl Error {
    pub fn at(position: &Position, message: impl fmt::Display) -> Self {
        Self { position: position.clone(), message: message.to_string() }
    }

    pub fn in_file(file: &str, message: impl fmt::Display) -> Self {
        Self::at(&Position { file: file.into(), line: 0 }, message)
    }

    /// Gives a position to an error that has none; the innermost value wins.
    pub(super) fn or_at(self, position: &Position) -> Self {
        if self.position.file.is_empty() { Self::at(position, self.message) } else { self }
    }
}

impl From<Error> for crate::error::Error {
    fn from(error: Error) -> Self {
        Self::input(error)
    }
}

impl serde::de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::at(&Position::default(), message)
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::custom(format!("unknown key `{key}`{}", suggest(key, known)))
    }

    fn unknown_variant(value: &str, known: &'static [&'static str]) -> Self {
        Self::custom(format!("unknown value `{value}`{}", suggest(value, known)))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::custom(format!("the key `{key}` is missing"))
    }
}
