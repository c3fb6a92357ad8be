//! Runs on the simulator that leave nothing on disk.

use crate::device::{Profiles, Variant};
use crate::error::Error;
use crate::parallel;
use crate::record::journal::{Assembly, Event};
use crate::record::{CaseResult, ModuleRun, Run, Source};
use crate::runner::{self, Clock, CorrectionSource, Evidence, Job, Slot, Stream};
use crate::scenario::Case;
use crate::sim::{Module, Options};
use crate::transport::Simulated;
use std::cell::RefCell;
use std::io;
use std::sync::Arc;
use std::time::Duration;

/// A runtime whose clock jumps ahead whenever its task waits. No real port may share it.
pub fn virtual_time() -> io::Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build()
}

/// The simulator's site is surveyed, its sky open and its clock right, and a base stands near it.
pub fn simulated_slot(variant: &Arc<Variant>, options: &Options, profiles: &Profiles) -> Slot {
    let base = profiles.variants().iter().find(|variant| !variant.base_mode([0.0; 3]).is_empty());
    let site = &options.site;
    Slot {
        source: Source::Simulator,
        variant: Some(variant.clone()),
        max_baud: Some(u32::MAX),
        provides_sky: true,
        reference: Some([site.latitude, site.longitude, site.height]),
        clock: Some(Clock::Simulated(options.start)),
        corrections: base.map(|base| Arc::new(SimulatedBase(base.clone(), options.clone())) as _),
        ..Slot::default()
    }
}

/// Its variant, and the rover's options.
#[derive(Debug)]
struct SimulatedBase(Arc<Variant>, Options);

#[async_trait::async_trait(?Send)]
impl CorrectionSource for SimulatedBase {
    fn name(&self) -> String {
        "the simulator's base".into()
    }

    async fn open(&self, now: Duration) -> io::Result<Stream> {
        let base = Simulated::new(Module::base_near(self.0.clone(), &self.1, now));
        Ok(Stream { why_not_base_mode: None, ..Stream::new(base) })
    }
}

/// A module's record, and the evidence of each case that passed.
type Simulation = (ModuleRun, Vec<Vec<Evidence>>);

/// The job on a sound module of each variant.
pub fn run_all(job: &Job<'_>, variants: &[Arc<Variant>]) -> Result<Vec<Simulation>, Error> {
    parallel::on_cores(variants, |variant| run(job, variant).map_err(Error::rig)).into_iter().collect()
}

pub fn run(job: &Job<'_>, variant: &Arc<Variant>) -> io::Result<Simulation> {
    let options = Options::default();
    let assembly = RefCell::new(Assembly::new(Run { modules: vec![ModuleRun::default()], ..Run::default() }));
    let slot = simulated_slot(variant, &options, job.profiles);
    let evidence = virtual_time()?.block_on(async {
        let mut transport = Simulated::new(Module::new(variant.clone(), options));
        runner::run_module(job, &slot, &mut transport, None, &|event: Event| assembly.borrow_mut().apply(0, event))
            .await
    });
    Ok((assembly.into_inner().finish(None).modules.remove(0), evidence))
}

/// One case on a fresh module that behaves as `actual`, while the runner takes it for `variant`.
pub fn try_case(
    job: &Job<'_>,
    variant: &Arc<Variant>,
    actual: &Arc<Variant>,
    case: &Case,
) -> io::Result<(CaseResult, Vec<Evidence>)> {
    let options = Options::default();
    let slot = simulated_slot(variant, &options, job.profiles);
    Ok(virtual_time()?.block_on(async {
        let mut transport = Simulated::new(Module::new(actual.clone(), options));
        runner::run_case(job, &slot, &mut transport, case).await
    }))
}
