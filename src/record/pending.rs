//! What a run has yet to put back, kept on disk so that the next run can do it after a crash.

use super::store::{self, Error};
use crate::device::contract::Line;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::path::Path;

const VERSION: u32 = 1;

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
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PendingFile {
    version: u32,
    pub variant: String,
    /// How the module was found.
    pub line: Line,
    pub pending: Pending,
}

impl PendingFile {
    pub fn new(variant: String, line: Line, pending: Pending) -> Self {
        Self { version: VERSION, variant, line, pending }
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
