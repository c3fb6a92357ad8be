//! `diff`: what changed between two runs.

use super::Global;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;
use crate::report::diff::Diff;
use crate::suite::publish::waive;
use crate::suite::stored::load_to_compare;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The earlier run: its directory or its run.json
    #[arg(value_name = "OLD_RUN")]
    old: PathBuf,
    /// The later run
    #[arg(value_name = "NEW_RUN")]
    new: PathBuf,
    /// Accept the deviations in this file in the later run
    #[arg(long, value_name = "FILE")]
    waivers: Option<PathBuf>,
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

pub fn run(args: Args, _: &Global) -> Result<Exit, Error> {
    let (old, mut new) = (load_to_compare(&args.old)?, load_to_compare(&args.new)?);
    waive(&mut new, args.waivers.as_deref())?;
    let diff = Diff::new(&old, &new);
    let text = match if args.json { Format::Json } else { args.format } {
        Format::Text => diff.text(),
        Format::Markdown => diff.markdown(),
        Format::Json => diff.json().map_err(Error::rig)?,
        Format::Html => diff.html(),
    };
    output::raw(text.as_bytes()).map(|()| diff.conclusion.into())
}
