//! One pass of the stream rules over a saved log.

use super::rules::{Counts, Finding, Findings, Rule, StreamRules};
use crate::device::contract::OutputFacts;
use crate::error::Error;
use crate::logfile::{self, Direction, Locator};
use crate::protocol::command::Command;
use crate::protocol::frame::Frame;
use crate::protocol::framer::Framer;
use std::path::Path;

/// Is shown each frame as well; `()` does nothing with them.
pub trait Frames {
    fn feed(&mut self, _frame: &Frame<'_>) {}

    /// Comes after each piece of the log.
    fn flush(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

impl Frames for () {}

pub struct Scan {
    rules: StreamRules,
    /// With places in the file.
    findings: Findings,
}

impl Scan {
    pub fn new(facts: Option<&OutputFacts>) -> Self {
        Self { rules: StreamRules::new(facts), findings: Findings::default() }
    }

    /// What was found before an error stays.
    pub fn read(&mut self, path: &Path, frames: &mut impl Frames) -> Result<(), Error> {
        let mut reader = logfile::open(path).map_err(Error::input)?;
        let (mut framer, mut locator) = (Framer::default(), reader.locator());
        while let Some(chunk) = reader.next_chunk().map_err(Error::input)? {
            if chunk.interrupts() {
                framer.quiet(|frame| self.feed(&frame, frames));
                self.rules.discontinuity();
            }
            if chunk.direction == Direction::Sent {
                Framer::default().push(&chunk.bytes, |frame| {
                    Command::from_frame(&frame).inspect(|command| self.rules.sent(command));
                });
            } else {
                framer.push(&chunk.bytes, |frame| self.feed(&frame, frames));
                locator.push(chunk);
            }
            let found = self.rules.take_findings();
            self.collect(found, &locator);
            frames.flush()?;
        }
        framer.finish(|frame| self.feed(&frame, frames));
        if !self.rules.judged_a_frame() {
            self.findings.add(Rule::NoFrames, 0, "no intact NMEA, RTCM 3 or SiRF frame; was the baud rate right?");
        }
        let mut last = Findings::default();
        if let Some(note) = reader.note() {
            last.add(Rule::DamagedFile, framer.position(), note);
        }
        let found = [self.rules.finish(), last.take()].concat();
        self.collect(found, &locator);
        frames.flush()
    }

    pub fn finish(mut self) -> (Counts, Vec<Finding>) {
        (self.rules.counts(), self.findings.take())
    }

    fn feed(&mut self, frame: &Frame<'_>, frames: &mut impl Frames) {
        self.rules.feed(frame);
        frames.feed(frame);
    }

    fn collect(&mut self, found: Vec<Finding>, locator: &Locator) {
        self.findings.merge(found, |example| {
            let place = locator.locate(example.offset);
            example.line = place.line;
            example.offset = place.offset;
        });
    }
}
