//! Proves the link both ways, and learns which module is on it.

use super::Session;
use super::connect::{Answer, BAUD_RATES, Unreached, find_by_listening};
use super::diagnosis::ANY_RECEIVER;
use crate::device::contract::{Line, Probe};
use crate::device::{Identity, Profiles};
use crate::record::pending::Pending;
use crate::record::{self, Source};
use crate::runner::Slot;
use crate::runner::error::CaseError;
use crate::runner::timing::SLOW_OUTPUT;
use std::time::Duration;

/// How far into a log to look for the module's identity.
const LOG_HEAD: Duration = Duration::from_secs(600);

/// What a run needs of a module.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// It must answer, and be of a known variant.
    Full,
    /// It is asked who it is, but its cases need neither an answer nor a profile.
    ListenIfUnknown,
    /// Nothing may be sent.
    Listen,
}

impl Session<'_> {
    /// `left_changed` is what killed runs have yet to put back.
    pub async fn preflight(
        &mut self,
        slot: &Slot,
        profiles: &Profiles,
        access: Access,
        left_changed: &[&Pending],
    ) -> Result<record::Identity, CaseError> {
        self.variant = slot.variant.clone();
        self.is_over_network = slot.source == Source::Network;
        if access == Access::Listen || slot.source == Source::Replay {
            self.port.forbid_sending();
        }
        let mut probes = slot.variant.as_ref().map(|variant| variant.first_probes()).unwrap_or_default();
        let others: Vec<Probe> = profiles.probes().into_iter().filter(|probe| !probes.contains(probe)).collect();
        probes.extend(others);
        let answer = match slot.source {
            Source::Replay => self.read_log_head(&probes).await?,
            _ if access == Access::Listen => self.find_output(slot).await?,
            _ => self.reach(slot, &probes, profiles, left_changed, access).await?,
        };
        if access == Access::ListenIfUnknown && !matches!(profiles.identify(&answer.text), Identity::Variant(_)) {
            self.port.forbid_sending();
        }
        self.identify(&answer, profiles)?;
        self.port.monitor_mut().start_rules(self.variant.as_ref().map(|variant| &variant.facts));
        self.firmware = answer.firmware;
        let usual = self.variant.as_ref().map_or(0, |variant| variant.baud);
        let baud = self.port.baud().or(slot.baud).unwrap_or(usual);
        self.home = Line { baud, binary: self.monitor().speaks_binary() };
        Ok(record::Identity {
            variant: self.variant.as_ref().map(|variant| variant.id.clone()),
            model: self.variant.as_ref().map(|variant| variant.model.clone()),
            firmware: self.firmware.clone(),
            baud: self.port.baud(),
        })
    }

    async fn reach(
        &mut self,
        slot: &Slot,
        probes: &[Probe],
        profiles: &Profiles,
        left_changed: &[&Pending],
        access: Access,
    ) -> Result<Answer, CaseError> {
        let can_switch = self.port.transport().can_switch_power();
        if can_switch && left_changed.iter().any(|pending| pending.powered_off) {
            self.port.set_power(true).await?;
            self.wake_and_await_boot().await?;
        }
        let first = [slot.likely_baud().or(self.port.baud()).unwrap_or_default()];
        // A killed run may have left the module at another rate than the one that was given.
        let search = slot.baud.is_none() || !left_changed.is_empty();
        let is_known = |answer: &Answer| !matches!(profiles.identify(&answer.text), Identity::Unknown);
        let boots_before = self.monitor().boots();
        let mut found = self.locate(probes, &first, search, &is_known).await?;
        if matches!(found, Err(Unreached::ReceiveOnly)) && access == Access::ListenIfUnknown {
            return Ok(Answer::default());
        }
        self.check_for_reboots(boots_before).await?;
        if matches!(found, Err(Unreached::ReceiveOnly)) {
            self.explain_deafness().await?;
            if self.lock_sleep_of_any(slot, profiles).await? {
                self.found_to_lose_commands();
                found = self.locate(probes, &[self.port.baud().unwrap_or_default()], false, &is_known).await?;
            }
        }
        // The one query that got through may have been another family's.
        if found.as_ref().is_ok_and(|answer| answer.text.is_empty()) && self.lock_sleep_of_any(slot, profiles).await? {
            found = self.locate(probes, &[self.port.baud().unwrap_or_default()], false, &is_known).await?;
            if found.as_ref().is_ok_and(is_known) {
                self.found_to_lose_commands();
            }
        }
        if matches!(found, Err(Unreached::Silence)) && self.wake().await? {
            self.note("the module was silent until its wake pin was pulsed");
            found = self.locate(probes, &first, search, &is_known).await?;
        }
        if found.is_err()
            && let Some(fault) = self.port.find_fault().await
        {
            return Err(CaseError::rig(fault));
        }
        if found.is_err() && can_switch {
            self.note("the module did not answer, so its power was cycled");
            self.power_off().await?;
            self.port.set_power(true).await?;
            self.wake_and_await_boot().await?;
            found = self.locate(probes, &first, search, &is_known).await?;
        }
        Ok(found?)
    }

    /// The variant may not be known yet.
    async fn lock_sleep_of_any(&mut self, slot: &Slot, profiles: &Profiles) -> Result<bool, CaseError> {
        let lock = match &slot.variant {
            Some(variant) => variant.widest().sleep_lock(true),
            None => profiles.variants().iter().find_map(|variant| variant.sleep_lock(true)),
        };
        match lock {
            Some(lock) if !self.monitor().speaks_binary() => self.lock_sleep_with(&lock).await,
            _ => Ok(false),
        }
    }

    async fn find_output(&mut self, slot: &Slot) -> Result<Answer, CaseError> {
        let mut rates = Vec::from_iter(slot.likely_baud().or(self.port.baud()));
        if slot.baud.is_none() {
            let first = rates.first().copied();
            rates.extend(BAUD_RATES.into_iter().filter(|&baud| Some(baud) != first));
        }
        find_by_listening(&mut self.port, &rates, SLOW_OUTPUT, |_| true).await??;
        Ok(Answer::default())
    }

    async fn read_log_head(&mut self, probes: &[Probe]) -> Result<Answer, CaseError> {
        match self.port.find(LOG_HEAD, |entry| Answer::in_frame(entry, probes)).await {
            Ok(Some(answer)) => Ok(answer),
            Err(error) if error.kind() != std::io::ErrorKind::UnexpectedEof => Err(error.into()),
            _ if self.monitor().last_frame_at().is_none() => Err(CaseError::rig("the log holds no frames")),
            _ => Ok(Answer::default()),
        }
    }

    fn identify(&mut self, answer: &Answer, profiles: &Profiles) -> Result<(), CaseError> {
        let text = &answer.text;
        match (profiles.identify(text), self.variant.clone()) {
            (Identity::Variant(found), Some(given)) if found.id != given.id => {
                return Err(CaseError::rig(format!(
                    "the module is {} ({text}), not the {} that was named",
                    found.id, given.id
                )));
            }
            (Identity::Variant(found), _) => self.variant = Some(found),
            (_, None) if !self.port.may_send() => {
                let model = if text.is_empty() { String::new() } else { format!(" ({text})") };
                self.note(format!("the variant is unknown{model}, so only the rules for any receiver apply"));
            }
            // A log of a related model can be held to a variant's specification.
            (_, Some(given)) if !self.port.may_send() && !text.is_empty() => {
                self.note(format!("the module ({text}) is judged as {}, as was asked", given.id));
            }
            (Identity::Unsupported, _) => {
                return Err(CaseError::rig(format!(
                    "unsupported model ({text}); add a profile for it with --devices. {ANY_RECEIVER}"
                )));
            }
            (Identity::Unknown, None) => {
                let text = if text.is_empty() { "it refuses to tell its version" } else { text };
                return Err(CaseError::rig(format!(
                    "unknown model ({text}); name it with --variant, or add a profile with --devices. {ANY_RECEIVER}"
                )));
            }
            (Identity::Unknown, Some(given)) => {
                let is_own = |binary| given.probe(binary).is_some_and(|probe| binary || text.starts_with(&probe.reply));
                if !(text.is_empty() || is_own(self.monitor().speaks_binary())) {
                    return Err(CaseError::rig(format!("the module ({text}) is not of the family of {}", given.id)));
                }
                self.note(format!("the module did not confirm that it is {}", given.id));
            }
        }
        Ok(())
    }
}
