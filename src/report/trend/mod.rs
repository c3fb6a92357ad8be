//! How cases and measurements went over several runs. These types, serialised, are `trend --json`.

mod render;

use super::diff::{self, Change, Conclusion, Movement, cautions};
use super::text;
use crate::record::{CaseResult, Measurement, ModuleRun, Run};
use chrono::{DateTime, Utc};
use indexmap::IndexMap;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Trend<'a> {
    version: u32,
    pub conclusion: Conclusion,
    regressions: usize,
    /// Cases that passed or failed in the newest run and in an earlier one.
    compared: usize,
    runs: Vec<Given<'a>>,
    warnings: Vec<String>,
    modules: Vec<ModuleHistory<'a>>,
    #[serde(skip)]
    has_altered_record: bool,
}

#[derive(Debug, Serialize)]
struct Given<'a> {
    name: &'a str,
    started: DateTime<Utc>,
}

/// Each list in this and the types below has one item for each run.
#[derive(Debug, Serialize)]
struct ModuleHistory<'a> {
    /// In the last run that has it.
    slot: &'a str,
    variant: Option<&'a str>,
    firmware: Vec<Option<&'a str>>,
    units: Vec<Option<&'a str>>,
    compared: usize,
    /// How many cases passed at once in every run. They are not listed.
    always_passed: usize,
    cases: Vec<CaseHistory<'a>>,
    measurements: Vec<MeasurementHistory<'a>>,
}

#[derive(Debug, Serialize)]
struct CaseHistory<'a> {
    scenario: &'a str,
    case: &'a str,
    results: Vec<&'static str>,
    regression: bool,
    /// It changed between pass and fail more than once, or passed only on a retry.
    comes_and_goes: bool,
    /// Of the last run in which it did not simply pass.
    reason: Option<String>,
}

#[derive(Debug, Serialize)]
struct MeasurementHistory<'a> {
    scenario: &'a str,
    case: &'a str,
    name: &'a str,
    unit: &'a str,
    values: Vec<Option<f64>>,
    movement: Movement,
    regression: bool,
    /// The number, from 1, of the earliest run against which it has moved.
    against: Option<usize>,
    /// It has moved, and `diff` shows that for no two neighbouring runs.
    creep: bool,
    #[serde(skip)]
    taken: Vec<Option<&'a Measurement>>,
}

impl<'a> Trend<'a> {
    /// `runs` have the names that they were given by, and the oldest comes first.
    pub fn new(runs: &'a [(String, Run)]) -> Self {
        let modules = Vec::from_iter(follow_modules(runs).iter().filter_map(|module| ModuleHistory::new(module)));
        let regressions = modules.iter().map(ModuleHistory::regressions).sum();
        let compared = modules.iter().map(|module| module.compared).sum();
        Self {
            version: 1,
            conclusion: Conclusion::new(regressions, compared),
            regressions,
            compared,
            runs: runs.iter().map(|(name, run)| Given { name, started: run.started }).collect(),
            warnings: warnings(runs, &modules),
            modules,
            has_altered_record: runs.iter().any(|(_, run)| !run.altered.is_empty()),
        }
    }
}

/// For each module, its record in each run.
fn follow_modules(runs: &[(String, Run)]) -> Vec<Vec<Option<&ModuleRun>>> {
    let mut followed: Vec<Vec<Option<&ModuleRun>>> = Vec::new();
    for (at, (_, run)) in runs.iter().enumerate() {
        let latest = Vec::from_iter(followed.iter().filter_map(|records| records.iter().flatten().last().copied()));
        let extended = |(earlier, module): (Option<usize>, _)| {
            let mut records = earlier.map_or_else(|| vec![None; at], |earlier| followed[earlier].clone());
            records.push(module);
            records
        };
        followed = diff::pairs(&latest, &run.modules).into_iter().map(extended).collect();
    }
    followed
}

impl<'a> ModuleHistory<'a> {
    fn new(records: &[Option<&'a ModuleRun>]) -> Option<Self> {
        let each = |text: fn(&ModuleRun) -> Option<&str>| Vec::from_iter(records.iter().map(|&module| text(module?)));
        let mut history = Self {
            slot: &records.iter().flatten().last()?.slot,
            variant: each(|module| module.identity.variant.as_deref()).into_iter().flatten().last(),
            firmware: each(|module| module.identity.firmware.as_deref()),
            units: each(|module| module.unit.as_deref()),
            compared: 0,
            always_passed: 0,
            cases: Vec::new(),
            measurements: Vec::new(),
        };
        for ((scenario, case), results) in diff::line_up(records) {
            let judged = Vec::from_iter(results.iter().map(|result| result.filter(|result| result.is_judged())));
            history.compared += usize::from(matches!(judged[..], [.., Some(_)]) && judged.iter().flatten().count() > 1);
            if results.iter().all(|&result| diff::status(result) == "pass") {
                history.always_passed += 1;
            } else {
                history.cases.push(CaseHistory::new(scenario, case, &results));
            }
            let mut measurements = IndexMap::new();
            for (at, result) in judged.iter().enumerate() {
                for one in result.iter().flat_map(|result| &result.measurements) {
                    measurements.entry((&*one.name, &*one.unit)).or_insert_with(|| vec![None; judged.len()])[at] =
                        Some(one);
                }
            }
            let of_case = |((name, unit), taken)| MeasurementHistory::new([scenario, case, name, unit], taken);
            history.measurements.extend(measurements.into_iter().map(of_case));
        }
        Some(history)
    }

    fn regressions(&self) -> usize {
        self.cases.iter().filter(|case| case.regression).count()
            + self.measurements.iter().filter(|measurement| measurement.regression).count()
    }
}

impl<'a> CaseHistory<'a> {
    fn new(scenario: &'a str, case: &'a str, results: &[Option<&CaseResult>]) -> Self {
        let judged = Vec::from_iter(results.iter().flatten().filter(|result| result.is_judged()));
        let changes = judged.windows(2).filter(|pair| pair[0].outcome != pair[1].outcome).count();
        Self {
            scenario,
            case,
            results: results.iter().map(|&result| diff::status(result)).collect(),
            regression: has_regressed(results),
            comes_and_goes: changes > 1 || judged.iter().any(|result| result.is_flaky()),
            reason: results.iter().flatten().rev().find_map(|result| diff::reason(result)),
        }
    }
}

/// Whether the newest result is a regression against any earlier verdict, or is a failure without one.
fn has_regressed(results: &[Option<&CaseResult>]) -> bool {
    let Some((&newest, earlier)) = results.split_last() else { return false };
    let is_worse_than = |old| Change::between(old, newest).is_some_and(|(_, regression)| regression);
    let mut verdicts = earlier.iter().copied().filter(|result| result.is_some_and(CaseResult::is_judged)).peekable();
    if verdicts.peek().is_none() { is_worse_than(None) } else { verdicts.any(is_worse_than) }
}

impl<'a> MeasurementHistory<'a> {
    fn new([scenario, case, name, unit]: [&'a str; 4], taken: Vec<Option<&'a Measurement>>) -> Self {
        let (numbers, series): (Vec<usize>, Vec<&Measurement>) =
            (1..).zip(&taken).filter_map(|(number, &one)| Some((number, one?))).unzip();
        let is_in_newest = numbers.last() == Some(&taken.len());
        let (movement, from) = if is_in_newest { movement(&series) } else { (Movement::NotJudged, 0) };
        let has_step = series[from..].windows(2).any(|pair| Movement::over(pair) == movement);
        Self {
            scenario,
            case,
            name,
            unit,
            values: taken.iter().map(|&one| one?.value).collect(),
            movement,
            regression: movement == Movement::Worse,
            against: movement.has_moved().then(|| numbers[from]),
            creep: movement.has_moved() && !has_step,
            taken,
        }
    }
}

/// How the last of `series` has moved against an earlier one, and the place of that. The runs between them can show a
/// slope that the two alone do not; the two alone show a step that many level runs after it would hide.
fn movement(series: &[&Measurement]) -> (Movement, usize) {
    let last = series.len() - 1;
    let against =
        |from: usize| [&series[from..], &[series[from], series[last]]].map(|runs| (Movement::over(runs), from));
    (0..last).flat_map(against).min().unwrap_or((Movement::NotJudged, 0))
}

fn warnings(runs: &[(String, Run)], modules: &[ModuleHistory<'_>]) -> Vec<String> {
    let mut sharing = IndexMap::<String, Vec<&str>>::new();
    for (name, run) in runs {
        cautions::of_run(run).into_iter().for_each(|caution| sharing.entry(caution).or_default().push(name));
    }
    let mut warnings =
        Vec::from_iter(sharing.into_iter().map(|(caution, names)| format!("{} {caution}", each_of(&names))));
    for ((old_name, old), (new_name, new)) in runs.iter().zip(runs.iter().skip(1)) {
        if new.started < old.started {
            warnings.push(format!("{new_name} was run before {old_name}; give the oldest firmware first"));
        }
        let mut differences = cautions::differences(old, new);
        let files = cautions::scenario_changes(&old.scenarios, &new.scenarios);
        if !files.is_empty() {
            differences.push(format!("scenarios: {}", text::first_few(files.iter().map(|file| &*file.name))));
        }
        warnings.extend(differences.iter().map(|what| format!("{old_name} and {new_name} differ in {what}")));
    }
    for module in modules {
        warnings.extend(cautions::of_module(module.slot, module.compared, &module.units));
    }
    warnings
}

fn each_of(names: &[&str]) -> String {
    format!("{}{}", if names.len() > 1 { "each of " } else { "" }, text::first_few(names.iter().copied()))
}

#[cfg(test)]
mod tests;
