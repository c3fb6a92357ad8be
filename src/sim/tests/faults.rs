use super::*;
use rstest::rstest;

fn faulty(fault: &str) -> Bench {
    Bench::with("lc29h-aa", Options { faults: vec![fault.parse().unwrap()], ..Options::default() })
}

#[rstest]
#[case("lost-reply=1", "")]
#[case("corrupt-reply=1", "PAIR001,059,0")]
#[case("duplicate-reply=1", "PAIR001,059,0 PAIR059,9 PAIR001,059,0 PAIR059,9")]
#[case("delayed-reply=2s", "")]
#[case("busy=1", "PAIR001,059,5")]
#[case("ack-only", "PAIR001,059,0")]
#[case("nmea-only", "")]
#[case("hang=0s", "")]
fn replies_go_wrong(#[case] fault: &str, #[case] replies: &str) {
    assert_eq!(faulty(fault).ask("PAIR059"), replies);
}

#[rstest]
#[case("garbage=1", "stray", 9..100)]
#[case("cut-sentence=1", "stray", 9..12)]
#[case("missed-epoch=0.5", "GNGGA", 1..9)]
#[case("frozen-clock", "GNGGA,080000.000", 10..11)]
#[case("reboot=4s", "PAIR011", 2..3)]
#[case("hang=4s", "GNGGA", 4..5)]
fn output_goes_wrong(#[case] fault: &str, #[case] start: &str, #[case] count: std::ops::Range<usize>) {
    let output = faulty(fault).listen(9.9);
    assert!(count.contains(&output.count(start)), "{}", output.count(start));
}

#[test]
fn a_position_is_frozen_or_moved() {
    let latitudes = |mut bench: Bench| {
        Vec::from_iter(bench.listen(5.5).column("GNGGA", 2).iter().map(|text| text.parse::<f64>().unwrap()))
    };
    let (sound, frozen) = (latitudes(Bench::new("lc29h-aa")), latitudes(faulty("frozen-position")));
    assert!(sound[0] != sound[5] && frozen == [sound[0]; 6]);
    assert!((sound[0] - latitudes(faulty("bias=1855.3"))[0] - 1.0).abs() < 1e-3);
}

#[test]
fn a_power_cycle_ends_a_hang() {
    let mut bench = faulty("hang=4s");
    bench.listen(9.0);
    assert_eq!(bench.cycle_power().count("PAIR011"), 1);
}

#[rstest]
#[case("lost", "unknown fault")]
#[case("busy=2", "at most 1")]
#[case("hang=5", "needs a unit")]
#[case("legal=1", "takes no amount")]
fn a_bad_fault_is_refused(#[case] text: &str, #[case] cause: &str) {
    assert!(text.parse::<crate::sim::Fault>().unwrap_err().contains(cause));
}
