//! The steps that watch the output: `observe` and `wait_for`.

use super::Evidence;
use super::dialogue::{Dialogue, Turn};
use super::halt::Halt;
use super::heard::Heard;
use super::log::Entry;
use super::steps::Steps;
use super::tally::Tally;
use crate::analysis::cadence::LATENESS;
use crate::analysis::derived::{self, Derived};
use crate::protocol::command::Reply;
use crate::protocol::message::time_of_day;
use crate::scenario::action::{Observe, REPLY_TIME};
use crate::scenario::expectation::{Expectation, Form};
use std::time::Duration;

/// A partial epoch, a whole one, and the start of the next.
const SATELLITE_WINDOW: Duration = Duration::from_millis(3500);
/// In less than an epoch anything is absent.
const ABSENCE_WINDOW: Duration = Duration::from_millis(1200);
/// A module that sent nothing for this long at the end of a window may have died in it.
const SIGN_OF_LIFE: Duration = Duration::from_millis(2500);

/// The messages in a frame: itself, then those that it completes.
pub struct Messages {
    derived: Option<Derived>,
}

impl Messages {
    pub fn of<'e>(&mut self, entry: &'e Entry) -> impl Iterator<Item = Heard<'e>> + use<'e> {
        let (heard, mut more) = (Heard::new(entry), Vec::new());
        if let Some(derived) = self.derived.as_mut().filter(|_| entry.intact) {
            derived.feed(&entry.frame(), |name, fields| more.push(Heard::derived(entry, name, fields)));
        }
        if self.derived.is_some() {
            more.extend(derived::stray(&entry.frame()).map(|fields| Heard::derived(entry, "STRAY", fields)));
        }
        heard.into_iter().chain(more)
    }
}

impl Steps<'_, '_> {
    pub fn messages<'f>(&self, mut forms: impl Iterator<Item = &'f Form>) -> Messages {
        let is_needed = forms.any(|form| matches!(form, Form::Message(message) if derived::is_derived(&message.name)));
        Messages { derived: is_needed.then(|| Derived::new(self.numbering())) }
    }

    pub fn numbering(&self) -> Vec<crate::device::contract::Numbering> {
        self.session.variant.as_ref().map(|variant| variant.facts.numbering.clone()).unwrap_or_default()
    }

    pub async fn observe(&mut self, observe: &Observe) -> Result<(), Halt> {
        let forms = || observe.expect.iter().flat_map(|expect| &expect.forms);
        let mut tallies: Vec<Vec<Tally<'_>>> =
            observe.expect.iter().map(|expect| expect.forms.iter().map(Tally::new).collect()).collect();
        let mut messages = self.messages(forms());
        let needs_epochs = forms().any(|form| matches!(form, Form::Message(message) if message.interval.is_some()));
        let until = observe.until.clone().map(Form::Pattern);

        let send = observe.send.as_ref();
        let handling = self.prepare(send).await?;
        let mut dialogue = Dialogue::new(send, &handling, &[], false);
        if let Some(send) = send {
            self.session.transmit(send, &handling).await?;
            self.session.insist(send, &handling, &dialogue).await?;
        }
        let (start, evidence_before) = (self.session.wire.now(), self.evidence.len());
        let deadline = start + forms().map(shortest_window).fold(observe.window, Duration::max);
        let (mut epoch, mut closed, mut retried, mut heard_nothing) = (None, false, false, true);
        while let Some(entry) = self.session.wire.next(deadline).await? {
            let reply = if send.is_some() { dialogue.reply(&entry.frame()) } else { Reply::Unrelated };
            epoch = if needs_epochs { time_of_day(&entry.frame()).or(epoch) } else { None };
            heard_nothing &= !entry.intact;
            let mut is_listed = false;
            for heard in messages.of(&entry) {
                is_listed |= reply == Reply::Refused && forms().any(|form| heard.meets(form));
                let counts = |tally: &&mut Tally<'_>| reply == Reply::Unrelated || !matches!(tally.form, Form::Silence);
                tallies.iter_mut().flatten().filter(counts).for_each(|tally| tally.feed(&heard, epoch));
                if let Some(until) = until.as_ref().filter(|until| heard.meets(until)) {
                    self.take_values(&heard, until);
                    closed = true;
                }
            }
            dialogue.refused |= is_listed;
            if let Some(send) = send.filter(|_| !is_listed)
                && dialogue.feed(&entry)? == Turn::SendAgain
                && !std::mem::replace(&mut retried, true)
            {
                self.session.transmit(send, &handling).await?;
            }
            let is_broken = tallies.iter().any(|options| options.iter().all(|tally| tally.broken.is_some()));
            let is_settled = until.is_none() && tallies.iter().all(|options| options.iter().any(Tally::is_settled));
            if is_broken || closed || is_settled && dialogue.is_done() {
                break;
            }
        }
        self.judge(observe, &tallies, start, heard_nothing)?;
        if let Some(until) = &observe.until {
            self.checks += 1;
            closed
                .then_some(())
                .ok_or_else(|| Halt::mismatch(format!("{until} within {:?}", observe.window), "none"))?;
        }
        self.session.converse(None, &handling, &mut dialogue, REPLY_TIME).await?;
        let (owed_proof, observed) = (self.owes_proof, self.evidence.split_off(evidence_before));
        self.conclude(send, &dialogue);
        self.evidence.extend(observed);
        // An ack at the start of the window says nothing of the silence after it.
        self.owes_proof |= owed_proof && self.has_gone_quiet();
        Ok(())
    }

    fn has_gone_quiet(&self) -> bool {
        let wire = &self.session.wire;
        wire.monitor.last_frame_at.is_none_or(|at| at + SIGN_OF_LIFE < wire.now())
    }

    fn judge(
        &mut self,
        observe: &Observe,
        tallies: &[Vec<Tally<'_>>],
        start: Duration,
        heard_nothing: bool,
    ) -> Result<(), Halt> {
        let end = self.session.wire.now();
        let fault = |tally: &Tally<'_>| tally.fault(start.as_secs_f64(), end.as_secs_f64());
        let mut judged: Vec<_> = observe.expect.iter().zip(tallies).collect();
        // When one is broken the window closes early, and the others have had no fair chance.
        judged.sort_by_key(|(_, options)| options.iter().any(|tally| tally.broken.is_none()));
        for (expect, options) in judged {
            let Some(met) = options.iter().find(|tally| fault(tally).is_none()) else {
                let got =
                    options.iter().find_map(fault).filter(|_| !heard_nothing).unwrap_or("no output at all".into());
                return Err(Halt::mismatch(&expect.value, got).at(&expect.position, &self.case.scenario));
            };
            let is_vacuous = met.seen == 0 && met.allows_more();
            self.checks += usize::from(expect.can_fail() && !is_vacuous);
            self.owes_proof |= heard_nothing || self.has_gone_quiet();
            self.seen_at = if met.seen > 0 { end } else { self.seen_at };
            self.save_all(met.saved());
            self.record_form(expect, met.form, "output", || met.first_match.clone().unwrap_or("silence".into()));
            let name = match met.form {
                Form::Message(message) => &message.name,
                Form::Pattern(pattern) => pattern.sentence().documented_name(),
                Form::Refusal | Form::Silence => continue,
            };
            if self.job.keeps_evidence && expect.can_fail() && !is_vacuous {
                self.evidence.push(if met.seen > 0 {
                    Evidence::Seen(name.into())
                } else {
                    Evidence::Absent(name.into())
                });
            }
        }
        Ok(())
    }

    pub async fn wait_for(&mut self, expect: &Expectation, within: Duration, consecutive: usize) -> Result<(), Halt> {
        let mut messages = self.messages(expect.forms.iter());
        let deadline = self.session.wire.now() + within;
        let (mut run, mut instead) = (0, None);
        while let Some(entry) = self.session.wire.next(deadline).await? {
            for heard in messages.of(&entry) {
                if let Some(form) = expect.forms.iter().find(|form| heard.meets(form)) {
                    run += 1;
                    if run == consecutive {
                        self.checks += 1;
                        self.take_values(&heard, form);
                        self.record_form(expect, form, "output", || heard.summary());
                        return Ok(());
                    }
                } else if let Some(form) = expect.forms.iter().find(|form| heard.resembles(form)) {
                    (run, instead) = (0, Some(heard.instead_of(form)));
                }
            }
        }
        let got = if run > 0 { format!("only {run} in a row") } else { instead.unwrap_or("none".into()) };
        Err(Halt::mismatch(format!("{expect} within {within:?}"), got))
    }
}

/// The least time in which a sound module is sure to meet `form`, and a faulty one to break it.
fn shortest_window(form: &Form) -> Duration {
    match form {
        Form::Message(message) if message.name == "SATELLITE" => SATELLITE_WINDOW,
        Form::Message(message) if message.count.is_some_and(|count| count.max == Some(0)) => ABSENCE_WINDOW,
        Form::Silence => ABSENCE_WINDOW,
        Form::Message(message) => message.interval.map_or(Duration::ZERO, |interval| 2 * interval + LATENESS),
        _ => Duration::ZERO,
    }
}
