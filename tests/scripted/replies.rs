use crate::module::{Scripted, assert_verdict, replies};
use rstest::rstest;

const ACK: &str = "PAIR001,059,0";
const VALUE: &str = "PAIR059,15";

fn answering(script: &[(u64, &str)]) -> Scripted {
    let script = replies(script);
    Scripted::new(move |command, _| command.starts_with("PAIR059").then(|| script.clone()))
}

#[rstest]
#[case::prompt(&[(5, ACK), (6, VALUE)], "")]
#[case::values_first(&[(5, VALUE), (9, ACK)], "")]
#[case::pending_first(&[(5, "PAIR001,059,1"), (700, ACK), (701, VALUE)], "")]
#[case::just_in_time(&[(990, ACK), (999, VALUE)], "")]
#[case::late(&[(5, ACK), (1001, VALUE)], "fail: got nothing after PAIR001,059,0")]
#[case::split(&[(5, ACK), (10, "!$PAIR0"), (200, "!59,15*1"), (400, "!E\r\n")], "")]
#[case::corrupt(&[(5, ACK), (6, "!$PAIR059,15*61\r\n")], "fail: (bad checksum)")]
#[case::one_bit_wrong(&[(5, ACK), (6, "!$PAIR059,14*1E\r\n")], "error: a noisy line")]
#[case::no_checksum(&[(5, ACK), (6, "!$PAIR059,15\r\n")], "fail: expected PAIR059,15")]
#[case::missing(&[], "fail: expected PAIR059,15")]
#[case::missing_ack(&[(5, VALUE)], "fail: expected the success ack")]
#[case::unfinished(&[(5, "PAIR001,059,1")], "fail: nothing after PAIR001,059,1")]
#[case::cut(&[(5, ACK), (6, "!$PAIR059,15")], "fail: expected PAIR059,15")]
#[case::among_unrelated(&[(1, "PAIR001,124,3"), (2, "PAIR010,1,-1"), (3, "!junk\u{ff}"), (5, ACK), (6, VALUE)], "")]
#[case::only_unrelated(&[(5, "PAIR001,058,0"), (6, "PAIR073,15")], "fail: got no reply")]
#[case::behind_a_false_start(&[(4, "!\u{d3}\u{3}\u{ff}"), (5, ACK), (6, VALUE)], "")]
#[case::wrong_value(&[(5, ACK), (6, "PAIR059,16"), (7, VALUE)], "fail: got PAIR059,16")]
#[case::surplus_field(&[(5, ACK), (6, "PAIR059,15,0")], "fail: got PAIR059,15,0")]
#[case::refused(&[(5, "PAIR001,059,3"), (6, ACK), (7, VALUE)], "fail: got PAIR001,059,3")]
#[case::always_busy(&[(5, "PAIR001,059,5")], "fail: PAIR001,059,5")]
#[case::markup(&[(5, ACK), (6, "PAIR059,]]><a>&\"")], "fail: got PAIR059,]]>")]
#[tokio::test(start_paused = true)]
async fn a_query_is_judged(#[case] script: &[(u64, &str)], #[case] verdict: &str) {
    assert_verdict(&answering(script).run("- send: PAIR059\n  expect: PAIR059,15\n  within: 1s").await, verdict);
}

#[rstest]
#[case("refusal", &[(5, "PAIR001,059,4")], "")]
#[case("refusal", &[(5, ACK)], "fail: expected a refusal, got PAIR001,059,0")]
#[case("refusal", &[], "fail: expected a refusal")]
#[case("PAIR001,059,3", &[(5, "PAIR001,059,4")], "fail: got PAIR001,059,4")]
#[case("PAIR001,059,?", &[(5, "PAIR001,059,1")], "fail: nothing after PAIR001,059,1")]
#[case("silence", &[(5, "PAIR001,124,0")], "")]
#[case("silence", &[(1900, ACK)], "fail: expected silence")]
#[case("silence", &[(5, "PAIR001,059,1")], "fail: expected silence")]
#[case("silence", &[(5, "!$PAIR001,059,0*00\r\n")], "fail: expected silence")]
#[case("{ any_of: [refusal, silence] }", &[], "")]
#[case("{ any_of: [refusal, silence] }", &[(5, ACK)], "fail: got PAIR001,059,0")]
#[case("['PAIR059,15', 'PAIR059,15']", &[(5, ACK), (6, VALUE)], "fail: expected PAIR059,15")]
#[case("['PAIR059,?', 'PAIR059,15']", &[(5, ACK), (6, VALUE), (7, "PAIR059,9")], "")]
#[case("['PAIR001,059,0', 'PAIR059,15']\n  ordered: true", &[(5, ACK), (6, VALUE)], "")]
#[case("['PAIR001,059,0', 'PAIR059,15']\n  ordered: true", &[(5, VALUE), (6, ACK)], "fail: PAIR059,15")]
#[case("PAIR059,?snr\n- assert: '{snr + 1}'\n  is: 16", &[(5, ACK), (6, VALUE)], "")]
#[case("PAIR059,?snr\n- assert: '{snr}'\n  is: { max: 14 }", &[(5, ACK), (6, VALUE)], "fail: got 15")]
#[case("PAIR059,?n\n- { measure: m, value: '{n}', unit: dB, max: 9 }", &[(5, ACK), (6, VALUE)], "fail: got 15 dB")]
#[tokio::test(start_paused = true)]
async fn each_kind_of_expectation_is_judged(
    #[case] expect: &str,
    #[case] script: &[(u64, &str)],
    #[case] verdict: &str,
) {
    assert_verdict(&answering(script).run(&format!("- send: PAIR059\n  expect: {expect}")).await, verdict);
}

#[rstest]
#[case::whole(&[(5, ACK), (6, VALUE), (6, ACK), (6, VALUE)], &[])]
#[case::begun(&[(5, ACK), (6, VALUE), (6, "!$PAIR059,1")], &[(1, "!5*1E\r\n"), (5, ACK)])]
#[tokio::test(start_paused = true)]
async fn a_stale_reply_satisfies_nothing(#[case] first: &[(u64, &str)], #[case] second: &[(u64, &str)]) {
    let mut scripts = vec![replies(second), replies(first)];
    let mut module = Scripted::new(move |command, _| (command == "PAIR059").then(|| scripts.pop()).flatten());
    let case = module.run("- send: PAIR059\n  expect: PAIR059,15\n- send: PAIR059\n  expect: PAIR059,15").await;
    assert_verdict(&case, "fail: expected PAIR059,15");
    assert!(case["problems"][0]["location"].as_str().unwrap().ends_with("s.yaml:9"));
}

#[tokio::test(start_paused = true)]
async fn a_wrong_reply_fails_at_once_and_shows_the_wire() {
    let case = answering(&[(5, "PAIR001,059,3")]).run("- send: PAIR059\n  expect: PAIR059,15\n  within: 60s").await;
    let problem = &case["problems"][0];
    assert!(case["seconds"].as_f64().unwrap() < 5.0);
    assert_eq!(
        [&problem["source"], &problem["expected"], &problem["got"]],
        ["expect: PAIR059,15", VALUE, "PAIR001,059,3"]
    );
    let wire: Vec<_> = problem["excerpt"].as_array().unwrap().iter().map(|line| &line["text"]).collect();
    assert_eq!(wire[wire.len() - 2..], ["$PAIR059*36", "$PAIR001,059,3*34"]);
    assert_eq!(case["spec"]["sections"][0], "2.4");
}

#[tokio::test(start_paused = true)]
async fn a_busy_module_is_asked_again() {
    let mut scripts = vec![replies(&[(5, ACK), (6, VALUE)]), replies(&[(5, "PAIR001,059,5")])];
    let mut module = Scripted::new(move |command, _| (command == "PAIR059").then(|| scripts.pop()).flatten());
    assert_verdict(&module.run("- send: PAIR059\n  expect: PAIR059,15").await, "");
}

#[tokio::test(start_paused = true)]
async fn the_refusal_that_came_is_recorded() {
    let case = answering(&[(5, "PAIR001,059,4")]).run("- send: PAIR059\n  checksum: bad\n  expect: refusal").await;
    assert_eq!(case["recorded"]["reply to PAIR059"], "PAIR001,059,4");
}

#[tokio::test(start_paused = true)]
async fn silence_from_a_module_that_has_stopped_listening_is_no_pass() {
    let mut module = Scripted::new(|_, second| (second > 1).then(Vec::new));
    assert_verdict(&module.run("- wait: 2s\n- send: PAIR059\n  expect: silence").await, "error: no query is answered");
}

#[tokio::test(start_paused = true)]
async fn a_retry_that_passes_keeps_the_failed_attempt() {
    let mut scripts = vec![replies(&[(5, ACK), (6, VALUE)]), vec![]];
    let mut module = Scripted::new(move |command, _| (command == "PAIR059").then(|| scripts.pop()).flatten());
    let mut options = gnss_hil::Options::default();
    options.retries = 1;
    let case = module.run_with("- send: PAIR059\n  expect: PAIR059,15", &options).await;
    assert_eq!([&case["outcome"], &case["earlier_attempts"][0]["outcome"]], ["pass", "fail"]);
}

#[rstest]
#[case("PACM001,770,0", "fail: expected silence")]
#[case("PAIR001,000,3", "fail: expected silence")]
#[case("PQTMODO,1,120000.000,0,0", "")]
#[tokio::test(start_paused = true)]
async fn a_word_in_a_foreign_dialect_is_no_silence(#[case] reply: &'static str, #[case] verdict: &str) {
    let mut module = Scripted::new(move |command, _| (command == "PACM770").then(|| replies(&[(5, reply)])));
    assert_verdict(&module.run("- send: PACM770\n  expect: silence").await, verdict);
}

#[tokio::test(start_paused = true)]
async fn a_window_starts_over_when_the_module_was_busy() {
    let mut tries = 0;
    let mut module = Scripted::new(move |command, _| {
        tries += usize::from(command == "PAIR004");
        let script = if tries < 3 {
            [(5, "PAIRSPF,3"), (900, "PAIR001,004,5")]
        } else {
            [(5, "PAIRSPF,1"), (9, "PAIR001,004,0")]
        };
        (command == "PAIR004").then(|| replies(&script))
    });
    assert_verdict(&module.run("- { send: PAIR004, observe: 3s, expect: { message: PAIRSPF, count: 1..2, save: { s: max(status) } } }\n- { assert: '{s}', is: 1 }").await, "");
}
