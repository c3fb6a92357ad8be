//! Cuts a byte stream into NMEA, RTCM 3 and SiRF frames, the same way however it is chunked.

use super::frame::{Frame, FrameKind};
use super::sentence::{checksum, is_body_byte};

/// Longer than any documented sentence by a factor of ten.
pub const MAX_SENTENCE: usize = 4096;
/// Twice what the SiRF specification allows.
pub const MAX_SIRF_PAYLOAD: usize = 2047;
const MAX_STRAY: usize = 256;
const LINE_END: &[u8] = b"\r\n";
const CRC_24Q: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_24_LTE_A);

enum Scan {
    Frame(FrameKind, usize),
    NeedMore,
    NotAFrame,
}

/// What to make of a frame whose end has not arrived.
#[derive(Clone, Copy, PartialEq)]
enum Unfinished {
    Wait,
    /// Give it up if that frees a valid frame; a real frame may only be delayed.
    YieldToFrames,
    GiveUp,
}

#[derive(Default)]
pub struct Framer {
    held: Vec<u8>,
    /// Stream position of the first held byte.
    offset: u64,
    stray: Vec<u8>,
    stray_offset: u64,
    /// What is still to come of the CR LF after a sentence.
    line_end_due: &'static [u8],
    wrong_line_end: Option<u64>,
}

impl Framer {
    pub fn push(&mut self, bytes: &[u8], emit: impl FnMut(Frame<'_>)) {
        self.held.extend_from_slice(bytes);
        self.cut(Unfinished::Wait, emit);
    }

    /// The line has gone quiet: release the frames that a false start holds back.
    pub fn quiet(&mut self, mut emit: impl FnMut(Frame<'_>)) {
        self.cut(Unfinished::YieldToFrames, &mut emit);
        self.release_stray(&mut emit);
    }

    /// The stream has ended, or will go on at another baud rate.
    pub fn finish(&mut self, mut emit: impl FnMut(Frame<'_>)) {
        self.cut(Unfinished::GiveUp, &mut emit);
        self.release_stray(&mut emit);
        self.line_end_due = &[];
    }

    /// Where a sentence did not end in CR LF, if one has not since the last call.
    pub fn take_wrong_line_end(&mut self) -> Option<u64> {
        self.wrong_line_end.take()
    }

    /// Bytes pushed so far.
    pub fn position(&self) -> u64 {
        self.offset + self.held.len() as u64
    }

    /// Whether [`Self::quiet`] could release anything.
    pub fn holds_bytes(&self) -> bool {
        !self.held.is_empty() || !self.stray.is_empty()
    }

    fn cut(&mut self, unfinished: Unfinished, mut emit: impl FnMut(Frame<'_>)) {
        let mut held = std::mem::take(&mut self.held);
        let mut at = 0;
        while at < held.len() {
            let rest = &held[at..];
            let offset = self.offset + at as u64;
            if let [due, later @ ..] = std::mem::take(&mut self.line_end_due) {
                if rest[0] == *due {
                    self.line_end_due = later;
                    at += 1;
                    continue;
                }
                self.wrong_line_end = Some(offset);
            }
            match scan(rest) {
                Scan::Frame(kind, length) => {
                    self.release_stray(&mut emit);
                    emit(Frame { kind, bytes: &rest[..length], offset });
                    at += length;
                    if held[at..].starts_with(LINE_END) {
                        at += LINE_END.len();
                    } else if kind.is_sentence() {
                        self.line_end_due = LINE_END;
                    }
                    continue;
                }
                Scan::NeedMore => match unfinished {
                    Unfinished::Wait => break,
                    Unfinished::YieldToFrames if !holds_a_frame(&rest[1..]) => break,
                    _ => {}
                },
                Scan::NotAFrame => {}
            }
            self.keep_stray(rest[0], offset, &mut emit);
            at += 1;
        }
        held.drain(..at);
        self.held = held;
        self.offset += at as u64;
    }

    fn keep_stray(&mut self, byte: u8, offset: u64, emit: &mut impl FnMut(Frame<'_>)) {
        if byte == b'\r' || byte == b'\n' {
            return self.release_stray(emit);
        }
        if self.stray.is_empty() {
            self.stray_offset = offset;
        }
        self.stray.push(byte);
        if self.stray.len() == MAX_STRAY {
            self.release_stray(emit);
        }
    }

    fn release_stray(&mut self, emit: &mut impl FnMut(Frame<'_>)) {
        if !self.stray.is_empty() {
            emit(Frame { kind: FrameKind::Stray, bytes: &self.stray, offset: self.stray_offset });
            self.stray.clear();
        }
    }
}

fn holds_a_frame(bytes: &[u8]) -> bool {
    (0..bytes.len()).any(|at| matches!(scan(&bytes[at..]), Scan::Frame(kind, _) if kind != FrameKind::NmeaBadChecksum))
}

fn scan(bytes: &[u8]) -> Scan {
    match bytes[0] {
        b'$' => scan_sentence(bytes),
        0xD3 => scan_rtcm(bytes),
        0xA0 => scan_sirf(bytes),
        _ => Scan::NotAFrame,
    }
}

fn scan_sentence(bytes: &[u8]) -> Scan {
    let window = &bytes[1..bytes.len().min(MAX_SENTENCE)];
    let length = body_length(window);
    if length == window.len() {
        return if bytes.len() < MAX_SENTENCE { Scan::NeedMore } else { Scan::NotAFrame };
    }
    let (body, tail) = bytes[1..].split_at(length);
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    match *tail {
        _ if body.is_empty() => Scan::NotAFrame,
        [b'*'] | [b'*', _] => Scan::NeedMore,
        [b'*', high, low, ..] => match (digit(high), digit(low)) {
            (Some(high), Some(low)) if high << 4 | low == checksum(body) => Scan::Frame(FrameKind::Nmea, length + 4),
            (Some(_), Some(_)) => Scan::Frame(FrameKind::NmeaBadChecksum, length + 4),
            (Some(only), None) if matches!(low, b'\r' | b'\n') && only == checksum(body) => {
                Scan::Frame(FrameKind::NmeaShortChecksum, length + 3)
            }
            _ => Scan::NotAFrame,
        },
        [b'\r' | b'\n', ..] if has_address(body) => Scan::Frame(FrameKind::NmeaNoChecksum, length + 1),
        _ => Scan::NotAFrame,
    }
}

/// Tests whole blocks without branching first, which the compiler vectorises.
fn body_length(bytes: &[u8]) -> usize {
    let is_clean = |block: &&[u8]| block.iter().fold(true, |all, &byte| all & is_body_byte(byte));
    let clean = 16 * bytes.chunks_exact(16).take_while(is_clean).count();
    clean + bytes[clean..].iter().take_while(|&&byte| is_body_byte(byte)).count()
}

/// Without a checksum, only a plausible address tells a sentence from noise.
fn has_address(body: &[u8]) -> bool {
    let address = body.split(|&byte| byte == b',').next().unwrap_or_default();
    address.len() >= 5 && address.iter().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

fn scan_rtcm(bytes: &[u8]) -> Scan {
    let length = match *bytes {
        [_, 4..=255, ..] => return Scan::NotAFrame,
        [_, high, low, ..] => usize::from(u16::from_be_bytes([high, low])) + 6,
        _ => return Scan::NeedMore,
    };
    match bytes.get(..length) {
        None => Scan::NeedMore,
        Some(frame) if CRC_24Q.checksum(frame) == 0 => Scan::Frame(FrameKind::Rtcm3, length),
        Some(_) => Scan::NotAFrame,
    }
}

fn scan_sirf(bytes: &[u8]) -> Scan {
    let payload = match *bytes {
        [_, 0xA2, high, low, ..] => usize::from(u16::from_be_bytes([high, low])),
        [_] | [_, 0xA2, ..] => return Scan::NeedMore,
        _ => return Scan::NotAFrame,
    };
    if !(1..=MAX_SIRF_PAYLOAD).contains(&payload) {
        return Scan::NotAFrame;
    }
    match bytes.get(..payload + 8) {
        None => Scan::NeedMore,
        Some(frame)
            if frame.ends_with(&SIRF_END) && frame[4 + payload..][..2] == sirf_checksum(&frame[4..4 + payload]) =>
        {
            Scan::Frame(FrameKind::Sirf, frame.len())
        }
        Some(_) => Scan::NotAFrame,
    }
}

/// The protocol and length of the binary frame that `bytes` begin like, whatever its checksum.
pub fn announced_frame(bytes: &[u8]) -> Option<(&'static str, usize)> {
    let length = |high, low| usize::from(u16::from_be_bytes([high, low]));
    match *bytes {
        // Only a number that RTCM has assigned tells a header from noise.
        [0xD3, high @ 0..=3, low, ref payload @ ..] => super::rtcm::number(payload)
            .filter(|number| matches!(number, 1001..=1304 | 4001..=4095))
            .map(|_| ("RTCM", length(high, low) + 6)),
        [0xA0, 0xA2, high @ 0..=7, low, ..] => Some(("SiRF", length(high, low) + 8)),
        // A length of 10 or 13 ends a run of stray bytes, as a line break does.
        [0xA0, 0xA2, 0] => Some(("SiRF", 10 + 8)),
        _ => None,
    }
}

const SIRF_END: [u8; 2] = [0xB0, 0xB3];

fn sirf_checksum(payload: &[u8]) -> [u8; 2] {
    let sum = payload.iter().fold(0u16, |sum, &byte| sum.wrapping_add(byte.into()));
    (sum & 0x7FFF).to_be_bytes()
}

/// A SiRF payload as it goes on the wire.
pub fn sirf_frame(payload: &[u8]) -> Vec<u8> {
    let length = (payload.len() as u16).to_be_bytes();
    [&[0xA0, 0xA2], &length[..], payload, &sirf_checksum(payload), &SIRF_END].concat()
}

/// An RTCM 3 payload as it goes on the wire.
pub fn rtcm_frame(payload: &[u8]) -> Vec<u8> {
    let head = [&[0xD3], &(payload.len() as u16).to_be_bytes()[..], payload].concat();
    [&head[..], &CRC_24Q.checksum(&head).to_be_bytes()[1..]].concat()
}

#[cfg(test)]
mod tests {
    use super::FrameKind::*;
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rstest::rstest;

    const ACK: &[u8] = b"$PAIR001,058,0*36\r\n";

    fn frames(bytes: &[u8], chunk: usize) -> Vec<(FrameKind, Vec<u8>, u64)> {
        let (mut framer, mut found) = (Framer::default(), Vec::new());
        let mut keep = |frame: Frame<'_>| found.push((frame.kind, frame.bytes.to_vec(), frame.offset));
        bytes.chunks(chunk).for_each(|part| framer.push(part, &mut keep));
        framer.finish(&mut keep);
        found
    }

    #[rstest]
    #[case::good(ACK.to_vec(), &[Nmea])]
    #[case::bad(b"$PAIR001,058,0*37\r\n".to_vec(), &[NmeaBadChecksum])]
    #[case::bare(b"$GPGLL,,,,,,V,N\r\n".to_vec(), &[NmeaNoChecksum])]
    #[case::one_digit(b"$PQTMCFGANTENNAOK*1\r\n".to_vec(), &[NmeaShortChecksum])]
    #[case::wrong_digit(b"$PQTMCFGANTENNAOK*2\r\n".to_vec(), &[Stray])]
    #[case::cut([b"$GNGGA,0934", ACK].concat(), &[Stray, Nmea])]
    #[case::text_in_rtcm(rtcm_frame(ACK), &[Rtcm3])]
    #[case::text_in_sirf(sirf_frame(ACK), &[Sirf])]
    #[case::empty_rtcm(vec![0xD3, 0, 0, 0x47, 0xEA, 0x4B], &[Rtcm3])]
    #[case::sirf_poll(vec![0xA0, 0xA2, 0, 2, 0x84, 0, 0, 0x84, 0xB0, 0xB3], &[Sirf])]
    #[case::bad_sirf_sum(vec![0xA0, 0xA2, 0, 2, 0x84, 0, 0, 0x85, 0xB0, 0xB3], &[Stray])]
    #[case::false_start([&[0xD3, 0, 4], ACK].concat(), &[Stray, Nmea])]
    fn tells_frames_apart(#[case] bytes: Vec<u8>, #[case] kinds: &[FrameKind]) {
        let found: Vec<_> = frames(&bytes, 1).into_iter().map(|frame| frame.0).collect();
        assert_eq!(found, kinds);
    }

    #[rstest]
    fn tells_a_wrong_line_end(#[values("\r\n", "\n", "\r", "\n\r", "")] end: &str, #[values(1, 100)] chunk: usize) {
        let mut framer = Framer::default();
        format!("$PAIR001,058,0*36{end}").repeat(3).as_bytes().chunks(chunk).for_each(|part| framer.push(part, |_| {}));
        assert_eq!(framer.take_wrong_line_end().is_some(), end != "\r\n");
    }

    #[rstest]
    #[case(&[0xD3, 3, 255])]
    #[case(&[0xA0, 0xA2, 3, 0])]
    fn a_quiet_line_frees_what_a_false_start_holds(#[case] start: &[u8]) {
        let (mut framer, mut kinds) = (Framer::default(), Vec::new());
        framer.push(&[start, ACK].concat(), |frame| kinds.push(frame.kind));
        assert_eq!(kinds, []);
        framer.quiet(|frame| kinds.push(frame.kind));
        assert_eq!(kinds, [Stray, Nmea]);
    }

    #[rstest]
    #[case(ACK.to_vec(), Nmea)]
    #[case(rtcm_frame(&[7; 40]), Rtcm3)]
    fn a_pause_does_not_break_a_real_frame(#[case] bytes: Vec<u8>, #[case] kind: FrameKind) {
        let (mut framer, mut kinds) = (Framer::default(), Vec::new());
        framer.push(&bytes[..9], |frame| kinds.push(frame.kind));
        framer.quiet(|frame| kinds.push(frame.kind));
        framer.push(&bytes[9..], |frame| kinds.push(frame.kind));
        assert_eq!(kinds, [kind]);
    }

    #[test]
    fn an_endless_sentence_is_not_held() {
        let mut framer = Framer::default();
        framer.push(&[&b"$"[..], &[b'A'; 100_000]].concat(), |_| {});
        assert!(framer.held.len() + framer.stray.len() < MAX_SENTENCE);
    }

    fn piece() -> impl Strategy<Value = Vec<u8>> {
        let bytes = || prop::collection::vec(any::<u8>(), 1..60);
        let starts = prop::sample::select(&b"$*\r\n\xd3\xa0\xa2\x00\x01A5"[..]);
        prop_oneof![
            Just(ACK.to_vec()),
            bytes(),
            prop::collection::vec(starts, 1..12),
            bytes().prop_map(|payload| rtcm_frame(&payload)),
            bytes().prop_map(|payload| sirf_frame(&payload)),
        ]
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn chunking_changes_nothing(pieces in prop::collection::vec(piece(), 1..20), chunk in 1..90usize) {
            let bytes = pieces.concat();
            prop_assert_eq!(frames(&bytes, chunk), frames(&bytes, bytes.len()));
        }

        #[test]
        fn a_sentence_survives_any_prefix(pieces in prop::collection::vec(piece(), 0..8)) {
            let prefix = pieces.concat();
            let last = frames(&[&prefix, ACK].concat(), 7).pop().unwrap();
            prop_assert_eq!(last, (Nmea, ACK[..ACK.len() - 2].to_vec(), prefix.len() as u64));
        }
    }
}
