//! What a value must be.

use super::choice;
use super::file::{ConditionFile, ConditionKeys, ListOr, RangeFile, Trend};
use super::values::Values;
use crate::protocol::field_type::FieldType;
use crate::protocol::value::Value;
use crate::yaml::{Text, TextOr};
use std::fmt;
use std::ops::Bound;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub min: usize,
    pub max: Option<usize>,
}

impl Count {
    pub const ANY: Self = Self { min: 0, max: None };

    pub fn resolve(file: &TextOr<RangeFile>, values: &Values) -> Result<Self, String> {
        let count = |text: &Option<Text>| text.as_ref().map(|text| values.count(text)).transpose();
        match file {
            TextOr::Text(text) => Self::from_text(text, values),
            TextOr::Other(RangeFile { min: None, max: None }) => Err("a count needs `min` or `max`".into()),
            TextOr::Other(RangeFile { min, max }) => Ok(Self { min: count(min)?.unwrap_or(0), max: count(max)? }),
        }
    }

    /// `3`, `4..99` or `> 4`.
    fn from_text(text: &str, values: &Values) -> Result<Self, String> {
        let Some((min, max)) = choice::range(&values.text(text)?) else {
            return values.count(text).map(|count| Self { min: count, max: Some(count) });
        };
        let min = match min {
            Bound::Included(min) => min.ceil(),
            Bound::Excluded(below) => below.floor() + 1.0,
            Bound::Unbounded => 0.0,
        };
        let max = match max {
            Bound::Included(max) => Some(max.floor()),
            Bound::Excluded(above) => Some(above.ceil() - 1.0),
            Bound::Unbounded => None,
        };
        if max.is_some_and(|max| max < 0.0) {
            return Err(format!("no count is `{text}`"));
        }
        Ok(Self { min: min as usize, max: max.map(|max| max as usize) })
    }

    pub fn allows(&self, count: usize) -> bool {
        count >= self.min && self.max.is_none_or(|max| count <= max)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (_, Some(0)) => f.write_str("no"),
            (min, Some(max)) if min == max => write!(f, "exactly {min}"),
            (min, Some(max)) => write!(f, "{min} to {max}"),
            (min, None) => write!(f, "at least {min}"),
        }
    }
}

#[derive(Clone, Debug)]
enum Test {
    OneOf(Vec<String>),
    NoneOf(Vec<String>),
    Min(f64),
    Max(f64),
    Near { value: f64, tolerance: f64 },
    Contains(Vec<String>),
    Size(Count),
    Empty(bool),
    Decimals(Count),
    Matches(regex_lite::Regex),
}

#[derive(Clone, Debug)]
pub struct Condition {
    tests: Vec<Test>,
    /// Judged over a window, by whoever sees the whole of it.
    pub trend: Option<Trend>,
}

impl Condition {
    pub fn resolve(file: &ConditionFile, field: FieldType, values: &Values) -> Result<Self, String> {
        let one_of = |allowed| Ok(Self { tests: vec![Test::OneOf(allowed)], trend: None });
        match file {
            TextOr::Text(text) => one_of(vec![choice::spelt(&values.text(text)?, field)]),
            TextOr::Other(ListOr::List(texts)) if texts.is_empty() => Err("an empty list allows no value".into()),
            TextOr::Other(ListOr::List(texts)) => one_of(list(texts, field, values)?),
            TextOr::Other(ListOr::Map(keys)) => Self::from_keys(keys, field, values),
        }
    }

    fn from_keys(keys: &ConditionKeys, field: FieldType, values: &Values) -> Result<Self, String> {
        let near = match (&keys.near, &keys.tolerance) {
            (Some(near), Some(tolerance)) => {
                Some(Ok(Test::Near { value: values.number(near)?, tolerance: values.number(tolerance)? }))
            }
            (None, None) => None,
            _ => return Err("`near` and `tolerance` go together".into()),
        };
        let tests = [
            keys.min.as_ref().map(|min| values.number(min).map(Test::Min)),
            keys.max.as_ref().map(|max| values.number(max).map(Test::Max)),
            near,
            keys.among.as_ref().map(|texts| list(texts, field, values).map(Test::OneOf)),
            keys.not.as_ref().map(|texts| list(texts, field, values).map(Test::NoneOf)),
            keys.not_in.as_ref().map(|texts| list(texts, field, values).map(Test::NoneOf)),
            keys.contains.as_ref().map(|texts| list(texts, field, values).map(Test::Contains)),
            keys.size.as_ref().map(|size| Count::resolve(size, values).map(Test::Size)),
            keys.empty.map(|empty| Ok(Test::Empty(empty))),
            keys.decimals.as_ref().map(|decimals| Count::from_text(decimals, values).map(Test::Decimals)),
            keys.matches.as_ref().map(|pattern| whole_field_regex(pattern).map(Test::Matches)),
        ];
        let tests: Vec<Test> = tests.into_iter().flatten().collect::<Result<_, _>>()?;
        if tests.is_empty() && keys.trend.is_none() {
            return Err("an empty condition checks nothing".into());
        }
        Ok(Self { tests, trend: keys.trend })
    }

    pub fn holds(&self, value: &Value) -> bool {
        self.tests.iter().all(|test| test.holds(value))
    }
}

fn list(texts: &[Text], field: FieldType, values: &Values) -> Result<Vec<String>, String> {
    let mut items = Vec::new();
    for text in texts {
        items.extend(values.value(text)?.items().iter().map(|item| choice::spelt(&item.to_string(), field)));
    }
    Ok(items)
}

pub fn whole_field_regex(pattern: &str) -> Result<regex_lite::Regex, String> {
    regex_lite::Regex::new(&format!("^(?:{pattern})$"))
        .map_err(|error| format!("`{pattern}` is no regular expression: {error}"))
}

fn is_among(item: &Value, texts: &[String]) -> bool {
    let item = item.to_string();
    texts.iter().any(|text| choice::accepts(text, &item))
}

impl Test {
    fn holds(&self, value: &Value) -> bool {
        let items = if value.is_empty() { &[] } else { value.items() };
        let every = |test: &dyn Fn(&Value) -> bool| !items.is_empty() && items.iter().all(test);
        let every_number = |test: &dyn Fn(f64) -> bool| every(&|item| item.number().is_some_and(test));
        match self {
            Self::OneOf(texts) if items.is_empty() => texts.iter().any(String::is_empty),
            Self::NoneOf(texts) if items.is_empty() => !texts.iter().any(String::is_empty),
            Self::OneOf(texts) => every(&|item| is_among(item, texts)),
            Self::NoneOf(texts) => every(&|item| !is_among(item, texts)),
            Self::Min(min) => every_number(&|number| number >= *min),
            Self::Max(max) => every_number(&|number| number <= *max),
            // The margin keeps a value that is exactly `tolerance` away inside, despite binary rounding.
            Self::Near { value, tolerance } => {
                every_number(&|number| (number - value).abs() <= tolerance * (1.0 + 1e-9))
            }
            Self::Contains(texts) => {
                let is_there = |text| items.iter().any(|item| is_among(item, std::slice::from_ref(text)));
                !items.is_empty() && texts.iter().all(is_there)
            }
            Self::Size(count) => count.allows(items.len()),
            Self::Empty(empty) => items.is_empty() == *empty,
            Self::Decimals(decimals) => every(&|item| {
                item.number().is_some() && decimals.allows(item.to_string().split('.').nth(1).map_or(0, str::len))
            }),
            Self::Matches(regex) => every(&|item| regex.is_match(&item.to_string())),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |texts: &[String], joint| {
            texts.iter().map(|text| if text.is_empty() { "empty" } else { text }).collect::<Vec<_>>().join(joint)
        };
        let tests = self.tests.iter().map(|test| match test {
            Test::OneOf(texts) if texts.is_empty() => "in an empty list".into(),
            Test::OneOf(texts) => shown(texts, " or "),
            Test::NoneOf(texts) => format!("not {}", shown(texts, " or ")),
            Test::Min(min) => format!("at least {min}"),
            Test::Max(max) => format!("at most {max}"),
            Test::Near { value, tolerance } => format!("within {tolerance} of {value}"),
            Test::Contains(texts) => format!("containing {}", shown(texts, " and ")),
            Test::Size(count) => format!("of {count} items"),
            Test::Empty(true) => "empty".into(),
            Test::Empty(false) => "not empty".into(),
            Test::Decimals(Count { min, max }) if Some(*min) == *max => format!("with {min} decimals"),
            Test::Decimals(decimals) => format!("with {decimals} decimals"),
            Test::Matches(regex) => format!("matching {regex}"),
        });
        let trend = self.trend.map(|trend| format!("{trend:?}").to_lowercase());
        f.write_str(&tests.chain(trend).collect::<Vec<_>>().join(" and "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::yaml::Source;
    use rstest::rstest;

    fn value(text: &str) -> Value {
        if text.contains(' ') { Value::List(text.split_whitespace().map(Value::from).collect()) } else { text.into() }
    }

    #[rstest]
    #[case("1", "01", &["2", "", " "])]
    #[case("''", "", &["0"])]
    #[case("[1, 2]", "2 1", &["3", "1 3"])]
    #[case("{ min: 3 }", "3", &["2.9", "", "x", "4 2", " "])]
    #[case("4..99", "04", &["3", "100", "", "4 3"])]
    #[case("'> 4'", "4.5", &["4", ""])]
    #[case("'<=4'", "4", &["5", ""])]
    #[case("1|5..", "7", &["2"])]
    #[case("{ not: 4..6 }", "7", &["5"])]
    #[case("{ contains: 65..88 }", "1 70", &["1 2"])]
    #[case("{ size: '> 1' }", "1 2", &["1"])]
    #[case("{ size: '< 2' }", "1", &["1 2"])]
    #[case("{ decimals: 2..3 }", "1.500", &["1.5"])]
    #[case("{ max: 3 }", "-3", &["3.1", ""])]
    #[case("{ near: 0.3, tolerance: 0.1 }", "0.4", &["0.41", ""])]
    #[case("{ not: [A, 0] }", "", &["A", "0.0", "1 0"])]
    #[case("{ in: [4, 5] }", "5 4", &["5 6", ""])]
    #[case("{ not_in: 4 }", "5", &["5 4"])]
    #[case("{ contains: [1, 8] }", "8 7 1", &["1", ""])]
    #[case("{ size: { min: 2 } }", "1 2", &["1", ""])]
    #[case("{ empty: false }", "0", &["", " "])]
    #[case("{ empty: true }", "", &["0"])]
    #[case("{ decimals: 2 }", "1.50", &["1.5", "1.500", "", "a.bc"])]
    #[case("{ matches: 'A|\\d{2}' }", "07", &["007", "AB", ""])]
    fn holds_only_where_it_should(#[case] yaml: &'static str, #[case] good: &str, #[case] bad: &[&str]) {
        let condition =
            Condition::resolve(&Source::builtin("c", yaml).parse().unwrap(), FieldType::TEXT, &Values::default())
                .unwrap();
        assert!(condition.holds(&value(good)));
        for bad in bad {
            assert!(!condition.holds(&value(bad)), "{bad:?}");
        }
    }
}
