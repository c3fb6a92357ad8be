//! `gnss-hil monitor`.

mod plain;
mod screen;
mod view;

use super::args::scenarios::assignment;
use super::args::targets;
use super::terminal::exit::Exit;
use super::terminal::signals;
use super::{Global, typed};
use crate::device::Profiles;
use crate::device::contract::Risk;
use crate::error::{Error, ErrorKind};
use crate::record::{ModuleRun, Source, store};
use crate::report::text;
use crate::runner::{Access, Adhoc};
use crate::scenario::action::REPLY_TIME;
use crate::yaml::parse_duration;
use std::cell::RefCell;
use std::fs::File;
use std::io::{BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;
use tokio::time::Instant;
use view::View;

const EXAMPLES: &str = "\
Type a command and press Enter to send it. Esc, Ctrl-C or q ends it. Without a terminal it prints a line each second.
It gives no verdict: exit 0 means only that the module could be watched.

Examples:
  gnss-hil monitor --device /dev/ttyUSB0 --duration 10s
  gnss-hil monitor --device /dev/ttyUSB0 --duration 1m --transcript bench.log
  gnss-hil monitor --device replay:drive.nmea";

/// How often the keys are read and the view is renewed.
const TICK: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// End after this long
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    duration: Option<Duration>,
    /// Record both directions in this new file, which `check` and `--device replay:FILE` read
    #[arg(long, value_name = "FILE")]
    transcript: Option<PathBuf>,
    /// Write no byte to the port
    #[arg(long)]
    listen: bool,
    /// Risks that a typed command may take
    #[arg(long, value_name = "RISK", value_delimiter = ',')]
    allow: Vec<Risk>,
    #[command(flatten)]
    targets: targets::Args,
}

/// The screen, or plain lines.
trait Display {
    /// Returns false if nobody wants more.
    fn show(&mut self, view: &mut View) -> Result<bool, Error>;
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let profiles = Profiles::load(&global.devices)?;
    let target = args.targets.one(&profiles)?;
    if args.transcript.is_some() && target.slot.source == Source::Replay {
        return Err(Error::input("a replayed log is on disk already; leave out --transcript"));
    }
    let has_screen = std::io::stdout().is_terminal()
        && std::io::stdin().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
        && !tracing::enabled!(tracing::Level::DEBUG);
    // The clock of the simulator and of a log jumps ahead unless it is held back.
    let is_held_back = target.has_virtual_time() && (has_screen || target.is_simulated() && args.duration.is_none());
    let cancel = signals::cancel_on_signal().map_err(Error::rig)?;
    target.runtime().map_err(Error::rig)?.block_on(async {
        let (mut transport, slot) = tokio::select! {
            reason = cancel.requested() => return Err(reason.into()),
            opened = target.open() => opened.map_err(Error::rig)?,
        };
        let access = if args.listen { Access::Listen } else { Access::ListenIfUnknown };
        let mut module = tokio::select! {
            reason = cancel.requested() => return Err(reason.into()),
            module = Adhoc::connect_with(&slot, &profiles, &mut *transport, access, args.open_transcript()?) => module?,
        };
        let header = ModuleRun { identity: module.identity.clone(), source: module.source(), ..target.header() };
        let view = RefCell::new(View::new(text::identity(&header), &mut module));
        let mut display: Box<dyn Display> =
            if has_screen { Box::new(screen::Screen::open()?) } else { Box::new(plain::Plain::default()) };
        let result = tokio::select! {
            biased;
            reason = cancel.requested() => Err(reason.into()),
            result = serve(&mut module, &view, &args, &profiles) => result,
            result = show(&mut *display, &view, args.duration, is_held_back) => result,
        };
        drop(display);
        module.finish().await;
        plain::summary(&view.borrow())?;
        result.map(|()| Exit::Passed)
    })
}

impl Args {
    fn open_transcript(&self) -> Result<Option<Box<dyn Write>>, Error> {
        let Some(path) = &self.transcript else { return Ok(None) };
        match File::create_new(path) {
            Ok(file) => Ok(Some(Box::new(BufWriter::new(file)))),
            Err(_) if path.exists() => Err(Error::input(format!("{} exists; name a new file", path.display()))),
            Err(error) => Err(store::Error::writing(path, error).into()),
        }
    }
}

/// Reads the module and sends what is typed. It ends only with an error.
async fn serve(module: &mut Adhoc<'_>, view: &RefCell<View>, args: &Args, profiles: &Profiles) -> Result<(), Error> {
    while module.listen(TICK).await? {
        view.borrow_mut().update(module);
        let Some(line) = view.borrow_mut().typed.pop_front() else { continue };
        let lines = match send(module, &line, args, profiles).await {
            Err(error) if error.kind() == ErrorKind::Input => vec![format!("error: {error}")],
            lines => lines?,
        };
        lines.into_iter().for_each(|line| view.borrow_mut().log(line));
    }
    view.borrow_mut().end_log(module);
    std::future::pending().await
}

async fn send(module: &mut Adhoc<'_>, line: &str, args: &Args, profiles: &Profiles) -> Result<Vec<String>, Error> {
    if !module.may_send() {
        return Err(Error::input("nothing is sent with --listen, to a log, or to a model without a profile"));
    }
    let mut words = line.split_whitespace();
    let text = words.next().unwrap_or_default();
    let fields: Result<Vec<_>, _> = words.map(assignment).collect();
    let fields =
        fields.map_err(|_| Error::input("a sentence has no spaces, and a binary message takes FIELD=VALUE"))?;
    let command = typed::parse(text, &fields, profiles).map_err(Error::input)?;
    let outcome = typed::send(module, command, &args.allow, REPLY_TIME).await?;
    let replies = outcome.replies.into_iter().map(|(_, meaning)| format!("< {meaning}"));
    Ok(replies.chain(outcome.notes).chain(outcome.failure.map(|cause| format!("error: {cause}"))).collect())
}

async fn show(
    display: &mut dyn Display,
    view: &RefCell<View>,
    duration: Option<Duration>,
    is_held_back: bool,
) -> Result<(), Error> {
    let (start, wall_start) = (Instant::now(), std::time::Instant::now());
    loop {
        tokio::time::sleep(TICK).await;
        if is_held_back {
            std::thread::sleep(start.elapsed().saturating_sub(wall_start.elapsed()));
        }
        let view = &mut *view.borrow_mut();
        view.set_elapsed(start.elapsed());
        if !display.show(view)? || duration.is_some_and(|duration| start.elapsed() >= duration) {
            return Ok(());
        }
    }
}
