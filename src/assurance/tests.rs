use super::*;
use crate::device::Profiles;
use crate::protocol::command::Command;
use crate::record::Source;
use crate::record::journal::Event;
use crate::runner::Evidence::{self, Absent, Accepted, Refused, Seen, Unanswered};
use crate::runner::{Job, Slot, run_module};
use crate::sim::{Module, Options};
use crate::transport::Simulated;
use clap::ValueEnum;
use rstest::rstest;
use std::cell::RefCell;
use std::collections::HashSet;
use std::sync::LazyLock;

static PROFILES: LazyLock<Profiles> = LazyLock::new(|| Profiles::load(&[]).unwrap());

fn sent(body: &str) -> Command {
    Command::Sentence(body.into())
}

#[rstest]
#[case::accepted(vec![Accepted(sent("PAIR058,15"))], "PAIR058", true)]
#[case::only_refused(vec![Refused(sent("PAIR058,8"))], "PAIR058", false)]
#[case::unanswered_and_unchecked(vec![Seen("GGA".into()), Unanswered(sent("PQTMCOLD"))], "PQTMCOLD", false)]
#[case::unanswered_then_checked(vec![Unanswered(sent("PQTMCOLD")), Seen("GGA".into())], "PQTMCOLD", true)]
#[case::range_end(vec![Accepted(sent("PAIR058,37"))], "PAIR058 min_snr 37", true)]
#[case::inside_the_range(vec![Accepted(sent("PAIR058,36"))], "PAIR058 min_snr 37", false)]
#[case::one_beyond(vec![Refused(sent("PAIR058,38"))], "PAIR058 min_snr 38", true)]
#[case::far_beyond(vec![Refused(sent("PAIR058,99"))], "PAIR058 min_snr 38", false)]
#[case::refused_for_another_cause(vec![Refused(sent("PAIR058,38,0"))], "PAIR058 min_snr 38", false)]
#[case::unsupported(vec![Refused(sent("PQTMCFGSVIN,R"))], "PQTMCFGSVIN", true)]
#[case::seen(vec![Seen("ZDA".into())], "ZDA", true)]
#[case::absent(vec![Absent("ZDA".into())], "ZDA", false)]
fn counts_only_what_was_shown(#[case] evidence: Vec<Evidence>, #[case] item: &str, #[case] is_covered: bool) {
    let lacks = |cases: &[Vec<Evidence>]| {
        let all = coverage(&PROFILES.variant("lc29h-aa").unwrap(), cases);
        [all.commands, all.range_ends, all.refusals, all.messages].iter().any(|one| one.missing.contains(&item.into()))
    };
    assert!(lacks(&[]));
    assert_eq!(lacks(&[evidence]), !is_covered);
}

#[test]
fn shards_cover_between_them_what_one_run_would() {
    let variant = PROFILES.variant("l89-ha").unwrap();
    let cases = [vec![Accepted(sent("PAIR058,9"))], vec![Accepted(sent("PAIR059")), Seen("GGA".into())]];
    assert_eq!(coverage(&variant, &cases[..1]).joined(coverage(&variant, &cases[1..])), coverage(&variant, &cases));
}

#[rstest]
#[case("lc29h-aa", "range-end PAIR058 min_snr refuses 9", "PAIR058,9", "PAIR058,10")]
#[case("lc29h-aa", "range-end PAIR058 min_snr accepts 38", "PAIR058,38", "PAIR058,39")]
#[case("lc29h-aa", "range-end PAIR062 selector accepts 9", "PAIR062,9,1", "PAIR062,8,1")]
#[case("lc29h-aa", "range-end PAIR066 gps accepts 2", "PAIR066,2,0,0,0,0,0", "PAIR066,2,0,1,1,1,1")]
#[case("lc29h-aa", "wrongly-refused PAIR066 with 0,0,0,1,0,0", "PAIR066,0,0,0,1,0,0", "PAIR066,0,1,0,0,0,0")]
#[case("rys3520", "range-end PAIR050 fix_interval refuses 1000", "PAIR050,1000", "PAIR050,999")]
#[case("l76-lb", "range-end PMTK386 static_threshold accepts 2.1", "PMTK386,2.1", "PMTK386,2.2")]
fn a_defect_moves_one_value(#[case] id: &str, #[case] name: &str, #[case] moved: &str, #[case] kept: &str) {
    let sound = PROFILES.variant(id).unwrap();
    let mutant = defects(&sound).iter().find(|defect| defect.name == name).unwrap().planted_in(&sound);
    let takes = |variant: &Variant, body: &str| {
        variant.command(&sent(body).name()).unwrap().forms.iter().any(|form| form.accept(&sent(body)).is_some())
    };
    assert_ne!(takes(&sound, moved), takes(&mutant, moved));
    assert_eq!(takes(&sound, kept), takes(&mutant, kept));
}

#[rstest]
fn every_defect_has_its_own_name_and_changes_the_module(
    #[values("lc29h-aa", "lc29h-ea", "l89-ha", "rys3520", "l76-lb", "l30")] id: &str,
) {
    let (sound, mut names) = (PROFILES.variant(id).unwrap(), HashSet::new());
    for defect in defects(&sound) {
        let Variant { commands, settings, fields, messages, constellations, traits, .. } = defect.planted_in(&sound);
        let same_input = commands == sound.commands && settings == sound.settings && fields == sound.fields;
        let same_output =
            messages == sound.messages && constellations == sound.constellations && traits == sound.traits;
        assert!(!(same_input && same_output), "{}", defect.name);
        assert!(names.insert(defect.name.clone()), "{}", defect.name);
    }
}

#[test]
fn every_kind_is_planted() {
    let variant = PROFILES.variant("lc29h-aa").unwrap();
    let planted = defects(&variant).into_iter().filter(|defect| exclusion(&variant, &defect.name).is_none());
    let mut kinds: Vec<Kind> = planted.map(|defect| defect.kind).collect();
    kinds.dedup();
    assert_eq!(kinds, Kind::value_variants());
}

#[test]
fn every_built_in_exclusion_names_a_defect() {
    let variants = PROFILES.variants();
    let names: Vec<Vec<String>> =
        variants.iter().map(|variant| defects(variant).into_iter().map(|defect| defect.name).collect()).collect();
    for variant in variants {
        let family = || variants.iter().zip(&names).filter(|(one, _)| one.family == variant.family);
        for pattern in variant.not_verified.iter().flat_map(|one| &one.defects) {
            assert!(family().flat_map(|(_, names)| names).any(|name| glob_matches(pattern, name)), "{pattern}");
        }
    }
}

/// It reports a version that has no overlay, holds an owner's settings, and is run with every risk or with none.
#[rstest]
fn firmware_that_the_runner_does_not_know_is_left_as_found(
    #[values(Source::Simulator, Source::Custom)] source: Source,
) {
    let plan = crate::scenario::load_builtin("scenarios".as_ref(), &PROFILES).unwrap();
    let mut job = Job::new(&plan, &PROFILES);
    job.selection.skip_tags.push("measure".into());
    let known =
        PROFILES.variants().iter().flat_map(|one| one.firmwares().into_iter().map(move |version| (one, version)));
    let changes = crate::parallel::on_cores(&Vec::from_iter(known), |&(variant, version)| {
        let owned = variant.with_readings(&["owner-settings".into()]).unwrap();
        let mut played = owned.with_firmware(version).unwrap();
        played.firmware.clone_from(&variant.firmware);
        let options = Options::default();
        let slot = Slot { source, ..simulate::simulated_slot(variant, &options, job.profiles) };
        simulate::virtual_time().unwrap().block_on(async {
            let mut module = Simulated::new(Module::new(played.into(), options));
            let defaults = RefCell::new(Vec::new());
            let report = |event| {
                if let Event::Left(left) = event {
                    defaults.replace(left.defaults);
                }
            };
            let passed = run_module(&job, &slot, &mut module, None, &report).await.len();
            assert!(passed > 100, "{version}: {passed}");
            // Where that risk is allowed, a setting whose query goes unanswered is lost, and the report says so.
            let is_told = |change: &String| defaults.borrow().iter().any(|name| change.starts_with(name));
            let mut changes = module.module().changes();
            changes.retain(|change| !(source == Source::Simulator && is_told(change)));
            Vec::from_iter(changes.iter().map(|change| format!("{version}: {change}")))
        })
    });
    assert_eq!(changes.concat(), [""; 0]);
}
