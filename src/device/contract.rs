//! What a profile tells the runner and the stream rules about a variant.
//! None of it is an expected value: those stand in scenarios.

use crate::protocol::command::Command;
use crate::protocol::nmea::System;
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
    /// Erases settings or logged data.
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
    /// It copies running settings to flash, so it is sent again after a restore.
    pub saves: bool,
    /// The whole module starts again, and settings that wait for a reboot apply.
    pub reboots: bool,
    /// The module or its engine might start again, and send its boot output.
    pub may_restart: bool,
    /// The module may miss commands for this long afterwards.
    pub pause: Duration,
    /// The baud rate that the module uses at once.
    pub baud: Option<u32>,
    /// Whether the module speaks SiRF binary afterwards, if the command decides that.
    pub binary: Option<bool>,
}

/// One thing that a case can change and the runner puts back.
#[derive(Clone, Debug, PartialEq)]
pub struct Restorable {
    /// `min_snr`, `nmea_rate[3]`; unique within the variant.
    pub name: String,
    pub read: Read,
    /// A value that is put back applies only after a reboot.
    pub needs_reboot: bool,
}

/// How to learn a setting's values.
#[derive(Clone, Debug, PartialEq)]
pub enum Read {
    /// The values are the fields of the frame that answers with data: for a sentence all those
    /// after the address, for SiRF the payload bytes at `bytes` as decimal numbers.
    Query { send: Command, bytes: Vec<usize> },
    /// The values are the seconds between two such messages (0: not sent), then 1 or 0 for
    /// whether they carry a checksum.
    Cadence { message: String },
    /// The values are the baud rate, then 1 or 0 for SiRF binary.
    Line,
    /// There are no values; the documented default is put back.
    Unreadable,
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
