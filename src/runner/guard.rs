//! Reads settings before they change, and keeps the list of what is owed to the module.

use super::halt::Halt;
use super::heard::Heard;
use super::session::Session;
use crate::analysis::cadence::{Cadence, Sighting, comes_in_groups};
use crate::device::contract::{Handling, Read, Restorable, Risk};
use crate::device::stimulus::Stimulus;
use crate::protocol::command::Command;
use crate::protocol::frame::FrameKind;
use crate::protocol::message::time_of_day;
use crate::record::Outcome;
use crate::record::pending::{Pending, PendingFile};
use std::time::Duration;

/// Twice the slowest default rate, GSV every 5 s. A slower message is taken to be off.
const CADENCE_WINDOW: Duration = Duration::from_secs(11);

impl Session<'_> {
    /// Call before `command` is sent.
    pub async fn guard(&mut self, command: &Command, handling: &Handling) -> Result<(), Halt> {
        let variant = self.variant()?;
        let as_seen = variant.firmware_source.is_some().then(|| variant.handling(command));
        let handling = as_seen.as_ref().unwrap_or(handling);
        if handling.changes.is_empty() && !handling.saves && !handling.reboots {
            return Ok(());
        }
        let before = self.pending.clone();
        let touched: Vec<&Restorable> =
            variant.restorables().iter().filter(|one| handling.changes.contains(&one.name)).collect();
        self.owe(&touched).await?;
        self.pending.rebooted |= handling.reboots;
        self.pending.waits_for_reboot |= !handling.reboots && touched.iter().any(|one| one.needs_reboot);
        let mut saves = Vec::from_iter(handling.saves.then(|| command.name()));
        if handling.risks.contains(&Risk::FactoryReset) && !touched.is_empty() {
            saves.extend(variant.save_commands());
        }
        saves.retain(|save| !self.pending.saves.contains(save));
        self.pending.saves.extend(saves);
        if self.pending == before { Ok(()) } else { self.store_pending() }
    }

    /// Call before the power is cut.
    pub async fn guard_power(&mut self) -> Result<(), Halt> {
        let variant = self.variant()?;
        if !self.pending.powered_off {
            self.owe(&Vec::from_iter(variant.restorables().iter().filter(|one| one.read != Read::Unreadable))).await?;
        }
        (self.pending.rebooted, self.pending.powered_off) = (true, true);
        self.store_pending()
    }

    pub fn guard_stimulus(&mut self, stimulus: Stimulus) -> Result<(), Halt> {
        let at_rest = stimulus.at_rest().to_string();
        if !self.pending.stimuli.contains(&at_rest) {
            self.pending.stimuli.push(at_rest);
        }
        self.store_pending()
    }

    /// After a reboot that gave no chance to read first.
    pub fn owe_everything_known(&mut self) {
        self.pending.rebooted = true;
        for (name, values) in self.originals.iter().filter(|(_, values)| !values.is_empty()) {
            self.pending.settings.entry(name.clone()).or_insert_with(|| values.clone());
        }
    }

    pub fn store_pending(&mut self) -> Result<(), Halt> {
        let Some(path) = &self.pending_file else { return Ok(()) };
        if self.pending == Pending::default() {
            let _ = std::fs::remove_file(path);
            return Ok(());
        }
        let file = PendingFile::new(self.variant()?.id.clone(), self.home, self.pending.clone());
        file.save(path).map_err(|error| Halt::rig(error.to_string()))
    }

    async fn owe(&mut self, settings: &[&Restorable]) -> Result<(), Halt> {
        for setting in settings {
            if !self.originals.contains_key(&setting.name) {
                self.read_original(setting).await?;
            }
            if let Some(values) = self.originals.get(&setting.name) {
                self.pending.settings.entry(setting.name.clone()).or_insert_with(|| values.clone());
            }
        }
        Ok(())
    }

    pub async fn read_original(&mut self, setting: &Restorable) -> Result<(), Halt> {
        let values = match &setting.read {
            Read::Unreadable => Vec::new(),
            Read::Line => vec![self.home.baud.to_string(), u8::from(self.home.binary).to_string()],
            Read::Cadence { .. } if self.line().binary => Vec::new(),
            Read::Cadence { .. } => {
                let variant = self.variant()?;
                let paced =
                    Vec::from_iter(variant.restorables().iter().filter(|one| matches!(one.read, Read::Cadence { .. })));
                let values = self.read_cadences(&paced, CADENCE_WINDOW).await?;
                self.originals.extend(paced.iter().map(|one| one.name.clone()).zip(values));
                return Ok(());
            }
            Read::Query { .. } if !self.can_query(setting) => return Ok(()),
            Read::Query { .. } => match self.query(setting).await {
                Ok(values) => values,
                Err(halt) if halt.outcome != Outcome::Fail => return Err(halt),
                // A module that sleeps or has gone says nothing of this setting, and may tell later.
                Err(_) if self.wire.monitor.last_frame_at.is_none_or(|at| at < self.sent_at) => return Ok(()),
                Err(halt) => {
                    let cause = halt.problem.message;
                    self.note(format!(
                        "{} could not be read ({cause}), so it is put back to its default",
                        setting.name
                    ));
                    Vec::new()
                }
            },
        };
        self.originals.insert(setting.name.clone(), values);
        Ok(())
    }

    /// Whether the module now speaks the protocol of the setting's query.
    pub fn can_query(&self, setting: &Restorable) -> bool {
        matches!(&setting.read, Read::Query { send, .. } if matches!(send, Command::Sirf(_)) == self.line().binary)
    }

    pub async fn query(&mut self, setting: &Restorable) -> Result<Vec<String>, Halt> {
        let Read::Query { send, bytes } = &setting.read else { return Ok(Vec::new()) };
        let answer = self.command(send.clone()).await?;
        let entry = answer.ok_or_else(|| Halt::fail(format!("{} brought no values", send.name())))?;
        let frame = entry.frame();
        Ok(match frame.sentence() {
            Some(sentence) => sentence.fields().map(Into::into).collect(),
            None => bytes.iter().filter_map(|&at| frame.payload().get(at)).map(u8::to_string).collect(),
        })
    }

    /// Watches for `window`; a message that came only once is given the window as its interval.
    /// One that is sent only with a fix has no values while there is none.
    pub async fn read_cadences(
        &mut self,
        settings: &[&Restorable],
        window: Duration,
    ) -> Result<Vec<Vec<String>>, Halt> {
        let mut seen = vec![(Cadence::default(), true); settings.len()];
        let (start, mut epoch) = (self.wire.now(), None);
        while let Some(entry) = self.wire.next(start + window).await? {
            let Some(heard) = Heard::new(&entry) else { continue };
            epoch = time_of_day(&entry.frame()).or(epoch);
            let is_paced = |one: &&Restorable| matches!(&one.read, Read::Cadence { message } if *message == heard.name);
            if let Some(index) = settings.iter().position(is_paced) {
                let group = comes_in_groups(&heard.name).then_some(epoch);
                // By the host's clock: the module's jumps when it learns the time.
                seen[index].0.add(Sighting { at: entry.at.as_secs_f64(), time: None, group });
                seen[index].1 = entry.kind != FrameKind::NmeaNoChecksum;
            }
        }
        let (variant, lacked_fix) = (self.variant()?, self.wire.monitor.fix.lost_at >= Some(start));
        let waits_for_fix =
            |name: &str| variant.messages.iter().any(|message| message.name == name && message.needs_fix);
        let values = |(setting, (cadence, has_checksum)): (&&Restorable, (Cadence, bool))| match &setting.read {
            Read::Cadence { message } if lacked_fix && waits_for_fix(message) => Vec::new(),
            _ => {
                let once = window.as_secs_f64() * cadence.epochs as f64;
                vec![cadence.mean_interval().unwrap_or(once).round().to_string(), u8::from(has_checksum).to_string()]
            }
        };
        Ok(settings.iter().zip(seen).map(values).collect())
    }
}
