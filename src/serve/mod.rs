//! A simulated module in real time, for any program that can open a port.
//!
//! It sends `$PGHSIM` to a new TCP client and before its answer to a version query, so that a report can tell a
//! simulator even behind a serial server. Its UTC is the wall clock's unless `--start` is given. All served modules
//! share one sky, so any can be the base of another that has the same `--start`, or none.

pub mod control;
#[cfg(unix)]
mod pty;
mod tcp;

#[cfg(unix)]
pub use pty::Pty;
pub use tcp::Tcp;

use crate::device::Variant;
use crate::protocol::command::Command;
use crate::protocol::sentence;
use crate::runner::{Cancel, SIMULATOR_BANNER};
use crate::sim::Module;
use control::{Order, Request};
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Bytes move in batches, as through a USB adapter with FTDI's default latency.
const TICK: Duration = Duration::from_millis(16);
/// Longer than any version query.
const QUERY_WINDOW: usize = 32;

/// The module's side of a link. No method waits.
pub trait Port {
    /// Appends what the client has sent, and tells whether that client is new.
    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<bool>;
    /// What the client does not take is lost.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// The client's baud rate, if the link has one.
    fn baud(&self) -> Option<u32>;
    /// Makes the port appear at this baud rate, or vanish.
    fn set_present(&mut self, baud: Option<u32>) -> io::Result<()>;
}

pub struct Server {
    module: Module,
    variant: Arc<Variant>,
    port: Box<dyn Port>,
    queries: Vec<Command>,
    recent: Vec<u8>,
    start: Instant,
    /// When bytes were last moved, and the client's baud rate then.
    last_tick: (Duration, Option<u32>),
    is_powered: bool,
    is_hung: bool,
    is_deaf: bool,
}

impl Server {
    /// `queries` are the commands that bring the simulator's banner.
    pub fn new(module: Module, variant: Arc<Variant>, port: Box<dyn Port>, queries: Vec<Command>) -> Self {
        Self {
            last_tick: (Duration::ZERO, port.baud()),
            module,
            variant,
            port,
            queries,
            recent: Vec::new(),
            start: Instant::now(),
            is_powered: true,
            is_hung: false,
            is_deaf: false,
        }
    }

    pub fn run(&mut self, orders: &Receiver<Request>, cancel: &Cancel, duration: Option<Duration>) -> io::Result<()> {
        while cancel.reason().is_none() && duration.is_none_or(|duration| self.start.elapsed() < duration) {
            self.move_bytes()?;
            match orders.recv_timeout(TICK) {
                Ok(Request { order, answer }) => _ = answer.send(self.obey(order)),
                Err(RecvTimeoutError::Disconnected) => std::thread::sleep(TICK),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        Ok(())
    }

    fn move_bytes(&mut self) -> io::Result<()> {
        let (mut input, mut output) = (Vec::new(), Vec::new());
        if self.port.receive(&mut input)? && self.is_powered {
            output = sentence::encode(SIMULATOR_BANNER);
        }
        let (now, baud) = (self.start.elapsed(), self.port.baud());
        let (then, earlier_baud) = std::mem::replace(&mut self.last_tick, (now, baud));
        self.module.transmit(now, baud, &mut output);
        if !input.is_empty() && !self.is_hung && !self.is_deaf {
            // While this process was kept waiting, the client may have sent and then changed its rate.
            let was_right = now > then + 3 * TICK && earlier_baud == Some(self.module.baud());
            self.hear(now, &input, if was_right { earlier_baud } else { baud });
        }
        self.port.send(if self.is_hung { &[] } else { &output })
    }

    fn hear(&mut self, now: Duration, input: &[u8], baud: Option<u32>) {
        self.recent.extend(input);
        let is_asked = |query: &&Command| memchr::memmem::find(&self.recent, &query.to_bytes()).is_some();
        if let Some(query) = self.queries.iter().find(is_asked) {
            self.module.preface(query, SIMULATOR_BANNER, baud);
            self.recent.clear();
        }
        self.recent.drain(..self.recent.len().saturating_sub(QUERY_WINDOW));
        self.module.receive(now, input, baud);
    }

    fn obey(&mut self, order: Order) -> Result<(), String> {
        let now = self.start.elapsed();
        match order {
            Order::Power(on) => self.set_power(on),
            Order::Plug(on) => {
                self.set_power(on);
                self.connect(on)?;
            }
            Order::Connect(on) => self.connect(on)?,
            Order::Hang => self.is_hung = true,
            Order::Deafen => self.is_deaf = true,
            Order::Reboot => [false, true].into_iter().for_each(|on| self.set_power(on)),
            Order::Wake => self.module.wake(now),
            Order::Stimulus(stimulus) => self.module.stimulate(now, stimulus),
            Order::Flash { version, erase } => {
                self.module.load_firmware(now, Arc::new(self.variant.with_firmware(&version)?), erase);
                self.set_power(true);
            }
        }
        Ok(())
    }

    fn set_power(&mut self, on: bool) {
        self.module.set_power(self.start.elapsed(), on);
        self.is_powered = on;
        self.is_hung &= on;
    }

    fn connect(&mut self, on: bool) -> Result<(), String> {
        self.is_deaf &= on;
        self.port.set_present(on.then(|| self.module.baud())).map_err(|error| error.to_string())
    }
}

/// A port that has nothing to give, or no room, has not failed.
fn unless_blocked(result: io::Result<usize>) -> io::Result<Option<usize>> {
    match result {
        Err(error) if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => Ok(None),
        result => result.map(Some),
    }
}
