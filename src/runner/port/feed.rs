//! The corrections of one case: whole frames from a source, held until the line to the module is free.

use super::source::{Happened, Link, Source, Stream};
use crate::analysis::place;
use crate::analysis::rtk::Gga;
use crate::protocol::corrections::{self, Correction, Station};
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::framer::Framer;
use crate::runner::timing::{
    FIRST_OBSERVATIONS, FIRST_STATION, FRAME_WAITS, POSITION_UPLOAD, SOURCE_IS_QUIET, SOURCE_PAUSES,
};
use crate::scenario::action::Flow;
use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::Duration;

const MOST_WAITING: usize = 256;
/// Beyond these no rover is expected to fix: seconds of delay, and metres to the station.
const OLDEST: f64 = 5.0;
const FURTHEST: f64 = 30_000.0;
/// Metres by which a station's position may change unnoticed.
const STANDS_STILL: f64 = 0.01;

pub struct Feed {
    link: Link,
    /// The module's, for a link that does not know it.
    pub baud: u32,
    flow: Flow,
    framer: Framer,
    /// With the time at which each came.
    waiting: VecDeque<(Duration, Option<Correction>, Vec<u8>)>,
    /// The UTC of the last sound observations that the module got, in seconds of the day.
    pub passed_on: Option<f64>,
    station: Option<(Station, Vec<u8>)>,
    /// When the source first answered or failed.
    answered_at: Option<Duration>,
    observed_at: Option<Duration>,
    /// When the source counts as down, unless observations come.
    deadline: Duration,
    /// Why the link is not open.
    link_error: Option<String>,
    /// The rover's last GGA with a fix, and when it came.
    rover: Option<(Duration, Gga, Vec<u8>)>,
    upload_due: Duration,
    /// The first thing that was wrong with the corrections, and would excuse a rover.
    flaw: Option<String>,
    /// Why the source has been given up.
    failure: Option<String>,
}

impl Feed {
    pub(super) fn new(source: Arc<dyn Source>, baud: u32, now: Duration) -> Self {
        Self {
            link: Link::new(source, now),
            baud,
            flow: Flow::Off,
            framer: Framer::default(),
            waiting: VecDeque::new(),
            passed_on: None,
            station: None,
            answered_at: None,
            observed_at: None,
            deadline: Duration::MAX,
            link_error: None,
            rover: None,
            upload_due: Duration::ZERO,
            flaw: None,
            failure: None,
        }
    }

    pub fn name(&self) -> String {
        self.link.name()
    }

    /// None until the source has been reached.
    pub fn stream(&self) -> Option<&Stream> {
        self.link.stream()
    }

    pub fn station(&self) -> Option<Station> {
        self.station.as_ref().map(|(station, _)| *station)
    }

    pub fn has_delivered_since(&self, since: Duration) -> bool {
        self.station.is_some() && self.observed_at >= Some(since)
    }

    /// An error once the source has been given up.
    pub fn check(&self) -> io::Result<()> {
        self.failure.as_ref().map_or(Ok(()), |cause| Err(io::Error::other(self.about(cause))))
    }

    /// What would explain that a healthy rover has failed, or measured worse.
    pub fn flaw(&self, now: Duration) -> Option<String> {
        let is_paused = self.observed_at.is_none_or(|at| at + SOURCE_PAUSES < now);
        let lack = (is_paused || self.station.is_none()).then(|| self.lack());
        self.failure.clone().or(self.flaw.clone()).or(lack).map(|flaw| self.about(&flaw))
    }

    fn about(&self, cause: &str) -> String {
        format!("corrections from {}: {cause}", self.name())
    }

    fn lack(&self) -> String {
        let wants_position = self.stream().is_some_and(|stream| stream.takes_position) && self.rover.is_none();
        match (&self.link_error, self.observed_at) {
            (Some(error), _) => error.clone(),
            (None, None) if wants_position => "none came, and the module gave no GGA with a fix to upload".into(),
            (None, None) => "no observations came as RTCM 3 MSM".into(),
            (None, Some(_)) if self.station.is_none() => "no station position came (RTCM 1005 or 1006)".into(),
            (None, Some(_)) => "the source has gone quiet".into(),
        }
    }

    pub(super) fn set_flow(&mut self, flow: Flow, now: Duration) {
        self.flow = flow;
        self.waiting.clear();
        // A caster may send it only twice a minute, which would count as the rover's time.
        if let Some((station, frame)) = self.station.clone() {
            self.enqueue(now, Some(Correction::Station(station)), frame);
        }
    }

    /// Takes the module's frames.
    pub(super) fn see(&mut self, at: Duration, frame: &Frame<'_>) {
        if let Some(gga) = Gga::read(frame).filter(|gga| gga.position.is_some()) {
            self.rover = Some((at, gga, [frame.bytes, b"\r\n"].concat()));
        }
    }

    /// When there is next something to do, given when the line to the module is free.
    pub(super) fn next_due(&self, line_is_free: Duration) -> Option<Duration> {
        let frame = (!self.waiting.is_empty()).then_some(line_is_free);
        let deadline = self.answered_at.map(|_| self.deadline);
        frame.into_iter().chain(deadline).min().filter(|_| self.failure.is_none())
    }

    /// Waits for the source. It loses nothing if it is dropped.
    pub(super) async fn receive(&mut self, clock: impl Fn() -> Duration) {
        if self.failure.is_some() {
            return std::future::pending().await;
        }
        let mut bytes = Vec::new();
        let happened = self.link.next(clock(), &mut bytes).await;
        let (now, mut frames) = (clock(), Vec::new());
        self.framer.push(&bytes, |frame| {
            frames.extend((frame.kind == FrameKind::Rtcm3).then(|| (Correction::read(&frame), frame.bytes.to_vec())));
        });
        if self.answered_at.is_none() {
            self.answered_at = Some(now);
            self.deadline =
                now + if matches!(happened, Happened::Opened) { FIRST_OBSERVATIONS } else { SOURCE_IS_QUIET };
        }
        frames.into_iter().for_each(|(correction, frame)| self.take(now, correction, frame));
        match happened {
            Happened::Opened => (self.link_error, self.upload_due) = (None, now),
            Happened::Received => {}
            Happened::Failed(error) => {
                self.framer = Framer::default();
                self.link_error = Some(error.to_string());
                if error.kind() == ErrorKind::PermissionDenied {
                    self.deadline = now;
                }
            }
        }
    }

    /// Uploads the rover's position if that is due. It fails once, when the source is given up.
    pub(super) async fn keep_up(&mut self, now: Duration) -> io::Result<()> {
        if self.failure.is_some() {
            return Ok(());
        }
        let lacks_station = self.station.is_none() && self.answered_at.is_some_and(|at| at + FIRST_STATION < now);
        if now >= self.deadline || lacks_station {
            self.failure = Some(self.lack());
            self.waiting.clear();
            return self.check();
        }
        if let Some((_, _, gga)) = self.rover.as_ref().filter(|_| now >= self.upload_due)
            && self.link.upload(gga).await
        {
            self.upload_due = now + POSITION_UPLOAD;
        }
        Ok(())
    }

    /// The next frame for the module.
    pub(super) fn pop(&mut self, now: Duration) -> Option<Vec<u8>> {
        let before = self.waiting.len();
        self.waiting.retain(|(at, kind, _)| *at + FRAME_WAITS >= now || matches!(kind, Some(Correction::Station(_))));
        if self.waiting.len() < before {
            self.flaw.get_or_insert("more come than the line to the module can carry; raise its baud rate".into());
        }
        let (_, correction, mut frame) = self.waiting.pop_front()?;
        if let Flow::Corrupt(left @ 1..) = &mut self.flow {
            *left -= 1;
            corrections::spoil(&mut frame);
        } else if let Some(Correction::Observations { utc, .. }) = correction {
            self.passed_on = Some(utc);
        }
        Some(frame)
    }

    fn take(&mut self, now: Duration, correction: Option<Correction>, frame: Vec<u8>) {
        let flaw = match correction {
            Some(Correction::Station(station)) => {
                let before = self.station.replace((station, frame.clone()));
                self.station_flaw(station, before.map(|(station, _)| station))
            }
            Some(Correction::Observations { station, utc, .. }) => {
                self.deadline = now + SOURCE_IS_QUIET;
                let before = self.observed_at.replace(now);
                self.observation_flaw(now, station, utc, before)
            }
            None => None,
        };
        self.flaw = self.flaw.take().or(flaw);
        self.enqueue(now, correction, frame);
    }

    fn enqueue(&mut self, now: Duration, correction: Option<Correction>, frame: Vec<u8>) {
        if self.flow != Flow::Off {
            if self.waiting.len() == MOST_WAITING {
                self.waiting.pop_front();
            }
            self.waiting.push_back((now, correction, frame));
        }
    }

    fn station_flaw(&self, station: Station, before: Option<Station>) -> Option<String> {
        if before.is_some_and(|before| before.id != station.id || before.metres_to(station.ecef) > STANDS_STILL) {
            return Some("the station changed its number or its position during the case".into());
        }
        let metres = station.metres_to(place::ecef(self.rover.as_ref()?.1.position?));
        (metres > FURTHEST).then(|| format!("the station is {:.0} km from the module's fix", metres / 1e3))
    }

    fn observation_flaw(&self, now: Duration, id: u16, utc: f64, before: Option<Duration>) -> Option<String> {
        if let Some(station) = self.station().filter(|station| station.id != id) {
            return Some(format!("the position is of station {}, and the observations of {id}", station.id));
        }
        if let Some(pause) = before.map(|before| now - before).filter(|pause| *pause > SOURCE_PAUSES) {
            return Some(format!("they paused for {:.0} s", pause.as_secs_f64()));
        }
        let (seen_at, gga, _) = self.rover.as_ref()?;
        let age = corrections::age(utc, gga.utc? + now.saturating_sub(*seen_at).as_secs_f64());
        let side = if age > 0.0 { "behind" } else { "ahead of" };
        (age.abs() > OLDEST).then(|| format!("their time is {:.0} s {side} the module's", age.abs()))
    }
}
