//! `gnss-hil report`.

use super::Global;
use super::args::{out, publish};
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;
use crate::suite::directory::{RunDirectory, without_earlier_runs};
use crate::suite::rebuild::Rebuild;
use crate::suite::stored::is_among;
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
    let runs = without_earlier_runs(runs);
    let load = || Rebuild::load(&runs, publish.waivers.as_deref(), publish.baseline.as_deref());
    let (directory, rebuild) = match (is_among(&out, &runs), runs.len()) {
        (true, 1) => {
            let (mut directory, mut rebuild) = (RunDirectory::of_run(&out)?, load()?);
            if let Some(moved) = rebuild.keep_signed_run(&mut directory)? {
                output::status(&format!(
                    "the signed run is now in {}; the new reports are not signed",
                    moved.display()
                ));
            }
            (directory, rebuild)
        }
        (true, _) => {
            return Err(Error::input(format!("{}: is one of the runs; name another directory", out.display())));
        }
        (false, _) => out::take_after(Some(&out), load)?,
    };
    publish::show(rebuild.publish(directory.path(), publish.strict)?)
}
