//! A command as a person types it, and its replies in words. `send` and `monitor` share this.

use crate::device::Profiles;
use crate::device::contract::Risk;
use crate::error::Error;
use crate::protocol::command::Command;
use crate::protocol::sentence::{self, Sentence};
use crate::protocol::value::{Value, number};
use crate::protocol::{dialect, sirf, words};
use crate::runner::Adhoc;
use std::time::Duration;

/// What came of a command.
pub struct Outcome {
    /// Each as it came, and with its meaning.
    pub replies: Vec<(String, String)>,
    pub notes: Vec<String>,
    /// Why it did not succeed.
    pub failure: Option<String>,
}

/// Any letter case will do. The fields of a command that no profile knows stay as they were typed.
pub fn parse(text: &str, fields: &[(String, String)], profiles: &Profiles) -> Result<Command, String> {
    let capitals = text.trim().to_ascii_uppercase();
    if capitals.starts_with(dialect::sirf::MID.prefix) {
        let value = |text: &str| number(text).map_or_else(|| Value::from(Some(text)), Value::Number);
        let names = Vec::from_iter(fields.iter().map(|(name, _)| name.to_ascii_lowercase()));
        let fields = Vec::from_iter(names.iter().zip(fields).map(|(name, (_, text))| (name.as_str(), value(text))));
        return sirf::encode(&capitals, &fields).map(Command::Sirf);
    }
    if !fields.is_empty() {
        return Err("only a binary message takes FIELD=VALUE; write a sentence with commas".into());
    }
    let body = sentence::body_of(text).or_else(|cause| sentence::body_of(&capitals).map_err(|_| cause))?;
    let (address, rest) = body.split_at(Sentence::new(body).address().len());
    let address = address.to_ascii_uppercase();
    let is_known = profiles.command_names().any(|name| name == address);
    Ok(Command::Sentence(address + &if is_known { rest.to_ascii_uppercase() } else { rest.into() }))
}

/// A command with a risk that is not `allowed` is an error, and is not sent.
pub async fn send(
    module: &mut Adhoc<'_>,
    command: Command,
    allowed: &[Risk],
    within: Duration,
) -> Result<Outcome, Error> {
    let (variant, name) = (module.variant()?, command.name());
    let risks = variant.handling(&command).risks;
    let forbidden = Vec::from_iter(risks.iter().filter(|risk| !allowed.contains(risk)).map(Risk::to_string));
    if !forbidden.is_empty() {
        module.finish().await;
        return Err(Error::input(format!("{name} was not sent: it needs --allow {}", forbidden.join(","))));
    }
    let mut notes = Vec::new();
    if variant.command(&name).is_none() {
        notes.push(format!("{name} is not in the profile of {}, so its risks are unknown", variant.id));
    }
    let earlier_notes = module.notes().len();
    let sent = module.send(command.clone(), within).await?;
    notes.extend(module.notes()[earlier_notes..].iter().map(|note| words::explain(note)));
    if sent.replies.is_empty() && sent.failure.is_none() {
        notes.push("sent; no reply came, and none was due".into());
    }
    let with_meaning = |reply: String| {
        let values =
            sentence::body_of(&reply).ok().and_then(|body| variant.values_in_words(&command, Sentence::new(body)));
        let meaning = values.map_or_else(|| words::explain(&reply), |values| format!("{reply} ({values})"));
        (reply, meaning)
    };
    let replies = sent.replies.into_iter().map(with_meaning).collect();
    Ok(Outcome { replies, notes, failure: sent.failure.as_deref().map(words::explain) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("pair063,-1", "PAIR063,-1")]
    #[case("$pair059*36", "PAIR059")]
    #[case("pqtmcfgmsgrate,r,gga", "PQTMCFGMSGRATE,R,GGA")]
    #[case("pqtmname,W,Left", "PQTMNAME,W,Left")]
    #[case("mid132", "MID132 8400")]
    fn any_letter_case_will_do(#[case] typed: &str, #[case] sent: &str) {
        assert_eq!(parse(typed, &[], &Profiles::load(&[]).unwrap()).unwrap().to_string(), sent);
    }
}
