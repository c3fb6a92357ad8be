//! A module outside any scenario, for `probe`, `send` and `update`.

use super::error::CaseError;
use super::expect::Replies;
use super::port::Port;
use super::session::{Access, BAUD_RATES, Exchange, Next, find_by_listening};
use super::timing::ONE_EPOCH;
use super::{Module, Slot};
use crate::device::contract::SettingValue;
use crate::device::{Profiles, Variant};
use crate::error::Error;
use crate::protocol::command::{Command, Reply};
use crate::protocol::dialect::Dialect;
use crate::protocol::message::is_from_a_gnss_receiver;
use crate::record::Identity;
use crate::scenario::outgoing::Outgoing;
use crate::transport::Transport;
use indexmap::IndexMap;
use std::io;
use std::sync::Arc;
use std::time::Duration;

pub struct Adhoc<'a> {
    module: Module<'a>,
    pub identity: Identity,
    pub variant: Arc<Variant>,
}

pub struct Sent {
    pub replies: Vec<String>,
    /// Why the command did not succeed.
    pub failure: Option<String>,
}

impl<'a> Adhoc<'a> {
    /// Finds and identifies the module, as a run does.
    pub async fn connect(slot: &Slot, profiles: &Profiles, transport: &'a mut dyn Transport) -> Result<Self, Error> {
        let mut module = Module::new(slot, transport, None);
        let identity = module.connect(slot, profiles, Access::Full).await.map_err(Error::rig)?;
        Ok(Self { variant: module.session.actual_variant().map_err(Error::rig)?, module, identity })
    }

    pub fn is_simulator(&self) -> bool {
        self.module.session.monitor().is_simulator()
    }

    pub fn speaks_binary(&self) -> bool {
        self.module.session.home().binary
    }

    pub fn notes(&self) -> &[String] {
        self.module.session.notes()
    }

    /// Those that could be read, by name.
    pub async fn settings(&mut self) -> Result<IndexMap<String, SettingValue>, Error> {
        let Module { session, settings, .. } = &mut self.module;
        let mut values = IndexMap::new();
        for setting in self.variant.readable_settings() {
            match settings.original(session, setting).await.map_err(Error::rig)? {
                None | Some(SettingValue::Unknown) => {}
                Some(value) => _ = values.insert(setting.name.clone(), value),
            }
        }
        Ok(values)
    }

    /// Nothing is put back afterwards.
    pub async fn send(&mut self, command: Command, within: Duration, slot: &Slot) -> Result<Sent, Error> {
        let session = &mut self.module.session;
        if let Some(baud) = self.variant.baud_in(&command) {
            let tried = session.try_baud(baud, slot.max_baud.unwrap_or(u32::MAX)).await;
            tried.map_err(|error| Error::rig(format!("{} was not sent: it {error}", command.name())))?;
        }
        let (start, lost_commands) = (session.now(), session.loses_commands());
        let mut replies = Vec::new();
        let mut result = self.exchange(&command, within, &mut replies).await;
        if result.is_err() && replies.is_empty() && !lost_commands {
            self.module.session.test_for_lost_commands().await.map_err(Error::rig)?;
            if self.module.session.loses_commands() {
                result = self.exchange(&command, within, &mut replies).await;
            }
        }
        let session = &mut self.module.session;
        let failure = match result {
            Err(error) if error.is_rig_fault() => return Err(Error::rig(error)),
            Err(error) if !error.is_refusal() => {
                let stall = self.module.stalls.take_fault();
                let is_silent = session.monitor().is_silent(session.now());
                if let Some(fault) = stall.or(session.line_fault(start, is_silent).await) {
                    return Err(Error::rig(fault));
                }
                Some(error.to_string())
            }
            Ok(()) if replies.is_empty() => self.other_dialect(&command),
            result => result.err().map(|error| error.to_string()),
        };
        // The lock was asked for, or the module could not be told to end it.
        let handling = self.variant.handling(&command);
        if self.variant.widest().sleep_lock(true) != Some(command) && handling.risks.is_empty() {
            self.finish().await;
        }
        Ok(Sent { replies, failure })
    }

    /// Lets a module sleep again that had to be kept awake.
    pub async fn finish(&mut self) {
        self.module.end_sleep_lock().await;
    }

    fn other_dialect(&self, command: &Command) -> Option<String> {
        let name = command.name();
        let theirs = Dialect::of(&name).filter(|_| self.variant.dialect(&name).is_none())?.prefix;
        let ours = Vec::from_iter(self.variant.dialects.iter().map(|dialect| &*dialect.prefix)).join(" and ");
        Some(format!("no reply: {theirs} is another dialect, and {} speaks {ours}", self.variant.id))
    }

    async fn exchange(
        &mut self,
        command: &Command,
        within: Duration,
        lines: &mut Vec<String>,
    ) -> Result<(), CaseError> {
        let session = &mut self.module.session;
        let handling = session.own_handling(command)?;
        let outgoing = Outgoing::from(command.clone());
        let mut exchange = Exchange::new(Replies::to(Some(&outgoing), &handling), within);
        // With no reply due, whatever comes in the whole time is shown.
        let is_reply_due = !exchange.replies().is_done();
        exchange.start(session).await?;
        while !(is_reply_due && exchange.replies().is_done()) {
            match exchange.next(session).await? {
                Next::Frame(entry) if exchange.replies().reply(&entry.frame()) != Reply::Unrelated => {
                    lines.push(entry.to_string());
                }
                Next::Frame(_) | Next::SentAgain => {}
                Next::TimeIsUp => return exchange.time_out(),
            }
        }
        Ok(())
    }
}

/// The baud rate at which a port speaks a GNSS protocol. It sends nothing.
pub async fn detect_baud(transport: &mut dyn Transport) -> io::Result<Option<u32>> {
    let mut port = Port::new(transport, None);
    let found = find_by_listening(&mut port, &BAUD_RATES, ONE_EPOCH, |entry| is_from_a_gnss_receiver(&entry.frame()));
    Ok(found.await?.ok())
}
