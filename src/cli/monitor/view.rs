//! What the monitor shows, in words, whether on the screen or in plain lines.

use crate::analysis::live::{Live, Satellite};
use crate::analysis::reading::{Clock, Quantity};
use crate::analysis::rules::Findings;
use crate::device::Variant;
use crate::protocol::words;
use crate::report::text::{self, printable};
use crate::runner::Adhoc;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

const LOG_LINES_KEPT: usize = 200;
/// Longer than the pause between two epochs.
const SILENCE: Duration = Duration::from_secs(3);

pub struct View {
    pub title: String,
    live: Rc<RefCell<Live>>,
    pub elapsed: Duration,
    baud: Option<u32>,
    variant: Option<Arc<Variant>>,
    findings: Findings,
    /// Commands, replies and events, the latest last.
    pub log: VecDeque<String>,
    /// Commands that wait to be sent.
    pub typed: VecDeque<String>,
    /// A replayed log has ended, and the view stays as it was then.
    pub has_ended: bool,
}

impl View {
    pub fn new(title: String, module: &mut Adhoc<'_>) -> Self {
        let mut view = Self {
            title,
            live: module.view(),
            elapsed: Duration::ZERO,
            baud: module.baud(),
            variant: module.variant().ok(),
            findings: Findings::default(),
            log: VecDeque::new(),
            typed: VecDeque::new(),
            has_ended: false,
        };
        module.notes().iter().for_each(|note| view.log(format!("note: {}", words::explain(note))));
        view
    }

    pub fn update(&mut self, module: &mut Adhoc<'_>) {
        self.baud = module.baud();
        self.findings.merge(module.take_findings(), |_| {});
        module.take_faults().into_iter().for_each(|fault| self.log(fault));
    }

    pub fn end_log(&mut self, module: &mut Adhoc<'_>) {
        self.update(module);
        self.log("the log has ended".into());
        self.has_ended = true;
    }

    pub fn set_elapsed(&mut self, elapsed: Duration) {
        if !self.has_ended {
            self.elapsed = elapsed;
        }
    }

    pub fn log(&mut self, line: String) {
        if self.log.len() == LOG_LINES_KEPT {
            self.log.pop_front();
        }
        self.log.push_back(printable(&line));
    }

    fn now(&self) -> Duration {
        self.live.borrow().start + self.elapsed
    }

    fn value(&self, quantity: Quantity) -> Option<f64> {
        self.live.borrow().value(quantity, self.now())
    }

    pub fn has_fix(&self) -> bool {
        let live = self.live.borrow();
        live.has_fix(self.now()) == Some(true) && live.silence(self.now()) < SILENCE
    }

    pub fn fix(&self) -> String {
        let (live, now) = (self.live.borrow(), self.now());
        if live.silence(now) >= SILENCE {
            return format!("no output for {} s", live.silence(now).as_secs());
        }
        let kind = match (live.has_fix(now), live.gga_quality(now)) {
            (_, Some(6.0)) => return "dead reckoning".into(),
            (None, _) => return "no message tells the fix".into(),
            (Some(false), _) => return "no fix".into(),
            (_, Some(4.0)) => ", RTK fixed",
            (_, Some(5.0)) => ", RTK float",
            _ if self.value(Quantity::Differential) == Some(1.0) => ", differential",
            _ => "",
        };
        let dimensions = self.value(Quantity::Dimensions).map(|count| format!("{count}D ")).unwrap_or_default();
        let hdop = self.value(Quantity::Hdop).map(|hdop| format!(", HDOP {hdop:.2}")).unwrap_or_default();
        format!("{dimensions}fix{kind}{hdop}")
    }

    /// None without a fix, when modules repeat an old one.
    pub fn position(&self) -> Option<String> {
        let (latitude, longitude) = self.value(Quantity::Latitude).zip(self.value(Quantity::Longitude))?;
        self.has_fix().then(|| format!("{latitude:.7}, {longitude:.7}"))
    }

    pub fn altitude_and_speed(&self) -> Option<String> {
        let altitude = self.value(Quantity::Altitude).map(|metres| format!("{metres:.1} m above sea level"));
        let speed = self.value(Quantity::Speed).map(|speed| format!("{speed:.1} m/s"));
        Some(Vec::from_iter(altitude.into_iter().chain(speed)).join(", "))
            .filter(|text| self.has_fix() && !text.is_empty())
    }

    pub fn time(&self) -> Option<String> {
        let date = self.value(Quantity::Date).and_then(|days| chrono::NaiveDate::from_epoch_days(days as i32));
        let date = date.map(|date| format!("{date} ")).unwrap_or_default();
        self.value(Quantity::Time).map(|time| format!("{date}{} UTC", Clock(time)))
    }

    pub fn line_load(&self) -> String {
        let (live, now) = (self.live.borrow(), self.now());
        match self.baud {
            Some(baud) => format!("{:.0}% of {baud} baud", 100.0 * live.line_load(baud, now)),
            None => format!("{:.0} bytes/s", live.bytes_a_second(now)),
        }
    }

    /// Those with a signal, by system and number.
    pub fn tracked(&self) -> Vec<Satellite> {
        let live = self.live.borrow();
        let mut tracked = Vec::from_iter(live.satellites(self.now()).iter().filter(|one| one.cn0.is_some()).cloned());
        tracked.iter_mut().for_each(|one| one.system = printable(&one.system));
        tracked.sort_by(|one, other| (&one.system, one.id).cmp(&(&other.system, other.id)));
        tracked
    }

    pub fn satellite_counts(&self) -> Option<String> {
        let in_view = self.live.borrow().satellites(self.now()).len();
        let what =
            if self.variant.as_ref().is_some_and(|variant| variant.facts.counts_signals) { " signals" } else { "" };
        let used = self.value(Quantity::Used).map(|used| format!("{used}{what} used"));
        let seen = (in_view > 0).then(|| format!("{in_view} in view, {} tracked", self.tracked().len()));
        Some(Vec::from_iter(seen.into_iter().chain(used)).join(", ")).filter(|text| !text.is_empty())
    }

    /// Of each message that has come more than once.
    pub fn rates(&self) -> Vec<String> {
        let live = self.live.borrow();
        let is_reply = |name: &str| {
            let Some(variant) = &self.variant else { return false };
            variant.command(name).is_some() || variant.sends_only_when_asked(name)
        };
        let output = live.messages.iter().filter(|(name, _)| !is_reply(name));
        let rates = output.filter_map(|(name, seen)| Some((printable(name), seen.rate(self.now())?)));
        rates
            .map(|(name, rate)| match rate {
                0.0 => format!("{name} stopped"),
                0.75.. => format!("{name} {} Hz", if rate < 1.25 { 1.0 } else { (rate * 2.0).round() / 2.0 }),
                _ => format!("{name} every {:.0} s", 1.0 / rate),
            })
            .collect()
    }

    /// Faults come first. Each is its rule's name, and a line.
    pub fn findings(&self) -> Vec<(String, String)> {
        let lines = self.findings.so_far().iter().map(|finding| {
            let (rule, times) = (finding.rule.to_string(), text::count(finding.count as usize, "time"));
            let line = printable(&format!("{} {rule}, {times}: {}", finding.severity, finding.example()));
            (rule, line)
        });
        lines.collect()
    }
}
