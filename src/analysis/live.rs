//! What a module's output says now: its fix, its satellites, and how often each message comes.

use super::cadence::{Cadence, Group, Sighting};
use super::derived::{Derived, SATELLITE};
use super::reading::{Quantity, Reading, Satellites};
use crate::device::contract::Numbering;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::message;
use crate::protocol::value::{Fields, Value};
use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

/// Longer than the slowest default rate, GSV every 5 s. What is older is not shown as present.
const FRESH: Duration = Duration::from_secs(6);
/// Rates and the line's load are taken over this long.
const RECENT: Duration = Duration::from_secs(5);
/// Over less than this, the lateness of single messages spoils a rate.
const SHORTEST_SPAN: Duration = Duration::from_millis(1600);
/// Bounds a line that is full of garbage with right checksums.
const MOST_NAMES: usize = 200;

pub struct Live {
    pub start: Duration,
    reading: Reading,
    /// The latest of each quantity, and when it came.
    values: [Option<(Duration, f64)>; Quantity::COUNT],
    gga_quality: Option<(Duration, f64)>,
    derived: Derived,
    satellites: (Duration, Vec<Satellite>),
    /// Of SiRF binary, which lists them apart from those in view.
    used: Vec<u32>,
    epoch: Option<f64>,
    pub messages: BTreeMap<String, Seen>,
    /// The size of each recent frame.
    bytes: VecDeque<(Duration, usize)>,
    pub stray_bytes: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Satellite {
    /// Its talker, if the numbering does not tell the system.
    pub system: String,
    pub id: u32,
    pub cn0: Option<f64>,
    pub is_used: bool,
}

/// One kind of message.
#[derive(Default)]
pub struct Seen {
    /// Since the start.
    pub cadence: Cadence,
    pub has_checksum: bool,
    /// When its recent epochs came; two are kept, however old.
    recent: VecDeque<Duration>,
}

impl Seen {
    /// Epochs a second. None until it has come for two seconds or so, and 0 if it has stopped.
    pub fn rate(&self, now: Duration) -> Option<f64> {
        let (&first, &last) = (self.recent.front()?, self.recent.back()?);
        let interval = Some(last - first).filter(|span| *span >= SHORTEST_SPAN)? / (self.recent.len() as u32 - 1);
        Some(if now > last + 2 * interval + Duration::from_secs(1) { 0.0 } else { 1.0 / interval.as_secs_f64() })
    }
}

impl Live {
    pub fn new(numbering: Vec<Numbering>, start: Duration) -> Self {
        Self {
            start,
            reading: Reading::default(),
            values: [None; Quantity::COUNT],
            gga_quality: None,
            derived: Derived::new(numbering),
            satellites: Default::default(),
            used: Vec::new(),
            epoch: None,
            messages: BTreeMap::new(),
            bytes: VecDeque::new(),
            stray_bytes: 0,
        }
    }

    pub fn feed(&mut self, at: Duration, frame: &Frame<'_>, is_intact: bool) {
        let line_end = if frame.kind.is_sentence() { 2 } else { 0 };
        self.bytes.push_back((at, frame.bytes.len() + line_end));
        while self.bytes.pop_front_if(|(then, _)| *then + RECENT <= at).is_some() {}
        if frame.kind == FrameKind::Stray {
            self.stray_bytes += frame.bytes.len();
        }
        let Some(name) = message::name(frame).filter(|_| is_intact) else { return };
        self.count(at, &name, frame);
        self.read_values(at, frame);
        if name == "GGA" && self.reading.has_fix().is_some() {
            self.gga_quality = field(&message::decode(frame), "quality").number().map(|quality| (at, quality));
        }
        let mut in_view = Vec::new();
        self.derived.feed(frame, |name, fields| in_view.extend((name == SATELLITE).then(|| satellite(&fields))));
        if !in_view.is_empty() {
            self.satellites = (at, in_view);
        }
    }

    fn count(&mut self, at: Duration, name: &str, frame: &Frame<'_>) {
        if self.messages.len() == MOST_NAMES && !self.messages.contains_key(name) {
            return;
        }
        let time = message::time_of_day(frame);
        self.epoch = time.or(self.epoch);
        let seen = self.messages.entry(name.into()).or_default();
        let before = seen.cadence.epochs;
        seen.cadence.add(Sighting { at: at.as_secs_f64(), time, group: Group::of(name, self.epoch) });
        seen.has_checksum = frame.kind != FrameKind::NmeaNoChecksum;
        if seen.cadence.epochs > before {
            seen.recent.push_back(at);
            while seen.recent.len() > 2 && seen.recent[0] + RECENT < at {
                seen.recent.pop_front();
            }
        }
    }

    fn read_values(&mut self, at: Duration, frame: &Frame<'_>) {
        if !self.reading.read(frame) {
            return;
        }
        for (quantity, decimal) in self.reading.values.iter() {
            self.values[quantity as usize] = Some((at, decimal.value));
        }
        match &self.reading.satellites {
            Satellites::Used(ids) if !ids.is_empty() || self.reading.has_fix() == Some(false) => {
                self.used.clone_from(ids)
            }
            Satellites::InView(in_view) => {
                let satellites = in_view.iter().map(|view| Satellite {
                    system: if view.id <= 32 { "GPS" } else { "SBAS" }.into(),
                    id: view.id,
                    cn0: view.cn0.filter(|&tenths| tenths > 0).map(|tenths| f64::from(tenths) / 10.0),
                    is_used: self.used.contains(&view.id),
                });
                self.satellites = (at, satellites.collect());
            }
            _ => {}
        }
    }

    pub fn value(&self, quantity: Quantity, now: Duration) -> Option<f64> {
        fresh(self.values[quantity as usize], now)
    }

    /// None while no message tells.
    pub fn has_fix(&self, now: Duration) -> Option<bool> {
        self.value(Quantity::Fix, now).map(|fix| fix != 0.0)
    }

    pub fn gga_quality(&self, now: Duration) -> Option<f64> {
        fresh(self.gga_quality, now)
    }

    pub fn satellites(&self, now: Duration) -> &[Satellite] {
        let (at, satellites) = &self.satellites;
        fresh(Some((*at, &satellites[..])), now).unwrap_or_default()
    }

    pub fn bytes_a_second(&self, now: Duration) -> f64 {
        let recent = self.bytes.iter().filter(|(at, _)| *at + RECENT > now);
        let time = now.saturating_sub(self.start).clamp(Duration::from_secs(1), RECENT);
        recent.map(|(_, bytes)| bytes).sum::<usize>() as f64 / time.as_secs_f64()
    }

    /// The share of the line's time that the output takes, at ten bits a byte.
    pub fn line_load(&self, baud: u32, now: Duration) -> f64 {
        self.bytes_a_second(now) * 10.0 / f64::from(baud)
    }

    /// For how long not a byte has come.
    pub fn silence(&self, now: Duration) -> Duration {
        now.saturating_sub(self.bytes.back().map_or(self.start, |(at, _)| *at))
    }
}

fn fresh<T>(value: Option<(Duration, T)>, now: Duration) -> Option<T> {
    value.filter(|(at, _)| *at + FRESH >= now).map(|(_, value)| value)
}

fn field(fields: &Fields, name: &str) -> Value {
    fields.iter().find(|field| field.0 == name).map_or(Value::EMPTY, |field| field.1.clone())
}

fn satellite(fields: &Fields) -> Satellite {
    let system = Some(field(fields, "system")).filter(|system| !system.is_empty());
    Satellite {
        system: system.unwrap_or_else(|| field(fields, "talker")).to_string(),
        id: field(fields, "id").number().unwrap_or_default() as u32,
        cn0: field(fields, "cn0").number().filter(|&cn0| cn0 > 0.0),
        is_used: field(fields, "used").number() == Some(1.0),
    }
}
