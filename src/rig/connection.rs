//! A slot's port as a transport, with the rig's power and stimulus commands around it.

use super::claim::{Claim, retry};
use super::restart::Witness;
use crate::device::stimulus::Stimulus;
use crate::transport::Transport;
use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::Duration;
use tokio::time::{Instant, sleep, timeout, timeout_at};

/// For the system to notice that an adapter has gone, and for a server to free its port.
const VANISH_TIME: Duration = Duration::from_millis(500);
const FIRST_OUTPUT_TIME: Duration = Duration::from_secs(10);
/// Three epochs from the first byte.
const EVIDENCE_TIME: Duration = Duration::from_millis(3200);
const UNPROVEN: &str = "the port vanished with the power, but the module shows no sign of a restart: many hubs cut \
    only the data lines. Switch the module's own supply, or if it is really cut, set `trust_power: true` for this slot";

pub struct Connection {
    claim: Arc<Claim>,
    /// None while it is away: an open descriptor keeps an adapter from getting its name back.
    port: Option<Box<dyn Transport>>,
    baud: Option<u32>,
    start: Instant,
    /// When the power was cut, while it is off.
    cut_at: Option<Duration>,
    witness: Witness,
    /// What came while looking for evidence of a restart.
    unread: Vec<u8>,
}

impl Connection {
    pub async fn open(claim: Arc<Claim>, baud: Option<u32>) -> io::Result<Self> {
        let port = claim.open_first(baud).await?;
        let (baud, start) = (port.baud(), Instant::now());
        Ok(Self { claim, port: Some(port), baud, start, cut_at: None, witness: Witness::default(), unread: Vec::new() })
    }

    fn port(&mut self) -> io::Result<&mut Box<dyn Transport>> {
        self.port.as_mut().ok_or_else(|| io::Error::new(ErrorKind::NotConnected, "the port is closed"))
    }

    fn needs_evidence(&self) -> bool {
        self.can_switch_power() && !self.claim.slot.trusts_power
    }

    fn switch(&self, on: bool) -> io::Result<()> {
        let slot = &self.claim.slot;
        let power = slot.power.as_ref().ok_or_else(|| io::Error::other("the rig cannot switch this slot's power"))?;
        (if on { &power.on } else { &power.off }).run(slot.timeouts.command).map(drop)
    }

    /// A port that is still there is opened again, so that the runner hears the silence and then the boot.
    async fn power_off(&mut self) -> io::Result<()> {
        self.port = None;
        self.unread.clear();
        self.cut_at.get_or_insert(self.start.elapsed());
        self.switch(false)?;
        sleep(VANISH_TIME).await;
        self.port = self.claim.open(self.baud).await.ok();
        Ok(())
    }

    async fn power_on(&mut self) -> io::Result<()> {
        self.switch(true)?;
        let cut_at = self.cut_at.take();
        if self.port.is_some() && (cut_at.is_none() || self.port_has_stayed().await) {
            return Ok(());
        }
        // A new device may belong to root until udev has seen it.
        let time = self.claim.slot.timeouts.port;
        let port = retry(time, |_| true, async || self.claim.open(self.baud).await).await;
        let late = |error| io::Error::other(format!("the port did not return within {time:?} of power on: {error}"));
        self.port = Some(port.map_err(late)?);
        match cut_at.filter(|_| self.needs_evidence()) {
            Some(cut_at) => self.await_evidence(cut_at).await,
            None => Ok(()),
        }
    }

    /// Behind some hubs a dead port lingers until the adapter returns, and its silence has proven nothing.
    async fn port_has_stayed(&mut self) -> bool {
        let Some(port) = &mut self.port else { return false };
        if let Ok(Err(_)) = timeout(FIRST_OUTPUT_TIME, port.read(&mut self.unread)).await {
            self.port = None;
        }
        self.port.is_some()
    }

    async fn await_evidence(&mut self, cut_at: Duration) -> io::Result<()> {
        let before = std::mem::take(&mut self.witness);
        let mut deadline = Instant::now() + self.claim.slot.timeouts.port;
        while !self.witness.shows_restart(&before, cut_at) {
            let mut bytes = Vec::new();
            let received = timeout_at(deadline, self.receive(&mut bytes)).await;
            self.unread.append(&mut bytes);
            match received {
                Ok(result) if Instant::now() < deadline => result?,
                // Where nothing came at all, the runner says so.
                _ if !self.witness.heard_bytes() || self.witness.shows_another_rate(&before, self.baud) => break,
                _ => return Err(io::Error::other(UNPROVEN)),
            }
            deadline = deadline.min(Instant::now() + EVIDENCE_TIME);
        }
        Ok(())
    }

    async fn receive(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        let known = buffer.len();
        let result = self.port()?.read(buffer).await;
        if self.needs_evidence() && self.cut_at.is_none() {
            self.witness.hear(self.start.elapsed(), self.baud, &buffer[known..]);
        }
        result.inspect_err(|_| self.port = None)
    }
}

impl Drop for Connection {
    /// However the run ends, the module is left with power.
    fn drop(&mut self) {
        if self.cut_at.is_some() {
            let _ = self.switch(true);
        }
    }
}

#[async_trait::async_trait(?Send)]
impl Transport for Connection {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        if !self.unread.is_empty() {
            buffer.append(&mut self.unread);
            return Ok(());
        }
        match self.receive(buffer).await {
            Err(_) if self.cut_at.is_some() => std::future::pending().await,
            result => result,
        }
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let result = async { self.port()?.write(bytes).await }.await.inspect_err(|_| self.port = None);
        // Without power, nothing would have received it.
        if self.cut_at.is_some() { Ok(()) } else { result }
    }

    fn baud(&self) -> Option<u32> {
        self.baud
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.baud.is_none() || self.port.is_some() || self.cut_at.is_none() {
            self.port()?.set_baud(baud).await?;
        }
        self.baud = Some(baud);
        Ok(())
    }

    fn can_switch_power(&self) -> bool {
        self.claim.slot.power.is_some()
    }

    async fn set_power(&mut self, on: bool) -> io::Result<()> {
        if on { self.power_on().await } else { self.power_off().await }
    }

    fn can_wake(&self) -> bool {
        self.claim.slot.wake.is_some()
    }

    async fn wake(&mut self) -> io::Result<()> {
        let slot = &self.claim.slot;
        let wake = slot.wake.as_ref().ok_or_else(|| io::Error::other("the slot has no `wake` command"))?;
        wake.run(slot.timeouts.command).map(drop)
    }

    async fn find_fault(&mut self) -> Option<String> {
        self.claim.other_reader().await
    }

    fn can_stimulate(&self, stimulus: &Stimulus) -> bool {
        self.claim.slot.stimulus(stimulus).is_some()
    }

    async fn stimulate(&mut self, stimulus: Stimulus) -> io::Result<()> {
        let slot = &self.claim.slot;
        let missing = || io::Error::other(format!("the rig has no command for `{stimulus}`"));
        slot.stimulus(&stimulus).ok_or_else(missing)?.run(slot.timeouts.command).map(drop)
    }

    async fn reopen(&mut self) -> io::Result<()> {
        self.port = None;
        self.port = Some(self.claim.open(self.baud).await?);
        Ok(())
    }
}
