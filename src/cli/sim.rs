//! `gnss-hil sim` and `gnss-hil sim-control`.

use super::Global;
use super::args::simulator;
use super::terminal::exit::Exit;
use super::terminal::output;
use super::terminal::signals;
use crate::device::Profiles;
use crate::error::Error;
use crate::record::store;
use crate::serve::control::{self, Listener, Order};
use crate::serve::{Port, Server, Tcp};
use crate::sim::{Module, Options};
use crate::yaml::parse_duration;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  gnss-hil sim --variant lc29h-aa --pty /tmp/gnss0 --control /tmp/gnss0.control &
  gnss-hil sim-control /tmp/gnss0.control stimulus sky blocked
  gnss-hil sim --variant l76-lb --tcp 127.0.0.1:5000 &
  gnss-hil sim --variant lc29h-ba --to hour.nmea --duration 1h";

const ORDERS: &str = "\
Orders:
  power on | power off       switch the module; the port stays
  unplug | replug            the port and the power together
  disconnect | connect       the port alone, as on a hub that cuts only data
  hang                       no output and no answers until the power is cut
  deafen                     output but no answers until the port is taken away
  reboot                     a short loss of power
  wake                       a pulse on the wake pin
  stimulus TEXT              as in a scenario, such as: stimulus sky blocked
  flash VERSION              boot another firmware, and keep the saved settings
  erase-and-flash VERSION    boot another firmware with its defaults";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("link").required(true))]
pub struct Args {
    /// The variant to play
    #[arg(long, value_name = "ID")]
    variant: String,
    /// Serve on a pseudo-terminal, and make this link to it
    #[arg(long, value_name = "LINK", group = "link")]
    pty: Option<PathBuf>,
    /// Serve on this address; port 0 takes a free one
    #[arg(long, value_name = "ADDRESS", group = "link")]
    tcp: Option<String>,
    /// Write the output to a file, as fast as it can be made
    #[arg(long, value_name = "FILE", group = "link", requires = "duration")]
    to: Option<PathBuf>,
    /// End after this much module time
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    duration: Option<Duration>,
    /// The module's saved baud rate [default: the variant's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,
    /// Take orders from `sim-control` on this local socket
    #[arg(long, value_name = "PATH", conflicts_with = "to")]
    control: Option<PathBuf>,
    #[command(flatten)]
    simulator: simulator::Args,
}

#[derive(clap::Args)]
#[command(after_help = ORDERS)]
pub struct ControlArgs {
    /// What `sim --control` was given
    #[arg(value_name = "PATH")]
    socket: PathBuf,
    #[arg(value_name = "ORDER", required = true)]
    order: Vec<String>,
    /// Take the VERSION to flash from this text file
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let profiles = Profiles::load(&global.devices)?;
    let variant = profiles.variant(&args.variant).map_err(Error::input)?;
    args.simulator.check_readings(std::slice::from_ref(&variant))?;
    let variant = args.simulator.played(&variant)?;
    let mut options = Options { baud: args.baud, ..args.simulator.options() };
    if let Some((path, duration)) = args.to.as_ref().zip(args.duration) {
        let file = File::create(path).map_err(|error| Error::input(store::Error::writing(path, error)))?;
        write_log(Module::new(variant, options), file, duration).map_err(|error| store::Error::writing(path, error))?;
        return Ok(Exit::Passed);
    }
    let cancel = signals::cancel_on_signal().map_err(Error::rig)?;
    let (requests, orders) = std::sync::mpsc::channel();
    let listen = |path: &PathBuf| Listener::start(path, requests).map_err(|error| cannot_serve(path.display(), &error));
    let _listener = args.control.as_ref().map(listen).transpose()?;
    options.start = args.simulator.start.unwrap_or_else(chrono::Utc::now);
    // Any served module can be another's base.
    options.sky_seed = Some(0);
    let module = Module::new(variant.clone(), options);
    let (port, place): (Box<dyn Port>, String) = match (&args.pty, args.tcp.as_deref().unwrap_or_default()) {
        (Some(link), _) => (
            pty(link, module.baud()).map_err(|error| cannot_serve(link.display(), &error))?,
            format!("{} at {} baud", link.display(), module.baud()),
        ),
        (None, address) => {
            let tcp = Tcp::listen(address).map_err(|error| cannot_serve(address, &error))?;
            let place = format!("tcp://{}", tcp.address);
            (Box::new(tcp), place)
        }
    };
    output::status(&format!("ready: {} ({}) on {place}", variant.id, variant.firmware));
    let queries = profiles.probes().into_iter().map(|probe| probe.send).collect();
    Server::new(module, variant, port, queries).run(&orders, &cancel, args.duration).map_err(Error::rig)?;
    Ok(Exit::Passed)
}

pub fn control(args: ControlArgs) -> Result<Exit, Error> {
    let mut order = args.order.join(" ");
    if let Some(path) = &args.image {
        let version = std::fs::read_to_string(path);
        order += " ";
        order += version.map_err(|error| Error::input(format!("{}: {error}", path.display())))?.trim();
    }
    order.parse::<Order>().map_err(Error::input)?;
    let unanswered = |error| Error::rig(format!("no simulator answers on {}: {error}", args.socket.display()));
    control::give(&args.socket, &order).map_err(unanswered)?.map_err(Error::rig).map(|()| Exit::Passed)
}

fn cannot_serve(place: impl std::fmt::Display, error: &io::Error) -> Error {
    Error::input(format!("cannot serve on {place}: {error}"))
}

#[cfg(unix)]
fn pty(link: &Path, baud: u32) -> io::Result<Box<dyn Port>> {
    Ok(Box::new(crate::serve::Pty::create(link, baud)?))
}

#[cfg(not(unix))]
fn pty(_: &Path, _: u32) -> io::Result<Box<dyn Port>> {
    Err(io::Error::other("pseudo-terminals need Unix; use --tcp"))
}

fn write_log(mut module: Module, file: File, duration: Duration) -> io::Result<()> {
    let (mut file, mut bytes, mut now) = (BufWriter::new(file), Vec::new(), Duration::ZERO);
    while now < duration {
        now = duration.min(now + Duration::from_secs(1));
        module.transmit(now, None, &mut bytes);
        file.write_all(&bytes)?;
        bytes.clear();
    }
    file.flush()
}
