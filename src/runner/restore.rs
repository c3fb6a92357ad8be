//! Leaves the module as it was found, and proves it by reading back.

use super::halt::Halt;
use super::session::Session;
use crate::analysis::cadence::LATENESS;
use crate::device::Variant;
use crate::device::contract::{Read, Restorable};
use crate::protocol::command::Command;
use crate::protocol::value::same_field;
use crate::record::Outcome;
use crate::record::pending::Pending;
use std::time::Duration;

/// For a module that sends only every few seconds.
pub const OUTPUT_TIME: Duration = Duration::from_secs(30);
const REBOOT_TIME: Duration = Duration::from_secs(3);
/// For a command without an ack to be carried out, and for the output that was already on its way.
const SETTLING: Duration = Duration::from_millis(2400);

impl Session<'_> {
    /// `doubt` says that the module may not be listening on the line as it is.
    pub async fn restore(&mut self, doubt: bool) -> Result<(), Halt> {
        if !doubt && self.pending == Pending::default() && self.line() == self.home {
            return Ok(());
        }
        self.wire.note("restore");
        for stimulus in self.pending.stimuli.clone().iter().filter_map(|text| text.parse().ok()) {
            if self.wire.transport.can_stimulate(&stimulus) {
                self.wire.transport.stimulate(stimulus).await?;
            }
        }
        if self.pending.powered_off && self.wire.transport.can_switch_power() {
            self.power_on().await?;
        }
        if doubt || self.pending.rebooted || self.line() != self.home {
            self.regain().await?;
        }
        let result = self.restore_settings().await;
        // What the module refused once it will refuse again; what the link lost can be tried again.
        if !result.as_ref().is_err_and(|halt| halt.outcome == Outcome::Error) {
            self.pending = Pending::default();
            self.store_pending()?;
        }
        result
    }

    pub fn is_sending(&self) -> bool {
        self.wire.monitor.last_output_at.is_some_and(|at| at + SETTLING > self.wire.now())
    }

    /// A module that answers and has stopped sending is not as it was found.
    pub async fn await_output(&mut self) -> Result<(), Halt> {
        let deadline = self.wire.now() + OUTPUT_TIME;
        while !self.is_sending() {
            self.wire.next(deadline).await?.ok_or_else(|| Halt::mismatch("output as before the case", "none"))?;
        }
        Ok(())
    }

    async fn restore_settings(&mut self) -> Result<(), Halt> {
        let variant = self.variant()?;
        let (mut fault, mut awaits_reboot) = self.put_all_back(&variant).await?;
        for save in self.pending.saves.clone() {
            for command in variant.save_sequence(&Command::Sentence(save)) {
                keep_fault(self.command(command).await.map(drop), &mut fault)?;
            }
        }
        awaits_reboot = self.pending.rebooted && (awaits_reboot || self.pending.waits_for_reboot);
        if (awaits_reboot || self.line() != self.home) && self.reboot(&variant).await? {
            fault = fault.or(self.put_all_back(&variant).await?.0);
        }
        match (fault, self.line()) {
            (Some(fault), _) => Err(fault),
            (None, line) if line != self.home => {
                let protocol = if line.binary { "SiRF binary" } else { "NMEA" };
                Err(Halt::fail(format!("the module stays at {} baud in {protocol}, not as it was found", line.baud)))
            }
            _ => Ok(()),
        }
    }

    /// The first setting that would not go back, and whether one was written that applies at a reboot.
    async fn put_all_back(&mut self, variant: &Variant) -> Result<(Option<Halt>, bool), Halt> {
        let pending = self.pending.settings.clone();
        let owed = || variant.restorables().iter().filter_map(|one| Some((one, &pending.get(&one.name)?[..])));
        let (paced, others): (Vec<_>, Vec<_>) = owed().partition(|(one, _)| matches!(one.read, Read::Cadence { .. }));
        let (mut fault, mut awaits_reboot) = (None, false);
        for (setting, values) in others {
            let result = self.put_back(variant, setting, values).await;
            awaits_reboot |= setting.needs_reboot && !matches!(result, Ok(false));
            keep_fault(result.map(drop).map_err(|halt| halt.during(&setting.name)), &mut fault)?;
        }
        // Last, because the way back from binary sets the rates too.
        if !paced.is_empty() && !self.line().binary {
            keep_fault(self.put_back_cadences(variant, &paced).await, &mut fault)?;
        }
        Ok((fault, awaits_reboot))
    }

    /// Returns whether it had to be written.
    async fn put_back(&mut self, variant: &Variant, setting: &Restorable, original: &[String]) -> Result<bool, Halt> {
        let is_readable = matches!(setting.read, Read::Query { .. }) && !original.is_empty();
        let is_in_place = match setting.read {
            Read::Line => self.line() == self.home,
            _ if is_readable && self.can_query(setting) => {
                self.query(setting).await.is_ok_and(|now| same(&now, original))
            }
            _ => false,
        };
        if is_in_place {
            return Ok(false);
        }
        let written = self.write(variant, setting, original).await;
        if is_readable {
            written?;
            let now = self.query(setting).await?;
            if !same(&now, original) {
                return Err(Halt::mismatch(original.join(","), now.join(",")));
            }
        } else if setting.read == Read::Line {
            written?;
            self.regain().await?;
        } else if setting.read == Read::Unreadable || written.as_ref().is_err_and(|halt| halt.outcome == Outcome::Error)
        {
            written?;
        } else if let Err(halt) = written {
            self.note(format!("{} could be neither read nor put back: {}", setting.name, halt.problem.message));
        }
        Ok(true)
    }

    /// Sends the whole sequence even after a refusal, because its end may switch the engine on again.
    async fn write(&mut self, variant: &Variant, setting: &Restorable, values: &[String]) -> Result<(), Halt> {
        let mut fault = None;
        for command in variant.put_back(&setting.name, values, self.line()) {
            keep_fault(self.command(command).await.map(drop), &mut fault)?;
        }
        fault.map_or(Ok(()), Err)
    }

    async fn put_back_cadences(&mut self, variant: &Variant, paced: &[(&Restorable, &[String])]) -> Result<(), Halt> {
        for (setting, values) in paced {
            self.write(variant, setting, values).await?;
        }
        let (settings, originals): (Vec<_>, Vec<_>) =
            paced.iter().filter(|(_, values)| !values.is_empty()).copied().unzip();
        let slowest = originals.iter().filter_map(|values| values[0].parse::<u8>().ok()).max().unwrap_or(0).max(1);
        self.wire.pause(SETTLING).await?;
        let now = self.read_cadences(&settings, Duration::from_secs(2 * u64::from(slowest)) + LATENESS).await?;
        match settings
            .iter()
            .zip(originals)
            .zip(now)
            .find(|((_, original), now)| !now.is_empty() && !same(now, original))
        {
            Some(((setting, original), now)) => {
                Err(Halt::mismatch(original.join(","), now.join(",")).during(&setting.name))
            }
            None => Ok(()),
        }
    }

    /// Returns whether there was a way to.
    async fn reboot(&mut self, variant: &Variant) -> Result<bool, Halt> {
        self.owe_everything_known();
        match variant.reboot() {
            Some(command) => drop(self.command(command).await?),
            None if self.wire.transport.can_switch_power() => self.power_off().await?,
            None => return Ok(false),
        }
        if self.wire.transport.baud().is_some() {
            self.wire.set_baud(self.home.baud).await?;
        }
        match variant.reboot() {
            Some(_) => self.wire.pause(REBOOT_TIME).await?,
            None => self.power_on().await?,
        }
        self.regain().await.map(|()| true)
    }
}

/// Keeps the module's first fault so that the rest can still be put back; the rig's fault ends it.
fn keep_fault(result: Result<(), Halt>, first: &mut Option<Halt>) -> Result<(), Halt> {
    match result {
        Err(halt) if halt.outcome == Outcome::Fail => drop(first.get_or_insert(halt)),
        other => other?,
    }
    Ok(())
}

fn same(left: &[String], right: &[String]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| same_field(left, right))
}
