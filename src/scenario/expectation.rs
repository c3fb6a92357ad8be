//! What a step expects, with its values filled in.

use super::condition::{Condition, Count};
use super::file::{ConditionFile, ItemFile, ItemKeys};
use super::pattern::Pattern;
use super::values::Values;
use crate::analysis::derived;
use crate::protocol::field_type::FieldType;
use crate::yaml::{Spanned, TextOr};
use indexmap::IndexMap;
use std::fmt;
use std::time::Duration;

/// One item of `expect`: any one of its forms meets it.
#[derive(Clone, Debug)]
pub struct Expectation {
    pub forms: Vec<Form>,
    /// The name under which what came is recorded.
    pub record: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Pattern(Pattern),
    Message(Message),
    Refusal,
    Silence,
}

/// A message by name, with conditions on its named fields.
#[derive(Clone, Debug)]
pub struct Message {
    pub name: String,
    pub select: Vec<(String, Condition)>,
    pub fields: Vec<(String, Condition)>,
    pub count: Option<Count>,
    pub interval: Option<Interval>,
    pub saves: Vec<Save>,
}

/// The time between a message's epochs.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    shortest: Duration,
    pub longest: Duration,
}

impl Interval {
    /// From one value or a range of two; `seconds` reads each.
    fn parse(text: &str, seconds: impl Fn(&str) -> Result<f64, String>) -> Result<Self, String> {
        let end = |text: &str| match seconds(text.trim())? {
            seconds @ 0.001..=86_400.0 => Ok(Duration::from_secs_f64(seconds)),
            _ => Err("a rate or interval must lie between 1 ms and a day; for absence use `count: 0`".to_owned()),
        };
        let (first, second) = text.split_once("..").unwrap_or((text, text));
        let (first, second) = (end(first)?, end(second)?);
        Ok(Self { shortest: first.min(second), longest: first.max(second) })
    }

    /// The interval, in seconds, to which a message with this mean interval is held.
    pub fn nearest_to(self, mean: Option<f64>) -> f64 {
        mean.unwrap_or_default().clamp(self.shortest.as_secs_f64(), self.longest.as_secs_f64())
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { shortest, longest } = self;
        if shortest == longest { write!(f, "{longest:?}") } else { write!(f, "{shortest:?} to {longest:?}") }
    }
}

#[derive(Clone, Debug)]
pub struct Save {
    pub name: String,
    pub summary: Summary,
    /// None for `count`.
    pub field: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Summary {
    Last,
    First,
    Min,
    Max,
    Mean,
    Sum,
    All,
    Distinct,
    Count,
}

impl Expectation {
    pub fn resolve(item: &ItemFile, values: &Values) -> Result<Self, String> {
        let keys = match item {
            TextOr::Text(text) => return Ok(Self { forms: vec![Form::from_text(text, values)?], record: None }),
            TextOr::Other(keys) => keys,
        };
        let ItemKeys { select, fields, count, rate, interval, save, .. } = &**keys;
        let plain = select.is_empty() && fields.is_empty() && save.is_empty();
        let plain = plain && count.is_none() && rate.is_none() && interval.is_none();
        let forms = match (&keys.message, &keys.reply, &keys.any_of) {
            (Some(name), None, None) => {
                vec![Form::Message(Message::resolve(values.text(name)?.to_ascii_uppercase(), keys, values)?)]
            }
            (None, ..) if !plain => {
                return Err("`where`, `fields`, `count`, `rate`, `interval` and `save` need `message`".into());
            }
            (None, Some(reply), None) => vec![Form::from_text(reply, values)?],
            (None, None, Some(items)) if !items.is_empty() => {
                let options = items.iter().map(|item| Self::resolve(item, values)).collect::<Result<Vec<_>, _>>()?;
                options.into_iter().flat_map(|option| option.forms).collect()
            }
            _ => return Err("an expectation needs exactly one of `message`, `reply` and `any_of`".into()),
        };
        Ok(Self { forms, record: keys.record.as_ref().map(|name| values.text(name)).transpose()? })
    }

    /// Without a `count`, a message need not come at all.
    pub fn if_sent(mut self) -> Self {
        for form in &mut self.forms {
            if let Form::Message(message) = form {
                message.count.get_or_insert(Count::ANY);
            }
        }
        self
    }

    pub fn can_fail(&self) -> bool {
        self.forms.iter().all(|form| !matches!(form, Form::Message(message) if !message.can_fail()))
    }

    pub fn allows_silence(&self) -> bool {
        self.forms.iter().any(|form| matches!(form, Form::Silence))
    }
}

impl Form {
    /// The name in a profile of the message that it is about.
    pub fn documented_name(&self) -> Option<&str> {
        match self {
            Self::Message(message) => Some(&message.name),
            Self::Pattern(pattern) => Some(pattern.sentence().documented_name()),
            Self::Refusal | Self::Silence => None,
        }
    }

    pub fn is_no_success(&self) -> bool {
        matches!(self, Self::Refusal | Self::Silence)
    }

    /// The names that it saves values under.
    pub fn saved_names(&self) -> Vec<&str> {
        match self {
            Self::Pattern(pattern) => pattern.captures().map(|(_, name)| name).collect(),
            Self::Message(message) => message.saves.iter().map(|save| &*save.name).collect(),
            Self::Refusal | Self::Silence => Vec::new(),
        }
    }

    fn from_text(text: &str, values: &Values) -> Result<Self, String> {
        match values.text(text)?.as_str() {
            word if word.eq_ignore_ascii_case("refusal") => Ok(Self::Refusal),
            word if word.eq_ignore_ascii_case("silence") => Ok(Self::Silence),
            word if word.chars().all(|c| c.is_ascii_lowercase()) => {
                Err(format!("`{word}` is not a sentence{}", crate::yaml::suggest(word, ["refusal", "silence"])))
            }
            name if derived::field_names(name).is_some() => Ok(Self::Message(Message::named(name.into()))),
            pattern => Pattern::parse(pattern).map(Self::Pattern),
        }
    }
}

impl Message {
    pub fn named(name: String) -> Self {
        Self { name, select: Vec::new(), fields: Vec::new(), count: None, interval: None, saves: Vec::new() }
    }

    fn resolve(name: String, keys: &ItemKeys, values: &Values) -> Result<Self, String> {
        let conditions = |files: &IndexMap<String, Spanned<ConditionFile>>| {
            let resolved = files.iter().map(|(field, file)| {
                let field = values.text(field)?;
                let kind = derived::field_type(&name, &field).unwrap_or(FieldType::TEXT);
                Ok((field, Condition::resolve(file, kind, values)?))
            });
            resolved.collect::<Result<Vec<_>, String>>()
        };
        let interval = match (&keys.rate, &keys.interval) {
            (Some(_), Some(_)) => return Err("give `rate` or `interval`, not both".into()),
            (Some(rate), None) => Some(Interval::parse(&values.text(rate)?, |rate| Ok(1.0 / values.number(rate)?))?),
            (None, Some(time)) => {
                Some(Interval::parse(&values.text(time)?, |time| Ok(values.duration(time)?.as_secs_f64()))?)
            }
            (None, None) => None,
        };
        let saves = keys.save.iter().map(|(name, source)| Save::parse(name, &values.text(source)?));
        let message = Self {
            select: conditions(&keys.select)?,
            fields: conditions(&keys.fields)?,
            name,
            count: keys.count.as_ref().map(|count| Count::resolve(count, values)).transpose()?,
            interval,
            saves: saves.collect::<Result<_, _>>()?,
        };
        if message.select.iter().any(|(_, condition)| condition.trend.is_some()) {
            return Err("`trend` belongs under `fields`, not `where`".into());
        }
        Ok(message)
    }

    /// Whether it says something that only a whole window can show.
    pub fn needs_window(&self) -> bool {
        self.count.is_some()
            || self.interval.is_some()
            || self.fields.iter().any(|(_, condition)| condition.trend.is_some())
            || self.saves.iter().any(|save| save.summary != Summary::Last)
    }

    /// False for `count: { min: 0 }` with nothing else to hold.
    fn can_fail(&self) -> bool {
        self.count != Some(Count::ANY) || !self.fields.is_empty() || self.interval.is_some()
    }
}

impl Save {
    pub fn parse(name: &str, source: &str) -> Result<Self, String> {
        use Summary::*;
        const SUMMARIES: [(&str, Summary); 8] = [
            ("last", Last),
            ("first", First),
            ("min", Min),
            ("max", Max),
            ("mean", Mean),
            ("sum", Sum),
            ("all", All),
            ("distinct", Distinct),
        ];
        let (summary, field) = match source.strip_suffix(')').and_then(|call| call.split_once('(')) {
            None if source == "count" => (Count, None),
            None => (Last, Some(source)),
            Some((word, field)) => match SUMMARIES.iter().find(|(known, _)| *known == word) {
                Some((_, summary)) => (*summary, Some(field.trim())),
                None => {
                    return Err(format!(
                        "unknown summary `{word}`{}",
                        crate::yaml::suggest(word, SUMMARIES.map(|s| s.0))
                    ));
                }
            },
        };
        Ok(Self { name: name.into(), summary, field: field.map(Into::into) })
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.forms.iter().map(Form::to_string)).join(" or "))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pattern(pattern) => pattern.fmt(f),
            Self::Message(message) => message.fmt(f),
            Self::Refusal => f.write_str("a refusal"),
            Self::Silence => f.write_str("silence"),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(count) = self.count.filter(|count| *count != Count::ANY) {
            write!(f, "{count} ")?;
        }
        f.write_str(&self.name)?;
        for (word, conditions) in [("where", &self.select), ("with", &self.fields)] {
            let conditions: Vec<_> =
                conditions.iter().map(|(field, condition)| format!("{field} {condition}")).collect();
            if !conditions.is_empty() {
                write!(f, " {word} {}", conditions.join(", "))?;
            }
        }
        self.interval.map_or(Ok(()), |interval| write!(f, " every {interval}"))
    }
}
