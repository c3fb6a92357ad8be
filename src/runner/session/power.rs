//! Switches a module off and on, and wakes it.

use super::Session;
use crate::runner::error::CaseError;
use crate::runner::timing::{AFTER_BOOT, BOOT, POWER_FALL, POWER_OFF_SILENCE};

impl Session<'_> {
    pub async fn power_off(&mut self) -> Result<(), CaseError> {
        self.sleep_lock.may_have_ended();
        self.port.set_power(false).await?;
        self.port.pause(POWER_FALL).await?;
        if self.port.await_frame(POWER_OFF_SILENCE).await? {
            return Err(CaseError::rig("the module still sends after its power was switched off"));
        }
        Ok(())
    }

    /// For a module that has just got power. With a backup cell it may sleep on, so the wake pin is pulsed too.
    pub async fn wake_and_await_boot(&mut self) -> Result<(), CaseError> {
        if self.port.transport().can_wake() {
            self.port.wake().await?;
        }
        self.await_boot().await
    }

    /// Returns whether output follows a pulse on the wake pin.
    pub async fn wake(&mut self) -> Result<bool, CaseError> {
        if !self.port.transport().can_wake() {
            return Ok(false);
        }
        self.port.wake().await?;
        self.boots_in_time().await
    }

    pub async fn await_boot(&mut self) -> Result<(), CaseError> {
        if self.boots_in_time().await? {
            return Ok(());
        }
        Err(CaseError::rig(format!("no output within {BOOT:?} of switching the power on")))
    }

    /// The boot output stays unread. Bytes at another baud rate prove the boot as well as frames do.
    pub async fn boots_in_time(&mut self) -> Result<bool, CaseError> {
        let (before, deadline) = (self.port.bytes_received(), self.now() + BOOT);
        while self.port.bytes_received() == before {
            if self.now() >= deadline {
                return Ok(false);
            }
            self.port.await_matching(POWER_FALL, |entry| entry.offset >= before).await?;
        }
        self.delay_commands(AFTER_BOOT);
        Ok(true)
    }
}
