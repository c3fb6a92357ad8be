//! What a terminal shows at the end of a run.

use super::batch::Batch;
use super::failure;
use super::groups;
use super::text::{self, in_words, printable};
use super::verdict::{Assessment, not_judged};
use super::waivers::{self, Status};
use crate::record::{Outcome, Run};

/// The details first and the verdict last, where the eye is.
pub fn summary(run: &Run, diff: Option<&super::Diff>) -> String {
    let mut blocks = Vec::new();
    for (module, case) in run.cases().filter(|(_, case)| case.needs_attention()) {
        let label = if case.outcome == Outcome::Fail { failure::label(case) } else { "ERROR" };
        let name = printable(&text::module(module));
        blocks.push(format!("{label} {name}: {}\n{}", text::title(case), failure::explanation(case)));
    }
    blocks.push(text::lines(&remarks(run)));
    blocks.extend(diff.map(super::Diff::changes_text));
    blocks.push(text::lines(&conclusion(run)));
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

fn remarks(run: &Run) -> Vec<String> {
    let mut lines = Vec::new();
    for (module, case) in run.cases() {
        if let Some(waiver) = run.waiver_of(case) {
            lines.push(format!("WAIVED {}: {}: {}", text::module(module), text::title(case), text::waiver(waiver)));
        } else if case.is_flaky() {
            let attempt = case.earlier_attempts.len() + 1;
            lines.push(format!("FLAKY {}: {}: passed on attempt {attempt}", text::module(module), text::title(case)));
        }
    }
    for (reason, cases) in groups::by_reason(run, |case| case.is_not_run()) {
        let modules = groups::modules(&cases);
        lines.push(format!("ERROR {modules}: {} {}", text::count(cases.len(), "case"), in_words(reason)));
    }
    for (reason, cases) in groups::by_reason(run, |case| case.outcome == Outcome::Skipped) {
        lines.push(format!("skipped {}: {}", text::count(cases.len(), "case"), in_words(reason)));
    }
    let mut for_other_modules = 0;
    for (waiver, status) in waivers::statuses(run) {
        let (location, case) = (&waiver.location, &waiver.case);
        match status {
            Status::Expired => lines.push(format!("expired waiver {location}: {case}: {}", text::waiver(waiver))),
            Status::Unused => lines.push(format!("unused waiver {location}: {case}: no such failure")),
            Status::NoSuchModule => for_other_modules += 1,
            Status::Used => {}
        }
    }
    if for_other_modules > 0 {
        lines.push(format!("unused: {} for other variants or firmware", text::count(for_other_modules, "waiver")));
    }
    for module in &run.modules {
        lines.extend(module.notes.iter().map(|note| format!("note {}: {}", text::module(module), in_words(note))));
    }
    lines.extend(text::all_left(run));
    lines.extend(text::overrides(run).iter().map(|given| format!("override: {given}")));
    lines
}

fn conclusion(run: &Run) -> Vec<String> {
    let width = run.modules.iter().map(|module| module.slot.chars().count()).max().unwrap_or_default().min(40);
    let mut lines = Vec::new();
    for module in &run.modules {
        let firmware = module.identity.firmware.as_ref().map(|firmware| format!("  [{firmware}]")).unwrap_or_default();
        let label = text::label(module).map(|label| format!("  {label}")).unwrap_or_default();
        lines.push(format!("{:width$}  {}{firmware}{label}", module.slot, text::totals(module.totals())));
    }
    if let Some(batch) = Batch::of(run) {
        lines.push(format!("yield: {}", batch.units().headline()));
        lines.extend(batch.lacking());
    }
    let Assessment { verdict, totals, gaps } = Assessment::of(run);
    lines.extend(text::not_hardware(run));
    lines.extend(text::lacked_manifest(run));
    lines.extend(text::resumed(run));
    lines.extend(waivers::broad(run));
    lines.extend(text::plans(run));
    lines.extend(gaps.iter().map(|gap| format!("incomplete: {gap}")));
    if run.modules.iter().any(|module| not_judged(run, module).is_some()) {
        lines.push("strict: this run does not pass, because it is incomplete".into());
    }
    lines.push(format!("{}: {}", verdict.label(), text::totals(totals)));
    lines
}
