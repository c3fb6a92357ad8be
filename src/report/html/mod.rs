//! `report.html`: one file without scripts, for the screen and for A4.

mod cases;
mod front;
mod matrix;
mod measurements;
mod plots;
mod scope;

use super::diff::Diff;
use super::text;
use super::verdict::Assessment;
use crate::record::Run;
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Makes control characters visible; maud escapes the rest.
pub use text::printable as plain;

const STYLE: &str = include_str!("style.css");
const ON_EVERY_PAGE: &str = "@page { @top-center { content: 'NOT HARDWARE: this report holds results that no real \
                             module gave'; font: bold 9pt sans-serif; color: #6b21a8 } }";

pub fn report(run: &Run, assessment: &Assessment, record_sha256: &str, diff: Option<&Diff>) -> String {
    let sections = [
        ("matrix", "Specification matrix", matrix::render(run)),
        ("failures", "Failures and rig faults", cases::failures(run)),
        ("waivers", "Waivers", cases::waivers(run)),
        ("skipped", "Skipped and unfinished cases", cases::not_run(run)),
        ("flaky", "Flaky cases", cases::flaky(run)),
        ("measurements", "Measurements", measurements::render(run)),
        ("coverage", "Coverage", scope::coverage(run)),
        ("notes", "Notes", scope::notes(run)),
        ("connections", "Connections", scope::connections(run)),
        ("parts", "Merged runs", scope::parts(run)),
        ("scenarios", "Scenarios", scope::scenarios(run)),
    ];
    let sections: Vec<_> = sections.into_iter().filter_map(|(id, title, body)| Some((id, title, body?))).collect();
    let body = html! {
        (front::render(run, assessment, record_sha256, diff))
        nav { @for (id, title, _) in &sections { a href={ "#" (id) } { (title) } " " } }
        @for (id, title, body) in &sections { section id=(id) { h2 { (title) } (body) } }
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
