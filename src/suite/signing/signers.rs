//! OpenSSH's allowed-signers file: whose keys count, for what, and when.

use crate::error::Error;
use crate::record::signature::NAMESPACE;
use crate::yaml::{self, Position, Source};
use chrono::{DateTime, NaiveDateTime, Utc};
use regex_lite::Regex;
use ssh_key::PublicKey;
use std::path::Path;

pub struct Signers {
    file: String,
    entries: Vec<Entry>,
}

struct Entry {
    line: usize,
    names: String,
    key: PublicKey,
    /// Why its options do not let it sign a run now.
    restriction: Option<String>,
}

impl Signers {
    pub fn read(path: &Path) -> Result<Self, Error> {
        Ok(Self::parse(&Source::read(path)?, Utc::now())?)
    }

    fn parse(source: &Source, now: DateTime<Utc>) -> Result<Self, yaml::Error> {
        let mut entries = Vec::new();
        for (text, line) in source.text.lines().map(str::trim).zip(1..) {
            if !text.is_empty() && !text.starts_with('#') {
                let position = Position { file: source.name.clone(), line };
                entries.push(entry(text, line, now).map_err(|cause| yaml::Error::at(&position, cause))?);
            }
        }
        Ok(Self { file: source.name.to_string(), entries })
    }

    /// Whose key it is, or why it does not count.
    pub fn owner(&self, key: &PublicKey) -> Result<&str, String> {
        let mut refusal = format!("is not in {}", self.file);
        for entry in self.entries.iter().filter(|entry| entry.key.key_data() == key.key_data()) {
            match &entry.restriction {
                None => return Ok(&entry.names),
                Some(why) => refusal = format!("belongs to {}, but {why} ({}:{})", entry.names, self.file, entry.line),
            }
        }
        Err(refusal)
    }
}

/// `NAMES [OPTIONS] TYPE KEY [COMMENT]`.
fn entry(text: &str, line: usize, now: DateTime<Utc>) -> Result<Entry, String> {
    let words = split_outside_quotes(text, char::is_whitespace);
    let key_at = |at: usize| PublicKey::from_openssh(&words.get(at..at + 2)?.join(" ")).ok();
    let (options, key) = match (key_at(1), key_at(2)) {
        (Some(key), _) => ("", key),
        (None, Some(key)) => (words[1], key),
        _ if key_at(0).is_some() => return Err("the signer's name must come before the key".into()),
        _ => return Err("write a name, then a public key as its .pub file has it".into()),
    };
    let mut restriction = None;
    for option in split_outside_quotes(options, |c| c == ',') {
        restriction = restriction.or(restriction_by(option, now)?);
    }
    Ok(Entry { line, names: words[0].replace('"', ""), key, restriction })
}

fn split_outside_quotes(text: &str, separates: fn(char) -> bool) -> Vec<&str> {
    let mut is_quoted = false;
    let pieces = text.split(|c| {
        is_quoted ^= c == '"';
        !is_quoted && separates(c)
    });
    pieces.filter(|piece| !piece.is_empty()).collect()
}

/// An option that is not known is an error, since it may be meant to restrict the key.
fn restriction_by(option: &str, now: DateTime<Utc>) -> Result<Option<String>, String> {
    let (name, value) = option.split_once('=').unwrap_or((option, ""));
    let value = value.trim_matches('"');
    let (applies, why) = match &*name.to_ascii_lowercase() {
        "cert-authority" => (true, "is listed only as a certificate authority".into()),
        "namespaces" => (!allows_our_namespace(value), format!("may not sign for `{NAMESPACE}`")),
        "valid-after" => (now < time(value)?, format!("is not valid before {value}")),
        "valid-before" => (now > time(value)?, format!("expired on {value}")),
        _ => return Err(format!("`{name}` is not an option of an allowed-signers file")),
    };
    Ok(applies.then_some(why))
}

/// Patterns with `*` and `?`; one with `!` before it forbids.
fn allows_our_namespace(patterns: &str) -> bool {
    let matches = |pattern: &str| {
        let pattern = regex_lite::escape(pattern).replace(r"\*", ".*").replace(r"\?", ".");
        Regex::new(&format!("^{pattern}$")).is_ok_and(|pattern| pattern.is_match(NAMESPACE))
    };
    patterns.split(',').any(matches) && !patterns.split(',').filter_map(|one| one.strip_prefix('!')).any(matches)
}

/// In UTC, with or without the `Z` that says so.
fn time(text: &str) -> Result<DateTime<Utc>, String> {
    let digits = text.trim_end_matches(['Z', 'z']);
    let time = NaiveDateTime::parse_from_str(&format!("{digits:0<14}"), "%Y%m%d%H%M%S").ok();
    let time = time.filter(|_| [8, 12, 14].contains(&digits.len()));
    time.map(|time| time.and_utc()).ok_or(format!("`{text}` is not a time such as 20300630 or 203006301200"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    const KEY: &str = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAILM+rvN+ot98qgEN796jTiQfZfG1KaT0PtFDJ/XFSqti";

    fn owner(text: &str) -> String {
        let source = Source::builtin("signers", text.replace("KEY", KEY));
        match Signers::parse(&source, "2030-06-30T12:00:00Z".parse().unwrap()) {
            Ok(signers) => signers.owner(&PublicKey::from_openssh(KEY).unwrap()).map_or_else(|why| why, Into::into),
            Err(error) => error.to_string(),
        }
    }

    #[rstest]
    #[case("qa KEY", "qa")]
    #[case("# the lab\n\n  qa,lead\tKEY  an \"old laptop", "qa,lead")]
    #[case(
        "\"QA lead\" namespaces=\"git,gnss-*\",valid-after=\"20300630\",valid-before=\"203006301201Z\" KEY",
        "QA lead"
    )]
    #[case("old valid-before=\"20200101\" KEY\nnew KEY", "new")]
    #[case("", "is not in signers")]
    #[case("qa namespaces=\"git\" KEY", "belongs to qa, but may not sign for `gnss-hil` (signers:1)")]
    #[case("qa namespaces=\"*,!gnss-hi?\" KEY", "belongs to qa, but may not sign for `gnss-hil` (signers:1)")]
    #[case("qa valid-before=\"20300630\" KEY", "belongs to qa, but expired on 20300630 (signers:1)")]
    #[case("qa valid-after=\"20300701\" KEY", "belongs to qa, but is not valid before 20300701 (signers:1)")]
    #[case("qa cert-authority KEY", "belongs to qa, but is listed only as a certificate authority (signers:1)")]
    #[case("qa KEY\nKEY qa", "signers:2: the signer's name must come before the key")]
    #[case("qa ssh-ed25519 AAAA", "signers:1: write a name, then a public key as its .pub file has it")]
    #[case("qa valid-until=\"20200101\" KEY", "signers:1: `valid-until` is not an option of an allowed-signers file")]
    #[case("qa valid-before=\"2030\" KEY", "signers:1: `2030` is not a time such as 20300630 or 203006301200")]
    fn a_key_counts_as_its_line_says(#[case] text: &str, #[case] expected: &str) {
        assert_eq!(owner(text), expected);
    }
}
