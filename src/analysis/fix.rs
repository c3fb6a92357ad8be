//! Whether a module has a fix, and since when.

use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::nmea::Standard;
use std::time::Duration;

/// Longer than any pause between epochs at the slowest fix rate, 1 Hz.
const GAP: Duration = Duration::from_millis(1600);

#[derive(Clone, Copy, Debug, Default)]
pub struct FixHistory {
    /// The last word on the fix, and when it came.
    pub latest: Option<(Duration, bool)>,
    /// The first fix after an epoch without one.
    pub regained_at: Option<Duration>,
    pub has_had_one: bool,
    pub lost_at: Option<Duration>,
    /// The first fix after a pause in the output.
    pub resumed_at: Option<Duration>,
}

impl FixHistory {
    /// Returns what this frame says of the fix.
    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>) -> Option<bool> {
        let has_fix = has_fix(frame)?;
        match (self.latest, has_fix) {
            (_, false) => self.lost_at = Some(at),
            (Some((_, false)), true) => self.regained_at = Some(at),
            (Some((before, true)), true) if at - before > GAP => self.resumed_at = Some(at),
            _ => {}
        }
        self.has_had_one |= has_fix;
        self.latest = Some((at, has_fix));
        Some(has_fix)
    }

    /// The last word on the fix, if it came at `since` or later.
    pub fn since(&self, since: Duration) -> Option<bool> {
        self.latest.filter(|(at, _)| *at >= since).map(|(_, has_fix)| has_fix)
    }
}

fn has_fix(frame: &Frame<'_>) -> Option<bool> {
    const SIRF_MODE: usize = 19;
    match (frame.kind, frame.payload()) {
        // Position modes 3 to 6 are solutions from three or more satellites.
        (FrameKind::Sirf, payload @ [2, ..]) => payload.get(SIRF_MODE).map(|mode| (3..=6).contains(&(mode & 7))),
        (_, body) if matches!(body.get(2..5)?, b"GGA" | b"RMC" | b"GLL" | b"GNS") => {
            Standard::from_frame(frame).filter(|sentence| !sentence.is_logged())?.has_fix()
        }
        _ => None,
    }
}
