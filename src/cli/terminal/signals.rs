//! The signals that ask a run to end, and its time limit.

use super::exit::Exit;
use super::output;
use crate::rig::real_runtime;
use crate::runner::{Cancel, StopReason};
use std::io;
use std::time::Duration;
use tokio::time::{Instant, timeout_at};

/// A Ctrl-C that comes sooner after the last is the same one again: from `timeout`, a wrapper or a bouncing key.
const DOUBLED: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    CtrlC,
    Other,
}

/// Any signal asks for a stop, so that modules are restored. Only a second Ctrl-C ends the process.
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
            let first = signals.next().await;
            cancel.request(StopReason::Interrupted);
            if first != Kind::CtrlC {
                output::status("interrupted: restoring the modules");
                while signals.next().await != Kind::CtrlC {}
            }
            let deadline = Instant::now() + DOUBLED;
            while timeout_at(deadline, signals.next()).await.is_ok() {}
            output::status("interrupted: restoring the modules; interrupt again to leave that to the next run");
            while signals.next().await != Kind::CtrlC {}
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
struct Signals(Vec<(Kind, tokio::signal::unix::Signal)>);

#[cfg(unix)]
impl Signals {
    fn new() -> io::Result<Self> {
        use nix::sys::signal::Signal::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
        use nix::sys::signal::{SigHandler, signal as set_handler};
        use tokio::signal::unix::{SignalKind, signal};
        // SAFETY: ignoring a signal installs no code. Under `nohup` it was ignored already, and stays so.
        let is_nohup = matches!(unsafe { set_handler(SIGHUP, SigHandler::SigIgn) }?, SigHandler::SigIgn);
        // Batch systems warn of their limits with the last four.
        let all = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU];
        let watched = all.into_iter().filter(|&one| one != SIGHUP || !is_nohup);
        let kind = |one| if one == SIGINT { Kind::CtrlC } else { Kind::Other };
        watched
            .map(|one| Ok((kind(one), signal(SignalKind::from_raw(one as i32))?)))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    async fn next(&mut self) -> Kind {
        std::future::poll_fn(|context| {
            let came =
                self.0.iter_mut().find_map(|(kind, signal)| signal.poll_recv(context).is_ready().then_some(*kind));
            came.map_or(std::task::Poll::Pending, std::task::Poll::Ready)
        })
        .await
    }
}

#[cfg(windows)]
use tokio::signal::windows;

/// Windows ends the process about five seconds after its console was closed, whatever it does.
#[cfg(windows)]
struct Signals(windows::CtrlC, windows::CtrlBreak, windows::CtrlClose, windows::CtrlShutdown);

#[cfg(windows)]
impl Signals {
    fn new() -> io::Result<Self> {
        Ok(Self(windows::ctrl_c()?, windows::ctrl_break()?, windows::ctrl_close()?, windows::ctrl_shutdown()?))
    }

    async fn next(&mut self) -> Kind {
        tokio::select! {
            _ = self.0.recv() => Kind::CtrlC,
            _ = self.1.recv() => Kind::Other,
            _ = self.2.recv() => Kind::Other,
            _ = self.3.recv() => Kind::Other,
        }
    }
}
