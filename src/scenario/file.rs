//! A scenario file as it is written. The doc comments become the JSON Schema's descriptions.

use crate::analysis::rules::Rule;
use crate::device::contract::Risk;
use crate::record::Level;
use crate::yaml::{OneOrMany, Position, Spanned, Text, TextOr};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use std::sync::Arc;

pub type Steps = Vec<Spanned<StepFile>>;
pub type Each = ListOr<Named, IndexMap<String, OneOrMany<Text>>>;
pub type Sequence = ListOr<Spanned<StepFile>, SequenceFile>;
pub type Named = IndexMap<String, Text>;

/// A gnss-hil scenario: cases that state what a module must answer and output.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ScenarioFile {
    /// Format version.
    pub version: Option<Spanned<u32>>,
    pub name: Option<Spanned<Text>>,
    /// `Title, section[, section...]`.
    pub spec: Option<String>,
    /// Names for lists of variants, for use under `variants`.
    pub groups: IndexMap<String, Spanned<OneOrMany<String>>>,
    /// IDs, `*` patterns or groups; any variant if omitted.
    pub variants: Option<Spanned<OneOrMany<String>>>,
    pub firmware: Option<Spanned<Firmware>>,
    pub tags: OneOrMany<Text>,
    pub needs: OneOrMany<Need>,
    pub risk: OneOrMany<Risk>,
    pub level: Option<Level>,
    pub order: Order,
    /// Values for every case, which `--set` can replace.
    pub values: Named,
    /// Files whose sequences and groups this one can use.
    pub include: Spanned<OneOrMany<String>>,
    /// Scenario files whose cases become this one's too, with its name, variants, tags and values.
    pub include_cases: Spanned<OneOrMany<String>>,
    /// Named lists of steps, for `use`.
    pub sequences: IndexMap<String, Arc<Spanned<Sequence>>>,
    /// Steps before each case.
    pub setup: Steps,
    /// Steps after each case, also after a failure.
    pub teardown: Steps,
    pub cases: Vec<Spanned<CaseFile>>,
}

/// When a file's cases run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    /// One after another.
    #[default]
    Written,
    /// The runner puts quick cases first, and fills the waits for a fix with those that need none.
    Any,
}

/// A sequence that says which values it takes.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SequenceFile {
    /// `with` must give exactly these. The steps see no other value of their caller's, apart from saved ones.
    #[serde(default)]
    pub parameters: OneOrMany<String>,
    pub steps: Steps,
}

impl Sequence {
    /// None if it declares none, and sees its caller's values.
    pub fn parameters(&self) -> Option<&[String]> {
        if let Self::Map(declared) = self { Some(&declared.parameters) } else { None }
    }

    pub fn steps(&self) -> &[Spanned<StepFile>] {
        match self {
            Self::List(steps) => steps,
            Self::Map(declared) => &declared.steps,
        }
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CaseFile {
    pub name: Text,
    /// Sections of the file's specification, or a whole citation.
    pub spec: Option<Text>,
    /// Narrows the file's variants.
    pub variants: Option<Spanned<OneOrMany<String>>>,
    pub firmware: Option<Spanned<Firmware>>,
    #[serde(default)]
    pub tags: OneOrMany<Text>,
    #[serde(default)]
    pub needs: OneOrMany<Need>,
    #[serde(default)]
    pub risk: OneOrMany<Risk>,
    /// The file's if omitted, or else `must`.
    pub level: Option<Level>,
    /// A case for every combination of a map of lists, or for every row of a list of maps.
    pub each: Option<Spanned<Each>>,
    #[serde(default)]
    pub setup: Steps,
    pub steps: Steps,
    #[serde(default)]
    pub teardown: Steps,
}

/// What the rig must provide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Need {
    Sky,
    Power,
    Reference,
    Stimulus,
    /// The host's clock is right.
    Time,
    /// RTK corrections, which flow to the module during the case.
    Corrections,
    /// Corrections that come from another slot's module in base mode.
    Base,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Firmware {
    /// Version patterns that the case is for.
    pub only: OneOrMany<Text>,
    pub except: OneOrMany<Text>,
    /// The first version that the case is for: `R01A06`, `2.6.0`.
    pub since: Option<Text>,
}

/// One action, with the keys that go with it.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct StepFile {
    /// A sentence's body, or a binary message by name.
    pub send: Option<TextOr<BinaryFile>>,
    /// Exact text; write "\r\n" in double quotes.
    pub send_raw: Option<Text>,
    /// Exact bytes as hex digits.
    pub send_hex: Option<Text>,
    pub checksum: Option<Checksum>,
    pub expect: Option<Spanned<OneOrMany<Spanned<ItemFile>>>>,
    pub within: Option<Text>,
    pub ordered: Option<bool>,
    /// Never send the command again, even to a busy module.
    pub once: Option<bool>,
    /// How long to judge the output.
    pub observe: Option<Text>,
    /// How long the window is that all `listen` steps share; on a log it is the whole log.
    pub listen: Option<Text>,
    /// Stream rules that the window must keep.
    pub rules: Option<OneOrMany<Rule>>,
    /// The only messages that may come in the window.
    pub only: Option<OneOrMany<Text>>,
    /// A pattern that closes the window.
    pub until: Option<Text>,
    pub wait_for: Option<ItemFile>,
    pub consecutive: Option<Text>,
    pub wait: Option<Text>,
    pub set: Option<Named>,
    /// Values for the run record; they cannot fail the case.
    pub record: Option<Named>,
    pub assert: Option<Text>,
    pub is: Option<ConditionFile>,
    /// The name of a measurement.
    pub measure: Option<Text>,
    pub value: Option<Text>,
    pub unit: Option<Text>,
    pub min: Option<Text>,
    pub max: Option<Text>,
    pub provisional: Option<bool>,
    /// Which way `diff` takes for a regression.
    pub worse: Option<Direction>,
    #[serde(rename = "if")]
    pub branch: Option<Text>,
    #[serde(rename = "else")]
    pub otherwise: Option<Steps>,
    pub repeat: Option<Text>,
    pub steps: Option<Steps>,
    #[serde(rename = "use")]
    pub sequence: Option<Text>,
    pub with: Option<Named>,
    /// Ends the case as skipped, for this reason.
    pub skip: Option<Text>,
    /// `on`, `off`, `cycle` or `wake`.
    pub power: Option<Text>,
    /// The host's baud rate.
    pub baud: Option<Text>,
    /// `sky blocked`, `jam on`, `move 5 90`, ...
    pub stimulus: Option<Text>,
    /// The name of a time-to-fix measurement; `steps` make the module lose its fix.
    pub time_to_fix: Option<Text>,
    pub trials: Option<Text>,
    /// The trials go on, up to this many, while further ones could change the verdict on a limit.
    pub max_trials: Option<Text>,
    /// The trials start at evenly spaced moments of a period of this length.
    pub spread: Option<Text>,
    /// Steps once the fix is lost; the clock starts after them.
    pub then: Option<Steps>,
    /// A pause in the output counts as a lost fix.
    pub gap_is_loss: Option<bool>,
    /// How long to gather statistics of a module that stands still.
    pub survey: Option<Text>,
    /// `on`, `off`, or `corrupt [COUNT]` for frames that fail their CRC.
    pub corrections: Option<Text>,
    /// How long to gather statistics of an RTK rover that stands still.
    pub rtk_survey: Option<Text>,
    /// Limits by the name of a statistic.
    pub limits: Option<IndexMap<String, TextOr<LimitFile>>>,
}

impl StepFile {
    /// Those of `expect`, each with where it stands.
    pub fn items(&self) -> impl Iterator<Item = (&ItemFile, &Position)> {
        self.expect.iter().flat_map(|items| {
            // Alone, an item has no position but that of its list.
            items
                .iter()
                .map(|item| (&item.value, if item.position.line == 0 { &items.position } else { &item.position }))
        })
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BinaryFile {
    pub message: Text,
    #[serde(default)]
    pub fields: Named,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Checksum {
    Bad,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Higher,
    Lower,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct LimitFile {
    pub min: Option<Text>,
    pub max: Option<Text>,
    /// The limit comes from a second-hand figure.
    pub provisional: bool,
}

/// A pattern, `refusal`, `silence`, or the long form.
pub type ItemFile = TextOr<Box<ItemKeys>>;

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ItemKeys {
    pub reply: Option<Text>,
    pub any_of: Option<Vec<ItemFile>>,
    /// Records what came under this name.
    pub record: Option<Text>,
    pub message: Option<Text>,
    /// Conditions that select which messages count.
    #[serde(rename = "where")]
    pub select: IndexMap<String, Spanned<ConditionFile>>,
    /// Conditions that the selected messages must meet.
    pub fields: IndexMap<String, Spanned<ConditionFile>>,
    pub count: Option<TextOr<RangeFile>>,
    /// Distinct epochs per second.
    pub rate: Option<Text>,
    /// Time between distinct epochs.
    pub interval: Option<Text>,
    /// Names for fields, or for `count`, `first(f)`, `min(f)`, `max(f)`, `mean(f)`, `sum(f)`, `all(f)`, `distinct(f)`.
    pub save: IndexMap<String, Spanned<Text>>,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct RangeFile {
    pub min: Option<Text>,
    pub max: Option<Text>,
}

/// A value, a list of allowed values, or a map of tests.
pub type ConditionFile = TextOr<ListOr<Text, Box<ConditionKeys>>>;

impl ConditionFile {
    /// Every value that it compares with.
    pub fn choices(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        match self {
            Self::Text(text) => Box::new([&**text].into_iter()),
            Self::Other(ListOr::List(texts)) => Box::new(texts.iter().map(|text| &**text)),
            Self::Other(ListOr::Map(keys)) => {
                let lists = [&keys.among, &keys.not, &keys.not_in, &keys.contains].into_iter().flatten();
                Box::new(lists.flat_map(|list| list.iter()).map(|text| &**text))
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ConditionKeys {
    pub min: Option<Text>,
    pub max: Option<Text>,
    pub near: Option<Text>,
    pub tolerance: Option<Text>,
    pub not: Option<OneOrMany<Text>>,
    #[serde(rename = "in")]
    pub among: Option<OneOrMany<Text>>,
    pub not_in: Option<OneOrMany<Text>>,
    pub contains: Option<OneOrMany<Text>>,
    pub size: Option<TextOr<RangeFile>>,
    pub empty: Option<bool>,
    pub decimals: Option<Text>,
    /// A regular expression for the whole field.
    pub matches: Option<Text>,
    pub trend: Option<Trend>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Trend {
    Constant,
    Changing,
    Rising,
}

/// Read by hand, because serde's `untagged` loses positions and the text of numbers.
#[derive(Clone, Debug, JsonSchema)]
#[schemars(untagged)]
pub enum ListOr<Item, Map> {
    List(Vec<Item>),
    Map(Map),
}

impl<'de, Item: Deserialize<'de>, Map: Deserialize<'de>> Deserialize<'de> for ListOr<Item, Map> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shape<T>(std::marker::PhantomData<T>);

        impl<'de, Item: Deserialize<'de>, Map: Deserialize<'de>> serde::de::Visitor<'de> for Shape<ListOr<Item, Map>> {
            type Value = ListOr<Item, Map>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("a list or a map")
            }

            fn visit_seq<A: serde::de::SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(items)).map(ListOr::List)
            }

            fn visit_map<A: serde::de::MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                Map::deserialize(MapAccessDeserializer::new(map)).map(ListOr::Map)
            }
        }

        deserializer.deserialize_any(Shape(std::marker::PhantomData))
    }
}
