//! Defects in a setting that the variant's commands can change.

use super::{Kind, List};
use crate::assurance::documented;
use crate::device::Variant;
use crate::device::behaviour::{Action, Applies, Storage};
use crate::device::model::{CommandSpec, Field, Form, Message, Setting};
use crate::device::rule::Cell;
use crate::device::template::Template;
use indexmap::IndexMap;

pub fn derive(variant: &Variant, list: &mut List) {
    let supported = || documented(variant).map(|(_, command)| command).filter(|command| command.supported);
    let forms = || supported().flat_map(|command| &command.forms);
    let can_save = forms().any(|form| form.actions.contains(&Action::Save));
    let is_written = |cell: Cell| forms().any(|form| form.takes.cells().any(|own| own == cell));
    let mut measures = IndexMap::<String, (Vec<Cell>, Vec<String>)>::new();
    for (index, setting) in variant.settings.iter().enumerate() {
        let cells: Vec<Cell> = setting.cells.clone().filter(|&cell| is_written(cell)).collect();
        if cells.is_empty() {
            continue;
        }
        let commands = supported().filter(|command| reaches(command, setting)).map(|command| command.name.clone());
        let messages = variant.messages.iter().filter(|message| governs(setting, message));
        list.touches = commands.chain(messages.map(|message| message.name.clone())).collect();
        let (name, touches) = (&setting.name, list.touches.clone());

        list.add(Kind::NoEffect, name, move |variant| disable(variant, index));
        let (weaker, stronger) = match setting.storage {
            Storage::Engine => (None, Some(Storage::Volatile)),
            Storage::Volatile => (Some(Storage::Engine), Some(Storage::Flash)),
            Storage::Running | Storage::Backup if can_save => (Some(Storage::Volatile), Some(Storage::Flash)),
            Storage::Running | Storage::Backup => (Some(Storage::Engine), Some(Storage::Flash)),
            Storage::Flash => (Some(Storage::Volatile), None),
        };
        for (kind, storage) in [(Kind::NotSaved, weaker), (Kind::WronglySaved, stronger)] {
            if let Some(storage) = storage {
                list.add(kind, name, move |variant| variant.settings[index].storage = storage);
            }
        }
        for cell in cells {
            if setting.effect.is_some() && variant.fields[cell].unit.is_some() {
                measures
                    .entry(keyless_name(variant, cell))
                    .or_insert_with(|| (Vec::new(), touches.clone()))
                    .0
                    .push(cell);
            }
            if let Some(value) = other_value(&variant.fields[cell]) {
                // A default with an effect can show in a case that sends nothing.
                list.touches = if setting.effect.is_some() { Vec::new() } else { touches.clone() };
                let hint = super::Hint::Names(touches.clone());
                list.add_hinted(Kind::WrongDefault, &variant.field_name(cell), hint, move |variant| {
                    variant.fields[cell].default = value
                });
            }
        }
    }
    for (name, (cells, touches)) in measures {
        list.touches = touches;
        list.add_hinted(Kind::WrongUnit, &name, super::Hint::Output, move |variant| {
            cells.iter().for_each(|&cell| variant.fields[cell].scale /= 10.0)
        });
    }
}

/// The legal value nearest to the default.
pub fn other_value(field: &Field) -> Option<f64> {
    let ends = field.rule.ranges.iter().flat_map(|&(low, high)| [low, high]);
    let others = [field.default + 1.0, field.default - 1.0].into_iter().chain(ends);
    let distance = |value: &f64| (value - field.default).abs();
    others
        .filter(|&value| value != field.default && field.rule.admits(value))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// A field's name for all keys of its setting.
pub fn keyless_name(variant: &Variant, cell: Cell) -> String {
    let setting = &variant.settings[variant.fields[cell].setting];
    variant.field_name(cell).replacen(&setting.name, &setting.group, 1)
}

fn reaches(command: &CommandSpec, setting: &Setting) -> bool {
    let cells = |form: &Form| -> Vec<Cell> {
        let assigned = form.assigns.iter().map(|(cell, _)| *cell);
        form.takes.cells().chain(form.replies.iter().flat_map(Template::cells)).chain(assigned).collect()
    };
    command.forms.iter().flat_map(cells).any(|cell| setting.cells.contains(&cell))
}

fn governs(setting: &Setting, message: &Message) -> bool {
    message.rate.into_iter().chain(message.when.iter().map(|when| when.cell)).any(|cell| setting.cells.contains(&cell))
}

/// The value is stored, and neither acts itself nor changes other settings.
fn disable(variant: &mut Variant, index: usize) {
    variant.settings[index].applies = Applies::Never;
    let own = variant.settings[index].cells.clone();
    let forms = variant.commands.iter_mut().flat_map(|command| &mut command.forms);
    for form in forms.filter(|form| form.setting == Some(index)) {
        form.assigns.retain(|(cell, _)| own.contains(cell));
        form.resets.clear();
    }
}
