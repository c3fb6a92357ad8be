//! What a run has yet to put back, kept on disk so that the next run can do it after a crash.

use super::store::{self, Error};
use crate::device::contract::Line;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const VERSION: u32 = 1;
const MOST_KEPT: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pending {
    /// Settings that may have changed, with the values they were found at, as `SettingValue::to_texts` gives them.
    pub settings: IndexMap<String, Vec<String>>,
    /// Commands that wrote settings to flash.
    pub saves: Vec<String>,
    pub rebooted: bool,
    /// A setting was changed that applies only at a reboot.
    pub waits_for_reboot: bool,
    /// Stimuli that end those in force.
    pub stimuli: Vec<String>,
    pub powered_off: bool,
    /// The engine was stopped or started.
    #[serde(default)]
    pub restarted: bool,
    /// The settings were reset, in flash too.
    #[serde(default)]
    pub reset: bool,
    /// By the name of a field, each value that it was given.
    #[serde(default)]
    pub written: IndexMap<String, Vec<f64>>,
}

impl Pending {
    /// The names of its settings, for a message.
    pub fn names(&self) -> String {
        Vec::from_iter(self.settings.keys().map(String::as_str)).join(", ")
    }

    /// Takes on the settings of another, and what has to follow them.
    pub fn add(&mut self, other: Self) {
        self.settings.extend(other.settings);
        self.written.extend(other.written);
        let new = Vec::from_iter(other.saves.into_iter().filter(|save| !self.saves.contains(save)));
        self.saves.extend(new);
        self.rebooted |= other.rebooted;
        self.restarted |= other.restarted;
        self.waits_for_reboot |= other.waits_for_reboot;
        self.reset |= other.reset;
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PendingFile {
    version: u32,
    pub variant: String,
    /// Empty if the module told none. None in a file of a release that kept neither this nor `written`.
    #[serde(default)]
    pub firmware: Option<String>,
    /// How the module was found.
    pub line: Line,
    pub pending: Pending,
    /// All the settings that it told, which help to tell it from another unit.
    #[serde(default)]
    pub found: BTreeMap<String, Vec<String>>,
}

impl PendingFile {
    pub fn new(variant: String, firmware: String, line: Line, pending: Pending) -> Self {
        Self { version: VERSION, variant, firmware: Some(firmware), line, pending, found: BTreeMap::new() }
    }

    /// Those that wait beside `path` for their modules to return, in order.
    pub fn kept_beside(path: &Path) -> Vec<PathBuf> {
        (1..=MOST_KEPT).map(|number| kept(path, number)).filter(|kept| kept.exists()).collect()
    }

    /// Saves it beside `path`, out of the way of other modules on that port.
    pub fn keep_beside(&self, path: &Path) -> Result<PathBuf, Error> {
        let free = (1..=MOST_KEPT).map(|number| kept(path, number)).find(|kept| !kept.exists());
        let free =
            free.ok_or_else(|| Error::new(path, format!("{MOST_KEPT} such files wait beside it; delete some")))?;
        self.save(&free).map(|()| free)
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        store::write_whole(path, &serde_json::to_vec(self).map_err(|error| Error::new(path, error))?)
    }

    pub fn load(path: &Path) -> Result<Option<Self>, Error> {
        match std::fs::read(path) {
            Ok(json) => store::parse_versioned(path, &json, VERSION).map(Some),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(Error::new(path, format!("cannot be read: {error}"))),
        }
    }
}

fn kept(path: &Path, number: usize) -> PathBuf {
    path.with_extension(format!("kept-{number}.json"))
}
