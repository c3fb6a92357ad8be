//! A run that a user names by its directory or its record.

use crate::error::Error;
use crate::record::{Run, add_new, manifest, store};
use crate::report::{BASELINE_FILE, HTML_FILE, waivers};
use std::fs;
use std::path::{Path, PathBuf};

/// A stored run, in which a failure counts as waived only if the run's own waivers accept it.
pub fn load(path: &Path) -> Result<Run, Error> {
    let mut run = store::load(path).map_err(Error::input)?;
    waivers::apply(&mut run);
    Ok(run)
}

/// [`load`], with a record that no longer matches the manifest beside it among the run's `altered` files.
pub fn load_to_compare(path: &Path) -> Result<Run, Error> {
    let mut run = load(path)?;
    let file = if path.is_dir() { path.join(store::RUN_FILE) } else { path.into() };
    add_new(&mut run.altered, manifest::altered(&file).as_slice());
    run.lacked_manifest |= has_lost_its_manifest(path);
    Ok(run)
}

/// Whether `directory` is that of one of these runs.
pub fn is_among(directory: &Path, runs: &[PathBuf]) -> bool {
    let Ok(directory) = fs::canonicalize(directory) else { return false };
    runs.iter().filter_map(|path| fs::canonicalize(directory_of(path)?).ok()).any(|run| run == directory)
}

/// The copy of the record that the run in `directory` is compared with.
pub fn kept_baseline(directory: &Path, run: &Run) -> Option<PathBuf> {
    let file = directory.join(BASELINE_FILE);
    let is_its_own = !was_killed(directory) || run.arguments.contains_key("baseline");
    (is_its_own && file.is_file()).then_some(file)
}

/// A record may be passed on alone, but one that has its report beside it was written with a manifest.
pub fn has_lost_its_manifest(run: &Path) -> bool {
    directory_of(run).is_some_and(|directory| {
        let is_listed = manifest::load(directory).is_ok_and(|listed| listed.contains_key(store::RUN_FILE));
        directory.join(HTML_FILE).exists() && !is_listed && !was_killed(directory)
    })
}

/// None for a record that stands alone under another name.
pub fn directory_of(path: &Path) -> Option<&Path> {
    if path.is_dir() {
        return Some(path);
    }
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    (path.ends_with(store::RUN_FILE) && !was_killed(parent)).then_some(parent)
}

/// Beside a journal, any record or manifest is that of an earlier run.
pub fn was_killed(directory: &Path) -> bool {
    directory.join(store::JOURNAL_FILE).exists()
}
