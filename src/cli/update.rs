//! `gnss-hil update`: run, flash, run again, and compare.

use super::args::{out, publish};
use super::run::Inputs;
use super::terminal::exit::Exit;
use super::terminal::progress::with_progress;
use super::terminal::{output, signals};
use super::{Global, run};
use crate::error::Error;
use crate::record::Run;
use crate::suite::update::{Stage, Update};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  gnss-hil update scenarios/lc29h --rig rig.yaml --slot left \\
      --image LC29HAANR11A05S.pkg --expect-firmware LC29HAANR11A05S --strict --out update";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("rig", |rig| rig.required(true)), mut_arg("resume", |resume| resume.hide(true)))]
pub struct Args {
    /// The file or folder that the slots' flash commands get as {image}
    #[arg(long, value_name = "PATH")]
    image: PathBuf,
    /// The full version that every module must report afterwards
    #[arg(long, value_name = "VERSION")]
    expect_firmware: String,
    #[command(flatten)]
    run: run::Args,
}

pub fn run(mut args: Args, global: &Global) -> Result<Exit, Error> {
    if args.run.resume.is_some() {
        return Err(Error::input("an update cannot be resumed; `run --resume DIR/after` finishes its second run"));
    }
    let (directory, Inputs { suite, rig, mut targets }) = out::take_after(args.run.out.clone().as_deref(), || {
        if args.run.listen {
            return Err(Error::input("an update cannot be made by listening; leave out --listen"));
        }
        if args.run.publish.baseline.is_some() {
            return Err(Error::input("an update makes its own baseline; leave out --baseline"));
        }
        args.run.read(global)
    })?;
    let job = args.run.job(&suite);
    signals::watch(job.cancel.clone(), args.run.timeout).map_err(Error::rig)?;
    let header = || Run { rig: rig.clone(), ..args.run.header(&suite, &job, global) };
    let after = with_progress(&job, global.verbose, |progress| {
        let update = Update {
            job: &job,
            image: &args.image,
            expect_firmware: &args.expect_firmware,
            waivers: args.run.waivers(&suite),
            observer: progress,
        };
        update.run(&mut targets, header, directory.path(), |stage| match stage {
            Stage::FirstRun(published) => publish::show(*published).map(drop),
            Stage::Flashed(module) => output::result(&module.lines().join("\n  ")),
        })
    })?;
    run::show(&job, after)
}
