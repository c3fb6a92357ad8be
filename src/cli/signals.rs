//! Ctrl-C, SIGTERM and the time limit of a run.

use super::exit::Exit;
use super::output;
use crate::runner::Stop;
use std::io;
use std::time::Duration;

pub const INTERRUPTED: &str = "interrupted";

/// The first signal asks for a stop, so that modules are restored. A second ends the process.
pub fn watch(stop: Stop, time_limit: Option<Duration>) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let mut signals = runtime.block_on(async { Signals::new() })?;
    if let Some(limit) = time_limit {
        let stop = stop.clone();
        runtime.spawn(async move {
            tokio::time::sleep(limit).await;
            stop.ask("the time limit of the run ran out");
        });
    }
    std::thread::spawn(move || {
        runtime.block_on(async {
            signals.next().await;
            stop.ask(INTERRUPTED);
            output::status("interrupted: restoring the modules; interrupt again to leave that to the next run");
            signals.next().await;
            crate::rig::release_places();
            std::process::exit(Exit::Interrupted as i32);
        });
    });
    Ok(())
}

/// A stop that the first signal asks for.
pub fn stop_quietly() -> io::Result<Stop> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let mut signals = runtime.block_on(async { Signals::new() })?;
    let stop = Stop::default();
    let asker = stop.clone();
    std::thread::spawn(move || {
        runtime.block_on(signals.next());
        asker.ask(INTERRUPTED);
    });
    Ok(stop)
}

#[cfg(unix)]
struct Signals([tokio::signal::unix::Signal; 2]);

#[cfg(unix)]
impl Signals {
    fn new() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self([signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?]))
    }

    async fn next(&mut self) {
        let [interrupt, terminate] = &mut self.0;
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    }
}

#[cfg(windows)]
struct Signals(tokio::signal::windows::CtrlC);

#[cfg(windows)]
impl Signals {
    fn new() -> io::Result<Self> {
        tokio::signal::windows::ctrl_c().map(Self)
    }

    async fn next(&mut self) {
        self.0.recv().await;
    }
}
