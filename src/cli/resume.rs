//! `gnss-hil run --resume`.

use super::args::{publish, stored};
use super::run::{self, Inputs};
use super::terminal::exit::Exit;
use super::terminal::progress::with_progress;
use super::terminal::{output, signals};
use super::{Cli, Command, Global};
use crate::error::Error;
use crate::record::{Arguments, Run, manifest};
use crate::suite::directory::RunDirectory;
use crate::suite::execute::execute;
use crate::suite::publish::Publisher;
use crate::suite::resume::Stopped;
use crate::suite::stored::{is_among, kept_baseline};
use clap::Parser;
use std::path::Path;

pub fn run(path: &Path, given: &run::Args, global: &Global) -> Result<Exit, Error> {
    if given.out.as_ref().is_some_and(|out| !is_among(out, &[path.into()])) {
        return Err(Error::input("a run is resumed in its own directory; leave out --out"));
    }
    let _directory = RunDirectory::of_run(path)?;
    let stopped = Stopped::load(path)?;
    let baseline = kept_baseline(path, &stopped.run).or(given.publish.baseline.clone());
    if stopped.is_finished() {
        output::status("this run has nothing left to do");
        let has_reports = path.join(manifest::FILE).exists();
        let run = Run { strict: stopped.run.strict || given.publish.strict, ..stopped.run };
        let publisher = Publisher::prepare(None, baseline.as_deref())?;
        return publish::show(if has_reports { publisher.judge(path, run) } else { publisher.publish(path, run) });
    }
    let (mut args, global) = parse(stored::overlaid(stopped.run.arguments.clone(), global.arguments.clone()), global)?;
    let Inputs { suite, rig, mut targets } =
        args.read(&global).map_err(|error| error.during("with the run's own arguments, in this folder"))?;
    let publisher = Publisher::prepare(args.waivers(&suite), baseline.as_deref())?;
    let job = args.job(&suite);
    signals::watch(job.cancel.clone(), args.timeout).map_err(Error::rig)?;
    let now = Run { rig, ..args.header(&suite, &job, &global) };
    let run = with_progress(&job, global.verbose, |progress| {
        let run = stopped.take_up(&job, now, &mut targets, progress)?;
        publisher.keep_baseline(path)?;
        execute(&job, &targets, run, path, progress)
    })?;
    run::show(&job, publisher.publish(path, run))
}

fn parse(arguments: Arguments, global: &Global) -> Result<(run::Args, Global), Error> {
    if !["paths", "plan", "failed"].iter().any(|&name| arguments.contains_key(name)) {
        return Err(Error::input("this run did not keep its arguments; give them again beside --resume"));
    }
    let words = ["gnss-hil".into(), "run".into()].into_iter().chain(stored::words(&arguments));
    match Cli::try_parse_from(words) {
        Ok(Cli { global: stored, command: Command::Run(args) }) => {
            Ok((*args, Global { verbose: global.verbose, arguments, ..stored }))
        }
        other => {
            let cause = other.err().map(|error| error.to_string()).unwrap_or_default();
            let cause = cause.lines().next().unwrap_or_default().trim_start_matches("error: ");
            Err(Error::input(format!("the arguments that this run kept cannot be used: {cause}")))
        }
    }
}
