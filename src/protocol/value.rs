//! The value of a named field.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// As sent; an empty field is empty text.
    Text(String),
    /// Decoded from binary or derived, in real units.
    Number(f64),
    /// A repeated field, without its empty slots.
    List(Vec<Value>),
}

/// A decoded message.
pub type Fields = Vec<(&'static str, Value)>;

impl Value {
    pub const EMPTY: Self = Self::Text(String::new());

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Text(text) => number(text),
            Self::Number(number) => Some(*number),
            Self::List(_) => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::Number(_) => false,
            Self::List(items) => items.is_empty(),
        }
    }

    /// The items of a list, or the value itself.
    pub fn items(&self) -> &[Value] {
        match self {
            Self::List(items) => items,
            single => std::slice::from_ref(single),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::EMPTY, Into::into)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            // Nine decimals hide binary rounding and still resolve 0.1 mm in degrees.
            Self::Number(number) => match format!("{number:.9}").trim_end_matches('0').trim_end_matches('.') {
                "-0" => f.write_str("0"),
                digits => f.write_str(digits),
            },
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Value::to_string).collect();
                f.write_str(&items.join(" "))
            }
        }
    }
}

/// A plain decimal number. `1E3`, `inf` and `NaN` are text: hex words must not compare as numbers.
pub fn number(text: &str) -> Option<f64> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    plain.then(|| text.parse().ok()).flatten()
}

/// Fields compare as text, or as numbers where both are numbers.
pub fn same_field(left: &str, right: &str) -> bool {
    left == right || matches!((number(left), number(right)), (Some(left), Some(right)) if left == right)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("058", "58", true)]
    #[case("0.40", ".4", true)]
    #[case("1E3", "1000", false)]
    #[case("", "0", false)]
    #[case("ok", "OK", false)]
    fn compares_fields(#[case] left: &str, #[case] right: &str, #[case] same: bool) {
        assert_eq!(same_field(left, right), same);
    }

    #[rstest]
    #[case(0.1 + 0.2, "0.3")]
    #[case(100.0, "100")]
    #[case(-0.0, "0")]
    fn prints_numbers_plainly(#[case] number: f64, #[case] text: &str) {
        assert_eq!(Value::Number(number).to_string(), text);
    }
}
