//! Text to typed values with positions. The only user of the YAML crates.
//!
//! `serde_yaml` gives no position for a value that parsed, drops merge keys and has no bound on aliases. So the events
//! of `saphyr-parser` build a tree with positions and limits, which feeds serde.

mod de;
mod error;
mod recover;
mod source;
mod suggest;
mod tree;
mod types;

pub use error::{Error, Position};
pub use recover::Recovered;
pub use source::Source;
pub use suggest::{nearest, suggest};
pub use types::{OneOrMany, Span, Spanned, Text, TextOr, parse_duration};

pub fn is_yaml(path: &std::path::Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("yaml") || end.eq_ignore_ascii_case("yml"))
}

/// `value` as a YAML document.
pub fn to_text(value: &impl serde::Serialize) -> Result<String, String> {
    serde_yaml::to_string(value).map_err(|error| error.to_string())
}

/// Refuses a file that a later release wrote.
pub fn check_version(version: Option<&Spanned<u32>>, newest: u32) -> Result<(), Error> {
    match version {
        Some(version) if !(1..=newest).contains(&version.value) => Err(version
            .error(format!("format version {} is unknown; this release reads up to version {newest}", version.value))),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests;
