//! Joins the rovers of a run to their sources of corrections.

#[cfg(test)]
mod tests;

use super::file_names;
use super::target::Target;
use crate::record::journal::Event;
use crate::record::store::TRANSCRIPTS;
use crate::record::{CaseId, CaseResult, Outcome, Problem};
use crate::rig::Corrections;
use crate::runner::{self, CorrectionSource, Job, Rovers, Stream};
use crate::transport::{Caster, Network};
use indexmap::IndexMap;
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// A module's part in the flow of corrections.
pub struct Member<'a> {
    pub target: &'a Target,
    pub source: Option<Arc<dyn CorrectionSource>>,
    pub rovers: Option<Arc<Rovers>>,
}

/// The targets in their order, and then the bases that are not among them.
pub fn join(targets: &[Target]) -> Vec<Member<'_>> {
    let all = targets.iter().chain(targets.iter().filter_map(Target::base));
    let mut members = IndexMap::<&str, Member<'_>>::new();
    for target in all {
        let source = target.corrections().and_then(outside_source);
        members.entry(&target.name).or_insert(Member { target, source, rovers: None });
    }
    let base_of = |target: &Target| members.get_index_of(&*target.base()?.name);
    let bases = Vec::from_iter(targets.iter().map(base_of));
    for base in 0..members.len() {
        let rovers = Vec::from_iter((0..targets.len()).filter(|&rover| bases[rover] == Some(base)));
        if rovers.is_empty() {
            continue;
        }
        // Bases serve in the order of the slots, so that two that feed each other do not wait for each other.
        let come_first = bases.get(base).copied().flatten().is_none_or(|own_base| base < own_base);
        let (end, ends) = Rovers::new(&members[base].target.name, rovers.len(), come_first);
        members[base].rovers = Some(Arc::new(end));
        rovers.into_iter().zip(ends).for_each(|(rover, end)| members[rover].source = Some(Arc::new(end)));
    }
    members.into_values().collect()
}

/// Serves the rovers that still ask, with the module held only meanwhile. Returns how it is not left as found.
pub fn serve(job: &Job<'_>, member: &Member<'_>, directory: &Path) -> Option<String> {
    let (target, rovers) = (member.target, member.rovers.as_ref()?);
    let serving = async {
        let mut differences = Vec::new();
        while let Some(request) = rovers.next_request().await {
            let opened = tokio::select! {
                biased;
                reason = job.cancel.requested() => Err(io::Error::other(reason)),
                opened = target.open() => opened,
            };
            match opened.and_then(|opened| Ok((opened, new_transcript(directory, &target.name)?))) {
                Ok(((mut transport, slot), file)) => {
                    let asked = (&**rovers, request);
                    differences.extend(runner::serve_as_base(job, &slot, &mut *transport, Box::new(file), asked).await);
                }
                Err(error) => request.refuse(error),
            }
        }
        differences
    };
    let differences =
        target.runtime().map_or_else(|error| vec![error.to_string()], |runtime| runtime.block_on(serving));
    (!differences.is_empty()).then(|| differences.join("; "))
}

/// The case that each rover of this base gains.
pub fn not_put_back(base: &Member<'_>, fault: &str) -> Event {
    let problem = Problem::new(format!("the slot `{}` served as its base, and then {fault}", base.target.name));
    let id = CaseId::added(CaseId::RIG, "putting the base back");
    Event::Case(Box::new(CaseResult::new(id, Outcome::Error, vec![problem])))
}

fn new_transcript(directory: &Path, slot: &str) -> io::Result<File> {
    let stem = file_names::stems([slot]).concat();
    let mut paths = (1..).map(|part| directory.join(TRANSCRIPTS).join(format!("{stem}.base.{part}.log")));
    File::create(paths.find(|path| !path.exists()).unwrap_or_default())
}

fn outside_source(corrections: &Corrections) -> Option<Arc<dyn CorrectionSource>> {
    match corrections {
        Corrections::Slot(_) => None,
        Corrections::Tcp(peer) => Some(Arc::new(TcpSource(peer.clone()))),
        Corrections::Ntrip(caster) => Some(Arc::new(caster.clone())),
    }
}

/// `HOST:PORT`.
#[derive(Debug)]
struct TcpSource(String);

#[async_trait::async_trait(?Send)]
impl CorrectionSource for TcpSource {
    fn name(&self) -> String {
        format!("tcp://{}", self.0)
    }

    async fn open(&self, _: Duration) -> io::Result<Stream> {
        Ok(Stream::new(Network::open(&self.0).await?))
    }
}

#[async_trait::async_trait(?Send)]
impl CorrectionSource for Caster {
    fn name(&self) -> String {
        format!("ntrip://{}/{}", self.peer, self.mount)
    }

    async fn open(&self, _: Duration) -> io::Result<Stream> {
        Ok(Stream { takes_position: true, ..Stream::new(self.connect().await?) })
    }
}
