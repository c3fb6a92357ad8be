//! One command that a person has typed, and all that answers it.

use super::Adhoc;
use crate::device::Variant;
use crate::error::Error;
use crate::protocol::command::{Command, Reply};
use crate::protocol::dialect::Dialect;
use crate::protocol::message;
use crate::runner::error::CaseError;
use crate::runner::expect::Replies;
use crate::runner::session::{Exchange, Next};
use crate::runner::timing::{ONE_EPOCH, OUTPUT_ON_ITS_WAY};
use crate::scenario::outgoing::Outgoing;
use std::time::Duration;

/// A module that repeats itself must not keep the command from ending. A dump of a full log has some 4000 sentences.
const MOST_REPLIES: usize = 20_000;

pub struct Sent {
    pub replies: Vec<String>,
    /// Why the command did not succeed.
    pub failure: Option<String>,
}

impl Adhoc<'_> {
    /// Nothing is put back afterwards. The host follows the module to another baud rate.
    pub async fn send(&mut self, command: Command, within: Duration) -> Result<Sent, Error> {
        let variant = self.variant()?;
        let session = &mut self.module.session;
        if let Some(baud) = variant.baud_in(&command) {
            let tried = session.try_baud(baud, self.slot.max_baud.unwrap_or(u32::MAX)).await;
            tried.map_err(|error| Error::rig(format!("{} was not sent: it {error}", command.name())))?;
        }
        let (start, line, lost_commands) = (session.now(), session.line(), session.loses_commands());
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
                let is_unread = replies.is_empty() && command.is_binary() != line.binary;
                why_not_understood(&variant, &command, line.binary).filter(|_| is_unread).or(Some(error.to_string()))
            }
            Ok(()) if replies.is_empty() => why_not_understood(&variant, &command, line.binary),
            result => result.err().map(|error| error.to_string()),
        };
        let handling = variant.handling(&command);
        let after = handling.line_after(line);
        if failure.is_none() && after != line {
            session.port_mut().follow_baud(after.baud).await.map_err(Error::rig)?;
        }
        // The lock was asked for, or the module could not be told to end it.
        if variant.widest().sleep_lock(true) != Some(command) && handling.risks.is_empty() {
            self.finish().await;
        }
        Ok(Sent { replies, failure })
    }

    async fn exchange(
        &mut self,
        command: &Command,
        within: Duration,
        lines: &mut Vec<String>,
    ) -> Result<(), CaseError> {
        let session = &mut self.module.session;
        let (variant, mut handling) = (session.actual_variant()?, session.own_handling(command)?);
        let is_dump = variant.dumps_its_log(command);
        let (values_due, polled) =
            (variant.settings_asked_for(command).max(is_dump.into()), variant.polled_by(command));
        // The sentences of a dump are counted here, since not every dialect ties them to the command.
        handling.returns_data &= !is_dump;
        let outgoing = Outgoing::from(command.clone());
        let mut exchange = Exchange::new(Replies::to(Some(&outgoing), &handling), within);
        let mut values = 0;
        // With no reply due, whatever comes in the whole time is shown.
        exchange.start(session).await?;
        while lines.len() < MOST_REPLIES {
            let entry = match exchange.next(session).await? {
                Next::Frame(entry) => entry,
                Next::SentAgain => continue,
                Next::TimeIsUp => break,
            };
            let reply = exchange.replies().reply(&entry.frame());
            let is_polled = polled.is_some() && message::name(&entry.frame()).as_deref() == polled;
            let sentence = entry.frame().sentence().filter(|_| entry.intact);
            let is_dumped = is_dump
                && Command::reply_to_any(&entry.frame()) == Reply::Unrelated
                && sentence.is_some_and(|one| variant.sends_only_when_asked(one.documented_name()));
            if reply == Reply::Unrelated && !is_polled && !is_dumped {
                continue;
            }
            // An excerpt cuts long sentences short.
            lines.push(sentence.map_or_else(|| entry.to_string(), |_| String::from_utf8_lossy(&entry.bytes).into()));
            values += usize::from(
                entry.intact && (is_polled || is_dumped || matches!(reply, Reply::Data | Reply::AcceptedWithData)),
            );
            let is_complete = exchange.replies().is_done() && values >= values_due;
            // On a slow line an epoch's output can come between two replies of many.
            let for_more = if values > 1 && polled.is_none() || is_dump { ONE_EPOCH } else { OUTPUT_ON_ITS_WAY };
            if is_complete || reply != Reply::Pending {
                exchange.wait_until(session.now() + if is_complete { for_more } else { within });
            }
        }
        exchange.time_out()?;
        match polled {
            Some(name) if values == 0 => Err(CaseError::mismatch(format!("{name} within {within:?}"), "none")),
            _ if values < values_due => {
                Err(CaseError::mismatch(format!("values in {values_due} of the replies"), values))
            }
            _ => Ok(()),
        }
    }
}

/// For a command that drew no reply and was due none: silence is success only where the module could have obeyed.
fn why_not_understood(variant: &Variant, command: &Command, speaks_binary: bool) -> Option<String> {
    let name = command.name();
    if variant.dialect(&name).is_none() {
        let ours = Vec::from_iter(variant.dialects.iter().map(|dialect| &*dialect.prefix)).join(" and ");
        return Some(match Dialect::of(&name) {
            Some(theirs) => format!("no reply: {} is another dialect, and {} speaks {ours}", theirs.prefix, variant.id),
            None => format!("no reply: {name} is no command of {}, which speaks {ours}", variant.id),
        });
    }
    if command.is_binary() != speaks_binary {
        let mode = if speaks_binary { "SiRF binary" } else { "NMEA" };
        return Some(format!("no reply: the module is in {mode} mode, and does not read {name} in it"));
    }
    let spec = variant.command(&name)?;
    if !spec.supported {
        Some(format!("no reply: {} lacks {name}", variant.id))
    } else if spec.forms.iter().all(|form| form.accept(command).is_none()) {
        Some(format!("no reply, and the parameters are not legal; see `gnss-hil support {name}`"))
    } else {
        None
    }
}
