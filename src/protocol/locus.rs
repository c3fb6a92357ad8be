//! The records of MediaTek's and Airoha's LOCUS logger, as `PMTKLOX` and `PAIR908` dump them.

use super::sentence::Sentence;

const SECTOR: usize = 4096;
const HEADER: usize = 64;
const RECORD: usize = 16;
const LINE: usize = 96;
const ERASED: u8 = 0xFF;
/// Time, fix, latitude, longitude and height: the only content that is decoded.
const BASIC_CONTENT: u16 = 0x1F;
pub const RECORDS_A_SECTOR: usize = (SECTOR - HEADER) / RECORD;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Record {
    pub unix_time: u32,
    /// GGA quality.
    pub fix: u8,
    pub latitude: f64,
    pub longitude: f64,
    /// Metres above sea level.
    pub height: i16,
    /// Only `PAIR908` has it.
    pub motion: Option<Motion>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    /// Whole metres a second.
    pub speed: u16,
    pub heading: f64,
    pub hdop: f64,
    pub satellites: u8,
}

/// The records in one line of a dump, each with whether its check byte is right or the format has none.
pub fn decode(sentence: Sentence<'_>) -> Vec<(Record, bool)> {
    let records = match (sentence.address(), sentence.field(0)) {
        ("PMTKLOX", Some("1")) => decode_sector_line(sentence),
        ("PAIR908", Some("2")) => decode_pair(sentence).map(|record| vec![(record, true)]),
        _ => None,
    };
    records.unwrap_or_default()
}

/// Lines, headers and records all align to 16 bytes, so a line's number is all the context it needs.
fn decode_sector_line(sentence: Sentence<'_>) -> Option<Vec<(Record, bool)>> {
    let start = usize::from(sentence.field(1)?.parse::<u16>().ok()?) * LINE;
    let words = sentence.fields().skip(2).map(|word| hex(word, 8..=8).map(u32::to_be_bytes));
    let bytes = words.collect::<Option<Vec<_>>>()?.concat();
    let slots = (start..).step_by(RECORD).zip(bytes.as_chunks::<RECORD>().0);
    let written = slots.filter(|(at, slot)| at % SECTOR >= HEADER && **slot != [ERASED; RECORD]);
    Some(written.map(|(_, slot)| (from_flash(slot), xor(slot) == 0)).collect())
}

fn from_flash(bytes: &[u8; RECORD]) -> Record {
    let word = |at: usize| [bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]];
    Record {
        unix_time: u32::from_le_bytes(word(0)),
        fix: bytes[4],
        latitude: f32::from_le_bytes(word(5)).into(),
        longitude: f32::from_le_bytes(word(9)).into(),
        height: i16::from_le_bytes([bytes[13], bytes[14]]),
        motion: None,
    }
}

fn to_flash(record: &Record) -> Vec<u8> {
    let [latitude, longitude] = [record.latitude, record.longitude].map(|degrees| (degrees as f32).to_le_bytes());
    let mut bytes =
        [&record.unix_time.to_le_bytes()[..], &[record.fix], &latitude, &longitude, &record.height.to_le_bytes()]
            .concat();
    bytes.push(xor(&bytes));
    bytes
}

/// The scales are those of the examples in RYS352x PAIR Command Guide, 2.3.63.
fn decode_pair(sentence: Sentence<'_>) -> Option<Record> {
    let mut fields = sentence.fields().skip(1);
    let mut next = |digits: usize| hex(fields.next()?, 1..=digits);
    let record = Record {
        unix_time: next(8)?,
        fix: next(2)? as u8,
        latitude: f64::from(next(8)? as i32) / 1e7,
        longitude: f64::from(next(8)? as i32) / 1e7,
        height: next(4)? as i16,
        motion: Some(Motion {
            speed: next(4)? as u16,
            heading: f64::from(next(4)?) / 100.0,
            hdop: f64::from(next(4)?) / 100.0,
            satellites: next(4)?.try_into().ok()?,
        }),
    };
    fields.next().is_none().then_some(record)
}

/// The body of a record's `PAIR908,2` sentence.
pub fn pair_sentence(record: &Record) -> String {
    let Record { unix_time, fix, height, .. } = record;
    let Motion { speed, heading, hdop, satellites } = record.motion.unwrap_or_default();
    let [latitude, longitude] = [record.latitude, record.longitude].map(|degrees| (degrees * 1e7).round() as i32);
    let [heading, hdop] = [heading, hdop].map(|value| (value * 100.0).round() as u16);
    format!(
        "PAIR908,2,{unix_time:08X},{fix:02X},{latitude:08X},{longitude:08X},{height:04X},\
         {speed:04X},{heading:04X},{hdop:04X},{satellites:02X}"
    )
}

/// The bodies of a `PMTKLOX` dump, from `PMTKLOX,0` to `PMTKLOX,2`: the sectors that hold `records`, which
/// were logged every `interval` seconds, and erased ones up to `least_sectors`.
pub fn sector_dump(records: &[Record], interval: u16, least_sectors: usize) -> Vec<String> {
    let mut flash = Vec::new();
    for (serial, records) in (1..=u16::MAX).zip(records.chunks(RECORDS_A_SECTOR)) {
        flash.extend(sector_header(serial, interval, records.len()));
        flash.extend(records.iter().flat_map(to_flash));
    }
    flash.resize(flash.len().div_ceil(SECTOR).max(least_sectors) * SECTOR, ERASED);
    let lines = flash.chunks(LINE).enumerate().map(|(number, line)| {
        let words = line.as_chunks().0.iter().map(|&word| format!(",{:08X}", u32::from_be_bytes(word)));
        format!("PMTKLOX,1,{number}{}", words.collect::<String>())
    });
    [format!("PMTKLOX,0,{}", lines.len())].into_iter().chain(lines).chain(["PMTKLOX,2".into()]).collect()
}

/// As in the sample dump of don/locus: settings, their XOR, then a cleared bit for each record.
fn sector_header(serial: u16, interval: u16, records: usize) -> Vec<u8> {
    const TYPE_AND_MODE: u16 = 0x0A01;
    let settings = [serial, TYPE_AND_MODE, BASIC_CONTENT, 0, interval, 0, 0];
    let check = settings.iter().fold(0, |check, word| check ^ word);
    let mut header: Vec<u8> = settings.into_iter().chain([check]).flat_map(u16::to_le_bytes).collect();
    header.resize(header.len() + records / 8, 0);
    header.push(ERASED >> (records % 8));
    header.resize(HEADER, ERASED);
    header
}

fn hex(text: &str, digits: std::ops::RangeInclusive<usize>) -> Option<u32> {
    if digits.contains(&text.len()) { u32::from_str_radix(text, 16).ok() } else { None }
}

fn xor(bytes: &[u8]) -> u8 {
    super::sentence::checksum(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn decode_all(bodies: &[String]) -> Vec<(Record, bool)> {
        bodies.iter().flat_map(|body| decode(Sentence::new(body))).collect()
    }

    fn records(count: usize) -> Vec<Record> {
        let mut random = fastrand::Rng::with_seed(1);
        let record = || Record {
            unix_time: random.u32(..),
            fix: random.u8(..7),
            // Exact in both formats.
            latitude: f64::from(random.i16(-5760..5760)) / 64.0,
            longitude: f64::from(random.i16(-11_520..11_520)) / 64.0,
            height: random.i16(..),
            motion: None,
        };
        std::iter::repeat_with(record).take(count).collect()
    }

    #[test]
    fn reads_and_writes_the_specification_example() {
        let body = "PAIR908,2,61E3AC4E,02,12FBE812,45E9D677,0007,0007,8BBC,0036,1E";
        let motion = Some(Motion { speed: 7, heading: 357.72, hdop: 0.54, satellites: 30 });
        let record = Record {
            unix_time: 1_642_310_734,
            fix: 2,
            latitude: 31.8498834,
            longitude: 117.2952695,
            height: 7,
            motion,
        };
        assert_eq!(decode(Sentence::new(body)), [(record, true)]);
        assert_eq!(pair_sentence(&record), body);
    }

    #[rstest]
    #[case("PMTKLOX,1,1,01000000,02000080,3F000000,C0050079", true)]
    #[case("PMTKLOX,1,1,01000000,02000080,3F000000,C0050078", false)]
    fn judges_the_check_byte(#[case] body: &str, #[case] intact: bool) {
        let record = Record { unix_time: 1, fix: 2, latitude: 1.0, longitude: -2.0, height: 5, motion: None };
        assert_eq!(decode(Sentence::new(body)), [(record, intact)]);
    }

    #[rstest]
    #[case("PAIR908,1,5699,23")]
    #[case("PAIR908,2,61E3AC4E,02")]
    #[case("PMTKLOX,1,1,0100000,02000080,3F000000,C0050079")]
    #[case("PMTKLOX,1,0,01000000,02000080,3F000000,C0050079")]
    fn other_lines_hold_no_record(#[case] body: &str) {
        assert_eq!(decode(Sentence::new(body)), []);
    }

    #[rstest]
    #[case(0, 43)]
    #[case(252, 43)]
    #[case(253, 86)]
    #[case(800, 171)]
    fn records_survive_a_sector_dump(#[case] count: usize, #[case] lines: usize) {
        let dump = sector_dump(&records(count), 15, 1);
        assert_eq!((dump[0].clone(), dump.len()), (format!("PMTKLOX,0,{lines}"), lines + 2));
        assert_eq!(decode_all(&dump), records(count).into_iter().map(|record| (record, true)).collect::<Vec<_>>());
    }

    #[test]
    fn records_survive_the_pair_format() {
        for record in records(200) {
            let record =
                Record { motion: Some(Motion { speed: 3, heading: 0.29, hdop: 1.13, satellites: 9 }), ..record };
            assert_eq!(decode_all(&[pair_sentence(&record)]), [(record, true)]);
        }
    }
}
