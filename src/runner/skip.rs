//! Why a rig cannot, or may not, run a case.

use super::session::Session;
use super::{Job, Slot};
use crate::device::contract::Risk;
use crate::device::stimulus::Stimulus;
use crate::protocol::nmea::Kind;
use crate::record::Source;
use crate::scenario::Case;
use crate::scenario::file::Need;

pub fn skip_reason(case: &Case, session: &Session<'_>, job: &Job<'_>, slot: &Slot, has_sky: bool) -> Option<String> {
    let transport = session.port().transport();
    if slot.source == Source::Replay && case.uses.sends {
        return Some("it sends commands, and a replayed log cannot answer".into());
    }
    if slot.source != Source::Replay && case.acts_on_the_module() && !session.port().may_send() {
        return Some("it acts on the module, and this run only listens".into());
    }
    if let Some(reason) = case.firmware.iter().find_map(|firmware| firmware.excludes(session.firmware())) {
        return Some(reason);
    }
    let lacking = case.needs.iter().find_map(|need| match need {
        Need::Sky if !has_sky => Some("sky: the module had no fix at the start".into()),
        Need::Power if !transport.can_switch_power() => Some("power: the rig cannot switch it".into()),
        Need::Reference if slot.reference.is_none() => Some("reference: the rig has no surveyed position".into()),
        Need::Time if slot.source == Source::Replay => Some("time: a log does not tell when it was made".into()),
        Need::Time if slot.clock.is_none() => {
            Some("time: the host's clock is not known to be right; if it is, say `provides: [time]`".into())
        }
        Need::Corrections if slot.corrections.is_none() => Some("corrections: the slot has no source of them".into()),
        Need::Stimulus => {
            let any = [Stimulus::SkyBlocked];
            let wanted = if case.uses.stimuli.is_empty() { &any[..] } else { &case.uses.stimuli };
            let missing = wanted.iter().find(|stimulus| !transport.can_stimulate(stimulus))?;
            Some(format!("stimulus: the rig has none for `{}`", missing.kind()))
        }
        _ => None,
    });
    if let Some(lacking) = lacking {
        return Some(format!("needs {lacking}"));
    }
    if !transport.can_wake() && case.needs_wake(session.known_variant()) {
        return Some("needs wake: the slot has no command for the pin that ends backup mode".into());
    }
    let risks = case.risks(session.known_variant());
    if (case.uses.baud || risks.contains(&Risk::Baud)) && transport.baud().is_none() {
        return Some("needs a link that can change its baud rate".into());
    }
    let forbidden: Vec<String> = risks.iter().filter(|risk| !job.allows(**risk, slot)).map(Risk::to_string).collect();
    (!forbidden.is_empty()).then(|| format!("needs --allow {}", forbidden.join(",")))
}

/// Why a case cannot be run on the module as it was found, if it cannot.
pub fn obstacle(case: &Case, session: &Session<'_>) -> Option<&'static str> {
    let needs_sentences = case.uses.commands.iter().any(|command| !command.is_binary())
        || case.uses.messages.iter().any(|name| Kind::ALL.iter().any(|kind| kind.name() == name));
    (session.home().binary && session.port().may_send() && needs_sentences).then_some(
        "the module is in SiRF binary mode, as gpsd leaves it, and the case needs NMEA; \
         stop gpsd, then switch it back with `gpsctl -n` or by taking its power away",
    )
}
