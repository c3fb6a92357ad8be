//! What is kept about each port between runs, and locks that die with their process.
//!
//! Users with different state directories do not see each other's locks, so they are kept apart only while the port is
//! open.

use crate::record::{manifest, store};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::{env, io};

const NAME: &str = "gnss-hil";
pub const VARIABLE: &str = "GNSS_HIL_STATE";
/// The kind of file that lists what a run has yet to put back.
pub const PENDING: &str = "pending.json";

fn directory() -> PathBuf {
    let named = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    named(VARIABLE).unwrap_or_else(|| {
        let usual =
            [named("XDG_STATE_HOME"), named("LOCALAPPDATA"), named("HOME").map(|home| home.join(".local/state"))];
        let mut usual = usual.into_iter().flatten().map(|parent| parent.join(NAME));
        usual.find(|path| is_own(path)).unwrap_or_else(temporary_directory)
    })
}

/// Whether this user has the directory, or can make it. Under `sudo`, HOME may be another user's, who would be
/// locked out by what root made there.
#[cfg(unix)]
fn is_own(directory: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let user = rustix::process::geteuid();
    let Some((nearest, found)) = directory.ancestors().find_map(|path| Some((path, path.metadata().ok()?))) else {
        return false;
    };
    let may_be_anothers = nearest != directory && !user.is_root();
    (found.uid() == user.as_raw() || may_be_anothers)
        && rustix::fs::access(nearest, rustix::fs::Access::WRITE_OK).is_ok()
}

/// All users share the temporary directory, and any of them may have taken a name in it.
#[cfg(unix)]
fn temporary_directory() -> PathBuf {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    let (user, parent) = (rustix::process::geteuid().as_raw(), env::temp_dir());
    let is_users = |path: &Path| path.symlink_metadata().is_ok_and(|found| found.is_dir() && found.uid() == user);
    // What an earlier release left to be put back is here.
    if is_users(&parent.join(NAME)) {
        return parent.join(NAME);
    }
    let mut path = parent.join(format!("{NAME}-{user}"));
    for number in 2.. {
        let _ = fs::DirBuilder::new().mode(0o700).create(&path);
        if is_users(&path) || path.symlink_metadata().is_err() {
            break;
        }
        path = parent.join(format!("{NAME}-{user}-{number}"));
    }
    path
}

/// Windows gives each user folders of their own.
#[cfg(not(unix))]
fn is_own(_: &Path) -> bool {
    true
}

#[cfg(not(unix))]
fn temporary_directory() -> PathBuf {
    env::temp_dir().join(NAME)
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
        // In a directory that users share, the file may be another's. To read it is enough for a lock.
        let created = File::options().create(true).append(true).read(true).open(&path);
        let file = created.or_else(|error| File::open(&path).map_err(|_| error)).map_err(unusable)?;
        match file.try_lock() {
            Ok(()) => {
                // A file of its own, because Windows lets nobody read a locked one.
                let _ = store::write_whole(&holder, this_process().as_bytes());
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
