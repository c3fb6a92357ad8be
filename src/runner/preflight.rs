//! Proves the link both ways, and learns which module is on it.

use super::Slot;
use super::halt::Halt;
use super::heard::Heard;
use super::link::{Answer, BAUD_RATES, Unreached, find_by_listening};
use super::session::Session;
use crate::device::contract::{Line, Probe};
use crate::device::{Identity, Profiles};
use crate::record::pending::PendingFile;
use crate::record::{self, Source};
use std::time::Duration;

/// How far into a log to look for the module's identity.
const LOG_HEAD: Duration = Duration::from_secs(600);

/// How long to listen for a module that sends only every few seconds.
const SLOW_OUTPUT: Duration = Duration::from_secs(11);
const ANY_RECEIVER: &str = "Any receiver can be judged with `run scenarios/nmea --listen`";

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
    pub async fn preflight(
        &mut self,
        slot: &Slot,
        profiles: &Profiles,
        access: Access,
    ) -> Result<record::Identity, Halt> {
        self.variant = slot.variant.clone();
        if access == Access::Listen || slot.source == Source::Replay {
            self.wire.forbid_sending();
        }
        let own = slot.variant.iter().flat_map(|variant| [variant.probe(false), variant.probe(true)]).flatten();
        let mut probes: Vec<Probe> = own.collect();
        let others: Vec<Probe> = profiles.probes().into_iter().filter(|probe| !probes.contains(probe)).collect();
        probes.extend(others);

        let owed = self.pending_file.as_deref().map(PendingFile::load).transpose();
        let owed = owed.map_err(|error| Halt::rig(format!("{error}; delete it to go on")))?.flatten();
        let answer = match slot.source {
            Source::Replay => self.read_log_head(&probes).await?,
            _ if access == Access::Listen => self.find_output(slot).await?,
            _ => self.reach(slot, &probes, profiles, owed.as_ref(), access).await?,
        };
        if access == Access::ListenIfUnknown && !matches!(profiles.identify(&answer.text), Identity::Variant(_)) {
            self.wire.forbid_sending();
        }
        self.identify(&answer, profiles)?;
        self.wire.monitor.start_rules(self.variant.as_ref().map(|variant| &variant.facts));
        self.firmware = answer.firmware;
        let usual = self.variant.as_ref().map_or(0, |variant| variant.baud);
        let baud = self.wire.transport.baud().or(slot.baud).unwrap_or(usual);
        self.home = Line { baud, binary: self.wire.monitor.binary };
        match owed {
            Some(owed) if self.wire.may_send() => self.pay_old_debt(owed).await?,
            Some(_) => self
                .note("an earlier run left changes on this port, which a run that only listens cannot put back".into()),
            None => {}
        }
        Ok(record::Identity {
            variant: self.variant.as_ref().map(|variant| variant.id.clone()),
            model: self.variant.as_ref().map(|variant| variant.model.clone()),
            firmware: self.firmware.clone(),
            baud: self.wire.transport.baud(),
        })
    }

    async fn reach(
        &mut self,
        slot: &Slot,
        probes: &[Probe],
        profiles: &Profiles,
        owed: Option<&PendingFile>,
        access: Access,
    ) -> Result<Answer, Halt> {
        let can_switch = self.wire.transport.can_switch_power();
        if can_switch && owed.is_some_and(|owed| owed.pending.powered_off) {
            self.power_on().await?;
        }
        let usual = slot.variant.as_ref().map(|variant| variant.baud);
        let first = [slot.baud.or(usual).or(self.wire.transport.baud()).unwrap_or_default()];
        // A killed run may have left the module at another rate than the one that was given.
        let search = slot.baud.is_none() || owed.is_some();
        let is_known = |answer: &Answer| !matches!(profiles.identify(&answer.text), Identity::Unknown);
        let mut found = self.locate(probes, &first, search, &is_known).await?;
        if access == Access::ListenIfUnknown && matches!(found, Err(Unreached::ReceiveOnly)) {
            return Ok(Answer::default());
        }
        if found.is_err() && can_switch {
            self.note("the module did not answer, so its power was cycled".into());
            self.power_off().await?;
            self.power_on().await?;
            found = self.locate(probes, &first, search, &is_known).await?;
        }
        Ok(found?)
    }

    async fn find_output(&mut self, slot: &Slot) -> Result<Answer, Halt> {
        let usual = slot.variant.as_ref().map(|variant| variant.baud);
        let mut rates = Vec::from_iter(slot.baud.or(usual).or(self.wire.transport.baud()));
        let others = BAUD_RATES.into_iter().filter(|baud| slot.baud.is_none() && !rates.contains(baud));
        rates.extend(Vec::from_iter(others));
        find_by_listening(&mut self.wire, &rates, SLOW_OUTPUT, |_| true).await??;
        Ok(Answer::default())
    }

    async fn read_log_head(&mut self, probes: &[Probe]) -> Result<Answer, Halt> {
        loop {
            match self.wire.next(LOG_HEAD).await {
                Ok(Some(entry)) => match Heard::new(&entry).and_then(|heard| Answer::from(&heard, probes)) {
                    Some(answer) => return Ok(answer),
                    None => continue,
                },
                Err(error) if error.kind() != std::io::ErrorKind::UnexpectedEof => return Err(error.into()),
                _ if self.wire.monitor.last_frame_at.is_none() => return Err(Halt::rig("the log holds no frames")),
                _ => return Ok(Answer::default()),
            }
        }
    }

    fn identify(&mut self, answer: &Answer, profiles: &Profiles) -> Result<(), Halt> {
        let text = &answer.text;
        match (profiles.identify(text), self.variant.clone()) {
            (Identity::Variant(found), Some(given)) if found.id != given.id => {
                return Err(Halt::rig(format!(
                    "the module is {} ({text}), not the {} that was named",
                    found.id, given.id
                )));
            }
            (Identity::Variant(found), _) => self.variant = Some(found),
            (_, None) if !self.wire.may_send() => {
                let model = if text.is_empty() { String::new() } else { format!(" ({text})") };
                self.note(format!("the variant is unknown{model}, so only the rules for any receiver apply"));
            }
            // A log of a related model can be held to a variant's specification.
            (_, Some(given)) if !self.wire.may_send() && !text.is_empty() => {
                self.note(format!("the module ({text}) is judged as {}, as was asked", given.id));
            }
            (Identity::Unsupported, _) => {
                return Err(Halt::rig(format!(
                    "unsupported model ({text}); add a profile for it with --devices. {ANY_RECEIVER}"
                )));
            }
            (Identity::Unknown, None) => {
                return Err(Halt::rig(format!(
                    "unknown model ({text}); name it with --variant, or add a profile with --devices. {ANY_RECEIVER}"
                )));
            }
            (Identity::Unknown, Some(given)) => {
                let is_own = |binary| given.probe(binary).is_some_and(|probe| binary || text.starts_with(&probe.reply));
                if !(text.is_empty() || is_own(self.wire.monitor.binary)) {
                    return Err(Halt::rig(format!("the module ({text}) is not of the family of {}", given.id)));
                }
                self.note(format!("the module did not confirm that it is {}", given.id));
            }
        }
        Ok(())
    }

    /// Puts back what a killed run had changed.
    async fn pay_old_debt(&mut self, owed: PendingFile) -> Result<(), Halt> {
        if owed.variant != self.variant()?.id {
            self.note(format!(
                "an earlier run left changes on the {} that was on this port; they were not put back",
                owed.variant
            ));
            return self.store_pending();
        }
        let names: Vec<&str> = owed.pending.settings.keys().map(String::as_str).collect();
        self.note(format!("first put back what an earlier run had left changed: {}", names.join(", ")));
        (self.home, self.pending) = (owed.line, owed.pending);
        self.restore(false).await.map_err(|halt| {
            let file = self.pending_file.as_ref().map(|file| file.display().to_string()).unwrap_or_default();
            Halt::rig(format!(
                "cannot put back what an earlier run changed: {}; delete {file} to go on",
                halt.problem.message
            ))
        })
    }
}
