//! How to read each setting, and how to put it back.

use super::behaviour::{Applies, Effect, Storage};
use super::contract::{Line, Read, Restorable, Sequence, SettingValue};
use super::file::ReadBy;
use super::model::{CommandSpec, Form, Setting, Variant};
use super::rule::Cell;
use super::template::{Parameter, Part, Template, Token};
use crate::protocol::command::Command;
use crate::protocol::dialect::Dialect;
use crate::protocol::value;

/// Fields and their values, as a command would carry them.
type Values = Vec<(Cell, String)>;

impl Variant {
    /// What a case can change, in the order in which to put it back.
    pub fn restorables(&self) -> &[Restorable] {
        &self.restorables
    }

    pub fn restorable(&self, name: &str) -> Option<&Restorable> {
        self.restorables.iter().find(|setting| setting.name == name)
    }

    pub fn readable_settings(&self) -> impl Iterator<Item = &Restorable> {
        self.restorables.iter().filter(|setting| setting.read != Read::Unreadable)
    }

    pub(super) fn find_restorables(&self) -> Vec<Restorable> {
        let mut writable: Vec<bool> = self.settings.iter().map(|setting| !setting.restore.main.is_empty()).collect();
        self.forms()
            .flat_map(|(_, form)| form.takes.cells())
            .for_each(|cell| writable[self.fields[cell].setting] = true);
        let mut settings: Vec<&Setting> =
            self.settings.iter().zip(writable).filter_map(|(one, on)| on.then_some(one)).collect();
        settings.sort_by_key(|setting| setting.effect == Some(Effect::Line));
        let restorable = |setting: &Setting| Restorable {
            name: setting.name.clone(),
            read: self.how_to_read(setting),
            needs_reboot: setting.applies == Applies::Reboot || setting.may_wait,
            needs_restart: setting.may_wait,
            is_assumed: setting.is_assumed,
            is_temporary: matches!(setting.storage, Storage::Engine | Storage::Volatile),
            is_in_flash: setting.storage == Storage::Flash,
        };
        settings.into_iter().map(restorable).collect()
    }

    fn how_to_read(&self, setting: &Setting) -> Read {
        let paced = self.messages.iter().find(|message| message.rate == Some(setting.cells.start));
        match (setting.read, self.readers(setting).first()) {
            (Some(ReadBy::Cadence), _) => {
                paced.map_or(Read::Unreadable, |one| Read::Cadence { message: one.name.clone() })
            }
            (None, Some((spec, form, reply))) => {
                let mut bytes = Vec::new();
                if spec.is_binary() {
                    bytes.extend(places(reply, setting).flat_map(|(at, part)| at..at + part.width));
                }
                Read::Query { send: self.spell(spec, form, &[]), bytes }
            }
            (None, None) if setting.effect == Some(Effect::Line) => Read::Line,
            _ => Read::Unreadable,
        }
    }

    /// The forms of the query that answers with this setting and the least besides.
    pub(super) fn readers(&self, setting: &Setting) -> Vec<(&CommandSpec, &Form, &Template)> {
        let queries = self.forms().filter(|(_, form)| !form.replies.is_empty() && form.takes.cells().next().is_none());
        let mut readers: Vec<_> = queries
            .filter_map(|(spec, form)| Some((spec, form, form.replies.last()?)))
            .filter(|(.., reply)| reply.cells().any(|cell| setting.cells.contains(&cell)))
            .collect();
        readers.sort_by_key(|(spec, form, _)| {
            (spec.is_lacked, foreign(form.replies.iter().flat_map(Template::cells), setting), is_added_on(spec))
        });
        let best = readers.first().map(|&(spec, form, _)| (&spec.name, &form.takes));
        readers.retain(|(spec, form, _)| Some((&spec.name, &form.takes)) == best);
        readers
    }

    /// The forms that store this setting, those that store the least besides first.
    fn writers(&self, setting: &Setting) -> Vec<(&CommandSpec, &Form)> {
        let stores = |form: &Form| form.takes.cells().any(|cell| setting.cells.contains(&cell));
        let mut writers: Vec<_> = self.forms().filter(|(_, form)| stores(form)).collect();
        writers.sort_by_key(|(spec, form)| (spec.is_lacked, foreign(form.takes.cells(), setting), is_added_on(spec)));
        writers
    }

    /// The commands that give a setting the `value` that was read, starting on the line `now`.
    pub fn put_back(&self, name: &str, value: &SettingValue, now: Line) -> Sequence {
        let Some(setting) = self.setting(name) else { return Sequence::default() };
        let mut sequence = setting.restore.clone();
        if sequence.main.is_empty() {
            sequence.main = self.store(setting, value, now);
        }
        sequence
    }

    /// What was read of a setting, as numbers by the names of its fields. Empty if it cannot be told.
    pub fn numbers_in(&self, name: &str, value: &SettingValue) -> Vec<(String, f64)> {
        let values = self.setting(name).and_then(|setting| self.values_in(setting, value)).unwrap_or_default();
        let number = |(cell, text): (Cell, String)| {
            let number = self.fields[cell].rule.read(&text).or_else(|| value::number(&text))?;
            Some((self.field_name(cell), number))
        };
        values.into_iter().filter_map(number).collect()
    }

    /// False for a reply that leaves the setting's fields empty.
    pub fn has_values(&self, name: &str, value: &SettingValue) -> bool {
        match self.setting(name).and_then(|setting| self.values_in(setting, value)) {
            Some(values) => values.iter().any(|(_, text)| !text.is_empty()),
            None => value.to_texts().iter().any(|text| value::number(text).is_some()),
        }
    }

    pub(super) fn setting(&self, name: &str) -> Option<&Setting> {
        self.settings.iter().find(|setting| setting.name == name)
    }

    fn values_in(&self, setting: &Setting, value: &SettingValue) -> Option<Values> {
        match value {
            SettingValue::Fields(fields) => self.values_in_reply(setting, fields),
            SettingValue::Cadence { .. } => Some(setting.cells.clone().zip(value.to_texts()).collect()),
            SettingValue::Line(line) => Some(self.line_values(*line)),
            SettingValue::Unknown => Some(Vec::new()),
        }
    }

    fn store(&self, setting: &Setting, value: &SettingValue, now: Line) -> Vec<Command> {
        let writers = self.writers(setting);
        let Some(&first) = writers.first() else { return Vec::new() };
        if let SettingValue::Line(line) = value
            && let Some(direct) = self.switch(now.binary, *line)
        {
            return vec![direct];
        }
        let Some(wanted) = self.values_in(setting, value) else { return vec![verbatim(first, &value.to_texts())] };
        let (spec, form) = writers.into_iter().find(|(spec, form)| self.fits(spec, form, &wanted)).unwrap_or(first);
        let detour = |baud| self.switch(now.binary, Line { baud, binary: spec.is_binary() });
        let switch = (spec.is_binary() != now.binary).then(|| detour(now.baud).or_else(|| detour(self.baud)));
        switch.flatten().into_iter().chain([self.spell(spec, form, &wanted)]).collect()
    }

    /// One command, binary or not, that changes the line to `to`.
    fn switch(&self, binary: bool, to: Line) -> Option<Command> {
        let line = self.settings.iter().find(|setting| setting.effect == Some(Effect::Line))?;
        let wanted = self.line_values(to);
        let arrives = |(spec, form): &(&CommandSpec, &Form)| {
            let after = self.handling(&self.spell(spec, form, &wanted));
            spec.is_binary() == binary && after.baud == Some(to.baud) && after.binary.unwrap_or(binary) == to.binary
        };
        self.writers(line).into_iter().find(arrives).map(|(spec, form)| self.spell(spec, form, &wanted))
    }

    fn line_values(&self, line: Line) -> Values {
        let fields = [("baud", line.baud), ("nmea", u32::from(!line.binary))].into_iter();
        fields.filter_map(|(name, value)| Some((self.field_of(Effect::Line, name)?, value.to_string()))).collect()
    }

    /// The setting's values in the reply to its query. `None` if the reply has a layout that the profile lacks, and
    /// the set command mirrors the reply, so that sending it back is safer than guessing.
    fn values_in_reply(&self, setting: &Setting, values: &[String]) -> Option<Values> {
        let readers = self.readers(setting);
        let &(spec, _, usual) = readers.first()?;
        if spec.is_binary() {
            let mut bytes = values.iter().map(|byte| byte.parse::<u64>().unwrap_or_default());
            let join = |(_, part): (usize, &Part)| {
                let number = bytes.by_ref().take(part.width).fold(0, |sum, byte| sum << 8 | byte);
                Some((part.parameter()?.cell?, number.to_string()))
            };
            return places(usual, setting).map(join).collect();
        }
        let fits = |reply: &&Template| reply.is_layout_of(values);
        let writers = self.writers(setting);
        let mirrors = |reply: &Template| writers.iter().any(|(_, form)| form.takes.0.len() + 1 == reply.0.len());
        let mirrored = readers.iter().all(|(.., reply)| mirrors(reply));
        let reply = readers.iter().map(|(.., reply)| *reply).find(fits).or((!mirrored).then_some(usual))?;
        let stored = |(part, field): (&Part, &String)| {
            let Parameter { cell, divisor, rule, .. } = part.parameter()?;
            let scaled =
                value::number(field).filter(|_| *divisor != 1.0).map(|shown| (shown * divisor * 1e6).round() / 1e6);
            let whole = |number: f64| rule.print(if rule.decimals.is_some() { number } else { number.round() });
            Some(((*cell)?, scaled.map_or_else(|| field.clone(), whole)))
        };
        Some(reply.0[1..].iter().zip(values).filter_map(stored).collect())
    }

    fn fits(&self, spec: &CommandSpec, form: &Form, wanted: &Values) -> bool {
        form.accept(&self.spell(spec, form, wanted)).is_some()
    }

    /// The command in this form, with defaults for the parameters that `wanted` leaves open.
    pub(super) fn spell(&self, spec: &CommandSpec, form: &Form, wanted: &[(Cell, String)]) -> Command {
        form.takes.fill(Some(&spec.name), |token| {
            let Token::Value(Parameter { cell, rule, .. }) = token else { return String::new() };
            match wanted.iter().find(|(known, _)| Some(*known) == *cell) {
                Some((_, text)) => text.clone(),
                None => rule.print(cell.map_or(rule.example(), |cell| self.fields[cell].default)),
            }
        })
    }
}

/// Where both dialects reach a setting the chip's own is the safer one.
pub(super) fn is_added_on(spec: &CommandSpec) -> bool {
    Dialect::of(&spec.name).is_some_and(|dialect| dialect.is_added_on)
}

fn foreign(cells: impl Iterator<Item = Cell>, setting: &Setting) -> usize {
    cells.filter(|cell| !setting.cells.contains(cell)).count()
}

/// The parts of a reply that hold a setting, with their offsets in a binary payload.
fn places<'a>(reply: &'a Template, setting: &'a Setting) -> impl Iterator<Item = (usize, &'a Part)> {
    let placed = reply.0.iter().scan(0, |at, part| Some((std::mem::replace(at, *at + part.width), part)));
    placed
        .filter(|(_, part)| part.parameter().and_then(|one| one.cell).is_some_and(|cell| setting.cells.contains(&cell)))
}

/// The fields of a reply as a set command, with the command's own first word, such as `W` for `OK`.
fn verbatim((spec, form): (&CommandSpec, &Form), values: &[String]) -> Command {
    let mut fields = values.to_vec();
    if let (Some(Token::Literal(word)), Some(first)) =
        (form.takes.0.first().map(|part| &part.token), fields.first_mut())
    {
        first.clone_from(word);
    }
    Command::Sentence(format!("{},{}", spec.name, fields.join(",")))
}
