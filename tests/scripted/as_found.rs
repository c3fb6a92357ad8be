//! Any command may be obeyed, and the module is left as it was found all the same.

use crate::care::keeping_a_threshold;
use crate::module::{Scripted, assert_verdict, gga, replies};
use gnss_hil::{Options, Risk};
use rstest::rstest;
use std::cell::Cell;
use std::rc::Rc;

fn allowing(risks: &[Risk]) -> Options {
    let mut options = Options::default();
    options.allow = risks.to_vec();
    options
}

fn was_sent(module: &Scripted, start: &str) -> bool {
    module.commands.iter().any(|command| command.starts_with(start))
}

#[tokio::test(start_paused = true)]
async fn what_a_variant_should_lack_and_obeys_is_put_back() {
    let mut module = keeping_a_threshold(9);
    module.version = "LC29HBANR01A09S";
    let record = module.module_record("- send: PAIR058,15\n  expect: PAIR001,058,3", &Options::default()).await;
    assert_verdict(&record["cases"][0], "fail: got PAIR001,058,0");
    assert_eq!(module.commands.iter().rfind(|command| command.starts_with("PAIR058")).unwrap(), "PAIR058,21");
    assert_eq!(record["left"]["differences"], serde_json::json!([]));
}

#[rstest]
#[case::undocumented(
    "PQTMCFGSVIN,W,0,0,0,0,0,0",
    "refusal",
    "skipped: needs --allow factory-reset: survey cannot be read"
)]
#[case::query_unanswered("PAIR058,15", "PAIR001,058,0", "skipped: needs --allow factory-reset: min_snr cannot be read")]
#[case::query_under_test("PAIR058,15", "PAIR001,058,0\n- send: PAIR059", "fail: the value of min_snr from PAIR059")]
#[tokio::test(start_paused = true)]
async fn what_cannot_be_read_is_not_overwritten(#[case] setter: &str, #[case] expect: &str, #[case] verdict: &str) {
    let mut module = Scripted::new(|_, _| None);
    let steps = format!("- send: {setter}\n  expect: {expect}");
    assert_verdict(&module.run_with(&steps, &Options::default()).await, verdict);
    assert!(!was_sent(&module, setter));
}

#[tokio::test(start_paused = true)]
async fn a_module_with_its_output_off_is_not_taken_to_sleep() {
    let mut module = Scripted::sending(|_| Vec::new());
    let case = module.run_with("- send: PAIR058,15\n  expect: PAIR001,058,0", &Options::default()).await;
    assert_verdict(&case, "skipped: min_snr cannot be read");
    assert!(!was_sent(&module, "PAIR058"));
}

#[rstest]
#[case::and_put_back(true, &[])]
#[case::and_reported(false, &["min_snr was 30, not 21"])]
#[tokio::test(start_paused = true)]
async fn a_side_effect_is_found_at_the_end(#[case] obeys: bool, #[case] differences: &[&str]) {
    let snr = Rc::new(Cell::new(21));
    let kept = snr.clone();
    let mut module = Scripted::new(move |command, _| {
        let ack = format!("PAIR001,{},0", command.strip_prefix("PAIR")?.get(..3)?);
        match command {
            "PAIR059" => return Some(replies(&[(5, &ack), (6, &format!("PAIR059,{}", kept.get()))])),
            "PAIR004" => kept.set(30),
            "PAIR058,21" if obeys => kept.set(21),
            "PAIR058,21" => {}
            _ => return None,
        }
        Some(replies(&[(5, &ack)]))
    });
    let record = module.module_record("- send: PAIR004\n  expect: PAIR001,004,0", &Options::default()).await;
    assert_eq!(record["left"]["differences"], serde_json::json!(differences));
    assert_eq!(snr.get() == 21, obeys);
}

#[rstest]
#[case::above_the_usual(3_000_000, u32::MAX, "skipped: needs `max_baud` of 3000000")]
#[case::beyond_the_adapter(921_600, 460_800, "skipped: needs an adapter that can follow")]
#[tokio::test(start_paused = true)]
async fn a_rate_is_not_stored_that_the_host_cannot_follow(
    #[case] rate: u32,
    #[case] limit: u32,
    #[case] verdict: &str,
) {
    let mut module = Scripted::new(|_, _| None);
    module.adapter_limit = Some(limit);
    let steps = format!("- send: PAIR864,0,0,{rate}\n  expect: PAIR001,864,0");
    assert_verdict(&module.run_with(&steps, &allowing(&[Risk::Baud, Risk::FactoryReset])).await, verdict);
    assert!(!was_sent(&module, "PAIR864"));
}

#[rstest]
#[case::at_1_hz("LC29HAANR01A04S", 1000, 0, "PAIR513 PAIR513")]
#[case::faster("LC29HAANR01A04S", 200, 0, "PAIR513 PAIR382,1 PAIR003 PAIR513 PAIR002")]
#[case::lock_refused("LC29HAANR01A04S", 200, 2, "PAIR513 PAIR382,1 PAIR382,1 PAIR002 PAIR382,1 PAIR382,1 PAIR002")]
#[case::undocumented_lock("L89HANR01A06S", 200, 0, "PAIR513 PAIR382,1 PAIR003 PAIR513 PAIR002")]
#[case::no_lock("L89HANR01A06S", 200, 3, "PAIR513 PAIR382,1 PAIR382,1 PAIR003 PAIR513 PAIR002")]
#[tokio::test(start_paused = true)]
async fn a_restore_stops_the_engine_only_where_it_must(
    #[case] version: &'static str,
    #[case] interval: u32,
    #[case] lock_result: u8,
    #[case] expected: &str,
) {
    let stopped_at = Rc::new(Cell::new(None));
    let mut module = Scripted::new(move |command, _| {
        let now = tokio::time::Instant::now();
        let ack = |result: u8| format!("PAIR001,{},{result}", &command[4..7]);
        match command {
            "PAIR051" => return Some(replies(&[(5, &ack(0)), (6, &format!("PAIR051,{interval}"))])),
            "PAIR382,1" => return Some(replies(&[(5, &ack(lock_result))])),
            "PAIR003" => stopped_at.set(Some(now)),
            "PAIR002" => assert!(stopped_at.get().is_none_or(|at| (now - at).as_secs_f64() > 2.0)),
            "PAIR513" => {}
            _ => return None,
        }
        Some(replies(&[(5, &ack(0))]))
    });
    module.version = version;
    module.run_with("- send: PAIR513\n  expect: PAIR001,513,0", &allowing(&[Risk::Nvm])).await;
    module.commands.retain(|command| ["PAIR513", "PAIR382,1", "PAIR003", "PAIR002"].contains(&&**command));
    assert_eq!(module.commands.join(" "), expected);
}

#[tokio::test(start_paused = true)]
async fn a_save_that_cannot_be_repeated_is_reported() {
    let mut saves = 0;
    let mut module = Scripted::new(move |command, _| {
        saves += u8::from(command == "PQTMSAVEPAR");
        (command == "PQTMSAVEPAR")
            .then(|| replies(&[(5, if saves == 1 { "PQTMSAVEPAR,OK" } else { "PQTMSAVEPAR,ERROR,2" })]))
    });
    let record =
        module.module_record("- { send: PQTMSAVEPAR, expect: 'PQTMSAVEPAR,OK' }", &allowing(&[Risk::Nvm])).await;
    assert!(record["left"]["differences"][0].to_string().contains("the restore failed"), "{record:#}");
}

#[tokio::test(start_paused = true)]
async fn an_empty_reply_is_no_value() {
    let mut module =
        Scripted::new(|command, _| (command == "PAIR059").then(|| replies(&[(5, "PAIR001,059,0"), (6, "PAIR059,")])));
    let case = module.run_with("- { send: 'PAIR058,30', expect: 'PAIR001,058,0' }", &Options::default()).await;
    assert_verdict(&case, "skipped: min_snr cannot be read");
}

#[tokio::test(start_paused = true)]
async fn rates_that_are_learnt_from_damaged_output_are_not_written_back() {
    let mut module =
        Scripted::new(|command, _| Some(replies(&[(5, "PSRF195,GSD4e_4.1.2")][..usize::from(command == "PSRF125")])));
    module.output = Box::new(|second| vec![if second % 2 == 0 { gga(second, 1) } else { "!$GNGGA,1,2*00\r\n".into() }]);
    module.run_with("- send: PSRF103,00,00,00,01\n- wait_for: GGA", &Options::default()).await;
    assert!(was_sent(&module, "PSRF125") && !was_sent(&module, "PSRF103"));
}
