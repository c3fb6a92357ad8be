//! Gives a log's bytes the times at which they came.

use super::{Direction, Reader};
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::framer::Framer;
use crate::protocol::message;
use crate::protocol::nmea::Standard;
use std::collections::VecDeque;
use std::io;
use std::time::Duration;

const DAY: f64 = 86_400.0;
/// A longer step is a clock being set, as after a cold start, and not time that passed.
const LONGEST_STEP: f64 = 300.0;
const USUAL_STEP: f64 = 1.0;

/// A transcript keeps its own times. Any other log is paced by the times in its messages.
pub struct Timeline {
    reader: Reader,
    framer: Framer,
    ready: VecDeque<(Duration, Vec<u8>)>,
    clock: Clock,
}

#[derive(Default)]
struct Clock {
    elapsed: f64,
    latest: Option<f64>,
    /// Sentences tell UTC and binary messages GPS time, so only one kind sets the pace.
    pacer: Option<(FrameKind, Option<u16>)>,
}

impl Timeline {
    pub fn new(reader: Reader) -> Self {
        Self { reader, framer: Framer::default(), ready: VecDeque::new(), clock: Clock::default() }
    }

    /// When the next bytes are due; None at the end.
    pub fn next_time(&mut self) -> io::Result<Option<Duration>> {
        while self.ready.is_empty() {
            let emit = |frame: Frame<'_>| {
                let ending: &[u8] =
                    if matches!(frame.kind, FrameKind::Rtcm3 | FrameKind::Sirf) { b"" } else { b"\r\n" };
                self.ready.push_back((self.clock.at(&frame), [frame.bytes, ending].concat()));
            };
            match self.reader.next_chunk()? {
                Some(chunk) if chunk.direction == Direction::Sent || chunk.bytes.is_empty() => {}
                Some(super::Chunk { at: Some(at), bytes, .. }) => self.ready.push_back((at, bytes)),
                Some(chunk) => self.framer.push(&chunk.bytes, emit),
                None => {
                    self.framer.finish(emit);
                    break;
                }
            }
        }
        Ok(self.ready.front().map(|(at, _)| *at))
    }

    pub fn take(&mut self) -> Vec<u8> {
        self.ready.pop_front().map(|(_, bytes)| bytes).unwrap_or_default()
    }
}

impl Clock {
    fn at(&mut self, frame: &Frame<'_>) -> Duration {
        let pacer = (
            frame.kind,
            (frame.kind == FrameKind::Rtcm3).then(|| crate::protocol::rtcm::number(frame.payload())).flatten(),
        );
        let takes_over = self.pacer.is_none_or(|(kind, _)| kind == FrameKind::Rtcm3 && frame.kind == FrameKind::Nmea);
        if let Some(time) = time_of(frame).filter(|_| takes_over || self.pacer == Some(pacer)) {
            let before = self.latest.replace(time).filter(|_| !takes_over);
            self.pacer = Some(pacer);
            match before.map_or(0.0, |before| (time - before).rem_euclid(DAY)) {
                step if step <= LONGEST_STEP => self.elapsed += step,
                // A sentence that lags its epoch.
                step if step >= DAY - 2.0 * USUAL_STEP => self.latest = before,
                _ => self.elapsed += USUAL_STEP,
            }
        }
        // A module's first epoch comes a moment after the port opens.
        Duration::from_secs_f64(self.elapsed + USUAL_STEP / 10.0)
    }
}

fn time_of(frame: &Frame<'_>) -> Option<f64> {
    let field = |name: &str| message::decode(frame).iter().find(|field| field.0 == name)?.1.number();
    match frame.kind {
        FrameKind::Rtcm3 => field("epoch"),
        FrameKind::Sirf => frame.payload().starts_with(&[2]).then(|| field("tow")).flatten(),
        _ if Standard::from_frame(frame).is_some_and(|sentence| sentence.is_logged()) => None,
        _ => message::time_of_day(frame),
    }
}
