use super::*;
use crate::device::contract::{Line, Read, SettingValue};
use crate::protocol::command::Command;
use rstest::rstest;

#[rstest]
#[case("lc29h-aa", "PQTMVERNO", "PQTMVERNO,LC29HAANR01A04S,2022/11/04,16:39:48")]
#[case("lc29h-aa", "PAIR058,37 PAIR059", "PAIR001,058,0 PAIR001,059,0 PAIR059,37")]
#[case(
    "lc29h-aa",
    "PAIR058,38 PAIR058 PAIR058,9,9 PAIR058,9.5",
    "PAIR001,058,4 PAIR001,058,4 PAIR001,058,4 PAIR001,058,4"
)]
#[case("lc29h-ba", "PAIR058,15 PAIR999", "PAIR001,058,3 PAIR001,999,3")]
#[case("lc29h-aa", "PAIR070,4 PAIR071", "PAIR001,070,0 PAIR001,071,0 PAIR071,0.4")]
#[case("lc29h-ba", "PAIR062,6,1 PAIR062,0,2", "PAIR001,062,4 PAIR001,062,4")]
#[case(
    "lc29h-ba",
    "PAIR063,-1",
    "PAIR001,063,0 PAIR063,0,1 PAIR063,1,1 PAIR063,2,1 PAIR063,3,1 PAIR063,4,1 PAIR063,5,1"
)]
#[case("lc29h-aa", "PAIR104,0 PAIR066,0,1,0,0,0,0", "PAIR001,104,2 PAIR001,066,4")]
#[case("lc29h-aa", "PQTMCFGSBAS,W,2 PQTMCFGSBAS,R", "PQTMCFGSBAS,ERROR,1 PQTMCFGSBAS,OK,35")]
#[case(
    "lc29h-aa",
    "PQTMCFGMSGRATE,R,PQTMEPE,2 PQTMCFGMSGRATE,R,PQTMEPE",
    "PQTMCFGMSGRATE,OK,PQTMEPE,0,2 PQTMCFGMSGRATE,ERROR,1"
)]
#[case(
    "lc29h-aa",
    "PQTMCFGGEOFENCE,W,0,1,0,0,31.451248,117.451245,100.5 PQTMCFGGEOFENCE,R,0",
    "PQTMCFGGEOFENCE,OK PQTMCFGGEOFENCE,OK,0,1,0,0,31.451248,117.451245,100.500000"
)]
#[case("lc29h-aa", "PQTMCFGMSGRATE,W,PQTMSVINSTATUS,1,1", "PQTMCFGMSGRATE,ERROR,1")]
#[case("lc29h-aa", "PAIR050,200 PAIR513", "PAIR001,050,0 PAIR001,124,0 PAIR001,513,2")]
#[case(
    "lc29h-da LC29HDANR11A03S_RSA",
    "PAIR058,15 PAIR062,6,1 PQTMNOPE",
    "PAIR001,058,0 PAIR001,062,2 PQTMNOPE,ERROR,3"
)]
#[case("lc29h-aa LC29HAANR11A03S", "PQTMCFGSVIN,R PAIR066,1,0,0,0,1,0", "PAIR001,066,2")]
#[case("lc29h-ba LC29HBANR01A02S_CSA4", "PQTMNOPE", "PAIR001,000,4")]
#[case("lc29h-ea LC29HEANR11A03S_RSA", "PAIR433 PAIR051", "PAIR001,051,0 PAIR051,100")]
#[case("l89-ha", "PAIR490,0 PAIR491 PAIR650,1", "PAIR001,490,0 PAIR001,491,0 PAIR491,0 PAIR001,650,4")]
#[case("l89-ha L89HANR01A05S", "PAIR066,1,1,1,1,0,0", "PAIR001,066,4")]
#[case("rys3520", "PAIR680,1 PAIR730,1 PAIR690,1,21,39,0,72", "PAIR001,680,2 PAIR001,730,2 PAIR001,690,4")]
#[case(
    "l76-lb",
    "PMTK220,500 PMTK400 PMTK220,99 PMTK999",
    "PMTK001,220,3,500 PMTK500,500,0,0,0,0 PMTK001,220,0 PMTK001,999,1"
)]
#[case("l76-lb", "PMTK225,2,3000,12000,2000,72000 PMTK353,1,0,0,0,1", "PMTK001,225,0 PMTK001,353,3,1,0,0,0,1,49")]
#[case("l30", "PSRF103,00,00,02,01 PSRF999 MID132,0 PSRF125", "PSRF195,GSD4e_4.1.2-P1")]
fn answers(#[case] module: &str, #[case] commands: &str, #[case] replies: &str) {
    assert_eq!(Bench::new(module).ask(commands), replies);
}

#[rstest]
#[case("lc29h-aa", "$PAIR051*00\r\n", "$PAIR001,051,4*3B\r\n")]
#[case("lc29h-aa", "$PAIR002*38\r\n", "$PAIR001,002,1*38\r\n$PAIR001,002,0*39\r\n")]
#[case("l89-ha", "$PQTMCFGANTENNA,1,0*04\r\n", "$PQTMCFGANTENNAOK*1\r\n")]
#[case("l76-lb", "$PMTK605*00\r\n", "")]
fn answers_these_very_bytes(#[case] id: &str, #[case] sent: &str, #[case] reply: &str) {
    let mut bench = Bench::with(id, Options { baud: Some(115_200), ..Options::default() });
    bench.bytes(0.5);
    bench.write(sent.as_bytes());
    assert_eq!(String::from_utf8(bench.bytes(0.4)).unwrap(), reply);
}

#[test]
fn a_drowsy_firmware_loses_commands_until_sleep_is_locked_out() {
    let mut bench = Bench::new("rys3520 V2.6.0");
    let answered = |bench: &mut Bench| (0..20).filter(|_| bench.ask("PAIR051").contains("PAIR051,1000")).count();
    assert!((1..20).contains(&answered(&mut bench)));
    while !bench.ask("PAIR382,1").contains("PAIR001,382,0") {}
    assert_eq!(answered(&mut bench), 20);
    assert_eq!(bench.after("PAIR434,1", 2.0).count("RTCM"), 0);
    assert_eq!(bench.after("PAIR862,0,0,127", 2.0).count("RTCM1005"), 2);
}

#[test]
fn every_setting_that_can_be_read_can_be_put_back() {
    for variant in PROFILES.variants().iter().filter(|variant| variant.family != "l30") {
        let mut bench = Bench::new(&variant.id);
        for restorable in variant.restorables() {
            let mut read = || match &restorable.read {
                Read::Query { send, .. } => {
                    let replies = bench.ask(&send.to_string());
                    let data = replies.split(' ').rfind(|body| !body.starts_with("PAIR010")).unwrap();
                    data.split(',').skip(1).map(str::to_owned).collect()
                }
                Read::Line => vec!["9600".to_owned(), "0".into()],
                _ => Vec::new(),
            };
            let sequence = variant.put_back(
                &restorable.name,
                &SettingValue::from_texts(&restorable.read, &read()),
                Line { baud: variant.baud, binary: false },
            );
            for command in [sequence.before, sequence.main, sequence.after].concat() {
                let Command::Sentence(body) = &command else { panic!("{command}") };
                let replies = bench.ask(body);
                let success = [format!("PAIR001,{},0", &body[4..7]), format!("PMTK001,{},3", &body[4..7]), "OK".into()];
                let accepted = success.iter().any(|ack| replies.contains(ack));
                assert_eq!(accepted, variant.handling(&command).acked, "{} {body}: {replies}", variant.id);
            }
        }
    }
}
