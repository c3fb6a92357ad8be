//! Which kinds of expectation each step can take.

use crate::analysis::derived;
use crate::scenario::expectation::{Expectation, Form, Message};
use std::time::Duration;

pub fn check_reply(expect: &Expectation, sends: bool) -> Result<(), String> {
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

pub fn check_awaited(expect: &Expectation) -> Result<(), String> {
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

pub fn check_listened(expect: &Expectation) -> Result<(), String> {
    match &expect.forms[..] {
        [Form::Message(Message { interval: None, .. })] if expect.record.is_none() => {
            check_observed(expect, Duration::MAX)
        }
        _ => Err("`listen` takes messages by name, without `rate`, `interval`, `record` or `any_of`".into()),
    }
}

pub fn check_observed(expect: &Expectation, window: Duration) -> Result<(), String> {
    expect.forms.iter().try_for_each(|form| match form {
        Form::Refusal => Err("`refusal` cannot be observed; expect it in a step without `observe`".into()),
        Form::Message(Message { interval: Some(interval), .. }) if interval.longest * 2 > window => {
            Err(format!("a window of {window:?} is too short for an interval of {interval}; it must span two"))
        }
        Form::Message(Message { count: Some(count), fields, .. }) if count.max == Some(0) && !fields.is_empty() => {
            Err("`fields` cannot apply to no message; to select which must be absent use `where`".into())
        }
        _ => Ok(()),
    })
}
