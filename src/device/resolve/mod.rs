//! Turns the layers of a profile into a [`Variant`], checking every name on the way.

mod answers;
mod commands;
mod overlays;
mod settings;

use super::behaviour::{Composer, Effect};
use super::contract::Probe;
use super::facts;
use super::file::{ConstellationFile, ExclusionFile, Layer, Map, MessageFile, Overlay, Texts, TraitsFile};
use super::model::{Constellation, Content, Dialect, Exclusion, Message, Traits, Variant};
use super::rule::Cell;
use crate::protocol::nmea::System;
use crate::yaml::{self, Error, OneOrMany, Position, Span, Spanned, Text};
use indexmap::IndexMap;
pub use overlays::{Choice, FirmwareOverlay, check_base_layer};
use settings::{Scope, Table};
use std::sync::Arc;
use std::time::Duration;

/// The layers that make one variant.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    pub family: String,
    /// Its ID, then those of the variants that it is like.
    pub lineage: Vec<String>,
    pub position: Position,
    pub layers: Vec<Arc<Layer>>,
    pub overlays: Vec<FirmwareOverlay>,
    pub readings: IndexMap<String, Arc<Layer>>,
    pub groups: Arc<Groups>,
}

pub type Groups = IndexMap<String, Vec<String>>;

/// The IDs that a list of variants and groups stands for.
pub fn members_of(groups: &Groups, names: &Texts) -> Result<Vec<String>, Error> {
    let mut ids = Vec::new();
    for name in names.iter() {
        let unknown = || names.error(format!("unknown variant `{}`{}", name.0, yaml::suggest(name, groups.keys())));
        ids.extend_from_slice(groups.get(&name.0).ok_or_else(unknown)?);
    }
    Ok(ids)
}

/// Which variant and firmware is being resolved.
struct Target<'a> {
    recipe: &'a Recipe,
    firmware: &'a str,
    is_widest: bool,
}

impl Recipe {
    pub fn identity(&self) -> &[String] {
        self.layers.iter().rev().find_map(|layer| layer.identity.as_deref()).unwrap_or_default()
    }

    fn versions(&self) -> &[String] {
        self.layers.iter().rev().find_map(|layer| layer.versions.as_deref()).unwrap_or(self.identity())
    }

    pub fn owns(&self, version: &str) -> bool {
        self.versions().iter().any(|prefix| version.starts_with(prefix))
    }

    fn is_among(&self, variants: Option<&Texts>) -> Result<bool, Error> {
        let Some(variants) = variants else { return Ok(true) };
        Ok(members_of(&self.groups, variants)?.iter().any(|id| self.lineage.contains(id)))
    }

    pub fn resolve(self: &Arc<Self>, choice: Choice) -> Result<Variant, Error> {
        let version = choice.version.as_deref();
        let overlays = self.chosen_overlays(&choice)?;
        let readings = choice.readings.iter().filter_map(|name| self.readings.get(name));
        let mut layer = Layer::default();
        let layers = self.layers.iter().chain(readings).chain(overlays.iter().map(|overlay| &overlay.layer));
        layers.clone().for_each(|later| layer.overlay(later));
        if choice.is_widest {
            layers.chain(self.overlays.iter().map(|any| &any.layer)).for_each(|other| add_keys(&mut layer, other));
        }
        let id = self.lineage.first().cloned().unwrap_or_default();
        let lacks = |what: &str| Error::at(&self.position, format!("the variant `{id}` needs {what}"));
        let firmware = version.or(layer.reports.as_deref()).ok_or_else(|| lacks("`reports`"))?;
        if self.identity().is_empty() || self.identity().iter().any(String::is_empty) {
            return Err(lacks("an `identity`"));
        }
        let target = Target { recipe: self, firmware, is_widest: choice.is_widest };
        let table = Table::new(&layer.settings, &target)?;
        let scope = Scope::of(&table);
        for (prefix, file) in &layer.dialects {
            answers::check_dialect(prefix, file).map_err(|cause| file.error(cause))?;
        }
        let commands = layer.commands.iter().map(|(name, file)| target.command(name, file, &layer.dialects, &table));
        let messages = layer.messages.iter().map(|(name, file)| target.message(name, file, &scope));
        let present = layer.constellations.iter().filter(|(_, file)| target.has(file.since.as_ref()));
        let probes = layer.probes.iter().flatten().map(|probe| {
            let send = commands::fixed(&probe.send).map_err(|cause| probe.error(cause))?;
            Ok(Probe { send, reply: probe.reply.clone(), firmware_field: probe.firmware_field })
        });
        let dialects = layer.dialects.iter().map(|(prefix, file)| Dialect {
            prefix: prefix.clone(),
            acked: file.ok.as_ref().is_some_and(|ok| !ok.is_empty()),
            unknown: file.unsupported.clone().unwrap_or_default(),
            bad_checksum: file.bad_checksum.clone().unwrap_or_default(),
        });
        let mut variant = Variant {
            model: layer.model.clone().ok_or_else(|| lacks("a `model`"))?,
            family: self.family.clone(),
            spec: layer.spec.clone().ok_or_else(|| lacks("a `spec`"))?,
            baud: 0,
            facts: Default::default(),
            firmware: firmware.into(),
            firmware_sources: overlays.iter().map(|overlay| overlay.source()).collect(),
            saved: saved(&layer, &scope)?,
            traits: traits(&layer.traits, &scope)?,
            constellations: present.map(|(system, file)| constellation(*system, file)).collect::<Result<_, _>>()?,
            dialects: dialects.collect(),
            commands: commands.collect::<Result<_, _>>()?,
            messages: messages.collect::<Result<_, _>>()?,
            probes: probes.collect::<Result<_, Error>>()?,
            not_verified: target.exclusions(&layer.not_verified)?,
            as_base: layer.as_base.clone(),
            restorables: Vec::new(),
            recipe: self.clone(),
            choice: choice.clone(),
            widest: Default::default(),
            id: id.clone(),
            settings: table.settings,
            fields: table.fields,
        };
        let baud = variant.field_of(Effect::Line, "baud").ok_or_else(|| lacks("a setting with `effect: line`"))?;
        variant.baud = variant.fields[baud].default as u32;
        variant.facts = facts::of(&variant, &layer)?;
        variant.restorables = variant.find_restorables();
        Ok(variant)
    }
}

impl Variant {
    /// Its ID, then those of the variants that it is like, the nearest first.
    pub fn lineage(&self) -> &[String] {
        &self.recipe.lineage
    }
}

impl Target<'_> {
    /// Whether the firmware is as new as this variant's entry in `since`.
    fn has(&self, since: Option<&OneOrMany<String>>) -> bool {
        let firsts = since.iter().flat_map(|since| since.iter());
        firsts.filter(|first| self.recipe.owns(first)).all(|first| super::firmware::is_at_least(self.firmware, first))
    }

    fn exclusions(&self, files: &Map<ExclusionFile>) -> Result<Vec<Exclusion>, Error> {
        let mut exclusions = Vec::new();
        for (name, file) in files {
            let reason = file.reason.clone().filter(|reason| !reason.trim().is_empty());
            let reason = reason.ok_or_else(|| file.error(format!("`{name}` needs a `reason`")))?;
            if self.recipe.is_among(file.variants.as_ref())? {
                exclusions.push(Exclusion {
                    name: name.clone(),
                    reason,
                    defects: file.defects.clone().unwrap_or_default().0,
                });
            }
        }
        Ok(exclusions)
    }

    fn message(&self, name: &str, file: &Spanned<MessageFile>, scope: &Scope<'_>) -> Result<Message, Error> {
        let supported = file.supported.unwrap_or(self.recipe.is_among(file.variants.as_ref())?);
        let cell = |reference: &Option<Spanned<String>>| match reference {
            None => Ok(None),
            // A variant that lacks the message may lack its rate too.
            Some(name) if !supported => Ok(scope.cell(name).ok()),
            Some(name) => scope.cell(name).map(Some).map_err(|cause| name.error(cause)),
        };
        let content = match (&file.text, Composer::named(name)) {
            _ if file.occasional == Some(true) => None,
            (Some(text), _) => Some(Content::Text(scope.reply(text)?)),
            (None, Some(composer)) => Some(Content::Composed(composer)),
            (None, None) => {
                return Err(file.error(format!("the simulator cannot compose {name}; give it `text` or `occasional`")));
            }
        };
        Ok(Message {
            name: name.into(),
            section: file.section.as_ref().map(|section| section.0.clone()),
            supported,
            content,
            rate: cell(&file.rate)?,
            every: file.every.unwrap_or(1),
            checksum: cell(&file.checksum)?,
            pace: file.pace.unwrap_or_default(),
            when: scope.conditions(file.when.as_ref())?,
            needs_fix: file.needs_fix.unwrap_or_default(),
            extra_fields: 0,
            wrong_value: None,
        })
    }
}

/// Adds the keys that `other` gives to the settings of `layer`.
fn add_keys(layer: &mut Layer, other: &Layer) {
    for (name, setting) in &other.settings {
        if let Some(keys) = layer.settings.get_mut(name).and_then(|own| own.value.keys.as_mut()) {
            setting
                .keys
                .iter()
                .flatten()
                .for_each(|(key, file)| _ = keys.entry(key.clone()).or_insert_with(|| file.clone()));
        }
    }
}

fn saved(layer: &Layer, scope: &Scope<'_>) -> Result<Vec<(Cell, f64)>, Error> {
    let mut saved = Vec::new();
    for (reference, value) in &layer.saved {
        saved.extend(value.as_ref().map(|value| scope.assignment(reference, value)).transpose()?.unwrap_or_default());
    }
    Ok(saved)
}

fn traits(file: &TraitsFile, scope: &Scope<'_>) -> Result<Traits, Error> {
    let time = |span: Option<Span>, default_ms| span.map_or(Duration::from_millis(default_ms), |span| span.0);
    Ok(Traits {
        hot_start: time(file.hot_start, 1000),
        warm_start: time(file.warm_start, 30_000),
        cold_start: time(file.cold_start, 35_000),
        boot_time: time(file.boot_time, 300),
        boot_junk: file.boot_junk.clone().unwrap_or_default(),
        boot: scope.replies(file.boot.as_ref())?,
        reply_delay: time(file.fastest_reply, 2)..time(file.slowest_reply, 80),
        pending_share: file.pending_share.unwrap_or_default(),
        lost_share: file.lost_share.unwrap_or_default(),
        backup_cell: file.backup_cell.unwrap_or_default(),
        no_sbas: file.no_sbas.unwrap_or_default(),
        sbas_delay: time(file.sbas_delay, 0),
        no_fix: file.no_fix.unwrap_or_default(),
        combined_talker: file.combined_talker.clone().unwrap_or_else(|| "GN".into()),
        channels: file.channels.unwrap_or(usize::MAX),
        further_gsa: file.further_gsa.unwrap_or_default(),
        counts_signals: file.counts_signals.unwrap_or_default(),
        rtk: file.rtk.unwrap_or_default(),
        station: file.station.clone().unwrap_or_default().0,
        short_checksums: file.short_checksums.clone().unwrap_or_default(),
        navigation_modes: file.navigation_modes.clone().unwrap_or_default(),
    })
}

fn constellation(system: System, file: &Spanned<ConstellationFile>) -> Result<Constellation, Error> {
    let first = |text: &Option<Text>| Ok::<_, Error>(facts::ids(text, file)?.first().copied());
    let talker =
        file.talker.clone().filter(|talker| talker.len() == 2 && talker.bytes().all(|c| c.is_ascii_uppercase()));
    Ok(Constellation {
        system,
        talker: talker.ok_or_else(|| file.error("a constellation needs a `talker` of two capitals"))?,
        system_id: first(&file.system_id)?.unwrap_or(1),
        offset: file.offset.unwrap_or_default(),
        signals: [first(&file.l1)?, first(&file.l5)?, first(&file.b1c)?],
    })
}
