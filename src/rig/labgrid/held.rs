//! What this process holds at coordinators, so that an exit which runs no destructor can give it back.

use super::Client;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};

/// Read during each change at a coordinator, so that an exit waits for the change. True once the process is ending.
static IS_ENDING: RwLock<bool> = RwLock::new(false);
static DUE: Mutex<Vec<Release>> = Mutex::new(Vec::new());

/// How a place or a reservation is given back.
#[derive(Clone, PartialEq)]
pub struct Release {
    pub client: Client,
    /// The client's arguments that give it back.
    pub arguments: Vec<String>,
    /// What the client says if there is nothing left to give back.
    pub gone: &'static str,
    /// The file that tells a later run about it.
    pub mark: PathBuf,
    pub warning: String,
}

/// Gives it back when dropped.
pub struct Held(Release);

fn due() -> MutexGuard<'static, Vec<Release>> {
    DUE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Releases every place and cancels every reservation. Nothing can be taken afterwards.
pub fn release_places() {
    let mut is_ending = IS_ENDING.write().unwrap_or_else(PoisonError::into_inner);
    *is_ending = true;
    let releases = std::mem::take(&mut *due());
    std::thread::scope(|scope| releases.iter().for_each(|release| drop(scope.spawn(|| release.run()))));
}

impl Release {
    pub fn run(&self) {
        match self.client.run(&Vec::from_iter(self.arguments.iter().map(String::as_str))) {
            Err(error) if !error.to_string().contains(self.gone) => {
                let _ = writeln!(io::stderr(), "warning: {}: {:?}", self.warning, error.to_string());
            }
            _ => _ = std::fs::remove_file(&self.mark),
        }
    }
}

impl Held {
    pub fn take<T>(change: impl FnOnce() -> io::Result<(Release, T)>) -> io::Result<(Self, T)> {
        let is_ending = IS_ENDING.read().unwrap_or_else(PoisonError::into_inner);
        if *is_ending {
            return Err(io::Error::other("interrupted"));
        }
        let (release, taken) = change()?;
        due().push(release.clone());
        Ok((Self(release), taken))
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        let is_ending = IS_ENDING.read().unwrap_or_else(PoisonError::into_inner);
        if !*is_ending {
            self.0.run();
            due().retain(|release| *release != self.0);
        }
    }
}
