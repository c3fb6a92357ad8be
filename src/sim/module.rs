//! The simulated module's face to a transport, and its event loop.

use super::config::Config;
use super::faults::{Fault, Faults, Kind};
use super::features::Features;
use super::inbox::Inbox;
use super::navigator::Navigator;
use super::output::Outputs;
use super::power::{Power, Stage};
use super::rtk::Rover;
use super::store::Store;
use super::wire::Wire;
use super::world::{Site, World};
use crate::device::Variant;
use crate::device::behaviour::Effect;
use crate::device::stimulus::Stimulus;
use crate::protocol::frame::{Frame, FrameKind};
use chrono::{DateTime, Utc};
use std::sync::Arc;
use std::time::Duration;

/// 2025-06-15 08:00:00 UTC.
const DEFAULT_START: i64 = 1_749_974_400;

#[derive(Clone, Debug)]
pub struct Options {
    /// The same seed and input give the same output.
    pub seed: u64,
    /// Chooses where the satellites are, in place of `seed`. A base and its rover must see the same sky.
    pub sky_seed: Option<u64>,
    pub site: Site,
    /// UTC when the simulation begins.
    pub start: DateTime<Utc>,
    /// The stored baud rate, if not the variant's default.
    pub baud: Option<u32>,
    pub faults: Vec<Fault>,
}

impl Default for Options {
    fn default() -> Self {
        let start = DateTime::from_timestamp(DEFAULT_START, 0).unwrap_or_default();
        Self { seed: 0, sky_seed: None, site: Site::default(), start, baud: None, faults: Vec::new() }
    }
}

/// One module, which starts with a fix. Every `now` is the time since then, and must not go back.
pub struct Module {
    pub(super) variant: Arc<Variant>,
    pub(super) world: World,
    pub(super) rng: fastrand::Rng,
    pub(super) now: Duration,
    pub(super) store: Store,
    pub(super) config: Config,
    pub(super) power: Power,
    pub(super) stage: Option<Stage>,
    /// It lost power in backup mode, with this timer. A backup cell keeps it there.
    pub(super) sleeps_on: Option<Option<Duration>>,
    /// Its settings at the start.
    as_found: Store,
    /// It hears nothing until it reboots.
    pub(super) dozing: bool,
    pub(super) inbox: Inbox,
    pub(super) wire: Wire,
    pub(super) navigator: Navigator,
    rover: Rover,
    pub(super) features: Features,
    pub(super) outputs: Outputs,
    pub(super) faults: Faults,
}

impl Module {
    pub fn new(mut variant: Arc<Variant>, options: Options) -> Self {
        let faults = Faults::new(options.faults, options.seed);
        if let Some(factor) = faults.amount(Kind::SlowFix) {
            let traits = &mut Arc::make_mut(&mut variant).traits;
            for time in [&mut traits.hot_start, &mut traits.warm_start, &mut traits.cold_start] {
                *time = time.mul_f64(factor);
            }
        }
        let mut store = Store::new(variant.clone());
        if let Some((cell, baud)) = variant.field_of(Effect::Line, "baud").zip(options.baud) {
            store.preset(cell, baud.into());
        }
        let config = Config::new(&variant, store.active());
        let world = World::new(options.seed, options.site, options.start).with_poor_sky(faults.has(Kind::Legal));
        let world = world.with_sky(options.sky_seed.unwrap_or(options.seed));
        let mut module = Self {
            rng: fastrand::Rng::with_seed(options.seed),
            now: Duration::ZERO,
            power: Power::On,
            stage: None,
            sleeps_on: None,
            as_found: store.clone(),
            dozing: false,
            inbox: Inbox::default(),
            wire: Wire::new(config.baud),
            navigator: Navigator::with_fix(&world, config.interval),
            rover: Rover::default(),
            features: Features::default(),
            outputs: Outputs::new(&variant),
            faults,
            world,
            store,
            config,
            variant,
        };
        module.begin_stages();
        module.reconfigure();
        module
    }

    /// The rate at which it talks and listens now.
    pub fn baud(&self) -> u32 {
        self.config.baud
    }

    /// Takes bytes that the host starts to send at `now`. A `host_baud` of `None` always matches.
    pub fn receive(&mut self, now: Duration, bytes: &[u8], host_baud: Option<u32>) {
        self.advance(now, |_| {});
        if bytes.is_empty() || !self.hears() {
            return;
        }
        self.wake_from_standby();
        if host_baud.is_some_and(|baud| baud != self.config.baud) {
            return self.inbox.garble();
        }
        if self.variant.traits.rtk {
            for bytes in self.inbox.rtcm_frames(bytes, !self.faults.has(Kind::UncheckedRtcm)) {
                self.rover.take(&Frame { kind: FrameKind::Rtcm3, bytes: &bytes, offset: 0 }, self.now, &self.world);
            }
            if self.rover.is_in_use() && self.faults.strikes(Kind::DeafInRtk) {
                return self.inbox.garble();
            }
        }
        let (rng, faults, delay) = (&mut self.rng, &mut self.faults, &self.variant.traits.reply_delay);
        // Most replies are quick, and a few take the longest time.
        let delay = || delay.start + delay.end.saturating_sub(delay.start).mul_f64(rng.f64().powi(2)) + faults.delay();
        self.inbox.push(self.now, bytes, &self.config, delay);
    }

    /// How long the next batch of bytes should be held back, if that is to vary.
    pub fn latency(&mut self) -> Option<Duration> {
        self.faults.latency()
    }

    /// When its output or state next changes.
    pub fn next_event(&self) -> Option<Duration> {
        [self.next_timer(), self.wire.next_event()].into_iter().flatten().min()
    }

    /// Appends the bytes that have finished on the wire by `now`, as a host at `host_baud` reads them.
    pub fn transmit(&mut self, now: Duration, host_baud: Option<u32>, out: &mut Vec<u8>) {
        self.advance(now, |wire| wire.deliver(host_baud, out));
    }

    pub fn set_power(&mut self, now: Duration, on: bool) {
        self.advance(now, |_| {});
        match (on, self.power) {
            (true, Power::Off) => self.power_on(),
            (true, _) => {}
            (false, _) => self.power_off(),
        }
    }

    /// A pulse on the wake pin.
    pub fn wake(&mut self, now: Duration) {
        self.advance(now, |_| {});
        self.end_backup();
    }

    /// How it differs from what it was at the start, also where no query shows it.
    pub fn changes(&self) -> Vec<String> {
        let mut changes = self.store.changes_since(&self.as_found);
        if self.dozing || matches!(self.power, Power::Off | Power::Backup(_)) {
            changes.push("it hears no commands".into());
        }
        changes
    }

    pub fn stimulate(&mut self, now: Duration, stimulus: Stimulus) {
        self.advance(now, |_| {});
        self.world.stimulate(self.now, stimulus);
        if stimulus == Stimulus::MoveHome {
            self.navigator.release_position();
        }
    }

    fn next_timer(&self) -> Option<Duration> {
        let stage = self.stage.map(|stage| stage.until);
        [self.power.until(), stage, self.inbox.next_due(), self.navigator.next_epoch()].into_iter().flatten().min()
    }

    fn advance(&mut self, to: Duration, mut drain: impl FnMut(&mut Wire)) {
        while let Some(at) = self.next_timer().filter(|at| *at <= to) {
            self.now = self.now.max(at);
            self.wire.advance(self.now);
            drain(&mut self.wire);
            if self.power.until() == Some(at) {
                self.power_timer();
            } else if self.stage.is_some_and(|stage| stage.until == at) {
                self.next_stage();
            } else if self.inbox.next_due() == Some(at) {
                self.handle_next_command();
            } else {
                self.epoch();
            }
        }
        self.now = self.now.max(to);
        self.wire.advance(self.now);
        drain(&mut self.wire);
    }

    fn epoch(&mut self) {
        if self.faults.is_due(Kind::Reboot, self.now) {
            return self.reboot();
        }
        self.navigator.solve(self.now, &mut self.world, &self.config, &self.variant);
        self.rover.correct(&mut self.navigator.epoch, &self.world, &self.faults, &mut self.rng);
        self.faults.distort(&mut self.navigator.epoch);
        self.features.update(&self.navigator.epoch, &self.config, &self.world);
        if !self.faults.is_due(Kind::Hang, self.now) && !self.faults.strikes(Kind::MissedEpoch) {
            self.send_epoch();
        }
    }
}
