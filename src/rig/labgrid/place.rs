//! One place, known by its whole name.

use super::client::{Client, ran_out_of_time};
use super::held::{Held, Release};
use super::listing;
use super::port::exported_port;
use crate::record::store;
use crate::rig::state::{self, Lock};
use crate::transport::Address;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::PathBuf;

/// The kind of file that says that a run on this host acquired the place.
const MARK: &str = "acquired";

#[derive(Clone, Debug)]
pub struct Place {
    pub name: String,
    pub client: Client,
    pub resource: Option<String>,
}

/// Releases the place when dropped, unless it was lent.
pub struct Acquired {
    pub place: Place,
    /// Dropped before the lock, which vouches for its mark.
    _held: Option<Held>,
    _lock: Lock,
}

impl Place {
    pub fn identity(&self) -> String {
        self.client.identity(&self.name)
    }

    fn mark(&self) -> PathBuf {
        state::file(&self.identity(), MARK)
    }

    pub fn is_marked(&self) -> bool {
        self.mark().exists()
    }

    pub fn has_pending_restore(&self) -> bool {
        state::file(&self.identity(), state::PENDING).exists()
    }

    /// Release 0.1.0 kept a place's files under the alias that the rig file gave.
    pub fn adopt_files_of(&self, alias: &str) -> io::Result<()> {
        let old = self.client.identity(alias);
        for kind in [MARK, state::PENDING] {
            let (from, to) = (state::file(&old, kind), state::file(&self.identity(), kind));
            if from.exists() && !to.exists() {
                let _locks = (Lock::take(&old)?, Lock::take(&self.identity())?);
                fs::rename(from, &to).map_err(|error| io::Error::other(store::Error::writing(&to, error)))?;
            }
        }
        Ok(())
    }

    /// Fails with `ResourceBusy` while another has it. With `may_be_lent`, the job itself may have acquired it.
    pub fn acquire(self, may_be_lent: bool) -> io::Result<Acquired> {
        let lock = Lock::take(&self.identity())?;
        let held = match Held::take(|| self.acquire_with_mark().map(|()| (self.how_to_release(), ()))) {
            Ok((held, ())) => Some(held),
            Err(error) if may_be_lent && is_already_ours(&error) => None,
            Err(error) => {
                let said = error.to_string();
                let is_busy = said.contains("already acquired") || said.contains("was not reserved for");
                return Err(io::Error::new(if is_busy { ErrorKind::ResourceBusy } else { error.kind() }, said));
            }
        };
        Ok(Acquired { place: self, _held: held, _lock: lock })
    }

    /// The caller holds the lock, so a mark on disk is that of a run that was killed.
    fn acquire_with_mark(&self) -> io::Result<()> {
        let (mark, was_marked) = (self.mark(), self.is_marked());
        // Written first, because the client goes on if this process is killed.
        fs::write(&mark, "").map_err(|error| io::Error::other(store::Error::writing(&mark, error)))?;
        let acquire = || self.client.run(&["-p", &self.name, "acquire"]);
        let (result, may_be_ours) = match acquire() {
            Err(error) if ran_out_of_time(&error) => (acquire(), true),
            result => (result, was_marked),
        };
        match result {
            Err(error) if !(may_be_ours && is_already_ours(&error)) => {
                if !may_be_ours || error.to_string().contains("already acquired") {
                    let _ = fs::remove_file(mark);
                }
                Err(error)
            }
            _ => Ok(()),
        }
    }

    fn how_to_release(&self) -> Release {
        Release {
            client: self.client.clone(),
            arguments: vec!["-p".into(), self.name.clone(), "release".into()],
            gone: "is not acquired",
            mark: self.mark(),
            warning: format!("{} may still be acquired", self.identity()),
        }
    }

    /// Fails if the client takes the name for another place, as it does for an alias of the user's own.
    pub fn show(&self) -> io::Result<String> {
        let shown = self.client.run(&["-p", &self.name, "show"])?;
        match listing::places(&shown).first() {
            Some(other) if other.name != self.name => {
                Err(io::Error::other(format!("labgrid takes `{}` to mean the place `{}`", self.name, other.name)))
            }
            _ => Ok(shown),
        }
    }

    /// Where its serial port is exported now, and at which baud rate. That changes when an adapter returns.
    pub fn port(&self) -> io::Result<(Address, Option<u32>)> {
        exported_port(&self.show()?, self.resource.as_deref())
            .map_err(|(kind, cause)| io::Error::new(kind, format!("{} {cause}", self.identity())))
    }
}

/// By this user on this host. For another host, the client goes on to tell of `allow`.
fn is_already_ours(error: &io::Error) -> bool {
    let said = error.to_string();
    said.contains("You have already acquired") && !said.contains(" allow ")
}
