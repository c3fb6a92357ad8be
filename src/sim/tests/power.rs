use super::*;
use rstest::rstest;

#[rstest]
#[case("lc29h-aa", "PAIR004", 0.4..2.0)]
#[case("lc29h-aa", "PQTMWARM", 13.5..19.0)]
#[case("lc29h-aa", "PAIR006", 22.5..30.0)]
#[case("l76-lb", "PMTK103", 31.0..40.5)]
fn each_start_loses_the_fix_for_its_own_time(
    #[case] id: &str,
    #[case] command: &str,
    #[case] seconds: std::ops::Range<f64>,
) {
    for seed in 0..5 {
        let mut bench = Bench::with(id, Options { seed, ..Options::default() });
        bench.listen(0.15 + 0.2 * seed as f64);
        bench.write(&sentence::encode(command));
        let sent = bench.now;
        for status in ["V", "A"] {
            assert!((0..900).any(|_| bench.listen(0.05).column("GNRMC", 2).contains(&status)));
        }
        assert!(seconds.contains(&(bench.now - sent).as_secs_f64()), "{:?}", bench.now - sent);
    }
}

#[test]
fn a_cold_start_forgets_the_date() {
    assert_eq!(Bench::new("lc29h-aa").after("PAIR006", 1.0).last("GNRMC", 9), "060180");
}

#[rstest]
#[case::backup_survives_a_reboot("PQTMSRR", false, "20", "0")]
#[case::nothing_unsaved_survives_power_loss("PAIR051", true, "9", "0")]
#[case("PQTMSAVEPAR", true, "20", "1")]
#[case("PAIR513", true, "20", "1")]
#[case::restoring_waits_for_a_reboot("PQTMSAVEPAR PQTMRESTOREPAR", false, "20", "1")]
#[case("PQTMSAVEPAR PQTMRESTOREPAR PQTMSRR", false, "9", "0")]
#[case("PQTMSAVEPAR PAIR007", true, "9", "0")]
fn settings_last_as_their_storage_does(
    #[case] then: &str,
    #[case] cycle: bool,
    #[case] snr: &str,
    #[case] odometer: &str,
) {
    let mut bench = Bench::new("lc29h-aa");
    bench.ask(&format!("PAIR058,20 PQTMCFGODO,W,1,0 {then}"));
    if cycle {
        bench.cycle_power();
    }
    assert_eq!(bench.ask("PAIR059 PQTMCFGODO,R"), format!("PAIR001,059,0 PAIR059,{snr} PQTMCFGODO,OK,{odometer},0.0"));
}

#[test]
fn a_baud_rate_applies_after_a_reboot_or_at_once() {
    let mut bench = Bench::new("lc29h-aa");
    assert_eq!(bench.ask("PAIR864,0,0,9600 PAIR865,0,0"), "PAIR001,864,0 PAIR001,865,0 PAIR865,9600");
    assert_eq!(bench.module.baud(), 115_200);
    bench.cycle_power();
    assert_eq!(bench.module.baud(), 9600);
    let mut bench = Bench::new("l76-lb");
    assert_eq!((bench.ask("PMTK251,38400").as_str(), bench.module.baud()), ("", 38_400));
    bench.ask("PMTK104");
    assert_eq!(bench.module.baud(), 9600);
}

#[rstest]
#[case("l89-ha", "PQTMVER,MODULE_L89HANR01A06S,2022/07/28,18:27:04")]
#[case("l76-lb", "PMTK011,MTKGPS")]
#[case("l30", "PSRF150,1")]
fn boots_with_its_banner(#[case] id: &str, #[case] first: &str) {
    assert_eq!(Bench::new(id).cycle_power().0.iter().find(|body| *body != "stray").unwrap(), first);
}

#[rstest]
#[case("lc29h-aa", "PAIR003", "")]
#[case("lc29h-aa", "PAIR382,1 PAIR003", "PAIR001,002,0")]
#[case::a_restart_ends_the_lock("lc29h-aa", "PAIR382,1 PAIR004 PAIR003", "")]
#[case("lc29h-aa", "PQTMGNSSSTOP", "PAIR001,002,0")]
#[case("l89-ha", "PAIR003", "PAIR001,002,0")]
fn engine_off_may_leave_it_deaf(#[case] id: &str, #[case] commands: &str, #[case] reply: &str) {
    let mut bench = Bench::new(id);
    assert_eq!(bench.after(commands, 3.0).addresses(), "");
    assert_eq!(bench.ask("PAIR002"), reply);
    assert_eq!(bench.listen(2.0).count("GNGGA") > 0, !reply.is_empty());
}

#[test]
fn backup_mode_ends_with_its_timer() {
    let mut bench = Bench::new("lc29h-aa");
    assert_eq!(bench.ask("PAIR650,10 PAIR051"), "PAIR001,650,0 PAIR650,10");
    assert_eq!(bench.listen(8.0).addresses(), "");
    let output = bench.listen(3.5);
    assert_eq!((output.count("PAIR011,001"), output.last("GNRMC", 2)), (1, "A"));
}

#[test]
fn any_byte_ends_standby() {
    let mut bench = Bench::new("l76-lb");
    assert_eq!(bench.after("PMTK161,0", 5.0).addresses(), "");
    assert_eq!(bench.module.next_event(), None);
    bench.write(b"x");
    assert_eq!(bench.listen(3.0).last("GNRMC", 2), "A");
}

#[test]
fn periodic_mode_alternates_and_uses_its_second_times_without_a_fix() {
    let mut bench = Bench::new("rys3520");
    let awake = |bench: &mut Bench| (0..300).filter(|_| bench.listen(1.0).count("GNGGA") > 0).count();
    bench.ask("PAIR690,2,5,10,20,10");
    assert!((90..=120).contains(&awake(&mut bench)));
    bench.stimulate("sky blocked");
    assert!((190..=210).contains(&awake(&mut bench)));
}
