//! Turns the layers of a profile into a [`Variant`], checking every name on the way.

mod answers;
mod commands;
mod settings;

use super::behaviour::{Composer, Effect};
use super::contract::Probe;
use super::facts;
use super::file::{ConstellationFile, ExclusionFile, Layer, Map, MessageFile, Overlay, Texts, TraitsFile};
use super::model::{Constellation, Content, Dialect, Exclusion, Message, Traits, Variant};
use crate::protocol::nmea::System;
use crate::yaml::{self, Error, OneOrMany, Position, Span, Spanned, Text};
use indexmap::IndexMap;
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
    pub overlays: IndexMap<String, Arc<Layer>>,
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

    pub fn check_overlays(self: &Arc<Self>) -> Result<(), Error> {
        self.overlays.keys().try_for_each(|version| self.resolve(Some(version)).map(drop))
    }

    pub fn resolve(self: &Arc<Self>, version: Option<&str>) -> Result<Variant, Error> {
        let overlay = version.and_then(|version| self.overlays.get(version));
        let mut layer = Layer::default();
        self.layers.iter().chain(overlay).for_each(|later| layer.overlay(later));
        let id = self.lineage.first().cloned().unwrap_or_default();
        let lacks = |what: &str| Error::at(&self.position, format!("the variant `{id}` needs {what}"));
        let firmware = version.or(layer.reports.as_deref()).ok_or_else(|| lacks("`reports`"))?;
        if self.identity().is_empty() || self.identity().iter().any(String::is_empty) {
            return Err(lacks("an `identity`"));
        }
        let target = Target { recipe: self, firmware };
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
            firmware_source: overlay.and_then(|overlay| overlay.source.clone()),
            traits: traits(&layer.traits, &scope)?,
            constellations: present.map(|(system, file)| constellation(*system, file)).collect::<Result<_, _>>()?,
            dialects: dialects.collect(),
            commands: commands.collect::<Result<_, _>>()?,
            messages: messages.collect::<Result<_, _>>()?,
            probes: probes.collect::<Result<_, Error>>()?,
            not_verified: target.exclusions(&layer.not_verified)?,
            restorables: Vec::new(),
            recipe: self.clone(),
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
    /// The variant as this firmware was seen to behave, or else as its specification says of that version.
    pub fn with_firmware(&self, version: &str) -> Result<Self, String> {
        let named = |(_, layer): &(&String, &Arc<Layer>)| layer.aliases.iter().flatten().any(|alias| alias == version);
        let version = self.recipe.overlays.iter().find(named).map_or(version, |(full, _)| full);
        if !self.recipe.owns(version) || !version.bytes().all(crate::protocol::sentence::is_body_byte) {
            let starts = self.recipe.versions().join(" or ");
            let hint = yaml::suggest(version, self.recipe.overlays.keys());
            return Err(format!(
                "{version:?} is not a firmware of {}, whose versions start with {starts}{hint}",
                self.id
            ));
        }
        self.recipe.resolve(Some(version)).map_err(|error| error.to_string())
    }

    /// Its ID, then those of the variants that it is like, the nearest first.
    pub fn lineage(&self) -> &[String] {
        &self.recipe.lineage
    }

    /// The versions that have an overlay.
    pub fn firmwares(&self) -> Vec<String> {
        self.recipe.overlays.keys().cloned().collect()
    }
}

impl Target<'_> {
    /// Whether the firmware is as new as this variant's entry in `since`.
    fn has(&self, since: Option<&OneOrMany<String>>) -> bool {
        let firsts = since.iter().flat_map(|since| since.iter());
        firsts.filter(|first| self.recipe.owns(first)).all(|first| super::firmware::is_at_least(self.firmware, first))
    }

    fn is_among(&self, variants: Option<&Texts>) -> Result<bool, Error> {
        let Some(variants) = variants else { return Ok(true) };
        Ok(members_of(&self.recipe.groups, variants)?.iter().any(|id| self.recipe.lineage.contains(id)))
    }

    fn exclusions(&self, files: &Map<ExclusionFile>) -> Result<Vec<Exclusion>, Error> {
        let mut exclusions = Vec::new();
        for (name, file) in files {
            let reason = file.reason.clone().filter(|reason| !reason.trim().is_empty());
            let reason = reason.ok_or_else(|| file.error(format!("`{name}` needs a `reason`")))?;
            if self.is_among(file.variants.as_ref())? {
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
        let supported = file.supported.unwrap_or(self.is_among(file.variants.as_ref())?);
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
        no_fix: file.no_fix.unwrap_or_default(),
        combined_talker: file.combined_talker.clone().unwrap_or_else(|| "GN".into()),
        channels: file.channels.unwrap_or(usize::MAX),
        further_gsa: file.further_gsa.unwrap_or_default(),
        counts_signals: file.counts_signals.unwrap_or_default(),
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
