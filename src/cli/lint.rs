//! `gnss-hil lint`.

use super::Global;
use super::args::scenarios;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;
use crate::report::text::count;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gnss-hil lint scenarios")]
pub struct Args {
    #[command(flatten)]
    scenarios: scenarios::Args,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let plan = args.scenarios.load(global)?.plan;
    plan.warnings.iter().for_each(|warning| output::status(&format!("note: {warning}")));
    let (files, cases) = (count(plan.files.len(), "scenario"), count(plan.cases.len(), "case"));
    output::result(&format!("{files} with {cases} {} in order", if plan.files.len() == 1 { "is" } else { "are" }))?;
    Ok(Exit::Passed)
}
