//! The files of an update's directory, and `update.json` among them.

use crate::error::Error;
use crate::record::{CaseId, CaseResult, Identity, ModuleRun, Outcome, Problem, Run, manifest, store};
use crate::report::{JUNIT_FILE, junit};
use serde::{Deserialize, Serialize};
use std::path::Path;

pub const FILE: &str = "update.json";
pub const BEFORE: &str = "before";
pub const AFTER: &str = "after";
const VERSION: u32 = 1;

pub fn flash_log(stem: &str) -> String {
    format!("flash-{stem}.log")
}

/// Whether an update writes something of this name into its directory, apart from the manifest.
pub fn is_of_an_update(name: &str) -> bool {
    [FILE, BEFORE, AFTER].contains(&name) || name.starts_with("flash-") && name.ends_with(".log")
}

#[derive(Serialize, Deserialize)]
pub struct Summary {
    version: u32,
    /// None from a release that kept neither this nor a manifest.
    pub image: Option<Image>,
    pub modules: Vec<Updated>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Image {
    pub path: String,
    /// Of a folder, that of its `files` as the lines of a manifest.
    pub sha256: String,
    #[serde(default, skip_serializing_if = "manifest::Manifest::is_empty")]
    pub files: manifest::Manifest,
}

/// One module's update, as `update.json` has it.
#[derive(Serialize, Deserialize)]
pub struct Updated {
    pub slot: String,
    pub before: Identity,
    pub after: Identity,
    pub kept: Vec<String>,
    pub changed: Vec<Change>,
}

/// A value is missing where it could not be read.
#[derive(Serialize, Deserialize)]
pub struct Change {
    pub setting: String,
    pub before: Option<String>,
    pub after: Option<String>,
}

impl Summary {
    pub fn new(image: Image) -> Self {
        Self { version: VERSION, image: Some(image), modules: Vec::new() }
    }

    pub fn load(directory: &Path) -> Result<Self, store::Error> {
        let path = directory.join(FILE);
        let json = std::fs::read(&path).map_err(|error| store::Error::reading(&path, error))?;
        store::parse_versioned(&path, &json, VERSION)
    }

    /// With a manifest of it and the files beside it. The two runs have their own.
    /// Until the update has ended, a JUnit error says why not: the first run's reports may all be green.
    pub fn save(&self, directory: &Path, unfinished: Option<&str>) -> Result<(), Error> {
        let path = directory.join(JUNIT_FILE);
        match unfinished {
            Some(why) => store::write_whole(&path, &junit_error(why).map_err(Error::rig)?)?,
            None => _ = std::fs::remove_file(path),
        }
        store::write_whole(&directory.join(FILE), &serde_json::to_vec_pretty(self).map_err(Error::rig)?)?;
        let own = manifest::files_under(directory)?
            .into_iter()
            .filter(|name| is_of_an_update(name) && !name.contains('/') || name == JUNIT_FILE);
        Ok(manifest::save(directory, &manifest::of(directory, own)?)?)
    }
}

fn junit_error(why: &str) -> Result<Vec<u8>, String> {
    let id = CaseId::added(CaseId::RIG, "the update is finished");
    let cases = vec![CaseResult::new(id, Outcome::Error, vec![Problem::new(why)])];
    let module = ModuleRun { slot: "update".into(), cases, ..ModuleRun::default() };
    junit::render(&Run { modules: vec![module], ..Run::starting() }, None)
}

impl Image {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (sha256, files) = if path.is_dir() {
            let files =
                manifest::files_under(path).and_then(|names| manifest::of(path, names)).map_err(Error::input)?;
            if files.is_empty() {
                return Err(Error::input(format!("{}: the folder has no files", path.display())));
            }
            (manifest::sha256(manifest::text(&files).as_bytes()), files)
        } else {
            (manifest::sha256_of_file(path).map_err(Error::input)?, manifest::Manifest::new())
        };
        Ok(Self { path: path.display().to_string(), sha256, files })
    }

    /// For the notes of the second run.
    pub fn line(&self) -> String {
        format!("flashed with {} (SHA-256 {})", self.path, self.sha256)
    }
}

pub fn version(identity: &Identity) -> &str {
    identity.firmware.as_deref().unwrap_or("no version")
}

impl Updated {
    pub fn lines(&self) -> Vec<String> {
        let (kept, all) = (self.kept.len(), self.kept.len() + self.changed.len());
        let (slot, old, new) = (&self.slot, version(&self.before), version(&self.after));
        let shown = |value: &Option<String>| value.clone().unwrap_or("unreadable".into());
        let changes = self
            .changed
            .iter()
            .map(|one| format!("{} was {} and is {}", one.setting, shown(&one.before), shown(&one.after)));
        std::iter::once(format!("{slot}: updated from {old} to {new}; {kept} of {all} readable settings survived"))
            .chain(changes)
            .collect()
    }
}
