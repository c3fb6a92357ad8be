//! Leaves a module as it was found. This file keeps the list of what has to be put back.

mod after_crash;
mod as_found;
mod read;
mod recover;
mod restore;

pub use restore::{await_output, is_sending};

use super::error::CaseError;
use super::session::Session;
use crate::device::Variant;
use crate::device::contract::{Read, Restorable, Risk, SettingValue};
use crate::device::stimulus::Stimulus;
use crate::protocol::command::Command;
use crate::record::pending::{Pending, PendingFile};
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;
use std::path::PathBuf;

#[derive(Default)]
pub struct Settings {
    /// Each setting is read once a run, before anything changes it.
    originals: HashMap<String, SettingValue>,
    pending: Pending,
    /// Where `pending` is kept, in case the process is killed.
    file: Option<PathBuf>,
    needed_power_cycle: bool,
    /// How often reading all settings may still be tried; None before the first time.
    full_reads_left: Option<usize>,
    /// That of the restores that failed.
    unfinished: Pending,
    /// The commands by which any case has saved settings.
    saves: IndexSet<String>,
    /// The settings that could not be read, and have been given their defaults.
    defaults: IndexSet<String>,
}

/// A setting that a command would overwrite, although its value is not known.
pub struct Unread {
    pub name: String,
    /// The query that the specification gives the variant for it, and that the module does not answer with a value.
    pub query: Option<Command>,
}

impl Settings {
    pub fn new(file: Option<PathBuf>) -> Self {
        Self { file, ..Self::default() }
    }

    /// The first setting that could not be put back if the module obeyed `command`.
    pub async fn unread_in(
        &mut self,
        session: &mut Session<'_>,
        command: &Command,
    ) -> Result<Option<Unread>, CaseError> {
        let (specified, widest) = (session.specified_variant()?.clone(), session.widest_variant()?);
        let mut sets = widest.handling(command).sets;
        // A command with an unknown key may mean any, but hardly one that the variant lacks.
        let is_specified = |name: &String| specified.restorable(name).is_some();
        if sets.iter().any(is_specified) {
            sets.retain(is_specified);
        }
        for setting in widest.restorables().iter().filter(|one| sets.contains(&one.name) && !one.is_temporary) {
            if self.original(session, setting).await? != Some(SettingValue::Unknown) {
                continue;
            }
            // Where a value should have been told, the default is only a guess at it.
            let due = specified.readable_settings().find(|one| one.name == setting.name);
            if due.is_some() || setting.is_assumed {
                return Ok(Some(Unread {
                    name: setting.name.clone(),
                    query: due.and_then(Restorable::query).cloned(),
                }));
            }
        }
        Ok(None)
    }

    /// Reads what `command` may change. It may be obeyed, whatever the specification says.
    pub async fn before_command(&mut self, session: &mut Session<'_>, command: &Command) -> Result<(), CaseError> {
        let variant = session.widest_variant()?;
        let handling = variant.handling(command);
        self.pending.restarted |= handling.restarts;
        if handling.changes.is_empty() && !handling.saves && !handling.reboots {
            return Ok(());
        }
        let before = self.pending.clone();
        let mut touched = variant.restorables().iter().filter(|setting| handling.changes.contains(&setting.name));
        for setting in touched.clone() {
            self.add(session, setting, handling.sets.contains(&setting.name)).await?;
        }
        for (field, value) in variant.values_written(command) {
            let values = self.pending.written.entry(field).or_default();
            if !values.contains(&value) {
                values.push(value);
            }
        }
        let is_reset = handling.risks.contains(&Risk::FactoryReset) && !handling.changes.is_empty();
        self.pending.reset |= is_reset;
        self.pending.rebooted |= handling.reboots;
        self.pending.waits_for_reboot |=
            touched.any(|setting| setting.needs_reboot && (is_reset || handling.sets.contains(&setting.name)));
        let mut saves = Vec::from_iter(handling.saves.then(|| command.name()));
        if is_reset {
            saves.extend(session.actual_variant()?.save_commands());
        }
        saves.retain(|save| !self.pending.saves.contains(save));
        self.saves.extend(saves.clone());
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
            for setting in session.widest_variant()?.readable_settings() {
                self.add(session, setting, false).await?;
            }
        }
        self.pending.rebooted = true;
        self.pending.powered_off = true;
        self.store(session)?;
        session.power_off().await
    }

    /// The boot is still to be waited for.
    pub async fn power_on(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        session.port_mut().set_power(true).await?;
        self.pending.powered_off = false;
        Ok(())
    }

    /// Some modules heed the wake pin only after their power has come back.
    pub async fn wake(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        if session.wake().await? {
            return Ok(());
        }
        if !session.port().transport().can_switch_power() {
            return Err(CaseError::rig("no output after the wake command, and the rig cannot switch the power"));
        }
        self.power_off(session).await?;
        self.power_on(session).await?;
        session.wake_and_await_boot().await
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

    async fn add(&mut self, session: &mut Session<'_>, setting: &Restorable, is_set: bool) -> Result<(), CaseError> {
        let Some(value) = self.original(session, setting).await? else { return Ok(()) };
        // What a reboot or a reset leaves is a better guess than our default where a query went unanswered.
        if is_set || value != SettingValue::Unknown || !matches!(setting.read, Read::Query { .. }) {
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

    /// Those of the variant's settings that have been read, by name.
    pub fn known(&self, variant: &Variant) -> IndexMap<String, SettingValue> {
        let read = variant.readable_settings().filter_map(|setting| self.originals.get_key_value(&setting.name));
        read.filter(|(_, value)| **value != SettingValue::Unknown)
            .map(|(name, value)| (name.clone(), value.clone()))
            .collect()
    }

    fn store(&self, session: &Session<'_>) -> Result<(), CaseError> {
        let Some(path) = &self.file else { return Ok(()) };
        if self.pending == Pending::default() {
            let _ = std::fs::remove_file(path);
            return Ok(());
        }
        let (variant, firmware) = (session.specified_variant()?.id.clone(), session.firmware().unwrap_or_default());
        let mut file = PendingFile::new(variant, firmware.into(), session.home(), self.pending.clone());
        let told = self.originals.iter().filter(|(_, value)| matches!(value, SettingValue::Fields(_)));
        file.found = told.map(|(name, value)| (name.clone(), value.to_texts())).collect();
        file.save(path).map_err(|error| CaseError::rig(error.to_string()))
    }
}
