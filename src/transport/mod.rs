//! Bytes to and from a module.

mod address;
#[cfg(windows)]
mod com;
mod control_lines;
#[cfg(unix)]
mod found_settings;
mod network;
mod ntrip;
mod replay;
mod serial;
mod simulated;
mod telnet;
#[cfg(unix)]
mod tty;

pub use address::Address;
pub use control_lines::ControlLines;
pub use network::Network;
pub use ntrip::Caster;
pub use replay::Replay;
pub use serial::is_pty;
pub use simulated::Simulated;

use crate::device::stimulus::Stimulus;
use std::io;

/// A way to reach one module. Only `read` and `write` are required.
///
/// An error from any method is the rig's fault, never the module's.
#[async_trait::async_trait(?Send)]
pub trait Transport {
    /// Waits for bytes and appends them to `buffer`. The future may be dropped at any
    /// `await`, and must lose nothing then. A link that has ended is an error.
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()>;

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// The host's baud rate, if [`Self::set_baud`] can change it.
    fn baud(&self) -> Option<u32> {
        None
    }

    async fn set_baud(&mut self, _baud: u32) -> io::Result<()> {
        Err(unsupported("change its baud rate"))
    }

    fn can_switch_power(&self) -> bool {
        false
    }

    /// While the power is off, `read` must wait and not fail.
    async fn set_power(&mut self, _on: bool) -> io::Result<()> {
        Err(unsupported("switch the power"))
    }

    fn can_wake(&self) -> bool {
        false
    }

    /// Pulses the pin that ends the module's backup mode.
    async fn wake(&mut self) -> io::Result<()> {
        Err(unsupported("wake the module"))
    }

    /// Asked after a failure: a fault of the link that would explain it, such as another program that reads the port.
    async fn find_fault(&mut self) -> Option<String> {
        None
    }

    fn can_stimulate(&self, _stimulus: &Stimulus) -> bool {
        false
    }

    async fn stimulate(&mut self, _stimulus: Stimulus) -> io::Result<()> {
        Err(unsupported("apply a stimulus"))
    }

    /// One try at opening the link again after an error. A replay starts over.
    async fn reopen(&mut self) -> io::Result<()> {
        Err(unsupported("be opened again"))
    }
}

fn unsupported(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("this link cannot {what}"))
}
