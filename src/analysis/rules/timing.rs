//! While there is a fix, time moves forward and each message keeps its own pace.

use super::calendar::MOST_STALE_LEAP_SECONDS;
use super::finding::{Findings, Rule};
use crate::analysis::reading::{Clock, Quantity, Reading, Source};
use crate::protocol::nmea::Kind;
use crate::protocol::nmea::parse::DAY_MS;

const DAY: i64 = DAY_MS as i64;
/// Equal intervals that make a pace.
const STEADY: u32 = 2;
/// Long intervals in a row that make a slower pace, not gaps.
const NEW_PACE: u32 = 3;
/// A poll can repeat an epoch's sentence once.
const FROZEN: u32 = 2;
/// The satellites send the true count of leap seconds every 12.5 minutes. One may be missed.
pub const UTC_LEARNT_WITHIN: i64 = 2 * 750_000;

#[derive(Clone, Copy)]
struct Stamp {
    time: u32,
    unix: Option<i64>,
    talker: Option<[u8; 2]>,
    /// Milliseconds that the last digit stands for.
    step: i64,
}

impl Stamp {
    fn of(reading: &Reading) -> Option<Self> {
        let seconds = reading.values.get(reading.epoch_clock.unwrap_or(Quantity::Time))?;
        let [time, step] = [seconds.value, seconds.step].map(|seconds| (seconds * 1e3 + 0.5) as u32);
        let date =
            if reading.epoch_clock != Some(Quantity::GpsTime) { reading.values.value(Quantity::Date) } else { None };
        let unix = date.map(|date| date as i64 * DAY + i64::from(time));
        Some(Self { time, unix, talker: reading.talker, step: step.into() })
    }

    /// By more than printing the same instant with other decimals explains.
    fn is_before(self, other: Self) -> bool {
        self.since(other) <= -self.step.max(other.step)
    }

    /// Without dates, the shorter way round the clock.
    fn since(self, earlier: Self) -> i64 {
        match (self.unix, earlier.unix) {
            (Some(now), Some(then)) => now - then,
            _ => (i64::from(self.time) - i64::from(earlier.time) + DAY / 2).rem_euclid(DAY) - DAY / 2,
        }
    }

    /// Receivers show a leap second as second 60, or by repeating the one before or after it.
    fn may_be_leap_second(self) -> bool {
        !(1000..DAY_MS - 1000).contains(&self.time)
    }
}

/// A long interval is a gap only once the old pace resumes; until then it may be a change of rate.
#[derive(Clone, Copy)]
struct Gap {
    offset: u64,
    from: u32,
    to: u32,
    length: i64,
    in_a_row: u32,
}

#[derive(Clone, Copy, Default)]
struct Track {
    last: Option<Stamp>,
    interval: i64,
    steady: u32,
    repeats: u32,
    gap: Option<Gap>,
}

impl Track {
    /// Returns the gap that this step confirms.
    fn pace(&mut self, step: Gap) -> Option<Gap> {
        let slack = self.interval / 50 + 1;
        if (step.length - self.interval).abs() <= slack {
            self.steady = self.steady.saturating_add(1);
            return self.gap.take();
        }
        let in_a_row = self.gap.map_or(1, |gap| gap.in_a_row + 1);
        if self.steady >= STEADY && step.length >= 2 * self.interval - slack && in_a_row < NEW_PACE {
            self.gap = Some(Gap { in_a_row, ..self.gap.unwrap_or(step) });
        } else {
            self.interval = step.length;
            self.steady = 1;
            self.gap = None;
        }
        None
    }
}

/// Whether the receiver may still correct its count of leap seconds.
#[derive(Clone, Copy, Default)]
enum Utc {
    #[default]
    Known,
    Acquiring,
    GuessedSince(Stamp),
}

#[derive(Default)]
pub struct Timing {
    /// A periodic mode may be on.
    pub may_sleep: bool,
    utc: Utc,
    tracks: [Track; Source::COUNT],
    /// Of any position message.
    latest: Option<Stamp>,
    has_fix: bool,
    /// The sentences of one epoch make one finding.
    reported: Option<(Rule, u32)>,
}

impl Timing {
    pub fn forget(&mut self) {
        *self = Self { may_sleep: self.may_sleep, utc: self.utc, ..Self::default() };
    }

    pub fn feed(&mut self, reading: &Reading, offset: u64, findings: &mut Findings) {
        // GRS comes several times an epoch.
        if reading.source.has_own_timing() || reading.source == Source::of(Kind::Grs) {
            return;
        }
        let (stamp, fix) = (Stamp::of(reading), reading.epoch_clock.and(reading.has_fix()));
        let last = self.tracks[reading.source.index()].last;
        if last.zip(stamp).is_some_and(|(last, now)| last.time == now.time && last.talker != now.talker) {
            return;
        }
        if fix == Some(false) {
            self.utc = Utc::Acquiring;
            self.forget();
        }
        self.has_fix |= fix == Some(true);
        if !self.has_fix {
            return;
        }
        let Some(now) = stamp else { return };
        self.utc = match self.utc {
            Utc::Acquiring => Utc::GuessedSince(now),
            Utc::GuessedSince(fix) if now.since(fix) > UTC_LEARNT_WITHIN => Utc::Known,
            utc => utc,
        };
        // The same step may come again, as in a log that loops.
        self.reported.take_if(|&mut (rule, epoch)| rule == Rule::TimeBackwards && epoch != now.time);
        let latest = if fix.is_some() { self.latest.replace(now) } else { None };
        match [last, latest].into_iter().flatten().find(|&then| now.is_before(then)) {
            Some(then) => self.step_back(reading, then, now, offset, findings),
            None => self.step_on(reading, now, offset, findings),
        }
    }

    fn step_back(&mut self, reading: &Reading, then: Stamp, now: Stamp, offset: u64, findings: &mut Findings) {
        let back = -now.since(then);
        let detail = format_args!("{} steps back {} s, to {}", reading.address(), back as f64 / 1e3, clock(now.time));
        if back <= 1000 && then.may_be_leap_second() && now.may_be_leap_second() {
            self.forget();
        } else if back <= 1000 * MOST_STALE_LEAP_SECONDS && matches!(self.utc, Utc::GuessedSince(_)) {
            self.utc = Utc::Known;
            self.forget();
            findings.add(Rule::UtcCorrection, offset, detail);
        } else {
            self.tracks[reading.source.index()].last = Some(now);
            self.report(Rule::TimeBackwards, now.time, offset, detail, findings);
        }
    }

    fn step_on(&mut self, reading: &Reading, now: Stamp, offset: u64, findings: &mut Findings) {
        let track = &mut self.tracks[reading.source.index()];
        let Some(last) = track.last.replace(now) else { return };
        let (address, length) = (reading.address(), now.since(last));
        findings.judged(Rule::TimeBackwards);
        findings.judged(Rule::TimeFrozen);
        if track.steady >= STEADY {
            findings.judged(Rule::MissedEpoch);
        }
        track.repeats = if length == 0 { track.repeats.saturating_add(1) } else { 0 };
        if track.repeats == FROZEN {
            let detail = format_args!("{address} stays at {}", clock(now.time));
            self.report(Rule::TimeFrozen, now.time, offset, detail, findings);
        } else if length > 0
            && let Some(gap) = track.pace(Gap { offset, from: last.time, to: now.time, length, in_a_row: 1 })
        {
            let rule = if self.may_sleep { Rule::PeriodicPause } else { Rule::MissedEpoch };
            let [length, pace] = [gap.length, track.interval].map(|millis| millis as f64 / 1e3);
            let detail = format_args!("no {address} for {length} s after {}; it comes every {pace} s", clock(gap.from));
            self.report(rule, gap.to, gap.offset, detail, findings);
        }
    }

    fn report(&mut self, rule: Rule, epoch: u32, offset: u64, detail: impl std::fmt::Display, findings: &mut Findings) {
        if self.reported.replace((rule, epoch)) != Some((rule, epoch)) {
            findings.add(rule, offset, detail);
        }
    }
}

fn clock(millis: u32) -> Clock {
    Clock(f64::from(millis) / 1e3)
}
