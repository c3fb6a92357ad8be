//! What the runner must know of a command before it sends it.

use super::behaviour::{Action, Applies, Effect};
use super::contract::{Handling, Read, Risk, Sequence};
use super::model::{CommandSpec, Form, Setting, Variant};
use crate::protocol::command::Command;
use crate::protocol::value;
use std::collections::BTreeSet;

/// A sleep with a timer of more seconds than this is too long to wait for.
const LONGEST_TIMER: f64 = 60.0;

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
        let needs_wake = |form: &&Form| {
            let seconds = form.accept(command).and_then(|values| values.first().copied()).unwrap_or_default();
            does(form, &[Action::Backup]) && (seconds == 0.0 || seconds > LONGEST_TIMER)
        };
        let written = self.written_by(&forms);
        let starts = [Action::HotStart, Action::WarmStart, Action::ColdStart];
        let mut handling = Handling {
            sets: self.names_of(&written),
            restarts: forms.iter().any(|form| does(form, &starts))
                || written.iter().any(|&index| self.settings[index].effect == Some(Effect::Engine)),
            forgets_orbits: legal.iter().any(|form| does(form, &[Action::WarmStart, Action::ColdStart])),
            boots: legal.iter().any(|form| does(form, &[Action::Announce, Action::Reboot])),
            needs_wake: forms.iter().any(needs_wake),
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

    /// The risks of sending a command that may be obeyed, whatever the specification says.
    pub fn risks_in_a_case(&self, command: &Command) -> Vec<Risk> {
        let widest = self.widest();
        let Handling { mut risks, sets, .. } = widest.handling(command);
        let unreadable = widest.restorables.iter().filter(|one| one.read == Read::Unreadable && !one.is_temporary);
        if unreadable.filter(|one| one.is_assumed).any(|one| sets.contains(&one.name)) {
            risks.push(Risk::FactoryReset);
        }
        risks
    }

    /// Whether it is well formed, and only asks for values.
    pub fn is_query(&self, command: &Command) -> bool {
        let only_replies =
            |form: &Form| !form.replies.is_empty() && form.actions.is_empty() && self.written_by(&[form]).is_empty();
        let mut forms = self.command(&command.name()).into_iter().flat_map(|spec| &spec.forms);
        forms.find(|form| form.accept(command).is_some()).is_some_and(only_replies)
    }

    /// The values that a legal command gives to fields, by their names.
    pub fn values_written(&self, command: &Command) -> Vec<(String, f64)> {
        let mut written = Vec::new();
        for form in self.command(&command.name()).iter().flat_map(|spec| &spec.forms) {
            let Some(values) = form.accept(command) else { continue };
            let resets_all =
                form.actions.iter().any(|one| matches!(one, Action::FactoryReset | Action::RestoreDefaults));
            let reset =
                self.fields.iter().enumerate().filter(|(_, one)| resets_all || form.resets.contains(&one.setting));
            written.extend(reset.map(|(cell, field)| (cell, field.default)).chain(form.writes(&values)));
        }
        written.into_iter().map(|(cell, value)| (self.field_name(cell), value)).collect()
    }

    pub fn default_of(&self, field_name: &str) -> Option<f64> {
        (0..self.fields.len()).find(|&cell| self.field_name(cell) == field_name).map(|cell| self.fields[cell].default)
    }

    /// The baud rate that a module might take from this command, unless it could be taken back before it applies.
    pub fn baud_in(&self, command: &Command) -> Option<u32> {
        let cell = self.field_of(Effect::Line, "baud")?;
        let applies_now = self.settings[self.fields[cell].setting].applies == Applies::Now;
        self.command(&command.name())?.forms.iter().find_map(|form| {
            let at = form.takes.0.iter().position(|part| part.parameter().is_some_and(|one| one.cell == Some(cell)))?;
            let baud = value::number(form.takes.fields_of(command)?.get(at)?)?;
            (baud >= 1.0 && (applies_now || form.accept(command).is_some())).then_some(baud as u32)
        })
    }

    fn written_by(&self, forms: &[&Form]) -> BTreeSet<usize> {
        let mut written = BTreeSet::new();
        for form in forms {
            let cells = form.takes.cells().chain(form.assigns.iter().map(|(cell, _)| *cell));
            written.extend(cells.map(|cell| self.fields[cell].setting).chain(form.resets.iter().copied()));
        }
        written
    }

    fn names_of(&self, settings: &BTreeSet<usize>) -> Vec<String> {
        settings.iter().map(|&index| self.settings[index].name.clone()).collect()
    }

    /// The restorable settings that these forms could alter, or that putting those back would.
    fn changes(&self, forms: &[&Form]) -> Vec<String> {
        let wide = [Action::Reboot, Action::Backup, Action::FactoryReset, Action::RestoreDefaults];
        let everything = forms.iter().flat_map(|form| &form.actions).any(|action| wide.contains(action));
        let mut touched = self.written_by(forms);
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
    pub fn save_sequence(&self, save: &Command) -> Sequence {
        let around = self.command(&save.name()).map(|spec| spec.repeat.clone()).unwrap_or_default();
        Sequence { main: vec![save.clone()], ..around }
    }

    /// The name of the setting that holds the time between fixes, and its value at 1 Hz.
    pub fn one_hertz(&self) -> Option<(&str, f64)> {
        let setting = self.settings.iter().find(|setting| setting.effect == Some(Effect::FixInterval))?;
        Some((&setting.name, (1.0 / self.fields[setting.cells.start].scale).round()))
    }

    /// The names of the commands that copy running settings to flash.
    pub fn save_commands(&self) -> Vec<String> {
        let saves = |(_, form): &(&CommandSpec, &Form)| form.actions.contains(&Action::Save);
        self.forms().filter(saves).map(|(spec, _)| spec.name.clone()).collect()
    }

    /// A command that reboots the module and does nothing else.
    pub fn reboot(&self) -> Option<Command> {
        self.that_only_does(Action::Reboot)
    }

    /// The same for a restart of the engine.
    pub fn hot_start(&self) -> Option<Command> {
        self.that_only_does(Action::HotStart)
    }

    fn that_only_does(&self, action: Action) -> Option<Command> {
        // Boot messages afterwards do no harm.
        let does = |form: &Form| form.actions.iter().filter(|one| **one != Action::Announce).eq([&action]);
        let plain = |form: &Form| does(form) && form.takes.0.is_empty();
        let own =
            self.forms().filter(|(_, form)| plain(form)).min_by_key(|(spec, _)| super::restore::is_added_on(spec));
        own.map(|(spec, _)| Command::Sentence(spec.name.clone()))
    }

    /// The command that keeps the module awake to hear commands, or that lets it sleep again.
    pub fn sleep_lock(&self, on: bool) -> Option<Command> {
        let cell = self.settings.iter().find(|setting| setting.effect == Some(Effect::SleepLock))?.cells.start;
        let (spec, form) = self.forms().find(|(_, form)| form.takes.cells().any(|written| written == cell))?;
        Some(self.spell(spec, form, &[(cell, u8::from(on).to_string())]))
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
