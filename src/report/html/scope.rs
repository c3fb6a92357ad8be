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
            h3 { "Not verified: a serial line cannot show these" }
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
    unless_empty(html! {
        @for module in &run.modules {
            @for note in &module.notes { p { b { (plain(&module.slot)) ": " } (plain(note)) } }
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
    Some(html! {
        table.numbers {
            (head(&["Scenario", "File", "SHA-256 (start)"]))
            @for file in &run.scenarios {
                tr { td { (plain(&file.name)) } td { (plain(&file.file)) } td { code { (short(&file.sha256)) } } }
            }
        }
    })
}
