//! What is learnt from every frame, whichever step is running.

mod anomalies;
mod noise;

use super::error::CaseError;
use super::timing::{BOOT, OUTPUT_ON_ITS_WAY, TWO_EPOCHS};
use crate::analysis::fix::FixHistory;
use crate::analysis::rules::StreamRules;
use crate::device::contract::OutputFacts;
use crate::protocol::command::{Command, Reply};
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::message;
use crate::protocol::nmea::Standard;
use anomalies::Anomalies;
use noise::Noise;
use std::time::Duration;

/// A served simulator says so, because behind a network link nothing else would tell.
pub const SIMULATOR_BANNER: &str = "PGHSIM";

#[derive(Default)]
pub struct Monitor {
    rules: StreamRules,
    anomalies: Anomalies,
    noise: Noise,
    facts: Option<OutputFacts>,
    fix: FixHistory,
    speaks_binary: bool,
    is_simulator: bool,
    last_frame_at: Option<Duration>,
    last_output_at: Option<Duration>,
    disturbed_at: Duration,
    engine_started_at: Option<Duration>,
    last_sent: Vec<Command>,
    /// This case has switched it on.
    has_debug_log: bool,
    /// The frames come from a log, whose times and line endings are not the module's.
    is_log: bool,
}

/// What the rig does.
impl Monitor {
    pub fn start_rules(&mut self, facts: Option<&OutputFacts>) {
        self.rules = StreamRules::new(facts);
        self.facts = facts.cloned();
        // A module that was only just plugged in has had its boot.
        self.anomalies.take_surprise_boot();
        self.anomalies.take_doubtful_boot();
    }

    pub fn start_log(&mut self) {
        self.rules = StreamRules::new(self.facts.as_ref());
        self.fix = FixHistory::default();
        self.is_log = true;
    }

    /// A log may hold restarts.
    pub fn end_log(&mut self) {
        self.anomalies = Anomalies::default();
    }

    pub fn sent(&mut self, at: Duration, commands: &[Command]) {
        for command in commands {
            self.rules.sent(command);
            self.anomalies.sent(command);
        }
        self.last_sent = commands.to_vec();
        self.disturbed(at);
    }

    /// Any other result for this command is a fault from now on.
    pub fn answered(&mut self, command: &Command, accepted: bool) {
        self.anomalies.answered(command, accepted);
    }

    /// The rig last did something at this time that may change the output.
    pub fn disturbed(&mut self, at: Duration) {
        self.disturbed_at = at;
    }

    /// The rig did something that explains a boot.
    pub fn may_restart(&mut self, at: Duration) {
        self.disturbed(at);
        self.anomalies.may_restart(at);
    }

    /// The rig did something that costs the module its fix.
    pub fn engine_starts(&mut self, at: Duration) {
        self.engine_started_at = Some(at);
    }

    /// The rig did something that is meant to bring boot messages.
    pub fn expect_boot(&mut self, at: Duration) {
        self.anomalies.expect_boot(at);
    }

    pub fn switched_protocol(&mut self, to_binary: bool) {
        self.speaks_binary = to_binary;
    }

    /// What comes from now on is not this case's.
    pub fn end_case(&mut self) {
        self.anomalies.end_case();
        self.has_debug_log = false;
    }
}

/// What the module does.
impl Monitor {
    /// A restart can cut a line ending off.
    pub fn wrong_line_end(&mut self, at: Duration, offset: u64) {
        if !self.is_log && at >= self.settled_at() {
            self.rules.wrong_line_end(offset);
        }
    }

    /// Returns whether the frame can be trusted.
    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>) -> bool {
        self.rules.ignore_information(!self.is_log && self.is_provoked(at, frame));
        if self.is_log {
            self.rules.feed(frame);
        } else {
            // A slow boot outlasts the rest that the rules take.
            let follows_boot = self.may_be_booting(at) && self.last_frame_at < Some(self.settled_at());
            if at < self.settled_at() || follows_boot {
                self.rules.discontinuity();
            }
            self.rules.feed_live(at, frame);
        }
        if !self.is_log {
            self.noise.feed(at, frame);
        }
        if !self.is_intact(frame) {
            return false;
        }
        self.last_frame_at = Some(at);
        self.anomalies.feed(at, frame, self.fix.feed(at, frame));
        if frame.kind != FrameKind::Rtcm3 {
            self.speaks_binary = frame.kind == FrameKind::Sirf;
        }
        if message::is_routine_output(frame) {
            self.last_output_at = Some(at);
        } else if frame.payload().starts_with(SIMULATOR_BANNER.as_bytes()) {
            self.is_simulator = true;
        } else if frame.sentence().is_some_and(message::starts_debug_log) {
            self.has_debug_log = true;
        }
        true
    }

    /// Boot text, a debug log and the answer to an odd command are not worth a note where the rig has asked for them.
    fn is_provoked(&self, at: Duration, frame: &Frame<'_>) -> bool {
        let is_answer = || self.last_sent.iter().any(|command| command.reply(frame) != Reply::Unrelated);
        self.may_be_booting(at)
            || frame.payload().starts_with(SIMULATOR_BANNER.as_bytes())
            || self.has_debug_log && !frame.kind.is_verified()
            || !message::is_routine_output(frame) && is_answer()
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

/// What follows from both.
impl Monitor {
    pub fn rules(&mut self) -> &mut StreamRules {
        &mut self.rules
    }

    /// Where the frames start that show the faults which have not been taken yet.
    pub fn fault_offsets(&self) -> impl Iterator<Item = u64> {
        self.rules.fault_offsets().chain(self.anomalies.fault().and_then(CaseError::offset))
    }

    pub fn take_anomaly(&mut self) -> Option<CaseError> {
        self.anomalies.take_fault()
    }

    /// The banner of a boot that nothing explains.
    pub fn take_surprise_boot(&mut self) -> Option<String> {
        self.anomalies.take_surprise_boot()
    }

    /// Whether a boot has followed a command that is not meant to cause one, and might.
    pub fn take_doubtful_boot(&mut self) -> bool {
        self.anomalies.take_doubtful_boot()
    }

    /// How often the module has booted, whatever the cause.
    pub fn boots(&self) -> usize {
        self.anomalies.boots()
    }

    /// What shows that noise on the line has damaged a frame since then.
    pub fn noise_since(&self, start: Duration) -> Option<String> {
        self.noise.since(start)
    }

    /// When the engine last started, unless a fix has shown since.
    pub fn unproven_start(&self) -> Option<Duration> {
        self.engine_started_at.filter(|&start| self.fix.since(start + OUTPUT_ON_ITS_WAY) != Some(true))
    }

    pub fn may_be_booting(&self, now: Duration) -> bool {
        self.anomalies.restarted_at().is_some_and(|at| now < at + BOOT)
    }

    /// No frame has come for two epochs.
    pub fn is_silent(&self, now: Duration) -> bool {
        self.last_frame_at.is_none_or(|at| at + TWO_EPOCHS < now)
    }

    pub fn fix(&self) -> &FixHistory {
        &self.fix
    }

    pub fn speaks_binary(&self) -> bool {
        self.speaks_binary
    }

    pub fn is_log(&self) -> bool {
        self.is_log
    }

    pub fn is_simulator(&self) -> bool {
        self.is_simulator
    }

    pub fn last_frame_at(&self) -> Option<Duration> {
        self.last_frame_at
    }

    /// The last frame of the kind that a module sends unasked.
    pub fn last_output_at(&self) -> Option<Duration> {
        self.last_output_at
    }

    pub fn disturbed_at(&self) -> Duration {
        self.disturbed_at
    }

    /// When what the rig last did has had its effect on the output.
    pub fn settled_at(&self) -> Duration {
        self.disturbed_at + TWO_EPOCHS
    }
}
