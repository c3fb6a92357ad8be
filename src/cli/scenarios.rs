//! The arguments that name scenarios and select among their cases.

use super::exit::Failure;
use super::{Global, output};
use crate::device::{Profiles, Variant};
use crate::record::Selection;
use crate::scenario::{self, Plan};
use crate::yaml::{Text, suggest};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

const MOST_ERRORS_SHOWN: usize = 50;

#[derive(clap::Args, Clone)]
#[group(id = "scenarios")]
pub struct Args {
    /// Scenario files or directories; scenarios/... means a built-in suite unless it is on disk
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Only cases with this text in "scenario: case"
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Only cases with this tag
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    tag: Vec<String>,
    /// No case with this tag
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    skip_tag: Vec<String>,
    /// Only cases that send this command
    #[arg(long, value_name = "COMMAND", value_delimiter = ',')]
    covers: Vec<String>,
    /// Replace one of the scenarios' `values`, such as soak=12h
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
}

pub struct Loaded {
    pub profiles: Profiles,
    pub plan: Plan,
    pub selection: Selection,
}

impl Loaded {
    /// The variants that have a selected case, or the one that is named.
    pub fn variants(&self, id: Option<&str>) -> Result<Vec<Arc<Variant>>, Failure> {
        let named = id.map(|id| self.profiles.variant(id)).transpose().map_err(Failure::usage)?;
        let mut variants = self.plan.variants(self.profiles.variants(), &self.selection);
        variants.retain(|variant| named.as_ref().is_none_or(|named| named.id == variant.id));
        if variants.is_empty() {
            return Err(Failure::usage("no selected case is for that variant"));
        }
        Ok(variants.into_iter().cloned().collect())
    }
}

pub fn assignment(text: &str) -> Result<(String, String), String> {
    text.split_once('=').map(|(name, value)| (name.trim().into(), value.trim().into())).ok_or("`=` is missing".into())
}

impl Args {
    pub fn load(&self, global: &Global) -> Result<Loaded, Failure> {
        let profiles = Profiles::load(&global.devices)?;
        let overrides = self.set.iter().map(|(name, value)| (name.clone(), Text(value.clone()))).collect();
        let plan = scenario::load(&self.paths, &profiles, &overrides).map_err(|errors| {
            let mut lines: Vec<String> = errors.iter().take(MOST_ERRORS_SHOWN).map(ToString::to_string).collect();
            lines.extend((errors.len() > lines.len()).then(|| format!("and {} more", errors.len() - lines.len())));
            Failure::usage(lines.join("\nerror: "))
        })?;
        for path in &plan.builtin {
            output::status(&format!("{path} is not on disk: using the built-in suite"));
        }
        let selection = Selection {
            filters: self.filter.clone(),
            tags: self.tag.clone(),
            skip_tags: self.skip_tag.clone(),
            covers: self.covers.clone(),
            shard: None,
        };
        check_selection(&plan, &selection)?;
        Ok(Loaded { profiles, plan, selection })
    }
}

/// A misspelt tag beside a good one would silently leave cases out.
fn check_selection(plan: &Plan, selection: &Selection) -> Result<(), Failure> {
    let tags: BTreeSet<&String> = plan.cases.iter().flat_map(|case| &case.tags).collect();
    if let Some(tag) = selection.tags.iter().find(|wanted| !tags.iter().any(|tag| tag.eq_ignore_ascii_case(wanted))) {
        return Err(Failure::usage(format!("no case has the tag `{tag}`{}", suggest(tag, tags))));
    }
    match plan.cases.iter().any(|case| case.is_selected(selection)) {
        true => Ok(()),
        false => Err(Failure::usage("no case is selected")),
    }
}
