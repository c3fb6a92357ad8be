//! The limits that a Unix process inherits.

use nix::sys::signal::{SigHandler, Signal, signal};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

/// A module takes about eight, and the usual limit is 1024. macOS grants no more than this.
const OPEN_FILES: u64 = 10_240;

pub fn adapt() {
    // A write past the limit on a file's size then fails like one to a full disk, and does not kill the process.
    // SAFETY: ignoring a signal installs no code.
    let _ = unsafe { signal(Signal::SIGXFSZ, SigHandler::SigIgn) };
    let Rlimit { current, maximum } = getrlimit(Resource::Nofile);
    let wanted = maximum.map_or(OPEN_FILES, |maximum| maximum.min(OPEN_FILES));
    if current.is_some_and(|current| current < wanted) {
        let _ = setrlimit(Resource::Nofile, Rlimit { current: Some(wanted), maximum });
    }
}
