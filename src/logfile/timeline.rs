//! Gives a log's bytes the times at which they came.

use super::{Chunk, Direction, Reader};
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::framer::Framer;
use crate::protocol::gps_time::DAY_SECONDS;
use crate::protocol::message;
use crate::protocol::nmea::Standard;
use std::collections::VecDeque;
use std::io;
use std::time::Duration;

/// A longer step is a clock being set, as after a cold start, and not time that passed.
const LONGEST_STEP: f64 = 300.0;
const USUAL_STEP: f64 = 1.0;

/// A transcript keeps its own times. Any other log is paced by the times in its messages.
pub struct Timeline {
    reader: Reader,
    framer: Framer,
    /// The log's bytes that the framer has and that are not yet ready, and the position of the first.
    held: VecDeque<u8>,
    held_from: u64,
    ready: VecDeque<(Duration, Vec<u8>)>,
    /// A transcript's command or note stands before the bytes that are ready.
    is_interrupted: bool,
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
        Self {
            reader,
            framer: Framer::default(),
            held: VecDeque::new(),
            held_from: 0,
            ready: VecDeque::new(),
            is_interrupted: false,
            clock: Clock::default(),
        }
    }

    /// When the next bytes are due; None at the end.
    pub fn next_time(&mut self) -> io::Result<Option<Duration>> {
        while self.ready.is_empty() {
            let mut ends = Vec::new();
            let note_end =
                |frame: Frame<'_>| ends.push((self.clock.at(&frame), frame.offset + frame.bytes.len() as u64));
            let chunk = self.reader.next_chunk()?;
            self.is_interrupted |= chunk.as_ref().is_some_and(Chunk::interrupts);
            match chunk {
                Some(chunk) if chunk.direction == Direction::Sent || chunk.bytes.is_empty() => {}
                Some(Chunk { at: Some(at), bytes, .. }) => self.ready.push_back((at, bytes)),
                Some(chunk) => {
                    self.held.extend(&chunk.bytes);
                    self.framer.push(&chunk.bytes, note_end);
                    self.release(ends);
                }
                None => {
                    self.framer.finish(note_end);
                    self.release(ends);
                    break;
                }
            }
        }
        Ok(self.ready.front().map(|(at, _)| *at))
    }

    /// Makes the bytes up to each frame's end ready, exactly as they stand in the log.
    fn release(&mut self, ends: Vec<(Duration, u64)>) {
        for (at, end) in ends {
            let length = end.saturating_sub(self.held_from) as usize;
            // Without its line ending, a sentence that has no checksum is not over.
            let line_end = self.held.range(length..).take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            self.held_from += (length + line_end) as u64;
            let bytes = self.held.drain(..length + line_end);
            match self.ready.back_mut() {
                Some((time, earlier)) if *time == at => earlier.extend(bytes),
                _ => self.ready.push_back((at, bytes.collect())),
            }
        }
    }

    /// Whether the rig did something between the last bytes and the next. It tells once.
    pub fn take_interruption(&mut self) -> bool {
        std::mem::take(&mut self.is_interrupted)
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
        if let Some(time) = time_of(frame)
            && (takes_over || self.pacer == Some(pacer))
        {
            let before = if takes_over { None } else { self.latest };
            self.latest = Some(time);
            self.pacer = Some(pacer);
            match before.map_or(0.0, |before| (time - before).rem_euclid(DAY_SECONDS)) {
                step if step <= LONGEST_STEP => self.elapsed += step,
                // A sentence that lags its epoch.
                step if step >= DAY_SECONDS - 2.0 * USUAL_STEP => self.latest = before,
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
