//! The shorthand of a case spelt out: `each`, `variants` and `spec`.

use super::file::{CaseFile, ListOr, Named};
use super::plan::Scenario;
use super::values::Values;
use crate::device::{Profiles, variant_id};
use crate::record::Citation;
use crate::yaml::{Error, OneOrMany, Spanned, Text, suggest};
use std::sync::Arc;

pub const MAX_CASES: usize = 100_000;
/// Of the text that the cases of a run hold, once `each` has multiplied it.
pub const MAX_BYTES: usize = 32 << 20;

/// `*` stands for any run of characters.
pub fn glob_matches(pattern: &str, text: &str) -> bool {
    let Some((head, pattern)) = pattern.split_once('*') else { return pattern == text };
    let (middle, tail) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let between = text.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail));
    between.and_then(|text| middle.split('*').try_fold(text, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

/// The IDs that `patterns` leave of `outer`; None is any variant.
pub fn variants(
    patterns: Option<&Spanned<OneOrMany<String>>>,
    outer: Option<&Arc<[String]>>,
    scenario: &Scenario,
    profiles: &Profiles,
) -> Result<Option<Arc<[String]>>, Error> {
    let Some(patterns) = patterns else { return Ok(outer.cloned()) };
    if patterns.is_empty() {
        return Err(patterns.error("an empty `variants` would never run"));
    }
    let is_in_file = |id: &String| {
        let lineage = profiles.variant(id).map(|variant| variant.lineage().to_vec()).unwrap_or_default();
        outer.is_none_or(|outer| lineage.iter().any(|id| outer.contains(id)))
    };
    let mut ids = Vec::new();
    for written in patterns.iter() {
        let mut named = match scenario.groups.get(written) {
            Some(group) => group_members(group, profiles)?,
            None => named_by(written, scenario.groups.keys(), profiles).map_err(|cause| patterns.error(cause))?,
        };
        named.retain(is_in_file);
        if named.is_empty() {
            return Err(patterns.error(format!("`{written}` is not among the file's variants")));
        }
        ids.extend(named);
    }
    Ok(Some(ids.into()))
}

pub fn group_members(group: &Spanned<OneOrMany<String>>, profiles: &Profiles) -> Result<Vec<String>, Error> {
    let members: Result<Vec<_>, _> = group.iter().map(|written| named_by(written, [], profiles)).collect();
    Ok(members.map_err(|cause| group.error(cause))?.concat())
}

/// The IDs that an ID, a pattern or a profile's group stands for.
fn named_by<'a>(
    written: &str,
    other_names: impl IntoIterator<Item = &'a String>,
    profiles: &'a Profiles,
) -> Result<Vec<String>, String> {
    let pattern = variant_id(written);
    let all = profiles.variants().iter().map(|variant| &variant.id);
    let ids = match profiles.groups().get(written) {
        Some(members) => members.clone(),
        None => all.filter(|id| glob_matches(&pattern, id)).cloned().collect(),
    };
    if ids.is_empty() {
        let known = profiles.groups().keys().chain(other_names);
        return Err(format!("unknown variant `{written}`{}", suggest(&pattern, known)));
    }
    Ok(ids)
}

/// A case that gives only sections keeps its file's title.
pub fn citation(file: Option<&str>, case: Option<&str>) -> Citation {
    let is_section = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_digit())
            || ["Table ", "Appendix ", "Chapter "].iter().any(|word| part.starts_with(word))
    };
    let parse = |text: Option<&str>| {
        let parts = text.unwrap_or_default().split(',').map(str::trim).filter(|part| !part.is_empty());
        let title: Vec<&str> = parts.clone().take_while(|part| !is_section(part)).collect();
        Citation { title: title.join(", "), sections: parts.skip(title.len()).map(Into::into).collect() }
    };
    match (parse(file), case.map(Some).map(parse)) {
        (file, None) => file,
        (file, Some(case)) if case.title.is_empty() => Citation { title: file.title, ..case },
        (_, Some(case)) => case,
    }
}

/// About the memory that a named value takes.
pub fn weight(name: &str, text: &str) -> usize {
    name.len() + text.len() + 64
}

pub fn too_much_text() -> String {
    format!("the cases expand past the limit of {} MiB", MAX_BYTES >> 20)
}

/// The values of each case that `each` makes.
pub fn rows(case: &CaseFile) -> Result<Vec<Named>, Error> {
    let Some(each) = &case.each else { return Ok(vec![Named::new()]) };
    let count = match &each.value {
        ListOr::List(rows) => rows.len(),
        ListOr::Map(lists) => lists.values().fold(1, |count: usize, list| count.saturating_mul(list.len())),
    };
    if let ListOr::Map(lists) = &each.value {
        let longest = |(name, list): (&String, &OneOrMany<Text>)| {
            weight(name, list.iter().map(|text| &**text).max_by_key(|text| text.len()).unwrap_or_default())
        };
        if count <= MAX_CASES && count.saturating_mul(lists.iter().map(longest).sum()) > MAX_BYTES {
            return Err(each.error(too_much_text()));
        }
    }
    match (&each.value, count) {
        (_, 0) => Err(each.error("an empty `each` would never run")),
        (_, count) if count > MAX_CASES => Err(each.error(format!("`each` is past the limit of {MAX_CASES} cases"))),
        (ListOr::List(rows), _) => Ok(rows.clone()),
        (ListOr::Map(lists), _) => Ok(lists.iter().fold(vec![Named::new()], |rows, (name, list)| {
            let extended = |row: &Named, value| row.clone().into_iter().chain([(name.clone(), value)]).collect();
            rows.iter().flat_map(|row| list.iter().map(|value| extended(row, value.clone()))).collect()
        })),
    }
}

/// A name that uses none of its row's values gets them appended.
pub fn name(case: &CaseFile, row: &Named, values: &Values) -> Result<String, String> {
    let name = values.text(&case.name)?;
    if name.trim().is_empty() {
        return Err("a case needs a name".into());
    }
    let is_used = |key: &String| case.name.contains(&format!("{{{key}}}"));
    // A row's other values usually follow from those in the name; a combination's do not.
    let told_apart = matches!(case.each.as_deref(), Some(ListOr::List(_))) && row.keys().any(is_used);
    let unused: Vec<String> = row
        .iter()
        .filter(|(key, _)| !told_apart && !is_used(key))
        .map(|(key, text)| format!("{key}={}", text.0))
        .collect();
    Ok(if unused.is_empty() { name } else { format!("{name} [{}]", unused.join(", ")) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("lc29h-*", "lc29h-ba", true)]
    #[case("*-a*", "lc79h-al", true)]
    #[case("l*9*b", "l89-ha", false)]
    #[case("l30*0", "l30", false)]
    #[case("l30", "l300", false)]
    fn globs(#[case] pattern: &str, #[case] text: &str, #[case] matches: bool) {
        assert_eq!(glob_matches(pattern, text), matches);
    }

    #[test]
    fn sections_alone_keep_the_title() {
        let cited = citation(Some("L30 Protocol 1.0, 2.2"), Some("3.2.1, Table 4"));
        assert_eq!((&*cited.title, &cited.sections[..]), ("L30 Protocol 1.0", &["3.2.1".into(), "Table 4".into()][..]));
    }
}
