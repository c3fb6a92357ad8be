//! The readings of one epoch, gathered.

use crate::analysis::reading::{Quantity, Reading, Source, Values, set_bits};
use crate::protocol::nmea::parse::Decimal;

/// It runs from the first position message with its time to the first with another.
#[derive(Clone, Default)]
pub struct Epoch {
    /// None until its first position message.
    pub time: Option<Decimal>,
    /// Seconds since the epoch before, if that is known and was earlier.
    pub step: Option<f64>,
    /// Where its first position message starts.
    pub offset: u64,
    /// Each value as it was first given.
    pub values: Values,
    sources: [Source; Quantity::COUNT],
    talker: Option<[u8; 2]>,
    /// A bit for each source that came.
    pub came: u32,
    /// A bit for each source that came without this epoch's time, and so may belong to the next.
    unplaced: u32,
    /// The first reading of each such source, and where it starts.
    unplaced_readings: [(Values, u64); Source::COUNT],
}

impl Epoch {
    pub fn clear(&mut self) {
        self.time = None;
        self.step = None;
        self.talker = None;
        self.came = 0;
        self.unplaced = 0;
        self.values.clear();
    }

    pub fn has_fix(&self) -> bool {
        self.values.has_fix() == Some(true)
    }

    /// Messages of one epoch may print its time with different decimals.
    pub fn is_at(&self, time: Decimal, source: Source) -> bool {
        self.time.is_some_and(|own| {
            let apart = Quantity::Time.difference(time.value, own.value).abs();
            apart < 1e-4 || apart < own.step.max(time.step) - 1e-4 && !self.has(source)
        })
    }

    pub fn has(&self, source: Source) -> bool {
        self.came >> source.index() & 1 == 1
    }

    /// Whether a message tells of the same solution as the others. Some receivers add one for each constellation.
    pub fn admits(&mut self, reading: &Reading) -> bool {
        let is_main = |talker: [u8; 2]| matches!(&talker, b"GP" | b"GN");
        let Some(talker) = reading.talker else { return !self.has(reading.source) };
        let first = *self.talker.get_or_insert(talker);
        !self.has(reading.source) && (talker == first || is_main(talker) && is_main(first))
    }

    /// The value, and the message that gave it.
    #[inline]
    pub fn witness(&self, quantity: Quantity) -> Option<(Decimal, Source)> {
        self.values.get(quantity).map(|value| (value, self.sources[quantity as usize]))
    }

    #[inline]
    pub fn put(&mut self, quantity: Quantity, value: Decimal, source: Source) {
        self.values.put(quantity, value);
        self.sources[quantity as usize] = source;
    }

    pub fn keep_unplaced(&mut self, reading: &Reading, offset: u64) {
        let index = reading.source.index();
        if self.unplaced >> index & 1 == 0 && reading.values.iter().next().is_some() {
            self.unplaced |= 1 << index;
            self.unplaced_readings[index] = (reading.values.clone(), offset);
        }
    }

    pub fn unplaced(&self) -> impl Iterator<Item = (Source, &Values, u64)> {
        set_bits(self.unplaced.into()).map(|index| {
            let (values, offset) = &self.unplaced_readings[index];
            (Source::at(index), values, *offset)
        })
    }

    /// Takes from the unplaced readings what no other message gave, apart from the time.
    pub fn fill_in(&mut self) {
        use Quantity::*;
        for index in set_bits(self.unplaced.into()) {
            for (quantity, value) in self.unplaced_readings[index].0.iter() {
                if !self.values.has(quantity) && !matches!(quantity, Fix | Time | Date | GpsTime | GpsDay | Week) {
                    self.values.put(quantity, value);
                    self.sources[quantity as usize] = Source::at(index);
                }
            }
        }
    }
}
