//! The waiver file, and which failures it accepts.

use super::text;
use crate::protocol::words;
use crate::record::{CaseResult, Identity, Outcome, Problem, Run, Waiver, Waivers};
use crate::yaml::{self, Source, Spanned, Text};
use chrono::NaiveDate;
use schemars::JsonSchema;
use serde::Deserialize;

/// Deviations from the specification that someone has accepted.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct WaiverFile {
    /// Format version.
    version: Option<Spanned<u32>>,
    waivers: Vec<Spanned<Entry>>,
}

/// One accepted failure. `*` stands for any text, except in `reason`, `owner` and `expires`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Entry {
    /// The scenario's name, where the case's own is ambiguous.
    scenario: Option<Spanned<Text>>,
    /// The case's name.
    case: Spanned<Text>,
    variant: Spanned<Text>,
    firmware: Spanned<Text>,
    /// What the failing step expected.
    expected: Option<Spanned<Text>>,
    /// What came instead. This or `message` is required.
    got: Option<Spanned<Text>>,
    /// The first line of the failure.
    message: Option<Spanned<Text>>,
    reason: Spanned<Text>,
    /// Who answers for the waiver.
    owner: Spanned<Text>,
    /// The last day (UTC) on which it holds, as YYYY-MM-DD.
    expires: Spanned<Text>,
}

pub fn parse(source: &Source) -> Result<Vec<Waiver>, yaml::Error> {
    let file: WaiverFile = source.parse()?;
    yaml::check_version(file.version.as_ref(), 1)?;
    file.waivers.iter().map(check).collect()
}

fn check(entry: &Spanned<Entry>) -> Result<Waiver, yaml::Error> {
    let required = |key: &str, text: &Spanned<Text>| match text.trim() {
        "" => Err(text.error(format!("`{key}` is empty"))),
        text => Ok(text.to_owned()),
    };
    let optional = |key: &str, text: &Option<Spanned<Text>>| text.as_ref().map(|text| required(key, text)).transpose();
    let says_something = |pattern: &Spanned<Text>| pattern.contains(char::is_alphanumeric);
    if ![&entry.got, &entry.message].into_iter().flatten().any(says_something) {
        return Err(entry.error("a waiver must name the failure it accepts: give `got` or `message`, and not just `*`"));
    }
    let date = &*entry.expires.0;
    let expires = if date.len() == "YYYY-MM-DD".len() { date.parse().ok() } else { None };
    Ok(Waiver {
        location: entry.position.to_string(),
        scenario: optional("scenario", &entry.scenario)?,
        case: required("case", &entry.case)?,
        variant: required("variant", &entry.variant)?,
        firmware: required("firmware", &entry.firmware)?,
        expected: optional("expected", &entry.expected)?,
        got: optional("got", &entry.got)?,
        message: optional("message", &entry.message)?,
        reason: required("reason", &entry.reason)?,
        owner: required("owner", &entry.owner)?,
        expires: expires.ok_or_else(|| entry.expires.error(format!("`{date}` is not a date such as 2030-06-30")))?,
    })
}

/// Marks the cases that the run's own waivers accept, and no others.
pub fn apply(run: &mut Run) {
    let Run { waivers, parts, modules, .. } = run;
    let none = Waivers::default();
    let Waivers { judged_on, entries } = waivers.as_ref().unwrap_or(&none);
    for module in modules {
        let in_force = |waiver: &Waiver| {
            // The parts of a merged module may have run on different firmware.
            let parts = parts.iter().filter(|part| part.slot == module.slot && part.identity.variant.is_some());
            waiver.expires >= *judged_on
                && parts.map(|part| &part.identity).chain([&module.identity]).all(|found| is_for(waiver, found))
        };
        for case in &mut module.cases {
            case.waiver = entries.iter().position(|waiver| accepts(waiver, case) && in_force(waiver));
        }
    }
}

fn is_for(waiver: &Waiver, found: &Identity) -> bool {
    matches(&waiver.variant, found.variant.as_deref().unwrap_or_default())
        && matches(&waiver.firmware, found.firmware.as_deref().unwrap_or_default())
}

/// Every try that the module failed must show the named failure, and nothing besides.
fn accepts(waiver: &Waiver, case: &CaseResult) -> bool {
    let only_that = |problems: &[Problem]| matches!(problems, [problem] if describes(waiver, problem));
    case.outcome == Outcome::Fail
        && matches(&waiver.case, &case.id.name)
        && waiver.scenario.as_ref().is_none_or(|scenario| matches(scenario, &case.id.scenario))
        && only_that(&case.problems)
        && case.earlier_attempts.iter().all(|attempt| attempt.outcome != Outcome::Fail || only_that(&attempt.problems))
}

fn describes(waiver: &Waiver, problem: &Problem) -> bool {
    let holds = |pattern: &Option<String>, text: Option<&String>| {
        // It may have been copied from a report, which has the result codes in words.
        let fits = |pattern: &str, text: &str| matches(body(pattern), body(text)) || pattern == words::explain(text);
        pattern.as_ref().is_none_or(|pattern| text.is_some_and(|text| fits(pattern, text)))
    };
    holds(&waiver.got, problem.got.as_ref())
        && holds(&waiver.expected, problem.expected.as_ref())
        && holds(&waiver.message, Some(&problem.message))
}

/// A whole sentence without its `$` and checksum, whose `*` must not act as a wildcard.
fn body(text: &str) -> &str {
    let text = text.strip_prefix('$').unwrap_or(text);
    match text.rsplit_once('*') {
        Some((body, sum)) if sum.len() == 2 && sum.bytes().all(|digit| digit.is_ascii_hexdigit()) => body,
        _ => text,
    }
}

fn matches(pattern: &str, text: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(rest) = text.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)).is_some_and(|rest| rest.ends_with(last))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Used,
    Expired,
    /// Its module ran and did not show the failure.
    Unused,
    /// No module of the run has its variant and firmware.
    NoSuchModule,
}

/// What became of each waiver of a run.
pub fn statuses(run: &Run) -> Vec<(&Waiver, Status)> {
    let Some(Waivers { judged_on, entries }) = &run.waivers else { return Vec::new() };
    let used: Vec<usize> = run.cases().filter_map(|(_, case)| case.waiver).collect();
    let status = |index: usize, waiver: &Waiver, today: NaiveDate| {
        if used.contains(&index) {
            Status::Used
        } else if waiver.expires < today {
            Status::Expired
        } else if run.modules.iter().any(|module| is_for(waiver, &module.identity)) {
            Status::Unused
        } else {
            Status::NoSuchModule
        }
    };
    entries.iter().enumerate().map(|(index, waiver)| (waiver, status(index, waiver, *judged_on))).collect()
}

/// One sentence for each waiver in force that would accept failures which nobody has looked at.
pub fn broad(run: &Run) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, (waiver, status)) in statuses(run).into_iter().enumerate() {
        if !matches!(status, Status::Used | Status::Unused) || !waiver.case.contains('*') {
            continue;
        }
        let accepted = Vec::from_iter(run.cases().map(|(_, case)| case).filter(|case| case.waiver == Some(index)));
        let spans_scenarios = accepted.iter().any(|case| case.id.scenario != accepted[0].id.scenario);
        let is_loose = [&waiver.got, &waiver.message].into_iter().flatten().all(|text| body(text).contains('*'));
        let is_any_case = !waiver.case.contains(char::is_alphanumeric);
        if is_any_case || is_loose || spans_scenarios {
            let failure = waiver.got.as_ref().or(waiver.message.as_ref()).cloned().unwrap_or_default();
            let (location, case, count) = (&waiver.location, &waiver.case, text::count(accepted.len(), "failure"));
            lines.push(format!("Broad waiver: {location} accepts {count} as `{failure}` in any case `{case}`."));
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("abc", "abc", true)]
    #[case("abc", "abcd", false)]
    #[case("a*", "a", true)]
    #[case("a*a", "a", false)]
    #[case("*b*d", "abcbd", true)]
    #[case("*b*d", "adb", false)]
    #[case("a?c", "abc", false)]
    fn only_a_star_is_a_wildcard(#[case] pattern: &str, #[case] text: &str, #[case] expected: bool) {
        assert_eq!(matches(pattern, text), expected);
    }

    #[rstest]
    #[case("2030-06-30", Some(0))]
    #[case("2030-07-01", None)]
    fn a_waiver_holds_to_the_end_of_its_last_day(#[case] today: NaiveDate, #[case] expected: Option<usize>) {
        let text = "waivers: [{ case: '*', variant: '*', firmware: '*', message: late, reason: r, owner: o, \
                    expires: 2030-06-30 }]";
        let entries = parse(&Source::builtin("w.yaml", text)).unwrap();
        let mut run = Run { waivers: Some(Waivers { judged_on: today, entries }), ..Run::default() };
        run.modules.push(Default::default());
        run.modules[0].cases.push(CaseResult::new(Default::default(), Outcome::Fail, vec![Problem::new("late")]));
        apply(&mut run);
        assert_eq!(run.modules[0].cases[0].waiver, expected);
    }
}
