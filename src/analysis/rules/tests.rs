mod binary;
mod values;

use super::Rule::*;
use super::*;
use crate::device::contract::Numbering;
use crate::protocol::framer::{Framer, sirf_frame};
use crate::protocol::nmea::System;
use crate::protocol::sentence::encode;
use rstest::rstest;

fn facts() -> OutputFacts {
    let words = |text: &str| text.split(' ').map(String::from).collect::<Vec<_>>();
    let numbering = |system, talker, system_id, satellites, signal| Numbering {
        system,
        talkers: words(talker),
        system_id: Some(system_id),
        satellites,
        signals: vec![signal],
    };
    OutputFacts {
        talkers: words("GP GL GN"),
        numbering: vec![
            numbering(System::Gps, "GP", 1, 1..=32, 1),
            numbering(System::Qzss, "GP", 5, 193..=199, 1),
            numbering(System::Glonass, "GL", 2, 65..=88, 1),
        ],
        documented: words("GGA RMC GLL GSA GSV PAIR001 PAIR908 PQTMCFGANTENNAOK MID11"),
        forbidden: words("ZDA PQTMPVT MID12"),
        short_checksums: words("PQTMCFGANTENNAOK"),
        optional_checksums: false,
        counts_signals: false,
        introduced: Some(2019),
    }
}

/// Words are sentence bodies, except: `!` a discontinuity, `>` a command, `=` a line as it stands,
/// and `GGA@time` or `RMC@time[@date]` with a fix, `gga@time` without one.
fn feed(stream_rules: &mut StreamRules, script: &str) {
    let mut framer = Framer::default();
    for word in script.split_whitespace() {
        let bytes = match (word.split_at(1), &word.split('@').collect::<Vec<_>>()[..]) {
            (("!", _), _) => {
                stream_rules.discontinuity();
                continue;
            }
            ((">", body), _) => {
                stream_rules.sent(&Command::Sentence(body.into()));
                continue;
            }
            (("=", line), _) => format!("{line}\r\n").into(),
            (_, ["GGA", time]) => {
                encode(&format!("GNGGA,{time},3149.332558,N,11706.912570,E,1,28,0.67,54.4,M,-0.3,M,,"))
            }
            (_, ["gga", time]) => encode(&format!("GNGGA,{time},,,,,0,00,99.99,,M,,M,,")),
            (_, ["RMC", time, date @ ..]) => encode(&format!(
                "GNRMC,{time},A,3149.332558,N,11706.912570,E,0.0,0.0,{},,,A,V",
                date.first().unwrap_or(&"140122")
            )),
            _ => encode(word),
        };
        framer.push(&bytes, |frame| stream_rules.feed(&frame));
    }
}

fn watch(facts: Option<&OutputFacts>, script: &str) -> Vec<Finding> {
    let mut stream_rules = StreamRules::new(facts);
    feed(&mut stream_rules, script);
    stream_rules.finish()
}

fn rules(findings: &[Finding]) -> Vec<(Rule, u64)> {
    findings.iter().map(|finding| (finding.rule, finding.count)).collect()
}

/// GGA and RMC at these seconds past noon.
fn epochs(seconds: &[u32]) -> String {
    seconds.iter().map(|second| format!(" GGA@1200{second:02} RMC@1200{second:02} ")).collect()
}

const ONE: &str = "GPGSV,3,1,09,01,,,,02,,,,03,,,,04,,,";
const TWO: &str = "GPGSV,3,2,09,05,,,,06,,,,07,,,,08,,,";
const THREE: &str = "GPGSV,3,3,09,09,,,";

#[rstest]
#[case("=$PAIR001,058,0*37", BadChecksum)]
#[case("=booting", StrayBytes)]
#[case("=$GNGGA,1200", StrayBytes)]
#[case("=$GPGLL,,,,,,V,N", UncheckedSentence)]
#[case("GNGGA,,,,,,0,00,99.99,,,,", FieldCount)]
#[case("GPGSV,1,1,01,08,76", FieldCount)]
#[case("GNGGA,126000.000,,,,,0,00,99.99,,,,,,", FieldValue)]
#[case("GNGLL,9130.0,N,11706.9,E,120000,A,A", FieldValue)]
#[case("GNGLL,3130.0,E,11706.9,E,120000,A,A", FieldValue)]
#[case("GNGLL,,,,,120000,A,A", FieldValue)]
#[case("GNGLL,3130.0,N,11706.9,E,,A,A", FieldValue)]
#[case("GPGSV,1,1,01,08,91,353,46,1", FieldValue)]
#[case("GPGSV,1,,00", FieldValue)]
#[case("GNZDA,120000,30,02,2024,,", FieldValue)]
#[case("RMC@120000@320122", FieldValue)]
#[case::middle(&format!("{ONE} {THREE}"), GsvGroup)]
#[case::start(&format!("{ONE} {TWO} {THREE} {TWO} {THREE}"), GsvGroup)]
#[case::end(&format!("{ONE} {TWO} GLGSV,1,1,00"), GsvGroup)]
#[case::end_of_epoch(&format!("GGA@120000 {ONE} {TWO} GGA@120001"), GsvGroup)]
#[case::twice(&format!("{ONE} {TWO} {TWO} {THREE}"), GsvGroup)]
#[case::count("GPGSV,1,1,02,08,76,353,46", GsvGroup)]
#[case::no_cascade(&format!("{ONE} =${TWO}*00 {THREE}"), BadChecksum)]
#[case(&epochs(&[5, 6, 4, 5]), TimeBackwards)]
#[case::after_a_cold_start(&(String::from("gga@000001") + &epochs(&[7, 8, 9]) + "!" + &epochs(&[10, 8, 9])), UtcCorrection)]
#[case::too_far_for_utc(&(String::from("gga@000001") + &epochs(&[7, 8, 9, 2, 3])), TimeBackwards)]
#[case::too_late_for_utc("gga@000001 GGA@120000 GGA@123005 GGA@123003", TimeBackwards)]
#[case::across_midnight("GGA@000002 GGA@235958", TimeBackwards)]
#[case::date("RMC@120000@140122 RMC@120001@310502", TimeBackwards)]
#[case::lagging_sentence("GGA@120001 RMC@120000", TimeBackwards)]
#[case(&epochs(&[1, 2, 2, 2, 2, 3]), TimeFrozen)]
#[case(&epochs(&[1, 2, 3, 5, 6]), MissedEpoch)]
#[case::two_in_a_row(&epochs(&[1, 2, 3, 5, 8, 9]), MissedEpoch)]
#[case::long(&epochs(&[1, 2, 3, 50, 51]), MissedEpoch)]
#[case::one_sentence(&(epochs(&[1, 2, 3]) + "RMC@120004" + &epochs(&[5, 6])), MissedEpoch)]
#[case::ten_hertz("GGA@120000.1 GGA@120000.2 GGA@120000.3 GGA@120000.5 GGA@120000.6", MissedEpoch)]
#[case::at_midnight("GGA@235957 GGA@235958 GGA@235959 GGA@000001 GGA@000002", MissedEpoch)]
#[case::periodic(&(String::from("PMTK001,225,3") + &epochs(&[1, 2, 3, 20, 21])), PeriodicPause)]
#[case::periodic_off(&(String::from("PAIR001,690,0 >PAIR690,0 PAIR001,690,0") + &epochs(&[1, 2, 3, 20, 21])), MissedEpoch)]
#[case::position("GGA@120000 GNGLL,3149.332560,N,11706.912570,E,120000,A,A", EpochDisagrees)]
#[case::hemisphere("GGA@120000 GNGLL,3149.332558,S,11706.912570,E,120000,A,A", EpochDisagrees)]
#[case::status("gga@120000 RMC@120000", EpochDisagrees)]
#[case::date("RMC@120000 GNZDA,120000,15,01,2022,,", EpochDisagrees)]
#[case::speeds("GNVTG,0.00,T,,M,10.00,N,10.00,K,A", EpochDisagrees)]
fn finds_once(#[case] script: &str, #[case] rule: Rule) {
    assert_eq!(rules(&watch(None, script)), [(rule, 1)]);
}

#[rstest]
#[case::no_fix(
    "GNGGA,,,,,,0,00,99.99,,,,,, GNRMC,000012.800,V,,,,,,,060180,,,N,V GNGSA,A,1,,,,,,,,,,,,,,,,1 GNVTG,,,,,,,,,N"
)]
#[case::placeholder("GPGGA,000001.0,8960.0000,N,00000.0000,E,0,0,,137.0,M,13.0,M,,")]
#[case::before_nmea_2_3("GPRMC,120000,V,,,,,,,140122,,")]
#[case::steps_before_a_fix("gga@120005 gga@120006 gga@120007 gga@000001.3 gga@120009 GGA@120002 GGA@120003")]
#[case::fix_lost(&(epochs(&[1, 2, 3]) + "gga@120004.2" + &epochs(&[9, 10])))]
#[case::snaps_to_the_second("GGA@120001.4 GGA@120002.4 GGA@120003.4 GGA@120005 GGA@120006")]
#[case::three_hertz("GGA@120000.000 GGA@120000.333 GGA@120000.667 GGA@120001.000 GGA@120001.333")]
#[case::midnight("GGA@235959 RMC@235959@311221 GGA@000000 RMC@000000@010122")]
#[case::leap_second("RMC@235958@311216 RMC@235959@311216 RMC@235960@311216 RMC@000000@010117 RMC@000001@010117")]
#[case::leap_at_5_hertz("GGA@235960.6 RMC@235960.6@311216 GGA@235960.8 GGA@000000.0 RMC@000000.0@010117")]
#[case::leap_by_repeating("GGA@235959.6 GGA@235959.8 GGA@235959.0 GGA@235959.2")]
#[case::different_rates(
    "GGA@120000 RMC@120000 GGA@120002 RMC@120003 GGA@120004 GGA@120006 RMC@120006 GGA@120008 RMC@120009"
)]
#[case::slower(&epochs(&[1, 2, 3, 8, 13, 18, 23, 24, 25]))]
#[case::faster(&epochs(&[0, 5, 10, 15, 16, 17]))]
#[case::polled(&epochs(&[1, 2, 2, 3]))]
#[case::two_talkers(
    "GGA@120000 GLGGA,120000,,,,,0,00,,,M,,M,, RMC@120000 GPGGA,120000,3149.4,N,11706.9,E,1,08,1,5,M,0,M,,"
)]
#[case::discontinuity(&(epochs(&[1, 2, 3]) + "!" + &epochs(&[9, 10]) + "!" + &epochs(&[4])))]
#[case::restart_in_a_log(&(epochs(&[1, 2, 3]) + ONE + " PMTK010,001" + &epochs(&[9, 10])))]
#[case::edges(&format!("{TWO} {THREE} GGA@120000 {ONE}"))]
#[case::interrupted(&format!("{ONE} ! {THREE} {ONE} ! GGA@120000 {ONE}"))]
#[case::repeated_groups(&format!("{ONE} {TWO} {THREE} {ONE} {TWO} {THREE} GAGSV,1,1,00 GAGSV,1,1,00 GQGSV,1,1,00,8"))]
#[case::padded_group("GPGSV,1,1,01,08,76,353,46,,,,,,,,,,,,")]
#[case::further_gsa("GNGSA,A,3,01,02,03,04,05,06,07,08,09,10,11,12,1,1,1,4 GNGSA,A,3,13,,,,,,,,,,,,1,1,1,4")]
#[case::fewer_decimals("GGA@120000.000 GNGLL,3149.3325,N,11706.9126,E,120000.00,A,A")]
#[case::dead_reckoning(
    "GPGGA,120000,3149.3,N,11706.9,E,6,00,50.0,5,M,0,M,, GPRMC,120000,V,3149.3,N,11706.9,E,0,0,140122,,,E"
)]
#[case::pulse_time("GGA@120000.942 GNZDA,120000.000,14,01,2022,, GGA@120001.942 GNZDA,120001.000,14,01,2022,,")]
#[case::beacon_time("GGA@120000 GARLM,9A22BE29630F010,115713.000,F,5402 GGA@120001")]
#[case::speeds("GPVTG,230.02,T,,M,0.30,N,0.6,K,A")]
#[case::unknown_slot("GLGSV,1,1,02,65,10,100,30,,,,28")]
#[case::rounded_time("GGA@120000.99 GNGLL,3149.332558,N,11706.912570,E,120000.987,A,A GGA@120001.99")]
#[case::simulated(
    "GPGGA,120000,3149.3,N,11706.9,E,8,09,1.0,5,M,0,M,, GPRMC,120000,V,3149.3,N,11706.9,E,0,0,140122,,,S"
)]
#[case::text_with_commas("GPTXT,01,01,02,A,B")]
fn accepts(#[case] script: &str) {
    assert_eq!(watch(None, script), []);
}

#[rstest]
#[case("GAGSV,1,1,00,7", Some(Talker))]
#[case("GNGSV,1,1,00,1", Some(Talker))]
#[case("GPGSV,1,1,01,65,,,,1", Some(SatelliteNumber))]
#[case("GPGSV,1,1,01,08,,,30,8", Some(SatelliteNumber))]
#[case("GNGSA,A,3,08,,,,,,,,,,,,1,1,1,2", Some(SatelliteNumber))]
#[case("GLGSA,A,3,08,,,,,,,,,,,,1,1,1", Some(SatelliteNumber))]
#[case("GNZDA,120000,14,01,2022,,", Some(ForbiddenMessage))]
#[case("PQTMPVT,1", Some(ForbiddenMessage))]
#[case("PAIR011,001", Some(UndocumentedMessage))]
#[case("GATXT,01,01,02,A", Some(UndocumentedMessage))]
#[case("GPRMC,120000,V,,,,,,,140122,,", Some(FieldCount))]
#[case("=$GPGLL,,,,,,V,N", Some(MissingChecksum))]
#[case("=$PAIR001,058,0", Some(MissingChecksum))]
#[case("=$POLYN,TIME", Some(UncheckedSentence))]
#[case("=$PQTMCFGANTENNAOK*1", None)]
#[case("GPGSV,1,1,02,08,,,,195,,,,1 GLGSV,1,1,01,65,,, GPGSV,1,1,00,8", None)]
#[case("GNGSA,A,3,08,195,,,,,,,,,,,1,1,1,1 GNGSA,A,3,195,,,,,,,,,,,,1,1,1,5 GNGSA,A,3,65,,,,,,,,,,,,1,1,1", None)]
#[case("GGA@120000 LOGGA,033632.000,3148.8100,N,11707.0463,E,1,4,2.45,3.0,M,,M,, GGA@120001", None)]
fn knows_the_variant(#[case] script: &str, #[case] rule: Option<Rule>) {
    assert_eq!(rules(&watch(Some(&facts()), script)), Vec::from_iter(rule.map(|rule| (rule, 1))));
}

#[test]
fn counts_each_step_back() {
    assert_eq!(rules(&watch(None, &epochs(&[1, 2, 3]).repeat(3))), [(TimeBackwards, 2)]);
}

#[test]
fn utc_is_corrected_only_once() {
    let script = String::from("gga@000001") + &epochs(&[8, 9, 7, 8, 9, 7]);
    assert_eq!(rules(&watch(None, &script)), [(TimeBackwards, 1), (UtcCorrection, 1)]);
}

#[test]
fn judges_sentences_without_checksums_where_those_are_legal() {
    let facts = OutputFacts { optional_checksums: true, ..facts() };
    assert_eq!(rules(&watch(Some(&facts), "=$GPGLL,,,,,,V,N =$GPGLL,,,,,,X,N")), [(FieldValue, 1)]);
}

#[rstest]
#[case(&[11, 132], None)]
#[case(&[11, 132, 0], None)]
#[case(&[11], Some(FieldCount))]
#[case(&[12, 132], Some(ForbiddenMessage))]
#[case(&[93, 0], Some(UndocumentedMessage))]
fn judges_binary_messages(#[case] payload: &[u8], #[case] rule: Option<Rule>) {
    let mut stream_rules = StreamRules::new(Some(&facts()));
    Framer::default().push(&sirf_frame(payload), |frame| stream_rules.feed(&frame));
    assert_eq!(stream_rules.counts(), Counts { sirf: 1, ..Counts::default() });
    assert_eq!(rules(&stream_rules.finish()), Vec::from_iter(rule.map(|rule| (rule, 1))));
}

#[test]
fn keeps_a_few_examples_escaped_and_faults_first() {
    let findings = watch(None, &("=\u{1b}[2J ".repeat(50) + "=$A*00"));
    assert_eq!(rules(&findings), [(BadChecksum, 1), (StrayBytes, 50)]);
    let examples: Vec<_> = findings[1].first.iter().map(|example| (example.offset, &example.detail[..])).collect();
    assert_eq!(examples, [0, 6, 12].map(|offset| (offset, "`\\x1b[2J`")));
    let json = serde_json::to_string(&findings).unwrap();
    assert!(json.starts_with(r#"[{"rule":"bad-checksum","severity":"fault","count":1,"first":[{"offset":300,"#));
    assert_eq!(serde_json::from_str::<Vec<Finding>>(&json).unwrap(), findings);
}

#[rstest]
fn a_sentence_that_a_restart_runs_into_boot_text_is_no_fault(#[values("$GNGLL,,,,,,V,N", "$PAIR001,0")] cut: &str) {
    let mut stream_rules = StreamRules::new(Some(&facts()));
    Framer::default().push(format!("{cut}F1: 0000 0000\r\n").as_bytes(), |frame| stream_rules.feed(&frame));
    assert_eq!(rules(&stream_rules.finish()), [(StrayBytes, 1)]);
}
