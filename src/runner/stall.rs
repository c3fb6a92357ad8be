//! Notices when the host stands still, as in a paused virtual machine or after Ctrl-Z.

use super::timing::STALL;
use crate::record::Source;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

const TICK: Duration = Duration::from_millis(100);

struct Ticks {
    /// By two clocks, because the steady one may stop while the machine sleeps.
    last: (Instant, SystemTime),
    stalls: usize,
    latest_stall: Duration,
}

/// A stall hits every thread, so one ticks for all modules.
static TICKS: LazyLock<Mutex<Ticks>> = LazyLock::new(|| {
    std::thread::spawn(|| {
        loop {
            std::thread::sleep(TICK);
            drop(tick());
        }
    });
    Mutex::new(Ticks { last: (Instant::now(), SystemTime::now()), stalls: 0, latest_stall: Duration::ZERO })
});

fn tick() -> MutexGuard<'static, Ticks> {
    let mut ticks = TICKS.lock().unwrap_or_else(PoisonError::into_inner);
    let (steady, wall) = std::mem::replace(&mut ticks.last, (Instant::now(), SystemTime::now()));
    let gap = steady.elapsed().max(wall.elapsed().unwrap_or_default());
    if gap > TICK + STALL {
        ticks.stalls += 1;
        ticks.latest_stall = gap;
    }
    ticks
}

/// How many stalls have been told of. None where the module's time is not the host's.
pub struct StallWatch(Option<usize>);

impl StallWatch {
    pub fn start(source: Source) -> Self {
        Self((!matches!(source, Source::Simulator | Source::Replay)).then(|| tick().stalls))
    }

    /// What to tell, if the host has stood still since the last call.
    pub fn take_fault(&mut self) -> Option<String> {
        let (told, ticks) = (self.0.as_mut()?, tick());
        (std::mem::replace(told, ticks.stalls) < ticks.stalls).then(|| {
            let seconds = ticks.latest_stall.as_secs_f64();
            format!("the host stalled for {seconds:.1} s, so the module's timing could not be judged")
        })
    }
}
