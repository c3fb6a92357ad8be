//! Ctrl-C, SIGTERM, SIGHUP and the time limit of a run.

use super::exit::Exit;
use super::output;
use crate::runner::{Cancel, StopReason};
use crate::suite::target::real_runtime;
use std::io;
use std::time::Duration;

/// The first signal asks for a stop, so that modules are restored. A second ends the process.
pub fn watch(cancel: Cancel, time_limit: Option<Duration>) -> io::Result<()> {
    let runtime = real_runtime()?;
    let mut signals = runtime.block_on(async { Signals::new() })?;
    if let Some(limit) = time_limit {
        let cancel = cancel.clone();
        runtime.spawn(async move {
            tokio::time::sleep(limit).await;
            cancel.request(StopReason::TimeLimit);
        });
    }
    std::thread::spawn(move || {
        runtime.block_on(async {
            signals.next().await;
            cancel.request(StopReason::Interrupted);
            output::status("interrupted: restoring the modules; interrupt again to leave that to the next run");
            signals.next().await;
            crate::rig::release_places();
            std::process::exit(Exit::Interrupted as i32);
        });
    });
    Ok(())
}

/// Without a word to the user.
pub fn cancel_on_signal() -> io::Result<Cancel> {
    let runtime = real_runtime()?;
    let mut signals = runtime.block_on(async { Signals::new() })?;
    let cancel = Cancel::default();
    let on_signal = cancel.clone();
    std::thread::spawn(move || {
        runtime.block_on(signals.next());
        on_signal.request(StopReason::Interrupted);
    });
    Ok(cancel)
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
        std::future::poll_fn(|context| {
            if self.0.iter_mut().any(|signal| signal.poll_recv(context).is_ready()) {
                std::task::Poll::Ready(())
            } else {
                std::task::Poll::Pending
            }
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
