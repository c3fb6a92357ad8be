//! Identifies the module on a port, and writes a rig file for those that were found.

use super::target::Target;
use crate::device::Profiles;
use crate::error::Error;
use crate::record::{Identity, store};
use crate::rig::file::UsbMatch;
use crate::rig::{self, Claim, Connection};
use crate::runner::{self, Adhoc};
use serde_json::{Map, Value, json};
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

pub struct Found {
    pub identity: Identity,
    pub is_simulator: bool,
    pub speaks_binary: bool,
    pub notes: Vec<String>,
}

/// A port that the user has not named is asked only if it already speaks a GNSS protocol.
pub async fn examine(slot: &rig::Slot, is_named: bool, profiles: &Profiles) -> Result<Found, Error> {
    let claim = Arc::new(Claim::take(slot).await.map_err(Error::rig)?);
    let mut known = Target::real(slot.clone()).slot;
    let mut connection = Connection::open(claim, slot.baud).await.map_err(Error::rig)?;
    if !is_named {
        let baud = runner::detect_baud(&mut connection).await.map_err(Error::rig)?;
        known.baud = Some(
            baud.ok_or_else(|| Error::rig("no GNSS output, so nothing was sent; name it with --device to ask it"))?,
        );
    }
    let mut module = Adhoc::connect(&known, profiles, &mut connection).await?;
    module.finish().await;
    Ok(Found {
        is_simulator: module.is_simulator(),
        speaks_binary: module.speaks_binary(),
        notes: module.notes().to_vec(),
        identity: module.identity,
    })
}

/// An adapter is named by its position, because serial numbers are often missing or shared.
pub fn slot_entry(number: usize, slot: &rig::Slot, adapter: Option<UsbMatch>, identity: &Identity) -> Value {
    let name = format!("{}-{number}", identity.variant.as_deref().unwrap_or("module"));
    let without_nulls = |value: Value| {
        Map::from_iter(
            value.as_object().into_iter().flatten().filter(|(_, v)| !v.is_null()).map(|(k, v)| (k.clone(), v.clone())),
        )
    };
    let usb = adapter.filter(|adapter| adapter.position.is_some()).map(
        |UsbMatch { id, position, interface, port, .. }| {
            without_nulls(json!({ "id": id, "position": position, "interface": interface, "port": port }))
        },
    );
    let device = usb.is_none().then(|| slot.locator.to_string());
    without_nulls(
        json!({ "name": name, "device": device, "usb": usb, "variant": identity.variant, "baud": identity.baud }),
    )
    .into()
}

pub fn write_rig(path: &Path, slots: &[Value]) -> Result<(), Error> {
    let text = crate::yaml::to_text(&json!({ "version": 1, "slots": slots })).map_err(Error::rig)?;
    let written = std::fs::File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()));
    Ok(written.map_err(|error| store::Error::writing(path, error))?)
}
