//! What the run covered, and what it was made from.

use super::grid::Grid;
use super::{folded, folded_after, head, plain, unless_empty};
use crate::record::{Coverage, Covered, ModuleRun, Run};
use crate::report::text;
use indexmap::IndexMap;
use maud::{Markup, html};

const MOST_MISSING_NAMED: usize = 40;
const MOST_NOTES: usize = 30;

fn kinds(coverage: &Coverage) -> [(&'static str, &Covered); 4] {
    let Coverage { commands, range_ends, refusals, messages, .. } = coverage;
    [("commands", commands), ("range ends", range_ends), ("refusals", refusals), ("messages", messages)]
}

fn short(hash: &str) -> String {
    plain(&hash.chars().take(12).collect::<String>())
}

pub fn coverage(grid: &Grid<'_>) -> Option<Markup> {
    let modules = Vec::from_iter(grid.columns.iter().filter_map(|column| {
        let each = column.modules.iter().filter_map(|module| module.coverage.clone());
        Some((column.name(), each.reduce(Coverage::joined)?))
    }));
    modules.first()?;
    let mut not_verified = IndexMap::<_, Vec<&str>>::new();
    for (slot, coverage) in &modules {
        for item in &coverage.not_verified {
            not_verified.entry((&item.name, &item.reason)).or_default().push(slot);
        }
    }
    Some(html! {
        p.sub { "How much of each variant’s documented behaviour the scenarios exercise and check." }
        table {
            (head(&["Module", "Commands", "Range ends", "Refusals", "Messages"]))
            @for (slot, coverage) in &modules {
                tr {
                    td { (plain(slot)) }
                    @for (_, kind) in kinds(coverage) {
                        td.open[kind.covered < kind.total] { (kind.covered) " of " (kind.total) }
                    }
                }
            }
        }
        @for (slot, coverage) in &modules {
            @for (name, Covered { missing, .. }) in kinds(coverage).into_iter().filter(|(_, kind)| !kind.missing.is_empty()) {
                @let (named, rest) = missing.split_at(missing.len().min(MOST_MISSING_NAMED));
                p {
                    b { (plain(slot)) ", " (name) " not covered: " } (plain(&named.join("; ")))
                    @if !rest.is_empty() { "; " (rest.len()) " more in run.json" }
                }
            }
        }
        @if !not_verified.is_empty() {
            h3 { "Not verified: not stated in the specification, or beyond a serial line" }
            table.skips.numbers {
                (head(&["Behaviour", "Reason", "Modules"]))
                @for ((name, reason), slots) in not_verified {
                    tr { td { (plain(name)) } td { (plain(reason)) } td { @if slots.len() == modules.len() { "all" } @else { (plain(&text::list(slots))) } } }
                }
            }
        }
    })
}

pub fn notes(run: &Run) -> Option<Markup> {
    let mut sharing = IndexMap::<&str, Vec<&ModuleRun>>::new();
    for module in &run.modules {
        module.notes.iter().for_each(|note| sharing.entry(note).or_default().push(module));
    }
    unless_empty(folded_after(&Vec::from_iter(sharing), MOST_NOTES, |notes| {
        html! {
            @for (note, modules) in notes {
                p { b { (plain(&text::modules(modules.iter().copied()))) ": " } (text::in_words(note)) }
            }
        }
    }))
}

pub fn connections(run: &Run, grid: &Grid<'_>) -> Option<Markup> {
    run.modules.first()?;
    let table = html! {
        table.numbers {
            (head(&["Module", "Variant", "Device", "Baud", "Transcript"]))
            @for module in &run.modules {
                tr {
                    td { (plain(&module.slot)) @if let Some(label) = text::label(module) { small { (plain(&label)) } } }
                    td { (plain(module.identity.variant.as_deref().unwrap_or("unknown"))) }
                    td { (plain(&text::device(module))) }
                    td { @if let Some(baud) = module.identity.baud { (baud) } }
                    td {
                        (plain(module.transcript.as_deref().unwrap_or("none")))
                        @for later in &module.later_transcripts { br; (plain(later)) }
                    }
                }
            }
        }
    };
    Some(if grid.is_grouped { folded(&text::count(run.modules.len(), "module"), table) } else { table })
}

pub fn parts(run: &Run, grid: &Grid<'_>) -> Option<Markup> {
    run.parts.first()?;
    let table = html! {
        table {
            (head(&["Module", "Started", "Selection", "Firmware", "Scenarios", "Cases", "Transcript"]))
            @for part in &run.parts {
                tr {
                    td { (plain(&part.slot)) small { (plain(&part.device)) } }
                    td { (text::time(part.started)) small { "seed " (part.seed) } }
                    td { (plain(&text::selection(&part.selection))) }
                    td { code { (plain(part.identity.firmware.as_deref().unwrap_or("unknown"))) } }
                    td { code { (short(&part.scenarios_sha256)) } }
                    td.number { (part.cases) }
                    td { (plain(part.transcript.as_deref().unwrap_or_default())) }
                }
            }
        }
    };
    Some(if grid.is_grouped { folded(&text::count(run.parts.len(), "part"), table) } else { table })
}

pub fn scenarios(run: &Run) -> Option<Markup> {
    run.scenarios.first()?;
    let mut cases = IndexMap::<&str, usize>::new();
    run.cases().for_each(|(_, case)| *cases.entry(&case.id.file).or_default() += 1);
    let used: Vec<_> = run.scenarios.iter().filter_map(|file| Some((file, cases.get(&*file.file)?))).collect();
    Some(html! {
        table.numbers {
            (head(&["Scenario", "File", "Cases", "SHA-256 (start)"]))
            @for (file, cases) in &used {
                tr { td { (plain(&file.name)) } td { (plain(&file.file)) } td { (cases) } td { code { (short(&file.sha256)) } } }
            }
        }
        @if used.len() < run.scenarios.len() {
            p.sub { "Given, but without a case in this run: " (text::count(run.scenarios.len() - used.len(), "file")) "." }
        }
    })
}
