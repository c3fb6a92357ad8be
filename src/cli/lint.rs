//! `gnss-hil lint`.

use super::Global;
use super::args::scenarios;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gnss-hil lint scenarios")]
pub struct Args {
    #[command(flatten)]
    scenarios: scenarios::Args,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let plan = args.scenarios.load(global)?.plan;
    plan.warnings.iter().for_each(|warning| output::status(&format!("note: {warning}")));
    output::result(&format!("{} scenarios with {} cases are in order", plan.files.len(), plan.cases.len()))?;
    Ok(Exit::Passed)
}
