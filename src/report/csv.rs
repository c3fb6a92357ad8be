//! `results.csv` and `measurements.csv`, for spreadsheets.

use super::text;
use crate::record::{CaseResult, Measurement, ModuleRun, Outcome, Run};
use regex_lite::Regex;
use std::borrow::Cow;
use std::sync::LazyLock;

/// How both files start. Without the byte order mark, Excel reads them in the system's code page.
pub const START: &str = "\u{feff}\"started\",\"unit\",\"slot\",";
const OF_A_CASE: [&str; 8] = ["started", "unit", "slot", "variant", "firmware", "connection", "scenario", "case"];
const OF_A_RESULT: [&str; 7] = ["outcome", "level", "attempts", "seconds", "spec", "reason", "waiver"];
const OF_A_MEASUREMENT: [&str; 8] =
    ["measurement", "value", "measured_in", "standard_error", "trials", "min", "max", "within_limit"];

/// What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
static NO_LONGER_TEXT: LazyLock<Regex> = LazyLock::new(|| {
    let month = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
    let number = r"[(.$]?\d[\d\s.,:/%)-]*(?:e[+-]?\d+|[ap]m|t\d[\d:.]*)?";
    let date = format!(r"(?:\d+[ ./-]?)?{month}[ ./-]?\d+|\d+[ ./-]?{month}");
    Regex::new(&format!(r"(?i)^\s*(?:[-+=@#'].*|{number}|{date}|true|false)\s*$")).expect("the pattern is valid")
});

pub fn results(run: &Run) -> Result<Vec<u8>, String> {
    table(run, &OF_A_RESULT, |case| {
        let outcome = match case.outcome {
            Outcome::Pass => "pass",
            Outcome::Fail => "fail",
            Outcome::Error => "error",
            Outcome::Skipped => "skipped",
        };
        vec![[
            outcome.into(),
            if case.level.is_must() { "must" } else { "should" }.into(),
            (case.earlier_attempts.len() + 1).to_string(),
            case.seconds.to_string(),
            cell(&case.id.spec.to_string()),
            cell(&text::in_words(case.reason())),
            run.waiver_of(case).map(|waiver| cell(&text::waiver(waiver))).unwrap_or_default(),
        ]]
    })
}

pub fn measurements(run: &Run) -> Result<Vec<u8>, String> {
    let number = |number: Option<f64>| number.map(|number| number.to_string()).unwrap_or_default();
    let row = |Measurement { name, unit, value, limit, noise, samples, .. }: &Measurement| {
        let within = match (limit.is_set(), limit.allows(*value)) {
            (false, _) => "",
            (true, true) => "yes",
            (true, false) => "no",
        };
        let (trials, min, max) = (samples.len().max(1).to_string(), number(limit.min), number(limit.max));
        [cell(name), number(*value), cell(unit), number(*noise), trials, min, max, within.into()]
    };
    table(run, &OF_A_MEASUREMENT, |case| case.measurements.iter().map(row).collect())
}

/// Each of a case's `rows` stands between the columns that name the case and those of its module's `meta`.
fn table<const N: usize>(
    run: &Run,
    columns: &[&str; N],
    rows: impl Fn(&CaseResult) -> Vec<[String; N]>,
) -> Result<Vec<u8>, String> {
    let write = || -> csv::Result<Vec<u8>> {
        let mut file = Vec::from("\u{feff}");
        let mut writer = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .terminator(csv::Terminator::CRLF)
            .from_writer(&mut file);
        let keys = text::meta_keys(&run.modules);
        let titles = OF_A_CASE.iter().chain(columns).map(|&title| Cow::from(title));
        let titles = titles.chain(keys.iter().map(|key| format!("meta.{}", text::printable(key)).into()));
        writer.write_record(titles.map(Cow::into_owned))?;
        for module in &run.modules {
            let of_module = of_module(run, module);
            let meta = Vec::from_iter(keys.iter().map(|&key| cell(module.meta.get(key).map_or("", String::as_str))));
            for case in &module.cases {
                for row in rows(case) {
                    let of_case = [cell(&case.id.scenario), cell(&case.id.name)];
                    writer.write_record(of_module.iter().chain(&of_case).chain(&row).chain(&meta))?;
                }
            }
        }
        writer.flush()?;
        drop(writer);
        Ok(file)
    };
    write().map_err(|error| error.to_string())
}

fn of_module(run: &Run, module: &ModuleRun) -> [String; 6] {
    let started = run.parts_of(module).map(|part| part.started).min().unwrap_or(run.started);
    let given = |text: &Option<String>| cell(text.as_deref().unwrap_or_default());
    [
        started.to_rfc3339_opts(chrono::SecondsFormat::Secs, true),
        given(&module.unit),
        cell(&module.slot),
        given(&module.identity.variant),
        given(&module.identity.firmware),
        text::connection(module.source).into(),
    ]
}

/// An apostrophe keeps it text. A short whole number needs none, since it reads the same as a number.
fn cell(text: &str) -> String {
    let text = text::printable(text);
    let is_short_number = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    // Nearly every cell starts with a letter and is long, and the pattern is slow.
    let may_change = text.len() < 20 || !text.starts_with(|c: char| c.is_ascii_alphabetic());
    if may_change && !is_short_number && NO_LONGER_TEXT.is_match(&text) { format!("'{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::cell;
    use rstest::rstest;

    #[rstest]
    fn what_a_spreadsheet_would_change_is_marked_as_text(
        #[values(
            "=1+1",
            " =HYPERLINK(\"x\")",
            "+49",
            "-3 dB",
            "@SUM(A1)",
            "'quoted",
            "#N/A",
            "007",
            "12E3",
            "1.10",
            "861234567890123",
            "2026-03",
            "2026-03-04T10:00",
            "3/4",
            "10:30",
            "50%",
            "MAR-26",
            "1 Dec",
            "true"
        )]
        text: &str,
    ) {
        assert_eq!(cell(text), format!("'{text}"));
    }

    #[rstest]
    fn other_text_stays(#[values("SN-007", "42", "0", "lc29h-aa", "Mark", "10 Hz output", "a=b", "%", "")] text: &str) {
        assert_eq!(cell(text), text);
    }

    #[test]
    fn control_characters_cannot_hide_a_formula() {
        assert_eq!(cell("\t=1\r\n=2"), r"\x09=1\x0D\x0A=2");
    }
}
