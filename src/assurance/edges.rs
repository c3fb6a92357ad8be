//! The values at which a command's parameters turn from legal to illegal.

use crate::device::Variant;
use crate::device::model::{CommandSpec, Form};
use crate::device::rule::Rule;
use crate::device::template::{Parameter, Part, Token};
use crate::protocol::command::Command;
use crate::protocol::value::number;
use indexmap::IndexMap;

/// In a narrower range of fractions, one step is the last printed digit.
const WHOLE_STEPS_FROM: f64 = 10.0;

/// The end of a range, or the value one step beyond it. All keys of a setting share their edges.
#[derive(Clone)]
pub struct Edge {
    pub parameter: String,
    pub value: f64,
    pub is_legal: bool,
    step: f64,
    /// The parameter's places, as indexes of a form and of a part.
    places: Vec<(usize, usize)>,
    /// Forms that take this value and no other.
    probes: Vec<Form>,
}

impl Edge {
    pub fn is_hit_by(&self, command: &Command) -> bool {
        self.probes.iter().any(|form| form.accept(command).is_some())
    }

    /// `min_snr refuses 9`, `min_snr accepts 8`.
    pub fn fault(&self) -> String {
        format!("{} {} {}", self.parameter, if self.is_legal { "refuses" } else { "accepts" }, self.value)
    }

    /// Puts the value on the wrong side.
    pub fn shift(&self, command: &mut CommandSpec) {
        if !self.is_legal {
            return command.forms.extend(self.probes.iter().cloned());
        }
        for &(form, part) in &self.places {
            if let Token::Value(Parameter { rule, .. }) = &mut command.forms[form].takes.0[part].token {
                let (below, above) = (self.value - self.step, self.value + self.step);
                let halves =
                    rule.ranges.iter().flat_map(|&(low, high)| [(low, high.min(below)), (low.max(above), high)]);
                rule.ranges = halves.filter(|(low, high)| low <= high).collect();
            }
        }
    }
}

pub fn edges(variant: &Variant, command: &CommandSpec) -> Vec<Edge> {
    let mut parameters = IndexMap::<&str, Vec<(usize, usize, &Rule)>>::new();
    for (index, form) in command.forms.iter().enumerate() {
        for (place, part) in form.takes.0.iter().enumerate() {
            let Some(Parameter { name, cell, rule, .. }) = part.parameter() else { continue };
            let group =
                cell.filter(|_| name == "value").map(|cell| &variant.settings[variant.fields[cell].setting].group);
            parameters.entry(group.unwrap_or(name)).or_default().push((index, place, rule));
        }
    }
    let of_values = parameters.iter().flat_map(|(name, uses)| of_parameter(command, name, uses));
    of_values.chain(of_selector(command)).collect()
}

fn of_parameter(command: &CommandSpec, name: &str, uses: &[(usize, usize, &Rule)]) -> Vec<Edge> {
    let (form, part, rule) = uses[0];
    let ranges = merged(uses.iter().flat_map(|(.., rule)| rule.ranges.clone()).collect(), rule.decimals.is_none());
    let can_be_sent = |value: f64| {
        if command.is_binary() {
            (0.0..256f64.powi(command.forms[form].takes.0[part].width as i32)).contains(&value)
        } else {
            value.is_finite() && (value >= 0.0 || !rule.hex)
        }
    };
    let mut edges = Vec::new();
    for (index, &(low, high)) in ranges.iter().enumerate() {
        let digits = if high - low < WHOLE_STEPS_FROM { rule.decimals.unwrap_or(0) } else { 0 };
        let step = 0.1f64.powi(digits.into());
        // Around the members of a list such as the baud rates, only the outer ends have a next value.
        let below = (low < high || index == 0).then_some((low, low - step));
        let above = (low < high || index + 1 == ranges.len()).then_some((high, high + step));
        let ends = [Some((low, low)), (low < high).then_some((high, high)), below, above];
        for (end, value) in ends.into_iter().flatten().filter(|&(_, value)| can_be_sent(value)) {
            let admitting = uses.iter().filter(|(.., rule)| rule.admits(end));
            let places: Vec<_> = admitting.map(|&(form, part, _)| (form, part)).collect();
            let probes: Vec<Form> =
                places.iter().filter_map(|&(form, part)| probe(&command.forms[form], part, end, value)).collect();
            if !probes.is_empty() && edges.iter().all(|edge: &Edge| edge.value != value) {
                edges.push(Edge { parameter: name.into(), value, is_legal: end == value, step, places, probes });
            }
        }
    }
    edges
}

fn merged(mut ranges: Vec<(f64, f64)>, whole: bool) -> Vec<(f64, f64)> {
    ranges.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut merged: Vec<(f64, f64)> = Vec::new();
    for (low, high) in ranges {
        match merged.last_mut() {
            Some(last) if low <= last.1 + f64::from(u8::from(whole)) => last.1 = last.1.max(high),
            _ => merged.push((low, high)),
        }
    }
    merged
}

/// The form with `value` alone where it had `end`; `None` if `value` is `end`, and no legal combination has it.
fn probe(form: &Form, part: usize, end: f64, value: f64) -> Option<Form> {
    let mut probe = form.clone();
    if let Token::Value(Parameter { rule, .. }) = &mut probe.takes.0[part].token {
        // A fraction of a step beyond the end is a sharper test than the whole step.
        let nearest = end + (value - end) * 1e-6;
        rule.ranges = vec![(nearest.min(value), nearest.max(value))];
        rule.bits = None;
    }
    if value != end {
        // They would turn most illegal values away again.
        probe.checks.clear();
    }
    let freed = |list: &String| {
        let mut fields: Vec<&str> = list.split(',').collect();
        let field = std::mem::replace(fields.get_mut(part)?, "?");
        (value != end || field == "?" || number(field) == Some(end)).then(|| fields.join(","))
    };
    probe.combinations = form.combinations.iter().filter_map(freed).collect();
    (probe.combinations.is_empty() == form.combinations.is_empty()).then_some(probe)
}

/// A leading number that chooses among the forms, such as a sentence type, has a value beyond each end.
fn of_selector(command: &CommandSpec) -> Vec<Edge> {
    let selector = |form: &Form| {
        let numbers = form.takes.0.iter().map_while(|part| match &part.token {
            Token::Literal(text) => Some(number(text)),
            _ => None,
        });
        numbers.take(2).enumerate().find_map(|(place, value)| Some((place, value?)))
    };
    let chosen: Option<Vec<_>> = command.forms.iter().map(|form| Some((form, selector(form)?))).collect();
    let chosen = chosen.unwrap_or_default();
    let values = || chosen.iter().map(|(_, (_, value))| *value);
    let (low, high) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
    let beyond = |value: f64| {
        let moved = chosen.iter().map(|&(form, (place, _))| {
            let mut probe = form.clone();
            probe.takes.0[place] = Part { width: form.takes.0[place].width, ..Part::literal(&value.to_string()) };
            probe
        });
        let probes = moved.collect();
        Edge { parameter: "selector".into(), value, is_legal: false, step: 1.0, places: Vec::new(), probes }
    };
    let can_be_sent = |value: &f64| low < high && (!command.is_binary() || (0.0..256.0).contains(value));
    [low - 1.0, high + 1.0].into_iter().filter(can_be_sent).map(beyond).collect()
}
