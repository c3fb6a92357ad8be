//! `gnss-hil coverage`.

use super::Global;
use super::args::scenarios;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::assurance::{self, simulate};
use crate::error::Error;
use crate::record::{Coverage, Covered, Outcome};
use serde::Serialize;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gnss-hil coverage scenarios/lc29h --variant lc29h-ba --min 100")]
pub struct Args {
    #[command(flatten)]
    scenarios: scenarios::Args,
    /// Only this variant
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
    /// One JSON object a variant
    #[arg(long)]
    json: bool,
    /// Exit 1 if any of a variant's four figures is below this
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0, value_parser = percent)]
    min: f64,
}

#[derive(Serialize)]
struct Row<'a> {
    variant: &'a str,
    /// Cases that failed or ended in an error, and so count for nothing.
    not_passed: usize,
    #[serde(flatten)]
    coverage: Coverage,
}

pub fn percent(text: &str) -> Result<f64, String> {
    let number = text.trim_end_matches('%').parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("not a number from 0 to 100".into())
}

pub fn is_below(part: usize, whole: usize, percent: f64) -> bool {
    part as f64 * 100.0 < whole as f64 * percent
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let suite = args.scenarios.load(global)?;
    let variants = suite.variants(args.variant.as_deref())?;
    let mut rows = Vec::new();
    for (variant, (module, evidence)) in variants.iter().zip(simulate::run_all(&suite.job(), &variants)?) {
        let not_passed =
            module.cases.iter().filter(|case| matches!(case.outcome, Outcome::Fail | Outcome::Error)).count();
        rows.push(Row { variant: &variant.id, not_passed, coverage: assurance::coverage(variant, &evidence) });
    }
    output::result(&if args.json { output::json_lines(&rows)? } else { text(&rows).join("\n") })?;
    let falls_short = |row: &&Row<'_>| row.figures().iter().any(|(_, one)| is_below(one.covered, one.total, args.min));
    let short: Vec<&str> = rows.iter().filter(falls_short).map(|row| row.variant).collect();
    if short.is_empty() {
        return Ok(Exit::Passed);
    }
    output::status(&format!("coverage is below {}% on {}", args.min, short.join(", ")));
    Ok(Exit::Failed)
}

impl Row<'_> {
    fn figures(&self) -> [(&'static str, &Covered); 4] {
        let Coverage { commands, range_ends, refusals, messages, .. } = &self.coverage;
        [("commands", commands), ("range ends", range_ends), ("refusals", refusals), ("messages", messages)]
    }
}

fn text(rows: &[Row<'_>]) -> Vec<String> {
    let mut lines = Vec::new();
    for row in rows {
        if row.not_passed > 0 {
            lines.push(format!("{}: cases that did not pass, and do not count: {}", row.variant, row.not_passed));
        }
        for (name, one) in row.figures().iter().filter(|(_, one)| !one.missing.is_empty()) {
            lines.push(format!("{} lacks {name}: {}", row.variant, one.missing.join(", ")));
        }
    }
    if !lines.is_empty() {
        lines.push(String::new());
    }
    let line =
        |first: &str, cells: [String; 4]| format!("{first:<10}{}", cells.map(|cell| format!("{cell:>12}")).concat());
    lines.extend(rows.first().map(|row| line("variant", row.figures().map(|(name, _)| name.into()))));
    lines.extend(
        rows.iter()
            .map(|row| line(row.variant, row.figures().map(|(_, one)| format!("{}/{}", one.covered, one.total)))),
    );
    lines
}
