//! Names the cause when a module cannot be reached, or when the line may be behind a failure.

use super::Session;
use super::connect::Unreached;
use crate::protocol::command::Command;
use crate::runner::error::CaseError;
use crate::runner::port::Entry;
use crate::runner::timing::{NEXT_BOOT, ONE_EPOCH};
use std::time::Duration;

pub const ANY_RECEIVER: &str = "Any receiver can be judged with `run scenarios/nmea --listen`";
pub const ECHO: &str = "the line echoes what the host sends, so a query could pass for its answer; \
    look for a loop from TX to RX, a half-duplex adapter, or echo in a serial server";
pub const KEEPS_REBOOTING: &str = "the module keeps rebooting; check its supply, also under load, and its reset pin";

/// Receivers that have no profile and are taken for one that has: a harmless query, a part of its answer, and the name.
const OTHER_RECEIVERS: [(&str, &str, &str); 2] = [
    ("PCAS06,0", "TXT,01,01,02,SW=", "an L76K or another CASIC receiver, which looks like an L76-LB and ignores PMTK"),
    ("PUBX,00", "PUBX,00,", "a u-blox receiver"),
];

impl From<Unreached> for CaseError {
    fn from(most: Unreached) -> Self {
        Self::rig(match most {
            Unreached::Silence => "silence: no byte came; check the module's power, its TX line and the port".into(),
            Unreached::Garbage => "garbage: bytes came but no frame; check the baud rate, the signal level, the cable for noise, and that \
                this is a GNSS module"
                .into(),
            Unreached::ReceiveOnly => format!(
                "receive-only link: frames come, but no query is answered; check the line to the module's RX, and that \
                 the model is supported (an L76K, for one, speaks another dialect than an L76-LB). {ANY_RECEIVER}"
            ),
        })
    }
}

impl Session<'_> {
    /// For a module that sends and does not answer: fails if it can be told why.
    pub(super) async fn explain_deafness(&mut self) -> Result<(), CaseError> {
        if let Some(fault) = self.port.find_fault().await {
            return Err(CaseError::rig(fault));
        }
        for (query, answer, name) in OTHER_RECEIVERS {
            let find = |entry: &Entry| Some(entry.summary()).filter(|text| entry.intact && text.contains(answer));
            if self.ask(&Command::Sentence(query.into()), ONE_EPOCH, find).await?.is_some() {
                return Err(CaseError::rig(format!(
                    "another dialect: the module answers {query}, so it is {name}. {ANY_RECEIVER}"
                )));
            }
        }
        Ok(())
    }

    /// A module that has booted by itself gets a moment to do so again.
    pub(super) async fn check_for_reboots(&mut self, boots_before: usize) -> Result<(), CaseError> {
        if self.monitor().boots() == boots_before + 1 {
            self.port.pause(NEXT_BOOT).await?;
        }
        if self.monitor().boots() > boots_before + 1 { Err(CaseError::rig(KEEPS_REBOOTING)) } else { Ok(()) }
    }

    /// The fault of the line that would explain a failure since `start`. The module has been looked for since.
    pub async fn line_fault(&mut self, start: Duration, failed_in_silence: bool) -> Option<String> {
        // Another reader of the port comes first: it also explains why the search had no answer.
        let found = self.line_fault.take();
        if let Some(fault) = self.port.find_fault().await.or(found).or_else(|| self.monitor().noise_since(start)) {
            return Some(fault);
        }
        // A server that sets a baud rate has shown that the path works.
        let is_path_unproven = self.is_over_network && (self.port.baud().is_none() || !self.port.may_send());
        (failed_in_silence && is_path_unproven && self.monitor().is_silent(self.now())).then(|| {
            "nothing comes over the network any more; the path may have died silently, or the module may hang".into()
        })
    }

    /// What was found while an earlier case was restored says nothing of the next.
    pub fn forget_line_fault(&mut self) {
        self.line_fault = None;
    }

    /// A network path can die without a word. Returns whether a new connection brings the module back.
    pub async fn answers_on_a_new_connection(&mut self) -> Result<bool, CaseError> {
        if !self.is_over_network || self.port.is_broken() {
            return Ok(false);
        }
        let died = "the network path died silently";
        if let Err(error) = self.reopen().await {
            self.line_fault = Some(format!("{died}: {error}"));
            return Err(error);
        }
        let answers = self.answers().await?;
        if answers {
            self.line_fault = Some(format!("{died}: the module answers on a new connection"));
        }
        Ok(answers)
    }
}
