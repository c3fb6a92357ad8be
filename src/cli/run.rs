//! `gnss-hil run`.

use super::Global;
use super::args::scenarios::or_planned;
use super::args::{out, publish, scenarios, targets, unit};
use super::terminal::exit::Exit;
use super::terminal::progress::with_progress;
use super::terminal::{output, signals};
use crate::device::contract::Risk;
use crate::error::Error;
use crate::record::{Arguments, Limit, Run, Selection};
use crate::runner::{Job, StopReason};
use crate::scenario::action::{Limits, limit_override};
use crate::suite::publish::{Published, Publisher};
use crate::suite::stored::{is_among, load};
use crate::suite::target::Target;
use crate::suite::{Suite, execute, failed};
use crate::yaml::{parse_duration, suggest};
use std::path::{Path, PathBuf};
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  gnss-hil run scenarios/lc29h --device sim --strict
  gnss-hil run scenarios --device /dev/ttyUSB0 --tag smoke --strict
  gnss-hil run scenarios --rig rig.yaml --allow nvm,factory-reset,baud,sleep --strict --out results
  gnss-hil run --plan incoming --device /dev/ttyUSB0 --unit SN-0042 --meta lot=2614
  gnss-hil run --resume results
  gnss-hil run scenarios/nmea --device /dev/ttyUSB0 --listen --strict
  gnss-hil run my.yaml --device replay:drive.nmea --variant lc29h-aa --strict";

#[derive(clap::Args, Clone)]
#[group(id = "run")]
#[command(after_help = EXAMPLES, mut_arg("paths", |paths| paths.required_unless_present_any(["resume", "failed"])))]
pub struct Args {
    #[command(flatten)]
    pub scenarios: scenarios::Args,
    /// The run directory; an earlier run in it is moved aside [default: a new one under reports/]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Finish this interrupted or killed run in its own directory, with the arguments that it had
    #[arg(long, value_name = "RUN")]
    pub resume: Option<PathBuf>,
    /// Only the cases that failed or erred in this run
    #[arg(long, value_name = "RUN")]
    pub failed: Option<PathBuf>,
    /// Write no byte to the port: find the baud rate by listening, and skip the cases that would send
    #[arg(long, conflicts_with = "allow")]
    pub listen: bool,
    /// Risks that cases may take on hardware
    #[arg(long, value_name = "RISK", value_delimiter = ',')]
    allow: Vec<Risk>,
    /// Try a case that did not pass up to N more times; a later pass is marked flaky. A hang or a reboot is not tried again
    #[arg(long, value_name = "N")]
    retries: Option<usize>,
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
    unit: unit::Args,
    #[command(flatten)]
    pub publish: publish::Args,
    #[command(flatten)]
    pub targets: targets::Args,
    /// From the run that `--failed` names.
    #[arg(skip)]
    taken_over: Arguments,
}

/// What the arguments name, read and checked.
pub struct Inputs {
    pub suite: Suite,
    pub rig: Option<String>,
    pub targets: Vec<Target>,
}

pub fn run(mut args: Args, global: &Global) -> Result<Exit, Error> {
    let (directory, (Inputs { suite, rig, targets }, publisher)) =
        out::take_after(args.out.clone().as_deref(), || {
            let inputs = args.read(global)?;
            let publisher = Publisher::prepare(args.waivers(&inputs.suite), args.publish.baseline.as_deref())?;
            Ok((inputs, publisher))
        })?;
    // A resumed run reads it again.
    if is_among(directory.path(), args.failed.as_slice()) {
        args.failed = directory.earlier_run.clone();
    }
    let job = args.job(&suite);
    signals::watch(job.cancel.clone(), args.timeout).map_err(Error::rig)?;
    publisher.keep_baseline(directory.path())?;
    let header = Run { rig, ..args.header(&suite, &job, global) };
    let run = with_progress(&job, global.verbose, |progress| {
        execute::execute(&job, &targets, header, directory.path(), progress)
    })?;
    show(&job, publisher.publish(directory.path(), run))
}

/// Prints the summary, and gives the exit code.
pub fn show(job: &Job<'_>, published: Published) -> Result<Exit, Error> {
    let shown = publish::show(published);
    if job.cancel.reason() != Some(StopReason::Interrupted) {
        return shown;
    }
    // The terminal may be gone.
    shown.err().into_iter().for_each(output::error);
    Ok(Exit::Interrupted)
}

impl Args {
    pub fn read(&mut self, global: &Global) -> Result<Inputs, Error> {
        let earlier = self.failed.as_deref().map(load).transpose()?;
        if let Some(earlier) = &earlier {
            self.take_tests_of(earlier)?;
        }
        let suite = self.scenarios.load(global)?;
        self.check_limits(&suite)?;
        let (rig, mut targets) = self.targets.resolve(&suite)?;
        self.unit.label(&mut targets)?;
        if let Some(earlier) = &earlier {
            let job = self.job(&suite);
            for note in failed::select(earlier, &job, &self.header(&suite, &job, global), &mut targets)? {
                output::status(&format!("note: {note}"));
            }
        }
        Ok(Inputs { suite, rig, targets })
    }

    /// Without scenarios of its own, a run of the failures judges them as the earlier run did.
    fn take_tests_of(&mut self, earlier: &Run) -> Result<(), Error> {
        let scenarios = &mut self.scenarios;
        if !scenarios.paths.is_empty() || scenarios.plan.is_some() {
            return Ok(());
        }
        let given = |name: &str| earlier.arguments.get(name).into_iter().flatten();
        scenarios.plan = given("plan").next().cloned();
        if scenarios.plan.is_none() || earlier.selection.replaced_scenarios {
            scenarios.paths = earlier.scenarios.iter().map(|scenario| PathBuf::from(&scenario.file)).collect();
        }
        self.taken_over = earlier.arguments.clone();
        self.taken_over.retain(|name, _| ["plan", "set", "limit"].contains(&name.as_str()));
        let values: Result<Vec<_>, _> = given("set").map(|text| scenarios::assignment(text)).collect();
        let limits: Result<Vec<_>, _> = given("limit").map(|text| limit(text)).collect();
        scenarios.set.splice(..0, values.map_err(Error::input)?);
        self.limit.splice(..0, limits.map_err(Error::input)?);
        Ok(())
    }

    fn check_limits(&self, suite: &Suite) -> Result<(), Error> {
        let measurements = || suite.plan.cases.iter().flat_map(|case| &case.uses.measurements);
        let limits = self.limits(suite);
        let Some(name) = limits.keys().find(|&name| !measurements().any(|known| known == name)) else { return Ok(()) };
        let cause = format!("no case measures `{name}`{}", suggest(name, measurements()));
        Err(match &suite.named_plan {
            Some(plan) if plan.limits.contains_key(name) => plan.error(cause).into(),
            _ => Error::input(format!("--limit: {cause}")),
        })
    }

    fn limits(&self, suite: &Suite) -> Limits {
        let mut limits = suite.named_plan.as_ref().map(|plan| plan.limits.clone()).unwrap_or_default();
        limits.extend(self.limit.iter().cloned());
        limits
    }

    pub fn waivers<'a>(&'a self, suite: &'a Suite) -> Option<&'a Path> {
        self.publish.waivers.as_deref().or(suite.named_plan.as_ref().and_then(|plan| plan.waivers.as_deref()))
    }

    pub fn job<'a>(&self, suite: &'a Suite) -> Job<'a> {
        let plan = suite.named_plan.as_ref();
        let failed_in = self.failed.as_ref().map(|run| run.display().to_string());
        Job {
            selection: Selection { shard: self.shard, failed_in, ..suite.selection.clone() },
            allowed: or_planned(&self.allow, plan.map(|plan| &plan.allow)),
            limits: self.limits(suite),
            retries: self.retries.or(plan.map(|plan| plan.retries)).unwrap_or(0),
            fail_fast: self.fail_fast,
            case_time: self.case_timeout,
            seed: self.targets.simulator.seed,
            listens_only: self.listen,
            ..suite.job()
        }
    }

    /// The record of a run that starts now.
    pub fn header(&self, suite: &Suite, job: &Job<'_>, global: &Global) -> Run {
        let values = self.scenarios.values(suite.named_plan.as_ref());
        let values = values.iter().map(|(name, value)| format!("{name} set to {}", value.0));
        let limits = job.limits.iter().map(|(name, limit)| format!("limit of {name} set to {limit}"));
        let mut arguments = self.taken_over.clone();
        for (name, values) in &global.arguments {
            arguments.entry(name.clone()).or_default().extend(values.iter().cloned());
        }
        arguments.extend(job.selection.failed_in.clone().map(|run| ("failed".into(), vec![run])));
        let run = execute::start(job);
        Run {
            operator: self.operator.clone().or(run.operator.clone()),
            overrides: values.chain(limits).collect(),
            strict: self.publish.strict || suite.named_plan.is_some(),
            arguments,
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
    Ok((name, limit_override(&range)?))
}
