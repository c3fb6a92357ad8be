//! A step with its values filled in. Checking a file and running it resolve steps the same way.

use super::choice;
use super::condition::Condition;
use super::expectation::{Expectation, Form, Message};
use super::file::{Direction, LimitFile, Named, StepFile};
use super::outgoing::Outgoing;
use super::pattern::Pattern;
use super::values::{Bindings, Values};
use crate::analysis::rules::Rule;
use crate::device::stimulus::Stimulus;
use crate::protocol::field_type::FieldType;
use crate::protocol::value::Value;
use crate::record::{Limit, Measurement};
use crate::yaml::{Error, Spanned, Text, TextOr};
use indexmap::IndexMap;
use std::ops::Bound;
use std::time::Duration;

/// Acks take over a second on a saturated link.
pub const REPLY_TIME: Duration = Duration::from_secs(3);
const SILENCE_TIME: Duration = Duration::from_secs(2);
const SHORTEST_SILENCE: Duration = Duration::from_secs(1);
const CONDITION_TIME: Duration = Duration::from_secs(60);
const FIX_TIME: Duration = Duration::from_secs(120);
/// One GPS navigation frame: how long a start takes depends on where in it the start falls.
const TRIAL_SPREAD: Duration = Duration::from_secs(30);
const TRIALS: usize = 20;
const MAX_REPEATS: usize = 1_000_000;

pub type Step = Spanned<StepFile>;
pub type Limits = IndexMap<String, Limit>;

pub enum Action<'a> {
    Exchange(Exchange),
    Observe(Observe),
    Listen(Listen),
    WaitFor { expect: Expectation, within: Duration, consecutive: usize },
    Wait(Duration),
    Set(Bindings),
    Record(Vec<(String, String)>),
    Assert { text: &'a str, value: Value, condition: Condition },
    Measure(Measurement),
    Branch { holds: bool, then: &'a [Step], otherwise: &'a [Step] },
    Repeat { times: usize, steps: &'a [Step] },
    Use { name: String, with: Bindings },
    Skip(String),
    Power(Power),
    Baud(u32),
    Stimulus(Stimulus),
    TimeToFix(TimeToFix<'a>),
    Survey { duration: Duration, limits: Limits },
    Corrections(Flow),
    RtkSurvey { duration: Duration, limits: Limits },
}

pub struct Exchange {
    pub send: Option<Outgoing>,
    pub expect: Vec<Spanned<Expectation>>,
    pub within: Duration,
    pub ordered: bool,
    pub once: bool,
}

pub struct Observe {
    pub send: Option<Outgoing>,
    pub expect: Vec<Spanned<Expectation>>,
    pub only: Option<Vec<String>>,
    pub window: Duration,
    pub until: Option<Form>,
}

impl Observe {
    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        self.expect.iter().flat_map(|expect| &expect.forms)
    }
}

pub struct Listen {
    pub length: Duration,
    pub expect: Vec<Spanned<Expectation>>,
    pub only: Option<Vec<String>>,
    pub rules: Vec<Rule>,
    pub limits: Limits,
}

pub struct TimeToFix<'a> {
    pub name: String,
    pub trials: usize,
    pub max_trials: usize,
    pub spread: Duration,
    pub within: Duration,
    pub gap_is_loss: bool,
    pub steps: &'a [Step],
    pub then: &'a [Step],
    pub limits: Limits,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Power {
    On,
    Off,
    Cycle,
    Wake,
}

/// What the module gets of the corrections.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    On,
    Off,
    /// So many frames with a bit flipped, and then sound ones.
    Corrupt(usize),
}

impl<'a> Action<'a> {
    pub fn resolve(step: &'a Step, values: &Values) -> Result<Self, Error> {
        if let Some(items) = step.expect.as_ref().filter(|items| items.is_empty()) {
            return Err(items.error("an empty `expect` checks nothing"));
        }
        let mut expect = Vec::new();
        for (item, position) in step.items() {
            let value = Expectation::resolve(item, values).map_err(|cause| Error::at(position, cause))?;
            expect.push(Spanned { value, position: position.clone() });
        }
        Self::from_keys(step, expect, values).map_err(|cause| step.error(cause))
    }

    /// Whether it acts on the module or reads on from the present moment, as `listen` does not.
    pub fn uses_the_line(&self) -> bool {
        match self {
            Self::Exchange(_) | Self::Observe(_) | Self::WaitFor { .. } | Self::Wait(_) => true,
            Self::Power(_) | Self::Baud(_) | Self::Stimulus(_) | Self::TimeToFix(_) | Self::Survey { .. } => true,
            Self::Corrections(_) | Self::RtkSurvey { .. } => true,
            Self::Listen(_) | Self::Set(_) | Self::Record(_) | Self::Assert { .. } | Self::Measure(_) => false,
            Self::Branch { .. } | Self::Repeat { .. } | Self::Use { .. } | Self::Skip(_) => false,
        }
    }

    /// Whether it waits for more than a reply.
    pub fn takes_time(&self) -> bool {
        match self {
            Self::Exchange(exchange) => exchange.expect.iter().any(|expect| expect.allows_silence()),
            other => other.uses_the_line(),
        }
    }

    fn from_keys(step: &'a StepFile, expect: Vec<Spanned<Expectation>>, values: &Values) -> Result<Self, String> {
        let duration = |text: &Option<Text>, default| text.as_ref().map_or(Ok(default), |text| values.duration(text));
        let window = |text: &Option<Text>, default| match duration(text, default)? {
            Duration::ZERO => Err("nothing can be seen in no time".to_owned()),
            window => Ok(window),
        };
        let times = |text: &Option<Text>, default| match text.as_ref().map_or(Ok(default), |text| values.count(text))? {
            times @ 1..=MAX_REPEATS => Ok(times),
            times => Err(format!("{times} is outside the limit of 1 to {MAX_REPEATS} times")),
        };
        let steps = || step.steps.as_deref().ok_or("the key `steps` is missing");
        let condition =
            || match Condition::resolve(step.is.as_ref().ok_or("the key `is` is missing")?, FieldType::TEXT, values)? {
                Condition { trend: Some(_), .. } => Err("`trend` needs an `observe` window".to_owned()),
                condition => Ok(condition),
            };
        let limits = || {
            let files = step.limits.iter().flatten();
            files.map(|(name, file)| Ok((name.clone(), limit(file, values)?))).collect::<Result<Limits, String>>()
        };
        let only = step.only.as_deref().map(|names| message_names(names, values)).transpose()?;
        let send = Outgoing::resolve(step, values)?;

        Ok(if step.listen.is_some() {
            let rules = step.rules.as_deref().unwrap_or_default().to_vec();
            let expect =
                expect.into_iter().map(|Spanned { value, position }| Spanned { value: value.if_sent(), position });
            Self::Listen(Listen {
                length: window(&step.listen, Duration::ZERO)?,
                expect: expect.collect(),
                only,
                rules,
                limits: limits()?,
            })
        } else if step.observe.is_some() {
            let until =
                step.until.as_ref().map(|until| Pattern::parse(&values.text(until)?).map(Form::Pattern)).transpose()?;
            Self::Observe(Observe { send, expect, only, window: window(&step.observe, Duration::ZERO)?, until })
        } else if send.is_some() || !expect.is_empty() {
            let only_silence = matches!(&expect[..], [only] if matches!(only.forms[..], [Form::Silence]));
            let within = window(&step.within, if only_silence { SILENCE_TIME } else { REPLY_TIME })?;
            if within < SHORTEST_SILENCE && expect.iter().any(|expect| expect.allows_silence()) {
                return Err(format!(
                    "silence for less than {SHORTEST_SILENCE:?} proves nothing: a reply can take that long"
                ));
            }
            Self::Exchange(Exchange {
                send,
                expect,
                within,
                ordered: step.ordered == Some(true),
                once: step.once == Some(true),
            })
        } else if let Some(item) = &step.wait_for {
            let expect = match item {
                TextOr::Text(name) if !name.contains([',', '$']) => Expectation {
                    forms: vec![Form::Message(Message::named(values.text(name)?.to_ascii_uppercase()))],
                    record: None,
                },
                _ => Expectation::resolve(item, values)?,
            };
            let within = window(&step.within, CONDITION_TIME)?;
            Self::WaitFor { expect, within, consecutive: times(&step.consecutive, 1)? }
        } else if let Some(text) = &step.wait {
            Self::Wait(values.duration(text)?)
        } else if let Some(named) = &step.set {
            Self::Set(bindings(named, values)?)
        } else if let Some(named) = &step.record {
            let entries = named.iter().map(|(name, text)| Ok((values.text(name)?, values.text(text)?)));
            Self::Record(entries.collect::<Result<_, String>>()?)
        } else if let Some(text) = &step.assert {
            Self::Assert { text, value: values.value(text)?, condition: condition()? }
        } else if let Some(name) = &step.measure {
            let file =
                LimitFile { min: step.min.clone(), max: step.max.clone(), provisional: step.provisional == Some(true) };
            Self::Measure(Measurement {
                name: values.text(name)?,
                value: values.value(step.value.as_ref().ok_or("the key `value` is missing")?)?.number(),
                unit: values.text(step.unit.as_deref().unwrap_or_default())?,
                limit: limit(&TextOr::Other(file), values)?,
                higher_is_worse: step.worse.map(|worse| worse == Direction::Higher),
                ..Measurement::default()
            })
        } else if let Some(text) = &step.branch {
            let otherwise = step.otherwise.as_deref().unwrap_or_default();
            Self::Branch { holds: condition()?.holds(&values.value(text)?), then: steps()?, otherwise }
        } else if step.repeat.is_some() {
            Self::Repeat { times: times(&step.repeat, 1)?, steps: steps()? }
        } else if let Some(name) = &step.sequence {
            let with = step.with.as_ref().map(|with| bindings(with, values)).transpose()?;
            Self::Use { name: values.text(name)?, with: with.unwrap_or_default() }
        } else if let Some(reason) = &step.skip {
            Self::Skip(
                Some(values.text(reason)?).filter(|text| !text.trim().is_empty()).ok_or("`skip` needs a reason")?,
            )
        } else if let Some(text) = &step.power {
            Self::Power(match values.text(text)?.as_str() {
                "on" => Power::On,
                "off" => Power::Off,
                "cycle" => Power::Cycle,
                "wake" => Power::Wake,
                other => return Err(format!("`power` is on, off, cycle or wake, not `{other}`")),
            })
        } else if let Some(text) = &step.baud {
            let baud = u32::try_from(values.count(text)?).ok().filter(|&baud| baud > 0);
            Self::Baud(baud.ok_or_else(|| format!("`{}` is not a baud rate", text.0))?)
        } else if let Some(text) = &step.stimulus {
            Self::Stimulus(values.text(text)?.parse()?)
        } else if let Some(name) = &step.time_to_fix {
            let trials = times(&step.trials, TRIALS)?;
            let max_trials = times(&step.max_trials, trials)?;
            if max_trials < trials {
                return Err(format!("`max_trials` is {max_trials}, fewer than the {trials} of `trials`"));
            }
            Self::TimeToFix(TimeToFix {
                name: values.text(name)?,
                trials,
                max_trials,
                spread: duration(&step.spread, TRIAL_SPREAD)?,
                within: window(&step.within, FIX_TIME)?,
                gap_is_loss: step.gap_is_loss == Some(true),
                steps: steps()?,
                then: step.then.as_deref().unwrap_or_default(),
                limits: limits()?,
            })
        } else if step.survey.is_some() {
            Self::Survey { duration: window(&step.survey, Duration::ZERO)?, limits: limits()? }
        } else if let Some(text) = &step.corrections {
            let text = values.text(text)?;
            let count = text.strip_prefix("corrupt ").and_then(|count| count.parse().ok());
            Self::Corrections(match (&*text, count) {
                ("on", _) => Flow::On,
                ("off", _) => Flow::Off,
                ("corrupt", _) => Flow::Corrupt(usize::MAX),
                (_, Some(count @ 1..)) => Flow::Corrupt(count),
                _ => return Err(format!("`corrections` is on, off, corrupt or corrupt COUNT, not `{text}`")),
            })
        } else if step.rtk_survey.is_some() {
            Self::RtkSurvey { duration: window(&step.rtk_survey, Duration::ZERO)?, limits: limits()? }
        } else {
            return Err("this step does nothing".into());
        })
    }
}

/// Any name will do, since a module may send what no profile knows, and a slip can only fail the case.
fn message_names(names: &[Text], values: &Values) -> Result<Vec<String>, String> {
    if names.is_empty() {
        return Err("`only` needs messages; for no output at all use `expect: silence`".into());
    }
    let name = |text: &Text| match values.text(text)?.to_ascii_uppercase() {
        name if name.is_empty() || name.contains([',', '$', '*', ' ']) => {
            Err(format!("`only` takes a list of names, such as [GGA, RMC], not `{name}`"))
        }
        name => Ok(name),
    };
    names.iter().map(name).collect()
}

fn bindings(named: &Named, values: &Values) -> Result<Bindings, String> {
    named.iter().map(|(name, text)| Ok((name.clone(), values.evaluate(text)?))).collect()
}

fn limit(file: &TextOr<LimitFile>, values: &Values) -> Result<Limit, String> {
    let file = match file {
        TextOr::Text(text) => return limit_from_range(&values.text(text)?),
        TextOr::Other(file) => file,
    };
    let number = |text: &Option<Text>| text.as_ref().map(|text| values.number(text)).transpose();
    Ok(Limit { min: number(&file.min)?, max: number(&file.max)?, provisional: file.provisional })
}

pub fn limit_from_range(text: &str) -> Result<Limit, String> {
    let end = |bound| match bound {
        Bound::Included(number) => Some(Some(number)),
        Bound::Excluded(_) => None,
        Bound::Unbounded => Some(None),
    };
    let ends = choice::range(text).and_then(|(min, max)| end(min).zip(end(max)));
    let (min, max) = ends.ok_or("write the limit as MIN..MAX, MIN.. or ..MAX")?;
    Ok(Limit { min, max, provisional: false })
}

/// A limit that a flag or a plan gives.
pub fn limit_override(range: &str) -> Result<Limit, String> {
    match limit_from_range(range)? {
        Limit { min: Some(min), max: Some(max), .. } if min > max => {
            Err("MIN is above MAX, so no value meets this".into())
        }
        limit => Ok(limit),
    }
}
