//! The link to a source of corrections, which is opened again when it fails.

use crate::runner::timing::SOURCE_RETRY;
use crate::transport::Transport;
use std::fmt::Debug;
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

#[async_trait::async_trait(?Send)]
pub trait Source: Debug + Send + Sync {
    /// For messages, so without a login.
    fn name(&self) -> String;

    /// `now` is the rover's module time. An error of the kind `PermissionDenied` is not tried again in this case.
    async fn open(&self, now: Duration) -> io::Result<Stream>;

    /// The rover has no more cases that need it.
    fn release(&self) {}
}

pub struct Stream {
    pub link: Box<dyn Transport>,
    /// The rover's GGA is to be written to the link.
    pub takes_position: bool,
    pub description: Option<String>,
    /// False where the station's position is known to be metres off.
    pub is_surveyed: bool,
    /// Why it is not all the output of one of our modules in base mode.
    pub why_not_base_mode: Option<String>,
}

impl Stream {
    /// From a station of which nothing more is known.
    pub fn new(link: impl Transport + 'static) -> Self {
        let why_not_base_mode = Some("the corrections do not come from a slot".into());
        Self { link: Box::new(link), takes_position: false, description: None, is_surveyed: true, why_not_base_mode }
    }
}

pub enum Happened {
    Opened,
    Received,
    Failed(io::Error),
}

type Opening = Pin<Box<dyn Future<Output = io::Result<Stream>>>>;

pub struct Link {
    source: Arc<dyn Source>,
    opening: Option<Opening>,
    /// The last one that was opened, even if it has failed since.
    stream: Option<Stream>,
}

impl Link {
    pub fn new(source: Arc<dyn Source>, now: Duration) -> Self {
        Self { opening: Some(open(&source, now, Duration::ZERO)), source, stream: None }
    }

    pub fn name(&self) -> String {
        self.source.name()
    }

    pub fn stream(&self) -> Option<&Stream> {
        self.stream.as_ref()
    }

    /// Appends what comes to `buffer`. It loses nothing if it is dropped.
    pub async fn next(&mut self, now: Duration, buffer: &mut Vec<u8>) -> Happened {
        let result = match (&mut self.opening, &mut self.stream) {
            (Some(opening), stream) => opening.await.map(|opened| {
                *stream = Some(opened);
                Happened::Opened
            }),
            (None, Some(stream)) => stream.link.read(buffer).await.map(|()| Happened::Received),
            (None, None) => std::future::pending().await,
        };
        self.opening = result.is_err().then(|| open(&self.source, now, SOURCE_RETRY));
        result.unwrap_or_else(Happened::Failed)
    }

    /// Returns whether the source takes it. If the link has failed, reading will tell.
    pub async fn upload(&mut self, gga: &[u8]) -> bool {
        match &mut self.stream {
            Some(stream) if stream.takes_position && self.opening.is_none() => {
                let _ = tokio::time::timeout(SOURCE_RETRY, stream.link.write(gga)).await;
                true
            }
            _ => false,
        }
    }
}

fn open(source: &Arc<dyn Source>, now: Duration, after: Duration) -> Opening {
    let source = source.clone();
    Box::pin(async move {
        if !after.is_zero() {
            tokio::time::sleep(after).await;
        }
        source.open(now + after).await
    })
}
