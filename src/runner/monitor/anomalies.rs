//! Faults that no step asks about and that only the runner can see, because it knows the clock and what was sent.

use crate::protocol::command::{Command, Reply};
use crate::protocol::dialect::is_anonymous_refusal;
use crate::protocol::frame::Frame;
use crate::protocol::message::{is_boot_banner, time_of_day};
use crate::runner::error::CaseError;
use crate::runner::timing::{BOOT_MESSAGES, TWO_EPOCHS};
use indexmap::IndexMap;
use std::time::Duration;

/// Banners that come this close together belong to one boot.
const ONE_BOOT: Duration = Duration::from_millis(400);

#[derive(Default)]
pub struct Anomalies {
    /// When the rig last did something that may restart the module.
    restarted_at: Option<Duration>,
    /// When it last did something that is meant to.
    boot_due_at: Option<Duration>,
    surprise_boot: Option<String>,
    /// A boot followed a command that is not meant to cause one, and might.
    has_doubtful_boot: bool,
    boots: usize,
    booted_at: Option<Duration>,
    /// By name, the commands that have had their result, and whether it was success.
    results: IndexMap<String, (Command, bool)>,
    clock: Option<FixTime>,
    fault: Option<CaseError>,
}

/// The time in the latest fix, and when and in which sentence that time first came.
struct FixTime {
    time: f64,
    since: Duration,
    address: Option<[u8; 6]>,
}

impl Anomalies {
    pub fn sent(&mut self, command: &Command) {
        self.results.swap_remove(&command.name());
    }

    pub fn answered(&mut self, command: &Command, accepted: bool) {
        self.results.insert(command.name(), (command.clone(), accepted));
    }

    pub fn may_restart(&mut self, at: Duration) {
        self.restarted_at = Some(at);
    }

    /// Takes each intact frame; `has_fix` is what that frame says of the fix.
    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>, has_fix: Option<bool>) {
        match has_fix {
            Some(true) => self.check_clock(at, frame),
            Some(false) => self.clock = None,
            None if frame.is_proprietary() || !frame.kind.is_sentence() => self.check_replies(at, frame),
            None => {}
        }
    }

    /// Only the same sentence counts again: a long reply can come between those of one epoch.
    fn check_clock(&mut self, at: Duration, frame: &Frame<'_>) {
        let (time, address) = (time_of_day(frame), frame.bytes.first_chunk().copied());
        match &self.clock {
            Some(last) if Some(last.time) == time => {
                // A polled sentence repeats its epoch, but not for this long.
                if last.address == address && at > last.since + TWO_EPOCHS {
                    let error = || CaseError::mismatch("a running clock", "fixes that all have one time");
                    self.fault.get_or_insert_with(|| error().in_frame(frame.offset));
                }
            }
            _ => self.clock = time.map(|time| FixTime { time, since: at, address }),
        }
    }

    fn check_replies(&mut self, at: Duration, frame: &Frame<'_>) {
        if is_boot_banner(frame) {
            self.boots += usize::from(self.booted_at.is_none_or(|boot| at > boot + ONE_BOOT));
            self.booted_at = Some(at);
            let follows = |cause: Option<Duration>| cause.is_some_and(|cause| at <= cause + BOOT_MESSAGES);
            self.has_doubtful_boot |= follows(self.restarted_at) && !follows(self.boot_due_at);
        }
        if self.restarted_at.is_some_and(|restart| at <= restart + BOOT_MESSAGES) {
            return;
        }
        if is_boot_banner(frame) {
            self.surprise_boot = Some(String::from_utf8_lossy(frame.payload()).into());
        }
        let sentence = frame.sentence();
        // It may be another command's.
        if sentence.is_some_and(|sentence| is_anonymous_refusal(sentence.body())) {
            return;
        }
        let reply =
            |command: &Command| sentence.map_or_else(|| command.reply(frame), |received| command.reply_in(received));
        let contradicted = self.results.values().find_map(|(command, accepted)| match reply(command) {
            Reply::Refused if *accepted => Some((command.name(), "success and then a refusal")),
            Reply::Accepted if !accepted => Some((command.name(), "a refusal and then success")),
            _ => None,
        });
        if let Some((command, got)) = contradicted {
            self.fault.get_or_insert_with(|| CaseError::mismatch(format!("one result for {command}"), got));
        }
    }

    pub fn restarted_at(&self) -> Option<Duration> {
        self.restarted_at
    }

    pub fn expect_boot(&mut self, at: Duration) {
        self.boot_due_at = Some(at);
    }

    pub fn take_doubtful_boot(&mut self) -> bool {
        std::mem::take(&mut self.has_doubtful_boot)
    }

    pub fn boots(&self) -> usize {
        self.boots
    }

    pub fn fault(&self) -> Option<&CaseError> {
        self.fault.as_ref()
    }

    pub fn take_fault(&mut self) -> Option<CaseError> {
        self.fault.take()
    }

    pub fn take_surprise_boot(&mut self) -> Option<String> {
        self.surprise_boot.take()
    }

    pub fn end_case(&mut self) {
        self.results.clear();
        self.clock = None;
        self.fault = None;
    }
}
