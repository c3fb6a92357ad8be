//! The arguments that name scenarios and select among their cases.

use crate::cli::Global;
use crate::cli::terminal::output;
use crate::error::Error;
use crate::record::Selection;
use crate::suite::Suite;
use crate::yaml::Text;
use std::path::PathBuf;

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

pub fn assignment(text: &str) -> Result<(String, String), String> {
    text.split_once('=').map(|(name, value)| (name.trim().into(), value.trim().into())).ok_or("`=` is missing".into())
}

impl Args {
    pub fn load(&self, global: &Global) -> Result<Suite, Error> {
        let overrides = self.set.iter().map(|(name, value)| (name.clone(), Text(value.clone()))).collect();
        let mut suite = Suite::load_with(&self.paths, &global.devices, &overrides)?;
        for path in &suite.plan.builtin {
            output::status(&format!("{path} is not on disk: using the built-in suite"));
        }
        suite.selection = Selection {
            filters: self.filter.clone(),
            tags: self.tag.clone(),
            skip_tags: self.skip_tag.clone(),
            covers: self.covers.clone(),
            shard: None,
        };
        for note in suite.plan.check_selection(&suite.selection, &suite.profiles).map_err(Error::input)? {
            output::status(&format!("note: {note}"));
        }
        Ok(suite)
    }
}
