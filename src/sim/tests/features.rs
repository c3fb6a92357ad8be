use super::*;
use crate::protocol::locus;
use crate::protocol::sentence::Sentence;
use rstest::rstest;

#[rstest]
#[case("0,31.8218,117.1153,50")]
#[case("1,31.8218,117.1153,31.8223,117.1153")]
#[case("2,31.8213,117.1143,31.8213,117.1163,31.8228,117.1153")]
#[case("3,31.8213,117.1148,31.8213,117.1158,31.8223,117.1158,31.8223,117.1148")]
fn a_geofence_is_left(#[case] shape: &str) {
    let mut bench = Bench::new("lc29h-aa");
    let states = |output: Output| [3, 4].map(|field| output.last("PQTMGEOFENCESTATUS", field).to_owned());
    let commands = format!("PQTMCFGGEOFENCE,W,1,1,0,{shape} PQTMCFGMSGRATE,W,PQTMGEOFENCESTATUS,1,1");
    assert_eq!(states(bench.after(&commands, 1.0)), ["0", "1"]);
    bench.stimulate("move 20 90");
    assert_eq!(states(bench.listen(10.0)), ["0", "2"]);
}

#[test]
fn the_odometer_adds_the_way_to_its_initial_distance() {
    let mut bench = Bench::new("lc29h-aa");
    assert_eq!(bench.after("PQTMCFGODO,W,1,10.5 PQTMCFGMSGRATE,W,PQTMODO,1,1", 5.0).last("PQTMODO", 4), "10.5");
    bench.stimulate("move 10");
    bench.listen(10.0);
    bench.stimulate("move 0");
    assert!((bench.listen(2.0).last("PQTMODO", 4).parse::<f64>().unwrap() - 110.5).abs() < 1.0);
    assert_eq!(bench.after("PQTMRESETODO", 1.0).last("PQTMODO", 4), "10.5");
}

#[test]
fn a_survey_ends_after_its_duration() {
    let mut bench = Bench::new("lc29h-da");
    let output = bench.after("PQTMCFGMSGRATE,W,PQTMSVINSTATUS,1,1 PQTMCFGSVIN,W,1,6,0,0,0,0", 4.0);
    assert_eq!(output.column("PQTMSVINSTATUS", 3), ["1", "1", "2", "2"]);
    assert_eq!(output.column("PQTMSVINSTATUS", 6), ["4", "5", "6", "6"]);
}

#[test]
fn the_static_threshold_holds_the_position() {
    let mut bench = Bench::new("lc29h-aa");
    bench.stimulate("move 1");
    let output = bench.after("PAIR070,12", 2.0);
    assert_eq!((output.column("GNRMC", 3)[0], output.last("GNRMC", 7)), (output.last("GNRMC", 3), "0.00"));
    assert_ne!(bench.after("PAIR070,8", 1.0).last("GNRMC", 7), "0.00");
}

#[test]
fn jamming_climbs_through_a_warning() {
    let mut bench = Bench::new("lc29h-aa");
    assert_eq!(bench.after("PAIR391,1", 1.0).starting("PAIRSPF"), ["PAIRSPF,1", "PAIRSPF5,1"]);
    bench.stimulate("jam on");
    assert_eq!(bench.listen(7.0).column("PAIRSPF,", 1), ["1", "2", "2", "2", "2", "3", "3"]);
}

#[rstest]
#[case("l26-lb", "GPTXT,01,01,02,ANTSTATUS=SHORT")]
#[case("l89-ha", "PQTMANTENNASTATUS,2,0,0")]
fn a_shorted_antenna_is_reported(#[case] id: &str, #[case] report: &str) {
    let mut bench = Bench::new(id);
    bench.stimulate("antenna short");
    assert!(bench.listen(2.0).count(report) > 0);
}

#[rstest]
#[case("PAIR902,1,1", 20)]
#[case("PAIR902,2,1 PAIR904,0,6", 3)]
#[case("PAIR902,4,1 PAIR904,1,11", 0)]
#[case("PAIR902,4,1 PAIR904,1,9", 20)]
#[case("PAIR902,8,1 PAIR904,2,45", 3)]
#[case("PAIR902,20,1 PAIR907", 1)]
fn locus_logs_by_its_triggers(#[case] setup: &str, #[case] records: usize) {
    let mut bench = Bench::new("rys3520");
    bench.stimulate("move 10");
    bench.ask(&format!("{setup} PAIR900,1"));
    bench.listen(19.0);
    bench.write(&sentence::encode("PAIR908,1"));
    let output = bench.listen(0.9);
    let dump = output.starting("PAIR");
    assert_eq!(output.starting("PAIR908,1"), [format!("PAIR908,1,{records},23")]);
    assert_eq!((output.count("PAIR908,2"), &dump[dump.len() - 2..]), (records, &["PAIR908,3", "PAIR001,908,0"][..]));
}

#[test]
fn a_pmtk_dump_holds_the_logged_fixes() {
    let mut bench = Bench::new("l76-lb");
    bench.after("PMTK185,0", 40.0);
    assert_eq!(bench.ask("PMTK185,1 PMTK183"), "PMTK001,185,3 PMTKLOG,1,1,b,31,15,0,0,1,2,0 PMTK001,183,3");
    bench.write(&sentence::encode("PMTK622,1"));
    let output = bench.listen(12.0);
    let records: Vec<_> = output.0.iter().flat_map(|body| locus::decode(Sentence::new(body))).collect();
    assert_eq!(records.iter().map(|(record, _)| record.unix_time - 1_749_974_400).collect::<Vec<_>>(), [16, 31]);
    assert!(records.iter().all(|(record, intact)| *intact && (record.latitude - 31.8218).abs() < 1e-4));
    assert_eq!(output.starting("PMTK").last(), Some(&"PMTK001,622,3"));
}
