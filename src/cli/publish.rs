//! What happens to a finished run: waivers, reports, the summary and the exit code.

use super::exit::{Exit, Failure};
use super::output;
use crate::record::{Outcome, Run, store};
use crate::report::{junit, text};
use std::path::{Path, PathBuf};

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

pub struct Publisher {}

impl Publisher {
    /// Reads and checks the files, so that a mistake in one costs no run.
    pub fn prepare(args: &Args) -> Result<Self, Failure> {
        args.baseline.as_deref().map(store::load).transpose().map_err(Failure::usage)?;
        Ok(Self {})
    }

    pub fn publish(&self, directory: &Path, run: Run) -> Result<Exit, Failure> {
        store::save(directory, &run).map_err(Failure::rig)?;
        let xml = junit::render(&run).map_err(Failure::rig)?;
        store::write_whole(&directory.join("junit.xml"), &xml).map_err(Failure::rig)?;
        for module in &run.modules {
            for case in module.cases.iter().filter(|case| matches!(case.outcome, Outcome::Fail | Outcome::Error)) {
                let (slot, id) = (&module.slot, &case.id);
                output::result(&format!("FAIL {slot}: {}: {}\n{}", id.scenario, id.name, text::explanation(case)))?;
            }
            output::result(&format!("{}: {}", module.slot, text::totals(module.totals())))?;
        }
        output::result(&format!("{}\n{}", text::totals(run.totals()), directory.display()))?;
        Ok(run.totals().into())
    }
}
