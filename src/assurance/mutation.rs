//! Plants each defect in the simulator, and looks for a case that fails on it.
//!
//! Each case runs on a fresh module with seed 0. A failure at either level catches the defect; a rig error or a skip
//! does not. If a case does not pass on the sound module, there is no score.

use super::candidates::Witness;
use super::defects::{Defect, Kind};
use super::simulate::try_case;
use crate::device::Variant;
use crate::error::Error;
use crate::parallel;
use crate::record::Outcome;
use crate::runner::{Job, Slot};
use indexmap::IndexMap;
use serde::Serialize;
use std::io;
use std::sync::Arc;

#[derive(Default, Serialize)]
pub struct Score {
    pub variant: String,
    pub family: String,
    pub planted: usize,
    pub caught: usize,
    pub survivors: Vec<Survivor>,
    /// The defects that were not planted, by the name of the profile's entry.
    pub excluded: IndexMap<String, Vec<String>>,
}

#[derive(Serialize)]
pub struct Survivor {
    pub defect: String,
    pub cases_tried: usize,
    /// Of those, how many ended in a rig error, which blames no module.
    pub errors: usize,
    pub remedy: &'static str,
}

/// A family's defects.
#[derive(Default)]
pub struct Total {
    pub planted: usize,
    pub caught: usize,
    pub excluded: usize,
}

pub fn by_family(scores: &[Score]) -> IndexMap<&str, Total> {
    let mut families = IndexMap::<&str, Total>::new();
    for score in scores {
        let total = families.entry(&score.family).or_default();
        total.planted += score.planted;
        total.caught += score.caught;
        total.excluded += score.excluded.values().map(Vec::len).sum::<usize>();
    }
    families
}

/// Plants the defects of these `kinds`, or of all if there are none, in the commands that the job covers.
pub fn score(job: &Job<'_>, variant: &Arc<Variant>, kinds: &[Kind], with_exclusions: bool) -> Result<Score, Error> {
    let witnesses = witnesses(job, variant)?;
    let mut score = Score { variant: variant.id.clone(), family: variant.family.clone(), ..Score::default() };
    let covers = &job.selection.covers;
    let mut planted = Vec::new();
    for defect in super::defects(variant) {
        let is_covered = covers.is_empty() || covers.iter().any(|command| defect.concerns(command));
        if !is_covered || !kinds.is_empty() && !kinds.contains(&defect.kind) {
            continue;
        }
        match super::exclusion(variant, &defect.name) {
            Some(entry) if with_exclusions => score.excluded.entry(entry.name.clone()).or_default().push(defect.name),
            _ => planted.push(defect),
        }
    }
    // Each module is thrown away after one case.
    let job = Job { keeps_evidence: false, restores: false, ..job.clone() };
    for outcome in parallel::on_cores(&planted, |defect| try_to_catch(&job, variant, defect, &witnesses)) {
        score.survivors.extend(outcome.map_err(Error::rig)?);
    }
    Ok(Score { planted: planted.len(), caught: planted.len() - score.survivors.len(), ..score })
}

/// The cases that pass on the sound module. One that fails there would seem to catch everything.
fn witnesses<'a>(job: &Job<'a>, variant: &Arc<Variant>) -> Result<Vec<Witness<'a>>, Error> {
    let (cases, _) = job.cases_for(Some(variant), &Slot::default());
    let mut witnesses = Vec::new();
    for (case, tried) in cases.iter().zip(parallel::on_cores(&cases, |case| try_case(job, variant, variant, case))) {
        let (result, evidence) = tried.map_err(Error::rig)?;
        match result.outcome {
            Outcome::Pass => witnesses.push(Witness::new(variant, case, evidence, result.seconds)),
            Outcome::Skipped => {}
            Outcome::Fail | Outcome::Error => {
                let (id, cause) = (&case.id, result.problems.first().map_or("", |problem| &problem.message));
                return Err(Error::input(format!(
                    "{}:{}: `{}` does not pass on the sound {}, so no score can be given: {cause}",
                    id.file, id.line, id.name, variant.id
                )));
            }
        }
    }
    Ok(witnesses)
}

fn try_to_catch(
    job: &Job<'_>,
    sound: &Arc<Variant>,
    defect: &Defect,
    all: &[Witness<'_>],
) -> io::Result<Option<Survivor>> {
    let (mutant, witnesses) = (Arc::new(defect.planted_in(sound)), defect.witnesses(all));
    let mut errors = 0;
    for witness in &witnesses {
        match try_case(job, sound, &mutant, witness.case)?.0.outcome {
            Outcome::Fail => return Ok(None),
            outcome => errors += usize::from(outcome == Outcome::Error),
        }
    }
    Ok(Some(Survivor {
        defect: defect.name.clone(),
        cases_tried: witnesses.len(),
        errors,
        remedy: defect.kind.remedy(),
    }))
}
