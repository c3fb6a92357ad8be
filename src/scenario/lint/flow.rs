//! Follows values through a case's branches, loops and sequences.

use super::assigned::Side;
use super::{Walk, keys};
use crate::protocol::field_type::FieldType;
use crate::scenario::action::{Action, Step};
use crate::scenario::expectation::{Expectation, Form};
use crate::scenario::file::{ConditionFile, ConditionKeys, ListOr};
use crate::scenario::outgoing::Outgoing;
use crate::scenario::values::{BUILT_IN, Binding, Bindings, CORRECTIONS, REFERENCE};
use crate::yaml::{Error, Position, TextOr, suggest};

impl Walk<'_, '_> {
    /// The action, and whether it follows from the file alone.
    /// None if the step has a mistake, which is reported unless it follows from an earlier one.
    pub(super) fn resolve<'s>(&mut self, step: &'s Step) -> Option<(Action<'s>, bool)> {
        self.values.take_reads();
        let checked = keys::check(step).map_err(|cause| step.error(cause));
        let resolved = checked.and_then(|()| Action::resolve(step, &self.values));
        let is_fixed = self.judge_reads(step, resolved.as_ref().err());
        if resolved.is_err() {
            // The step stops at its first mistake.
            let error = Outgoing::resolve(step, &self.values).err().map(|cause| step.error(cause));
            self.judge_reads(step, error.as_ref());
            for (item, at) in step.items() {
                let error = Expectation::resolve(item, &self.values).err().map(|cause| Error::at(at, cause));
                self.judge_reads(step, error.as_ref());
            }
        }
        self.is_incomplete |= resolved.is_err() || self.scenario.incomplete.contains(&step.position);
        Some((resolved.ok()?, is_fixed))
    }

    /// Returns whether every value that was read is known.
    fn judge_reads(&mut self, step: &Step, error: Option<&Error>) -> bool {
        let reads = self.values.take_reads();
        for name in &reads.names {
            if self.assigned.may_be_unset(name) && !self.values.is_given(name) {
                self.error(
                    &step.position,
                    format!("`{{{name}}}` is not set on every way to this step; `set` it before the branch"),
                );
            }
        }
        self.used_values.extend(reads.names);
        let is_set_somewhere = |name: String| {
            let ways = [format!("?{name}"), format!("{name}:")];
            self.scenario.sources.iter().any(|source| ways.iter().any(|way| source.text.contains(way)))
        };
        let follows = match reads.missing {
            Some(name) => self.is_incomplete && is_set_somewhere(name),
            None => self.scenario.incomplete.contains(&step.position),
        };
        if let Some(error) = error
            && !follows
        {
            self.error(&error.position, &error.message);
        }
        !reads.any_unknown
    }

    /// The steps inside it can still be checked.
    pub(super) fn unreadable_step(&mut self, step: &Step) -> Result<(), Error> {
        let inside = [&step.steps, &step.otherwise, &step.then].map(|steps| steps.as_deref().unwrap_or_default());
        self.values.forget_saved();
        inside.iter().try_for_each(|steps| self.steps(steps))
    }

    fn save(&mut self, name: &str, value: Binding, at: &Position) {
        if let Err(cause) = self.values.check_name(name) {
            return self.error(at, cause);
        }
        self.assigned.set(name);
        self.values.save(name, if self.assigned.is_certain() { value } else { Binding::UNKNOWN });
    }

    pub(super) fn set(&mut self, bindings: Bindings, at: &Position) {
        for (name, value) in bindings {
            self.save(&name, value, at);
            self.saved_types.push((name, FieldType::TEXT));
        }
    }

    pub(super) fn save_from(&mut self, expect: &Expectation, at: &Position) {
        for form in &expect.forms {
            for name in form.saved_names() {
                if matches!(form, Form::Pattern(_)) {
                    self.saved_types.push((name.into(), FieldType::TEXT));
                }
                if expect.forms.iter().all(|form| form.saved_names().contains(&name)) {
                    self.save(name, Binding::UNKNOWN, at);
                } else {
                    self.assigned.enter(Side::Chance);
                    self.save(name, Binding::UNKNOWN, at);
                    self.assigned.leave();
                }
            }
        }
    }

    pub(super) fn fixed_branch(&mut self, taken: &[Step], untaken: &[Step]) -> Result<(), Error> {
        let known = self.values.forget_saved();
        self.on_side(Side::Untaken, untaken)?;
        known.into_iter().for_each(|(name, value)| self.values.save(&name, value));
        self.steps(taken)
    }

    pub(super) fn branch(&mut self, step: &Step, then: &[Step], otherwise: &[Step]) -> Result<(), Error> {
        let (test, is_negated) = test_of(step.is.as_ref());
        let text = format!("{:?} {test}", step.branch);
        self.on_side(Side::If(text.clone(), !is_negated), then)?;
        self.on_side(Side::If(text, is_negated), otherwise)
    }

    fn on_side(&mut self, side: Side, steps: &[Step]) -> Result<(), Error> {
        self.assigned.enter(side);
        self.steps(steps)?;
        self.assigned.leave();
        Ok(())
    }

    /// The first round knows the values from before it. A second walk, without them, stands for all later rounds.
    pub(super) fn repeat(&mut self, round: &[&[Step]]) -> Result<(), Error> {
        let knew_any = self.values.knows_a_saved_value();
        round.iter().try_for_each(|steps| self.steps(steps))?;
        if knew_any {
            self.values.forget_saved();
            round.iter().try_for_each(|steps| self.steps(steps))?;
        }
        Ok(())
    }

    pub(super) fn use_sequence(&mut self, name: &str, mut with: Bindings, at: &Position) -> Result<(), Error> {
        let sequence = match self.scenario.sequence(name) {
            Ok(sequence) => sequence,
            Err(cause) => {
                self.error(at, cause);
                return Ok(());
            }
        };
        let given: Vec<String> = with.keys().cloned().collect();
        // Its parameters may be what was left out.
        let is_incomplete = sequence.parameters() == Some(&[]) && self.scenario.incomplete.contains(&sequence.position);
        let parameters = if is_incomplete { None } else { sequence.parameters() };
        if let Some(parameters) = parameters {
            let unknown = given.iter().find(|key| !parameters.contains(key));
            let missing = parameters.iter().find(|parameter| !given.contains(parameter));
            match (unknown, missing) {
                (Some(key), _) => {
                    self.error(at, format!("`{name}` has no parameter `{key}`{}", suggest(key, parameters)))
                }
                (None, Some(parameter)) => self.error(at, format!("`{name}` needs `{parameter}` under `with`")),
                (None, None) => {}
            }
            parameters.iter().for_each(|parameter| _ = with.entry(parameter.clone()).or_insert(Binding::UNKNOWN));
        }
        let may_fall_back = parameters.is_none() && !given.is_empty();
        let outer: Vec<String> = if may_fall_back { self.values.names().cloned().collect() } else { Vec::new() };
        let (used_before, used_at) = (self.used_values.len(), self.used_at.clone());
        self.used_at.get_or_insert_with(|| at.clone());
        self.values.enter(with, parameters.is_some());
        self.steps(sequence.steps())?;
        self.values.leave();
        self.used_at = used_at;

        // A key that is never used is harmless, unless the sequence takes an outer value in its place.
        let used = &self.used_values[used_before..];
        let is_built_in =
            |name: &str| BUILT_IN.contains(&name) || REFERENCE.contains(&name) || CORRECTIONS.contains(&name);
        let taken =
            Vec::from_iter(outer.iter().filter(|one| used.contains(one) && !given.contains(one) && !is_built_in(one)));
        if let Some(key) = given.iter().find(|key| !used.contains(key))
            && !taken.is_empty()
        {
            self.error(at, format!("`{name}` does not use `{key}`{}", suggest(key, taken)));
        }
        Ok(())
    }
}

/// A text that two conditions share if they test the same, and whether this one is the `not` of that test.
fn test_of(condition: Option<&ConditionFile>) -> (String, bool) {
    let Some(condition) = condition else { return Default::default() };
    let choices = Vec::from_iter(condition.choices()).join("|");
    match condition {
        TextOr::Other(ListOr::Map(keys))
            if **keys == ConditionKeys { not: keys.not.clone(), ..ConditionKeys::default() } =>
        {
            (choices, true)
        }
        TextOr::Other(ListOr::Map(keys)) => (format!("{keys:?}"), false),
        _ => (choices, false),
    }
}
