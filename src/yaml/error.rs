//! Where something stands in a file, and what is wrong with it.

use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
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

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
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

/// The tail of an "unknown ..." message: the nearest known name, or else a few of them.
pub fn suggest<S: AsRef<str>>(wrong: &str, known: impl IntoIterator<Item = S>) -> String {
    const MOST_LISTED: usize = 24;
    let known: Vec<S> = known.into_iter().collect();
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let wrong: String = wrong.to_lowercase().chars().take(64).collect();
    let distance = |name: &&&str| strsim::damerau_levenshtein(&wrong, &name.to_lowercase());
    match known.iter().min_by_key(distance) {
        None => String::new(),
        Some(nearest) if distance(&nearest) <= wrong.len().div_ceil(3) || known.len() > MOST_LISTED => {
            format!("; did you mean `{nearest}`?")
        }
        Some(_) => format!("; expected one of {}", known.join(", ")),
    }
}
