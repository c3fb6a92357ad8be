//! What a field must be, in one word: `A`, `0|1`, `4..99`, `4..`, `> 4` or `!= 4`. Patterns and conditions share it.

use crate::protocol::field_type::FieldType;
use crate::protocol::value::{number, same_field};
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

pub type Range = (Bound<f64>, Bound<f64>);

/// None if `text` is no range or comparison of numbers.
pub fn range(text: &str) -> Option<Range> {
    let text = text.trim();
    let after = |sign: &str| number(text.strip_prefix(sign)?.trim());
    let end = |text: &str| if text.is_empty() { Some(Unbounded) } else { number(text).map(Included) };
    match text.split_once("..") {
        Some(("", "")) => None,
        Some((min, max)) => end(min.trim()).zip(end(max.trim())),
        None => (after("==").map(|only| (Included(only), Included(only))))
            .or_else(|| after(">=").map(|min| (Included(min), Unbounded)))
            .or_else(|| after(">").map(|min| (Excluded(min), Unbounded)))
            .or_else(|| after("<=").map(|max| (Unbounded, Included(max))))
            .or_else(|| after("<").map(|max| (Unbounded, Excluded(max)))),
    }
}

/// The number in `!= 4`.
fn excluded(option: &str) -> Option<f64> {
    number(option.trim().strip_prefix("!=")?.trim())
}

pub fn accepts(wanted: &str, field: &str) -> bool {
    wanted == field
        || wanted.split('|').any(|option| match (range(option), excluded(option)) {
            (Some(range), _) => number(field).is_some_and(|field| range.contains(&field)),
            (None, Some(excluded)) => number(field).is_some_and(|field| field != excluded),
            (None, None) => same_field(option.trim(), field),
        })
}

/// With its values spelt as the field has them. Those that it cannot have stay as they are.
pub fn spelt(wanted: &str, field: FieldType) -> String {
    Vec::from_iter(wanted.split('|').map(|option| field.spell(option).unwrap_or_else(|| option.into()))).join("|")
}

/// Refuses what a field of this type can never be.
pub fn check(wanted: &str, name: &str, field: FieldType) -> Result<(), String> {
    for option in wanted.split('|') {
        match range(option) {
            Some((Included(min), Included(max))) if min > max => return Err(format!("the range `{option}` is empty")),
            Some(_) if field.may_be_a_number() => {}
            None if excluded(option).is_some() && field.may_be_a_number() => {}
            None if option.contains('*') => {
                return Err(format!("`{option}` is compared as it stands; for a pattern use `matches`"));
            }
            None if field.spell(option).is_some() => {}
            _ => return Err(format!("`{name}` is never `{option}`; it is {field}")),
        }
    }
    Ok(())
}
