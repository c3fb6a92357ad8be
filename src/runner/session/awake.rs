//! Keeps awake a module whose firmware loses commands while its processor may sleep.

use super::Session;
use crate::device::contract::Handling;
use crate::protocol::command::{Command, Reply};
use crate::runner::error::CaseError;
use crate::runner::port::Entry;
use crate::runner::timing::{LOCK_PAUSE, ONE_EPOCH};
use crate::scenario::outgoing::Outgoing;

/// Enough where nineteen commands in twenty are lost.
const LOCK_TRIES: usize = 100;
/// A module that misses half of so many queries, and none of twice as many once it is locked, needs the lock.
const TEST_QUERIES: usize = 6;
const MOST_TESTS: usize = 3;

#[derive(Default)]
pub struct SleepLock {
    is_needed: bool,
    /// It holds, or a step has only just ended it on purpose.
    is_settled: bool,
    /// The runner has set it, and has to end it.
    is_ours: bool,
    tests: usize,
}

impl SleepLock {
    pub fn may_have_ended(&mut self) {
        self.is_settled = false;
    }
}

impl Session<'_> {
    pub fn loses_commands(&self) -> bool {
        self.sleep_lock.is_needed || self.actual_variant().is_ok_and(|variant| variant.traits.lost_share > 0.0)
    }

    /// Sends a step's command or the runner's own, with sleep locked out first unless it must go out only `once`.
    pub(super) async fn transmit_awake(
        &mut self,
        outgoing: &Outgoing,
        handling: &Handling,
        once: bool,
    ) -> Result<(), CaseError> {
        if !self.loses_commands() {
            return self.transmit(outgoing, handling).await;
        }
        self.port.pause_until(self.ready_at).await?;
        // One that sleeps on purpose must be left to it.
        if !once && !self.sleep_lock.is_settled && !self.monitor().is_silent(self.now()) {
            self.lock_sleep().await?;
        }
        self.transmit(outgoing, handling).await?;
        let is_unlock = self.widest_variant()?.sleep_lock(false).is_some_and(|end| outgoing.commands.contains(&end));
        self.sleep_lock.is_settled |= is_unlock;
        self.sleep_lock.is_ours &= !is_unlock;
        Ok(())
    }

    /// Returns whether the lock was acknowledged.
    pub(super) async fn lock_sleep(&mut self) -> Result<bool, CaseError> {
        match self.widest_variant()?.sleep_lock(true) {
            Some(lock) => self.lock_sleep_with(&lock).await,
            None => Ok(false),
        }
    }

    pub(super) async fn lock_sleep_with(&mut self, lock: &Command) -> Result<bool, CaseError> {
        for earlier_tries in 0..LOCK_TRIES {
            let result = |entry: &Entry| match lock.reply(&entry.frame()) {
                Reply::Accepted => Some(true),
                Reply::Refused => Some(false),
                _ => None,
            };
            if let Some(is_locked) = self.ask(lock, LOCK_PAUSE, result).await? {
                if earlier_tries > 0 {
                    // A late ack for another copy must not reach a step.
                    self.delay_commands(ONE_EPOCH);
                }
                self.sleep_lock.is_settled = true;
                self.sleep_lock.is_ours |= is_locked;
                return Ok(is_locked);
            }
        }
        Ok(false)
    }

    /// After a command went unanswered: finds out whether this is such firmware, although no overlay says so.
    pub async fn test_for_lost_commands(&mut self) -> Result<(), CaseError> {
        let has_lock = self.widest_variant()?.sleep_lock(true).is_some();
        if !has_lock
            || self.loses_commands()
            || self.sleep_lock.tests == MOST_TESTS
            || self.monitor().is_silent(self.now())
        {
            return Ok(());
        }
        let missed = self.missed_queries(TEST_QUERIES).await?;
        if missed > 0 {
            self.sleep_lock.tests += 1;
        }
        if 2 * missed >= TEST_QUERIES && self.lock_sleep().await? && self.missed_queries(2 * TEST_QUERIES).await? == 0 {
            self.found_to_lose_commands();
        }
        Ok(())
    }

    pub(super) fn found_to_lose_commands(&mut self) {
        self.sleep_lock.is_needed = true;
        self.note("the module loses commands until its sleep is locked out with PAIR382,1, so that was sent first");
    }

    /// Lets the module sleep again, if it was the runner that kept it awake.
    pub async fn end_sleep_lock(&mut self) -> Result<(), CaseError> {
        match self.widest_variant()?.sleep_lock(false) {
            Some(end) if self.sleep_lock.is_ours => self.command(end).await.map(drop),
            _ => Ok(()),
        }
    }
}
