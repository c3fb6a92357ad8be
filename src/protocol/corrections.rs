//! The RTCM 3 messages that an RTK rover needs, whichever receiver made them.

use super::frame::{Frame, FrameKind};
use super::framer::rtcm_frame;
use super::gps_time::{BDS_OFFSET_SECONDS, DAY_SECONDS, GLONASS_OFFSET_SECONDS, LEAP_SECONDS};
use super::nmea::System;
use super::rtcm::{self, Bits, SATELLITE_MASK};

const STATION_PAYLOAD_BYTES: usize = 19;
const MSM_HEADER_BYTES: usize = 22;
/// The bits of message 1005 that say the station observes GPS, GLONASS and Galileo, and all at the same instant.
const STATION_FLAGS: [usize; 4] = [30, 31, 32, 72];
const UNITS_A_METRE: f64 = 1e4;
const LARGEST_COORDINATE: f64 = 13_743_895.347;
/// In a frame. Its first bit is worth 3.3 m in a station's X.
const SPOILT_BYTE: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Correction {
    /// Message 1005 or 1006.
    Station(Station),
    /// An MSM of any kind that has a satellite. `utc` is in seconds of the day.
    Observations { station: u16, system: System, utc: f64 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Station {
    pub id: u16,
    /// In metres.
    pub ecef: [f64; 3],
}

impl Correction {
    pub fn read(frame: &Frame<'_>) -> Option<Self> {
        let payload = (frame.kind == FrameKind::Rtcm3).then(|| frame.payload())?;
        let field = |name| rtcm::field_bits(payload, name).first().map_or(0, |bits| bits.read(payload));
        let number = rtcm::number(payload)?;
        if matches!(number, 1005 | 1006) && payload.len() >= STATION_PAYLOAD_BYTES {
            let ecef = ["x", "y", "z"].map(|axis| field(axis) as f64 / UNITS_A_METRE);
            return Some(Self::Station(Station { id: field("station") as u16, ecef }));
        }
        let (system, ahead_of_utc) = match number {
            _ if payload.len() < MSM_HEADER_BYTES || Bits::Unsigned(SATELLITE_MASK).read(payload) == 0 => return None,
            1071..=1077 => (System::Gps, LEAP_SECONDS),
            1081..=1087 => (System::Glonass, GLONASS_OFFSET_SECONDS),
            1091..=1097 => (System::Galileo, LEAP_SECONDS),
            1111..=1117 => (System::Qzss, LEAP_SECONDS),
            1121..=1127 => (System::Bds, LEAP_SECONDS + BDS_OFFSET_SECONDS),
            _ => return None,
        };
        let utc = (field("epoch") as f64 / 1e3 - ahead_of_utc as f64).rem_euclid(DAY_SECONDS);
        Some(Self::Observations { station: field("station") as u16, system, utc })
    }
}

impl Station {
    /// As message 1005. None if that cannot hold the coordinates.
    pub fn frame(&self) -> Option<Vec<u8>> {
        let mut payload = [0; STATION_PAYLOAD_BYTES];
        Bits::Unsigned(0..12).write(&mut payload, 1005);
        STATION_FLAGS.iter().for_each(|&bit| Bits::Unsigned(bit..bit + 1).write(&mut payload, 1));
        rtcm::field_bits(&payload, "station").first()?.write(&mut payload, self.id.into());
        for (axis, metres) in ["x", "y", "z"].into_iter().zip(self.ecef) {
            let units = (metres.abs() <= LARGEST_COORDINATE).then(|| (metres * UNITS_A_METRE).round() as i64)?;
            rtcm::field_bits(&payload, axis).first()?.write(&mut payload, units);
        }
        Some(rtcm_frame(&payload))
    }

    pub fn metres_to(&self, ecef: [f64; 3]) -> f64 {
        distance(self.ecef, ecef)
    }
}

/// Between two places in ECEF metres.
pub fn distance(from: [f64; 3], to: [f64; 3]) -> f64 {
    from.iter().zip(to).map(|(from, to)| (to - from).powi(2)).sum::<f64>().sqrt()
}

/// How many seconds `utc` lies before `now`, both in seconds of the day, by the shorter way round.
pub fn age(utc: f64, now: f64) -> f64 {
    (now - utc + DAY_SECONDS / 2.0).rem_euclid(DAY_SECONDS) - DAY_SECONDS / 2.0
}

/// Flips one bit, so that the CRC fails. A module that took the frame anyway would move the station by metres.
pub fn spoil(frame: &mut [u8]) {
    if let Some(byte) = frame.get_mut(SPOILT_BYTE.min(frame.len().saturating_sub(1))) {
        *byte ^= 0x80;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    /// The worked example of message 1005 in RTCM 10403.3.
    const EXAMPLE: [u8; 25] = [
        0xD3, 0x00, 0x13, 0x3E, 0xD7, 0xD3, 0x02, 0x02, 0x98, 0x0E, 0xDE, 0xEF, 0x34, 0xB4, 0xBD, 0x62, 0xAC, 0x09,
        0x41, 0x98, 0x6F, 0x33, 0x36, 0x0B, 0x98,
    ];
    const STATION: Station = Station { id: 2003, ecef: [1_114_104.599_9, -4_850_729.710_8, 3_975_521.464_3] };

    fn read(bytes: &[u8]) -> Option<Correction> {
        Correction::read(&Frame { kind: FrameKind::Rtcm3, bytes, offset: 0 })
    }

    fn station_in(frame: &[u8]) -> Station {
        match read(frame) {
            Some(Correction::Station(station)) => station,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn reads_and_writes_a_station() {
        assert_eq!(station_in(&EXAMPLE), STATION);
        assert_eq!(station_in(&STATION.frame().unwrap()), STATION);
        assert_eq!(Station { id: 0, ecef: [0.0, 2e7, 0.0] }.frame(), None);
        assert_eq!(Station { id: 0, ecef: [f64::NAN, 0.0, 0.0] }.frame(), None);
    }

    #[test]
    fn a_spoilt_station_lies_metres_away() {
        let mut frame = EXAMPLE;
        spoil(&mut frame);
        assert!((station_in(&frame).metres_to(STATION.ecef) - 3.2768).abs() < 1e-6);
    }

    #[rstest]
    #[case::gps(1075, 86_400_000 + 18_500, System::Gps)]
    #[case::glonass_on_a_tuesday(1085, (2 << 27) + 3 * 3_600_000 + 500, System::Glonass)]
    #[case::bds(1124, 4_500, System::Bds)]
    fn observations_tell_utc(#[case] number: i64, #[case] epoch: i64, #[case] system: System) {
        let mut payload = [0; MSM_HEADER_BYTES];
        for (bits, value) in [(0..12, number), (12..24, 7), (24..54, epoch)] {
            Bits::Unsigned(bits).write(&mut payload, value);
        }
        assert_eq!(read(&rtcm_frame(&payload)), None);
        Bits::Unsigned(SATELLITE_MASK).write(&mut payload, 1);
        assert_eq!(read(&rtcm_frame(&payload)), Some(Correction::Observations { station: 7, system, utc: 0.5 }));
        assert_eq!(read(&rtcm_frame(&payload[..10])), None);
    }

    #[test]
    fn an_age_counts_across_midnight() {
        assert_eq!([age(86_399.0, 1.0), age(1.0, 86_399.0)], [2.0, -2.0]);
    }
}
