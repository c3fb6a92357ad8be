//! Snapshots of simulated modules, run on those and on others.

use super::Snapshot;
use crate::assurance::other_value;
use crate::assurance::simulate::virtual_time;
use crate::device::{Profiles, Variant};
use crate::record::Outcome;
use crate::record::journal::Event;
use crate::runner::{self, Adhoc, Job};
use crate::scenario::{self, Plan};
use crate::sim::Options;
use crate::suite::target::Target;
use rstest::rstest;
use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

struct Bench {
    profiles: Profiles,
    variant: Arc<Variant>,
}

impl Bench {
    fn new(id: &str) -> Self {
        let profiles = Profiles::load(&[]).unwrap();
        Self { variant: profiles.variant(id).unwrap(), profiles }
    }

    fn target(&self, played: &Variant, seed: u64) -> Target {
        Target::simulated(&self.variant, played.clone().into(), Options { seed, ..Options::default() }, &self.profiles)
    }

    fn snapshot(&self, played: &Variant) -> (Snapshot, Plan) {
        let snapshot = virtual_time().unwrap().block_on(async {
            let (mut transport, slot) = self.target(played, 0).open().await.unwrap();
            let mut module = Adhoc::connect(&slot, &self.profiles, &mut *transport).await.unwrap();
            Snapshot::take(&mut module, Duration::from_secs(12)).await.unwrap()
        });
        assert_eq!(snapshot.faults(), [""; 0]);
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("snapshot.yaml");
        std::fs::write(&path, snapshot.scenario()).unwrap();
        let plan = scenario::load(&[path], &self.profiles, &Default::default());
        let plan = plan.unwrap_or_else(|errors| panic!("{errors:?}\n{}", snapshot.scenario()));
        (snapshot, plan)
    }

    /// The cases that do not pass.
    fn run(&self, plan: &Plan, played: &Variant, seed: u64) -> Vec<(Outcome, String)> {
        let found = RefCell::new(Vec::new());
        let report = |event| match event {
            Event::Case(case) if case.outcome != Outcome::Pass => {
                found.borrow_mut().push((case.outcome, format!("{}: {}", case.id.name, case.reason())));
            }
            _ => {}
        };
        virtual_time().unwrap().block_on(async {
            let (mut transport, slot) = self.target(played, seed).open().await.unwrap();
            runner::run_module(&Job::new(plan, &self.profiles), &slot, &mut *transport, None, &report).await;
        });
        found.into_inner()
    }

    fn fails(&self, plan: &Plan, played: &Variant) -> bool {
        self.run(plan, played, 1).iter().any(|(outcome, _)| *outcome == Outcome::Fail)
    }
}

#[rstest]
fn it_passes_its_own_unit_and_fails_one_that_differs_in_any_setting(
    #[values(
        "lc29h-aa", "lc29h-ba", "lc29h-da", "lc29h-ea", "lc79h-al", "l89-ha", "rys3520", "l76-lb", "lc86l", "l30"
    )]
    id: &str,
) {
    let bench = Bench::new(id);
    let good = &*bench.variant;
    let (snapshot, plan) = bench.snapshot(good);
    (0..3).for_each(|seed| assert_eq!(bench.run(&plan, good, seed), []));
    let (mut tried, mut wrong) = (0, Vec::new());
    for (cell, field) in good.fields.iter().enumerate() {
        let name = good.field_name(cell);
        let Some(setting) = good.restorable(&good.settings[field.setting].name) else { continue };
        // A circle has one point, and the way to another protocol is no setting that a module starts with.
        let is_unused = name.starts_with("geofence") && name.ends_with(['1', '2', '3']) || name == "line.nmea";
        let is_of_a_silent_message = name.ends_with(".checksum") && good.fields[cell - 1].default == 0.0;
        let is_checked = !setting.is_temporary && snapshot.checks(setting) && !is_unused && !is_of_a_silent_message;
        let Some(value) = other_value(field).filter(|_| is_checked) else { continue };
        let mut other = good.clone();
        other.saved.push((cell, value));
        let (_, others_plan) = bench.snapshot(&other);
        let own = bench.run(&others_plan, &other, 1);
        if !bench.fails(&plan, &other) || !bench.fails(&others_plan, good) || !own.is_empty() {
            wrong.push(format!("{name} = {value}: {own:?}"));
        }
        tried += 1;
    }
    assert!(tried > 10 && wrong.is_empty(), "{tried} tried: {wrong:#?}");
}

#[rstest]
#[case("lc29h-aa", "pps_type (no query tells it)")]
#[case("l30", "dgps_source")]
#[case("l30", "nmea_rate[GLL]")]
#[case("l76-lb", "min_snr")]
fn it_says_what_it_cannot_check(#[case] id: &str, #[case] setting: &str) {
    let bench = Bench::new(id);
    let scenario = bench.snapshot(&bench.variant).0.scenario();
    assert!(scenario.lines().any(|line| line.starts_with("# Not checked:") && line.contains(setting)), "{scenario}");
}

#[rstest]
fn it_holds_for_every_firmware_and_reading(
    #[values("lc29h-aa", "lc29h-ea", "l89-ha", "rys3520", "l76-lb", "l30")] id: &str,
) {
    let bench = Bench::new(id);
    let (_, usual) = bench.snapshot(&bench.variant);
    for version in bench.variant.firmwares() {
        let played = bench.variant.with_firmware(version).unwrap();
        assert_eq!(bench.run(&bench.snapshot(&played).1, &played, 1), [], "{version}");
        assert!(played.firmware == bench.variant.firmware || bench.fails(&usual, &played), "{version}");
    }
    for (reading, _) in bench.variant.readings() {
        let played = bench.variant.with_readings(&[reading.into()]).unwrap();
        assert_eq!(bench.run(&bench.snapshot(&played).1, &played, 1), [], "{reading}");
    }
}

#[test]
fn a_base_station_passes_its_own() {
    let bench = Bench::new("lc29h-da");
    let mut base = (*bench.variant).clone();
    for cell in 0..base.fields.len() {
        match &*base.field_name(cell) {
            name if name.starts_with("nmea_rate") || name == "rtcm_mode" => base.saved.push((cell, 0.0)),
            "rtcm_station" => base.saved.push((cell, 1.0)),
            _ => {}
        }
    }
    let (snapshot, plan) = bench.snapshot(&base);
    assert!(snapshot.scenario().contains("RTCM1074\", interval: 1s") && !snapshot.scenario().contains("needs:"));
    assert_eq!(bench.run(&plan, &base, 1), []);
}
