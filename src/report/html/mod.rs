//! `report.html`: one file without scripts, for the screen and for A4.

mod appendix;
mod cases;
mod findings;
mod front;
mod grid;
mod matrix;
mod measurements;
pub mod plots;
mod scope;
mod units;

use super::batch::Batch;
use super::diff::Diff;
use super::text;
use super::verdict::{Assessment, Verdict};
use crate::record::Run;
use grid::Grid;
use matrix::Matrix;
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Makes control characters visible; maud escapes the rest.
pub use text::printable as plain;

const STYLE: &str = include_str!("style.css");
const ON_EVERY_PAGE: &str = "@page { @top-center { content: 'NOT HARDWARE: this report holds results that no real \
                             module gave'; font: bold 9pt sans-serif; color: #6b21a8 } }";

pub fn report(
    run: &Run,
    assessment: &Assessment,
    batch: Option<&Batch>,
    record_sha256: &str,
    diff: Option<&Diff>,
) -> String {
    let grid = &Grid::new(run, batch);
    let matrix = Matrix::new(run, grid);
    let sections = [
        ("yield", "Yield", batch.map(units::yield_table)),
        ("frequency", "Failures by frequency", batch.and_then(units::failures)),
        ("spread", "Spread across units", batch.and_then(units::spread)),
        ("matrix", "Specification matrix", matrix.render()),
        ("failures", "Failures and rig faults", cases::failures(grid)),
        ("waivers", "Waivers", cases::waivers(run, grid)),
        ("skipped", "Skipped and unfinished cases", cases::not_run(run, grid)),
        ("flaky", "Flaky cases", cases::flaky(grid)),
        ("measurements", "Measurements", measurements::render(grid)),
        ("coverage", "Coverage", scope::coverage(grid)),
        ("notes", "Notes", scope::notes(run)),
        ("connections", "Connections", scope::connections(run, grid)),
        ("parts", "Merged runs", scope::parts(run, grid)),
        ("scenarios", "Scenarios", scope::scenarios(run)),
        ("all-cases", "All cases", matrix.cases()),
    ];
    let sections: Vec<_> = sections.into_iter().filter_map(|(id, title, body)| Some((id, title, body?))).collect();
    let body = html! {
        (front::render(run, assessment, batch, record_sha256, diff))
        nav { @for (id, title, _) in &sections { a href={ "#" (id) } { (title) } " " } }
        @for (id, title, body) in &sections { section id=(id) { h2 { (title) } (body) } }
        @if !grid.rows.is_empty() { (appendix::render(grid)) }
    };
    let warning = text::not_hardware(run);
    let suffix = warning.as_ref().map(|warning| format!(" ({warning})")).unwrap_or_default();
    page(&format!("gnss-hil: {}{suffix}", assessment.verdict.label()), warning.is_some(), body)
}

pub fn page(title: &str, not_hardware: bool, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                // A checkout with CRLF line endings must render the same bytes.
                style { (PreEscaped(STYLE.replace('\r', ""))) @if not_hardware { (PreEscaped(ON_EVERY_PAGE)) } }
            }
            body { (body) }
        }
    };
    page.into_string() + "\n"
}

pub fn head(columns: &[&str]) -> Markup {
    html! { thead { tr { @for column in columns { th { (column) } } } } }
}

/// None for a section with nothing to say.
fn unless_empty(markup: Markup) -> Option<Markup> {
    (!markup.0.is_empty()).then_some(markup)
}

/// The first `most` items, and then the rest, which a printed report only counts.
fn folded_after<T>(items: &[T], most: usize, render: impl Fn(&[T]) -> Markup) -> Markup {
    let (shown, rest) = items.split_at(items.len().min(most));
    html! {
        @if !shown.is_empty() { (render(shown)) }
        @if !rest.is_empty() { (folded(&format!("{} more", rest.len()), render(rest))) }
    }
}

fn folded(summary: &str, content: Markup) -> Markup {
    html! { details.more { summary { (summary) } (content) } }
}

fn verdict_class(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "pass",
        Verdict::PassWithWaivers => "waived",
        Verdict::Incomplete => "open",
        Verdict::Fail => "fail",
    }
}
