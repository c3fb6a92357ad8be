//! The arguments that judge a finished run, and what the user is told of it.

use crate::cli::terminal::exit::Exit;
use crate::cli::terminal::output;
use crate::error::Error;
use crate::report::{terminal, verdict};
use crate::suite::publish::Published;
use std::path::PathBuf;

#[derive(clap::Args, Clone, Default)]
#[group(id = "publish")]
pub struct Args {
    /// Accept the deviations in this file
    #[arg(long, value_name = "FILE")]
    pub waivers: Option<PathBuf>,
    /// Compare with this earlier run, and exit 1 on a regression
    #[arg(long, value_name = "RUN")]
    pub baseline: Option<PathBuf>,
    /// Exit 3 if no module failed, but a selected case was not judged or a module had no case
    #[arg(long)]
    pub strict: bool,
}

/// Prints the summary, and gives the exit code.
pub fn show(published: Published) -> Result<Exit, Error> {
    output::raw(terminal::summary(&published.run, published.diff.as_ref()).as_bytes())?;
    let exit = exit(&published);
    match published.written {
        Ok(()) => output::result(&format!("reports: {}", published.directory.display()))?,
        Err(error) if exit == Exit::Failed => output::error(error),
        Err(error) => return Err(error),
    }
    Ok(exit)
}

fn exit(Published { run, diff, .. }: &Published) -> Exit {
    let mut totals = run.totals();
    // A waived case did run.
    totals.passed += totals.waived;
    let is_flawed = run.modules.iter().any(|module| !verdict::flaws(run, module).is_empty());
    let is_unjudged = run.modules.iter().any(|module| verdict::not_judged(run, module).is_some());
    match Exit::from(totals) {
        Exit::Passed | Exit::Usage if is_unjudged => Exit::Rig,
        Exit::Passed if is_flawed => Exit::Usage,
        Exit::Passed => diff.as_ref().map_or(Exit::Passed, |diff| diff.conclusion.into()),
        other => other,
    }
}
