//! The simulator as a host sees it: bytes in, bytes out.

mod commands;
mod faults;
mod features;
mod line;
mod output;
mod power;
mod rtk;
mod sirf;

use super::{Module, Options};
use crate::device::Profiles;
use crate::protocol::frame::FrameKind;
use crate::protocol::framer::Framer;
use crate::protocol::sentence;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

static PROFILES: LazyLock<Profiles> = LazyLock::new(|| Profiles::load(&[]).unwrap());

struct Bench {
    module: Module,
    now: Duration,
    baud: Option<u32>,
    framer: Framer,
}

/// Sentence bodies, and `RTCMn`, `MIDn HEX` or `stray` for other frames.
#[derive(Debug)]
struct Output(Vec<String>);

impl Output {
    fn starting(&self, start: &str) -> Vec<&str> {
        self.0.iter().map(String::as_str).filter(|body| body.starts_with(start)).collect()
    }

    fn count(&self, start: &str) -> usize {
        self.starting(start).len()
    }

    /// One field, counted from 1, of each such sentence.
    fn column(&self, start: &str, field: usize) -> Vec<&str> {
        self.starting(start).into_iter().map(|body| body.split(',').nth(field).unwrap()).collect()
    }

    fn last(&self, start: &str, field: usize) -> &str {
        self.column(start, field).pop().unwrap_or_else(|| panic!("no {start} in {self:?}"))
    }

    /// The distinct addresses, in order.
    fn addresses(&self) -> String {
        let addresses = self.0.iter().filter_map(|body| body.split([',', ' ']).next());
        addresses.collect::<indexmap::IndexSet<_>>().into_iter().collect::<Vec<_>>().join(" ")
    }
}

impl Bench {
    /// `name` is a variant's ID, and after a space perhaps a firmware.
    fn new(name: &str) -> Self {
        Self::with(name, Options::default())
    }

    fn with(name: &str, options: Options) -> Self {
        let variant = match name.split_once(' ') {
            Some((id, firmware)) => Arc::new(PROFILES.variant(id).unwrap().with_firmware(firmware).unwrap()),
            None => PROFILES.variant(name).unwrap(),
        };
        Self { module: Module::new(variant, options), now: Duration::ZERO, baud: None, framer: Framer::default() }
    }

    fn bytes(&mut self, seconds: f64) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.now += Duration::from_secs_f64(seconds);
        self.module.transmit(self.now, self.baud, &mut bytes);
        bytes
    }

    fn listen(&mut self, seconds: f64) -> Output {
        let (bytes, mut output) = (self.bytes(seconds), Vec::new());
        self.framer.push(&bytes, |frame| {
            let payload = frame.payload();
            output.push(match frame.kind {
                FrameKind::Stray | FrameKind::NmeaBadChecksum => "stray".into(),
                FrameKind::Rtcm3 => format!("RTCM{}", u16::from_be_bytes([payload[0], payload[1]]) >> 4),
                FrameKind::Sirf => crate::protocol::command::Command::Sirf(payload.into()).to_string(),
                _ => String::from_utf8_lossy(payload).into(),
            });
        });
        Output(output)
    }

    fn write(&mut self, bytes: &[u8]) {
        self.module.receive(self.now, bytes, self.baud);
    }

    /// Sends commands a second apart, and gives the proprietary sentences that came, without PAIR result 1.
    fn ask(&mut self, bodies: &str) -> String {
        let mut replies = Vec::new();
        for body in bodies.split(' ') {
            self.write(&sentence::encode(body));
            replies.extend(self.listen(1.0).0);
        }
        let pending = |body: &str| body.starts_with("PAIR001") && body.ends_with(",1");
        replies.retain(|body| body.starts_with('P') && !pending(body) && !body.starts_with("PQTMANTENNASTATUS"));
        replies.join(" ")
    }

    /// What comes in `seconds`, once the commands have had their effect.
    fn after(&mut self, bodies: &str, seconds: f64) -> Output {
        self.ask(bodies);
        self.listen(3.0);
        self.listen(seconds)
    }

    fn stimulate(&mut self, stimulus: &str) {
        self.module.stimulate(self.now, stimulus.parse().unwrap());
    }

    fn cycle_power(&mut self) -> Output {
        self.module.set_power(self.now, false);
        self.listen(1.0);
        self.module.set_power(self.now, true);
        self.listen(2.0)
    }
}
