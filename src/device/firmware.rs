//! Compares firmware versions by number.

use regex_lite::Regex;
use std::sync::LazyLock;

/// The ways in which a version tells its release, in the order in which they are looked for.
static SCHEMES: LazyLock<Vec<Regex>> =
    LazyLock::new(|| [r"R\d+A\d+", r"\d+(\.\d+)+"].into_iter().flat_map(Regex::new).collect());

/// False also where the two are numbered in different ways.
pub fn is_at_least(version: &str, first: &str) -> bool {
    let (version, first) = (release(version), release(first));
    version.scheme == first.scheme && version.numbers >= first.numbers
}

/// Whether it holds a release such as R01A06 or 2.6.0.
pub fn names_a_release(version: &str) -> bool {
    release(version).scheme.is_some()
}

struct Release {
    /// Without a scheme, every number in the version counts.
    scheme: Option<usize>,
    numbers: Vec<u64>,
}

fn release(version: &str) -> Release {
    let found = SCHEMES.iter().enumerate().find_map(|(scheme, pattern)| Some((scheme, pattern.find(version)?)));
    let text = found.map_or(version, |(_, found)| found.as_str());
    let numbers = text.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse).collect();
    Release { scheme: found.map(|(scheme, _)| scheme), numbers }
}

#[cfg(test)]
mod tests {
    #[rstest::rstest]
    #[case("L89HANR02A01S", "R01A06")]
    #[case("L89HANR01A100S", "L89HANR01A99S")]
    #[case("REYAX_RYS3520_V2.10.0_20230323", "REYAX_RYS3520_V2.6.0_20240101")]
    #[case("ACME1R10", "ACME1R9")]
    fn compares_by_number(#[case] later: &str, #[case] earlier: &str) {
        assert!(super::is_at_least(later, earlier) && super::is_at_least(later, later));
        assert!(!super::is_at_least(earlier, later));
    }
}
