//! The simulator behind the same trait as a serial port, on the runtime's clock.

use super::Transport;
use crate::device::stimulus::Stimulus;
use crate::sim::Module;
use std::io;
use std::time::Duration;
use tokio::time::{Instant, sleep_until};

/// A USB adapter hands bytes over in batches; FTDI's default is this.
const LATENCY_MS: u128 = 16;

pub struct Simulated {
    module: Module,
    start: Instant,
    baud: u32,
}

impl Simulated {
    pub fn new(module: Module) -> Self {
        Self { baud: module.baud(), module, start: Instant::now() }
    }

    pub fn module(&self) -> &Module {
        &self.module
    }
}

#[async_trait::async_trait(?Send)]
impl Transport for Simulated {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        loop {
            let now = self.start.elapsed();
            self.module.transmit(now, Some(self.baud), buffer);
            if !buffer.is_empty() {
                return Ok(());
            }
            let Some(next) = self.module.next_event() else { return std::future::pending().await };
            let latency = self.module.latency().map_or(LATENCY_MS, |latency| latency.as_millis());
            let batch = (next.max(now).as_millis() / latency + 1) * latency;
            sleep_until(self.start + Duration::from_millis(batch as u64)).await;
        }
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.module.receive(self.start.elapsed(), bytes, Some(self.baud));
        Ok(())
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.baud = baud;
        Ok(())
    }

    fn can_switch_power(&self) -> bool {
        true
    }

    async fn set_power(&mut self, on: bool) -> io::Result<()> {
        self.module.set_power(self.start.elapsed(), on);
        Ok(())
    }

    fn can_wake(&self) -> bool {
        true
    }

    async fn wake(&mut self) -> io::Result<()> {
        self.module.wake(self.start.elapsed());
        Ok(())
    }

    fn can_stimulate(&self, _: &Stimulus) -> bool {
        true
    }

    async fn stimulate(&mut self, stimulus: Stimulus) -> io::Result<()> {
        self.module.stimulate(self.start.elapsed(), stimulus);
        Ok(())
    }
}
