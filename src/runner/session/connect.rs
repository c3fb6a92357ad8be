//! Finds a module on its link, and finds it again when it has gone.

use super::Session;
use super::diagnosis::ECHO;
use crate::analysis::cadence::LATENESS;
use crate::device::contract::{Handling, Probe};
use crate::protocol::command::{Command, Reply};
use crate::runner::error::CaseError;
use crate::runner::expect::Received;
use crate::runner::port::{Entry, Port};
use crate::runner::timing::{ADAPTER_EMPTIES, ONE_EPOCH, REOPEN, REOPEN_PAUSE};
use crate::scenario::outgoing::Outgoing;
use indexmap::IndexSet;
use std::io;
use std::time::Duration;

/// Defaults first, then by how often people choose them.
pub const BAUD_RATES: [u32; 11] =
    [115_200, 9600, 4800, 460_800, 38_400, 57_600, 230_400, 19_200, 921_600, 14_400, 3_000_000];
/// Milliseconds for each probe in each round. Some modules ack after a second, and some lose every other command.
const ROUNDS: [u64; 8] = [400, 1200, 200, 200, 200, 200, 200, 600];
/// Sentences to poll, those that are most often switched off first.
const POLLED: [&str; 6] = ["GLL", "VTG", "GSA", "RMC", "GGA", "GSV"];

/// A module's answer to a probe.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    /// What tells the model; empty if the link was proven without a query.
    pub text: String,
    pub firmware: Option<String>,
}

impl Answer {
    /// The answer to one of `probes`, if this frame is one.
    pub fn in_frame(entry: &Entry, probes: &[Probe]) -> Option<Self> {
        let received = Received::new(entry)?;
        let probe = probes.iter().find(|probe| probe.reply == received.name)?;
        if is_refusal(entry, probe) {
            return None;
        }
        let firmware = match received.sentence {
            Some(sentence) => sentence.field(probe.firmware_field)?.to_owned(),
            None => received.field("version").to_string(),
        };
        let text = received.sentence.map_or(firmware.clone(), |sentence| sentence.body().into());
        Some(Self { text, firmware: Some(firmware) })
    }
}

fn is_refusal(entry: &Entry, probe: &Probe) -> bool {
    entry.intact && probe.send.reply(&entry.frame()) == Reply::Refused
}

/// The most that came while looking for a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unreached {
    Silence,
    Garbage,
    /// Good frames, and no answer to a query.
    ReceiveOnly,
}

/// The first of `rates` at which an intact frame comes that `is_wanted`. It sends nothing.
/// A line that stays silent gets `patience` at the first rate, since output at any rate would show as bytes.
pub async fn find_by_listening(
    port: &mut Port<'_>,
    rates: &[u32],
    patience: Duration,
    is_wanted: impl Fn(&Entry) -> bool,
) -> io::Result<Result<u32, Unreached>> {
    let tries = if port.baud().is_some() { rates.len() } else { 1 };
    let mut most = Unreached::Silence;
    let mut time = ONE_EPOCH;
    for (index, &baud) in rates.iter().enumerate().take(tries) {
        // An adapter may lack a rate.
        if port.follow_baud(baud).await.is_err() && !port.is_broken() {
            continue;
        }
        // Old bytes from the adapter say nothing of this rate.
        port.pause(ADAPTER_EMPTIES).await?;
        let (start, bytes) = (port.now(), port.bytes_received());
        while index == 0 && port.bytes_received() == bytes && port.now() + ONE_EPOCH < start + patience {
            let is_late = port.now() >= start + ONE_EPOCH;
            port.await_frame(ONE_EPOCH).await?;
            // Output that was this slow to come needs as long at every rate.
            time = if is_late && port.bytes_received() > bytes { patience } else { ONE_EPOCH };
        }
        if let Some(baud) = port.find(time, |entry| (entry.intact && is_wanted(entry)).then_some(baud)).await? {
            return Ok(Ok(baud));
        }
        if port.bytes_received() > bytes {
            most = Unreached::Garbage;
        }
    }
    Ok(Err(most))
}

impl Session<'_> {
    /// Tries `first` and then, if `search`, every other baud rate. An answer that `satisfies` ends the probing at once.
    pub(super) async fn locate(
        &mut self,
        probes: &[Probe],
        first: &[u32],
        search: bool,
        satisfies: &dyn Fn(&Answer) -> bool,
    ) -> Result<Result<Answer, Unreached>, CaseError> {
        let mut rates: IndexSet<u32> = first.iter().copied().collect();
        if self.port.baud().is_none() {
            rates.truncate(1);
        } else if search {
            rates.extend(BAUD_RATES);
        }
        let mut was_silent = false;
        let found = self.try_rates(probes, &rates, satisfies, Some(&mut was_silent)).await?;
        if !was_silent || !matches!(found, Err(Unreached::Garbage)) {
            return Ok(found);
        }
        self.note("the module began to send only while it was being looked for");
        self.try_rates(probes, &rates, satisfies, None).await
    }

    /// Given `was_silent`, it stops when bytes follow a silence: the rates that were tried in it have to be tried again.
    async fn try_rates(
        &mut self,
        probes: &[Probe],
        rates: &IndexSet<u32>,
        satisfies: &dyn Fn(&Answer) -> bool,
        mut was_silent: Option<&mut bool>,
    ) -> Result<Result<Answer, Unreached>, CaseError> {
        let mut most = Unreached::Silence;
        for (index, &baud) in rates.iter().enumerate() {
            match self.port.follow_baud(baud).await {
                // An adapter may lack a rate that nobody asked for.
                Err(_) if index > 0 && !self.port.is_broken() => continue,
                result => result?,
            }
            self.port.catch_up().await?;
            let bytes = self.port.bytes_received();
            let has_frames = self.port.await_frame(ONE_EPOCH).await?;
            if let Some(was_silent) = &mut was_silent {
                **was_silent |= self.port.bytes_received() == bytes;
            }
            let rounds = if has_frames || rates.len() == 1 {
                ROUNDS.len()
            } else if self.port.bytes_received() > bytes {
                // Garbage: the module sends at another rate.
                0
            } else if index == 0 {
                // Silence: its output may be off, and the first rate is the likeliest.
                2
            } else {
                1
            };
            let probed_at = self.now();
            if let Some(answer) = self.probe(probes, &ROUNDS[..rounds], has_frames, satisfies).await? {
                self.port.monitor_mut().rules().take_findings();
                return Ok(Ok(answer));
            }
            // Frames that stopped were old bytes from the adapter, and say nothing of this rate.
            if has_frames && self.monitor().last_frame_at() > Some(probed_at + ONE_EPOCH) {
                return Ok(self.prove_by_polling().await?.ok_or(Unreached::ReceiveOnly));
            }
            if self.port.bytes_received() > bytes {
                most = Unreached::Garbage;
                if was_silent.as_deref() == Some(&true) {
                    break;
                }
            }
        }
        Ok(Err(most))
    }

    async fn probe(
        &mut self,
        probes: &[Probe],
        rounds: &[u64],
        knows_protocol: bool,
        satisfies: &dyn Fn(&Answer) -> bool,
    ) -> Result<Option<Answer>, CaseError> {
        let mut fallback = None;
        let mut is_refused = false;
        for (round, &patience) in rounds.iter().enumerate() {
            for probe in probes {
                if knows_protocol && probe.send.is_binary() != self.monitor().speaks_binary() {
                    continue;
                }
                let satisfying = |entry: &Entry| {
                    is_refused |= is_refusal(entry, probe);
                    let answer = Answer::in_frame(entry, probes)?;
                    fallback.get_or_insert_with(|| answer.clone());
                    Some(answer).filter(satisfies)
                };
                if let Some(answer) = self.ask(&probe.send, Duration::from_millis(patience), satisfying).await? {
                    if round > 0 {
                        // The answer to an earlier round, or the ack, must not reach the first step.
                        self.delay_commands(ONE_EPOCH);
                    }
                    return Ok(Some(answer));
                }
            }
            // A refusal proves the link, and does not tell the model.
            if is_refused && satisfies(&Answer::default()) {
                break;
            }
        }
        Ok(fallback.or(is_refused.then(Answer::default)))
    }

    /// Sends a harmless query to a module that may be of any dialect, so no ack is judged.
    pub(super) async fn ask<T>(
        &mut self,
        query: &Command,
        within: Duration,
        mut find: impl FnMut(&Entry) -> Option<T>,
    ) -> Result<Option<T>, CaseError> {
        self.transmit(&Outgoing::from(query.clone()), &Handling::default()).await?;
        let mut is_echoed = false;
        let find = |entry: &Entry| {
            is_echoed |= entry.intact && Command::from_frame(&entry.frame()).as_ref() == Some(query);
            find(entry)
        };
        let found = self.port.find(within, find).await?;
        if is_echoed {
            return Err(CaseError::rig(&*self.line_fault.insert(ECHO.into())));
        }
        Ok(found)
    }

    /// How many of so many probes the module leaves unanswered.
    pub(super) async fn missed_queries(&mut self, count: usize) -> Result<usize, CaseError> {
        let probes = Vec::from_iter(self.actual_variant()?.probe(self.line().binary));
        let mut missed = 0;
        for probe in probes.iter().cycle().take(count) {
            let is_heeded = |entry: &Entry| Answer::in_frame(entry, &probes).is_some() || is_refusal(entry, probe);
            missed +=
                usize::from(self.ask(&probe.send, ONE_EPOCH, |entry| is_heeded(entry).then_some(())).await?.is_none());
        }
        Ok(missed)
    }

    /// For a module without a version query: asks three times for a sentence that it was not sending.
    async fn prove_by_polling(&mut self) -> Result<Option<Answer>, CaseError> {
        let Some(variant) = self.variant.clone().filter(|variant| variant.poll(POLLED[0]).is_some()) else {
            return Ok(None);
        };
        let is_named = |entry: &Entry, name: &str| Received::new(entry).is_some_and(|received| received.name == name);
        let mut unseen = POLLED.to_vec();
        let deadline = self.now() + 2 * ONE_EPOCH;
        while let Some(entry) = self.port.next(deadline).await? {
            unseen.retain(|name| !is_named(&entry, name));
        }
        let Some((name, poll)) = unseen.first().and_then(|name| Some((*name, variant.poll(name)?))) else {
            return Ok(None);
        };
        for _ in 0..3 {
            if self.ask(&poll, ONE_EPOCH + LATENESS, |entry| is_named(entry, name).then_some(())).await?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(Answer::default()))
    }

    fn own_probes(&self) -> Result<Vec<Probe>, CaseError> {
        Ok(self.actual_variant()?.first_probes())
    }

    /// Whether the module answers on the line as it is.
    pub async fn answers(&mut self) -> Result<bool, CaseError> {
        let has_frames = self.monitor().last_frame_at().is_some_and(|at| at + ONE_EPOCH > self.now());
        if self.loses_commands() && !self.port.is_broken() {
            self.lock_sleep().await?;
        }
        let answer = if self.firmware.is_none() && self.actual_variant()?.poll(POLLED[0]).is_some() {
            self.prove_by_polling().await?
        } else {
            self.probe(&self.own_probes()?, &ROUNDS, has_frames, &|_| true).await?
        };
        Ok(answer.is_some())
    }

    /// Opens the link again if it has failed, and looks for the module at every baud rate.
    pub async fn search(&mut self) -> Result<Answer, CaseError> {
        if self.port.is_broken() {
            self.reopen().await?;
        }
        let first = [&[self.line().baud, self.home.baud], &self.tried_bauds[..]].concat();
        let mut found = self.locate(&self.own_probes()?, &first, true, &|_| true).await?;
        if matches!(found, Err(Unreached::ReceiveOnly)) && self.lock_sleep().await? {
            found = self.locate(&self.own_probes()?, &[self.line().baud], false, &|_| true).await?;
        }
        // A cut wire and a deaf module look the same, unless a power cycle cures it.
        self.line_fault =
            matches!(found, Err(Unreached::ReceiveOnly)).then(|| CaseError::from(Unreached::ReceiveOnly).to_string());
        if found.is_err() {
            self.port.follow_baud(self.home.baud).await?;
        }
        Ok(found?)
    }

    pub(super) async fn reopen(&mut self) -> Result<(), CaseError> {
        let deadline = self.port.now() + REOPEN;
        loop {
            match self.port.reopen().await {
                Err(error) if self.port.now() < deadline && error.kind() != io::ErrorKind::Unsupported => {
                    tokio::time::sleep(REOPEN_PAUSE).await;
                }
                result => return Ok(result?),
            }
        }
    }
}
