//! Walks every branch of a case without a module, to find its faults and what it uses.

use super::action::{Action, Limits, Listen, Step};
use super::expectation::{Expectation, Form, Message};
use super::file::{CaseFile, Named};
use super::keys;
use super::outgoing::Outgoing;
use super::pattern::Pattern;
use super::plan::{Scenario, Uses};
use super::values::{BUILT_IN, REFERENCE, Values};
use crate::analysis::rules::Severity;
use crate::analysis::{against_rig, derived, survey, trials};
use crate::device::Profiles;
use crate::protocol::message;
use crate::yaml::{Error, Position, Spanned, suggest};
use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

const LONGEST_LISTENING: Duration = Duration::from_secs(3600);
const MAX_NESTING: usize = 32;
/// For a whole run, once `each` and sequences are spelt out.
const MAX_STEPS: usize = 2_000_000;

pub struct Verifier<'a> {
    profiles: &'a Profiles,
    steps: usize,
    known: HashMap<String, bool>,
    unknown_commands: BTreeMap<String, Position>,
}

struct Walk<'a, 'p> {
    verifier: &'a mut Verifier<'p>,
    scenario: &'a Scenario,
    values: Values,
    uses: Uses,
    checks: usize,
    depth: usize,
    /// The first step other than `listen` that involves the module.
    first_on_the_line: Option<Position>,
}

impl<'p> Verifier<'p> {
    pub fn new(profiles: &'p Profiles) -> Self {
        Self { profiles, steps: 0, known: HashMap::new(), unknown_commands: BTreeMap::new() }
    }

    pub fn case(&mut self, scenario: &Scenario, case: &CaseFile, at: &Position, given: &Named) -> Result<Uses, Error> {
        let mut values = Values::new(given);
        BUILT_IN.iter().chain(&REFERENCE).for_each(|name| values.save(name, None));
        let mut walk = Walk {
            verifier: self,
            scenario,
            values,
            uses: Uses::default(),
            checks: 0,
            depth: 0,
            first_on_the_line: None,
        };
        walk.steps(&scenario.setup)?;
        walk.steps(&case.setup)?;
        walk.checks = 0;
        walk.steps(&case.steps)?;
        if walk.checks == 0 {
            return Err(Error::at(
                at,
                "this case checks nothing; its steps need `expect`, `wait_for`, `assert` or a limit",
            ));
        }
        walk.steps(&case.teardown)?;
        walk.steps(&scenario.teardown)?;
        if let Some(position) = walk.first_on_the_line.filter(|_| walk.uses.listens) {
            return Err(Error::at(
                &position,
                "this step cannot be in a case with `listen`, whose window is shared and may lie in the past; use `observe`",
            ));
        }
        Ok(Uses { reference: walk.uses.reference || walk.values.used_reference(), ..walk.uses })
    }

    fn knows(&mut self, name: &str) -> bool {
        if let Some(&known) = self.known.get(name) {
            return known;
        }
        let known =
            message::field_names(name).is_some() || self.profiles.variants().iter().any(|variant| variant.knows(name));
        *self.known.entry(name.into()).or_insert(known)
    }

    pub fn into_warnings(self) -> Vec<Error> {
        let warning =
            |(name, at)| Error::at(&at, format!("no profile knows {name}, so what it changes cannot be put back"));
        self.unknown_commands.into_iter().map(warning).collect()
    }
}

impl Walk<'_, '_> {
    fn steps(&mut self, steps: &[Step]) -> Result<(), Error> {
        self.depth += 1;
        for step in steps {
            self.verifier.steps += 1;
            if self.depth > MAX_NESTING {
                return Err(step
                    .error(format!("steps nest deeper than the limit of {MAX_NESTING}; does a sequence use itself?")));
            }
            if self.verifier.steps > MAX_STEPS {
                return Err(Error::in_file(
                    &step.position.file,
                    format!("the run is past the limit of {MAX_STEPS} steps"),
                ));
            }
            keys::check(step).map_err(|cause| step.error(cause))?;
            self.step(step)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<(), Error> {
        let here = |cause: String| step.error(cause);
        let action = Action::resolve(step, &self.values)?;
        if action.uses_the_line() {
            self.first_on_the_line.get_or_insert_with(|| step.position.clone());
        }
        match action {
            Action::Listen(listen) => {
                self.expectations(&listen.expect, check_listened)?;
                self.listen(&listen).map_err(here)?;
            }
            Action::Exchange(exchange) => {
                self.send(exchange.send.as_ref(), &step.position);
                self.expectations(&exchange.expect, |expect| check_reply(expect, exchange.send.is_some()))?;
            }
            Action::Observe(observe) => {
                self.send(observe.send.as_ref(), &step.position);
                self.expectations(&observe.expect, |expect| check_observed(expect, observe.window))?;
                let until = match &observe.until {
                    Some(Form::Pattern(until)) => Some(until),
                    _ => None,
                };
                match until {
                    Some(until) => self.pattern(until).map(|()| self.checks += 1).map_err(here)?,
                    None if observe.expect.is_empty() => {
                        return Err(step.error("`observe` needs `expect`; to let time pass use `wait`"));
                    }
                    None => {}
                }
                let until_names = until.into_iter().flat_map(Pattern::captures).map(|(_, name)| name);
                self.define(until_names).map_err(here)?;
            }
            Action::WaitFor { expect, .. } => {
                self.expectations(&[Spanned { value: expect, position: step.position.clone() }], check_awaited)?;
            }
            Action::Set(bindings) => self.define(bindings.keys().map(String::as_str)).map_err(here)?,
            Action::Assert { text, .. } if !text.contains('{') => {
                return Err(step.error(format!("`{text}` is fixed text; a saved value is written \"{{{text}}}\"")));
            }
            Action::Assert { .. } => self.checks += 1,
            Action::Measure { name, limit, .. } => {
                self.checks += usize::from(limit.is_set());
                self.uses.measurements.push(name);
            }
            Action::Branch { then, otherwise, .. } => self.steps(then).and_then(|()| self.steps(otherwise))?,
            Action::Repeat { steps, .. } => self.steps(steps)?,
            Action::Use { name, with } => {
                self.values.enter(with);
                let from =
                    |error: Error| Error { message: format!("{} (used at {})", error.message, step.position), ..error };
                let outermost = self.depth == 1;
                self.steps(self.scenario.sequence(&name).map_err(here)?)
                    .map_err(|e| if outermost { from(e) } else { e })?;
                self.values.leave();
            }
            Action::Power(_) => self.uses.power = true,
            Action::Baud(_) => self.uses.baud = true,
            Action::Stimulus(stimulus) => self.uses.stimuli.push(stimulus),
            Action::TimeToFix(timing) => {
                self.limits(&timing.limits, &trials::STATISTICS, |statistic| format!("{} {statistic}", timing.name))
                    .map_err(here)?;
                self.checks += 1;
                self.steps(timing.steps).and_then(|()| self.steps(timing.then))?;
            }
            Action::Survey { limits, .. } => {
                self.limits(&limits, &survey::STATISTICS, str::to_owned).map_err(here)?;
                self.checks += usize::from(limits.values().any(|limit| limit.is_set()));
            }
            Action::Wait(_) | Action::Record(_) => {}
        }
        Ok(())
    }

    fn listen(&mut self, listen: &Listen) -> Result<(), String> {
        if listen.length > LONGEST_LISTENING {
            return Err("`listen` keeps its window in memory, for an hour at most; for longer use `survey`".into());
        }
        if listen.expect.is_empty() && listen.rules.is_empty() && listen.limits.is_empty() {
            return Err("`listen` needs `expect`, `rules` or `limits`".into());
        }
        if let Some(rule) = listen.rules.iter().find(|rule| rule.severity() != Severity::Fault) {
            return Err(format!("`{rule}` is information, and cannot fail a case"));
        }
        self.limits(&listen.limits, &against_rig::STATISTICS, str::to_owned)?;
        self.checks += listen.rules.len() + listen.limits.values().filter(|limit| limit.is_set()).count();
        self.uses.listens = true;
        self.uses.rules.extend(&listen.rules);
        self.uses.clock |= listen.limits.contains_key(against_rig::CLOCK_ERROR);
        self.uses.reference |= listen.limits.keys().any(|name| name != against_rig::CLOCK_ERROR);
        Ok(())
    }

    fn limits(&mut self, limits: &Limits, statistics: &[&str], name: impl Fn(&str) -> String) -> Result<(), String> {
        self.uses.measurements.extend(statistics.iter().map(|statistic| name(statistic)));
        match limits.keys().find(|key| !statistics.contains(&key.as_str())) {
            Some(key) => Err(format!("unknown statistic `{key}`{}", suggest(key, statistics))),
            None => Ok(()),
        }
    }

    fn send(&mut self, send: Option<&Outgoing>, at: &Position) {
        let Some(send) = send else { return };
        self.uses.sends = true;
        for command in &send.commands {
            if send.well_formed && !self.verifier.knows(&command.name()) {
                self.verifier.unknown_commands.entry(command.name()).or_insert_with(|| at.clone());
            }
            if !self.uses.commands.contains(command) {
                self.uses.commands.push(command.clone());
            }
        }
    }

    fn expectations(
        &mut self,
        expectations: &[Spanned<Expectation>],
        fits: impl Fn(&Expectation) -> Result<(), String>,
    ) -> Result<(), Error> {
        for expect in expectations {
            let forms = expect.forms.iter().try_for_each(|form| match form {
                Form::Pattern(pattern) => self.pattern(pattern),
                Form::Message(message) => self.message(message),
                Form::Refusal | Form::Silence => Ok(()),
            });
            forms
                .and_then(|()| fits(expect))
                .and_then(|()| self.define(expect.saved_names()))
                .map_err(|cause| expect.error(cause))?;
            self.checks += usize::from(expect.can_fail());
        }
        Ok(())
    }

    fn define<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) -> Result<(), String> {
        names.into_iter().try_for_each(|name| self.values.check_name(name).map(|()| self.values.save(name, None)))
    }

    fn pattern(&mut self, pattern: &Pattern) -> Result<(), String> {
        let name = pattern.sentence().name();
        let answers_a_command = || self.uses.commands.iter().any(|command| name.starts_with(&command.name()));
        if !self.verifier.knows(name) && !answers_a_command() {
            return Err(self.unknown_message(name));
        }
        self.uses.messages.insert(name.into());
        Ok(())
    }

    fn unknown_message(&self, name: &str) -> String {
        let documented = self.verifier.profiles.variants().iter().flat_map(|variant| variant.facts.documented.clone());
        format!("unknown message `{name}`{}", suggest(name, derived::names().into_iter().chain(documented)))
    }

    fn message(&mut self, wanted: &Message) -> Result<(), String> {
        let name = &wanted.name;
        let named = derived::field_names(name);
        if named.is_none() && !self.verifier.knows(name) {
            return Err(self.unknown_message(name));
        }
        self.uses.messages.insert(name.clone());
        let is_sentence = !derived::is_derived(name) && !name.starts_with("RTCM") && !name.starts_with("MID");
        let mut known = named.unwrap_or_default();
        known.extend(super::SENTENCE_FIELDS.iter().filter(|_| is_sentence));
        known.extend((!is_sentence && !derived::is_derived(name)).then_some("length"));
        let is_known = |field: &str| known.contains(&field) || is_sentence && message::field_position(field).is_some();
        match wanted.field_names().find(|field| !is_known(field)) {
            Some(field) => Err(format!("{name} has no field `{field}`{}", suggest(field, &known))),
            None => Ok(()),
        }
    }
}

fn check_reply(expect: &Expectation, sends: bool) -> Result<(), String> {
    expect.forms.iter().try_for_each(|form| match form {
        Form::Refusal | Form::Silence if !sends => {
            Err("`refusal` and `silence` answer a command; send one in this step".into())
        }
        Form::Message(message) if derived::is_derived(&message.name) => {
            Err(format!("{} is only for `observe` and `wait_for`", message.name))
        }
        form => check_single(form),
    })
}

fn check_awaited(expect: &Expectation) -> Result<(), String> {
    expect.forms.iter().try_for_each(|form| match form {
        Form::Refusal | Form::Silence => Err("`wait_for` takes a message or a pattern".into()),
        form => check_single(form),
    })
}

fn check_single(form: &Form) -> Result<(), String> {
    match form {
        Form::Message(message) if message.needs_window() => {
            Err("`count`, `rate`, `interval`, `trend` and summaries such as `max(...)` need `observe`".into())
        }
        _ => Ok(()),
    }
}

fn check_listened(expect: &Expectation) -> Result<(), String> {
    match &expect.forms[..] {
        [Form::Message(Message { interval: None, .. })] if expect.record.is_none() => {
            check_observed(expect, Duration::MAX)
        }
        _ => Err("`listen` takes messages by name, without `rate`, `interval`, `record` or `any_of`".into()),
    }
}

fn check_observed(expect: &Expectation, window: Duration) -> Result<(), String> {
    expect.forms.iter().try_for_each(|form| match form {
        Form::Refusal => Err("`refusal` cannot be observed; expect it in a step without `observe`".into()),
        Form::Message(Message { interval: Some(interval), .. }) if *interval * 2 > window => {
            Err(format!("a window of {window:?} is too short for an interval of {interval:?}; it must span two"))
        }
        Form::Message(Message { count: Some(count), fields, .. }) if count.max == Some(0) && !fields.is_empty() => {
            Err("`fields` cannot apply to no message; to select which must be absent use `where`".into())
        }
        _ => Ok(()),
    })
}
