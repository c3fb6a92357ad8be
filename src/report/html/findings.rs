//! For the first page: what failed, what was waived and what was not judged, in a few lines each.

use super::grid::{self, Mark};
use super::plain;
use crate::record::{CaseResult, Run};
use crate::report::batch::Batch;
use crate::report::groups::{self, Tested};
use crate::report::text;
use maud::{Markup, html};

/// As many as leave room for the signatures.
const MOST_FAILURES: usize = 5;
const MOST_OTHERS: usize = 3;
const MOST_CHARACTERS: usize = 150;

pub fn render(run: &Run, batch: Option<&Batch>) -> Markup {
    let cases = |mark: Mark, why: &dyn Fn(&CaseResult) -> String| {
        let by_case = groups::by_case(run, |case| Mark::of(case) == mark);
        Vec::from_iter(by_case.iter().map(|results| of_case(run, results, &why(results[0].1))))
    };
    let reason = |case: &CaseResult| text::in_words(case.reason());
    let waiver = |case: &CaseResult| run.waiver_of(case).map(text::waiver).unwrap_or_default();
    let implied = cases(Mark::FailedShould, &reason);
    html! {
        dl.findings {
            (list("Failed", cases(Mark::Failed, &reason), MOST_FAILURES, "failures"))
            @if !implied.is_empty() { (list("Failed a “should”", implied, MOST_OTHERS, "failures")) }
            (list("Waived", cases(Mark::Waived, &waiver), MOST_OTHERS, "waivers"))
            (list("Not judged", not_judged(run, batch), MOST_OTHERS, "all-cases"))
        }
    }
}

/// The rest is in the section with the ID `more`.
fn list(title: &str, items: Vec<Markup>, most: usize, more: &str) -> Markup {
    html! {
        dt { (title) }
        dd {
            @if items.is_empty() { span.sub { "Nothing." } }
            @for item in items.iter().take(most) { p { (item) } }
            @if items.len() > most { p { a href={ "#" (more) } { "And " (items.len() - most) " more." } } }
        }
    }
}

fn of_case(run: &Run, results: &[Tested<'_>], why: &str) -> Markup {
    let name = plain(&results[0].1.id.name);
    html! { a href={ "#" (grid::anchor(results[0])) } { b { (short(&name)) } } (on(run, results)) ": " (short(why)) }
}

fn not_judged(run: &Run, batch: Option<&Batch>) -> Vec<Markup> {
    let mut by_reason = groups::by_reason(run, |case| !case.is_judged());
    by_reason.sort_by_key(|_, results| std::cmp::Reverse(results.len()));
    let of_reason = |(reason, results): (&str, Vec<Tested<'_>>)| {
        let anchor = if Mark::of(results[0].1) == Mark::NotRun { "skipped" } else { "failures" };
        html! {
            a href={ "#" (anchor) } { b { (text::count(results.len(), "case")) } }
            (on(run, &results)) ": " (short(&text::in_words(reason)))
        }
    };
    let filtered_out: usize = run.modules.iter().map(|module| module.filtered_out).sum();
    let mut items = Vec::from_iter(batch.and_then(Batch::lacking).map(|lacking| html! { (plain(&lacking)) }));
    if filtered_out > 0 {
        items.push(html! { b { (text::count(filtered_out, "case")) } ": left out by the selection" });
    }
    items.extend(by_reason.into_iter().map(of_reason));
    items
}

fn on(run: &Run, results: &[Tested<'_>]) -> String {
    let mut slots = Vec::from_iter(results.iter().map(|(module, _)| &module.slot));
    slots.dedup();
    match slots.len() {
        _ if run.modules.len() == 1 => String::new(),
        1 | 2 => format!(" on {}", plain(&groups::modules(results))),
        some => format!(" on {some} of {} modules", run.modules.len()),
    }
}

fn short(text: &str) -> String {
    text.char_indices().nth(MOST_CHARACTERS).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
