//! `diff`: what changed between two runs.

use super::exit::{Exit, Failure};
use super::{Global, output};
use crate::record::{Run, store};
use crate::report::diff::{Conclusion, Diff};
use crate::report::waivers;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The earlier run: its directory or its run.json
    #[arg(value_name = "OLD_RUN")]
    old: PathBuf,
    /// The later run
    #[arg(value_name = "NEW_RUN")]
    new: PathBuf,
    /// How to print the differences
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    Json,
    Html,
}

pub fn run(args: Args, _: &Global) -> Result<Exit, Failure> {
    let diff = Diff::new(&load(&args.old)?, &load(&args.new)?);
    let text = match if args.json { Format::Json } else { args.format } {
        Format::Text => diff.text(),
        Format::Markdown => diff.markdown(),
        Format::Json => diff.json().map_err(Failure::rig)?,
        Format::Html => diff.html(),
    };
    output::raw(text.as_bytes()).map(|()| exit(&diff))
}

/// A stored run, in which a failure counts as waived only if the run's own waivers accept it.
pub fn load(path: &Path) -> Result<Run, Failure> {
    let mut run = store::load(path).map_err(Failure::usage)?;
    waivers::apply(&mut run);
    Ok(run)
}

pub fn exit(diff: &Diff) -> Exit {
    match diff.conclusion {
        Conclusion::NoRegression => Exit::Passed,
        Conclusion::Regression => Exit::Failed,
        Conclusion::NothingCompared => Exit::Usage,
    }
}
