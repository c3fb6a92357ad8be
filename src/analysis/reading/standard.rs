//! The readings of the standard sentences.

use super::Quantity::*;
use super::{Reading, day_number};
use crate::protocol::nmea::parse::{self, Decimal};
use crate::protocol::nmea::{Kind, Standard};

/// Metres a second.
const KNOT: f64 = 1852.0 / 3600.0;

pub fn read(sentence: &Standard<'_>, reading: &mut Reading) {
    let number = |index| parse::decimal(sentence.field(index));
    reading.put(Time, sentence.seconds());
    match sentence.kind {
        Kind::Gga | Kind::Rmc | Kind::Gll | Kind::Gns => position(sentence, reading),
        Kind::Zda => reading.put(Date, sentence.date().map(day_number)),
        Kind::Vtg => {
            mode(sentence.field(8), reading);
            if reading.has_fix() != Some(false) {
                reading.put(Course, number(0));
                reading.put(Speed, number(4).map(|knots| knots.times(KNOT)));
            }
        }
        // Some receivers call the sentence of a constellation that they do not use "no fix".
        Kind::Gsa if sentence.satellite_ids().next().is_some() => {
            let kind = sentence.integer(1);
            reading.put_fix(kind.map(|kind| kind > 1));
            if let Some(dimensions @ 2..) = kind {
                reading.put(Dimensions, Some(Decimal::exact(dimensions.into())));
                reading.put_dop(Pdop, number(14));
                reading.put_dop(Hdop, number(15));
                reading.put_dop(Vdop, number(16));
            }
            // With a held height, receivers differ on what PDOP and VDOP mean.
            if kind == Some(3) {
                reading.derive_length(Pdop, "HDOP and VDOP", [reading.values.get(Hdop), reading.values.get(Vdop)]);
            }
        }
        Kind::Gst => {
            reading.put(NorthError, number(5));
            reading.put(EastError, number(6));
            reading.put(UpError, number(7));
            reading.derive_length(Error2d, "north and east errors", [number(5), number(6)]);
            reading.derive_length(Error2d, "error ellipse", [number(2), number(3)]);
            if let [Some(major), Some(minor), Some(bearing)] = [2, 3, 4].map(number) {
                let (sin, cos) = bearing.value.to_radians().sin_cos();
                reading.derive(NorthError, "error ellipse", Some(major.times(cos).hypot(minor.times(sin))));
            }
        }
        Kind::Gsa | Kind::Gsv | Kind::Grs | Kind::Rlm | Kind::Txt => {}
    }
}

fn position(sentence: &Standard<'_>, reading: &mut Reading) {
    let number = |index| parse::decimal(sentence.field(index));
    let has_fix = sentence.has_fix();
    reading.epoch_clock = Some(Time);
    reading.put_fix(has_fix);
    if has_fix != Some(true) {
        return;
    }
    if let Some([latitude, longitude]) = sentence.position() {
        reading.values.put(Latitude, latitude);
        reading.values.put(Longitude, longitude);
    }
    match sentence.kind {
        Kind::Rmc => {
            reading.put(Date, sentence.date().map(day_number));
            reading.put(Speed, number(6).map(|knots| knots.times(KNOT)));
            reading.put(Course, number(7));
            mode(sentence.field(11), reading);
        }
        Kind::Gll => mode(sentence.field(6), reading),
        _ => {
            reading.put(Used, sentence.integer(6).map(|count| Decimal::exact(count.into())));
            reading.put_dop(Hdop, number(7));
            let has_units = sentence.field_count() > 13;
            reading.put_heights(number(8), number(if has_units { 10 } else { 9 }));
            if let (Kind::Gga, Some(quality @ (1 | 2))) = (sentence.kind, sentence.integer(5)) {
                reading.values.put(Differential, Decimal::exact((quality - 1).into()));
            }
        }
    }
}

/// Sentences differ on the mode that goes with RTK and dead reckoning, so those say nothing here.
fn mode(letter: &[u8], reading: &mut Reading) {
    if let b"A" | b"D" | b"N" = letter {
        reading.derive(Fix, "mode", Some(Decimal::exact((letter != b"N").into())));
    }
    if let b"A" | b"D" = letter {
        reading.values.put(Differential, Decimal::exact((letter == b"D").into()));
    }
}
