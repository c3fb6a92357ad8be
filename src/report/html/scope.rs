//! What the run covered, and what it was made from.

use super::{head, plain, unless_empty};
use crate::record::{Coverage, Covered, Run};
use crate::report::text;
use indexmap::IndexMap;
use maud::{Markup, html};

const MOST_MISSING_NAMED: usize = 40;

fn kinds(coverage: &Coverage) -> [(&'static str, &Covered); 4] {
    let Coverage { commands, range_ends, refusals, messages, .. } = coverage;
    [("commands", commands), ("range ends", range_ends), ("refusals", refusals), ("messages", messages)]
}

fn short(hash: &str) -> String {
    plain(&hash.chars().take(12).collect::<String>())
}

pub fn coverage(run: &Run) -> Option<Markup> {
    let modules: Vec<_> =
        run.modules.iter().filter_map(|module| Some((&*module.slot, module.coverage.as_ref()?))).collect();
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
            table.skips {
                (head(&["Behaviour", "Reason", "Modules"]))
                @for ((name, reason), slots) in not_verified {
                    tr { td { (plain(name)) } td { (plain(reason)) } td { (plain(&text::list(slots))) } }
                }
            }
        }
    })
}

pub fn notes(run: &Run) -> Option<Markup> {
    let mut slots = IndexMap::<&str, Vec<&str>>::new();
    for module in &run.modules {
        module.notes.iter().for_each(|note| slots.entry(note).or_default().push(&module.slot));
    }
    unless_empty(html! { @for (note, slots) in slots { p { b { (plain(&text::list(slots))) ": " } (plain(note)) } } })
}

pub fn connections(run: &Run) -> Option<Markup> {
    run.modules.first()?;
    Some(html! {
        table.numbers {
            (head(&["Module", "Variant", "Device", "Baud", "Transcript"]))
            @for module in &run.modules {
                tr {
                    td { (plain(&module.slot)) }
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
    })
}

pub fn parts(run: &Run) -> Option<Markup> {
    run.parts.first()?;
    Some(html! {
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
    })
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
