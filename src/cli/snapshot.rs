//! `gnss-hil snapshot`.

use super::Global;
use super::args::targets;
use super::terminal::exit::Exit;
use super::terminal::{output, signals};
use crate::device::Profiles;
use crate::error::Error;
use crate::protocol::words;
use crate::record::{ModuleRun, store};
use crate::report::text;
use crate::runner::Adhoc;
use crate::suite::snapshot::Snapshot;
use crate::suite::target::unless_cancelled;
use crate::yaml::parse_duration;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
It sends only queries. Exit 1 means that the module's output broke a stream rule, and nothing was written.

Examples:
  gnss-hil snapshot --device /dev/ttyUSB0 --write product.yaml
  gnss-hil run product.yaml --device /dev/ttyUSB0 --strict";

/// Three epochs at 1 Hz, wherever the window falls.
const SHORTEST_WINDOW: Duration = Duration::from_secs(4);

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Write the scenario to this new file, and not to standard output
    #[arg(long, value_name = "FILE")]
    write: Option<PathBuf>,
    /// How long to watch the output, now and in the scenario
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "12s")]
    duration: Duration,
    #[command(flatten)]
    targets: targets::Args,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    if let Some(path) = args.write.as_ref().filter(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::input(format!("{} exists; name a new file", path.display())));
    }
    if args.duration < SHORTEST_WINDOW {
        return Err(Error::input(format!("--duration must be {SHORTEST_WINDOW:?} or more, or no rate can be told")));
    }
    let profiles = Profiles::load(&global.devices)?;
    let target = args.targets.one_that_answers(&profiles)?;
    let snapshot = unless_cancelled(target.runtime(), &signals::cancel_on_signal().map_err(Error::rig)?, async {
        let (mut transport, slot) = target.open().await.map_err(Error::rig)?;
        let mut module = Adhoc::connect(&slot, &profiles, &mut *transport).await?;
        let header = ModuleRun { identity: module.identity.clone(), source: module.source(), ..target.header() };
        output::status(&format!("reading {}", text::identity(&header)));
        let snapshot = Snapshot::take(&mut module, args.duration).await;
        module.notes().iter().for_each(|note| output::status(&format!("note: {}", words::explain(note))));
        snapshot
    })?;
    if !snapshot.faults().is_empty() {
        snapshot.faults().iter().for_each(output::error);
        output::status("this module's output is not sound, so no snapshot was written");
        return Ok(Exit::Failed);
    }
    snapshot.unchecked().iter().for_each(|what| output::status(&format!("not checked: {what}")));
    let Some(path) = &args.write else { return output::raw(snapshot.scenario().as_bytes()).map(|()| Exit::Passed) };
    std::fs::create_dir_all(path.with_file_name("")).map_err(|error| store::Error::writing(path, error))?;
    store::write_whole(path, snapshot.scenario().as_bytes())?;
    output::result(&format!("wrote {}", path.display())).map(|()| Exit::Passed)
}
