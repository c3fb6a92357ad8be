//! The timestamped frames of both directions, with a cursor.

use crate::protocol::frame::{Frame, FrameKind};
use crate::record::WireLine;
use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;
use std::time::Duration;

const RECENT_KEPT: usize = 5;
const NOTABLE_KEPT: usize = 8;
const MAX_SHOWN_BYTES: usize = 160;

/// A frame, and when it was sent or received.
#[derive(Debug)]
pub struct Entry {
    pub at: Duration,
    pub kind: FrameKind,
    pub bytes: Vec<u8>,
    pub offset: u64,
    pub sent: bool,
    /// Its checksum is good, or this variant need not give one.
    pub intact: bool,
}

impl Entry {
    pub fn frame(&self) -> Frame<'_> {
        Frame { kind: self.kind, bytes: &self.bytes, offset: self.offset }
    }

    pub fn wire_line(&self) -> WireLine {
        WireLine { at: self.at.as_millis() as f64 / 1e3, sent: self.sent, text: self.to_string() }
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
        if let (FrameKind::Rtcm3 | FrameKind::Sirf, Some(name)) =
            (self.kind, crate::protocol::message::name(&self.frame()))
        {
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
        let routine = !entry.sent && entry.intact && entry.kind != FrameKind::Sirf && !entry.frame().is_proprietary();
        let (kept, most) = if routine { (&mut self.recent, RECENT_KEPT) } else { (&mut self.notable, NOTABLE_KEPT) };
        if kept.len() == most {
            // The last command stays, however much follows it.
            let oldest_is_last_command = kept.iter().rposition(|(_, entry)| entry.sent) == Some(0);
            kept.remove(usize::from(oldest_is_last_command));
        }
        kept.push_back((self.count, entry));
    }

    /// The frames around the cursor, from `since` on.
    pub fn excerpt(&self, since: Duration) -> Vec<WireLine> {
        let mut entries: Vec<_> =
            self.recent.iter().chain(&self.notable).filter(|(_, entry)| entry.at >= since).collect();
        entries.sort_by_key(|(order, _)| *order);
        let around = entries.into_iter().map(|(_, entry)| entry).chain(self.unread.iter().take(2));
        around.map(|entry| entry.wire_line()).collect()
    }
}
