//! Text that is legal as it stands, and almost surely not what its author meant.

use super::Walk;
use crate::analysis::derived;
use crate::protocol::dialect::Dialect;
use crate::protocol::field_type::FieldType;
use crate::protocol::message::field_position;
use crate::protocol::nmea::{Kind, layout};
use crate::protocol::sentence::{self, Sentence};
use crate::protocol::value::number;
use crate::scenario::choice;
use crate::scenario::file::{ConditionFile, ListOr, StepFile};
use crate::yaml::{TextOr, nearest};

const IF_MEANT: &str = "if it is meant, use `send_raw`";

impl Walk<'_, '_> {
    /// A value's name without its braces is plain text, and so is arithmetic outside them.
    pub(super) fn check_braces(&self, text: &str) -> Result<(), String> {
        if text.contains(char::is_lowercase) && self.values.names().any(|name| name == text) {
            return Err(format!("`{text}` is fixed text; a value is written \"{{{text}}}\""));
        }
        check_arithmetic(text)
    }

    pub(super) fn check_fields_for_names(&self, sentence: &str) -> Result<(), String> {
        sentence
            .split(',')
            .skip(1)
            .filter(|field| !field.contains(['{', '}']))
            .try_for_each(|field| self.check_braces(field))
    }

    /// A module refuses or ignores a mistyped command, which would fail it, or pass a case that expects just that.
    pub(super) fn check_command(&self, step: &StepFile) -> Result<(), String> {
        if step.send_raw.as_ref().is_some_and(|text| text.ends_with("\\n")) {
            return Err("`\\r\\n` is a line ending only in double quotes; for a backslash use `send_hex`".into());
        }
        let Some(TextOr::Text(template)) = &step.send else { return Ok(()) };
        self.check_fields_for_names(template)?;
        let text = self.fixed(template).unwrap_or_default();
        let Ok(command) = sentence::body_of(&text).map(Sentence::new) else { return Ok(()) };
        if let Some(field) = command.fields().find(|field| field.trim() != *field || choice::range(field).is_some()) {
            return Err(format!("no command takes `{field}`, with a space or a range; {IF_MEANT}"));
        }
        let name = command.address();
        if self.linter.knows(name) {
            return Ok(());
        }
        let Some(meant) = nearest(name, self.linter.profiles.command_names()) else { return Ok(()) };
        // `PAIR057` may be a command that no profile has; `PAIR57` cannot.
        let digits = |name: &str| name.bytes().filter(u8::is_ascii_digit).count();
        let is_misshapen = Dialect::of(name).is_none()
            || digits(&meant) > 0 && (digits(name), name.len()) != (digits(&meant), meant.len());
        let is_about_letter_case = meant.eq_ignore_ascii_case(name)
            && step.items().any(|(item, _)| !matches!(item, TextOr::Text(text) if text.contains(',')));
        if is_misshapen && !is_about_letter_case {
            return Err(format!("unknown command `{name}`; did you mean `{meant}`? Or {IF_MEANT}"));
        }
        Ok(())
    }
}

pub fn check_arithmetic(text: &str) -> Result<(), String> {
    let outside = String::from_iter(text.split('{').map(|part| part.split_once('}').map_or(part, |(_, after)| after)));
    let is_formula = text.starts_with('{')
        && outside.chars().all(|c| c.is_ascii_digit() || " .+-*/%^<>=!".contains(c))
        // A date has these two without spaces.
        && (outside.contains(['+', '*', '^', '<', '>', '=']) || outside.contains(" -") || outside.contains(" /"));
    if is_formula {
        Err(format!("`{text}` is text; arithmetic goes inside the braces, and a comparison under `is`"))
    } else {
        Ok(())
    }
}

/// Of a pattern, where most fields have no known type.
pub fn check_field(field: &str) -> Result<(), String> {
    let is_whole = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if field.split_once('-').is_some_and(|(min, max)| is_whole(min) && is_whole(max)) {
        return Err(format!("`{field}` is compared as it stands; a range is written `{}`", field.replace('-', "..")));
    }
    if ["ms", "s", "Hz", "dB"].iter().any(|unit| field.strip_suffix(unit).and_then(number).is_some()) {
        return Err(format!("`{field}` is compared as it stands; a field has no unit"));
    }
    Ok(())
}

pub fn check_use(message: &str, field: &str, condition: &ConditionFile) -> Result<(), String> {
    let keys = if let TextOr::Other(ListOr::Map(keys)) = condition { Some(keys) } else { None };
    if keys.is_some_and(|keys| keys.contains.is_some()) && derived::field_type(message, field) == Some(FieldType::TEXT)
    {
        return Err(format!("`contains` is for lists; for a part of `{field}` use `matches`"));
    }
    let most = Kind::named(message.as_bytes()).and_then(|kind| layout::field_counts(kind).last());
    match field_position(field).zip(most) {
        Some((index, most)) if index >= *most && keys.is_none_or(|keys| keys.empty.is_none()) => {
            Err(format!("{message} has at most {most} fields, so `{field}` is always empty"))
        }
        _ => Ok(()),
    }
}
