//! From fix to fix: the position follows speed and course, and nothing jumps.

use super::epoch::Epoch;
use super::finding::{Findings, Rule};
use super::tolerance::Streak;
use crate::analysis::place::{self, METRES_A_DEGREE, length, over_ground};
use crate::analysis::reading::{Clock, Quantity};

/// Over a longer step, the velocities at its ends say little of the way between.
const LONGEST_STEP: f64 = 2.1;
/// A new fix may leap while it converges, for this many seconds.
const CONVERGING: f64 = 10.0;
/// Metres, and metres for each unit of HDOP, that reflections can move a fix in one step.
const JUMP: [f64; 2] = [50.0, 20.0];
/// A fix's height is less sure than its position by this factor.
const HEIGHT_NOISE: f64 = 2.0;
/// No civil receiver works beyond these, in m/s and m/s².
const TOP_SPEED: f64 = 600.0;
const TOP_ACCELERATION: f64 = 50.0;
/// In m/s. Few messages tell the vertical speed.
const TOP_CLIMB: f64 = 50.0;
/// The track is judged in legs of this many seconds,
const LEG: f64 = 3.0;
/// each of which may end this many metres for each unit of HDOP, and this share of its length, from where it should.
const WANDER: f64 = 5.0;
const LEG_SHARE: f64 = 0.25;

#[derive(Clone, Copy)]
struct Point {
    place: [f64; 2],
    /// Metres that the last digit of the position stands for.
    resolution: f64,
    /// Of a 3D fix.
    height: Option<f64>,
    speed: Option<f64>,
    course: Option<f64>,
    /// At least 1.
    hdop: f64,
}

impl Point {
    fn of(epoch: &Epoch) -> Option<Self> {
        let value = |quantity| epoch.values.value(quantity);
        let is_3d = value(Quantity::Dimensions) != Some(2.0) && value(Quantity::Used).is_none_or(|used| used > 3.0);
        Some(Self {
            place: epoch.values.place()?,
            resolution: epoch.values.get(Quantity::Latitude)?.step * METRES_A_DEGREE,
            height: value(Quantity::Height).or(value(Quantity::Altitude)).filter(|_| is_3d),
            speed: value(Quantity::Speed),
            course: value(Quantity::Course),
            hdop: value(Quantity::Hdop).unwrap_or(2.0).max(1.0),
        })
    }
}

/// Metres east and north.
#[derive(Default)]
struct Leg {
    seconds: f64,
    moved: [f64; 2],
    /// By speed and course.
    reckoned: [f64; 2],
    /// Metres covered at a known speed on an unknown course.
    undirected: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Age {
    NoFix,
    /// The time of the first fix.
    Since(f64),
    /// Also a fix that the stream began with.
    #[default]
    Converged,
}

#[derive(Default)]
pub struct Track {
    last: Option<Point>,
    /// Seconds since `last`, over epochs that had no position message with a position.
    since_last: f64,
    age: Age,
    leg: Leg,
    off_track: Streak,
}

impl Track {
    pub fn forget(&mut self) {
        *self = Self { age: self.age, ..Self::default() };
    }

    /// Takes every position message, also while the rules on whole epochs rest.
    pub fn note_fix(&mut self, has_fix: Option<bool>, time: Option<f64>) {
        self.age = match (has_fix, time, self.age) {
            (Some(false), ..) => Age::NoFix,
            (Some(true), Some(time), Age::NoFix) => Age::Since(time),
            (_, Some(time), Age::Since(first)) if Quantity::Time.difference(time, first).abs() > CONVERGING => {
                Age::Converged
            }
            (.., age) => age,
        };
    }

    pub fn feed(&mut self, epoch: &Epoch, findings: &mut Findings) {
        let Some(step) = epoch.step.filter(|_| epoch.has_fix()) else {
            self.forget();
            self.last = Point::of(epoch);
            return;
        };
        self.since_last += step;
        let Some(point) = Point::of(epoch) else { return };
        let seconds = std::mem::take(&mut self.since_last);
        match self.last.replace(point) {
            Some(last) if seconds <= LONGEST_STEP && self.age == Age::Converged => {
                let moved = over_ground(last.place, point.place);
                findings.judged(Rule::ValueJumps);
                match jump(last, point, moved, seconds) {
                    Some(what) => {
                        let at = Clock(epoch.time.unwrap_or_default().value);
                        findings.add(Rule::ValueJumps, epoch.offset, format_args!("{what} in {seconds:.1} s, at {at}"));
                        self.leg = Leg::default();
                    }
                    None => self.follow([last, point], moved, seconds, epoch, findings),
                }
            }
            _ => self.leg = Leg::default(),
        }
    }

    fn follow(&mut self, ends: [Point; 2], moved: [f64; 2], seconds: f64, epoch: &Epoch, findings: &mut Findings) {
        let (leg, [_, point]) = (&mut self.leg, ends);
        // Where the speed comes less often than the position, one end stands for the whole step.
        let with_speed = ends.iter().filter(|end| end.speed.is_some()).count();
        if with_speed == 0 {
            *leg = Leg::default();
            return;
        }
        for end in ends {
            let way = end.speed.unwrap_or_default() * seconds / with_speed as f64;
            match end.course.map(|course| course.to_radians().sin_cos()) {
                Some((east, north)) => leg.reckoned = [leg.reckoned[0] + way * east, leg.reckoned[1] + way * north],
                None => leg.undirected += way,
            }
        }
        leg.moved = [leg.moved[0] + moved[0], leg.moved[1] + moved[1]];
        leg.seconds += seconds;
        if leg.seconds < LEG - 1e-3 {
            return;
        }
        let Leg { seconds, moved, reckoned, undirected } = std::mem::take(leg);
        let apart = length([moved[0] - reckoned[0], moved[1] - reckoned[1]]);
        let allowed = WANDER * point.hdop + 2.0 * point.resolution + LEG_SHARE * length(moved).max(length(reckoned));
        findings.judged(Rule::TrackDisagrees);
        if self.off_track.persists(apart > allowed + undirected) {
            let at = Clock(epoch.time.unwrap_or_default().value);
            let [moved, reckoned] = [moved, reckoned].map(place::in_words);
            let detail = format_args!(
                "in the {seconds:.0} s to {at} the position moves {moved}, but by speed and course {reckoned}"
            );
            findings.add(Rule::TrackDisagrees, epoch.offset, detail);
        }
    }
}

/// What changed more between two fixes than it can.
fn jump(last: Point, point: Point, moved: [f64; 2], seconds: f64) -> Option<String> {
    let noise = JUMP[0] + JUMP[1] * last.hdop.max(point.hdop);
    let speeds = last.speed.zip(point.speed);
    let top_speed = speeds.map_or(TOP_SPEED, |(last, now)| 2.0 * last.max(now));
    if length(moved) > noise + 2.0 * point.resolution + top_speed * seconds {
        return Some(format!("the position jumps {}", place::in_words(moved)));
    }
    if let Some((last, now)) = last.height.zip(point.height)
        && (now - last).abs() > HEIGHT_NOISE * noise + TOP_CLIMB * seconds
    {
        return Some(format!("the height jumps from {last:.1} to {now:.1} m"));
    }
    let (last, now) = speeds?;
    ((now - last).abs() > TOP_ACCELERATION * seconds.max(1.0))
        .then(|| format!("the speed jumps from {last:.1} to {now:.1} m/s"))
}
