//! Tells the files of a run from those of the user.

use crate::error::Error;
use crate::record::{manifest, signature, store};
use crate::report::{self, agreement};
use crate::suite::update::summary;
use std::fs;
use std::path::Path;

/// The names in a directory, but for those that hold no data.
pub struct Contents {
    /// Those that a run or an update writes, with the reports first.
    written: Vec<String>,
    others: Vec<String>,
    has_run: bool,
}

impl Contents {
    pub fn of(directory: &Path) -> Result<Self, Error> {
        let entries = fs::read_dir(directory).map_err(|error| Error::input(store::Error::reading(directory, error)))?;
        let mut names = Vec::from_iter(entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()));
        let (of_update, of_run) = (is_update(directory), is_run(directory));
        let has_run = of_run || of_update;
        let is_written = |name: &String| is_of_a_run(name) || summary::is_of_an_update(name) && (of_update || !of_run);
        names.retain(|name| has_run && is_written(name) || !is_harmless(name) && holds_data(&directory.join(name)));
        // If the process dies while they are moved, no report may stay, and the record shows whose the rest are.
        let shows_whose = |name: &str| [store::RUN_FILE, store::JOURNAL_FILE, summary::BEFORE].contains(&name);
        let is_report = |name: &str| agreement::FILES.contains(&name) || report::CSV_FILES.contains(&name);
        names.sort_by_key(|name| (!is_report(name), shows_whose(name), name.clone()));
        let (written, mut others): (_, Vec<_>) = names.into_iter().partition(is_written);
        // Such as the shards that are to be merged here.
        others.retain(|name| !is_run(&directory.join(name)) && !super::holds_earlier_runs(&directory.join(name)));
        Ok(Self { written, others, has_run })
    }

    /// A file that speaks against writing here. One that would be overwritten always does.
    pub fn users_file(&self, tolerates_others: bool) -> Option<&String> {
        if self.has_run { None } else { self.written.first().or(self.others.first().filter(|_| !tolerates_others)) }
    }

    pub fn of_earlier_run(self) -> Vec<String> {
        if self.has_run { self.written } else { Vec::new() }
    }
}

/// A record that is damaged, or of a later release, is known by its manifest.
pub fn is_run(directory: &Path) -> bool {
    let has_manifest = || manifest::load(directory).is_ok_and(|listed| listed.contains_key(store::RUN_FILE));
    directory.is_dir() && (has_manifest() || store::load(directory).is_ok())
}

pub fn is_update(directory: &Path) -> bool {
    // Release 0.1.0 wrote no summary before the first flash.
    let after = directory.join(summary::AFTER);
    summary::Summary::load(directory).is_ok()
        || is_run(&directory.join(summary::BEFORE)) && after.is_dir() && !holds_data(&after)
}

fn is_of_a_run(name: &str) -> bool {
    let records = [store::RUN_FILE, store::JOURNAL_FILE, store::TRANSCRIPTS, manifest::FILE, report::BASELINE_FILE];
    let name = name.strip_suffix(store::PARTIAL).unwrap_or(name);
    let reports = agreement::FILES.iter().chain(&report::CSV_FILES).chain(&report::DIFF_FILES);
    records.iter().chain(reports).any(|own| own.eq_ignore_ascii_case(name)) || signature::is_file_name(name)
}

/// A file of the user's that has the name of a run's table. Runs of earlier releases had none, so it may stand beside one.
pub fn users_table(directory: &Path) -> Option<&'static str> {
    let listed = manifest::load(directory).unwrap_or_default();
    let is_foreign = |bytes: Vec<u8>| !bytes.is_empty() && !bytes.starts_with(report::csv::START.as_bytes());
    let mut unlisted = report::CSV_FILES.into_iter().filter(|&name| !listed.contains_key(name));
    unlisted.find(|name| fs::read(directory.join(name)).is_ok_and(is_foreign))
}

/// What Git, a file system, a killed write or a run through the library leaves.
fn is_harmless(name: &str) -> bool {
    name.starts_with('.') || name == "lost+found" || name.starts_with("pending.") || name.ends_with(store::PARTIAL)
}

/// The file that a shell has just made for this run's output is still empty.
fn holds_data(path: &Path) -> bool {
    let has_bytes = |file: &Path| fs::metadata(file).is_ok_and(|file| file.len() > 0);
    if !path.is_dir() {
        return has_bytes(path);
    }
    let Ok(entries) = fs::read_dir(path) else { return true };
    entries
        .flatten()
        .any(|entry| if entry.path().is_symlink() { has_bytes(&entry.path()) } else { holds_data(&entry.path()) })
}
