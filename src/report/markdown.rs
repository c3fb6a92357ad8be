//! `summary.md`: a run in a few lines, for CI pages.

use super::batch::{self, Batch};
use super::diff::Diff;
use super::failure;
use super::text;
use super::verdict::{Assessment, Verdict};
use super::waivers::{self, Status};
use crate::record::{CaseResult, Run};

const MOST_LISTED: usize = 20;

/// `text` as it reads, wherever in a line or table cell it stands.
pub fn escape(text: &str) -> String {
    let text = text::printable(text);
    let mut safe = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        match c {
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '&' => safe.push_str("&amp;"),
            '_' if before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric) => safe.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' | '@' => safe.extend(['\\', c]),
            ':' if after.starts_with("//") => safe.extend(['\\', c]),
            '.' if before.ends_with("www") => safe.extend(['\\', c]),
            _ => safe.push(c),
        }
    }
    safe
}

pub fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let row = |cells: &Vec<String>| cells.iter().map(|cell| format!("| {} ", escape(cell))).collect::<String>() + "|\n";
    format!(
        "| {} |\n{}|\n{}",
        header.join(" | "),
        "|---".repeat(header.len()),
        rows.iter().map(row).collect::<String>()
    )
}

pub fn bullets(lines: &[String]) -> String {
    lines.iter().map(|line| format!("- {}\n", escape(line))).collect()
}

pub fn summary(run: &Run, assessment: &Assessment, batch: Option<&Batch>, diff: Option<&Diff>) -> String {
    let mut blocks = vec![format!("## gnss-hil: {}\n", assessment.verdict.label())];
    blocks.extend(text::not_hardware(run).map(|warning| format!("> **{warning}**\n")));
    let mut facts = vec![text::totals(assessment.totals)];
    facts.extend(assessment.gaps.iter().map(|gap| format!("Incomplete: {gap}")));
    facts.extend(batch.and_then(Batch::lacking));
    facts.extend(text::plans(run));
    facts.extend(text::lacked_manifest(run));
    facts.extend(text::resumed(run));
    facts.extend(waivers::broad(run));
    facts.extend(text::unseen_end(run));
    facts.extend(text::all_left(run));
    facts.extend(text::overrides(run).iter().map(|given| format!("Override: {given}")));
    facts.extend(diff.map(|diff| format!("Against the baseline: {}", diff.headline())));
    let statuses = waivers::statuses(run);
    for (word, kinds) in [("Expired", &[Status::Expired][..]), ("Unused", &[Status::Unused, Status::NoSuchModule])] {
        let number = statuses.iter().filter(|(_, status)| kinds.contains(status)).count();
        if number > 0 {
            facts.push(format!("{word}: {}", text::count(number, "waiver")));
        }
    }
    blocks.push(bullets(&facts));
    if !batch.is_some_and(Batch::is_large) {
        blocks.push(modules(run));
    }
    blocks.extend(batch.map(|batch| units(run, batch)).unwrap_or_default());
    let picked = |wanted: fn(&CaseResult) -> bool| -> Vec<Vec<String>> {
        let cases = run.cases().filter(|(_, case)| wanted(case));
        let problem =
            |case: &CaseResult| [Some(text::in_words(case.reason())), failure::known(case)].into_iter().flatten();
        cases
            .map(|(module, case)| {
                vec![text::module(module), text::title(case), Vec::from_iter(problem(case)).join("; ")]
            })
            .collect()
    };
    let lists = [
        ("Failures and errors", picked(|case| case.needs_attention() && !case.is_advisory())),
        ("Failed a \"should\"", picked(|case| case.needs_attention() && case.is_advisory())),
        ("Waived", picked(|case| case.waiver.is_some())),
    ];
    blocks.extend(lists.iter().flat_map(|(title, rows)| section(title, &["Module", "Case", "Problem"], rows)));
    blocks.join("\n")
}

fn modules(run: &Run) -> String {
    let modules = run.modules.iter().map(|module| {
        vec![
            text::label(module).map_or_else(|| module.slot.clone(), |label| format!("{} ({label})", module.slot)),
            module.identity.firmware.clone().unwrap_or_else(|| "unknown".into()),
            text::connection(module.source).into(),
            text::totals(module.totals()),
            Verdict::of_module(run, module).label().into(),
        ]
    });
    table(&["Module", "Firmware", "Connection", "Cases", "Verdict"], &modules.collect::<Vec<_>>())
}

fn units(run: &Run, batch: &Batch) -> Vec<String> {
    let mut blocks = section("Yield", &batch::YIELD_COLUMNS, &batch.yield_rows());
    if batch.is_large() {
        let firmware = batch.groups.iter().map(|group| format!("Firmware: {}", group.title()));
        let meta = text::meta(&run.modules).into_iter().map(|(key, values)| format!("{key}: {values}"));
        let units = batch.units().by_verdict().into_iter();
        let units = units.map(|(verdict, names)| format!("{}: {}", verdict.label(), names.join(", ")));
        blocks.push(bullets(&Vec::from_iter(firmware.chain(meta).chain(units))));
    }
    let failures = Vec::from_iter(batch.failures().iter().map(|results| batch::failure_row(results)));
    blocks.extend(section("Failures by frequency", &batch::FAILURE_COLUMNS, &failures));
    blocks
}

/// Nothing without rows.
fn section(title: &str, header: &[&str], rows: &[Vec<String>]) -> Vec<String> {
    let (listed, rest) = rows.split_at(rows.len().min(MOST_LISTED));
    let mut blocks = Vec::new();
    if !listed.is_empty() {
        blocks.extend([format!("### {title}\n"), table(header, listed)]);
    }
    if !rest.is_empty() {
        blocks.push(format!("{} more in report.html.\n", rest.len()));
    }
    blocks
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_becomes_text() {
        assert_eq!(super::escape("<b>|[a](http://x)\n_A_B*"), r"&lt;b&gt;\|\[a\](http\://x)\\x0A_A_B\*");
    }
}
