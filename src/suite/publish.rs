//! What happens to a finished run: waivers, the comparison, reports and the manifest.

use crate::error::Error;
use crate::record::manifest::{self, Manifest};
use crate::record::{Run, Waiver, Waivers, store};
use crate::report::diff::Diff;
use crate::report::{self, waivers};
use crate::yaml::Source;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Publisher {
    waivers: Option<Vec<Waiver>>,
    baseline: Option<Run>,
}

pub struct Published {
    pub directory: PathBuf,
    pub run: Run,
    pub diff: Option<Diff>,
    /// Apart from the rest, because a full disk must not hide the results.
    pub written: Result<(), Error>,
}

/// A stored run, in which a failure counts as waived only if the run's own waivers accept it.
pub fn load(path: &Path) -> Result<Run, Error> {
    let mut run = store::load(path).map_err(Error::input)?;
    waivers::apply(&mut run);
    Ok(run)
}

impl Publisher {
    /// Reads and checks the files, so that a mistake in one costs no run.
    pub fn prepare(waivers: Option<&Path>, baseline: Option<&Path>) -> Result<Self, Error> {
        let waivers = waivers.map(|path| waivers::parse(&Source::read(path)?)).transpose()?;
        let Some(path) = baseline else { return Ok(Self { waivers, baseline: None }) };
        let baseline = load(path)?;
        let totals = baseline.totals();
        if totals.passed + totals.failed + totals.failed_should + totals.waived == 0 {
            return Err(Error::input(format!("{}: no case ran in this baseline", path.display())));
        }
        Ok(Self { waivers, baseline: Some(baseline) })
    }

    pub fn publish(&self, directory: &Path, mut run: Run) -> Published {
        if let Some(entries) = self.waivers.clone() {
            run.waivers = Some(Waivers { judged_on: chrono::Utc::now().date_naive(), entries });
        }
        waivers::apply(&mut run);
        run.drop_non_finite();
        run.reported_by = Some(Run::TOOL_VERSION.into());
        let diff = self.baseline.as_ref().map(|baseline| Diff::new(baseline, &run));
        let written = self.write(directory, &run, diff.as_ref()).map_err(Error::from);
        Published { directory: directory.into(), run, diff, written }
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
