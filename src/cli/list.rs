//! `gnss-hil list`.

use super::Global;
use super::args::scenarios;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::assurance::simulate;
use crate::device::Variant;
use crate::error::Error;
use crate::record::ModuleRun;
use crate::scenario::Case;
use serde::Serialize;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gnss-hil list scenarios/lc29h --variant lc29h-ba --tag smoke")]
pub struct Args {
    #[command(flatten)]
    scenarios: scenarios::Args,
    /// Only the cases of this variant
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
    /// One JSON object a case
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row<'a> {
    scenario: &'a str,
    name: &'a str,
    file: &'a str,
    line: usize,
    spec: String,
    variants: Vec<&'a str>,
    tags: &'a [String],
    needs: Vec<String>,
    risk: Vec<String>,
    /// The longest module time among the variants.
    seconds: f64,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let suite = args.scenarios.load(global)?;
    let variants = suite.variants(args.variant.as_deref())?;
    let timed: Vec<ModuleRun> = simulate::run_all(&suite.job(), &variants)?.into_iter().map(|(run, _)| run).collect();

    // Each module's results are in the order of the plan.
    let mut results: Vec<_> = timed.iter().map(|module| module.cases.iter().peekable()).collect();
    let mut lines = Vec::new();
    for case in suite.plan.cases.iter().filter(|case| case.is_selected(&suite.selection)) {
        let times = results.iter_mut().filter_map(|results| results.next_if(|result| result.id == case.id));
        let row = row(case, &variants, times.map(|result| result.seconds).fold(0.0, f64::max));
        if !row.variants.is_empty() {
            lines.push(if args.json { serde_json::to_string(&row).map_err(Error::rig)? } else { text(&row) });
        }
    }
    if !args.json {
        lines.push("\nModule time, as the simulator takes it:".into());
        lines.extend(variants.iter().zip(&timed).map(|(variant, module)| {
            let time = humantime::format_duration(Duration::from_secs(module.seconds.ceil() as u64));
            format!("{:<10} {:>5} cases  {time}", variant.id, module.cases.len())
        }));
    }
    output::result(&lines.join("\n")).map(|()| Exit::Passed)
}

fn row<'a>(case: &'a Case, variants: &'a [Arc<Variant>], seconds: f64) -> Row<'a> {
    let variants = || variants.iter().filter(|variant| case.is_for(Some(variant)));
    let risks: BTreeSet<_> = variants().flat_map(|variant| case.risks(Some(variant))).collect();
    Row {
        scenario: &case.id.scenario,
        name: &case.id.name,
        file: &case.id.file,
        line: case.id.line,
        spec: case.id.spec.to_string(),
        variants: variants().map(|variant| variant.id.as_str()).collect(),
        tags: &case.tags,
        needs: case.needs.iter().map(|need| format!("{need:?}").to_lowercase()).collect(),
        risk: risks.iter().map(ToString::to_string).collect(),
        seconds,
    }
}

fn text(row: &Row<'_>) -> String {
    let lists = [("tags", row.tags), ("needs", &row.needs), ("risk", &row.risk)];
    let details =
        lists.iter().filter(|(_, list)| !list.is_empty()).map(|(key, list)| format!("; {key} {}", list.join(" ")));
    format!(
        "{:>6.1}s  {}: {}  ({}{})",
        row.seconds,
        row.scenario,
        row.name,
        row.variants.join(" "),
        details.collect::<String>()
    )
}
