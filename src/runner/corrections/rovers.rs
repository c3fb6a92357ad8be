//! The way from a base's thread to the threads of its rovers.

use crate::runner::port::{Source, Stream};
use crate::transport::Transport;
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::sync::{mpsc, oneshot};

/// Frames that wait for a rover whose thread is busy; further ones are dropped.
const BACKLOG: usize = 256;

/// A base's end.
#[derive(Debug)]
pub struct Rovers {
    requests: tokio::sync::Mutex<mpsc::UnboundedReceiver<Request>>,
    /// For a base that is a rover too: it serves before its own cases with corrections, and not after them.
    pub come_first: bool,
}

/// A rover's end. The base serves until all of these are released.
#[derive(Debug)]
pub struct BaseSlot {
    name: String,
    requests: Mutex<Option<mpsc::UnboundedSender<Request>>>,
}

/// A rover asks for corrections.
#[derive(Debug)]
pub struct Request(oneshot::Sender<io::Result<(mpsc::Receiver<Vec<u8>>, About)>>);

/// What a rover is told of its base.
#[derive(Clone, Debug)]
pub struct About {
    pub description: String,
    pub is_surveyed: bool,
    pub why_not_base_mode: Option<String>,
}

impl Rovers {
    /// Both ends, for the base of this name and so many rovers.
    pub fn new(name: &str, count: usize, come_first: bool) -> (Self, Vec<BaseSlot>) {
        let (sender, requests) = mpsc::unbounded_channel();
        let end = |_| BaseSlot { name: name.into(), requests: Mutex::new(Some(sender.clone())) };
        (Self { requests: requests.into(), come_first }, (0..count).map(end).collect())
    }

    /// None once no rover needs the base any more.
    pub async fn next_request(&self) -> Option<Request> {
        loop {
            match self.requests.lock().await.recv().await {
                Some(request) if request.0.is_closed() => {}
                request => return request,
            }
        }
    }
}

impl Request {
    pub fn refuse(self, cause: impl ToString) {
        let _ = self.0.send(Err(io::Error::other(cause.to_string())));
    }

    /// Returns where to send the rover's frames.
    pub(super) fn accept(self, about: About) -> mpsc::Sender<Vec<u8>> {
        let (sender, frames) = mpsc::channel(BACKLOG);
        let _ = self.0.send(Ok((frames, about)));
        sender
    }
}

impl BaseSlot {
    fn requests(&self) -> MutexGuard<'_, Option<mpsc::UnboundedSender<Request>>> {
        self.requests.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[async_trait::async_trait(?Send)]
impl Source for BaseSlot {
    fn name(&self) -> String {
        format!("the slot `{}`", self.name)
    }

    async fn open(&self, _: Duration) -> io::Result<Stream> {
        let (reply, answer) = oneshot::channel();
        let request = Request(reply);
        // A request that is not sent is dropped, which ends the wait for its answer.
        match &*self.requests() {
            Some(base) => drop(base.send(request)),
            None => drop(request),
        }
        let (frames, About { description, is_surveyed, why_not_base_mode }) =
            answer.await.map_err(|_| io::Error::other("the base no longer serves"))??;
        Ok(Stream { description: Some(description), is_surveyed, why_not_base_mode, ..Stream::new(Frames(frames)) })
    }

    fn release(&self) {
        *self.requests() = None;
    }
}

struct Frames(mpsc::Receiver<Vec<u8>>);

#[async_trait::async_trait(?Send)]
impl Transport for Frames {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        buffer.extend(self.0.recv().await.ok_or_else(|| io::Error::other("the base has stopped sending"))?);
        Ok(())
    }

    async fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Err(io::Error::other("a rover cannot write to its base"))
    }
}
