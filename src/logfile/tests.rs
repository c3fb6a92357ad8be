use super::transcript::Writer;
use super::*;
use rstest::rstest;
use std::io::{Cursor, Write};

const LOG: &str = "$PAIR001,058,0*36\r\n$PAIR059,15*1E\r\n";

fn reader(bytes: impl Into<Vec<u8>>) -> io::Result<Reader> {
    Reader::new("log", Cursor::new(bytes.into()))
}

fn chunks(bytes: impl Into<Vec<u8>>) -> io::Result<Vec<Chunk>> {
    let mut reader = reader(bytes)?;
    std::iter::from_fn(|| reader.next_chunk().transpose()).collect()
}

fn stream(bytes: impl Into<Vec<u8>>) -> Vec<u8> {
    chunks(bytes).unwrap().into_iter().flat_map(|chunk| chunk.bytes).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[rstest]
#[case::plain(|log: &str| log.into())]
#[case::bom(|log: &str| format!("\u{FEFF}{log}").into())]
#[case::header(|log: &str| format!("# seen: $PAIR002*38\n#\n{log}").into())]
#[case::powershell(|log: &str| utf16(&format!("\u{FEFF}{log}"), u16::to_le_bytes))]
#[case::unmarked_utf16(|log: &str| utf16(log, u16::to_be_bytes))]
#[case::gzip(|log: &str| gzip(log.as_bytes()))]
#[case::joined_gzip(|log: &str| log.as_bytes().chunks(50_001).flat_map(gzip).collect())]
#[case::gzip_of_utf16(|log: &str| gzip(&utf16(log, u16::to_le_bytes)))]
#[case::timestamps(|log: &str| log.replace('$', "[2024-03-19T13:55:31.120Z] $").into())]
#[case::arduino(|log: &str| log.replace('$', "13:55:31.120 -> $").into())]
#[case::gnsslogger(|log: &str| log.replace('$', "NMEA,$").replace('\r', ",1700000000000\r").into())]
fn reads_a_log_as_people_save_it(#[case] save: fn(&str) -> Vec<u8>, #[values(1, 3000)] repeats: usize) {
    let log = LOG.repeat(repeats);
    assert!(stream(save(&log)) == log.as_bytes());
}

#[rstest]
#[case::empty(b"")]
#[case::noise_like_a_bom(b"\xFF\xFE$PAIR001,058,0*36\r\n")]
#[case::cut_sentence(b"$GNGGA,0934$PAIR001,058,0*36\r\n")]
#[case::later_hash(b"$PAIR001,058,0*36\n# kept\n")]
#[case::binary(b"\xD3\0\0\x47\xEA\x4B\n12 $\0\0\0")]
fn leaves_what_the_module_sent(#[case] bytes: &[u8]) {
    assert_eq!(stream(bytes), bytes);
}

#[rstest]
#[case(b"PK\x03\x04....".to_vec(), "log: this is a zip archive")]
#[case::corrupt([&gzip(LOG.as_bytes())[..10], &[0xFF; 30]].concat(), "log: corrupt")]
#[case(b"# gnss-hil transcript 2\n".to_vec(), "log: line 1: transcript version 2 needs a newer")]
#[case(b"# gnss-hil transcript 1\n0.000 < a\nsoon < b\n".to_vec(), "log: line 3: a transcript line starts")]
#[case(b"# gnss-hil transcript 1\n0.000 = a\n".to_vec(), "log: line 2: the time is followed")]
#[case(b"# gnss-hil transcript 1\n0.000 < \\q\n".to_vec(), "log: line 2: a backslash")]
fn names_what_is_wrong(#[case] bytes: Vec<u8>, #[case] message: &str) {
    let error = chunks(bytes).unwrap_err().to_string();
    assert!(error.starts_with(message), "{error}");
}

#[rstest]
#[case::whole(|packed| packed, 3000..=3000, None)]
#[case::joined(|packed: Vec<u8>| packed.repeat(2), 6000..=6000, None)]
#[case::zeros(|packed| [packed, vec![0; 20_000]].concat(), 3000..=3000, Some("padding"))]
#[case::xmodem(|packed| [packed, vec![0x1A; 100]].concat(), 3000..=3000, Some("padding"))]
#[case::zeros_between(|packed: Vec<u8>| [&packed[..], &[0; 9], &packed].concat(), 6000..=6000, Some("padding"))]
#[case::no_trailer(|packed: Vec<u8>| packed[..packed.len() - 8].into(), 3000..=3000, Some("cut short"))]
#[case::half(|packed: Vec<u8>| packed[..packed.len() / 2].into(), 1000..=2000, Some("cut short"))]
fn reads_gzip_as_far_as_it_goes(
    #[case] save: fn(Vec<u8>) -> Vec<u8>,
    #[case] repeats: std::ops::RangeInclusive<usize>,
    #[case] note: Option<&str>,
) {
    let file = save(gzip(LOG.repeat(3000).as_bytes()));
    let read = stream(file.clone());
    assert!(repeats.contains(&(read.len() / LOG.len())) && LOG.repeat(6000).as_bytes().starts_with(&read));
    let noted = reader(file).unwrap().read_through().unwrap();
    assert_eq!(noted.map(|text| note.is_some_and(|part| text.contains(part))), note.map(|_| true), "{noted:?}");
}

const TRANSCRIPT: &str = "# gnss-hil transcript 1\n0.005 > $A\\r\\n\n1.250 # power off\n\
    61.000 < $B\\r\\n\n61.000 <  \\\\\\xD3\\x20\n";

#[test]
fn writes_the_documented_format() {
    let mut text = Vec::new();
    let mut writer = Writer::new(&mut text);
    writer.sent(Duration::from_millis(5), b"$A\r\n").unwrap();
    writer.note(Duration::from_millis(1250), "power off").unwrap();
    writer.received(Duration::from_secs(61), b"$B\r\n \\\xD3 ").unwrap();
    writer.flush().unwrap();
    drop(writer);
    assert_eq!(String::from_utf8(text).unwrap(), TRANSCRIPT);
}

#[rstest]
fn reads_a_transcript(#[values("\n", "\r\n")] line_end: &str) {
    let found = chunks(TRANSCRIPT.replace('\n', line_end)).unwrap();
    let found: Vec<_> =
        found.iter().map(|c| (c.at.unwrap().as_millis(), c.direction, &c.bytes[..], c.follows_note)).collect();
    let expected = [
        (5, Direction::Sent, &b"$A\r\n"[..], false),
        (61_000, Direction::Received, b"$B\r\n", true),
        (61_000, Direction::Received, b" \\\xD3 ", false),
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_transcript_cut_anywhere_gives_a_start_of_its_bytes() {
    let whole = stream(TRANSCRIPT);
    for length in TRANSCRIPT.find('\n').unwrap()..TRANSCRIPT.len() {
        assert!(whole.starts_with(&stream(&TRANSCRIPT[..length])), "cut at {length}");
    }
}

#[test]
fn any_bytes_survive_a_transcript() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let length = random.usize(..if round % 50 == 0 { 20_000 } else { 40 });
        let byte = || if round % 2 == 0 { random.u8(..) } else { *random.choice(b" \t\r\n\\x0A").unwrap() };
        let bytes: Vec<u8> = std::iter::repeat_with(byte).take(length).collect();
        let mut text = Vec::new();
        Writer::new(&mut text).received(Duration::ZERO, &bytes).unwrap();
        assert_eq!(stream(text), bytes);
    }
}

#[rstest]
#[case::header(format!("# a\n{LOG}"), 19, Some(3), 23)]
#[case::far(LOG.repeat(3000), 35 * 2999, Some(5999), 35 * 2999)]
#[case::only_cr(LOG.replace('\n', ""), 18, Some(2), 18)]
#[case::timestamps(LOG.replace('$', "1.5 $"), 19, Some(2), 27)]
#[case::binary(format!("\0\0\0{LOG}"), 22, None, 22)]
#[case::transcript(TRANSCRIPT.into(), 5, Some(5), 73)]
fn locates_received_bytes(#[case] log: String, #[case] position: u64, #[case] line: Option<u64>, #[case] offset: u64) {
    let mut locator = reader(log.clone()).unwrap().locator();
    let received = chunks(log).unwrap().into_iter().filter(|chunk| chunk.direction == Direction::Received);
    received.for_each(|chunk| locator.push(chunk));
    assert_eq!(locator.locate(position), Place { line, offset });
}
