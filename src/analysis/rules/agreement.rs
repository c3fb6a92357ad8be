//! Every message against itself, and against the others of its epoch.
//!
//! Position, height, speed, course, date and fix status are at fault the first time that two messages with the same
//! time differ in them. Everything else must be wrong in three epochs in a row.

use super::epoch::Epoch;
use super::finding::{Findings, Quoted, Rule};
use super::tolerance::{Between, Streak, Tolerance, rule_of};
use crate::analysis::clock;
use crate::analysis::reading::{Clock, Quantity, Reading, Restated, Source};
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::gps_time::DAY_SECONDS;
use crate::protocol::nmea::parse::{self, Decimal};
use crate::protocol::nmea::{Kind, Standard};
use std::fmt;

const KMH_A_KNOT: f64 = 1.852;
/// Between epochs further apart than this there may be others, of which only untimed messages tell.
const LONGEST_STEP: f64 = 1.05;
/// SiRF's ZDA tells the time of the last pulse, which need not be that of the fix.
const PULSE_SLACK: f64 = 0.999;

type Streaks = [[Streak; Quantity::COUNT]; Source::COUNT];

#[derive(Default)]
pub struct Agreement {
    tolerance: Tolerance,
    between_fields: Streaks,
    between_messages: Streaks,
}

impl Agreement {
    pub fn new(tolerance: Tolerance) -> Self {
        Self { tolerance, ..Self::default() }
    }

    pub fn forget(&mut self) {
        *self = Self::new(self.tolerance);
    }

    /// The fields of one message against each other.
    pub fn check_fields(&mut self, reading: &Reading, frame: &Frame<'_>, findings: &mut Findings) {
        let source = reading.source;
        // A proprietary message names its maker, and so its specification.
        let tolerance =
            Tolerance { knows_variant: self.tolerance.knows_variant || reading.talker.is_none(), ..self.tolerance };
        for &Restated { quantity, value, from } in &reading.restated {
            let Some(stated) = reading.values.get(quantity) else { continue };
            findings.judged(rule_of(quantity));
            let breach = tolerance.breach(quantity, [stated, value], 0.0, Between::Fields);
            if self.between_fields[source.index()][quantity as usize].persists(breach.is_some())
                && let Some(rule) = breach
            {
                let [stated, value] = [stated, value].map(|one| quantity.show(one.value));
                let detail = format_args!("{source} gives {stated}, but by its {from} {value}{}", Shown(frame));
                findings.add(rule, frame.offset, detail);
            }
        }
    }

    /// A message that has the time of `epoch`.
    pub fn add(&mut self, epoch: &mut Epoch, reading: &Reading, frame: &Frame<'_>, findings: &mut Findings) {
        let (source, mut is_reported) = (reading.source, false);
        for (quantity, value) in reading.values.iter() {
            let Some((known, witness)) = epoch.witness(quantity) else {
                epoch.put(quantity, value, source);
                continue;
            };
            if quantity == Quantity::Time || quantity != Quantity::Fix && !epoch.has_fix() {
                continue;
            }
            findings.judged(rule_of(quantity));
            let breach = self.tolerance.breach(quantity, [value, known], 0.0, Between::Messages);
            let persists = self.between_messages[source.index()][quantity as usize].persists(breach.is_some());
            if let Some(rule) = breach
                && (persists || !may_trail(quantity))
                && !is_reported
            {
                let clash = Clash { quantity, value: (value.value, source), other: (known.value, witness) };
                findings.add(rule, frame.offset, format_args!("{clash}{}", Shown(frame)));
                is_reported = rule != Rule::UnusualValue;
            }
        }
    }

    /// The messages that came between two epochs without the time of either: each must fit one, or lie between.
    pub fn check_unplaced(&mut self, before: &Epoch, after: &Epoch, findings: &mut Findings) {
        let (Some(step), Some(time)) = (after.step, before.time) else { return };
        let both_have_a_fix = before.has_fix() && after.has_fix();
        for (source, values, offset) in before.unplaced() {
            let mut is_reported = false;
            for (quantity, value) in values.iter() {
                let (Some((first, witness)), Some((second, _))) = (before.witness(quantity), after.witness(quantity))
                else {
                    continue;
                };
                let is_time = matches!(quantity, Quantity::Time | Quantity::GpsTime | Quantity::Date);
                if witness == source || !both_have_a_fix && quantity != Quantity::Fix || step > LONGEST_STEP && !is_time
                {
                    continue;
                }
                let change = quantity.difference(second.value, first.value);
                let middle = Decimal { value: first.value + change / 2.0, ..first };
                let slack = match quantity {
                    Quantity::Time if source == Source::of(Kind::Zda) => change.abs() / 2.0 + PULSE_SLACK,
                    _ if is_time => change.abs() / 2.0,
                    // What changes this much in an epoch may stray as much in between.
                    _ => change.abs() * 1.5,
                };
                findings.judged(rule_of(quantity));
                let breach = self.tolerance.breach(quantity, [value, middle], slack, Between::Messages);
                if self.between_messages[source.index()][quantity as usize].persists(breach.is_some())
                    && let Some(rule) = breach
                    && !is_reported
                {
                    let clash = Clash { quantity, value: (value.value, source), other: (first.value, witness) };
                    findings.add(rule, offset, format_args!("{clash}, at {}", Clock(time.value)));
                    is_reported = rule != Rule::UnusualValue;
                }
            }
        }
    }
}

/// Whether a healthy receiver may update it an epoch later in one message than in another.
fn may_trail(quantity: Quantity) -> bool {
    rule_of(quantity) != Rule::EpochDisagrees || matches!(quantity, Quantity::Dimensions | Quantity::Differential)
}

struct Clash {
    quantity: Quantity,
    value: (f64, Source),
    other: (f64, Source),
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { quantity, value: (value, source), other: (other, witness) } = *self;
        write!(f, "{source} gives {}, but {witness} {}", quantity.show(value), quantity.show(other))?;
        match quantity {
            Quantity::Time => write!(f, " ({})", clock::in_words(quantity.difference(value, other))),
            Quantity::Date => write!(f, " ({})", clock::in_words((value - other) * DAY_SECONDS)),
            _ => Ok(()),
        }
    }
}

/// Quotes a sentence; the bytes of a binary message would tell a reader nothing.
pub struct Shown<'a>(pub &'a Frame<'a>);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.kind {
            FrameKind::Sirf | FrameKind::Rtcm3 => Ok(()),
            _ => write!(f, ", in {}", Quoted(self.0.bytes)),
        }
    }
}

pub fn check_speeds(vtg: &Standard<'_>, offset: u64, findings: &mut Findings) {
    if let [Some(knots), Some(kmh)] = [4, 6].map(|at| parse::decimal(vtg.field(at)))
        // The last term allows for a rounded conversion factor.
        && (knots.value * KMH_A_KNOT - kmh.value).abs() > knots.step * KMH_A_KNOT + kmh.step + 0.002 * kmh.value
    {
        let [knots, kmh] = [4, 6].map(|at| vtg.field(at).escape_ascii());
        findings.add(Rule::EpochDisagrees, offset, format_args!("{} gives {knots} knots as {kmh} km/h", vtg.address()));
    }
}
