//! A run of several units: how many passed, and which failures are common.

use super::groups::{self, Group, Tested};
use super::text;
use super::verdict::Verdict;
use crate::record::{CaseResult, ModuleRun, Outcome, Run};
use indexmap::IndexSet;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// More modules than this do not fit a page side by side.
const MOST_SHOWN_APART: usize = 8;
/// A key with more values, such as a board's own number, says nothing about a share of the units.
const MOST_META_VALUES: usize = 12;

pub const YIELD_COLUMNS: [&str; 7] = ["Units", "Tested", "Passed", "With waivers", "Failed", "Incomplete", "Yield"];
pub const FAILURE_COLUMNS: [&str; 4] = ["Case", "Failed on", "Units", "First problem"];

pub struct Batch<'a> {
    run: &'a Run,
    pub groups: Vec<Group<'a>>,
    verdicts: Vec<(&'a ModuleRun, Verdict)>,
    with_fewer_cases: Vec<&'a ModuleRun>,
}

/// Each unit by its name, with the worst verdict of its modules. One that was tested twice counts once.
pub struct Units<'a>(BTreeMap<&'a str, Verdict>);

impl<'a> Batch<'a> {
    /// None for a run of one unit, or of a rig whose slots name no units. Merged modules of one variant need not name any.
    pub fn of(run: &'a Run) -> Option<Self> {
        let units = HashSet::<_>::from_iter(run.modules.iter().filter_map(|module| module.unit.as_ref()));
        let variants = Vec::from_iter(run.modules.iter().filter_map(|module| module.identity.variant.as_ref()));
        let repeats_a_variant = HashSet::<_>::from_iter(&variants).len() < variants.len();
        if units.len() < 2 && (run.parts.is_empty() || !repeats_a_variant) {
            return None;
        }
        let with_fewer_cases = with_fewer_cases(run);
        let verdict = |module: &'a ModuleRun| {
            let has_fewer = with_fewer_cases.iter().any(|&other| std::ptr::eq(other, module));
            (module, Verdict::of_unit(run, module, has_fewer || lacks_part_of_its_plan(run, module)))
        };
        let verdicts = run.modules.iter().map(verdict).collect();
        Some(Self { run, groups: groups::by_firmware(run), verdicts, with_fewer_cases })
    }

    /// A sentence about the modules that had fewer cases than others, which no verdict of their own shows.
    pub fn lacking(&self) -> Option<String> {
        let modules = text::modules(self.with_fewer_cases.iter().copied());
        (!modules.is_empty()).then(|| format!("Fewer cases than on others of the variant were run on {modules}."))
    }

    /// Its reports show groups of modules in the place of single ones.
    pub fn is_large(&self) -> bool {
        self.run.modules.len() > MOST_SHOWN_APART && self.groups.len() < self.run.modules.len()
    }

    pub fn units(&self) -> Units<'a> {
        self.units_where(|_| true)
    }

    pub fn units_where(&self, wanted: impl Fn(&ModuleRun) -> bool) -> Units<'a> {
        let mut units = BTreeMap::new();
        for &(module, verdict) in self.verdicts.iter().filter(|(module, _)| wanted(module)) {
            let worst = units.entry(module.unit_or_slot()).or_insert(verdict);
            *worst = verdict.max(*worst);
        }
        Units(units)
    }

    /// As in [`YIELD_COLUMNS`]: all units, then each firmware, then each lot and the like, where there are several.
    pub fn yield_rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![self.units().row("All".into())];
        if self.groups.len() > 1 {
            rows.extend(self.groups.iter().map(|group| self.units_where(|one| group.holds(one)).row(group.title())));
        }
        for key in text::meta_keys(&self.run.modules) {
            let values = BTreeSet::from_iter(self.run.modules.iter().map(|module| module.meta.get(key)));
            if (2..=MOST_META_VALUES).contains(&values.len()) && values.len() < self.run.modules.len() {
                for value in values {
                    let title = value.map_or_else(|| format!("no {key}"), |value| format!("{key}={value}"));
                    rows.push(self.units_where(|module| module.meta.get(key) == value).row(title));
                }
            }
        }
        rows
    }

    /// The failures that no waiver accepts, by their case, the most frequent first.
    pub fn failures(&self) -> Vec<Vec<Tested<'a>>> {
        let mut failures = groups::by_case(self.run, |case| case.outcome == Outcome::Fail && case.waiver.is_none());
        failures.sort_by_cached_key(|results| std::cmp::Reverse(unit_names(results).len()));
        failures
    }
}

/// A unit is judged on the cases that were selected for it, but must have all that others of its variant had.
fn with_fewer_cases(run: &Run) -> Vec<&ModuleRun> {
    let written = |case: &&CaseResult| !case.id.is_added();
    let mut due = HashMap::<_, HashSet<_>>::new();
    for module in &run.modules {
        let cases = module.cases.iter().filter(written).map(|case| (&case.id.scenario, &case.id.name));
        due.entry(&module.identity.variant).or_default().extend(cases);
    }
    let has_fewer =
        |module: &&ModuleRun| module.cases.iter().filter(written).count() < due[&module.identity.variant].len();
    run.modules.iter().filter(has_fewer).collect()
}

fn lacks_part_of_its_plan(run: &Run, module: &ModuleRun) -> bool {
    let mut selections = run.parts_of(module).map(|part| &part.selection).chain([&run.selection]);
    selections.any(|selection| selection.replaced_scenarios || selection.plan.is_some() && module.filtered_out > 0)
}

fn unit_names<'a>(results: &[Tested<'a>]) -> IndexSet<&'a str> {
    results.iter().map(|(module, _)| module.unit_or_slot()).collect()
}

/// One of [`Batch::failures`], as in [`FAILURE_COLUMNS`].
pub fn failure_row(results: &[Tested<'_>]) -> Vec<String> {
    let (case, units): (&CaseResult, _) = (results[0].1, unit_names(results));
    let level = if results.iter().all(|(_, case)| case.is_advisory()) { " (should)" } else { "" };
    vec![text::title(case) + level, units.len().to_string(), text::first_few(units), text::in_words(case.reason())]
}

impl<'a> Units<'a> {
    /// The verdicts that some have, the worst first.
    pub fn by_verdict(&self) -> Vec<(Verdict, Vec<&'a str>)> {
        let all = Verdict::ALL.into_iter().rev().map(|verdict| (verdict, self.with(verdict)));
        all.filter(|(_, names)| !names.is_empty()).collect()
    }

    pub fn with(&self, verdict: Verdict) -> Vec<&'a str> {
        self.0.iter().filter(|(_, own)| **own == verdict).map(|(name, _)| *name).collect()
    }

    fn good(&self) -> usize {
        self.0.values().filter(|verdict| **verdict <= Verdict::PassWithWaivers).count()
    }

    /// Rounded down, so that 100% means all.
    fn share(&self) -> String {
        format!("{}%", (self.good() * 1000 / self.0.len().max(1)) as f64 / 10.0)
    }

    fn row(&self, title: String) -> Vec<String> {
        let verdicts = [Verdict::Pass, Verdict::PassWithWaivers, Verdict::Fail, Verdict::Incomplete];
        let counts = verdicts.map(|verdict| self.with(verdict).len().to_string());
        [vec![title, self.0.len().to_string()], counts.to_vec(), vec![self.share()]].concat()
    }

    /// `97 of 100 units passed (97%), 2 failed, 1 incomplete`.
    pub fn headline(&self) -> String {
        let [failed, incomplete] = [Verdict::Fail, Verdict::Incomplete].map(|verdict| self.with(verdict).len());
        let (good, all, share) = (self.good(), text::count(self.0.len(), "unit"), self.share());
        format!("{good} of {all} passed ({share}), {failed} failed, {incomplete} incomplete")
    }
}
