//! One module for the length of a run: commands, power, and what is owed to it.

use super::dialogue::{Dialogue, Turn};
use super::halt::Halt;
use super::window::Window;
use super::wire::Wire;
use crate::analysis::rules::{Finding, Rules, Severity};
use crate::device::Variant;
use crate::device::contract::{Handling, Line};
use crate::device::stimulus::Stimulus;
use crate::protocol::command::{Command, Reply};
use crate::record::pending::Pending;
use crate::scenario::action::REPLY_TIME;
use crate::scenario::outgoing::Outgoing;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

const BUSY_RETRIES: usize = 2;
const LOST_RETRIES: usize = 16;
const LOST_AFTER: Duration = Duration::from_millis(1200);
const BUSY_PAUSE: Duration = Duration::from_millis(500);
/// For the supply to collapse, and for the last bytes to come in.
const POWER_FALL: Duration = Duration::from_millis(500);
/// Longer than an epoch, so that a module that still runs is heard.
const POWER_SILENCE: Duration = Duration::from_millis(1500);
const BOOT_TIME: Duration = Duration::from_secs(10);
const MAX_NOTES: usize = 100;

pub struct Session<'a> {
    pub wire: Wire<'a>,
    /// Only a module that is never sent anything may have none.
    pub variant: Option<Arc<Variant>>,
    pub firmware: Option<String>,
    /// How the module was found.
    pub home: Line,
    /// Settings as they were found; no values where they could not be read.
    pub originals: HashMap<String, Vec<String>>,
    pub pending: Pending,
    pub pending_file: Option<PathBuf>,
    /// No command goes out before this.
    pub ready_at: Duration,
    pub sent_at: Duration,
    pub notes: Vec<String>,
    /// What the `listen` steps share, once one has run.
    pub window: Option<Rc<Window>>,
    /// The stream rules that some `listen` step of this run judges.
    pub claimed_rules: Rules,
    as_seen: OnceCell<Arc<Variant>>,
}

impl<'a> Session<'a> {
    pub fn new(wire: Wire<'a>, pending_file: Option<PathBuf>) -> Self {
        Self {
            wire,
            variant: None,
            firmware: None,
            home: Line { baud: 0, binary: false },
            originals: HashMap::new(),
            pending: Pending::default(),
            pending_file,
            ready_at: Duration::ZERO,
            sent_at: Duration::ZERO,
            notes: Vec::new(),
            window: None,
            claimed_rules: Rules::default(),
            as_seen: OnceCell::new(),
        }
    }

    /// The variant as its specification has it, which is what steps are judged by.
    pub fn specified(&self) -> Result<&Arc<Variant>, Halt> {
        self.variant.as_ref().ok_or_else(|| Halt::rig("the variant is unknown; name it with --variant"))
    }

    /// The variant with its firmware's known departures, so that what that firmware obeys is put back too.
    pub fn variant(&self) -> Result<Arc<Variant>, Halt> {
        let specified = self.specified()?;
        let Some(firmware) = &self.firmware else { return Ok(specified.clone()) };
        let as_seen =
            || specified.firmwares().contains(firmware).then(|| specified.with_firmware(firmware).ok()).flatten();
        Ok(self.as_seen.get_or_init(|| as_seen().map_or_else(|| specified.clone(), Arc::new)).clone())
    }

    pub fn line(&self) -> Line {
        Line { baud: self.wire.transport.baud().unwrap_or(self.home.baud), binary: self.wire.monitor.binary }
    }

    pub fn note(&mut self, note: String) {
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Keeps the first example of what is only worth knowing.
    pub fn note_finding(&mut self, finding: &Finding) {
        let heading = format!("{}:", finding.rule);
        if finding.severity == Severity::Info && !self.notes.iter().any(|note| note.starts_with(&heading)) {
            self.note(format!("{heading} first {}", finding.example()));
        }
    }

    pub async fn transmit(&mut self, outgoing: &Outgoing, handling: &Handling) -> Result<(), Halt> {
        self.wire.pause(self.ready_at.saturating_sub(self.wire.now())).await?;
        self.wire.send(outgoing).await?;
        self.sent_at = self.wire.now();
        self.ready_at = self.sent_at + handling.pause;
        if handling.may_restart || outgoing.commands.len() > 1 {
            self.wire.monitor.vigil.restarted_at = Some(self.sent_at);
        }
        Ok(())
    }

    /// Firmware that is known to lose commands gets each one again until it answers; the answer stays unread.
    pub async fn insist(&mut self, send: &Outgoing, handling: &Handling, dialogue: &Dialogue<'_>) -> Result<(), Halt> {
        if !(dialogue.may_resend() && self.variant()?.traits.lost_share > 0.0) {
            return Ok(());
        }
        for _ in 0..LOST_RETRIES {
            let deadline = self.wire.now() + LOST_AFTER;
            if self.wire.hears(deadline, |entry| dialogue.reply(&entry.frame()) != Reply::Unrelated).await? {
                break;
            }
            self.note("this firmware is known to lose commands, so unanswered ones were sent again".into());
            self.transmit(send, handling).await?;
        }
        Ok(())
    }

    /// Sends, if there is something to send, and feeds `dialogue` until it has its verdict.
    pub async fn converse(
        &mut self,
        send: Option<&Outgoing>,
        handling: &Handling,
        dialogue: &mut Dialogue<'_>,
        within: Duration,
    ) -> Result<(), Halt> {
        let (undisturbed, mut retries) = (self.wire.monitor.disturbed_at, 0);
        'send: loop {
            if let Some(send) = send {
                self.transmit(send, handling).await?;
                self.insist(send, handling, dialogue).await?;
            }
            let deadline = self.wire.now() + within;
            while !dialogue.is_done() {
                let Some(entry) = self.wire.next(deadline).await? else { return dialogue.time_out(within) };
                if dialogue.feed(&entry)? == Turn::SendAgain && retries < BUSY_RETRIES && !dialogue.once {
                    retries += 1;
                    self.ready_at = self.ready_at.max(self.wire.now() + BUSY_PAUSE);
                    continue 'send;
                }
            }
            if let Some([command]) =
                send.map(|send| &send.commands[..]).filter(|_| dialogue.accepted != dialogue.refused)
            {
                self.wire.monitor.vigil.settle(command, dialogue.accepted);
            }
            let changed_nothing = handling.changes.is_empty() && (dialogue.refused || dialogue.data.is_some());
            self.wire.monitor.disturbed_at =
                if send.is_none() || changed_nothing { undisturbed } else { self.wire.now() };
            self.ready_at = self.ready_at.max(self.wire.now() + handling.pause);
            return Ok(());
        }
    }

    /// Sends a command of the runner's own, follows it to another line, and returns the values it brought.
    pub async fn command(&mut self, command: Command) -> Result<Option<Rc<super::log::Entry>>, Halt> {
        let (mut handling, before) = (self.variant()?.handling(&command), self.line());
        let after =
            Line { baud: handling.baud.unwrap_or(before.baud), binary: handling.binary.unwrap_or(before.binary) };
        // The ack may leave on either line.
        handling.acked &= after == before;
        let outgoing = Outgoing::from(command);
        let mut dialogue = Dialogue::new(Some(&outgoing), &handling, &[], false);
        // These commands are no test, and one that falls into a restart is lost.
        if self.converse(Some(&outgoing), &handling, &mut dialogue, REPLY_TIME).await.is_err() {
            dialogue = Dialogue::new(Some(&outgoing), &handling, &[], false);
            self.converse(Some(&outgoing), &handling, &mut dialogue, REPLY_TIME).await?;
        }
        if after != before {
            if self.wire.transport.baud().is_some() {
                self.wire.set_baud(after.baud).await?;
            }
            self.wire.pause(POWER_SILENCE).await?;
            self.wire.monitor.binary = after.binary;
        }
        Ok(dialogue.data)
    }

    pub async fn power_off(&mut self) -> Result<(), Halt> {
        self.wire.set_power(false).await?;
        self.wire.pause(POWER_FALL).await?;
        match self.wire.hears_a_frame(self.wire.now() + POWER_SILENCE).await? {
            true => Err(Halt::rig("the module still sends after its power was switched off")),
            false => Ok(()),
        }
    }

    /// The boot output stays unread. Bytes at another baud rate prove the power as well as frames do.
    pub async fn power_on(&mut self) -> Result<(), Halt> {
        self.wire.set_power(true).await?;
        self.pending.powered_off = false;
        let (before, deadline) = (self.wire.bytes_received(), self.wire.now() + BOOT_TIME);
        while self.wire.bytes_received() == before {
            if self.wire.now() >= deadline {
                return Err(Halt::rig(format!("no output within {BOOT_TIME:?} of switching the power on")));
            }
            self.wire.hears_a_frame(self.wire.now() + POWER_FALL).await?;
        }
        // Just after power-on a command's final result may never come.
        self.ready_at = self.wire.now() + POWER_SILENCE;
        Ok(())
    }

    pub async fn stimulate(&mut self, stimulus: Stimulus) -> Result<(), Halt> {
        self.wire.catch_up().await?;
        self.wire.note(&format!("stimulus {stimulus}"));
        self.wire.transport.stimulate(stimulus).await?;
        self.wire.monitor.disturbed_at = self.wire.now();
        Ok(())
    }
}
