//! A saved log as a module that only sends.
//!
//! Each case reads it from the start. Cases that send are skipped, and a log that ends before a verdict is an error.

use super::Transport;
use crate::logfile::{self, timeline::Timeline};
use std::io;
use std::path::{Path, PathBuf};
use tokio::time::{Instant, sleep_until};

pub struct Replay {
    path: PathBuf,
    timeline: Timeline,
    start: Instant,
}

impl Replay {
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self { path: path.into(), timeline: Timeline::new(logfile::open(path)?), start: Instant::now() })
    }
}

#[async_trait::async_trait(?Send)]
impl Transport for Replay {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        let Some(at) = self.timeline.next_time()? else {
            let message = format!("the log ends after {:.1} s, before the verdict", self.start.elapsed().as_secs_f64());
            return Err(io::Error::new(io::ErrorKind::UnexpectedEof, message));
        };
        sleep_until(self.start + at).await;
        if self.timeline.take_interruption() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        buffer.extend(self.timeline.take());
        Ok(())
    }

    async fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Err(super::unsupported("send: it is a replayed log"))
    }

    async fn reopen(&mut self) -> io::Result<()> {
        Self::open(&self.path).map(|rewound| *self = rewound)
    }
}
