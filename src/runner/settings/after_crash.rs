//! Puts back what a killed run left changed, but only on the module that it was changed on.

use super::{Settings, is_sending, read};
use crate::device::Variant;
use crate::device::contract::SettingValue;
use crate::record::pending::{Pending, PendingFile};
use crate::runner::error::CaseError;
use crate::runner::session::Session;
use std::collections::HashMap;
use std::path::PathBuf;

/// The file that a killed run has left, and where it is.
pub struct Note {
    path: PathBuf,
    file: PendingFile,
}

impl Note {
    pub fn pending(&self) -> &Pending {
        &self.file.pending
    }
}

impl Settings {
    /// What killed runs have left changed on this port, the latest first.
    pub fn left_by_earlier_runs(&self) -> Result<Vec<Note>, CaseError> {
        let Some(own) = &self.file else { return Ok(Vec::new()) };
        let mut notes = Vec::new();
        for path in [own.clone()].into_iter().chain(PendingFile::kept_beside(own).into_iter().rev()) {
            let file =
                PendingFile::load(&path).map_err(|error| CaseError::rig(format!("{error}; delete it to go on")))?;
            notes.extend(file.map(|file| Note { path, file }));
        }
        Ok(notes)
    }

    pub async fn restore_after_crash(&mut self, session: &mut Session<'_>, note: Note) -> Result<(), CaseError> {
        if !session.port().may_send() {
            session.note("an earlier run left changes on this port, which a run that only listens cannot put back");
            return Ok(());
        }
        if let Some(doubt) = doubt(session, &note.file).await? {
            return self.keep_for_later(session, note, &doubt).await;
        }
        let Note { path, file } = note;
        session.note(format!("first put back what an earlier run had left changed: {}", file.pending.names()));
        session.set_home(file.line);
        self.pending = file.pending;
        self.store(session)?;
        if Some(&path) != self.file.as_ref() {
            let _ = std::fs::remove_file(path);
        }
        self.restore(session, false).await.map_err(|error| {
            let file = self.file.clone().unwrap_or_default();
            CaseError::rig(format!(
                "cannot put back what an earlier run changed: {error}; delete {} to go on",
                file.display()
            ))
        })
    }

    /// The rig's stimuli end all the same, and a module that sends nothing gets its engine started.
    async fn keep_for_later(&mut self, session: &mut Session<'_>, note: Note, doubt: &str) -> Result<(), CaseError> {
        let Note { mut path, mut file } = note;
        let variant = session.widest_variant()?;
        let mut harmless = Pending { stimuli: std::mem::take(&mut file.pending.stimuli), ..Pending::default() };
        if Some(&path) == self.file.as_ref() {
            if !is_sending(session) {
                harmless.settings = file.pending.settings.clone();
                harmless.settings.retain(|name, _| is_temporary(&variant, name));
            }
            file.pending.powered_off = false;
            path = file.keep_beside(&path).map_err(|error| CaseError::rig(error.to_string()))?;
        }
        session.note(format!(
            "a killed run left changes on the {} that was on this port ({}). They were not put back, because {doubt}. \
             They will be when that module returns as it was left; to forget them, delete {}",
            file.variant,
            file.pending.names(),
            path.display()
        ));
        self.pending = harmless;
        self.store(session)?;
        self.restore(session, false).await
    }
}

fn is_temporary(variant: &Variant, name: &str) -> bool {
    variant.restorable(name).is_some_and(|setting| setting.is_temporary)
}

/// Why this may be another module than the one that `left` is about. No query tells a serial number.
async fn doubt(session: &mut Session<'_>, left: &PendingFile) -> Result<Option<String>, CaseError> {
    let variant = session.widest_variant()?;
    if left.variant != variant.id {
        return Ok(Some(format!("this module is {}", variant.id)));
    }
    // The file of an earlier release tells no more.
    let Some(firmware) = &left.firmware else { return Ok(None) };
    // A SiRF chip words its version differently in its two protocols.
    if session.firmware().unwrap_or_default() != firmware && session.line().binary == left.line.binary {
        return Ok(Some(format!("that module had firmware {firmware}")));
    }
    let pending = &left.pending;
    let mut now = HashMap::new();
    let mut holds_what_was_set = false;
    for setting in variant.readable_settings().filter(|one| !one.is_temporary) {
        let Some(texts) = pending.settings.get(&setting.name).or(left.found.get(&setting.name)) else { continue };
        if !now.contains_key(&setting.name) {
            now.extend(read::originals(session, setting).await?);
        }
        let Some(value) = now.get(&setting.name).filter(|value| **value != SettingValue::Unknown) else { continue };
        let original = variant.numbers_in(&setting.name, &SettingValue::from_texts(&setting.read, texts));
        for (field, number) in
            variant.numbers_in(&setting.name, value).into_iter().filter(|one| !original.contains(one))
        {
            if pending.written.get(&field).is_some_and(|values| values.contains(&number)) {
                holds_what_was_set = true;
            } else if !(pending.rebooted && variant.default_of(&field) == Some(number)) {
                return Ok(Some(format!("this module's {field} is {number}, which that run neither found nor set")));
            } else if pending.written.is_empty() {
                // All that the run did was to cost it what it had not saved.
                holds_what_was_set = true;
            }
        }
    }
    let is_lasting = |field: &String| !is_temporary(&variant, field.split('.').next().unwrap_or_default());
    let has_set_anything = pending.written.keys().any(is_lasting) || !pending.saves.is_empty();
    let hint = if pending.saves.is_empty() { "" } else { " (if it is that module, its flash may: cycle its power)" };
    Ok((has_set_anything && !holds_what_was_set).then(|| format!("this module shows nothing that the run set{hint}")))
}
