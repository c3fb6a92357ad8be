//! The reports again, from one record or from several.

use super::publish::{Published, Publisher, load};
use crate::error::Error;
use crate::record::store::{self, TRANSCRIPTS};
use crate::record::{Run, manifest};
use crate::report::{BASELINE_FILE, merge};
use std::fs;
use std::path::{Path, PathBuf};

/// Merges the runs at `paths` into `out`. A single run keeps its baseline unless another is given.
pub fn rebuild(
    paths: &[PathBuf],
    out: &Path,
    waivers: Option<&Path>,
    baseline: Option<&Path>,
) -> Result<Published, Error> {
    let mut runs = paths.iter().map(|path| load(path)).collect::<Result<Vec<_>, _>>()?;
    let only = if let [path] = paths { directory_of(path) } else { None };
    let kept = only.filter(|run| !was_killed(run)).map(|run| run.join(BASELINE_FILE)).filter(|file| file.is_file());
    let publisher = Publisher::prepare(waivers, baseline.or(kept.as_deref()))?;
    let in_place = only.is_some_and(|run| fs::canonicalize(run).ok() == fs::canonicalize(out).ok());
    if !in_place && [store::RUN_FILE, store::JOURNAL_FILE].iter().any(|name| out.join(name).exists()) {
        return Err(Error::input(format!("{}: already holds a run; name a new directory", out.display())));
    }
    fs::create_dir_all(out).map_err(|error| Error::input(store::Error::writing(out, error)))?;
    for (index, (run, path)) in runs.iter_mut().zip(paths).enumerate() {
        let directory = directory_of(path);
        if let Some(directory) = directory.filter(|directory| !was_killed(directory)) {
            note_changes(run, directory);
        }
        if !in_place {
            let folder = if paths.len() == 1 { TRANSCRIPTS.into() } else { format!("{TRANSCRIPTS}/{}", index + 1) };
            carry_transcripts(run, directory, out, &folder).map_err(Error::rig)?;
        }
    }
    Ok(publisher.publish(out, merge::merge(runs)))
}

/// None for a record that stands alone under another name.
fn directory_of(path: &Path) -> Option<&Path> {
    if path.is_dir() {
        return Some(path);
    }
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    (path.ends_with(store::RUN_FILE) && !was_killed(parent)).then_some(parent)
}

/// Beside a journal, any record, manifest or baseline is that of an earlier run.
fn was_killed(directory: &Path) -> bool {
    directory.join(store::JOURNAL_FILE).exists()
}

/// The new manifest must not vouch, without a word, for evidence that the old one disowns.
fn note_changes(run: &mut Run, directory: &Path) {
    let Ok(listed) = manifest::load(directory) else { return };
    let evidence = manifest::transcripts(directory).unwrap_or_default().into_iter().chain([store::RUN_FILE.into()]);
    let is_changed = |name: &String| {
        listed
            .get(name)
            .is_some_and(|hash| manifest::sha256_of_file(&directory.join(name)).is_ok_and(|now| now != *hash))
    };
    run.altered.extend(evidence.filter(is_changed));
}

/// Copies the run's transcripts to `folder` under `out`, and points the record at the copies.
fn carry_transcripts(run: &mut Run, directory: Option<&Path>, out: &Path, folder: &str) -> Result<(), store::Error> {
    let mut copies = std::collections::HashMap::new();
    if let Some(directory) = directory {
        for name in manifest::transcripts(directory)? {
            let copy = name.replacen(TRANSCRIPTS, folder, 1);
            let (from, to) = (directory.join(&name), out.join(&copy));
            // A link could bring any file of this machine into a report that is passed on.
            if fs::symlink_metadata(&from).is_ok_and(|file| file.is_file()) {
                let copied = fs::create_dir_all(to.parent().unwrap_or(out)).and_then(|()| fs::copy(&from, &to));
                copied.map_err(|error| store::Error::writing(&to, error))?;
                copies.insert(name, copy);
            }
        }
    }
    for part in &mut run.parts {
        part.transcript = part.transcript.take().and_then(|name| copies.get(&name).cloned());
    }
    for module in &mut run.modules {
        let Some(name) = module.transcript.take() else { continue };
        module.transcript = copies.get(&name).cloned();
        if module.transcript.is_none() {
            module.notes.push(format!("{name} was not with the record when this report was built"));
        }
    }
    Ok(())
}
