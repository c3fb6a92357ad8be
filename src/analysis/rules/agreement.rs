//! Sentences with the same talker and time tell of the same fix.

use super::finding::{Findings, Quoted, Rule};
use crate::protocol::frame::Frame;
use crate::protocol::nmea::parse::{self, Decimal};
use crate::protocol::nmea::{Kind, Standard};
use chrono::NaiveDate;

const KMH_A_KNOT: f64 = 1.852;

/// Each value with the sentence that first gave it.
#[derive(Default)]
pub struct Agreement {
    time: Option<u32>,
    talker: [u8; 2],
    fix: Option<(Kind, bool)>,
    position: Option<(Kind, [Decimal; 2])>,
    date: Option<(Kind, NaiveDate)>,
}

impl Agreement {
    pub fn feed(
        &mut self,
        sentence: &Standard<'_>,
        time: Option<u32>,
        fix: Option<bool>,
        frame: &Frame<'_>,
        findings: &mut Findings,
    ) {
        let (kind, quoted) = (sentence.kind, Quoted(frame.bytes));
        let position = if fix == Some(true) { sentence.position() } else { None };
        if fix == Some(true) && (position.is_none() || time.is_none()) {
            return findings.add(
                Rule::FieldValue,
                frame.offset,
                format_args!("a fix without position or time, in {quoted}"),
            );
        }
        if time.is_none() || time != self.time {
            *self = Self { time, talker: sentence.talker, ..Self::default() };
        }
        if sentence.talker != self.talker {
            return;
        }
        let clashes = [
            ("the fix status", clash(&mut self.fix, kind, fix, PartialEq::eq)),
            ("the position", clash(&mut self.position, kind, position, same_place)),
            (
                "the date",
                clash(&mut self.date, kind, sentence.date(), PartialEq::eq)
                    .filter(|_| matches!(self.fix, Some((_, true)))),
            ),
        ];
        if let Some((what, Some(first))) = clashes.into_iter().find(|clash| clash.1.is_some()) {
            findings.add(
                Rule::EpochDisagrees,
                frame.offset,
                format_args!("{what} is not that of {}, in {quoted}", first.name()),
            );
        }
    }
}

/// Keeps the first value, and names its sentence if another kind of sentence differs.
fn clash<T>(
    first: &mut Option<(Kind, T)>,
    kind: Kind,
    value: Option<T>,
    same: impl Fn(&T, &T) -> bool,
) -> Option<Kind> {
    let value = value?;
    match first {
        Some((source, known)) if *source != kind => (!same(known, &value)).then_some(*source),
        _ => {
            *first = Some((kind, value));
            None
        }
    }
}

/// To the coarser sentence's last digit, which may be rounded or cut.
fn same_place(left: &[Decimal; 2], right: &[Decimal; 2]) -> bool {
    left.iter().zip(right).all(|(left, right)| (left.value - right.value).abs() <= 1.01 * left.step.max(right.step))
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
