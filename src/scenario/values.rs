//! Named values, and `{name}` and `{arithmetic}` in text.

use super::file::Named;
use crate::protocol::value::{Value, number};
use crate::yaml::{parse_duration, suggest};
use std::cell::Cell;
use std::collections::HashMap;
use std::time::Duration;

/// Far beyond any sentence, and small enough that `set` cannot double a text out of memory.
const MAX_TEXT: usize = 65_536;

/// Values that the runner keeps.
pub const BUILT_IN: [&str; 4] = ["now", "sent_at", "seen_at", "line_baud"];
/// The rig's surveyed position.
pub const REFERENCE: [&str; 3] = ["reference_latitude", "reference_longitude", "reference_height"];

/// The values that [`BUILT_IN`] names.
pub struct BuiltIn {
    pub now: Duration,
    pub sent_at: Duration,
    pub seen_at: Duration,
    pub line_baud: u32,
}

/// None is a value that only a run can know; while a file is checked it reads as 1.
pub type Bindings = HashMap<String, Option<Value>>;

#[derive(Debug, Default)]
pub struct Values {
    /// From `values`, `each` and `with`, innermost last.
    given: Vec<Bindings>,
    saved: Bindings,
    used_reference: Cell<bool>,
}

impl Values {
    pub fn new(given: &Named) -> Self {
        let given = given.iter().map(|(name, text)| (name.clone(), Some(Value::from(&**text))));
        Self { given: vec![given.collect()], ..Self::default() }
    }

    pub fn set_built_in(&mut self, BuiltIn { now, sent_at, seen_at, line_baud }: BuiltIn) {
        for (name, time) in [("now", now), ("sent_at", sent_at), ("seen_at", seen_at)] {
            self.save(name, Some(time.as_secs_f64().into()));
        }
        self.save("line_baud", Some(f64::from(line_baud).into()));
    }

    pub fn set_reference(&mut self, position: [f64; 3]) {
        REFERENCE.iter().zip(position).for_each(|(name, value)| self.save(name, Some(value.into())));
    }

    pub fn enter(&mut self, given: Bindings) {
        self.given.push(given);
    }

    pub fn leave(&mut self) {
        self.given.pop();
    }

    /// After a step that ended inside a sequence.
    pub fn leave_all(&mut self) {
        self.given.truncate(1);
    }

    pub fn save(&mut self, name: &str, value: Option<Value>) {
        match self.saved.get_mut(name) {
            Some(slot) => *slot = value,
            None => drop(self.saved.insert(name.into(), value)),
        }
    }

    /// Refuses a name under which a saved value could never be read.
    pub fn check_name(&self, name: &str) -> Result<(), String> {
        if !is_name(name) {
            return Err(format!("`{name}` cannot name a value; use letters, digits and _"));
        }
        if BUILT_IN.contains(&name) || REFERENCE.contains(&name) {
            return Err(format!("`{name}` is built in; save under another name"));
        }
        if self.given.iter().any(|given| given.contains_key(name)) {
            return Err(format!("`{name}` is already given by `values`, `each` or `with`; save under another name"));
        }
        Ok(())
    }

    pub fn used_reference(&self) -> bool {
        self.used_reference.get()
    }

    fn get(&self, name: &str) -> Result<&Option<Value>, String> {
        self.used_reference.set(self.used_reference.get() || REFERENCE.contains(&name));
        let scopes = || self.given.iter().rev().chain([&self.saved]);
        scopes().find_map(|scope| scope.get(name)).ok_or_else(|| {
            let mut known: Vec<&String> = scopes().flat_map(HashMap::keys).collect();
            known.sort();
            format!("unknown value `{{{name}}}`{}", suggest(name, known))
        })
    }

    /// `template` with its braces filled in. Alone in the text, a saved list stays a list.
    pub fn evaluate(&self, template: &str) -> Result<Option<Value>, String> {
        let (mut text, mut known, mut rest) = (String::new(), true, template);
        while let Some((before, after)) = rest.split_once('{') {
            let (inner, after) =
                after.split_once('}').ok_or_else(|| format!("a `{{` is not closed in `{template}`"))?;
            let value = self.placeholder(inner)?;
            if inner.len() + 2 == template.len() {
                return Ok(value);
            }
            known &= value.is_some();
            text = text + before + &value.map_or("1".into(), |value| value.to_string());
            if text.len() > MAX_TEXT {
                return Err(format!("a text grows past the limit of {MAX_TEXT} bytes"));
            }
            rest = after;
        }
        let value = Value::Text(text + rest);
        Ok(if known { Some(value) } else { Some(value).filter(|value| value.number().is_none()) })
    }

    fn placeholder(&self, inner: &str) -> Result<Option<Value>, String> {
        let (formula, decimals) = match inner.split_once(":.") {
            Some((formula, digits)) => match digits.trim().parse::<usize>() {
                Ok(decimals @ ..=12) => (formula.trim(), Some(decimals)),
                _ => return Err(format!("`{{{inner}}}`: after `:.` come 0 to 12 decimals")),
            },
            None => (inner.trim(), None),
        };
        if decimals.is_none() && is_name(formula) {
            return self.get(formula).cloned();
        }
        let result = self.calculate(formula)?;
        Ok(result.map(|result| decimals.map_or(result.into(), |decimals| Value::Text(format!("{result:.decimals$}")))))
    }

    fn calculate(&self, formula: &str) -> Result<Option<f64>, String> {
        let (mut fault, mut known) = (None, true);
        let mut look_up = |name: &str, arguments: Vec<f64>| match (name, &arguments[..]) {
            ("PI", []) => Some(std::f64::consts::PI),
            ("sqrt", [square]) => Some(square.sqrt()),
            (_, []) => {
                let operand = self.operand(name, formula).map_err(|cause| fault = Some(cause)).ok()?;
                known &= operand.is_some();
                operand.or(Some(1.0))
            }
            _ => None,
        };
        // The library would also compare, and print text.
        if let Some(odd) = formula.chars().find(|&c| !is_name_char(c) && !" .,+-*/%^()".contains(c)) {
            return Err(format!("`{{{formula}}}` is not arithmetic: unexpected {odd:?}"));
        }
        match fasteval::ez_eval(formula, &mut look_up) {
            Err(error) => Err(fault.unwrap_or_else(|| format!("`{{{formula}}}` is not arithmetic: {error}"))),
            Ok(_) if !known => Ok(None),
            Ok(result) if result.is_finite() => Ok(Some(result)),
            Ok(_) => Err(format!("`{{{formula}}}` has no finite result")),
        }
    }

    fn operand(&self, name: &str, formula: &str) -> Result<Option<f64>, String> {
        let not_a_number = |value: &Value| format!("`{name}` is `{value}`, and `{{{formula}}}` needs a number");
        self.get(name)?.as_ref().map(|value| value.number().ok_or_else(|| not_a_number(value))).transpose()
    }

    pub fn value(&self, template: &str) -> Result<Value, String> {
        Ok(self.evaluate(template)?.unwrap_or(Value::Number(1.0)))
    }

    pub fn text(&self, template: &str) -> Result<String, String> {
        if template.contains('{') { Ok(self.value(template)?.to_string()) } else { Ok(template.into()) }
    }

    pub fn number(&self, template: &str) -> Result<f64, String> {
        let text = self.text(template)?;
        number(&text).ok_or_else(|| match text == template {
            true => format!("`{text}` is not a number"),
            false => format!("`{template}` is `{text}`, not a number"),
        })
    }

    pub fn count(&self, template: &str) -> Result<usize, String> {
        match self.number(template)? {
            count if count >= 0.0 && count.fract() == 0.0 => Ok(count as usize),
            other => Err(format!("{other} is not a count")),
        }
    }

    pub fn duration(&self, template: &str) -> Result<Duration, String> {
        parse_duration(&self.text(template)?)
    }
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_name_char) && text != "PI"
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn values() -> Values {
        let mut values = Values::default();
        [("e", "058"), ("minimum", "0.5"), ("none", "")].iter().for_each(|(n, v)| values.save(n, Some((*v).into())));
        values
    }

    #[rstest]
    #[case("PAIR{e},{minimum}", "PAIR058,0.5")]
    #[case("{e + minimum}", "58.5")]
    #[case("{e - 8 - 10}", "40")]
    #[case("{e / 2 * 3}", "87")]
    #[case("{min(e, 3) * -2}", "-6")]
    #[case("{sqrt((e - 55)^2 + 4^2):.2}", "5.00")]
    #[case("{cos(PI)}", "-1")]
    #[case("{max(min(e, 2), min(minimum, 7)) + e % 8}", "4")]
    fn fills_in_braces(#[case] template: &str, #[case] text: &str) {
        assert_eq!(values().text(template).unwrap(), text);
    }

    #[rstest]
    #[case("{minimun}", "did you mean `minimum`?")]
    #[case("{none + 1}", "`none` is ``")]
    #[case("{e / 0}", "no finite result")]
    #[case("{e +}", "not arithmetic")]
    #[case("{}", "not arithmetic")]
    #[case("{e", "not closed")]
    fn names_what_is_wrong(#[case] template: &str, #[case] cause: &str) {
        let error = values().text(template).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
