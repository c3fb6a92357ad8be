//! A port on a serial server such as ser2net: raw TCP, or RFC 2217 where the baud rate can change.

use super::telnet::Telnet;
use super::{ControlLines, Transport};
use std::io::{self, ErrorKind};
use std::time::Duration;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::timeout;

const ANSWER_TIME: Duration = Duration::from_secs(5);
/// A server that cannot give the port accepts the connection, says why, and closes it.
const REFUSAL_TIME: Duration = Duration::from_millis(300);
const LONGEST_REFUSAL: usize = 200;

pub struct Network {
    peer: String,
    stream: TcpStream,
    telnet: Option<Telnet>,
    baud: Option<u32>,
    unread: Vec<u8>,
}

impl Network {
    /// Speaks RFC 2217 if there is a baud rate to set.
    pub async fn connect(peer: &str, baud: Option<u32>, lines: ControlLines) -> io::Result<Self> {
        if baud.is_none() && lines != ControlLines::default() {
            let message = format!("{peer} is a raw port, which cannot set DTR or RTS; serve it as RFC 2217");
            return Err(io::Error::new(ErrorKind::Unsupported, message));
        }
        let connected = timeout(ANSWER_TIME, TcpStream::connect(peer)).await.unwrap_or_else(|late| Err(late.into()));
        let stream = connected.map_err(|error| {
            io::Error::new(error.kind(), format!("cannot connect to {peer}: {error}; check that its server runs"))
        })?;
        stream.set_nodelay(true)?;
        let mut link =
            Self { peer: peer.into(), stream, telnet: baud.map(|_| Telnet::new()), baud, unread: Vec::new() };
        match baud {
            Some(baud) => link.negotiate(baud, lines).await,
            None => link.receive_until(REFUSAL_TIME, |_| false).await.map(drop),
        }
        .map_err(|error| link.refusal(error))?;
        if baud.is_none() && matches!(link.unread[..], [255, 251..=254, _, 255, 251..=254, ..]) {
            return Err(io::Error::other(format!("{peer} speaks Telnet; name it as rfc2217://{peer}")));
        }
        Ok(link)
    }

    async fn negotiate(&mut self, baud: u32, lines: ControlLines) -> io::Result<()> {
        if !self.receive_until(ANSWER_TIME, |telnet| telnet.has_com_port).await? {
            let message = format!("{0} does not speak RFC 2217; for a raw port, name it as tcp://{0}", self.peer);
            return Err(io::Error::new(ErrorKind::Unsupported, message));
        }
        self.telnet.iter_mut().for_each(|telnet| telnet.ask_for_format(lines));
        self.set_baud(baud).await
    }

    fn refusal(&self, error: io::Error) -> io::Error {
        let said = String::from_utf8_lossy(&self.unread[..self.unread.len().min(LONGEST_REFUSAL)]);
        match said.trim() {
            said if said.is_empty() || error.kind() != ErrorKind::NotConnected => error,
            said if said.contains("in use") => {
                io::Error::new(ErrorKind::ResourceBusy, format!("{} is busy: its server says {said:?}", self.peer))
            }
            said => io::Error::new(error.kind(), format!("{error}, after saying {said:?}")),
        }
    }

    /// Returns whether the condition came to hold in time.
    async fn receive_until(&mut self, time: Duration, holds: impl Fn(&Telnet) -> bool) -> io::Result<bool> {
        let receiving = async {
            while !self.telnet.as_ref().is_some_and(&holds) {
                self.receive().await?;
            }
            Ok(true)
        };
        timeout(time, receiving).await.unwrap_or(Ok(false))
    }

    /// Loses nothing if it is dropped.
    async fn receive(&mut self) -> io::Result<()> {
        // A server that has closed may still have said why, and the read will tell.
        let _ = self.flush().await;
        let mut bytes = [0; 4096];
        match (self.stream.read(&mut bytes).await, &mut self.telnet) {
            (Ok(0), _) => return Err(lost(&self.peer, "closed by the server")),
            (Err(error), _) => return Err(lost(&self.peer, error)),
            (Ok(count), Some(telnet)) => telnet.receive(&bytes[..count], &mut self.unread),
            (Ok(count), None) => self.unread.extend(&bytes[..count]),
        }
        Ok(())
    }

    async fn flush(&mut self) -> io::Result<()> {
        while let Some(telnet) = self.telnet.as_mut().filter(|telnet| !telnet.outgoing.is_empty()) {
            let written = self.stream.write(&telnet.outgoing).await?;
            telnet.outgoing.drain(..written);
        }
        Ok(())
    }
}

fn lost(peer: &str, cause: impl std::fmt::Display) -> io::Error {
    io::Error::new(ErrorKind::NotConnected, format!("the connection to {peer} has ended: {cause}"))
}

#[async_trait::async_trait(?Send)]
impl Transport for Network {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        while self.unread.is_empty() {
            self.receive().await?;
        }
        buffer.append(&mut self.unread);
        Ok(())
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.telnet {
            Some(telnet) => {
                telnet.send(bytes);
                self.flush().await
            }
            None => self.stream.write_all(bytes).await,
        }
        .map_err(|error| lost(&self.peer, error))
    }

    fn baud(&self) -> Option<u32> {
        self.baud
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.telnet.as_mut().ok_or_else(|| super::unsupported("change its baud rate"))?.ask_for_baud(baud);
        self.receive_until(ANSWER_TIME, |telnet| telnet.baud.is_some()).await?;
        match self.telnet.as_ref().and_then(|telnet| telnet.baud) {
            Some(set) if set == baud => {
                self.baud = Some(baud);
                Ok(())
            }
            Some(set) => Err(io::Error::other(format!("{} set {set} baud in place of {baud}", self.peer))),
            None => Err(io::Error::other(format!("{} did not confirm {baud} baud", self.peer))),
        }
    }
}
