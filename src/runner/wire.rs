//! A transport with a clock: bytes become logged frames and a transcript.

use super::log::{Entry, Log};
use super::monitor::Monitor;
use crate::logfile::transcript::Writer;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::framer::Framer;
use crate::scenario::outgoing::Outgoing;
use crate::transport::Transport;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Duration;
use tokio::time::{Instant, sleep_until, timeout, timeout_at};

/// No frame has a pause this long in it, so what is held back began with a false start.
const QUIET: Duration = Duration::from_millis(100);
const WRITE_TIME: Duration = Duration::from_secs(5);
/// For an adapter to empty its own buffer.
const ADAPTER_DELAY: Duration = Duration::from_millis(50);
/// A flood must not keep a command from being sent, or fill the memory.
const MAX_BACKLOG_BYTES: u64 = 1 << 20;

type Transcript = Writer<Box<dyn Write>>;

pub struct Wire<'a> {
    pub transport: &'a mut dyn Transport,
    pub log: Log,
    pub monitor: Monitor,
    start: Instant,
    framer: Framer,
    buffer: Vec<u8>,
    quiet_at: Option<Duration>,
    /// When the last command will have left the host.
    sent_until: Duration,
    /// The link failed, and stays failed until it is reopened.
    broken: Option<(io::ErrorKind, String)>,
    may_send: bool,
    transcript: Option<Transcript>,
    pub transcript_error: Option<io::Error>,
}

impl<'a> Wire<'a> {
    pub fn new(transport: &'a mut dyn Transport, transcript: Option<Box<dyn Write>>) -> Self {
        Self {
            transport,
            log: Log::default(),
            monitor: Monitor::default(),
            start: Instant::now(),
            framer: Framer::default(),
            buffer: Vec::new(),
            quiet_at: None,
            sent_until: Duration::ZERO,
            broken: None,
            may_send: true,
            transcript: transcript.map(Writer::new),
            transcript_error: None,
        }
    }

    pub fn now(&self) -> Duration {
        self.start.elapsed()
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

    /// For the rest of the run.
    pub fn forbid_sending(&mut self) {
        self.may_send = false;
    }

    /// The next frame, or None once `deadline` has passed.
    pub async fn next(&mut self, deadline: Duration) -> io::Result<Option<Rc<Entry>>> {
        while !self.log.has_unread() && self.receive(deadline).await? {}
        Ok(self.log.advance(deadline))
    }

    /// Whether an intact frame comes by `deadline`; it stays unread.
    pub async fn hears_a_frame(&mut self, deadline: Duration) -> io::Result<bool> {
        self.hears(deadline, |entry| entry.intact).await
    }

    pub async fn hears(&mut self, deadline: Duration, wanted: impl Fn(&Entry) -> bool) -> io::Result<bool> {
        let (most, mut looked_at) = (self.bytes_received() + MAX_BACKLOG_BYTES, 0);
        while !self.log.unread().skip(looked_at).any(&wanted) {
            looked_at = self.log.unread().len();
            if self.bytes_received() >= most || !self.receive(deadline).await? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub async fn pause(&mut self, time: Duration) -> io::Result<()> {
        let deadline = self.now() + time;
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
            self.log.skip_to(self.bytes_received());
        }
        self.log.skip_to(self.bytes_received());
        self.check()
    }

    pub async fn send(&mut self, outgoing: &Outgoing) -> io::Result<()> {
        if !self.may_send {
            return Err(io::Error::other("this run only listens, and sends nothing"));
        }
        self.catch_up().await?;
        let (at, bytes) = (self.now(), &outgoing.bytes);
        self.transcribe(|transcript| transcript.sent(at, bytes));
        let text = bytes.strip_suffix(b"\r\n").unwrap_or(bytes);
        let kind = if outgoing.well_formed && bytes.starts_with(&[0xA0]) { FrameKind::Sirf } else { FrameKind::Stray };
        let entry = Entry { at, kind, bytes: text.into(), offset: 0, sent: true, intact: false };
        tracing::debug!("{:10.3} > {entry}", at.as_secs_f64());
        self.log.add(entry);
        for command in &outgoing.commands {
            self.monitor.watcher.sent(command);
            self.monitor.vigil.sent(command);
        }
        self.monitor.disturbed_at = at;
        let on_the_wire = self.transport.baud().map_or(0.0, |baud| bytes.len() as f64 * 10.0 / f64::from(baud));
        self.sent_until = at.max(self.sent_until) + Duration::from_secs_f64(on_the_wire);
        let stuck = |_| Err(io::Error::new(io::ErrorKind::TimedOut, "the port takes no bytes"));
        if let Err(error) = timeout(WRITE_TIME, self.transport.write(bytes)).await.unwrap_or_else(stuck) {
            self.take_in(Err(error));
        }
        self.check()
    }

    pub async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.transport.baud() == Some(baud) {
            return Ok(());
        }
        sleep_until(self.start + self.sent_until + ADAPTER_DELAY).await;
        self.catch_up().await?;
        self.mark(&format!("baud {baud}"));
        self.transport.set_baud(baud).await
    }

    pub async fn reopen(&mut self) -> io::Result<()> {
        self.transport.reopen().await?;
        self.broken = None;
        self.mark("reopened");
        self.log.skip_to(self.bytes_received());
        Ok(())
    }

    pub async fn set_power(&mut self, on: bool) -> io::Result<()> {
        self.mark(if on { "power on" } else { "power off" });
        self.log.skip_to(self.bytes_received());
        self.transport.set_power(on).await?;
        // Switching closes and opens the port.
        self.broken = None;
        (self.monitor.disturbed_at, self.monitor.vigil.restarted_at) = (self.now(), Some(self.now()));
        Ok(())
    }

    /// The rig does something after which no frame or rule carries over.
    fn mark(&mut self, what: &str) {
        self.cut(|framer, emit| framer.finish(emit));
        (self.monitor.disturbed_at, self.monitor.vigil.restarted_at) = (self.now(), Some(self.now()));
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

    /// Nothing more goes into the transcript.
    pub fn end_transcript(&mut self) {
        self.flush_transcript();
        self.transcript = None;
    }

    /// A full disk must not keep the module from being restored, so the error waits.
    fn transcribe(&mut self, write: impl FnOnce(&mut Transcript) -> io::Result<()>) {
        if let Some(Err(error)) = self.transcript.as_mut().map(write) {
            (self.transcript, self.transcript_error) = (None, Some(error));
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
        let wake = self.quiet_at.map_or(deadline, |quiet| quiet.min(deadline));
        match timeout_at(self.start + wake, self.transport.read(&mut self.buffer)).await {
            Ok(result) => self.take_in(result),
            Err(_) if self.quiet_at == Some(wake) => {
                self.quiet_at = None;
                self.cut(|framer, emit| framer.quiet(emit));
            }
            Err(_) => {}
        }
        Ok(true)
    }

    fn take_in(&mut self, result: io::Result<()>) {
        let (at, mut bytes) = (self.now(), std::mem::take(&mut self.buffer));
        if !bytes.is_empty() {
            self.transcribe(|transcript| transcript.received(at, &bytes));
            self.cut(|framer, emit| framer.push(&bytes, emit));
            if let Some(offset) = self.framer.take_wrong_line_end() {
                self.monitor.wrong_line_end(at, offset);
            }
            self.quiet_at = self.framer.holds_bytes().then_some(at + QUIET);
        }
        let ended = result.is_ok() && bytes.is_empty();
        // This is how a replayed transcript tells of a command or a note in it.
        if !self.may_send && result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {
            self.cut(|framer, emit| framer.quiet(emit));
            self.monitor.watcher.discontinuity();
        } else if let Some(error) = result.err().or_else(|| ended.then(|| io::Error::other("the link has closed"))) {
            self.mark(&format!("link lost: {error}"));
            self.broken = Some((error.kind(), error.to_string()));
        }
        bytes.clear();
        self.buffer = bytes;
    }

    fn cut(&mut self, how: impl FnOnce(&mut Framer, &mut dyn FnMut(Frame<'_>))) {
        let at = self.now();
        how(&mut self.framer, &mut |frame| {
            let intact = self.monitor.feed(at, &frame);
            let entry =
                Entry { at, kind: frame.kind, bytes: frame.bytes.into(), offset: frame.offset, sent: false, intact };
            tracing::debug!("{:10.3} < {entry}", at.as_secs_f64());
            self.log.add(entry);
        });
    }
}
