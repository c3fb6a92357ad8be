//! Puts a wrong value into the frames of a message, and gives them right checksums again.

use crate::device::model::{Change, WrongValue};
use crate::protocol::frame::Frame;
use crate::protocol::framer::{Framer, rtcm_frame, sirf_frame};
use crate::protocol::nmea::parse;
use crate::protocol::sentence::{self, Sentence};
use crate::protocol::value::{Value, number};
use crate::protocol::{frame::FrameKind, message, rtcm, sirf};
use chrono::{NaiveDate, NaiveTime, TimeDelta};
use std::collections::HashMap;

/// The first value that each place had, by the number of the frame and of the item in it.
#[derive(Default)]
pub struct FirstValues(HashMap<[usize; 2], String>);

/// The frames in `right`, each with the wrong value.
pub fn plant(wrong: &WrongValue, right: &[u8], first: &mut FirstValues) -> Vec<Vec<u8>> {
    let mut frames = Vec::new();
    Framer::default().push(right, |frame| {
        let mut planter = Planter { wrong, first, frame: frames.len() };
        frames.push(match (frame.kind, frame.sentence()) {
            (_, Some(sentence)) => planter.sentence(&frame, sentence),
            (FrameKind::Sirf, _) => planter.sirf(&frame),
            (FrameKind::Rtcm3, _) => planter.rtcm(frame.payload()),
            _ => frame.bytes.to_vec(),
        });
    });
    frames
}

struct Planter<'a> {
    wrong: &'a WrongValue,
    first: &'a mut FirstValues,
    frame: usize,
}

impl Planter<'_> {
    /// `items` are the texts of the field, one unless it is a list; `others` are those of the field to swap with.
    fn change(&mut self, items: &mut [String], others: &mut [String]) {
        for (index, text) in items.iter_mut().enumerate().filter(|(_, text)| !text.is_empty()) {
            match &self.wrong.change {
                Change::Frozen => {
                    *text = self.first.0.entry([self.frame, index]).or_insert_with(|| text.clone()).clone()
                }
                Change::SwapWith(_) => others.get_mut(index).into_iter().for_each(|other| std::mem::swap(text, other)),
                change => *text = changed(&self.wrong.field, text, change).unwrap_or_else(|| text.clone()),
            }
        }
    }

    fn other_field(&self) -> &str {
        if let Change::SwapWith(other) = &self.wrong.change { other } else { "" }
    }

    fn sentence(&mut self, frame: &Frame<'_>, sentence: Sentence<'_>) -> Vec<u8> {
        let mut fields: Vec<String> = sentence.fields().map(String::from).collect();
        let places = [&self.wrong.field, self.other_field()].map(|name| message::field_positions(frame, name));
        if let ("lat" | "lon", Change::Sign, &[at]) = (&*self.wrong.field, &self.wrong.change, &places[0][..]) {
            let opposite =
                [("N", "S"), ("S", "N"), ("E", "W"), ("W", "E")].into_iter().find(|side| side.0 == fields[at + 1]);
            fields[at + 1] = opposite.map_or("", |side| side.1).into();
        } else {
            let [mut items, mut others] =
                places.each_ref().map(|at| Vec::from_iter(at.iter().map(|&at| fields[at].clone())));
            self.change(&mut items, &mut others);
            for (&at, text) in places.iter().flatten().zip(items.into_iter().chain(others)) {
                fields[at] = text;
            }
        }
        sentence::encode(&format!("{},{}", sentence.address(), fields.join(",")))
    }

    fn sirf(&mut self, frame: &Frame<'_>) -> Vec<u8> {
        let mut fields = sirf::decode(frame.payload());
        let places =
            [&self.wrong.field, self.other_field()].map(|name| fields.iter().position(|field| field.0 == name));
        // Enough decimals for any step of a binary field.
        let text = |item: &Value| format!("{:.9}", item.number().unwrap_or_default());
        let [mut items, mut others] =
            places.map(|at| at.map_or(Vec::new(), |at| fields[at].1.items().iter().map(text).collect()));
        self.change(&mut items, &mut others);
        for (at, texts) in places.into_iter().flatten().zip([items, others]) {
            let [least, most] = sirf::capacity(frame.payload()[0], fields[at].0).unwrap_or_default();
            let mut values =
                texts.iter().map(|text| Value::Number(number(text).unwrap_or_default().clamp(least, most)));
            let value = &mut fields[at].1;
            *value = if matches!(value, Value::List(_)) { Value::List(values.collect()) } else { values.next().into() };
        }
        let name = message::name(frame).unwrap_or_default();
        sirf::encode(&name, &fields).map_or_else(|_| frame.bytes.to_vec(), |payload| sirf_frame(&payload))
    }

    fn rtcm(&mut self, payload: &[u8]) -> Vec<u8> {
        let places = [&self.wrong.field, self.other_field()].map(|name| rtcm::field_bits(payload, name));
        let [mut items, mut others] =
            places.each_ref().map(|all| Vec::from_iter(all.iter().map(|bits| bits.read(payload).to_string())));
        self.change(&mut items, &mut others);
        let mut payload = payload.to_vec();
        for (bits, text) in places.iter().flatten().zip(items.into_iter().chain(others)) {
            bits.write(&mut payload, text.parse().unwrap_or_default());
        }
        rtcm_frame(&payload)
    }
}

/// In the form that the text had.
fn changed(field: &str, text: &str, change: &Change) -> Option<String> {
    let apply = |value: f64| match *change {
        Change::Sign if matches!(field, "course" | "heading" | "azimuths" | "azimuth") => (360.0 - value) % 360.0,
        Change::Sign => -value,
        Change::Times(factor) => value * factor,
        Change::Plus(offset) if matches!(field, "course" | "heading" | "azimuths" | "azimuth") => {
            (value + offset) % 360.0
        }
        Change::Plus(offset) => value + offset,
        Change::Frozen | Change::SwapWith(_) => value,
    };
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let decimals = fraction.len().saturating_sub(1);
    let shift = apply(0.0) as i64;
    Some(match field {
        "time" => {
            let time = NaiveTime::parse_from_str(whole, "%H%M%S").ok()? + TimeDelta::seconds(shift);
            format!("{}{fraction}", time.to_string().replace(':', ""))
        }
        "date" => {
            let date = parse::date(text.as_bytes()).or(NaiveDate::parse_from_str(text, "%Y%m%d").ok())?;
            let iso = (date + TimeDelta::days(shift)).to_string();
            if text.len() == 6 { [&iso[8..], &iso[5..7], &iso[2..4]].concat() } else { iso.replace('-', "") }
        }
        // The minutes change, and the degrees before them stay.
        "lat" | "lon" => {
            let (degrees, minutes) = text.split_at(whole.len().checked_sub(2)?);
            format!("{degrees}{:0width$.decimals$}", apply(number(minutes)?) % 60.0, width = minutes.len())
        }
        _ => {
            let width = if whole.len() > 1 && whole.starts_with('0') || decimals == 0 {
                text.trim_start_matches('-').len()
            } else {
                0
            };
            format!("{:0width$.decimals$}", apply(number(text)?) + 0.0)
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    const RMC: &str = "GNRMC,235950.000,A,3149.3000,N,11706.9000,E,1.50,350.00,311225,,,A";

    #[rstest]
    #[case(RMC, "time", Change::Plus(18.0), "GNRMC,000008.000,A,")]
    #[case(RMC, "date", Change::Plus(1.0), ",010126,")]
    #[case(RMC, "lat", Change::Sign, ",3149.3000,S,")]
    #[case(RMC, "lon", Change::Times(0.6), ",11704.1400,E,")]
    #[case(RMC, "course", Change::Plus(30.0), ",20.00,")]
    #[case(RMC, "speed", Change::SwapWith("course".into()), ",350.00,1.50,")]
    #[case("GPGSV,1,1,02,01,05,010,40,02,70,200,,1", "cn0s", Change::Plus(20.0), ",010,60,02,70,200,,1*")]
    #[case("PQTMEPE,2,1.000,2.000", "east", Change::Sign, ",1.000,-2.000*")]
    fn changes_one_field_and_keeps_the_checksum_right(
        #[case] body: &str,
        #[case] field: &str,
        #[case] change: Change,
        #[case] part: &str,
    ) {
        let wrong = WrongValue { field: field.into(), change };
        let text =
            String::from_utf8(plant(&wrong, &sentence::encode(body), &mut FirstValues::default()).concat()).unwrap();
        assert!(text.contains(part) && sentence::body_of(&text).is_ok(), "{text}");
    }
}
