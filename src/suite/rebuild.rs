//! The reports again, from one record or from several.

use super::directory::RunDirectory;
use super::publish::{Published, Publisher};
use super::stored::{directory_of, has_lost_its_manifest, is_among, kept_baseline, load, was_killed};
use super::verify::verify;
use crate::error::Error;
use crate::parallel;
use crate::record::store::{self, TRANSCRIPTS};
use crate::record::{Run, add_new, manifest, signature};
use crate::report::merge;
use std::fs;
use std::path::{Path, PathBuf};

/// The runs that were read, and what judges them.
pub struct Rebuild {
    paths: Vec<PathBuf>,
    runs: Vec<Run>,
    publisher: Publisher,
}

impl Rebuild {
    /// A single run keeps its baseline unless another is given.
    pub fn load(paths: &[PathBuf], waivers: Option<&Path>, baseline: Option<&Path>) -> Result<Self, Error> {
        let mut runs = parallel::on_cores(paths, |path| load(path)).into_iter().collect::<Result<Vec<_>, _>>()?;
        let kept = match (paths, &runs[..]) {
            ([path], [run]) => directory_of(path).and_then(|directory| kept_baseline(directory, run)),
            _ => None,
        };
        // The new manifest must not vouch, without a word, for evidence that the old one disowns.
        let altered = parallel::on_cores(paths, |path| {
            let directory = directory_of(path).filter(|directory| !was_killed(directory));
            directory.map(manifest::altered_evidence).unwrap_or_default()
        });
        runs.iter_mut().zip(altered).for_each(|(run, altered)| add_new(&mut run.altered, &altered));
        runs.iter_mut().zip(paths).for_each(|(run, path)| run.lacked_manifest |= has_lost_its_manifest(path));
        Ok(Self { paths: paths.into(), runs, publisher: Publisher::prepare(waivers, baseline.or(kept.as_deref()))? })
    }

    /// New reports would break the signatures of the run in `directory`, so it is moved aside whole, and rebuilt from
    /// there. Returns where it went. Signatures that are broken already stay, and go on saying so.
    pub fn keep_signed_run(&mut self, directory: &mut RunDirectory) -> Result<Option<PathBuf>, Error> {
        if signature::files(directory.path()).is_empty() || !verify(directory.path(), None)?.findings.is_empty() {
            return Ok(None);
        }
        directory.move_earlier_run()?;
        self.paths = Vec::from_iter(directory.earlier_run.clone());
        Ok(directory.earlier_run.clone())
    }

    /// Merges the runs into `out`, which is the directory of the only one or else is empty.
    pub fn publish(mut self, out: &Path, strict: bool) -> Result<Published, Error> {
        let mut run = if is_among(out, &self.paths) {
            self.runs.remove(0)
        } else {
            for (index, (run, path)) in self.runs.iter_mut().zip(&self.paths).enumerate() {
                let folder =
                    if self.paths.len() == 1 { TRANSCRIPTS.into() } else { format!("{TRANSCRIPTS}/{}", index + 1) };
                carry_transcripts(run, directory_of(path), out, &folder).map_err(Error::rig)?;
            }
            merge::merge(self.runs)
        };
        run.strict |= strict;
        Ok(self.publisher.publish(out, run))
    }
}

/// Copies the run's transcripts to `folder` under `out`, and points the record at the copies.
fn carry_transcripts(run: &mut Run, directory: Option<&Path>, out: &Path, folder: &str) -> Result<(), store::Error> {
    let mut copies = std::collections::HashMap::new();
    if let Some(directory) = directory {
        let named = run.transcripts();
        for name in manifest::transcripts(directory)?.into_iter().filter(|name| named.contains(name)) {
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
        for case in &mut module.cases {
            case.transcript = case.transcript.take().and_then(|name| copies.get(&name).cloned());
        }
        module.later_transcripts =
            module.later_transcripts.iter().filter_map(|name| copies.get(name).cloned()).collect();
        let Some(name) = module.transcript.take() else { continue };
        module.transcript = copies.get(&name).cloned();
        if module.transcript.is_none() {
            module.notes.push(format!("{name} was not with the record when this report was built"));
        }
    }
    Ok(())
}
