//! What happens to a finished run: waivers, the comparison, reports and the manifest.

use super::stored::load_to_compare;
use crate::error::Error;
use crate::record::manifest::{self, Manifest};
use crate::record::{Run, Waiver, Waivers, store};
use crate::report::diff::Diff;
use crate::report::{self, waivers};
use crate::yaml::Source;
use std::fs;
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

/// Replaces the run's waivers with those of `file`.
pub fn waive(run: &mut Run, file: Option<&Path>) -> Result<(), Error> {
    Publisher::prepare(file, None).map(|publisher| publisher.waive(run))
}

impl Publisher {
    /// Reads and checks the files, so that a mistake in one costs no run.
    pub fn prepare(waivers: Option<&Path>, baseline: Option<&Path>) -> Result<Self, Error> {
        let waivers = waivers.map(|path| waivers::parse(&Source::read(path)?)).transpose()?;
        let Some(path) = baseline else { return Ok(Self { waivers, baseline: None }) };
        let baseline = load_to_compare(path)?;
        let totals = baseline.totals();
        if totals.passed + totals.failed + totals.failed_should + totals.waived == 0 {
            return Err(Error::input(format!("{}: no case ran in this baseline", path.display())));
        }
        Ok(Self { waivers, baseline: Some(baseline) })
    }

    /// A run that is resumed needs its baseline, which may have been moved by then.
    pub fn keep_baseline(&self, directory: &Path) -> Result<(), Error> {
        let Some(baseline) = &self.baseline else { return Ok(()) };
        let json = serde_json::to_vec(baseline).map_err(Error::rig)?;
        Ok(store::write_whole(&directory.join(report::BASELINE_FILE), &json)?)
    }

    pub fn publish(&self, directory: &Path, run: Run) -> Published {
        let judged = self.judge(directory, run);
        Published { written: self.write(directory, &judged.run, judged.diff.as_ref()).map_err(Error::from), ..judged }
    }

    fn waive(&self, run: &mut Run) {
        if let Some(entries) = self.waivers.clone() {
            run.waivers = Some(Waivers { judged_on: chrono::Utc::now().date_naive(), entries });
        }
        waivers::apply(run);
    }

    /// Writes nothing.
    pub fn judge(&self, directory: &Path, mut run: Run) -> Published {
        self.waive(&mut run);
        run.drop_non_finite();
        run.reported_by = Some(Run::TOOL_VERSION.into());
        run.report_layout = Some(Run::REPORT_LAYOUT.into());
        let diff = self.baseline.as_ref().map(|baseline| Diff::new(baseline, &run));
        Published { directory: directory.into(), run, diff, written: Ok(()) }
    }

    /// The record first, since all else can be rebuilt from it, and the manifest last.
    /// A file that cannot be written does not keep the others from it: they may be small enough.
    fn write(&self, directory: &Path, run: &Run, diff: Option<&Diff>) -> Result<(), store::Error> {
        let record = store::to_json(run)?;
        let mut written = store::save(directory, &record);
        let record_sha256 = manifest::sha256(&record);
        drop(record);
        remove_comparison(directory);
        let _ = fs::remove_file(directory.join(manifest::FILE));
        let unrendered = |cause: String| store::Error::new(directory, cause);
        let mut files = report::files(run, &record_sha256, diff).map_err(unrendered)?;
        match &self.baseline {
            Some(baseline) => {
                let json = serde_json::to_vec(baseline).map_err(|error| unrendered(error.to_string()))?;
                files.push((report::BASELINE_FILE, json));
            }
            None => _ = fs::remove_file(directory.join(report::BASELINE_FILE)),
        }
        let mut hashes = Manifest::from([(store::RUN_FILE.into(), record_sha256)]);
        for (name, bytes) in files {
            let path = directory.join(name);
            written = written.and(store::write_whole(&path, &bytes).inspect_err(|_| _ = fs::remove_file(&path)));
            hashes.insert(name.into(), manifest::sha256(&bytes));
        }
        written?;
        hashes.extend(manifest::of(directory, manifest::transcripts(directory)?)?);
        manifest::save(directory, &hashes)
    }
}

/// All that follows from a record which a journal has taken over.
pub fn remove_reports(directory: &Path) {
    remove_comparison(directory);
    for name in report::agreement::FILES.into_iter().chain(report::CSV_FILES).chain([manifest::FILE, store::RUN_FILE]) {
        let _ = fs::remove_file(directory.join(name));
    }
}

/// An earlier comparison in this directory would be taken for this run's.
fn remove_comparison(directory: &Path) {
    let earlier = manifest::load(directory).unwrap_or_default();
    for name in report::DIFF_FILES.into_iter().filter(|&name| earlier.contains_key(name)) {
        let _ = fs::remove_file(directory.join(name));
    }
}
