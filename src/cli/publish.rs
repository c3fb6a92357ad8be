//! What happens to a finished run: waivers, reports, the manifest, the summary and the exit code.

use super::exit::{Exit, Failure};
use super::output;
use crate::record::manifest::{self, Manifest};
use crate::record::{Run, Waiver, Waivers, store};
use crate::report::diff::Diff;
use crate::report::{self, merge, terminal, waivers};
use crate::yaml::Source;
use std::path::{Path, PathBuf};

pub const TOOL_VERSION: &str = env!("CARGO_PKG_VERSION");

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

pub struct Publisher {
    waivers: Option<Vec<Waiver>>,
    baseline: Option<Run>,
}

impl Publisher {
    /// Reads and checks the files, so that a mistake in one costs no run.
    pub fn prepare(args: &Args) -> Result<Self, Failure> {
        let waivers = args.waivers.as_deref().map(|path| waivers::parse(&Source::read(path)?)).transpose()?;
        let baseline = args.baseline.as_deref().map(super::diff::load).transpose()?;
        if let Some((path, run)) = args.baseline.as_ref().zip(baseline.as_ref()) {
            let totals = run.totals();
            if totals.passed + totals.failed + totals.waived == 0 {
                return Err(Failure::usage(format!("{}: no case ran in this baseline", path.display())));
            }
        }
        Ok(Self { waivers, baseline })
    }

    pub fn publish(&self, directory: &Path, mut run: Run) -> Result<Exit, Failure> {
        if let Some(entries) = self.waivers.clone() {
            run.waivers = Some(Waivers { judged_on: chrono::Utc::now().date_naive(), entries });
        }
        waivers::apply(&mut run);
        run.drop_non_finite();
        run.reported_by = Some(TOOL_VERSION.into());
        let diff = self.baseline.as_ref().map(|baseline| Diff::new(baseline, &run));
        // A full disk must not hide the results.
        let written = self.write(directory, &run, diff.as_ref());
        output::raw(terminal::summary(&run, diff.as_ref()).as_bytes())?;
        let exit = exit(&run, diff.as_ref());
        written.map_err(|error| Failure {
            exit: if exit == Exit::Failed { exit } else { Exit::Rig },
            message: error.to_string(),
        })?;
        output::result(&format!("reports: {}", directory.display()))?;
        Ok(exit)
    }

    /// The record first, since all else can be rebuilt from it, and the manifest last.
    fn write(&self, directory: &Path, run: &Run, diff: Option<&Diff>) -> Result<(), store::Error> {
        store::save(directory, run)?;
        remove_outdated(directory);
        let record_sha256 = manifest::sha256_of_file(&directory.join(store::RUN_FILE))?;
        let unrendered = |cause: String| store::Error::new(directory, cause);
        let mut files = report::files(run, &record_sha256, diff).map_err(unrendered)?;
        if let Some(baseline) = &self.baseline {
            let json = serde_json::to_vec(baseline).map_err(|error| unrendered(error.to_string()))?;
            files.push((report::BASELINE_FILE, json));
        }
        let mut hashes = Manifest::from([(store::RUN_FILE.into(), record_sha256)]);
        for (name, bytes) in files {
            store::write_whole(&directory.join(name), &bytes)?;
            hashes.insert(name.into(), manifest::sha256(&bytes));
        }
        for name in manifest::transcripts(directory)? {
            let hash = manifest::sha256_of_file(&directory.join(&name))?;
            hashes.insert(name, hash);
        }
        manifest::save(directory, &hashes)
    }
}

/// The comparison that an earlier run left in this directory would be taken for this run's.
fn remove_outdated(directory: &Path) {
    let earlier = manifest::load(directory).unwrap_or_default();
    let listed = report::DIFF_FILES.into_iter().filter(|&name| earlier.contains_key(name));
    for name in listed.chain([report::BASELINE_FILE, manifest::FILE]) {
        let _ = std::fs::remove_file(directory.join(name));
    }
}

fn exit(run: &Run, diff: Option<&Diff>) -> Exit {
    let mut totals = run.totals();
    // A waived case did run.
    totals.passed += totals.waived;
    let bad_input = !run.altered.is_empty() || run.modules.iter().any(|module| !merge::gaps(run, module).is_empty());
    match Exit::from(totals) {
        Exit::Passed if bad_input => Exit::Usage,
        Exit::Passed => diff.map_or(Exit::Passed, super::diff::exit),
        other => other,
    }
}
