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

#[derive(Default)]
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
    pub async fn send(&mut self, command: Command, within: Duration) -> Result<Sent, Error> {
        let mut sent = Sent::default();
        match self.exchange(command, within, &mut sent.replies).await {
            Ok(()) => {}
            Err(error) if error.is_rig_fault() => return Err(Error::rig(error)),
            Err(error) => sent.failure = Some(error.to_string()),
        }
        Ok(sent)
    }

    async fn exchange(&mut self, command: Command, within: Duration, lines: &mut Vec<String>) -> Result<(), CaseError> {
        let session = &mut self.module.session;
        let handling = session.own_handling(&command)?;
        let outgoing = Outgoing::from(command);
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
