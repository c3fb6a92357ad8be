//! A port's settings as they were before it was opened. They outlive a program, and the next one may count on them.

/// Puts them back when dropped.
pub struct FoundSettings(Option<(std::os::fd::OwnedFd, rustix::termios::Termios)>);

impl FoundSettings {
    /// The descriptor stays open, because closing the last one drops DTR.
    pub fn of(path: &str) -> Self {
        use rustix::fs::{Mode, OFlags};
        let port =
            rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC, Mode::empty());
        Self(port.and_then(|port| rustix::termios::tcgetattr(&port).map(|settings| (port, settings))).ok())
    }

    /// For a port that turned out to be someone else's.
    pub fn forget(mut self) {
        self.0 = None;
    }
}

impl Drop for FoundSettings {
    fn drop(&mut self) {
        if let Some((port, settings)) = &self.0 {
            // A command that is still on its way must leave at the rate that it was meant for.
            let _ = rustix::termios::tcsetattr(port, rustix::termios::OptionalActions::Drain, settings);
        }
    }
}
