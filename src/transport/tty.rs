//! A serial port on Unix.

use super::control_lines::{ControlLines, Line};
use super::found_settings::FoundSettings;
use super::is_pty;
use serialport::SerialPort;
use std::io::{self, ErrorKind};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_serial::SerialStream;

const READ_SIZE: usize = 4096;

pub struct Port {
    /// Dropped first, while the port is still ours.
    _found: FoundSettings,
    stream: SerialStream,
    is_pty: bool,
}

impl Port {
    /// The system asserts both lines as it opens a port, whatever is wanted of them.
    pub fn open(path: &str, baud: u32, _: ControlLines) -> io::Result<Self> {
        let is_pty = std::fs::canonicalize(path).is_ok_and(|path| is_pty(&path));
        let found = FoundSettings::of(path);
        match SerialStream::open(&serialport::new(path, if takes_baud(is_pty) { baud } else { 0 })) {
            Ok(stream) => Ok(Self { _found: found, stream, is_pty }),
            Err(error) if error.kind() == serialport::ErrorKind::NoDevice => {
                found.forget();
                Err(io::Error::new(ErrorKind::ResourceBusy, error))
            }
            Err(error) => Err(error.into()),
        }
    }

    pub async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        buffer.reserve(READ_SIZE);
        match self.stream.read_buf(buffer).await? {
            0 => Err(io::Error::other("end of file")),
            _ => Ok(()),
        }
    }

    pub async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        // No flush: it would block the thread until the line has drained.
        self.stream.write_all(bytes).await
    }

    /// What the driver says, if it does.
    pub fn baud(&self) -> Option<u32> {
        self.stream.baud_rate().ok().filter(|_| takes_baud(self.is_pty))
    }

    pub fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if takes_baud(self.is_pty) { Ok(self.stream.set_baud_rate(baud)?) } else { Ok(()) }
    }

    pub fn set_line(&mut self, line: Line, is_asserted: bool) -> io::Result<()> {
        match line {
            // It has no such lines, and stands in for a port that has.
            _ if self.is_pty => Ok(()),
            Line::Dtr => Ok(self.stream.write_data_terminal_ready(is_asserted)?),
            Line::Rts => Ok(self.stream.write_request_to_send(is_asserted)?),
        }
    }
}

/// A pseudo-terminal on macOS refuses a baud rate.
fn takes_baud(is_pty: bool) -> bool {
    !(cfg!(target_os = "macos") && is_pty)
}
