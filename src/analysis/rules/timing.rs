//! While there is a fix, time moves forward and each sentence keeps its own pace.

use super::finding::{Clock, Findings, Rule};
use crate::protocol::nmea::parse::DAY_MS;
use crate::protocol::nmea::{Kind, Standard};

const DAY: i64 = DAY_MS as i64;
/// Equal intervals that make a pace.
const STEADY: u32 = 2;
/// Long intervals in a row that make a slower pace, not gaps.
const NEW_PACE: u32 = 3;
/// A poll can repeat an epoch's sentence once.
const FROZEN: u32 = 2;
/// A receiver starts with the leap seconds that its firmware knew, which are at most this far out of date,
const MOST_UTC_CORRECTION: i64 = 5000;
/// and the satellites send the true count every 12.5 minutes. One may be missed.
const UTC_LEARNT_WITHIN: i64 = 2 * 750_000;

#[derive(Clone, Copy)]
struct Stamp {
    time: u32,
    unix: Option<i64>,
    talker: [u8; 2],
}

impl Stamp {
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
            (self.interval, self.steady, self.gap) = (step.length, 1, None);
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
    tracks: [Track; Kind::ALL.len()],
    /// Of any position sentence.
    latest: Option<Stamp>,
    has_fix: bool,
    /// The sentences of one epoch make one finding.
    reported: Option<(Rule, u32)>,
}

impl Timing {
    pub fn forget(&mut self) {
        *self = Self { may_sleep: self.may_sleep, utc: self.utc, ..Self::default() };
    }

    pub fn feed(
        &mut self,
        sentence: &Standard<'_>,
        time: Option<u32>,
        fix: Option<bool>,
        offset: u64,
        findings: &mut Findings,
    ) {
        let last = self.tracks[sentence.kind as usize].last;
        if last.is_some_and(|last| Some(last.time) == time && last.talker != sentence.talker) {
            return;
        }
        if fix == Some(false) {
            self.utc = Utc::Acquiring;
            self.forget();
        }
        self.has_fix |= fix == Some(true);
        let Some(time) = time.filter(|_| self.has_fix) else { return };
        let now = Stamp { time, unix: sentence.unix_millis(), talker: sentence.talker };
        self.utc = match self.utc {
            Utc::Acquiring => Utc::GuessedSince(now),
            Utc::GuessedSince(fix) if now.since(fix) > UTC_LEARNT_WITHIN => Utc::Known,
            utc => utc,
        };
        // The same step may come again, as in a log that loops.
        self.reported.take_if(|&mut (rule, epoch)| rule == Rule::TimeBackwards && epoch != time);
        let latest = if fix.is_some() { self.latest.replace(now) } else { None };
        match [last, latest].into_iter().flatten().find(|&then| now.since(then) < 0) {
            Some(then) => self.step_back(sentence, then, now, offset, findings),
            None => self.step_on(sentence, now, offset, findings),
        }
    }

    fn step_back(&mut self, sentence: &Standard<'_>, then: Stamp, now: Stamp, offset: u64, findings: &mut Findings) {
        let back = -now.since(then);
        let detail = format_args!("{} steps back {} s, to {}", sentence.address(), back as f64 / 1e3, Clock(now.time));
        if back <= 1000 && then.may_be_leap_second() && now.may_be_leap_second() {
            self.forget();
        } else if back <= MOST_UTC_CORRECTION && matches!(self.utc, Utc::GuessedSince(_)) {
            self.utc = Utc::Known;
            self.forget();
            findings.add(Rule::UtcCorrection, offset, detail);
        } else {
            self.tracks[sentence.kind as usize].last = Some(now);
            self.report(Rule::TimeBackwards, now.time, offset, detail, findings);
        }
    }

    fn step_on(&mut self, sentence: &Standard<'_>, now: Stamp, offset: u64, findings: &mut Findings) {
        let track = &mut self.tracks[sentence.kind as usize];
        let Some(last) = track.last.replace(now) else { return };
        let (address, length) = (sentence.address(), now.since(last));
        track.repeats = if length == 0 { track.repeats.saturating_add(1) } else { 0 };
        if track.repeats == FROZEN {
            let detail = format_args!("{address} stays at {}", Clock(now.time));
            self.report(Rule::TimeFrozen, now.time, offset, detail, findings);
        } else if length > 0
            && let Some(gap) = track.pace(Gap { offset, from: last.time, to: now.time, length, in_a_row: 1 })
        {
            let rule = if self.may_sleep { Rule::PeriodicPause } else { Rule::MissedEpoch };
            let [length, pace] = [gap.length, track.interval].map(|millis| millis as f64 / 1e3);
            let detail = format_args!("no {address} for {length} s after {}; it comes every {pace} s", Clock(gap.from));
            self.report(rule, gap.to, gap.offset, detail, findings);
        }
    }

    fn report(&mut self, rule: Rule, epoch: u32, offset: u64, detail: impl std::fmt::Display, findings: &mut Findings) {
        if self.reported.replace((rule, epoch)) != Some((rule, epoch)) {
            findings.add(rule, offset, detail);
        }
    }
}
