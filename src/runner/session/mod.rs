//! Talks to one module for the length of a run: who it is, when it may be sent to, commands and power.

mod awake;
mod connect;
mod diagnosis;
mod exchange;
mod power;
mod preflight;

pub use connect::{BAUD_RATES, find_by_listening};
pub use diagnosis::KEEPS_REBOOTING;
pub use exchange::{Exchange, Next};
pub use preflight::Access;

use super::error::CaseError;
use super::expect::Replies;
use super::monitor::Monitor;
use super::port::{Entry, Port};
use super::timing::{LINE_CHANGE, ONE_EPOCH};
use crate::analysis::rules::{Finding, Rule, Severity};
use crate::device::Variant;
use crate::device::contract::{Handling, Line};
use crate::protocol::command::Command;
use crate::scenario::action::REPLY_TIME;
use crate::scenario::outgoing::Outgoing;
use awake::SleepLock;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

const MAX_NOTES: usize = 100;
/// Common adapters and cables carry no more.
pub const USUAL_MAX_BAUD: u32 = 921_600;

#[derive(Clone, Copy, PartialEq)]
pub enum Tries {
    One,
    /// A command that falls into a restart is lost.
    Two,
}

pub struct Session<'a> {
    port: Port<'a>,
    variant: Option<Arc<Variant>>,
    actual_variant: OnceCell<Arc<Variant>>,
    firmware: Option<String>,
    home: Line,
    /// No command goes out before this.
    ready_at: Duration,
    sent_at: Duration,
    sleep_lock: SleepLock,
    /// The rates that the host has shown it can follow, and that the module may have been sent to.
    tried_bauds: Vec<u32>,
    is_over_network: bool,
    /// A fault of the line that came to light while the module was being looked for.
    line_fault: Option<String>,
    notes: Vec<String>,
}

impl<'a> Session<'a> {
    pub fn new(port: Port<'a>) -> Self {
        Self {
            port,
            variant: None,
            actual_variant: OnceCell::new(),
            firmware: None,
            home: Line { baud: 0, binary: false },
            ready_at: Duration::ZERO,
            sent_at: Duration::ZERO,
            sleep_lock: SleepLock::default(),
            tried_bauds: Vec::new(),
            is_over_network: false,
            line_fault: None,
            notes: Vec::new(),
        }
    }

    pub fn port(&self) -> &Port<'a> {
        &self.port
    }

    pub fn port_mut(&mut self) -> &mut Port<'a> {
        &mut self.port
    }

    pub fn monitor(&self) -> &Monitor {
        self.port.monitor()
    }

    pub fn now(&self) -> Duration {
        self.port.now()
    }

    /// When the last command went out.
    pub fn sent_at(&self) -> Duration {
        self.sent_at
    }

    /// Only a module that is never sent anything may have none.
    pub fn known_variant(&self) -> Option<&Arc<Variant>> {
        self.variant.as_ref()
    }

    /// The variant as its specification has it, which is what steps are judged by.
    pub fn specified_variant(&self) -> Result<&Arc<Variant>, CaseError> {
        self.known_variant().ok_or_else(|| CaseError::rig("the variant is unknown; name it with --variant"))
    }

    /// The variant with its firmware's known departures, so that what that firmware obeys is put back too.
    pub fn actual_variant(&self) -> Result<Arc<Variant>, CaseError> {
        let specified = self.specified_variant()?;
        let Some(firmware) = &self.firmware else { return Ok(specified.clone()) };
        let actual = self.actual_variant.get_or_init(|| {
            if !specified.has_overlay_for(firmware) {
                return specified.clone();
            }
            specified.with_firmware(firmware).map_or_else(|_| specified.clone(), Arc::new)
        });
        Ok(actual.clone())
    }

    /// The same with all that its family has, which is what settings are read and put back by.
    pub fn widest_variant(&self) -> Result<Arc<Variant>, CaseError> {
        Ok(self.actual_variant()?.widest().clone())
    }

    pub fn firmware(&self) -> Option<&str> {
        self.firmware.as_deref()
    }

    /// The line on which the module was found, and is to be left.
    pub fn home(&self) -> Line {
        self.home
    }

    /// For a module that an earlier run left on another line.
    pub fn set_home(&mut self, line: Line) {
        self.home = line;
    }

    pub fn line(&self) -> Line {
        Line { baud: self.port.baud().unwrap_or(self.home.baud), binary: self.monitor().speaks_binary() }
    }

    pub fn is_at_home(&self) -> bool {
        self.line() == self.home
    }

    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if self.notes.len() < MAX_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Keeps the first example of what is only worth knowing.
    pub fn note_finding(&mut self, finding: &Finding) {
        if matches!(finding.rule, Rule::BadChecksum | Rule::CutSentences) && !self.monitor().is_log() {
            self.note("frames came damaged; noise on the cable can do that, and so can an adapter that overruns");
        }
        let heading = format!("{}:", finding.rule);
        if finding.severity == Severity::Info && !self.notes.iter().any(|note| note.starts_with(&heading)) {
            self.note(format!("{heading} first {}", finding.example()));
        }
    }

    /// Lets time pass, and forgets what was wrong with the output.
    pub async fn wait_out(&mut self, time: Duration) {
        if self.port.pause(time).await.is_ok() {
            let monitor = self.port.monitor_mut();
            monitor.rules().take_findings();
            monitor.end_case();
        }
    }

    /// No command goes out for this long.
    pub fn delay_commands(&mut self, time: Duration) {
        self.ready_at = self.ready_at.max(self.now() + time);
    }

    async fn transmit(&mut self, outgoing: &Outgoing, handling: &Handling) -> Result<(), CaseError> {
        self.port.pause_until(self.ready_at).await?;
        self.port.send(outgoing).await?;
        self.sent_at = self.now();
        self.delay_commands(handling.pause);
        if handling.restarts || handling.reboots || handling.boots {
            self.port.monitor_mut().engine_starts(self.sent_at);
        }
        if handling.reboots || handling.boots {
            self.port.monitor_mut().expect_boot(self.sent_at);
        }
        if handling.may_restart || outgoing.commands.len() > 1 {
            self.port.monitor_mut().may_restart(self.sent_at);
            self.sleep_lock.may_have_ended();
        }
        Ok(())
    }

    /// The handling of a command that is no test. One that changes the line may be acked on either.
    pub fn own_handling(&self, command: &Command) -> Result<Handling, CaseError> {
        let mut handling = self.widest_variant()?.handling(command);
        handling.acked &= handling.line_after(self.line()) == self.line();
        Ok(handling)
    }

    /// Sends a command of the runner's own, follows it to another line, and returns the values it brought.
    pub async fn command(&mut self, command: Command) -> Result<Option<Rc<Entry>>, CaseError> {
        self.command_with(command, Tries::Two).await
    }

    pub async fn command_with(&mut self, command: Command, tries: Tries) -> Result<Option<Rc<Entry>>, CaseError> {
        let (handling, before) = (self.own_handling(&command)?, self.line());
        let outgoing = Outgoing::from(command);
        let new_exchange = || Exchange::new(Replies::to(Some(&outgoing), &handling), REPLY_TIME);
        let mut exchange = new_exchange();
        if let Err(error) = exchange.run(self).await {
            let lost_commands = self.loses_commands();
            if exchange.replies().is_unheeded() {
                if self.monitor().is_silent(self.now()) && self.monitor().may_be_booting(self.now()) {
                    self.boots_in_time().await?;
                }
                self.test_for_lost_commands().await?;
            }
            if tries == Tries::One && lost_commands == self.loses_commands() {
                return Err(error);
            }
            exchange = new_exchange();
            exchange.run(self).await?;
        }
        let after = handling.line_after(before);
        if after != before {
            self.port.follow_baud(after.baud).await?;
            self.port.pause(LINE_CHANGE).await?;
            self.port.monitor_mut().switched_protocol(after.binary);
        }
        // A boot can take longer than the profile's pause, and a change of the line may bring one.
        if handling.boots || after != before && self.monitor().last_frame_at() < Some(self.sent_at + ONE_EPOCH / 2) {
            self.port.pause_until(self.ready_at).await?;
            self.boots_in_time().await?;
        }
        Ok(exchange.replies().data().cloned())
    }

    /// Skips the case unless the host can follow the module to this rate.
    pub async fn try_baud(&mut self, baud: u32, most: u32) -> Result<(), CaseError> {
        let Some(now) = self.port.baud() else { return Ok(()) };
        if baud == now || baud == self.home.baud || self.tried_bauds.contains(&baud) {
            return Ok(());
        }
        if baud > most {
            return Err(CaseError::skip(format!("needs `max_baud` of {baud} or more in the slot")));
        }
        let tried = self.port.set_baud(baud).await;
        self.port.set_baud(now).await?;
        tried.map_err(|error| CaseError::skip(format!("needs an adapter that can follow the module: {error}")))?;
        self.tried_bauds.push(baud);
        Ok(())
    }
}
