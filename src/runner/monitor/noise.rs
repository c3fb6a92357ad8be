//! Tells a noisy cable from firmware with wrong checksums: noise flips single bits in sentences that mostly come whole.

use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::sentence::checksum;
use std::time::Duration;

const MOST_ADDRESSES: usize = 64;

#[derive(Default)]
pub struct Noise {
    /// How the standard sentences start that have come whole.
    sound: Vec<[u8; 6]>,
    bad_checksums: usize,
    /// Of those, the ones that one flipped bit explains.
    flips: usize,
    damaged_at: Option<Duration>,
}

impl Noise {
    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>) {
        let address = frame.bytes.first_chunk().filter(|_| !frame.is_proprietary());
        match (frame.kind, address) {
            (FrameKind::Nmea, Some(address)) if self.sound.len() < MOST_ADDRESSES && !self.sound.contains(address) => {
                self.sound.push(*address);
            }
            (FrameKind::NmeaBadChecksum, Some(address)) => {
                self.bad_checksums += 1;
                self.flips += usize::from(self.sound.contains(address) && wrong_bits(frame.bytes) == Some(1));
            }
            _ => {}
        }
        if !frame.kind.is_verified() {
            self.damaged_at = Some(at);
        }
    }

    pub fn since(&self, start: Duration) -> Option<String> {
        (2 * self.flips > self.bad_checksums && self.damaged_at >= Some(start)).then(|| {
            "a noisy line: single bits are wrong in sentences that mostly come whole; check the cable, the ground and \
             the signal level. If those are sound, the module's checksums are at fault"
                .into()
        })
    }
}

fn wrong_bits(sentence: &[u8]) -> Option<u32> {
    let star = sentence.iter().rposition(|&byte| byte == b'*')?;
    let printed = u8::from_str_radix(str::from_utf8(sentence.get(star + 1..star + 3)?).ok()?, 16).ok()?;
    Some((printed ^ checksum(sentence.get(1..star)?)).count_ones())
}
