//! Named values, and `{name}` and `{arithmetic}` in text.

use super::arithmetic::{self, is_name_char};
use super::file::Named;
use crate::protocol::value::{Value, number};
use crate::yaml::{parse_duration, suggest};
use indexmap::IndexMap;
use std::cell::RefCell;
use std::time::Duration;

/// Far beyond any sentence, and small enough that `set` cannot double a text out of memory.
const MAX_TEXT: usize = 65_536;

/// Values that the runner keeps.
pub const BUILT_IN: [&str; 4] = ["now", "sent_at", "seen_at", "line_baud"];
/// The rig's surveyed position.
pub const REFERENCE: [&str; 3] = ["reference_latitude", "reference_longitude", "reference_height"];

/// The station that the corrections come from, and the UTC of its last observations that the module got.
pub const CORRECTIONS: [&str; 2] = ["corrections_station", "corrections_time"];

/// The values that [`BUILT_IN`] names.
pub struct BuiltIn {
    pub now: Duration,
    pub sent_at: Duration,
    pub seen_at: Duration,
    pub line_baud: u32,
}

pub type Bindings = IndexMap<String, Binding>;

#[derive(Clone, Debug)]
pub struct Binding {
    value: Value,
    /// False while a file is checked, where only a run can know it. What is not known reads as 1.
    is_known: bool,
}

impl Binding {
    pub const UNKNOWN: Self = Self { value: Value::Number(1.0), is_known: false };
}

impl<T: Into<Value>> From<T> for Binding {
    fn from(value: T) -> Self {
        Self { value: value.into(), is_known: true }
    }
}

#[derive(Debug, Default)]
pub struct Values {
    /// From `values`, `each` and `with`, innermost last.
    scopes: Vec<Scope>,
    saved: Bindings,
    reads: RefCell<Reads>,
}

#[derive(Debug)]
struct Scope {
    given: Bindings,
    /// It hides the scopes around it.
    is_closed: bool,
}

/// What templates have asked for.
#[derive(Debug, Default)]
pub struct Reads {
    pub names: Vec<String>,
    /// One of them has a value that only a run can know.
    pub any_unknown: bool,
    /// A name that has no value.
    pub missing: Option<String>,
}

impl Values {
    pub fn new(given: &Named) -> Self {
        let mut values = Self::default();
        values.enter(given.iter().map(|(name, text)| (name.clone(), (&**text).into())).collect(), false);
        values
    }

    pub fn set_built_in(&mut self, BuiltIn { now, sent_at, seen_at, line_baud }: BuiltIn) {
        for (name, time) in [("now", now), ("sent_at", sent_at), ("seen_at", seen_at)] {
            self.save(name, time.as_secs_f64());
        }
        self.save("line_baud", f64::from(line_baud));
    }

    pub fn set_reference(&mut self, position: [f64; 3]) {
        REFERENCE.iter().zip(position).for_each(|(name, value)| self.save(name, value));
    }

    pub fn enter(&mut self, given: Bindings, is_closed: bool) {
        self.scopes.push(Scope { given, is_closed });
    }

    pub fn leave(&mut self) {
        self.scopes.pop();
    }

    /// After a step that ended inside a sequence.
    pub fn leave_all(&mut self) {
        self.scopes.truncate(1);
    }

    pub fn save(&mut self, name: &str, value: impl Into<Binding>) {
        match self.saved.get_mut(name) {
            Some(slot) => *slot = value.into(),
            None => _ = self.saved.insert(name.into(), value.into()),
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
        if self.scopes.iter().any(|scope| scope.given.contains_key(name)) {
            return Err(format!("`{name}` is already given by `values`, `each` or `with`; save under another name"));
        }
        Ok(())
    }

    /// Since the last call.
    pub fn take_reads(&self) -> Reads {
        self.reads.take()
    }

    pub fn knows_a_saved_value(&self) -> bool {
        self.saved.values().any(|saved| saved.is_known)
    }

    /// Makes the saved values unknown, and returns what they were.
    pub fn forget_saved(&mut self) -> Bindings {
        self.saved.iter_mut().map(|(name, value)| (name.clone(), std::mem::replace(value, Binding::UNKNOWN))).collect()
    }

    /// The names that a template can use here.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.visible().flat_map(IndexMap::keys)
    }

    pub fn is_given(&self, name: &str) -> bool {
        self.visible().rev().skip(1).any(|given| given.contains_key(name))
    }

    /// The innermost first, and the saved values last.
    fn visible(&self) -> impl DoubleEndedIterator<Item = &Bindings> {
        let outermost = self.scopes.iter().rposition(|scope| scope.is_closed).unwrap_or(0);
        self.scopes[outermost..].iter().rev().map(|scope| &scope.given).chain([&self.saved])
    }

    fn get(&self, name: &str) -> Result<&Binding, String> {
        let mut reads = self.reads.borrow_mut();
        reads.names.push(name.into());
        let Some(value) = self.visible().find_map(|bindings| bindings.get(name)) else {
            reads.missing = Some(name.into());
            return Err(format!("unknown value `{{{name}}}`{}", suggest(name, self.names())));
        };
        reads.any_unknown |= !value.is_known;
        Ok(value)
    }

    /// None if only a run can know it.
    pub fn fixed_text(&self, template: &str) -> Option<String> {
        self.evaluate(template).ok().filter(|binding| binding.is_known).map(|binding| binding.value.to_string())
    }

    /// `template` with its braces filled in. Alone in the text, a saved list stays a list.
    pub fn evaluate(&self, template: &str) -> Result<Binding, String> {
        let mut text = String::new();
        let mut is_known = true;
        let mut rest = template;
        while let Some((before, after)) = rest.split_once('{') {
            let (inner, after) =
                after.split_once('}').ok_or_else(|| format!("a `{{` is not closed in `{template}`"))?;
            let part = self.placeholder(inner)?;
            if inner.len() + 2 == template.len() {
                return Ok(part);
            }
            is_known &= part.is_known;
            text = text + before + &part.value.to_string();
            if text.len() > MAX_TEXT {
                return Err(format!("a text grows past the limit of {MAX_TEXT} bytes"));
            }
            rest = after;
        }
        Ok(Binding { value: Value::Text(text + rest), is_known })
    }

    fn placeholder(&self, inner: &str) -> Result<Binding, String> {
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
        Ok(match (self.calculate(formula)?, decimals) {
            (None, _) => Binding::UNKNOWN,
            (Some(result), None) => result.into(),
            (Some(result), Some(decimals)) => Value::Text(format!("{result:.decimals$}")).into(),
        })
    }

    /// None if only a run can know it.
    fn calculate(&self, formula: &str) -> Result<Option<f64>, String> {
        let mut all_known = true;
        let result = arithmetic::evaluate(formula, &mut |name| {
            let Binding { value, is_known } = self.get(name)?;
            all_known &= is_known;
            let not_a_number = || format!("`{name}` is `{value}`, and `{{{formula}}}` needs a number");
            if *is_known { value.number().ok_or_else(not_a_number) } else { Ok(1.0) }
        })?;
        if all_known && !result.is_finite() {
            return Err(format!("`{{{formula}}}` has no finite result"));
        }
        Ok(all_known.then_some(result))
    }

    pub fn value(&self, template: &str) -> Result<Value, String> {
        Ok(self.evaluate(template)?.value)
    }

    pub fn text(&self, template: &str) -> Result<String, String> {
        if template.contains('{') { Ok(self.value(template)?.to_string()) } else { Ok(template.into()) }
    }

    pub fn number(&self, template: &str) -> Result<f64, String> {
        let text = self.text(template)?;
        let subject = if text == template { format!("`{text}` is") } else { format!("`{template}` is `{text}`,") };
        number(&text).ok_or_else(|| format!("{subject} not a number"))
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

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_name_char) && text != "PI"
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn values() -> Values {
        let mut values = Values::default();
        [("e", "058"), ("minimum", "0.5"), ("none", "")].iter().for_each(|(n, v)| values.save(n, *v));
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
    #[case("{sign(0)},{sign(-0.5)},{sign(e)}", "0,-1,1")]
    #[case("{7*3 % 4}", "1")]
    #[case("{8 / 4 * 2 % 3}", "1")]
    #[case("{-e^2}", "-3364")]
    #[case("{2^-1 - -2^2}", "4.5")]
    #[case("{2^3^2}", "512")]
    #[case("{1e-3 * 2E+3 + .5}", "2.5")]
    #[case("{round(5, 13) + log(100) + log(2, 8) + int(-1.5) + pi() - PI}", "19")]
    #[case("{max(min(e, 2), min(minimum, 7)) + e % 8}", "4")]
    fn fills_in_braces(#[case] template: &str, #[case] text: &str) {
        assert_eq!(values().text(template).unwrap(), text);
    }

    #[rstest]
    #[case("{minimun}", "did you mean `minimum`?")]
    #[case("{none + 1}", "`none` is ``")]
    #[case("{e / 0}", "no finite result")]
    #[case("{5m * 60}", "`5m` is not a number")]
    #[case("{2k}", "`2k` is not a number")]
    #[case("{e 2}", "unexpected '2'")]
    #[case("{e > 2}", "unexpected '>'")]
    #[case("{(e}", "ends too soon")]
    #[case("{sqr(e)}", "no function `sqr`")]
    #[case("{max(1, sqrt(-1))}", "no finite result")]
    #[case("{----------------------------------------1}", "nests deeper")]
    #[case("{e +}", "not arithmetic")]
    #[case("{}", "not arithmetic")]
    #[case("{e", "not closed")]
    fn names_what_is_wrong(#[case] template: &str, #[case] cause: &str) {
        let error = values().text(template).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
