//! A module's position and time against the rig's surveyed position and its clock.

use super::clock;
use super::place::{self, Position};
use super::reading::{Quantity, Reading};
use super::statistics::{median, sorted};
use crate::protocol::frame::Frame;
use crate::protocol::gps_time::DAY_SECONDS;

pub const POSITION_ERROR: &str = "position_error";
pub const HEIGHT_ERROR: &str = "height_error";
pub const CLOCK_ERROR: &str = "clock_error";
pub const STATISTICS: [&str; 3] = [POSITION_ERROR, HEIGHT_ERROR, CLOCK_ERROR];
/// The median of the first of these is as good as that of all.
const MAX_SAMPLES: usize = 65_536;

/// How far off a value is.
pub struct Departure {
    pub value: f64,
    pub unit: &'static str,
    pub words: String,
}

#[derive(Default)]
pub struct AgainstRig {
    reference: Option<Position>,
    reading: Reading,
    /// Metres east, north and up from the reference.
    offsets: [Vec<f64>; 3],
    /// Seconds by which the module is ahead: from messages with a date, and from those with only the time of day.
    dated: Option<f64>,
    undated: Option<f64>,
}

impl AgainstRig {
    pub fn new(reference: Option<Position>) -> Self {
        Self { reference, ..Self::default() }
    }

    /// `unix` is the rig's time when the frame came.
    pub fn feed(&mut self, frame: &Frame<'_>, unix: Option<f64>) {
        if !self.reading.read(frame) || self.reading.epoch_clock.is_none() || self.reading.has_fix() != Some(true) {
            return;
        }
        let values = &self.reading.values;
        if let Some(([latitude, longitude, height], place)) = self.reference.zip(values.place())
            && self.offsets[0].len() < MAX_SAMPLES
        {
            let [east, north] = place::over_ground([latitude, longitude], place);
            self.offsets[0].push(east);
            self.offsets[1].push(north);
            self.offsets[2].extend(values.value(Quantity::Height).map(|own| own - height));
        }
        if let Some((time, unix)) = values.value(Quantity::Time).zip(unix) {
            let (ahead, latest) = match values.value(Quantity::Date) {
                Some(date) => (date * DAY_SECONDS + time - unix, &mut self.dated),
                None => (Quantity::Time.difference(time, unix % DAY_SECONDS), &mut self.undated),
            };
            // The message that was held up least tells best.
            *latest = Some(latest.map_or(ahead, |latest| latest.max(ahead)));
        }
    }

    /// One of [`STATISTICS`]; None if no fix has told it.
    pub fn departure(&self, statistic: &str) -> Option<Departure> {
        let middle = |axis: usize| median(&sorted(self.offsets[axis].iter().copied()));
        Some(match statistic {
            POSITION_ERROR => {
                let offset = [middle(0)?, middle(1)?];
                let words = format!("{} of the reference", place::in_words(offset));
                Departure { value: place::length(offset), unit: "m", words }
            }
            HEIGHT_ERROR => {
                let up = middle(2)?;
                Departure { value: up.abs(), unit: "m", words: format!("{} the reference", place::height_in_words(up)) }
            }
            _ => {
                // A message with a date may stand late in its epoch, so one without tells the seconds better.
                let ahead = match (self.dated, self.undated) {
                    (Some(dated), Some(undated)) => dated + Quantity::Time.difference(undated, dated).clamp(0.0, 1.0),
                    (dated, undated) => dated.or(undated)?,
                };
                Departure { value: ahead, unit: "s", words: format!("a clock that is {}", clock::in_words(ahead)) }
            }
        })
    }
}
