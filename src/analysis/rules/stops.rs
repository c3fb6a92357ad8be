//! During a fix, a message that came regularly does not stop while the others go on.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use crate::analysis::reading::{Clock, Source, set_bits};

/// Times that a message must have come, and turns that it must then miss.
const REGULAR: u32 = 3;
const TURNS: f64 = 5.0;
/// Shorter gaps are for the rule on missed epochs.
const LEAST_SECONDS: f64 = 5.0;

/// Both count, since a sleep makes the seconds long and a faster fix rate makes the epochs many.
#[derive(Clone, Copy, Default)]
struct Span {
    epochs: f64,
    seconds: f64,
}

#[derive(Clone, Copy, Default)]
struct Turns {
    times: u32,
    absent: Span,
    longest: Span,
}

#[derive(Default)]
pub struct Stops {
    /// A bit for each source that has come.
    watched: u32,
    turns: [Turns; Source::COUNT],
}

impl Stops {
    pub fn forget(&mut self) {
        self.watched = 0;
    }

    pub fn feed(&mut self, epoch: &Epoch, findings: &mut Findings) {
        if !epoch.has_fix() {
            return self.forget();
        }
        let step = epoch.step.unwrap_or_default();
        for index in set_bits((self.watched | epoch.came).into()) {
            let (source, turns) = (Source::at(index), &mut self.turns[index]);
            if self.watched >> index & 1 == 0 {
                *turns = Turns { times: 1, ..Turns::default() };
                self.watched |= u32::from(!source.may_stop()) << index;
                continue;
            }
            let absent = Span { epochs: turns.absent.epochs + 1.0, seconds: turns.absent.seconds + step };
            let longest = turns.longest;
            turns.absent = absent;
            if turns.times >= REGULAR {
                findings.judged(Rule::MessageStops);
            }
            if epoch.has(source) {
                let longest =
                    Span { epochs: longest.epochs.max(absent.epochs), seconds: longest.seconds.max(absent.seconds) };
                *turns = Turns { times: turns.times.saturating_add(1), absent: Span::default(), longest };
            } else if turns.times >= REGULAR
                && absent.epochs > TURNS * longest.epochs
                && absent.seconds > LEAST_SECONDS.max(TURNS * longest.seconds)
            {
                let (at, every) = (Clock(epoch.time.unwrap_or_default().value), longest.seconds);
                let detail =
                    format_args!("{source} came every {every:.1} s, and not in the {:.0} s to {at}", absent.seconds);
                findings.add(Rule::MessageStops, epoch.offset, detail);
                self.watched &= !(1 << index);
            }
        }
    }
}
