//! `gnss-hil run`.

use super::Global;
use super::args::{publish, scenarios, targets};
use super::terminal::exit::Exit;
use super::terminal::progress::Progress;
use super::terminal::signals;
use crate::device::contract::Risk;
use crate::error::Error;
use crate::record::{Limit, Run, Selection};
use crate::runner::{Job, StopReason};
use crate::scenario::action::limit_from_range;
use crate::suite::{Suite, directory, execute};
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

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let suite = args.scenarios.load(global)?;
    let job = args.job(&suite)?;
    let (rig, targets) = args.targets.resolve(&suite)?;
    let publisher = args.publish.publisher()?;
    let directory = directory::prepare(args.out.as_deref())?;
    signals::watch(job.cancel.clone(), args.timeout).map_err(Error::rig)?;
    let header = Run { rig, ..args.header(&job) };
    let run = execute::execute(&job, &targets, header, &directory, &Progress::new(global.verbose))?;
    unless_interrupted(&job, publish::show(publisher.publish(&directory, run))?)
}

pub fn unless_interrupted(job: &Job<'_>, exit: Exit) -> Result<Exit, Error> {
    Ok(if job.cancel.reason() == Some(StopReason::Interrupted) { Exit::Interrupted } else { exit })
}

impl Args {
    pub fn job<'a>(&self, suite: &'a Suite) -> Result<Job<'a>, Error> {
        let measurements = || suite.plan.cases.iter().flat_map(|case| &case.uses.measurements);
        if let Some((name, _)) = self.limit.iter().find(|(name, _)| !measurements().any(|known| known == name)) {
            return Err(Error::input(format!("--limit: no case measures `{name}`{}", suggest(name, measurements()))));
        }
        Ok(Job {
            selection: Selection { shard: self.shard, ..suite.selection.clone() },
            allowed: self.allow.clone(),
            limits: self.limit.iter().cloned().collect(),
            retries: self.retries,
            fail_fast: self.fail_fast,
            case_time: self.case_timeout,
            seed: self.targets.simulator.seed,
            listens_only: self.listen,
            ..suite.job()
        })
    }

    /// The record of a run that starts now.
    pub fn header(&self, job: &Job<'_>) -> Run {
        let values = self.scenarios.set.iter().map(|(name, value)| format!("{name} set to {value}"));
        let limits = self.limit.iter().map(|(name, limit)| format!("limit of {name} set to {limit}"));
        let run = execute::start(job);
        Run {
            operator: self.operator.clone().or(run.operator.clone()),
            overrides: values.chain(limits).collect(),
            ..run
        }
    }
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers.filter(|&(part, parts)| (1..=parts).contains(&part)).ok_or("write K/N, with K from 1 to N".into())
}

fn limit(text: &str) -> Result<(String, Limit), String> {
    let (name, range) = scenarios::assignment(text)?;
    match limit_from_range(&range)? {
        Limit { min: Some(min), max: Some(max), .. } if min > max => {
            Err("MIN is above MAX, so no value meets this".into())
        }
        limit => Ok((name, limit)),
    }
}
