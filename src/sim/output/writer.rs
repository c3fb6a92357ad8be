//! Builds sentences field by field, without allocating.

use super::wrong_value::{self, FirstValues};
use crate::device::model::Message;
use crate::protocol::framer::{rtcm_frame, sirf_frame};
use crate::protocol::sentence::checksum;
use crate::sim::wire::Frames;
use chrono::{DateTime, Datelike, Timelike, Utc};

const HEX: &[u8; 16] = b"0123456789ABCDEF";

#[derive(Default)]
pub struct Writer {
    pub frames: Frames,
    pub checksum: bool,
    /// Fields to add to each frame, or to drop from it if negative. A binary field is a byte.
    pub extra_fields: i8,
    /// A checksum below 0x10 has one digit.
    pub short_checksum: bool,
    start: usize,
    first_values: FirstValues,
}

impl Writer {
    pub fn clear(&mut self) {
        self.frames.bytes.clear();
        self.frames.ends.clear();
        self.checksum = true;
        self.extra_fields = 0;
        self.short_checksum = false;
    }

    /// Adds bytes that are complete as they are.
    pub fn frame(&mut self, bytes: &[u8]) {
        self.frames.bytes.extend_from_slice(bytes);
        self.frames.ends.push(self.frames.bytes.len());
    }

    /// Changes the frames from the one at `first` on, if the message has such a defect.
    pub fn plant_wrong_value(&mut self, message: &Message, first: usize) {
        let Some(wrong) = &message.wrong_value else { return };
        self.frames.ends.truncate(first);
        let right = self.frames.bytes.split_off(self.frames.ends.last().copied().unwrap_or_default());
        for frame in wrong_value::plant(wrong, &right, &mut self.first_values) {
            self.frame(&frame);
        }
    }

    pub fn sirf(&mut self, mut payload: Vec<u8>) {
        payload.resize(payload.len().saturating_add_signed(self.extra_fields.into()).max(1), 0);
        self.frame(&sirf_frame(&payload));
    }

    pub fn rtcm(&mut self, frame: &[u8]) {
        if self.extra_fields == 0 {
            return self.frame(frame);
        }
        let mut payload = frame[3..frame.len() - 3].to_vec();
        payload.resize(payload.len().saturating_add_signed(self.extra_fields.into()), 0);
        self.frame(&rtcm_frame(&payload));
    }

    pub fn sentence(&mut self, body: &str) {
        self.begin("", body).end();
    }

    pub fn begin(&mut self, talker: &str, name: &str) -> &mut Self {
        self.frames.bytes.push(b'$');
        self.start = self.frames.bytes.len();
        self.append(talker).append(name)
    }

    pub fn end(&mut self) {
        for _ in self.extra_fields..0 {
            let comma = self.frames.bytes[self.start..].iter().rposition(|byte| *byte == b',');
            self.frames.bytes.truncate(comma.map_or(usize::MAX, |comma| self.start + comma));
        }
        for _ in 0..self.extra_fields {
            self.text("0");
        }
        let bytes = &mut self.frames.bytes;
        let sum = usize::from(checksum(&bytes[self.start..]));
        match (self.checksum, self.short_checksum && sum < 16) {
            (false, _) => {}
            (true, true) => bytes.extend_from_slice(&[b'*', HEX[sum]]),
            (true, false) => bytes.extend_from_slice(&[b'*', HEX[sum >> 4], HEX[sum & 15]]),
        }
        self.frame(b"\r\n");
    }

    /// Continues the present field.
    pub fn append(&mut self, text: &str) -> &mut Self {
        self.frames.bytes.extend_from_slice(text.as_bytes());
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.empty(1).append(text)
    }

    pub fn empty(&mut self, fields: usize) -> &mut Self {
        for _ in 0..fields {
            self.frames.bytes.push(b',');
        }
        self
    }

    /// Continues the present field with a number of at least `width` digits.
    pub fn digits(&mut self, mut value: u64, width: usize) -> &mut Self {
        if width == 2 && value < 100 {
            self.frames.bytes.extend_from_slice(&[b'0' + value as u8 / 10, b'0' + value as u8 % 10]);
            return self;
        }
        let (mut digits, mut first) = ([b'0'; 20], 20);
        while value > 0 {
            first -= 1;
            digits[first] += (value % 10) as u8;
            value /= 10;
        }
        self.frames.bytes.extend_from_slice(&digits[first.min(20 - width)..]);
        self
    }

    pub fn whole(&mut self, value: impl Into<u64>, width: usize) -> &mut Self {
        self.empty(1).digits(value.into(), width)
    }

    /// Empty for `None`.
    pub fn real(&mut self, value: impl Into<Option<f64>>, decimals: u8) -> &mut Self {
        self.empty(1);
        let Some(value) = value.into() else { return self };
        let units = (value.abs() * scale(decimals) as f64 + 0.5) as u64;
        self.append(if value < 0.0 && units > 0 { "-" } else { "" }).fixed(units, 1, decimals)
    }

    /// Degrees that never round up to 360.
    pub fn bearing(&mut self, degrees: impl Into<Option<f64>>, decimals: u8) -> &mut Self {
        let last = 360.0 - 0.5 / scale(decimals) as f64;
        self.real(degrees.into().map(|degrees| if degrees >= last { 0.0 } else { degrees }), decimals)
    }

    fn fixed(&mut self, units: u64, width: usize, decimals: u8) -> &mut Self {
        self.digits(units / scale(decimals), width);
        if decimals > 0 { self.append(".").digits(units % scale(decimals), decimals.into()) } else { self }
    }

    /// Latitude and longitude as four fields.
    pub fn position(&mut self, degrees: Option<(f64, f64)>, decimals: u8) -> &mut Self {
        let Some((latitude, longitude)) = degrees else { return self.empty(4) };
        for (degrees, width, sides) in [(latitude, 2, ["N", "S"]), (longitude, 3, ["E", "W"])] {
            let degree = 60 * scale(decimals);
            let units = (degrees.abs() * degree as f64 + 0.5) as u64;
            self.whole(units / degree, width)
                .fixed(units % degree, 2, decimals)
                .text(sides[usize::from(degrees < 0.0)]);
        }
        self
    }

    pub fn time(&mut self, utc: DateTime<Utc>, decimals: u8) -> &mut Self {
        let time = utc.time();
        let nanos = u64::from(time.second()) * 1_000_000_000 + u64::from(time.nanosecond());
        self.whole(time.hour(), 2).digits(time.minute().into(), 2).fixed(nanos / scale(9 - decimals), 2, decimals)
    }

    /// As ddmmyy.
    pub fn date(&mut self, utc: DateTime<Utc>) -> &mut Self {
        let date = utc.date_naive();
        self.whole(date.day(), 2).digits(date.month().into(), 2).digits(date.year().rem_euclid(100) as u64, 2)
    }
}

fn scale(decimals: u8) -> u64 {
    10u64.pow(decimals.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn written(write: impl FnOnce(&mut Writer) -> &mut Writer) -> String {
        let mut writer = Writer::default();
        String::from_utf8(write(&mut writer).frames.bytes.clone()).unwrap()
    }

    #[rstest]
    #[case(31.822_209_3, 117.115_209_5, 6, ",3149.332558,N,11706.912570,E")]
    #[case::carries_into_degrees(-8.999_999_9, -0.000_000_1, 4, ",0900.0000,S,00000.0000,W")]
    #[case(1.5, 2.25, 0, ",0130,N,00215,E")]
    fn writes_a_position(#[case] latitude: f64, #[case] longitude: f64, #[case] decimals: u8, #[case] text: &str) {
        assert_eq!(written(|writer| writer.position(Some((latitude, longitude)), decimals)), text);
    }

    #[test]
    fn rounds_without_surprises() {
        let text =
            written(|writer| writer.real(-0.0004, 3).real(-0.337, 3).real(9.996, 2).real(None, 1).bearing(359.996, 2));
        assert_eq!(text, ",0.000,-0.337,10.00,,0.00");
    }
}
