//! Answers commands as the profile says, and carries them out.

use super::faults::Kind;
use super::inbox::Incoming;
use super::module::Module;
use super::navigator::Start;
use crate::device::behaviour::Action;
use crate::device::model::{CommandSpec, Form};
use crate::device::rule::Condition;
use crate::device::template::{Part, Template};
use crate::protocol::command::Command;
use crate::protocol::dialect::{self, Dialect};
use std::time::Duration;

/// With this many bytes of replies waiting, the module takes no more commands.
const MOST_QUEUED_REPLIES: usize = 1 << 20;
/// Milliseconds from a pending answer to the result.
const RESULT_DELAY: std::ops::Range<u64> = 2..40;

impl Module {
    pub(super) fn handle_next_command(&mut self) {
        let Some(incoming) = self.inbox.waiting.pop_front() else { return };
        let variant = self.variant.clone();
        let drowsy = !incoming.announced && !self.config.sleep_locked && self.navigator.is_running();
        if !self.hears()
            || self.wire.queued_replies() > MOST_QUEUED_REPLIES
            || drowsy && self.chance(variant.traits.lost_share)
        {
            return;
        }
        let name = incoming.command.name();
        // A sentence cannot pose as a binary message.
        let binary = incoming.command.is_binary();
        let Some(dialect) =
            variant.dialect(&name).filter(|dialect| (dialect.prefix == dialect::sirf::MID.prefix) == binary)
        else {
            return;
        };
        let is_probe = variant.probe(binary).is_some_and(|probe| probe.send == incoming.command);
        if !is_probe && self.misbehave(&name, incoming.announced) {
            return;
        }
        match variant.command(&name) {
            Some(spec) if incoming.intact && spec.supported => self.handle(spec, incoming),
            Some(spec) if incoming.intact => self.answer(&spec.answers.unsupported, &[]),
            _ => {
                let text = if incoming.intact { &dialect.unknown } else { &dialect.bad_checksum };
                self.say(&dialect::fill(text, &name, &dialect.prefix));
            }
        }
    }

    fn say(&mut self, text: &str) {
        let template = Template(text.split(',').map(Part::literal).collect());
        self.answer(if text.is_empty() { None } else { Some(&template) }, &[]);
    }

    /// Returns whether a fault has dealt with the command.
    fn misbehave(&mut self, name: &str, announced: bool) -> bool {
        let dialect = Dialect::of(name);
        let busy = dialect.and_then(|dialect| dialect.busy);
        let answer = if self.faults.has(Kind::NmeaOnly) {
            None
        } else if busy.is_some() && !announced && self.faults.strikes(Kind::Busy) {
            busy
        } else if self.faults.has(Kind::AckOnly) {
            dialect.and_then(|dialect| dialect.success)
        } else {
            return false;
        };
        if let Some((answer, dialect)) = answer.zip(dialect) {
            self.say(&dialect::fill(answer, name, dialect.prefix));
        }
        true
    }

    fn handle(&mut self, spec: &CommandSpec, incoming: Incoming) {
        let command = &incoming.command;
        if spec.always_fails(command) {
            return self.answer(&spec.answers.failed, &[]);
        }
        let Some((form, values)) = spec.forms.iter().find_map(|form| Some((form, self.fit(form, command)?))) else {
            return self.answer(&spec.answers.invalid, &[]);
        };
        let may_announce = !incoming.announced && form.ack.is_some() && spec.answers.pending.is_some();
        if may_announce
            && self.faults.announces().unwrap_or_else(|| spec.slow || self.chance(self.variant.traits.pending_share))
        {
            self.answer(&spec.answers.pending, &values);
            let due = self.now + Duration::from_millis(self.rng.u64(RESULT_DELAY));
            return self.inbox.waiting.push_front(Incoming { due, announced: true, ..incoming });
        }
        if !Condition::all_hold(&form.requires, self.store.stored()) {
            return self.answer(&spec.answers.failed, &values);
        }
        self.carry_out(form, &values);
    }

    /// The parameters' values, if the command has this form as the settings now stand.
    fn fit(&self, form: &Form, command: &Command) -> Option<Vec<f64>> {
        if !Condition::all_hold(&form.when, self.store.stored()) {
            return None;
        }
        let values = form.accept(command)?;
        let mut after = self.store.stored().to_vec();
        form.writes(&values).for_each(|(cell, value)| after[cell] = value);
        Condition::all_hold(&form.checks, &after).then_some(values)
    }

    fn carry_out(&mut self, form: &Form, values: &[f64]) {
        form.resets.iter().for_each(|&setting| self.store.reset(setting));
        form.writes(values).for_each(|(cell, value)| self.store.write(cell, value));
        let (first, last) = if form.ack_last { (None, form.ack.as_ref()) } else { (form.ack.as_ref(), None) };
        self.answer(first.into_iter().chain(&form.replies), values);
        form.actions.iter().for_each(|action| self.send_dump(*action));
        self.answer(last.into_iter().chain(&form.unasked), values);
        for action in &form.actions {
            self.act(*action, form, values);
        }
        self.reconfigure();
    }

    fn act(&mut self, action: Action, form: &Form, values: &[f64]) {
        match action {
            Action::HotStart => self.restart(Start::Hot),
            Action::WarmStart => self.restart(Start::Warm),
            Action::ColdStart => self.restart(Start::Cold),
            Action::Announce => self.begin_boot(),
            Action::Reboot => self.reboot(),
            Action::FactoryReset => {
                self.store.factory_reset(&form.keeps);
                self.navigator.saved = false;
            }
            Action::RestoreDefaults => self.store.restore_defaults(&form.keeps),
            Action::Save => self.store.save(),
            Action::SaveNavigation => self.navigator.saved = self.navigator.knows_time(),
            Action::Doze => self.dozing = !self.config.sleep_locked,
            Action::Backup => self.enter_backup(values.first().copied().unwrap_or_default()),
            Action::ResetOdometer => self.features.odometer.reset(),
            Action::Poll => self.send_polled(form.setting),
            Action::LogNow => self.features.logger.log(&self.navigator.epoch, &self.config.log),
            Action::EraseLog => self.features.logger.erase(),
            Action::DumpLogNmea | Action::DumpLogPair | Action::DumpLogFlash | Action::DumpLogSector => {}
        }
    }

    fn chance(&mut self, share: f64) -> bool {
        share > 0.0 && self.rng.f64() < share
    }
}
