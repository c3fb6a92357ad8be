use crate::module::{Scripted, assert_verdict, gga, replies, wire};
use rstest::rstest;

type Output = fn(u64) -> Vec<String>;

const STEADY: Output = |second| vec![gga(second, 1)];
const LOSES_FIX: Output = |second| vec![gga(second, (second != 3).into())];
const EVERY_OTHER: Output = |second| (second % 2 == 0).then(|| gga(second, 1)).into_iter().collect();
const FROZEN: Output = |_| vec![gga(0, 1); 2];
const STOPS: Output = |second| (second < 3).then(|| gga(second, 1)).into_iter().collect();
const ONE_BAD_SUM: Output = |second| vec![gga(second, 1), if second == 3 { "!$GNVTG,,T*00\r\n" } else { "!" }.into()];
const REBOOTS: Output = |second| vec![gga(second, 1), if second == 12 { "PAIR011,001" } else { "!" }.into()];

#[rstest]
#[case(STEADY, "{ message: GGA, count: { min: 4 }, fields: { quality: [1, 2] } }", "")]
#[case(LOSES_FIX, "{ message: GGA, count: { min: 4 }, fields: { quality: [1, 2] } }", "fail: quality 0")]
#[case(LOSES_FIX, "{ message: GGA, where: { quality: 0 }, count: 1 }", "")]
#[case(STEADY, "{ message: GGA, count: { max: 3 } }", "fail: more than 3")]
#[case(STOPS, "{ message: GGA, count: { min: 4 } }", "fail: only 2")]
#[case(STEADY, "{ message: RMC }", "fail: got none")]
#[case(STEADY, "{ message: ZDA, count: 0 }", "")]
#[case(STEADY, "{ message: GGA, count: 0 }", "fail: expected no GGA")]
#[case(STEADY, "{ message: RMC, count: { min: 0 }, fields: { status: A } }", "skipped: no check applied")]
#[case(STEADY, "silence", "fail: expected silence")]
#[case(STEADY, "GGA,?,4807.038,N,...", "")]
#[case(STEADY, "GGA,?,?,S,...", "fail: got GNGGA")]
#[case(STEADY, "{ message: GGA, rate: 1 }", "")]
#[case(EVERY_OTHER, "{ message: GGA, interval: 2s }", "")]
#[case(EVERY_OTHER, "{ message: GGA, rate: 1 }", "fail: 2.000 s apart")]
#[case(FROZEN, "{ message: GGA, rate: 2 }", "fail: 1 epochs")]
#[case(STOPS, "{ message: GGA, rate: 1 }", "fail: none for")]
#[case(STEADY, "{ message: GGA, fields: { seconds: { trend: rising }, lat: { trend: constant } } }", "")]
#[case(FROZEN, "{ message: GGA, fields: { seconds: { trend: rising } } }", "fail: seconds constant")]
#[case(STEADY, "{ message: GGA, fields: { seconds: { trend: constant } } }", "fail: seconds going from")]
#[case(STEADY, "{ message: GGA, save: { n: count, h: max(altitude) } }\n- { assert: '{n + h}', is: 550.4 }", "")]
#[case(ONE_BAD_SUM, "{ message: GGA, rate: 1 }", "fail: stream rule")]
#[case(REBOOTS, "{ message: GGA }\n- wait: 15s", "fail: a reboot that nothing caused")]
#[tokio::test(start_paused = true)]
async fn a_window_is_judged(#[case] output: Output, #[case] expect: &str, #[case] verdict: &str) {
    assert_verdict(&Scripted::sending(output).run(&format!("- observe: 5s\n  expect: {expect}")).await, verdict);
}

#[rstest]
#[case::listening(u64::MAX, "fail: expected output as before the case")]
#[case::dead(3, "fail: proof of life")]
#[tokio::test(start_paused = true)]
async fn a_module_that_stops_in_the_window_does_not_pass(
    #[case] deaf_from: u64,
    #[case] verdict: &str,
    #[values("ZDA, count: 0", "GGA, fields: { quality: 1 }")] wanted: &str,
) {
    let mut module = Scripted::new(move |_, second| (second >= deaf_from).then(Vec::new));
    module.output = Box::new(STOPS);
    assert_verdict(&module.run(&format!("- observe: 8s\n  expect: {{ message: {wanted} }}")).await, verdict);
}

#[rstest]
#[case("{ message: GGA, fields: { quality: 0 } }", "")]
#[case("{ message: GGA, fields: { quality: 0 } }\n  consecutive: 2", "fail: GGA with quality 1")]
#[case("ZDA", "fail: got none")]
#[tokio::test(start_paused = true)]
async fn a_condition_is_awaited(#[case] wanted: &str, #[case] verdict: &str) {
    assert_verdict(&Scripted::sending(LOSES_FIX).run(&format!("- within: 9s\n  wait_for: {wanted}")).await, verdict);
}

#[tokio::test(start_paused = true)]
async fn a_window_ends_as_soon_as_its_verdict_is_known() {
    let case = Scripted::sending(STEADY).run("- observe: 60s\n  expect: { message: GGA, count: { min: 2 } }").await;
    assert!(case["outcome"] == "pass" && case["seconds"].as_f64().unwrap() < 3.0, "{case}");
}

#[tokio::test(start_paused = true)]
async fn a_restart_that_never_loses_the_fix_gives_no_time() {
    let mut module = Scripted::new(|command, _| (command == "PAIR006").then(|| replies(&[(5, "PAIR001,006,0")])));
    let case = module.run("- { time_to_fix: cold, trials: 2, within: 20s, steps: [{ send: PAIR006 }] }").await;
    assert_verdict(&case, "fail: expected cold valid at least 2, got 0 of 2");
}

#[rstest]
#[tokio::test(start_paused = true)]
async fn an_absence_is_watched_for_a_whole_epoch(#[values("silence", "{ message: GGA, count: 0 }")] expect: &str) {
    assert_verdict(
        &Scripted::sending(STEADY).run(&format!("- observe: 1ms\n  expect: {expect}")).await,
        "fail: got GGA",
    );
}

#[tokio::test(start_paused = true)]
async fn an_epoch_that_is_held_up_is_no_frozen_clock() {
    let held_up: Output = |second| match second {
        1 => vec![gga(1, 1)],
        5 => vec!["GNGLL,4807.038000,N,01131.000000,E,120001.000,A,A".into()],
        _ => Vec::new(),
    };
    assert_verdict(&Scripted::sending(held_up).run("- wait_for: GLL").await, "");
}

const LINE_FEED_ONLY: Output =
    |second| vec![format!("!{}", String::from_utf8(wire(&gga(second, 1))).unwrap().replace('\r', ""))];
const STOPS_LATE: Output = |second| (second < 12).then(|| gga(second, 1)).into_iter().collect();

#[rstest]
#[case(STEADY, "rules: [line-ending, message-stops, time-backwards]", "")]
#[case(LINE_FEED_ONLY, "rules: line-ending", "fail: does not end in CR LF")]
#[case(STOPS_LATE, "rules: message-stops", "fail: the output stopped")]
#[case(STEADY, "rules: gsv-group", "skipped: nothing to judge for gsv-group")]
#[case(STEADY, "expect: { message: GGA, fields: { altitude: { max: 600 } } }", "")]
#[case(STEADY, "expect: { message: GGA, fields: { altitude: { max: 500 } } }", "fail: altitude 545.4")]
#[case(STEADY, "expect: { message: RMC, fields: { status: A } }", "skipped: the module does not send RMC")]
#[case(
    STEADY,
    "expect: { message: GGA, where: { quality: 4 }, fields: { hdop: 1 } }",
    "skipped: no GGA came in the state"
)]
#[case(STEADY, "limits: { position_error: { max: 30 } }", "skipped: reference")]
#[tokio::test(start_paused = true)]
async fn listening_is_judged(#[case] output: Output, #[case] keys: &str, #[case] verdict: &str) {
    assert_verdict(&Scripted::sending(output).run(&format!("- listen: 15s\n  {keys}")).await, verdict);
}
