//! Refuses a selection with a typo in it, which would silently run other cases than were meant.

use super::Plan;
use crate::device::Profiles;
use crate::record::Selection;
use crate::yaml::{nearest, suggest};
use std::collections::BTreeSet;

/// What `--without` takes: the needs, and then the risks.
const WITHOUT: [&str; 12] = [
    "sky",
    "power",
    "reference",
    "stimulus",
    "time",
    "corrections",
    "base",
    "wake",
    "nvm",
    "factory-reset",
    "baud",
    "sleep",
];

impl Plan {
    /// Names the first filter or command that selects nothing.
    pub fn filter_without_case(&self, selection: &Selection) -> Option<String> {
        let filter = selection.filters.iter().find_map(|text| self.unmatched_filter(text));
        filter.or_else(|| selection.covers.iter().find_map(|name| self.unmatched_command(name)))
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
        for wanted in &selection.covers {
            let Some(note) = self.unmatched_command(wanted) else { continue };
            if !profiles.command_names().any(|name| name.eq_ignore_ascii_case(wanted)) {
                return Err(format!("unknown command `{wanted}`{}", suggest(wanted, profiles.command_names())));
            }
            notes.push(note);
        }
        let filters = selection.filters.iter().chain(&selection.skip_filters);
        notes.extend(filters.filter_map(|text| self.unmatched_filter(text)));
        if self.selects_none(selection) { Err("no case is selected".into()) } else { Ok(notes) }
    }

    fn unmatched_filter(&self, text: &str) -> Option<String> {
        let only = Selection { filters: vec![text.into()], ..Selection::default() };
        self.selects_none(&only).then(|| format!("no case has `{text}` in its name"))
    }

    fn unmatched_command(&self, name: &str) -> Option<String> {
        let only = Selection { covers: vec![name.into()], ..Selection::default() };
        self.selects_none(&only).then(|| format!("no case sends {name}"))
    }

    fn selects_none(&self, selection: &Selection) -> bool {
        !self.cases.iter().any(|case| case.is_selected(selection))
    }
}
