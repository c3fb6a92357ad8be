//! Gets a module back that does not answer, and reboots one. Either may cost it the settings that it has not saved.

use super::Settings;
use crate::runner::error::CaseError;
use crate::runner::session::Session;

impl Settings {
    /// Makes the module answer: as it is, woken, on a reopened link at any baud rate, or after a power cycle.
    pub(super) async fn recover(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        if !session.port().is_broken() && session.answers().await.unwrap_or(false) {
            return Ok(());
        }
        if session.answers_on_a_new_connection().await? {
            return Ok(());
        }
        if !session.port().is_broken() && session.monitor().is_silent(session.now()) && session.wake().await? {
            self.assume_all_lost();
        }
        // A module that was unplugged has lost whatever was not saved.
        if session.port().is_broken() {
            self.assume_all_lost();
        }
        let mut found = session.search().await;
        if found.is_err() && session.port().transport().can_switch_power() {
            self.assume_all_lost();
            self.needed_power_cycle = true;
            session.power_off().await?;
            self.power_on(session).await?;
            session.wake_and_await_boot().await?;
            found = session.search().await;
        }
        match (found?.firmware, session.firmware()) {
            (Some(now), Some(before)) if now != before && !session.line().binary && !session.home().binary => {
                Err(CaseError::rig(format!("another module is on the port: firmware {now}, not {before}")))
            }
            _ => Ok(()),
        }
    }

    /// Whether only a power cycle has brought the module back, since the last call.
    pub fn take_power_cycle(&mut self) -> bool {
        std::mem::take(&mut self.needed_power_cycle)
    }

    /// Returns whether there was a way to.
    pub(super) async fn reboot(&mut self, session: &mut Session<'_>) -> Result<bool, CaseError> {
        self.assume_all_lost();
        let baud = session.home().baud;
        if let Some(command) = session.actual_variant()?.reboot() {
            session.command(command).await?;
            session.port_mut().follow_baud(baud).await?;
        } else if session.port().transport().can_switch_power() {
            session.power_off().await?;
            session.port_mut().follow_baud(baud).await?;
            self.power_on(session).await?;
            session.await_boot().await?;
        } else {
            return Ok(false);
        }
        self.recover(session).await?;
        Ok(true)
    }
}
