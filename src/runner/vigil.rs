//! Faults that no step asks about and that only the runner can see, because it knows the clock and what was sent.

use super::halt::Halt;
use crate::protocol::command::{Command, Reply};
use crate::protocol::frame::Frame;
use crate::protocol::message::{is_boot_banner, time_of_day};
use std::time::Duration;

const LONGEST_BOOT: Duration = Duration::from_secs(8);
/// Longer than a polled sentence can repeat its epoch.
const FROZEN: Duration = Duration::from_millis(2500);

#[derive(Default)]
pub struct Vigil {
    /// When the rig last did something that may restart the module.
    pub restarted_at: Option<Duration>,
    /// A boot that nothing explains.
    pub surprise_boot: Option<String>,
    /// Commands that have had their result, and whether it was success.
    settled: Vec<(Command, bool)>,
    /// The time in the latest fix, and when and in which sentence that time first came.
    clock: Option<(f64, Duration, Option<[u8; 6]>)>,
    fault: Option<Halt>,
}

impl Vigil {
    pub fn sent(&mut self, command: &Command) {
        self.settled.retain(|(earlier, _)| earlier.name() != command.name());
    }

    pub fn settle(&mut self, command: &Command, accepted: bool) {
        self.sent(command);
        self.settled.push((command.clone(), accepted));
    }

    /// Takes each intact frame; `has_fix` is what that frame says of the fix.
    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>, has_fix: Option<bool>) {
        match has_fix.map(|has_fix| time_of_day(frame).filter(|_| has_fix)) {
            Some(time) => self.watch_clock(at, time, frame.bytes.first_chunk().copied()),
            None if frame.bytes.starts_with(b"$P") || !frame.kind.is_sentence() => self.watch_replies(at, frame),
            None => {}
        }
    }

    /// Only the same sentence counts again: a long reply can come between those of one epoch.
    fn watch_clock(&mut self, at: Duration, time: Option<f64>, address: Option<[u8; 6]>) {
        match (self.clock, time) {
            (Some((before, since, first)), Some(time)) if time == before => {
                if address == first && at > since + FROZEN {
                    self.fault.get_or_insert_with(|| Halt::mismatch("a running clock", "fixes that all have one time"));
                }
            }
            _ => self.clock = time.map(|time| (time, at, address)),
        }
    }

    fn watch_replies(&mut self, at: Duration, frame: &Frame<'_>) {
        // A boot brings acks that nobody asked for.
        if self.restarted_at.is_some_and(|restart| at <= restart + LONGEST_BOOT) {
            return;
        }
        if is_boot_banner(frame) {
            self.surprise_boot = Some(String::from_utf8_lossy(frame.payload()).into());
        }
        // This refusal names no command, so it may be another's.
        let is_anonymous = frame.payload().starts_with(b"PAIR001,000,");
        let contradicts = |(command, accepted): &&(Command, bool)| match command.reply(frame) {
            Reply::Refused => *accepted && !is_anonymous,
            Reply::Accepted => !accepted,
            _ => false,
        };
        if let Some((command, accepted)) = self.settled.iter().find(contradicts) {
            let got = if *accepted { "success and then a refusal" } else { "a refusal and then success" };
            self.fault.get_or_insert_with(|| Halt::mismatch(format!("one result for {}", command.name()), got));
        }
    }

    pub fn take_fault(&mut self) -> Option<Halt> {
        self.fault.take()
    }

    /// What comes from now on is not this case's.
    pub fn end_case(&mut self) {
        (self.settled, self.clock, self.fault) = (Vec::new(), None, None);
    }
}
