//! SiRF binary payloads to named fields in real units, and back.

mod layout;

use super::value::{Fields, Value};
use layout::{CHANNEL_FIELDS, CHANNEL_SIZE, CHANNELS, MESSAGES, Part, VERSION_FIELDS, Wire};

const AZIMUTH_STEP: f64 = 1.5;
const ELEVATION_STEP: f64 = 0.5;
/// A channel reports its C/N0 ten times a second.
const CN0_SAMPLES: i64 = 10;
const MAX_WORDS: usize = 254;

fn parts(id: u8) -> Option<&'static [Part]> {
    MESSAGES.iter().find(|message| message.0 == id).map(|message| message.1)
}

fn named(message: &str) -> Option<(u8, &'static [Part])> {
    MESSAGES.iter().copied().find(|(id, _)| message == format!("MID{id}"))
}

pub fn names() -> impl Iterator<Item = String> {
    MESSAGES.iter().map(|(id, _)| format!("MID{id}"))
}

pub fn field_names(message: &str) -> Option<Vec<&'static str>> {
    Some(named(message)?.1.iter().flat_map(Part::names).copied().collect())
}

/// The documented payload length of a message, its ID included. Later chips append bytes.
pub fn least_length(id: u8) -> Option<usize> {
    Some(1 + parts(id)?.iter().map(Part::size).sum::<usize>())
}

/// The least and the greatest value that a numeric field, or an item of a list, can hold.
pub fn capacity(id: u8, field: &str) -> Option<[f64; 2]> {
    let (wire, step) = match (parts(id)?.iter().find(|part| part.names().contains(&field))?, field) {
        (Part::Plain(_, wire), _) => (*wire, 1.0),
        (Part::Scaled(_, wire, factor), _) => (*wire, 1.0 / factor),
        (Part::SatelliteMask(_), _) => return Some([1.0, 32.0]),
        (Part::Channels, "azimuth") => (Wire::U8, AZIMUTH_STEP),
        (Part::Channels, "elevation") => (Wire::U8, ELEVATION_STEP),
        (Part::Channels, "state") => (Wire::U16, 1.0),
        (Part::Channels | Part::SatelliteSlots(_), _) => (Wire::U8, 1.0),
        (Part::Reserved(_) | Part::Words(_) | Part::Versions, _) => return None,
    };
    Some([*wire.range().start(), *wire.range().end()].map(|raw| raw as f64 * step))
}

pub fn named_capacity(message: &str, field: &str) -> Option<[f64; 2]> {
    capacity(named(message)?.0, field)
}

/// Seconds since UTC midnight in message 41. Some chips send zeros for both date and time.
pub fn time_of_day(payload: &[u8]) -> Option<f64> {
    match (payload.first()?, payload.get(14..19)?) {
        (41, &[1..=31, hour, minute, high, low]) => {
            Some(f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + f64::from(u16::from_be_bytes([high, low])) / 1e3)
        }
        _ => None,
    }
}

/// Appended bytes are passed over; fields past the end of a short payload are empty.
pub fn decode(payload: &[u8]) -> Fields {
    let Some((&id, mut rest)) = payload.split_first() else { return Fields::new() };
    let mut fields = Fields::new();
    for part in parts(id).unwrap_or_default() {
        if rest.len() < part.size() {
            fields.extend(part.names().iter().map(|&name| (name, Value::EMPTY)));
            rest = &[];
        } else {
            decode_part(part, rest, &mut fields);
            rest = &rest[part.size()..];
        }
    }
    fields
}

fn decode_part(part: &Part, bytes: &[u8], fields: &mut Fields) {
    match *part {
        Part::Plain(name, wire) => fields.push((name, read(wire, bytes).into())),
        Part::Scaled(name, wire, factor) => fields.push((name, (read(wire, bytes) / factor).into())),
        Part::Reserved(_) => {}
        Part::SatelliteSlots(name) => {
            fields.push((name, list(bytes[..CHANNELS].iter().filter(|&&id| id != 0).map(|&id| id.into()))));
        }
        Part::SatelliteMask(name) => {
            let mask = read(Wire::U32, bytes) as u32;
            fields.push((name, list((1..=32u32).filter(|id| mask >> (id - 1) & 1 == 1).map(f64::from))));
        }
        Part::Channels => {
            let blocks = bytes.chunks_exact(CHANNEL_SIZE).take(CHANNELS).filter(|block| block[0] != 0);
            let channels: Vec<_> = blocks.map(decode_channel).collect();
            for (column, name) in CHANNEL_FIELDS.into_iter().enumerate() {
                fields.push((name, list(channels.iter().map(|channel| channel[column]))));
            }
        }
        Part::Words(name) => {
            let words = bytes[2..].chunks_exact(4).take(read(Wire::U16, bytes) as usize);
            fields.push((name, list(words.map(|word| read(Wire::U32, word)))));
        }
        Part::Versions => {
            let (version, customer) = match *bytes {
                [first, second, ref text @ ..] if text.len() == usize::from(first) + usize::from(second) => {
                    text.split_at(first.into())
                }
                _ => (bytes, &[][..]),
            };
            fields.extend(VERSION_FIELDS.into_iter().zip([text(version), text(customer)]));
        }
    }
}

fn decode_channel(block: &[u8]) -> [f64; 5] {
    let cn0: f64 = block[5..].iter().copied().map(f64::from).sum();
    let (azimuth, elevation) = (f64::from(block[1]) * AZIMUTH_STEP, f64::from(block[2]) * ELEVATION_STEP);
    [block[0].into(), azimuth, elevation, read(Wire::U16, &block[3..]), cn0 / CN0_SAMPLES as f64]
}

fn list(numbers: impl Iterator<Item = f64>) -> Value {
    Value::List(numbers.map(Value::Number).collect())
}

fn text(bytes: &[u8]) -> Value {
    let end = bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len());
    String::from_utf8_lossy(&bytes[..end]).trim().into()
}

fn read(wire: Wire, bytes: &[u8]) -> f64 {
    let raw = bytes[..wire.size()].iter().fold(0i64, |raw, &byte| raw << 8 | i64::from(byte));
    (if wire.range().contains(&raw) { raw } else { raw - (1 << (8 * wire.size())) }) as f64
}

/// The payload of `message`. Omitted fields are 0, and values are rounded to the wire's resolution.
pub fn encode(message: &str, fields: &[(&str, Value)]) -> Result<Vec<u8>, String> {
    let (id, parts) = named(message).ok_or_else(|| format!("`{message}` is not a known SiRF message"))?;
    for (at, (name, _)) in fields.iter().enumerate() {
        if !parts.iter().any(|part| part.names().contains(name)) {
            return Err(format!("{message} has no field `{name}`"));
        }
        if fields[..at].iter().any(|earlier| earlier.0 == *name) {
            return Err(format!("{message} has `{name}` twice"));
        }
    }
    let mut encoder = Encoder { fields, payload: vec![id] };
    parts.iter().try_for_each(|part| encoder.part(part)).map_err(|cause| format!("{message}: {cause}"))?;
    Ok(encoder.payload)
}

struct Encoder<'a> {
    fields: &'a [(&'a str, Value)],
    payload: Vec<u8>,
}

impl<'a> Encoder<'a> {
    fn part(&mut self, part: &Part) -> Result<(), String> {
        match *part {
            Part::Plain(name, wire) => self.number(name, self.value(name), wire, 1.0)?,
            Part::Scaled(name, wire, factor) => self.number(name, self.value(name), wire, factor)?,
            Part::Reserved(size) => self.payload.resize(self.payload.len() + size, 0),
            Part::SatelliteSlots(name) => {
                let satellites = self.items(name, CHANNELS)?;
                (0..CHANNELS).try_for_each(|slot| self.number(name, satellites.get(slot), Wire::U8, 1.0))?;
            }
            Part::SatelliteMask(name) => {
                let mut mask = 0u32;
                for satellite in self.items(name, 32)? {
                    mask |= 1 << (raw(name, Some(satellite), 1..=32, 1.0)? - 1);
                }
                self.payload.extend(mask.to_be_bytes());
            }
            Part::Channels => (0..CHANNELS).try_for_each(|channel| self.channel(channel))?,
            Part::Words(name) => {
                let words = self.items(name, MAX_WORDS)?;
                self.payload.extend((words.len() as u16).to_be_bytes());
                words.iter().try_for_each(|word| self.number(name, Some(word), Wire::U32, 1.0))?;
            }
            Part::Versions => {
                let texts = VERSION_FIELDS.map(|name| self.value(name).map(Value::to_string).unwrap_or_default());
                for (name, text) in VERSION_FIELDS.iter().zip(&texts) {
                    let length = u8::try_from(text.len() + 1).map_err(|_| format!("`{name}` is over 254 bytes"))?;
                    self.payload.push(length);
                }
                self.payload.extend(texts.iter().flat_map(|text| text.bytes().chain([0])));
            }
        }
        Ok(())
    }

    fn channel(&mut self, channel: usize) -> Result<(), String> {
        let [satellites, azimuth, elevation, state, cn0] = CHANNEL_FIELDS;
        for (name, wire, step) in [
            (satellites, Wire::U8, 1.0),
            (azimuth, Wire::U8, AZIMUTH_STEP),
            (elevation, Wire::U8, ELEVATION_STEP),
            (state, Wire::U16, 1.0),
        ] {
            self.number(name, self.items(name, CHANNELS)?.get(channel), wire, 1.0 / step)?;
        }
        let sum = raw(cn0, self.items(cn0, CHANNELS)?.get(channel), 0..=255 * CN0_SAMPLES, CN0_SAMPLES as f64)?;
        self.payload.extend((0..CN0_SAMPLES).map(|sample| ((sum + sample) / CN0_SAMPLES) as u8));
        Ok(())
    }

    fn value(&self, name: &str) -> Option<&'a Value> {
        self.fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }

    fn items(&self, name: &str, most: usize) -> Result<&'a [Value], String> {
        let items = self.value(name).map_or(&[][..], Value::items);
        if items.len() > most { Err(format!("`{name}` holds at most {most} values")) } else { Ok(items) }
    }

    fn number(&mut self, name: &str, value: Option<&Value>, wire: Wire, factor: f64) -> Result<(), String> {
        let bytes = raw(name, value, wire.range(), factor)?.to_be_bytes();
        self.payload.extend(&bytes[bytes.len() - wire.size()..]);
        Ok(())
    }
}

fn raw(name: &str, value: Option<&Value>, range: std::ops::RangeInclusive<i64>, factor: f64) -> Result<i64, String> {
    let Some(value) = value else { return Ok(0) };
    let hex = || Some(f64::from(u32::from_str_radix(value.to_string().strip_prefix("0x")?, 16).ok()?));
    let number = value.number().or_else(hex).ok_or_else(|| format!("`{name}` takes one number, not `{value}`"))?;
    let raw = (number * factor).round();
    if raw.is_finite() && range.contains(&(raw as i64)) {
        return Ok(raw as i64);
    }
    let [least, most] = [range.start(), range.end()].map(|&end| Value::Number(end as f64 / factor));
    Err(format!("`{name}` holds {least} to {most}, not {value}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::framer::sirf_frame;
    use rstest::rstest;

    fn bytes(hex: &str) -> Vec<u8> {
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
    }

    fn given(text: &str) -> Vec<(&str, Value)> {
        text.split_whitespace().map(|pair| pair.split_once('=').unwrap()).map(|(k, v)| (k, v.into())).collect()
    }

    fn shown(fields: &Fields, name: &str) -> String {
        fields.iter().find(|field| field.0 == name).unwrap().1.to_string()
    }

    /// L30 Protocol 1.0, 3.2 and 3.3; messages 2, 7, 52 and 129 are put together from its tables.
    #[rstest]
    #[case(
        "A0A2001980FFD700F9FFBE5266003AC57A000124F80083D600039C0C320A90B0B3",
        "x=-2686727 y=-4304282 z=3851642 clock_drift=75000 tow=86400 week=924 channels=12 reset=50"
    )]
    #[case(
        "A0A200188102010100010101050100010001000100000001000012C00164B0B3",
        "mode=2 gga_rate=1 gga_checksum=1 gll_checksum=1 gsa_rate=1 gsa_checksum=1 gsv_rate=5 gsv_checksum=1 \
         rmc_checksum=1 vtg_checksum=1 mss_checksum=1 zda_checksum=1 baud=4800"
    )]
    #[case("A0A2000284000084B0B3", "")]
    #[case("A0A20007850100000000000086B0B3", "dgps_source=1")]
    #[case("A0A200038A011E00A9B0B3", "dgps_mode=1 dgps_timeout=30")]
    #[case("A0A2000997000000C8000000C80227B0B3", "duty_cycle=20 on_time=200")]
    #[case("A0A2000298000098B0B3", "")]
    #[case("A0A20006AA020001027A0129B0B3", "sbas_prn=2 flags=1 region=2 region_prn=122")]
    #[case("A0A20003E8FD0101E6B0B3", "sub_id=253 storage=1")]
    #[case(
        "A0A2000909003B0011001601E50151B0B3",
        "seg_stat_max=0.317204301 seg_stat_lat=0.091397849 ave_trk_time=0.11827957 last_millisecond=485"
    )]
    #[case("A0A200020B92009DB0B3", "id=146")]
    #[case("A0A200020C92009EB0B3", "id=146")]
    #[case("A0A2000D327A001208000000000000000000C6B0B3", "sbas_prn=122 dgps_timeout=18 flags=8")]
    #[case(
        "A0A200133415122A0E0A07D3000D0000000507000000000190B0B3",
        "hour=21 minute=18 second=42 day=14 month=10 year=2003 utc_offset=13 utc_offset_fraction=0.000000005 status=7"
    )]
    fn matches_the_specification(#[case] frame: &str, #[case] fields: &str) {
        let (frame, fields) = (bytes(frame), given(fields));
        let payload = encode(&format!("MID{}", frame[4]), &fields).unwrap();
        assert_eq!(sirf_frame(&payload), frame);
        for (name, value) in fields {
            assert_eq!(shown(&decode(&payload), name), value.to_string());
        }
    }

    #[test]
    fn reads_message_2_with_bytes_appended() {
        let payload = "02FFD6F78CFFBE536E003AC004000000030001040A00036B039780E30612190E160F04000000000000FFFF";
        let fields = decode(&bytes(payload));
        let found = ["x", "vy", "hdop", "tow", "satellites"].map(|name| shown(&fields, name));
        assert_eq!(found, ["-2689140", "0.375", "2", "602605.79", "18 25 14 22 15 4"]);
    }

    #[rstest]
    #[case(2, 41)]
    #[case(4, 188)]
    #[case(7, 20)]
    #[case(19, 65)]
    #[case(41, 91)]
    fn has_the_documented_length(#[case] id: u8, #[case] length: usize) {
        assert_eq!(least_length(id), Some(length));
        assert_eq!(encode(&format!("MID{id}"), &[]).unwrap().len(), length);
    }

    #[rstest]
    #[case(b"\x06\x06\x03GSD4e\0Q1\0", "GSD4e", "Q1")]
    #[case(b"\x062.3.2-GSW2\0\0\0", "2.3.2-GSW2", "")]
    fn reads_both_forms_of_the_version(#[case] payload: &[u8], #[case] version: &str, #[case] customer: &str) {
        assert_eq!(decode(payload), [("version", version.into()), ("customer_version", customer.into())]);
    }

    #[rstest]
    #[case("day=25 hour=2 minute=15 second=5.5", Some(8105.5))]
    #[case("tow=398103.283", None)]
    fn message_41_tells_the_time_if_it_has_a_date(#[case] fields: &str, #[case] seconds: Option<f64>) {
        assert_eq!(time_of_day(&encode("MID41", &given(fields)).unwrap()), seconds);
    }

    #[test]
    fn a_short_payload_leaves_fields_empty() {
        let fields = [("push_to_fix", 1.0.into()), ("duty_cycle", Value::EMPTY), ("on_time", Value::EMPTY)];
        assert_eq!(decode(&[151, 0, 1, 9]), fields);
    }

    #[rstest]
    #[case("MID129", "baud=115200", "`baud` holds 0 to 65535, not 115200")]
    #[case("MID138", "dgps_mode=-1", "holds 0 to 255")]
    #[case("MID138", "dgps_mode=auto", "one number")]
    #[case("MID138", "timeout=1", "no field `timeout`")]
    #[case("MID138", "dgps_mode=1 dgps_mode=2", "twice")]
    #[case("MID41", "satellites=33", "holds 1 to 32")]
    #[case("MID3", "", "not a known")]
    fn refuses_what_does_not_fit(#[case] message: &str, #[case] fields: &str, #[case] cause: &str) {
        let error = encode(message, &given(fields)).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }

    #[test]
    fn encodes_hex_and_values_outside_the_documented_range() {
        assert_eq!(encode("MID138", &given("dgps_mode=9 dgps_timeout=0x1E")), Ok(vec![138, 9, 30]));
    }

    #[test]
    fn any_decoded_payload_encodes_to_the_same_fields() {
        let mut random = fastrand::Rng::with_seed(1);
        for (id, _) in MESSAGES.iter().cycle().take(50 * MESSAGES.len()) {
            let length = least_length(*id).unwrap() + random.usize(..20);
            let byte = || if *id == 6 { random.alphanumeric() as u8 } else { random.u8(..) };
            let payload: Vec<u8> = std::iter::once(*id).chain(std::iter::repeat_with(byte)).take(length).collect();
            let fields = decode(&payload);
            assert_eq!(decode(&encode(&format!("MID{id}"), &fields).unwrap()), fields);
            assert_eq!(decode(&payload[..random.usize(1..=length)]).len(), fields.len());
        }
    }
}
