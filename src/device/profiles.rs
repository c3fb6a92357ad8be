//! Loads the built-in profiles and the user's, and finds variants in them.

use super::contract::Probe;
use super::file::{Layer, ProfileFile};
use super::model::Variant;
use super::resolve::{Choice, FirmwareOverlay, Groups, Recipe, check_base_layer, members_of};
use crate::yaml::{self, Error, Source, Spanned, is_yaml};
use include_dir::{Dir, include_dir};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/devices");
/// Probes are tried in this order.
const COMMONEST_FIRST: [&str; 5] = ["lc29h", "l89", "rys352x", "l76", "l30"];
const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Debug)]
pub struct Profiles {
    variants: Vec<Arc<Variant>>,
    other_models: Vec<String>,
    groups: Arc<Groups>,
}

/// Whose reply to a probe it is.
#[derive(Clone, Debug)]
pub enum Identity {
    Variant(Arc<Variant>),
    /// Another model, with another specification.
    Unsupported,
    Unknown,
}

/// `lc29h-ba` for `LC29H (BA)`.
pub fn variant_id(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || matches!(c, '(' | ')')).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

impl Profiles {
    /// The built-in profiles, and those in the YAML files of `extra_dirs`.
    pub fn load(extra_dirs: &[PathBuf]) -> Result<Self, Error> {
        let mut built_in: Vec<_> = BUILT_IN.files().filter(|file| is_yaml(file.path())).collect();
        built_in.sort_by_key(|file| {
            COMMONEST_FIRST.iter().position(|name| file.path().file_stem() == Some(name.as_ref())).unwrap_or(usize::MAX)
        });
        let source = |file: &'static include_dir::File<'static>| {
            Source::builtin(&format!("devices/{}", file.path().display()), String::from_utf8_lossy(file.contents()))
        };
        let mut sources: Vec<Source> = built_in.into_iter().map(source).collect();
        for dir in extra_dirs {
            sources.extend(read_dir(dir)?);
        }
        let profiles = Self::from_sources(&sources)?;
        // A test vouches for the built-in overlays, which keeps the usual start quick.
        if !extra_dirs.is_empty() {
            profiles.variants.iter().try_for_each(|variant| variant.recipe.check_overlays())?;
        }
        Ok(profiles)
    }

    pub(super) fn from_sources(sources: &[Source]) -> Result<Self, Error> {
        let mut files = Vec::new();
        for source in sources {
            let file: ProfileFile = source.parse()?;
            yaml::check_version(Some(&file.version), FORMAT_VERSION)?;
            files.push(file);
        }
        files.sort_by_key(|file| file.extends.is_some());
        let other_models = files.iter().flat_map(|file| file.other_models.clone()).collect();
        let written_groups = Vec::from_iter(files.iter().flat_map(|file| file.groups.clone()));
        let mut book = Book::default();
        files.into_iter().try_for_each(|file| book.add(file))?;
        // Each variant is a group of one, and so keeps its name whatever group a later release adds.
        let mut groups: Groups = book.recipes.keys().map(|id| (id.clone(), vec![id.clone()])).collect();
        for (name, members) in written_groups.iter().filter(|(name, _)| !book.recipes.contains_key(name)) {
            let ids = members_of(&groups, members)?;
            groups.entry(name.clone()).or_default().extend(ids);
        }
        let groups = Arc::new(groups);
        let resolve =
            |recipe| Arc::new(Recipe { groups: groups.clone(), ..recipe }).resolve(Choice::default()).map(Arc::new);
        let variants = book.recipes.into_values().map(resolve).collect::<Result<_, _>>()?;
        Ok(Self { variants, other_models, groups })
    }

    pub fn variants(&self) -> &[Arc<Variant>] {
        &self.variants
    }

    /// The IDs that each group's name, and each ID, stands for.
    pub fn groups(&self) -> &Groups {
        &self.groups
    }

    /// Of all families; some come more than once.
    pub fn command_names(&self) -> impl Iterator<Item = &str> {
        self.variants.iter().flat_map(|variant| &variant.commands).map(|command| &*command.name)
    }

    pub fn variant(&self, name: &str) -> Result<Arc<Variant>, String> {
        let id = variant_id(name);
        self.variants.iter().find(|variant| variant.id == id).cloned().ok_or_else(|| {
            format!("unknown variant `{name}`{}", yaml::suggest(&id, self.variants.iter().map(|variant| &variant.id)))
        })
    }

    /// The variant that an option names, if it is given.
    pub fn named(&self, name: Option<&str>) -> Result<Option<Arc<Variant>>, crate::error::Error> {
        name.map(|name| self.variant(name)).transpose().map_err(crate::error::Error::input)
    }

    /// Every distinct probe, that of the commonest family first.
    pub fn probes(&self) -> Vec<Probe> {
        let mut probes = Vec::new();
        for probe in self.variants.iter().flat_map(|variant| &variant.probes) {
            if !probes.contains(probe) {
                probes.push(probe.clone());
            }
        }
        probes
    }

    /// Reads the body of a probe's reply, or the version text of SiRF message 6.
    pub fn identify(&self, reply: &str) -> Identity {
        // Some firmware prints its model in capitals.
        let capitals = reply.to_uppercase();
        let evidence = |variant: &Variant| {
            variant
                .recipe
                .identity()
                .iter()
                .filter(|text| capitals.contains(&text.to_uppercase()))
                .map(String::len)
                .max()
        };
        // Of equal claims the first wins, so a variant that inherits its identity does not hide the original.
        let claims = self.variants.iter().rev().filter_map(|variant| Some((evidence(variant)?, variant)));
        match claims.max_by_key(|(length, _)| *length) {
            Some((_, variant)) => Identity::Variant(variant.clone()),
            None if self.other_models.iter().any(|text| reply.contains(text)) => Identity::Unsupported,
            None => Identity::Unknown,
        }
    }
}

/// The layers of every family and variant read so far.
#[derive(Default)]
struct Book {
    families: IndexMap<String, Arc<Layer>>,
    recipes: IndexMap<String, Recipe>,
}

impl Book {
    fn add(&mut self, file: ProfileFile) -> Result<(), Error> {
        file.variants.values().map(|layer| &layer.value).chain([&file.common]).try_for_each(check_base_layer)?;
        let common = Arc::new(file.common);
        let (family, base) = match (file.family, file.extends) {
            (Some(name), None) if self.families.contains_key(&name.value) => {
                return Err(name.error(format!("the family `{}` exists; use `extends` to add to it", name.value)));
            }
            (Some(name), None) => {
                self.families.insert(name.value.clone(), common.clone());
                (name.value, None)
            }
            (None, Some(name)) => {
                let hint = yaml::suggest(&name, self.families.keys());
                let unknown = || name.error(format!("unknown family `{}`{hint}", name.value));
                (name.value.clone(), Some(self.families.get(&name.value).ok_or_else(unknown)?.clone()))
            }
            _ => return Err(file.version.error("a profile needs either `family` or `extends`")),
        };
        if file.variants.is_empty() {
            let members = self.recipes.values_mut().filter(|recipe| recipe.family == family);
            members.for_each(|recipe| recipe.layers.push(common.clone()));
        }
        for (id, layer) in file.variants {
            let mut recipe = self.start_of(&id, &layer, &family, base.as_ref())?;
            recipe.layers.extend([common.clone(), Arc::new(layer.value)]);
            self.recipes.insert(id, recipe);
        }
        let mut members = Vec::from_iter(self.recipes.values_mut().filter(|recipe| recipe.family == family));
        for (name, layer) in file.firmware {
            let overlay = FirmwareOverlay::new(&name, &layer)?;
            let owners =
                members.iter_mut().filter(|recipe| overlay.version().is_none_or(|version| recipe.owns(version)));
            if owners.map(|recipe| recipe.overlays.push(overlay.clone())).count() == 0 {
                return Err(layer.error(format!("`{name}` is the version string of no variant of {family}")));
            }
        }
        for (name, layer) in file.readings {
            if layer.about.is_none() {
                return Err(layer.error(format!("the reading `{name}` needs `about`: what does the module do?")));
            }
            let layer = Arc::new(layer.value);
            members.iter_mut().for_each(|recipe| _ = recipe.readings.insert(name.clone(), layer.clone()));
        }
        Ok(())
    }

    /// The layers beneath those that a file gives to the variant `id`.
    fn start_of(
        &self,
        id: &str,
        layer: &Spanned<Layer>,
        family: &str,
        base: Option<&Arc<Layer>>,
    ) -> Result<Recipe, Error> {
        if id.is_empty() || id != variant_id(id) || !id.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
        {
            return Err(layer.error(format!("a variant's ID has lower-case letters, digits and `-`, unlike `{id}`")));
        }
        let mut recipe = match (self.recipes.get(id), &layer.like) {
            (Some(known), None) if known.family == family => return Ok(known.clone()),
            (Some(known), _) => return Err(layer.error(format!("`{id}` is already a variant of {}", known.family))),
            (None, Some(like)) => {
                let members = || self.recipes.iter().filter(|(_, recipe)| recipe.family == family);
                let Some((_, parent)) = members().find(|(id, _)| **id == like.value) else {
                    let hint = yaml::suggest(like, members().map(|(id, _)| id));
                    return Err(like.error(format!("{family} has no variant `{}`{hint}", like.value)));
                };
                Recipe { overlays: Vec::new(), ..parent.clone() }
            }
            (None, None) => {
                Recipe { family: family.into(), layers: base.cloned().into_iter().collect(), ..Recipe::default() }
            }
        };
        recipe.lineage.insert(0, id.into());
        recipe.position = layer.position.clone();
        Ok(recipe)
    }
}

fn read_dir(dir: &Path) -> Result<Vec<Source>, Error> {
    let error = |message: String| Error::in_file(&dir.display().to_string(), message);
    let listed = std::fs::read_dir(dir).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listed.map_err(|cause| error(format!("cannot be read as a directory: {cause}")))?;
    paths.retain(|path| is_yaml(path));
    paths.sort();
    if paths.is_empty() {
        return Err(error("holds no profile (*.yaml)".into()));
    }
    paths.iter().map(|path| Source::read(path)).collect()
}
