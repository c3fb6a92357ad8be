//! Results as plain text, the same on a terminal and in JUnit.

use crate::record::{CaseResult, Measurement, ModuleRun, Problem, Source, Totals};
use std::fmt::Write;

/// `text` on one line, without anything that a terminal would obey or XML refuse.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        let _ = match u32::from(c) {
            code @ ..=0xFF if c.is_control() => write!(safe, "\\x{code:02X}"),
            code if reorders || matches!(code, 0xFFFE | 0xFFFF) => write!(safe, "\\u{{{code:X}}}"),
            _ => safe.write_char(c),
        };
    }
    safe
}

/// [`printable`], keeping line breaks.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// What everyone must know about a result that no real module gave.
pub fn caveat(source: Source) -> Option<&'static str> {
    match source {
        Source::Simulator => Some("simulator"),
        Source::Pty => Some("pseudo-terminal"),
        Source::Replay => Some("replayed log"),
        Source::Serial | Source::Network | Source::Custom => None,
    }
}

/// `LC29H (AA), firmware X, 115200 baud, on /dev/ttyUSB0`.
pub fn identity(module: &ModuleRun) -> String {
    let found = &module.identity;
    let parts = [
        Some(found.model.clone().unwrap_or_else(|| "unidentified".into())),
        found.firmware.as_ref().map(|firmware| format!("firmware {firmware}")),
        found.baud.map(|baud| format!("{baud} baud")),
        Some(format!("on {}", module.device)),
        caveat(module.source).map(|caveat| format!("NOT HARDWARE: {caveat}")),
    ];
    printable(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

pub fn totals(totals: Totals) -> String {
    let Totals { passed, flaky, failed, errors, skipped, .. } = totals;
    let flaky = if flaky > 0 { format!(" ({flaky} flaky)") } else { String::new() };
    format!("{passed} passed{flaky}, {failed} failed, {errors} errors, {skipped} skipped")
}

pub fn measurement(measurement: &Measurement) -> String {
    let Measurement { name, unit, value, limit, .. } = measurement;
    let value = value.map_or("not taken".into(), |value| format!("{} {unit}", (value * 1000.0).round() / 1000.0));
    let limit = if limit.is_set() { format!(", limit {limit}") } else { String::new() };
    printable(&format!("{name}: {}{limit}", value.trim_end()))
}

pub fn problem(problem: &Problem) -> String {
    let mut lines = vec![problem.message.clone()];
    let labelled =
        [("at", &problem.location), ("", &problem.source), ("expected", &problem.expected), ("got", &problem.got)];
    lines.extend(labelled.iter().filter_map(|(label, text)| Some(format!("  {label:<9}{}", text.as_ref()?))));
    lines.extend(
        problem
            .excerpt
            .iter()
            .map(|frame| format!("  {:>9.3} {} {}", frame.at, if frame.sent { '>' } else { '<' }, frame.text)),
    );
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// Every problem of a case, then its specification section.
pub fn explanation(case: &CaseResult) -> String {
    let mut text: String = case.problems.iter().map(problem).collect();
    if !case.id.spec.title.is_empty() {
        text += &format!("  {:<9}{}\n", "spec", printable(&case.id.spec.to_string()));
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn terminal_controls_become_text() {
        assert_eq!(super::printable("é\x1b[2J\n\u{9b}\u{ffff}"), "é\\x1B[2J\\x0A\\x9B\\u{FFFF}");
    }
}
