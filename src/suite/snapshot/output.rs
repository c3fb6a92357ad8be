//! Which messages a good module sends, and which of them another one must send too.

use crate::analysis::live::{Live, Seen};
use crate::analysis::reading::Source;
use crate::analysis::rules::Severity;
use crate::device::Variant;
use crate::device::behaviour::Effect;
use crate::device::contract::{Read, Restorable, SettingValue};
use crate::device::model::Message;
use crate::device::rule::Condition;
use crate::error::Error;
use crate::protocol::message::is_binary;
use crate::runner::Adhoc;
use indexmap::{IndexMap, IndexSet};
use std::time::Duration;

/// On a slow line the replies to the queries hold the output up for some seconds.
pub const SETTLING: Duration = Duration::from_secs(4);
const SECOND: Duration = Duration::from_secs(1);
/// The share of a line's time above which messages queue up, and come at no dependable moments.
const FULL_LINE: f64 = 0.95;
/// Where only the output tells a sentence's rate, a slow one is watched for up to this long.
const LONGEST_WATCH: Duration = Duration::from_secs(125);
/// Fewer epochs do not show that a message is regular.
const FEWEST_EPOCHS: usize = 3;
/// These can be seen from anywhere on Earth.
pub const GLOBAL_SYSTEMS: [&str; 4] = ["GPS", "GLONASS", "Galileo", "BDS"];

pub struct Output {
    /// How long another module is to be watched.
    pub window: Duration,
    pub regular: Vec<Regular>,
    /// A base station sends no message that does, so a run could not tell that it has a sky.
    pub tells_the_fix: bool,
    /// Nothing at all came.
    pub is_silent: bool,
    /// All that may come.
    pub allowed: IndexSet<String>,
    /// The systems that it tracks, where no query tells them.
    pub systems: Option<Vec<&'static str>>,
    pub faults: Vec<String>,
}

/// A message that must come.
pub struct Regular {
    pub name: String,
    /// None if it was not steady.
    pub interval: Option<Duration>,
    /// For a variant that can switch it off.
    pub has_checksum: Option<bool>,
    pub needs_fix: bool,
}

impl Output {
    pub async fn watch(
        module: &mut Adhoc<'_>,
        variant: &Variant,
        settings: &IndexMap<String, SettingValue>,
        window: Duration,
    ) -> Result<Self, Error> {
        module.listen(SETTLING).await?;
        let live = module.view();
        module.listen(window).await?;
        let is_untimed =
            |name: &str| live.borrow().messages.get(name).is_some_and(|seen| seen.cadence.epochs < FEWEST_EPOCHS);
        let watched = || variant.restorables().iter().filter_map(Restorable::watched_message);
        while watched().any(is_untimed) && module.now() < live.borrow().start + LONGEST_WATCH {
            module.listen(SECOND).await?;
        }
        let (live, end) = (&*live.borrow(), module.now());
        let is_full = module.baud().is_some_and(|baud| live.line_load(baud, end) > FULL_LINE);
        let regular = live.messages.iter().filter(|(name, seen)| must_come(name, seen, variant)).map(|(name, seen)| {
            let known = variant.messages.iter().find(|message| message.name == *name);
            Regular {
                name: name.clone(),
                interval: steady_interval(seen, live.start, end).filter(|_| !is_full),
                has_checksum: known.and_then(|message| message.checksum).map(|_| seen.has_checksum),
                needs_fix: name.starts_with("RTCM") || known.is_some_and(|message| message.needs_fix),
            }
        });
        let regular = Vec::from_iter(regular);
        let mut allowed = IndexSet::from_iter(live.messages.keys().cloned());
        allowed
            .extend(switched_on(variant, settings, live, module.speaks_binary()).map(|message| message.name.clone()));
        allowed.extend((live.stray_bytes > 0).then(|| "STRAY".into()));
        let findings = module.take_findings().into_iter().filter(|finding| finding.severity == Severity::Fault);
        let faults = findings.map(|finding| format!("{}: {}", finding.rule, finding.example()));
        Ok(Self {
            window: regular.iter().filter_map(|one| Some(2 * one.interval? + SECOND)).fold(window, Duration::max),
            regular,
            tells_the_fix: live.has_fix(end).is_some(),
            is_silent: live.messages.is_empty(),
            allowed,
            systems: tracked_systems(variant, live, end),
            faults: faults.chain(module.take_faults()).collect(),
        })
    }

    /// Whether this message is either demanded or banned.
    pub fn settles(&self, message: &str) -> bool {
        self.regular.iter().any(|one| one.name == message) || !self.allowed.contains(message)
    }

    /// Whether the checks of the output stand in for the query that this setting lacks.
    pub fn shows(&self, variant: &Variant, setting: &Restorable) -> bool {
        let Some(modelled) = variant.settings.iter().find(|one| one.name == setting.name) else { return false };
        let is_its_rate = |message: &&Message| message.rate.is_some_and(|cell| modelled.cells == (cell..cell + 1));
        let mut paced = variant.messages.iter().filter(is_its_rate).peekable();
        modelled.effect == Some(Effect::Constellations) && self.systems.is_some()
            || paced.peek().is_some() && paced.all(|message| self.settles(&message.name))
    }
}

/// False for a message that is rare, or whose coming depends on the satellites in view.
fn must_come(name: &str, seen: &Seen, variant: &Variant) -> bool {
    let is_of_gps = matches!(name, "RTCM1005" | "RTCM1074" | "RTCM1077");
    let is_chance = matches!(name, "RLM" | "MID50") || name.starts_with("RTCM") && !is_of_gps;
    let is_rare = variant.messages.iter().any(|message| message.name == name && message.every > 1);
    !(is_chance || is_rare || Source::named(name).is_some_and(Source::may_stop)) && seen.cadence.epochs >= FEWEST_EPOCHS
}

/// The roundest interval that the message kept from `start` to `end`.
fn steady_interval(Seen { cadence, .. }: &Seen, start: Duration, end: Duration) -> Option<Duration> {
    let mean = cadence.mean_interval()?;
    let mut rounded = [1.0, 0.1, 0.01, 0.001].into_iter().map(|step| (mean / step).round() * step);
    let kept = rounded.find(|&one| one > 0.0 && cadence.fault(one, start.as_secs_f64(), end.as_secs_f64()).is_none());
    kept.map(|seconds| Duration::from_millis((seconds * 1e3).round() as u64))
}

/// The messages that the settings let come, although they may have been too rare for the window.
fn switched_on<'v>(
    variant: &'v Variant,
    settings: &IndexMap<String, SettingValue>,
    live: &Live,
    speaks_binary: bool,
) -> impl Iterator<Item = &'v Message> {
    let read =
        IndexMap::<String, f64>::from_iter(settings.iter().flat_map(|(name, value)| variant.numbers_in(name, value)));
    let value_of = |cell| read.get(&variant.field_name(cell)).copied();
    let values =
        Vec::from_iter(variant.fields.iter().enumerate().map(|(cell, field)| value_of(cell).unwrap_or(field.default)));
    let has_fix = live.has_fix(live.start) == Some(true);
    let is_on = |message: &&Message| {
        let rate_is_on =
            message.rate.is_none_or(|cell| value_of(cell).map_or(message.needs_fix && !has_fix, |rate| rate > 0.0));
        let is_its_protocol = is_binary(&message.name) == speaks_binary || message.name.starts_with("RTCM");
        message.supported
            && message.content.is_some()
            && is_its_protocol
            && rate_is_on
            && Condition::all_hold(&message.when, &values)
    };
    Vec::from_iter(variant.messages.iter().filter(is_on)).into_iter()
}

fn tracked_systems(variant: &Variant, live: &Live, now: Duration) -> Option<Vec<&'static str>> {
    let setting = variant.settings.iter().find(|setting| setting.effect == Some(Effect::Constellations))?;
    let is_tracked = |system: &&str| live.satellites(now).iter().any(|one| one.system == *system && one.cn0.is_some());
    let systems = Vec::from_iter(GLOBAL_SYSTEMS.into_iter().filter(is_tracked));
    let is_unreadable = variant.restorable(&setting.name)?.read == Read::Unreadable;
    (is_unreadable && live.has_fix(now) == Some(true) && !systems.is_empty()).then_some(systems)
}
