//! `gnss-hil.yaml`: what a team runs, by name. The doc comments become the JSON Schema's descriptions.

use crate::device::contract::Risk;
use crate::record::Selection;
use crate::scenario::action::{Limits, limit_override};
use crate::scenario::file::Named;
use crate::yaml::{self, Error, OneOrMany, Position, Source, Spanned, Text, suggest};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use std::path::{Path, PathBuf};

pub const FILE: &str = "gnss-hil.yaml";
const VERSION: u32 = 1;

/// The plans of a gnss-hil project.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PlansFile {
    /// Format version.
    version: Option<Spanned<u32>>,
    /// By the name that `--plan` takes.
    plans: Spanned<IndexMap<String, Spanned<PlanFile>>>,
}

/// What one kind of run tests. A flag replaces its key; `--limit` and `--set` replace one entry.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct PlanFile {
    /// Scenario files or directories; scenarios/... means a built-in suite unless it is on disk.
    scenarios: Spanned<OneOrMany<Text>>,
    /// Only cases with one of these texts in "scenario: case".
    #[serde(default)]
    filters: OneOrMany<Text>,
    /// No case with one of these texts.
    #[serde(default)]
    skip_filters: OneOrMany<Text>,
    /// Only cases with one of these tags.
    #[serde(default)]
    tags: OneOrMany<Text>,
    /// No case with one of these tags.
    #[serde(default)]
    skip_tags: OneOrMany<Text>,
    /// Only cases that send one of these commands.
    #[serde(default)]
    covers: OneOrMany<Text>,
    /// No case with one of these needs (sky, power, reference, stimulus, time, corrections, base, wake) or risks.
    #[serde(default)]
    without: OneOrMany<Text>,
    /// The risks that cases may take on hardware.
    #[serde(default)]
    allow: OneOrMany<Risk>,
    /// Replace the limits of measurements, each as MIN..MAX with either end left out.
    #[serde(default)]
    limits: IndexMap<String, Spanned<Text>>,
    /// Replace the scenarios' `values`.
    #[serde(default)]
    values: Named,
    /// A waiver file.
    waivers: Option<Text>,
    /// How often to try a case again that did not pass.
    #[serde(default)]
    retries: usize,
}

/// One checked plan.
pub struct NamedPlan {
    pub name: String,
    position: Position,
    selection: Selection,
    pub scenarios: Vec<PathBuf>,
    pub allow: Vec<Risk>,
    pub limits: Limits,
    pub values: Named,
    pub waivers: Option<PathBuf>,
    pub retries: usize,
}

impl NamedPlan {
    /// From the file in the current directory, so that its paths mean what they would as arguments.
    pub fn load(name: &str) -> Result<Self, Error> {
        if !Path::new(FILE).exists() {
            return Err(Error::in_file(FILE, "is not in this directory; `gnss-hil init` writes one"));
        }
        let file: PlansFile = Source::read(FILE.as_ref())?.parse()?;
        yaml::check_version(file.version.as_ref(), VERSION)?;
        let unknown = || file.plans.error(format!("no plan is named `{name}`{}", suggest(name, file.plans.keys())));
        let plan = file.plans.get(name).ok_or_else(unknown)?;
        if plan.scenarios.is_empty() {
            return Err(plan.scenarios.error("the plan has no scenarios"));
        }
        let texts = |list: &OneOrMany<Text>| list.iter().map(|text| text.0.clone()).collect();
        let limit = |(name, range): (&String, &Spanned<Text>)| {
            limit_override(range).map(|limit| (name.clone(), limit)).map_err(|cause| range.error(cause))
        };
        Ok(Self {
            name: name.into(),
            position: plan.position.clone(),
            selection: Selection {
                filters: texts(&plan.filters),
                tags: texts(&plan.tags),
                skip_tags: texts(&plan.skip_tags),
                covers: texts(&plan.covers),
                skip_filters: texts(&plan.skip_filters),
                without: texts(&plan.without),
                plan: Some(name.into()),
                ..Selection::default()
            },
            scenarios: plan.scenarios.iter().map(|path| PathBuf::from(&path.0)).collect(),
            allow: plan.allow.to_vec(),
            limits: plan.limits.iter().map(limit).collect::<Result<_, _>>()?,
            values: plan.values.clone(),
            waivers: plan.waivers.as_ref().map(|path| PathBuf::from(&path.0)),
            retries: plan.retries,
        })
    }

    pub fn selection(&self) -> Selection {
        self.selection.clone()
    }

    /// For a mistake that shows only against the scenarios.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::at(&self.position, format!("plan {}: {cause}", self.name))
    }
}
