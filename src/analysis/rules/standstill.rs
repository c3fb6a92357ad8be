//! Satellites move and their signals vary, so what is reported of them does not stand still.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use crate::protocol::nmea::{InView, System};

const LEAST_SATELLITES: u32 = 4;
/// The C/N0 of all satellites is frozen once it has been the same for this many seconds and lists.
const CN0_SECONDS: f64 = 30.0;
const CN0_LISTS: u32 = 5;
/// An angle changes by about a degree in three minutes, so fewer satellites take longer to show it.
/// A SiRFstarIII under a poor sky was seen to keep its twelve azimuths for over 200 s.
const ANGLE_SECONDS: f64 = 240.0;
const ANGLE_SATELLITE_SECONDS: f64 = 4800.0;
/// Time in which the module slept, or was not heard, does not count.
const LONGEST_STEP: f64 = 2.1;
const ANGLES: [&str; 2] = ["elevation", "azimuth"];

/// What the lists of one epoch held.
#[derive(Default)]
struct Lists {
    /// Changes with any satellite's C/N0.
    cn0_digest: u64,
    tracked: u32,
    /// For each of [`ANGLES`]: how many satellites that cross the sky have it, and whether one has changed.
    with_angle: [u32; 2],
    has_moved: [bool; 2],
}

/// It lasts across commands, none of which can stop the sky.
pub struct Standstill {
    lists: Lists,
    /// By system and PRN; 0 is unknown, otherwise one more than the angle.
    angles: [[[u16; 2]; 64]; System::ALL.len()],
    seconds_since_list: f64,
    cn0_digest: u64,
    cn0_same: (f64, u32),
    angle_same_seconds: [f64; 2],
}

impl Default for Standstill {
    fn default() -> Self {
        Self {
            lists: Lists::default(),
            angles: [[[0; 2]; 64]; System::ALL.len()],
            seconds_since_list: 0.0,
            cn0_digest: 0,
            cn0_same: (0.0, 0),
            angle_same_seconds: [0.0; 2],
        }
    }
}

impl Standstill {
    /// No C/N0 has changed lately, and it is too soon to call that a fault.
    pub fn is_in_doubt(&self) -> bool {
        self.cn0_same.0 > 0.0 && self.cn0_same.0 < CN0_SECONDS
    }

    /// The present epoch is not whole.
    pub fn forget_epoch(&mut self) {
        self.lists = Lists { has_moved: self.lists.has_moved, ..Lists::default() };
    }

    #[inline]
    pub fn in_view(&mut self, system: System, prn: u32, view: InView) {
        let lists = &mut self.lists;
        let cn0 = view.cn0.unwrap_or_default();
        lists.cn0_digest = (lists.cn0_digest.rotate_left(7) ^ u64::from(cn0)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        lists.tracked = lists.tracked.saturating_add(u32::from(cn0 > 0));
        // The other systems have satellites that hover.
        if !matches!(system, System::Gps | System::Glonass | System::Galileo) {
            return;
        }
        let known = &mut self.angles[system as usize][prn as usize % 64];
        for (index, angle) in [view.elevation, view.azimuth].into_iter().enumerate() {
            let Some(angle) = angle else { continue };
            let angle = (angle as u16).wrapping_add(1);
            lists.has_moved[index] |= known[index] != angle && known[index] != 0;
            lists.with_angle[index] = lists.with_angle[index].saturating_add(1);
            known[index] = angle;
        }
    }

    pub fn end_epoch(&mut self, epoch: &Epoch, findings: &mut Findings) {
        let lists = std::mem::take(&mut self.lists);
        for index in (0..ANGLES.len()).filter(|&index| lists.has_moved[index]) {
            self.angle_same_seconds[index] = 0.0;
        }
        let Some(step) = epoch.step.filter(|&step| step <= LONGEST_STEP && epoch.has_fix()) else { return };
        self.seconds_since_list += step;
        if lists.tracked < LEAST_SATELLITES {
            return;
        }
        // One list after a long time without any says nothing of the time between.
        let seconds = std::mem::take(&mut self.seconds_since_list).min(CN0_SECONDS);
        self.check_cn0(lists.cn0_digest, seconds, epoch.offset, findings);
        for (index, name) in ANGLES.into_iter().enumerate() {
            let (same, satellites) = (&mut self.angle_same_seconds[index], lists.with_angle[index]);
            if satellites < LEAST_SATELLITES || lists.has_moved[index] {
                continue;
            }
            *same += seconds;
            if *same >= ANGLE_SECONDS.max(ANGLE_SATELLITE_SECONDS / f64::from(satellites)) {
                findings.add(
                    Rule::ValueFrozen,
                    epoch.offset,
                    format_args!("no satellite's {name} has changed for {same:.0} s"),
                );
            }
        }
    }

    fn check_cn0(&mut self, digest: u64, seconds: f64, offset: u64, findings: &mut Findings) {
        let before = std::mem::replace(&mut self.cn0_digest, digest);
        if before != digest {
            // Only a change shows that it is not frozen.
            if before != 0 {
                findings.judged(Rule::ValueFrozen);
            }
            self.cn0_same = (0.0, 1);
            return;
        }
        let (same, lists) = (self.cn0_same.0 + seconds, self.cn0_same.1.saturating_add(1));
        self.cn0_same = (same, lists);
        if same >= CN0_SECONDS && lists >= CN0_LISTS {
            findings.add(Rule::ValueFrozen, offset, format_args!("no satellite's C/N0 has changed for {same:.0} s"));
        }
    }
}
