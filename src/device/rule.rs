//! Which values a parameter may take, and conditions on settings.

use crate::protocol::value;

/// The index of one field of one setting in [`super::Variant::fields`].
pub type Cell = usize;

/// No module holds a larger number, and the simulator's arithmetic stays exact below it.
const LARGEST: f64 = 1e11;

/// The type and the legal values of a parameter.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    /// Ends included. An open end is infinite.
    pub ranges: Vec<(f64, f64)>,
    /// Fractions are legal, and are printed with this many digits.
    pub decimals: Option<u8>,
    pub hex: bool,
    /// The only bits that may be set.
    pub bits: Option<u32>,
}

impl Rule {
    /// Reads `9..37`, `0|10..`, or `any`.
    pub fn ranges_from(text: &str) -> Result<Vec<(f64, f64)>, String> {
        let end = |word: &str, open: f64| if word.is_empty() { Ok(open) } else { number(word) };
        let range = |item: &str| match item.split_once("..") {
            _ if item == "any" => Ok((f64::NEG_INFINITY, f64::INFINITY)),
            Some((low, high)) => match (end(low, f64::NEG_INFINITY)?, end(high, f64::INFINITY)?) {
                (low, high) if low > high => Err(format!("the range `{item}` is empty")),
                range => Ok(range),
            },
            None => number(item).map(|only| (only, only)),
        };
        text.split('|').map(|item| range(item.trim())).collect()
    }

    pub fn admits(&self, value: f64) -> bool {
        within(&self.ranges, value)
            && value.abs() <= LARGEST
            && (self.decimals.is_some() || value.fract() == 0.0)
            && self.bits.is_none_or(|bits| value as u64 & !u64::from(bits) == 0)
    }

    /// The number in a field of this type, legal or not.
    pub fn read(&self, text: &str) -> Option<f64> {
        if self.hex {
            return u32::from_str_radix(text, 16).ok().map(f64::from);
        }
        if self.decimals.is_some() || !text.contains('.') { value::number(text) } else { None }
    }

    pub fn print(&self, value: f64) -> String {
        match self.decimals {
            _ if self.hex => format!("{:X}", value as u64),
            Some(decimals) => format!("{value:.*}", usize::from(decimals)),
            None => format!("{}", value + 0.0),
        }
    }

    /// The legal value nearest to 0 in the first range.
    pub fn example(&self) -> f64 {
        self.ranges.first().map_or(0.0, |&(low, high)| 0f64.max(low).min(high))
    }
}

/// A number as a profile writes it: decimal, or hexadecimal after `0x`.
pub fn number(text: &str) -> Result<f64, String> {
    let read = match text.trim().strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(f64::from),
        None => value::number(text.trim()),
    };
    read.ok_or_else(|| format!("`{text}` is not a number"))
}

fn within(ranges: &[(f64, f64)], value: f64) -> bool {
    ranges.iter().any(|&(low, high)| (low..=high).contains(&value))
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub cell: Cell,
    pub test: Test,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    In(Vec<(f64, f64)>),
    AnyBit(u32),
    Above(Cell),
}

impl Condition {
    /// Reads `engine = 0`, `mode & 0x20` or `second_run > run`.
    pub fn parse(text: &str, cell: impl Fn(&str) -> Result<Cell, String>) -> Result<Self, String> {
        let (left, test) = match text.split_whitespace().collect::<Vec<_>>()[..] {
            [left, "=", values] => (left, Test::In(Rule::ranges_from(values)?)),
            [left, "&", bits] => (left, Test::AnyBit(number(bits)? as u32)),
            [left, ">", right] => (left, Test::Above(cell(right)?)),
            _ => return Err(format!("`{text}` is none of `FIELD = VALUES`, `FIELD & BITS` and `FIELD > FIELD`")),
        };
        Ok(Self { cell: cell(left)?, test })
    }

    pub fn all_hold(conditions: &[Self], values: &[f64]) -> bool {
        conditions.iter().all(|Self { cell, test }| match test {
            Test::In(ranges) => within(ranges, values[*cell]),
            Test::AnyBit(bits) => values[*cell] as u32 & bits != 0,
            Test::Above(other) => values[*cell] > values[*other],
        })
    }
}
