//! Receivers of unknown make, which are judged by listening.

use crate::bench::{Bench, Ended, Stranger};
use chrono::{TimeDelta, Utc};

together!(
    finds_the_baud_rate,
    judges_a_stranger_without_writing_a_byte,
    holds_a_stranger_against_the_rig,
    fails_a_wrong_line_end,
    points_an_unknown_model_to_the_suite_for_any_receiver,
);

const RUN: &str = "run scenarios/nmea --listen --set listen=5s --out out";

/// A receiver at 48° 7' N, 11° 31' E whose clock is `ahead` seconds fast.
fn run_on_stranger(bench: &Bench, arguments: &str, ahead: i64, line_end: &str) -> (Ended, Stranger) {
    let mut stranger = Stranger::new();
    std::os::unix::fs::symlink(&stranger.path, bench.path("m")).unwrap();
    let (mut run, mut last) = (bench.start(arguments), Utc::now().timestamp());
    crate::bench::wait_until("the verdict", || {
        while last < Utc::now().timestamp() {
            last += 1;
            let now = chrono::DateTime::from_timestamp(last, 0).unwrap() + TimeDelta::seconds(ahead);
            let (date, time) = (now.date_naive().to_string(), now.time().to_string().replace(':', ""));
            let date = [&date[8..], &date[5..7], &date[2..4]].concat();
            for body in [
                format!("GPGGA,{time}.00,4807.00000,N,01131.00000,E,1,08,1.10,545.4,M,46.9,M,,"),
                format!("GPRMC,{time}.00,A,4807.00000,N,01131.00000,E,0.010,,{date},,,A"),
            ] {
                stranger.send(&format!("${body}*{:02X}{line_end}", body.bytes().fold(0, |sum, byte| sum ^ byte)));
            }
        }
        run.has_ended()
    });
    (run.end(), stranger)
}

fn finds_the_baud_rate() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l76-lb --baud 57600");
    bench.run(&format!("{RUN} --device m")).is(0, "57600 baud");
    assert!(bench.outcomes("out")[0].matches("pass").count() >= 10);
}

fn judges_a_stranger_without_writing_a_byte() {
    let bench = Bench::new();
    let (ended, mut stranger) = run_on_stranger(&bench, &format!("{RUN} --device m"), 0, "\r\n");
    ended.is(0, "");
    assert!(bench.outcomes("out")[0].matches("pass").count() >= 5 && !stranger.has_received());
}

fn holds_a_stranger_against_the_rig() {
    let bench = Bench::new();
    bench.rig("provides: [time], reference: { latitude: 49.0122, longitude: 11.516667, height: 392.3 }");
    let (ended, _) = run_on_stranger(&bench, &format!("{RUN} --rig rig.yaml"), -3600, "\r\n");
    ended.is(1, "99.6 km south of the reference").is(1, "200.0 m above the reference").is(1, "1 hour behind");
}

fn fails_a_wrong_line_end() {
    run_on_stranger(&Bench::new(), &format!("{RUN} --device m"), 0, "\n").0.is(1, "does not end in CR LF");
}

fn points_an_unknown_model_to_the_suite_for_any_receiver() {
    let arguments = "run scenarios/lc29h --device m --baud 9600 --out out";
    run_on_stranger(&Bench::new(), arguments, 0, "\r\n").0.is(3, "run scenarios/nmea --listen");
}
