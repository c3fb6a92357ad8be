//! The arguments that judge a finished run, and what the user is told of it.

use crate::cli::terminal::exit::Exit;
use crate::cli::terminal::output;
use crate::error::Error;
use crate::report::{merge, terminal};
use crate::suite::publish::{Published, Publisher};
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
}

impl Args {
    pub fn publisher(&self) -> Result<Publisher, Error> {
        Publisher::prepare(self.waivers.as_deref(), self.baseline.as_deref())
    }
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
    let bad_input = !run.altered.is_empty() || run.modules.iter().any(|module| !merge::gaps(run, module).is_empty());
    match Exit::from(totals) {
        Exit::Passed if bad_input => Exit::Usage,
        Exit::Passed => diff.as_ref().map_or(Exit::Passed, Exit::from),
        other => other,
    }
}
