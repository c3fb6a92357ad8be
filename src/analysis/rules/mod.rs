//! Rules that any healthy output keeps, whatever the module is being asked to do.
//! A fault fails a case, so a rule stays silent wherever the stream leaves room for doubt.
//!
//! These are therefore no findings: anything that time does before a fix, midnight, leap seconds, a change of rate,
//! sentences at different rates or with different decimals, several GGA talkers, repeated GSV groups, several GSA for
//! one system, a satellite in view without a number, the position in a sentence marked invalid, a simulated or manual
//! fix marked as void, fixes played back in a LOCUS dump, and a log that starts or ends within an epoch.
//!
//! Known misses:
//! - Without a variant, stray bytes are never a fault, since other protocols may share the line.
//! - A gap needs two equal intervals before it and one after it. Three long intervals in a row count as a slower rate.
//! - When the only position message stops, nothing counts the epochs, so no stop is seen in a log.
//!
//! Known false alarms:
//! - A receiver that got its first fix shortly before the log began may still correct UTC, which then counts as
//!   `time-backwards`.
//! - A restart that cuts a sentence right after its `*` can make boot text look like a wrong checksum.

mod agreement;
mod calendar;
mod damage;
mod epoch;
mod fields;
mod finding;
mod groups;
mod lag;
mod rtcm;
mod satellites;
mod standstill;
mod stops;
mod timing;
mod tolerance;
mod track;
mod values;
mod variant;

pub use finding::{Finding, Findings, Rule, Rules, Severity};
pub use timing::UTC_LEARNT_WITHIN;

use super::reading::{Quantity, Reading};
use crate::device::contract::OutputFacts;
use crate::protocol::command::Command;
use crate::protocol::dialect::DIALECTS;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::message;
use crate::protocol::nmea::{Kind, Standard};
use crate::protocol::sentence::Sentence;
use finding::Quoted;
use serde::{Deserialize, Serialize};
use std::time::Duration;
use variant::Variant;

/// Frames with a full checksum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counts {
    pub nmea: u64,
    pub nmea_bad_checksum: u64,
    pub rtcm3: u64,
    pub sirf: u64,
}

#[derive(Default)]
pub struct StreamRules {
    variant: Option<Variant>,
    groups: groups::Groups,
    timing: timing::Timing,
    values: values::ValueRules,
    damage: damage::Damage,
    /// Of the frame at hand.
    reading: Reading,
    /// When that frame came, on a live line.
    at: Option<f64>,
    /// Nothing has come since the last discontinuity.
    is_fresh: bool,
    /// The last command about a periodic mode switched it off.
    leaving_periodic_mode: bool,
    judged_a_frame: bool,
    counts: Counts,
    findings: Findings,
}

impl StreamRules {
    /// Without `facts`, only the rules that hold for every variant apply.
    pub fn new(facts: Option<&OutputFacts>) -> Self {
        Self { variant: facts.map(Variant::new), values: values::ValueRules::new(facts), ..Self::default() }
    }

    /// [`Self::feed`] with the rules that need the time at which a frame came.
    pub fn feed_live(&mut self, at: Duration, frame: &Frame<'_>) {
        self.at = Some(at.as_secs_f64());
        if frame.kind.is_sentence() {
            self.findings.judged(Rule::LineEnding);
        }
        self.feed(frame);
    }

    /// On a live line, the sentence before `offset` did not end in CR LF. A saved log may have lost its line endings.
    pub fn wrong_line_end(&mut self, offset: u64) {
        self.findings.add(Rule::LineEnding, offset, "a sentence does not end in CR LF");
    }

    /// On a live line, nothing at all has come after `offset`.
    pub fn fell_silent(&mut self, offset: u64, time: Duration) {
        let detail = format_args!("the output stopped, and nothing came for {} s", time.as_secs());
        self.findings.add(Rule::MessageStops, offset, detail);
    }

    pub fn feed(&mut self, frame: &Frame<'_>) {
        self.is_fresh = false;
        if frame.kind.is_verified() {
            self.findings.judged(Rule::BadChecksum);
        }
        match frame.kind {
            FrameKind::Nmea => {
                self.counts.nmea += 1;
                self.sentence(frame);
            }
            FrameKind::NmeaShortChecksum | FrameKind::NmeaNoChecksum => self.unchecked_sentence(frame),
            FrameKind::NmeaBadChecksum => {
                self.counts.nmea_bad_checksum += 1;
                self.findings.add(Rule::BadChecksum, frame.offset, Quoted(frame.bytes));
                self.lose_a_sentence();
            }
            FrameKind::Rtcm3 => {
                self.counts.rtcm3 += 1;
                self.binary("RTCM", crate::protocol::rtcm::number(frame.payload()), frame);
            }
            FrameKind::Sirf => {
                self.counts.sirf += 1;
                self.binary("MID", frame.payload().first().map(|&id| id.into()), frame);
            }
            FrameKind::Stray if frame.bytes.trim_ascii().is_empty() => {}
            FrameKind::Stray => self.stray(frame),
        }
    }

    /// After a command, a restart, or a change of power or baud rate: what came before binds nothing.
    pub fn discontinuity(&mut self) {
        self.damage.forget();
        if !std::mem::replace(&mut self.is_fresh, true) {
            self.groups = groups::Groups::default();
            self.values.forget();
            self.timing.forget();
        }
    }

    /// A stream of its own begins here, which [`Self::finish`] will judge as a whole.
    pub fn begin(&mut self) {
        self.discontinuity();
        self.damage.begin();
        self.findings.applied = Rules::default();
    }

    /// A [`Self::discontinuity`] that also tells when a periodic mode ends, which its ack alone does not.
    pub fn sent(&mut self, command: &Command) {
        self.discontinuity();
        if let Command::Sentence(body) = command
            && let sentence = Sentence::new(body)
            && periodic_modes().any(|(command, _)| command == sentence.address())
        {
            self.leaving_periodic_mode = sentence.field(0) == Some("0");
        }
    }

    /// While this is on, faults are found and mere information is not.
    pub fn ignore_information(&mut self, on: bool) {
        self.findings.ignores_information = on;
    }

    /// Where the first frame lies of each fault that has not been taken yet.
    pub fn fault_offsets(&self) -> impl Iterator<Item = u64> {
        self.findings.fault_offsets()
    }

    /// What was found since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.findings.take()
    }

    /// The last findings. A stream may end anywhere, so what is unfinished is not at fault.
    pub fn finish(&mut self) -> Vec<Finding> {
        self.values.end_epoch(&mut self.findings);
        self.damage.finish(self.variant.is_some(), &mut self.findings);
        self.discontinuity();
        self.take_findings()
    }

    /// The rules that have had something to judge.
    pub fn applied(&self) -> Rules {
        self.findings.applied
    }

    /// Since [`Self::begin`], too little has come to tell whether values are frozen, or messages come regularly.
    pub fn needs_more_output(&self) -> bool {
        let is_open = |rule| !self.applied().contains(rule);
        self.values.may_be_frozen() && is_open(Rule::ValueFrozen)
            || self.applied().contains(Rule::ValueJumps) && is_open(Rule::MessageStops)
    }

    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Without one, no findings is no evidence.
    pub fn judged_a_frame(&self) -> bool {
        self.judged_a_frame
    }

    fn stray(&mut self, frame: &Frame<'_>) {
        self.findings.add(Rule::StrayBytes, frame.offset, Quoted(frame.bytes));
        self.damage.stray(frame, &mut self.findings);
        if self.variant.is_some() {
            self.damage.cut_sentences(frame, &mut self.findings);
        }
    }

    /// One that is already at fault must not put its group, or the satellites in it, at fault too.
    fn lose_a_sentence(&mut self) {
        self.groups = groups::Groups::default();
        self.values.lose_a_sentence();
    }

    fn binary(&mut self, prefix: &str, number: Option<u16>, frame: &Frame<'_>) {
        self.judged_a_frame = true;
        self.damage.intact(frame, None, &mut self.findings);
        if let (Some(variant), Some(number)) = (&mut self.variant, number) {
            variant.check_binary(prefix, number, frame.offset, &mut self.findings);
        }
        let is_sound = frame.kind != FrameKind::Sirf || fields::check_sirf(frame, &mut self.findings);
        if is_sound && self.reading.read_other(frame) {
            self.judge_reading(frame);
        }
    }

    fn judge_reading(&mut self, frame: &Frame<'_>) {
        if self.values.changes_clock(&self.reading) {
            self.discontinuity();
        }
        self.values.feed(&self.reading, frame, self.at, &mut self.findings);
        self.timing.feed(&self.reading, frame.offset, &mut self.findings);
    }

    fn unchecked_sentence(&mut self, frame: &Frame<'_>) {
        let Some(sentence) = frame.sentence() else { return };
        let standard = Standard::from_frame(frame);
        if self.variant.as_ref().is_some_and(|variant| variant.excuses(frame.kind, sentence)) {
            return self.sentence(frame);
        }
        let runs_into_text = frame.bytes.contains(&b' ') && !sentence.name().ends_with("TXT");
        if runs_into_text
            || standard.as_ref().is_some_and(|standard| !fields::has_legal_count(standard, self.variant.is_none()))
        {
            // Cut short, as by a restart, whose boot text may follow on the same line.
            return self.stray(frame);
        }
        let needs_checksum = self.variant.as_ref().is_some_and(|variant| variant.knows(sentence.name()));
        let rule = if needs_checksum { Rule::MissingChecksum } else { Rule::UncheckedSentence };
        self.findings.add(rule, frame.offset, Quoted(frame.bytes));
        if standard.is_some() {
            self.sentence(frame);
        }
    }

    fn sentence(&mut self, frame: &Frame<'_>) {
        self.judged_a_frame = true;
        let Some(sentence) = &Standard::from_frame(frame) else { return self.other_sentence(frame) };
        let (offset, findings) = (frame.offset, &mut self.findings);
        self.damage.intact(frame, Some(sentence.kind), findings);
        if sentence.is_logged() {
            return;
        }
        if let Some(variant) = &mut self.variant {
            variant.check_standard(sentence, offset, findings);
        }
        if !fields::check(sentence, self.variant.is_none(), frame, findings) {
            return self.lose_a_sentence();
        }
        match sentence.kind {
            Kind::Gsv => {
                self.groups.gsv(sentence, offset, findings);
                return self.values.gsv(sentence);
            }
            Kind::Gsa => self.values.gsa(sentence, offset),
            Kind::Vtg => agreement::check_speeds(sentence, offset, findings),
            _ => {}
        }
        if self.reading.read_standard(sentence) {
            if !matches!(sentence.kind, Kind::Gsa | Kind::Vtg | Kind::Grs) {
                self.groups.time(self.reading.values.value(Quantity::Time), offset, findings);
            }
            self.judge_reading(frame);
        }
    }

    fn other_sentence(&mut self, frame: &Frame<'_>) {
        let Some(sentence) = frame.sentence() else { return };
        if let Some(variant) = &self.variant {
            variant.check_name(sentence.name(), frame.offset, &mut self.findings);
        }
        if periodic_modes().any(|(_, ack)| sentence.body().starts_with(ack)) {
            self.timing.may_sleep = !std::mem::take(&mut self.leaving_periodic_mode);
        }
        self.damage.expects_debug_log |= message::starts_debug_log(sentence);
        // A plain log has no commands in it, and a command can take effect well after it was sent.
        if message::interrupts_output(frame) {
            self.discontinuity();
        }
        self.damage.intact(frame, None, &mut self.findings);
        if self.reading.read_other(frame) {
            self.judge_reading(frame);
        }
    }
}

fn periodic_modes() -> impl Iterator<Item = (&'static str, &'static str)> {
    DIALECTS.iter().filter_map(|dialect| dialect.periodic_mode)
}

#[cfg(test)]
mod tests;
