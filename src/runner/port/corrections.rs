//! Passes a case's corrections on to the module.

use super::{Feed, Port, Source};
use crate::scenario::action::Flow;
use std::io;
use std::sync::Arc;

impl Port<'_> {
    /// Whenever the port is read from now on, so is the source. Nothing is passed on until the flow is set.
    pub fn start_feed(&mut self, source: Arc<dyn Source>, baud: u32) {
        self.note(&format!("corrections from {}", source.name()));
        self.feed = Some(Feed::new(source, baud, self.now()));
    }

    pub fn feed(&self) -> Option<&Feed> {
        self.feed.as_ref()
    }

    pub fn set_flow(&mut self, flow: Flow) {
        let now = self.now();
        let Some(feed) = &mut self.feed else { return };
        feed.set_flow(flow, now);
        self.note(match flow {
            Flow::On => "corrections on",
            Flow::Off => "corrections off",
            Flow::Corrupt(_) => "corrections corrupt",
        });
    }

    pub fn end_feed(&mut self) -> Option<Feed> {
        self.feed.take().inspect(|_| self.note("end of corrections"))
    }

    /// One frame at a time, so that a command never waits for more than one.
    pub(super) async fn send_correction(&mut self) -> io::Result<()> {
        let now = self.now();
        let Some(feed) = &mut self.feed else { return Ok(()) };
        feed.keep_up(now).await?;
        if now >= self.sent_until
            && let Some(frame) = feed.pop(now)
        {
            self.write(&frame).await?;
        }
        Ok(())
    }
}
