//! The `listen` step, which judges the shared window and sends nothing.

use super::Steps;
use crate::analysis::against_rig::{AgainstRig, CLOCK_ERROR, Departure};
use crate::analysis::rules::{Rule, UTC_LEARNT_WITHIN};
use crate::protocol::gps_time::{self, LEAP_SECONDS};
use crate::record::{Limit, Measurement, Source, WireLine};
use crate::runner::error::CaseError;
use crate::runner::expect::{Messages, Only, Tally};
use crate::runner::listening::Window;
use crate::runner::port::Entry;
use crate::runner::timing::YOUNG_FIX;
use crate::runner::{Clock, Evidence};
use crate::scenario::action::Listen;
use crate::scenario::expectation::Form;
use indexmap::IndexSet;
use std::rc::Rc;
use std::time::Duration;

/// What one step makes of the window's frames.
struct Judge<'a> {
    messages: Messages,
    /// One for each item of `expect`, with the frame that broke it.
    tallies: Vec<(Tally<'a>, Option<WireLine>)>,
    /// Of the messages that `expect` names, those that came.
    came: IndexSet<&'a str>,
    only: Option<Only<'a>>,
    rig: Option<AgainstRig>,
    /// The rig's Unix time when the module's line was opened.
    unix_at_start: Option<f64>,
}

impl<'a> Judge<'a> {
    fn has_work(&self) -> bool {
        !self.tallies.is_empty() || self.only.is_some() || self.rig.is_some()
    }

    fn feed(&mut self, entry: &Entry) {
        if let Some(rig) = self.rig.as_mut()
            && entry.intact
        {
            rig.feed(&entry.frame(), self.unix_at_start.map(|start| start + entry.at.as_secs_f64()));
        }
        self.only.iter_mut().for_each(|only| only.feed(entry));
        for received in self.messages.of(entry) {
            for (tally, culprit) in &mut self.tallies {
                if let Form::Message(message) = tally.form()
                    && message.name == received.name
                {
                    self.came.insert(&message.name);
                    tally.feed(&received, None);
                    if tally.is_broken() && culprit.is_none() {
                        *culprit = Some(entry.wire_line());
                    }
                }
            }
        }
    }
}

impl Steps<'_, '_> {
    pub(super) async fn listen(&mut self, listen: &Listen) -> Result<(), CaseError> {
        let forms = || listen.expect.iter().flat_map(|expect| &expect.forms);
        let mut judge = Judge {
            messages: Messages::new(forms(), self.numbering()),
            tallies: forms().map(|form| (Tally::new(form), None)).collect(),
            came: IndexSet::new(),
            only: listen.only.as_deref().map(Only::new),
            rig: (!listen.limits.is_empty()).then(|| AgainstRig::new(self.slot.reference)),
            unix_at_start: self.slot.clock.map(|clock| self.unix_at_start(clock)),
        };
        let window = self.shared_window(listen.length, &mut judge).await?;
        let checks_before = self.checks.count();
        self.checks.add(window.judge(&listen.rules)?);
        self.judge_messages(listen, &judge)?;
        if let Some(only) = &judge.only {
            only.verdict()?;
            self.checks.add(1);
        }
        if let Some(rig) = &judge.rig {
            for (name, limit) in &listen.limits {
                if let Some(departure) = rig.departure(name) {
                    self.judge_departure(name, departure, *limit)?;
                }
            }
        }
        if self.checks.count() == checks_before {
            return Err(CaseError::skip(nothing_to_judge(listen, &judge, self.session.known_variant().is_some())));
        }
        Ok(())
    }

    fn unix_at_start(&self, clock: Clock) -> f64 {
        let start = match clock {
            Clock::Host => chrono::Utc::now() - self.session.now(),
            Clock::Simulated(start) => start,
        };
        start.timestamp_millis() as f64 / 1e3
    }

    /// Shows `judge` the window, which is opened if there is none yet that is long enough.
    async fn shared_window(&mut self, length: Duration, judge: &mut Judge<'_>) -> Result<Rc<Window>, CaseError> {
        if let Some(window) = self.listening.window(length) {
            if judge.has_work() {
                window.for_each(self.session, |entry| judge.feed(entry)).await?;
            }
            return Ok(window);
        }
        let window = if self.slot.source == Source::Replay {
            Window::read_log(self.session, |entry| judge.feed(entry)).await?
        } else {
            self.await_settled_fix().await?;
            let window = Window::record(self.session, length).await?;
            window.for_each(self.session, |entry| judge.feed(entry)).await?;
            window
        };
        self.listening.keep(window)
    }

    /// An earlier case may have restarted the module. One that has no fix, and gets none, is judged without.
    async fn await_settled_fix(&mut self) -> Result<(), CaseError> {
        let port = self.session.port_mut();
        port.catch_up().await?;
        if self.slot.provides_sky || port.monitor().fix().has_had_one {
            port.await_sky().await?;
        }
        let settled_at = port.monitor().fix().regained_at.map_or(Duration::ZERO, |at| at + YOUNG_FIX);
        Ok(port.pause_until(settled_at).await?)
    }

    fn judge_messages(&mut self, listen: &Listen, judge: &Judge<'_>) -> Result<(), CaseError> {
        for (expect, (tally, culprit)) in listen.expect.iter().zip(&judge.tallies) {
            if let Some(got) = tally.fault(0.0, 0.0) {
                let error = CaseError::mismatch(&expect.value, got).showing(culprit.clone());
                return Err(error.at(&expect.position, &self.case.scenario));
            }
            self.save_all(tally.saved());
            // An absence is evidence only beside output that came.
            let has_judged = tally.has_seen_any() || !tally.allows_more() && !judge.came.is_empty();
            if has_judged && expect.can_fail() {
                self.checks.add(1);
                if let Form::Message(message) = tally.form()
                    && tally.has_seen_any()
                {
                    self.checks.keep(|| Evidence::Seen(message.name.clone()));
                }
            }
        }
        Ok(())
    }

    fn judge_departure(&mut self, name: &str, departure: Departure, limit: Limit) -> Result<(), CaseError> {
        let Departure { value, unit, words } = departure;
        let limit = self.limit(name, limit);
        let is_allowed = limit.allows(Some(value));
        if !is_allowed && name == CLOCK_ERROR && self.may_lack_leap_seconds(value, limit) {
            return Err(CaseError::skip(format!(
                "the module has {words}, and may not have learnt the leap seconds yet; that takes up to 25 minutes of fix"
            )));
        }
        let value = Some((value * 1e3).round() / 1e3);
        self.result.measurements.push(Measurement {
            name: name.into(),
            unit: unit.into(),
            value,
            limit,
            ..Measurement::default()
        });
        self.checks.add(limit.is_set().into());
        if is_allowed { Ok(()) } else { Err(CaseError::mismatch(format!("{name} in {unit} {limit}"), words)) }
    }

    /// Firmware from before the last leap second is ahead until the satellites have told it the count.
    fn may_lack_leap_seconds(&self, ahead: f64, limit: Limit) -> bool {
        let Some(year) = self.session.known_variant().and_then(|variant| variant.facts.introduced) else {
            return false;
        };
        let lacking = LEAP_SECONDS - gps_time::leap_seconds(gps_time::first_of(year, 1));
        let fix_age = self.session.now() - self.session.monitor().fix().regained_at.unwrap_or_default();
        fix_age < Duration::from_millis(UTC_LEARNT_WITHIN as u64)
            && (1..=lacking).any(|seconds| limit.allows(Some(ahead - seconds as f64)))
    }
}

fn nothing_to_judge(listen: &Listen, judge: &Judge<'_>, knows_variant: bool) -> String {
    let forms = listen.expect.iter().flat_map(|expect| &expect.forms);
    let names = forms.filter_map(|form| if let Form::Message(message) = form { Some(&*message.name) } else { None });
    let either = |names: &IndexSet<&str>| Vec::from_iter(names.iter().copied()).join(" or ");
    if !listen.limits.is_empty() {
        format!("no fix came that tells {}", either(&listen.limits.keys().map(String::as_str).collect()))
    } else if listen.expect.is_empty() && !knows_variant && listen.rules.iter().all(|rule| rule.needs_variant()) {
        "needs a variant; name it with --variant".into()
    } else if listen.expect.is_empty() {
        let rules = Vec::from_iter(listen.rules.iter().map(Rule::to_string));
        format!("the output holds nothing to judge for {}", rules.join(" or "))
    } else if judge.came.is_empty() {
        format!("the module does not send {}", either(&names.collect()))
    } else {
        format!("no {} came in the state that this case is about", either(&judge.came))
    }
}
