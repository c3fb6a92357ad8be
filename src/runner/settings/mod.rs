//! Leaves a module as it was found. This file keeps the list of what has to be put back.

mod read;
mod restore;

pub use restore::{await_output, is_sending};

use super::error::CaseError;
use super::session::Session;
use crate::device::contract::{Handling, Read, Restorable, Risk, SettingValue};
use crate::device::stimulus::Stimulus;
use crate::protocol::command::Command;
use crate::record::pending::{Pending, PendingFile};
use std::collections::HashMap;
use std::path::PathBuf;

#[derive(Default)]
pub struct Settings {
    /// Each setting is read once a run, just before it first changes.
    originals: HashMap<String, SettingValue>,
    pending: Pending,
    /// Where `pending` is kept, in case the process is killed.
    file: Option<PathBuf>,
}

impl Settings {
    pub fn new(file: Option<PathBuf>) -> Self {
        Self { file, ..Self::default() }
    }

    /// What a killed run has left changed on this port.
    pub fn left_by_earlier_run(&self) -> Result<Option<PendingFile>, CaseError> {
        let Some(file) = &self.file else { return Ok(None) };
        PendingFile::load(file).map_err(|error| CaseError::rig(format!("{error}; delete it to go on")))
    }

    pub async fn restore_after_crash(&mut self, session: &mut Session<'_>, left: PendingFile) -> Result<(), CaseError> {
        if !session.port().may_send() {
            session.note("an earlier run left changes on this port, which a run that only listens cannot put back");
            return Ok(());
        }
        if left.variant != session.specified_variant()?.id {
            let other = left.variant;
            session.note(format!(
                "an earlier run left changes on the {other} that was on this port; they were not put back"
            ));
            return self.store(session);
        }
        let names: Vec<&str> = left.pending.settings.keys().map(String::as_str).collect();
        session.note(format!("first put back what an earlier run had left changed: {}", names.join(", ")));
        session.set_home(left.line);
        self.pending = left.pending;
        self.restore(session, false).await.map_err(|error| {
            let file = self.file.clone().unwrap_or_default();
            CaseError::rig(format!(
                "cannot put back what an earlier run changed: {error}; delete {} to go on",
                file.display()
            ))
        })
    }

    /// Reads what `command` may change.
    pub async fn before_command(
        &mut self,
        session: &mut Session<'_>,
        command: &Command,
        as_specified: &Handling,
    ) -> Result<(), CaseError> {
        let variant = session.actual_variant()?;
        let handling = if variant.firmware_source.is_some() { &variant.handling(command) } else { as_specified };
        if handling.changes.is_empty() && !handling.saves && !handling.reboots {
            return Ok(());
        }
        let before = self.pending.clone();
        let touched: Vec<&Restorable> =
            variant.restorables().iter().filter(|setting| handling.changes.contains(&setting.name)).collect();
        for setting in &touched {
            self.add(session, setting, handling.reboots).await?;
        }
        self.pending.rebooted |= handling.reboots;
        self.pending.waits_for_reboot |= !handling.reboots && touched.iter().any(|setting| setting.needs_reboot);
        let mut saves = Vec::new();
        if handling.saves {
            saves.push(command.name());
        }
        if handling.risks.contains(&Risk::FactoryReset) && !touched.is_empty() {
            saves.extend(variant.save_commands());
        }
        saves.retain(|save| !self.pending.saves.contains(save));
        self.pending.saves.extend(saves);
        if self.pending == before { Ok(()) } else { self.store(session) }
    }

    /// How many settings have to be put back.
    pub fn changed(&self) -> usize {
        self.pending.settings.len()
    }

    /// A refused command changed nothing, and a default must not replace a value that cannot be read.
    pub fn after_refusal(&mut self, changed_before: usize) {
        let added = self.pending.settings.split_off(changed_before);
        let is_known = |name: &String| self.originals.get(name).is_some_and(|value| *value != SettingValue::Unknown);
        self.pending.settings.extend(added.into_iter().filter(|(name, _)| is_known(name)));
    }

    pub fn before_stimulus(&mut self, session: &Session<'_>, stimulus: Stimulus) -> Result<(), CaseError> {
        let at_rest = stimulus.at_rest().to_string();
        if !self.pending.stimuli.contains(&at_rest) {
            self.pending.stimuli.push(at_rest);
        }
        self.store(session)
    }

    /// Reads every setting first.
    pub async fn power_off(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        if !self.pending.powered_off {
            for setting in session.actual_variant()?.readable_settings() {
                self.add(session, setting, true).await?;
            }
        }
        self.pending.rebooted = true;
        self.pending.powered_off = true;
        self.store(session)?;
        session.power_off().await
    }

    pub async fn power_on(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        session.port_mut().set_power(true).await?;
        self.pending.powered_off = false;
        session.await_boot().await
    }

    pub fn is_powered_off(&self) -> bool {
        self.pending.powered_off
    }

    /// After a reboot that gave no chance to read first, every setting that is known has to be put back.
    pub fn assume_all_lost(&mut self) {
        self.pending.rebooted = true;
        for (name, value) in self.originals.iter().filter(|(_, value)| **value != SettingValue::Unknown) {
            self.pending.settings.entry(name.clone()).or_insert_with(|| value.to_texts());
        }
    }

    async fn add(&mut self, session: &mut Session<'_>, setting: &Restorable, by_reboot: bool) -> Result<(), CaseError> {
        let Some(value) = self.original(session, setting).await? else { return Ok(()) };
        // A reboot keeps what was saved, which is a better guess than the default where a query went unanswered.
        if !(by_reboot && value == SettingValue::Unknown && matches!(setting.read, Read::Query { .. })) {
            self.pending.settings.entry(setting.name.clone()).or_insert_with(|| value.to_texts());
        }
        Ok(())
    }

    /// What the setting was found at. None if the module cannot be asked now.
    pub async fn original(
        &mut self,
        session: &mut Session<'_>,
        setting: &Restorable,
    ) -> Result<Option<SettingValue>, CaseError> {
        if !self.originals.contains_key(&setting.name) {
            self.originals.extend(read::originals(session, setting).await?);
        }
        Ok(self.originals.get(&setting.name).cloned())
    }

    fn store(&self, session: &Session<'_>) -> Result<(), CaseError> {
        let Some(path) = &self.file else { return Ok(()) };
        if self.pending == Pending::default() {
            let _ = std::fs::remove_file(path);
            return Ok(());
        }
        let file = PendingFile::new(session.specified_variant()?.id.clone(), session.home(), self.pending.clone());
        file.save(path).map_err(|error| CaseError::rig(error.to_string()))
    }
}
