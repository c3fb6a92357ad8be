use super::*;
use crate::protocol::sirf;
use rstest::rstest;

fn unhex(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

fn binary() -> Bench {
    let mut bench = Bench::new("l30");
    bench.ask("PSRF100,0,115200,8,1,0");
    bench
}

fn field(output: &Output, message: &str, name: &str) -> String {
    let payload = unhex(output.starting(&format!("{message} "))[0].split_once(' ').unwrap().1);
    sirf::decode(&payload).into_iter().find(|field| field.0 == name).unwrap().1.to_string()
}

#[test]
fn speaks_binary_after_the_switch() {
    let mut bench = binary();
    let output = bench.listen(1.0);
    assert_eq!(output.addresses(), "MID2 MID4 MID7 MID9 MID41 MID50 MID52");
    assert!((field(&output, "MID41", "latitude").parse::<f64>().unwrap() - 31.8218).abs() < 1e-4);
    assert_eq!((bench.ask("PSRF125").as_str(), bench.module.baud()), ("", 115_200));
}

#[rstest]
#[case("A0A2000284000084B0B3", "MID6", "version", "GSD4e_4.1.2-P1")]
#[case("A0A2000284000084B0B3", "MID11", "id", "132")]
#[case::bad_checksum("A0A2000284000085B0B3", "MID12", "id", "132")]
#[case::out_of_range("A0A200038A031E00ABB0B3", "MID12", "id", "138")]
#[case::after_a_false_start("A0A2A0A2000292000092B0B3", "MID12", "id", "146")]
#[case("A0A200038A011E00A9B0B3A0A2000298000098B0B3", "MID19", "dgps_mode", "1")]
#[case("A0A2000997000000C8000000C80227B0B3A0A2000298000098B0B3", "MID19", "interval", "1000")]
#[case("A0A2000997000000C8000000C80227B0B3A0A2000298000098B0B3", "MID19", "on_time", "200")]
fn answers_binary_input(#[case] sent: &str, #[case] message: &str, #[case] name: &str, #[case] value: &str) {
    let mut bench = binary();
    bench.write(&unhex(sent));
    assert_eq!(field(&bench.listen(1.0), message, name), value);
}

#[test]
fn message_129_returns_to_nmea_with_its_rates() {
    let mut bench = binary();
    bench.write(&unhex("A0A20018810201000101000000000000000000000000000000002580012BB0B3"));
    bench.listen(1.0);
    let text = String::from_utf8(bench.bytes(1.0)).unwrap();
    let shape: Vec<(&str, bool)> = text.lines().map(|line| (&line[..6], line.contains('*'))).collect();
    assert_eq!((shape, bench.module.baud()), (vec![("$GPGGA", false), ("$GPGLL", true)], 9600));
}

#[test]
fn a_sentence_can_be_polled_once() {
    let mut bench = Bench::new("l30");
    bench.write(&sentence::encode("PSRF103,05,01,00,01"));
    assert_eq!(bench.listen(5.0).count("GPVTG"), 1);
}
