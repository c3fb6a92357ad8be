//! The steps that watch the output: `observe` and `wait_for`.

use super::Steps;
use crate::analysis::cadence::LATENESS;
use crate::analysis::derived::SATELLITE;
use crate::protocol::command::Reply;
use crate::protocol::message::time_of_day;
use crate::runner::Evidence;
use crate::runner::error::CaseError;
use crate::runner::expect::{Messages, Only, Received, Replies, Tally};
use crate::runner::port::Entry;
use crate::runner::session::{Exchange, Next};
use crate::runner::timing::{ONE_EPOCH, THREE_EPOCHS};
use crate::scenario::action::{Observe, REPLY_TIME};
use crate::scenario::expectation::{Expectation, Form};
use std::rc::Rc;
use std::time::Duration;

/// What has come since an `observe` window opened.
struct Observed<'a> {
    step: &'a Observe,
    opened_at: Duration,
    messages: Messages,
    /// For each item of `expect`, one for each of its forms.
    tallies: Vec<Vec<Tally<'a>>>,
    only: Option<Only<'a>>,
    /// The latest time that any message has shown, where a rate is judged.
    epoch: Option<f64>,
    saw_a_frame: bool,
    /// The frame that met `until`.
    closed_by: Option<Rc<Entry>>,
}

impl<'a> Observed<'a> {
    fn new(step: &'a Observe, steps: &Steps<'_, '_>) -> Self {
        Self {
            step,
            opened_at: steps.session.now(),
            messages: Messages::new(step.forms(), steps.numbering()),
            tallies: step.expect.iter().map(|expect| expect.forms.iter().map(Tally::new).collect()).collect(),
            only: step.only.as_deref().map(Only::new),
            epoch: None,
            saw_a_frame: false,
            closed_by: None,
        }
    }

    /// A reply to the step's own command breaks no silence.
    fn feed(&mut self, entry: &Rc<Entry>, is_reply: bool) {
        if self.step.forms().any(|form| matches!(form, Form::Message(message) if message.interval.is_some())) {
            self.epoch = time_of_day(&entry.frame()).or(self.epoch);
        }
        self.saw_a_frame |= entry.intact;
        if let Some(only) = self.only.as_mut().filter(|_| !is_reply) {
            only.feed(entry);
        }
        for received in self.messages.of(entry) {
            for tally in self.tallies.iter_mut().flatten() {
                if !(is_reply && matches!(tally.form(), Form::Silence)) {
                    tally.feed(&received, self.epoch);
                }
            }
            if self.step.until.as_ref().is_some_and(|until| received.meets(until)) {
                self.closed_by = Some(entry.clone());
            }
        }
    }

    /// Returns whether a reply to an earlier step's command counts. It came before the window, so it can meet a
    /// demand and cannot break a ban.
    fn claim(&mut self, reply: &Entry) -> bool {
        let Some(received) = Received::new(reply) else { return false };
        let mut counts = false;
        for tally in self.tallies.iter_mut().flatten().filter(|tally| tally.needs_one()) {
            tally.feed(&received, None);
            counts |= received.meets(tally.form());
        }
        counts
    }

    /// Whether the rest of the window can change nothing.
    fn is_decided(&self, has_its_replies: bool) -> bool {
        let is_broken = self.tallies.iter().any(|options| options.iter().all(Tally::is_broken));
        let is_settled = self.tallies.iter().all(|options| options.iter().any(Tally::is_settled));
        let needs_the_rest = self.step.until.is_some() || self.only.is_some();
        is_broken
            || self.only.as_ref().is_some_and(Only::is_broken)
            || self.closed_by.is_some()
            || is_settled && has_its_replies && !needs_the_rest
    }
}

impl Steps<'_, '_> {
    pub(super) async fn observe(&mut self, step: &Observe) -> Result<(), CaseError> {
        let handling = self.before_sending(step.send.as_ref()).await?;
        let for_only = step.only.as_ref().map(|_| ONE_EPOCH);
        let length = step.forms().map(shortest_window).chain(for_only).fold(step.window, Duration::max);
        let mut exchange = Exchange::new(Replies::for_window(step, &handling), length);
        exchange.start(self.session).await?;
        let mut observed = Observed::new(step, self);
        if step.send.is_none() {
            self.unclaimed_replies.retain(|reply| !observed.claim(reply));
        }
        loop {
            match exchange.next(self.session).await? {
                Next::Frame(entry) => {
                    observed.feed(&entry, exchange.replies().reply(&entry.frame()) != Reply::Unrelated)
                }
                Next::SentAgain => observed = Observed::new(step, self),
                Next::TimeIsUp => break,
            }
            if observed.is_decided(exchange.replies().is_done()) {
                break;
            }
        }
        let evidence = self.judge(&observed)?;
        exchange.finish(self.session, REPLY_TIME).await?;
        // An ack at the start of the window says nothing of the silence after it.
        if exchange.replies().was_answered() && !self.has_gone_quiet() {
            self.checks.module_answered();
        }
        self.keep_result(exchange.replies());
        evidence.into_iter().for_each(|evidence| self.checks.keep(|| evidence));
        Ok(())
    }

    /// A module that has sent nothing for this long may have died.
    fn has_gone_quiet(&self) -> bool {
        self.session.monitor().is_silent(self.session.now())
    }

    fn judge(&mut self, observed: &Observed<'_>) -> Result<Vec<Evidence>, CaseError> {
        let (step, end) = (observed.step, self.session.now());
        let mut evidence = Vec::new();
        // A window that it has closed early gave the others no fair chance.
        observed.only.iter().filter(|only| only.is_broken()).try_for_each(Only::verdict)?;
        if let Some((until, received)) = step.until.as_ref().zip(observed.closed_by.as_deref().and_then(Received::new))
        {
            self.checks.add(1);
            self.seen_at = self.seen_at.max(received.entry.at);
            self.save_all(received.saved_by(until));
            evidence.push(Evidence::Seen(received.documented_name().into()));
        }
        let fix = self.session.monitor().fix();
        let lacked_a_fix = fix.since(Duration::ZERO) == Some(false) || fix.regained_at >= Some(observed.opened_at);
        let fault = |tally: &Tally<'_>| tally.fault(observed.opened_at.as_secs_f64(), end.as_secs_f64(), lacked_a_fix);
        let mut judged: Vec<_> = step.expect.iter().zip(&observed.tallies).collect();
        // When one is broken the window closes early, and the others have had no fair chance.
        judged.sort_by_key(|(_, options)| !options.iter().all(Tally::is_broken));
        for (expect, options) in judged {
            let Some(met) = options.iter().find(|tally| fault(tally).is_none()) else {
                let got = match options.iter().find_map(fault) {
                    Some(got) if observed.saw_a_frame => got,
                    _ => "no output at all".into(),
                };
                return Err(CaseError::mismatch(&expect.value, got).at(&expect.position, &self.case.scenario));
            };
            if !observed.saw_a_frame || self.has_gone_quiet() {
                self.checks.passed_on_silence();
            }
            if met.has_seen_any() {
                self.seen_at = end;
            }
            self.save_all(met.saved());
            self.record_form(expect, met.form(), "output", || met.first_match().unwrap_or("silence").into());
            if expect.can_fail() && (met.has_seen_any() || !met.allows_more()) {
                self.checks.add(1);
                let shown = if met.has_seen_any() { Evidence::Seen } else { Evidence::Absent };
                evidence.extend(met.form().documented_name().map(|name| shown(name.into())));
            }
        }
        if let Some(only) = &observed.only {
            only.verdict()?;
            self.checks.add(1);
        }
        match &step.until {
            Some(until) if observed.closed_by.is_none() => {
                Err(CaseError::mismatch(format!("{until} within {:?}", step.window), "none"))
            }
            _ => Ok(evidence),
        }
    }

    pub(super) async fn wait_for(
        &mut self,
        expect: &Expectation,
        within: Duration,
        consecutive: usize,
    ) -> Result<(), CaseError> {
        let mut messages = Messages::new(expect.forms.iter(), self.numbering());
        let deadline = self.session.now() + within;
        let mut in_a_row = 0;
        let mut instead = None;
        let latest = self.session.sent_at() + within;
        let mut earlier = self.unclaimed_replies.clone().into_iter().filter(move |reply| reply.at <= latest);
        while let Some(entry) = match earlier.next() {
            Some(reply) => Some(reply),
            None => self.session.port_mut().next(deadline).await?,
        } {
            for received in messages.of(&entry) {
                if let Some(form) = expect.forms.iter().find(|form| received.meets(form)) {
                    self.unclaimed_replies.retain(|reply| !Rc::ptr_eq(reply, &entry));
                    in_a_row += 1;
                    if in_a_row == consecutive {
                        self.checks.add(1);
                        self.take_values(&received, form);
                        self.record_form(expect, form, "output", || received.summary());
                        return Ok(());
                    }
                } else if let Some(form) = expect.forms.iter().find(|form| received.resembles(form)) {
                    in_a_row = 0;
                    instead = Some(received.instead_of(form));
                }
            }
        }
        let got = if in_a_row > 0 { format!("only {in_a_row} in a row") } else { instead.unwrap_or("none".into()) };
        Err(CaseError::mismatch(format!("{expect} within {within:?}"), got))
    }
}

/// The least time in which a sound module is sure to meet `form`, and a faulty one to break it.
fn shortest_window(form: &Form) -> Duration {
    match form {
        Form::Message(message) if message.name == SATELLITE => THREE_EPOCHS,
        // In less than an epoch anything is absent.
        Form::Message(message) if message.count.is_some_and(|count| count.max == Some(0)) => ONE_EPOCH,
        Form::Silence => ONE_EPOCH,
        Form::Message(message) => message.interval.map_or(Duration::ZERO, |interval| 2 * interval.longest + LATENESS),
        _ => Duration::ZERO,
    }
}
