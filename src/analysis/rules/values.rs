//! Gathers readings into epochs, and hands each epoch to the rules on values.

use super::agreement::{Agreement, Shown};
use super::calendar::Calendar;
use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use super::lag::Lag;
use super::rtcm::{self, Rtcm};
use super::satellites::Satellites;
use super::standstill::Standstill;
use super::stops::Stops;
use super::tolerance::Tolerance;
use super::track::Track;
use crate::analysis::reading::{self, Quantity, Reading, Source};
use crate::device::contract::OutputFacts;
use crate::protocol::frame::Frame;
use crate::protocol::nmea::{InView, Kind, Standard, System, system_id_of};

/// Nine sentences of four.
const LONGEST_LIST: u32 = 36;

#[derive(Default)]
pub struct ValueRules {
    tolerance: Tolerance,
    epoch: Box<Epoch>,
    previous: Box<Epoch>,
    /// What the epochs are counted by.
    clock: Option<Quantity>,
    /// When the present epoch began to arrive on a live line.
    arrived_at: Option<f64>,
    agreement: Agreement,
    calendar: Calendar,
    track: Track,
    stops: Stops,
    lag: Lag,
    satellites: Satellites,
    standstill: Standstill,
    rtcm: Rtcm,
}

impl ValueRules {
    pub fn new(facts: Option<&OutputFacts>) -> Self {
        let tolerance = Tolerance::new(facts);
        let calendar = Calendar::new(facts.and_then(|facts| facts.introduced));
        Self { tolerance, agreement: Agreement::new(tolerance), calendar, ..Self::default() }
    }

    pub fn forget(&mut self) {
        self.epoch.clear();
        self.previous.clear();
        self.agreement.forget();
        self.track.forget();
        self.stops.forget();
        self.lag = Lag::default();
        self.satellites = Satellites::default();
        self.rtcm = Rtcm::default();
    }

    pub fn may_be_frozen(&self) -> bool {
        self.standstill.is_in_doubt()
    }

    pub fn lose_a_sentence(&mut self) {
        self.satellites = Satellites::default();
    }

    /// Whether the module now counts by another clock, as after a switch between NMEA and SiRF binary.
    pub fn changes_clock(&mut self, reading: &Reading) -> bool {
        reading.epoch_clock.is_some_and(|clock| self.clock.replace(clock).is_some_and(|before| before != clock))
    }

    /// `at` is the host's time on a live line.
    pub fn feed(&mut self, reading: &Reading, frame: &Frame<'_>, at: Option<f64>, findings: &mut Findings) {
        let source = reading.source;
        let time = reading.values.get(reading.epoch_clock.unwrap_or(Quantity::Time));
        let is_placed = time.is_some_and(|time| self.epoch.is_at(time, source)) && !source.has_own_timing();
        if reading.epoch_clock.is_some() && !is_placed {
            self.end_epoch(findings);
            let step = self.previous.time.zip(time).map(|(then, now)| Quantity::Time.difference(now.value, then.value));
            self.epoch.time = time;
            self.epoch.step = step.filter(|&step| step > 0.0);
            self.epoch.offset = frame.offset;
            self.arrived_at = at;
        }
        if reading.epoch_clock.is_some() {
            self.track.note_fix(reading.has_fix(), time.map(|time| time.value));
        }
        if reading.has_fix().unwrap_or(self.epoch.has_fix()) {
            check_presence(reading, frame, findings);
            self.agreement.check_fields(reading, frame, findings);
        }
        if !is_placed && reading.epoch_clock.is_none() {
            self.epoch.keep_unplaced(reading, frame.offset);
        } else if time.is_some() && self.epoch.admits(reading) {
            self.agreement.add(&mut self.epoch, reading, frame, findings);
        }
        self.epoch.came |= 1 << source.index();
        if let Some(place) = reading.station {
            self.rtcm.station(place, source, frame.offset);
        }
        self.binary_satellites(reading, frame.offset, findings);
    }

    pub fn gsa(&mut self, gsa: &Standard<'_>, offset: u64) {
        let system_id = gsa.system_id().or(system_id_of(&gsa.talker));
        let satellites = gsa.satellite_ids().map(|id| match System::of(system_id.unwrap_or(1), id) {
            // Under a combined talker without a system ID, low numbers can be any system's.
            Some(System::Gps) if system_id.is_none() => (None, id),
            Some(system) => (Some(system), system.prn(id)),
            None => (None, 0),
        });
        self.satellites.used(satellites, Source::of(Kind::Gsa), offset);
    }

    pub fn gsv(&mut self, gsv: &Standard<'_>) {
        self.epoch.came |= 1 << Source::of(Kind::Gsv).index();
        if let (Some(1), Some(total), Some(in_view)) = (gsv.integer(1), gsv.integer(0), gsv.integer(2)) {
            self.satellites.begin_list(in_view > 4 * total || in_view >= LONGEST_LIST);
        }
        let Some(system_id) = system_id_of(&gsv.talker) else { return };
        let signal = gsv.signal_id().unwrap_or_default();
        gsv.in_view().for_each(|view| self.in_view(system_id, signal, view));
    }

    #[inline(always)]
    fn in_view(&mut self, system_id: u8, signal: u8, view: InView) {
        let Some(system) = System::of(system_id, view.id) else { return };
        let prn = system.prn(view.id);
        self.satellites.in_view(system, prn);
        self.standstill.in_view(system, prn, signal, view);
    }

    fn binary_satellites(&mut self, reading: &Reading, offset: u64, findings: &mut Findings) {
        let source = reading.source;
        match &reading.satellites {
            reading::Satellites::None => {}
            reading::Satellites::Used(ids) => {
                let gps = ids.iter().map(|&id| (Some(System::Gps), if id <= 32 { id } else { 0 }));
                self.satellites.used(gps, source, offset);
            }
            reading::Satellites::InView(channels) => {
                self.satellites.begin_list(false);
                channels.iter().for_each(|&view| self.in_view(1, 0, view));
            }
            reading::Satellites::Observed(system, prns, ranges) => {
                self.satellites.observed(*system, prns, source, offset);
                self.rtcm.check_time(reading, self.calendar.leap_seconds(), offset, findings);
                rtcm::check_ranges(*system, ranges, source, offset, findings);
            }
        }
    }

    pub fn end_epoch(&mut self, findings: &mut Findings) {
        let epoch = &mut *self.epoch;
        epoch.fill_in();
        if epoch.has_fix() {
            self.calendar.complete(epoch, findings);
        }
        self.agreement.check_unplaced(&self.previous, epoch, findings);
        self.track.feed(epoch, findings);
        self.stops.feed(epoch, findings);
        self.satellites.end_epoch(epoch, self.tolerance, findings);
        self.standstill.end_epoch(epoch, findings);
        self.rtcm.check_station(epoch, findings);
        if let Some(at) = self.arrived_at {
            self.lag.feed(epoch, at, findings);
        }
        std::mem::swap(&mut self.epoch, &mut self.previous);
        self.epoch.clear();
    }
}

/// During a fix, a message has what a fix must have, and no value that cannot be.
fn check_presence(reading: &Reading, frame: &Frame<'_>, findings: &mut Findings) {
    let (source, values) = (reading.source, &reading.values);
    if reading.has_fix() == Some(true)
        && reading.epoch_clock.is_some_and(|clock| !values.has(clock) || values.place().is_none())
    {
        findings.add(Rule::FieldValue, frame.offset, format_args!("a fix without position or time{}", Shown(frame)));
    } else if reading.talker.is_none()
        && let Some((quantity, value)) = values.iter().find(|(quantity, value)| !quantity.is_possible(value.value))
    {
        let detail = format_args!("{source} gives {}, which cannot be{}", quantity.show(value.value), Shown(frame));
        findings.add(Rule::FieldValue, frame.offset, detail);
    }
}
