//! The readings of the periodic PQTM messages: LC29H/LC79H Protocol 1.3, 2.3.

use super::Quantity::*;
use super::{Named, Reading, day_number};
use crate::protocol::nmea::parse::{self, Decimal};
use chrono::NaiveDate;

/// A protection level in millimetres, as one sigma in metres. It is exceeded with a probability of about 5%.
const SIGMA_A_PROTECTION_MM: f64 = 1.0 / 1960.0;

pub fn read(name: &str, fields: &Named, reading: &mut Reading) {
    let printed = |name| fields.printed(name);
    reading.put(Time, parse::seconds(fields.text("time")));
    reading.put_time_of_week(printed("tow").map(|millis| millis.times(1e-3)));
    match name {
        "PQTMPVT" => solution(fields, reading),
        "PQTMVEL" => {
            reading.put(Speed, printed("ground_speed"));
            reading.put(Speed3d, printed("speed"));
            velocity(fields, reading);
            reading.derive_length(Speed3d, "ground speed and velocity down", ["ground_speed", "down"].map(printed));
        }
        "PQTMDOP" if printed("pdop").is_some_and(|pdop| pdop.value < 99.0) => {
            for (quantity, name) in [(Gdop, "gdop"), (Pdop, "pdop"), (Hdop, "hdop"), (Vdop, "vdop")] {
                reading.put_dop(quantity, printed(name));
            }
            reading.derive_length(Gdop, "PDOP and TDOP", ["pdop", "tdop"].map(printed));
            reading.derive_length(Pdop, "HDOP and VDOP", ["hdop", "vdop"].map(printed));
            reading.derive_length(Hdop, "NDOP and EDOP", ["ndop", "edop"].map(printed));
        }
        "PQTMEPE" => {
            errors(fields, 1.0, reading);
            reading.put(Error2d, printed("error_2d"));
            reading.put(Error3d, printed("error_3d"));
            reading.derive_length(Error2d, "north and east errors", ["north", "east"].map(printed));
            reading.derive_length(Error3d, "2D and height errors", ["error_2d", "down"].map(printed));
        }
        "PQTMPL" => errors(fields, SIGMA_A_PROTECTION_MM, reading),
        // Once it is valid, the position may be one that the user gave.
        "PQTMSVINSTATUS" if fields.number("valid") == Some(1.0) => reading.station = fields.place(),
        _ => {}
    }
}

fn solution(fields: &Named, reading: &mut Reading) {
    let printed = |name| fields.printed(name);
    let kind = fields.number("fix");
    reading.epoch_clock = Some(Time);
    reading.put_fix(kind.map(|kind| kind != 0.0));
    if reading.has_fix() != Some(true) {
        return;
    }
    let date = parse::integer(fields.text("date"))
        .and_then(|date| NaiveDate::from_ymd_opt((date / 10_000) as i32, date / 100 % 100, date % 100));
    reading.put(Date, date.map(day_number));
    reading.put(LeapSeconds, fields.number("leap_seconds").map(Decimal::exact));
    reading.relate_time_scales();
    reading.put(Dimensions, kind.map(Decimal::exact));
    reading.put(Used, fields.number("satellites").map(Decimal::exact));
    reading.put(Latitude, printed("latitude"));
    reading.put(Longitude, printed("longitude"));
    reading.put_heights(printed("altitude"), printed("separation"));
    reading.put(Speed, printed("speed"));
    velocity(fields, reading);
    reading.put_dop(Hdop, printed("hdop"));
    reading.put_dop(Pdop, printed("pdop"));
}

fn velocity(fields: &Named, reading: &mut Reading) {
    reading.put(Course, fields.printed("heading"));
    let up = fields.printed("down").map(|down| down.times(-1.0));
    reading.put_velocity(fields.printed("north"), fields.printed("east"), up);
}

fn errors(fields: &Named, factor: f64, reading: &mut Reading) {
    for (quantity, name) in [(NorthError, "north"), (EastError, "east"), (UpError, "down")] {
        reading.put(quantity, fields.printed(name).map(|error| error.times(factor)));
    }
}
