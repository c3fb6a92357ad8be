//! Reads a good module, for a scenario that holds others to its firmware, settings and output.

mod output;
#[cfg(test)]
mod tests;
mod text;

use crate::device::Variant;
use crate::device::contract::{Read, Restorable, SettingValue};
use crate::error::Error;
use crate::record::{Identity, Source};
use crate::runner::Adhoc;
use indexmap::IndexMap;
use output::Output;
use std::sync::Arc;
use std::time::Duration;

pub struct Snapshot {
    pub identity: Identity,
    pub source: Source,
    variant: Arc<Variant>,
    is_binary: bool,
    settings: IndexMap<String, SettingValue>,
    output: Output,
}

impl Snapshot {
    /// It sends only queries. The output is watched for at least `window`.
    pub async fn take(module: &mut Adhoc<'_>, window: Duration) -> Result<Self, Error> {
        let variant = module.variant()?;
        let settings = module.all_settings().await?;
        module.finish().await;
        // What the queries did to the output is no fault.
        module.take_findings();
        let output = Output::watch(module, variant.widest(), &settings, window).await?;
        let (identity, source, is_binary) = (module.identity.clone(), module.source(), module.speaks_binary());
        Ok(Self { identity, source, variant, is_binary, settings, output })
    }

    /// What is wrong with the output of the module that was taken for good.
    pub fn faults(&self) -> &[String] {
        &self.output.faults
    }

    /// In words, each thing in which a module could differ and still pass, with the reason.
    pub fn unchecked(&self) -> Vec<String> {
        let settings = self.variant.restorables().iter().filter(|one| !one.is_temporary && !self.checks(one));
        let mut by_reason: IndexMap<&str, Vec<&str>> = IndexMap::new();
        for setting in settings {
            let reason = match &setting.read {
                Read::Unreadable => "no query tells it",
                Read::Line => "this link does not tell the baud rate",
                Read::Query { send, .. } if send.is_binary() != self.is_binary => {
                    "its query cannot be sent without changing the protocol"
                }
                Read::Query { send, .. } if send.is_binary() => "its reply is binary",
                Read::Query { .. } => "the module did not tell it",
                Read::Cadence { .. } => "its sentence could not be timed",
            };
            by_reason.entry(reason).or_default().push(&setting.name);
        }
        if self.identity.firmware.is_none() {
            by_reason.entry("the module did not tell it").or_default().insert(0, "the firmware version");
        }
        let is_off =
            |setting: &&Restorable| setting.watched_message().is_some_and(|name| !self.output.allowed.contains(name));
        let too_rare =
            format!("must be off, but a sentence that is rarer than every {:?} may be missed", self.output.window);
        for setting in self.variant.restorables().iter().filter(is_off) {
            by_reason.entry(&too_rare).or_default().push(&setting.name);
        }
        for message in self.output.regular.iter().filter(|message| message.interval.is_none()) {
            by_reason.entry("it must come, but kept no steady rate").or_default().push(&message.name);
        }
        by_reason.iter().map(|(reason, names)| format!("{} ({reason})", names.join(", "))).collect()
    }

    fn checks(&self, setting: &Restorable) -> bool {
        match &setting.read {
            Read::Query { .. } => self.reply_pattern(setting).is_some(),
            Read::Line => self.identity.baud.is_some(),
            Read::Cadence { message } => self.settings.contains_key(&setting.name) && self.output.settles(message),
            Read::Unreadable => self.output.shows(&self.variant, setting),
        }
    }

    /// The reply to the setting's query, as a scenario expects it.
    fn reply_pattern(&self, setting: &Restorable) -> Option<String> {
        let SettingValue::Fields(fields) = self.settings.get(&setting.name)? else { return None };
        let (address, lasting) = self.variant.widest().lasting_part(&setting.name, fields)?;
        if setting.query()?.is_binary() || !lasting.iter().flatten().all(|field| text::is_plain(field)) {
            return None;
        }
        let rest = (lasting.len() < fields.len()).then_some("...");
        let parts = [address].into_iter().chain(lasting.iter().map(|field| field.unwrap_or("?"))).chain(rest);
        Some(Vec::from_iter(parts).join(","))
    }
}
