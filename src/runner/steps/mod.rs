//! Carries out a case's steps.

mod checks;
mod exchange;
mod listen;
mod measure;
mod observe;

use super::corrections::await_corrections;
use super::error::CaseError;
use super::expect::Received;
use super::listening::Listening;
use super::port::Entry;
use super::session::Session;
use super::settings::Settings;
use super::{Evidence, Job, Module, Slot};
use crate::device::contract::Numbering;
use crate::protocol::value::Value;
use crate::record::{CaseResult, Outcome};
use crate::scenario::Case;
use crate::scenario::action::{Action, Flow, Power, Step};
use crate::scenario::expectation::{Expectation, Form};
use crate::scenario::values::{BuiltIn, CORRECTIONS, Values};
use checks::Checks;
use std::rc::Rc;
use std::time::Duration;

const MAX_RECORDED: usize = 1000;
/// Steps that never wait must not keep a time limit or an interrupt out, so there is a pause after so many.
const STEPS_A_PAUSE: usize = 500;

pub struct Steps<'r, 'p> {
    session: &'r mut Session<'p>,
    settings: &'r mut Settings,
    listening: &'r mut Listening,
    job: &'r Job<'r>,
    slot: &'r Slot,
    case: &'r Case,
    values: Values,
    /// Takes what the steps record and measure.
    result: CaseResult,
    checks: Checks,
    /// The last frame that satisfied a step.
    seen_at: Duration,
    /// Replies that no step has expected yet. A later one may.
    unclaimed_replies: Vec<Rc<Entry>>,
    in_setup: bool,
    /// The test was cut short, so a teardown may find a value missing.
    ended_early: bool,
    /// How many steps have run.
    steps_run: usize,
}

impl<'r, 'p> Steps<'r, 'p> {
    pub fn new(module: &'r mut Module<'p>, job: &'r Job<'r>, slot: &'r Slot, case: &'r Case) -> Self {
        let Module { session, settings, listening, .. } = module;
        let mut values = Values::new(&case.given);
        if let Some(position) = slot.reference {
            values.set_reference(position);
        }
        let result = CaseResult::new(case.id.clone(), Outcome::Pass, Vec::new());
        let (checks, seen_at) = (Checks::new(job.keeps_evidence), session.now());
        Self {
            session,
            settings,
            listening,
            job,
            slot,
            case,
            values,
            result,
            checks,
            seen_at,
            unclaimed_replies: Vec::new(),
            in_setup: true,
            ended_early: false,
            steps_run: 0,
        }
    }

    pub fn session(&self) -> &Session<'p> {
        self.session
    }

    pub fn session_mut(&mut self) -> &mut Session<'p> {
        self.session
    }

    /// Runs the setup and the test.
    pub async fn test(&mut self) -> Result<Vec<Evidence>, CaseError> {
        let case = self.case;
        for setup in [&case.scenario.setup, &case.file.setup] {
            self.run(setup).await.map_err(CaseError::in_setup)?;
        }
        await_corrections(self.session.port_mut()).await?;
        self.checks.end_setup();
        self.in_setup = false;
        self.run(&case.file.steps).await.map_err(|error| error.at_level(case.level))?;
        if self.checks.count() == 0 {
            return Err(CaseError::skip("no check applied: its conditions left nothing to judge"));
        }
        Ok(self.checks.take_evidence())
    }

    pub async fn tear_down(&mut self, steps: &[Step], ended_early: bool) -> Result<(), CaseError> {
        self.ended_early = ended_early;
        self.values.leave_all();
        self.run(steps).await
    }

    pub fn needs_proof_of_life(&self) -> bool {
        self.checks.needs_proof_of_life()
    }

    pub fn into_result(self) -> CaseResult {
        self.result
    }

    async fn run(&mut self, steps: &[Step]) -> Result<(), CaseError> {
        for step in steps {
            self.count_step().await;
            Box::pin(self.step(step)).await.map_err(|error| error.at(&step.position, &self.case.scenario))?;
        }
        Ok(())
    }

    async fn count_step(&mut self) {
        self.steps_run += 1;
        if self.steps_run.is_multiple_of(STEPS_A_PAUSE) {
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
    }

    async fn step(&mut self, step: &Step) -> Result<(), CaseError> {
        self.values.set_built_in(BuiltIn {
            now: self.session.now(),
            sent_at: self.session.sent_at(),
            seen_at: self.seen_at,
            line_baud: self.session.home().baud,
        });
        if let Some(feed) = self.session.port().feed() {
            let known = [feed.station().map(|station| f64::from(station.id)), feed.passed_on];
            CORRECTIONS.iter().zip(known).for_each(|(name, value)| self.values.save(name, value));
        }
        let resolved = Action::resolve(step, &self.values);
        let action = match (resolved, self.values.take_reads().missing) {
            (Ok(action), _) => action,
            // The case ended before it read what this step would put back.
            (Err(_), Some(_)) if self.ended_early => return Ok(()),
            (Err(error), Some(_)) => {
                return Err(CaseError::rig(format!("a mistake in the scenario: {}", error.message)));
            }
            // The file was checked, so it is a value from the module that cannot be used.
            (Err(error), None) => return Err(CaseError::fail(error.message).at(&error.position, &self.case.scenario)),
        };
        match action {
            Action::Exchange(exchange) => self.exchange(&exchange).await?,
            Action::Observe(observe) => self.observe(&observe).await?,
            Action::Listen(listen) => self.listen(&listen).await?,
            Action::WaitFor { expect, within, consecutive } => self.wait_for(&expect, within, consecutive).await?,
            Action::Wait(time) => self.session.port_mut().pause(time).await?,
            Action::Set(bindings) => bindings.into_iter().for_each(|(name, value)| self.values.save(&name, value)),
            Action::Record(entries) => entries.into_iter().for_each(|(name, text)| self.record(name, text)),
            Action::Assert { text, value, condition } => {
                self.checks.add(1);
                if !condition.holds(&value) {
                    let got = if value.is_empty() { "an empty value".into() } else { value.to_string() };
                    return Err(CaseError::mismatch(format!("{text} to be {condition}"), got));
                }
            }
            Action::Measure(taken) => self.measure(taken)?,
            Action::Branch { holds, then, otherwise } => self.run(if holds { then } else { otherwise }).await?,
            Action::Repeat { times, steps } => {
                for _ in 0..times {
                    self.count_step().await;
                    self.run(steps).await?;
                }
            }
            Action::Use { name, with } => {
                let sequence = self.case.scenario.sequence(&name).map_err(CaseError::fail)?;
                self.values.enter(with, sequence.parameters().is_some());
                self.run(sequence.steps()).await?;
                self.values.leave();
            }
            Action::Skip(reason) => return Err(CaseError::skip(reason)),
            Action::Power(power) => self.power(power).await?,
            Action::Baud(baud) => self.session.port_mut().set_baud(baud).await?,
            Action::Stimulus(stimulus) => {
                self.settings.before_stimulus(self.session, stimulus)?;
                self.session.port_mut().stimulate(stimulus).await?;
            }
            Action::TimeToFix(timing) => self.time_to_fix(&timing).await?,
            Action::Survey { duration, limits } => self.survey(duration, &limits).await?,
            Action::Corrections(flow) => {
                let port = self.session.port_mut();
                // Just after an epoch's observations, so that a time to fix does not depend on when they fall.
                if flow == Flow::On {
                    await_corrections(port).await?;
                }
                port.catch_up().await?;
                port.set_flow(flow);
            }
            Action::RtkSurvey { duration, limits } => self.rtk_survey(duration, &limits).await?,
        }
        Ok(())
    }

    async fn power(&mut self, power: Power) -> Result<(), CaseError> {
        self.unclaimed_replies.clear();
        if power == Power::Wake {
            return self.settings.wake(self.session).await;
        }
        if power != Power::On {
            self.settings.power_off(self.session).await?;
        }
        if power != Power::Off {
            self.settings.power_on(self.session).await?;
            self.session.await_boot().await?;
        }
        Ok(())
    }

    fn numbering(&self) -> &[Numbering] {
        self.session.known_variant().map_or(&[], |variant| &variant.facts.numbering)
    }

    fn take_values(&mut self, received: &Received<'_>, form: &Form) {
        self.seen_at = self.seen_at.max(received.entry.at);
        self.save_all(received.saved_by(form));
        self.checks.keep(|| Evidence::Seen(received.documented_name().into()));
    }

    fn save_all(&mut self, values: Vec<(String, Value)>) {
        values.into_iter().for_each(|(name, value)| self.values.save(&name, value));
    }

    /// Unasked, only the form is recorded: a whole sentence may hold values that change with every run.
    fn record_form(&mut self, expect: &Expectation, form: &Form, subject: &str, came: impl FnOnce() -> String) {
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
