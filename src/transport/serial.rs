//! A serial port: 8 data bits, no parity, one stop bit, no flow control.

use super::found_settings::FoundSettings;
use super::{ControlLines, Transport};
use serialport::SerialPort;
use std::io;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_serial::SerialStream;

const READ_SIZE: usize = 4096;

pub struct Serial {
    path: String,
    baud: u32,
    lines: ControlLines,
    /// None between a failure and a reopen: an open descriptor keeps the adapter from getting its name back.
    port: Option<Open>,
}

struct Open {
    /// Dropped first, while the port is still ours.
    _found: FoundSettings,
    stream: SerialStream,
}

impl Serial {
    pub fn open(path: &str, baud: u32, lines: ControlLines) -> io::Result<Self> {
        Ok(Self { path: path.into(), baud, lines, port: Some(open(path, baud, lines)?) })
    }

    fn port(&mut self) -> io::Result<&mut SerialStream> {
        self.port
            .as_mut()
            .map(|open| &mut open.stream)
            .ok_or_else(|| io::Error::new(io::ErrorKind::NotConnected, format!("{} is closed", self.path)))
    }

    fn lost(&mut self, cause: impl std::fmt::Display) -> io::Error {
        self.port = None;
        io::Error::new(io::ErrorKind::NotConnected, format!("{} has gone (unplugged?): {cause}", self.path))
    }
}

/// Whether this path, with its links already followed, is a pseudo-terminal's on Linux, the BSDs or macOS.
pub fn is_pty(path: &std::path::Path) -> bool {
    let path = path.to_string_lossy();
    path.starts_with("/dev/pts/") || path.strip_prefix("/dev/ttys").is_some_and(|number| number.parse::<u32>().is_ok())
}

fn open(path: &str, baud: u32, lines: ControlLines) -> io::Result<Open> {
    let found = FoundSettings::of(path);
    let mut stream = match open_stream(path, baud) {
        Err(error) if error.kind() == io::ErrorKind::ResourceBusy => {
            found.forget();
            return Err(error);
        }
        opened => opened?,
    };
    check_baud(&stream, path, baud)?;
    set_lines(&mut stream, path, lines)?;
    Ok(Open { _found: found, stream })
}

/// Windows starts with both lines cleared, which holds some boards in reset.
fn set_lines(port: &mut impl SerialPort, path: &str, lines: ControlLines) -> io::Result<()> {
    let results = [
        ("DTR", lines.dtr, port.write_data_terminal_ready(lines.dtr.unwrap_or(true))),
        ("RTS", lines.rts, port.write_request_to_send(lines.rts.unwrap_or(true))),
    ];
    for (name, wanted, result) in results {
        // A pseudo-terminal has no such lines, and stands in for a port that has.
        if let (Some(_), Err(error)) = (wanted, result)
            && !std::fs::canonicalize(path).is_ok_and(|path| is_pty(&path))
        {
            return Err(io::Error::other(format!("{path} cannot set {name}: {error}")));
        }
    }
    Ok(())
}

/// Some drivers take any rate, and run at the nearest that they can.
fn check_baud(stream: &SerialStream, path: &str, baud: u32) -> io::Result<()> {
    match stream.baud_rate() {
        Ok(set) if takes_baud(path) && !is_near(set, baud) => {
            Err(io::Error::other(format!("{path} cannot run at {baud} baud: its driver set {set}")))
        }
        _ => Ok(()),
    }
}

/// A UART copes with an error of about 3%.
fn is_near(set: u32, wanted: u32) -> bool {
    u64::from(set.abs_diff(wanted)) * 100 <= u64::from(wanted) * 3
}

fn open_stream(path: &str, baud: u32) -> io::Result<SerialStream> {
    SerialStream::open(&serialport::new(path, if takes_baud(path) { baud } else { 0 })).map_err(|error| {
        let (kind, advice) = match error.kind() {
            // Windows gives this kind for a missing port too.
            serialport::ErrorKind::NoDevice if cfg!(unix) || is_listed(path) => {
                (io::ErrorKind::ResourceBusy, "; it is busy: look for gpsd, ModemManager or a terminal program")
            }
            serialport::ErrorKind::NoDevice | serialport::ErrorKind::Io(io::ErrorKind::NotFound) => {
                (io::ErrorKind::NotFound, "; check the cable, and see `gnss-hil probe`")
            }
            serialport::ErrorKind::Io(kind @ io::ErrorKind::PermissionDenied) => {
                (kind, "; join the group that owns the port (often dialout or uucp), and log in again")
            }
            _ => (io::ErrorKind::Other, "; check that it is a serial port"),
        };
        io::Error::new(kind, format!("cannot open {path}: {error}{advice}"))
    })
}

fn is_listed(path: &str) -> bool {
    serialport::available_ports().is_ok_and(|ports| ports.iter().any(|port| port.port_name.eq_ignore_ascii_case(path)))
}

/// A pseudo-terminal on macOS refuses a baud rate.
fn takes_baud(path: &str) -> bool {
    !(cfg!(target_os = "macos") && std::fs::canonicalize(path).is_ok_and(|path| is_pty(&path)))
}

#[async_trait::async_trait(?Send)]
impl Transport for Serial {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        buffer.reserve(READ_SIZE);
        match self.port()?.read_buf(buffer).await {
            Ok(0) => Err(self.lost("end of file")),
            Ok(_) => Ok(()),
            Err(error) => Err(self.lost(error)),
        }
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        // No flush: it would block the thread until the line has drained.
        self.port()?.write_all(bytes).await.map_err(|error| self.lost(error))
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        let result = if takes_baud(&self.path) { self.port()?.set_baud_rate(baud) } else { Ok(()) };
        result.map_err(|error| io::Error::other(format!("{} cannot run at {baud} baud: {error}", self.path)))?;
        let (path, before) = (self.path.clone(), self.baud);
        let port = self.port()?;
        check_baud(port, &path, baud).inspect_err(|_| _ = port.set_baud_rate(before))?;
        self.baud = baud;
        Ok(())
    }

    async fn reopen(&mut self) -> io::Result<()> {
        self.port = None;
        self.port = Some(open(&self.path, self.baud, self.lines)?);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    #[rstest::rstest]
    #[case::clamped(1_000_000, 3_000_000, false)]
    #[case::divided(923_076, 921_600, true)]
    fn a_rate_that_was_read_back_must_be_near(#[case] set: u32, #[case] wanted: u32, #[case] is_near: bool) {
        assert_eq!(super::is_near(set, wanted), is_near);
    }
}
