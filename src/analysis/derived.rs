//! `SATELLITE`, `LOCUS` and `STRAY`: messages assembled from other frames.

use crate::device::contract::Numbering;
use crate::protocol::dialect::sirf::MID;
use crate::protocol::field_type::FieldType;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::nmea::layout::Form;
use crate::protocol::nmea::{InView, Kind, Standard, System, system_id_of};
use crate::protocol::value::{Fields, Value};
use crate::protocol::{locus, message};

pub const SATELLITE: &str = "SATELLITE";
const SATELLITE_FIELDS: &[&str] = &["system", "talker", "id", "prn", "elevation", "azimuth", "cn0", "signals", "used"];
const LOCUS: &[&str] =
    &["unix_time", "fix", "latitude", "longitude", "height", "intact", "speed", "heading", "hdop", "satellites"];
/// Bounds an epoch that never ends.
const MAX_SATELLITES: usize = 512;

/// The fields of a derived or a decoded message.
pub fn field_names(message: &str) -> Option<Vec<&'static str>> {
    match message {
        SATELLITE => Some(SATELLITE_FIELDS.into()),
        "LOCUS" => Some(LOCUS.into()),
        "STRAY" => Some(vec!["length", "unprintable"]),
        _ => message::field_names(message),
    }
}

/// With those that every message of its kind has.
pub fn all_fields(message: &str) -> Vec<&'static str> {
    let common = ["talker", "field_count", "has_checksum", "length"].into_iter();
    let common = common.filter(|field| !is_derived(message) && field_type(message, field).is_some());
    field_names(message).into_iter().flatten().chain(common).collect()
}

/// None if the message has no such field.
pub fn field_type(message: &str, field: &str) -> Option<FieldType> {
    if !is_derived(message) {
        return FieldType::of(message, field);
    }
    field_names(message)?.contains(&field).then(|| match field {
        "system" => FieldType::Constellation,
        "talker" => FieldType::Talker,
        "used" | "intact" => FieldType::Flag,
        "signals" => FieldType::Form(Form::HexDigit),
        "id" | "elevation" | "azimuth" | "cn0" => {
            FieldType::of("GSV", &format!("{field}s")).unwrap_or(FieldType::NUMBER)
        }
        _ => FieldType::NUMBER,
    })
}

pub fn is_list(message: &str, field: &str) -> bool {
    let lists = ["ids", "elevations", "azimuths", "cn0s", "residuals", "prns", "bands", "ranges", "signals"];
    lists.contains(&field) || field == "satellites" && message.starts_with(MID.prefix)
}

pub fn is_derived(message: &str) -> bool {
    matches!(message, SATELLITE | "LOCUS" | "STRAY")
}

/// Every derived or decoded message with a table.
pub fn names() -> Vec<String> {
    [message::names(), vec![SATELLITE.into(), "LOCUS".into(), "STRAY".into()]].concat()
}

/// The fields of a run of bytes that belongs to no frame, such as a piece of a binary debug log.
pub fn stray(frame: &Frame<'_>) -> Option<Fields> {
    let unprintable = || frame.bytes.iter().filter(|byte| !(b' '..=b'~').contains(byte)).count();
    let count = |name, bytes: usize| (name, Value::Number(bytes as f64));
    (frame.kind == FrameKind::Stray)
        .then(|| [count("length", frame.bytes.len()), count("unprintable", unprintable())].into_iter().collect())
}

struct Satellite {
    talker: [u8; 2],
    view: InView,
    /// A bit for each signal ID.
    signals: u16,
}

/// A satellite that a GSA sentence lists.
#[derive(PartialEq)]
struct Used {
    id: u32,
    /// From the system ID or the talker; GN in NMEA 3.01 tells neither.
    system_id: Option<u8>,
}

/// An epoch runs from one change of time to the next, so it holds one whole set of GSA and GSV sentences
/// wherever a family puts them.
#[derive(Default)]
pub struct Derived {
    numbering: Vec<Numbering>,
    time: Option<u32>,
    /// The start of this epoch was seen.
    whole: bool,
    has_zda: bool,
    has_gsa: bool,
    satellites: Vec<Satellite>,
    used: Vec<Used>,
}

impl Derived {
    /// With no `numbering`, talkers and numbers are read as NMEA 4.10 has them.
    pub fn new(numbering: Vec<Numbering>) -> Self {
        Self { numbering, ..Self::default() }
    }

    pub fn feed(&mut self, frame: &Frame<'_>, mut emit: impl FnMut(&'static str, Fields)) {
        let Some(sentence) = Standard::from_frame(frame) else {
            let sentence = if frame.kind == FrameKind::Nmea { frame.sentence() } else { None };
            for (record, intact) in sentence.map(locus::decode).unwrap_or_default() {
                emit("LOCUS", locus_fields(&record, intact));
            }
            return;
        };
        match sentence.kind {
            Kind::Gsv => self.add_in_view(&sentence),
            Kind::Gsa => self.add_used(&sentence),
            _ if self.begins_epoch(&sentence) => {
                if self.whole {
                    self.satellites.iter().for_each(|satellite| emit(SATELLITE, self.fields(satellite)));
                }
                self.whole = self.time.is_some();
                self.time = sentence.time();
                self.has_gsa = false;
                self.has_zda = sentence.kind == Kind::Zda;
                self.satellites.clear();
                self.used.clear();
            }
            Kind::Zda => self.has_zda = true,
            _ => {}
        }
    }

    fn begins_epoch(&self, sentence: &Standard<'_>) -> bool {
        let tells_the_epoch = match sentence.kind {
            Kind::Rlm => false,
            // SiRF's ZDA tells the time of the last pulse, which need not be that of the fix.
            Kind::Zda => self.has_zda || self.time.is_none(),
            _ => !sentence.is_logged(),
        };
        tells_the_epoch && sentence.time().is_some_and(|time| Some(time) != self.time)
    }

    fn add_in_view(&mut self, gsv: &Standard<'_>) {
        let signals = gsv.signal_id().map_or(0, |signal| 1 << signal);
        for view in gsv.in_view() {
            let has_room = self.satellites.len() < MAX_SATELLITES;
            match self.satellites.iter_mut().find(|known| known.view.id == view.id && known.talker == gsv.talker) {
                Some(known) => {
                    known.signals |= signals;
                    known.view.elevation = known.view.elevation.or(view.elevation);
                    known.view.azimuth = known.view.azimuth.or(view.azimuth);
                    known.view.cn0 = known.view.cn0.max(view.cn0);
                }
                None if has_room => self.satellites.push(Satellite { talker: gsv.talker, view, signals }),
                None => {}
            }
        }
    }

    fn add_used(&mut self, gsa: &Standard<'_>) {
        self.has_gsa = true;
        let system_id = gsa.system_id().or(system_id_of(&gsa.talker));
        for used in gsa.satellite_ids().map(|id| Used { id, system_id }) {
            if self.used.len() < MAX_SATELLITES && !self.used.contains(&used) {
                self.used.push(used);
            }
        }
    }

    fn fields(&self, satellite: &Satellite) -> Fields {
        let Satellite { talker, view, signals } = satellite;
        // A system that may have either of two IDs has a numbering for each.
        let numberings = self.numbering.iter().filter(|numbering| {
            numbering.talkers.iter().any(|known| known.as_bytes() == talker)
                && u16::try_from(view.id).is_ok_and(|id| numbering.satellites.contains(&id))
        });
        let numbering = numberings.clone().next();
        let system = match numbering {
            None if self.numbering.is_empty() => system_id_of(talker).and_then(|id| System::of(id, view.id)),
            _ => numbering.map(|numbering| numbering.system),
        };
        let is_its_id =
            |id| [None, system_id_of(talker)].contains(&id) || numberings.clone().any(|one| one.system_id == id);
        let used = self.used.iter().any(|used| used.id == view.id && is_its_id(used.system_id));
        let number = |number: Option<u32>| Value::from(number.map(f64::from));
        let values = [
            system.map(System::name).into(),
            Value::from(&*String::from_utf8_lossy(talker)),
            number(Some(view.id)),
            number(system.map(|system| system.prn(view.id))),
            number(view.elevation),
            number(view.azimuth),
            number(view.cn0),
            Value::List((0..16).filter(|id| signals >> id & 1 == 1).map(|id| Value::Text(format!("{id:X}"))).collect()),
            number(self.has_gsa.then_some(used.into())),
        ];
        SATELLITE_FIELDS.iter().copied().zip(values).collect()
    }
}

fn locus_fields(record: &locus::Record, intact: bool) -> Fields {
    let locus::Record { unix_time, fix, latitude, longitude, height, motion } = *record;
    let basic = [unix_time.into(), fix.into(), latitude, longitude, height.into(), u8::from(intact).into()];
    let motion = motion.map_or([None; 4], |m| [m.speed.into(), m.heading, m.hdop, m.satellites.into()].map(Some));
    LOCUS.iter().copied().zip(basic.map(Value::Number).into_iter().chain(motion.map(Value::from))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    /// Feeds `epoch` four times, with its second in place of `#`, and prints what comes out.
    fn derive(numbering: Vec<Numbering>, epoch: &str) -> Vec<String> {
        let (mut derived, mut found) = (Derived::new(numbering), Vec::new());
        for second in 0..4 {
            for body in epoch.replace('#', &second.to_string()).split_whitespace() {
                let bytes = format!("${body}*00");
                derived.feed(&Frame { kind: FrameKind::Nmea, bytes: bytes.as_bytes(), offset: 0 }, |name, fields| {
                    assert_eq!(field_names(name), Some(fields.iter().map(|field| field.0).collect()));
                    found.push(fields.iter().map(|field| field.1.to_string()).collect::<Vec<_>>().join(","));
                });
            }
        }
        found
    }

    const SKY: &str = "GNGSA,A,3,08,195,,,,,,,,,,,1,1,1,1 GNGSA,A,3,,,,,,,,,,,,,1,1,1,3 \
        GPGSV,1,1,02,08,76,353,35,195,,,,1 GPGSV,1,1,01,08,76,353,46,8 GAGSV,1,1,01,08,10,020,30,7";

    #[rstest]
    #[case::time_first(format!("GNGGA,12000#.000 GNRMC,12000#.000 {SKY}"))]
    #[case::time_around(format!("GNGGA,12000#.000 {SKY} GNRMC,12000#.000"))]
    #[case::time_last(format!("{SKY} GNRMC,12000#.000"))]
    #[case::only_zda(format!("{SKY} GNZDA,12000#.000"))]
    #[case::pulse_time(format!("GNGGA,12000#.942 {}", SKY.replace("GAGSV", "GNZDA,12000#.000 GAGSV")))]
    #[case::logged_fixes(format!("GNGGA,12000#.000 {}", SKY.replace("GAGSV", "LOGGA,03000#.000 GAGSV")))]
    fn gives_each_satellite_of_each_whole_epoch(#[case] epoch: String) {
        let satellites = ["GPS,GP,8,8,76,353,46,1 8,1", "QZSS,GP,195,3,,,,1,1", "Galileo,GA,8,8,10,20,30,7,0"];
        assert_eq!(derive(Vec::new(), &epoch), satellites.repeat(2));
    }

    #[test]
    fn follows_the_variant_and_keeps_what_it_does_not_number() {
        let talkers = vec!["GP".into()];
        let qzss =
            Numbering { system: System::Qzss, talkers, system_id: Some(5), satellites: 193..=199, signals: vec![] };
        let found = derive(vec![qzss], "GNGGA,12000#.000 GNGSA,A,3,193,,,,,,,,,,,,1,1,1,5 GPGSV,1,1,02,193,,,40,07,,,");
        assert_eq!(found[..2], ["QZSS,GP,193,1,,,40,,1", ",GP,7,,,,,,0"]);
    }

    #[test]
    fn used_is_empty_without_gsa() {
        assert_eq!(derive(Vec::new(), "GNGGA,12000#.000 GLGSV,1,1,01,66,07,279,32")[0], "GLONASS,GL,66,2,7,279,32,,");
    }

    #[rstest]
    #[case("PMTKLOX,1,1,01000000,02000080,3F000000,C0050078", "1,2,1,-2,5,0,,,,")]
    #[case("PAIR908,2,00000001,01,00989680,FECED300,FFFF,0007,8BBC,0036,1E", "1,1,1,-2,-1,1,7,357.72,0.54,30")]
    fn gives_logged_records(#[case] body: &str, #[case] record: &str) {
        assert_eq!(derive(Vec::new(), body), [record; 4]);
    }
}
