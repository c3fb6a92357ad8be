//! Decides which messages are due, and has them composed.

mod dump;
mod observations;
mod quectel;
mod satellites;
mod sirf;
mod standard;
mod text;
mod writer;
mod wrong_value;

use super::config::Config;
use super::faults::Faults;
use super::features::Features;
use super::module::Module;
use super::navigator::Epoch;
use super::wire::Wire;
use super::world::World;
use crate::device::Variant;
use crate::device::behaviour::{Composer, Pace};
use crate::device::model::{Content, Message};
use crate::device::rule::Condition;
use crate::device::template::binary_id;
use crate::protocol::dialect::Dialect;
use std::time::Duration;
use writer::Writer;

/// Output waits for the line this long, or one fix interval, and is then lost.
const BUFFER_TIME: Duration = Duration::from_secs(1);
/// Bytes of debug log a second, for the full and the lite log.
const DEBUG_BYTES: [usize; 2] = [600, 150];

/// What a message is composed from.
#[derive(Clone, Copy)]
struct Scene<'a> {
    variant: &'a Variant,
    config: &'a Config,
    epoch: &'a Epoch,
    features: &'a Features,
    world: &'a World,
    /// The settings as queries show them.
    stored: &'a [f64],
    /// The settings as they act.
    active: &'a [f64],
}

/// The state of one of the variant's messages.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// It is sent every this many times; 0 is off.
    every: u32,
    checksum: bool,
    waited: u32,
    /// Times sent since it was switched on.
    sent: u32,
    due: bool,
}

pub struct Outputs {
    slots: Vec<Slot>,
    writer: Writer,
}

impl Outputs {
    pub fn new(variant: &Variant) -> Self {
        Self { slots: vec![Slot::default(); variant.messages.len()], writer: Writer::default() }
    }

    /// Works out the rates from the active settings.
    pub fn plan(&mut self, variant: &Variant, active: &[f64], config: &Config) {
        for (slot, message) in self.slots.iter_mut().zip(&variant.messages) {
            let on = message.supported && is_possible(message, config) && Condition::all_hold(&message.when, active);
            let every = message.rate.map_or(1, |cell| active[cell] as u32).saturating_mul(message.every);
            slot.every = if on { every } else { 0 };
            slot.checksum = message.checksum.is_none_or(|cell| active[cell] != 0.0);
            if slot.every == 0 {
                slot.waited = 0;
                slot.sent = 0;
            }
        }
    }
}

fn is_possible(message: &Message, config: &Config) -> bool {
    let content = match &message.content {
        None => return false,
        Some(Content::Composed(Composer::Standard(_))) => config.nmea.is_some(),
        Some(Content::Composed(Composer::Quectel(_) | Composer::Sirf(_)) | Content::Text(_)) => true,
        Some(Content::Composed(_)) => !config.rtcm_blocked,
    };
    let paced_out = message.pace == Pace::SlowFix && config.interval < Duration::from_secs(1);
    content && !paced_out && binary_id(&message.name).is_some() == config.binary
}

impl Module {
    /// What to compose from, what to compose with, and where it goes.
    fn desk(&mut self) -> (Scene<'_>, &mut Outputs, &mut Wire, &mut Faults) {
        let Self { variant, config, navigator, features, world, store, outputs, wire, faults, .. } = self;
        outputs.writer.clear();
        (
            Scene {
                variant,
                config,
                epoch: &navigator.epoch,
                features,
                world,
                stored: store.stored(),
                active: store.active(),
            },
            outputs,
            wire,
            faults,
        )
    }

    pub(super) fn send_epoch(&mut self) {
        let noise = self.rng.u64(..);
        let (scene, Outputs { slots, writer }, wire, faults) = self.desk();
        let Scene { variant, config, epoch, .. } = scene;
        let (victim, mut position) = (faults.victim(slots.iter().filter(|slot| slot.every == 1).count()), 0);
        let time = config.interval.max(BUFFER_TIME);
        for (slot, message) in slots.iter_mut().zip(&variant.messages) {
            slot.waited += u32::from(slot.every > 0 && (message.pace != Pace::Second || epoch.new_second));
            slot.due = slot.every > 0 && slot.waited >= slot.every && (!message.needs_fix || epoch.solution.is_some());
            if slot.due {
                slot.waited = 0;
                compose(&scene, message, *slot, writer);
                if victim == Some(position) {
                    faults.cut(&mut writer.frames);
                }
                slot.sent = slot.sent.saturating_add(1);
                position += 1;
                wire.offer(&writer.frames, time);
            }
        }
        writer.clear();
        let due = slots.iter().zip(&variant.messages).filter(|(slot, _)| slot.due);
        observations::multiple_signals(&scene, due.map(|(_, message)| message), writer);
        wire.offer(&writer.frames, time);
        if config.debug_log > 0 && epoch.new_second {
            writer.clear();
            writer.frame(&debug_noise(noise, DEBUG_BYTES[usize::from(config.debug_log > 1)]));
            wire.offer(&writer.frames, time);
        }
        let unasked_ack = variant.dialects.iter().find_map(|dialect| Dialect::of(&dialect.prefix)?.unasked_ack);
        let extra = faults.extra_output(config.binary, unasked_ack);
        if !extra.is_empty() && slots.iter().any(|slot| slot.due) {
            writer.clear();
            writer.frame(&extra);
            wire.offer(&writer.frames, time);
        }
    }

    /// Sends, from the last epoch, the message whose rate this setting holds.
    pub(super) fn send_polled(&mut self, setting: Option<usize>) {
        let (scene, Outputs { slots, writer }, wire, _) = self.desk();
        for (slot, message) in slots.iter().zip(&scene.variant.messages).filter(|(_, message)| message.supported) {
            if message.rate.is_some_and(|cell| Some(scene.variant.fields[cell].setting) == setting) {
                compose(&scene, message, *slot, writer);
                wire.append(&writer.frames);
            }
        }
    }
}

fn compose(scene: &Scene<'_>, message: &Message, slot: Slot, writer: &mut Writer) {
    writer.clear();
    writer.checksum = slot.checksum;
    writer.extra_fields = message.extra_fields;
    match &message.content {
        Some(Content::Text(template)) => {
            text::write(&Scene { stored: scene.active, ..*scene }, template, &[], slot.sent, writer)
        }
        Some(Content::Composed(Composer::Standard(kind))) => standard::write(scene, *kind, writer),
        Some(Content::Composed(Composer::Quectel(kind))) => quectel::write(scene, *kind, writer),
        Some(Content::Composed(Composer::Sirf(id))) => sirf::write(scene, *id, writer),
        Some(Content::Composed(Composer::Station)) => observations::station(scene, writer),
        Some(Content::Composed(Composer::Ephemeris(system))) => {
            observations::ephemeris(scene, *system, slot.sent, writer)
        }
        // These are composed together, because each says whether another follows.
        Some(Content::Composed(Composer::Msm4(_) | Composer::Msm7(_))) | None => {}
    }
    writer.plant_wrong_value(message, 0);
}

/// Binary bytes that start no frame.
fn debug_noise(seed: u64, length: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(|| rng.u8(..)).filter(|byte| !matches!(byte, b'$' | 0xD3 | 0xA0)).take(length).collect()
}
