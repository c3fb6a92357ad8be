//! What is learnt from every frame, whichever step is running.

use super::vigil::Vigil;
use crate::analysis::fix::FixHistory;
use crate::analysis::rules::Watcher;
use crate::device::contract::OutputFacts;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::nmea::Standard;
use std::time::Duration;

/// A command can take this long to show in the output.
const SETTLING: Duration = Duration::from_millis(2500);
/// A served simulator says so, because behind a network link nothing else would tell.
pub const SIMULATOR_BANNER: &str = "PGHSIM";

#[derive(Default)]
pub struct Monitor {
    pub watcher: Watcher,
    facts: Option<OutputFacts>,
    pub fix: FixHistory,
    /// The module last spoke SiRF binary.
    pub binary: bool,
    pub is_simulator: bool,
    pub last_frame_at: Option<Duration>,
    /// When the rig last did something that may change the output.
    pub disturbed_at: Duration,
    /// The last frame of the kind that a module sends unasked.
    pub last_output_at: Option<Duration>,
    pub vigil: Vigil,
    /// The frames come from a log, whose times and line endings are not the module's.
    is_log: bool,
}

impl Monitor {
    pub fn start_rules(&mut self, facts: Option<&OutputFacts>) {
        (self.watcher, self.facts) = (Watcher::new(facts), facts.cloned());
        // A module that was only just plugged in has had its boot.
        self.vigil.surprise_boot = None;
    }

    pub fn start_log(&mut self) {
        self.watcher = Watcher::new(self.facts.as_ref());
        self.fix = FixHistory::default();
        self.is_log = true;
    }

    /// When what the rig last did has had its effect on the output.
    pub fn settled_at(&self) -> Duration {
        self.disturbed_at + SETTLING
    }

    /// A restart can cut a line ending off.
    pub fn wrong_line_end(&mut self, at: Duration, offset: u64) {
        if !self.is_log && at >= self.settled_at() {
            self.watcher.wrong_line_end(offset);
        }
    }

    /// Returns whether the frame can be trusted.
    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>) -> bool {
        if self.is_log {
            self.watcher.feed(frame);
        } else {
            if at < self.settled_at() {
                self.watcher.discontinuity();
            }
            self.watcher.feed_live(at, frame);
        }
        if !self.is_intact(frame) {
            return false;
        }
        self.last_frame_at = Some(at);
        self.vigil.feed(at, frame, self.fix.feed(at, frame));
        if frame.kind != FrameKind::Rtcm3 {
            self.binary = frame.kind == FrameKind::Sirf;
        }
        if frame.bytes.starts_with(b"$P") {
            self.is_simulator |= frame.payload().starts_with(SIMULATOR_BANNER.as_bytes());
        } else if frame.kind != FrameKind::Sirf || !matches!(frame.payload(), [6 | 11 | 12 | 19, ..]) {
            self.last_output_at = Some(at);
        }
        true
    }

    fn is_intact(&self, frame: &Frame<'_>) -> bool {
        match (frame.kind, &self.facts) {
            (FrameKind::NmeaNoChecksum, Some(facts)) => facts.optional_checksums,
            (FrameKind::NmeaNoChecksum, None) => Standard::from_frame(frame).is_some(),
            (FrameKind::NmeaShortChecksum, Some(facts)) => frame
                .sentence()
                .is_some_and(|sentence| facts.short_checksums.iter().any(|one| one == sentence.address())),
            (kind, _) => kind.is_verified(),
        }
    }
}
