//! The engine: scenarios and modules in, a run directory out. The program and the library both use it.

mod corrections;
pub mod directory;
pub mod execute;
pub mod failed;
mod file_names;
pub mod plans;
pub mod probe;
pub mod publish;
pub mod rebuild;
pub mod resume;
pub mod signing;
pub mod snapshot;
pub mod stored;
pub mod target;
pub mod update;
pub mod verify;

use crate::device::contract::Risk;
use crate::device::{Profiles, Variant};
use crate::error::Error;
use crate::record::{ModuleRun, Run, Selection, Totals};
use crate::rig::state;
use crate::runner::{Job, Slot};
use crate::scenario::file::Named;
use crate::scenario::{self, Plan};
use crate::transport::Transport;
use directory::RunDirectory;
use execute::Recorder;
use plans::NamedPlan;
use publish::Publisher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MOST_ERRORS_SHOWN: usize = 50;

/// How to run a [`Suite`]. `variant`, `tags`, `allow` and `retries` mean what the flags of `gnss-hil run` mean.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The variant that the module must be.
    pub variant: Option<String>,
    /// Only the cases with one of these tags.
    pub tags: Vec<String>,
    /// The risks that cases may take.
    pub allow: Vec<Risk>,
    /// How often to try a case again that did not pass.
    pub retries: usize,
    /// A lasting name for the module's port. The run locks it, and puts back what a killed run left changed there.
    /// Without it, only a killed run with the same `out` is known.
    pub port: Option<String>,
}

/// Checked scenarios.
pub struct Suite {
    pub(crate) profiles: Profiles,
    pub(crate) plan: Plan,
    pub(crate) selection: Selection,
    pub(crate) named_plan: Option<NamedPlan>,
}

impl Suite {
    /// Reads scenario files and directories, with the built-in profiles and those in the `devices` directories.
    pub fn load(scenarios: &[PathBuf], devices: &[PathBuf]) -> Result<Self, Error> {
        Self::load_with(scenarios, devices, &Named::new())
    }

    /// Runs the module's cases on tokio's clock, and writes the same directory to `out` as `gnss-hil run` does.
    /// An earlier run in it is moved aside, and any other file that would be overwritten is an error.
    pub async fn run(&self, transport: &mut dyn Transport, options: &Options, out: &Path) -> Result<Totals, Error> {
        let selection = Selection { tags: options.tags.clone(), ..Selection::default() };
        self.plan.check_selection(&selection, &self.profiles).map_err(Error::input)?;
        let job = Job { selection, allowed: options.allow.clone(), retries: options.retries, ..self.job() };
        let port = options.port.as_deref();
        let slot = Slot {
            variant: self.profiles.named(options.variant.as_deref())?,
            pending_file: Some(port.map_or_else(|| out.join(state::PENDING), |port| state::file(port, state::PENDING))),
            ..Slot::default()
        };
        let _lock = port.map(state::Lock::take).transpose().map_err(Error::rig)?;
        let mut directory = RunDirectory::among_other_files(out)?;
        directory.move_earlier_run()?;
        let device = port.unwrap_or("a custom transport").into();
        let module = ModuleRun { slot: "module".into(), device, source: slot.source, ..ModuleRun::default() };
        let recorder = Recorder::start(&job, Run { modules: vec![module], ..execute::start(&job) }, &[0], out, &())?;
        recorder.run_module(0, &slot, transport).await;
        let published = Publisher::default().publish(out, recorder.finish());
        published.written.map(|()| published.run.totals())
    }

    /// `overrides` replace the scenarios' `values`.
    pub(crate) fn load_with(scenarios: &[PathBuf], devices: &[PathBuf], overrides: &Named) -> Result<Self, Error> {
        let profiles = Profiles::load(devices)?;
        let plan = scenario::load(scenarios, &profiles, overrides).map_err(|errors| {
            let mut lines: Vec<String> = errors.iter().take(MOST_ERRORS_SHOWN).map(ToString::to_string).collect();
            if errors.len() > MOST_ERRORS_SHOWN {
                lines.push(format!("and {} more", errors.len() - MOST_ERRORS_SHOWN));
            }
            Error::input(lines.join("\nerror: "))
        })?;
        Ok(Self { profiles, plan, selection: Selection::default(), named_plan: None })
    }

    /// The selected cases, with nothing allowed and no limits.
    pub(crate) fn job(&self) -> Job<'_> {
        let scope = self.named_plan.as_ref().map(NamedPlan::selection).unwrap_or_default();
        Job { selection: self.selection.clone(), scope, ..Job::new(&self.plan, &self.profiles) }
    }

    /// The variants that have a selected case, or the one that is named.
    pub(crate) fn variants(&self, id: Option<&str>) -> Result<Vec<Arc<Variant>>, Error> {
        let mut variants = self.plan.variants(self.profiles.variants(), &self.selection);
        if let Some(named) = self.profiles.named(id)? {
            variants.retain(|variant| variant.id == named.id);
        }
        if variants.is_empty() {
            return Err(Error::input("no selected case is for that variant"));
        }
        Ok(variants.into_iter().cloned().collect())
    }
}
