//! What is kept about each port between runs, and locks that die with their process.

use crate::record::{manifest, store};
use std::fs::{self, File, TryLockError};
use std::path::PathBuf;
use std::{env, io};

pub const VARIABLE: &str = "GNSS_HIL_STATE";
/// The kind of file that lists what a run has yet to put back.
pub const PENDING: &str = "pending.json";

fn directory() -> PathBuf {
    let named = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let usual =
        || named("XDG_STATE_HOME").or(named("LOCALAPPDATA")).or(named("HOME").map(|home| home.join(".local/state")));
    named(VARIABLE).unwrap_or_else(|| usual().unwrap_or_else(env::temp_dir).join("gnss-hil"))
}

/// The file of this kind for the port with this identity.
pub fn file(identity: &str, kind: &str) -> PathBuf {
    let safe: String = identity.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
    let readable = safe[safe.len().saturating_sub(60)..].trim_matches('-');
    directory().join(format!("{readable}-{}.{kind}", &manifest::sha256(identity.as_bytes())[..12]))
}

pub struct Lock {
    _file: File,
}

impl Lock {
    /// Fails with `ResourceBusy` while another holds it.
    pub fn take(identity: &str) -> io::Result<Self> {
        let (path, holder) = (file(identity, "lock"), file(identity, "holder"));
        let unusable = |error| {
            let error = store::Error::writing(&path, error);
            io::Error::other(format!("{error}; {VARIABLE} can name another directory"))
        };
        fs::create_dir_all(directory()).map_err(unusable)?;
        let file = File::options().create(true).append(true).read(true).open(&path).map_err(unusable)?;
        match file.try_lock() {
            Ok(()) => {
                // A file of its own, because Windows lets nobody read a locked one.
                let _ = fs::write(holder, this_process());
                Ok(Self { _file: file })
            }
            Err(TryLockError::WouldBlock) => {
                let holder = fs::read_to_string(holder).unwrap_or_else(|_| "another run".into());
                Err(io::Error::new(io::ErrorKind::ResourceBusy, format!("{identity} is locked by {holder}")))
            }
            Err(TryLockError::Error(error)) => Err(unusable(error)),
        }
    }
}

fn this_process() -> String {
    let command = Vec::from_iter(env::args_os().map(|word| word.to_string_lossy().into_owned())).join(" ");
    let command: String = command.chars().take(200).collect();
    format!("process {} since {} ({command})", std::process::id(), chrono::Utc::now().format("%F %T UTC"))
}
