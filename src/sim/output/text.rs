//! Fills in a profile's templates: replies, boot output and simple periodic messages.

use super::writer::Writer;
use super::{Outputs, Scene};
use crate::device::behaviour::Variable;
use crate::device::template::{Template, Token, binary_id};
use crate::protocol::command::Command;
use crate::protocol::sirf;
use crate::sim::module::Module;
use crate::sim::world::Antenna;

/// What message 19 shows as on-time and interval in continuous operation, in milliseconds.
const CONTINUOUS: (f64, f64) = (1000.0, 1000.0);

enum Shown<'a> {
    Text(&'a str),
    Number(u64),
}

impl Module {
    /// Sends replies to a command whose parameters have these values.
    pub(in crate::sim) fn answer<'a>(&mut self, templates: impl IntoIterator<Item = &'a Template>, arguments: &[f64]) {
        let (scene, Outputs { writer, .. }, wire, faults) = self.desk();
        templates.into_iter().for_each(|template| write(&scene, template, arguments, 0, writer));
        (0..faults.spoil_replies(&mut writer.frames)).for_each(|_| wire.reply(&writer.frames));
    }

    pub(in crate::sim) fn send_boot_output(&mut self) {
        let (scene, Outputs { writer, .. }, wire, _) = self.desk();
        let traits = &scene.variant.traits;
        traits.boot_junk.iter().for_each(|line| writer.frame(format!("{line}\r\n").as_bytes()));
        let spoken = |template: &&Template| binary_id(template.address()).is_some() == scene.config.binary;
        traits.boot.iter().filter(spoken).for_each(|template| write(&scene, template, &[], 0, writer));
        wire.append(&writer.frames);
    }
}

/// `sent` is how often this message has been sent since it was switched on.
pub fn write(scene: &Scene<'_>, template: &Template, arguments: &[f64], sent: u32, writer: &mut Writer) {
    if binary_id(template.address()).is_some() {
        return write_binary(scene, template, arguments, writer);
    }
    writer.short_checksum = scene.variant.traits.short_checksums.iter().any(|address| address == template.address());
    writer.begin("", template.address());
    for part in template.0.iter().skip(1) {
        match &part.token {
            Token::Literal(text) => writer.text(text),
            Token::Value(one) => {
                writer.text(&one.rule.print(one.cell.map_or(0.0, |cell| scene.stored[cell]) / one.divisor))
            }
            Token::Variable(prefix, variable) => match show(scene, *variable, arguments, sent) {
                Shown::Text(text) => writer.text(prefix).append(text),
                Shown::Number(number) => writer.text(prefix).digits(number, 1),
            },
        };
    }
    writer.end();
}

fn write_binary(scene: &Scene<'_>, template: &Template, arguments: &[f64], writer: &mut Writer) {
    if template.is_binary_text() {
        let version = [("version", scene.variant.firmware.as_str().into())];
        return sirf::encode(template.address(), &version).into_iter().for_each(|payload| writer.sirf(payload));
    }
    let filled = template.fill(None, |token| match token {
        Token::Value(one) => one.cell.map_or(0, |cell| (scene.stored[cell] / one.divisor) as i64).to_string(),
        Token::Variable(_, variable) => match show(scene, *variable, arguments, 0) {
            Shown::Text(text) => text.into(),
            Shown::Number(number) => number.to_string(),
        },
        Token::Literal(text) => text.clone(),
    });
    if let Command::Sirf(payload) = filled {
        writer.sirf(payload);
    }
}

fn show<'a>(scene: &Scene<'a>, variable: Variable, arguments: &[f64], sent: u32) -> Shown<'a> {
    let Scene { config, features, world, .. } = scene;
    let antenna = match world.antenna() {
        Antenna::Ok => 0,
        Antenna::Open => 1,
        Antenna::Short => 2,
    };
    let time = || world.gps_time(scene.epoch.now);
    Shown::Number(match variable {
        Variable::Firmware => return Shown::Text(&scene.variant.firmware),
        Variable::AntennaText => return Shown::Text(["OK", "OPEN", "SHORT"][antenna]),
        Variable::AntennaStatus => antenna as u64,
        Variable::AntennaPower => (config.external_antenna && world.antenna() != Antenna::Short).into(),
        Variable::Week => time().week.into(),
        Variable::TimeOfWeek => (time().tow_ms / 1000).into(),
        Variable::Jamming => features.jamming.status(sent).into(),
        Variable::LogRecords => features.logger.records.len() as u64,
        Variable::LogPercent => features.logger.percent_full() as u64,
        Variable::TrickleOnTime => config.trickle.unwrap_or(CONTINUOUS).0 as u64,
        Variable::TrickleInterval => config.trickle.unwrap_or(CONTINUOUS).1 as u64,
        Variable::TrickleCycling => config.trickle.is_some().into(),
        Variable::Argument => arguments.first().copied().unwrap_or_default() as u64,
    })
}
