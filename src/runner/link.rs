//! Finds a module on its link, and finds it again when it has gone.

use super::halt::Halt;
use super::heard::Heard;
use super::log::Entry;
use super::session::Session;
use super::wire::Wire;
use crate::analysis::cadence::LATENESS;
use crate::device::contract::{Handling, Probe};
use crate::protocol::command::Command;
use crate::scenario::outgoing::Outgoing;
use std::io;
use std::time::Duration;

/// Defaults first, then by how often people choose them.
pub const BAUD_RATES: [u32; 11] =
    [115_200, 9600, 4800, 460_800, 38_400, 57_600, 230_400, 19_200, 921_600, 14_400, 3_000_000];
/// A little over one epoch.
pub const LISTENING: Duration = Duration::from_millis(1200);
/// Milliseconds for each probe in each round. Some modules ack after a second, and some lose every other command.
const ROUNDS: [u64; 8] = [400, 1200, 200, 200, 200, 200, 200, 600];
const REOPEN_TIME: Duration = Duration::from_secs(10);
const REOPEN_PAUSE: Duration = Duration::from_millis(250);
const POLLED: [&str; 6] = ["GLL", "VTG", "GSA", "RMC", "GGA", "GSV"];

/// A module's answer to a probe.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    /// What tells the model; empty if the link was proven without a query.
    pub text: String,
    pub firmware: Option<String>,
}

impl Answer {
    pub fn from(heard: &Heard<'_>, probes: &[Probe]) -> Option<Self> {
        let probe = probes.iter().find(|probe| probe.reply == heard.name)?;
        let firmware = match heard.sentence {
            Some(sentence) => sentence.field(probe.firmware_field).filter(|&field| field != "ERROR")?.to_owned(),
            None => heard.field("version").to_string(),
        };
        let text = heard.sentence.map_or(firmware.clone(), |sentence| sentence.body().into());
        Some(Self { text, firmware: Some(firmware) })
    }
}

/// The most that was heard while looking for a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unreached {
    Silence,
    Garbage,
    /// Good frames, and no answer to a query.
    ReceiveOnly,
}

impl From<Unreached> for Halt {
    fn from(heard: Unreached) -> Self {
        Self::rig(match heard {
            Unreached::Silence => "silence: no byte came; check the module's power, its TX line and the port",
            Unreached::Garbage => {
                "garbage: bytes came but no frame; check the baud rate, the signal level and that this is a GNSS module"
            }
            Unreached::ReceiveOnly => {
                "receive-only link: frames come, but no query is answered; check the line to the module's RX, \
                 and that the model is supported. Any receiver can be judged with `run scenarios/nmea --listen`"
            }
        })
    }
}

/// The first of `rates` at which an intact frame comes that `is_wanted`. It sends nothing.
/// A line that stays silent gets `patience` at the first rate, since output at any rate would show as bytes.
pub async fn find_by_listening(
    wire: &mut Wire<'_>,
    rates: &[u32],
    patience: Duration,
    is_wanted: impl Fn(&Entry) -> bool,
) -> io::Result<Result<u32, Unreached>> {
    let (mut most, tries) = (Unreached::Silence, if wire.transport.baud().is_some() { rates.len() } else { 1 });
    let mut time = LISTENING;
    for (index, &baud) in rates.iter().enumerate().take(tries) {
        // An adapter may lack a rate.
        if wire.transport.baud().is_some() && wire.set_baud(baud).await.is_err() && !wire.is_broken() {
            continue;
        }
        // Old bytes from the adapter say nothing of this rate.
        wire.pause(LISTENING / 8).await?;
        let (start, bytes) = (wire.now(), wire.bytes_received());
        while index == 0 && wire.bytes_received() == bytes && wire.now() + LISTENING < start + patience {
            let is_late = wire.now() >= start + LISTENING;
            wire.hears_a_frame(wire.now() + LISTENING).await?;
            // Output that was this slow to come needs as long at every rate.
            time = if is_late && wire.bytes_received() > bytes { patience } else { LISTENING };
        }
        let deadline = wire.now() + time;
        while let Some(entry) = wire.next(deadline).await? {
            if entry.intact && is_wanted(&entry) {
                return Ok(Ok(baud));
            }
        }
        if wire.bytes_received() > bytes {
            most = Unreached::Garbage;
        }
    }
    Ok(Err(most))
}

impl Session<'_> {
    /// Tries `first` and then, if `search`, every other baud rate. An answer that `satisfies` ends the probing at once.
    pub async fn locate(
        &mut self,
        probes: &[Probe],
        first: &[u32],
        search: bool,
        satisfies: &dyn Fn(&Answer) -> bool,
    ) -> Result<Result<Answer, Unreached>, Halt> {
        let mut rates: Vec<Option<u32>> = Vec::new();
        for &baud in first.iter().chain(BAUD_RATES.iter().filter(|_| search)) {
            let rate = self.wire.transport.baud().map(|_| baud);
            rates.extend((!rates.contains(&rate)).then_some(rate));
        }
        let mut most = Unreached::Silence;
        for (index, rate) in rates.iter().enumerate() {
            match rate {
                // An adapter may lack a rate that nobody asked for.
                Some(baud) if index > 0 && self.wire.set_baud(*baud).await.is_err() && !self.wire.is_broken() => {
                    continue;
                }
                Some(baud) => self.wire.set_baud(*baud).await?,
                None => {}
            }
            self.wire.catch_up().await?;
            let (start, bytes) = (self.wire.now(), self.wire.bytes_received());
            let hears_frames = self.wire.hears_a_frame(start + LISTENING).await?;
            let hears_bytes = self.wire.bytes_received() > bytes;
            let rounds = match (hears_frames || rates.len() == 1, hears_bytes, index) {
                (true, ..) => &ROUNDS[..],
                (false, true, _) => &[],
                (false, false, 0) => &ROUNDS[..2],
                (false, false, _) => &ROUNDS[..1],
            };
            let probed_at = self.wire.now();
            if let Some(answer) = self.hail(probes, rounds, hears_frames, satisfies).await? {
                self.wire.monitor.watcher.take_findings();
                return Ok(Ok(answer));
            }
            // Frames that stopped were old bytes from the adapter, and say nothing of this rate.
            if hears_frames && self.wire.monitor.last_frame_at > Some(probed_at + LISTENING) {
                return Ok(self.prove_by_polling().await?.ok_or(Unreached::ReceiveOnly));
            }
            most = most.max(if self.wire.bytes_received() > bytes { Unreached::Garbage } else { Unreached::Silence });
        }
        Ok(Err(most))
    }

    async fn hail(
        &mut self,
        probes: &[Probe],
        rounds: &[u64],
        knows_protocol: bool,
        satisfies: &dyn Fn(&Answer) -> bool,
    ) -> Result<Option<Answer>, Halt> {
        let mut fallback = None;
        for (round, &patience) in rounds.iter().enumerate() {
            for probe in probes {
                if knows_protocol && matches!(probe.send, Command::Sirf(_)) != self.wire.monitor.binary {
                    continue;
                }
                self.transmit(&Outgoing::from(probe.send.clone()), &Handling::default()).await?;
                let deadline = self.wire.now() + Duration::from_millis(patience);
                while let Some(entry) = self.wire.next(deadline).await? {
                    match Heard::new(&entry).and_then(|heard| Answer::from(&heard, probes)) {
                        Some(answer) if satisfies(&answer) => {
                            // The answer to an earlier round, or the ack, must not reach the first step.
                            self.ready_at = self.wire.now() + if round > 0 { LISTENING } else { Duration::ZERO };
                            return Ok(Some(answer));
                        }
                        answer => fallback = fallback.or(answer),
                    }
                }
            }
        }
        Ok(fallback)
    }

    /// For a module without a version query: asks three times for a sentence that it was not sending.
    async fn prove_by_polling(&mut self) -> Result<Option<Answer>, Halt> {
        let Some(variant) = self.variant.clone().filter(|variant| variant.poll(POLLED[0]).is_some()) else {
            return Ok(None);
        };
        let (mut unseen, deadline) = (POLLED.to_vec(), self.wire.now() + 2 * LISTENING);
        while let Some(entry) = self.wire.next(deadline).await? {
            unseen.retain(|name| Heard::new(&entry).is_none_or(|heard| heard.name != *name));
        }
        let Some((name, poll)) = unseen.first().and_then(|name| Some((*name, variant.poll(name)?))) else {
            return Ok(None);
        };
        for _ in 0..3 {
            self.transmit(&Outgoing::from(poll.clone()), &Handling::default()).await?;
            let deadline = self.wire.now() + LISTENING + LATENESS;
            loop {
                let Some(entry) = self.wire.next(deadline).await? else { return Ok(None) };
                if Heard::new(&entry).is_some_and(|heard| heard.name == name) {
                    break;
                }
            }
        }
        Ok(Some(Answer::default()))
    }

    fn own_probes(&self) -> Result<Vec<Probe>, Halt> {
        let variant = self.variant()?;
        Ok([false, true].into_iter().filter_map(|binary| variant.probe(binary)).collect())
    }

    /// Whether the module answers on the line as it is.
    pub async fn answers(&mut self) -> Result<bool, Halt> {
        let heard_lately = self.wire.monitor.last_frame_at.is_some_and(|at| at + LISTENING > self.wire.now());
        let answer = match self.firmware {
            Some(_) => self.hail(&self.own_probes()?, &ROUNDS, heard_lately, &|_| true).await?,
            None => self.prove_by_polling().await?,
        };
        Ok(answer.is_some())
    }

    /// Bounded recovery: reopen, find the baud rate, cycle the power.
    pub async fn regain(&mut self) -> Result<(), Halt> {
        if !self.wire.is_broken() && self.answers().await.unwrap_or(false) {
            return Ok(());
        }
        let mut found = self.search().await;
        if found.is_err() && self.wire.transport.can_switch_power() {
            self.owe_everything_known();
            self.power_off().await?;
            self.power_on().await?;
            found = self.search().await;
        }
        match (found?.firmware, &self.firmware) {
            (Some(now), Some(before)) if now != *before && !self.line().binary && !self.home.binary => {
                Err(Halt::rig(format!("another module is on the port: firmware {now}, not {before}")))
            }
            _ => Ok(()),
        }
    }

    async fn search(&mut self) -> Result<Answer, Halt> {
        if self.wire.is_broken() {
            // A module that was unplugged has lost whatever was not saved.
            self.owe_everything_known();
            self.reopen().await?;
        }
        let first = [self.line().baud, self.home.baud];
        let found = self.locate(&self.own_probes()?, &first, true, &|_| true).await?;
        if found.is_err() && self.wire.transport.baud().is_some() {
            self.wire.set_baud(self.home.baud).await?;
        }
        Ok(found?)
    }

    async fn reopen(&mut self) -> Result<(), Halt> {
        let deadline = self.wire.now() + REOPEN_TIME;
        loop {
            match self.wire.reopen().await {
                Err(error) if self.wire.now() < deadline && error.kind() != io::ErrorKind::Unsupported => {
                    tokio::time::sleep(REOPEN_PAUSE).await;
                }
                result => return Ok(result?),
            }
        }
    }
}
