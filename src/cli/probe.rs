//! `gnss-hil probe`.

use super::Global;
use super::args::targets::Ports;
use super::terminal::exit::Exit;
use super::terminal::output;
use super::terminal::signals;
use crate::device::Profiles;
use crate::error::Error;
use crate::parallel;
use crate::record::{Identity, store};
use crate::rig::file::UsbMatch;
use crate::rig::{self, Claim, Connection, Locator, usb};
use crate::runner::{self, Adhoc};
use crate::suite::target::{Target, real_time};
use crate::transport::Address;
use serde_json::{Map, Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const EXAMPLES: &str = "\
Examples:
  gnss-hil probe
  gnss-hil probe --write rig.yaml
  gnss-hil probe --device /dev/ttyUSB0 --device rfc2217://lab:2001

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

struct Found {
    identity: Identity,
    is_simulator: bool,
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
    }
    Ok(if named_one_failed || written.is_empty() && !args.list { Exit::Rig } else { Exit::Passed })
}

async fn examine(slot: &rig::Slot, is_named: bool, profiles: &Profiles) -> Result<Found, Error> {
    let claim = Arc::new(Claim::take(slot).await.map_err(Error::rig)?);
    let mut known = Target::real(slot.clone()).slot;
    let mut connection = Connection::open(claim, slot.baud).await.map_err(Error::rig)?;
    if !is_named {
        let baud = runner::detect_baud(&mut connection).await.map_err(Error::rig)?;
        known.baud = Some(
            baud.ok_or_else(|| Error::rig("no GNSS output, so nothing was sent; name it with --device to ask it"))?,
        );
    }
    let module = Adhoc::connect(&known, profiles, &mut connection).await?;
    Ok(Found { is_simulator: module.is_simulator(), identity: module.identity })
}

fn describe(Found { identity, is_simulator }: &Found) -> String {
    let parts = [
        identity.variant.clone(),
        identity.firmware.as_ref().map(|firmware| format!("firmware {firmware}")),
        identity.baud.map(|baud| format!("{baud} baud")),
        is_simulator.then(|| "simulator".into()),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}

/// An adapter is named by its position, because serial numbers are often missing or shared.
fn slot_entry(number: usize, slot: &rig::Slot, adapter: Option<UsbMatch>, identity: &Identity) -> Value {
    let name = format!("{}-{number}", identity.variant.as_deref().unwrap_or("module"));
    let without_nulls = |value: Value| {
        Map::from_iter(
            value.as_object().into_iter().flatten().filter(|(_, v)| !v.is_null()).map(|(k, v)| (k.clone(), v.clone())),
        )
    };
    let usb =
        adapter.filter(|adapter| adapter.position.is_some()).map(|UsbMatch { id, position, interface, .. }| {
            without_nulls(json!({ "id": id, "position": position, "interface": interface }))
        });
    let device = usb.is_none().then(|| slot.locator.to_string());
    without_nulls(
        json!({ "name": name, "device": device, "usb": usb, "variant": identity.variant, "baud": identity.baud }),
    )
    .into()
}

fn write_rig(path: &Path, slots: &[Value]) -> Result<(), Error> {
    let text = crate::yaml::to_text(&json!({ "version": 1, "slots": slots })).map_err(Error::rig)?;
    let written = std::fs::File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| store::Error::writing(path, error))?;
    output::status(&format!("wrote {}", path.display()));
    Ok(())
}
