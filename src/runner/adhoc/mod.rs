//! A module outside any scenario, for `probe`, `send`, `monitor`, `snapshot` and `update`.

mod send;

use super::port::Port;
use super::session::{Access, BAUD_RATES, find_by_listening};
use super::timing::ONE_EPOCH;
use super::{Module, Slot};
use crate::analysis::live::Live;
use crate::analysis::rules::Finding;
use crate::device::contract::SettingValue;
use crate::device::{Profiles, Variant};
use crate::error::Error;
use crate::protocol::message::is_from_a_gnss_receiver;
use crate::record::{Identity, Source};
use crate::transport::Transport;
use indexmap::IndexMap;
use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

pub struct Adhoc<'a> {
    module: Module<'a>,
    slot: Slot,
    pub identity: Identity,
}

impl<'a> Adhoc<'a> {
    /// Finds and identifies the module, as a run does.
    pub async fn connect(slot: &Slot, profiles: &Profiles, transport: &'a mut dyn Transport) -> Result<Self, Error> {
        Self::connect_with(slot, profiles, transport, Access::Full, None).await
    }

    pub async fn connect_with(
        slot: &Slot,
        profiles: &Profiles,
        transport: &'a mut dyn Transport,
        access: Access,
        transcript: Option<Box<dyn Write>>,
    ) -> Result<Self, Error> {
        let mut module = Module::new(slot, transport, transcript);
        let identity = module.connect(slot, profiles, access).await.map_err(Error::rig)?;
        if slot.source == Source::Replay {
            module.session.port_mut().rewind().await.map_err(Error::rig)?;
        }
        Ok(Self { module, slot: slot.clone(), identity })
    }

    /// With its firmware's known departures.
    pub fn variant(&self) -> Result<Arc<Variant>, Error> {
        self.module.session.actual_variant().map_err(Error::rig)
    }

    pub fn source(&self) -> Source {
        super::source(&self.module.session, &self.slot)
    }

    pub fn is_simulator(&self) -> bool {
        self.module.session.monitor().is_simulator()
    }

    pub fn speaks_binary(&self) -> bool {
        self.module.session.line().binary
    }

    pub fn may_send(&self) -> bool {
        self.module.session.port().may_send()
    }

    /// None for a link that does not tell.
    pub fn baud(&self) -> Option<u32> {
        self.module.session.port().baud().or(self.slot.baud)
    }

    pub fn now(&self) -> Duration {
        self.module.session.now()
    }

    pub fn notes(&self) -> &[String] {
        self.module.session.notes()
    }

    /// Those that could be read, by name.
    pub async fn settings(&mut self) -> Result<IndexMap<String, SettingValue>, Error> {
        let variant = self.variant()?;
        let Module { session, settings, .. } = &mut self.module;
        for setting in variant.readable_settings() {
            settings.original(session, setting).await.map_err(Error::rig)?;
        }
        Ok(settings.known(&variant))
    }

    /// Also those that only other variants of its family are said to have, if it tells them.
    pub async fn all_settings(&mut self) -> Result<IndexMap<String, SettingValue>, Error> {
        self.settings().await?;
        let variant = self.variant()?;
        let Module { session, settings, .. } = &mut self.module;
        settings.read_all(session).await.map_err(Error::rig)?;
        Ok(settings.known(variant.widest()))
    }

    /// What comes from now on goes into the view that is returned, also while a command is under way.
    pub fn view(&mut self) -> Rc<RefCell<Live>> {
        let session = &mut self.module.session;
        let numbering = session.known_variant().map(|variant| variant.facts.numbering.clone()).unwrap_or_default();
        let live = Rc::new(RefCell::new(Live::new(numbering, session.now())));
        session.port_mut().feed_into(live.clone());
        live
    }

    /// Returns false once a replayed log has ended.
    pub async fn listen(&mut self, time: Duration) -> Result<bool, Error> {
        let port = self.module.session.port_mut();
        let result = port.pause(time).await;
        port.flush_transcript();
        if let Some(error) = port.take_transcript_error() {
            return Err(Error::rig(format!("cannot write the transcript: {error}")));
        }
        match result {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof && self.slot.source == Source::Replay => {
                Ok(false)
            }
            result => result.map(|()| true).map_err(Error::rig),
        }
    }

    /// What the stream rules have found since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.module.session.port_mut().monitor_mut().rules().take_findings()
    }

    /// In words, the reboots and other faults since the last call that no stream rule is about.
    pub fn take_faults(&mut self) -> Vec<String> {
        let monitor = self.module.session.port_mut().monitor_mut();
        let boot = monitor.take_surprise_boot().map(|banner| format!("the module has rebooted: {banner}"));
        boot.into_iter().chain(monitor.take_anomaly().map(|fault| fault.to_string())).collect()
    }

    /// Lets a module sleep again that had to be kept awake.
    pub async fn finish(&mut self) {
        if self.may_send() {
            self.module.end_sleep_lock().await;
        }
        self.module.session.port_mut().flush_transcript();
    }
}

/// The baud rate at which a port speaks a GNSS protocol. It sends nothing.
pub async fn detect_baud(transport: &mut dyn Transport) -> io::Result<Option<u32>> {
    let mut port = Port::new(transport, None);
    let found = find_by_listening(&mut port, &BAUD_RATES, ONE_EPOCH, |entry| is_from_a_gnss_receiver(&entry.frame()));
    Ok(found.await?.ok())
}
