//! The LOCUS logger: RYS352x PAIR Command Guide, 2.3.55 to 2.3.64. The PMTK modules use its time trigger.

use super::distance;
use crate::protocol::locus::{Motion, RECORDS_A_SECTOR, Record};
use crate::sim::navigator::Epoch;
use std::time::Duration;

/// 128 KiB of flash. Logging stops when it is full.
const CAPACITY: usize = 32 * RECORDS_A_SECTOR;
const EVERY_FIX: u32 = 1;
const BY_TIME: u32 = 1 << 1;
const BY_SPEED: u32 = 1 << 2;
const BY_DISTANCE: u32 = 1 << 3;
const BEFORE_SLEEP: u32 = 1 << 4;

#[derive(Clone, Copy, Debug, Default)]
pub struct LogTriggers {
    pub enabled: bool,
    pub mode: u32,
    pub needs_3d: bool,
    pub seconds: f64,
    pub speed: f64,
    pub distance: f64,
}

#[derive(Default)]
pub struct Logger {
    pub records: Vec<Record>,
    /// When and where the last record was made, or logging began.
    last: Option<(Duration, [f64; 3])>,
}

impl Logger {
    pub fn update(&mut self, epoch: &Epoch, triggers: &LogTriggers) {
        if !triggers.enabled {
            self.last = None;
            return;
        }
        let Some(fix) = epoch.solution.map(|solution| solution.fix) else { return };
        let (then, there) = *self.last.get_or_insert((epoch.now, fix.ecef()));
        let met = [
            (EVERY_FIX, true),
            (BY_TIME, (epoch.now - then).as_secs_f64() >= triggers.seconds),
            (BY_SPEED, fix.velocity.speed() >= triggers.speed),
            (BY_DISTANCE, distance(there, fix.ecef()) >= triggers.distance),
        ];
        if met.iter().any(|(bit, met)| *met && triggers.mode & bit != 0) {
            self.log(epoch, triggers);
        }
    }

    pub fn before_sleep(&mut self, epoch: &Epoch, triggers: &LogTriggers) {
        if triggers.enabled && triggers.mode & BEFORE_SLEEP != 0 {
            self.log(epoch, triggers);
        }
    }

    pub fn log(&mut self, epoch: &Epoch, triggers: &LogTriggers) {
        let fit = epoch.solution.filter(|solution| solution.fix.three_d || !triggers.needs_3d);
        if self.records.len() >= CAPACITY {
            return;
        }
        let Some(solution) = fit else { return };
        let fix = solution.fix;
        self.last = Some((epoch.now, fix.ecef()));
        self.records.push(Record {
            unix_time: epoch.utc.timestamp() as u32,
            fix: epoch.quality(),
            latitude: fix.position.latitude,
            longitude: fix.position.longitude,
            height: solution.altitude.round() as i16,
            motion: Some(Motion {
                speed: fix.velocity.speed().round() as u16,
                heading: solution.course,
                hdop: fix.dop.horizontal,
                satellites: epoch.used().count() as u8,
            }),
        });
    }

    pub fn erase(&mut self) {
        self.records.clear();
    }

    pub fn percent_full(&self) -> usize {
        self.records.len() * 100 / CAPACITY
    }
}
