//! Short business with a module outside any scenario.

use super::Slot;
use super::dialogue::Dialogue;
use super::halt::Halt;
use super::link::{BAUD_RATES, LISTENING, find_by_listening};
use super::log::Entry;
use super::preflight::Access;
use super::session::Session;
use super::wire::Wire;
use crate::device::contract::{Handling, Read};
use crate::device::{Profiles, Variant};
use crate::protocol::command::{Command, Reply};
use crate::protocol::frame::FrameKind;
use crate::record::Identity;
use crate::scenario::outgoing::Outgoing;
use crate::transport::Transport;
use indexmap::IndexMap;
use std::io;
use std::sync::Arc;
use std::time::Duration;

/// How the sentences of a GNSS receiver begin; other instruments speak NMEA too.
const GNSS_ADDRESSES: [&str; 7] = ["$G", "$BD", "$QZ", "$PAIR", "$PQTM", "$PMTK", "$PSRF"];

/// Each readable setting's values.
pub type Settings = IndexMap<String, String>;

pub struct Visit<'a> {
    session: Session<'a>,
    pub identity: Identity,
    pub variant: Arc<Variant>,
}

pub struct Exchange {
    pub replies: Vec<String>,
    /// Why the command did not succeed.
    pub failure: Option<String>,
}

fn message(halt: Halt) -> String {
    halt.problem.message
}

impl<'a> Visit<'a> {
    /// Finds and identifies the module, as a run does.
    pub async fn begin(slot: &Slot, profiles: &Profiles, transport: &'a mut dyn Transport) -> Result<Self, String> {
        let mut session = Session::new(Wire::new(transport, None), slot.pending_file.clone());
        let identity = session.preflight(slot, profiles, Access::Full).await.map_err(message)?;
        Ok(Self { variant: session.variant().map_err(message)?, session, identity })
    }

    pub fn is_simulator(&self) -> bool {
        self.session.wire.monitor.is_simulator
    }

    pub fn notes(&self) -> &[String] {
        &self.session.notes
    }

    pub async fn settings(&mut self) -> Result<Settings, String> {
        let (mut settings, session) = (Settings::new(), &mut self.session);
        for setting in self.variant.restorables().iter().filter(|setting| setting.read != Read::Unreadable) {
            if !session.originals.contains_key(&setting.name) {
                session.read_original(setting).await.map_err(message)?;
            }
            let values = session.originals.get(&setting.name).filter(|values| !values.is_empty());
            settings.extend(values.map(|values| (setting.name.clone(), values.join(","))));
        }
        Ok(settings)
    }

    /// Nothing is put back afterwards.
    pub async fn send(&mut self, command: Command, within: Duration) -> Result<Exchange, String> {
        let (mut handling, before) = (self.variant.handling(&command), self.session.line());
        // The ack may leave on either line.
        handling.acked &= handling.baud.is_none_or(|baud| baud == before.baud)
            && handling.binary.is_none_or(|binary| binary == before.binary);
        let outgoing = Outgoing::from(command);
        self.session.transmit(&outgoing, &Handling::default()).await.map_err(message)?;
        let mut dialogue = Dialogue::new(Some(&outgoing), &handling, &[], false);
        let (wire, mut replies) = (&mut self.session.wire, Vec::new());
        let (deadline, is_answer_due) = (wire.now() + within, !dialogue.is_done());
        let verdict = loop {
            let Some(entry) = wire.next(deadline).await.map_err(|error| error.to_string())? else {
                break dialogue.time_out(within);
            };
            replies.extend((dialogue.reply(&entry.frame()) != Reply::Unrelated).then(|| entry.to_string()));
            match dialogue.feed(&entry) {
                Ok(_) if !(is_answer_due && dialogue.is_done()) => {}
                verdict => break verdict.map(drop),
            }
        };
        Ok(Exchange { replies, failure: verdict.err().map(message) })
    }
}

/// The baud rate at which a port speaks a GNSS protocol. It sends nothing.
pub async fn overhear(transport: &mut dyn Transport) -> io::Result<Option<u32>> {
    let is_gnss = |entry: &Entry| {
        matches!(entry.kind, FrameKind::Rtcm3 | FrameKind::Sirf)
            || GNSS_ADDRESSES.iter().any(|start| entry.bytes.starts_with(start.as_bytes()))
    };
    let mut wire = Wire::new(transport, None);
    Ok(find_by_listening(&mut wire, &BAUD_RATES, LISTENING, is_gnss).await?.ok())
}
