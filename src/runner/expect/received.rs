//! A message as conditions see it: a name and fields, decoded only when asked for.

use crate::analysis::derived::{self, Derived, SATELLITE};
use crate::device::contract::Numbering;
use crate::protocol::frame::FrameKind;
use crate::protocol::message;
use crate::protocol::sentence::Sentence;
use crate::protocol::value::{Fields, Value};
use crate::runner::port::Entry;
use crate::scenario::expectation::{Form, Message};
use std::borrow::Cow;
use std::cell::OnceCell;

pub struct Received<'a> {
    pub name: Cow<'a, str>,
    /// The frame itself, or the one that completed a derived message.
    pub entry: &'a Entry,
    pub sentence: Option<Sentence<'a>>,
    pub is_derived: bool,
    fields: OnceCell<Fields>,
}

impl<'a> Received<'a> {
    /// None for a frame that cannot be trusted.
    pub fn new(entry: &'a Entry) -> Option<Self> {
        if !entry.intact {
            return None;
        }
        let frame = entry.frame();
        let sentence = frame.sentence();
        let name = sentence.map(|sentence| sentence.name().into()).or_else(|| message::name(&frame))?;
        Some(Self { name, entry, sentence, is_derived: false, fields: OnceCell::new() })
    }

    fn derived(entry: &'a Entry, name: &'static str, fields: Fields) -> Self {
        Self { name: name.into(), entry, sentence: None, is_derived: true, fields: fields.into() }
    }

    pub fn field(&self, name: &str) -> Value {
        match (self.sentence, name, message::field_position(name)) {
            (Some(sentence), "talker", _) => sentence.talker().into(),
            (Some(sentence), "field_count", _) => Value::Number(sentence.fields().count() as f64),
            (Some(_), "has_checksum", _) => Value::Number((self.entry.kind != FrameKind::NmeaNoChecksum).into()),
            (None, "length", _) if !self.is_derived => Value::Number(self.entry.frame().payload().len() as f64),
            (Some(sentence), _, Some(index)) => sentence.field(index).into(),
            _ => {
                let fields = self.fields.get_or_init(|| message::decode(&self.entry.frame()));
                fields.iter().find(|field| field.0 == name).map_or(Value::EMPTY, |field| field.1.clone())
            }
        }
    }

    pub fn is_selected_by(&self, wanted: &Message) -> bool {
        self.name == wanted.name && wanted.select.iter().all(|(field, condition)| condition.holds(&self.field(field)))
    }

    /// The first of `wanted.fields` that does not hold, as `quality 0`.
    pub fn breach(&self, wanted: &Message) -> Option<String> {
        wanted.fields.iter().find_map(|(field, condition)| match self.field(field) {
            value if condition.holds(&value) => None,
            value if value.is_empty() => Some(format!("{} with {field} empty", self.label())),
            value => Some(format!("{} with {field} {value}", self.label())),
        })
    }

    /// Its name in a profile.
    pub fn documented_name(&self) -> &str {
        self.sentence.map_or(&self.name, |sentence| sentence.documented_name())
    }

    fn label(&self) -> String {
        match &*self.name {
            SATELLITE => format!("SATELLITE {} {}", self.field("system"), self.field("id")),
            name => name.into(),
        }
    }

    pub fn summary(&self) -> String {
        if self.is_derived { self.label() } else { self.entry.summary() }
    }

    /// Whether it is of the kind that `form` asks for, whatever its values.
    pub fn resembles(&self, form: &Form) -> bool {
        match form {
            Form::Pattern(pattern) => self.sentence.is_some_and(|sentence| pattern.addresses(sentence)),
            Form::Message(message) => self.is_selected_by(message),
            Form::Refusal | Form::Silence => false,
        }
    }

    pub fn meets(&self, form: &Form) -> bool {
        match form {
            Form::Pattern(pattern) => self.sentence.is_some_and(|sentence| pattern.matches(sentence)),
            Form::Message(message) => self.is_selected_by(message) && self.breach(message).is_none(),
            Form::Refusal | Form::Silence => false,
        }
    }

    /// Why it does not meet a form that it resembles.
    pub fn instead_of(&self, form: &Form) -> String {
        match form {
            Form::Message(message) => self.breach(message),
            _ => None,
        }
        .unwrap_or_else(|| self.summary())
    }

    /// The values that `form` saves from this one message.
    pub fn saved_by(&self, form: &Form) -> Vec<(String, Value)> {
        match form {
            Form::Pattern(pattern) => {
                let field = |index| self.sentence.and_then(|sentence| sentence.field(index)).into();
                pattern.captures().map(|(index, name)| (name.into(), field(index))).collect()
            }
            Form::Message(message) => message
                .saves
                .iter()
                .filter_map(|save| Some((save.name.clone(), self.field(save.field.as_ref()?))))
                .collect(),
            Form::Refusal | Form::Silence => Vec::new(),
        }
    }
}

/// Gives the messages in a frame: itself, then the derived ones that it completes.
pub struct Messages {
    derived: Option<Derived>,
}

impl Messages {
    /// Messages are derived only if one of `forms` asks for them.
    pub fn new<'f>(mut forms: impl Iterator<Item = &'f Form>, numbering: &[Numbering]) -> Self {
        let is_needed = forms.any(|form| matches!(form, Form::Message(message) if derived::is_derived(&message.name)));
        Self { derived: is_needed.then(|| Derived::new(numbering.to_vec())) }
    }

    pub fn of<'e>(&mut self, entry: &'e Entry) -> impl Iterator<Item = Received<'e>> + use<'e> {
        let mut more = Vec::new();
        if let Some(derived) = &mut self.derived {
            if entry.intact {
                derived.feed(&entry.frame(), |name, fields| more.push(Received::derived(entry, name, fields)));
            }
            more.extend(derived::stray(&entry.frame()).map(|fields| Received::derived(entry, "STRAY", fields)));
        }
        Received::new(entry).into_iter().chain(more)
    }
}
