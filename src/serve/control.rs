//! Orders to a served module: one line over a local socket, answered with `ok` or the reason.

use crate::device::stimulus::Stimulus;
use std::str::FromStr;
use std::sync::mpsc::Sender;

pub use socket::{Listener, give};

#[derive(Debug, PartialEq)]
pub enum Order {
    /// The port stays.
    Power(bool),
    /// The port and the power together.
    Plug(bool),
    /// The port alone, as on a hub that cuts only data.
    Connect(bool),
    Hang,
    Deafen,
    Reboot,
    Wake,
    Stimulus(Stimulus),
    Flash {
        version: String,
        erase: bool,
    },
}

pub struct Request {
    pub order: Order,
    pub answer: Sender<Result<(), String>>,
}

impl FromStr for Order {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["power", state @ ("on" | "off")] => Self::Power(state == "on"),
            [word @ ("replug" | "unplug")] => Self::Plug(word == "replug"),
            [word @ ("connect" | "disconnect")] => Self::Connect(word == "connect"),
            ["hang"] => Self::Hang,
            ["deafen"] => Self::Deafen,
            ["wake"] => Self::Wake,
            ["reboot"] => Self::Reboot,
            ["stimulus", ref words @ ..] => Self::Stimulus(words.join(" ").parse()?),
            [word @ ("flash" | "erase-and-flash"), version] => {
                Self::Flash { version: version.into(), erase: word != "flash" }
            }
            _ => return Err(format!("unknown order `{text}`; see `gnss-hil sim-control --help`")),
        })
    }
}

#[cfg(unix)]
mod socket {
    use super::Request;
    use std::fs;
    use std::io::{self, BufRead, BufReader, Read, Write};
    use std::os::unix::fs::FileTypeExt;
    use std::os::unix::net::{UnixListener, UnixStream};
    use std::path::{Path, PathBuf};
    use std::sync::mpsc::{Sender, channel};
    use std::time::Duration;

    const PATIENCE: Duration = Duration::from_secs(10);
    const LONGEST_LINE: u64 = 4096;

    /// Removes its socket when dropped.
    pub struct Listener(PathBuf);

    impl Listener {
        pub fn start(path: &Path, requests: Sender<Request>) -> io::Result<Self> {
            let is_socket = fs::symlink_metadata(path).is_ok_and(|file| file.file_type().is_socket());
            if is_socket && UnixStream::connect(path).is_err_and(|e| e.kind() == io::ErrorKind::ConnectionRefused) {
                fs::remove_file(path)?;
            }
            let listener = UnixListener::bind(path)?;
            std::thread::spawn(move || {
                listener.incoming().flatten().for_each(|client| drop(attend(client, &requests)))
            });
            Ok(Self(path.into()))
        }
    }

    impl Drop for Listener {
        fn drop(&mut self) {
            let _ = fs::remove_file(&self.0);
        }
    }

    fn attend(mut client: UnixStream, requests: &Sender<Request>) -> io::Result<()> {
        let result = read_line(&client)?.parse().and_then(|order| {
            let (answer, answered) = channel();
            let _ = requests.send(Request { order, answer });
            answered.recv().unwrap_or_else(|_| Err("the simulator is ending".into()))
        });
        writeln!(client, "{}", result.err().as_deref().unwrap_or("ok"))
    }

    fn read_line(stream: &UnixStream) -> io::Result<String> {
        stream.set_read_timeout(Some(PATIENCE))?;
        let mut line = String::new();
        BufReader::new(stream.take(LONGEST_LINE)).read_line(&mut line)?;
        Ok(line.trim().into())
    }

    /// Returns once the order has been carried out, or refused.
    pub fn give(path: &Path, order: &str) -> io::Result<Result<(), String>> {
        let mut stream = UnixStream::connect(path)?;
        writeln!(stream, "{}", order.replace('\n', " "))?;
        read_line(&stream).map(|answer| if answer == "ok" { Ok(()) } else { Err(answer) })
    }
}

#[cfg(not(unix))]
mod socket {
    use super::Request;
    use std::io;
    use std::path::Path;
    use std::sync::mpsc::Sender;

    const UNSUPPORTED: &str = "a control socket needs Unix";

    pub struct Listener;

    impl Listener {
        pub fn start(_: &Path, _: Sender<Request>) -> io::Result<Self> {
            Err(io::Error::other(UNSUPPORTED))
        }
    }

    pub fn give(_: &Path, _: &str) -> io::Result<Result<(), String>> {
        Err(io::Error::other(UNSUPPORTED))
    }
}
