//! `monitor` without a terminal, `snapshot`, `send` and `support`.

use crate::workspace::{Workspace, names_of, sentence};
use rstest::rstest;

#[rstest]
#[case("lc29h-aa", &["3D fix", "31.82", "GGA 1 Hz", "GSV 1 Hz", "% of 115200 baud", "C/N0 in dB-Hz (* used): BDS"])]
#[case("l30", &["fix", "GSV every 5 s", "% of 4800 baud", "GPS"])]
fn the_monitor_prints_plain_lines(#[case] variant: &str, #[case] parts: &[&str]) {
    let text = Workspace::new().expect(0, &format!("monitor --device sim --variant {variant} --duration 20s")).stdout;
    parts.iter().for_each(|part| assert!(text.contains(part), "{part}:\n{text}"));
    assert_eq!(text.lines().filter(|line| line.contains("line: ")).count(), 20, "{text}");
    assert!(!text.contains('\x1b') && text.ends_with("in 20 s the stream rules found nothing\n"), "{text}");
}

#[rstest]
#[case("missed-epoch=0.2", "fault missed-epoch")]
#[case("hang=3s", "no output for 10 s")]
#[case("reboot=3s", "the module has rebooted")]
fn the_monitor_shows_what_is_wrong(#[case] fault: &str, #[case] says: &str) {
    let text = Workspace::new().expect(0, &format!("monitor --device sim --duration 20s --fault {fault}")).stdout;
    assert!(text.contains(says), "{text}");
    let mut silent = text.lines().filter(|line| line.contains("no output") || line.contains("no fix"));
    assert!(silent.all(|line| !line.contains("31.82")), "an old position is shown:\n{text}");
}

#[test]
fn what_the_monitor_records_can_be_checked_and_watched_again() {
    let workspace = Workspace::new();
    workspace.expect(0, "monitor --device sim --variant l89-ha --duration 30s --transcript t.log");
    workspace.expect(0, "check t.log --variant l89-ha");
    let text = workspace.expect(0, "monitor --device replay:t.log").stdout;
    assert!(text.starts_with("L89") && text.contains("3D fix") && text.contains("the log has ended"), "{text}");
    let recorded = workspace.read("t.log");
    assert!(workspace.expect(2, "monitor --device sim --duration 1s --transcript t.log").stderr.contains("exists"));
    assert_eq!(workspace.read("t.log"), recorded);
}

#[test]
fn a_listening_monitor_sends_nothing() {
    let workspace = Workspace::new();
    workspace.expect(0, "monitor --device sim --duration 5s --listen --transcript t.log");
    assert!(workspace.read("t.log").contains(" < $GNGGA") && !workspace.read("t.log").contains(" > "));
}

#[test]
fn a_snapshot_names_each_difference_and_sends_only_queries() {
    let workspace = Workspace::new();
    workspace.expect(0, "snapshot --device sim --variant lc29h-aa --write good.yaml");
    workspace.run(0, "good.yaml --device sim --strict --seed 7");
    assert!(!workspace.read("out/transcripts/lc29h-aa.log").contains("# settings as found"));
    let other = "version: 1\nextends: lc29h\ncommon: { settings: { min_snr: { default: 12 } } }\n";
    workspace.write("devices/other.yaml", other);
    let cases = workspace.run(1, "good.yaml --device sim --devices devices");
    assert_eq!(names_of(&cases, "fail"), ["The setting min_snr is the same"]);
    assert!(workspace.expect(2, "snapshot --device sim --write good.yaml").stderr.contains("exists"));
}

#[test]
fn a_faulty_module_gives_no_snapshot() {
    let workspace = Workspace::new();
    let ended = workspace.expect(1, "snapshot --device sim --fault frozen-clock=1s --write good.yaml");
    assert!(ended.stderr.contains("not sound") && !workspace.path("good.yaml").exists(), "{ended:?}");
}

#[rstest]
#[case("PAIR063,-1", "lc29h-aa", "$PAIR063,", 9)]
#[case("pair063,-1", "lc29h-ba", "$PAIR063,", 6)]
#[case("pqtmcfgmsgrate,r,gga", "lc29h-aa", "$PQTMCFGMSGRATE,OK,GGA,1*", 1)]
#[case("PMTK622,1", "l76-lb", "$PMTKLOX,2*", 1)]
#[case("PSRF103,03,01,00,01", "l30", "$GPGSV,", 3)]
#[case("psrf103,05,01,00,01", "l30", "$GPVTG,", 1)]
fn send_prints_every_reply(#[case] command: &str, #[case] variant: &str, #[case] start: &str, #[case] count: usize) {
    let text = Workspace::new().expect(0, &format!("send {command} --device sim --variant {variant}")).stdout;
    assert_eq!(text.lines().filter(|line| line.starts_with(start)).count(), count, "{text}");
}

#[test]
fn send_puts_values_in_words() {
    let ended = Workspace::new().expect(0, "send PAIR059 --device sim");
    assert!(ended.stderr.contains(&format!("{} (min_snr 9 dB)", sentence("PAIR059,9"))), "{ended:?}");
}

#[rstest]
#[case("PIAR059 --variant lc29h-aa", "PIAR059 is no command of lc29h-aa")]
#[case("PMTK605 --variant lc29h-aa", "another dialect")]
#[case("PAIR059 --variant lc29h-aa --fault delayed-reply=2s --within 1s", "within 1s")]
#[case("MID132 --variant l30", "the module is in NMEA mode")]
#[case("PSRF103,99 --variant l30", "the parameters are not legal")]
#[case("PSRF103,05,01,00,01 --variant l30 --within 1ms", "VTG within 1ms")]
fn send_does_not_pass_what_went_unanswered(#[case] arguments: &str, #[case] says: &str) {
    let ended = Workspace::new().call(&format!("send {arguments} --device sim"));
    assert!([1, 3].contains(&ended.code) && ended.stderr.contains(says), "{ended:?}");
}

#[test]
fn send_misses_a_reply_of_several() {
    let workspace = Workspace::new();
    let runs = (0..20)
        .map(|seed| workspace.call(&format!("send PAIR063,-1 --device sim --fault corrupt-reply=0.1 --seed {seed}")));
    let intact = |line: &&str| line.starts_with("$PAIR063,") && !line.contains("bad checksum");
    let short = Vec::from_iter(runs.filter(|ended| ended.stdout.lines().filter(intact).count() < 9));
    assert!(!short.is_empty() && short.iter().all(|ended| ended.code != 0), "{short:?}");
}

#[test]
fn support_shows_one_command() {
    let text = Workspace::new().expect(0, "support pair058").stdout;
    let parts = [
        "PAIR058 on lc29h-aa, lc79h-al",
        "2.4.11",
        "<value>  9 to 37 (dB); default 9",
        "PAIR001,058,4 (wrong parameter or checksum)",
        "PAIR058 on lc29h-ba",
        "PAIR001,058,3 (not supported)",
    ];
    parts.iter().for_each(|part| assert!(text.contains(part), "{part}:\n{text}"));
    assert!(Workspace::new().expect(2, "support PIAR058").stderr.contains("PAIR058"));
}

#[rstest]
#[case("observe: 3s, only: [GGA, RMC, GLL, VTG, GSA, GSV, PAIR010]", "")]
#[case("listen: 3s, only: [gga, rmc, gll, vtg, gsa, gsv, pair010]", "")]
#[case("send: PAIR059, observe: 3s, only: [GGA, RMC, GLL, VTG, GSA, GSV, PAIR010]", "")]
#[case("observe: 3s, only: [GGA, RMC, GLL, GSA, GSV], expect: GGA", "VTG")]
#[case("observe: 1ms, only: [GGA, RMC, GLL, GSA, GSV]", "VTG")]
#[case("listen: 3s, only: [GGA, RMC, GLL, GSA, GSV]", "VTG")]
#[case("send: 'PAIR086,1', observe: 3s, only: [GGA, RMC, GLL, VTG, GSA, GSV, PAIR010]", "STRAY")]
#[case("send: PQTMGNSSSTOP }, { wait: 3s }, { observe: 3s, only: GGA", "no output at all")]
fn only_the_listed_messages_may_come(#[case] step: &str, #[case] got: &str) {
    let workspace = Workspace::new();
    workspace.write("s.yaml", format!("name: s\nvariants: lc29h-aa\ncases: [{{ name: c, steps: [{{ {step} }}] }}]"));
    let case = &workspace.run((!got.is_empty()).into(), "s.yaml --device sim --strict")[0];
    assert_eq!(case["problems"][0]["got"].as_str().unwrap_or_default(), got);
}

#[rstest]
#[case("observe: 3s, only: []", "`only` needs messages")]
#[case("observe: 3s, only: 'GGA, RMC'", "a list of names")]
#[case("wait: 3s, only: [GGA]", "`only` does not go with `wait`")]
fn a_wrong_only_is_refused(#[case] step: &str, #[case] says: &str) {
    let workspace = Workspace::new();
    workspace.write("s.yaml", format!("name: s\ncases: [{{ name: c, steps: [{{ {step} }}] }}]"));
    let told = workspace.expect(2, "lint s.yaml").stderr;
    assert!(told.contains("s.yaml:2") && told.contains(says), "{told}");
}
