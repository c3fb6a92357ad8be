//! A rig file as it is written. The doc comments become the JSON Schema's descriptions.

use crate::scenario::file::Need;
use crate::yaml::{OneOrMany, Span, Spanned, Text, TextOr};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

/// A program and its arguments. No shell reads them.
pub type CommandFile = Spanned<Vec<Text>>;

/// A gnss-hil rig: the modules on a bench, and what can be done to each.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct RigFile {
    /// Format version.
    pub version: Option<Spanned<u32>>,
    /// Shown in reports; the file's name if omitted.
    pub name: Option<Text>,
    /// The surveyed antenna position of every slot that has none of its own.
    pub reference: Option<Spanned<Reference>>,
    #[serde(default)]
    pub timeouts: TimeoutsFile,
    pub slots: Spanned<Vec<Spanned<SlotFile>>>,
}

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct TimeoutsFile {
    /// For a power, stimulus or labgrid command; 30s if omitted.
    pub command: Option<Span>,
    /// For a flash command; 10m if omitted.
    pub flash: Option<Span>,
    /// From the start of a flash command to the reset; 500ms if omitted.
    pub reset: Option<Span>,
    /// For a port to appear once it has power; 15s if omitted.
    pub port: Option<Span>,
    /// For a module that someone else holds; no wait if omitted.
    pub lock: Option<Span>,
}

/// One module. It has exactly one of `device`, `usb` and `labgrid`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SlotFile {
    /// Names the module in reports.
    pub name: Spanned<Text>,
    /// Which piece of hardware is in it, for the reports: a serial number, say.
    pub unit: Option<Spanned<Text>>,
    /// Facts about that unit, such as `{ lot: "2614", antenna: roof }`.
    #[serde(default)]
    pub meta: IndexMap<String, Spanned<Text>>,
    /// A serial port, `tcp://HOST:PORT` or `rfc2217://HOST:PORT`.
    pub device: Option<Spanned<String>>,
    pub usb: Option<Spanned<UsbMatch>>,
    pub labgrid: Option<Spanned<LabgridFile>>,
    /// The variant that the module must be; detected if omitted.
    pub variant: Option<Spanned<String>>,
    /// Detected if omitted.
    pub baud: Option<Spanned<u32>>,
    /// The highest baud rate that the adapter and the cable can carry; 921600 if omitted.
    pub max_baud: Option<Spanned<u32>>,
    /// Whether DTR is asserted while the port is open. If omitted, it is on a local port, and is left to the server on
    /// a remote one. An RFC 2217 server must confirm it. Not for `tcp://`; ignored on a pseudo-terminal.
    pub dtr: Option<Spanned<bool>>,
    /// The same for RTS.
    pub rts: Option<Spanned<bool>>,
    /// `sky` promises a view of the sky, and `time` that the host's clock is right. The others follow from their keys.
    pub provides: Option<Spanned<OneOrMany<Need>>>,
    pub reference: Option<Spanned<Reference>>,
    /// Where its RTK corrections come from.
    #[schemars(with = "Option<CorrectionsFile>")]
    pub corrections: Option<Spanned<TextOr<CorrectionsFile>>>,
    pub power: Option<PowerFile>,
    /// Take a power cycle as real when the port vanishes with it and the module shows no sign of a restart.
    #[serde(default)]
    pub trust_power: bool,
    /// Pulses the pin that ends backup mode (WAKEUP, FORCE_ON) for 10 ms or more. Placeholder: {slot}.
    pub wake: Option<CommandFile>,
    /// A command for each kind of stimulus (`sky`) or each stimulus (`sky blocked`). Placeholders: {slot}, {stimulus},
    /// {state}, {speed} (m/s), {heading} (degrees). `move home` follows each case that moved; without a command of its
    /// own, it runs that of `move` with 0 and 0.
    #[serde(default)]
    pub stimulus: IndexMap<String, CommandFile>,
    /// Loads a firmware image. Placeholders: {slot}, {image} (an absolute path), {device} (the port's present name),
    /// {baud}.
    pub flash: Option<CommandFile>,
    /// Pulses the reset pin, just after `flash` has started. If omitted, `power` does that; if empty, nothing. Placeholder: {slot}.
    pub reset: Option<CommandFile>,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CorrectionsFile {
    /// Another slot's name, `tcp://HOST:PORT` or `ntrip://HOST:PORT/MOUNT`. A slot serves even if `--slot` leaves it
    /// out, and two slots can be each other's base in turn. A caster is sent the rover's GGA every 10 s.
    pub from: Spanned<Text>,
    /// For a caster that demands a login.
    pub user: Option<Spanned<Text>>,
    /// The name of the environment variable that holds the user's password. The slots' commands do not get it.
    pub password_env: Option<Spanned<Text>>,
}

/// A USB adapter. Every key that is given must fit, and exactly one port must match.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct UsbMatch {
    /// Its serial number.
    pub serial: Option<Text>,
    /// VID:PID in hex, such as 10c4:ea60.
    pub id: Option<Text>,
    /// Bus and hub ports, such as 1-1.2.
    pub position: Option<Text>,
    /// Which USB interface of an adapter that has several.
    pub interface: Option<u8>,
    /// Which port of an interface that has several, from 0.
    pub port: Option<u8>,
}

/// It has exactly one of `place` and `tags`. Every command of the slot has the placeholder {place}.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct LabgridFile {
    /// The whole name of a place, or of its alias. `+` is the place of LG_TOKEN, and `+TOKEN` that of another token.
    pub place: Option<Spanned<Text>>,
    /// Take any place that has all of these tags. One that cannot be acquired is passed over. One without a working
    /// module is an error for each job that gets it, so take its tag away.
    pub tags: Option<Spanned<IndexMap<String, Spanned<Text>>>>,
    /// HOST:PORT; labgrid's own default, or LG_COORDINATOR, if omitted.
    pub coordinator: Option<String>,
    /// Which serial port of a place that has several.
    pub resource: Option<Text>,
    /// Switch the power through labgrid.
    #[serde(default)]
    pub power: bool,
    /// How to start labgrid-client, if it is not on the PATH. Give it no `-c`, or it acts on every place in that file.
    pub client: Option<CommandFile>,
}

/// Placeholder: {slot}.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PowerFile {
    pub on: CommandFile,
    pub off: CommandFile,
}

/// WGS 84.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Reference {
    /// Degrees north.
    pub latitude: f64,
    /// Degrees east.
    pub longitude: f64,
    /// Metres above the ellipsoid, not above sea level.
    pub height: f64,
}
