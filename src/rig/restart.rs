//! Evidence that a module restarted, for when its port vanished with the power and no silence could be seen.

use crate::analysis::fix::FixHistory;
use crate::protocol::framer::Framer;
use crate::protocol::gps_time::DAY_SECONDS;
use crate::protocol::message::{is_boot_banner, time_of_day};
use std::time::Duration;

/// A module that was mute for this long, and now speaks, has not simply run on.
const MUTE: Duration = Duration::from_secs(10);
/// More than a few old or spoilt bytes.
const GARBAGE_BYTES: u64 = 32;
/// Seconds. Old bytes from an adapter can make the clock seem a little early or late.
const CLOCK_SLACK: std::ops::Range<f64> = -5.0..60.0;

/// What came on one side of a power cycle.
#[derive(Default)]
pub struct Witness {
    framer: Framer,
    fix: FixHistory,
    /// When the last frame came, and at which baud rate.
    frame: Option<(Duration, Option<u32>)>,
    clock: Option<(Duration, f64)>,
    saw_boot: bool,
}

impl Witness {
    pub fn hear(&mut self, at: Duration, baud: Option<u32>, bytes: &[u8]) {
        self.framer.push(bytes, |frame| {
            if frame.kind.is_verified() || frame.kind == crate::protocol::frame::FrameKind::NmeaNoChecksum {
                self.frame = Some((at, baud));
                self.fix.feed(at, &frame);
                self.clock = time_of_day(&frame).map(|time| (at, time)).or(self.clock);
                self.saw_boot |= is_boot_banner(&frame);
            }
        });
    }

    pub fn heard_bytes(&self) -> bool {
        self.framer.position() > 0
    }

    /// Whether this output cannot come from the module that sent `before` until `cut_at`, running on.
    pub fn shows_restart(&self, before: &Self, cut_at: Duration) -> bool {
        let Some((_, baud)) = self.frame else { return false };
        let was_mute_at_this_rate = before.frame.is_none_or(|(at, then)| at + MUTE < cut_at || then != baud);
        let lost_its_fix = before.fix.since(cut_at.saturating_sub(MUTE)) == Some(true) && self.fix.lost_at.is_some();
        let clock_jumped = before.clock.zip(self.clock).is_some_and(|((then, old), (now, new))| {
            let step = (new - old + DAY_SECONDS / 2.0).rem_euclid(DAY_SECONDS) - DAY_SECONDS / 2.0;
            step < CLOCK_SLACK.start || step > (now - then).as_secs_f64() + CLOCK_SLACK.end
        });
        self.saw_boot || was_mute_at_this_rate || lost_its_fix || clock_jumped
    }

    /// Whether the module has left the rate at which it sent `before`. Ask only after listening for a while.
    pub fn shows_another_rate(&self, before: &Self, baud: Option<u32>) -> bool {
        self.frame.is_none()
            && self.framer.position() > GARBAGE_BYTES
            && before.frame.is_none_or(|(_, then)| then == baud)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::sentence::encode;
    use rstest::rstest;

    fn gga(time: &str, has_fix: bool) -> String {
        let rest = if has_fix { "3149.3,N,11706.9,E,1,09,0.9,55.0,M,0.0,M,," } else { ",,,,0,00,,,M,,M,," };
        format!("GPGGA,{time}.000,{rest}")
    }

    #[rstest]
    #[case::ran_on(gga("120000", true), gga("120005", true), false)]
    #[case::ran_on_past_midnight(gga("235958", true), gga("000003", true), false)]
    #[case::never_had_a_fix(gga("120000", false), gga("120005", false), false)]
    #[case::lost_its_fix(gga("120000", true), gga("120005", false), true)]
    #[case::lost_the_time(gga("000300", false), gga("235942", false), true)]
    #[case::banner(gga("120000", true), "PMTK011,MTKGPS".into(), true)]
    fn tells_a_restart_from_running_on(#[case] old: String, #[case] new: String, #[case] restarted: bool) {
        let (mut before, mut after, seconds) = (Witness::default(), Witness::default(), Duration::from_secs);
        before.hear(seconds(100), Some(9600), &encode(&old));
        after.hear(seconds(105), Some(9600), &encode(&new));
        assert_eq!(after.shows_restart(&before, seconds(101)), restarted);
    }
}
