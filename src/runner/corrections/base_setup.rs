//! Makes a module send what rovers need, by commands that save nothing.

use super::rovers::About;
use crate::analysis::place::{self, Position};
use crate::analysis::rtk::Gga;
use crate::device::Variant;
use crate::protocol::command::Command;
use crate::protocol::corrections::{Correction, Station};
use crate::runner::error::CaseError;
use crate::runner::port::{Entry, Port};
use crate::runner::timing::{BASE_STARTS, COLD_START, FIRST_FIX, OUTPUT_ON_ITS_WAY, THREE_EPOCHS};
use crate::runner::{Module, Slot};
use std::io;

/// Metres between a base's own fix and its `reference`, beyond which one of them is wrong.
const MISPLACED: f64 = 50.0;
/// The same in height, where `reference` fits the altitude above sea level better.
const MISPLACED_IN_HEIGHT: f64 = 10.0;
/// Metres within which the position in its message 1005 is the one that it was given.
const SAME_PLACE: f64 = 0.002;

/// How a base is set up.
pub struct Setup {
    pub about: About,
    /// ECEF metres, if the rig has to send them in place of the module's own message 1005.
    pub position: Option<[f64; 3]>,
}

/// What a module has sent lately.
#[derive(Default)]
struct Output {
    gga: Option<Gga>,
    has_observations: bool,
    station: Option<Station>,
    /// As it does during a survey.
    station_moves: bool,
}

impl Output {
    fn fix(&self) -> Option<Position> {
        self.gga?.position
    }

    /// How it differs from that of base mode at this place.
    fn unlike_base_mode(&self, position: [f64; 3]) -> Option<String> {
        Some(match self.station.map(|station| station.metres_to(position)) {
            _ if self.gga.is_some() => "it goes on sending GGA".into(),
            _ if !self.has_observations => "it sends no observations".into(),
            None => "it sends no message 1005".into(),
            _ if self.station_moves => "the position in its message 1005 moves".into(),
            Some(metres) if metres > SAME_PLACE => format!("its message 1005 is {metres:.3} m from the given position"),
            Some(_) => return None,
        })
    }
}

pub async fn set_up(module: &mut Module<'_>, slot: &Slot) -> Result<Setup, CaseError> {
    let variant = module.session.actual_variant()?;
    let firmware = module.session.firmware().unwrap_or("unknown firmware").to_owned();
    let port = module.session.port_mut();
    if !port.await_sky().await? {
        return Err(CaseError::rig(format!("it had no fix within {FIRST_FIX:?}")));
    }
    let found = watch(port).await?;
    let position = position(slot.reference, &found)?;
    let setup = |why_not_base_mode: Option<String>| {
        let position = why_not_base_mode.is_some().then_some(position);
        let mode = if position.is_some() { "with the rig's message 1005" } else { "in base mode" };
        let place = if slot.reference.is_some() { "its reference" } else { "its own fix" };
        let description = format!("{} with {firmware}, {mode}, at {place}", variant.id);
        Setup { about: About { description, is_surveyed: slot.reference.is_some(), why_not_base_mode }, position }
    };
    if found.unlike_base_mode(position).is_none() {
        return Ok(setup(None));
    }

    let commands = variant.base_mode(position);
    let why_not = if commands.is_empty() {
        "the base's variant has no base mode".into()
    } else {
        let difference = match send_all(module, &variant, commands).await {
            Ok(()) => watch(module.session.port_mut()).await?.unlike_base_mode(position),
            Err(error) if error.is_rig_fault() => return Err(error),
            Err(error) => Some(error.to_string()),
        };
        let Some(difference) = difference else { return Ok(setup(None)) };
        format!("the base was told to enter base mode, but {difference}; some firmware needs a save and a reboot")
    };
    if !found.has_observations {
        let none = || CaseError::rig(format!("the profile of {} has no `as_base`", variant.id));
        send_all(module, &variant, variant.base_observations().ok_or_else(none)?).await?;
    }
    let is_observation =
        |entry: &Entry| matches!(Correction::read(&entry.frame()), Some(Correction::Observations { .. }));
    if !module.session.port_mut().await_matching(COLD_START, is_observation).await? {
        return Err(CaseError::rig(format!("it sent no observations within {COLD_START:?}")));
    }
    Ok(setup(Some(why_not)))
}

/// In ECEF metres.
fn position(reference: Option<Position>, found: &Output) -> Result<[f64; 3], CaseError> {
    if let (Some(reference), Some(Gga { position: Some(fix), separation, .. })) = (reference, found.gga) {
        let away = place::over_ground([reference[0], reference[1]], [fix[0], fix[1]]);
        if place::length(away) > MISPLACED {
            return Err(CaseError::rig(format!("its fix lies {} of its `reference`", place::in_words(away))));
        }
        let above = fix[2] - reference[2];
        let is_above_sea_level = above.abs() > MISPLACED_IN_HEIGHT && (above - separation).abs() < above.abs() / 2.0;
        if above.abs() > MISPLACED || is_above_sea_level {
            return Err(CaseError::rig(format!(
                "its fix lies {} its `reference`, whose height must be above the ellipsoid and not above sea level",
                place::height_in_words(above)
            )));
        }
    }
    let position = reference.or(found.fix()).map(place::ecef).or(found.station.map(|station| station.ecef));
    position.ok_or_else(|| CaseError::rig("it tells no position in GGA or RTCM; give its slot a `reference`"))
}

async fn send_all(module: &mut Module<'_>, variant: &Variant, commands: Vec<Command>) -> Result<(), CaseError> {
    let Module { session, settings, .. } = module;
    for command in commands {
        if let Some(risk) = variant.risks_in_a_case(&command).first() {
            return Err(CaseError::rig(format!("{} has the risk {risk}, which a base does not take", command.name())));
        }
        settings.before_command(session, &command).await?;
        session.command(command).await?;
    }
    Ok(session.port_mut().pause(OUTPUT_ON_ITS_WAY).await?)
}

/// Ends as soon as it is plain whether the module is in base mode.
async fn watch(port: &mut Port<'_>) -> io::Result<Output> {
    port.catch_up().await?;
    let (start, mut output) = (port.now(), Output::default());
    while let Some(entry) = port.next(start + BASE_STARTS).await? {
        match (Correction::read(&entry.frame()), Gga::read(&entry.frame()).filter(|_| entry.intact)) {
            (Some(Correction::Station(station)), _) => {
                output.station_moves |= output.station.replace(station).is_some_and(|before| before != station);
            }
            (Some(Correction::Observations { .. }), _) => output.has_observations = true,
            (_, Some(gga)) => output.gga = Some(gga),
            _ => {}
        }
        if entry.at > start + THREE_EPOCHS
            && (output.fix().is_some() || output.station.is_some() && output.has_observations)
        {
            break;
        }
    }
    Ok(output)
}
