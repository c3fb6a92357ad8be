//! May we ship?

use super::{merge, text};
use crate::record::{ModuleRun, Run, Totals};

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Pass,
    PassWithWaivers,
    Incomplete,
    Fail,
}

impl Verdict {
    pub const ALL: [Self; 4] = [Self::Pass, Self::PassWithWaivers, Self::Incomplete, Self::Fail];

    fn new(totals: Totals, has_gaps: bool) -> Self {
        match totals {
            Totals { failed: 1.., .. } => Self::Fail,
            _ if has_gaps => Self::Incomplete,
            Totals { waived: 1.., .. } => Self::PassWithWaivers,
            _ => Self::Pass,
        }
    }

    pub fn of_module(run: &Run, module: &ModuleRun) -> Self {
        let lacks_cases = module.filtered_out > 0 || !run_gaps(run).is_empty();
        Self::of_unit(run, module, lacks_cases)
    }

    /// Without what other modules of a merged run lack, and what the selection left out of all.
    pub fn of_unit(run: &Run, module: &ModuleRun, lacks_cases: bool) -> Self {
        let totals = module.totals();
        let has_gaps = lacks_cases
            || totals.errors + totals.skipped > 0
            || module.cases.is_empty()
            || module.is_left_changed()
            || run.shard().is_some()
            || !flaws(run, module).is_empty();
        Self::new(totals, has_gaps)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Pass => "PASS",
            Self::PassWithWaivers => "PASS WITH WAIVERS",
            Self::Incomplete => "INCOMPLETE",
            Self::Fail => "FAIL",
        }
    }
}

pub struct Assessment {
    pub verdict: Verdict,
    pub totals: Totals,
    /// Why the run is not whole; a failed run can have these too.
    pub gaps: Vec<String>,
}

impl Assessment {
    pub fn of(run: &Run) -> Self {
        let totals = run.totals();
        let mut gaps = run_gaps(run);
        let counted = [
            (totals.errors, "hit a rig fault or did not run"),
            (totals.skipped, "skipped"),
            (run.modules.iter().map(|module| module.filtered_out).sum(), "filtered out"),
        ];
        let counted = counted.into_iter().filter(|&(cases, _)| cases > 0);
        gaps.extend(counted.map(|(cases, what)| format!("{} {what}", text::count(cases, "case"))));
        // One line for all the modules that share a gap.
        let mut modules = indexmap::IndexMap::<String, Vec<&ModuleRun>>::new();
        for module in &run.modules {
            let changed = module.is_left_changed().then(|| "not left as it was found".to_owned());
            let empty = module.cases.is_empty().then(|| "no case ran".to_owned());
            for gap in merge::gaps(run, module).into_iter().chain(empty).chain(changed) {
                modules.entry(gap).or_default().push(module);
            }
        }
        gaps.extend(modules.into_iter().map(|(gap, modules)| format!("{gap} ({})", text::modules(modules))));
        Self { verdict: Verdict::new(totals, !gaps.is_empty()), totals, gaps }
    }
}

fn run_gaps(run: &Run) -> Vec<String> {
    let stopped = run.stopped.as_ref().map(|why| format!("ended early: {why}"));
    let unfinished = stopped.or_else(|| run.finished.is_none().then(|| "the run did not finish".into()));
    let shard = run.shard().map(|(part, of)| format!("only part {part} of {of}"));
    let empty = run.modules.is_empty().then(|| "no module ran".into());
    let is_replaced = run.selections().any(|selection| selection.replaced_scenarios);
    let replaced = is_replaced.then(|| "other scenarios were run than the plan's".into());
    [unfinished, shard, empty, altered(run), replaced].into_iter().flatten().collect()
}

/// What `--strict` holds against a module.
pub fn not_judged(run: &Run, module: &ModuleRun) -> Option<String> {
    if !run.strict {
        return None;
    }
    match module.totals().skipped {
        _ if module.cases.is_empty() => Some("no case ran".into()),
        0 if module.is_left_changed() => Some("not left as it was found".into()),
        0 => None,
        skipped => Some(format!("{} skipped", text::count(skipped, "case"))),
    }
}

/// Why a module's results are not those of one whole run, as it was recorded.
pub fn flaws(run: &Run, module: &ModuleRun) -> Vec<String> {
    merge::gaps(run, module).into_iter().chain(altered(run)).collect()
}

pub fn altered(run: &Run) -> Option<String> {
    (!run.altered.is_empty()).then(|| format!("altered after the run: {}", run.altered.join(", ")))
}
