//! A labgrid place, driven through `labgrid-client`.

use super::program::Program;
use super::state;
use crate::transport::Address;
use regex_lite::Regex;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The places that this process holds, for an exit that runs no destructor.
static HELD: Mutex<Vec<Place>> = Mutex::new(Vec::new());

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// `labgrid:PLACE`, with the coordinator if one is named.
    pub name: String,
    /// The client with the arguments that select the place.
    pub client: Program,
    pub resource: Option<String>,
    pub limit: Duration,
}

/// Releases the place when dropped.
pub struct Acquired(Place);

fn held() -> MutexGuard<'static, Vec<Place>> {
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn release_places() {
    let places = std::mem::take(&mut *held());
    std::thread::scope(|scope| places.iter().for_each(|place| drop(scope.spawn(|| place.release()))));
}

impl Place {
    /// The caller holds the place's lock, so a mark on disk is that of a run that was killed.
    pub fn acquire(&self) -> io::Result<Acquired> {
        if let Err(error) = self.client.with(&["acquire"]).run(self.limit) {
            let said = error.to_string();
            let is_left_over =
                self.mark().exists() && said.contains("You have already acquired") && !said.contains(" allow ");
            if !is_left_over {
                let kind = if said.contains("already acquired") { ErrorKind::ResourceBusy } else { error.kind() };
                return Err(io::Error::new(kind, said));
            }
        }
        let _ = std::fs::write(self.mark(), "");
        held().push(self.clone());
        Ok(Acquired(self.clone()))
    }

    fn mark(&self) -> PathBuf {
        state::file(&self.name, "acquired")
    }

    fn release(&self) {
        match self.client.with(&["release"]).run(self.limit) {
            Ok(_) => _ = std::fs::remove_file(self.mark()),
            Err(error) => {
                let warning = format!("warning: {} may still be acquired: {:?}\n", self.name, error.to_string());
                let _ = io::Write::write_all(&mut io::stderr(), warning.as_bytes());
            }
        }
    }

    /// Where its serial port is exported now, and at which baud rate. That changes when an adapter returns.
    pub fn port(&self) -> io::Result<(Address, Option<u32>)> {
        let shown = self.client.with(&["show"]).run(self.limit)?;
        exported_port(&shown, self.resource.as_deref())
            .map_err(|(kind, cause)| io::Error::new(kind, format!("{} {cause}", self.name)))
    }
}

impl Drop for Acquired {
    fn drop(&mut self) {
        // It stays listed until it is released, in case the process ends meanwhile.
        if held().contains(&self.0) {
            self.0.release();
            held().retain(|place| *place != self.0);
        }
    }
}

fn exported_port(shown: &str, wanted: Option<&str>) -> Result<(Address, Option<u32>), (ErrorKind, &'static str)> {
    let is_wanted = |block: &&str| {
        block.lines().next().is_some_and(|title| title.contains("/NetworkSerialPort/"))
            && wanted.is_none_or(|name| block.split('\'').next() == Some(name))
    };
    let block = match shown.split("Acquired resource '").skip(1).filter(is_wanted).collect::<Vec<_>>()[..] {
        [only] => only,
        [] => return Err((ErrorKind::InvalidInput, "has no such serial port")),
        _ => return Err((ErrorKind::InvalidInput, "has several serial ports; name one with `resource`")),
    };
    let value =
        |key: &str| Some(Regex::new(&format!(r"'{key}': '?([^',\s}}]+)")).ok()?.captures(block)?.get(1)?.as_str());
    if value("proxy_required") == Some("True") {
        return Err((ErrorKind::InvalidInput, "is on an isolated exporter, which needs an SSH tunnel"));
    }
    let (Some(host), Some(port)) = (value("host"), value("port").and_then(|port| port.parse::<u16>().ok())) else {
        return Err((ErrorKind::NotFound, "does not export its serial port; is the adapter plugged in?"));
    };
    let peer = if host.contains(':') { format!("[{host}]:{port}") } else { format!("{host}:{port}") };
    let address = if value("protocol") == Some("raw") { Address::Tcp(peer) } else { Address::Rfc2217(peer) };
    Ok((address, value("speed").and_then(|speed| speed.parse().ok())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    const SHOWN: &str = "Place 'roof':
  acquired: lab/ci
Acquired resource 'power' (lab/roof/NetworkPowerPort/power):
  {'params': {'host': 'pdu', 'index': 1}}
Acquired resource 'gnss' (lab/roof/NetworkSerialPort/USBSerialPort):
  {'params': {'extra': {'path': '/dev/ttyUSB0', 'proxy': 'lab', 'proxy_required': False},
              'host': 'lab',
              'port': 40123,
              'speed': 9600}}
Acquired resource 'debug' (lab/roof/NetworkSerialPort/debug):
  {'params': {'host': 'lab', 'port': None, 'speed': 115200}}";

    #[rstest]
    #[case(Some("gnss"), Ok((Address::Rfc2217("lab:40123".into()), Some(9600))))]
    #[case(Some("debug"), Err(ErrorKind::NotFound))]
    #[case(Some("power"), Err(ErrorKind::InvalidInput))]
    #[case(None, Err(ErrorKind::InvalidInput))]
    fn reads_the_exported_port(#[case] name: Option<&str>, #[case] port: Result<(Address, Option<u32>), ErrorKind>) {
        assert_eq!(exported_port(SHOWN, name).map_err(|(kind, _)| kind), port);
    }
}
