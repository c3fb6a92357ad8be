//! `gnss-hil list`.

use super::Global;
use super::args::scenarios;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::assurance::simulate;
use crate::device::Variant;
use crate::error::Error;
use crate::record::{CaseId, Level, ModuleRun, Selection};
use crate::report::text;
use crate::scenario::Case;
use indexmap::IndexSet;
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};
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
    level: Level,
    /// The longest module time among the variants.
    seconds: f64,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let suite = args.scenarios.load(global)?;
    let variants = suite.variants(args.variant.as_deref())?;
    let timed: Vec<ModuleRun> = simulate::run_all(&suite.job(), &variants)?.into_iter().map(|(run, _)| run).collect();

    let mut seconds = HashMap::<_, f64>::new();
    for result in timed.iter().flat_map(|module| &module.cases) {
        let longest = seconds.entry(key(&result.id)).or_default();
        *longest = longest.max(result.seconds);
    }
    let mut lines = Vec::new();
    for case in suite.plan.cases.iter().filter(|case| case.is_selected(&suite.selection)) {
        let row = row(case, &variants, &suite.selection, seconds.get(&key(&case.id)).copied().unwrap_or_default());
        if !row.variants.is_empty() {
            lines.push(if args.json { serde_json::to_string(&row).map_err(Error::rig)? } else { text(&row) });
        }
    }
    if !args.json {
        lines.push("\nModule time, as the simulator takes it:".into());
        lines.extend(variants.iter().zip(&timed).map(|(variant, module)| {
            let time = humantime::format_duration(Duration::from_secs(module.seconds.ceil() as u64));
            format!("{:<10} {:>11}  {time}", variant.id, text::count(module.cases.len(), "case"))
        }));
    }
    output::result(&lines.join("\n")).map(|()| Exit::Passed)
}

fn key(id: &CaseId) -> (&str, &str, &str, usize) {
    (&id.scenario, &id.name, &id.file, id.line)
}

fn row<'a>(case: &'a Case, variants: &'a [Arc<Variant>], selection: &Selection, seconds: f64) -> Row<'a> {
    let variants = || variants.iter().filter(|variant| case.is_selected_on(Some(variant), selection));
    let risks: BTreeSet<_> = variants().flat_map(|variant| case.risks(Some(variant))).collect();
    let needs: IndexSet<_> = variants().flat_map(|variant| case.need_names(Some(variant))).collect();
    Row {
        scenario: &case.id.scenario,
        name: &case.id.name,
        file: &case.id.file,
        line: case.id.line,
        spec: case.id.spec.to_string(),
        variants: variants().map(|variant| variant.id.as_str()).collect(),
        tags: &case.tags,
        needs: needs.into_iter().collect(),
        risk: risks.iter().map(ToString::to_string).collect(),
        level: case.level,
        seconds,
    }
}

fn text(row: &Row<'_>) -> String {
    let lists = [("tags", row.tags), ("needs", &row.needs), ("risk", &row.risk)];
    let level = (!row.level.is_must()).then(|| "; level should".to_owned());
    let details =
        lists.iter().filter(|(_, list)| !list.is_empty()).map(|(key, list)| format!("; {key} {}", list.join(" ")));
    format!(
        "{:>6.1}s  {}: {}  ({}{})",
        row.seconds,
        row.scenario,
        row.name,
        row.variants.join(" "),
        details.chain(level).collect::<String>()
    )
}
