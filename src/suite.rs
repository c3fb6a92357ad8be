//! The library's way in: scenarios on a transport of the caller's own.

use crate::device::Profiles;
use crate::device::contract::Risk;
use crate::record::journal::Assembly;
use crate::record::{ModuleRun, Run, Selection, Totals, store};
use crate::report::junit;
use crate::runner::{self, Job, Slot};
use crate::scenario::{self, Plan};
use crate::transport::Transport;
use std::cell::RefCell;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

const TRANSCRIPT: &str = "transcripts/module.log";

/// A file that cannot be read, checked or written. A module's failure is a result, not an error.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

/// How to run a [`Suite`]. The fields mean what the `run` flags of the same names mean.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub variant: Option<String>,
    pub tags: Vec<String>,
    pub allow: Vec<Risk>,
    pub retries: usize,
}

/// Checked scenarios.
pub struct Suite {
    profiles: Profiles,
    plan: Plan,
}

impl Suite {
    /// Reads scenario files and directories, with the built-in profiles and those in the `devices` directories.
    pub fn load(scenarios: &[PathBuf], devices: &[PathBuf]) -> Result<Self, Error> {
        let profiles = Profiles::load(devices).map_err(error)?;
        let plan = scenario::load(scenarios, &profiles, &Default::default())
            .map_err(|errors| error(errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")))?;
        Ok(Self { profiles, plan })
    }

    /// Runs the module's cases on tokio's clock, and writes `run.json`, `junit.xml` and the transcript to `out`.
    pub async fn run(&self, transport: &mut dyn Transport, options: &Options, out: &Path) -> Result<Totals, Error> {
        let variant = options.variant.as_ref().map(|id| self.profiles.variant(id)).transpose().map_err(error)?;
        let selection = Selection { tags: options.tags.clone(), ..Selection::default() };
        let job = Job {
            selection: selection.clone(),
            allowed: options.allow.clone(),
            retries: options.retries,
            ..Job::new(&self.plan, &self.profiles)
        };
        let path = out.join(TRANSCRIPT);
        let transcript = fs::create_dir_all(path.with_file_name("")).and_then(|()| File::create(&path));
        let transcript = Box::new(transcript.map_err(|cause| error(store::Error::writing(&path, cause)))?);
        let module = ModuleRun {
            slot: "module".into(),
            device: "a custom transport".into(),
            transcript: Some(TRANSCRIPT.into()),
            ..ModuleRun::default()
        };
        let header = Run { scenarios: self.plan.files.clone(), selection, modules: vec![module], ..Run::starting() };
        let assembly = RefCell::new(Assembly::new(header));
        let report = |event| assembly.borrow_mut().apply(0, event);
        runner::run_module(&job, &Slot { variant, ..Slot::default() }, transport, Some(transcript), &report).await;

        let run = Run { finished: Some(chrono::Utc::now()), ..assembly.into_inner().finish(job.stop.reason()) };
        store::save(out, &run).map_err(error)?;
        store::write_whole(&out.join("junit.xml"), &junit::render(&run).map_err(error)?).map_err(error)?;
        Ok(run.totals())
    }
}
