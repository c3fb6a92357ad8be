//! Result codes in words, for readers who do not know a dialect by heart.

use super::dialect::{Dialect, sirf};
use super::sentence::Sentence;
use regex_lite::{Captures, Regex};
use std::sync::LazyLock;

/// A sentence or a binary ack as a scenario, a failure or an excerpt writes it.
static ANSWER: LazyLock<Regex> = LazyLock::new(|| {
    let sentence = r"(?<body>P[A-Z0-9]{4,}(?:,[\w.|?-]*)*,[\w.|?-]+)(?:\*[0-9A-Fa-f]{1,2})?";
    let binary = r"(?<mid>MID1[12])\b(?: 0[BC][0-9A-F]+| (?:with|where) id \d+)?";
    Regex::new(&format!(r"\b(?:{sentence}|{binary})")).expect("the pattern is valid")
});

/// `text` with the meaning after each answer in it: `got PAIR001,058,3 (not supported)`.
pub fn explain(text: &str) -> String {
    if !["PAIR", "PMTK", "ERROR", "MID1"].iter().any(|sign| text.contains(sign)) {
        return text.into();
    }
    let with_meaning = |found: &Captures<'_>| {
        let after = found.get(0).map_or("", |whole| &text[whole.end()..]);
        match meaning(found).filter(|_| ends_an_answer(after)) {
            Some(meaning) => format!("{} ({meaning})", &found[0]),
            None => found[0].into(),
        }
    };
    ANSWER.replace_all(text, with_meaning).into()
}

fn meaning(found: &Captures<'_>) -> Option<String> {
    let Some(body) = found.name("body").map(|body| body.as_str()) else {
        return sirf::binary_meaning(found.name("mid")?.as_str()).map(String::from);
    };
    let dialect = Dialect::of(body)?;
    let meanings = choices(body).into_iter().map(|choice| (dialect.meaning)(Sentence::new(&choice)));
    Some(meanings.collect::<Option<Vec<_>>>()?.join(" | "))
}

/// A scenario may allow several codes, as in `PAIR001,104,0|2`.
fn choices(body: &str) -> Vec<String> {
    match body.split(',').find(|field| field.contains('|')) {
        Some(field) => field.split('|').map(|choice| body.replacen(field, choice, 1)).collect(),
        None => vec![body.into()],
    }
}

/// What is quoted stays as it came, and a damaged or longer frame may mean anything.
fn ends_an_answer(after: &str) -> bool {
    let is_damaged = after.starts_with(" (bad checksum)");
    after.is_empty() || after.starts_with(", ") || after.starts_with([' ', ';', ':', ')']) && !is_damaged
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case(
        "expected PAIR001,058,3, got PAIR001,058,0",
        "expected PAIR001,058,3 (not supported), got PAIR001,058,0 (done)"
    )]
    #[case("PAIR001,058,2 or PAIR001,058,4", "PAIR001,058,2 (failed) or PAIR001,058,4 (wrong parameter or checksum)")]
    #[case("$PAIR001,002,1*38", "$PAIR001,002,1*38 (in progress)")]
    #[case("PAIR001,002,5", "PAIR001,002,5 (busy)")]
    #[case("PAIR001,104,0|2, got none", "PAIR001,104,0|2 (done | failed), got none")]
    #[case("PMTK001,220,3,..., got none", "PMTK001,220,3,... (done), got none")]
    // The same digits mean other things in PMTK.
    #[case("PMTK001,220,3,1000; PMTK001,220,0", "PMTK001,220,3,1000 (done); PMTK001,220,0 (invalid command)")]
    #[case("PMTK001,9,1 PMTK001,9,2", "PMTK001,9,1 (not supported) PMTK001,9,2 (failed)")]
    #[case("got PQTMCFGODO,ERROR,1", "got PQTMCFGODO,ERROR,1 (wrong parameter)")]
    #[case("$PQTMCFGANTENNAERROR,2*11", "$PQTMCFGANTENNAERROR,2*11 (failed)")]
    #[case("expected MID11 with id 132, got MID12 0C84", "expected MID11 with id 132 (done), got MID12 0C84 (refused)")]
    fn an_answer_gets_its_meaning(#[case] text: &str, #[case] explained: &str) {
        assert_eq!(super::explain(text), explained);
    }

    #[rstest]
    #[case::unknown_result("PAIR001,058,9")]
    #[case::further_field("PAIR001,058,0,1")]
    #[case::empty_field("PAIR001,058,0,")]
    #[case::damaged("$PAIR001,058,0*00 (bad checksum)")]
    #[case::quoted("`$PAIR001,058,0*37`")]
    #[case::any_result("PAIR001,058,?")]
    #[case::one_unknown_choice("PAIR001,058,0|9")]
    #[case::values("PAIR059,0")]
    #[case::another_message("MID110 or MID128")]
    fn no_meaning_is_guessed(#[case] text: &str) {
        assert_eq!(super::explain(text), text);
    }
}
