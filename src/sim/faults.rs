//! Ways in which the simulated module can be made to misbehave, and to vary within the rules.

use super::navigator::Epoch;
use super::wire::Frames;
use super::world::Site;
use crate::device::Variant;
use crate::protocol::sentence;
use crate::protocol::value::number;
use crate::yaml::{parse_duration, suggest};
use chrono::{DateTime, Utc};
use fastrand::Rng;
use std::str::FromStr;
use std::time::Duration;

const METRES_A_DEGREE: f64 = 111_320.0;
const LONGEST_LEGAL_DELAY: Duration = Duration::from_millis(920);
/// Seen from modules on the same chips, and in no specification of ours.
const UNDOCUMENTED: [&str; 3] = ["GPACCURACY,3.1", "PAIR020,AG3335M_V1.7.0,S,N", "PSRFTXT,CLK: 96250"];

/// One `--fault`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    kind: Kind,
    /// A share, seconds, a factor or metres, by the kind.
    amount: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    LostReply,
    CorruptReply,
    DuplicateReply,
    DelayedReply,
    Busy,
    Garbage,
    CutSentence,
    MissedEpoch,
    FrozenPosition,
    FrozenClock,
    Reboot,
    Hang,
    SlowFix,
    Bias,
    ClockAhead,
    AckOnly,
    NmeaOnly,
    NoRtkFix,
    WrongRtkFix,
    StaleRtkFix,
    EarlyRtkFix,
    WrongRtkMode,
    UncheckedRtcm,
    DeafInRtk,
    Legal,
}

#[derive(Clone, Copy)]
enum Unit {
    Share,
    Time,
    Positive,
    Switch,
}

const KINDS: [(&str, Kind, Unit, f64); 25] = [
    ("lost-reply", Kind::LostReply, Unit::Share, 0.1),
    ("corrupt-reply", Kind::CorruptReply, Unit::Share, 0.1),
    ("duplicate-reply", Kind::DuplicateReply, Unit::Share, 0.1),
    ("delayed-reply", Kind::DelayedReply, Unit::Time, 4.0),
    ("busy", Kind::Busy, Unit::Share, 0.1),
    ("garbage", Kind::Garbage, Unit::Share, 0.1),
    ("cut-sentence", Kind::CutSentence, Unit::Share, 0.1),
    ("missed-epoch", Kind::MissedEpoch, Unit::Share, 0.1),
    ("frozen-position", Kind::FrozenPosition, Unit::Time, 0.0),
    ("frozen-clock", Kind::FrozenClock, Unit::Time, 0.0),
    ("reboot", Kind::Reboot, Unit::Time, 30.0),
    ("hang", Kind::Hang, Unit::Time, 30.0),
    ("slow-fix", Kind::SlowFix, Unit::Positive, 2.0),
    ("bias", Kind::Bias, Unit::Positive, 50.0),
    ("clock-ahead", Kind::ClockAhead, Unit::Time, 18.0),
    ("ack-only", Kind::AckOnly, Unit::Switch, 1.0),
    ("nmea-only", Kind::NmeaOnly, Unit::Switch, 1.0),
    ("no-rtk-fix", Kind::NoRtkFix, Unit::Switch, 1.0),
    ("wrong-rtk-fix", Kind::WrongRtkFix, Unit::Positive, 0.5),
    ("stale-rtk-fix", Kind::StaleRtkFix, Unit::Switch, 1.0),
    ("early-rtk-fix", Kind::EarlyRtkFix, Unit::Switch, 1.0),
    ("wrong-rtk-mode", Kind::WrongRtkMode, Unit::Switch, 1.0),
    ("unchecked-rtcm", Kind::UncheckedRtcm, Unit::Switch, 1.0),
    ("deaf-in-rtk", Kind::DeafInRtk, Unit::Share, 0.2),
    ("legal", Kind::Legal, Unit::Switch, 1.0),
];

impl FromStr for Fault {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, amount) = text.split_once('=').map_or((text, None), |(name, amount)| (name, Some(amount)));
        let unknown = || format!("unknown fault `{name}`{}", suggest(name, KINDS.map(|kind| kind.0)));
        let &(_, kind, unit, usual) = KINDS.iter().find(|kind| kind.0 == name).ok_or_else(unknown)?;
        let up_to = |text, most: f64| number(text).filter(|amount| *amount > 0.0 && *amount <= most);
        let amount = match (amount, unit) {
            (None, _) => usual,
            (Some(text), Unit::Share) => up_to(text, 1.0).ok_or("the share must be above 0 and at most 1")?,
            (Some(text), Unit::Time) => parse_duration(text)?.as_secs_f64(),
            (Some(text), Unit::Positive) => up_to(text, 1e5).ok_or("the amount must be above 0 and at most 100000")?,
            (Some(_), Unit::Switch) => return Err(format!("`{name}` takes no amount")),
        };
        Ok(Self { kind, amount })
    }
}

/// The readings of `variant` that `legal` plays with this seed: one in three.
pub fn drawn_readings(faults: &[Fault], seed: u64, variant: &Variant) -> Vec<String> {
    // By name, so that a new reading does not change which of the others a seed draws.
    let is_drawn = |name: &&str| {
        let seed = variant
            .id
            .bytes()
            .chain(name.bytes())
            .fold(seed, |seed, byte| Rng::with_seed(seed ^ u64::from(byte)).u64(..));
        Rng::with_seed(seed).u8(..3) == 0
    };
    let is_legal = faults.iter().any(|fault| fault.kind == Kind::Legal);
    if is_legal {
        variant.readings().map(|(name, _)| name).filter(is_drawn).map(Into::into).collect()
    } else {
        Vec::new()
    }
}

/// The faults in force. They draw on a random stream of their own, so that one leaves the rest of a run as it was.
pub(super) struct Faults {
    faults: Vec<Fault>,
    rng: Rng,
    /// When the module last started, for the faults that come some time after.
    pub booted_at: Duration,
    position: Option<Site>,
    clock: Option<DateTime<Utc>>,
}

impl Faults {
    pub fn new(faults: Vec<Fault>, seed: u64) -> Self {
        Self { faults, rng: Rng::with_seed(!seed), booted_at: Duration::ZERO, position: None, clock: None }
    }

    pub fn amount(&self, kind: Kind) -> Option<f64> {
        self.faults.iter().rfind(|fault| fault.kind == kind).map(|fault| fault.amount)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.amount(kind).is_some()
    }

    pub fn strikes(&mut self, kind: Kind) -> bool {
        self.amount(kind).is_some_and(|share| self.rng.f64() < share)
    }

    pub fn is_due(&self, kind: Kind, now: Duration) -> bool {
        self.amount(kind).is_some_and(|after| now.saturating_sub(self.booted_at).as_secs_f64() >= after)
    }

    fn varies(&mut self, share: f64) -> bool {
        self.has(Kind::Legal) && self.rng.f64() < share
    }

    /// On top of the usual time to answer.
    pub fn delay(&mut self) -> Duration {
        let legal = if self.varies(0.25) { LONGEST_LEGAL_DELAY.mul_f64(self.rng.f64()) } else { Duration::ZERO };
        legal + Duration::from_secs_f64(self.amount(Kind::DelayedReply).unwrap_or(0.0))
    }

    /// Whether to answer result 1 first, where that is left to chance.
    pub fn announces(&mut self) -> Option<bool> {
        self.has(Kind::Legal).then(|| self.rng.bool())
    }

    /// How long an adapter holds bytes back, where that varies.
    pub fn latency(&mut self) -> Option<Duration> {
        self.has(Kind::Legal).then(|| Duration::from_millis(self.rng.u64(1..32)))
    }

    /// Returns how many times to send them.
    pub fn spoil_replies(&mut self, frames: &mut Frames) -> usize {
        if frames.bytes.len() > 6 && self.strikes(Kind::CorruptReply) {
            // Inside the body of a sentence, or the payload of a binary message.
            let at = frames.bytes.len() - 6;
            frames.bytes[at] ^= 1;
        }
        if self.strikes(Kind::LostReply) { 0 } else { 1 + usize::from(self.strikes(Kind::DuplicateReply)) }
    }

    /// Cuts the last frame short.
    pub fn cut(&mut self, frames: &mut Frames) {
        let start = frames.ends.iter().rev().nth(1).copied().unwrap_or(0);
        if let Some(end) = frames.ends.last_mut().filter(|end| **end > start + 8) {
            *end = self.rng.usize(start + 2..*end - 5);
            frames.bytes.truncate(*end);
        }
    }

    /// Which of this many messages of an epoch to cut.
    pub fn victim(&mut self, messages: usize) -> Option<usize> {
        (messages > 0 && self.strikes(Kind::CutSentence)).then(|| self.rng.usize(..messages))
    }

    /// Bytes to send after an epoch.
    pub fn extra_output(&mut self, binary: bool, unasked_ack: Option<&str>) -> Vec<u8> {
        let mut bytes = Vec::new();
        if self.strikes(Kind::Garbage) {
            bytes.resize(self.rng.usize(1..200), 0);
            self.rng.fill(&mut bytes);
        }
        if !binary && self.varies(0.1) {
            bytes.extend(sentence::encode(UNDOCUMENTED[self.rng.usize(..UNDOCUMENTED.len())]));
        }
        if self.varies(0.05)
            && let Some(ack) = unasked_ack
        {
            bytes.extend(sentence::encode(ack));
        }
        bytes
    }

    pub fn distort(&mut self, epoch: &mut Epoch) {
        if let Some(seconds) = self.amount(Kind::ClockAhead) {
            epoch.utc += Duration::from_secs_f64(seconds);
        }
        if self.is_due(Kind::FrozenClock, epoch.now) {
            epoch.utc = *self.clock.get_or_insert(epoch.utc);
        }
        let Some(solution) = &mut epoch.solution else { return };
        let position = &mut solution.fix.position;
        // Towards the equator, so that it never passes a pole.
        position.latitude -= position.latitude.signum() * self.amount(Kind::Bias).unwrap_or(0.0) / METRES_A_DEGREE;
        if self.is_due(Kind::FrozenPosition, epoch.now) {
            *position = *self.position.get_or_insert(*position);
            solution.altitude = position.altitude();
        }
    }
}
