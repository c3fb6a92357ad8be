//! `gnss-hil mutate`.

use super::coverage::{is_below, percent};
use super::exit::{Exit, Failure};
use super::rehearsal::try_case;
use super::{Global, output, parallel, scenarios};
use crate::assurance::{self, Defect, Kind, Witness};
use crate::device::Variant;
use crate::record::Outcome;
use crate::runner::Job;
use indexmap::IndexMap;
use serde::Serialize;
use std::io;
use std::sync::Arc;

/// Statistics take long, and their limits are for modules, not for the simulator.
const SLOW_TAG: &str = "measure";

#[derive(clap::Args)]
#[command(after_help = "With --covers, only the defects of those commands are planted.\n\n\
    Example:\n  gnss-hil mutate scenarios/lc29h --variant lc29h-aa --covers PAIR058,PAIR059")]
pub struct Args {
    #[command(flatten)]
    scenarios: scenarios::Args,
    /// Only this variant
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
    /// Only defects of this kind
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    kind: Vec<Kind>,
    /// Plant the defects that the profile lists as not verified, too
    #[arg(long)]
    no_exclusions: bool,
    /// One JSON object a variant
    #[arg(long)]
    json: bool,
    /// Exit 1 if less of a family's defects is caught
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0, value_parser = percent)]
    min: f64,
}

#[derive(Default, Serialize)]
struct Score {
    variant: String,
    family: String,
    planted: usize,
    caught: usize,
    survivors: Vec<Survivor>,
    /// The defects that were not planted, by the name of the profile's entry.
    excluded: IndexMap<String, Vec<String>>,
}

#[derive(Serialize)]
struct Survivor {
    defect: String,
    cases_tried: usize,
    /// Of those, how many ended in a rig error, which blames no module.
    errors: usize,
    remedy: &'static str,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Failure> {
    let mut loaded = args.scenarios.load(global)?;
    loaded.selection.skip_tags.push(SLOW_TAG.into());
    let variants = loaded.variants(args.variant.as_deref())?;
    let job = Job { selection: loaded.selection.clone(), restores: false, ..Job::new(&loaded.plan, &loaded.profiles) };
    let mut scores = Vec::new();
    for variant in &variants {
        let score = score(&args, &job, variant)?;
        output::status(&format!("{}: {} of {} caught", variant.id, score.caught, score.planted));
        scores.push(score);
    }
    if scores.iter().all(|score| score.planted == 0) {
        return Err(Failure::usage("no defect is selected"));
    }
    let families = families(&scores);
    let lines = match args.json {
        true => scores.iter().map(serde_json::to_string).collect::<Result<_, _>>().map_err(Failure::rig)?,
        false => text(&scores, &families),
    };
    output::result(&lines.join("\n"))?;
    let falls_short = |(_, [planted, caught, _]): &(&&str, &[usize; 3])| is_below(*caught, *planted, args.min);
    let short: Vec<&str> = families.iter().filter(falls_short).map(|(family, _)| *family).collect();
    if short.is_empty() {
        return Ok(Exit::Passed);
    }
    output::status(&format!("less than {}% is caught in {}", args.min, short.join(", ")));
    Ok(Exit::Failed)
}

fn score(args: &Args, job: &Job<'_>, variant: &Arc<Variant>) -> Result<Score, Failure> {
    let witnesses = witnesses(job, variant)?;
    let mut score = Score { variant: variant.id.clone(), family: variant.family.clone(), ..Score::default() };
    let covers = &job.selection.covers;
    let mut defects = assurance::defects(variant);
    defects.retain(|defect| {
        let is_covered = covers.is_empty() || covers.iter().any(|command| defect.concerns(command));
        if !is_covered || !args.kind.is_empty() && !args.kind.contains(&defect.kind) {
            return false;
        }
        let exclusion = assurance::exclusion(variant, &defect.name).filter(|_| !args.no_exclusions);
        exclusion.map(|one| score.excluded.entry(one.name.clone()).or_default().push(defect.name.clone())).is_none()
    });
    for outcome in parallel::map(&defects, |defect| hunt(job, variant, defect, &witnesses)) {
        score.survivors.extend(outcome.map_err(Failure::rig)?);
    }
    Ok(Score { planted: defects.len(), caught: defects.len() - score.survivors.len(), ..score })
}

/// The cases that pass on the sound module. One that fails there would seem to catch everything.
fn witnesses<'a>(job: &Job<'a>, variant: &Arc<Variant>) -> Result<Vec<Witness<'a>>, Failure> {
    let (cases, _) = job.plan.cases_for(Some(variant), &job.selection);
    let job = Job { keeps_evidence: true, restores: true, ..job.clone() };
    let mut witnesses = Vec::new();
    for (case, tried) in cases.iter().zip(parallel::map(&cases, |case| try_case(&job, variant, variant, case))) {
        let (result, evidence) = tried.map_err(Failure::rig)?;
        match result.outcome {
            Outcome::Pass => witnesses.push(Witness::new(variant, case, evidence, result.seconds)),
            Outcome::Skipped => {}
            Outcome::Fail | Outcome::Error => {
                let (id, cause) = (&case.id, result.problems.first().map_or("", |problem| &problem.message));
                return Err(Failure::usage(format!(
                    "{}:{}: `{}` does not pass on the sound {}, so no score can be given: {cause}",
                    id.file, id.line, id.name, variant.id
                )));
            }
        }
    }
    Ok(witnesses)
}

fn hunt(job: &Job<'_>, sound: &Arc<Variant>, defect: &Defect, all: &[Witness<'_>]) -> io::Result<Option<Survivor>> {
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

/// How many defects of each family were planted, caught and excluded.
fn families(scores: &[Score]) -> IndexMap<&str, [usize; 3]> {
    let mut families = IndexMap::<&str, [usize; 3]>::new();
    for score in scores {
        let counts = [score.planted, score.caught, score.excluded.values().map(Vec::len).sum()];
        families.entry(&score.family).or_default().iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
    }
    families
}

fn text(scores: &[Score], families: &IndexMap<&str, [usize; 3]>) -> Vec<String> {
    let mut survivors = IndexMap::<&str, IndexMap<String, Vec<&str>>>::new();
    let mut excluded = IndexMap::<(&str, &str), usize>::new();
    for score in scores {
        for one in &score.survivors {
            let note = if one.errors > 0 { ", seen only as a rig error" } else { "" };
            survivors.entry(one.remedy).or_default().entry(one.defect.clone() + note).or_default().push(&score.variant);
        }
        for (name, defects) in &score.excluded {
            *excluded.entry((&score.family, name)).or_default() += defects.len();
        }
    }
    let mut lines = Vec::new();
    for (remedy, defects) in survivors {
        lines.push(format!("Survived; a case would have to {remedy}:"));
        lines.extend(defects.iter().map(|(defect, variants)| format!("  {defect}  ({})", variants.join(" "))));
    }
    lines.extend((!excluded.is_empty()).then(|| "Not verified, as the profile says:".into()));
    lines.extend(excluded.iter().map(|((family, name), count)| format!("  {family}: {name} ({count})")));
    lines.extend((!lines.is_empty()).then(String::new));
    let row = |[family, planted, caught, score, excluded, of_all]: [&dyn std::fmt::Display; 6]| {
        format!("{family:<10}{planted:>9}{caught:>9}{score:>9}{excluded:>10}{of_all:>21}")
    };
    lines.push(row([&"family", &"planted", &"caught", &"score", &"excluded", &"excluded as missed"]));
    lines.extend(families.iter().map(|(family, [planted, caught, excluded])| {
        // Rounded down, so that a survivor never hides behind 100.0%.
        let share =
            |of| (caught * 1000).checked_div(of).map_or("-".into(), |share| format!("{:.1}%", share as f64 / 10.0));
        row([family, planted, caught, &share(*planted), excluded, &share(planted + excluded)])
    }));
    lines
}
