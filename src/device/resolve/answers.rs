//! Holds a profile's answers to the rules by which the runner reads them. An answer that it took for other
//! traffic would pass as silence.

use super::settings::{Scope, Table};
use crate::device::file::DialectFile;
use crate::device::model::CommandSpec;
use crate::device::template::{Template, binary_id};
use crate::protocol::command::{Command, Reply};
use crate::protocol::dialect::{DIALECTS, sirf};
use crate::protocol::sentence::Sentence;

/// The answers to a command that the profile lacks.
pub fn check_dialect(prefix: &str, file: &DialectFile) -> Result<(), String> {
    let (id, table) = ("199", Table::default());
    let name = format!("{prefix}{id}");
    let scope = Scope { command: &name, id, ..Scope::of(&table) };
    for text in [&file.unsupported, &file.bad_checksum].into_iter().flatten().filter(|text| !text.is_empty()) {
        check(&name, [&scope.message(text)?], &[Reply::Refused], "a refusal of")?;
    }
    Ok(())
}

pub fn check_command(CommandSpec { name, forms, answers, .. }: &CommandSpec) -> Result<(), String> {
    for form in forms {
        check(name, &form.ack, &[Reply::Accepted, Reply::AcceptedWithData], "the success of")?;
        check(name, &form.replies, &[Reply::Data, Reply::AcceptedWithData], "a reply to")?;
    }
    check(name, &answers.pending, &[Reply::Pending], "a pending answer to")?;
    for refusal in [&answers.failed, &answers.unsupported, &answers.invalid] {
        check(name, refusal, &[Reply::Refused, Reply::Busy], "a refusal of")?;
    }
    Ok(())
}

/// One of `answers`, if there are any, must be read as `meant`.
fn check<'a>(
    name: &str,
    answers: impl IntoIterator<Item = &'a Template>,
    meant: &[Reply],
    meaning: &str,
) -> Result<(), String> {
    let mut unread = None;
    for answer in answers {
        let answer = answer.fill(None, |_| "0".into());
        let reply = match &answer {
            Command::Sentence(body) => Command::Sentence(name.into()).reply_in(Sentence::new(body)),
            Command::Sirf(payload) => sirf::binary_reply(binary_id(name).as_slice(), payload),
        };
        if meant.contains(&reply) {
            return Ok(());
        }
        unread = Some(answer);
    }
    let Some(answer) = unread else { return Ok(()) };
    let known = DIALECTS.map(|dialect| dialect.prefix).join(", ");
    Err(format!("the runner would not read `{answer}` as {meaning} {name}; it knows the answers of {known}"))
}
