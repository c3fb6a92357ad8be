//! The arithmetic in braces, by the rules of school: `^` before a sign, and `*`, `/` and `%` from left to right.
//!
//! It has its own parser because `fasteval` binds `%` and signs in unusual ways and reads `5m` as 0.005.

use std::f64::consts::{E, PI};

const MAX_DEPTH: usize = 32;

pub type LookUp<'a> = &'a mut dyn FnMut(&str) -> Result<f64, String>;

/// `look_up` gives the value of a name.
pub fn evaluate(formula: &str, look_up: LookUp<'_>) -> Result<f64, String> {
    let mut parser = Parser { formula, rest: formula.trim_start(), look_up, depth: 0 };
    let result = parser.sum()?;
    if parser.rest.is_empty() { Ok(result) } else { Err(parser.unexpected()) }
}

pub fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

struct Parser<'a, 'l> {
    formula: &'a str,
    rest: &'a str,
    look_up: LookUp<'l>,
    depth: usize,
}

impl<'a> Parser<'a, '_> {
    fn sum(&mut self) -> Result<f64, String> {
        let mut sum = self.product()?;
        while let Some(sign) = self.take(&['+', '-']) {
            let term = self.product()?;
            sum += if sign == '+' { term } else { -term };
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<f64, String> {
        let mut product = self.factor()?;
        while let Some(operator) = self.take(&['*', '/', '%']) {
            let factor = self.factor()?;
            match operator {
                '*' => product *= factor,
                '/' => product /= factor,
                _ => product %= factor,
            }
        }
        Ok(product)
    }

    fn factor(&mut self) -> Result<f64, String> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(&format!("it nests deeper than the limit of {MAX_DEPTH}")));
        }
        let factor = match self.take(&['+', '-']) {
            Some('-') => -self.factor()?,
            Some(_) => self.factor()?,
            None => {
                let base = self.operand()?;
                if self.take(&['^']).is_some() { base.powf(self.factor()?) } else { base }
            }
        };
        self.depth -= 1;
        Ok(factor)
    }

    fn operand(&mut self) -> Result<f64, String> {
        if self.take(&['(']).is_some() {
            let inner = self.sum()?;
            return self.take(&[')']).map(|_| inner).ok_or_else(|| self.unexpected());
        }
        let word = self.word()?;
        if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return word
                .parse()
                .map_err(|_| self.error(&format!("`{word}` is not a number; a unit goes after the braces")));
        }
        if self.take(&['(']).is_none() {
            return if word == "PI" { Ok(PI) } else { (self.look_up)(word) };
        }
        let mut arguments = Vec::new();
        while self.take(&[')']).is_none() {
            if !arguments.is_empty() && self.take(&[',']).is_none() {
                return Err(self.unexpected());
            }
            arguments.push(self.sum()?);
        }
        call(word, &arguments).ok_or_else(|| self.error(&format!("there is no function `{word}` of these values")))
    }

    /// A name, or a number with whatever sticks to it.
    fn word(&mut self) -> Result<&'a str, String> {
        let is_number = self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let is_exponent_sign =
            |at: usize, c| is_number && matches!(c, '+' | '-') && self.rest[..at].ends_with(['e', 'E']);
        let end = self.rest.char_indices().find(|&(at, c)| !is_name_char(c) && c != '.' && !is_exponent_sign(at, c));
        let (word, rest) = self.rest.split_at(end.map_or(self.rest.len(), |(at, _)| at));
        if word.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = rest.trim_start();
        Ok(word)
    }

    fn take(&mut self, symbols: &[char]) -> Option<char> {
        let next = self.rest.chars().next();
        self.rest = self.rest.strip_prefix(symbols)?.trim_start();
        next
    }

    fn unexpected(&self) -> String {
        self.error(&self.rest.chars().next().map_or("it ends too soon".into(), |next| format!("unexpected {next:?}")))
    }

    fn error(&self, cause: &str) -> String {
        format!("`{{{}}}` is not arithmetic: {cause}", self.formula)
    }
}

fn call(function: &str, arguments: &[f64]) -> Option<f64> {
    type OfOne = fn(f64) -> f64;
    #[rustfmt::skip]
    const OF_ONE: [(&str, OfOne); 20] = [
        ("abs", f64::abs), ("sign", f64::signum), ("sqrt", f64::sqrt), ("log", f64::log10),
        ("int", f64::trunc), ("floor", f64::floor), ("ceil", f64::ceil), ("round", f64::round),
        ("sin", f64::sin), ("cos", f64::cos), ("tan", f64::tan),
        ("asin", f64::asin), ("acos", f64::acos), ("atan", f64::atan),
        ("sinh", f64::sinh), ("cosh", f64::cosh), ("tanh", f64::tanh),
        ("asinh", f64::asinh), ("acosh", f64::acosh), ("atanh", f64::atanh),
    ];
    match (function, arguments) {
        // `min` and `max` would drop a result that is no number.
        _ if arguments.iter().any(|argument| argument.is_nan()) => Some(f64::NAN),
        ("min", _) => arguments.iter().copied().reduce(f64::min),
        ("max", _) => arguments.iter().copied().reduce(f64::max),
        ("pi", []) => Some(PI),
        ("e", []) => Some(E),
        ("log", [base, value]) => Some(value.log(*base)),
        ("round", [step, value]) => Some((value / step).round() * step),
        (_, [value]) => OF_ONE.iter().find(|(name, _)| *name == function).map(|(_, function)| function(*value)),
        _ => None,
    }
}
