//! What one message says of time, position and motion, in units that all messages share.

mod pqtm;
mod quantity;
mod rtcm;
mod sirf;
mod standard;

pub use quantity::{Clock, Quantity, Values, set_bits};

use super::place::Position;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::gps_time::{DAY_SECONDS, FIRST_DAY, ROLLOVER_WEEKS};
use crate::protocol::message;
use crate::protocol::nmea::parse::{self, Decimal};
use crate::protocol::nmea::{InView, Kind, Standard, System};
use crate::protocol::value::{Fields, Value};
use std::fmt;

/// Below this many m/s receivers hold their course, whatever the velocity says.
const COURSE_SPEED: f64 = 1.0;
/// Degrees by which a receiver's smoothed course may trail its velocity.
const COURSE_SMOOTHING: f64 = 10.0;

/// A kind of message that has a reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Source(u8);

impl Source {
    /// The standard sentences come first, in the order of [`Kind`].
    #[rustfmt::skip]
    const NAMES: [&str; 30] = [
        "GGA", "RMC", "GLL", "GNS", "ZDA", "GST", "GRS", "VTG", "GSA", "GSV",
        "PQTMPVT", "PQTMVEL", "PQTMDOP", "PQTMEPE", "PQTMPL", "PQTMODO", "PQTMGEOFENCESTATUS", "PQTMSVINSTATUS",
        "MID2", "MID41",
        "MID4", "MID7", "MID9", "MID52",
        "RTCM1005", "the GPS MSM", "the GLONASS MSM", "the Galileo MSM", "the QZSS MSM", "the BDS MSM",
    ];
    const FIRST_WITH_OWN_TIMING: usize = 20;
    pub const COUNT: usize = Self::NAMES.len();

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|known| *known == name).map(Self::at)
    }

    pub fn at(index: usize) -> Self {
        Self(index as u8)
    }

    pub fn of(kind: Kind) -> Self {
        Self(kind as u8)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn is_sentence(self) -> bool {
        !self.name().starts_with("MID") && !self.name().starts_with("RTCM") && !self.is_observation()
    }

    pub fn is_observation(self) -> bool {
        self.name().ends_with("MSM")
    }

    /// It is timed by a pulse or by the measurements, not by the fix.
    pub fn has_own_timing(self) -> bool {
        self.index() >= Self::FIRST_WITH_OWN_TIMING
    }

    /// It ends when a survey does, or when the last satellite of a system sets. GPS satellites never all set.
    pub fn may_stop(self) -> bool {
        self.name() == "PQTMSVINSTATUS" || self.is_observation() && self.name() != "the GPS MSM"
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self.index()]
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A value as it follows from other fields of the same message.
#[derive(Clone, Copy, Debug)]
pub struct Restated {
    pub quantity: Quantity,
    pub value: Decimal,
    /// Those fields, in words.
    pub from: &'static str,
}

/// The satellites of a binary message, by the numbers that their system gives them.
#[derive(Clone, Debug, Default)]
pub enum Satellites {
    #[default]
    None,
    Used(Vec<u32>),
    /// Angles and C/N0 are in tenths.
    InView(Vec<InView>),
    /// With the range of each in metres.
    Observed(System, Vec<u32>, Vec<f64>),
}

/// One is reused for all messages, since most of them fill little of it.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub source: Source,
    /// Only standard sentences have one.
    pub talker: Option<[u8; 2]>,
    /// For a message with time, fix status and position, the time that it counts by: UTC, or GPS time in SiRF
    /// binary. These messages mark out the epochs.
    pub epoch_clock: Option<Quantity>,
    pub values: Values,
    pub restated: Vec<Restated>,
    pub satellites: Satellites,
    /// Where a base station says that it stands.
    pub station: Option<Position>,
}

impl Reading {
    /// Returns whether the frame has a reading.
    pub fn read(&mut self, frame: &Frame<'_>) -> bool {
        match Standard::from_frame(frame) {
            Some(sentence) => self.read_standard(&sentence),
            None => self.read_other(frame),
        }
    }

    pub fn read_standard(&mut self, sentence: &Standard<'_>) -> bool {
        if matches!(sentence.kind, Kind::Rlm | Kind::Txt) || sentence.is_logged() {
            return false;
        }
        self.begin(Source::of(sentence.kind), Some(sentence.talker));
        standard::read(sentence, self);
        true
    }

    /// For all but standard sentences.
    pub fn read_other(&mut self, frame: &Frame<'_>) -> bool {
        let Some(name) = message::name(frame) else { return false };
        let msm = rtcm::msm(&name);
        let source = Source::named(msm.map_or(&name, |(_, name)| name));
        // A sentence can have any address, that of a binary message too.
        if frame.kind.is_sentence() != name.starts_with('P') {
            return false;
        }
        let Some(source) = source else { return false };
        self.begin(source, None);
        let fields = Named(message::decode(frame));
        match (frame.kind, msm) {
            (FrameKind::Rtcm3, Some((system, _))) => rtcm::read_msm(system, &fields, self),
            (FrameKind::Rtcm3, None) => self.station = fields.place(),
            (FrameKind::Sirf, _) => sirf::read(&name, &fields, self),
            _ => pqtm::read(&name, &fields, self),
        }
        true
    }

    pub fn has_fix(&self) -> Option<bool> {
        self.values.has_fix()
    }

    /// `GNGGA`, `PQTMPVT`.
    pub fn address(&self) -> impl fmt::Display + use<> {
        let (talker, source) = (self.talker, self.source);
        fmt::from_fn(move |f| write!(f, "{}{source}", talker.as_ref().map_or(&[][..], |talker| talker).escape_ascii()))
    }

    fn begin(&mut self, source: Source, talker: Option<[u8; 2]>) {
        self.source = source;
        self.talker = talker;
        self.epoch_clock = None;
        self.values.clear();
        self.restated.clear();
        self.satellites = Satellites::None;
        self.station = None;
    }

    #[inline]
    fn put(&mut self, quantity: Quantity, value: Option<Decimal>) {
        if let Some(value) = value {
            self.values.put(quantity, value);
        }
    }

    /// Gives a value that follows from other fields. If the message also states it, the two must agree.
    #[inline]
    fn derive(&mut self, quantity: Quantity, from: &'static str, value: Option<Decimal>) {
        match value {
            Some(value) if self.values.has(quantity) => self.restated.push(Restated { quantity, value, from }),
            value => self.put(quantity, value),
        }
    }

    /// `quantity` is the root of the sum of the squares of `parts`.
    fn derive_length(&mut self, quantity: Quantity, from: &'static str, parts: [Option<Decimal>; 2]) {
        if let [Some(first), Some(second)] = parts {
            self.derive(quantity, from, Some(first.hypot(second)));
        }
    }

    fn put_fix(&mut self, has_fix: Option<bool>) {
        self.put(Quantity::Fix, has_fix.map(|has_fix| Decimal::exact(has_fix.into())));
    }

    fn put_heights(&mut self, altitude: Option<Decimal>, separation: Option<Decimal>) {
        self.put(Quantity::Altitude, altitude);
        self.put(Quantity::Separation, separation);
        let height = altitude.zip(separation).map(|(altitude, separation)| altitude.plus(separation));
        self.put(Quantity::Height, height);
    }

    /// Receivers print 0, or 99 and more, for a DOP that they do not have.
    fn put_dop(&mut self, quantity: Quantity, dop: Option<Decimal>) {
        self.put(quantity, dop.filter(|dop| dop.value != 0.0 && dop.value < 99.0));
    }

    /// After the speed and course that the message states.
    fn put_velocity(&mut self, north: Option<Decimal>, east: Option<Decimal>, up: Option<Decimal>) {
        self.put(Quantity::North, north);
        self.put(Quantity::East, east);
        self.put(Quantity::Up, up);
        let (Some(north), Some(east)) = (north, east) else { return };
        let speed = north.hypot(east);
        self.derive(Quantity::Speed, "velocity", Some(speed));
        if speed.value > COURSE_SPEED {
            let value = east.value.atan2(north.value).to_degrees().rem_euclid(360.0);
            let step = (speed.step / speed.value).to_degrees() + COURSE_SMOOTHING;
            self.derive(Quantity::Course, "velocity", Some(Decimal { value, step }));
        }
    }

    fn put_time_of_week(&mut self, seconds: Option<Decimal>) {
        let Some(seconds) = seconds else { return };
        self.values.put(Quantity::GpsTime, Decimal { value: seconds.value.rem_euclid(DAY_SECONDS), ..seconds });
        self.values.put(Quantity::GpsDay, Decimal::exact((seconds.value / DAY_SECONDS).floor()));
    }

    /// For a message that tells both UTC and GPS time.
    fn relate_time_scales(&mut self) {
        let (Some(utc), Some(gps)) = (self.values.get(Quantity::Time), self.values.get(Quantity::GpsTime)) else {
            return;
        };
        let leap = Quantity::Time.difference(gps.value, utc.value);
        let leap_seconds = Decimal { value: leap, step: utc.step + gps.step };
        self.derive(Quantity::LeapSeconds, "time of week and UTC", Some(leap_seconds));
        if let Some(date) = self.values.get(Quantity::Date) {
            let [day, week] = gps_day_and_week(date.value, utc.value + leap);
            self.derive(Quantity::GpsDay, "date", Some(day));
            self.derive(Quantity::Week, "date", Some(week));
        }
    }
}

/// The day of the GPS week, and the week modulo 1024, at `seconds` of GPS time after the start of a UTC day.
pub fn gps_day_and_week(date: f64, seconds: f64) -> [Decimal; 2] {
    // The half millisecond keeps binary rounding from putting midnight into the day before.
    let days = date as i64 - FIRST_DAY + ((seconds + 5e-4) / DAY_SECONDS).floor() as i64;
    [days.rem_euclid(7), days.div_euclid(7).rem_euclid(ROLLOVER_WEEKS)].map(|count| Decimal::exact(count as f64))
}

fn day_number(date: chrono::NaiveDate) -> Decimal {
    Decimal::exact(date.to_epoch_days().into())
}

/// The fields of a proprietary or binary message.
struct Named(Fields);

impl Named {
    fn value(&self, name: &str) -> &Value {
        const EMPTY: &Value = &Value::EMPTY;
        self.0.iter().find(|field| field.0 == name).map_or(EMPTY, |field| &field.1)
    }

    fn text(&self, name: &str) -> &[u8] {
        if let Value::Text(text) = self.value(name) { text.as_bytes() } else { &[] }
    }

    /// A number in a sentence.
    fn printed(&self, name: &str) -> Option<Decimal> {
        parse::decimal(self.text(name))
    }

    fn number(&self, name: &str) -> Option<f64> {
        self.value(name).number()
    }

    /// A number in a binary message.
    fn in_steps(&self, name: &str, step: f64) -> Option<Decimal> {
        self.number(name).map(|value| Decimal { value, step })
    }

    fn list(&self, name: &str) -> impl Iterator<Item = f64> {
        self.value(name).items().iter().filter_map(Value::number)
    }

    /// From its `x`, `y` and `z`.
    fn place(&self) -> Option<Position> {
        let (x, y, z) = (self.number("x")?, self.number("y")?, self.number("z")?);
        let (latitude, longitude, height) = map_3d::ecef2geodetic(x, y, z, map_3d::Ellipsoid::WGS84);
        Some([latitude.to_degrees(), longitude.to_degrees(), height])
            .filter(|place| place.iter().all(|n| n.is_finite()))
    }
}
