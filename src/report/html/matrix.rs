//! Specification sections against modules: one table a specification.

use super::{plain, unless_empty};
use crate::record::{CaseResult, Run, Totals};
use indexmap::IndexMap;
use maud::{Markup, html};
use std::collections::{BTreeMap, BTreeSet};

/// More modules than this get upright column titles.
const MOST_WIDE_COLUMNS: usize = 7;

#[derive(Default)]
struct Section<'a> {
    /// With how many cases each cites the section.
    scenarios: IndexMap<&'a str, usize>,
    /// By the module's index.
    cases: BTreeMap<usize, Vec<&'a CaseResult>>,
}

pub fn render(run: &Run) -> Option<Markup> {
    let mut specifications = IndexMap::<&str, IndexMap<&str, Section>>::new();
    let whole = [String::new()];
    for (column, module) in run.modules.iter().enumerate() {
        for case in &module.cases {
            let spec = &case.id.spec;
            let sections = specifications.entry(&spec.title).or_default();
            for name in if spec.sections.is_empty() { &whole[..] } else { &spec.sections } {
                let section = sections.entry(name).or_default();
                *section.scenarios.entry(&case.id.scenario).or_default() += 1;
                section.cases.entry(column).or_default().push(case);
            }
        }
    }
    let tables = unless_empty(html! { @for (title, sections) in specifications { (table(run, title, sections)) } })?;
    Some(html! {
        p.sub {
            "Cases by the sections they cite: " span.pass { "✓ passed" } " " span.fail { "✗ failed" } " "
            span.waived { "W waived" } " "
            @if run.totals().failed_should > 0 { span.waived { "S failed a “should”" } " " }
            span.open { "? skipped or not judged" }
            ". An empty cell has no case, and a section that no case cites has no row."
        }
        (tables)
    })
}

fn table(run: &Run, title: &str, mut sections: IndexMap<&str, Section>) -> Markup {
    sections.sort_by_cached_key(|name, _| natural_order(name));
    let columns: BTreeSet<usize> = sections.values().flat_map(|section| section.cases.keys().copied()).collect();
    html! {
        h3 { @if title.is_empty() { "No specification cited" } @else { (plain(title)) } }
        table.matrix.upright[columns.len() > MOST_WIDE_COLUMNS] {
            thead { tr {
                th { "Section" } th { "Scenarios" }
                @for &column in &columns { th.slot { span { (plain(&run.modules[column].slot)) } } }
            } }
            @for (name, section) in &sections {
                tr {
                    th { (plain(name)) } td { (main_scenario(section)) }
                    @for column in &columns { (cell(section.cases.get(column).map_or(&[], Vec::as_slice))) }
                }
            }
        }
    }
}

/// 2.4.9 comes before 2.4.10.
fn natural_order(section: &str) -> Vec<Result<u64, String>> {
    section.split('.').map(|part| part.parse().map_err(|_| part.to_owned())).collect()
}

/// The scenario with the most cases stands in for the section's title.
fn main_scenario(section: &Section) -> Markup {
    let main = section.scenarios.iter().rev().max_by_key(|&(_, cases)| cases).map_or("", |(name, _)| name);
    html! { (plain(main)) @if section.scenarios.len() > 1 { span.zero { "\u{a0}+" (section.scenarios.len() - 1) } } }
}

fn cell(cases: &[&CaseResult]) -> Markup {
    let Totals { passed, failed, failed_should, waived, errors, skipped, .. } = Totals::of(cases.iter().copied());
    let counts = [
        ("fail", '✗', failed),
        ("open", '?', errors + skipped),
        ("waived", 'W', waived),
        ("waived", 'S', failed_should),
        ("pass", '✓', passed),
    ];
    let counts = || counts.iter().filter(|(_, _, count)| *count > 0);
    html! {
        td class=[counts().next().map(|(worst, _, _)| worst)] {
            (counts().map(|(_, sign, count)| format!("{sign}{count}")).collect::<Vec<_>>().join(" "))
        }
    }
}
