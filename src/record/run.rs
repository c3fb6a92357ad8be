//! A whole run: `run.json`.

use super::case::{CaseResult, Outcome};
use super::coverage::Coverage;
use super::manifest;
use super::measurement::{Measurement, Survey};
use super::waiver::{Waiver, Waivers};
use chrono::{DateTime, Utc};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// Facts about a unit that its tester gave, such as its lot.
pub type Meta = IndexMap<String, String>;

/// By a specification's title and a section's number, the commands and messages that it describes.
pub type Sections = IndexMap<String, IndexMap<String, Vec<String>>>;

/// The values of each option that was given, by its name without the dashes. The scenarios are `paths`.
pub type Arguments = IndexMap<String, Vec<String>>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// Of this format.
    pub version: u32,
    pub tool_version: String,
    /// The release that wrote the reports beside this record.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reported_by: Option<String>,
    /// Differs between builds whose reports may differ.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub report_layout: Option<String>,
    pub started: DateTime<Utc>,
    /// None if the process died.
    pub finished: Option<DateTime<Utc>>,
    pub rig: Option<String>,
    pub operator: Option<String>,
    pub seed: u64,
    pub scenarios: Vec<ScenarioFile>,
    /// Those that its cases cite.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub sections: Sections,
    pub selection: Selection,
    /// Each `--set` and `--limit`, as given.
    pub overrides: Vec<String>,
    /// A case that was not judged counts against the run.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub strict: bool,
    /// What `--resume` needs to go on.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub arguments: Arguments,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub resumed: Vec<Resumed>,
    /// Why the run ended before its last case.
    pub stopped: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waivers: Option<Waivers>,
    /// Files that no longer matched their manifest when the reports were rebuilt.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub altered: Vec<String>,
    /// A record had lost its manifest by then, so nothing shows whether it was altered.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub lacked_manifest: bool,
    /// The runs that were merged into this one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Part>,
    pub modules: Vec<ModuleRun>,
}

/// A gap in a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resumed {
    /// After a kill, when it last wrote anything.
    pub stopped_at: DateTime<Utc>,
    pub why: String,
    pub resumed_at: DateTime<Utc>,
    pub tool_version: String,
    /// How many cases had their result by then.
    pub cases_kept: usize,
}

/// One module's share in one of several merged runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    /// Of the merged module.
    pub slot: String,
    pub device: String,
    pub source: Source,
    pub started: DateTime<Utc>,
    pub tool_version: String,
    pub seed: u64,
    pub scenarios_sha256: String,
    pub selection: Selection,
    pub overrides: Vec<String>,
    pub identity: Identity,
    pub cases: usize,
    pub transcript: Option<String>,
}

impl Run {
    pub const VERSION: u32 = 1;
    pub const TOOL_VERSION: &str = env!("CARGO_PKG_VERSION");
    pub const REPORT_LAYOUT: &str = env!("REPORT_LAYOUT");

    /// An empty record of a run that starts now.
    pub fn starting() -> Self {
        Self { version: Self::VERSION, tool_version: Self::TOOL_VERSION.into(), started: Utc::now(), ..Self::default() }
    }

    pub fn totals(&self) -> Totals {
        Totals::of(self.modules.iter().flat_map(|module| &module.cases))
    }

    pub fn cases(&self) -> impl Iterator<Item = (&ModuleRun, &CaseResult)> {
        self.modules.iter().flat_map(|module| module.cases.iter().map(move |case| (module, case)))
    }

    /// One hash of all scenarios, whatever their order and wherever their files were.
    pub fn scenarios_sha256(&self) -> String {
        let hashes: BTreeSet<&str> = self.scenarios.iter().map(|file| &*file.sha256).collect();
        manifest::sha256(hashes.into_iter().flat_map(|hash| [hash, "\n"]).collect::<String>().as_bytes())
    }

    pub fn parts_of<'a>(&'a self, module: &'a ModuleRun) -> impl Iterator<Item = &'a Part> {
        self.parts.iter().filter(|part| part.slot == module.slot)
    }

    /// Part K of N, unless that is the whole.
    pub fn shard(&self) -> Option<(usize, usize)> {
        self.selection.shard.filter(|&(_, parts)| parts > 1)
    }

    /// Its own, and those of the runs that were merged into it.
    pub fn selections(&self) -> impl Iterator<Item = &Selection> {
        std::iter::once(&self.selection).chain(self.parts.iter().map(|part| &part.selection))
    }

    /// Every transcript that the record names.
    pub fn transcripts(&self) -> BTreeSet<&String> {
        let own = self.modules.iter().flat_map(|module| module.transcript.iter().chain(&module.later_transcripts));
        own.chain(self.parts.iter().flat_map(|part| &part.transcript)).collect()
    }

    pub fn waiver_of(&self, case: &CaseResult) -> Option<&Waiver> {
        self.waivers.as_ref()?.entries.get(case.waiver?)
    }

    /// JSON has no NaN or infinity, and a record must read back as it was written.
    pub fn drop_non_finite(&mut self) {
        for case in self.modules.iter_mut().flat_map(|module| &mut module.cases) {
            case.measurements.iter_mut().for_each(Measurement::drop_non_finite);
            case.survey.iter_mut().for_each(Survey::drop_non_finite);
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ScenarioFile {
    pub name: String,
    pub file: String,
    /// Of its text and that of the files it includes, as UTF-8 with LF line endings.
    pub sha256: String,
}

/// What narrowed the run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    pub filters: Vec<String>,
    pub tags: Vec<String>,
    pub skip_tags: Vec<String>,
    pub covers: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skip_filters: Vec<String>,
    /// The needs and risks whose cases are left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub without: Vec<String>,
    /// Part K of N, from 1.
    pub shard: Option<(usize, usize)>,
    /// The plan that the verdict is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plan: Option<String>,
    /// Other scenarios were run than those that the plan names.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub replaced_scenarios: bool,
    /// The run whose failures and errors were selected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failed_in: Option<String>,
}

/// What was at the other end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Simulator,
    /// A pseudo-terminal: some program, not a serial adapter.
    Pty,
    Replay,
    Serial,
    Network,
    /// A transport supplied through the library.
    #[default]
    Custom,
}

/// What the preflight found.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    pub variant: Option<String>,
    pub model: Option<String>,
    pub firmware: Option<String>,
    pub baud: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ModuleRun {
    /// Unique in the run: the rig's slot, the variant on the simulator, or else the device.
    pub slot: String,
    /// Which piece of hardware it is: a serial number, say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub meta: Meta,
    pub device: String,
    /// The labgrid place that it was on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    pub source: Source,
    pub identity: Identity,
    /// Relative to the run directory.
    pub transcript: Option<String>,
    /// One for each time that the run was resumed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub later_transcripts: Vec<String>,
    /// It had a fix at the start, or its slot promises a sky.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub had_sky: bool,
    /// Module time.
    pub seconds: f64,
    /// Cases for this variant that the selection left out, sharding aside. With a plan, only the plan's count.
    pub filtered_out: usize,
    /// Things worth knowing that are no verdict, such as undocumented sentences.
    pub notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Coverage>,
    /// None if no case acted on the module, or the run was killed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left: Option<Left>,
    /// A module that could not be reached has one error case, `preflight`.
    pub cases: Vec<CaseResult>,
}

/// The module's settings at the end of the run, against those that it was found with.
/// All are 0 or empty if the cases sent only queries.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Left {
    /// How many were read again and are as they were.
    pub same: usize,
    /// How many the module should have told at the start, and did not.
    pub unread: usize,
    /// What is not as it was, or could not be read again.
    pub differences: Vec<String>,
    /// The settings that could not be read at the start, and have been given their defaults.
    pub defaults: Vec<String>,
}

impl Left {
    /// Takes on what another part of the same module's run found.
    pub fn join(&mut self, other: Self) {
        self.same = self.same.max(other.same);
        self.unread = self.unread.max(other.unread);
        add_new(&mut self.differences, &other.differences);
        add_new(&mut self.defaults, &other.defaults);
    }
}

pub fn add_new<T: Clone + PartialEq>(all: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !all.contains(item) {
            all.push(item.clone());
        }
    }
}

impl ModuleRun {
    pub fn unit_or_slot(&self) -> &str {
        self.unit.as_ref().unwrap_or(&self.slot)
    }

    pub fn add_coverage(&mut self, more: Option<Coverage>) {
        self.coverage = self.coverage.take().into_iter().chain(more).reduce(Coverage::joined);
    }

    pub fn totals(&self) -> Totals {
        Totals::of(&self.cases)
    }

    pub fn is_left_changed(&self) -> bool {
        self.left.as_ref().is_some_and(|left| !left.differences.is_empty())
    }
}

/// How many cases ended in each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Flaky cases included.
    pub passed: usize,
    pub flaky: usize,
    /// Waived failures, and those at the level `should`, left out.
    pub failed: usize,
    /// Failures at the level `should`, which do not fail a run.
    pub failed_should: usize,
    pub waived: usize,
    pub errors: usize,
    pub skipped: usize,
}

impl Totals {
    /// Something passed, and nothing went wrong or failed at the level `must`.
    pub fn is_pass(&self) -> bool {
        self.passed + self.failed_should > 0 && self.failed == 0 && self.errors == 0
    }

    pub(crate) fn count(&mut self, case: &CaseResult) {
        self.flaky += usize::from(case.is_flaky());
        *match case.outcome {
            Outcome::Pass => &mut self.passed,
            Outcome::Fail if case.waiver.is_some() => &mut self.waived,
            Outcome::Fail if case.is_advisory() => &mut self.failed_should,
            Outcome::Fail => &mut self.failed,
            Outcome::Error => &mut self.errors,
            Outcome::Skipped => &mut self.skipped,
        } += 1;
    }

    pub fn of<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Self {
        let mut totals = Self::default();
        cases.into_iter().for_each(|case| totals.count(case));
        totals
    }
}
