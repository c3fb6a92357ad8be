//! The timestamped frames of both directions, with a cursor.

use crate::analysis::derived::SATELLITE;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::message;
use crate::record::{Problem, WireLine};
use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;
use std::time::Duration;

/// About three epochs of a module that sees four systems on two bands.
const RECENT_KEPT: usize = 100;
const RECENT_SHOWN: usize = 3;
const NOTABLE_KEPT: usize = 8;
const MAX_SHOWN_BYTES: usize = 160;

/// A frame, and when it was sent or received.
#[derive(Debug)]
pub struct Entry {
    pub at: Duration,
    pub kind: FrameKind,
    pub bytes: Vec<u8>,
    pub offset: u64,
    /// Where it starts in the transcript.
    pub line: Option<u64>,
    pub sent: bool,
    /// Its checksum is good, or this variant need not give one.
    pub intact: bool,
}

impl Entry {
    pub fn frame(&self) -> Frame<'_> {
        Frame { kind: self.kind, bytes: &self.bytes, offset: self.offset }
    }

    pub fn wire_line(&self) -> WireLine {
        WireLine { at: self.at.as_millis() as f64 / 1e3, sent: self.sent, text: self.to_string(), line: self.line }
    }

    /// It is of a kind that a module may send in every epoch.
    fn is_routine(&self) -> bool {
        let frame = self.frame();
        let has_layout = || frame.sentence().is_some_and(|sentence| message::has_layout(sentence.address()));
        !self.sent && self.intact && (message::is_routine_output(&frame) || has_layout())
    }

    /// Whether one of `words` is its name, such as `GSV`, or its address, such as `GPGSV`.
    fn is_named_in(&self, words: &[&str]) -> bool {
        let frame = self.frame();
        let is_named = |name: &str| words.contains(&name) || name == "GSV" && words.contains(&SATELLITE);
        message::name(&frame).is_some_and(|name| is_named(&name))
            || frame.sentence().is_some_and(|sentence| words.contains(&sentence.address()))
    }

    /// As a scenario would write it, where it can.
    pub fn summary(&self) -> String {
        match self.frame().sentence() {
            Some(sentence) if self.intact => sentence.body().into(),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = &self.bytes[..self.bytes.len().min(MAX_SHOWN_BYTES)];
        if let (FrameKind::Rtcm3 | FrameKind::Sirf, Some(name)) = (self.kind, message::name(&self.frame())) {
            write!(f, "{name} ")?;
            self.frame().payload().iter().take(MAX_SHOWN_BYTES / 4).try_for_each(|byte| write!(f, "{byte:02X}"))?;
        } else {
            shown.iter().try_for_each(|&byte| match byte {
                0x20..=0x7E => write!(f, "{}", char::from(byte)),
                _ => write!(f, "\\x{byte:02X}"),
            })?;
        }
        f.write_str(match self.kind {
            FrameKind::NmeaBadChecksum => " (bad checksum)",
            _ if shown.len() < self.bytes.len() => "...",
            _ => "",
        })
    }
}

/// Frames behind the cursor live on in the transcript; here only enough stay to show a failure.
#[derive(Default)]
pub struct Frames {
    unread: VecDeque<Rc<Entry>>,
    /// Frames that began before this stream position are behind the cursor, whenever they end.
    fresh_from: u64,
    count: u64,
    recent: VecDeque<(u64, Rc<Entry>)>,
    /// Commands, replies and damage, which routine output would soon push out.
    notable: VecDeque<(u64, Rc<Entry>)>,
    /// By their offsets, the frames in which the monitor saw a fault. A case learns of that only at its end.
    at_fault: Vec<(u64, WireLine)>,
}

impl Frames {
    pub fn add(&mut self, entry: Entry) {
        let entry = Rc::new(entry);
        if entry.sent || entry.offset < self.fresh_from {
            self.remember(entry);
        } else {
            self.unread.push_back(entry);
        }
    }

    pub fn has_unread(&self) -> bool {
        !self.unread.is_empty()
    }

    pub fn unread(&self) -> impl ExactSizeIterator<Item = &Entry> {
        self.unread.iter().map(|entry| &**entry)
    }

    /// The frame at the cursor, unless it came after `deadline`.
    pub fn advance(&mut self, deadline: Duration) -> Option<Rc<Entry>> {
        let entry = self.unread.pop_front_if(|entry| entry.at <= deadline)?;
        self.remember(entry.clone());
        Some(entry)
    }

    pub fn skip_to(&mut self, position: u64) {
        self.fresh_from = position;
        while self.advance(Duration::MAX).is_some() {}
    }

    fn remember(&mut self, entry: Rc<Entry>) {
        self.count += 1;
        let (kept, most) =
            if entry.is_routine() { (&mut self.recent, RECENT_KEPT) } else { (&mut self.notable, NOTABLE_KEPT) };
        if kept.len() == most {
            // The last command stays, however much follows it.
            let oldest_is_last_command = kept[0].1.sent && !kept.iter().skip(1).any(|(_, entry)| entry.sent);
            kept.remove(usize::from(oldest_is_last_command));
        }
        kept.push_back((self.count, entry));
    }

    /// Keeps the frames at these offsets, and lets go of those that were kept before. For one that is long gone, the
    /// latest frame stands in: that has shown the fault.
    pub fn keep_at_fault(&mut self, offsets: impl Iterator<Item = u64>) {
        let received = || {
            let all = self.recent.iter().chain(&self.notable).map(|(_, entry)| entry).chain(&self.unread);
            all.filter(|entry| !entry.sent)
        };
        let frame_at = |offset: u64| {
            let kept = self.at_fault(offset).or_else(|| {
                let entry = received().find(|entry| entry.offset == offset);
                entry.or_else(|| received().max_by_key(|entry| entry.offset)).map(|entry| entry.wire_line())
            });
            Some((offset, kept?))
        };
        self.at_fault = offsets.filter_map(frame_at).collect();
    }

    pub fn at_fault(&self, offset: u64) -> Option<WireLine> {
        self.at_fault.iter().find(|kept| kept.0 == offset).map(|kept| kept.1.clone())
    }

    /// From `since` on: the last commands, answers and damage, and of the routine output only what `problem` names.
    pub fn excerpt(&self, since: Duration, problem: &Problem) -> Vec<WireLine> {
        let words = Vec::from_iter(problem.message.split(|c: char| !c.is_ascii_alphanumeric()));
        let recent = || self.recent.iter().rev().filter(|(_, entry)| entry.at >= since);
        let named = recent().filter(|(_, entry)| entry.is_named_in(&words)).take(RECENT_SHOWN);
        let mut entries = Vec::from_iter(self.notable.iter().filter(|(_, entry)| entry.at >= since).chain(named));
        if entries.is_empty() {
            // It shows the state of the fix, and leads to the place in the transcript.
            entries.extend(recent().find(|(_, entry)| entry.is_named_in(&["GGA", "RMC", "MID2"])));
        }
        entries.sort_by_key(|(order, _)| *order);
        let ahead = self.unread.iter().take(2).filter(|entry| !entry.is_routine());
        entries.into_iter().map(|(_, entry)| entry).chain(ahead).map(|entry| entry.wire_line()).collect()
    }
}
