//! Defects in how a command is judged, answered and carried out.

use super::{Hint, Kind, List};
use crate::assurance::documented;
use crate::assurance::edges::edges;
use crate::device::Variant;
use crate::device::behaviour::Action;
use crate::device::model::{Answers, CommandSpec, Form};
use crate::device::template::{Parameter, Template, Token};
use indexmap::{IndexMap, IndexSet};

/// One documented command, and the list that takes its defects.
struct Subject<'a> {
    variant: &'a Variant,
    index: usize,
    command: &'a CommandSpec,
    list: &'a mut List,
}

pub fn derive(variant: &Variant, list: &mut List) {
    for (index, command) in documented(variant) {
        list.touches = vec![command.name.clone()];
        let mut subject = Subject { variant, index, command, list };
        if command.supported {
            subject.judging();
            subject.results();
            subject.storing();
            subject.acting();
            subject.replies();
        } else {
            subject.add(Kind::WronglyAccepted, "", |command| command.supported = true);
            subject.wrong_result("when unsupported", |answers| &mut answers.unsupported);
        }
    }
}

impl Subject<'_> {
    fn add(&mut self, kind: Kind, detail: &str, plant: impl Fn(&mut CommandSpec) + Send + Sync + 'static) {
        let (index, subject) = (self.index, format!("{} {detail}", self.command.name));
        self.list.add(kind, subject.trim_end(), move |variant| plant(&mut variant.commands[index]));
    }

    fn add_to_forms(&mut self, kind: Kind, detail: &str, plant: impl Fn(&mut Form) + Send + Sync + 'static) {
        self.add(kind, detail, move |command| command.forms.iter_mut().for_each(&plant));
    }

    fn has(&self, test: impl Fn(&Form) -> bool) -> bool {
        self.command.forms.iter().any(test)
    }

    fn judging(&mut self) {
        let (index, forms) = (self.index, &self.command.forms);
        for edge in edges(self.variant, self.command) {
            let (subject, hint) = (format!("{} {}", self.command.name, edge.fault()), Hint::Edge(edge.clone()));
            self.list
                .add_hinted(Kind::RangeEnd, &subject, hint, move |variant| edge.shift(&mut variant.commands[index]));
        }
        self.add(Kind::WronglyRefused, "", |command| command.supported = false);
        let layouts: IndexSet<String> = forms.iter().map(layout).collect();
        for refused in layouts.iter().filter(|_| layouts.len() > 1).cloned() {
            let detail = format!("as {refused}");
            self.add(Kind::WronglyRefused, &detail, move |command| {
                command.forms.retain(|form| layout(form) != refused)
            });
        }
        for refused in forms.iter().flat_map(|form| &form.combinations).cloned() {
            // An empty list of combinations would allow them all.
            self.add_to_forms(Kind::WronglyRefused, &format!("with {refused}"), move |form| {
                form.combinations.iter_mut().filter(|one| **one == refused).for_each(String::clear)
            });
        }
        if self.has(|form| !form.combinations.is_empty()) {
            self.add_to_forms(Kind::WronglyAccepted, "in any combination", |form| form.combinations.clear());
        }
        if self.has(|form| !form.requires.is_empty()) {
            self.add_to_forms(Kind::WronglyAccepted, "without its precondition", |form| form.requires.clear());
        }
        if self.has(|form| !form.checks.is_empty()) || !self.command.fails.is_empty() {
            self.add(Kind::WronglyAccepted, "with parameters that conflict", |command| {
                command.fails.clear();
                command.forms.iter_mut().for_each(|form| form.checks.clear());
            });
        }
    }

    fn results(&mut self) {
        let Answers { failed, invalid, .. } = &self.command.answers;
        if let Some(refusal) = failed.clone().or(invalid.clone())
            && self.has(|form| form.ack.is_some())
        {
            self.add_to_forms(Kind::WrongResult, "on success", move |form| {
                form.ack.iter_mut().for_each(|ack| ack.clone_from(&refusal))
            });
        }
        // A command without a parameter that can be wrong has no documented occasion for this answer.
        if edges(self.variant, self.command).iter().any(|edge| !edge.is_legal) {
            self.wrong_result("when invalid", |answers| &mut answers.invalid);
        }
        if self.has(|form| !form.requires.is_empty()) || !self.command.fails.is_empty() {
            self.wrong_result("when failed", |answers| &mut answers.failed);
        }
    }

    /// Gives each other refusal in place of this one, or the success ack where the dialect has only one.
    fn wrong_result(&mut self, occasion: &str, answer: fn(&mut Answers) -> &mut Option<Template>) {
        let mut answers = self.command.answers.clone();
        let Some(right) = answer(&mut answers).clone() else { return };
        let is_wrong = |(_, other): &(&str, Option<Template>)| other.as_ref().is_some_and(|other| *other != right);
        let refusals = [("failed", answers.failed), ("invalid", answers.invalid), ("unsupported", answers.unsupported)];
        let mut others: Vec<_> = refusals.into_iter().filter(is_wrong).collect();
        if others.is_empty() {
            others.extend(self.command.forms.iter().map(|form| ("ok", form.ack.clone())).find(is_wrong));
        }
        for (name, wrong) in others {
            let detail = format!("{occasion} says {name}");
            self.add(Kind::WrongResult, &detail, move |command| answer(&mut command.answers).clone_from(&wrong));
        }
    }

    fn storing(&mut self) {
        let (variant, forms) = (self.variant, &self.command.forms);
        let cells: IndexSet<_> = forms.iter().flat_map(|form| form.takes.cells()).collect();
        for cell in cells.into_iter().filter(|&cell| super::settings::other_value(&variant.fields[cell]).is_some()) {
            self.add_to_forms(Kind::NotStored, &variant.field_name(cell), move |form| {
                parameters(&mut form.takes)
                    .for_each(|parameter| parameter.cell = parameter.cell.filter(|own| *own != cell))
            });
        }
        let shown = forms.iter().flat_map(|form| &form.replies).flat_map(Template::cells);
        let mut measures = IndexMap::<String, Vec<_>>::new();
        for cell in shown.filter(|&cell| variant.fields[cell].unit.is_some()) {
            measures.entry(super::settings::keyless_name(variant, cell)).or_default().push(cell);
        }
        for (name, cells) in measures {
            self.add_to_forms(Kind::WrongUnit, &name, move |form| {
                let shown = form.replies.iter_mut().flat_map(parameters);
                shown
                    .filter(|one| one.cell.is_some_and(|cell| cells.contains(&cell)))
                    .for_each(|one| one.divisor /= 10.0);
            });
        }
    }

    /// What it does besides storing its parameters.
    fn acting(&mut self) {
        let (variant, forms) = (self.variant, &self.command.forms);
        let mut actions: Vec<Action> = Vec::new();
        for action in forms.iter().flat_map(|form| &form.actions).copied() {
            if !actions.contains(&action) {
                actions.push(action);
                // A boot is a hot start too.
                let implies = move |own: Action| own == action || (action, own) == (Action::HotStart, Action::Announce);
                self.add_to_forms(Kind::NoEffect, &action.to_string(), move |form| {
                    if form.actions.contains(&action) {
                        form.actions.retain(|own| !implies(*own));
                    }
                });
            }
        }
        let assigned = forms.iter().flat_map(|form| &form.assigns).map(|(cell, _)| variant.fields[*cell].setting);
        let reset = forms.iter().flat_map(|form| form.resets.clone());
        let groups =
            |settings: Vec<usize>| IndexSet::<_>::from_iter(settings.iter().map(|&one| &variant.settings[one].group));
        for group in groups(assigned.collect()) {
            let cells: Vec<_> =
                variant.settings.iter().filter(|one| one.group == *group).flat_map(|one| one.cells.clone()).collect();
            self.add_to_forms(Kind::NoEffect, &format!("sets {group}"), move |form| {
                form.assigns.retain(|(cell, _)| !cells.contains(cell))
            });
        }
        for group in groups(reset.collect()) {
            let settings: Vec<_> =
                (0..variant.settings.len()).filter(|&one| variant.settings[one].group == *group).collect();
            self.add_to_forms(Kind::NoEffect, &format!("resets {group}"), move |form| {
                form.resets.retain(|setting| !settings.contains(setting))
            });
        }
    }

    fn replies(&mut self) {
        let replies = self.command.forms.iter().flat_map(|form| &form.replies);
        let (index, samples) = (self.index, IndexMap::<_, _>::from_iter(replies.map(|one| (one.address(), one))));
        for (address, sample) in samples {
            self.list.add_for_templates(&format!("{} reply {address}", self.command.name), sample, move |variant| {
                variant.commands[index].forms.iter_mut().map(|form| &mut form.replies).collect()
            });
        }
    }
}

/// The fixed parameters, and `?` for the others.
fn layout(form: &Form) -> String {
    let parts = form.takes.0.iter().map(|part| if let Token::Literal(text) = &part.token { text } else { "?" });
    parts.collect::<Vec<_>>().join(",")
}

fn parameters(template: &mut Template) -> impl Iterator<Item = &mut Parameter> {
    template
        .0
        .iter_mut()
        .filter_map(|part| if let Token::Value(parameter) = &mut part.token { Some(parameter) } else { None })
}
