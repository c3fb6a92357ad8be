//! `gnss-hil run`.

use super::execute::execute;
use super::exit::{Exit, Failure};
use super::publish::{self, Publisher};
use super::scenarios::{self, Loaded};
use super::{Global, directory, signals, targets};
use crate::device::contract::Risk;
use crate::record::{Limit, Run, Selection};
use crate::runner::Job;
use crate::yaml::{parse_duration, suggest};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  gnss-hil run scenarios/lc29h --device sim
  gnss-hil run scenarios --device /dev/ttyUSB0 --tag smoke
  gnss-hil run scenarios --rig rig.yaml --allow nvm,factory-reset,baud,sleep --out results
  gnss-hil run scenarios/nmea --device /dev/ttyUSB0 --listen
  gnss-hil run my.yaml --device replay:drive.nmea --variant lc29h-aa";

#[derive(clap::Args, Clone)]
#[group(id = "run")]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub scenarios: scenarios::Args,
    /// The run directory [default: a new one under reports/]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Write no byte to the port: find the baud rate by listening, and skip the cases that would send
    #[arg(long, conflicts_with = "allow")]
    pub listen: bool,
    /// Risks that cases may take on hardware
    #[arg(long, value_name = "RISK", value_delimiter = ',')]
    allow: Vec<Risk>,
    /// Try a case that did not pass up to N more times; a later pass is marked flaky
    #[arg(long, value_name = "N", default_value_t = 0)]
    retries: usize,
    /// Stop all modules at the first failure or error
    #[arg(long)]
    fail_fast: bool,
    /// Give up a case after this much module time
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    case_timeout: Option<Duration>,
    /// Stop the run after this long
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pub timeout: Option<Duration>,
    /// Run part K of N of each module's cases
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// Replace a measurement's limit, such as "cold start median=..40"
    #[arg(long, value_name = "NAME=MIN..MAX", value_parser = limit)]
    limit: Vec<(String, Limit)>,
    /// Who ran it, for the sign-off report [default: the login name]
    #[arg(long, value_name = "NAME")]
    operator: Option<String>,
    #[command(flatten)]
    pub publish: publish::Args,
    #[command(flatten)]
    pub targets: targets::Args,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Failure> {
    let loaded = args.scenarios.load(global)?;
    let job = args.job(&loaded)?;
    let (rig, targets) = args.targets.resolve(&loaded)?;
    let publisher = Publisher::prepare(&args.publish)?;
    let directory = directory::prepare(args.out.as_deref())?;
    signals::watch(job.stop.clone(), args.timeout).map_err(Failure::rig)?;
    let run = execute(&job, &targets, Run { rig, ..args.header(&job) }, &directory, global.verbose)?;
    let interrupted = run.stopped.as_deref() == Some(signals::INTERRUPTED);
    let exit = publisher.publish(&directory, run)?;
    Ok(if interrupted { Exit::Interrupted } else { exit })
}

impl Args {
    pub fn job<'a>(&self, loaded: &'a Loaded) -> Result<Job<'a>, Failure> {
        let measurements = || loaded.plan.cases.iter().flat_map(|case| &case.uses.measurements);
        if let Some((name, _)) = self.limit.iter().find(|(name, _)| !measurements().any(|known| known == name)) {
            return Err(Failure::usage(format!("--limit: no case measures `{name}`{}", suggest(name, measurements()))));
        }
        Ok(Job {
            selection: Selection { shard: self.shard, ..loaded.selection.clone() },
            allowed: self.allow.clone(),
            limits: self.limit.iter().cloned().collect(),
            retries: self.retries,
            fail_fast: self.fail_fast,
            case_time: self.case_timeout,
            seed: self.targets.simulator.seed,
            keeps_evidence: true,
            listens_only: self.listen,
            ..Job::new(&loaded.plan, &loaded.profiles)
        })
    }

    /// The record of a run that starts now.
    pub fn header(&self, job: &Job<'_>) -> Run {
        let values = self.scenarios.set.iter().map(|(name, value)| format!("{name} set to {value}"));
        let limits = self.limit.iter().map(|(name, limit)| format!("limit of {name} set to {limit}"));
        let login = || ["USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
        Run {
            operator: self.operator.clone().or_else(login),
            seed: job.seed,
            scenarios: job.plan.files.clone(),
            selection: job.selection.clone(),
            overrides: values.chain(limits).collect(),
            ..Run::starting()
        }
    }
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers.filter(|&(part, parts)| (1..=parts).contains(&part)).ok_or("write K/N, with K from 1 to N".into())
}

fn limit(text: &str) -> Result<(String, Limit), String> {
    let (name, range) = scenarios::assignment(text)?;
    let end = |text: &str| match text.trim() {
        "" => Some(None),
        number => crate::protocol::value::number(number).map(Some),
    };
    let ends = range.split_once("..").and_then(|(min, max)| end(min).zip(end(max)));
    let limit = ends.map(|(min, max)| Limit { min, max, provisional: false }).filter(Limit::is_set);
    Ok((name, limit.ok_or("write the limit as MIN..MAX, MIN.. or ..MAX")?))
}
