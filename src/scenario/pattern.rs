//! A sentence with wildcards.

use super::choice;
use crate::protocol::field_type::FieldType;
use crate::protocol::nmea::Kind;
use crate::protocol::sentence::{self, Sentence};
use std::fmt;

#[derive(Clone, Debug)]
pub struct Pattern {
    body: String,
}

impl Pattern {
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.ends_with(",*") || text.contains(",*,") {
            return Err(format!("`{text}` has a `*`; any one field is `?`, and any further fields are `...`"));
        }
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
        Ok(pattern.spelt())
    }

    /// As a module would write it.
    fn spelt(&self) -> Self {
        let name = self.sentence().name();
        let mut body = self.address().to_owned();
        for (index, field) in self.sentence().fields().enumerate() {
            let result = ["OK", "ERROR"].into_iter().find(|word| index == 0 && word.eq_ignore_ascii_case(field));
            body += ",";
            body += &result.map_or_else(|| choice::spelt(field, FieldType::at(name, index)), String::from);
        }
        // No standard sentence comes without fields.
        if body == self.address() && Kind::named(name.as_bytes()).is_some() {
            body += ",...";
        }
        Self { body }
    }

    pub fn is_wildcard(field: &str) -> bool {
        field == "..." || field.starts_with('?')
    }

    pub fn sentence(&self) -> Sentence<'_> {
        Sentence::new(&self.body)
    }

    pub fn address(&self) -> &str {
        self.sentence().address()
    }

    /// A standard sentence may be written without its talker.
    pub fn addresses(&self, received: Sentence<'_>) -> bool {
        [received.address(), received.name()].contains(&self.address())
    }

    pub fn matches(&self, received: Sentence<'_>) -> bool {
        if !self.addresses(received) {
            return false;
        }
        let mut fields = received.fields();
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
        self.sentence()
            .fields()
            .filter(|field| !field.contains(['?', '|', '<', '>', '!']) && !field.contains(".."))
            .count()
    }
}

fn field_matches(wanted: &str, field: &str) -> bool {
    if let Some(name) = wanted.strip_prefix('?') {
        return name.is_empty() || !field.is_empty();
    }
    choice::accepts(wanted, field)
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
    #[case("PAIR059,9..", "PAIR059,37", &["PAIR059,8", "PAIR059,"])]
    #[case("PAIR059, > 9", "PAIR059,10", &["PAIR059,9"])]
    #[case("PQTMCFGODO,ok, 1", "PQTMCFGODO,OK,1", &["PQTMCFGODO,ok,1"])]
    #[case("RMC,?,a,...", "GNRMC,1,A,2", &["GNRMC,1,V,2"])]
    #[case("GNGGA", "GNGGA,1", &["GPGGA,1"])]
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
