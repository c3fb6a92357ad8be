//! From a position in the received bytes back to a place in the log.

use super::{Chunk, Place};
use std::collections::VecDeque;

/// Many epochs, since a gap is reported only once the output has resumed.
const LOOK_BACK: u64 = 128 * 1024;

pub struct Locator {
    line_end: u8,
    /// Chunks stand in the log as they are; in a transcript the place is the start of the line.
    verbatim: bool,
    recent: VecDeque<(u64, Chunk)>,
    length: u64,
}

impl Locator {
    pub(super) fn new(line_end: u8, verbatim: bool) -> Self {
        Self { line_end, verbatim, recent: VecDeque::new(), length: 0 }
    }

    /// Takes each received chunk in turn, and forgets those far behind it.
    pub fn push(&mut self, chunk: Chunk) {
        while self.recent.get(1).is_some_and(|(start, _)| start + LOOK_BACK < self.length) {
            self.recent.pop_front();
        }
        let start = self.length;
        self.length += chunk.bytes.len() as u64;
        self.recent.push_back((start, chunk));
    }

    /// A position that is forgotten gives the earliest place that is not.
    pub fn locate(&self, position: u64) -> Place {
        let index = self.recent.partition_point(|(start, _)| *start <= position).saturating_sub(1);
        let Some((start, chunk)) = self.recent.get(index) else { return Place { line: None, offset: position } };
        let within = if self.verbatim { position.saturating_sub(*start) as usize } else { 0 };
        let before = chunk.bytes.get(..within).unwrap_or(&chunk.bytes);
        let lines = memchr::memchr_iter(self.line_end, before).count() as u64;
        Place { line: chunk.place.line.map(|line| line + lines), offset: chunk.place.offset + before.len() as u64 }
    }
}
