//! What could be mistaken for a change in the firmware.

use crate::record::{Run, ScenarioFile};
use crate::report::text;
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct ScenarioChange {
    pub name: String,
    pub file: String,
    /// `changed`, `added` or `removed`.
    pub change: &'static str,
}

/// By name and content, so that a moved checkout is no change.
pub fn scenario_changes(old: &[ScenarioFile], new: &[ScenarioFile]) -> Vec<ScenarioChange> {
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

/// Each goes on from the run's name.
pub fn of_run(run: &Run) -> Vec<String> {
    let altered = run.altered.iter().map(|file| format!("was altered: {file} no longer matches its manifest"));
    let not_hardware = text::not_hardware(run).map(|warning| format!("is {warning}"));
    let stopped = run.stopped.as_ref().map(|why| format!("ended early: {why}"));
    let unchecked = run.lacked_manifest.then(|| "has lost its manifest, so it may have been altered".into());
    altered.chain(unchecked).chain(not_hardware).chain(stopped).collect()
}

/// Each goes on from "they differ in".
pub fn differences(old: &Run, new: &Run) -> Vec<String> {
    let mut differences = Vec::new();
    let mut should_agree = |what: &str, property: fn(&Run) -> String| {
        let [old, new] = [old, new].map(property).map(|text| if text.is_empty() { "none".into() } else { text });
        if old != new {
            differences.push(format!("{what}: {old}, then {new}"));
        }
    };
    should_agree("tool version", |run| run.tool_version.clone());
    should_agree("selection", text::selection_of);
    should_agree("overrides", |run| run.overrides.join(" "));
    should_agree("rig", |run| run.rig.clone().unwrap_or_default());
    differences
}

/// `units` are those that it named in each run.
pub fn of_module(slot: &str, compared: usize, units: &[Option<&str>]) -> Option<String> {
    let mut units = Vec::from_iter(units.iter().flatten().copied());
    units.dedup();
    match (compared, units.len()) {
        (0, _) => Some(format!("{slot} has no case that ran both times")),
        (_, 2..) => Some(format!("{slot} is not the same unit each time: {}", units.join(", then "))),
        _ => None,
    }
}
