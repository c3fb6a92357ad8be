//! `gnss-hil probe`.

use super::Global;
use super::args::targets::Ports;
use super::terminal::exit::Exit;
use super::terminal::output;
use super::terminal::signals;
use crate::device::Profiles;
use crate::error::Error;
use crate::parallel;
use crate::rig::{self, Locator, usb};
use crate::suite::probe::{Found, examine, slot_entry, write_rig};
use crate::suite::target::real_time;
use crate::transport::Address;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  gnss-hil probe
  gnss-hil probe --write rig.yaml
  gnss-hil probe --device /dev/ttyUSB0

With no port named, it listens to every USB serial port, and asks only those that already speak a GNSS protocol.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    ports: Ports,
    /// A port to treat like one that was found: listen first, and ask only if it speaks a GNSS protocol
    #[arg(long, value_name = "DEVICE")]
    listen: Vec<Address>,
    /// List this machine's ports, and open none
    #[arg(long, conflicts_with_all = ["device", "rig", "listen", "write"])]
    list: bool,
    /// Write a new rig file with the modules that were identified
    #[arg(long, value_name = "FILE", conflicts_with = "rig")]
    write: Option<PathBuf>,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    if let Some(path) = args.write.as_ref().filter(|path| path.exists()) {
        return Err(Error::input(format!("{} exists; name a new file", path.display())));
    }
    let profiles = Profiles::load(&global.devices)?;
    let mut slots = Vec::from_iter(args.ports.slots(&profiles)?.1.into_iter().map(|slot| (slot, true)));
    let mut unnamed = args.listen.clone();
    if slots.is_empty() && unnamed.is_empty() {
        let ports = usb::ports().map_err(|error| Error::rig(format!("cannot list the ports: {error}")))?;
        if ports.is_empty() {
            output::status("this machine has no serial ports");
        }
        for port in ports {
            match port.usb {
                Some(_) if !args.list => unnamed.push(Address::Serial(port.path)),
                Some(adapter) => output::result(&format!("{} ({adapter})", port.path))?,
                // It may be the machine's console.
                None => output::result(&format!("{}: not USB, so not opened unless it is named", port.path))?,
            }
        }
    }
    slots.extend(unnamed.into_iter().map(|port| (rig::Slot::bare(&port.to_string(), Locator::Address(port)), false)));
    let cancel = signals::cancel_on_signal().map_err(Error::rig)?;
    let results =
        parallel::all_at_once(&slots, |(slot, is_named)| real_time(&cancel, examine(slot, *is_named, &profiles)));
    let (mut written, mut named_one_failed) = (Vec::new(), false);
    for ((slot, is_named), result) in slots.iter().zip(results) {
        let adapter =
            if let Locator::Address(Address::Serial(path)) = &slot.locator { usb::adapter_at(path) } else { None };
        let place = adapter.as_ref().map_or(slot.name.clone(), |adapter| format!("{} ({adapter})", slot.name));
        output::result(&format!("{place}: {}", result.as_ref().map_or_else(Error::to_string, describe)))?;
        result.iter().flat_map(|found| &found.notes).for_each(|note| output::status(&format!("{place}: {note}")));
        named_one_failed |= *is_named && result.is_err();
        written.extend(result.ok().map(|found| slot_entry(written.len() + 1, slot, adapter, &found.identity)));
    }
    if cancel.reason().is_some() {
        return Ok(Exit::Interrupted);
    }
    if let Some(path) = args.write
        && !written.is_empty()
    {
        write_rig(&path, &written)?;
        output::status(&format!("wrote {}", path.display()));
    }
    Ok(if named_one_failed || written.is_empty() && !args.list { Exit::Rig } else { Exit::Passed })
}

fn describe(Found { identity, is_simulator, speaks_binary, .. }: &Found) -> String {
    let parts = [
        identity.variant.clone(),
        identity.firmware.as_ref().map(|firmware| format!("firmware {firmware}")),
        identity.baud.map(|baud| format!("{baud} baud")),
        speaks_binary.then(|| "in SiRF binary mode".into()),
        is_simulator.then(|| "simulator".into()),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}
