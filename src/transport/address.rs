//! Where a real port is.

use super::network::Network;
use super::serial::Serial;
use super::{ControlLines, Transport};
use std::str::FromStr;
use std::{fmt, io};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    Serial(String),
    /// `HOST:PORT`.
    Tcp(String),
    Rfc2217(String),
}

impl Address {
    pub async fn open(&self, baud: u32, lines: ControlLines) -> io::Result<Box<dyn Transport>> {
        Ok(match self {
            Self::Serial(path) => Box::new(Serial::open(path, baud, lines)?),
            Self::Tcp(peer) => Box::new(Network::connect(peer, None, lines).await?),
            Self::Rfc2217(peer) => Box::new(Network::connect(peer, Some(baud), lines).await?),
        })
    }
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let has_port = |peer: &str| {
            peer.rsplit_once(':').is_some_and(|(host, port)| !host.is_empty() && port.parse::<u16>().is_ok())
        };
        match text.split_once("://") {
            None if text.is_empty() => Err("the device is empty".into()),
            None if text == "sim" || text.starts_with("replay:") => {
                Err(format!("`{text}` is not a port; serve a simulator with `gnss-hil sim`"))
            }
            None if cfg!(windows) => Ok(Self::Serial(com_name(text))),
            None => Ok(Self::Serial(text.into())),
            Some(("tcp", peer)) if has_port(peer) => Ok(Self::Tcp(peer.into())),
            Some(("rfc2217", peer)) if has_port(peer) => Ok(Self::Rfc2217(peer.into())),
            Some(_) => Err(format!("`{text}` is neither tcp://HOST:PORT nor rfc2217://HOST:PORT")),
        }
    }
}

/// The name under which Windows lists a port, so that all spellings of it share a lock and an adapter.
fn com_name(text: &str) -> String {
    let bare = [r"\\.\", r"\\?\", "//./"].iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(text);
    let name = bare.strip_suffix(':').unwrap_or(bare).to_ascii_uppercase();
    let is_com = name.strip_prefix("COM").is_some_and(|number| number.parse::<u16>().is_ok());
    if is_com { name } else { bare.into() }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial(path) => f.write_str(path),
            Self::Tcp(peer) => write!(f, "tcp://{peer}"),
            Self::Rfc2217(peer) => write!(f, "rfc2217://{peer}"),
        }
    }
}

#[cfg(test)]
mod tests {
    #[rstest::rstest]
    #[case("com3", "COM3")]
    #[case("COM3:", "COM3")]
    #[case(r"\\.\com12", "COM12")]
    #[case(r"\\?\COM12", "COM12")]
    #[case("//./COM12", "COM12")]
    #[case(r"\\.\CNCA0", "CNCA0")]
    #[case("compass", "compass")]
    fn a_com_port_has_one_name(#[case] written: &str, #[case] name: &str) {
        assert_eq!(super::com_name(written), name);
    }
}
