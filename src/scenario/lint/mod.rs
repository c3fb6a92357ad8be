//! Walks every branch of a case without a module, to find all its mistakes and what it uses.

mod assigned;
mod conditions;
mod flow;
mod forms;
mod keys;
mod slips;

use super::action::{Action, Limits, Listen, Power, Step};
use super::expectation::{Expectation, Form};
use super::file::{CaseFile, Named};
use super::outgoing::Outgoing;
use super::pattern::Pattern;
use super::plan::{Scenario, Uses};
use super::values::{BUILT_IN, Binding, CORRECTIONS, REFERENCE, Values};
use crate::analysis::rules::Severity;
use crate::analysis::{against_rig, derived, rtk, survey, trials};
use crate::device::Profiles;
use crate::device::model::Answers;
use crate::protocol::command::Command;
use crate::protocol::dialect::Dialect;
use crate::protocol::field_type::FieldType;
use crate::protocol::sentence::Sentence;
use crate::record::Measurement;
use crate::yaml::{Error, Position, Spanned, suggest};
use assigned::Assigned;
use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

/// Of GNSS receivers in NMEA 0183, and of the instruments that pass their sentences on.
const TALKERS: [&str; 12] = ["GP", "GL", "GA", "GB", "GQ", "GI", "GN", "BD", "QZ", "IR", "II", "IN"];
const LONGEST_LISTENING: Duration = Duration::from_secs(3600);
const MAX_NESTING: usize = 32;
/// For a whole run, once `each` and sequences are spelt out.
const MAX_STEPS: usize = 2_000_000;
const MAX_ERRORS: usize = 10_000;

pub struct Linter<'a> {
    profiles: &'a Profiles,
    /// The names of all messages and commands.
    known: HashSet<String>,
    /// The usual ones, and those of the profiles.
    talkers: Vec<String>,
    steps: usize,
    /// Each with the step that first led to it, if it lies in a sequence.
    errors: IndexMap<Error, Option<Position>>,
    unknown_commands: BTreeMap<String, Position>,
}

/// The way through one case. Its methods fail only where a limit ends the walk; mistakes go to the linter.
struct Walk<'a, 'p> {
    linter: &'a mut Linter<'p>,
    scenario: &'a Scenario,
    values: Values,
    assigned: Assigned,
    /// Of the values that were saved from a field, the latest last.
    saved_types: Vec<(String, FieldType)>,
    /// The name of each value that a step has used so far.
    used_values: Vec<String>,
    uses: Uses,
    checks: usize,
    depth: usize,
    in_teardown: bool,
    /// The outermost `use` that leads to the present step.
    used_at: Option<Position>,
    /// A step could not be read, so what it would have checked or saved is not known.
    is_incomplete: bool,
    /// The first step other than `listen` that involves the module.
    first_on_the_line: Option<Position>,
    /// The last command, if its step expects nothing and so demands success.
    must_succeed: Option<Command>,
}

impl<'p> Linter<'p> {
    pub fn new(profiles: &'p Profiles) -> Self {
        let messages = profiles.variants().iter().flat_map(|variant| &variant.messages).map(|message| &*message.name);
        let known = HashSet::<&str>::from_iter(messages.chain(profiles.command_names()));
        let known = known.into_iter().map(String::from).chain(derived::names()).collect();
        let in_profiles = profiles.variants().iter().flat_map(|variant| variant.facts.talkers.clone());
        let talkers = IndexSet::<String>::from_iter(TALKERS.map(String::from).into_iter().chain(in_profiles));
        Self {
            profiles,
            known,
            talkers: talkers.into_iter().collect(),
            steps: 0,
            errors: IndexMap::new(),
            unknown_commands: BTreeMap::new(),
        }
    }

    pub fn case(&mut self, scenario: &Scenario, case: &CaseFile, at: &Position, given: &Named) -> Result<Uses, Error> {
        let mut values = Values::new(given);
        BUILT_IN.iter().chain(&REFERENCE).chain(&CORRECTIONS).for_each(|name| values.save(name, Binding::UNKNOWN));
        let mut walk = Walk {
            linter: self,
            scenario,
            values,
            assigned: Assigned::default(),
            saved_types: BUILT_IN.map(|name| (name.into(), FieldType::NUMBER)).into(),
            used_values: Vec::new(),
            uses: Uses::default(),
            checks: 0,
            depth: 0,
            in_teardown: false,
            used_at: None,
            is_incomplete: scenario.incomplete.contains(at),
            first_on_the_line: None,
            must_succeed: None,
        };
        walk.steps(&scenario.setup)?;
        walk.steps(&case.setup)?;
        walk.checks = 0;
        walk.steps(&case.steps)?;
        if walk.checks == 0 && !walk.is_incomplete {
            walk.error(at, "this case checks nothing; its steps need `expect`, `wait_for`, `assert` or a limit");
        }
        walk.in_teardown = true;
        walk.steps(&case.teardown)?;
        walk.steps(&scenario.teardown)?;
        if let Some(position) = walk.first_on_the_line.take()
            && walk.uses.listens
        {
            let cause = "this step cannot be in a case with `listen`, whose window is shared and may lie in the past; use `observe`";
            walk.error(&position, cause);
        }
        walk.uses.reference |= walk.used_values.iter().any(|name| REFERENCE.contains(&&**name));
        walk.uses.corrections |= walk.used_values.iter().any(|name| CORRECTIONS.contains(&&**name));
        Ok(walk.uses)
    }

    /// The errors, and the warnings.
    pub fn finish(self) -> (Vec<Error>, Vec<Error>) {
        let error = |(error, used_at): (Error, Option<Position>)| match used_at {
            Some(used_at) => Error::at(&error.position, format!("{} (used at {used_at})", error.message)),
            None => error,
        };
        let warning =
            |(name, at)| Error::at(&at, format!("no profile knows {name}, so what it changes cannot be put back"));
        (self.errors.into_iter().map(error).collect(), self.unknown_commands.into_iter().map(warning).collect())
    }

    fn knows(&self, name: &str) -> bool {
        self.known.contains(name)
    }

    fn unknown_message(&self, name: &str) -> String {
        let documented = self.profiles.variants().iter().flat_map(|variant| variant.facts.documented.clone());
        format!("unknown message `{name}`{}", suggest(name, derived::names().into_iter().chain(documented)))
    }
}

impl Walk<'_, '_> {
    fn error(&mut self, at: &Position, cause: impl std::fmt::Display) {
        self.is_incomplete = true;
        if self.linter.errors.len() < MAX_ERRORS {
            self.linter.errors.entry(Error::at(at, cause)).or_insert_with(|| self.used_at.clone());
        }
    }

    fn report(&mut self, at: &Position, result: Result<(), String>) {
        if let Err(cause) = result {
            self.error(at, cause);
        }
    }

    fn steps(&mut self, steps: &[Step]) -> Result<(), Error> {
        self.depth += 1;
        for step in steps {
            self.linter.steps += 1;
            if self.depth > MAX_NESTING {
                return Err(step
                    .error(format!("steps nest deeper than the limit of {MAX_NESTING}; does a sequence use itself?")));
            }
            if self.linter.steps > MAX_STEPS {
                return Err(Error::in_file(
                    &step.position.file,
                    format!("the run is past the limit of {MAX_STEPS} steps"),
                ));
            }
            self.step(step)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<(), Error> {
        let at = &step.position;
        let resolved = self.resolve(step);
        self.check_conditions(step);
        let Some((action, is_fixed)) = resolved else { return self.unreadable_step(step) };
        if action.uses_the_line() {
            self.first_on_the_line.get_or_insert_with(|| at.clone());
        }
        self.uses.takes_time |= action.takes_time();
        match action {
            Action::Listen(listen) => {
                self.expectations(&listen.expect, forms::check_listened);
                let checked = self.listen(&listen);
                self.report(at, checked);
            }
            Action::Exchange(exchange) => {
                self.send(step, exchange.send.as_ref(), &exchange.expect);
                self.expectations(&exchange.expect, |expect| forms::check_reply(expect, exchange.send.is_some()));
            }
            Action::Observe(observe) => {
                self.send(step, observe.send.as_ref(), &observe.expect);
                self.expectations(&observe.expect, |expect| forms::check_observed(expect, observe.window));
                self.checks += usize::from(observe.only.is_some());
                match observe.until {
                    Some(until) => self.expectation(&Expectation { forms: vec![until], record: None }, at),
                    None if observe.expect.is_empty()
                        && observe.only.is_none()
                        && !self.scenario.incomplete.contains(at) =>
                    {
                        self.error(at, "`observe` needs `expect`; to let time pass use `wait`");
                    }
                    None => {}
                }
            }
            Action::WaitFor { expect, .. } => {
                self.report(at, forms::check_awaited(&expect));
                self.expectation(&expect, at);
            }
            Action::Set(bindings) => self.set(bindings, at),
            Action::Assert { text, .. } if !text.contains('{') => {
                self.error(at, format!("`{text}` is fixed text; a value is written \"{{{text}}}\""));
            }
            Action::Assert { .. } => self.checks += 1,
            Action::Measure(Measurement { name, limit, .. }) => {
                self.checks += usize::from(limit.is_set());
                self.uses.measurements.push(name);
            }
            Action::Branch { holds: true, then, otherwise } if is_fixed => self.fixed_branch(then, otherwise)?,
            Action::Branch { then, otherwise, .. } if is_fixed => self.fixed_branch(otherwise, then)?,
            Action::Branch { then, otherwise, .. } => self.branch(step, then, otherwise)?,
            Action::Repeat { steps, .. } => self.repeat(&[steps])?,
            Action::Use { name, with } => self.use_sequence(&name, with, at)?,
            Action::Skip(_) if self.in_teardown => self.error(at, "`skip` cannot be in a teardown: the test is over"),
            Action::Power(power) => {
                self.uses.wake |= power == Power::Wake;
                self.uses.power |= power != Power::Wake;
                self.must_succeed = None;
            }
            Action::Baud(_) => self.uses.baud = true,
            Action::Stimulus(stimulus) => self.uses.stimuli.push(stimulus),
            Action::TimeToFix(timing) => {
                let checked = self
                    .limits(&timing.limits, &trials::STATISTICS, |statistic| format!("{} {statistic}", timing.name));
                self.report(at, checked);
                self.checks += 1;
                self.repeat(&[timing.steps, timing.then])?;
            }
            Action::Survey { limits, .. } => self.survey(&limits, &survey::STATISTICS, at),
            Action::Corrections(_) | Action::RtkSurvey { .. } if self.in_teardown => {
                self.error(at, "this step cannot be in a teardown: the corrections end with the test");
            }
            Action::Corrections(_) => self.uses.corrections = true,
            Action::RtkSurvey { duration, limits } => {
                if duration > LONGEST_LISTENING {
                    self.error(at, "`rtk_survey` keeps its epochs in memory, for an hour at most");
                }
                self.uses.corrections = true;
                self.survey(&limits, &rtk::STATISTICS, at);
            }
            Action::Wait(_) | Action::Record(_) | Action::Skip(_) => {}
        }
        Ok(())
    }

    fn survey(&mut self, limits: &Limits, statistics: &[&str], at: &Position) {
        let checked = self.limits(limits, statistics, str::to_owned);
        self.report(at, checked);
        self.checks += usize::from(limits.values().any(|limit| limit.is_set()));
    }

    fn listen(&mut self, listen: &Listen) -> Result<(), String> {
        if listen.length > LONGEST_LISTENING {
            return Err("`listen` keeps its window in memory, for an hour at most; for longer use `survey`".into());
        }
        if listen.expect.is_empty() && listen.only.is_none() && listen.rules.is_empty() && listen.limits.is_empty() {
            return Err("`listen` needs `expect`, `only`, `rules` or `limits`".into());
        }
        if let Some(rule) = listen.rules.iter().find(|rule| rule.severity() != Severity::Fault) {
            return Err(format!("`{rule}` is information, and cannot fail a case"));
        }
        self.limits(&listen.limits, &against_rig::STATISTICS, str::to_owned)?;
        self.checks += listen.rules.len() + listen.limits.values().filter(|limit| limit.is_set()).count();
        self.checks += usize::from(listen.only.is_some());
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

    fn send(&mut self, step: &Step, send: Option<&Outgoing>, expect: &[Spanned<Expectation>]) {
        let Some(send) = send else { return };
        self.uses.sends = true;
        let command = if send.well_formed { send.only_command() } else { None };
        self.must_succeed = if expect.is_empty() { command.cloned() } else { None };
        if let Some(name) = command.map(Command::name).filter(|name| !self.linter.knows(name)) {
            self.linter.unknown_commands.entry(name).or_insert_with(|| step.position.clone());
        }
        for command in &send.commands {
            if !self.uses.commands.contains(command) {
                self.uses.commands.push(command.clone());
            }
        }
    }

    fn expectations(&mut self, all: &[Spanned<Expectation>], fits: impl Fn(&Expectation) -> Result<(), String>) {
        for expect in all {
            self.report(&expect.position, fits(expect));
            self.expectation(expect, &expect.position);
        }
    }

    fn expectation(&mut self, expect: &Expectation, at: &Position) {
        for form in &expect.forms {
            let checked = self.form(form);
            self.report(at, checked);
        }
        self.save_from(expect, at);
        self.checks += usize::from(expect.can_fail());
    }

    fn form(&mut self, form: &Form) -> Result<(), String> {
        let (name, pattern) = match form {
            Form::Pattern(pattern) => (pattern.sentence().name(), Some(pattern)),
            Form::Message(message) => (&*message.name, None),
            Form::Refusal | Form::Silence => return Ok(()),
        };
        let answers_a_command = || self.uses.commands.iter().any(|command| name.starts_with(&command.name()));
        if !(self.linter.knows(name) || pattern.is_some() && answers_a_command()) {
            return Err(self.linter.unknown_message(name));
        }
        self.uses.messages.insert(name.into());
        pattern.map_or(Ok(()), |pattern| self.reply(pattern))
    }

    fn reply(&self, pattern: &Pattern) -> Result<(), String> {
        let (sentence, name) = (pattern.sentence(), pattern.address());
        let is_ack = Dialect::of(name).is_some_and(|dialect| dialect.ack == Some(name));
        let is_cut = is_ack && sentence.field(1).is_none() && sentence.field(0) != Some("...");
        if is_cut || sentence.field(0).is_none() && self.linter.profiles.command_names().any(|command| command == name)
        {
            return Err(format!("no reply is just `{pattern}`; write its fields, or `{pattern},...` for any"));
        }
        let Some(command) = &self.must_succeed else { return Ok(()) };
        for variant in self.linter.profiles.variants() {
            let Some(Answers { failed, unsupported, invalid, .. }) =
                variant.command(&command.name()).map(|spec| &spec.answers)
            else {
                continue;
            };
            let mut refusals =
                [failed, unsupported, invalid].into_iter().flatten().map(|answer| answer.fill(None, |_| String::new()));
            if refusals.any(|refusal| pattern.matches(Sentence::new(&refusal.to_string())))
                && variant.handling(command).acked
            {
                return Err(format!(
                    "a refusal fails the step that sends {}; put this `expect` in that step",
                    command.name()
                ));
            }
        }
        Ok(())
    }
}
