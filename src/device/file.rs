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
    pub version: Spanned<u32>,
    /// The name of a new family.
    pub family: Option<Spanned<String>>,
    /// The family that this file adds to.
    pub extends: Option<Spanned<String>>,
    /// Texts that mark a probe's reply as another model's, when no variant claims it.
    #[serde(default)]
    pub other_models: Vec<String>,
    /// Names for lists of variants, for use wherever a variant is named.
    #[serde(default)]
    pub groups: IndexMap<String, Texts>,
    /// What the variants of this file share.
    #[serde(default)]
    pub common: Layer,
    #[serde(default)]
    pub variants: Map<Layer>,
    /// Departures from the specification, by full version string, or by any name if the entry has `variants`.
    #[serde(default)]
    pub firmware: Map<Layer>,
    /// Other ways in which a healthy module may behave, by name. Only the simulator plays them.
    #[serde(default)]
    pub readings: Map<Layer>,
}

layered! {
    /// What a family, a variant or a firmware says about a module.
    Layer {
        /// The variant that a new one starts from.
        like: Option<Spanned<String>>,
        /// Where a firmware's behaviour was seen.
        source: Option<String>,
        /// The source tells of a firmware that it has not seen itself.
        second_hand: Option<bool>,
        /// The first and the last release for which a firmware's entry holds, such as R11A03.
        since: Option<Spanned<Text>>,
        until: Option<Spanned<Text>>,
        /// The variants for which a firmware's entry or a reading holds.
        variants: Option<Texts>,
        /// What a reading is, in a sentence.
        about: Option<String>,
        /// Values that the simulated module is found with, in flash too.
        saved: IndexMap<String, Option<Spanned<Text>>>,
        /// Other names of a firmware.
        aliases: Option<Vec<String>>,
        model: Option<String>,
        /// Title and version of the specification.
        spec: Option<String>,
        /// The year in which the model appeared. A fix with an earlier date is a fault.
        introduced: Option<u16>,
        /// Texts of which one is in the reply to a probe.
        identity: Option<OneOrMany<String>>,
        /// The version that the simulator reports.
        reports: Option<String>,
        /// How its version strings start, if not with `identity`.
        versions: Option<OneOrMany<String>>,
        probes: Option<Vec<Spanned<ProbeFile>>>,
        traits: TraitsFile,
        /// How a rig makes the module a source of RTK corrections, without saving.
        as_base: BaseFile,
        constellations: IndexMap<System, Spanned<ConstellationFile>>,
        dialects: Map<DialectFile>,
        settings: Map<SettingFile>,
        commands: Map<CommandFile>,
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
    pub send: String,
    pub reply: String,
    #[serde(default)]
    pub firmware_field: usize,
}

layered! {
    TraitsFile {
        hot_start: Option<Span>,
        warm_start: Option<Span>,
        cold_start: Option<Span>,
        boot_time: Option<Span>,
        boot_junk: Option<Vec<String>>,
        boot: Option<Texts>,
        fastest_reply: Option<Span>,
        slowest_reply: Option<Span>,
        pending_share: Option<f64>,
        lost_share: Option<f64>,
        backup_cell: Option<bool>,
        no_sbas: Option<bool>,
        sbas_delay: Option<Span>,
        no_fix: Option<NoFix>,
        combined_talker: Option<String>,
        channels: Option<usize>,
        further_gsa: Option<bool>,
        counts_signals: Option<bool>,
        rtk: Option<bool>,
        station: Option<Text>,
        short_checksums: Option<Vec<String>>,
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
        talker: Option<String>,
        /// `1`, or `1|5` where the specification allows both and the first is sent.
        system_id: Option<Text>,
        /// Its NMEA numbers, such as `65..88` or `33..64|120..138`.
        satellites: Option<Text>,
        offset: Option<i16>,
        /// Signal IDs, written like `system_id`.
        l1: Option<Text>,
        l5: Option<Text>,
        b1c: Option<Text>,
        since: Option<OneOrMany<String>>,
    }
}

layered! {
    /// Replies may hold `<command>` and `<id>`; an empty one is silence.
    DialectFile {
        ok: Option<String>,
        pending: Option<String>,
        failed: Option<String>,
        unsupported: Option<String>,
        invalid: Option<String>,
        bad_checksum: Option<String>,
        /// Where the ack of a query stands.
        queries: Option<QueryAck>,
        /// The first parameter of a set, of a get, and of the reply to a get.
        set_word: Option<Text>,
        get_word: Option<Text>,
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
        /// For a setting of one field, which is then called `value`.
        values: Option<Text>,
        default: Option<Text>,
        unit: Option<String>,
        fields: Map<FieldFile>,
        /// The setting exists once for each.
        keys: Option<IndexMap<String, KeyFile>>,
        storage: Option<Storage>,
        applies: Option<Applies>,
        /// Some firmware applies it only at a restart or a reboot.
        may_wait: Option<bool>,
        /// No specification gives its default.
        assumed: Option<bool>,
        effect: Option<Effect>,
        /// How the runner reads it, if not by a query.
        read: Option<ReadBy>,
        restore: Option<SequenceFile>,
        disturbs: Option<Texts>,
    }
}

layered! {
    FieldFile {
        /// `9..37`, `0|10..`, `any`.
        values: Option<Text>,
        default: Option<Text>,
        unit: Option<String>,
        decimals: Option<u8>,
        hex: Option<bool>,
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
        before: Option<Texts>,
        instead: Option<Texts>,
        after: Option<Texts>,
    }
}

layered! {
    CommandFile {
        section: Option<Text>,
        /// The variants that have it; all if omitted.
        variants: Option<Texts>,
        /// Overrides `variants` and `since`.
        supported: Option<bool>,
        /// The first firmware of each variant that has it.
        since: Option<OneOrMany<String>>,
        /// Short for a form with only this key.
        set: Option<Spanned<String>>,
        get: Option<Spanned<String>>,
        does: Option<OneOrMany<Action>>,
        forms: Option<Vec<Spanned<FormFile>>>,
        risks: Option<OneOrMany<Risk>>,
        slow: Option<bool>,
        pause: Option<Span>,
        fails: Option<Vec<Text>>,
        /// Departures from the dialect.
        answers: DialectFile,
        /// What makes a save safe at any fix rate.
        repeat: Option<SequenceFile>,
    }
}

layered! {
    FormFile {
        set: Option<Spanned<String>>,
        get: Option<Spanned<String>>,
        /// The keys that this form is for; all if omitted.
        keys: Option<Texts>,
        takes: Option<Spanned<Text>>,
        combinations: Option<Vec<Text>>,
        since: Option<OneOrMany<String>>,
        when: Option<Texts>,
        checks: Option<Texts>,
        requires: Option<Texts>,
        resets: Option<Texts>,
        /// Settings that its `factory-reset` or `restore-defaults` leaves alone.
        keeps: Option<Texts>,
        assigns: Option<Map<Text>>,
        does: Option<OneOrMany<Action>>,
        ack: Option<Spanned<Text>>,
        reply: Option<Texts>,
        unasked: Option<Texts>,
        risks: Option<OneOrMany<Risk>>,
    }
}

layered! {
    MessageFile {
        section: Option<Text>,
        variants: Option<Texts>,
        supported: Option<bool>,
        /// It is sent only at boot or as a reply.
        occasional: Option<bool>,
        /// Its template, unless the simulator knows it by name.
        text: Option<Spanned<Text>>,
        rate: Option<Spanned<String>>,
        every: Option<u32>,
        checksum: Option<Spanned<String>>,
        pace: Option<Pace>,
        when: Option<Texts>,
        needs_fix: Option<bool>,
    }
}
