//! The count and the form of one message's fields.

use super::finding::{Findings, Quoted, Rule};
use crate::protocol::frame::Frame;
use crate::protocol::nmea::layout::{self, Form};
use crate::protocol::nmea::{Kind, Standard, parse};
use crate::protocol::sirf;

/// `any_receiver` also admits the forms without a mode field, which came before NMEA 2.3.
#[inline]
pub fn has_legal_count(sentence: &Standard<'_>, any_receiver: bool) -> bool {
    let (kind, count) = (sentence.kind, sentence.field_count());
    layout::field_counts(kind).contains(&count)
        || kind == Kind::Txt && count > 4
        || any_receiver && matches!((kind, count), (Kind::Rmc, 11) | (Kind::Gll, 6) | (Kind::Vtg, 8))
}

/// Whether the sentence is sound enough for the other rules.
pub fn check(sentence: &Standard<'_>, any_receiver: bool, frame: &Frame<'_>, findings: &mut Findings) -> bool {
    let quoted = Quoted(frame.bytes);
    findings.judged(Rule::FieldCount);
    findings.judged(Rule::FieldValue);
    if !has_legal_count(sentence, any_receiver) {
        let (count, legal) = (sentence.field_count(), layout::field_counts(sentence.kind));
        findings.add(Rule::FieldCount, frame.offset, format_args!("{count} fields, not one of {legal:?}, in {quoted}"));
        return false;
    }
    for (&(name, form), text) in sentence.doubtful().filter(|((_, form), text)| !form.admits(text)) {
        let detail = format_args!("{name} {} is not {form}, in {quoted}", Quoted(text));
        let is_void = || sentence.has_fix() == Some(false);
        match form {
            // A sentence that is marked invalid may hold any position, such as 8960.0000 or 36000.0000.
            Form::Angle(_) if is_void() => {}
            _ if any_receiver && (is_usual(name, text) || form == Form::Date && is_void()) => {
                findings.add(Rule::UnusualValue, frame.offset, detail);
            }
            _ => {
                findings.add(Rule::FieldValue, frame.offset, detail);
                return false;
            }
        }
    }
    let lacks = match sentence.kind {
        Kind::Gsv if (0..3).any(|at| sentence.field(at).is_empty()) => "its place in the group is empty",
        Kind::Gsv if sentence.integer(1) > sentence.integer(0) => "its number is beyond the end of its group",
        Kind::Zda if (1..4).all(|at| !sentence.field(at).is_empty()) && sentence.date().is_none() => "no such date",
        _ => return true,
    };
    findings.add(Rule::FieldValue, frame.offset, format_args!("{lacks}, in {quoted}"));
    false
}

/// Values that healthy receivers send although NMEA 0183, and each of our specifications, has no room for them.
fn is_usual(name: &str, text: &[u8]) -> bool {
    parse::decimal(text).is_some_and(|number| match name {
        "elevations" => (-90.0..0.0).contains(&number.value),
        "azimuths" => number.value == 360.0,
        "pdop" | "hdop" | "vdop" => number.value > 100.0,
        _ => false,
    })
}

/// Whether the message is sound enough for the other rules.
pub fn check_sirf(frame: &Frame<'_>, findings: &mut Findings) -> bool {
    let payload = frame.payload();
    let Some((id, least)) = payload.first().and_then(|&id| Some((id, sirf::least_length(id)?))) else { return true };
    findings.judged(Rule::FieldCount);
    if payload.len() < least {
        findings.add(Rule::FieldCount, frame.offset, format_args!("MID{id} has {} bytes, not {least}", payload.len()));
    }
    payload.len() >= least
}
