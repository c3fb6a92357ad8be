//! `check --decode`: each message as a line of JSON.

use crate::analysis::derived::Derived;
use crate::analysis::scan::Frames;
use crate::device::contract::OutputFacts;
use crate::error::Error;
use crate::protocol::frame::Frame;
use crate::protocol::message;
use crate::protocol::value::{Fields, Value};
use serde_json::{Map, Value as Json};

pub struct Printer {
    derived: Derived,
    lines: Vec<Json>,
}

impl Printer {
    pub fn new(facts: Option<&OutputFacts>) -> Self {
        let numbering = facts.map(|facts| facts.numbering.clone()).unwrap_or_default();
        Self { derived: Derived::new(numbering), lines: Vec::new() }
    }
}

impl Frames for Printer {
    fn feed(&mut self, frame: &Frame<'_>) {
        self.derived.feed(frame, |name, fields| self.lines.push(object(name, None, &fields).into()));
        let Some(name) = message::name(frame) else { return };
        let (sentence, fields) = (frame.sentence(), message::decode(frame));
        let mut line = object(&name, sentence.and_then(|sentence| sentence.talker()), &fields);
        if let Some(sentence) = sentence
            && fields.is_empty()
        {
            line.extend(sentence.fields().zip(1..).map(|(text, at)| (format!("f{at}"), json(&text.into()))));
        }
        self.lines.push(line.into());
    }

    fn flush(&mut self) -> Result<(), Error> {
        let lines: Vec<String> = self.lines.drain(..).map(|line| line.to_string()).collect();
        if lines.is_empty() { Ok(()) } else { super::print_json(&lines.join("\n")) }
    }
}

fn object(name: &str, talker: Option<&str>, fields: &Fields) -> Map<String, Json> {
    let head = [("message", name.into())].into_iter().chain(talker.map(|talker| ("talker", talker.into())));
    let all = head.chain(fields.iter().map(|(name, value)| (*name, json(value))));
    all.map(|(name, value)| (name.into(), value)).collect()
}

fn json(value: &Value) -> Json {
    match value {
        Value::Text(text) if text.is_empty() => Json::Null,
        Value::Text(text) => text.as_str().into(),
        // As scenarios see it: whole numbers without a fraction, and no binary rounding noise.
        Value::Number(_) => value.to_string().parse().unwrap_or_default(),
        Value::List(items) => items.iter().map(json).collect(),
    }
}
