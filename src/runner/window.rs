//! The output that a module's `listen` steps share: one stretch of a live line, or the whole of a log.

use super::halt::Halt;
use super::log::Entry;
use super::session::Session;
use crate::analysis::rules::{Finding, Rules};
use std::io::ErrorKind;
use std::rc::Rc;
use std::time::Duration;

/// A live window closes early with this many bytes in it, each frame counted with what it takes to keep.
const MAX_BYTES: usize = 32 << 20;
const FRAME_OVERHEAD: usize = 100;
/// Output has stopped after a silence of this long, and of so many times its longest pause.
const STOPPED: Duration = Duration::from_secs(5);
const STOPPED_PAUSES: u32 = 3;
/// How much longer a live window stays open while the rules need more output for a verdict.
const MOST_OVERTIME: Duration = Duration::from_secs(30);
/// Beyond the end of any log.
const FOR_EVER: Duration = Duration::from_secs(100 * 365 * 86_400);

pub struct Window {
    /// How long it was asked to be.
    length: Duration,
    /// None for a log, which is read again instead.
    entries: Option<Vec<Rc<Entry>>>,
    pub findings: Vec<Finding>,
    /// The stream rules that had something to judge.
    pub applied: Rules,
}

impl Window {
    pub fn covers(&self, length: Duration) -> bool {
        self.length >= length
    }

    /// The frame at which a finding lies.
    pub fn entry_at(&self, offset: u64) -> Option<&Entry> {
        self.entries.as_ref()?.iter().find(|entry| entry.offset >= offset).map(|entry| &**entry)
    }
}

impl Session<'_> {
    pub async fn record_window(&mut self, length: Duration) -> Result<Window, Halt> {
        self.wire.catch_up().await?;
        self.wire.pause(self.wire.monitor.settled_at().saturating_sub(self.wire.now())).await?;
        self.wire.note("listening");
        self.wire.monitor.watcher.begin();
        let (mut entries, mut bytes) = (Vec::new(), 0);
        let (mut last_at, mut longest_pause) = (None, Duration::ZERO);
        let end = self.wire.now() + length;
        loop {
            let overtime = if self.wire.monitor.watcher.needs_more_output() { MOST_OVERTIME } else { Duration::ZERO };
            let Some(entry) = self.wire.next(end + overtime).await? else { break };
            if entry.intact {
                longest_pause = longest_pause.max(entry.at - last_at.replace(entry.at).unwrap_or(entry.at));
            }
            bytes += entry.bytes.len() + FRAME_OVERHEAD;
            entries.push(entry);
            if bytes > MAX_BYTES {
                self.note(format!("the listening window closed early, at its limit of {} MiB", MAX_BYTES >> 20));
                break;
            }
        }
        // Only what comes next tells a pause at the end from a module that has died.
        if let Some(last_at) = last_at {
            let silence = STOPPED.max(STOPPED_PAUSES * longest_pause);
            let is_recent = last_at + super::link::LISTENING > self.wire.now();
            if !is_recent && !self.wire.hears_a_frame(last_at + silence).await? {
                let offset = self.wire.bytes_received();
                self.wire.monitor.watcher.fell_silent(offset, silence);
            }
        }
        self.wire.note("end of listening");
        Ok(self.close_window(length, Some(entries)))
    }

    /// Gives `each` every frame of the log.
    pub async fn read_log(&mut self, mut each: impl FnMut(&Entry)) -> Result<Window, Halt> {
        self.rewind().await?;
        let end = self.wire.now() + FOR_EVER;
        loop {
            match self.wire.next(end).await {
                Ok(Some(entry)) => each(&entry),
                Err(error) if error.kind() != ErrorKind::UnexpectedEof => return Err(error.into()),
                _ => break,
            }
        }
        // A log may hold restarts, and one copy of it in the transcript is enough.
        self.wire.monitor.vigil = Default::default();
        self.wire.end_transcript();
        Ok(self.close_window(FOR_EVER, None))
    }

    /// Gives `each` every frame of `window`.
    pub async fn go_through(&mut self, window: &Window, mut each: impl FnMut(&Entry)) -> Result<(), Halt> {
        match &window.entries {
            Some(entries) => entries.iter().for_each(|entry| each(entry)),
            None => drop(self.read_log(each).await?),
        }
        Ok(())
    }

    /// Starts a log over.
    pub async fn rewind(&mut self) -> Result<(), Halt> {
        self.wire.reopen().await?;
        self.wire.monitor.start_log();
        Ok(())
    }

    fn close_window(&mut self, length: Duration, entries: Option<Vec<Rc<Entry>>>) -> Window {
        let watcher = &mut self.wire.monitor.watcher;
        Window { length, entries, findings: watcher.finish(), applied: watcher.applied() }
    }
}
