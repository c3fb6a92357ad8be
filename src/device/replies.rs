//! What the replies to a command hold, for `send` and `snapshot`.

use super::behaviour::Action;
use super::model::{Form, Variant};
use super::template::{Template, Token};
use crate::protocol::command::Command;
use crate::protocol::sentence::Sentence;
use std::collections::BTreeSet;

impl Variant {
    fn forms_of<'a>(&'a self, command: &'a Command) -> impl Iterator<Item = &'a Form> {
        let spec = self.command(&command.name()).filter(|spec| spec.supported);
        spec.into_iter().flat_map(|spec| &spec.forms).filter(|form| form.accept(command).is_some())
    }

    /// How many settings a query asks for, each of which comes in a reply of its own.
    pub fn settings_asked_for(&self, command: &Command) -> usize {
        let queries = self.forms_of(command).filter(|form| !form.replies.is_empty());
        let first_cell = |reply: &Template| reply.cells().next().map(|cell| self.fields[cell].setting);
        BTreeSet::from_iter(queries.flat_map(|form| &form.replies).filter_map(first_cell)).len()
    }

    /// The message that this command asks to be sent once.
    pub fn polled_by(&self, command: &Command) -> Option<&str> {
        let setting = self.forms_of(command).find(|form| form.actions.contains(&Action::Poll))?.setting?;
        let polled = self.messages.iter().find(|one| one.rate.is_some_and(|cell| self.fields[cell].setting == setting));
        polled.map(|message| &*message.name)
    }

    /// The settings in a reply to `command`, such as `min_snr 9 dB`.
    pub fn values_in_words(&self, command: &Command, reply: Sentence<'_>) -> Option<String> {
        let fields = Vec::from_iter(reply.fields().map(String::from));
        let mut templates = self.forms_of(command).flat_map(|form| &form.replies);
        let template = templates.find(|one| one.address() == reply.address() && one.is_layout_of(&fields))?;
        let named = template.0[1..].iter().zip(&fields).filter_map(|(part, text)| {
            let parameter = part.parameter()?;
            let cell = parameter.cell?;
            let unit = self.fields[cell].unit.as_ref().filter(|_| parameter.divisor == 1.0);
            Some(format!("{} {text}{}", self.field_name(cell), unit.map(|unit| format!(" {unit}")).unwrap_or_default()))
        });
        Some(Vec::from_iter(named).join(", ")).filter(|words| !words.is_empty())
    }

    /// The address of the reply that brought these `fields` of a setting, and its fields up to the setting's last.
    /// Those that tell a state, and so may change by themselves, are None.
    pub fn lasting_part<'a>(&self, name: &str, fields: &'a [String]) -> Option<(&str, Vec<Option<&'a str>>)> {
        let readers = self.readers(self.setting(name)?);
        let mut replies = readers.iter().map(|(.., reply)| *reply);
        let Some(reply) = replies.clone().find(|reply| reply.is_layout_of(fields)) else {
            return Some((replies.next()?.address(), fields.iter().map(|field| Some(&**field)).collect()));
        };
        let parts = &reply.0[1..];
        let last = parts.iter().rposition(|part| part.parameter().is_some())?;
        let lasting = parts[..=last].iter().zip(fields);
        let lasting = lasting.map(|(part, field)| (!matches!(part.token, Token::Variable(..))).then_some(&**field));
        Some((reply.address(), lasting.collect()))
    }
}
