//! Tells a noisy cable from firmware with wrong checksums: noise flips single bits in sentences that mostly come whole.

use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::sentence::checksum;
use std::time::Duration;

const MOST_ADDRESSES: usize = 64;

#[derive(Default)]
pub struct Noise {
    /// How the standard sentences start that have come whole.
    sound: Vec<[u8; 6]>,
    /// Sentences that came with their start and end, and not intact.
    damaged: usize,
    /// Of those, the standard ones that one flipped bit explains.
    flips: usize,
    /// The same for replies.
    flipped_replies: usize,
    damaged_at: Option<Duration>,
}

impl Noise {
    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>) {
        let line = frame.bytes.trim_ascii();
        match (frame.kind, line.first_chunk()) {
            (FrameKind::Nmea, Some(address)) if !frame.is_proprietary() => self.add_sound(address),
            (FrameKind::NmeaBadChecksum | FrameKind::NmeaNoChecksum | FrameKind::Stray, Some(address)) => {
                let is_flip = has_one_wrong_bit(line);
                self.damaged += usize::from(is_flip || frame.kind == FrameKind::NmeaBadChecksum);
                self.flips += usize::from(is_flip && self.sound.iter().any(|sound| wrong_bits(sound, address) <= 1));
                self.flipped_replies += usize::from(is_flip && frame.is_proprietary());
            }
            _ => {}
        }
        if !frame.kind.is_verified() {
            self.damaged_at = Some(at);
        }
    }

    fn add_sound(&mut self, address: &[u8; 6]) {
        if self.sound.len() < MOST_ADDRESSES && !self.sound.contains(address) {
            self.sound.push(*address);
        }
    }

    pub fn since(&self, start: Duration) -> Option<String> {
        // Noise hits the output far more often than the few replies.
        let flips = self.flips + self.flipped_replies.min(self.flips + 1);
        (2 * flips > self.damaged && self.damaged_at >= Some(start)).then(|| {
            "a noisy line: single bits are wrong in sentences that mostly come whole; check the cable, the ground and \
             the signal level. If those are sound, the module's checksums are at fault"
                .into()
        })
    }
}

/// Whether one flipped bit, in the body or in what frames it, makes this of a sound sentence.
fn has_one_wrong_bit(line: &[u8]) -> bool {
    let [start, body @ .., star, high, low] = line else { return false };
    // A point is one bit from a star, and a sentence that a restart cuts may end in two decimals that fit its sum.
    if *star == b'.' {
        return false;
    }
    let framed = |sum: u8| wrong_bits(&[*start, *star, *high, *low], format!("$*{sum:02X}").as_bytes());
    let sum = checksum(body);
    framed(sum) == 1 || (0..8).any(|bit| framed(sum ^ 1 << bit) == 0)
}

fn wrong_bits(one: &[u8], other: &[u8]) -> u32 {
    one.iter().zip(other).map(|(one, other)| (one ^ other).count_ones()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case::in_the_body("$GPTXT,0*52", true)]
    #[case::in_the_star("$GPTXT,0+53", true)]
    #[case::cut_after_two_decimals("$GPTXT,0.53", false)]
    fn a_flipped_bit_is_told_from_a_cut(#[case] line: &str, #[case] is_flip: bool) {
        assert_eq!(checksum(b"GPTXT,0"), 0x53);
        assert_eq!(has_one_wrong_bit(line.as_bytes()), is_flip);
    }
}
