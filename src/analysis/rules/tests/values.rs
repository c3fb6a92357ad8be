//! One healthy drive in every sentence, and what a single wrong value in it is called.

use super::*;

/// North at 10 m/s on Tuesday 2024-03-19. It shares no code with the simulator.
const EPOCH: &str = "GNGGA,{time},{lat},N,01131.000000,E,1,06,1.20,545.400,M,46.900,M,, \
    GNRMC,{time},A,{lat},N,01131.000000,E,19.438,0.00,190324,,,A,V \
    GNGLL,{lat},N,01131.000000,E,{time},A,A \
    GNVTG,0.00,T,,M,19.438,N,36.000,K,A \
    GNGSA,A,3,01,02,03,04,05,06,,,,,,,2.00,1.20,1.60,1 \
    GPGSV,2,1,06,01,{elevation},{azimuth},{cn0},02,20,060,40,03,30,120,41,04,40,180,42,1 \
    GPGSV,2,2,06,05,50,240,43,06,60,300,44,1 \
    GNZDA,{time},19,03,2024,, \
    GNGST,{time},2.0,4.0,3.0,0.0,4.0,3.0,12.0 \
    PQTMPVT,1,{tow},20240319,{time},,3,06,18,{degrees},11.51666667,545.400,46.900,10.000,0.000,0.000,10.000,0.00,1.20,2.00 \
    PQTMVEL,1,{time},10.000,0.000,0.000,10.000,10.000,0.00,0.1,0.1,1.0 \
    PQTMDOP,1,{tow},2.50,2.00,1.50,1.60,1.20,0.96,0.72 \
    PQTMEPE,2,4.000,3.000,12.000,5.000,13.000 \
    PQTMPL,1,{tow},5.00,1,1,7840,5880,23520,100,100,100,,, ";

/// Metres in a minute of latitude at 48 degrees.
const MINUTE: f64 = 1853.2;

fn fill(template: &str, second: u32) -> String {
    let minutes = 7.0 + 10.0 * f64::from(second) / MINUTE;
    let values = [
        ("{time}", format!("12{:02}{:02}.000", second / 60, second % 60)),
        ("{late}", format!("20{:02}{:02}.000", second / 60, second % 60)),
        ("{tow}", ((216_018 + second) * 1000).to_string()),
        ("{lat}", format!("48{minutes:09.6}")),
        ("{degrees}", format!("{:.8}", 48.0 + minutes / 60.0)),
        ("{cn0}", (30 + second % 2).to_string()),
        ("{elevation}", (10 + second / 100).to_string()),
        ("{azimuth}", (100 + second / 100).to_string()),
    ];
    values.iter().fold(template.into(), |text, (name, value)| text.replace(name, value))
}

/// The messages `only` (all, if empty), with each `from>to` of `edits` made in the seconds `when`.
pub fn drive(seconds: u32, only: &str, edits: &str, when: impl Fn(u32) -> bool) -> String {
    let is_wanted = |sentence: &&str| only.is_empty() || only.split(' ').any(|name| sentence.contains(name));
    let right = Vec::from_iter(EPOCH.split_whitespace().filter(is_wanted)).join(" ") + " ";
    let wrong = edits.split_whitespace().fold(right.clone(), |text, edit| {
        let (from, to) = edit.split_once('>').unwrap();
        assert!(text.contains(from), "{from}");
        text.replace(from, to)
    });
    (0..seconds).map(|second| fill(if when(second) { &wrong } else { &right }, second)).collect()
}

pub fn variant() -> OutputFacts {
    let standard = "GGA RMC GLL VTG GSA GSV ZDA GST PQTMPVT PQTMVEL PQTMDOP PQTMEPE PQTMPL";
    OutputFacts { documented: standard.split(' ').map(String::from).collect(), forbidden: Vec::new(), ..facts() }
}

/// The findings are of `rule` alone, and the first is put in these `words`.
#[track_caller]
pub fn assert_found(findings: &[Finding], rule: Rule, words: &str) {
    assert!(matches!(findings, [one] if one.rule == rule && one.example().contains(words)), "{findings:#?}");
}

#[rstest]
fn a_healthy_drive_is_judged_by_every_rule(#[values(None, Some(variant()))] facts: Option<OutputFacts>) {
    let mut stream_rules = StreamRules::new(facts.as_ref());
    feed(&mut stream_rules, &drive(900, "", "", |_| true));
    assert_eq!(stream_rules.finish(), []);
    let on_values = [EpochDisagrees, TimeDisagrees, DopDisagrees, SatellitesDisagree, ErrorsDisagree];
    let over_time = [TrackDisagrees, ValueJumps, ValueFrozen, MessageStops];
    assert!(on_values.iter().chain(&over_time).all(|&rule| stream_rules.applied().contains(rule)));
}

#[test]
fn a_rule_with_nothing_to_judge_is_not_applied() {
    let mut stream_rules = StreamRules::new(None);
    feed(&mut stream_rules, &drive(20, "GGA", "", |_| true));
    assert_eq!(stream_rules.finish(), []);
    let idle = [EpochDisagrees, DopDisagrees, SatellitesDisagree, ErrorsDisagree, TrackDisagrees, ValueFrozen];
    assert_eq!(Vec::from_iter(idle.iter().filter(|&&rule| stream_rules.applied().contains(rule))), [&NoFrames; 0]);
}

#[rstest]
#[case::zda_clock("", "ZDA,{time}>ZDA,{late}", TimeDisagrees, "8 hours ahead")]
#[case::gst_clock("RMC GST", "GST,{time}>GST,{late}", TimeDisagrees, "GST gives")]
#[case::week_rollover("", "19,03,2024>03,08,2004", EpochDisagrees, "1024 weeks early")]
#[case::leap_seconds("PVT", ",06,18,>,06,0,", TimeDisagrees, "GPS time less UTC as 0 s, and it is 18 s")]
#[case::time_of_week("RMC DOP", "DOP,1,{tow}>DOP,1,216000", TimeDisagrees, "PQTMDOP")]
#[case::longitude("", "11.51666667>-11.51666667", EpochDisagrees, "PQTMPVT gives")]
#[case::frozen_position("", "GLL,{lat}>GLL,4807.000000", EpochDisagrees, "GLL gives")]
#[case::altitude("", "545.400,46.900>545.410,46.900", EpochDisagrees, "PQTMPVT gives")]
#[case::separation("", "M,46.900>M,-46.900", EpochDisagrees, "PQTMPVT gives")]
#[case::knots_as_metres("RMC VTG", "19.438,N,36.000>10.000,N,18.520", EpochDisagrees, "VTG gives")]
#[case::course("RMC VTG", "VTG,0.00>VTG,1.00", EpochDisagrees, "VTG gives")]
#[case::north_as_east("GGA VEL", "{time},10.000,0.000>{time},0.000,10.000", EpochDisagrees, "PQTMVEL gives")]
#[case::climb("PVT VEL", "46.900,10.000,0.000,0.000>46.900,10.000,0.000,0.100", EpochDisagrees, "")]
#[case::two_dimensions("", "GSA,A,3>GSA,A,2", EpochDisagrees, "GSA gives")]
#[case::no_fix_in_gsa("GGA GSA", "GSA,A,3>GSA,A,1", EpochDisagrees, "GSA gives")]
#[case::differential("GGA RMC", "E,1,06>E,2,06", EpochDisagrees, "RMC gives")]
#[case::hdop("GGA GSA", "06,1.20>06,1.30", DopDisagrees, "GSA gives")]
#[case::pdop_below_hdop("GGA GSA", "2.00,1.20,1.60>1.60,1.20,2.00", DopDisagrees, "by its")]
#[case::tdop("GGA DOP", "2.00,1.50>2.00,0.15", DopDisagrees, "PDOP and TDOP")]
#[case::count("GGA GSA", "1,06,1.20>1,16,1.20", SatellitesDisagree, "GGA counts 16 satellites in use, but GSA lists 6")]
#[case::counts("GGA PVT", "3,06,18>3,01,18", SatellitesDisagree, "PQTMPVT gives")]
#[case::not_in_view("", "04,05,06,,>04,05,07,,", SatellitesDisagree, "GPS satellite 7, which is not in view")]
#[case::centimetres("GGA GST PL", "7840,5880,23520>784,588,2352", ErrorsDisagree, "PQTMPL")]
#[case::error_2d("GGA EPE", "5.000,13.000>12.000,17.000", ErrorsDisagree, "north and east errors")]
#[case::ellipse("GGA GST", "2.0,4.0,3.0,0.0>2.0,40.0,30.0,0.0", ErrorsDisagree, "GST gives")]
#[case::backwards(
    "RMC",
    "19.438,0.00>19.438,180.00",
    TrackDisagrees,
    "30.0 m north, but by speed and course 30.0 m south"
)]
#[case::kilometres_as_knots("RMC", "19.438>36.000", TrackDisagrees, "by speed and course")]
#[case::position_stands("RMC", "{lat}>4807.000000", TrackDisagrees, "by speed and course")]
#[case::signals_stand("", "{cn0}>30", ValueFrozen, "no satellite's C/N0 has changed for 30 s")]
#[case::rollover_everywhere("RMC", "190324>030804", EarlyDate, "1024 weeks early, for the date 2024-03-19")]
#[case::impossible("GGA EPE", "EPE,2,4.000>EPE,2,-4.000", FieldValue, "cannot be")]
fn a_wrong_value_is_found(#[case] only: &str, #[case] edits: &str, #[case] rule: Rule, #[case] words: &str) {
    assert_found(&watch(Some(&variant()), &drive(40, only, edits, |_| true)), rule, words);
}

#[rstest]
#[case::position("GGA RMC", "01131.000000>01131.200000", "the position jumps 247.7 m east")]
#[case::height("GGA", "545.400>945.400", "the height jumps from 592.3 to 992.3 m")]
#[case::speed("RMC", "19.438>194.380", "the speed jumps from 10.0 to 100.0 m/s")]
fn a_jump_is_found(#[case] only: &str, #[case] edits: &str, #[case] words: &str) {
    assert_found(&watch(None, &drive(9, only, edits, |second| second == 4)), ValueJumps, words);
}

#[test]
fn a_new_fix_may_leap_while_it_converges() {
    let leap_at = |at| format!("gga@115959 {}", drive(20, "GGA", "01131.000000>01131.900000", |second| second < at));
    assert_eq!(watch(None, &leap_at(5)), []);
    assert_found(&watch(None, &leap_at(15)), ValueJumps, "west");
}

#[rstest]
#[case("{azimuth}>100", "azimuth has changed for 800 s")]
#[case("{elevation}>10", "elevation has changed for 800 s")]
fn a_sky_that_stands_still_is_found(#[case] edits: &str, #[case] words: &str) {
    assert_eq!(watch(None, &drive(700, "GGA GSV", edits, |_| true)), []);
    assert_found(&watch(None, &drive(900, "GGA GSV", edits, |_| true)), ValueFrozen, words);
}

#[rstest]
fn a_message_that_stops_is_found(#[values("GGA", "RMC", "GSA", "GSV", "VTG", "PQTMEPE")] message: &str) {
    let rest = ["GGA", "RMC", "GSA", "GSV", "VTG", "PQTMEPE"].map(|name| if name == message { "GLL" } else { name });
    let (before, after) = (drive(5, "", "", |_| true), drive(20, &rest.join(" "), "", |_| true));
    let after = &after[after.find(",120005.000").and_then(|at| after[..at].rfind(' ')).unwrap()..];
    let findings = watch(None, &(drive(5, &format!("{message} {}", rest.join(" ")), "", |_| true) + after));
    assert_found(&findings, MessageStops, &format!("{message} came every 1.0 s, and not in the 6 s"));
    // A command may have switched it off.
    assert_eq!(watch(None, &format!("{before} PAIR001,062,0 {after}")), []);
}

#[rstest]
#[case::hdop_trails("GGA GSA", "06,1.20>06,1.50", |second| second % 3 > 0)]
#[case::satellite_sets("", "04,05,06,,>04,05,07,,", |second| second == 4)]
#[case::counts_sbas("GGA GSA", "1,06,1.20>1,08,1.20", |_| true)]
#[case::fewer_decimals("GGA GSA VTG RMC", "2.00,1.20,1.60>2.0,1.2,1.6 19.438,N,36.000>19.4,N,36.0", |_| true)]
#[case::no_course("RMC", "19.438,0.00>19.438,", |_| true)]
#[case::other_definition("GGA GST PL", "7840,5880,23520>23520,17640,70560", |_| true)]
#[case::one_reflection("GGA RMC", "01131.000000>01131.020000", |second| second == 4)]
fn what_healthy_receivers_do_is_accepted(#[case] only: &str, #[case] edits: &str, #[case] when: fn(u32) -> bool) {
    assert_eq!(watch(Some(&variant()), &drive(40, only, edits, when)), []);
}

#[rstest]
#[case::weighted_dop("GGA GSA", "06,1.20>06,1.80", DopDisagrees)]
#[case::below_the_horizon("GGA GSV", "05,50,240>05,-2,240", FieldValue)]
#[case::ellipse("GGA GST", "2.0,4.0,3.0,0.0>2.0,40.0,30.0,0.0", ErrorsDisagree)]
fn only_a_specification_forbids_it(#[case] only: &str, #[case] edits: &str, #[case] rule: Rule) {
    let script = drive(9, only, edits, |_| true);
    assert_found(&watch(None, &script), UnusualValue, "");
    assert_found(&watch(Some(&variant()), &script), rule, "");
}

#[test]
fn cut_sentences_are_a_fault_of_a_variant_once_they_recur() {
    let cut = |when: fn(u32) -> bool| drive(40, "GGA GSA", "GNGSA,A,3>=$GNGSA,A ,,,,,,,2.00,1.20,1.60,1>", when);
    assert_eq!(rules(&watch(Some(&variant()), &cut(|_| true))), [(CutSentences, 38), (StrayBytes, 40)]);
    assert_eq!(rules(&watch(Some(&variant()), &cut(|second| second % 10 == 0))), [(StrayBytes, 4)]);
    assert_eq!(rules(&watch(None, &cut(|_| true))), [(StrayBytes, 40)]);
}

#[test]
fn a_stream_that_is_mostly_another_protocol_is_a_fault_of_a_variant() {
    let foreign = format!("=\u{b5}b{} ", "x".repeat(90)).repeat(6);
    let faults = |facts, script: String| Vec::from_iter(watch(facts, &script).iter().map(|finding| finding.rule));
    let facts = variant();
    assert_eq!(faults(Some(&facts), format!("{foreign} GGA@120000")), [OtherProtocol, StrayBytes]);
    assert_eq!(faults(Some(&facts), foreign.clone() + &drive(2, "", "", |_| true)), [StrayBytes]);
    assert_eq!(faults(None, format!("{foreign} GGA@120000")), [StrayBytes]);
}

#[rstest]
#[case::ever_later(|second| second * 1.2, true)]
#[case::steady(|second| second + 0.9, false)]
#[case::host_stalls(|second: f64| if (10.0..14.0).contains(&second) { 14.0 } else { second }, false)]
#[case::one_step(|second| if second > 20.0 { second + 3.0 } else { second }, false)]
#[case::fast_host_clock(|second| second * 1.0005, false)]
fn output_that_falls_ever_further_behind_is_found(#[case] arrival: fn(f64) -> f64, #[case] is_found: bool) {
    let mut stream_rules = StreamRules::new(None);
    for (second, body) in drive(600, "GGA", "", |_| true).split_whitespace().enumerate() {
        let at = Duration::from_secs_f64(arrival(second as f64));
        Framer::default().push(&encode(body), |frame| stream_rules.feed_live(at, &frame));
    }
    let found = Vec::from_iter(stream_rules.finish().iter().map(|finding| finding.rule));
    assert_eq!(found, Vec::from_iter(is_found.then_some(FallingBehind)));
}
