//! What a profile tells the runner and the stream rules about a variant.
//! None of it is an expected value: those stand in scenarios.

use crate::protocol::command::Command;
use crate::protocol::nmea::System;
use crate::protocol::value::same_field;
use std::fmt;
use std::ops::RangeInclusive;
use std::time::Duration;

/// What can wear, erase or strand a module.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize, schemars::JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub enum Risk {
    /// Writes flash.
    Nvm,
    /// Erases settings or logged data, or overwrites a setting that cannot be read first.
    FactoryReset,
    /// Changes the baud rate, flow control or protocol.
    Baud,
    /// Stops the module from listening.
    Sleep,
}

impl fmt::Display for Risk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nvm => "nvm",
            Self::FactoryReset => "factory-reset",
            Self::Baud => "baud",
            Self::Sleep => "sleep",
        })
    }
}

/// How a module is being talked to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Line {
    pub baud: u32,
    /// SiRF binary, not sentences.
    pub binary: bool,
}

/// How to handle one command, parameters included.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Handling {
    /// Success is acknowledged. For PQTM a reply with values is the ack.
    pub acked: bool,
    /// Success brings values in a frame of their own.
    pub returns_data: bool,
    pub risks: Vec<Risk>,
    /// Names of the settings that it may change, as [`Restorable::name`] has them.
    pub changes: Vec<String>,
    /// Those of `changes` that it writes itself.
    pub sets: Vec<String>,
    /// It copies running settings to flash, so it is sent again after a restore.
    pub saves: bool,
    /// The whole module starts again, and settings that wait for a reboot apply.
    pub reboots: bool,
    /// It stops or starts the engine, and settings that wait for a restart apply.
    pub restarts: bool,
    /// The engine starts without the orbits that it knew, so a fix takes tens of seconds.
    pub forgets_orbits: bool,
    /// It is deaf until its boot output has come.
    pub boots: bool,
    /// Only the wake pin may bring the module back in good time.
    pub needs_wake: bool,
    /// The module or its engine might start again, and send its boot output.
    pub may_restart: bool,
    /// The module may miss commands for this long afterwards.
    pub pause: Duration,
    /// The baud rate that the module uses at once.
    pub baud: Option<u32>,
    /// Whether the module speaks SiRF binary afterwards, if the command decides that.
    pub binary: Option<bool>,
}

impl Handling {
    /// The line that the module uses after the command.
    pub fn line_after(&self, before: Line) -> Line {
        Line { baud: self.baud.unwrap_or(before.baud), binary: self.binary.unwrap_or(before.binary) }
    }
}

/// One thing that a case can change and the runner puts back.
#[derive(Clone, Debug, PartialEq)]
pub struct Restorable {
    /// `min_snr`, `nmea_rate[3]`; unique within the variant.
    pub name: String,
    pub read: Read,
    /// A value that is put back may apply only after a reboot.
    pub needs_reboot: bool,
    /// Or after a restart of the engine.
    pub needs_restart: bool,
    /// No specification gives its default.
    pub is_assumed: bool,
    /// It is a state, such as a stopped engine, that no owner keeps.
    pub is_temporary: bool,
    /// It is in flash without a save.
    pub is_in_flash: bool,
}

/// Commands that belong together.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sequence {
    /// They make `main` possible, for example by stopping the engine.
    pub before: Vec<Command>,
    pub main: Vec<Command>,
    /// They undo `before`.
    pub after: Vec<Command>,
}

impl Restorable {
    pub fn query(&self) -> Option<&Command> {
        if let Read::Query { send, .. } = &self.read { Some(send) } else { None }
    }

    /// The message whose rate this is, if it is read by watching.
    pub fn watched_message(&self) -> Option<&str> {
        if let Read::Cadence { message } = &self.read { Some(message) } else { None }
    }
}

/// How to learn a setting's value.
#[derive(Clone, Debug, PartialEq)]
pub enum Read {
    /// From the frame that answers with data: for a sentence all fields after the address, for SiRF the
    /// payload bytes at `bytes`.
    Query { send: Command, bytes: Vec<usize> },
    /// By watching how often this message comes.
    Cadence { message: String },
    /// It is how the module is being talked to.
    Line,
    /// Nothing tells it.
    Unreadable,
}

/// What a setting was found at.
#[derive(Clone, Debug, PartialEq)]
pub enum SettingValue {
    /// It could not be read, so the documented default is put back.
    Unknown,
    /// The fields of a reply; bytes are decimal numbers.
    Fields(Vec<String>),
    /// The seconds between two messages, or 0 if none is sent.
    Cadence { seconds: u32, has_checksum: bool },
    /// The baud rate and protocol.
    Line(Line),
}

impl SettingValue {
    /// As files hold it.
    pub fn to_texts(&self) -> Vec<String> {
        let pair = |number: u32, flag: bool| vec![number.to_string(), u8::from(flag).to_string()];
        match self {
            Self::Unknown => Vec::new(),
            Self::Fields(fields) => fields.clone(),
            Self::Cadence { seconds, has_checksum } => pair(*seconds, *has_checksum),
            Self::Line(line) => pair(line.baud, line.binary),
        }
    }

    pub fn from_texts(read: &Read, texts: &[String]) -> Self {
        let number = texts.first().and_then(|text| text.parse().ok());
        let flag = texts.get(1).is_some_and(|text| text == "1");
        match (read, number) {
            (Read::Query { .. }, _) if !texts.is_empty() => Self::Fields(texts.to_vec()),
            (Read::Cadence { .. }, Some(seconds)) => Self::Cadence { seconds, has_checksum: flag },
            (Read::Line, Some(baud)) => Self::Line(Line { baud, binary: flag }),
            _ => Self::Unknown,
        }
    }

    /// Fields compare as numbers where they are numbers.
    pub fn is_same(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.to_texts(), other.to_texts());
        ours.len() == theirs.len() && ours.iter().zip(&theirs).all(|(ours, theirs)| same_field(ours, theirs))
    }
}

impl fmt::Display for SettingValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_texts().join(","))
    }
}

/// A harmless query that proves the link and tells the model.
#[derive(Clone, Debug, PartialEq)]
pub struct Probe {
    pub send: Command,
    /// Name of the message that answers: `PQTMVERNO`, `PMTK705`, `MID6`.
    pub reply: String,
    /// Which field of a sentence holds the firmware version, from 0. `MID6` has `version`.
    pub firmware_field: usize,
}

/// What a variant's output must look like.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OutputFacts {
    /// Talkers that it may use.
    pub talkers: Vec<String>,
    pub numbering: Vec<Numbering>,
    /// Names of the messages that its specification documents for it, replies included.
    pub documented: Vec<String>,
    /// Names of the messages that its specification says it does not send.
    pub forbidden: Vec<String>,
    /// Addresses of the sentences whose checksum may have one digit.
    pub short_checksums: Vec<String>,
    /// Checksums can be switched off.
    pub optional_checksums: bool,
    /// GGA counts signals, not satellites.
    pub counts_signals: bool,
    /// No fix is from before this year.
    pub introduced: Option<i32>,
}

/// How a variant presents one constellation.
#[derive(Clone, Debug, PartialEq)]
pub struct Numbering {
    pub system: System,
    /// Talkers of the GSV sentences that may list it.
    pub talkers: Vec<String>,
    /// System ID of the GSA sentences that list it in NMEA 4.10.
    pub system_id: Option<u8>,
    pub satellites: RangeInclusive<u16>,
    /// Signal IDs in NMEA 4.10.
    pub signals: Vec<u8>,
}
