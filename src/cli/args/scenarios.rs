//! The arguments that name scenarios and select among their cases.

use crate::cli::Global;
use crate::cli::terminal::output;
use crate::error::Error;
use crate::record::Selection;
use crate::scenario::file::Named;
use crate::suite::Suite;
use crate::suite::plans::NamedPlan;
use crate::yaml::Text;
use std::path::PathBuf;

#[derive(clap::Args, Clone)]
#[group(id = "scenarios")]
pub struct Args {
    /// Scenario files or directories; scenarios/... means a built-in suite unless it is on disk
    #[arg(required_unless_present = "plan", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// This plan of gnss-hil.yaml; other arguments override its keys. Its run is strict
    #[arg(long, value_name = "NAME")]
    pub plan: Option<String>,
    /// Only cases with this text in "scenario: case"
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// No case with this text in "scenario: case"
    #[arg(long, value_name = "TEXT")]
    skip_filter: Vec<String>,
    /// Only cases with this tag
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    tag: Vec<String>,
    /// No case with this tag
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    skip_tag: Vec<String>,
    /// Only cases that send this command
    #[arg(long, value_name = "COMMAND", value_delimiter = ',')]
    covers: Vec<String>,
    /// No case with this need (sky, power, reference, stimulus, time, corrections, base, wake) or risk
    #[arg(long, value_name = "NEED", value_delimiter = ',')]
    without: Vec<String>,
    /// Replace one of the scenarios' `values`, such as soak=12h
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
}

pub fn assignment(text: &str) -> Result<(String, String), String> {
    text.split_once('=').map(|(name, value)| (name.trim().into(), value.trim().into())).ok_or("`=` is missing".into())
}

/// What a flag gives, or else the plan.
pub fn or_planned<T: Clone>(given: &[T], planned: Option<&Vec<T>>) -> Vec<T> {
    if given.is_empty() { planned.cloned().unwrap_or_default() } else { given.to_vec() }
}

impl Args {
    pub fn load(&self, global: &Global) -> Result<Suite, Error> {
        let plan = self.plan.as_deref().map(NamedPlan::load).transpose()?;
        let paths = or_planned(&self.paths, plan.as_ref().map(|plan| &plan.scenarios));
        let blame = |error: Error| match &plan {
            Some(plan) if self.paths.is_empty() && self.set.is_empty() => plan.error(error).into(),
            _ => error,
        };
        let mut suite = Suite::load_with(&paths, &global.devices, &self.values(plan.as_ref())).map_err(blame)?;
        for path in &suite.plan.builtin {
            output::status(&format!("{path} is not on disk: using the built-in suite"));
        }
        let planned = plan.as_ref().map(NamedPlan::selection).unwrap_or_default();
        let replaced_scenarios = plan.as_ref().is_some_and(|plan| plan.scenarios != paths);
        if let Some(plan) = plan.as_ref().filter(|_| !replaced_scenarios) {
            suite.plan.check_selection(&planned, &suite.profiles).map_err(|cause| plan.error(cause))?;
            // A plan that has lost some of its cases would go on passing.
            if let Some(cause) = suite.plan.filter_without_case(&planned) {
                return Err(plan.error(cause).into());
            }
        }
        suite.selection = Selection {
            filters: or_planned(&self.filter, Some(&planned.filters)),
            tags: or_planned(&self.tag, Some(&planned.tags)),
            skip_tags: or_planned(&self.skip_tag, Some(&planned.skip_tags)),
            covers: or_planned(&self.covers, Some(&planned.covers)),
            skip_filters: or_planned(&self.skip_filter, Some(&planned.skip_filters)),
            without: or_planned(&self.without, Some(&planned.without)),
            replaced_scenarios,
            ..planned
        };
        for note in suite.plan.check_selection(&suite.selection, &suite.profiles).map_err(Error::input)? {
            output::status(&format!("note: {note}"));
        }
        suite.named_plan = plan;
        Ok(suite)
    }

    /// Those that replace the scenarios' own.
    pub fn values(&self, plan: Option<&NamedPlan>) -> Named {
        let mut values = plan.map(|plan| plan.values.clone()).unwrap_or_default();
        values.extend(self.set.iter().map(|(name, value)| (name.clone(), Text(value.clone()))));
        values
    }
}
