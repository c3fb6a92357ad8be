//! What the runner must know of a command before it sends it.

use super::behaviour::{Action, Applies, Effect};
use super::contract::{Handling, Read};
use super::model::{CommandSpec, Form, Setting, Variant};
use crate::protocol::command::Command;
use std::collections::BTreeSet;

impl Variant {
    pub fn handling(&self, command: &Command) -> Handling {
        let name = command.name();
        let Some(spec) = self.command(&name) else {
            return Handling {
                acked: self.dialect(&name).is_some_and(|dialect| dialect.acked),
                may_restart: true,
                ..Handling::default()
            };
        };
        let legal: Vec<&Form> = spec.forms.iter().filter(|form| form.accept(command).is_some()).collect();
        let forms = if legal.is_empty() { nearest(spec, command) } else { legal.clone() };
        let does = |form: &Form, actions: &[Action]| form.actions.iter().any(|action| actions.contains(action));
        let dumps = [Action::DumpLogNmea, Action::DumpLogPair];
        let reboots = |form: &&Form| {
            let timed = || form.accept(command).is_some_and(|values| values.first() > Some(&0.0));
            does(form, &[Action::Reboot]) || does(form, &[Action::Backup]) && timed()
        };
        let mut handling = Handling {
            acked: forms.iter().any(|form| form.ack.is_some() || form.reply_is_ack),
            returns_data: forms.iter().any(|form| !form.replies.is_empty() && !form.reply_is_ack || does(form, &dumps)),
            risks: forms.iter().flat_map(|form| form.risks.clone()).collect::<BTreeSet<_>>().into_iter().collect(),
            changes: self.changes(&forms),
            saves: spec.supported && forms.iter().any(|form| does(form, &[Action::Save])),
            reboots: spec.supported && legal.iter().any(reboots),
            pause: spec.pause,
            ..Handling::default()
        };
        handling.may_restart = !handling.risks.is_empty()
            || forms.iter().any(|form| !form.actions.is_empty())
            || self
                .settings
                .iter()
                .any(|setting| handling.changes.contains(&setting.name) && !self.never_restarts(setting));
        if let Some(form) = legal.first()
            && spec.supported
        {
            let values = form.accept(command).unwrap_or_default();
            let at_once = |name: &str| {
                let cell = self.field_of(Effect::Line, name)?;
                let field = &self.fields[cell];
                let reset = does(form, &[Action::FactoryReset]) || form.resets.contains(&field.setting);
                let written = form.writes(&values).find(|(to, _)| *to == cell).map(|(_, value)| value);
                written
                    .or(reset.then_some(field.default))
                    .filter(|_| self.settings[field.setting].applies == Applies::Now)
            };
            handling.baud = at_once("baud").map(|baud| baud as u32);
            handling.binary = at_once("nmea").map(|nmea| nmea == 0.0);
        }
        handling
    }

    /// No module has a reason to restart over such a setting. Of the others the specifications do not say.
    fn never_restarts(&self, setting: &Setting) -> bool {
        use Effect::*;
        let harmless = [SleepLock, MinSnr, ElevationMask, StaticThreshold, Decimals, Precision, Geofence, Odometer];
        let is_a_rate =
            || self.messages.iter().any(|message| message.rate.is_some_and(|cell| setting.cells.contains(&cell)));
        setting.effect.map_or_else(is_a_rate, |effect| harmless.contains(&effect))
    }

    /// The restorable settings that these forms could alter, or that putting those back would.
    fn changes(&self, forms: &[&Form]) -> Vec<String> {
        let wide = [Action::Reboot, Action::Backup, Action::FactoryReset, Action::RestoreDefaults];
        let everything = forms.iter().flat_map(|form| &form.actions).any(|action| wide.contains(action));
        let mut touched = BTreeSet::new();
        for form in forms {
            let cells = form.takes.cells().chain(form.assigns.iter().map(|(cell, _)| *cell));
            touched.extend(cells.map(|cell| self.fields[cell].setting).chain(form.resets.iter().copied()));
        }
        // The way back from binary sets other things than the line.
        let protocol = self.field_of(Effect::Line, "nmea");
        if forms.iter().any(|form| form.takes.cells().any(|cell| Some(cell) == protocol)) {
            let ways_back =
                self.forms().filter(|(_, form)| form.assigns.iter().any(|(cell, _)| Some(*cell) == protocol));
            touched.extend(ways_back.flat_map(|(_, form)| form.takes.cells()).map(|cell| self.fields[cell].setting));
        }
        let disturbed: Vec<usize> = touched.iter().flat_map(|&index| self.settings[index].disturbs.clone()).collect();
        let named = |name: &str| touched.iter().chain(&disturbed).any(|&index| self.settings[index].name == name);
        let changed =
            self.restorables.iter().filter(|one| everything && one.read != Read::Unreadable || named(&one.name));
        changed.map(|one| one.name.clone()).collect()
    }

    /// How to repeat a save safely, whatever the fix rate.
    pub fn save_sequence(&self, save: &Command) -> Vec<Command> {
        let Some(spec) = self.command(&save.name()) else { return vec![save.clone()] };
        spec.repeat.before.iter().chain([save]).chain(&spec.repeat.after).cloned().collect()
    }

    /// The names of the commands that copy running settings to flash.
    pub fn save_commands(&self) -> Vec<String> {
        let saves = |(_, form): &(&CommandSpec, &Form)| form.actions.contains(&Action::Save);
        self.forms().filter(saves).map(|(spec, _)| spec.name.clone()).collect()
    }

    /// A command that reboots the module and does nothing else.
    pub fn reboot(&self) -> Option<Command> {
        let plain = |form: &Form| form.actions == [Action::Reboot] && form.takes.0.is_empty();
        self.forms().find(|(_, form)| plain(form)).map(|(spec, _)| Command::Sentence(spec.name.clone()))
    }

    /// A harmless command that makes the module send this message once.
    pub fn poll(&self, message: &str) -> Option<Command> {
        let rate = self.messages.iter().find(|known| known.name == message)?.rate?;
        let polls = |form: &Form| form.actions == [Action::Poll] && form.setting == Some(self.fields[rate].setting);
        let (spec, form) = self.forms().find(|(_, form)| polls(form))?;
        Some(self.spell(spec, form, &[]))
    }
}

/// The forms that a malformed command was probably meant to have: those that share the most leading fixed fields.
fn nearest<'a>(spec: &'a CommandSpec, command: &Command) -> Vec<&'a Form> {
    let shared = |form: &Form| {
        let fields = form.takes.fields_of(command).unwrap_or_default();
        form.takes.0.iter().zip(&fields).take_while(|(part, field)| part.is_literal(field)).count()
    };
    let most = spec.forms.iter().map(shared).max();
    spec.forms.iter().filter(|form| Some(shared(form)) == most).collect()
}
