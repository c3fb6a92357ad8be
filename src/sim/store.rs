//! The values of the settings: as queries show them, as they act, and as flash holds them.

use crate::device::Variant;
use crate::device::behaviour::{Applies, Effect, Storage};
use crate::device::model::Setting;
use crate::device::rule::{Cell, Condition};
use crate::device::template::Template;
use std::sync::Arc;

#[derive(Clone)]
pub struct Store {
    variant: Arc<Variant>,
    stored: Vec<f64>,
    active: Vec<f64>,
    flash: Vec<f64>,
    /// The next reboot reads everything from flash.
    backup_void: bool,
}

impl Store {
    pub fn new(variant: Arc<Variant>) -> Self {
        let defaults: Vec<f64> = variant.fields.iter().map(|field| field.default).collect();
        let saved = variant.saved.clone();
        let mut store =
            Self { variant, stored: defaults.clone(), active: defaults.clone(), flash: defaults, backup_void: false };
        saved.into_iter().for_each(|(cell, value)| store.preset(cell, value));
        store
    }

    pub fn stored(&self) -> &[f64] {
        &self.stored
    }

    pub fn active(&self) -> &[f64] {
        &self.active
    }

    /// Makes it as if the value had been saved long ago.
    pub fn preset(&mut self, cell: Cell, value: f64) {
        self.stored[cell] = value;
        self.active[cell] = value;
        self.flash[cell] = value;
    }

    pub fn write(&mut self, cell: Cell, value: f64) {
        let &Setting { storage, applies, .. } = self.setting(cell);
        self.stored[cell] = value;
        if storage == Storage::Flash {
            self.flash[cell] = value;
        }
        if applies == Applies::Now {
            self.active[cell] = value;
        }
    }

    pub fn reset(&mut self, setting: usize) {
        for cell in self.variant.settings[setting].cells.clone() {
            self.write(cell, self.variant.fields[cell].default);
        }
    }

    pub fn save(&mut self) {
        for cell in 0..self.stored.len() {
            if matches!(self.setting(cell).storage, Storage::Running | Storage::Backup) {
                self.flash[cell] = self.stored[cell];
            }
        }
    }

    /// The defaults return at the next reboot.
    pub fn restore_defaults(&mut self, kept: &[usize]) {
        self.reset_flash(kept);
        self.backup_void = true;
    }

    pub fn factory_reset(&mut self, kept: &[usize]) {
        self.reset_flash(kept);
        (0..self.variant.settings.len())
            .filter(|setting| !kept.contains(setting))
            .for_each(|setting| self.reset(setting));
    }

    fn reset_flash(&mut self, kept: &[usize]) {
        for (value, field) in self.flash.iter_mut().zip(&self.variant.fields) {
            if !kept.contains(&field.setting) {
                *value = field.default;
            }
        }
    }

    pub fn engine_starts(&mut self) {
        for setting in 0..self.variant.settings.len() {
            let Setting { storage, applies, cells, .. } = &self.variant.settings[setting];
            if *applies == Applies::Restart {
                self.active[cells.clone()].copy_from_slice(&self.stored[cells.clone()]);
            }
            if *storage == Storage::Engine {
                self.reset(setting);
            }
        }
    }

    /// Each field that differs from `before`, and where.
    pub fn changes_since(&self, before: &Self) -> Vec<String> {
        let places = [
            ("", &self.stored, &before.stored),
            (" in effect", &self.active, &before.active),
            (" in flash", &self.flash, &before.flash),
        ];
        let change = |cell: Cell| {
            let is_idle = |values: &[f64]| self.is_idle(cell, values);
            let (place, now, then) =
                places.iter().find(|(_, now, then)| now[cell] != then[cell] && !(is_idle(now) && is_idle(then)))?;
            Some(format!("{}{place} is {}, not {}", self.variant.field_name(cell), now[cell], then[cell]))
        };
        (0..self.stored.len()).filter_map(change).collect()
    }

    /// Whether the field belongs to a mode or a shape that is not in use, so that nothing shows it or can clear it.
    fn is_idle(&self, cell: Cell, values: &[f64]) -> bool {
        let index = self.variant.fields[cell].setting;
        let forms = self.variant.commands.iter().flat_map(|command| &command.forms);
        let mut queries = forms.filter(|form| form.setting == Some(index) && !form.replies.is_empty());
        match self.setting(cell).effect {
            Some(Effect::Periodic) => values[self.setting(cell).cells.start] == 0.0,
            Some(Effect::Geofence) => queries
                .find(|query| Condition::all_hold(&query.when, values))
                .is_some_and(|query| query.replies.iter().flat_map(Template::cells).all(|shown| shown != cell)),
            _ => false,
        }
    }

    pub fn lose_backup(&mut self) {
        self.backup_void = true;
    }

    pub fn reboot(&mut self) {
        for cell in 0..self.stored.len() {
            let &Setting { storage, applies, .. } = self.setting(cell);
            if storage != Storage::Backup || self.backup_void {
                self.stored[cell] = self.flash[cell];
            }
            if applies != Applies::Never {
                self.active[cell] = self.stored[cell];
            }
        }
        self.backup_void = false;
    }

    fn setting(&self, cell: Cell) -> &Setting {
        &self.variant.settings[self.variant.fields[cell].setting]
    }
}
