//! How a case's result has changed, and whether that is a regression.

use crate::record::{CaseResult, ModuleRun, Outcome, Problem};
use indexmap::IndexMap;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    NewlyFailing,
    FailingDifferently,
    /// Absent from the new run, or there without a verdict on the module.
    Missing,
    NewlyPassing,
    Flaky,
    Added,
}

impl Change {
    /// None if there is nothing to tell. The flag is set for a regression.
    pub fn between(old: Option<&CaseResult>, new: Option<&CaseResult>) -> Option<(Self, bool)> {
        use Outcome::{Error, Fail, Pass, Skipped};
        let unwaived = new.is_some_and(|case| case.outcome == Fail && case.waiver.is_none());
        Some(match (old.map(|case| case.outcome), new.map(|case| case.outcome)) {
            (None, _) => (Self::Added, unwaived),
            (Some(was), None) | (Some(was @ (Pass | Fail)), Some(Skipped | Error)) => (Self::Missing, was == Pass),
            (Some(Fail), Some(Fail))
                if old.is_some_and(CaseResult::is_advisory) && !new.is_some_and(CaseResult::is_advisory) =>
            {
                (Self::FailingDifferently, unwaived)
            }
            (Some(Fail), Some(Fail)) if old.and_then(reason) == new.and_then(reason) => return None,
            (Some(Fail), Some(Fail)) => (Self::FailingDifferently, unwaived && status(old) == "waived"),
            (_, Some(Fail)) => (Self::NewlyFailing, unwaived),
            _ if new.is_some_and(CaseResult::is_flaky) => (Self::Flaky, false),
            (Some(Fail | Skipped | Error), Some(Pass)) => (Self::NewlyPassing, false),
            _ => return None,
        })
    }
}

/// By scenario and name, each case's result on each of `modules`. The order is that of the last module.
pub fn line_up<'a>(modules: &[Option<&'a ModuleRun>]) -> IndexMap<(&'a str, &'a str), Vec<Option<&'a CaseResult>>> {
    let mut cases = IndexMap::new();
    for (at, module) in modules.iter().enumerate().rev() {
        for case in module.iter().flat_map(|module| &module.cases) {
            cases.entry((&*case.id.scenario, &*case.id.name)).or_insert_with(|| vec![None; modules.len()])[at] =
                Some(case);
        }
    }
    cases
}

pub fn status(case: Option<&CaseResult>) -> &'static str {
    case.map_or("absent", |case| match case.outcome {
        Outcome::Pass if case.is_flaky() => "flaky",
        Outcome::Pass => "pass",
        Outcome::Fail if case.waiver.is_some() => "waived",
        Outcome::Fail => "fail",
        Outcome::Error => "error",
        Outcome::Skipped => "skipped",
    })
}

/// The case's problems in a line, or those of its first try if it is flaky.
pub fn reason(case: &CaseResult) -> Option<String> {
    let first_try = if case.is_flaky() { case.earlier_attempts.first() } else { None };
    let problems = first_try.map_or(&case.problems, |attempt| &attempt.problems);
    let line = |problem: &Problem| match &problem.got {
        Some(got) if !problem.message.contains(got) => format!("{} (got {got})", problem.message),
        _ => problem.message.clone(),
    };
    (!problems.is_empty()).then(|| problems.iter().map(line).collect::<Vec<_>>().join("; "))
}
