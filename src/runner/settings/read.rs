//! Reads a module's settings, by a query or by watching its output.

use crate::analysis::cadence::{Cadence, Group, Sighting};
use crate::device::contract::{Read, Restorable, SettingValue};
use crate::protocol::frame::FrameKind;
use crate::protocol::message::time_of_day;
use crate::runner::error::CaseError;
use crate::runner::expect::Received;
use crate::runner::session::{Session, Tries};
use crate::runner::timing::SLOW_OUTPUT;
use std::time::Duration;

/// The value of `setting` and of those that are learnt along with it, by name. Empty if the module cannot be asked now.
pub async fn originals(
    session: &mut Session<'_>,
    setting: &Restorable,
) -> Result<Vec<(String, SettingValue)>, CaseError> {
    let value = match &setting.read {
        Read::Unreadable => SettingValue::Unknown,
        Read::Line => SettingValue::Line(session.home()),
        Read::Cadence { .. } if session.line().binary => SettingValue::Unknown,
        Read::Cadence { .. } => {
            let variant = session.widest_variant()?;
            let all = Vec::from_iter(variant.restorables().iter().filter(|one| one.watched_message().is_some()));
            // A message that is slower than this window is taken to be off.
            let values = cadences(session, &all, SLOW_OUTPUT).await?;
            return Ok(all.iter().map(|one| one.name.clone()).zip(values).collect());
        }
        Read::Query { .. } if !can_query(session, setting) => return Ok(Vec::new()),
        Read::Query { .. } => {
            let mut result = query(session, setting, Tries::Two).await;
            let is_silent = session.monitor().last_frame_at() < Some(session.sent_at());
            if is_silent && result.as_ref().is_err_and(|error| !error.is_rig_fault()) {
                // A module that sleeps or has gone says nothing of this setting, and may tell later.
                if !session.answers().await? {
                    return Ok(Vec::new());
                }
                result = query(session, setting, Tries::One).await;
            }
            match result {
                Ok(value) => value,
                Err(error) if error.is_rig_fault() => return Err(error),
                Err(error) => {
                    if is_specified(session, setting) {
                        session.note(format!("{} could not be read: {error}", setting.name));
                    }
                    SettingValue::Unknown
                }
            }
        }
    };
    Ok(vec![(setting.name.clone(), value)])
}

/// Whether the specification gives this variant a way to read the setting.
pub fn is_specified(session: &Session<'_>, setting: &Restorable) -> bool {
    session.known_variant().is_some_and(|variant| variant.readable_settings().any(|one| one.name == setting.name))
}

/// Whether the module now speaks the protocol of the setting's query.
pub fn can_query(session: &Session<'_>, setting: &Restorable) -> bool {
    matches!(&setting.read, Read::Query { send, .. } if send.is_binary() == session.line().binary)
}

pub async fn query(session: &mut Session<'_>, setting: &Restorable, tries: Tries) -> Result<SettingValue, CaseError> {
    let Read::Query { send, bytes } = &setting.read else { return Ok(SettingValue::Unknown) };
    let answer = session.command_with(send.clone(), tries).await?;
    let no_values = || CaseError::fail(format!("{} brought no values", send.name()));
    let entry = answer.ok_or_else(no_values)?;
    let frame = entry.frame();
    let fields: Vec<String> = match frame.sentence() {
        Some(sentence) => sentence.fields().map(Into::into).collect(),
        None => bytes.iter().filter_map(|&at| frame.payload().get(at)).map(u8::to_string).collect(),
    };
    let value = SettingValue::from_texts(&setting.read, &fields);
    if session.widest_variant()?.has_values(&setting.name, &value) { Ok(value) } else { Err(no_values()) }
}

/// Watches for `window`; a message that came only once is given the window as its interval.
/// One that is sent only with a fix is unknown while there is none, and all are if a sentence came damaged.
pub async fn cadences(
    session: &mut Session<'_>,
    settings: &[&Restorable],
    window: Duration,
) -> Result<Vec<SettingValue>, CaseError> {
    let mut seen = vec![(Cadence::default(), true); settings.len()];
    let start = session.now();
    let mut epoch = None;
    let mut is_damaged = false;
    while let Some(entry) = session.port_mut().next(start + window).await? {
        // The window may open within a sentence.
        is_damaged |= !entry.intact && epoch.is_some() && entry.bytes.contains(&b',');
        let Some(received) = Received::new(&entry) else { continue };
        epoch = time_of_day(&entry.frame()).or(epoch);
        if let Some(index) = settings.iter().position(|setting| setting.watched_message() == Some(&received.name)) {
            let (cadence, has_checksum) = &mut seen[index];
            // By the host's clock: the module's jumps when it learns the time.
            cadence.add(Sighting { at: entry.at.as_secs_f64(), time: None, group: Group::of(&received.name, epoch) });
            *has_checksum = entry.kind != FrameKind::NmeaNoChecksum;
        }
    }
    let variant = session.widest_variant()?;
    let lacked_fix = session.monitor().fix().lost_at >= Some(start);
    let value = |(setting, (cadence, has_checksum)): (&&Restorable, (Cadence, bool))| {
        let message = variant.messages.iter().find(|message| setting.watched_message() == Some(&message.name));
        if is_damaged || lacked_fix && message.is_some_and(|message| message.needs_fix) {
            return SettingValue::Unknown;
        }
        let seconds = cadence.mean_interval().unwrap_or(window.as_secs_f64() * cadence.epochs as f64);
        SettingValue::Cadence { seconds: seconds.round() as u32, has_checksum }
    };
    Ok(settings.iter().zip(seen).map(value).collect())
}
