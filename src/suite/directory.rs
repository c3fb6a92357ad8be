//! Where a run is written.

use crate::error::Error;
use crate::record::{manifest, store};
use crate::report::DIFF_FILES;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

const DEFAULT_PARENT: &str = "reports";
const REPORTS: [&str; 5] = [store::RUN_FILE, "junit.xml", "report.html", "summary.md", manifest::FILE];

/// `named`, cleared of an earlier run, or else a new directory under `reports/`.
pub fn prepare(named: Option<&Path>) -> Result<PathBuf, Error> {
    let create =
        |path: &Path| fs::create_dir_all(path).map_err(|error| Error::input(store::Error::writing(path, error)));
    if let Some(named) = named {
        create(named)?;
        clear(named);
        return Ok(named.into());
    }
    create(DEFAULT_PARENT.as_ref())?;
    let stamp = chrono::Utc::now().format("%Y%m%dT%H%M%SZ").to_string();
    let mut path = Path::new(DEFAULT_PARENT).join(&stamp);
    for number in 2.. {
        match fs::create_dir(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => path.set_file_name(format!("{stamp}-{number}")),
            Err(error) => return Err(store::Error::writing(&path, error).into()),
            Ok(()) => break,
        }
    }
    Ok(path)
}

/// If this run dies, no report of an earlier one may be taken for its result. Only a run's own files go.
fn clear(directory: &Path) {
    let Ok(earlier) = store::load(directory) else { return };
    let transcripts = earlier.modules.iter().filter_map(|module| Path::new(module.transcript.as_ref()?).file_name());
    let transcripts = transcripts.map(|name| directory.join(store::TRANSCRIPTS).join(name));
    for file in transcripts.chain(REPORTS.iter().chain(&DIFF_FILES).map(|name| directory.join(name))) {
        let _ = fs::remove_file(file);
    }
}
