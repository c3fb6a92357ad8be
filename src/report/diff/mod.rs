//! What changed between two runs. These types, serialised, are `diff --json`.

mod movement;
mod render;

use super::text;
use crate::record::{CaseResult, ModuleRun, Outcome, Problem, Run, ScenarioFile, Source};
use chrono::{DateTime, Utc};
use indexmap::{IndexMap, IndexSet};
use movement::Movement;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Conclusion {
    NoRegression,
    Regression,
    /// No case passed or failed in both runs.
    NothingCompared,
}

#[derive(Debug, Serialize)]
pub struct Diff {
    version: u32,
    pub conclusion: Conclusion,
    regressions: usize,
    /// Cases that passed or failed in both runs.
    compared: usize,
    old_started: DateTime<Utc>,
    new_started: DateTime<Utc>,
    /// Differences between the runs that are not the firmware's.
    warnings: Vec<String>,
    scenarios: Vec<ScenarioChange>,
    modules: Vec<ModuleDiff>,
}

#[derive(Debug, Serialize)]
struct ScenarioChange {
    name: String,
    file: String,
    /// `changed`, `added` or `removed`.
    change: &'static str,
}

#[derive(Debug, Default, Serialize)]
struct ModuleDiff {
    /// In the new run, if the module is there.
    slot: String,
    old: Option<Side>,
    new: Option<Side>,
    compared: usize,
    still_failing: usize,
    cases: Vec<CaseChange>,
    recorded: Vec<RecordedChange>,
    measurements: Vec<MeasurementPair>,
}

#[derive(Debug, Serialize)]
struct Side {
    slot: String,
    variant: Option<String>,
    firmware: Option<String>,
    source: Source,
}

#[derive(Clone, Debug, Serialize)]
struct Subject {
    scenario: String,
    case: String,
    scenario_changed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Change {
    NewlyFailing,
    FailingDifferently,
    /// Absent from the new run, or there without a verdict on the module.
    Missing,
    NewlyPassing,
    Flaky,
    Added,
}

#[derive(Debug, Serialize)]
struct CaseChange {
    #[serde(flatten)]
    subject: Subject,
    change: Change,
    regression: bool,
    old: &'static str,
    new: &'static str,
    old_reason: Option<String>,
    new_reason: Option<String>,
}

#[derive(Debug, Serialize)]
struct RecordedChange {
    #[serde(flatten)]
    subject: Subject,
    name: String,
    old: Option<String>,
    new: Option<String>,
}

#[derive(Debug, Serialize)]
struct MeasurementPair {
    #[serde(flatten)]
    subject: Subject,
    name: String,
    unit: String,
    old: Option<f64>,
    new: Option<f64>,
    movement: Movement,
    regression: bool,
}

impl Diff {
    /// How many regressions each slot has. Those of a module that is gone count for `fallback`.
    pub fn regressions_in(&self, slot: &str, fallback: &str) -> usize {
        let is_its = |module: &&ModuleDiff| if module.new.is_some() { module.slot == slot } else { slot == fallback };
        self.modules.iter().filter(is_its).map(ModuleDiff::regressions).sum()
    }

    pub fn new(old: &Run, new: &Run) -> Self {
        let modules: Vec<_> = pair(old, new).into_iter().map(|pair| compare(old, new, pair)).collect();
        let regressions = modules.iter().map(ModuleDiff::regressions).sum();
        let compared = modules.iter().map(|module| module.compared).sum();
        let conclusion = match (regressions, compared) {
            (1.., _) => Conclusion::Regression,
            (0, 0) => Conclusion::NothingCompared,
            (0, 1..) => Conclusion::NoRegression,
        };
        Self {
            version: 1,
            conclusion,
            regressions,
            compared,
            old_started: old.started,
            new_started: new.started,
            warnings: warnings(old, new, &modules),
            scenarios: scenario_changes(&old.scenarios, &new.scenarios),
            modules,
        }
    }
}

type Pair<'a> = (Option<&'a ModuleRun>, Option<&'a ModuleRun>);

/// By slot unless another variant now sits in it, then by variant.
fn pair<'a>(old: &'a Run, new: &'a Run) -> Vec<Pair<'a>> {
    let rules: [fn(&ModuleRun, &ModuleRun) -> bool; 3] = [
        |a, b| a.slot == b.slot && a.identity.variant == b.identity.variant,
        |a, b| a.identity.variant.is_some() && a.identity.variant == b.identity.variant,
        |a, b| a.slot == b.slot && (a.identity.variant.is_none() || b.identity.variant.is_none()),
    ];
    let mut left: Vec<&ModuleRun> = old.modules.iter().collect();
    let mut pairs: Vec<Pair> = new.modules.iter().map(|module| (None, Some(module))).collect();
    for rule in rules {
        for ((partner, _), module) in pairs.iter_mut().zip(&new.modules).filter(|((partner, _), _)| partner.is_none()) {
            *partner = left.iter().position(|old| rule(old, module)).map(|at| left.remove(at));
        }
    }
    pairs.extend(left.into_iter().map(|module| (Some(module), None)));
    pairs
}

fn compare(old_run: &Run, new_run: &Run, (old, new): Pair) -> ModuleDiff {
    let side = |module: &ModuleRun| Side {
        slot: module.slot.clone(),
        variant: module.identity.variant.clone(),
        firmware: module.identity.firmware.clone(),
        source: module.source,
    };
    let slot = new.or(old).map(|module| module.slot.clone()).unwrap_or_default();
    let mut diff = ModuleDiff { slot, old: old.map(side), new: new.map(side), ..ModuleDiff::default() };
    let mut cases = IndexMap::<(&str, &str), [Option<&CaseResult>; 2]>::new();
    for (side, module) in [(1, new), (0, old)] {
        for case in module.iter().flat_map(|module| &module.cases) {
            cases.entry((&case.id.scenario, &case.id.name)).or_default()[side] = Some(case);
        }
    }
    for ((scenario, case), [old, new]) in cases {
        let subject = || Subject {
            scenario: scenario.into(),
            case: case.into(),
            scenario_changed: old.zip(new).is_some_and(|(old, new)| hash(old_run, old) != hash(new_run, new)),
        };
        diff.add_outcome(old, new, &subject);
        if let Some((old, new)) = old.filter(is_judged).zip(new.filter(is_judged)) {
            diff.compared += 1;
            diff.still_failing += usize::from(old.outcome == Outcome::Fail && new.outcome == Outcome::Fail);
            diff.add_recorded(old, new, &subject);
            diff.add_measurements(old, new, &subject);
        }
    }
    diff
}

fn is_judged(case: &&CaseResult) -> bool {
    matches!(case.outcome, Outcome::Pass | Outcome::Fail)
}

fn hash<'a>(run: &'a Run, case: &CaseResult) -> Option<&'a str> {
    let named = || run.scenarios.iter().filter(|file| file.name == case.id.scenario);
    named().find(|file| file.file == case.id.file).or_else(|| named().next()).map(|file| &*file.sha256)
}

fn status(case: Option<&CaseResult>) -> &'static str {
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
fn reason(case: &CaseResult) -> Option<String> {
    let first_try = if case.is_flaky() { case.earlier_attempts.first() } else { None };
    let problems = first_try.map_or(&case.problems, |attempt| &attempt.problems);
    let line = |problem: &Problem| match &problem.got {
        Some(got) if !problem.message.contains(got) => format!("{} (got {got})", problem.message),
        _ => problem.message.clone(),
    };
    (!problems.is_empty()).then(|| problems.iter().map(line).collect::<Vec<_>>().join("; "))
}

impl ModuleDiff {
    fn regressions(&self) -> usize {
        self.cases.iter().filter(|case| case.regression).count()
            + self.measurements.iter().filter(|measurement| measurement.regression).count()
    }

    fn add_outcome(&mut self, old: Option<&CaseResult>, new: Option<&CaseResult>, subject: &dyn Fn() -> Subject) {
        use Outcome::{Error, Fail, Pass, Skipped};
        let (old_reason, new_reason) = (old.and_then(reason), new.and_then(reason));
        let unwaived = new.is_some_and(|case| case.outcome == Fail && case.waiver.is_none());
        let (change, regression) = match (old.map(|case| case.outcome), new.map(|case| case.outcome)) {
            (None, _) => (Change::Added, unwaived),
            (Some(was), None) | (Some(was @ (Pass | Fail)), Some(Skipped | Error)) => (Change::Missing, was == Pass),
            (Some(Fail), Some(Fail))
                if old.is_some_and(CaseResult::is_advisory) && !new.is_some_and(CaseResult::is_advisory) =>
            {
                (Change::FailingDifferently, unwaived)
            }
            (Some(Fail), Some(Fail)) if old_reason == new_reason => return,
            (Some(Fail), Some(Fail)) => (Change::FailingDifferently, unwaived && status(old) == "waived"),
            (_, Some(Fail)) => (Change::NewlyFailing, unwaived),
            _ if new.is_some_and(CaseResult::is_flaky) => (Change::Flaky, false),
            (Some(Fail | Skipped | Error), Some(Pass)) => (Change::NewlyPassing, false),
            _ => return,
        };
        let (old, new) = (status(old), status(new));
        self.cases.push(CaseChange { subject: subject(), change, regression, old, new, old_reason, new_reason });
    }

    fn add_recorded(&mut self, old: &CaseResult, new: &CaseResult, subject: &dyn Fn() -> Subject) {
        // A failed case stops early, so what it did not record has not changed.
        let whole = old.outcome == Outcome::Pass && new.outcome == Outcome::Pass;
        for name in old.recorded.keys().chain(new.recorded.keys()).collect::<IndexSet<_>>() {
            let (old, new) = (old.recorded.get(name), new.recorded.get(name));
            if old != new && (whole || old.and(new).is_some()) {
                let (name, old, new) = (name.clone(), old.cloned(), new.cloned());
                self.recorded.push(RecordedChange { subject: subject(), name, old, new });
            }
        }
    }

    fn add_measurements(&mut self, old: &CaseResult, new: &CaseResult, subject: &dyn Fn() -> Subject) {
        let both = old.measurements.iter().chain(&new.measurements);
        for (name, unit) in both.map(|taken| (&taken.name, &taken.unit)).collect::<IndexSet<_>>() {
            let [old, new] = [old, new]
                .map(|case| case.measurements.iter().find(|taken| (&taken.name, &taken.unit) == (name, unit)));
            let movement = old.zip(new).map_or(Movement::NotJudged, |(old, new)| Movement::between(old, new));
            self.measurements.push(MeasurementPair {
                subject: subject(),
                name: name.clone(),
                unit: unit.clone(),
                old: old.and_then(|taken| taken.value),
                new: new.and_then(|taken| taken.value),
                movement,
                regression: movement == Movement::Worse,
            });
        }
    }
}

/// By name and content, so that a moved checkout is no change.
fn scenario_changes(old: &[ScenarioFile], new: &[ScenarioFile]) -> Vec<ScenarioChange> {
    let only_in = |these: &[ScenarioFile], those: &[ScenarioFile]| -> Vec<ScenarioFile> {
        these.iter().filter(|file| those.iter().all(|other| other.sha256 != file.sha256)).cloned().collect()
    };
    let change = |ScenarioFile { name, file, .. }, change| ScenarioChange { name, file, change };
    let mut gone = only_in(old, new);
    let mut changes = Vec::new();
    for file in only_in(new, old) {
        let earlier = gone.iter().position(|old| old.name == file.name || old.file == file.file);
        changes.push(change(file, earlier.map(|at| gone.remove(at)).map_or("added", |_| "changed")));
    }
    changes.extend(gone.into_iter().map(|file| change(file, "removed")));
    changes
}

fn warnings(old: &Run, new: &Run, modules: &[ModuleDiff]) -> Vec<String> {
    let mut warnings = Vec::new();
    for (which, run) in [("old", old), ("new", new)] {
        warnings.extend(text::not_hardware(run).map(|warning| format!("the {which} run is {warning}")));
        warnings.extend(run.stopped.as_ref().map(|why| format!("the {which} run ended early: {why}")));
    }
    let mut should_agree = |what: &str, property: fn(&Run) -> String| {
        let [old, new] = [old, new].map(property).map(|text| if text.is_empty() { "none".into() } else { text });
        if old != new {
            warnings.push(format!("the runs differ in {what}: {old}, then {new}"));
        }
    };
    should_agree("tool version", |run| run.tool_version.clone());
    should_agree("selection", |run| text::selection(&run.selection));
    should_agree("overrides", |run| run.overrides.join(" "));
    should_agree("rig", |run| run.rig.clone().unwrap_or_default());
    let lone = modules.iter().filter(|module| module.compared == 0);
    warnings.extend(lone.map(|module| format!("{} has no case that ran both times", module.slot)));
    warnings
}
