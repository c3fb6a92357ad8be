//! Any frame as a name and named fields.

use super::command::{Command, Reply};
use super::dialect::{DIALECTS, Dialect, Layout};
use super::frame::{Frame, FrameKind};
use super::nmea::{Kind, Standard, parse};
use super::sentence::Sentence;
use super::value::Fields;
use super::{dialect, rtcm, sirf};
use std::borrow::Cow;

/// How a GNSS receiver's talkers start; other instruments speak NMEA too.
const GNSS_TALKERS: [&str; 3] = ["G", "BD", "QZ"];

fn layouts() -> impl Iterator<Item = &'static Layout> {
    DIALECTS.iter().flat_map(|dialect| dialect.layouts)
}

fn layout(address: &str) -> Option<&'static [&'static str]> {
    Dialect::of(address)?.layouts.iter().find(|layout| layout.0 == address).map(|layout| layout.1)
}

fn readable<'a>(frame: &Frame<'a>) -> Option<Sentence<'a>> {
    if frame.kind == FrameKind::NmeaBadChecksum { None } else { frame.sentence() }
}

/// `GGA`, `PQTMPVT`, `RTCM1005`, `MID2`. Stray bytes, bad checksums and empty RTCM frames have none.
pub fn name<'a>(frame: &Frame<'a>) -> Option<Cow<'a, str>> {
    match frame.kind {
        FrameKind::Rtcm3 => Some(format!("RTCM{}", rtcm::number(frame.payload())?).into()),
        FrameKind::Sirf => Some(format!("MID{}", frame.payload().first()?).into()),
        _ => Some(readable(frame)?.name().into()),
    }
}

/// Every field that [`field_names`] lists, in that order; none for a message without a table.
pub fn decode(frame: &Frame<'_>) -> Fields {
    match (frame.kind, Standard::from_frame(frame)) {
        (FrameKind::Rtcm3, _) => rtcm::decode(frame),
        (FrameKind::Sirf, _) => sirf::decode(frame.payload()),
        (_, Some(standard)) => standard.decode(),
        _ => readable(frame).and_then(decode_proprietary).unwrap_or_default(),
    }
}

fn decode_proprietary(sentence: Sentence<'_>) -> Option<Fields> {
    let mut texts = sentence.fields();
    Some(layout(sentence.address())?.iter().map(|&name| (name, texts.next().into())).collect())
}

pub fn field_names(message: &str) -> Option<Vec<&'static str>> {
    Kind::named(message.as_bytes())
        .map(Kind::field_names)
        .or_else(|| layout(message).or_else(|| rtcm::field_names(message)).map(<[_]>::to_vec))
        .or_else(|| sirf::field_names(message))
}

/// Whether the message of this name is no sentence.
pub fn is_binary(message: &str) -> bool {
    message.starts_with("RTCM") || message.starts_with(dialect::sirf::MID.prefix)
}

/// The index that `f1`, `f2`, ... stand for.
pub fn field_position(name: &str) -> Option<usize> {
    name.strip_prefix('f')?.parse::<usize>().ok()?.checked_sub(1)
}

/// Where a named field stands in a sentence: once, or for each item of a list.
pub fn field_positions(frame: &Frame<'_>, name: &str) -> Vec<usize> {
    if let Some(standard) = Standard::from_frame(frame) {
        return standard.positions_of(name).collect();
    }
    let Some(sentence) = readable(frame) else { return Vec::new() };
    let by_name = || layout(sentence.address())?.iter().position(|&known| known == name);
    Vec::from_iter(field_position(name).or_else(by_name).filter(|&at| sentence.field(at).is_some()))
}

/// Every message with a table.
pub fn names() -> Vec<String> {
    let sentences = Kind::ALL.into_iter().map(Kind::name).chain(layouts().map(|layout| layout.0));
    sentences.map(String::from).chain(rtcm::names()).chain(sirf::names()).collect()
}

/// Whether the fields of the proprietary sentence with this address have names.
pub fn has_layout(address: &str) -> bool {
    layouts().any(|layout| layout.0 == address)
}

/// Whether it is one of the lines that modules send once after each boot.
pub fn is_boot_banner(frame: &Frame<'_>) -> bool {
    let body = frame.bytes.strip_prefix(b"$").unwrap_or_default();
    DIALECTS.iter().flat_map(|dialect| dialect.boot_banners).any(|banner| body.starts_with(banner.as_bytes()))
}

/// Whether a debug log may come between the frames from now on.
pub fn starts_debug_log(sentence: Sentence<'_>) -> bool {
    DIALECTS.iter().any(|dialect| dialect.debug_log_ack == Some(sentence.body()))
}

/// Whether it shows a command, a boot or a log dump, after which the output may jump.
pub fn interrupts_output(frame: &Frame<'_>) -> bool {
    let Some(address) = frame.sentence().map(|sentence| sentence.address()) else { return false };
    Dialect::of(address).is_some_and(|dialect| dialect.ack == Some(address) || dialect.interruptions.contains(&address))
        || is_boot_banner(frame)
        || matches!(Command::reply_to_any(frame), Reply::Accepted | Reply::AcceptedWithData)
}

/// Whether it is of a kind that a module sends unasked. A proprietary sentence may be a reply.
pub fn is_routine_output(frame: &Frame<'_>) -> bool {
    match frame.kind {
        FrameKind::Sirf => !dialect::sirf::is_binary_reply(frame.payload()),
        _ => !frame.is_proprietary(),
    }
}

pub fn is_from_a_gnss_receiver(frame: &Frame<'_>) -> bool {
    match frame.sentence().map(|sentence| sentence.address()) {
        Some(address) => Dialect::of(address).is_some() || GNSS_TALKERS.iter().any(|start| address.starts_with(start)),
        None => frame.kind.is_verified(),
    }
}

/// Seconds since UTC midnight, for a sentence that carries them and for `MID41`.
pub fn time_of_day(frame: &Frame<'_>) -> Option<f64> {
    let millis = match (frame.kind, Standard::from_frame(frame)) {
        (FrameKind::Sirf, _) => return sirf::time_of_day(frame.payload()),
        (_, Some(standard)) => standard.time()?,
        _ => {
            let sentence = readable(frame)?;
            let index = layout(sentence.address())?.iter().position(|&name| name == "time")?;
            parse::time(sentence.field(index)?.as_bytes())?
        }
    };
    Some(f64::from(millis) / 1e3)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn on_frame<T>(kind: FrameKind, body: &str, read: impl FnOnce(&Frame<'_>) -> T) -> T {
        read(&Frame { kind, bytes: format!("${body}*00").as_bytes(), offset: 0 })
    }

    #[rstest]
    #[case(
        "GNGGA,093316.000,3149.332558,N,11706.912570,E,1,28,0.67,54.481,M,-0.337,M,,",
        "time=093316.000;seconds=34396;latitude=31.8222093;longitude=117.1152095;quality=1;satellites=28;\
         altitude=54.481;separation=-0.337;diff_age="
    )]
    #[case(
        "GPRMC,093423.500,A,3130.0,S,00715.0,W,0.01,0.00,140122,,,A",
        "latitude=-31.5;longitude=-7.25;speed=0.01;unix_time=1642152863.5;mode=A;nav_status="
    )]
    #[case("GNGGA,,,,,,0,00,99.99,,,,,,", "seconds=;latitude=;quality=0;hdop=99.99")]
    #[case("GNGLL,3130.0,N,11706.0,E,093316.000,A,D", "longitude=117.1;seconds=34396;status=A;mode=D")]
    #[case("GNVTG,237.67,T,,M,0.10,N,0.19,K,A", "course=237.67;speed=0.10;speed_kmh=0.19;mode=A")]
    #[case("GNGSA,A,3,08,195,,,,,,,,,,04,1.03,0.67,0.78,1", "fix=3;ids=08 195 04;pdop=1.03;vdop=0.78;system_id=1")]
    #[case("GPGSV,3,3,11,09,28,244,,30,,,38,8", "ids=09 30;elevations=28;azimuths=244;cn0s=38;signal_id=8")]
    #[case("GPGSV,5,5,17,193,03,160,36", "number=5;in_view=17;ids=193;cn0s=36;signal_id=")]
    #[case("GAGSV,1,1,00,7", "ids=;signal_id=7")]
    #[case("GNZDA,093423.000,14,01,2022,,", "year=2022;unix_time=1642152863")]
    #[case("GNGRS,061549.000,1,-4.8,5.2,,,,,,,,,,,1,8", "residuals=-4.8 5.2;system_id=1;signal_id=8")]
    #[case("GNGST,061549.000,8.2,2.6,2.4,74.7,2.4,2.6,8.5", "rms=8.2;orientation=74.7;alt_error=8.5")]
    #[case("GNGNS,053106.000,3130.0,N,11706.0,E,DANN,16,0.63,51.287,M,-0.335,M,,,V", "separation=-0.335;nav_status=V")]
    #[case("GNGNS,053106.000,3130.0,N,11706.0,E,DANN,16,0.63,51.287,-0.335,,,V", "separation=-0.335;nav_status=V")]
    #[case("GARLM,9A22BE29630F010,125713.000,F,5402", "beacon=9A22BE29630F010;code=F;body=5402")]
    #[case("GPTXT,01,01,02,ANTSTATUS=SHORT", "severity=02;text=ANTSTATUS=SHORT")]
    #[case("PQTMODO,1,120635.000,1,112.3", "state=1;distance=112.3")]
    #[case("PMTKLOG,456,0,b,31,2,0,0,0,3769", "mode=b;records=3769;percent=")]
    fn decodes_sentences(#[case] body: &str, #[case] expected: &str) {
        let (name, fields) =
            on_frame(FrameKind::Nmea, body, |frame| (name(frame).unwrap().into_owned(), decode(frame)));
        assert_eq!(field_names(&name), Some(fields.iter().map(|field| field.0).collect()));
        for (name, value) in expected.split(';').map(|pair| pair.split_once('=').unwrap()) {
            assert_eq!(fields.iter().find(|field| field.0 == name).unwrap().1.to_string(), value, "{name}");
        }
    }

    #[rstest]
    #[case("GNGLL,,,,,000001.100,V,N", Some(1.1))]
    #[case("PQTMODO,1,120635.000,1,112.3", Some(43_595.0))]
    #[case("PQTMVERNO,LC29HAANR01A04S,2022/11/04,16:39:48", None)]
    #[case("GNVTG,,T,,M,,N,,K,N", None)]
    fn finds_the_time(#[case] body: &str, #[case] seconds: Option<f64>) {
        assert_eq!(on_frame(FrameKind::Nmea, body, time_of_day), seconds);
    }

    #[rstest]
    fn damaged_frames_say_nothing(
        #[values(FrameKind::NmeaBadChecksum, FrameKind::Stray)] kind: FrameKind,
        #[values("GNZDA,093423.000,14,01,2022,,", "PQTMODO,1,120635.000,1,112.3")] body: &str,
    ) {
        on_frame(kind, body, |frame| {
            assert_eq!((name(frame), decode(frame), time_of_day(frame)), (None, vec![], None))
        });
    }

    #[test]
    fn any_field_count_decodes() {
        for (kind, count) in Kind::ALL.into_iter().flat_map(|kind| (0..70).map(move |count| (kind, count))) {
            let fields = on_frame(FrameKind::Nmea, &format!("GP{}{}", kind.name(), ",1".repeat(count)), decode);
            assert_eq!(fields.len(), kind.field_names().len());
            assert_eq!(fields[0].1.to_string(), if count == 0 { "" } else { "1" });
        }
    }

    #[test]
    fn the_manual_lists_every_field() {
        for message in names() {
            let row = include_str!("../../docs/messages.md")
                .lines()
                .find(|line| line.split('|').nth(1).is_some_and(|cell| cell.contains(&format!("`{message}`"))))
                .unwrap_or_else(|| panic!("{message} is missing"));
            for field in field_names(&message).unwrap() {
                assert!(row.contains(&format!("`{field}`")), "{message} lacks {field}");
            }
        }
    }
}
