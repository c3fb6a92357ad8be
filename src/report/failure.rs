//! What went wrong in a case, as the terminal, JUnit and the report tell it.

use super::text::{in_words, printable};
use crate::record::{CaseResult, Problem, WireLine};

pub fn label(case: &CaseResult) -> &'static str {
    if case.is_advisory() { "SHOULD" } else { "FAIL" }
}

pub fn known(case: &CaseResult) -> Option<String> {
    case.known.as_ref().map(|source| printable(&format!("known for this firmware, from {source}")))
}

/// What stands under a problem's message, each with its label. The step's own line has none.
pub fn details(case: &CaseResult, problem: &Problem) -> Vec<(&'static str, String)> {
    let in_transcript = case.transcript.as_ref().zip(problem.line()).map(|(file, line)| format!("{file}:{line}"));
    let details = [
        ("at", problem.location.as_deref().map(printable)),
        ("", problem.source.as_deref().map(printable)),
        ("expected", problem.expected.as_deref().map(in_words)),
        ("got", problem.got.as_deref().map(in_words)),
        ("wire", in_transcript.as_deref().map(printable)),
    ];
    details.into_iter().filter_map(|(label, text)| Some((label, text?))).collect()
}

pub fn frame(frame: &WireLine) -> String {
    format!("{:>9.3} {} {}", frame.at, if frame.sent { '>' } else { '<' }, in_words(&frame.text))
}

/// One of the problems of `case`.
pub fn problem(case: &CaseResult, problem: &Problem) -> String {
    let mut text = in_words(&problem.message) + "\n";
    text.extend(details(case, problem).iter().map(|(label, detail)| format!("  {label:<9}{detail}\n")));
    text.extend(problem.excerpt.iter().map(|one| format!("  {}\n", frame(one))));
    text
}

/// Every problem of a case, then its specification section.
pub fn explanation(case: &CaseResult) -> String {
    let mut text: String = case.problems.iter().map(|one| problem(case, one)).collect();
    if !case.id.spec.title.is_empty() {
        text += &format!("  {:<9}{}\n", "spec", printable(&case.id.spec.to_string()));
    }
    text.extend(known(case).map(|known| format!("  {known}\n")));
    text
}
