//! `gnss-hil check`, through the binary.

use assert_cmd::Command;
use rstest::rstest;
use serde_json::{Value, json};
use std::fs;
use tempfile::TempDir;

fn sentence(body: &str) -> String {
    format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

fn epochs(seconds: impl IntoIterator<Item = u32>) -> String {
    let time = |second: u32| format!("12{:02}{:02}.000", second / 60, second % 60);
    let gga = |second| sentence(&format!("GNGGA,{},3130.0000,N,11706.0000,W,1,08,0.67,54.4,M,-0.3,M,,", time(second)));
    seconds.into_iter().map(gga).collect()
}

struct Checked {
    code: i32,
    stdout: String,
    stderr: String,
    folder: TempDir,
}

impl Checked {
    fn lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn rules(&self) -> Vec<String> {
        let findings = self.lines()[0]["findings"].as_array().unwrap().clone();
        findings.iter().map(|finding| finding["rule"].as_str().unwrap().into()).collect()
    }
}

/// `log` is both the file `a.log` and standard input.
fn check(log: impl AsRef<[u8]>, args: &str) -> Checked {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.log"), &log).unwrap();
    fs::write(folder.path().join("good.log"), epochs(0..3)).unwrap();
    fs::create_dir(folder.path().join("run")).unwrap();
    fs::write(folder.path().join("run/run.json"), "{}").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_gnss-hil"));
    let output =
        command.current_dir(&folder).arg("check").args(args.split(' ')).write_stdin(log.as_ref()).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Checked { code: output.status.code().unwrap(), stdout, stderr, folder }
}

#[rstest]
fn a_clean_log_passes(#[values("a.log", "-")] file: &str, #[values("\r\n", " \n\t\n", "\r")] line_end: &str) {
    let checked = check(epochs(0..5).replace("\r\n", line_end), &format!("{file} --json"));
    let frames = json!({"nmea": 5, "nmea_bad_checksum": 0, "rtcm3": 0, "sirf": 0});
    let expected = json!({"file": file, "variant": null, "outcome": "pass", "frames": frames, "findings": []});
    assert_eq!((checked.code, checked.lines()), (0, vec![expected]));
}

#[rstest]
#[case::empty("")]
#[case::prose("hello\n")]
#[case::only_comments("# $PAIR001,058,0*36\n")]
#[case::only_bad_checksums("$PAIR001,058,0*37\n")]
#[case::lookalike("$PATHS,/usr/bin\n")]
#[case::only_sent("# gnss-hil transcript 1\n0.000 > $PAIR002*38\\r\\n\n")]
fn a_file_without_frames_fails(#[case] log: &str) {
    let checked = check(log, "a.log --json");
    assert_eq!((checked.code, checked.rules()[0].as_str()), (1, "no-frames"));
}

#[rstest]
fn a_fault_has_its_line_and_byte(#[values(10, 3000)] good: u32, #[values("", "[12:00:00.000] ")] prefix: &str) {
    let log =
        format!("# header\n{}", (epochs(0..good) + &epochs(good + 1..good + 4)).replace('$', &format!("{prefix}$")));
    let offset = log.match_indices('$').nth(good as usize).unwrap().0;
    let checked = check(&log, "a.log");
    assert_eq!(checked.code, 1);
    let expected = format!("  fault missed-epoch: 1\n    line {}, byte {offset}: no GNGGA for 2 s after 12:", good + 2);
    assert!(checked.stdout.starts_with("FAIL a.log: ") && checked.stdout.contains(&expected), "{}", checked.stdout);
}

#[rstest]
#[case("", 1)]
#[case("3.000 > $PMTK101*32\\r\\n\n", 0)]
#[case("3.000 # power off\n", 0)]
fn a_transcript_explains_its_gaps(#[case] between: &str, #[case] code: i32) {
    let received = |log: String| log.replace("\r\n", "\\r\\n\n").replace('$', "3.000 < $");
    let log = format!("# gnss-hil transcript 1\n{}{between}{}", received(epochs(0..4)), received(epochs(9..12)));
    let checked = check(log, "a.log --json");
    assert_eq!((checked.code, &checked.lines()[0]["frames"]["nmea"]), (code, &json!(7)));
}

#[rstest]
#[case("lc29h-aa", "GNZDA,120002.000,14,01,2022,,", None)]
#[case("LC29H(BA)", "GNZDA,120002.000,14,01,2022,,", Some("forbidden-message"))]
#[case("lc29h-aa", "BDGSV,1,1,01,07,64,319,41,1", Some("talker"))]
#[case("lc29h-aa", "GLGSV,1,1,01,07,64,319,41,1", Some("satellite-number"))]
fn a_variant_adds_rules(#[case] variant: &str, #[case] body: &str, #[case] rule: Option<&str>) {
    let log = epochs(0..3) + &sentence(body);
    assert_eq!(check(&log, "a.log").code, 0);
    let checked = check(&log, &format!("a.log --json --variant {variant}"));
    assert_eq!((checked.code, checked.rules()), (rule.is_some().into(), Vec::from_iter(rule.map(String::from))));
}

#[test]
fn information_passes_and_stays_text() {
    let checked = check(epochs(0..3) + "\x1b]0;title\x07\n", "a.log");
    assert_eq!(checked.code, 0);
    assert!(
        checked.stdout.contains("info stray-bytes: 1\n    line 4, byte 219: `\\x1b]0;title\\x07`"),
        "{}",
        checked.stdout
    );
}

#[rstest]
#[case("missing.log good.log", "error: missing.log: ")]
#[case("run", "error: run: ")]
#[case("a.log --variant lc29h-zz", "unknown variant `lc29h-zz`")]
#[case("a.log --out run", "run holds a run")]
#[case("a.log --out a.log", "cannot create a.log")]
fn bad_arguments_are_named(#[case] args: &str, #[case] message: &str) {
    let checked = check(epochs(0..3), args);
    assert_eq!(checked.code, 2);
    assert!(checked.stderr.contains(message), "{}", checked.stderr);
}

#[test]
fn out_holds_a_case_for_each_file() {
    let checked = check("$]]><&\"*00\n\x00\u{FFFF}\n", "good.log a.log missing.log --json --out out");
    let read = |name: &str| fs::read_to_string(checked.folder.path().join("out").join(name)).unwrap();
    assert_eq!(serde_json::from_str::<Vec<Value>>(&read("check.json")).unwrap(), checked.lines());
    let xml = read("junit.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases = document.descendants().filter(|node| node.has_tag_name("testcase"));
    let cases =
        cases.map(|case| (case.attribute("name").unwrap(), case.first_element_child().unwrap().tag_name().name()));
    assert_eq!(Vec::from_iter(cases), [("good.log", "system-out"), ("a.log", "failure"), ("missing.log", "error")]);
}

#[test]
fn decode_prints_named_fields() {
    let version = b"\xA0\xA2\x00\x03\x06A\x7F\x00\xC6\xB0\xB3";
    let checked = check([(epochs([1]) + &sentence("PAIR010,1,")).as_bytes(), version].concat(), "- --decode");
    let lines = checked.lines();
    let gga = ["message", "talker", "seconds", "latitude", "longitude", "hdop", "diff_age"].map(|name| &lines[0][name]);
    assert_eq!(json!(gga), json!(["GGA", "GN", 43201, 31.5, -117.1, "0.67", null]));
    assert_eq!(lines[1], json!({"message": "PAIR010", "f1": "1", "f2": null}));
    assert_eq!(lines[2]["version"], "A\x7F");
    assert!(checked.stderr.starts_with("PASS -") && !checked.stdout.contains('\x7F'));
}
