//! Puts settings back, and proves it by reading them again.

use super::as_found::SLOWEST_CADENCE;
use super::{Settings, read};
use crate::analysis::cadence::LATENESS;
use crate::device::Variant;
use crate::device::contract::{Read, Restorable, Sequence, SettingValue};
use crate::protocol::command::Command;
use crate::record::pending::Pending;
use crate::runner::error::CaseError;
use crate::runner::session::{Session, Tries};
use crate::runner::timing::{ANY_OUTPUT, ONE_EPOCH, OUTPUT_ON_ITS_WAY, TWO_EPOCHS};
use std::time::Duration;

/// The module's first fault, which must not keep the rest from being put back. The rig's fault ends the restore.
#[derive(Default)]
struct FirstFault(Option<CaseError>);

impl FirstFault {
    fn keep<T>(&mut self, result: Result<T, CaseError>) -> Result<(), CaseError> {
        match result {
            Err(error) if error.is_rig_fault() => return Err(error),
            Err(error) if self.0.is_none() => self.0 = Some(error),
            _ => {}
        }
        Ok(())
    }

    fn into_result(self) -> Result<(), CaseError> {
        self.0.map_or(Ok(()), Err)
    }
}

impl Settings {
    /// With `may_be_lost`, the module is first made to answer, whatever was changed.
    pub async fn restore(&mut self, session: &mut Session<'_>, may_be_lost: bool) -> Result<(), CaseError> {
        if !may_be_lost
            && self.pending == (Pending { restarted: self.pending.restarted, ..Pending::default() })
            && session.is_at_home()
        {
            self.pending.restarted = false;
            return Ok(());
        }
        session.port_mut().note("restore");
        for at_rest in self.pending.stimuli.iter().flat_map(|text| text.parse()) {
            session.port_mut().end_stimulus(at_rest).await?;
        }
        if self.pending.powered_off && session.port().transport().can_switch_power() {
            self.power_on(session).await?;
            session.wake_and_await_boot().await?;
        }
        if may_be_lost || self.pending.rebooted || !session.is_at_home() {
            self.recover(session).await?;
        }
        let result = self.restore_settings(session).await;
        // What the module failed to take back is tried once more at the end, and does not fail every later case.
        if !result.as_ref().is_err_and(CaseError::is_rig_fault) {
            let pending = std::mem::take(&mut self.pending);
            if result.is_err() {
                self.unfinished.add(pending);
            }
            self.store(session)?;
        }
        result
    }

    async fn restore_settings(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        let variant = session.widest_variant()?;
        let mut fault = FirstFault::default();
        let written = self.put_all_back(session, &variant, &mut fault).await?;
        let waits = self.pending.waits_for_reboot || written.iter().any(|setting| setting.needs_reboot);
        let mut restart_for = if self.pending.restarted || self.pending.rebooted { written } else { Vec::new() };
        if self.pending.restarted && self.pending.waits_for_reboot {
            let is_set = |name: &String| self.pending.written.keys().any(|field| field.starts_with(name));
            restart_for.extend(variant.restorables().iter().filter(|setting| is_set(&setting.name)));
        }
        for save in self.pending.saves.clone() {
            fault.keep(self.save(session, Command::Sentence(save)).await)?;
        }
        if (self.pending.rebooted && waits || !session.is_at_home()) && self.reboot(session).await? {
            self.pending.reset = false;
            restart_for = self.put_all_back(session, &variant, &mut fault).await?;
        }
        // The case's restart has put its value into effect, and it would stay in effect.
        if restart_for.iter().any(|setting| setting.needs_restart)
            && let Some(hot_start) = session.actual_variant()?.hot_start()
        {
            fault.keep(session.command(hot_start).await)?;
            // Some firmware boots over it.
            session.port_mut().pause(OUTPUT_ON_ITS_WAY).await?;
            session.boots_in_time().await?;
        }
        fault.into_result()?;
        if !session.is_at_home() {
            let (baud, protocol) = (session.line().baud, if session.line().binary { "SiRF binary" } else { "NMEA" });
            return Err(CaseError::fail(format!("the module stays at {baud} baud in {protocol}, not as it was found")));
        }
        Ok(())
    }

    /// At 1 Hz a save needs nothing around it, and the engine keeps running.
    async fn save(&mut self, session: &mut Session<'_>, save: Command) -> Result<(), CaseError> {
        let variant = session.widest_variant()?;
        let sequence = variant.save_sequence(&save);
        if !sequence.before.is_empty() && self.is_at_one_hertz(session, &variant).await? {
            match session.command(save).await {
                // A faster rate may still be in effect.
                Err(error) if error.is_refusal() => {}
                result => return result.map(drop),
            }
        }
        send_sequence(session, sequence).await
    }

    async fn is_at_one_hertz(&mut self, session: &mut Session<'_>, variant: &Variant) -> Result<bool, CaseError> {
        let Some((name, one_hertz)) = variant.one_hertz() else { return Ok(false) };
        let Some(setting) = variant.restorable(name) else { return Ok(false) };
        let value = self.original(session, setting).await?;
        Ok(value.is_some_and(|value| variant.numbers_in(name, &value) == [(name.into(), one_hertz)]))
    }

    /// Returns the settings that had to be written.
    async fn put_all_back<'v>(
        &mut self,
        session: &mut Session<'_>,
        variant: &'v Variant,
        fault: &mut FirstFault,
    ) -> Result<Vec<&'v Restorable>, CaseError> {
        let changed = variant.restorables().iter().filter_map(|setting| {
            Some((setting, SettingValue::from_texts(&setting.read, self.pending.settings.get(&setting.name)?)))
        });
        let (watched, others): (Vec<_>, Vec<_>) = changed.partition(|(one, _)| one.watched_message().is_some());
        let mut written = Vec::new();
        for (setting, original) in others {
            // A reset that waits for a reboot has changed the flash, and no query shows that.
            if self.pending.reset && setting.is_in_flash || !is_in_place(session, setting, &original).await {
                written.push(setting);
                let result = self.put_back(session, setting, &original).await;
                fault.keep(result.map_err(|error| error.during(&setting.name)))?;
            }
        }
        // Last, because the way back from binary sets the rates too.
        if !watched.is_empty() && !session.line().binary {
            fault.keep(put_back_cadences(session, watched, self.will_compare_at_the_end()).await)?;
        }
        Ok(written)
    }

    async fn put_back(
        &mut self,
        session: &mut Session<'_>,
        setting: &Restorable,
        original: &SettingValue,
    ) -> Result<(), CaseError> {
        let written = write(session, setting, original).await;
        match (original, written) {
            (SettingValue::Fields(_), Ok(())) => confirm(original, &read::query(session, setting, Tries::Two).await?),
            (SettingValue::Line(_), Ok(())) => self.recover(session).await,
            (SettingValue::Unknown, Ok(())) if !setting.is_temporary => {
                self.defaults.insert(setting.name.clone());
                Ok(())
            }
            // The variant is said to lack it, and does.
            (SettingValue::Unknown, Err(error)) if !error.is_rig_fault() && !has(session, setting) => Ok(()),
            // Firmware that lacks the query may well lack the setting.
            (SettingValue::Unknown, Err(error)) if setting.read != Read::Unreadable && !error.is_rig_fault() => {
                session.note(format!("{} could be neither read nor put back: {error}", setting.name));
                Ok(())
            }
            (_, written) => written,
        }
    }
}

async fn is_in_place(session: &mut Session<'_>, setting: &Restorable, original: &SettingValue) -> bool {
    match original {
        SettingValue::Line(_) => session.is_at_home(),
        SettingValue::Fields(_) if read::can_query(session, setting) => {
            read::query(session, setting, Tries::Two).await.is_ok_and(|now| now.is_same(original))
        }
        _ => false,
    }
}

fn has(session: &Session<'_>, setting: &Restorable) -> bool {
    session.actual_variant().is_ok_and(|variant| variant.restorable(&setting.name).is_some())
}

async fn write(session: &mut Session<'_>, setting: &Restorable, value: &SettingValue) -> Result<(), CaseError> {
    let sequence = session.widest_variant()?.put_back(&setting.name, value, session.line());
    send_sequence(session, sequence).await
}

/// A failure in `before` ends it, or the engine might stop without the sleep lock. `after` is sent in any case.
async fn send_sequence(session: &mut Session<'_>, Sequence { before, main, after }: Sequence) -> Result<(), CaseError> {
    let variant = session.actual_variant()?;
    let mut fault = FirstFault::default();
    for command in before {
        let is_lacked = variant.command(&command.name()).is_none_or(|spec| !spec.supported);
        match session.command(command).await {
            Err(error) if is_lacked && !error.is_rig_fault() => {}
            result => fault.keep(result)?,
        }
        if fault.0.is_some() {
            break;
        }
    }
    let main = if fault.0.is_none() { main } else { Vec::new() };
    for command in main.into_iter().chain(after) {
        fault.keep(session.command(command).await)?;
    }
    fault.into_result()
}

async fn put_back_cadences(
    session: &mut Session<'_>,
    watched: Vec<(&Restorable, SettingValue)>,
    is_compared_later: bool,
) -> Result<(), CaseError> {
    let mut slowest = 1;
    for (setting, original) in &watched {
        write(session, setting, original).await?;
        if let SettingValue::Cadence { seconds, .. } = original {
            slowest = slowest.max(u8::try_from(*seconds).unwrap_or(0));
        }
    }
    if is_compared_later && u32::from(slowest) <= SLOWEST_CADENCE && look_right(session, &watched).await? {
        return Ok(());
    }
    // These commands have no ack, and output was already on its way.
    session.port_mut().pause(2 * ONE_EPOCH).await?;
    let settings = Vec::from_iter(watched.iter().map(|(setting, _)| *setting));
    let now = read::cadences(session, &settings, Duration::from_secs(2 * u64::from(slowest)) + LATENESS).await?;
    for ((setting, original), now) in watched.iter().zip(now) {
        if *original != SettingValue::Unknown && now != SettingValue::Unknown {
            confirm(original, &now).map_err(|error| error.during(&setting.name))?;
        }
    }
    Ok(())
}

/// Two epochs show the messages that come each second or never. A slower one must not come twice.
async fn look_right(session: &mut Session<'_>, watched: &[(&Restorable, SettingValue)]) -> Result<bool, CaseError> {
    session.port_mut().pause(OUTPUT_ON_ITS_WAY).await?;
    let settings = Vec::from_iter(watched.iter().map(|(setting, _)| *setting));
    let now = read::cadences(session, &settings, TWO_EPOCHS).await?;
    Ok(watched.iter().zip(now).all(|((_, original), now)| match (original, &now) {
        (SettingValue::Unknown, _) => true,
        (SettingValue::Cadence { seconds: 2.., .. }, SettingValue::Cadence { seconds, .. }) => *seconds != 1,
        _ => now.is_same(original),
    }))
}

fn confirm(original: &SettingValue, now: &SettingValue) -> Result<(), CaseError> {
    if now.is_same(original) { Ok(()) } else { Err(CaseError::mismatch(original, now)) }
}

pub fn is_sending(session: &Session<'_>) -> bool {
    session.monitor().last_output_at().is_some_and(|at| at + 2 * ONE_EPOCH > session.now())
}

/// A module that answers and has stopped sending is not as it was found.
pub async fn await_output(session: &mut Session<'_>) -> Result<(), CaseError> {
    let deadline = session.now() + ANY_OUTPUT;
    while !is_sending(session) {
        if session.port_mut().next(deadline).await?.is_none() {
            return Err(CaseError::mismatch("output as before the case", "none"));
        }
    }
    Ok(())
}
