//! A profile as it is written. Every key of a layer is optional, so that a later layer can change just one.

use super::behaviour::{Action, Applies, Effect, Pace, Storage};
use super::contract::Risk;
use crate::protocol::nmea::System;
use crate::yaml::{OneOrMany, Span, Spanned, Text};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use std::hash::Hash;

pub type Map<T> = IndexMap<String, Spanned<T>>;
pub type Texts = Spanned<OneOrMany<Spanned<Text>>>;

/// Lays a later layer over an earlier one.
pub trait Overlay: Clone {
    fn overlay(&mut self, later: &Self);
}

impl<T: Clone> Overlay for Option<T> {
    fn overlay(&mut self, later: &Self) {
        if later.is_some() {
            self.clone_from(later);
        }
    }
}

impl<T: Overlay> Overlay for Spanned<T> {
    fn overlay(&mut self, later: &Self) {
        self.value.overlay(&later.value);
        self.position = later.position.clone();
    }
}

impl<K: Clone + Eq + Hash, T: Overlay> Overlay for IndexMap<K, T> {
    fn overlay(&mut self, later: &Self) {
        for (key, value) in later {
            self.entry(key.clone()).and_modify(|earlier| earlier.overlay(value)).or_insert_with(|| value.clone());
        }
    }
}

macro_rules! layered {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $key:ident: $kind:ty,)* }) => {
        $(#[$about])*
        #[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name { $($(#[$doc])* pub $key: $kind,)* }

        impl Overlay for $name {
            fn overlay(&mut self, later: &Self) { $(self.$key.overlay(&later.$key);)* }
        }
    };
}

/// One file: a family, or additions to one.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ProfileFile {
    /// The format version: 1.
    pub version: Spanned<u32>,
    /// The name of a new family.
    pub family: Option<Spanned<String>>,
    /// The family that this file adds to.
    pub extends: Option<Spanned<String>>,
    /// Texts that mark a probe's reply as another model's, when no variant claims it.
    #[serde(default)]
    pub other_models: Vec<String>,
    /// Names for lists of variants, for use in profiles and scenarios. Naming a group again adds to it.
    #[serde(default)]
    pub groups: IndexMap<String, Texts>,
    /// What the variants of this file share.
    #[serde(default)]
    pub common: Layer,
    /// A layer for each variant, by ID.
    #[serde(default)]
    pub variants: Map<Layer>,
    /// Departures from the specification, by full version string, or by any name if the entry has `variants`. All
    /// entries that hold for a version apply, the built-in ones first.
    #[serde(default)]
    pub firmware: Map<Layer>,
    /// Other ways in which a healthy module may behave, by name. Each needs `about`. Only the simulator plays them.
    #[serde(default)]
    pub readings: Map<Layer>,
}

layered! {
    /// What a family, a variant or a firmware says about a module.
    Layer {
        /// The variant that a new one starts from. It counts as that one in the `variants` lists of profiles and
        /// scenarios.
        like: Option<Spanned<String>>,
        /// Where a firmware's behaviour was seen.
        source: Option<String>,
        /// The source tells of a firmware that it has not seen itself.
        second_hand: Option<bool>,
        /// The first and the last release for which a firmware's entry holds, such as R11A03.
        since: Option<Spanned<Text>>,
        /// See `since`.
        until: Option<Spanned<Text>>,
        /// The variants for which a firmware's entry or a reading holds.
        variants: Option<Texts>,
        /// What a reading is, in a sentence.
        about: Option<String>,
        /// Values that the simulated module starts with, in flash too: `{ fix_interval: 100, nmea_rate.GLL: 0 }`.
        saved: IndexMap<String, Option<Spanned<Text>>>,
        /// Other names of a firmware, for `--firmware`.
        aliases: Option<Vec<String>>,
        /// The module's name in reports.
        model: Option<String>,
        /// Title and version of the specification.
        spec: Option<String>,
        /// The year in which the model appeared. A fix with an earlier date is a fault.
        introduced: Option<u16>,
        /// Texts of which one is in the reply to a probe, in any letter case. The longest match wins.
        identity: Option<OneOrMany<String>>,
        /// The version that the simulator reports.
        reports: Option<String>,
        /// How its version strings start, if not with `identity`.
        versions: Option<OneOrMany<String>>,
        /// Harmless queries that identify the module.
        probes: Option<Vec<Spanned<ProbeFile>>>,
        /// Behaviour that no setting controls.
        traits: TraitsFile,
        /// How a rig makes the module a source of RTK corrections, without saving.
        as_base: BaseFile,
        /// The satellite systems that the module tracks.
        constellations: IndexMap<System, Spanned<ConstellationFile>>,
        /// How commands are answered, by the prefix of their names. The runner reads the answers of PAIR, PQTM, PMTK,
        /// PSRF and MID by its own rules, and refuses a profile with one that it would not recognise. Any other dialect
        /// can only reply under the name of the command, without acks.
        dialects: Map<DialectFile>,
        /// Restored in this order, the line last. Every variant needs one with `effect: line`. Elsewhere a field is
        /// named `SETTING[.KEY][.FIELD]`, which without FIELD means the first.
        settings: Map<SettingFile>,
        /// By name, such as PAIR058.
        commands: Map<CommandFile>,
        /// Sent in this order. A message that a variant lacks is a fault in its output.
        messages: Map<MessageFile>,
        /// What no scenario can check, by name.
        not_verified: Map<ExclusionFile>,
    }
}

layered! {
    BaseFile {
        /// The commands for base mode at <x>, <y> and <z>, in ECEF metres. A variant that lacks one has no base mode.
        mode: Option<Vec<String>>,
        /// The commands for MSM output, where base mode is lacking or does not take effect.
        observations: Option<Vec<String>>,
    }
}

layered! {
    ExclusionFile {
        /// Why a serial line cannot show it, or what the specification leaves open.
        reason: Option<String>,
        /// Names of defects as `mutate` prints them; `*` is any text.
        defects: Option<OneOrMany<String>>,
        /// The variants that it is for; all if omitted.
        variants: Option<Texts>,
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ProbeFile {
    /// The query.
    pub send: String,
    /// The name of the reply.
    pub reply: String,
    /// Which field of the reply holds the version, from 0.
    #[serde(default)]
    pub firmware_field: usize,
}

layered! {
    TraitsFile {
        /// Time to fix after a hot start.
        hot_start: Option<Span>,
        /// Time to fix after a warm start.
        warm_start: Option<Span>,
        /// Time to fix after a cold start.
        cold_start: Option<Span>,
        /// How long a boot takes. Commands are lost meanwhile.
        boot_time: Option<Span>,
        /// Plain lines of text that a boot sends.
        boot_junk: Option<Vec<String>>,
        /// Templates of the messages that a boot sends.
        boot: Option<Texts>,
        /// The shortest delay of a reply.
        fastest_reply: Option<Span>,
        /// The longest delay of a reply.
        slowest_reply: Option<Span>,
        /// The share of commands that get the `pending` answer first.
        pending_share: Option<f64>,
        /// The share of commands that are lost unless sleep is locked out.
        lost_share: Option<f64>,
        /// Power loss keeps the time, the ephemeris and `backup` settings, and does not end backup mode.
        backup_cell: Option<bool>,
        /// No SBAS satellite is in view.
        no_sbas: Option<bool>,
        /// How old a fix is when it turns differential.
        sbas_delay: Option<Span>,
        no_fix: Option<NoFix>,
        /// The talker of a solution from several constellations; GN if omitted.
        combined_talker: Option<String>,
        /// The most satellites in view.
        channels: Option<usize>,
        /// More than 12 satellites in use get further GSA sentences.
        further_gsa: Option<bool>,
        /// GGA counts signals, not satellites.
        counts_signals: Option<bool>,
        /// It takes RTCM corrections.
        rtk: Option<bool>,
        /// GGA's station ID.
        station: Option<Text>,
        /// Addresses whose checksum may have one digit.
        short_checksums: Option<Vec<String>>,
        /// The limits of each navigation mode.
        navigation_modes: Option<Vec<NavigationLimits>>,
    }
}

/// How fields look without a fix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum NoFix {
    /// DOP is 99.99.
    #[default]
    LargeDop,
    EmptyDop,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct NavigationLimits {
    pub mode: u8,
    /// In m/s. There is no fix above it.
    pub max_speed: Option<f64>,
    /// In metres. There is no fix above it.
    pub max_altitude: Option<f64>,
    #[serde(default)]
    pub no_sbas: bool,
}

layered! {
    ConstellationFile {
        /// The talker of its GSV.
        talker: Option<String>,
        /// `1`, or `1|5` where the specification allows both and the first is sent.
        system_id: Option<Text>,
        /// Its NMEA numbers, such as `65..88` or `33..64|120..138`.
        satellites: Option<Text>,
        /// What is added to a PRN to make its NMEA number.
        offset: Option<i16>,
        /// The signal ID on L1, written like `system_id`. A band without one is not tracked.
        l1: Option<Text>,
        /// The same for L5.
        l5: Option<Text>,
        /// The same for B1C.
        b1c: Option<Text>,
        /// The first firmware of each variant that has it.
        since: Option<OneOrMany<String>>,
    }
}

layered! {
    /// The template of each answer, which may hold `<command>` and `<id>`. An omitted or empty one is silence.
    DialectFile {
        /// The command was carried out.
        ok: Option<String>,
        /// The result is still to come.
        pending: Option<String>,
        /// The command is valid, and could not be carried out.
        failed: Option<String>,
        /// The module lacks the command.
        unsupported: Option<String>,
        /// The parameters fit no form.
        invalid: Option<String>,
        /// The checksum is wrong or missing.
        bad_checksum: Option<String>,
        /// Where the ack of a query stands.
        queries: Option<QueryAck>,
        /// The first parameter of a set, such as W.
        set_word: Option<Text>,
        /// The first parameter of a get, such as R.
        get_word: Option<Text>,
        /// The first field of the reply to a get, such as OK.
        reply_word: Option<Text>,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum QueryAck {
    #[default]
    AckFirst,
    AckLast,
    NoAck,
    ReplyIsAck,
}

layered! {
    SettingFile {
        /// For a setting of one field, which is then called `value`: `9..37`, `0|10..` or `any`.
        values: Option<Text>,
        /// 0 if omitted.
        default: Option<Text>,
        /// `ms` and `dm/s` are converted for the effect. A setting with an effect cannot have an unknown unit.
        unit: Option<String>,
        /// For a setting of several fields.
        fields: Map<FieldFile>,
        /// The setting exists once for each: `GGA: { code: 0, default: 1 }`.
        keys: Option<IndexMap<String, KeyFile>>,
        storage: Option<Storage>,
        applies: Option<Applies>,
        /// Some firmware applies it only at a restart or a reboot. If a case has done either, the restore does so too.
        may_wait: Option<bool>,
        /// No specification gives its default. Where it cannot be read, setting it has the risk `factory-reset`.
        assumed: Option<bool>,
        effect: Option<Effect>,
        /// How the runner reads it, if not by a query: by watching its message (`cadence`), or not at all (`nothing`).
        /// A setting that cannot be read is restored to its default.
        read: Option<ReadBy>,
        /// Commands to send around, or in place of, the one that restores it.
        restore: Option<SequenceFile>,
        /// Settings that change when this one is restored.
        disturbs: Option<Texts>,
    }
}

layered! {
    FieldFile {
        /// `9..37`, `0|10..`, `any`.
        values: Option<Text>,
        /// 0 if omitted.
        default: Option<Text>,
        /// `ms` and `dm/s` are converted for the effect. A setting with an effect cannot have an unknown unit.
        unit: Option<String>,
        /// Allows fractions, and prints this many digits.
        decimals: Option<u8>,
        /// It is written in hexadecimal.
        hex: Option<bool>,
        /// The only bits that may be set.
        bits: Option<Text>,
    }
}

layered! {
    KeyFile {
        /// What `<code>` stands for; the key itself if omitted.
        code: Option<Text>,
        /// The variants that have it; all if omitted.
        variants: Option<Texts>,
        /// The default of the first field for this key.
        default: Option<Text>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ReadBy {
    /// By watching how often its message comes.
    Cadence,
    Nothing,
}

layered! {
    SequenceFile {
        /// Sent first. A failure ends the attempt, unless the variant lacks that command.
        before: Option<Texts>,
        /// Sent in place of the usual command.
        instead: Option<Texts>,
        /// Sent last, even after a failure.
        after: Option<Texts>,
    }
}

layered! {
    CommandFile {
        /// Where the specification describes it; omitted if it does not.
        section: Option<Text>,
        /// The variants that have it; all if omitted.
        variants: Option<Texts>,
        /// Overrides `variants` and `since`.
        supported: Option<bool>,
        /// The first firmware of each variant that has it.
        since: Option<OneOrMany<String>>,
        /// The setting that it stores. Short for a form with only this key.
        set: Option<Spanned<String>>,
        /// The setting that it reports. Short for a form with only this key.
        get: Option<Spanned<String>>,
        /// Its actions. Short for a form with only this key.
        does: Option<OneOrMany<Action>>,
        /// Its layouts. The first that fits is carried out; if none does, the command is invalid.
        forms: Option<Vec<Spanned<FormFile>>>,
        /// They do not apply to its queries.
        risks: Option<OneOrMany<Risk>>,
        /// The `pending` answer always comes first.
        slow: Option<bool>,
        /// How long the module may miss commands afterwards.
        pause: Option<Span>,
        /// Parameter lists that always fail; `?` is any value.
        fails: Option<Vec<Text>>,
        /// Keys of its dialect that differ for this command.
        answers: DialectFile,
        /// Commands `before` and `after` a save that make it safe above 1 Hz, for the restore.
        repeat: Option<SequenceFile>,
    }
}

layered! {
    /// One layout of a command.
    ///
    /// A template is a sentence's fields with commas between them:
    /// - `W` or `0` is fixed text; numbers compare as numbers.
    /// - `<radius>` is a field of a setting. Those of the form's own setting need no prefix.
    /// - `<shape=0>` allows only these values. If the name is no field, the parameter is checked and not stored.
    /// - `<value/10>` in a reply is the field divided by 10.
    /// - `<command>`, `<id>`, `<key>` and `<code>` are the command's name, that name without its dialect, the key and
    ///   its code. `<argument>` is the command's first parameter.
    /// - `<firmware>`, `<week>`, `<tow>`, `<jamming_status>`, `<antenna_status>`, `<antenna_text>`, `<antenna_power>`,
    ///   `<log_records>`, `<log_percent>`, `<trickle_on_time>`, `<trickle_interval>` and `<trickle_cycling>` are the
    ///   module's state.
    /// - `<duty>@2` in a binary message has a width of 1 to 4 bytes; 1 if omitted.
    ///
    /// A condition is `FIELD = VALUES`, `FIELD & BITS` (any of them) or `FIELD > FIELD`. In a list, all must hold.
    FormFile {
        /// The setting that it stores.
        set: Option<Spanned<String>>,
        /// The setting that it reports.
        get: Option<Spanned<String>>,
        /// The keys that this form is for; all if omitted.
        keys: Option<Texts>,
        /// The template of its parameters. By default the dialect's word, the key's code and, for `set`, the fields.
        takes: Option<Spanned<Text>>,
        /// The only legal parameter lists; `?` is any value.
        combinations: Option<Vec<Text>>,
        /// The first firmware of each variant that has it.
        since: Option<OneOrMany<String>>,
        /// Conditions on the present settings, without which the form does not fit.
        when: Option<Texts>,
        /// Conditions on the settings as they would become, without which the form does not fit.
        checks: Option<Texts>,
        /// Conditions without which the command fails.
        requires: Option<Texts>,
        /// Settings that take their defaults.
        resets: Option<Texts>,
        /// Settings that its `factory-reset` or `restore-defaults` leaves alone.
        keeps: Option<Texts>,
        /// Other fields that it sets, with their values.
        assigns: Option<Map<Text>>,
        /// Its actions.
        does: Option<OneOrMany<Action>>,
        /// Its own success ack; `""` for none.
        ack: Option<Spanned<Text>>,
        /// Templates of the replies. For `get`, by default the command's name, the dialect's word, the code and the
        /// fields.
        reply: Option<Texts>,
        /// Templates of messages that follow, and that the runner does not wait for.
        unasked: Option<Texts>,
        /// Risks of this form alone.
        risks: Option<OneOrMany<Risk>>,
    }
}

layered! {
    MessageFile {
        /// Where the specification describes it; omitted if it does not.
        section: Option<Text>,
        /// The variants that have it; all if omitted.
        variants: Option<Texts>,
        /// Overrides `variants`.
        supported: Option<bool>,
        /// It is sent only at boot or as a reply.
        occasional: Option<bool>,
        /// Its template, unless the simulator knows it by name.
        text: Option<Spanned<Text>>,
        /// The field that holds N, to send it every Nth time that `pace` counts; 0 is off.
        rate: Option<Spanned<String>>,
        /// A fixed factor on `rate`.
        every: Option<u32>,
        /// The field that switches its checksum on.
        checksum: Option<Spanned<String>>,
        pace: Option<Pace>,
        /// Conditions for sending it, written as in a form.
        when: Option<Texts>,
        /// It is sent only with a fix.
        needs_fix: Option<bool>,
    }
}
