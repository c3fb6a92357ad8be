//! What changed between two runs. These types, serialised, are `diff --json`.

pub(super) mod cautions;
mod change;
mod movement;
mod pairing;
mod render;
pub(super) mod sections;

pub(super) use change::{Change, line_up, reason, status};
pub(super) use movement::Movement;
#[cfg(test)]
pub(super) use movement::samples;
pub(super) use pairing::pairs;
pub(super) use render::{NOT_JUDGED, STEADY, headline, json};

use crate::record::{CaseResult, Meta, ModuleRun, Outcome, Run, Source};
use cautions::ScenarioChange;
use chrono::{DateTime, Utc};
use indexmap::IndexSet;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Conclusion {
    NoRegression,
    Regression,
    /// No case passed or failed in both runs.
    NothingCompared,
}

impl Conclusion {
    pub(super) fn new(regressions: usize, compared: usize) -> Self {
        match (regressions, compared) {
            (1.., _) => Self::Regression,
            (0, 0) => Self::NothingCompared,
            (0, 1..) => Self::NoRegression,
        }
    }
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
    #[serde(skip)]
    pub has_altered_record: bool,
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
    unit: Option<String>,
    meta: Meta,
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
        let pairs = pairs(&Vec::from_iter(&old.modules), &new.modules).into_iter();
        let modules =
            Vec::from_iter(pairs.map(|(at, module)| compare(old, new, at.map(|at| &old.modules[at]), module)));
        let regressions = modules.iter().map(ModuleDiff::regressions).sum();
        let compared = modules.iter().map(|module| module.compared).sum();
        Self {
            version: 1,
            conclusion: Conclusion::new(regressions, compared),
            regressions,
            compared,
            old_started: old.started,
            new_started: new.started,
            warnings: warnings(old, new, &modules),
            scenarios: cautions::scenario_changes(&old.scenarios, &new.scenarios),
            modules,
            has_altered_record: !old.altered.is_empty() || !new.altered.is_empty(),
        }
    }
}

fn compare(old_run: &Run, new_run: &Run, old: Option<&ModuleRun>, new: Option<&ModuleRun>) -> ModuleDiff {
    let side = |module: &ModuleRun| Side {
        slot: module.slot.clone(),
        unit: module.unit.clone(),
        meta: module.meta.clone(),
        variant: module.identity.variant.clone(),
        firmware: module.identity.firmware.clone(),
        source: module.source,
    };
    let slot = new.or(old).map(|module| module.slot.clone()).unwrap_or_default();
    let mut diff = ModuleDiff { slot, old: old.map(side), new: new.map(side), ..ModuleDiff::default() };
    for ((scenario, case), results) in line_up(&[old, new]) {
        let (old, new) = (results[0], results[1]);
        let subject = || Subject {
            scenario: scenario.into(),
            case: case.into(),
            scenario_changed: old.zip(new).is_some_and(|(old, new)| hash(old_run, old) != hash(new_run, new)),
        };
        diff.add_outcome(old, new, &subject);
        if let Some((old, new)) = old.zip(new).filter(|(old, new)| old.is_judged() && new.is_judged()) {
            diff.compared += 1;
            diff.still_failing += usize::from(old.outcome == Outcome::Fail && new.outcome == Outcome::Fail);
            diff.add_recorded(old, new, &subject);
            diff.add_measurements(old, new, &subject);
        }
    }
    diff
}

fn hash<'a>(run: &'a Run, case: &CaseResult) -> Option<&'a str> {
    let named = || run.scenarios.iter().filter(|file| file.name == case.id.scenario);
    named().find(|file| file.file == case.id.file).or_else(|| named().next()).map(|file| &*file.sha256)
}

impl ModuleDiff {
    fn regressions(&self) -> usize {
        self.cases.iter().filter(|case| case.regression).count()
            + self.measurements.iter().filter(|measurement| measurement.regression).count()
    }

    fn add_outcome(&mut self, old: Option<&CaseResult>, new: Option<&CaseResult>, subject: &dyn Fn() -> Subject) {
        let Some((change, regression)) = Change::between(old, new) else { return };
        let (old_reason, new_reason) = (old.and_then(reason), new.and_then(reason));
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
            let movement = old.zip(new).map_or(Movement::NotJudged, |(old, new)| Movement::over(&[old, new]));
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

fn warnings(old: &Run, new: &Run, modules: &[ModuleDiff]) -> Vec<String> {
    let mut warnings = Vec::new();
    for (which, run) in [("old", old), ("new", new)] {
        warnings.extend(cautions::of_run(run).iter().map(|caution| format!("the {which} run {caution}")));
    }
    warnings.extend(cautions::differences(old, new).iter().map(|what| format!("the runs differ in {what}")));
    for module in modules {
        let units = [&module.old, &module.new].map(|side| side.as_ref()?.unit.as_deref());
        warnings.extend(cautions::of_module(&module.slot, module.compared, &units));
    }
    warnings
}
