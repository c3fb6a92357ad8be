//! Satellites move and their signals vary, so what is reported of them does not stand still.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use crate::protocol::nmea::{InView, System};

const LEAST_SATELLITES: u32 = 4;
const LEAST_LISTS: u32 = 5;
/// Time in which the module slept, or was not listened to, does not count.
const LONGEST_STEP: f64 = 2.1;
/// One list after a long time without any says little of the time between.
const MOST_SECONDS_A_LIST: f64 = 30.0;
const SIGNALS: usize = 16;

/// How long one value may stay the same for all satellites.
struct Patience {
    name: &'static str,
    seconds: f64,
    /// Fewer satellites take longer to show a change.
    satellite_seconds: f64,
}

/// An angle changes by about a degree in three minutes. A SiRFstarIII under a poor sky was seen to keep its twelve
/// azimuths for over 200 s.
const WATCHED: [Patience; 3] = [
    Patience { name: "C/N0", seconds: 30.0, satellite_seconds: 0.0 },
    Patience { name: "elevation", seconds: 240.0, satellite_seconds: 4800.0 },
    Patience { name: "azimuth", seconds: 240.0, satellite_seconds: 4800.0 },
];
const CN0: usize = 0;

/// One of [`WATCHED`].
#[derive(Clone, Copy, Default)]
struct Watch {
    /// In the present epoch: how many satellites have it, and whether it has changed for one.
    satellites: u32,
    has_changed: bool,
    /// Since the last change.
    seconds: f64,
    lists: u32,
}

impl Watch {
    /// `known` is one more than the last value, or 0.
    #[inline]
    fn see(&mut self, known: &mut u16, value: Option<u32>) {
        let Some(value) = value else { return };
        let value = (value as u16).wrapping_add(1);
        self.has_changed |= (*known != value) & (*known != 0);
        self.satellites = self.satellites.wrapping_add(1);
        *known = value;
    }
}

#[derive(Clone, Copy, Default)]
struct Known {
    elevation: u16,
    azimuth: u16,
    cn0: [u16; SIGNALS],
}

/// It lasts across commands, none of which can stop the sky.
pub struct Standstill {
    /// By system and PRN.
    known: Vec<[Known; 64]>,
    watches: [Watch; WATCHED.len()],
    seconds_since_list: f64,
}

impl Default for Standstill {
    fn default() -> Self {
        Self {
            known: vec![[Known::default(); 64]; System::ALL.len()],
            watches: Default::default(),
            seconds_since_list: 0.0,
        }
    }
}

impl Standstill {
    /// No C/N0 has changed lately, and it is too soon to call that a fault.
    pub fn is_in_doubt(&self) -> bool {
        self.watches[CN0].lists > 0 && self.watches[CN0].seconds < WATCHED[CN0].seconds
    }

    #[inline]
    pub fn in_view(&mut self, system: System, prn: u32, signal: u8, view: InView) {
        let (known, [cn0, elevation, azimuth]) =
            (&mut self.known[system as usize][prn as usize % 64], &mut self.watches);
        cn0.see(&mut known.cn0[usize::from(signal) % SIGNALS], view.cn0.filter(|&cn0| cn0 > 0));
        // The other systems have satellites that hover.
        if matches!(system, System::Gps | System::Glonass | System::Galileo) {
            elevation.see(&mut known.elevation, view.elevation);
            azimuth.see(&mut known.azimuth, view.azimuth);
        }
    }

    pub fn end_epoch(&mut self, epoch: &Epoch, findings: &mut Findings) {
        let step = epoch.step.filter(|&step| step <= LONGEST_STEP && epoch.has_fix());
        self.seconds_since_list += step.unwrap_or_default();
        let has_list = self.watches.iter().any(|watch| watch.satellites > 0);
        let seconds =
            if has_list { std::mem::take(&mut self.seconds_since_list).min(MOST_SECONDS_A_LIST) } else { 0.0 };
        for (watch, patience) in self.watches.iter_mut().zip(&WATCHED) {
            let satellites = std::mem::take(&mut watch.satellites);
            if watch.has_changed {
                *watch = Watch::default();
                // Only a change is evidence, and the angles take too long to give any.
                if patience.name == WATCHED[CN0].name {
                    findings.judged(Rule::ValueFrozen);
                }
            } else if step.is_some() && satellites >= LEAST_SATELLITES {
                watch.seconds += seconds;
                watch.lists = watch.lists.saturating_add(1);
                let most = patience.seconds.max(patience.satellite_seconds / f64::from(satellites));
                if watch.seconds >= most && watch.lists >= LEAST_LISTS {
                    let detail =
                        format_args!("no satellite's {} has changed for {:.0} s", patience.name, watch.seconds);
                    findings.add(Rule::ValueFrozen, epoch.offset, detail);
                }
            }
        }
    }
}
