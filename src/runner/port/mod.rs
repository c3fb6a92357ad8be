//! A transport with a clock: bytes become logged frames and a transcript.

mod corrections;
mod feed;
mod frames;
mod source;

pub use feed::Feed;
pub use frames::Entry;
pub use source::{Source, Stream};

use super::error::CaseError;
use super::monitor::Monitor;
use super::timing::{
    ADAPTER_SENDS, COLD_START, FIRST_FIX, ONE_EPOCH, OUTPUT_ON_ITS_WAY, QUIET_LINE, TWO_EPOCHS, WRITE,
};
use crate::analysis::fix::FixHistory;
use crate::analysis::live::Live;
use crate::device::stimulus::Stimulus;
use crate::logfile::transcript::Writer;
use crate::protocol::command::Command;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::framer::Framer;
use crate::scenario::outgoing::Outgoing;
use crate::transport::Transport;
use frames::Frames;
use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Duration;
use tokio::time::{Instant, sleep_until, timeout, timeout_at};

/// A flood must not keep a command from being sent, or fill the memory.
const MAX_BACKLOG_BYTES: u64 = 1 << 20;

type Transcript = Writer<Box<dyn Write>>;

pub struct Port<'a> {
    transport: &'a mut dyn Transport,
    frames: Frames,
    monitor: Monitor,
    start: Instant,
    framer: Framer,
    buffer: Vec<u8>,
    quiet_at: Option<Duration>,
    /// When the last command or correction will have left the host.
    sent_until: Duration,
    /// The link failed, and stays failed until it is reopened.
    broken: Option<(io::ErrorKind, String)>,
    may_send: bool,
    feed: Option<Feed>,
    live: Option<Rc<RefCell<Live>>>,
    transcript: Option<Transcript>,
    transcript_error: Option<io::Error>,
}

impl<'a> Port<'a> {
    pub fn new(transport: &'a mut dyn Transport, transcript: Option<Box<dyn Write>>) -> Self {
        Self {
            transport,
            frames: Frames::default(),
            monitor: Monitor::default(),
            start: Instant::now(),
            framer: Framer::default(),
            buffer: Vec::new(),
            quiet_at: None,
            sent_until: Duration::ZERO,
            broken: None,
            may_send: true,
            feed: None,
            live: None,
            transcript: transcript.map(Writer::new),
            transcript_error: None,
        }
    }

    pub fn now(&self) -> Duration {
        self.start.elapsed()
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn monitor_mut(&mut self) -> &mut Monitor {
        &mut self.monitor
    }

    /// To ask what it can do.
    pub fn transport(&self) -> &dyn Transport {
        self.transport
    }

    /// None for a link that cannot change it.
    pub fn baud(&self) -> Option<u32> {
        self.transport.baud()
    }

    /// `error` with the frames from `since` on that bear on it.
    pub fn with_excerpt(&self, error: CaseError, since: Duration) -> CaseError {
        let at_fault = error.offset().and_then(|offset| self.frames.at_fault(offset));
        let frames = at_fault.map_or_else(|| self.frames.excerpt(since, error.problem()), |frame| vec![frame]);
        error.showing(frames)
    }

    pub fn bytes_received(&self) -> u64 {
        self.framer.position()
    }

    pub fn is_broken(&self) -> bool {
        self.broken.is_some()
    }

    pub fn may_send(&self) -> bool {
        self.may_send
    }

    /// It gets every frame from now on, also those that no step reads.
    pub fn feed_into(&mut self, live: Rc<RefCell<Live>>) {
        self.live = Some(live);
    }

    /// For the rest of the run.
    pub fn forbid_sending(&mut self) {
        self.may_send = false;
    }

    /// The next frame, or None once `deadline` has passed.
    pub async fn next(&mut self, deadline: Duration) -> io::Result<Option<Rc<Entry>>> {
        while !self.frames.has_unread() && self.receive(deadline).await? {}
        Ok(self.frames.advance(deadline))
    }

    /// Reads on until `find` gives something for a frame.
    pub async fn find<T>(
        &mut self,
        within: Duration,
        mut find: impl FnMut(&Entry) -> Option<T>,
    ) -> io::Result<Option<T>> {
        let deadline = self.now() + within;
        while let Some(entry) = self.next(deadline).await? {
            if let Some(found) = find(&entry) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Reads on until `find` gives something for the history of the fix.
    pub async fn await_fix<T>(
        &mut self,
        within: Duration,
        find: impl Fn(&FixHistory) -> Option<T>,
    ) -> io::Result<Option<T>> {
        let deadline = self.now() + within;
        while find(self.monitor.fix()).is_none() && self.next(deadline).await?.is_some() {}
        Ok(find(self.monitor.fix()))
    }

    /// Returns false if the module keeps saying that it has no fix.
    pub async fn await_sky(&mut self) -> io::Result<bool> {
        let since = (self.monitor.disturbed_at() + OUTPUT_ON_ITS_WAY).max(self.now().saturating_sub(ONE_EPOCH));
        let has_fix = |fix: &FixHistory| fix.since(since).filter(|&has_fix| has_fix);
        match self.await_fix(TWO_EPOCHS, |fix| fix.since(since)).await? {
            Some(true) => Ok(true),
            Some(false) => Ok(self.await_fix(FIRST_FIX, has_fix).await?.is_some()),
            // It has those sentences switched off, as a base station has, so it gets the time that a start takes.
            None => {
                let due = self.monitor.unproven_start().map_or(Duration::ZERO, |start| start + COLD_START);
                self.await_fix(due.saturating_sub(self.now()), has_fix).await.map(|_| true)
            }
        }
    }

    /// Whether an intact frame comes in time; it stays unread.
    pub async fn await_frame(&mut self, within: Duration) -> io::Result<bool> {
        self.await_matching(within, |entry| entry.intact).await
    }

    pub async fn await_matching(&mut self, within: Duration, wanted: impl Fn(&Entry) -> bool) -> io::Result<bool> {
        let deadline = self.now() + within;
        let most = self.bytes_received() + MAX_BACKLOG_BYTES;
        let mut looked_at = 0;
        while !self.frames.unread().skip(looked_at).any(&wanted) {
            looked_at = self.frames.unread().len();
            if self.bytes_received() >= most || !self.receive(deadline).await? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub async fn pause(&mut self, time: Duration) -> io::Result<()> {
        self.pause_until(self.now() + time).await
    }

    pub async fn pause_until(&mut self, deadline: Duration) -> io::Result<()> {
        while self.next(deadline).await?.is_some() {}
        Ok(())
    }

    /// Moves the cursor past everything that has arrived, whole or in part.
    pub async fn catch_up(&mut self) -> io::Result<()> {
        let most = self.bytes_received() + MAX_BACKLOG_BYTES;
        while self.broken.is_none() && self.bytes_received() < most {
            tokio::select! {
                biased;
                result = self.transport.read(&mut self.buffer) => self.take_in(result),
                // Yielding lets the runtime ask the system for what is waiting.
                () = tokio::task::yield_now() => break,
            }
            self.frames.skip_to(self.bytes_received());
        }
        self.frames.skip_to(self.bytes_received());
        self.check()
    }

    pub async fn send(&mut self, outgoing: &Outgoing) -> io::Result<()> {
        if !self.may_send {
            return Err(io::Error::other("this run only listens, and sends nothing"));
        }
        self.catch_up().await?;
        let (at, bytes) = (self.now(), &outgoing.bytes);
        let text = bytes.strip_suffix(b"\r\n").unwrap_or(bytes);
        let is_binary = outgoing.well_formed && outgoing.commands.iter().all(Command::is_binary);
        let kind = if is_binary { FrameKind::Sirf } else { FrameKind::Stray };
        let line = self.transcript.as_ref().map(Writer::next_line);
        let entry = Entry { at, kind, bytes: text.into(), offset: 0, line, sent: true, intact: false };
        tracing::debug!("{:10.3} > {entry}", at.as_secs_f64());
        self.frames.add(entry);
        self.monitor.sent(at, &outgoing.commands);
        self.write(bytes).await
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let at = self.now();
        self.transcribe(|transcript| transcript.sent(at, bytes));
        let baud = self.baud().or(self.feed.as_ref().map(|feed| feed.baud));
        let on_the_wire = baud.map_or(0.0, |baud| bytes.len() as f64 * 10.0 / f64::from(baud));
        self.sent_until = at.max(self.sent_until) + Duration::from_secs_f64(on_the_wire);
        let stuck = |_| Err(io::Error::new(io::ErrorKind::TimedOut, "the port takes no bytes"));
        if let Err(error) = timeout(WRITE, self.transport.write(bytes)).await.unwrap_or_else(stuck) {
            self.take_in(Err(error));
        }
        self.check()
    }

    pub async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.transport.baud() == Some(baud) {
            return Ok(());
        }
        sleep_until(self.start + self.sent_until + ADAPTER_SENDS).await;
        self.catch_up().await?;
        self.mark(&format!("baud {baud}"));
        self.transport.set_baud(baud).await
    }

    /// A link without a baud rate of its own is left as it is.
    pub async fn follow_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.baud().is_some() { self.set_baud(baud).await } else { Ok(()) }
    }

    pub async fn stimulate(&mut self, stimulus: Stimulus) -> io::Result<()> {
        self.catch_up().await?;
        self.note(&format!("stimulus {stimulus}"));
        self.transport.stimulate(stimulus).await?;
        self.monitor.disturbed(self.now());
        Ok(())
    }

    /// It works on a link that has failed, too.
    pub async fn end_stimulus(&mut self, at_rest: Stimulus) -> io::Result<()> {
        if self.transport.can_stimulate(&at_rest) { self.transport.stimulate(at_rest).await } else { Ok(()) }
    }

    pub async fn reopen(&mut self) -> io::Result<()> {
        self.transport.reopen().await?;
        self.broken = None;
        self.mark("reopened");
        self.frames.skip_to(self.bytes_received());
        Ok(())
    }

    /// Starts a log over.
    pub async fn rewind(&mut self) -> io::Result<()> {
        self.reopen().await?;
        self.monitor.start_log();
        Ok(())
    }

    pub async fn set_power(&mut self, on: bool) -> io::Result<()> {
        self.mark(if on { "power on" } else { "power off" });
        self.frames.skip_to(self.bytes_received());
        self.transport.set_power(on).await?;
        // Switching closes and opens the port.
        self.broken = None;
        self.monitor.may_restart(self.now());
        self.monitor.engine_starts(self.now());
        self.monitor.expect_boot(self.now());
        Ok(())
    }

    pub async fn wake(&mut self) -> io::Result<()> {
        self.mark("wake");
        self.monitor.engine_starts(self.now());
        self.monitor.expect_boot(self.now());
        self.transport.wake().await
    }

    /// It may keep the line unread for a moment.
    pub async fn find_fault(&mut self) -> Option<String> {
        let start = self.now();
        let fault = self.transport.find_fault().await;
        if self.now() > start + QUIET_LINE {
            self.monitor.disturbed(self.now());
        }
        fault
    }

    /// The rig does something after which no frame or rule carries over.
    fn mark(&mut self, what: &str) {
        self.monitor.may_restart(self.now());
        self.frame_with(|framer, emit| framer.finish(emit));
        self.note(what);
    }

    pub fn note(&mut self, text: &str) {
        let at = self.now();
        tracing::debug!("{:10.3} # {}", at.as_secs_f64(), text.escape_debug());
        self.transcribe(|transcript| transcript.note(at, text));
    }

    pub fn flush_transcript(&mut self) {
        self.transcribe(Writer::flush);
    }

    pub fn take_transcript_error(&mut self) -> Option<io::Error> {
        self.transcript_error.take()
    }

    /// Nothing more goes into the transcript.
    pub fn end_transcript(&mut self) {
        self.flush_transcript();
        self.transcript = None;
    }

    /// A full disk must not keep the module from being restored, so the error waits.
    fn transcribe(&mut self, write: impl FnOnce(&mut Transcript) -> io::Result<()>) {
        if let Some(Err(error)) = self.transcript.as_mut().map(write) {
            self.transcript = None;
            self.transcript_error = Some(error);
        }
    }

    fn check(&self) -> io::Result<()> {
        self.broken.as_ref().map_or(Ok(()), |(kind, message)| Err(io::Error::new(*kind, message.clone())))
    }

    /// Waits for more bytes; false once `deadline` has passed.
    async fn receive(&mut self, deadline: Duration) -> io::Result<bool> {
        self.check()?;
        if self.now() >= deadline {
            return Ok(false);
        }
        self.send_correction().await?;
        let feed_is_due = self.feed.as_ref().and_then(|feed| feed.next_due(self.sent_until));
        let wake = self.quiet_at.into_iter().chain(feed_is_due).fold(deadline, Duration::min);
        let (start, module) = (self.start, self.transport.read(&mut self.buffer));
        let read = async {
            let Some(feed) = &mut self.feed else { return Some(module.await) };
            tokio::select! {
                biased;
                result = module => Some(result),
                () = feed.receive(|| start.elapsed()) => None,
            }
        };
        match timeout_at(start + wake, read).await {
            Ok(Some(result)) => self.take_in(result),
            Err(_) if self.quiet_at == Some(wake) => {
                self.quiet_at = None;
                self.frame_with(|framer, emit| framer.quiet(emit));
            }
            Ok(None) | Err(_) => {}
        }
        Ok(true)
    }

    fn take_in(&mut self, result: io::Result<()>) {
        let (at, mut bytes) = (self.now(), std::mem::take(&mut self.buffer));
        if !bytes.is_empty() {
            self.transcribe(|transcript| transcript.received(at, &bytes));
            self.frame_with(|framer, emit| framer.push(&bytes, emit));
            if let Some(offset) = self.framer.take_wrong_line_end() {
                self.monitor.wrong_line_end(at, offset);
            }
            self.quiet_at = self.framer.holds_bytes().then_some(at + QUIET_LINE);
        }
        let ended = result.is_ok() && bytes.is_empty();
        // This is how a replayed transcript tells of a command or a note in it.
        if !self.may_send && result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {
            self.frame_with(|framer, emit| framer.quiet(emit));
            self.monitor.rules().discontinuity();
        } else if let Some(error) = result.err().or_else(|| ended.then(|| io::Error::other("the link has closed"))) {
            self.mark(&format!("link lost: {error}"));
            self.broken = Some((error.kind(), error.to_string()));
        }
        bytes.clear();
        self.buffer = bytes;
    }

    /// Every frame that `how` gets out of the framer goes to the monitor, and waits to be read.
    fn frame_with(&mut self, how: impl FnOnce(&mut Framer, &mut dyn FnMut(Frame<'_>))) {
        let at = self.now();
        how(&mut self.framer, &mut |frame| {
            let intact = self.monitor.feed(at, &frame);
            self.feed.iter_mut().filter(|_| intact).for_each(|feed| feed.see(at, &frame));
            self.live.iter().for_each(|live| live.borrow_mut().feed(at, &frame, intact));
            let (kind, offset) = (frame.kind, frame.offset);
            let line = self.transcript.as_mut().and_then(|transcript| transcript.line_of(offset));
            let entry = Entry { at, kind, bytes: frame.bytes.into(), offset, line, sent: false, intact };
            tracing::debug!("{:10.3} < {entry}", at.as_secs_f64());
            self.frames.add(entry);
        });
        self.frames.keep_at_fault(self.monitor.fault_offsets());
    }
}
