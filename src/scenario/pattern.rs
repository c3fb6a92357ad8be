//! A sentence with wildcards.

use crate::protocol::sentence::{self, Sentence};
use crate::protocol::value::{number, same_field};
use std::fmt;

#[derive(Clone, Debug)]
pub struct Pattern {
    body: String,
}

impl Pattern {
    pub fn parse(text: &str) -> Result<Self, String> {
        let pattern = Self { body: sentence::body_of(text)?.into() };
        let address = pattern.address();
        if !address.starts_with(|c: char| c.is_ascii_uppercase()) || !address.chars().all(|c| c.is_ascii_alphanumeric())
        {
            return Err(format!(
                "`{text}` does not start with a sentence's address; inside `[...]` a sentence needs quotes, or it splits at its commas"
            ));
        }
        if pattern.sentence().fields().skip_while(|field| *field != "...").count() > 1 {
            return Err(format!("`...` can only be the last field of `{text}`"));
        }
        Ok(pattern)
    }

    pub fn sentence(&self) -> Sentence<'_> {
        Sentence::new(&self.body)
    }

    pub fn address(&self) -> &str {
        self.sentence().address()
    }

    /// A standard sentence may be written without its talker.
    pub fn addresses(&self, heard: Sentence<'_>) -> bool {
        [heard.address(), heard.name()].contains(&self.address())
    }

    pub fn matches(&self, heard: Sentence<'_>) -> bool {
        if !self.addresses(heard) {
            return false;
        }
        let mut fields = heard.fields();
        for wanted in self.sentence().fields() {
            if wanted == "..." {
                return true;
            }
            if !fields.next().is_some_and(|field| field_matches(wanted, field)) {
                return false;
            }
        }
        fields.next().is_none()
    }

    /// The names in `?name` fields, with their positions.
    pub fn captures(&self) -> impl Iterator<Item = (usize, &str)> {
        let named = |(index, field)| Some((index, str::strip_prefix(field, '?').filter(|name| !name.is_empty())?));
        self.sentence().fields().enumerate().filter_map(named)
    }

    /// How many fields are literal. Of two patterns that fit a frame, the stricter takes it.
    pub fn strictness(&self) -> usize {
        self.sentence().fields().filter(|field| !field.contains(['?', '|']) && !field.contains("..")).count()
    }
}

fn field_matches(wanted: &str, field: &str) -> bool {
    if let Some(name) = wanted.strip_prefix('?') {
        return name.is_empty() || !field.is_empty();
    }
    wanted.split('|').any(|option| match option.split_once("..").map(|(min, max)| (number(min), number(max))) {
        Some((Some(min), Some(max))) => number(field).is_some_and(|field| (min..=max).contains(&field)),
        _ => same_field(option, field),
    })
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.body)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("PAIR071,0.4", "PAIR071,0.40", &["PAIR071,0.4,", "PAIR071", "PAIR070,0.4", "PAIR071,4"])]
    #[case("PAIR063,?,1", "PAIR063,,1", &["PAIR063,1"])]
    #[case("PAIR059,?snr", "PAIR059,9", &["PAIR059,"])]
    #[case("PMTK001,220,3,...", "PMTK001,220,3", &["PMTK001,220", "PMTK001,220,2,3"])]
    #[case("PAIR073,-90..90", "PAIR073,-90", &["PAIR073,91", "PAIR073,"])]
    #[case("PAIR001,058,2|4", "PAIR001,58,4", &["PAIR001,058,3"])]
    #[case("ZDA,...", "GNZDA,1", &["GNGGA,1"])]
    #[case("GPZDA,...", "GPZDA,1", &["GNZDA,1"])]
    fn matches_only_what_it_should(#[case] pattern: &str, #[case] good: &str, #[case] bad: &[&str]) {
        let pattern = Pattern::parse(pattern).unwrap();
        assert!(pattern.matches(Sentence::new(good)));
        for bad in bad {
            assert!(!pattern.matches(Sentence::new(bad)), "{bad}");
        }
    }
}
