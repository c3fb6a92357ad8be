//! The RTCM 3 messages that the modules send, decoded by `rtcm-rs`.

use super::frame::Frame;
use super::value::{Fields, Value};
use rtcm_rs::{Message, MessageFrame};
use std::ops::Range;

const STATION: &[&str] = &["station", "x", "y", "z", "height", "latitude", "longitude"];
const EPHEMERIS: &[&str] = &["prn"];
const MSM: &[&str] = &["station", "epoch", "satellites", "prns", "bands", "cn0s", "ranges"];
/// The bits of an MSM's masks.
pub const SATELLITE_MASK: Range<usize> = 73..137;
const SIGNAL_MASK: Range<usize> = 137..169;
const METRES_A_MILLISECOND: f64 = 299_792.458;
const TABLES: [(&[u16], &[&str]); 3] = [
    (&[1005], STATION),
    (&[1019, 1020, 1042, 1044, 1046], EPHEMERIS),
    (&[1074, 1077, 1084, 1087, 1094, 1097, 1114, 1117, 1124, 1127], MSM),
];

/// The message number; a keep-alive frame has none.
pub fn number(payload: &[u8]) -> Option<u16> {
    payload.first_chunk().map(|&head| u16::from_be_bytes(head) >> 4)
}

pub fn names() -> impl Iterator<Item = String> {
    TABLES.iter().flat_map(|table| table.0).map(|number| format!("RTCM{number}"))
}

pub fn field_names(message: &str) -> Option<&'static [&'static str]> {
    table(message.strip_prefix("RTCM")?.parse().ok()?)
}

fn table(number: u16) -> Option<&'static [&'static str]> {
    TABLES.iter().find(|table| table.0.contains(&number)).map(|table| table.1)
}

/// The fields of a message whose content is corrupt are empty.
pub fn decode(frame: &Frame<'_>) -> Fields {
    let Some(names) = number(frame.payload()).and_then(table) else { return Fields::new() };
    let mut values = message(frame).map(|message| values(&message)).unwrap_or_default();
    values.resize(names.len(), Value::EMPTY);
    names.iter().copied().zip(values).collect()
}

/// None for a message that has no table here.
pub fn message(frame: &Frame<'_>) -> Option<Message> {
    let is_readable = table(number(frame.payload())?)? != MSM || cells(frame.payload()) <= 64;
    MessageFrame::new(frame.bytes).ok().filter(|_| is_readable).map(|frame| frame.get_message())
}

/// Satellites times signals in an MSM. `rtcm-rs` overflows on more than the 64 that the standard allows.
fn cells(payload: &[u8]) -> usize {
    ones(payload, SATELLITE_MASK) * ones(payload, SIGNAL_MASK)
}

fn is_set(payload: &[u8], bit: usize) -> bool {
    payload.get(bit / 8).is_some_and(|byte| byte << (bit % 8) & 0x80 != 0)
}

fn ones(payload: &[u8], bits: Range<usize>) -> usize {
    bits.filter(|&bit| is_set(payload, bit)).count()
}

/// Where one number stands in a payload.
pub enum Bits {
    Unsigned(Range<usize>),
    Signed(Range<usize>),
    /// A mask of satellites, as the number of the first. Writing moves them all.
    Mask(Range<usize>),
}

impl Bits {
    pub fn read(&self, payload: &[u8]) -> i64 {
        let (Self::Unsigned(bits) | Self::Signed(bits) | Self::Mask(bits)) = self;
        let raw = bits.clone().fold(0, |raw, bit| raw << 1 | i64::from(is_set(payload, bit)));
        match self {
            Self::Unsigned(_) => raw,
            Self::Signed(_) => raw << (64 - bits.len()) >> (64 - bits.len()),
            Self::Mask(_) => i64::from(raw.leading_zeros()) + 1,
        }
    }

    /// What does not fit is dropped.
    pub fn write(&self, payload: &mut [u8], mut value: i64) {
        let (Self::Unsigned(bits) | Self::Signed(bits) | Self::Mask(bits)) = self;
        if let Self::Mask(_) = self {
            let by = (value - self.read(payload)).rem_euclid(64) as u32;
            value = Self::Unsigned(bits.clone()).read(payload).rotate_right(by);
        }
        for (shift, bit) in bits.clone().rev().enumerate() {
            if let Some(byte) = payload.get_mut(bit / 8) {
                let place = 0x80 >> (bit % 8);
                *byte = if value >> shift & 1 == 1 { *byte | place } else { *byte & !place };
            }
        }
    }
}

/// Where a named field stands: once, or for each item of a list. Ranges are their whole milliseconds.
pub fn field_bits(payload: &[u8], name: &str) -> Vec<Bits> {
    let unsigned = |start: usize, length: usize| Bits::Unsigned(start..start + length);
    let list =
        |start: usize, length: usize, items: usize| (0..items).map(move |item| unsigned(start + item * length, length));
    let (number, satellites) = (number(payload).unwrap_or_default(), ones(payload, SATELLITE_MASK));
    let data = SIGNAL_MASK.end + cells(payload);
    let signals = ones(payload, SIGNAL_MASK.end..data);
    match (name, number) {
        ("station", _) => vec![unsigned(12, 12)],
        ("x", _) => vec![Bits::Signed(34..72)],
        ("y", _) => vec![Bits::Signed(74..112)],
        ("z", _) => vec![Bits::Signed(114..152)],
        ("prn", _) => vec![unsigned(12, if number == 1044 { 4 } else { 6 })],
        // GLONASS has its day of the week in the first three bits.
        ("epoch", 1081..=1087) => vec![unsigned(27, 27)],
        ("epoch", _) => vec![unsigned(24, 30)],
        ("prns", _) => vec![Bits::Mask(SATELLITE_MASK)],
        ("ranges", _) => list(data, 8, satellites).collect(),
        ("cn0s", _) if number % 10 == 7 => list(data + 36 * satellites + 55 * signals, 10, signals).collect(),
        ("cn0s", _) => list(data + 18 * satellites + 42 * signals, 6, signals).collect(),
        _ => Vec::new(),
    }
}

fn values(message: &Message) -> Vec<Value> {
    let is_bds = matches!(message, Message::Msg1124(_) | Message::Msg1127(_));
    // Each MSM is a type of its own, with the same field names.
    macro_rules! msm {
        ($message:ident, $epoch:ident, $cn0:ident) => {{
            let (satellites, signals) = (&$message.data_segment.satellite_data, &$message.data_segment.signal_data);
            let ranges = satellites.iter().filter_map(|satellite| {
                let whole = f64::from(satellite.gnss_satellite_rough_range_integer_ms?);
                Some(((whole + satellite.gnss_satellite_rough_range_mod1ms_ms) * METRES_A_MILLISECOND).round().into())
            });
            vec![
                f64::from($message.reference_station_id).into(),
                (f64::from($message.$epoch) / 1e3).into(),
                (satellites.len() as f64).into(),
                Value::List(satellites.iter().map(|satellite| f64::from(satellite.satellite_id).into()).collect()),
                bands(signals.iter().map(|signal| signal.signal_id.band()), is_bds),
                Value::List(signals.iter().filter_map(|signal| signal.$cn0).map(|cn0| f64::from(cn0).into()).collect()),
                Value::List(ranges.collect()),
            ]
        }};
    }
    let prn = |prn: u8| vec![f64::from(prn).into()];
    match message {
        Message::Msg1005(m) => {
            let (x, y, z) = (m.antenna_ref_point_ecef_x_m, m.antenna_ref_point_ecef_y_m, m.antenna_ref_point_ecef_z_m);
            let (latitude, longitude, height) = map_3d::ecef2geodetic(x, y, z, map_3d::Ellipsoid::WGS84);
            [m.reference_station_id.into(), x, y, z, height, latitude.to_degrees(), longitude.to_degrees()]
                .map(|number| number.is_finite().then_some(number).into())
                .into()
        }
        Message::Msg1019(m) => prn(m.gps_satellite_id),
        Message::Msg1020(m) => prn(m.glo_satellite_id),
        Message::Msg1042(m) => prn(m.bds_satellite_id),
        Message::Msg1044(m) => prn(m.qzss_satellite_id),
        Message::Msg1046(m) => prn(m.gal_satellite_id),
        Message::Msg1074(m) => msm!(m, gps_epoch_time_ms, gnss_signal_cnr_dbhz),
        Message::Msg1077(m) => msm!(m, gps_epoch_time_ms, gnss_signal_cnr_ext_dbhz),
        Message::Msg1084(m) => msm!(m, glo_epoch_time_ms, gnss_signal_cnr_dbhz),
        Message::Msg1087(m) => msm!(m, glo_epoch_time_ms, gnss_signal_cnr_ext_dbhz),
        Message::Msg1094(m) => msm!(m, gal_epoch_time_ms, gnss_signal_cnr_dbhz),
        Message::Msg1097(m) => msm!(m, gal_epoch_time_ms, gnss_signal_cnr_ext_dbhz),
        Message::Msg1114(m) => msm!(m, qzss_epoch_time_ms, gnss_signal_cnr_dbhz),
        Message::Msg1117(m) => msm!(m, qzss_epoch_time_ms, gnss_signal_cnr_ext_dbhz),
        Message::Msg1124(m) => msm!(m, bds_epoch_time_ms, gnss_signal_cnr_dbhz),
        Message::Msg1127(m) => msm!(m, bds_epoch_time_ms, gnss_signal_cnr_ext_dbhz),
        _ => Vec::new(),
    }
}

/// Each band once, from RINEX band numbers, which give B1I a 2. Receivers class E5b and B2I with L2.
fn bands(numbers: impl Iterator<Item = u8>, is_bds: bool) -> Value {
    let name = |number| match number {
        1 => "L1",
        2 if is_bds => "L1",
        2 | 7 => "L2",
        3 | 5 | 8 => "L5",
        _ => "L6",
    };
    Value::List(numbers.map(name).collect::<std::collections::BTreeSet<_>>().into_iter().map(Value::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::frame::FrameKind;
    use rstest::rstest;

    /// A frame of `(bits, value)` fields, packed without `rtcm-rs`.
    fn decoded(fields: &[(usize, i64)]) -> String {
        let bits =
            fields.iter().flat_map(|&(bits, value)| (0..bits).rev().map(move |at| (value >> at.min(63) & 1) as u8));
        let bits: Vec<u8> = bits.collect();
        let mut bytes = vec![0xD3, 0, bits.len().div_ceil(8) as u8];
        bytes.extend(bits.chunks(8).map(|byte| byte.iter().zip((0..8).rev()).map(|(bit, at)| bit << at).sum::<u8>()));
        bytes.extend(&crc::Crc::<u32>::new(&crc::CRC_24_LTE_A).checksum(&bytes).to_be_bytes()[1..]);
        let fields = decode(&Frame { kind: FrameKind::Rtcm3, bytes: &bytes, offset: 0 });
        fields.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(";")
    }

    #[test]
    fn reads_a_station() {
        let found = decoded(&[(12, 1005), (12, 7), (10, 0), (38, 0), (2, 0), (38, -63_781_470_000), (2, 0), (38, 0)]);
        assert_eq!(found, "station=7;x=0;y=-6378147;z=0;height=10;latitude=0;longitude=-90");
    }

    #[rstest]
    #[case::gps_l1_l5(1074, [2, 23], "L1 L5")]
    #[case::gps_l1_l2(1074, [2, 16], "L1 L2")]
    #[case::bds_b1i_b1c(1124, [2, 31], "L1")]
    #[case::bds_b1i_b2a(1124, [2, 23], "L1 L5")]
    #[case::bds_b1i_b2i(1124, [2, 14], "L1 L2")]
    fn reads_observations(#[case] number: i64, #[case] signals: [u32; 2], #[case] bands: &str) {
        let mask = signals.iter().map(|signal| 1 << (32 - signal)).sum();
        let head = [(12, number), (12, 7), (30, 1500), (19, 0), (64, 1 << (64 - 9)), (32, mask), (2, 3)];
        let found = decoded(&[&head[..], &[(18, 70 << 10), (2 * 42, 0), (6, 45), (6, 38)]].concat());
        assert_eq!(found, format!("station=7;epoch=1.5;satellites=1;prns=9;bands={bands};cn0s=45 38;ranges=20985472"));
    }

    #[rstest]
    #[case::whole(&[(12, 1019), (6, 17), (470, 0)], "prn=17")]
    #[case::short(&[(12, 1019), (6, 17)], "prn=")]
    #[case::too_many_cells(&[(12, 1074), (61, 0), (64, -1), (32, 3), (1500, -1)], "station=;epoch=;satellites=;prns=;bands=;cn0s=;ranges=")]
    #[case::no_table(&[(12, 1230), (20, 0)], "")]
    fn reads_only_whole_messages(#[case] fields: &[(usize, i64)], #[case] expected: &str) {
        assert_eq!(decoded(fields), expected);
    }
}
