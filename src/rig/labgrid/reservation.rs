//! A turn in the coordinator's queue.

use super::client::{Client, ran_out_of_time};
use super::held::{Held, Release};
use crate::rig::state;
use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::time::Duration;

/// Cancelled when dropped.
pub struct Reservation {
    pub token: String,
    client: Client,
    _held: Held,
    /// Locked while this process lives, so that a later run can tell that it was killed.
    _mark: Option<File>,
}

fn mark(token: &str) -> PathBuf {
    state::file(&format!("labgrid:+{token}"), "reserved")
}

fn how_to_cancel(client: &Client, token: &str) -> Release {
    Release {
        client: client.clone(),
        arguments: vec!["cancel-reservation".into(), token.into()],
        gone: "does not exist",
        mark: mark(token),
        warning: format!("the labgrid reservation {token} is left to expire"),
    }
}

fn leave_mark(token: &str) -> Option<File> {
    let path = mark(token);
    fs::create_dir_all(path.parent()?).ok()?;
    File::create(path).ok().filter(|file| file.lock().is_ok())
}

/// Cancels it if a run on this host made it and was killed, and tells whether it did.
pub fn cancel_if_abandoned(client: &Client, token: &str) -> bool {
    let is_abandoned = File::open(mark(token)).is_ok_and(|file| file.try_lock().is_ok());
    if is_abandoned {
        how_to_cancel(client, token).run();
    }
    is_abandoned
}

impl Reservation {
    /// Each filter is `KEY=VALUE`.
    pub fn make(client: &Client, filters: &[String]) -> io::Result<Self> {
        let arguments = Vec::from_iter(["reserve", "--shell"].into_iter().chain(filters.iter().map(String::as_str)));
        let (held, token) = Held::take(|| {
            let said = client.run(&arguments)?;
            let token = said.lines().find_map(|line| line.strip_prefix("export LG_TOKEN="));
            let token = token.ok_or_else(|| io::Error::other(format!("labgrid gave no token to reserve: {said:?}")))?;
            Ok((how_to_cancel(client, token), token.to_owned()))
        })?;
        Ok(Self { _mark: leave_mark(&token), token, client: client.clone(), _held: held })
    }

    /// Keeps it from expiring until it has a place, for up to `time`. False if it has lapsed.
    pub async fn wait(&self, time: Duration) -> io::Result<bool> {
        let (command, (sender, ended)) = (self.client.command(&["wait", &self.token]), tokio::sync::oneshot::channel());
        // On a thread of its own, so that Ctrl-C is not kept waiting. The client ends with the reservation.
        std::thread::spawn(move || sender.send(command.run(time)));
        match ended.await.map_err(io::Error::other)? {
            Ok(said) => Ok(!said.contains("state: expired") && !said.contains("state: invalid")),
            Err(error) if ran_out_of_time(&error) => Ok(true),
            Err(error) if error.to_string().contains("does not exist") => Ok(false),
            Err(error) => Err(error),
        }
    }
}
