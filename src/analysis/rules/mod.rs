//! Rules that any healthy output keeps, whatever the module is being asked to do.
//! A fault fails a case, so a rule stays silent wherever the stream leaves room for doubt.

mod agreement;
mod fields;
mod finding;
mod groups;
mod timing;
mod variant;

pub use finding::{Finding, Findings, Rule, Severity};

use crate::device::contract::OutputFacts;
use crate::protocol::command::Command;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::nmea::{Kind, Standard};
use crate::protocol::rtcm;
use crate::protocol::sentence::Sentence;
use finding::Quoted;
use serde::{Deserialize, Serialize};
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
pub struct Watcher {
    variant: Option<Variant>,
    groups: groups::Groups,
    timing: timing::Timing,
    agreement: agreement::Agreement,
    /// The last command about a periodic mode switched it off.
    leaving_periodic_mode: bool,
    judged_a_frame: bool,
    counts: Counts,
    findings: Findings,
}

impl Watcher {
    /// Without `facts`, only the rules that hold for every variant apply.
    pub fn new(facts: Option<&OutputFacts>) -> Self {
        Self { variant: facts.map(Variant::new), ..Self::default() }
    }

    pub fn feed(&mut self, frame: &Frame<'_>) {
        let quoted = Quoted(frame.bytes);
        match frame.kind {
            FrameKind::Nmea => {
                self.counts.nmea += 1;
                self.sentence(frame);
            }
            FrameKind::NmeaShortChecksum | FrameKind::NmeaNoChecksum => self.unchecked_sentence(frame),
            FrameKind::NmeaBadChecksum => {
                self.counts.nmea_bad_checksum += 1;
                self.findings.add(Rule::BadChecksum, frame.offset, quoted);
                // Its group is not at fault a second time.
                self.groups = groups::Groups::default();
            }
            FrameKind::Rtcm3 => {
                self.counts.rtcm3 += 1;
                self.binary("RTCM", rtcm::number(frame.payload()), frame.offset);
            }
            FrameKind::Sirf => {
                self.counts.sirf += 1;
                fields::check_sirf(frame, &mut self.findings);
                self.binary("MID", frame.payload().first().map(|&id| id.into()), frame.offset);
            }
            FrameKind::Stray if frame.bytes.trim_ascii().is_empty() => {}
            FrameKind::Stray => self.findings.add(Rule::StrayBytes, frame.offset, quoted),
        }
    }

    /// After a command, a restart, or a change of power or baud rate: what came before binds nothing.
    pub fn discontinuity(&mut self) {
        self.groups = groups::Groups::default();
        self.agreement = agreement::Agreement::default();
        self.timing.forget();
    }

    /// A [`Self::discontinuity`] that also tells when a periodic mode ends, which its ack alone does not.
    pub fn sent(&mut self, command: &Command) {
        self.discontinuity();
        if let Command::Sentence(body) = command
            && let sentence = Sentence::new(body)
            && matches!(sentence.address(), "PAIR690" | "PMTK225")
        {
            self.leaving_periodic_mode = sentence.field(0) == Some("0");
        }
    }

    /// What was found since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.findings.take()
    }

    /// The last findings. A stream may end anywhere, so what is unfinished is not at fault.
    pub fn finish(&mut self) -> Vec<Finding> {
        self.discontinuity();
        self.take_findings()
    }

    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Without one, no findings is no evidence.
    pub fn judged_a_frame(&self) -> bool {
        self.judged_a_frame
    }

    fn binary(&mut self, prefix: &str, number: Option<u16>, offset: u64) {
        self.judged_a_frame = true;
        if let (Some(variant), Some(number)) = (&mut self.variant, number) {
            variant.check_binary(prefix, number, offset, &mut self.findings);
        }
    }

    fn unchecked_sentence(&mut self, frame: &Frame<'_>) {
        let Some(sentence) = frame.sentence() else { return };
        let standard = Standard::from_frame(frame);
        if self.variant.as_ref().is_some_and(|variant| variant.excuses(frame.kind, sentence)) {
            return self.sentence(frame);
        }
        if standard.as_ref().is_some_and(|standard| !fields::has_legal_count(standard, self.variant.is_none())) {
            // Cut short, as by a restart.
            return self.findings.add(Rule::StrayBytes, frame.offset, Quoted(frame.bytes));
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
        if sentence.is_logged() {
            return;
        }
        if let Some(variant) = &mut self.variant {
            variant.check_standard(sentence, offset, findings);
        }
        if !fields::check(sentence, self.variant.is_none(), frame, findings) {
            self.groups = groups::Groups::default();
            return;
        }
        match sentence.kind {
            Kind::Gsv => self.groups.gsv(sentence, offset, findings),
            Kind::Vtg => agreement::check_speeds(sentence, offset, findings),
            Kind::Gga | Kind::Rmc | Kind::Gll | Kind::Gns | Kind::Zda | Kind::Gst => {
                let (time, fix) = (sentence.time(), sentence.has_fix());
                self.agreement.feed(sentence, time, fix, frame, findings);
                self.groups.time(time, offset, findings);
                self.timing.feed(sentence, time, fix, offset, findings);
            }
            Kind::Gsa | Kind::Grs | Kind::Rlm | Kind::Txt => {}
        }
    }

    fn other_sentence(&mut self, frame: &Frame<'_>) {
        let Some(sentence) = frame.sentence() else { return };
        if let Some(variant) = &self.variant {
            variant.check_name(sentence.name(), frame.offset, &mut self.findings);
        }
        if sentence.body() == "PAIR001,690,0" || sentence.body().starts_with("PMTK001,225,3") {
            self.timing.may_sleep = !std::mem::take(&mut self.leaving_periodic_mode);
        }
        if shows_command_or_boot(sentence) {
            self.discontinuity();
        }
    }
}

/// A plain log has no commands in it, and a command can take effect well after it was sent.
fn shows_command_or_boot(sentence: Sentence<'_>) -> bool {
    match sentence.address() {
        "PAIR001" | "PMTK001" | "PMTK010" | "PMTK011" | "PQTMVER" | "PSRF150" | "PSRFTXT" => true,
        // A LOCUS dump can crowd out live output.
        "PAIR908" | "PMTKLOX" => true,
        address => address.starts_with("PQTM") && sentence.field(0) == Some("OK"),
    }
}

#[cfg(test)]
mod tests;
