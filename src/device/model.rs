//! A variant with every layer of its profile applied: plain data, which the simulator obeys.

use super::behaviour::{Action, Applies, Composer, Effect, Pace, Storage};
use super::contract::{OutputFacts, Probe, Restorable, Risk, Sequence};
use super::file::{BaseFile, NavigationLimits, NoFix, ReadBy};
use super::resolve::{Choice, Recipe};
use super::rule::{Cell, Condition, Rule};
use super::template::{Template, binary_id};
use crate::protocol::command::Command;
use crate::protocol::nmea::System;
use crate::protocol::value::same_field;
use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

#[derive(Clone, Debug)]
pub struct Variant {
    pub id: String,
    pub model: String,
    pub family: String,
    /// Title and version of its specification.
    pub spec: String,
    /// The default baud rate.
    pub baud: u32,
    pub facts: OutputFacts,
    /// The version that the simulator reports.
    pub firmware: String,
    /// For each overlay of the firmware, where its departures from the specification were seen.
    pub firmware_sources: Vec<String>,
    /// The values that the simulated module is found with, where they are not the defaults.
    pub saved: Vec<(Cell, f64)>,
    pub traits: Traits,
    pub constellations: Vec<Constellation>,
    /// In the order in which they are put back. A setting with keys appears once for each.
    pub settings: Vec<Setting>,
    /// The fields of all settings; a [`Cell`] indexes it.
    pub fields: Vec<Field>,
    pub dialects: Vec<Dialect>,
    /// Those of the whole family, supported or not.
    pub commands: Vec<CommandSpec>,
    /// Those of the whole family, in the order of output.
    pub messages: Vec<Message>,
    pub not_verified: Vec<Exclusion>,
    pub(super) as_base: BaseFile,
    pub(super) probes: Vec<Probe>,
    pub(super) restorables: Vec<Restorable>,
    pub(super) recipe: Arc<Recipe>,
    pub(super) choice: Choice,
    pub(super) widest: OnceLock<Arc<Variant>>,
}

/// Behaviour that no scenario can check.
#[derive(Clone, Debug, PartialEq)]
pub struct Exclusion {
    pub name: String,
    pub reason: String,
    /// Patterns for the names of the defects that are therefore not planted.
    pub defects: Vec<String>,
}

/// How the module behaves apart from its settings.
#[derive(Clone, Debug, PartialEq)]
pub struct Traits {
    pub hot_start: Duration,
    pub warm_start: Duration,
    pub cold_start: Duration,
    pub boot_time: Duration,
    /// Lines without `$` that precede the boot output.
    pub boot_junk: Vec<String>,
    pub boot: Vec<Template>,
    pub reply_delay: Range<Duration>,
    /// The share of commands that draw the pending answer first.
    pub pending_share: f64,
    /// The share of commands lost while there is output and sleep is not locked out.
    pub lost_share: f64,
    /// The backup domain outlives a loss of power.
    pub backup_cell: bool,
    /// No SBAS satellite is in view.
    pub no_sbas: bool,
    /// How old a fix is when SBAS makes it differential.
    pub sbas_delay: Duration,
    pub no_fix: NoFix,
    /// The talker of a solution from several constellations.
    pub combined_talker: String,
    /// The most satellites that it lists.
    pub channels: usize,
    /// Past twelve satellites of a system, it sends another GSA.
    pub further_gsa: bool,
    /// GGA counts signals, not satellites.
    pub counts_signals: bool,
    /// It takes RTCM corrections.
    pub rtk: bool,
    /// GGA's station ID without corrections.
    pub station: String,
    pub short_checksums: Vec<String>,
    pub navigation_modes: Vec<NavigationLimits>,
}

/// How a constellation is presented.
#[derive(Clone, Debug, PartialEq)]
pub struct Constellation {
    pub system: System,
    pub talker: String,
    pub system_id: u8,
    /// Added to a PRN to make its NMEA number.
    pub offset: i16,
    /// Signal IDs of the bands L1, L5 and B1C, for those that it tracks.
    pub signals: [Option<u8>; 3],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// `min_snr`, `nmea_rate[GGA]`.
    pub name: String,
    /// The name without the key.
    pub group: String,
    pub cells: Range<Cell>,
    pub storage: Storage,
    pub applies: Applies,
    pub effect: Option<Effect>,
    pub(super) may_wait: bool,
    pub(super) is_assumed: bool,
    pub(super) read: Option<ReadBy>,
    pub(super) restore: Sequence,
    /// Settings that are disturbed when this one is put back.
    pub(super) disturbs: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    /// Its index in [`Variant::settings`].
    pub setting: usize,
    pub rule: Rule,
    pub default: f64,
    pub unit: Option<String>,
    /// Turns a stored value into seconds or m/s.
    pub scale: f64,
}

/// The habits of the commands whose names start with `prefix`.
#[derive(Clone, Debug, PartialEq)]
pub struct Dialect {
    pub prefix: String,
    pub acked: bool,
    /// The reply to a command that the profile lacks. `<command>` and `<id>` are still to be filled in.
    pub unknown: String,
    /// The same for a command with a wrong checksum or none.
    pub bad_checksum: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CommandSpec {
    pub name: String,
    /// `None` if its specification leaves it out.
    pub section: Option<String>,
    pub supported: bool,
    /// It is supported only because this is the [widest](Variant::widest) variant.
    pub is_lacked: bool,
    /// The first one that fits is carried out.
    pub forms: Vec<Form>,
    pub answers: Answers,
    /// The pending answer always comes first.
    pub slow: bool,
    pub pause: Duration,
    /// Parameter lists that fail, legal or not.
    pub fails: Vec<String>,
    pub(super) repeat: Sequence,
}

/// What is sent in place of success; `None` is silence.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers {
    pub pending: Option<Template>,
    pub failed: Option<Template>,
    pub unsupported: Option<Template>,
    pub invalid: Option<Template>,
}

/// One layout of a command's parameters, and what it does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Form {
    pub takes: Template,
    /// The setting that it names.
    pub setting: Option<usize>,
    /// If there are any, the only legal parameter lists; `?` is any value.
    pub combinations: Vec<String>,
    /// On the present settings; otherwise the form does not fit.
    pub when: Vec<Condition>,
    /// On the settings as they would become; otherwise the form does not fit.
    pub checks: Vec<Condition>,
    /// On the present settings; otherwise the command fails.
    pub requires: Vec<Condition>,
    /// Settings that take their defaults.
    pub resets: Vec<usize>,
    /// Settings that its reset of all settings leaves alone.
    pub keeps: Vec<usize>,
    pub assigns: Vec<(Cell, f64)>,
    pub actions: Vec<Action>,
    pub ack: Option<Template>,
    pub replies: Vec<Template>,
    pub ack_last: bool,
    /// The reply with values is itself the ack.
    pub reply_is_ack: bool,
    /// Sent last, and no answer to anything.
    pub unasked: Vec<Template>,
    pub risks: Vec<Risk>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub name: String,
    pub section: Option<String>,
    pub supported: bool,
    /// `None` if it is sent only at boot or as a reply.
    pub content: Option<Content>,
    /// The field that holds its rate: 0 is off, and N every Nth time.
    pub rate: Option<Cell>,
    /// Multiplies the rate.
    pub every: u32,
    /// The field that switches its checksum on.
    pub checksum: Option<Cell>,
    pub pace: Pace,
    pub when: Vec<Condition>,
    pub needs_fix: bool,
    /// Fields added to the end of a sentence, or dropped from it if negative.
    pub extra_fields: i8,
    pub wrong_value: Option<WrongValue>,
}

/// A defect in one field of a periodic message.
#[derive(Clone, Debug, PartialEq)]
pub struct WrongValue {
    pub field: String,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Sign,
    Times(f64),
    Plus(f64),
    /// It keeps the first value that it had.
    Frozen,
    SwapWith(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Composed(Composer),
    Text(Template),
}

impl Form {
    /// The values of the parameters, if the command has this form and they are legal.
    pub fn accept(&self, command: &Command) -> Option<Vec<f64>> {
        let fields = self.takes.fields_of(command)?;
        if self.combinations.is_empty() || listed(&self.combinations, &fields) {
            self.takes.accept(&fields)
        } else {
            None
        }
    }

    /// Every field that the form writes, resets aside, given the values of its parameters.
    pub fn writes<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = (Cell, f64)> + 'a {
        let stored = self.takes.parameters().zip(values).filter_map(|(to, value)| Some((to.cell?, *value)));
        self.assigns.iter().copied().chain(stored)
    }
}

impl CommandSpec {
    pub fn is_binary(&self) -> bool {
        binary_id(&self.name).is_some()
    }

    pub fn always_fails(&self, command: &Command) -> bool {
        let listed = |form: &Form| form.takes.fields_of(command).is_some_and(|fields| listed(&self.fails, &fields));
        !self.fails.is_empty() && self.forms.iter().any(listed)
    }
}

fn listed(lists: &[String], fields: &[String]) -> bool {
    lists.iter().any(|list| {
        list.split(',').count() == fields.len()
            && list.split(',').zip(fields).all(|(wanted, field)| wanted == "?" || same_field(wanted, field))
    })
}

impl Variant {
    pub fn command(&self, name: &str) -> Option<&CommandSpec> {
        self.commands.iter().find(|command| command.name == name)
    }

    pub fn dialect(&self, command: &str) -> Option<&Dialect> {
        self.dialects.iter().find(|dialect| command.starts_with(&dialect.prefix))
    }

    /// The query that proves the link while the module speaks SiRF binary, or sentences.
    pub fn probe(&self, binary: bool) -> Option<Probe> {
        self.probes.iter().find(|probe| probe.send.is_binary() == binary).cloned()
    }

    /// One for each protocol that it speaks.
    pub fn first_probes(&self) -> Vec<Probe> {
        [false, true].into_iter().filter_map(|binary| self.probe(binary)).collect()
    }

    pub fn field(&self, setting: &Setting, name: &str) -> Option<Cell> {
        setting.cells.clone().find(|&cell| self.fields[cell].name == name)
    }

    /// `min_snr`, `geofence[0].radius`.
    pub fn field_name(&self, cell: Cell) -> String {
        let (field, setting) = (&self.fields[cell], &self.settings[self.fields[cell].setting]);
        if field.name == "value" { setting.name.clone() } else { format!("{}.{}", setting.name, field.name) }
    }

    /// The named field of the first setting with this effect.
    pub fn field_of(&self, effect: Effect, name: &str) -> Option<Cell> {
        self.field(self.settings.iter().find(|setting| setting.effect == Some(effect))?, name)
    }

    /// Whether the specification gives this setting's default.
    pub fn has_stated_default(&self, setting: usize) -> bool {
        !self.settings[setting].is_assumed
    }

    /// Every form of every supported command.
    pub(super) fn forms(&self) -> impl Iterator<Item = (&CommandSpec, &Form)> {
        let supported = self.commands.iter().filter(|command| command.supported);
        supported.flat_map(|command| command.forms.iter().map(move |form| (command, form)))
    }
}
