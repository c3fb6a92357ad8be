//! Judges the key `only`: that no message comes but those that it lists.

use super::received::Received;
use crate::protocol::frame::FrameKind;
use crate::record::WireLine;
use crate::runner::error::CaseError;
use crate::runner::port::Entry;

const STRAY: &str = "STRAY";
/// Fewer bytes between two frames are no output of the module's, but a glitch of the line.
const SHORTEST_STRAY: usize = 8;

pub struct Only<'a> {
    allowed: &'a [String],
    saw_one: bool,
    /// The first that is not allowed.
    other: Option<(String, WireLine)>,
}

impl<'a> Only<'a> {
    pub fn new(allowed: &'a [String]) -> Self {
        Self { allowed, saw_one: false, other: None }
    }

    /// A damaged frame has no name that can be trusted, and is left to the stream rules.
    pub fn feed(&mut self, entry: &Entry) {
        let received = Received::new(entry);
        let names = match &received {
            Some(received) => [&*received.name, received.documented_name()],
            None if entry.kind == FrameKind::Stray && entry.bytes.len() >= SHORTEST_STRAY => [STRAY; 2],
            None => return,
        };
        if self.allowed.iter().any(|allowed| names.iter().any(|name| name.eq_ignore_ascii_case(allowed))) {
            self.saw_one = true;
        } else {
            self.other.get_or_insert_with(|| (names[0].into(), entry.wire_line()));
        }
    }

    pub fn is_broken(&self) -> bool {
        self.other.is_some()
    }

    /// A module that sends nothing at all does not pass.
    pub fn verdict(&self) -> Result<(), CaseError> {
        let expected = || format!("only {}", self.allowed.join(", "));
        match &self.other {
            Some((name, line)) => Err(CaseError::mismatch(expected(), name).showing(Some(line.clone()))),
            None if self.saw_one => Ok(()),
            None => Err(CaseError::mismatch(expected(), "no output at all")),
        }
    }
}
