//! The sole use of a slot: its locks, its labgrid place, and the way to its port.

use super::labgrid::{Acquired, Place, Request};
use super::state::{self, Lock};
use super::{Locator, Slot, holders, usb};
use crate::record::Source;
use crate::transport::{Address, Transport, is_pty};
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::Duration;
use tokio::time::{Instant, sleep};

const RETRY_PAUSE: Duration = Duration::from_millis(200);
/// A port that was just closed may take this long to be free.
const LEAST_BUSY_WAIT: Duration = Duration::from_secs(1);
const USUAL_BAUD: u32 = 115_200;

pub struct Claim {
    pub slot: Slot,
    /// Follows a USB adapter by its position, since its name may go to another.
    locator: Locator,
    acquired: Option<Acquired>,
    _locks: Vec<Lock>,
}

/// Repeats `attempt` for up to `time` while it fails in a way that `may_pass`.
pub async fn retry<T>(
    time: Duration,
    may_pass: impl Fn(ErrorKind) -> bool,
    mut attempt: impl AsyncFnMut() -> io::Result<T>,
) -> io::Result<T> {
    let deadline = Instant::now() + time;
    loop {
        match attempt().await {
            Err(error) if may_pass(error.kind()) && Instant::now() < deadline => sleep(RETRY_PAUSE).await,
            result => return result,
        }
    }
}

async fn when_free<T>(wait: Duration, attempt: impl AsyncFnMut() -> io::Result<T>) -> io::Result<T> {
    retry(wait, |kind| kind == ErrorKind::ResourceBusy, attempt).await.map_err(with_advice)
}

fn with_advice(error: io::Error) -> io::Error {
    if error.kind() == ErrorKind::ResourceBusy {
        io::Error::new(error.kind(), format!("{error}; end that, or wait for it with --lock-wait"))
    } else {
        error
    }
}

impl Claim {
    pub async fn take(slot: &Slot) -> io::Result<Self> {
        if let Locator::Labgrid(request) = &slot.locator {
            return Self::take_place(slot, request).await;
        }
        let (wait, name) = (slot.timeouts.lock, slot.locator.name());
        let mut locks = vec![when_free(wait, async || Lock::take(&name)).await?];
        let mut located = slot.locator.pinned();
        if let Some(power) = slot.power.as_ref()
            && located.as_ref().is_err_and(is_absent)
        {
            // A killed run may have left it switched off.
            power.on.run(slot.timeouts.command)?;
            located =
                retry(slot.timeouts.port, |kind| kind == ErrorKind::NotFound, async || slot.locator.pinned()).await;
        }
        let locator = located?;
        if locator.name() != name {
            locks.push(when_free(wait, async || Lock::take(&locator.name())).await?);
        }
        Ok(Self { slot: slot.clone(), locator, acquired: None, _locks: locks })
    }

    async fn take_place(slot: &Slot, request: &Request) -> io::Result<Self> {
        let acquired = request.take(&slot.name, slot.timeouts.lock).await.map_err(with_advice)?;
        let slot = slot.at_place(&acquired.place.name);
        // An idle place is usually switched off.
        if let Some(power) = &slot.power {
            power.on.run(slot.timeouts.command)?;
        }
        Ok(Self { locator: slot.locator.clone(), slot, acquired: Some(acquired), _locks: Vec::new() })
    }

    fn place(&self) -> Option<&Place> {
        self.acquired.as_ref().map(|acquired| &acquired.place)
    }

    /// The labgrid place that it got.
    pub fn place_name(&self) -> Option<String> {
        self.place().map(|place| place.name.clone())
    }

    /// Where the runner keeps what it has yet to put back.
    pub fn pending_file(&self) -> PathBuf {
        state::file(&self.place().map_or_else(|| self.locator.name(), Place::identity), state::PENDING)
    }

    fn find(&self) -> io::Result<(Address, Option<u32>)> {
        self.place().map_or_else(|| self.locator.find(), Place::port)
    }

    pub fn source(&self) -> Source {
        self.locator.source()
    }

    /// Where the port is now.
    pub fn address(&self) -> io::Result<Address> {
        self.find().map(|(address, _)| address)
    }

    /// One try. Without a baud rate, it takes the one that the port is exported at.
    pub async fn open(&self, baud: Option<u32>) -> io::Result<Box<dyn Transport>> {
        let (address, exported) = self.find()?;
        address.open(baud.or(exported).unwrap_or(USUAL_BAUD), self.slot.lines).await
    }

    /// After a flash the adapter may take a while to return.
    pub async fn await_port(&self) -> io::Result<()> {
        retry(self.slot.timeouts.port, |_| true, async || self.open(self.slot.baud).await.map(drop)).await
    }

    /// The port's path, if it is on this machine and is there.
    fn local_port(&self) -> Option<String> {
        let is_local = matches!(self.locator, Locator::Address(Address::Serial(_)) | Locator::Usb(_));
        if is_local { self.address().ok().map(|address| address.to_string()) } else { None }
    }

    /// What to tell, if another program has come to read the port too.
    pub async fn other_reader(&self) -> Option<String> {
        let path = self.local_port()?;
        let mut reader = holders::of(&path).join(" and ");
        if reader.is_empty() && holders::is_read_by_another(&path).await {
            reader = "one of another user's, such as gpsd or ModemManager".into();
        }
        (!reader.is_empty()).then(|| format!("another program has {path} open and takes part of its bytes: {reader}"))
    }

    /// Waits for a busy port, and does not share one.
    pub async fn open_first(&self, baud: Option<u32>) -> io::Result<Box<dyn Transport>> {
        let alone = async || {
            if let Some(path) = self.local_port() {
                let holders = holders::of(&path).join(" and ");
                if !holders.is_empty() {
                    let message = format!("{path} is busy: {holders} has it open");
                    return Err(io::Error::new(ErrorKind::ResourceBusy, message));
                }
            }
            self.open(baud).await
        };
        let timeouts = &self.slot.timeouts;
        let opened = when_free(timeouts.lock.max(LEAST_BUSY_WAIT), &alone).await;
        let is_gone =
            |kind| matches!(kind, ErrorKind::NotFound | ErrorKind::NotConnected | ErrorKind::ConnectionRefused);
        match (opened, &self.slot.power) {
            // Behind a server, only opening it shows that an adapter has no power.
            (Err(error), Some(power)) if is_gone(error.kind()) => {
                power.on.run(timeouts.command)?;
                retry(timeouts.port, is_gone, &alone).await
            }
            (opened, _) => opened,
        }
    }
}

fn is_absent(error: &io::Error) -> bool {
    error.kind() == ErrorKind::NotFound
}

impl Locator {
    /// The same in every run, wherever it is started.
    pub fn name(&self) -> String {
        match self {
            Self::Address(Address::Serial(path)) if cfg!(unix) => {
                std::path::absolute(path).map_or(path.clone(), |path| path.display().to_string())
            }
            Self::Address(Address::Serial(path)) => path.to_uppercase(),
            Self::Address(Address::Tcp(peer) | Address::Rfc2217(peer)) => peer.to_lowercase(),
            Self::Usb(adapter) => adapter.to_string(),
            Self::Labgrid(request) => request.name(),
        }
    }

    /// The same for two locators that lead to one port at this moment.
    pub fn destination(&self) -> String {
        match self.find().ok() {
            Some((Address::Serial(path), _)) => real_path(&path).map_or(self.name(), |path| path.display().to_string()),
            _ => self.name(),
        }
    }

    pub fn source(&self) -> Source {
        match self {
            Self::Address(Address::Serial(path)) if real_path(path).is_some_and(|path| is_pty(&path)) => Source::Pty,
            Self::Address(Address::Serial(_)) | Self::Usb(_) => Source::Serial,
            Self::Address(_) | Self::Labgrid(_) => Source::Network,
        }
    }

    /// The most lasting way to name the port that is there now.
    fn pinned(&self) -> io::Result<Self> {
        Ok(match self {
            // Its number goes to the next one that is made; its link stays.
            _ if self.source() == Source::Pty => self.clone(),
            Self::Address(Address::Serial(path)) => match (usb::adapter_at(path), real_path(path)) {
                (Some(adapter), _) if adapter.position.is_some() => Self::Usb(adapter),
                (_, None) if cfg!(unix) => {
                    let message = format!("{path} does not exist; check the cable, and see `gnss-hil probe`");
                    return Err(io::Error::new(ErrorKind::NotFound, message));
                }
                _ => self.clone(),
            },
            Self::Usb(wanted) => Self::Usb(wanted.find(&usb::ports()?)?.usb.unwrap_or_else(|| wanted.clone())),
            Self::Address(_) | Self::Labgrid(_) => self.clone(),
        })
    }

    fn find(&self) -> io::Result<(Address, Option<u32>)> {
        match self {
            Self::Address(address) => Ok((address.clone(), None)),
            Self::Usb(wanted) => Ok((Address::Serial(wanted.find(&usb::ports()?)?.path), None)),
            Self::Labgrid(_) => Err(io::Error::other(format!("{self} has no port until it is acquired"))),
        }
    }
}

fn real_path(path: &str) -> Option<PathBuf> {
    if cfg!(unix) { std::fs::canonicalize(path).ok() } else { None }
}
