//! Rovers, bases and poor sources, on the virtual clock.

use crate::assurance::simulate::{simulated_slot, virtual_time};
use crate::device::Variant;
use crate::protocol::corrections::{Correction, Station};
use crate::protocol::frame::FrameKind;
use crate::protocol::framer::Framer;
use crate::record::journal::{Assembly, Event};
use crate::record::{ModuleRun, Outcome, Run};
use crate::runner::{CorrectionSource, Job, Rovers, Slot, Stream, run_module};
use crate::sim::world::Enu;
use crate::sim::{Module, Options};
use crate::suite::Suite;
use crate::transport::{Simulated, Transport};
use rstest::rstest;
use std::cell::RefCell;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use tokio::time::Instant;

const FIXES: &str = "{ name: fixes, needs: [corrections], steps: [{ wait_for: { message: GGA, fields: { quality: 4 } }, within: 40s }] }";
const PLAIN: &str = "{ name: plain, steps: [{ observe: 3s, expect: { message: GGA, fields: { quality: [1, 2] } } }] }";
const IN_BASE_MODE: &str =
    "{ name: base, needs: [base], steps: [{ wait_for: { message: GGA, fields: { quality: 4 } } }] }";
const SURVEY: &str = "{ name: survey, steps: [{ wait_for: { message: GGA, fields: { quality: 4 } } }, \
    { rtk_survey: 20s, limits: { fixed_horizontal95: ..50, fixed_vertical95: ..100 } }] }";

fn suite(cases: &[&str]) -> Suite {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("s.yaml");
    std::fs::write(&path, format!("name: s\ncases:\n- {}", cases.join("\n- "))).unwrap();
    Suite::load(&[path], &[]).unwrap()
}

/// A simulated module, and what was written to it and when.
struct Watched {
    module: Simulated,
    written: Vec<(Instant, Vec<u8>)>,
}

#[async_trait::async_trait(?Send)]
impl Transport for Watched {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        self.module.read(buffer).await
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.written.push((Instant::now(), bytes.into()));
        self.module.write(bytes).await
    }
}

async fn run(job: &Job<'_>, slot: Slot, played: Arc<Variant>, options: Options) -> (ModuleRun, Watched) {
    let assembly = RefCell::new(Assembly::new(Run { modules: vec![ModuleRun::default()], ..Run::default() }));
    let mut module = Watched { module: Simulated::new(Module::new(played, options)), written: Vec::new() };
    run_module(job, &slot, &mut module, None, &|event: Event| assembly.borrow_mut().apply(0, event)).await;
    (assembly.into_inner().finish(None).modules.remove(0), module)
}

fn outcomes(module: &ModuleRun) -> Vec<(&str, Outcome)> {
    module.cases.iter().map(|case| (&*case.id.name, case.outcome)).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    DownAtFirst,
    Down,
    Refuses,
    ClosesOnce,
    QuietAfter(u64),
    Late,
    FarAway,
    NoStation,
    OtherStation,
}

#[derive(Debug)]
struct Source {
    base: Arc<Variant>,
    flaw: Flaw,
    opened: AtomicUsize,
}

struct Flawed {
    base: Simulated,
    flaw: Flaw,
    framer: Framer,
    start: Instant,
}

#[async_trait::async_trait(?Send)]
impl CorrectionSource for Source {
    fn name(&self) -> String {
        "it".into()
    }

    async fn open(&self, now: Duration) -> io::Result<Stream> {
        let (earlier, mut options) = (self.opened.fetch_add(1, Ordering::Relaxed), Options::default());
        match self.flaw {
            Flaw::DownAtFirst if earlier < 2 => return Err(io::Error::other("down")),
            Flaw::Down => return Err(io::Error::other("down")),
            Flaw::Refuses => return Err(io::Error::new(io::ErrorKind::PermissionDenied, "refused")),
            Flaw::Late => options.start -= Duration::from_secs(60),
            Flaw::FarAway => options.site = options.site.displaced(Enu { north: 80e3, ..Enu::default() }),
            _ => {}
        }
        let flaw = if earlier > 0 && matches!(self.flaw, Flaw::ClosesOnce | Flaw::QuietAfter(_)) {
            Flaw::None
        } else {
            self.flaw
        };
        let base = Simulated::new(Module::base_near(self.base.clone(), &options, now));
        Ok(Stream::new(Flawed { base, flaw, framer: Framer::default(), start: Instant::now() }))
    }
}

#[async_trait::async_trait(?Send)]
impl Transport for Flawed {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        let mut bytes = Vec::new();
        self.base.read(&mut bytes).await?;
        match (self.flaw, self.start.elapsed().as_secs()) {
            (Flaw::ClosesOnce, 4..) => return Err(io::Error::other("closed")),
            (Flaw::QuietAfter(seconds), now) if now >= seconds => {}
            (Flaw::NoStation | Flaw::OtherStation, _) => {
                self.framer.push(&bytes, |frame| match Correction::read(&frame) {
                    Some(Correction::Station(_)) if self.flaw == Flaw::NoStation => {}
                    Some(Correction::Station(station)) => buffer.extend(Station { id: 7, ..station }.frame().unwrap()),
                    _ => buffer.extend(frame.bytes),
                })
            }
            _ => buffer.extend(bytes),
        }
        Ok(())
    }

    async fn write(&mut self, _: &[u8]) -> io::Result<()> {
        panic!("only a caster is written to");
    }
}

/// An EA at this baud rate. Returns also how often the source was opened.
fn run_rover(cases: &[&str], flaw: Flaw, baud: u32) -> (ModuleRun, Watched, usize) {
    let (suite, options) = (suite(cases), Options { baud: Some(baud), ..Options::default() });
    let [rover, base] = ["lc29h-ea", "lc29h-da"].map(|id| suite.profiles.variant(id).unwrap());
    let source = Arc::new(Source { base, flaw, opened: AtomicUsize::new(0) });
    let slot = simulated_slot(&rover, &options, &suite.profiles);
    let slot = Slot { baud: Some(baud), corrections: Some(source.clone()), ..slot };
    let (record, module) = virtual_time().unwrap().block_on(run(&suite.job(), slot, rover, options));
    (record, module, source.opened.load(Ordering::Relaxed))
}

#[rstest]
#[case(Flaw::None, "", 1)]
#[case(Flaw::DownAtFirst, "", 3)]
#[case(Flaw::ClosesOnce, "", 2)]
#[case(Flaw::Down, "corrections from it: down", 5)]
#[case(Flaw::Refuses, "corrections from it: refused", 1)]
#[case(Flaw::QuietAfter(0), "no observations came", 1)]
#[case(Flaw::QuietAfter(4), "the source has gone quiet", 1)]
#[case(Flaw::Late, "their time is 60 s behind the module's", 1)]
#[case(Flaw::FarAway, "the station is 80 km from", 1)]
#[case(Flaw::NoStation, "no station position came", 1)]
#[case(Flaw::OtherStation, "the position is of station 7, and the observations of 3335", 1)]
fn a_poor_source_is_the_fault_of_the_rig(#[case] flaw: Flaw, #[case] error: &str, #[case] tries: usize) {
    let (rover, _, opened) = run_rover(&[PLAIN, FIXES], flaw, 115_200);
    let outcome = if error.is_empty() { Outcome::Pass } else { Outcome::Error };
    assert_eq!(outcomes(&rover), [("fixes", outcome), ("plain", Outcome::Pass)], "{:?}", rover.cases);
    assert!(rover.cases[0].problems.iter().take(1).all(|one| one.message.contains(error)), "{:?}", rover.cases[0]);
    assert!((tries..=tries + usize::from(flaw == Flaw::Down)).contains(&opened), "{opened}");
}

#[test]
fn a_case_that_outlasts_its_source_does_not_pass_and_the_next_tries_again() {
    let short = "{ name: short, needs: [corrections], steps: [{ wait: 5s }, { wait_for: GGA }] }";
    let (rover, ..) = run_rover(&[short, FIXES], Flaw::QuietAfter(4), 115_200);
    assert_eq!(outcomes(&rover), [("short", Outcome::Error), ("fixes", Outcome::Pass)]);
}

#[test]
fn a_failure_on_a_line_that_is_too_slow_is_the_fault_of_the_rig() {
    let fails = "{ name: a, needs: [corrections], steps: [{ wait: 20s }, { assert: '{now}', is: 0 }] }";
    assert_eq!(run_rover(&[fails], Flaw::None, 115_200).0.cases[0].outcome, Outcome::Fail);
    let case = run_rover(&[fails], Flaw::None, 2400).0.cases.remove(0);
    assert!(case.outcome == Outcome::Error && case.problems[0].message.contains("raise its baud rate"), "{case:?}");
}

#[rstest]
fn whole_frames_go_out_at_the_pace_of_the_line_and_only_in_their_case(#[values(4800, 115_200)] baud: u32) {
    let asks = "{ name: asks, needs: [corrections], steps: [{ repeat: 30, steps: [{ send: PAIR051, expect: 'PAIR051,?' }, \
        { wait: 90ms }] }, { corrections: off }, { send: 'PAIR062,1,0' }, { wait: 5s }] }";
    let (rover, module, _) = run_rover(&[asks, PLAIN], Flaw::None, baud);
    assert_eq!(outcomes(&rover), [("asks", Outcome::Pass), ("plain", Outcome::Pass)], "{:?}", rover.cases);
    let (mut is_stopped, mut frames, mut line_is_free) = (false, 0, module.written[0].0);
    for (at, bytes) in &module.written {
        is_stopped |= bytes.starts_with(b"$PAIR062,1,0");
        if !bytes.starts_with(b"$") {
            let mut kinds = Vec::new();
            Framer::default().push(bytes, |frame| kinds.push((frame.kind, frame.bytes.len())));
            assert_eq!(kinds, [(FrameKind::Rtcm3, bytes.len())]);
            assert!(!is_stopped && *at >= line_is_free);
            line_is_free = *at + Duration::from_secs_f64(bytes.len() as f64 * 10.0 / f64::from(baud));
            frames += 1;
        }
    }
    assert!(frames >= 15, "{frames}");
}

#[rstest]
#[case::as_specified("lc29h-da", "", true)]
#[case::found_as_a_base("lc29h-da", "owner-base-station", true)]
#[case::rare_station("lc29h-ea", "rare-rtcm", true)]
#[case::position_waits_for_a_reboot("lc29h-da", "waits-for-reboot", false)]
#[case::silent_on_its_rtcm_settings("lc29h-ea", "LC29HEANR11A03S_RSA", true)]
#[case::no_base_mode("lc29h-aa", "", false)]
fn a_base_serves_without_saving_and_is_put_back(
    #[case] id: &str,
    #[case] plays: &str,
    #[case] has_base_mode: bool,
    #[values(true, false)] is_surveyed: bool,
) {
    let own = "{ name: own, steps: [{ send: PAIR051, expect: 'PAIR051,?' }] }";
    let (suite, options) = (suite(&[own, IN_BASE_MODE, SURVEY]), Options::default());
    let (job, [rover, base]) = (suite.job(), ["lc29h-ba", id].map(|id| suite.profiles.variant(id).unwrap()));
    let played = match plays {
        "" => base.clone(),
        firmware if firmware.starts_with("LC") => base.with_firmware(firmware).unwrap().into(),
        reading => base.with_readings(&[reading.into()]).unwrap().into(),
    };
    let (rovers, mut ends) = Rovers::new("base", 1, true);
    let slot = |variant| simulated_slot(variant, &options, &suite.profiles);
    let reference = slot(&base).reference.filter(|_| is_surveyed);
    let base_slot = Slot { corrections: None, rovers: Some(rovers.into()), reference, ..slot(&base) };
    let rover_slot = Slot { corrections: Some(Arc::new(ends.remove(0))), ..slot(&rover) };
    let ((rover, _), (base, module)) = virtual_time().unwrap().block_on(async {
        tokio::join!(
            run(&job, rover_slot, rover.clone(), options.clone()),
            run(&job, base_slot, played, options.clone())
        )
    });

    let in_base_mode = if has_base_mode { Outcome::Pass } else { Outcome::Skipped };
    let expected = [("base", in_base_mode), ("survey", Outcome::Pass), ("own", Outcome::Pass)];
    assert_eq!(outcomes(&rover), expected, "{:?} {:?}", rover.cases, base.notes);
    assert_eq!(rover.cases[1].measurements[1].name.ends_with("(precision)"), !is_surveyed);
    assert_eq!(outcomes(&base), [("own", Outcome::Pass), ("base", Outcome::Skipped), ("survey", Outcome::Skipped)]);
    assert_eq!(module.module.module().changes(), [""; 0]);
    let saves =
        |bytes: &[u8]| ["$PQTMSAVEPAR", "$PAIR513", "$PAIR511"].iter().any(|save| bytes.starts_with(save.as_bytes()));
    assert!(!module.written.iter().any(|(_, bytes)| saves(bytes)));
}

#[rstest]
#[case::misplaced("bias=200", "its fix lies 200")]
#[case::height_above_sea_level("legal", "not above sea level")]
#[case::hangs("hang=20s", "the base has stopped sending")]
#[case::reboots("reboot=20s", "the station changed")]
fn a_faulty_base_is_a_rig_error_for_its_rover(#[case] fault: &str, #[case] error: &str) {
    // The geoid is far above the ellipsoid there.
    let (suite, options) = (suite(&[SURVEY]), Options { site: "30,-15,100".parse().unwrap(), ..Options::default() });
    let (job, variant) = (suite.job(), suite.profiles.variant("lc29h-da").unwrap());
    let (rovers, mut ends) = Rovers::new("base", 1, true);
    let slot = simulated_slot(&variant, &options, &suite.profiles);
    let reference = Some([30.0, -15.0, if fault == "legal" { options.site.altitude() } else { 100.0 }]);
    let base_slot = Slot { corrections: None, rovers: Some(rovers.into()), reference, ..slot.clone() };
    let rover_slot = Slot { corrections: Some(Arc::new(ends.remove(0))), ..slot };
    let faulty = Options { faults: vec![fault.parse().unwrap()], ..options.clone() };
    let ((rover, _), (base, _)) = virtual_time().unwrap().block_on(async {
        tokio::join!(run(&job, rover_slot, variant.clone(), options), run(&job, base_slot, variant.clone(), faulty))
    });
    let case = &rover.cases[0];
    assert!(case.outcome == Outcome::Error && case.problems[0].message.contains(error), "{case:?}");
    assert_eq!(
        outcomes(&base).contains(&("keeps running as a base", Outcome::Fail)),
        fault.starts_with("reboot"),
        "{base:?}"
    );
}
