//! What the bytes outside intact frames show: damaged binary frames, cut sentences, another protocol.

use super::finding::{Findings, Quoted, Rule};
use crate::protocol::frame::Frame;
use crate::protocol::framer;
use crate::protocol::nmea::Kind;

/// A cut sentence weighs as much as this many whole ones of its kind, and three cuts on balance are a fault.
const CUT_WEIGHT: u8 = 4;
const MOST_CUTS: u8 = 3 * CUT_WEIGHT;
/// More than the text of any boot.
const LEAST_FOREIGN_BYTES: u64 = 512;

/// Bytes that begin like a binary frame, just where one could begin.
#[derive(Clone, Copy)]
struct Suspect {
    protocol: &'static str,
    offset: u64,
    end: u64,
}

#[derive(Default)]
pub struct Damage {
    /// Where the last intact frame ended.
    frame_end: u64,
    /// No intact frame has come since a command or a restart.
    may_be_cut: bool,
    suspect: Option<Suspect>,
    stray_end: u64,
    /// For each kind of standard sentence, then for all others.
    cuts: [u8; Kind::ALL.len() + 1],
    frame_bytes: u64,
    stray_bytes: u64,
    first_stray: u64,
    /// The module was told to send its binary debug log.
    pub expects_debug_log: bool,
}

impl Damage {
    /// A restart may cut a frame anywhere.
    pub fn forget(&mut self) {
        self.may_be_cut = true;
        self.suspect = None;
        self.cuts = Default::default();
    }

    pub fn begin(&mut self) {
        *self = Self { frame_end: self.frame_end, ..Self::default() };
    }

    /// `kind` is that of a standard sentence.
    #[inline]
    pub fn intact(&mut self, frame: &Frame<'_>, kind: Option<Kind>, findings: &mut Findings) {
        self.confirm(findings);
        self.may_be_cut = false;
        self.frame_end = frame.offset + frame.bytes.len() as u64;
        self.frame_bytes += frame.bytes.len() as u64;
        let cuts = &mut self.cuts[kind.map_or(Kind::ALL.len(), |kind| kind as usize)];
        *cuts = cuts.saturating_sub(1);
    }

    pub fn stray(&mut self, frame: &Frame<'_>, findings: &mut Findings) {
        if self.stray_bytes == 0 {
            self.first_stray = frame.offset;
        }
        self.stray_bytes += frame.bytes.len() as u64;
        self.stray_end = frame.offset + frame.bytes.len() as u64;
        // A line ending may lie between a sentence and the frame after it.
        if frame.offset <= self.frame_end + 2 && !self.may_be_cut {
            self.suspect_at(frame, frame.offset);
        }
        // Damaged frames back to back make one run of stray bytes.
        while let Some(first) = self.suspect.filter(|first| (frame.offset..self.stray_end).contains(&first.end))
            && self.suspect_at(frame, first.end)
        {
            blame(first, findings);
        }
    }

    /// For a variant, whose sentences are known to be whole.
    pub fn cut_sentences(&mut self, frame: &Frame<'_>, findings: &mut Findings) {
        for start in memchr::memchr_iter(b'$', frame.bytes) {
            let Some(address) = frame.bytes.get(start + 1..start + 6) else { continue };
            if !address.iter().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()) {
                continue;
            }
            let cuts = &mut self.cuts[Kind::named(&address[2..]).map_or(Kind::ALL.len(), |kind| kind as usize)];
            *cuts = cuts.saturating_add(CUT_WEIGHT);
            if *cuts >= MOST_CUTS {
                *cuts = MOST_CUTS;
                let detail = format_args!(
                    "sentences like this are cut short again and again: {}",
                    Quoted(&frame.bytes[start..])
                );
                findings.add(Rule::CutSentences, frame.offset, detail);
            }
        }
    }

    /// A stream may end within a frame.
    pub fn finish(&mut self, knows_variant: bool, findings: &mut Findings) {
        if self.suspect.is_some_and(|suspect| suspect.end <= self.stray_end + 2) {
            self.confirm(findings);
        }
        let (frames, stray) = (self.frame_bytes, self.stray_bytes);
        if knows_variant && frames > 0 && !self.expects_debug_log {
            findings.judged(Rule::OtherProtocol);
            if stray > frames && stray >= LEAST_FOREIGN_BYTES {
                let detail = format_args!("{stray} of {} bytes are no NMEA, RTCM 3 or SiRF frame", stray + frames);
                findings.add(Rule::OtherProtocol, self.first_stray, detail);
            }
        }
    }

    fn suspect_at(&mut self, frame: &Frame<'_>, offset: u64) -> bool {
        let announced = framer::announced_frame(&frame.bytes[(offset - frame.offset) as usize..]);
        let Some((protocol, length)) = announced else { return false };
        self.suspect = Some(Suspect { protocol, offset, end: offset + length as u64 });
        true
    }

    #[inline]
    fn confirm(&mut self, findings: &mut Findings) {
        if let Some(suspect) = self.suspect.take() {
            blame(suspect, findings);
        }
    }
}

fn blame(Suspect { protocol, offset, end }: Suspect, findings: &mut Findings) {
    let detail = format_args!("a {protocol} frame of {} bytes fails its checksum", end - offset);
    findings.add(Rule::BadChecksum, offset, detail);
}
