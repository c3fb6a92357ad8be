//! Ctrl-C, SIGTERM, SIGHUP and the time limit of a run.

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
struct Signals(Vec<tokio::signal::unix::Signal>);

#[cfg(unix)]
impl Signals {
    fn new() -> io::Result<Self> {
        use nix::sys::signal::{SigHandler, Signal, signal as set_handler};
        use tokio::signal::unix::{SignalKind, signal};
        // SAFETY: ignoring a signal installs no code. Under `nohup` it was ignored already, and stays so.
        let is_nohup = matches!(unsafe { set_handler(Signal::SIGHUP, SigHandler::SigIgn) }?, SigHandler::SigIgn);
        let kinds = [SignalKind::interrupt(), SignalKind::terminate()].into_iter();
        kinds.chain((!is_nohup).then(SignalKind::hangup)).map(signal).collect::<Result<_, _>>().map(Self)
    }

    async fn next(&mut self) {
        std::future::poll_fn(|context| match self.0.iter_mut().any(|signal| signal.poll_recv(context).is_ready()) {
            true => std::task::Poll::Ready(()),
            false => std::task::Poll::Pending,
        })
        .await;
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
