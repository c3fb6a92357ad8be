//! Judges the frames that follow a command.

use super::received::Received;
use crate::device::contract::Handling;
use crate::protocol::command::{Command, Reply};
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::sentence;
use crate::runner::error::CaseError;
use crate::runner::port::Entry;
use crate::scenario::action;
use crate::scenario::expectation::{Expectation, Form};
use crate::scenario::outgoing::Outgoing;
use crate::yaml::Spanned;
use std::rc::Rc;
use std::time::Duration;

pub const NO_REPLY: &str = "no reply";
const MAX_UNCLAIMED: usize = 100;

/// What met an expectation: one of its forms, and the frame unless that form is silence.
pub struct Taken<'a> {
    pub form: &'a Form,
    pub entry: Option<Rc<Entry>>,
}

#[derive(PartialEq)]
pub enum Turn {
    Listen,
    /// The module is busy and dropped the command.
    SendAgain,
}

pub struct Replies<'a> {
    send: Option<&'a Outgoing>,
    handling: &'a Handling,
    expect: &'a [Spanned<Expectation>],
    ordered: bool,
    /// The step is about whether the first try is answered.
    once: bool,
    /// A refusal that meets one of these is no failure.
    tolerated: &'a [Spanned<Expectation>],
    needs_ack: bool,
    needs_data: bool,
    taken: Vec<Option<Taken<'a>>>,
    accepted: bool,
    refused: bool,
    /// The first frame that brought values.
    data: Option<Rc<Entry>>,
    /// Any word on the command, which rules out silence.
    last_reply: Option<Rc<Entry>>,
    /// Successes and values that no expectation took.
    unclaimed: Vec<Rc<Entry>>,
    /// The nearest thing to what was expected.
    near_miss: Option<String>,
    saw_a_frame: bool,
    failure: Option<CaseError>,
}

impl<'a> Replies<'a> {
    /// Waits for what `handling` says is due, and no more.
    pub fn to(send: Option<&'a Outgoing>, handling: &'a Handling) -> Self {
        let well_formed = send.is_some_and(|send| send.well_formed);
        Self {
            send,
            handling,
            expect: &[],
            ordered: false,
            once: false,
            tolerated: &[],
            needs_ack: well_formed && handling.acked,
            needs_data: well_formed && handling.returns_data,
            taken: Vec::new(),
            accepted: false,
            refused: false,
            data: None,
            last_reply: None,
            unclaimed: Vec::new(),
            near_miss: None,
            saw_a_frame: false,
            failure: None,
        }
    }

    pub fn for_step(step: &'a action::Exchange, handling: &'a Handling) -> Self {
        let action::Exchange { expect, ordered, once, .. } = step;
        let taken = expect.iter().map(|_| None).collect();
        Self { expect, ordered: *ordered, once: *once, taken, ..Self::to(step.send.as_ref(), handling) }
    }

    pub fn for_window(step: &'a action::Observe, handling: &'a Handling) -> Self {
        Self { tolerated: &step.expect, ..Self::to(step.send.as_ref(), handling) }
    }

    pub fn send(&self) -> Option<&'a Outgoing> {
        self.send
    }

    pub fn handling(&self) -> &'a Handling {
        self.handling
    }

    fn commands(&self) -> &'a [Command] {
        self.send.map_or(&[], |send| &send.commands)
    }

    pub fn is_sent_once(&self) -> bool {
        self.once
    }

    pub fn may_resend(&self) -> bool {
        let is_due = self.missing().is_some() || !self.expect.is_empty();
        is_due && !self.once && !self.expect.iter().any(|expect| expect.allows_silence())
    }

    pub fn is_done(&self) -> bool {
        self.failure.is_none() && self.first_open().is_none() && self.missing().is_none()
    }

    pub fn first_open(&self) -> Option<&'a Spanned<Expectation>> {
        self.open().next().map(|index| &self.expect[index])
    }

    /// Each expectation that was met, with what met it.
    pub fn met(&self) -> impl Iterator<Item = (&Expectation, &Taken<'a>)> {
        self.expect.iter().zip(&self.taken).filter_map(|(expect, taken)| Some((&expect.value, taken.as_ref()?)))
    }

    pub fn unclaimed(&self) -> &[Rc<Entry>] {
        &self.unclaimed
    }

    /// Returns whether a reply to an earlier step's command meets an expectation.
    pub fn claim(&mut self, reply: &Rc<Entry>) -> bool {
        Received::new(reply).is_some_and(|received| self.take(&received, reply, Reply::Data))
    }

    pub fn was_refused(&self) -> bool {
        self.refused
    }

    pub fn was_answered(&self) -> bool {
        self.accepted || self.refused || self.data.is_some()
    }

    /// Not a word on the command has come.
    pub fn is_unheeded(&self) -> bool {
        self.last_reply.is_none()
    }

    pub fn data(&self) -> Option<&Rc<Entry>> {
        self.data.as_ref()
    }

    /// The one command that was sent and whether it succeeded, if it had a result.
    pub fn result(&self) -> Option<(&'a Command, bool)> {
        let command = self.send?.only_command()?;
        (self.accepted != self.refused).then_some((command, self.accepted))
    }

    /// Nothing was sent, or only a query or a refused command that touches no setting.
    pub fn changed_nothing(&self) -> bool {
        self.send.is_none() || self.handling.changes.is_empty() && (self.refused || self.data.is_some())
    }

    /// A wrong reply fails at once, without waiting for the time to run out.
    pub fn take_failure(&mut self) -> Result<(), CaseError> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// What the command is due whatever the step expects.
    fn missing(&self) -> Option<&'static str> {
        match self {
            Self { refused: true, .. } => None,
            Self { needs_ack: true, accepted: false, .. } => Some("the success ack"),
            Self { needs_data: true, data: None, .. } => Some("the values"),
            _ => None,
        }
    }

    pub fn reply(&self, frame: &Frame<'_>) -> Reply {
        // Bytes that are no command may draw any ack.
        if self.send.is_some() && self.commands().is_empty() {
            return Command::reply_to_any(frame);
        }
        let mut replies = self.commands().iter().map(|command| command.reply(frame));
        replies.find(|reply| *reply != Reply::Unrelated).unwrap_or(Reply::Unrelated)
    }

    pub fn feed(&mut self, entry: &Rc<Entry>) -> Turn {
        if self.send.is_none() && self.expect.is_empty() {
            return Turn::Listen;
        }
        let frame = entry.frame();
        let may_be_answered = !self.commands().is_empty() || self.expects_no_success();
        let reply = if may_be_answered { self.reply(&frame) } else { Reply::Unrelated };
        if reply != Reply::Unrelated || self.commands().iter().any(|command| command.may_be_answered_by(&frame)) {
            self.last_reply = Some(entry.clone());
        }
        let Some(received) = Received::new(entry) else { return Turn::Listen };
        self.saw_a_frame = true;
        let was_expected = self.take(&received, entry, reply);
        let is_tolerated = || self.tolerated.iter().flat_map(|expect| &expect.forms).any(|form| received.meets(form));
        match reply {
            Reply::Unrelated | Reply::Pending => {}
            Reply::Refused | Reply::Busy if was_expected => self.refused = true,
            Reply::Refused if is_tolerated() => self.refused = true,
            Reply::Busy => return Turn::SendAgain,
            Reply::Malformed if was_expected => {}
            Reply::Refused => self.failure = Some(CaseError::refusal(self.wanted(), received.summary())),
            Reply::Malformed => self.failure = Some(CaseError::mismatch(self.wanted(), received.summary())),
            Reply::Accepted | Reply::AcceptedWithData | Reply::Data => {
                self.accepted |= reply != Reply::Data;
                if reply != Reply::Accepted {
                    self.data.get_or_insert_with(|| entry.clone());
                }
                if !was_expected {
                    if self.unclaimed.len() < MAX_UNCLAIMED {
                        self.unclaimed.push(entry.clone());
                    }
                    self.fail_if_ruled_out(&received);
                }
            }
        }
        Turn::Listen
    }

    fn fail_if_ruled_out(&mut self, success: &Received<'_>) {
        // Among several commands, a reply may belong to another than the one that is being judged.
        if self.commands().len() > 1 {
            return;
        }
        let is_ruled_out = |expect: &&Expectation| expect.forms.iter().all(|form| self.rules_out(form, success));
        let ruled_out = self.open().map(|index| &self.expect[index].value).find(is_ruled_out);
        self.failure = ruled_out.map(|expect| CaseError::mismatch(expect, success.instead_of(&expect.forms[0])));
    }

    fn expects_no_success(&self) -> bool {
        self.expect.iter().flat_map(|expect| &expect.forms).any(Form::is_no_success)
    }

    fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.expect.len()).filter(|&index| self.taken[index].is_none())
    }

    fn take(&mut self, received: &Received<'_>, entry: &Rc<Entry>, reply: Reply) -> bool {
        let candidates = self.open().take(if self.ordered { 1 } else { usize::MAX });
        let forms: Vec<(usize, &'a Form)> =
            candidates.flat_map(|index| self.expect[index].forms.iter().map(move |form| (index, form))).collect();
        let fits = |form: &Form| match (form, reply) {
            (Form::Refusal, _) => reply == Reply::Refused,
            // These are no result, so a wildcard for the result must not take them.
            (Form::Pattern(pattern), Reply::Pending | Reply::Busy)
                if pattern.sentence().field(1).is_none_or(|result| result.contains(['?', '.'])) =>
            {
                false
            }
            _ => received.meets(form),
        };
        let strictness = |form: &Form| if let Form::Pattern(pattern) = form { pattern.strictness() } else { 0 };
        let best =
            forms.iter().filter(|(_, form)| fits(form)).min_by_key(|(_, form)| std::cmp::Reverse(strictness(form)));
        if let Some(&(index, form)) = best {
            self.taken[index] = Some(Taken { form, entry: Some(entry.clone()) });
            self.near_miss = None;
            // The step names another message as one way to answer the query.
            self.needs_data &= reply != Reply::Unrelated || self.expect[index].forms.len() == 1;
        } else if let Some((_, form)) = forms.iter().find(|(_, form)| received.resembles(form)) {
            let is_anothers_ack =
                reply == Reply::Unrelated && Command::reply_to_any(&entry.frame()) != Reply::Unrelated;
            if !is_anothers_ack && !matches!(reply, Reply::Pending) {
                self.near_miss = Some(received.instead_of(form));
            }
        }
        best.is_some()
    }

    /// Whether `form` can no longer come, now that the command has succeeded with `received`.
    fn rules_out(&self, form: &Form, received: &Received<'_>) -> bool {
        let Form::Pattern(pattern) = form else {
            return form.is_no_success() || received.resembles(form);
        };
        let bytes = sentence::encode(pattern.sentence().body());
        match self.reply(&Frame { kind: FrameKind::Nmea, bytes: bytes.trim_ascii_end(), offset: 0 }) {
            Reply::Refused => true,
            Reply::Unrelated => false,
            _ => received.resembles(form),
        }
    }

    fn wanted(&self) -> String {
        let open: Vec<String> = self.open().map(|index| self.expect[index].to_string()).collect();
        match (open.is_empty(), self.commands().first()) {
            (true, Some(command)) => format!("{} for {}", self.missing().unwrap_or("success"), command.name()),
            _ => open.join(" and "),
        }
    }

    /// The time is up: silence is met where it was allowed, and anything else is missing.
    pub fn time_out(&mut self, after: Duration) -> Result<(), CaseError> {
        let silence = |index: usize| self.expect[index].forms.iter().find(|form| matches!(form, Form::Silence));
        let allowed: Vec<_> = self.open().filter_map(|index| Some((index, silence(index)?))).collect();
        if self.last_reply.is_none() {
            for (index, form) in allowed {
                self.taken[index] = Some(Taken { form, entry: None });
                self.needs_ack = false;
                self.needs_data = false;
            }
        }
        if self.is_done() {
            return Ok(());
        }
        let got = match (&self.near_miss, &self.last_reply) {
            (Some(near_miss), _) => near_miss.clone(),
            (None, Some(reply)) => format!("nothing after {}", reply.summary()),
            (None, None) if !self.saw_a_frame => "no output at all".into(),
            (None, None) => NO_REPLY.into(),
        };
        Err(CaseError::mismatch(self.wanted(), got).followed_by(&format!(" within {after:?}")))
    }
}
