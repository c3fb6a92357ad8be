//! `gnss-hil report`.

use super::Global;
use super::args::publish;
use super::terminal::exit::Exit;
use crate::error::Error;
use crate::suite::rebuild::rebuild;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Run directories or run.json files; several are merged
    #[arg(value_name = "RUN", required = true)]
    runs: Vec<PathBuf>,
    /// The run directory to write; that of a single RUN rebuilds it in place
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    publish: publish::Args,
}

pub fn run(Args { runs, out, publish }: Args, _: &Global) -> Result<Exit, Error> {
    publish::show(rebuild(&runs, &out, publish.waivers.as_deref(), publish.baseline.as_deref())?)
}
