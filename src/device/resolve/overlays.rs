//! The layers that can be laid over a variant: its firmware's departures, and other readings of its specification.

use super::Recipe;
use crate::device::file::Layer;
use crate::device::firmware::{is_at_least, names_a_release};
use crate::device::model::Variant;
use crate::yaml::{self, Error, Spanned};
use indexmap::IndexSet;
use std::sync::Arc;

/// Which of a recipe's layers to use.
#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub(super) version: Option<String>,
    /// Only so many of the version's overlays.
    most_overlays: Option<usize>,
    pub(super) readings: Vec<String>,
    pub(super) is_widest: bool,
}

#[derive(Clone, Debug)]
pub struct FirmwareOverlay {
    /// A full version, unless the layer names its variants.
    name: String,
    pub(super) layer: Arc<Layer>,
}

impl FirmwareOverlay {
    pub fn new(name: &str, layer: &Spanned<Layer>) -> Result<Self, Error> {
        if layer.source.is_none() {
            return Err(layer.error(format!("the firmware `{name}` needs a `source`: where was this seen?")));
        }
        if let Some(end) = [&layer.since, &layer.until].into_iter().flatten().find(|end| !names_a_release(end)) {
            return Err(end.error(format!("`{}` holds no release such as R01A06 or 2.6.0", end.0)));
        }
        if let (Some(since), Some(until)) = (&layer.since, &layer.until)
            && !is_at_least(until, since)
        {
            return Err(until.error(format!("no release lies between {} and {}", since.0, until.0)));
        }
        Ok(Self { name: name.into(), layer: Arc::new(layer.value.clone()) })
    }

    /// The full version that it is named after, if it is.
    pub fn version(&self) -> Option<&str> {
        self.layer.variants.is_none().then_some(&self.name)
    }

    pub(super) fn source(&self) -> String {
        let source = self.layer.source.clone().unwrap_or_default();
        if self.layer.second_hand == Some(true) { format!("{source} (second-hand)") } else { source }
    }

    fn holds_for(&self, version: &str) -> bool {
        let Layer { since, until, variants, .. } = &*self.layer;
        let has_range = since.is_some() || until.is_some() || variants.is_some();
        let is_in_range = since.as_ref().is_none_or(|since| is_at_least(version, since))
            && until.as_ref().is_none_or(|until| is_at_least(until, version));
        self.name == version || has_range && is_in_range
    }
}

/// These keys would be ignored under `common` and `variants`.
pub fn check_base_layer(layer: &Layer) -> Result<(), Error> {
    let places = [layer.since.as_ref().map(|key| &key.position), layer.until.as_ref().map(|key| &key.position)];
    match places.into_iter().chain([layer.variants.as_ref().map(|key| &key.position)]).flatten().next() {
        Some(at) => Err(Error::at(at, "this key belongs to an entry under `firmware` or `readings`")),
        None => Ok(()),
    }
}

impl Recipe {
    /// Each overlay and each reading must make a variant.
    pub fn check_overlays(self: &Arc<Self>) -> Result<(), Error> {
        for overlay in &self.overlays {
            let ends = [&overlay.layer.since, &overlay.layer.until].into_iter().flatten();
            for version in ends.map(|end| &*end.0).chain([&*overlay.name]) {
                self.resolve(Choice { version: Some(version.into()), ..Choice::default() })?;
            }
        }
        for (name, layer) in &self.readings {
            if self.is_among(layer.variants.as_ref())? {
                self.resolve(Choice { readings: vec![name.clone()], ..Choice::default() })?;
            }
        }
        Ok(())
    }

    pub(super) fn chosen_overlays(&self, choice: &Choice) -> Result<Vec<&FirmwareOverlay>, Error> {
        let Some(version) = &choice.version else { return Ok(Vec::new()) };
        let mut chosen = Vec::new();
        for overlay in &self.overlays {
            if self.is_among(overlay.layer.variants.as_ref())? && overlay.holds_for(version) {
                chosen.push(overlay);
            }
        }
        chosen.truncate(choice.most_overlays.unwrap_or(usize::MAX));
        Ok(chosen)
    }
}

impl Variant {
    /// The variant as this firmware was seen to behave, or else as its specification says of that version.
    pub fn with_firmware(&self, version: &str) -> Result<Self, String> {
        let is_alias =
            |overlay: &&FirmwareOverlay| overlay.layer.aliases.iter().flatten().any(|alias| alias == version);
        let version = self.recipe.overlays.iter().find(is_alias).map_or(version, |overlay| &overlay.name);
        if !self.recipe.owns(version) || !version.bytes().all(crate::protocol::sentence::is_body_byte) {
            let starts = self.recipe.versions().join(" or ");
            let hint = yaml::suggest(version, self.firmwares());
            return Err(format!(
                "{version:?} is not a firmware of {}, whose versions start with {starts}{hint}",
                self.id
            ));
        }
        self.with(Choice { version: Some(version.into()), ..self.choice.clone() })
    }

    /// The same firmware with only the first `count` of its overlays.
    pub fn with_first_overlays(&self, count: usize) -> Result<Self, String> {
        self.with(Choice { most_overlays: Some(count), ..self.choice.clone() })
    }

    /// Those that the variant lacks are passed over.
    pub fn with_readings(&self, names: &[String]) -> Result<Self, String> {
        let readings = self.readings().map(|(name, _)| name.to_owned()).filter(|name| names.contains(name)).collect();
        self.with(Choice { readings, ..self.choice.clone() })
    }

    /// The variant with every command and key of its family, since firmware may obey what it is said to lack.
    pub fn widest(&self) -> &Arc<Self> {
        self.widest.get_or_init(|| {
            Arc::new(self.with(Choice { is_widest: true, ..self.choice.clone() }).unwrap_or_else(|_| self.clone()))
        })
    }

    fn with(&self, choice: Choice) -> Result<Self, String> {
        self.recipe.resolve(choice).map_err(|error| error.to_string())
    }

    /// The versions that an overlay is named after.
    pub fn firmwares(&self) -> IndexSet<&str> {
        self.recipe.overlays.iter().filter_map(FirmwareOverlay::version).collect()
    }

    pub fn has_overlay_for(&self, version: &str) -> bool {
        let choice = Choice { version: Some(version.into()), ..Choice::default() };
        self.recipe.owns(version) && self.recipe.chosen_overlays(&choice).is_ok_and(|chosen| !chosen.is_empty())
    }

    /// The name of each reading that it has, and what that is about.
    pub fn readings(&self) -> impl Iterator<Item = (&str, &str)> {
        let own =
            self.recipe.readings.iter().filter(|(_, layer)| self.recipe.is_among(layer.variants.as_ref()) == Ok(true));
        own.map(|(name, layer)| (name.as_str(), layer.about.as_deref().unwrap_or_default()))
    }

    pub fn readings_played(&self) -> &[String] {
        &self.choice.readings
    }
}
