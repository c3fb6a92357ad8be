//! `gnss-hil trend`.

use super::Global;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;
use crate::report::trend::Trend;
use crate::suite::directory::without_earlier_runs;
use crate::suite::publish::waive;
use crate::suite::stored::load_to_compare;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  gnss-hil trend OLD NEW
  gnss-hil trend OLD NEW --format html > trend.html";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Two or more run directories or run.json files, the oldest firmware first
    #[arg(value_name = "RUN", required = true)]
    runs: Vec<PathBuf>,
    /// Accept the deviations in this file in the newest run
    #[arg(long, value_name = "FILE")]
    waivers: Option<PathBuf>,
    /// How to print the trend
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Html,
}

pub fn run(args: Args, _: &Global) -> Result<Exit, Error> {
    let named = |path: PathBuf| Ok((path.display().to_string(), load_to_compare(&path)?));
    let mut runs = without_earlier_runs(args.runs).into_iter().map(named).collect::<Result<Vec<_>, Error>>()?;
    let [_, .., (_, newest)] = &mut runs[..] else {
        return Err(Error::input("a trend needs at least two runs"));
    };
    waive(newest, args.waivers.as_deref())?;
    let trend = Trend::new(&runs);
    let text = match if args.json { Format::Json } else { args.format } {
        Format::Text => trend.text(),
        Format::Json => trend.json().map_err(Error::rig)?,
        Format::Html => trend.html(),
    };
    output::raw(text.as_bytes()).map(|()| trend.conclusion.into())
}
