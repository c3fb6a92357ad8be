use super::*;
use rstest::rstest;

#[rstest]
#[case("lc29h-aa", "GNGGA GNRMC GNGLL GNVTG GNGSA GPGSV GLGSV GAGSV GBGSV")]
#[case("lc29h-ea", "GNGGA GNRMC GNGLL GNVTG GNGSA GPGSV GLGSV GAGSV GBGSV GQGSV")]
#[case("l89-ha", "GNGGA GNRMC GNGLL GNVTG GNGSA GPGSV GAGSV GIGSV PQTMANTENNASTATUS")]
#[case("rys3520", "GNGGA GNRMC GNGLL GNVTG GNGSA GPGSV GLGSV GAGSV GBGSV")]
#[case("l76-lb", "GNRMC GNVTG GNGGA GNGSA GPGSV GLGSV GNGLL")]
#[case("lc86l", "GNRMC GNVTG GNGGA GNGSA GPGSV GLGSV GNGLL GPTXT")]
#[case("l30", "GPGGA GPGSA GPRMC GPGSV")]
fn sends_its_default_output(#[case] id: &str, #[case] addresses: &str) {
    assert_eq!(Bench::new(id).listen(6.0).addresses(), addresses);
}

#[rstest]
fn another_parser_reads_the_true_position(#[values("lc29h-aa", "lc29h-ba", "l89-ha", "l76-lb", "l30")] id: &str) {
    let site = "-33.86,-70.65,500".parse().unwrap();
    let mut parser = nmea::Nmea::default();
    let text = String::from_utf8(Bench::with(id, Options { site, ..Options::default() }).bytes(1.0)).unwrap();
    for line in text.lines().filter(|line| ["GGA", "RMC", "GLL", "VTG"].contains(&&line[3..6])) {
        parser.parse(line).unwrap();
    }
    assert!((parser.latitude.unwrap() + 33.86).abs() + (parser.longitude.unwrap() + 70.65).abs() < 2e-4);
    assert_eq!(format!("{} {}", parser.fix_date.unwrap(), parser.fix_time.unwrap()), "2025-06-15 08:00:00");
}

#[rstest]
#[case("lc29h-aa", "PAIR050,100", &[("GNGGA", 60), ("GNRMC", 60), ("GNGSA", 24), ("GNGLL", 0)])]
#[case("lc29h-aa", "PAIR062,0,3 PAIR062,6,1 PAIR062,4,0", &[("GNGGA", 2), ("GNZDA", 6), ("GNRMC", 0)])]
#[case("lc29h-aa", "PAIR100,0,0 PQTMCFGMSGRATE,W,PQTMEPE,2,2", &[("G", 0), ("PQTMEPE,2,", 3)])]
#[case("lc29h-aa", "PAIR100,2,0", &[("GNGSA", 0), ("GLGSA", 6)])]
#[case("lc29h-da LC29HDANR11A03S_RSA", "PAIR100,2,0", &[("GLGSA", 0), ("GNGGA", 6)])]
#[case("lc29h-aa", "PAIR066,0,0,0,1,0,0", &[("GBGGA", 6), ("GP", 0), ("GN", 0)])]
#[case("lc29h-aa", "PAIR432,1 PAIR436,1", &[("RTCM1077", 6), ("RTCM1074", 0), ("RTCM1117", 6), ("RTCM1020", 6)])]
#[case("lc29h-da", "PQTMCFGFIXRATE,W,100 PQTMCFGRCVRMODE,W,2", &[("G", 0), ("RTCM1005", 6), ("RTCM1074", 6)])]
#[case("lc29h-da", "PQTMCFGRCVRMODE,W,2 PQTMCFGRCVRMODE,W,1", &[("GNGGA", 6), ("RTCM", 0)])]
#[case("rys3520", "PAIR062,9,1 PAIR154,1", &[("GNGNS", 6), ("GARLM", 0)])]
#[case("l76-lb", "PMTK353,1,0,0,0,1 PMTK875,1,1", &[("GLGSV", 0), ("GNGGA", 6), ("PMTKLSC,18,1,18", 6)])]
#[case("l76-lb", "PMTK353,1,0,0,0,0 PMTK220,2000", &[("GPGGA", 3), ("GN", 0)])]
#[case("l30", "PSRF103,00,00,02,01 PSRF103,05,00,01,01", &[("GPGGA", 3), ("GPVTG", 6)])]
fn settings_decide_what_comes_in_six_seconds(
    #[case] id: &str,
    #[case] commands: &str,
    #[case] counts: &[(&str, usize)],
) {
    let output = Bench::new(id).after(commands, 6.0);
    for (start, count) in counts {
        assert_eq!(output.count(start), *count, "{start} among {}", output.addresses());
    }
}

#[rstest]
#[case("lc29h-ba", "PQTMCFGNMEADP,W,0,8,1,3,3,2", [0, 8, 3, 1])]
#[case("lc29h-aa", "PAIR051", [3, 6, 2, 3])]
#[case("l89-ha", "PAIR098,0", [3, 4, 2, 1])]
fn decimals_follow_the_setting(#[case] id: &str, #[case] command: &str, #[case] decimals: [usize; 4]) {
    let output = Bench::new(id).after(command, 1.0);
    assert_eq!(
        [1, 2, 8, 9].map(|field| output.last("GNGGA", field).split_once('.').map_or(0, |parts| parts.1.len())),
        decimals
    );
}

#[rstest]
#[case("PAIR072,40", 1, 40)]
#[case("PAIR058,37", 3, 37)]
fn masks_keep_satellites_out_of_the_fix(#[case] command: &str, #[case] column: usize, #[case] least: u32) {
    let output = Bench::new("rys3520").after(command, 1.0);
    let used: Vec<&str> = output
        .starting("GNGSA")
        .into_iter()
        .filter(|gsa| gsa.ends_with(",4"))
        .flat_map(|gsa| gsa.split(',').skip(3).take(12))
        .collect();
    let listed: Vec<&str> = output
        .starting("GBGSV")
        .into_iter()
        .flat_map(|gsv| gsv.rsplit_once(',').unwrap().0.split(',').skip(4))
        .collect();
    let passes = |satellite: &[&str]| satellite[column].parse::<u32>().unwrap() >= least;
    assert!(listed.chunks(4).all(|satellite| used.contains(&satellite[0]) == passes(satellite)), "{output:?}");
    assert!(listed.chunks(4).any(passes) && !listed.chunks(4).all(passes));
}

#[rstest]
#[case("lc29h-aa", "PAIR051", "2")]
#[case("lc29h-aa", "PAIR410,0", "1")]
#[case("lc29h-aa", "PAIR400,0", "1")]
#[case("lc29h-aa", "PAIR080,1", "1")]
#[case("lc29h-aa", "PQTMCFGSBAS,W,0", "1")]
#[case("lc29h-aa", "PAIR072,90", "0")]
#[case("lc29h-ea", "PAIR051", "1")]
fn quality_follows_sbas(#[case] id: &str, #[case] command: &str, #[case] quality: &str) {
    assert_eq!(Bench::new(id).after(command, 1.0).last("GNGGA", 6), quality);
}

#[test]
fn a_single_band_has_no_l5() {
    let mut bench = Bench::new("lc29h-aa");
    let l5 = |output: Output| output.starting("GPGSV").iter().any(|gsv| gsv.ends_with(",8"));
    assert!(l5(bench.listen(1.0)));
    assert!(!l5(bench.after("PAIR382,1 PAIR003 PAIR104,0 PAIR002", 1.0)));
}

#[test]
fn a_blocked_sky_gives_the_forms_without_a_fix() {
    let mut bench = Bench::new("lc29h-aa");
    bench.listen(0.5);
    bench.stimulate("sky blocked");
    assert_eq!(
        bench.listen(1.0).0[..5],
        [
            "GNGGA,080001.000,,,,,0,00,99.99,,M,,M,,",
            "GNRMC,080001.000,V,,,,,,,150625,,,N,V",
            "GNGLL,,,,,080001.000,V,N",
            "GNVTG,,T,,M,,N,,K,N",
            "GNGSA,A,1,,,,,,,,,,,,,99.99,99.99,99.99,1",
        ]
    );
    bench.stimulate("sky open");
    assert_eq!(bench.listen(3.0).column("GNRMC", 2), ["V", "A", "A"]);
}

#[test]
fn the_debug_log_is_binary_between_whole_sentences() {
    let output = Bench::new("lc29h-aa").after("PQTMDEBUGON", 3.0);
    assert!(output.count("stray") > 0 && output.count("GNGGA") == 3);
}
