//! Checked cases, and which of them a module gets.

use super::file::{CaseFile, Firmware, Named, Need, Order, Sequence, Steps};
use crate::analysis::rules::Rule;
use crate::device::Variant;
use crate::device::contract::{Handling, Risk};
use crate::device::stimulus::Stimulus;
use crate::protocol::command::Command;
use crate::record::{CaseId, Level, ScenarioFile, Selection};
use crate::yaml::{Error, OneOrMany, Position, Source, Spanned};
use indexmap::IndexMap;
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Debug, Default)]
pub struct Plan {
    pub cases: Vec<Case>,
    pub files: Vec<ScenarioFile>,
    /// Paths that were not on disk and mean a built-in suite.
    pub builtin: Vec<String>,
    pub warnings: Vec<Error>,
}

/// What the cases of one file share.
#[derive(Debug, Default)]
pub struct Scenario {
    /// The file and those it includes.
    pub sources: Vec<Source>,
    pub sequences: IndexMap<String, Arc<Spanned<Sequence>>>,
    pub groups: IndexMap<String, Spanned<OneOrMany<String>>>,
    /// The cases and steps from which a mistake was left out, so that the rest could be checked.
    pub incomplete: Vec<Position>,
    pub setup: Steps,
    pub teardown: Steps,
}

impl Scenario {
    pub fn line(&self, position: &Position) -> Option<&str> {
        self.sources.iter().find(|source| source.name == position.file).map(|source| source.line(position.line))
    }

    pub fn sequence(&self, name: &str) -> Result<&Spanned<Sequence>, String> {
        let unknown = || format!("unknown sequence `{name}`{}", crate::yaml::suggest(name, self.sequences.keys()));
        self.sequences.get(name).map(|sequence| &**sequence).ok_or_else(unknown)
    }
}

#[derive(Clone, Debug)]
pub struct Case {
    pub id: CaseId,
    pub scenario: Arc<Scenario>,
    pub file: Arc<CaseFile>,
    /// From `values` and `each`.
    pub given: Named,
    /// IDs, with those of the variants that are like them; None is any variant.
    pub variants: Option<Arc<[String]>>,
    pub firmware: Vec<Firmware>,
    pub tags: Vec<String>,
    pub needs: BTreeSet<Need>,
    pub declared_risks: BTreeSet<Risk>,
    pub level: Level,
    pub order: Order,
    pub uses: Uses,
}

/// What a case's steps may do, on any branch.
#[derive(Clone, Debug, Default)]
pub struct Uses {
    pub sends: bool,
    /// It waits for more than replies.
    pub takes_time: bool,
    /// Values that only a run can know read as 1.
    pub commands: Vec<Command>,
    pub messages: BTreeSet<String>,
    pub power: bool,
    pub wake: bool,
    pub baud: bool,
    pub reference: bool,
    pub clock: bool,
    pub corrections: bool,
    /// It has `listen` steps, and so no others that involve the module.
    pub listens: bool,
    /// The stream rules that those steps judge.
    pub rules: Vec<Rule>,
    pub stimuli: Vec<Stimulus>,
    pub measurements: Vec<String>,
}

impl Case {
    pub fn is_for(&self, variant: Option<&Variant>) -> bool {
        self.variants.as_ref().is_none_or(|ids| variant.is_some_and(|variant| ids.contains(&variant.id)))
    }

    pub fn risks(&self, variant: Option<&Arc<Variant>>) -> BTreeSet<Risk> {
        let mut risks = self.declared_risks.clone();
        if let Some(variant) = variant {
            risks.extend(self.uses.commands.iter().flat_map(|command| variant.risks_in_a_case(command)));
        }
        risks
    }

    /// Whether it may leave the module where only the wake pin reaches it.
    pub fn needs_wake(&self, variant: Option<&Arc<Variant>>) -> bool {
        self.uses.wake || self.handlings(variant).any(|handling| handling.needs_wake)
    }

    /// Whether it does something that brings boot messages.
    pub fn boots(&self, variant: Option<&Arc<Variant>>) -> bool {
        self.uses.power || self.uses.wake || self.handlings(variant).any(|handling| handling.reboots || handling.boots)
    }

    /// Whether it may leave the module without a fix for tens of seconds.
    pub fn loses_the_fix(&self, variant: Option<&Arc<Variant>>) -> bool {
        self.uses.power || self.handlings(variant).any(|handling| handling.reboots || handling.forgets_orbits)
    }

    fn handlings(&self, variant: Option<&Arc<Variant>>) -> impl Iterator<Item = Handling> {
        variant.into_iter().flat_map(|variant| self.uses.commands.iter().map(|one| variant.handling(one)))
    }

    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own.eq_ignore_ascii_case(tag))
    }

    pub fn needs_corrections(&self) -> bool {
        self.needs.contains(&Need::Corrections)
    }

    /// Bytes that are no command count, since nobody knows what a module makes of them.
    pub fn may_change(&self, variant: &Variant) -> bool {
        let Uses { sends, power, wake, commands, .. } = &self.uses;
        let sends_more_than_queries = commands.is_empty() || !commands.iter().all(|one| variant.widest().is_query(one));
        *power || *wake || *sends && sends_more_than_queries || self.needs_corrections()
    }

    pub fn acts_on_the_module(&self) -> bool {
        let Uses { sends, power, wake, baud, stimuli, .. } = &self.uses;
        *sends || *power || *wake || *baud || !stimuli.is_empty() || self.needs_corrections()
    }

    /// Any one filter, tag and command selects; different kinds must all agree.
    pub fn is_selected(&self, selection: &Selection) -> bool {
        let any = |wanted: &[String], test: &dyn Fn(&str) -> bool| wanted.is_empty() || wanted.iter().any(|w| test(w));
        let is_named = |text: &str| {
            format!("{}: {}", self.id.scenario, self.id.name).to_lowercase().contains(&text.to_lowercase())
        };
        let sends = |name: &str| self.uses.commands.iter().any(|command| command.name().eq_ignore_ascii_case(name));
        any(&selection.filters, &is_named)
            && any(&selection.tags, &|tag| self.has_tag(tag))
            && any(&selection.covers, &sends)
            && !selection.skip_tags.iter().any(|tag| self.has_tag(tag))
            && !selection.skip_filters.iter().any(|text| is_named(text))
    }

    /// As `is_selected`, and with what only the variant tells.
    pub fn is_selected_on(&self, variant: Option<&Arc<Variant>>, selection: &Selection) -> bool {
        let is_left_out = || {
            let risks = self.risks(variant).into_iter().map(|risk| risk.to_string());
            self.need_names(variant).chain(risks).any(|name| selection.without.contains(&name))
        };
        self.is_for(variant.map(Arc::as_ref))
            && self.is_selected(selection)
            && (selection.without.is_empty() || !is_left_out())
    }

    /// What it needs of the rig.
    pub fn need_names(&self, variant: Option<&Arc<Variant>>) -> impl Iterator<Item = String> {
        let wake = self.needs_wake(variant).then(|| "wake".into());
        self.needs.iter().map(|need| format!("{need:?}").to_lowercase()).chain(wake)
    }
}

impl Plan {
    /// The variants that have a case among those selected.
    pub fn variants<'a>(&self, all: &'a [Arc<Variant>], selection: &Selection) -> Vec<&'a Arc<Variant>> {
        all.iter()
            .filter(|variant| self.cases.iter().any(|case| case.is_selected_on(Some(variant), selection)))
            .collect()
    }
}
