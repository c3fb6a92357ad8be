//! A rig file to checked slots.

use super::file::{CommandFile, LabgridFile, Reference, RigFile, SlotFile};
use super::labgrid::{self, Client, Request, Siblings, Wanted};
use super::program::Program;
use super::{Corrections, Locator, Power, Slot, Timeouts};
use crate::analysis::place::Position;
use crate::device::Profiles;
use crate::device::stimulus::Stimulus;
use crate::scenario::file::Need;
use crate::transport::{Address, ControlLines};
use crate::yaml::{self, Error, Source, Span, Spanned};
use std::path::Path;

const VERSION: u32 = 1;
const STIMULUS_KINDS: [&str; 5] = ["sky", "jam", "move", "antenna", "return-link"];

pub struct Rig {
    pub name: String,
    pub slots: Vec<Slot>,
}

impl Rig {
    pub fn load(path: &Path, profiles: &Profiles) -> Result<Self, Error> {
        let file: RigFile = Source::read(path)?.parse()?;
        yaml::check_version(file.version.as_ref(), VERSION)?;
        if file.slots.is_empty() {
            return Err(file.slots.error("the rig has no slots"));
        }
        let mut slots: Vec<Slot> = Vec::new();
        let mut compared: Vec<Slot> = Vec::new();
        let siblings = Siblings::default();
        for written in file.slots.iter() {
            let slot = slot(written, &file, profiles, &siblings)?;
            // No two slots get the same place, so its name can stand for one.
            let placed = slot.at_place(&slot.name);
            if let Some(clash) = compared.iter().find_map(|earlier| clash(earlier, &placed)) {
                return Err(written.error(clash));
            }
            compared.push(placed);
            slots.push(slot);
        }
        add_corrections(&mut slots, &file)?;
        let unnamed = || path.file_name().unwrap_or_default().to_string_lossy().into();
        Ok(Self { name: file.name.map_or_else(unnamed, |name| name.0), slots })
    }
}

fn add_corrections(slots: &mut [Slot], file: &RigFile) -> Result<(), Error> {
    let names = Vec::from_iter(file.slots.iter().map(|slot| slot.name.trim()));
    let mut sources = Vec::new();
    for (written, name) in file.slots.iter().zip(&names) {
        sources.push(written.corrections.as_ref().map(|one| Corrections::load(one, name, &names)).transpose()?);
    }
    // What a command prints goes into logs and messages, so none gets to see a password.
    let passwords = Vec::from_iter(sources.iter().flatten().filter_map(|one| Some((one.password_variable()?, None))));
    for program in slots.iter_mut().flat_map(Slot::programs) {
        *program = program.clone().with_variables(&passwords);
    }
    let bases = slots.to_vec();
    for (slot, source) in slots.iter_mut().zip(sources) {
        if let Some(Corrections::Slot(name)) = &source {
            slot.base = bases.iter().find(|base| base.name == *name).cloned().map(Box::new);
        }
        slot.corrections = source;
    }
    Ok(())
}

/// Slots run at the same time, so one's switch must not reach another's module.
fn clash(earlier: &Slot, slot: &Slot) -> Option<String> {
    let is_pool = matches!(&slot.locator, Locator::Labgrid(request) if request.is_by_tags());
    let shared = if earlier.name == slot.name {
        "name"
    } else if !is_pool && earlier.locator.destination() == slot.locator.destination() {
        "port"
    } else if earlier.power.as_ref().zip(slot.power.as_ref()).is_some_and(|(one, other)| one.off == other.off) {
        "power switch, and would cut each other's power"
    } else if earlier.wake.is_some() && earlier.wake == slot.wake {
        "wake command, and would wake each other"
    } else if earlier.reset.is_some() && earlier.reset == slot.reset {
        "reset command, and would reset each other"
    } else if earlier.stimuli.values().any(|one| slot.stimuli.values().any(|other| one == other)) {
        "stimulus command, and would disturb each other"
    } else {
        return None;
    };
    Some(format!("the slots `{}` and `{}` have the same {shared}", earlier.name, slot.name))
}

fn slot(file: &Spanned<SlotFile>, rig: &RigFile, profiles: &Profiles, siblings: &Siblings) -> Result<Slot, Error> {
    let name = file.name.trim();
    if name.is_empty() {
        return Err(file.name.error("the name is empty"));
    }
    if let Some(unit) = file.unit.as_ref().filter(|unit| unit.trim().is_empty()) {
        return Err(unit.error("the unit is empty"));
    }
    if let Some((_, value)) = file.meta.iter().find(|(key, _)| key.trim().is_empty()) {
        return Err(value.error("a key of `meta` is empty"));
    }
    if let Some(baud) = [&file.baud, &file.max_baud].into_iter().flatten().find(|baud| baud.value == 0) {
        return Err(baud.error("the baud rate is 0"));
    }
    if let Some((baud, most)) = file.baud.as_ref().zip(file.max_baud.as_ref())
        && baud.value > most.value
    {
        return Err(baud.error("the baud rate is above `max_baud`"));
    }
    let (usual, or) = (Timeouts::default(), |span: Option<Span>, usual| span.map_or(usual, |span| span.0));
    let timeouts = Timeouts {
        command: or(rig.timeouts.command, usual.command),
        flash: or(rig.timeouts.flash, usual.flash),
        reset: or(rig.timeouts.reset, usual.reset),
        port: or(rig.timeouts.port, usual.port),
        lock: or(rig.timeouts.lock, usual.lock),
    };
    let locator = match (&file.device, &file.usb, &file.labgrid) {
        (Some(device), None, None) => Locator::Address(device.parse().map_err(|cause| device.error(cause))?),
        (None, Some(usb), None) => usb.check().map(|()| Locator::Usb(usb.value.clone())).map_err(|e| usb.error(e))?,
        (None, None, Some(labgrid)) => Locator::Labgrid(request(labgrid, name, timeouts, siblings)?),
        _ => return Err(file.error("a slot takes exactly one of `device`, `usb` and `labgrid`")),
    };
    let variant = file.variant.as_ref().map(|id| profiles.variant(id).map_err(|cause| id.error(cause)));
    let flash = file.flash.as_ref().map(|flash| command(flash, name, &locator, &["image", "device", "baud"]));
    let reset = file.reset.as_ref().filter(|reset| !reset.is_empty());
    let mut slot = Slot {
        unit: file.unit.as_ref().map(|unit| unit.trim().into()),
        meta: file.meta.iter().map(|(key, value)| (key.trim().into(), value.trim().into())).collect(),
        variant: variant.transpose()?,
        baud: file.baud.as_ref().map(|baud| baud.value),
        max_baud: file.max_baud.as_ref().map(|baud| baud.value),
        wake: file.wake.as_ref().map(|wake| command(wake, name, &locator, &[])).transpose()?,
        provides_sky: file.provides.as_ref().is_some_and(|needs| needs.contains(&Need::Sky)),
        promises_time: file.provides.as_ref().is_some_and(|needs| needs.contains(&Need::Time)),
        reference: file.reference.as_ref().or(rig.reference.as_ref()).map(position).transpose()?,
        flash: flash.transpose()?,
        reset: reset.map(|reset| command(reset, name, &locator, &[])).transpose()?,
        resets_by_power: file.reset.is_none(),
        lines: control_lines(file, &locator)?,
        timeouts,
        power: power(file, name, &locator)?,
        trusts_power: file.trust_power,
        ..Slot::bare(name, locator)
    };
    add_stimuli(&mut slot, file)?;
    check_promises(&slot, file).map(|()| slot)
}

fn control_lines(file: &SlotFile, locator: &Locator) -> Result<ControlLines, Error> {
    if let (Locator::Address(Address::Tcp(_)), Some(line)) = (locator, file.dtr.as_ref().or(file.rts.as_ref())) {
        return Err(line.error("a tcp:// port cannot set DTR or RTS; serve it as rfc2217://"));
    }
    Ok(ControlLines { dtr: file.dtr.as_ref().map(|line| line.value), rts: file.rts.as_ref().map(|line| line.value) })
}

fn request(file: &Spanned<LabgridFile>, slot: &str, timeouts: Timeouts, siblings: &Siblings) -> Result<Request, Error> {
    let wanted = match (&file.place, &file.tags) {
        (Some(place), None) if place.trim().is_empty() => return Err(place.error("the place is empty")),
        (Some(place), None) => Wanted::Place(place.0.clone()),
        (None, Some(tags)) if tags.is_empty() => return Err(tags.error("name a tag, or any place would do")),
        (None, Some(tags)) => {
            let tags = tags.iter().map(|(key, value)| labgrid::tag(key, value).map_err(|cause| value.error(cause)));
            Wanted::Tags(tags.collect::<Result<_, _>>()?)
        }
        _ => return Err(file.error("`labgrid` takes exactly one of `place` and `tags`")),
    };
    siblings.add(&wanted);
    let program = file.client.as_ref().map(|client| Program::load(client, slot, &[])).transpose()?;
    let client = Client::new(program, file.coordinator.clone(), timeouts.command);
    let resource = file.resource.as_ref().map(|resource| resource.0.clone());
    Ok(Request { wanted, client, resource, siblings: siblings.clone() })
}

/// A command of a slot, whose `own` placeholders depend on its job.
fn command(file: &CommandFile, slot: &str, locator: &Locator, own: &[&str]) -> Result<Program, Error> {
    let Locator::Labgrid(request) = locator else { return Program::load(file, slot, own) };
    let program = Program::load(file, slot, &[own, &["place"]].concat())?;
    if request.is_by_tags() && program.filled(&[("place", ""), ("device", "")]) == program {
        return Err(file.error("with `tags` the command needs {place}, or it may reach another job's module"));
    }
    Ok(program)
}

fn power(file: &Spanned<SlotFile>, slot: &str, locator: &Locator) -> Result<Option<Power>, Error> {
    let through_labgrid = file.labgrid.as_ref().is_some_and(|labgrid| labgrid.power);
    Ok(match (&file.power, locator) {
        (Some(_), _) if through_labgrid => {
            return Err(file.error("the power is switched by labgrid or by `power`, not both"));
        }
        (Some(power), _) => {
            Some(Power { on: command(&power.on, slot, locator, &[])?, off: command(&power.off, slot, locator, &[])? })
        }
        (None, Locator::Labgrid(request)) if through_labgrid => {
            let switch = |state| request.client.command(&["-p", "{place}", "power", state]);
            Some(Power { on: switch("on"), off: switch("off") })
        }
        (None, _) => None,
    })
}

fn add_stimuli(slot: &mut Slot, file: &SlotFile) -> Result<(), Error> {
    for (key, written) in &file.stimulus {
        let key = match key.parse::<Stimulus>() {
            _ if STIMULUS_KINDS.contains(&key.as_str()) => key.clone(),
            Ok(stimulus) => stimulus.to_string(),
            Err(cause) => return Err(written.error(format!("{cause}; or a first word alone"))),
        };
        let own: &[&str] =
            if key.starts_with("move") { &["stimulus", "speed", "heading"] } else { &["stimulus", "state"] };
        let program = command(written, &slot.name, &slot.locator, own)?;
        if !key.contains(' ') && !own.iter().any(|name| program.filled(&[(name, "")]) != program) {
            return Err(
                written.error(format!("one command for every `{key}` stimulus needs {{{}}}", own.join("} or {")))
            );
        }
        slot.stimuli.insert(key, program);
    }
    for (key, written) in &file.stimulus {
        if let Some(end) =
            key.parse().ok().map(|one: Stimulus| one.at_rest()).filter(|end| slot.stimulus(end).is_none())
        {
            return Err(written.error(format!("`{key}` needs a command for `{end}`, which ends it")));
        }
    }
    Ok(())
}

fn check_promises(slot: &Slot, file: &SlotFile) -> Result<(), Error> {
    let Some(provides) = &file.provides else { return Ok(()) };
    let missing = provides.iter().find_map(|need| match need {
        Need::Power if slot.power.is_none() => Some("power"),
        Need::Reference if slot.reference.is_none() => Some("reference"),
        Need::Stimulus if slot.stimuli.is_empty() => Some("stimulus"),
        Need::Corrections | Need::Base if file.corrections.is_none() => Some("corrections"),
        _ => None,
    });
    missing.map_or(Ok(()), |key| Err(provides.error(format!("to provide {key}, the slot needs the key `{key}`"))))
}

fn position(reference: &Spanned<Reference>) -> Result<Position, Error> {
    let Reference { latitude, longitude, height } = reference.value;
    if latitude.abs() <= 90.0 && longitude.abs() <= 180.0 && height.abs() <= 20_000.0 {
        Ok([latitude, longitude, height])
    } else {
        Err(reference.error("a position has a latitude within 90°, a longitude within 180° and a height within 20 km"))
    }
}
