//! What this process holds at coordinators, so that an exit which runs no destructor can give it back.

use super::Client;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};

/// Read during each change at a coordinator, so that an exit waits for the change. True once the process is ending.
static IS_ENDING: RwLock<bool> = RwLock::new(false);
static OWED: Mutex<Vec<Debt>> = Mutex::new(Vec::new());

#[derive(Clone, PartialEq)]
pub struct Debt {
    pub client: Client,
    /// The client's arguments that give it back.
    pub arguments: Vec<String>,
    /// What the client says if there is nothing left to give back.
    pub gone: &'static str,
    /// The file that tells a later run about it.
    pub mark: PathBuf,
    pub warning: String,
}

/// Settles its debt when dropped.
pub struct Held(Debt);

fn owed() -> MutexGuard<'static, Vec<Debt>> {
    OWED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Releases every place and cancels every reservation. Nothing can be taken afterwards.
pub fn release_places() {
    let mut is_ending = IS_ENDING.write().unwrap_or_else(PoisonError::into_inner);
    *is_ending = true;
    let debts = std::mem::take(&mut *owed());
    std::thread::scope(|scope| debts.iter().for_each(|debt| drop(scope.spawn(|| debt.settle()))));
}

impl Debt {
    pub fn settle(&self) {
        match self.client.run(&Vec::from_iter(self.arguments.iter().map(String::as_str))) {
            Err(error) if !error.to_string().contains(self.gone) => {
                let _ = writeln!(io::stderr(), "warning: {}: {:?}", self.warning, error.to_string());
            }
            _ => _ = std::fs::remove_file(&self.mark),
        }
    }
}

impl Held {
    pub fn take<T>(change: impl FnOnce() -> io::Result<(Debt, T)>) -> io::Result<(Self, T)> {
        let is_ending = IS_ENDING.read().unwrap_or_else(PoisonError::into_inner);
        if *is_ending {
            return Err(io::Error::other("interrupted"));
        }
        let (debt, taken) = change()?;
        owed().push(debt.clone());
        Ok((Self(debt), taken))
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        let is_ending = IS_ENDING.read().unwrap_or_else(PoisonError::into_inner);
        if !*is_ending {
            self.0.settle();
            owed().retain(|debt| *debt != self.0);
        }
    }
}
