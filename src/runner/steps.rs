//! Carries out a case's steps.

use super::dialogue::{Dialogue, Taken};
use super::halt::Halt;
use super::heard::Heard;
use super::session::Session;
use super::{Evidence, Job, Slot};
use crate::device::contract::{Handling, Read};
use crate::protocol::value::Value;
use crate::record::{CaseResult, Outcome};
use crate::scenario::Case;
use crate::scenario::action::{Action, Exchange, Power, Step};
use crate::scenario::expectation::{Expectation, Form};
use crate::scenario::outgoing::Outgoing;
use crate::scenario::values::{BUILT_IN, REFERENCE, Values};
use std::time::Duration;

const MAX_RECORDED: usize = 1000;

pub struct Steps<'r, 'w> {
    pub session: &'r mut Session<'w>,
    pub job: &'r Job<'r>,
    pub slot: &'r Slot,
    pub case: &'r Case,
    pub values: Values,
    pub result: CaseResult,
    pub checks: usize,
    /// A check passed on nothing, and the module has not answered since.
    pub owes_proof: bool,
    pub seen_at: Duration,
    pub evidence: Vec<Evidence>,
}

impl<'r, 'w> Steps<'r, 'w> {
    pub fn new(session: &'r mut Session<'w>, job: &'r Job<'r>, slot: &'r Slot, case: &'r Case) -> Self {
        let mut values = Values::new(&case.given);
        for (name, value) in REFERENCE.iter().zip(slot.reference.into_iter().flatten()) {
            values.save(name, Some(value.into()));
        }
        let result = CaseResult::new(case.id.clone(), Outcome::Pass, Vec::new());
        let seen_at = session.wire.now();
        Self { session, job, slot, case, values, result, checks: 0, owes_proof: false, seen_at, evidence: Vec::new() }
    }

    pub async fn run(&mut self, steps: &[Step]) -> Result<(), Halt> {
        for step in steps {
            Box::pin(self.step(step)).await.map_err(|halt| halt.at(&step.position, &self.case.scenario))?;
        }
        Ok(())
    }

    async fn step(&mut self, step: &Step) -> Result<(), Halt> {
        let times = [self.session.wire.now(), self.session.sent_at, self.seen_at].map(|time| time.as_secs_f64());
        for (name, value) in BUILT_IN.iter().zip(times.into_iter().chain([self.session.home.baud.into()])) {
            self.values.save(name, Some(value.into()));
        }
        // The file was checked, so what cannot be resolved now is a value that came from the module.
        let unusable = |error: crate::yaml::Error| Halt::fail(error.message).at(&error.position, &self.case.scenario);
        match Action::resolve(step, &self.values).map_err(unusable)? {
            Action::Exchange(exchange) => self.exchange(&exchange).await?,
            Action::Observe(observe) => self.observe(&observe).await?,
            Action::Listen(listen) => self.listen(&listen).await?,
            Action::WaitFor { expect, within, consecutive } => self.wait_for(&expect, within, consecutive).await?,
            Action::Wait(time) => self.session.wire.pause(time).await?,
            Action::Set(bindings) => bindings.into_iter().for_each(|(name, value)| self.values.save(&name, value)),
            Action::Record(entries) => entries.into_iter().for_each(|(name, text)| self.record(name, text)),
            Action::Assert { text, value, condition } => {
                self.checks += 1;
                if !condition.holds(&value) {
                    let got = if value.is_empty() { "an empty value".into() } else { value.to_string() };
                    return Err(Halt::mismatch(format!("{text} to be {condition}"), got));
                }
            }
            Action::Measure { name, value, unit, limit } => self.measure(name, value, unit, limit)?,
            Action::Branch { holds, then, otherwise } => self.run(if holds { then } else { otherwise }).await?,
            Action::Repeat { times, steps } => {
                for _ in 0..times {
                    // Steps that never wait must not keep out an interrupt.
                    tokio::task::coop::consume_budget().await;
                    self.run(steps).await?;
                }
            }
            Action::Use { name, with } => {
                let steps = self.case.scenario.sequence(&name).map_err(Halt::fail)?;
                self.values.enter(with);
                self.run(steps).await?;
                self.values.leave();
            }
            Action::Power(power) => self.power(power).await?,
            Action::Baud(baud) => self.session.wire.set_baud(baud).await?,
            Action::Stimulus(stimulus) => {
                self.session.guard_stimulus(stimulus)?;
                self.session.stimulate(stimulus).await?;
            }
            Action::TimeToFix(timing) => self.time_to_fix(&timing).await?,
            Action::Survey { duration, limits } => self.survey(duration, &limits).await?,
        }
        Ok(())
    }

    async fn power(&mut self, power: Power) -> Result<(), Halt> {
        if power != Power::On {
            self.session.guard_power().await?;
            self.session.power_off().await?;
        }
        if power != Power::Off {
            self.session.power_on().await?;
        }
        Ok(())
    }

    /// Reads what `send` may change, and tells how its one command is answered.
    pub async fn prepare(&mut self, send: Option<&Outgoing>) -> Result<Handling, Halt> {
        let mut last = Handling::default();
        for command in send.iter().flat_map(|send| &send.commands) {
            last = self.session.specified()?.handling(command);
            // A value from the module can make a command riskier than it looked in the file.
            if let Some(risk) = last.risks.iter().find(|risk| !self.job.allows(**risk, self.slot)) {
                return Err(Halt::skip(format!("needs --allow {risk}")));
            }
            self.session.guard(command, &last).await?;
        }
        Ok(last)
    }

    async fn exchange(&mut self, exchange: &Exchange) -> Result<(), Halt> {
        let (send, owed_before) = (exchange.send.as_ref(), self.session.pending.settings.len());
        let handling = self.prepare(send).await?;
        let mut dialogue = Dialogue::new(send, &handling, &exchange.expect, exchange.ordered);
        dialogue.once = exchange.once;
        let verdict = self.session.converse(send, &handling, &mut dialogue, exchange.within).await;
        verdict.map_err(|halt| match dialogue.first_open() {
            Some(index) => halt.at(&exchange.expect[index].position, &self.case.scenario),
            None => halt,
        })?;
        if dialogue.refused && send.is_some_and(|send| send.commands.len() == 1) {
            self.forgive_unreadable(owed_before)?;
        }
        self.conclude(send, &dialogue);
        let subject = send.and_then(|send| send.commands.first()).map(|command| format!("reply to {}", command.name()));
        for (expect, taken) in exchange.expect.iter().zip(dialogue.taken.iter().flatten()) {
            self.accept(expect, taken, subject.as_deref().unwrap_or("reply"));
        }
        Ok(())
    }

    /// A refused command changed nothing, and a default must not replace a value that cannot be read.
    fn forgive_unreadable(&mut self, owed_before: usize) -> Result<(), Halt> {
        let variant = self.session.variant()?;
        let unreadable =
            |name: &str| variant.restorables().iter().any(|one| one.name == name && one.read == Read::Unreadable);
        let added = self.session.pending.settings.split_off(owed_before);
        self.session.pending.settings.extend(added.into_iter().filter(|(name, _)| !unreadable(name)));
        Ok(())
    }

    pub fn conclude(&mut self, send: Option<&Outgoing>, dialogue: &Dialogue<'_>) {
        let answered = dialogue.accepted || dialogue.refused || dialogue.data.is_some();
        self.owes_proof &= !answered;
        if let Some([command]) =
            send.filter(|send| self.job.keeps_evidence && send.well_formed).map(|send| &send.commands[..])
        {
            self.evidence.push(match (dialogue.refused, answered) {
                (true, _) => Evidence::Refused(command.clone()),
                (false, true) => Evidence::Accepted(command.clone()),
                (false, false) => Evidence::Unanswered(command.clone()),
            });
        }
    }

    /// Takes the values and the record of an expectation that was met.
    pub fn accept(&mut self, expect: &Expectation, taken: &Taken<'_>, subject: &str) {
        self.checks += 1;
        let heard = taken.entry.as_deref().and_then(Heard::new);
        match &heard {
            Some(heard) => self.take_values(heard, taken.form),
            None => self.owes_proof = true,
        }
        let came = || heard.as_ref().map_or("silence".into(), Heard::summary);
        self.record_form(expect, taken.form, subject, came);
    }

    pub fn take_values(&mut self, heard: &Heard<'_>, form: &Form) {
        self.seen_at = self.seen_at.max(heard.entry.at);
        self.save_all(heard.saved_by(form));
        if self.job.keeps_evidence {
            self.evidence.push(Evidence::Seen(heard.sentence.map_or(&*heard.name, |one| one.documented_name()).into()));
        }
    }

    pub fn save_all(&mut self, values: Vec<(String, Value)>) {
        values.into_iter().for_each(|(name, value)| self.values.save(&name, Some(value)));
    }

    /// Unasked, only the form is recorded: a whole sentence may hold values that change with every run.
    pub fn record_form(&mut self, expect: &Expectation, form: &Form, subject: &str, came: impl FnOnce() -> String) {
        let text = match form {
            Form::Message(message) if expect.record.is_some() || expect.forms.len() > 1 => message.to_string(),
            _ if expect.record.is_some() => came(),
            Form::Refusal => came(),
            Form::Pattern(pattern) if expect.forms.len() > 1 => pattern.to_string(),
            Form::Silence if expect.forms.len() > 1 => "silence".into(),
            _ => return,
        };
        self.record(expect.record.clone().unwrap_or_else(|| subject.into()), text);
    }

    /// A name that comes again with another value gets a number.
    fn record(&mut self, name: String, text: String) {
        let recorded = &mut self.result.recorded;
        let mut names = std::iter::once(name.clone()).chain((2..).map(|number| format!("{name} #{number}")));
        if recorded.len() < MAX_RECORDED
            && let Some(name) = names.find(|name| recorded.get(name).is_none_or(|known| *known == text))
        {
            recorded.insert(name, text);
        }
    }
}
