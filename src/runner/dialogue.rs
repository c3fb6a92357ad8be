//! Judges the frames that follow a command. No I/O and no clock.

use super::halt::Halt;
use super::heard::Heard;
use super::log::Entry;
use crate::device::contract::Handling;
use crate::protocol::command::{Command, Reply};
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::sentence;
use crate::scenario::expectation::{Expectation, Form};
use crate::scenario::outgoing::Outgoing;
use crate::yaml::Spanned;
use std::rc::Rc;
use std::time::Duration;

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

pub struct Dialogue<'a> {
    commands: &'a [Command],
    expect: &'a [Spanned<Expectation>],
    ordered: bool,
    /// The step is about whether the first try is answered.
    pub once: bool,
    owes_ack: bool,
    owes_data: bool,
    pub taken: Vec<Option<Taken<'a>>>,
    pub accepted: bool,
    pub refused: bool,
    /// The first frame that brought values.
    pub data: Option<Rc<Entry>>,
    /// Any word on the command, which rules out silence.
    last_reply: Option<Rc<Entry>>,
    /// The nearest thing to what was expected.
    near_miss: Option<String>,
    frames: usize,
}

impl<'a> Dialogue<'a> {
    pub fn new(
        send: Option<&'a Outgoing>,
        handling: &Handling,
        expect: &'a [Spanned<Expectation>],
        ordered: bool,
    ) -> Self {
        let well_formed = send.is_some_and(|send| send.well_formed);
        Self {
            commands: send.map_or(&[], |send| &send.commands),
            expect,
            ordered,
            once: false,
            owes_ack: well_formed && handling.acked,
            owes_data: well_formed && handling.returns_data,
            taken: expect.iter().map(|_| None).collect(),
            accepted: false,
            refused: false,
            data: None,
            last_reply: None,
            near_miss: None,
            frames: 0,
        }
    }

    /// The index of the first expectation that is still open.
    pub fn first_open(&self) -> Option<usize> {
        self.taken.iter().position(Option::is_none)
    }

    pub fn may_resend(&self) -> bool {
        let is_due = self.owed().is_some() || !self.expect.is_empty();
        is_due && !self.once && !self.expect.iter().any(|expect| expect.allows_silence())
    }

    pub fn is_done(&self) -> bool {
        self.first_open().is_none() && self.owed().is_none()
    }

    fn owed(&self) -> Option<&'static str> {
        match self {
            Self { refused: true, .. } => None,
            Self { owes_ack: true, accepted: false, .. } => Some("the success ack"),
            Self { owes_data: true, data: None, .. } => Some("the values"),
            _ => None,
        }
    }

    pub fn reply(&self, frame: &Frame<'_>) -> Reply {
        if self.commands.is_empty() {
            return Command::reply_to_any(frame);
        }
        let mut replies = self.commands.iter().map(|command| command.reply(frame));
        replies.find(|reply| *reply != Reply::Unrelated).unwrap_or(Reply::Unrelated)
    }

    pub fn feed(&mut self, entry: &Rc<Entry>) -> Result<Turn, Halt> {
        let reply = if self.commands.is_empty() && !self.expects_no_success() {
            Reply::Unrelated
        } else {
            self.reply(&entry.frame())
        };
        let Some(heard) = Heard::new(entry) else {
            if reply != Reply::Unrelated {
                self.last_reply = Some(entry.clone());
            }
            return Ok(Turn::Listen);
        };
        self.frames += 1;
        let was_expected = self.take(&heard, entry, reply);
        if reply == Reply::Unrelated {
            return Ok(Turn::Listen);
        }
        self.last_reply = Some(entry.clone());
        self.accepted |= matches!(reply, Reply::Accepted | Reply::AcceptedWithData);
        if matches!(reply, Reply::Data | Reply::AcceptedWithData) {
            self.data.get_or_insert_with(|| entry.clone());
        }
        match (reply, was_expected) {
            (Reply::Refused | Reply::Busy, true) => self.refused = true,
            (_, true) | (Reply::Pending, false) => {}
            (Reply::Busy, false) => return Ok(Turn::SendAgain),
            (Reply::Refused | Reply::Malformed, false) => return Err(Halt::mismatch(self.wanted(), heard.summary())),
            // Among several commands, a reply may belong to another than the one that is being judged.
            _ if self.commands.len() > 1 => {}
            _ => {
                let ruled_out = |expect: &&Expectation| expect.forms.iter().all(|form| self.rules_out(form, &heard));
                if let Some(expect) = self.open().map(|index| &self.expect[index].value).find(ruled_out) {
                    return Err(Halt::mismatch(expect, heard.instead_of(&expect.forms[0])));
                }
            }
        }
        Ok(Turn::Listen)
    }

    fn expects_no_success(&self) -> bool {
        self.expect.iter().flat_map(|expect| &expect.forms).any(|form| matches!(form, Form::Refusal | Form::Silence))
    }

    fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.expect.len()).filter(|&index| self.taken[index].is_none())
    }

    fn take(&mut self, heard: &Heard<'_>, entry: &Rc<Entry>, reply: Reply) -> bool {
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
            _ => heard.meets(form),
        };
        let strictness = |form: &Form| if let Form::Pattern(pattern) = form { pattern.strictness() } else { 0 };
        let best =
            forms.iter().filter(|(_, form)| fits(form)).min_by_key(|(_, form)| std::cmp::Reverse(strictness(form)));
        if let Some(&(index, form)) = best {
            self.taken[index] = Some(Taken { form, entry: Some(entry.clone()) });
            self.near_miss = None;
        } else if let Some((_, form)) = forms.iter().find(|(_, form)| heard.resembles(form)) {
            let is_anothers_ack =
                reply == Reply::Unrelated && Command::reply_to_any(&entry.frame()) != Reply::Unrelated;
            if !is_anothers_ack && !matches!(reply, Reply::Pending) {
                self.near_miss = Some(heard.instead_of(form));
            }
        }
        best.is_some()
    }

    /// Whether `form` can no longer come, now that the command has succeeded with `heard`.
    fn rules_out(&self, form: &Form, heard: &Heard<'_>) -> bool {
        let Form::Pattern(pattern) = form else {
            return matches!(form, Form::Refusal | Form::Silence) || heard.resembles(form);
        };
        let bytes = sentence::encode(pattern.sentence().body());
        match self.reply(&Frame { kind: FrameKind::Nmea, bytes: bytes.trim_ascii_end(), offset: 0 }) {
            Reply::Refused => true,
            Reply::Unrelated => false,
            _ => heard.resembles(form),
        }
    }

    fn wanted(&self) -> String {
        let open: Vec<String> = self.open().map(|index| self.expect[index].to_string()).collect();
        match (open.is_empty(), self.commands.first()) {
            (true, Some(command)) => format!("{} for {}", self.owed().unwrap_or("success"), command.name()),
            _ => open.join(" and "),
        }
    }

    /// The time is up: silence is met where it was allowed, and anything else is missing.
    pub fn time_out(&mut self, after: Duration) -> Result<(), Halt> {
        let silence = |index: usize| self.expect[index].forms.iter().find(|form| matches!(form, Form::Silence));
        let allowed: Vec<_> = self.open().filter_map(|index| Some((index, silence(index)?))).collect();
        if self.last_reply.is_none() {
            for (index, form) in allowed {
                self.taken[index] = Some(Taken { form, entry: None });
                (self.owes_ack, self.owes_data) = (false, false);
            }
        }
        if self.is_done() {
            return Ok(());
        }
        let got = match (&self.near_miss, &self.last_reply) {
            (Some(near_miss), _) => near_miss.clone(),
            (None, Some(reply)) => format!("nothing after {}", reply.summary()),
            (None, None) if self.frames == 0 => "no output at all".into(),
            (None, None) => "no reply".into(),
        };
        let mut halt = Halt::mismatch(self.wanted(), got);
        halt.problem.message += &format!(" within {after:?}");
        Err(halt)
    }
}
