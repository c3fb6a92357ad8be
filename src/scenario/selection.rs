//! Refuses a selection with a typo in it, which would silently run other cases than were meant.

use super::Plan;
use crate::device::Profiles;
use crate::record::Selection;
use crate::yaml::{nearest, suggest};
use std::collections::BTreeSet;

/// What `--without` takes: the needs, and then the risks.
const WITHOUT: [&str; 10] =
    ["sky", "power", "reference", "stimulus", "time", "wake", "nvm", "factory-reset", "baud", "sleep"];

impl Plan {
    /// Names the first filter or command that selects nothing.
    pub fn filter_without_case(&self, selection: &Selection) -> Option<String> {
        let selects_none = |only: Selection| !self.cases.iter().any(|case| case.is_selected(&only));
        let mut filters = selection.filters.iter();
        let mut covers = selection.covers.iter();
        let filter =
            filters.find(|&text| selects_none(Selection { filters: vec![text.clone()], ..Selection::default() }));
        let command =
            covers.find(|&name| selects_none(Selection { covers: vec![name.clone()], ..Selection::default() }));
        filter
            .map(|text| format!("no case has `{text}` in its name"))
            .or(command.map(|name| format!("no case sends {name}")))
    }

    /// Returns notes on what selects nothing but may be meant, as when one script serves several suites.
    pub fn check_selection(&self, selection: &Selection, profiles: &Profiles) -> Result<Vec<String>, String> {
        if let Some(name) = selection.without.iter().find(|name| !WITHOUT.contains(&name.as_str())) {
            return Err(format!("`{name}` is neither a need nor a risk{}", suggest(name, WITHOUT)));
        }
        let mut notes = Vec::new();
        let tags: BTreeSet<&String> = self.cases.iter().flat_map(|case| &case.tags).collect();
        for wanted in selection.tags.iter().chain(&selection.skip_tags) {
            if tags.iter().any(|tag| tag.eq_ignore_ascii_case(wanted)) {
                continue;
            }
            if selection.tags.contains(wanted) || nearest(wanted, &tags).is_some() {
                return Err(format!("no case has the tag `{wanted}`{}", suggest(wanted, &tags)));
            }
            notes.push(format!("no case has the tag `{wanted}`, so it skips nothing"));
        }
        let selects_none = |only: Selection| !self.cases.iter().any(|case| case.is_selected(&only));
        for wanted in &selection.covers {
            if !selects_none(Selection { covers: vec![wanted.clone()], ..Selection::default() }) {
                continue;
            }
            if !profiles.command_names().any(|name| name.eq_ignore_ascii_case(wanted)) {
                return Err(format!("unknown command `{wanted}`{}", suggest(wanted, profiles.command_names())));
            }
            notes.push(format!("no case sends {wanted}"));
        }
        for wanted in selection.filters.iter().chain(&selection.skip_filters) {
            if selects_none(Selection { filters: vec![wanted.clone()], ..Selection::default() }) {
                notes.push(format!("no case has `{wanted}` in its name"));
            }
        }
        if selects_none(selection.clone()) { Err("no case is selected".into()) } else { Ok(notes) }
    }
}
