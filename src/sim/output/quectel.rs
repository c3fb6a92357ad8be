//! The periodic PQTM messages: LC29H/LC79H Protocol 1.3, 2.3.

use super::Scene;
use super::writer::Writer;
use crate::device::behaviour::Quectel;
use crate::sim::world::{Fix, LEAP_SECONDS};
use chrono::Datelike;

/// Sigmas that an error exceeds with a probability of 5%, times millimetres a metre.
const PROTECTION_MM: f64 = 1960.0;

/// Writes the numbers that `of` takes from a fix, or `otherwise` for each.
fn numbers<const N: usize>(
    scene: &Scene<'_>,
    of: impl Fn(&Fix) -> [f64; N],
    decimals: u8,
    otherwise: &str,
    writer: &mut Writer,
) {
    let values = scene.fix().map(of);
    for index in 0..N {
        match values {
            Some(values) => writer.real(values[index], decimals),
            None => writer.text(otherwise),
        };
    }
}

pub fn write(scene: &Scene<'_>, kind: Quectel, writer: &mut Writer) {
    let Scene { config, epoch, features, .. } = scene;
    let tow = f64::from(epoch.gps_time().tow_ms);
    let known_tow = if epoch.time_known { Some(tow) } else { None };
    let course = epoch.solution.map(|solution| solution.course);
    match kind {
        Quectel::Epe => {
            let errors = |Fix { sigma, .. }: &Fix| {
                [sigma.north, sigma.east, sigma.up, sigma.speed(), sigma.speed().hypot(sigma.up)]
            };
            numbers(scene, errors, 3, "", writer.begin("", "PQTMEPE,2"));
        }
        Quectel::GeofenceStatus => {
            writer.begin("", "PQTMGEOFENCESTATUS,1").time(epoch.utc, 3);
            for fence in &config.fences {
                let inside = fence.as_ref().zip(scene.fix()).map(|(fence, fix)| fence.contains(&fix.position));
                writer.text(inside.map_or("0", |inside| if inside { "1" } else { "2" }));
            }
        }
        Quectel::SurveyStatus => {
            let survey = &features.survey;
            writer.begin("", "PQTMSVINSTATUS,1").real(tow, 0).whole(survey.validity, 1).text(",01");
            writer.whole(survey.observations, 1).whole(config.survey.duration, 1);
            writer.real(survey.mean[0], 4).real(survey.mean[1], 4).real(survey.mean[2], 4).real(survey.accuracy, 1);
        }
        Quectel::Pvt => {
            writer.begin("", "PQTMPVT,1").real(tow, 0).whole(epoch.utc.year_ce().1, 4);
            writer.digits(epoch.utc.month().into(), 2).digits(epoch.utc.day().into(), 2).time(epoch.utc, 3).empty(1);
            writer.whole(scene.fix().map_or(0, |fix| 2 + u8::from(fix.three_d)), 1).whole(scene.used_count(), 2);
            numbers(scene, |_| [LEAP_SECONDS as f64], 0, "", writer);
            numbers(scene, |fix| [fix.position.latitude, fix.position.longitude], 8, "", writer);
            numbers(scene, |fix| [fix.position.altitude(), fix.position.geoid_separation()], 3, "", writer);
            numbers(
                scene,
                |Fix { velocity, .. }| [velocity.north, velocity.east, -velocity.up, velocity.speed()],
                3,
                "",
                writer,
            );
            numbers(scene, |fix| [fix.dop.horizontal, fix.dop.position], 2, "99.99", writer.bearing(course, 2));
        }
        Quectel::ProtectionLevel => {
            let levels = |Fix { sigma, velocity_sigma: rate, .. }: &Fix| {
                [sigma.north, sigma.east, sigma.up, rate.north, rate.east, rate.up].map(|sigma| sigma * PROTECTION_MM)
            };
            numbers(scene, levels, 0, "", writer.begin("", "PQTMPL,1").real(known_tow, 0).text("5.00,1,1"));
            writer.empty(3);
        }
        Quectel::Dop => {
            let dops = |Fix { dop, .. }: &Fix| {
                [dop.geometric, dop.position, dop.time, dop.vertical, dop.horizontal, dop.north, dop.east]
            };
            numbers(scene, dops, 2, "99.99", writer.begin("", "PQTMDOP,1").real(known_tow, 0));
        }
        Quectel::Velocity => {
            let speeds = |Fix { velocity, .. }: &Fix| {
                [velocity.north, velocity.east, -velocity.up, velocity.speed(), velocity.speed().hypot(velocity.up)]
            };
            let errors = |Fix { velocity, velocity_sigma: sigma, .. }: &Fix| {
                [sigma.speed(), sigma.speed().hypot(sigma.up), sigma.speed().atan2(velocity.speed()).to_degrees()]
            };
            numbers(scene, speeds, 3, "", writer.begin("", "PQTMVEL,1").time(epoch.utc, 3));
            numbers(scene, errors, 3, "", writer.bearing(course, 3));
        }
        Quectel::Odometer => {
            writer.begin("", "PQTMODO,1").time(epoch.utc, 3).whole(config.odometer_on, 1);
            writer.real(features.odometer.metres + config.odometer_initial, 1);
        }
    }
    writer.end();
}
