//! Power, booting and sleep: when the engine runs, and when the module hears.

use super::config::{Config, Periodic};
use super::faults::Kind;
use super::module::Module;
use super::navigator::Start;
use crate::device::behaviour::Effect;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Power {
    Off,
    /// Only the backup domain lives, until the timer ends if there is one.
    Backup(Option<Duration>),
    Booting(Duration),
    On,
}

impl Power {
    pub fn until(self) -> Option<Duration> {
        match self {
            Self::Backup(until) => until,
            Self::Booting(until) => Some(until),
            Self::Off | Self::On => None,
        }
    }
}

/// Where a periodic power-saving mode stands.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub until: Duration,
    phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Run,
    /// There is no signal, or the first run ended without a fix.
    SecondRun,
    Sleep,
}

impl Module {
    pub(super) fn hears(&self) -> bool {
        let deaf = self.is_asleep() && self.config.periodic.is_some_and(|periodic| periodic.deaf);
        self.power == Power::On && !self.dozing && !deaf && !self.faults.is_due(Kind::Hang, self.now)
    }

    fn is_asleep(&self) -> bool {
        self.stage.is_some_and(|stage| stage.phase == Phase::Sleep)
    }

    /// Brings everything into line with the active settings.
    pub(super) fn reconfigure(&mut self) {
        let old = std::mem::replace(&mut self.config, Config::new(&self.variant, self.store.active()));
        if old.engine_off && !self.config.engine_off {
            self.store.engine_starts();
            self.config = Config::new(&self.variant, self.store.active());
        }
        if old.binary != self.config.binary {
            self.wire.cancel_output();
            self.inbox.garble();
        }
        if old.periodic != self.config.periodic {
            self.begin_stages();
        }
        if old.interval != self.config.interval {
            self.navigator.retime(self.now, &self.world, self.config.interval);
        }
        if old.survey != self.config.survey {
            self.features.survey = Default::default();
        }
        self.wire.set_baud(self.config.baud);
        self.outputs.plan(&self.variant, self.store.active(), &self.config);
        self.run_engine_if_due();
    }

    fn run_engine_if_due(&mut self) {
        let due = self.power == Power::On && !self.config.engine_off && !self.config.standby && !self.is_asleep();
        if due && !self.navigator.is_running() {
            self.navigator.resume(self.now, &self.variant.traits, &mut self.rng);
        } else if !due && self.navigator.is_running() {
            if self.power != Power::Off {
                self.features.logger.before_sleep(&self.navigator.epoch, &self.config.log);
            }
            self.navigator.stop(self.now);
        }
    }

    pub(super) fn restart(&mut self, start: Start) {
        self.store.engine_starts();
        self.wire.cancel_output();
        self.navigator.stop(self.now);
        self.navigator.forget(start, self.now, &self.variant.traits, &mut self.rng);
    }

    pub(super) fn begin_boot(&mut self) {
        self.leave_for(Power::Booting(self.now + self.variant.traits.boot_time));
    }

    pub(super) fn reboot(&mut self) {
        self.store.reboot();
        self.features.survey = Default::default();
        self.dozing = false;
        self.faults.booted_at = self.now;
        self.begin_boot();
    }

    pub(super) fn enter_backup(&mut self, seconds: f64) {
        self.leave_for(Power::Backup((seconds >= 1.0).then(|| self.now + Duration::from_secs(seconds as u64))));
    }

    pub(super) fn power_off(&mut self) {
        if self.power != Power::Off {
            self.sleeps_on = if let Power::Backup(until) = self.power { Some(until) } else { None };
        }
        self.leave_for(Power::Off);
        self.wire.cut();
    }

    pub(super) fn power_on(&mut self) {
        if !self.variant.traits.backup_cell {
            self.store.lose_backup();
            self.navigator.lose_backup(self.now, &self.variant.traits, &mut self.rng);
        } else if let Some(until) = self.sleeps_on.take() {
            return self.leave_for(Power::Backup(until.map(|until| until.max(self.now))));
        }
        self.features.odometer.reset();
        self.reboot();
        self.reconfigure();
    }

    pub(super) fn end_backup(&mut self) {
        if let Power::Backup(_) = self.power {
            self.power_timer();
        }
    }

    fn leave_for(&mut self, power: Power) {
        self.power = power;
        self.stage = None;
        self.inbox.clear();
        self.wire.cancel_output();
        self.run_engine_if_due();
    }

    pub(super) fn power_timer(&mut self) {
        if let Power::Backup(_) = self.power {
            self.reboot();
        } else {
            self.power = Power::On;
            self.send_boot_output();
            self.begin_stages();
        }
        self.reconfigure();
    }

    pub(super) fn wake_from_standby(&mut self) {
        let standby = self.variant.settings.iter().position(|setting| setting.effect == Some(Effect::Standby));
        if let Some(setting) = standby
            && self.config.standby
        {
            self.store.reset(setting);
            self.reconfigure();
        }
    }

    pub(super) fn begin_stages(&mut self) {
        let periodic = if self.power == Power::On { self.config.periodic } else { None };
        self.stage = periodic.map(|periodic| self.run_stage(periodic));
    }

    /// Without a signal the second run time stands in for the first, even where it is shorter.
    fn run_stage(&self, periodic: Periodic) -> Stage {
        if self.world.has_signal() || periodic.second_run.is_zero() {
            Stage { until: self.now + periodic.run, phase: Phase::Run }
        } else {
            Stage { until: self.now + periodic.second_run, phase: Phase::SecondRun }
        }
    }

    pub(super) fn next_stage(&mut self) {
        self.stage = self.stage.zip(self.config.periodic).map(|(stage, periodic)| {
            let fixed = self.navigator.epoch.solution.is_some();
            let (phase, time) = match stage.phase {
                Phase::Sleep => return self.run_stage(periodic),
                _ if fixed || periodic.second_run.is_zero() => (Phase::Sleep, periodic.sleep),
                Phase::Run => (Phase::SecondRun, periodic.second_run.saturating_sub(periodic.run)),
                Phase::SecondRun => (Phase::Sleep, periodic.second_sleep),
            };
            Stage { until: self.now + time, phase }
        });
        self.run_engine_if_due();
    }
}
