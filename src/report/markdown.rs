//! `summary.md`: a run in a few lines, for CI pages.

use super::diff::Diff;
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

pub fn summary(run: &Run, assessment: &Assessment, diff: Option<&Diff>) -> String {
    let mut blocks = vec![format!("## gnss-hil: {}\n", assessment.verdict.label())];
    blocks.extend(text::not_hardware(run).map(|warning| format!("> **{warning}**\n")));
    let mut facts = vec![text::totals(assessment.totals)];
    facts.extend(assessment.gaps.iter().map(|gap| format!("Incomplete: {gap}")));
    facts.extend(text::plans(run));
    facts.extend(text::resumed(run));
    facts.extend(waivers::broad(run));
    facts.extend(text::unseen_end(run));
    facts.extend(text::all_left(run));
    facts.extend(run.overrides.iter().map(|given| format!("Override: {given}")));
    facts.extend(diff.map(|diff| format!("Against the baseline: {}", diff.headline())));
    let statuses = waivers::statuses(run);
    for (word, kinds) in [("Expired", &[Status::Expired][..]), ("Unused", &[Status::Unused, Status::NoSuchModule])] {
        let number = statuses.iter().filter(|(_, status)| kinds.contains(status)).count();
        if number > 0 {
            facts.push(format!("{word}: {}", text::count(number, "waiver")));
        }
    }
    blocks.push(bullets(&facts));
    let modules = run.modules.iter().map(|module| {
        vec![
            module.slot.clone(),
            module.identity.firmware.clone().unwrap_or_else(|| "unknown".into()),
            text::connection(module.source).into(),
            text::totals(module.totals()),
            Verdict::of_module(run, module).label().into(),
        ]
    });
    blocks.push(table(&["Module", "Firmware", "Connection", "Cases", "Verdict"], &modules.collect::<Vec<_>>()));
    let picked = |wanted: fn(&CaseResult) -> bool| -> Vec<Vec<String>> {
        let cases = run.cases().filter(|(_, case)| wanted(case));
        let problem = |case| [Some(CaseResult::reason(case).into()), text::known(case)].into_iter().flatten();
        cases
            .map(|(module, case)| {
                vec![module.slot.clone(), text::title(case), Vec::from_iter(problem(case)).join("; ")]
            })
            .collect()
    };
    let lists = [
        ("Failures and errors", picked(|case| case.needs_attention() && !case.is_advisory())),
        ("Failed a \"should\"", picked(|case| case.needs_attention() && case.is_advisory())),
        ("Waived", picked(|case| case.waiver.is_some())),
    ];
    for (title, rows) in lists.iter().filter(|(_, rows)| !rows.is_empty()) {
        blocks.push(format!("### {title}\n"));
        blocks.push(table(&["Module", "Case", "Problem"], &rows[..rows.len().min(MOST_LISTED)]));
        if rows.len() > MOST_LISTED {
            blocks.push(format!("{} more in report.html.\n", rows.len() - MOST_LISTED));
        }
    }
    blocks.join("\n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_becomes_text() {
        assert_eq!(super::escape("<b>|[a](http://x)\n_A_B*"), r"&lt;b&gt;\|\[a\](http\://x)\\x0A_A_B\*");
    }
}
