//! The one loop that sends a command and waits for its replies.

use super::Session;
use crate::protocol::command::Reply;
use crate::runner::error::CaseError;
use crate::runner::expect::{Replies, Turn};
use crate::runner::port::Entry;
use crate::runner::timing::{BUSY_PAUSE, ONE_EPOCH};
use std::rc::Rc;
use std::time::Duration;

const BUSY_RESENDS: usize = 2;
const LOST_RESENDS: usize = 16;

pub struct Exchange<'a> {
    replies: Replies<'a>,
    within: Duration,
    deadline: Duration,
    busy_resends_left: usize,
}

pub enum Next {
    /// [`Replies`] has seen it.
    Frame(Rc<Entry>),
    /// The module was busy, so the command has gone out again and the time starts over.
    SentAgain,
    TimeIsUp,
}

impl<'a> Exchange<'a> {
    pub fn new(replies: Replies<'a>, within: Duration) -> Self {
        let busy_resends_left = if replies.is_sent_once() { 0 } else { BUSY_RESENDS };
        Self { replies, within, deadline: Duration::ZERO, busy_resends_left }
    }

    pub fn replies(&self) -> &Replies<'a> {
        &self.replies
    }

    /// Sends, if there is something to send, and waits for the verdict.
    pub async fn run(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        let disturbed_before = session.monitor().disturbed_at();
        self.start(session).await?;
        if !self.await_verdict(session).await? {
            return Ok(());
        }
        let now = session.now();
        let monitor = session.port.monitor_mut();
        if let Some((command, accepted)) = self.replies.result() {
            monitor.answered(command, accepted);
        }
        monitor.disturbed(if self.replies.changed_nothing() { disturbed_before } else { now });
        Ok(())
    }

    pub async fn start(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        if let Some(send) = self.replies.send() {
            session.transmit_awake(send, self.replies.handling(), self.replies.is_sent_once()).await?;
            self.resend_while_lost(session).await?;
        }
        self.deadline = session.now() + self.within;
        Ok(())
    }

    /// Fails if the frame before was a wrong reply.
    pub async fn next(&mut self, session: &mut Session<'_>) -> Result<Next, CaseError> {
        self.replies.take_failure()?;
        let Some(entry) = session.port.next(self.deadline).await? else { return Ok(Next::TimeIsUp) };
        if self.replies.feed(&entry) == Turn::SendAgain && self.busy_resends_left > 0 {
            self.busy_resends_left -= 1;
            session.delay_commands(BUSY_PAUSE);
            self.start(session).await?;
            return Ok(Next::SentAgain);
        }
        Ok(Next::Frame(entry))
    }

    /// For a caller that has read on with [`Self::next`]: gives the replies that are still due this much longer.
    pub async fn finish(&mut self, session: &mut Session<'_>, within: Duration) -> Result<(), CaseError> {
        // The caller has judged what followed the command, so it cannot go out again.
        self.busy_resends_left = 0;
        self.within = within;
        self.deadline = session.now() + within;
        self.await_verdict(session).await.map(drop)
    }

    /// For a caller that reads on after the replies that are due.
    pub fn wait_until(&mut self, deadline: Duration) {
        self.deadline = deadline;
    }

    /// The verdict once the time is up.
    pub fn time_out(&mut self) -> Result<(), CaseError> {
        self.replies.time_out(self.within)
    }

    /// Returns false if it passed on silence.
    async fn await_verdict(&mut self, session: &mut Session<'_>) -> Result<bool, CaseError> {
        while !self.replies.is_done() {
            if let Next::TimeIsUp = self.next(session).await? {
                self.time_out()?;
                return Ok(false);
            }
        }
        session.delay_commands(self.replies.handling().pause);
        Ok(true)
    }

    /// Firmware that is known to lose commands gets each one again until it answers; the answer stays unread.
    async fn resend_while_lost(&self, session: &mut Session<'_>) -> Result<(), CaseError> {
        let Some(send) = self.replies.send() else { return Ok(()) };
        if !self.replies.may_resend() || !session.loses_commands() {
            return Ok(());
        }
        let is_reply = |entry: &Entry| self.replies.reply(&entry.frame()) != Reply::Unrelated;
        for _ in 0..LOST_RESENDS {
            if session.port.await_matching(ONE_EPOCH, is_reply).await? {
                break;
            }
            session.note("this firmware loses commands, so unanswered ones were sent again");
            let can_lock = session.widest_variant()?.sleep_lock(true).is_some();
            session.lock_sleep().await?;
            session.transmit_awake(send, self.replies.handling(), true).await?;
            // With the lock, or without an answer to it, further copies would change nothing.
            if can_lock {
                break;
            }
        }
        Ok(())
    }
}
