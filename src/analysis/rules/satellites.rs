//! The satellites that are used or observed are in view, and as many are listed as are counted.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use super::tolerance::{CAPPED_COUNT, COUNT_SLACK, Streak, Tolerance};
use crate::analysis::reading::{Clock, Quantity, Source, set_bits};
use crate::protocol::nmea::System;

/// A satellite is missing once it has been used, and not listed, over this many seconds and lists.
const LEAST_SECONDS: f64 = 3.0;
const LEAST_LISTS: u32 = 2;
/// The place of the satellites whose GSA does not tell their system.
const ANY_SYSTEM: usize = System::ALL.len();

/// A bit for each PRN of each system.
#[derive(Clone, Copy, Default)]
struct Set([u64; ANY_SYSTEM + 1]);

impl Set {
    #[inline]
    fn insert(&mut self, system: Option<System>, prn: u32) {
        if let 1..=64 = prn {
            self.0[system.map_or(ANY_SYSTEM, |system| system as usize)] |= 1 << (prn - 1);
        }
    }

    fn len(&self) -> u32 {
        self.0.iter().map(|bits| bits.count_ones()).sum()
    }
}

/// The satellites that one kind of message names.
#[derive(Default)]
struct Named {
    in_epoch: Option<(Set, Source, u64)>,
    /// Those that it named every time since the last verdict.
    always: Option<(Set, Source, u64)>,
}

impl Named {
    fn begin(&mut self, source: Source, offset: u64) -> &mut Set {
        &mut self.in_epoch.get_or_insert((Set::default(), source, offset)).0
    }

    fn end_epoch(&mut self) {
        let Some((named, source, offset)) = self.in_epoch.take() else { return };
        let always =
            self.always.map_or(named, |(always, ..)| Set(std::array::from_fn(|at| always.0[at] & named.0[at])));
        self.always = Some((always, source, offset));
    }
}

#[derive(Default)]
pub struct Satellites {
    used: Named,
    observed: Named,
    /// Entries in this epoch's lists of used satellites, those of unknown systems and repeats too.
    entries: u32,
    /// Such a list was full, so more may be in use.
    has_full_list: bool,
    list_began: bool,
    /// Since the last verdict.
    in_view: Set,
    has_cut_list: bool,
    lists: u32,
    seconds: f64,
    miscounted: Streak,
}

impl Satellites {
    pub fn used(&mut self, satellites: impl Iterator<Item = (Option<System>, u32)>, source: Source, offset: u64) {
        let (set, mut entries) = (self.used.begin(source, offset), 0);
        for (system, prn) in satellites {
            set.insert(system, prn);
            entries += 1;
        }
        self.has_full_list |= f64::from(entries) >= CAPPED_COUNT;
        // Two SiRF messages list the same satellites.
        self.entries = if source.is_sentence() { self.entries.saturating_add(entries) } else { entries };
    }

    pub fn observed(&mut self, system: System, prns: &[u32], source: Source, offset: u64) {
        let set = self.observed.begin(source, offset);
        prns.iter().for_each(|&prn| set.insert(Some(system), prn));
    }

    /// A list of the satellites in view begins; `is_cut` if it has no room for them all.
    pub fn begin_list(&mut self, is_cut: bool) {
        self.list_began = true;
        self.has_cut_list |= is_cut;
    }

    #[inline]
    pub fn in_view(&mut self, system: System, prn: u32) {
        self.in_view.insert(Some(system), prn);
    }

    pub fn end_epoch(&mut self, epoch: &Epoch, tolerance: Tolerance, findings: &mut Findings) {
        if !epoch.has_fix() {
            *self = Self::default();
            return;
        }
        self.check_count(epoch, tolerance, findings);
        self.entries = 0;
        self.has_full_list = false;
        self.used.end_epoch();
        self.observed.end_epoch();
        self.lists += u32::from(std::mem::take(&mut self.list_began));
        self.seconds += epoch.step.unwrap_or_default();
        if self.lists >= LEAST_LISTS && self.seconds >= LEAST_SECONDS {
            if !self.has_cut_list {
                self.check_in_view(&self.used, Rule::SatellitesDisagree, epoch, findings);
                self.check_in_view(&self.observed, Rule::RtcmDisagrees, epoch, findings);
            }
            *self = Self { miscounted: self.miscounted, ..Self::default() };
        }
    }

    fn check_count(&mut self, epoch: &Epoch, tolerance: Tolerance, findings: &mut Findings) {
        let (Some((count, counter)), Some((set, lister, offset))) = (epoch.witness(Quantity::Used), self.used.in_epoch)
        else {
            return;
        };
        // Of unknown receivers, some count GPS alone and some count signals.
        let least = if tolerance.knows_variant { set.len() } else { set.0[System::Gps as usize].count_ones() };
        let most =
            f64::from(self.entries) * if tolerance.counts_signals || !tolerance.knows_variant { 2.0 } else { 1.0 };
        let is_too_low = count.value + COUNT_SLACK < least.into() && count.value != CAPPED_COUNT;
        let is_too_high = count.value - COUNT_SLACK > most && !self.has_full_list;
        findings.judged(Rule::SatellitesDisagree);
        if self.miscounted.persists(is_too_low || is_too_high) {
            let (count, entries, at) = (count.value, self.entries, Clock(epoch.time.unwrap_or_default().value));
            let detail =
                format_args!("{counter} counts {count} satellites in use, but {lister} lists {entries}, at {at}");
            findings.add(Rule::SatellitesDisagree, offset, detail);
        }
    }

    fn check_in_view(&self, named: &Named, rule: Rule, epoch: &Epoch, findings: &mut Findings) {
        let Some((always, source, offset)) = named.always else { return };
        let anywhere = self.in_view.0.iter().fold(0, |all, bits| all | bits);
        for (index, &prns) in always.0.iter().enumerate() {
            let in_view = if index == ANY_SYSTEM { anywhere } else { self.in_view.0[index] };
            // A receiver need not list every system, and SBAS has two numberings.
            if prns == 0 || in_view == 0 || index == System::Sbas as usize {
                continue;
            }
            findings.judged(rule);
            if let Some(missing) = set_bits(prns & !in_view).next() {
                let system = System::ALL.get(index).map_or(String::new(), |system| format!("{} ", system.name()));
                let what = if source.is_observation() { "an MSM observes".into() } else { format!("{source} uses") };
                let at = Clock(epoch.time.unwrap_or_default().value);
                let detail = format_args!("{what} {system}satellite {}, which is not in view, at {at}", missing + 1);
                return findings.add(rule, offset, detail);
            }
        }
    }
}
