//! How far two values of one quantity may lie apart, and which rule they break beyond that.

use super::finding::Rule;
use crate::analysis::reading::Quantity::{self, *};
use crate::device::contract::OutputFacts;
use crate::protocol::nmea::parse::Decimal;

/// Error estimates follow no common definition, so only their size is compared.
const ERROR_RATIO: f64 = 5.0;
/// Counts are taken at different stages of a solution, and with or without SBAS.
pub const COUNT_SLACK: f64 = 2.0;
/// NMEA 0183 caps GGA's count at this, and some receivers obey.
pub const CAPPED_COUNT: f64 = 12.0;
/// Receivers of unknown make weight their DOP in ways of their own. Their error ellipse may be anything.
const UNKNOWN_RATIO: f64 = 3.0;

#[derive(Clone, Copy, Default)]
pub struct Tolerance {
    pub knows_variant: bool,
    /// GGA counts signals, so up to two for each satellite.
    pub counts_signals: bool,
}

/// Whether the two values stand in one message or in two.
#[derive(Clone, Copy, PartialEq)]
pub enum Between {
    Fields,
    Messages,
}

impl Tolerance {
    pub fn new(facts: Option<&OutputFacts>) -> Self {
        Self { knows_variant: facts.is_some(), counts_signals: facts.is_some_and(|facts| facts.counts_signals) }
    }

    /// The rule that `value` breaks against `other`, if it lies further from it than `slack` and their last digits.
    #[inline]
    pub fn breach(
        self,
        quantity: Quantity,
        [value, other]: [Decimal; 2],
        slack: f64,
        between: Between,
    ) -> Option<Rule> {
        // The coarser last digit may be rounded or cut.
        let beyond = quantity.difference(value.value, other.value).abs() - 1.01 * value.step.max(other.step) - slack;
        if beyond <= 1e-9 { None } else { self.excess(quantity, value.value.min(other.value), beyond, between) }
    }

    fn excess(self, quantity: Quantity, smaller: f64, beyond: f64, between: Between) -> Option<Rule> {
        // What any receiver is allowed, and what one of unknown make.
        let (allowed, unusual) = match quantity {
            NorthError | EastError | UpError | Error2d | Error3d if between == Between::Messages => {
                ((ERROR_RATIO - 1.0) * smaller, 0.0)
            }
            NorthError | EastError | UpError | Error2d | Error3d => (0.02 * smaller, f64::INFINITY),
            Hdop | Vdop | Pdop | Gdop => (0.0, (UNKNOWN_RATIO - 1.0) * smaller),
            Used if smaller == CAPPED_COUNT => return None,
            Used if self.counts_signals => (COUNT_SLACK + smaller, 0.0),
            Used => (COUNT_SLACK, COUNT_SLACK + smaller),
            Differential | Dimensions => (0.0, 1.0),
            // For a rounded conversion factor.
            Speed | ClockDrift => (0.002 * smaller.abs(), 0.0),
            _ => (0.0, 0.0),
        };
        if beyond <= allowed {
            None
        } else if beyond <= unusual && !self.knows_variant {
            Some(Rule::UnusualValue)
        } else {
            Some(rule_of(quantity))
        }
    }
}

#[inline]
pub fn rule_of(quantity: Quantity) -> Rule {
    match quantity {
        Time | GpsTime | GpsDay | Week | LeapSeconds | ClockDrift => Rule::TimeDisagrees,
        Hdop | Vdop | Pdop | Gdop => Rule::DopDisagrees,
        NorthError | EastError | UpError | Error2d | Error3d => Rule::ErrorsDisagree,
        Used => Rule::SatellitesDisagree,
        _ => Rule::EpochDisagrees,
    }
}

/// Counts how often in a row something was wrong. A receiver's messages can trail each other by an epoch or two.
#[derive(Clone, Copy, Default)]
pub struct Streak(u8);

impl Streak {
    const PERSISTENT: u8 = 3;

    /// Returns whether it has now been wrong too often.
    #[inline]
    pub fn persists(&mut self, is_wrong: bool) -> bool {
        self.0 = if is_wrong { self.0.saturating_add(1) } else { 0 };
        self.0 >= Self::PERSISTENT
    }
}
