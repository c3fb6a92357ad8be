//! Judges one form of an expectation over a window, in flat memory.

use super::received::Received;
use crate::analysis::cadence::{Cadence, Group, Sighting};
use crate::protocol::message::time_of_day;
use crate::protocol::value::{Value, same_field};
use crate::scenario::condition::Count;
use crate::scenario::expectation::{Form, Message, Summary};
use crate::scenario::file::Trend;
use indexmap::IndexSet;

const MAX_DISTINCT: usize = 65_536;

pub struct Tally<'a> {
    form: &'a Form,
    seen: usize,
    /// What came instead, once the form cannot hold any more.
    broken: Option<String>,
    near_miss: Option<String>,
    first_match: Option<String>,
    cadence: Cadence,
    trends: Vec<(&'a str, Trend, Series)>,
    saves: Vec<Series>,
    captured: Vec<(String, Value)>,
}

impl<'a> Tally<'a> {
    pub fn new(form: &'a Form) -> Self {
        let (mut trends, mut saves) = (Vec::new(), Vec::new());
        if let Form::Message(message) = form {
            let trending = message.fields.iter().filter_map(|(field, condition)| Some((&**field, condition.trend?)));
            trends.extend(trending.map(|(field, trend)| (field, trend, Series::default())));
            saves.resize_with(message.saves.len(), Series::default);
        }
        Self {
            form,
            seen: 0,
            broken: None,
            near_miss: None,
            first_match: None,
            cadence: Cadence::default(),
            trends,
            saves,
            captured: Vec::new(),
        }
    }

    pub fn form(&self) -> &'a Form {
        self.form
    }

    pub fn has_seen_any(&self) -> bool {
        self.seen > 0
    }

    /// Nothing that may still come can mend it.
    pub fn is_broken(&self) -> bool {
        self.broken.is_some()
    }

    pub fn first_match(&self) -> Option<&str> {
        self.first_match.as_deref()
    }

    fn count(&self) -> Count {
        match self.form {
            Form::Message(Message { count: Some(count), .. }) => *count,
            Form::Silence => Count { min: 0, max: Some(0) },
            _ => Count { min: 1, max: None },
        }
    }

    /// `epoch` is the latest time that any message has shown.
    pub fn feed(&mut self, received: &Received<'_>, epoch: Option<f64>) {
        match self.form {
            _ if self.broken.is_some() => return,
            Form::Silence if !received.is_derived => {}
            Form::Message(message) if received.is_selected_by(message) => self.add(message, received, epoch),
            Form::Pattern(_) if received.meets(self.form) => self.captured = received.saved_by(self.form),
            Form::Pattern(_) if received.resembles(self.form) => {
                self.near_miss = Some(received.summary());
                return;
            }
            _ => return,
        }
        self.seen += 1;
        self.first_match.get_or_insert_with(|| received.summary());
        match self.count().max {
            Some(0) => self.broken = Some(received.name.to_string()),
            Some(max) if self.seen > max => self.broken = Some(format!("more than {max}")),
            _ => {}
        }
    }

    fn add(&mut self, message: &Message, received: &Received<'_>, epoch: Option<f64>) {
        self.broken = received.breach(message);
        if message.interval.is_some() {
            let time = if received.is_derived { None } else { time_of_day(&received.entry.frame()) };
            let group = Group::of(&received.name, epoch);
            self.cadence.add(Sighting { at: received.entry.at.as_secs_f64(), time, group });
        }
        for (field, _, series) in &mut self.trends {
            series.add(received.field(field), false);
        }
        for (save, series) in message.saves.iter().zip(&mut self.saves) {
            let keeps_distinct = matches!(save.summary, Summary::All | Summary::Distinct);
            if let Some(field) = &save.field {
                series.add(received.field(field), keeps_distinct);
            }
        }
    }

    pub fn needs_one(&self) -> bool {
        self.count().min > 0
    }

    /// With none seen, such a form has judged nothing.
    pub fn allows_more(&self) -> bool {
        self.count().max.is_none()
    }

    /// Nothing that may still come can change its verdict or its values.
    pub fn is_settled(&self) -> bool {
        let only_counts = match self.form {
            Form::Message(message) => {
                message.fields.is_empty() && message.interval.is_none() && message.saves.is_empty()
            }
            _ => true,
        };
        let count = self.count();
        only_counts && count.max.is_none() && self.seen >= count.min
    }

    /// What came instead, if the form did not hold from `start` to `end`.
    pub fn fault(&self, start: f64, end: f64, lacked_a_fix: bool) -> Option<String> {
        if self.broken.is_some() {
            return self.broken.clone();
        }
        if self.seen == 0 {
            return (!self.count().allows(0)).then(|| self.near_miss.clone().unwrap_or("none".into()));
        }
        if !self.count().allows(self.seen) {
            return Some(format!("only {}", self.seen));
        }
        if let Form::Message(Message { interval: Some(every), .. }) = self.form {
            let interval = every.nearest_to(self.cadence.mean_interval());
            let is_only_shifted =
                || lacked_a_fix && self.cadence.without_shift(interval).fault(interval, start, end).is_none();
            if let Some(fault) = self.cadence.fault(interval, start, end).filter(|_| !is_only_shifted()) {
                return Some(fault);
            }
        }
        self.trends.iter().find_map(|(field, trend, series)| Some(format!("{field} {}", series.against(*trend)?)))
    }

    pub fn saved(&self) -> Vec<(String, Value)> {
        let Form::Message(message) = self.form else { return self.captured.clone() };
        let saves = message.saves.iter().zip(&self.saves);
        saves.map(|(save, series)| (save.name.clone(), series.summary(save.summary, self.seen))).collect()
    }
}

/// The values of one field over a window.
#[derive(Default)]
struct Series {
    first: Option<Value>,
    last: Option<Value>,
    length: usize,
    /// The first value that differed from the one before.
    change: Option<String>,
    fell: bool,
    had_empty: bool,
    numbers: usize,
    sum: f64,
    min: Option<f64>,
    max: Option<f64>,
    distinct: IndexSet<String>,
}

impl Series {
    fn add(&mut self, value: Value, keeps_distinct: bool) {
        for item in value.items().iter().filter(|item| !item.is_empty()) {
            if let Some(number) = item.number() {
                self.numbers += 1;
                self.sum += number;
                self.min = Some(self.min.map_or(number, |min| min.min(number)));
                self.max = Some(self.max.map_or(number, |max| max.max(number)));
            }
            if keeps_distinct && self.distinct.len() < MAX_DISTINCT {
                self.distinct.insert(item.to_string());
            }
        }
        if let Some(last) = &self.last {
            self.fell |= !last.number().zip(value.number()).is_some_and(|(last, number)| number >= last);
            if self.change.is_none() && !same_field(&last.to_string(), &value.to_string()) {
                self.change = Some(format!("going from {last} to {value}"));
            }
        }
        self.length += 1;
        self.had_empty |= value.is_empty();
        self.first.get_or_insert_with(|| value.clone());
        self.last = Some(value);
    }

    /// How it departs from `trend`.
    fn against(&self, trend: Trend) -> Option<String> {
        match (trend, &self.change) {
            _ if self.had_empty => Some("empty".into()),
            _ if self.length < 2 => Some("only once".into()),
            (Trend::Constant, change) => change.clone(),
            (Trend::Changing | Trend::Rising, None) => Some("constant".into()),
            (Trend::Rising, _) if self.fell => Some("falling".into()),
            _ => None,
        }
    }

    fn summary(&self, summary: Summary, seen: usize) -> Value {
        match summary {
            Summary::Last => self.last.clone().into(),
            Summary::First => self.first.clone().into(),
            Summary::Min => self.min.into(),
            Summary::Max => self.max.into(),
            Summary::Mean => self.min.map(|_| self.sum / self.numbers as f64).into(),
            Summary::Sum => self.min.map(|_| self.sum).into(),
            Summary::All => Value::List(self.distinct.iter().map(|text| text.as_str().into()).collect()),
            Summary::Distinct => Value::Number(self.distinct.len() as f64),
            Summary::Count => Value::Number(seen as f64),
        }
    }
}
