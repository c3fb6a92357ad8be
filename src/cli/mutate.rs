//! `gnss-hil mutate`.

use super::Global;
use super::args::scenarios;
use super::coverage::{is_below, percent};
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::assurance::Kind;
use crate::assurance::mutation::{self, Score, Total};
use crate::error::Error;
use indexmap::IndexMap;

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

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let mut suite = args.scenarios.load(global)?;
    suite.selection.skip_tags.push(SLOW_TAG.into());
    let variants = suite.variants(args.variant.as_deref())?;
    let job = suite.job();
    let mut scores = Vec::new();
    for variant in &variants {
        let score = mutation::score(&job, variant, &args.kind, !args.no_exclusions)?;
        output::status(&format!("{}: {} of {} caught", variant.id, score.caught, score.planted));
        scores.push(score);
    }
    if scores.iter().all(|score| score.planted == 0) {
        return Err(Error::input("no defect is selected"));
    }
    let families = mutation::by_family(&scores);
    output::result(&if args.json { output::json_lines(&scores)? } else { text(&scores, &families).join("\n") })?;
    let falls_short = |(_, total): &(&&str, &Total)| is_below(total.caught, total.planted, args.min);
    let short: Vec<&str> = families.iter().filter(falls_short).map(|(family, _)| *family).collect();
    if short.is_empty() {
        return Ok(Exit::Passed);
    }
    output::status(&format!("less than {}% is caught in {}", args.min, short.join(", ")));
    Ok(Exit::Failed)
}

fn text(scores: &[Score], families: &IndexMap<&str, Total>) -> Vec<String> {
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
    if !excluded.is_empty() {
        lines.push("Not verified, as the profile says:".into());
    }
    lines.extend(excluded.iter().map(|((family, name), count)| format!("  {family}: {name} ({count})")));
    if !lines.is_empty() {
        lines.push(String::new());
    }
    let row = |[family, planted, caught, score, excluded, of_all]: [&dyn std::fmt::Display; 6]| {
        format!("{family:<10}{planted:>9}{caught:>9}{score:>9}{excluded:>10}{of_all:>21}")
    };
    lines.push(row([&"family", &"planted", &"caught", &"score", &"excluded", &"excluded as missed"]));
    lines.extend(families.iter().map(|(family, Total { planted, caught, excluded })| {
        // Rounded down, so that a survivor never hides behind 100.0%.
        let share =
            |of| (caught * 1000).checked_div(of).map_or("-".into(), |share| format!("{:.1}%", share as f64 / 10.0));
        row([family, planted, caught, &share(*planted), excluded, &share(planted + excluded)])
    }));
    lines
}
