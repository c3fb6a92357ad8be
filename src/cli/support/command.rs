//! One command as the profiles have it: its forms, the ranges of its parameters, and its results.

use crate::device::Variant;
use crate::device::behaviour::Variable;
use crate::device::model::{Answers, CommandSpec, Form};
use crate::device::rule::Rule;
use crate::device::template::{Parameter, Template, Token};
use crate::protocol::words;
use indexmap::{IndexMap, IndexSet};
use std::sync::Arc;

/// Variants for which the text is the same share it.
pub fn describe(name: &str, variants: &[Arc<Variant>]) -> String {
    let mut texts: IndexMap<String, Vec<&str>> = IndexMap::new();
    for variant in variants {
        if let Some(spec) = variant.command(name) {
            texts.entry(on_variant(variant, spec)).or_default().push(&variant.id);
        }
    }
    Vec::from_iter(texts.iter().map(|(text, ids)| format!("{name} on {}\n{text}", ids.join(", ")))).join("\n")
}

fn on_variant(variant: &Variant, spec: &CommandSpec) -> String {
    let Answers { pending, failed, unsupported, invalid } = &spec.answers;
    let source =
        spec.section.as_ref().map_or("not in the specification".into(), |at| format!("{}, {at}", variant.spec));
    let results =
        |answers: &[&Option<Template>]| answers.iter().copied().flatten().map(result).collect::<IndexSet<_>>();
    if !spec.supported {
        return block("Source", [source])
            + &block("Support", ["none".into()])
            + &block("Results", results(&[unsupported]));
    }
    let forms = || spec.forms.iter();
    let templates = forms().flat_map(|form| [&form.takes].into_iter().chain(&form.replies));
    let parameters = templates.flat_map(Template::parameters).map(|parameter| range(variant, parameter));
    let mut answers = IndexSet::<String>::from_iter(forms().flat_map(|form| &form.ack).map(result));
    if answers.is_empty() && forms().all(|form| form.replies.is_empty()) {
        answers.insert("success draws no reply".into());
    }
    answers.extend(results(&[pending, failed, invalid]));
    let combinations = forms().flat_map(|form| &form.combinations).map(|list| format!("{},{list}", spec.name));
    let risks = forms().flat_map(|form| &form.risks).map(|risk| format!("{risk}, so it needs --allow {risk}"));
    [
        block("Source", [source]),
        block("Forms", forms().map(|form| usage(variant, spec, form))),
        block("Parameters", parameters),
        block("Only", combinations),
        block("Results", answers),
        block("Risks", risks),
    ]
    .concat()
}

/// Each of the lines once, with the heading before the first.
fn block(heading: &str, lines: impl IntoIterator<Item = String>) -> String {
    let lines = IndexSet::<String>::from_iter(lines);
    lines
        .iter()
        .enumerate()
        .map(|(index, line)| format!("  {:<11} {line}\n", if index == 0 { heading } else { "" }))
        .collect()
}

fn usage(variant: &Variant, spec: &CommandSpec, form: &Form) -> String {
    let takes = Some(spelt(&form.takes)).filter(|takes| !takes.is_empty());
    let sets =
        form.takes.cells().chain(form.assigns.iter().map(|(cell, _)| *cell)).map(|cell| variant.fields[cell].setting);
    let names = |settings: &mut dyn Iterator<Item = usize>| {
        Vec::from_iter(IndexSet::<&str>::from_iter(settings.map(|index| &*variant.settings[index].name))).join(", ")
    };
    let reads = form.replies.iter().flat_map(Template::cells).map(|cell| variant.fields[cell].setting);
    let effects = [
        ("sets", names(&mut sets.into_iter())),
        ("resets", names(&mut form.resets.iter().copied())),
        ("reads", names(&mut reads.into_iter())),
        ("does", Vec::from_iter(form.actions.iter().map(ToString::to_string)).join(", ")),
        ("is answered by", Vec::from_iter(form.replies.iter().map(spelt)).join(" and ")),
    ];
    let effects = effects.iter().filter(|(_, what)| !what.is_empty()).map(|(verb, what)| format!("{verb} {what}"));
    let command = Vec::from_iter([spec.name.clone()].into_iter().chain(takes)).join(",");
    format!("{command}  {}", Vec::from_iter(effects).join("; ")).trim_end().into()
}

fn result(template: &Template) -> String {
    words::explain(&spelt(template))
}

fn spelt(template: &Template) -> String {
    let parts = template.0.iter().map(|part| match &part.token {
        Token::Literal(text) => text.clone(),
        Token::Value(parameter) => format!("<{}>", label(parameter)),
        Token::Variable(before, variable) => {
            let name = Variable::NAMES.iter().find(|(_, known)| known == variable).map_or("", |(name, _)| name);
            format!("{before}<{name}>")
        }
    });
    Vec::from_iter(parts).join(",")
}

fn label(Parameter { name, divisor, .. }: &Parameter) -> String {
    if *divisor == 1.0 { name.clone() } else { format!("{name}/{divisor}") }
}

fn range(variant: &Variant, parameter: &Parameter) -> String {
    let Parameter { name, rule, cell, .. } = parameter;
    let field = cell.map(|cell| &variant.fields[cell]);
    let unit = field.and_then(|field| field.unit.as_ref()).map(|unit| format!(" {unit}")).unwrap_or_default();
    let mut text = format!("<{name}>  {}{unit}", values(rule));
    if let Some(bits) = rule.bits {
        text += &format!(", with no bits but those of {bits:X}");
    }
    if rule.hex {
        text += ", in hexadecimal";
    }
    // The keys of a setting have one range and may have several defaults.
    let is_stated =
        |setting: usize| variant.has_stated_default(setting) && !variant.settings[setting].name.contains('[');
    if let Some(field) = field.filter(|field| is_stated(field.setting)) {
        text += &format!("; default {}", rule.print(field.default));
    }
    text
}

fn values(rule: &Rule) -> String {
    let number = |value: f64| if rule.hex { rule.print(value) } else { value.to_string() };
    let ranges = rule.ranges.iter().map(|&(low, high)| match (low.is_finite(), high.is_finite()) {
        _ if low == high => number(low),
        (true, true) => format!("{} to {}", number(low), number(high)),
        (true, false) => format!("{} or more", number(low)),
        (false, true) => format!("{} or less", number(high)),
        (false, false) => "any number".into(),
    });
    Vec::from_iter(ranges).join(", ")
}
