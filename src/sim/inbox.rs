//! The receive line: finds commands and RTCM frames, and holds each command until the module gets to it.
//! It finds them by code of its own, not by the framer that the runner uses.

use super::config::Config;
use super::wire::time_on_wire;
use crate::protocol::command::Command;
use crate::protocol::framer::rtcm_frame;
use crate::protocol::sentence::{checksum, is_body_byte};
use std::collections::VecDeque;
use std::time::Duration;

const LONGEST_SENTENCE: usize = 512;
/// L30 Protocol 1.0, 3.1.1.
const LONGEST_PAYLOAD: usize = 1023;
/// More commands than this overrun the module's buffer.
const MOST_WAITING: usize = 256;
/// After this long a part of a binary message is given up, so that a false start cannot swallow later commands.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Incoming {
    pub due: Duration,
    pub command: Command,
    /// Its checksum is present and right.
    pub intact: bool,
    /// It has had its pending answer.
    pub announced: bool,
}

#[derive(Default)]
pub struct Inbox {
    partial: Vec<u8>,
    partial_rtcm: Vec<u8>,
    /// When the last byte ends on the wire.
    busy_until: Duration,
    pub waiting: VecDeque<Incoming>,
}

impl Inbox {
    pub fn push(&mut self, now: Duration, bytes: &[u8], config: &Config, mut delay: impl FnMut() -> Duration) {
        if config.binary && now > self.busy_until + PATIENCE {
            self.partial.clear();
        }
        let start = now.max(self.busy_until);
        for (index, &byte) in bytes.iter().enumerate() {
            let found = if config.binary { self.binary_byte(byte) } else { self.sentence_byte(byte) };
            if let Some((command, intact)) = found
                && self.waiting.len() < MOST_WAITING
            {
                let due = start + time_on_wire(index + 1, config.baud) + delay();
                self.waiting.push_back(Incoming { due, command, intact, announced: false });
            }
        }
        self.busy_until = start + time_on_wire(bytes.len(), config.baud);
    }

    /// The RTCM frames that end in these bytes. They hide no command from [`Self::push`].
    pub fn rtcm_frames(&mut self, bytes: &[u8], checks_crc: bool) -> Vec<Vec<u8>> {
        self.partial_rtcm.extend(bytes);
        let (mut frames, mut rest) = (Vec::new(), &self.partial_rtcm[..]);
        loop {
            let length = match *rest {
                [] | [0xD3] | [0xD3, 0..=3] => break,
                [0xD3, high @ 0..=3, low, ..] => usize::from(u16::from_be_bytes([high, low])),
                _ => {
                    rest = &rest[1..];
                    continue;
                }
            };
            let Some(received) = rest.get(..length + 6) else { break };
            let frame = rtcm_frame(&received[3..length + 3]);
            let is_taken = frame == received || !checks_crc;
            rest = &rest[if is_taken { frame.len() } else { 1 }..];
            frames.extend(is_taken.then_some(frame));
        }
        self.partial_rtcm = rest.to_vec();
        frames
    }

    /// Bytes came that mean nothing, and spoil any command that they fall into.
    pub fn garble(&mut self) {
        self.partial.clear();
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn next_due(&self) -> Option<Duration> {
        self.waiting.front().map(|incoming| incoming.due)
    }

    fn sentence_byte(&mut self, byte: u8) -> Option<(Command, bool)> {
        if matches!(byte, b'\r' | b'\n') {
            let line = String::from_utf8(std::mem::take(&mut self.partial)).ok()?;
            let line = line.strip_prefix('$')?;
            let (body, printed) = line.split_once('*').unwrap_or((line, ""));
            let intact = printed.eq_ignore_ascii_case(&format!("{:02X}", checksum(body.as_bytes())));
            return Some((Command::Sentence(body.into()), intact));
        }
        let continues = !self.partial.is_empty() && self.partial.len() < LONGEST_SENTENCE;
        match byte {
            b'$' => self.partial = vec![byte],
            _ if continues && (is_body_byte(byte) || byte == b'*') => self.partial.push(byte),
            _ => self.partial.clear(),
        }
        None
    }

    fn binary_byte(&mut self, byte: u8) -> Option<(Command, bool)> {
        self.partial.push(byte);
        loop {
            match self.partial[..] {
                [] | [0xA0] | [0xA0, 0xA2] | [0xA0, 0xA2, _] => return None,
                [0xA0, 0xA2, high, low, ref rest @ ..] => {
                    let length = usize::from(u16::from_be_bytes([high, low]));
                    let plausible = (1..=LONGEST_PAYLOAD).contains(&length);
                    if plausible && rest.len() < length + 4 {
                        return None;
                    }
                    if let Some((payload, &[high, low, 0xB0, 0xB3, ..])) =
                        if plausible { rest.split_at_checked(length) } else { None }
                    {
                        let sum = payload.iter().map(|&byte| u32::from(byte)).sum::<u32>() & 0x7FFF;
                        let found = (Command::Sirf(payload.into()), sum == u32::from_be_bytes([0, 0, high, low]));
                        self.partial.drain(..length + 8);
                        return Some(found);
                    }
                }
                _ => {}
            }
            self.partial.remove(0);
        }
    }
}
