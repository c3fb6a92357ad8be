//! A port on a serial server such as ser2net: raw TCP, or RFC 2217 where the baud rate can change.

use super::control_lines::Line;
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
    /// A plain connection, with nothing sent or waited for.
    pub async fn open(peer: &str) -> io::Result<Self> {
        let connected = timeout(ANSWER_TIME, TcpStream::connect(peer)).await.unwrap_or_else(|late| Err(late.into()));
        let stream = connected.map_err(|error| {
            io::Error::new(error.kind(), format!("cannot connect to {peer}: {error}; check that its server runs"))
        })?;
        stream.set_nodelay(true)?;
        Ok(Self { peer: peer.into(), stream, telnet: None, baud: None, unread: Vec::new() })
    }

    /// Speaks RFC 2217 if there is a baud rate to set.
    pub async fn connect(peer: &str, baud: Option<u32>, lines: ControlLines) -> io::Result<Self> {
        if baud.is_none() && lines != ControlLines::default() {
            let message = format!("{peer} is a raw port, which cannot set DTR or RTS; serve it as RFC 2217");
            return Err(io::Error::new(ErrorKind::Unsupported, message));
        }
        let mut link = Self { telnet: baud.map(|_| Telnet::new()), baud, ..Self::open(peer).await? };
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
        self.telnet.iter_mut().for_each(Telnet::ask_for_format);
        for (line, is_asserted) in lines.named() {
            self.set_line(line, is_asserted).await?;
        }
        self.set_baud(baud).await
    }

    async fn set_line(&mut self, line: Line, is_asserted: bool) -> io::Result<()> {
        self.telnet.iter_mut().for_each(|telnet| telnet.ask_for_line(line, is_asserted));
        self.receive_until(ANSWER_TIME, |telnet| telnet.level(line).is_some()).await?;
        match self.telnet.as_ref().and_then(|telnet| telnet.level(line)) {
            Some(level) if level == is_asserted => Ok(()),
            Some(_) => Err(line.refused(&self.peer, "its server kept the other level")),
            None => Err(line.refused(&self.peer, "its server did not confirm it")),
        }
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

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;
    use tokio::net::TcpListener;

    /// Speaks just enough RFC 2217. Returns the values of SET-CONTROL that it was sent.
    async fn serve(listener: TcpListener, answer: fn(u8) -> Option<u8>) -> Vec<u8> {
        let (mut client, _) = listener.accept().await.unwrap();
        client.write_all(&[255, 253, 44]).await.unwrap();
        let (mut received, mut controls) = (Vec::new(), Vec::new());
        while let Ok(byte) = client.read_u8().await {
            received.push(byte);
            let reply = match received[..] {
                [.., 250, 44, 1, a, b, c, d, 255, 240] => Some(vec![101, a, b, c, d]),
                [.., 250, 44, 5, value, 255, 240] => {
                    controls.push(value);
                    answer(value).map(|value| vec![105, value])
                }
                _ => None,
            };
            if let Some(reply) = reply {
                let _ = client.write_all(&[&[255, 250, 44], &reply[..], &[255, 240]].concat()).await;
            }
        }
        controls
    }

    async fn connect(lines: ControlLines, answer: fn(u8) -> Option<u8>) -> (Result<(), String>, Vec<u8>) {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let peer = listener.local_addr().unwrap().to_string();
        let client = async {
            let link = Network::connect(&peer, Some(9600), lines).await;
            link.map(drop).map_err(|error| error.to_string().replace(&peer, "PEER"))
        };
        tokio::join!(client, serve(listener, answer))
    }

    #[rstest]
    #[case(None, None, &[1])]
    #[case(Some(true), Some(false), &[1, 12, 8])]
    #[case(Some(false), Some(true), &[1, 11, 9])]
    #[tokio::test]
    async fn only_named_lines_are_asked_for(#[case] dtr: Option<bool>, #[case] rts: Option<bool>, #[case] sent: &[u8]) {
        assert_eq!(connect(ControlLines { dtr, rts }, Some).await, (Ok(()), sent.to_vec()));
    }

    #[rstest]
    #[case::contradicted(|_| Some(8), "PEER cannot set DTR: its server kept the other level")]
    #[case::other_line(|_| Some(12), "PEER cannot set DTR: its server did not confirm it")]
    #[tokio::test]
    async fn a_line_must_be_confirmed(#[case] answer: fn(u8) -> Option<u8>, #[case] told: &str) {
        let (result, _) = connect(ControlLines { dtr: Some(false), rts: None }, answer).await;
        assert_eq!(result, Err(told.into()));
    }
}
