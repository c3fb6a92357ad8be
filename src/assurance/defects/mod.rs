//! Firmware defects, derived from a resolved profile.

mod commands;
mod output;
mod settings;
mod values;

#[cfg(test)]
pub use settings::other_value;

use super::edges::Edge;
use crate::device::Variant;
use crate::device::template::{Part, Template};
use clap::ValueEnum;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Kind {
    RangeEnd,
    WrongDefault,
    NotStored,
    NoEffect,
    NotSaved,
    WronglySaved,
    WronglyAccepted,
    WronglyRefused,
    WrongResult,
    WrongUnit,
    FieldMissing,
    FieldAdded,
    WrongTalker,
    WrongNumbering,
    WrongRate,
    MessageMissing,
    WrongValue,
}

impl Kind {
    /// What a case must check to catch a defect of this kind.
    pub fn remedy(self) -> &'static str {
        match self {
            Self::RangeEnd => "send that value: expect success at the end of a range, and a refusal beyond it",
            Self::WrongDefault => "check the value, or its effect, after a factory reset",
            Self::NotStored => "set a value that differs from the one before, then read it back or observe its effect",
            Self::NoEffect => "observe the output before and after the command",
            Self::NotSaved => "set a value that is not the default, save it, restart the module and check it",
            Self::WronglySaved => "change the value without saving, restart the module and check that it is gone",
            Self::WronglyAccepted => "try it, and expect a refusal or no output",
            Self::WronglyRefused => "send it and expect success",
            Self::WrongResult => "expect the exact result code, not just `refusal`",
            Self::WrongUnit => "set a value other than 0, and check the number in the reply or the size of the effect",
            Self::FieldMissing | Self::FieldAdded => "match the whole sentence, or check `field_count` or `length`",
            Self::WrongTalker => "check `talker`",
            Self::WrongNumbering => "check the satellite numbers, `system_id` and `signal_id` of that constellation",
            Self::WrongRate => "check its `rate` or `interval`, at that fix rate",
            Self::MessageMissing => "expect it at least once",
            Self::WrongValue => "keep that message on for 8 s beside another witness, while the value changes",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

/// What marks the cases that are likeliest to catch a defect. It decides only the order.
#[derive(Clone)]
pub(super) enum Hint {
    None,
    Edge(Edge),
    Refusal,
    Restart,
    Output,
    /// It moves the module, or holds it against the rig.
    Motion,
    /// It uses one of these commands or messages.
    Names(Vec<String>),
}

pub struct Defect {
    pub kind: Kind,
    /// The kind, then the subject: `range-end PAIR058 min_snr accepts 8`.
    pub name: String,
    /// The commands and messages in which it can show; empty if it can show anywhere.
    pub touches: Vec<String>,
    pub(super) hint: Hint,
    plant: Box<dyn Fn(&mut Variant) + Send + Sync>,
}

impl Defect {
    pub fn concerns(&self, command: &str) -> bool {
        let names = if let Hint::Names(names) = &self.hint { names } else { &self.touches };
        names.iter().any(|name| name.eq_ignore_ascii_case(command))
    }

    pub fn planted_in(&self, sound: &Variant) -> Variant {
        let mut mutant = sound.clone();
        (self.plant)(&mut mutant);
        mutant
    }
}

pub fn defects(variant: &Variant) -> Vec<Defect> {
    let mut list = List::default();
    commands::derive(variant, &mut list);
    settings::derive(variant, &mut list);
    output::derive(variant, &mut list);
    list.defects.sort_by_key(|defect| defect.kind);
    list.defects
}

#[derive(Default)]
struct List {
    defects: Vec<Defect>,
    /// For the defects that are added next.
    touches: Vec<String>,
}

impl List {
    fn add(&mut self, kind: Kind, subject: &str, plant: impl Fn(&mut Variant) + Send + Sync + 'static) {
        let hint = match kind {
            Kind::NotSaved | Kind::WronglySaved => Hint::Restart,
            Kind::WronglyAccepted | Kind::WrongResult => Hint::Refusal,
            Kind::NoEffect => Hint::Output,
            _ => Hint::None,
        };
        self.add_hinted(kind, subject, hint, plant);
    }

    fn add_hinted(
        &mut self,
        kind: Kind,
        subject: &str,
        hint: Hint,
        plant: impl Fn(&mut Variant) + Send + Sync + 'static,
    ) {
        let (name, touches) = (format!("{kind} {subject}"), self.touches.clone());
        self.defects.push(Defect { kind, name, touches, hint, plant: Box::new(plant) });
    }

    /// The defects of a message that is made from the templates with this address in the lists that `lists` gives.
    fn add_for_templates(
        &mut self,
        subject: &str,
        sample: &Template,
        lists: impl Fn(&mut Variant) -> Vec<&mut Vec<Template>> + Clone + Send + Sync + 'static,
    ) {
        for kind in [Kind::MessageMissing, Kind::FieldMissing, Kind::FieldAdded] {
            // The version message of SiRF is a text of any length.
            if kind != Kind::MessageMissing && sample.is_binary_text()
                || kind == Kind::FieldMissing && sample.0.len() < 2
            {
                continue;
            }
            let (address, lists) = (sample.address().to_owned(), lists.clone());
            self.add(kind, subject, move |variant| {
                for list in lists(variant) {
                    list.retain_mut(|template| template.address() != address || spoil(template, kind));
                }
            });
        }
    }
}

/// Returns whether the message is still sent.
fn spoil(template: &mut Template, kind: Kind) -> bool {
    match kind {
        Kind::FieldMissing => _ = template.0.pop(),
        Kind::FieldAdded => template.0.push(Part::literal("0")),
        _ => return false,
    }
    true
}
