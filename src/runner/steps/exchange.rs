//! The `send` and `expect` steps.

use super::Steps;
use crate::device::contract::{Handling, Risk};
use crate::protocol::command::{Command, Reply};
use crate::runner::Evidence;
use crate::runner::error::CaseError;
use crate::runner::expect::{Received, Replies, Taken};
use crate::runner::session::{Exchange, USUAL_MAX_BAUD};
use crate::runner::settings::Unread;
use crate::scenario::action;
use crate::scenario::expectation::Expectation;
use crate::scenario::outgoing::Outgoing;

impl Steps<'_, '_> {
    pub(super) async fn exchange(&mut self, step: &action::Exchange) -> Result<(), CaseError> {
        let send = step.send.as_ref();
        let changed_before = self.settings.changed();
        let handling = self.before_sending(send).await?;
        let mut replies = Replies::for_step(step, &handling);
        if send.is_none() {
            let latest = self.session.sent_at() + step.within;
            self.unclaimed_replies.retain(|reply| reply.at > latest || !replies.claim(reply));
        }
        let mut exchange = Exchange::new(replies, step.within);
        let verdict = exchange.run(self.session).await;
        let replies = exchange.replies();
        verdict.map_err(|error| match replies.first_open() {
            Some(expect) => error.at(&expect.position, &self.case.scenario),
            None => error,
        })?;
        if replies.was_refused() && send.and_then(Outgoing::only_command).is_some() {
            self.settings.after_refusal(changed_before);
        }
        if replies.was_answered() {
            self.checks.module_answered();
        }
        self.keep_result(replies);
        self.unclaimed_replies.extend_from_slice(replies.unclaimed());
        let subject = match send.and_then(|send| send.commands.first()) {
            Some(command) => format!("reply to {}", command.name()),
            None => "reply".into(),
        };
        for (expect, taken) in replies.met() {
            self.accept(expect, taken, &subject);
        }
        Ok(())
    }

    /// Reads what `send` may change, and tells how its one command is answered.
    pub(super) async fn before_sending(&mut self, send: Option<&Outgoing>) -> Result<Handling, CaseError> {
        let mut handling = Handling::default();
        for command in send.iter().flat_map(|send| &send.commands) {
            handling = self.session.specified_variant()?.handling(command);
            self.check_risks(command).await?;
            // Only another query leaves earlier replies true.
            let is_query = handling.changes.is_empty() && !handling.may_restart;
            self.unclaimed_replies.retain(|reply| is_query && command.reply(&reply.frame()) == Reply::Unrelated);
            self.settings.before_command(self.session, command).await?;
        }
        Ok(handling)
    }

    /// Values from the module can make a command riskier than it looked in the file.
    async fn check_risks(&mut self, command: &Command) -> Result<(), CaseError> {
        let variant = self.session.actual_variant()?;
        if let Some(risk) = variant.risks_in_a_case(command).iter().find(|risk| !self.job.allows(**risk, self.slot)) {
            return Err(CaseError::skip(format!("needs --allow {risk}")));
        }
        if let Some(baud) = variant.widest().baud_in(command) {
            self.session.try_baud(baud, self.slot.max_baud.unwrap_or(USUAL_MAX_BAUD)).await?;
        }
        if self.job.allows(Risk::FactoryReset, self.slot) {
            return Ok(());
        }
        let Some(Unread { name, query }) = self.settings.unread_in(self.session, command).await? else { return Ok(()) };
        let is_tested = |query: &Command| !self.in_setup && self.case.uses.commands.contains(query);
        Err(match query {
            // A skip would hide that the query fails.
            Some(query) if is_tested(&query) => {
                CaseError::mismatch(format!("the value of {name} from {query}"), "none")
            }
            _ => CaseError::skip(format!(
                "needs --allow {}: {name} cannot be read, so it could not be put back",
                Risk::FactoryReset
            )),
        })
    }

    /// Keeps what became of a well-formed command as evidence.
    pub(super) fn keep_result(&mut self, replies: &Replies<'_>) {
        let Some(command) = replies.send().filter(|send| send.well_formed).and_then(Outgoing::only_command) else {
            return;
        };
        let result = if replies.was_refused() {
            Evidence::Refused
        } else if replies.was_answered() {
            Evidence::Accepted
        } else {
            Evidence::Unanswered
        };
        self.checks.keep(|| result(command.clone()));
    }

    /// Takes the values and the record of an expectation that was met.
    fn accept(&mut self, expect: &Expectation, taken: &Taken<'_>, subject: &str) {
        self.checks.add(1);
        let received = taken.entry.as_deref().and_then(Received::new);
        match &received {
            Some(received) => self.take_values(received, taken.form),
            None => self.checks.passed_on_silence(),
        }
        self.record_form(expect, taken.form, subject, || received.map_or("silence".into(), |one| one.summary()));
    }
}
