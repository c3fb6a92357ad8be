//! A waiver file to fill in, from the failures of a run.

use super::failure;
use super::text::{self, printable};
use crate::record::{CaseResult, ModuleRun, Outcome, Run};
use chrono::{Days, NaiveDate};
use indexmap::IndexSet;

const HEAD: &str = "# Give each waiver a reason and an owner, or delete it; until then this file is refused.
# Where a failure holds a value that changes from run to run, put * in its place.
version: 1
";
const DAYS_IN_FORCE: u64 = 90;

/// None if there is no failure to waive.
pub fn of(run: &Run, today: NaiveDate) -> Option<String> {
    let expires = today + Days::new(DAYS_IN_FORCE);
    let failed =
        run.cases().filter(|(_, case)| case.outcome == Outcome::Fail && case.needs_attention() && !case.is_advisory());
    // Modules with the same firmware share a waiver.
    let entries = IndexSet::<String>::from_iter(failed.map(|(module, case)| entry(module, case, expires)));
    let list = if entries.iter().any(|entry| entry.contains("\n  - ")) { "waivers:" } else { "waivers: []" };
    (!entries.is_empty()).then(|| format!("{HEAD}{list}{}", String::from_iter(entries)))
}

fn entry(module: &ModuleRun, case: &CaseResult, expires: NaiveDate) -> String {
    let [problem] = &case.problems[..] else {
        return format!("\n  # No waiver accepts a case with several faults: {}\n", comment(&text::title(case)));
    };
    let any = String::from("*");
    let mut keys = vec![
        ("scenario", &case.id.scenario),
        ("case", &case.id.name),
        ("variant", module.identity.variant.as_ref().unwrap_or(&any)),
        ("firmware", module.identity.firmware.as_ref().unwrap_or(&any)),
    ];
    match problem.expected.as_ref().zip(problem.got.as_ref()) {
        Some((expected, got)) if got.contains(char::is_alphanumeric) => {
            keys.extend([("expected", expected), ("got", got)])
        }
        _ => keys.push(("message", &problem.message)),
    }
    let about = [Some(case.id.spec.to_string()).filter(|spec| !spec.is_empty()), failure::known(case)];
    let about = String::from_iter(about.iter().flatten().map(|line| format!("\n  # {}", comment(line))));
    let keys = Vec::from_iter(keys.into_iter().map(|(key, value)| format!("{key}: {}", quoted(value))));
    format!("{about}\n  - {}\n    reason: \"\"\n    owner: \"\"\n    expires: {expires}\n", keys.join("\n    "))
}

/// YAML takes these two for line breaks.
fn comment(text: &str) -> String {
    printable(text).replace(['\u{2028}', '\u{2029}'], " ")
}

fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => c.into(),
        _ => format!("\\U{:08X}", u32::from(c)),
    });
    format!("\"{}\"", String::from_iter(escaped))
}
