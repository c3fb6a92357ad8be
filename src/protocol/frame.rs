//! One unit of traffic on the line.

use super::sentence::Sentence;

/// What the framer made of a run of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    Nmea,
    /// A correct checksum printed with one digit. Legal only where a variant documents it.
    NmeaShortChecksum,
    /// A whole line without `*hh`. Legal only where checksums can be switched off.
    NmeaNoChecksum,
    NmeaBadChecksum,
    Rtcm3,
    Sirf,
    /// Bytes that belong to no frame.
    Stray,
}

impl FrameKind {
    /// True when a full checksum vouches for the frame.
    pub fn is_verified(self) -> bool {
        matches!(self, Self::Nmea | Self::Rtcm3 | Self::Sirf)
    }

    pub fn is_sentence(self) -> bool {
        !matches!(self, Self::Rtcm3 | Self::Sirf | Self::Stray)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    pub kind: FrameKind,
    /// The frame as sent, without a sentence's line ending.
    pub bytes: &'a [u8],
    /// Where the frame starts in the stream.
    pub offset: u64,
}

impl<'a> Frame<'a> {
    /// The sentence in this frame, whatever the state of its checksum.
    pub fn sentence(&self) -> Option<Sentence<'a>> {
        if !self.kind.is_sentence() {
            return None;
        }
        std::str::from_utf8(self.payload()).ok().map(Sentence::new)
    }

    /// Whether it is a sentence of a vendor's own.
    pub fn is_proprietary(&self) -> bool {
        self.bytes.starts_with(b"$P")
    }

    /// The frame without its delimiters, length and checksum.
    pub fn payload(&self) -> &'a [u8] {
        let (head, tail) = match self.kind {
            FrameKind::Nmea | FrameKind::NmeaBadChecksum => (1, 3),
            FrameKind::NmeaShortChecksum => (1, 2),
            FrameKind::NmeaNoChecksum => (1, 0),
            FrameKind::Rtcm3 => (3, 3),
            FrameKind::Sirf => (4, 4),
            FrameKind::Stray => (0, 0),
        };
        let end = self.bytes.len().saturating_sub(tail);
        self.bytes.get(head..end).unwrap_or_default()
    }
}
