//! Holds what a step expects to the fields that it is about: their names, types and legal values.

use super::Walk;
use super::slips::{check_arithmetic, check_field, check_use};
use crate::analysis::derived;
use crate::protocol::field_type::FieldType;
use crate::protocol::nmea::{Kind, layout};
use crate::protocol::value::number;
use crate::scenario::choice;
use crate::scenario::condition::whole_field_regex;
use crate::scenario::expectation::{Save, Summary};
use crate::scenario::file::{ConditionFile, ConditionKeys, ItemFile, ItemKeys, ListOr, RangeFile, StepFile};
use crate::scenario::pattern::Pattern;
use crate::yaml::{Position, Spanned, Text, TextOr, suggest};

impl Walk<'_, '_> {
    /// Works on the step as it is written, so that it finds its mistakes beside any other.
    pub(super) fn check_conditions(&mut self, step: &Spanned<StepFile>) {
        let at = &step.position;
        for (item, at) in step.items() {
            self.item(item, at);
        }
        if let Some(item) = &step.wait_for {
            self.item(item, at);
        }
        if let Some(until) = &step.until {
            self.report(at, self.pattern(until));
        }
        if let Some((subject, is)) = step.assert.as_ref().or(step.branch.as_ref()).zip(step.is.as_ref()) {
            self.report(at, self.check_braces(subject).and_then(|()| self.comparison(subject, is)));
        }
        for text in step.set.iter().flat_map(|named| named.values()).chain(&step.value.value) {
            self.report(at, check_arithmetic(text));
        }
        self.report(at, self.check_command(step));
        self.report(at, self.ends(&step.min, &step.max));
        for limit in step.limits.iter().flat_map(|limits| limits.values()) {
            match limit {
                TextOr::Text(range) => self.report(at, self.choice(range, "limit", FieldType::NUMBER)),
                TextOr::Other(limit) => self.report(at, self.ends(&limit.min, &limit.max)),
            }
        }
    }

    /// The text, if it follows from the file alone.
    pub(super) fn fixed(&self, template: &str) -> Option<String> {
        // On an untaken branch a value may well be one that the branch is there to keep out.
        if template.contains('{') && self.assigned.is_untaken() { None } else { self.values.fixed_text(template) }
    }

    fn item(&mut self, item: &ItemFile, at: &Position) {
        let keys = match item {
            TextOr::Text(text) => return self.report(at, self.pattern(text)),
            TextOr::Other(keys) => keys,
        };
        keys.any_of.iter().flatten().for_each(|item| self.item(item, at));
        if let Some(reply) = &keys.reply {
            self.report(at, self.pattern(reply));
        }
        if let Some(count) = &keys.count {
            self.report(at, self.count(count));
        }
        let Some(message) = keys.message.as_ref().and_then(|name| self.values.text(name).ok()) else { return };
        let message = message.to_ascii_uppercase();
        if self.linter.knows(&message) {
            self.fields(&message, keys);
        } else {
            self.error(at, self.linter.unknown_message(&message));
        }
    }

    fn fields(&mut self, message: &str, keys: &ItemKeys) {
        let type_of = |field: &str| {
            let unknown =
                || format!("{message} has no field `{field}`{}", suggest(field, derived::all_fields(message)));
            derived::field_type(message, field).ok_or_else(unknown)
        };
        for (field, condition) in keys.select.iter().chain(&keys.fields) {
            let Ok(field) = self.values.text(field) else { continue };
            self.report(&condition.position, check_use(message, &field, condition));
            self.report(&condition.position, type_of(&field).and_then(|kind| self.condition(condition, &field, kind)));
        }
        let asks_for_none = matches!(&keys.count, Some(TextOr::Text(count)) if count == "0");
        for (field, condition) in &keys.select {
            if asks_for_none
                && derived::is_list(message, field)
                && matches!(&condition.value, TextOr::Text(text) if !text.is_empty())
            {
                let cause = format!(
                    "`{field}` is a list, and this selects only one with nothing else in it; use `contains`, or `in` to mean that"
                );
                self.error(&condition.position, cause);
            }
        }
        for (name, source) in &keys.save {
            let Ok(save) = self.values.text(source).and_then(|source| Save::parse(name, &source)) else { continue };
            let kind = match (save.field.as_deref().map(type_of), save.summary) {
                (Some(Err(cause)), _) => {
                    self.error(&source.position, cause);
                    continue;
                }
                (Some(Ok(kind)), Summary::Last | Summary::First | Summary::All) => kind,
                _ => FieldType::NUMBER,
            };
            self.saved_types.push((save.name, kind));
        }
    }

    fn condition(&self, file: &ConditionFile, name: &str, kind: FieldType) -> Result<(), String> {
        // A number that cannot come does no harm beside one that can, or among those that must not.
        file.choices().try_for_each(|text| self.choice(text, name, kind.unbounded()))?;
        let TextOr::Other(ListOr::Map(keys)) = file else {
            return file.choices().map(|text| self.choice(text, name, kind)).reduce(Result::or).unwrap_or(Ok(()));
        };
        let ConditionKeys { min, max, near, tolerance, decimals, size, matches, .. } = &**keys;
        if !kind.may_be_a_number() && [min, max, near, decimals].iter().any(|key| key.is_some()) {
            return Err(format!("`{name}` is no number; it is {kind}"));
        }
        if [&keys.among, &keys.not, &keys.not_in, &keys.contains].into_iter().flatten().any(|list| list.is_empty()) {
            return Err("an empty list checks nothing".into());
        }
        if self.fixed_number(tolerance).is_some_and(|tolerance| tolerance < 0.0) {
            return Err("`tolerance` is negative, so no value meets this".into());
        }
        if let Some(pattern) = matches
            && let Some(values) = self.legal_values(kind)
            && let Ok(regex) = whole_field_regex(pattern)
            && !values.iter().any(|value| regex.is_match(value))
        {
            return Err(format!("`{name}` never matches `{regex}`; it is one of {}", values.join(", ")));
        }
        size.iter().try_for_each(|size| self.count(size))?;
        self.ends(min, max)
    }

    fn choice(&self, template: &str, name: &str, kind: FieldType) -> Result<(), String> {
        if kind.spell(template).is_none() || kind == FieldType::TEXT {
            self.check_braces(template)?;
        }
        let Some(text) = self.fixed(template) else { return Ok(()) };
        choice::check(&text, name, kind)?;
        if kind == FieldType::Talker { self.talker(&choice::spelt(&text, kind), name) } else { Ok(()) }
    }

    /// Its type takes any two letters, since profiles can add to the talkers.
    fn talker(&self, wanted: &str, name: &str) -> Result<(), String> {
        let talkers = &self.linter.talkers;
        match wanted.split('|').find(|one| !one.is_empty() && !talkers.iter().any(|talker| talker == one)) {
            Some(unknown) => Err(format!("`{name}` is never `{unknown}`; it is one of {}", talkers.join(", "))),
            None => Ok(()),
        }
    }

    fn legal_values(&self, kind: FieldType) -> Option<Vec<String>> {
        if kind == FieldType::Talker { Some(self.linter.talkers.clone()) } else { kind.values() }
    }

    /// `assert` and `if` compare as written, so what they hold against a saved field must be spelt as it is.
    fn comparison(&self, subject: &str, is: &ConditionFile) -> Result<(), String> {
        let texts = || is.choices().chain([subject]);
        let type_of = |template: &str| {
            let name = template.strip_prefix('{')?.strip_suffix('}')?;
            self.saved_types
                .iter()
                .rev()
                .find(|(saved, _)| saved == name)
                .map(|(_, kind)| *kind)
                .filter(|kind| *kind != FieldType::TEXT)
        };
        let is_a_formula = subject.starts_with('{')
            && subject.ends_with('}')
            && subject.matches('{').count() == 1
            && subject.contains(['+', '-', '*', '/', '(']);
        let Some(kind) = texts().find_map(type_of).or(is_a_formula.then_some(FieldType::NUMBER)) else {
            return self.condition(is, subject, FieldType::TEXT);
        };
        // A number may be held against one that its own field could not have.
        let kind = kind.unbounded();
        self.condition(is, subject, kind)?;
        self.choice(subject, "the value", kind)?;
        match texts()
            .filter_map(|text| self.fixed(text))
            .find(|text| !choice::accepts(text, &choice::spelt(text, kind)))
        {
            Some(text) => Err(format!(
                "a saved value is compared as written; for `{text}` write `{}`",
                choice::spelt(&text, kind)
            )),
            None => Ok(()),
        }
    }

    fn pattern(&self, template: &str) -> Result<(), String> {
        self.check_fields_for_names(template)?;
        let Some(pattern) = self.fixed(template).and_then(|text| Pattern::parse(&text).ok()) else { return Ok(()) };
        let (sentence, name) = (pattern.sentence(), pattern.sentence().name());
        for (index, field) in sentence.fields().enumerate().filter(|(_, field)| !Pattern::is_wildcard(field)) {
            check_field(field)?;
            choice::check(field, &format!("f{}", index + 1), FieldType::at(name, index))?;
        }
        let count = sentence.fields().count();
        match Kind::named(name.as_bytes()).map(layout::field_counts) {
            Some(counts) if !counts.contains(&count) && sentence.fields().last() != Some("...") => {
                Err(format!("{name} never has {count} fields; end the pattern with `...` to leave the rest open"))
            }
            _ => Ok(()),
        }
    }

    fn count(&self, count: &TextOr<RangeFile>) -> Result<(), String> {
        match count {
            TextOr::Text(text) => self.choice(text, "count", FieldType::NUMBER),
            TextOr::Other(RangeFile { min, max }) => self.ends(min, max),
        }
    }

    fn ends(&self, min: &Option<Text>, max: &Option<Text>) -> Result<(), String> {
        match self.fixed_number(min).zip(self.fixed_number(max)) {
            Some((min, max)) if min > max => Err("`min` is above `max`, so no value meets this".into()),
            _ => Ok(()),
        }
    }

    fn fixed_number(&self, template: &Option<Text>) -> Option<f64> {
        number(&self.fixed(template.as_ref()?)?)
    }
}
