//! The transmit line: frames paced at the baud rate, replies first, and output lost when it does not fit.

use std::collections::VecDeque;
use std::time::Duration;

/// Start, eight data bits and stop.
const BITS_A_BYTE: u64 = 10;
/// What a host that does not read can still find, as in a driver's buffer.
const MOST_UNREAD: usize = 1 << 20;
/// What bytes at the wrong rate tend to be read as.
const GARBAGE: [u8; 8] = [0x00, 0x80, 0xF8, 0xFE, 0xE0, 0x78, 0x98, 0x1E];

pub fn time_on_wire(bytes: usize, baud: u32) -> Duration {
    Duration::from_nanos((bytes as u64 * BITS_A_BYTE * 1_000_000_000).div_ceil(baud.max(1).into()))
}

/// Whole frames, back to back.
#[derive(Default)]
pub struct Frames {
    pub bytes: Vec<u8>,
    pub ends: Vec<usize>,
}

#[derive(Default)]
struct Queue {
    bytes: VecDeque<u8>,
    frames: VecDeque<Queued>,
}

#[derive(Clone, Copy)]
struct Queued {
    length: usize,
    baud: u32,
    /// It is the first of its group, such as the GSV sentences of an epoch.
    leads: bool,
}

impl Queue {
    fn push(&mut self, frames: &Frames, baud: u32) {
        self.bytes.extend(&frames.bytes);
        let mut start = 0;
        for &end in &frames.ends {
            self.frames.push_back(Queued { length: end - start, baud, leads: start == 0 });
            start = end;
        }
    }

    fn keep(&mut self, frames: usize) {
        self.frames.truncate(frames);
        self.bytes.truncate(self.frames.iter().map(|frame| frame.length).sum());
    }
}

#[derive(Default)]
pub struct Wire {
    baud: u32,
    now: Duration,
    replies: Queue,
    output: Queue,
    /// The frame on its way, if not empty: when and how fast it began, and how many bytes have arrived.
    sending: Vec<u8>,
    began: Duration,
    sending_baud: u32,
    arrived: usize,
    unread: Vec<u8>,
    /// The length and baud rate of each run in `unread`.
    runs: Vec<(usize, u32)>,
    /// Bit times that the host has not yet turned into garbage.
    garbled: u64,
}

impl Wire {
    pub fn new(baud: u32) -> Self {
        Self { baud, ..Self::default() }
    }

    /// Replies that are already queued still go at the old rate; other output is lost.
    pub fn set_baud(&mut self, baud: u32) {
        if baud != self.baud {
            self.baud = baud;
            self.output.keep(0);
        }
    }

    pub fn reply(&mut self, frames: &Frames) {
        self.replies.push(frames, self.baud);
    }

    /// Queues frames behind the other output, however much that is.
    pub fn append(&mut self, frames: &Frames) {
        self.output.push(frames, self.baud);
    }

    /// Queues a group of frames if all of it can be sent within `time`, and otherwise loses it.
    pub fn offer(&mut self, frames: &Frames, time: Duration) {
        let waiting = self.sending.len() - self.arrived + self.replies.bytes.len() + self.output.bytes.len();
        if time_on_wire(waiting + frames.bytes.len(), self.baud) <= time {
            self.append(frames);
        }
    }

    pub fn queued_replies(&self) -> usize {
        self.replies.bytes.len()
    }

    /// Loses the groups of output that have not begun.
    pub fn cancel_output(&mut self) {
        self.output.keep(self.output.frames.iter().take_while(|frame| !frame.leads).count());
    }

    /// Stops in the middle of a byte, as when power goes.
    pub fn cut(&mut self) {
        self.replies.keep(0);
        self.output.keep(0);
        self.sending.clear();
        self.arrived = 0;
    }

    /// When the next frame is complete.
    pub fn next_event(&self) -> Option<Duration> {
        if !self.unread.is_empty() {
            return Some(self.now);
        }
        if !self.sending.is_empty() {
            return Some(self.began + time_on_wire(self.sending.len(), self.sending_baud));
        }
        let next = self.replies.frames.front().or(self.output.frames.front())?;
        Some(self.now + time_on_wire(next.length, next.baud))
    }

    pub fn advance(&mut self, to: Duration) {
        while !self.sending.is_empty() || self.begin() {
            let end = self.began + time_on_wire(self.sending.len(), self.sending_baud);
            if end > to {
                let bits =
                    to.saturating_sub(self.began).as_nanos() as u64 * u64::from(self.sending_baud) / 1_000_000_000;
                self.arrive((bits / BITS_A_BYTE) as usize);
                break;
            }
            self.arrive(self.sending.len());
            self.sending.clear();
            self.arrived = 0;
            self.now = end;
        }
        self.now = to;
    }

    fn begin(&mut self) -> bool {
        let queue = if self.replies.frames.is_empty() { &mut self.output } else { &mut self.replies };
        let Some(frame) = queue.frames.pop_front() else { return false };
        let (front, back) = queue.bytes.as_slices();
        let first = frame.length.min(front.len());
        self.sending.extend_from_slice(&front[..first]);
        self.sending.extend_from_slice(&back[..frame.length - first]);
        queue.bytes.drain(..frame.length);
        self.began = self.now;
        self.sending_baud = frame.baud.max(1);
        true
    }

    fn arrive(&mut self, up_to: usize) {
        let fresh = self.sending.get(self.arrived..up_to).unwrap_or_default();
        self.arrived += fresh.len();
        if fresh.is_empty() || self.unread.len() > MOST_UNREAD {
            return;
        }
        self.unread.extend_from_slice(fresh);
        match self.runs.last_mut() {
            Some((length, baud)) if *baud == self.sending_baud => *length += fresh.len(),
            _ => self.runs.push((fresh.len(), self.sending_baud)),
        }
    }

    /// Hands over what has arrived.
    pub fn deliver(&mut self, host_baud: Option<u32>, out: &mut Vec<u8>) {
        let mut rest = &self.unread[..];
        for &(length, baud) in &self.runs {
            let (run, later) = rest.split_at(length);
            rest = later;
            let Some(host) = host_baud.filter(|host| *host != baud) else {
                out.extend_from_slice(run);
                continue;
            };
            for byte in run {
                // A slow host reads fewer bytes; a fast one reads one for each falling edge, about three a byte.
                self.garbled += u64::from(host).min(3 * u64::from(baud));
                let count = (self.garbled / u64::from(baud)).min(3);
                self.garbled %= u64::from(baud);
                out.extend((0..count).map(|shift| GARBAGE[usize::from(byte >> shift) % GARBAGE.len()]));
            }
        }
        self.unread.clear();
        self.runs.clear();
    }
}
