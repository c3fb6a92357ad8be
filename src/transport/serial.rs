//! A serial port: 8 data bits, no parity, one stop bit, no flow control.

#[cfg(windows)]
use super::com::Port;
#[cfg(unix)]
use super::tty::Port;
use super::{ControlLines, Transport};
use std::io::{self, ErrorKind};

pub struct Serial {
    path: String,
    baud: u32,
    lines: ControlLines,
    /// None between a failure and a reopen: an open descriptor keeps the adapter from getting its name back.
    port: Option<Port>,
}

impl Serial {
    pub fn open(path: &str, baud: u32, lines: ControlLines) -> io::Result<Self> {
        Ok(Self { path: path.into(), baud, lines, port: Some(open(path, baud, lines)?) })
    }

    fn port(&mut self) -> io::Result<&mut Port> {
        self.port.as_mut().ok_or_else(|| io::Error::new(ErrorKind::NotConnected, format!("{} is closed", self.path)))
    }

    fn lost(&mut self, cause: impl std::fmt::Display) -> io::Error {
        self.port = None;
        io::Error::new(ErrorKind::NotConnected, format!("{} has gone (unplugged?): {cause}", self.path))
    }
}

/// Whether this path, with its links already followed, is a pseudo-terminal's on Linux, the BSDs or macOS.
pub fn is_pty(path: &std::path::Path) -> bool {
    let path = path.to_string_lossy();
    path.starts_with("/dev/pts/") || path.strip_prefix("/dev/ttys").is_some_and(|number| number.parse::<u32>().is_ok())
}

fn open(path: &str, baud: u32, lines: ControlLines) -> io::Result<Port> {
    let mut port = Port::open(path, baud, lines).map_err(|error| advise(path, error))?;
    check_baud(&port, path, baud)?;
    lines.apply(path, |line, is_asserted| port.set_line(line, is_asserted))?;
    Ok(port)
}

fn advise(path: &str, error: io::Error) -> io::Error {
    let (kind, advice) = match error.kind() {
        kind @ ErrorKind::ResourceBusy if cfg!(windows) => {
            (kind, "it is busy: look for a terminal program or the vendor's tool")
        }
        kind @ ErrorKind::ResourceBusy => (kind, "it is busy: look for gpsd, ModemManager or a terminal program"),
        kind @ ErrorKind::NotFound => (kind, "check the cable, and see `gnss-hil probe`"),
        kind @ ErrorKind::PermissionDenied => {
            (kind, "join the group that owns the port (often dialout or uucp), and log in again")
        }
        _ => (ErrorKind::Other, "check that it is a serial port"),
    };
    io::Error::new(kind, format!("cannot open {path}: {error}; {advice}"))
}

/// Some drivers take any rate, and run at the nearest that they can.
fn check_baud(port: &Port, path: &str, baud: u32) -> io::Result<()> {
    match port.baud() {
        Some(set) if !is_near(set, baud) => {
            Err(io::Error::other(format!("{path} cannot run at {baud} baud: its driver set {set}")))
        }
        _ => Ok(()),
    }
}

/// A UART copes with an error of about 3%.
fn is_near(set: u32, wanted: u32) -> bool {
    u64::from(set.abs_diff(wanted)) * 100 <= u64::from(wanted) * 3
}

#[async_trait::async_trait(?Send)]
impl Transport for Serial {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        self.port()?.read(buffer).await.map_err(|error| self.lost(error))
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.port()?.write(bytes).await.map_err(|error| self.lost(error))
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        let (path, before) = (self.path.clone(), self.baud);
        let port = self.port()?;
        port.set_baud(baud).map_err(|error| io::Error::other(format!("{path} cannot run at {baud} baud: {error}")))?;
        check_baud(port, &path, baud).inspect_err(|_| _ = port.set_baud(before))?;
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

    /// The master side is a terminal without lines, and is not excused as the other side is.
    #[cfg(target_os = "linux")]
    #[tokio::test]
    async fn a_port_without_a_named_line_is_refused_unless_it_is_a_pty() {
        use super::{ControlLines, Serial};
        let cleared = ControlLines { dtr: Some(false), rts: None };
        let error = Serial::open("/dev/ptmx", 9600, cleared).err().unwrap();
        assert!(error.to_string().starts_with("/dev/ptmx cannot set DTR: "), "{error}");
        assert_eq!(Serial::open("/dev/ptmx", 9600, ControlLines::default()).err().map(|error| error.to_string()), None);

        let pair = nix::pty::openpty(None, None).unwrap();
        let pty = nix::unistd::ttyname(&pair.slave).unwrap();
        assert_eq!(Serial::open(pty.to_str().unwrap(), 9600, cleared).err().map(|error| error.to_string()), None);
    }
}
