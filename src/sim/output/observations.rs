//! The RTCM messages, for the satellites that GSV shows and the position that GGA shows.

use super::Scene;
use super::writer::Writer;
use crate::device::behaviour::Composer;
use crate::device::model::{Content, Message};
use crate::protocol::corrections::Station;
use crate::protocol::nmea::System;
use crate::sim::config::BANDS;
use crate::sim::rtcm::{self, Msm, Observations};

const STATION: u16 = 3335;

pub fn station(scene: &Scene<'_>, writer: &mut Writer) {
    let station = scene.features.survey.station().map(|ecef| Station { id: STATION, ecef });
    if let Some(frame) = station.and_then(|station| station.frame()) {
        writer.rtcm(&frame);
    }
}

/// The ephemeris of one tracked satellite, and of the next one the next time.
pub fn ephemeris(scene: &Scene<'_>, system: System, turn: u32, writer: &mut Writer) {
    let tracked = scene.epoch.view.iter().filter(|one| one.satellite.system == system && one.cn0().is_some());
    let chosen = tracked.clone().nth(turn as usize % tracked.count().max(1)).filter(|_| scene.fix().is_some());
    if let Some(frame) = chosen.and_then(|one| rtcm::ephemeris(scene.world, scene.epoch.now, &one.satellite)) {
        writer.rtcm(&frame);
    }
}

/// The MSM4 and MSM7 messages among those that are due.
pub fn multiple_signals<'a>(scene: &Scene<'_>, due: impl Iterator<Item = &'a Message> + Clone, writer: &mut Writer) {
    let Scene { config, epoch, .. } = scene;
    for kind in [Msm::Four, Msm::Seven] {
        let wanted = |message: &Message| match (message.content.as_ref()?, kind) {
            (Content::Composed(Composer::Msm4(system)), Msm::Four) => Some(*system),
            (Content::Composed(Composer::Msm7(system)), Msm::Seven) => Some(*system),
            _ => None,
        };
        let systems: Vec<System> = due.clone().filter_map(wanted).collect();
        if systems.is_empty() || epoch.solution.is_none() {
            continue;
        }
        let satellites: Vec<_> =
            epoch.view.iter().map(|one| one.satellite).filter(|one| systems.contains(&one.system)).collect();
        let tracked = |band: &usize| systems.iter().any(|system| config.bands[*system as usize][*band]);
        let bands: Vec<_> = (0..BANDS.len()).filter(tracked).map(|band| BANDS[band]).collect();
        let observations =
            Observations { kind, station: STATION, satellites: &satellites, bands: &bands, locked: epoch.locked };
        for frame in observations.frames(scene.world, epoch.now) {
            let name = format!("RTCM{}", u16::from_be_bytes([frame[3], frame[4]]) >> 4);
            let (message, index) = (due.clone().find(|message| message.name == name), writer.frames.ends.len());
            writer.extra_fields = message.map_or(0, |one| one.extra_fields);
            writer.rtcm(&frame);
            message.inspect(|message| writer.plant_wrong_value(message, index));
        }
    }
}
