//! Modules and cases that a report shows together.

use super::text;
use crate::record::{CaseResult, ModuleRun, Run};
use indexmap::IndexMap;

/// A case's result on one module.
pub type Tested<'a> = (&'a ModuleRun, &'a CaseResult);

/// The modules that have one variant and firmware.
pub struct Group<'a> {
    pub variant: &'a str,
    pub firmware: &'a str,
    pub modules: Vec<&'a ModuleRun>,
}

impl Group<'_> {
    pub fn holds(&self, module: &ModuleRun) -> bool {
        firmware_of(module) == (self.variant, self.firmware)
    }

    pub fn title(&self) -> String {
        format!("{} {}", self.variant, self.firmware).trim_end().into()
    }
}

fn firmware_of(module: &ModuleRun) -> (&str, &str) {
    let found = &module.identity;
    let variant = found.variant.as_deref().or(found.model.as_deref()).unwrap_or("unidentified");
    (variant, found.firmware.as_deref().unwrap_or_default())
}

pub fn by_firmware(run: &Run) -> Vec<Group<'_>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    run.modules.iter().for_each(|module| groups.entry(firmware_of(module)).or_default().push(module));
    groups.into_iter().map(|((variant, firmware), modules)| Group { variant, firmware, modules }).collect()
}

/// The results that `wanted` picks, by their case. Those that most modules share come first.
pub fn by_case(run: &Run, wanted: impl Fn(&CaseResult) -> bool) -> Vec<Vec<Tested<'_>>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (module, case) in run.cases().filter(|(_, case)| wanted(case)) {
        groups.entry((&case.id.scenario, &case.id.name)).or_default().push((module, case));
    }
    let mut groups = Vec::from_iter(groups.into_values());
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    groups
}

/// The results that `wanted` picks, by their reason.
pub fn by_reason(run: &Run, wanted: impl Fn(&CaseResult) -> bool) -> IndexMap<&str, Vec<Tested<'_>>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (module, case) in run.cases().filter(|(_, case)| wanted(case)) {
        groups.entry(case.reason()).or_default().push((module, case));
    }
    groups
}

/// The names of the modules that gave these results.
pub fn modules(results: &[Tested<'_>]) -> String {
    text::modules(results.iter().map(|&(module, _)| module))
}
