//! The count and the form of one message's fields.

use super::finding::{Findings, Quoted, Rule};
use crate::protocol::frame::Frame;
use crate::protocol::nmea::{Kind, Standard, layout};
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
    if !has_legal_count(sentence, any_receiver) {
        let (count, legal) = (sentence.field_count(), layout::field_counts(sentence.kind));
        findings.add(Rule::FieldCount, frame.offset, format_args!("{count} fields, not one of {legal:?}, in {quoted}"));
        return false;
    }
    // Without a fix, MediaTek receivers fill in the pole as 8960.0000.
    let is_placeholder = |text: &[u8]| text.starts_with(b"8960.0") && sentence.has_fix() == Some(false);
    if let Some(((name, form), text)) =
        sentence.doubtful().find(|((_, form), text)| !form.admits(text) && !is_placeholder(text))
    {
        findings.add(
            Rule::FieldValue,
            frame.offset,
            format_args!("{name} {} is not {form}, in {quoted}", Quoted(text)),
        );
        return false;
    }
    let lacks = match sentence.kind {
        Kind::Gsv if (0..3).any(|at| sentence.field(at).is_empty()) => "its place in the group is empty",
        Kind::Zda if (1..4).all(|at| !sentence.field(at).is_empty()) && sentence.date().is_none() => "no such date",
        _ => return true,
    };
    findings.add(Rule::FieldValue, frame.offset, format_args!("{lacks}, in {quoted}"));
    false
}

pub fn check_sirf(frame: &Frame<'_>, findings: &mut Findings) {
    let payload = frame.payload();
    if let Some(&id) = payload.first()
        && let Some(least) = sirf::least_length(id).filter(|&least| payload.len() < least)
    {
        findings.add(Rule::FieldCount, frame.offset, format_args!("MID{id} has {} bytes, not {least}", payload.len()));
    }
}
