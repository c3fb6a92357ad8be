//! Reads every setting at the start of a run and again at its end, for what a command changes that it should not.

use super::{Settings, read};
use crate::device::contract::{Read, Restorable, SettingValue};
use crate::record::Left;
use crate::record::pending::Pending;
use crate::runner::error::CaseError;
use crate::runner::session::{Session, Tries};
use std::collections::HashMap;

/// Once more queries than this have gone unanswered, and more than were answered, the others are not tried.
const MOST_UNANSWERED: usize = 2;
/// A message with more seconds between two may be missed, or seen only once.
pub const SLOWEST_CADENCE: u32 = 5;

/// A setting that is not as it was found.
struct Difference {
    name: String,
    original: SettingValue,
    /// None if it could not be read again.
    now: Option<SettingValue>,
}

impl Settings {
    /// A setting that goes unanswered here is asked for again when a case needs it.
    pub async fn read_all(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        // A reading that is cut short gets one more try, before the next case.
        let tries_left = self.full_reads_left.get_or_insert(2);
        if *tries_left == 0 {
            return Ok(());
        }
        *tries_left -= 1;
        session.port_mut().note("settings as found");
        let (mut answered, mut unanswered) = (0, 0);
        for setting in session.widest_variant()?.readable_settings() {
            if self.originals.contains_key(&setting.name) || !read::can_query(session, setting) {
                self.original(session, setting).await?;
            } else if unanswered <= MOST_UNANSWERED.max(answered) {
                let value = match read::query(session, setting, Tries::One).await {
                    Ok(value) => Some(value),
                    Err(error) if error.is_rig_fault() => return Err(error),
                    Err(error) if error.is_refusal() && !read::is_specified(session, setting) => {
                        Some(SettingValue::Unknown)
                    }
                    Err(_) => None,
                };
                *if value.is_some() { &mut answered } else { &mut unanswered } += 1;
                self.originals.extend(value.map(|value| (setting.name.clone(), value)));
            }
        }
        if unanswered <= MOST_UNANSWERED.max(answered) {
            self.full_reads_left = Some(0);
        }
        Ok(())
    }

    pub(super) fn will_compare_at_the_end(&self) -> bool {
        self.full_reads_left.is_some()
    }

    /// Puts back what differs, and tells what still does. `lost` is why the module cannot be reached, if it cannot.
    pub async fn leave(&mut self, session: &mut Session<'_>, lost: Option<String>) -> Left {
        let checked = match lost {
            Some(cause) => Err(cause),
            None => self.check(session).await.map_err(|error| error.to_string()),
        };
        let (same, differences) = checked.unwrap_or_else(|cause| {
            let changed = self.pending.names();
            let changed = if changed.is_empty() { changed } else { format!("; still to be put back: {changed}") };
            (0, vec![format!("the settings could not be read again ({cause}){changed}")])
        });
        let is_read = |name: &String| self.originals.get(name).is_some_and(|value| *value != SettingValue::Unknown);
        let readable = session.known_variant().into_iter().flat_map(|variant| variant.readable_settings());
        let due = readable.filter(|setting| setting.query().is_none() || read::can_query(session, setting));
        let unread = due.filter(|setting| !is_read(&setting.name)).count();
        Left { same, unread, differences, defaults: self.defaults.iter().cloned().collect() }
    }

    async fn check(&mut self, session: &mut Session<'_>) -> Result<(usize, Vec<String>), CaseError> {
        session.port_mut().note("settings as left");
        let (mut same, mut differences) = self.compare(session).await?;
        self.pending.add(std::mem::take(&mut self.unfinished));
        for difference in differences.iter().filter(|one| one.now.is_some()) {
            session.note(format!("at the end {difference}, and was written again"));
            self.pending.settings.insert(difference.name.clone(), difference.original.to_texts());
            // A save may have taken the change along.
            self.pending.saves = self.saves.iter().cloned().collect();
            self.pending.restarted = true;
        }
        let mut failure = None;
        if self.pending != Pending::default() {
            self.store(session)?;
            match self.restore(session, false).await {
                Err(error) if error.is_rig_fault() => return Err(error),
                result => failure = result.err(),
            }
            (same, differences) = self.compare(session).await?;
        }
        let mut differences = Vec::from_iter(differences.iter().map(Difference::to_string));
        // No query shows a save that failed.
        if differences.is_empty() {
            differences.extend(failure.map(|error| format!("the restore failed: {error}")));
        }
        differences
            .extend(session.end_sleep_lock().await.err().map(|error| format!("its sleep is locked out: {error}")));
        Ok((same, differences))
    }

    async fn compare(&self, session: &mut Session<'_>) -> Result<(usize, Vec<Difference>), CaseError> {
        let (mut same, mut differences, mut all) = (0, Vec::new(), HashMap::new());
        for setting in session.widest_variant()?.readable_settings() {
            let Some(original) = self.originals.get(&setting.name) else { continue };
            if *original == SettingValue::Unknown || setting.query().is_some() && !read::can_query(session, setting) {
                continue;
            }
            if differences.iter().filter(|one: &&Difference| one.now.is_none()).count() > MOST_UNANSWERED.max(same) {
                return Err(CaseError::fail("its queries go unanswered"));
            }
            if !all.contains_key(&setting.name) {
                all.extend(read::originals(session, setting).await?);
            }
            let now = match setting.read {
                Read::Line => Some(SettingValue::Line(session.line())),
                _ => all.get(&setting.name).filter(|now| **now != SettingValue::Unknown).cloned(),
            };
            if now.as_ref().is_some_and(|now| now.is_same(original)) {
                same += 1;
            } else if can_be_told(setting, original, now.as_ref()) {
                differences.push(Difference { name: setting.name.clone(), original: original.clone(), now });
            }
        }
        Ok((same, differences))
    }
}

fn can_be_told(setting: &Restorable, original: &SettingValue, now: Option<&SettingValue>) -> bool {
    let is_quick = |value| matches!(value, &SettingValue::Cadence { seconds: 1..=SLOWEST_CADENCE, .. });
    setting.watched_message().is_none() || now.is_some_and(|now| is_quick(original) || is_quick(now))
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.now {
            Some(now) => write!(f, "{} was {now}, not {}", self.name, self.original),
            None => write!(f, "{} could not be read again", self.name),
        }
    }
}
