//! What is wrong with the line is named, and is no failure of the module.

use crate::module::{Scripted, assert_verdict, gga, replies, wire};
use gnss_hil::Options;
use rstest::rstest;

const WATCH: &str = "- { observe: 20s, expect: { message: GGA, count: 15..30 } }";

#[rstest]
#[case::echo(|command: &str| Some(command.to_owned()), "error: the line echoes")]
#[case::l76k(|command: &str| (command == "PCAS06,0").then(|| "GPTXT,01,01,02,SW=URANUS5".into()), "error: it is an L76K")]
#[case::u_blox(|command: &str| (command == "PUBX,00").then(|| "PUBX,00,120000.00".into()), "error: it is a u-blox")]
#[case::no_version(|command: &str| (command == "PAIR021").then(|| "PAIR001,021,3".into()), "error: refuses to tell")]
#[tokio::test(start_paused = true)]
async fn a_module_that_does_not_tell_its_version(#[case] answer: fn(&str) -> Option<String>, #[case] verdict: &str) {
    let mut module = Scripted::new(move |command, _| Some(Vec::from_iter(answer(command).map(|text| (5, text)))));
    assert_verdict(&module.run(WATCH).await, verdict);
}

#[tokio::test(start_paused = true)]
async fn a_refused_version_query_proves_the_link() {
    let mut module =
        Scripted::new(|command, _| Some(replies(&[(5, "PAIR001,021,3")][..usize::from(command == "PAIR021")])));
    let mut options = Options::default();
    options.variant = Some("rys3520".into());
    assert_verdict(&module.run_with("- { observe: 2s, expect: { message: ZDA, count: 0 } }", &options).await, "");
}

#[rstest]
#[case::again_and_again(|second| second % 3 == 0, "error: keeps rebooting")]
#[case::just_plugged_in(|second| second == 0, "")]
#[tokio::test(start_paused = true)]
async fn a_boot_during_the_search(#[case] boots: fn(u64) -> bool, #[case] verdict: &str) {
    let mut module =
        Scripted::sending(move |second| vec![if boots(second) { "PAIR011,001".into() } else { gga(second, 1) }]);
    assert_verdict(&module.run(WATCH).await, verdict);
}

#[rstest]
#[tokio::test(start_paused = true)]
async fn a_module_that_starts_during_the_search_is_found(#[values(4, 11, 25)] awake_at: u64) {
    let mut module = Scripted::new(move |_, second| (second <= awake_at).then(Vec::new));
    module.output = Box::new(move |second| Vec::from_iter((second >= awake_at).then(|| gga(second, 1))));
    module.adapter_limit = Some(921_600);
    let record = module.module_record(WATCH, &Options::default()).await;
    assert_verdict(&record["cases"][0], "");
    assert_eq!(record["identity"]["baud"], 115_200);
}

/// It hears every `nth` command, and every one while its sleep is locked out.
#[rstest]
#[case::deaf(usize::MAX, 0)]
#[case::nine_in_ten(10, 3)]
#[case::lucky_at_first(10, 0)]
#[tokio::test(start_paused = true)]
async fn a_module_that_loses_commands_is_kept_awake(#[case] nth: usize, #[case] mut count: usize) {
    let mut is_locked = false;
    let mut module = Scripted::new(move |command, _| {
        count += 1;
        let is_heard = is_locked || count % nth == 1 && nth < 99 || nth > 99 && command == "PAIR382,1";
        match command {
            _ if !is_heard => Some(Vec::new()),
            "PAIR382,1" | "PAIR382,0" => {
                is_locked = command.ends_with('1');
                Some(replies(&[(5, "PAIR001,382,0")]))
            }
            "PAIR059" => Some(replies(&[(5, "PAIR001,059,0"), (6, "PAIR059,21")])),
            _ => None,
        }
    });
    let steps = "- { repeat: 5, steps: [{ send: PAIR059, expect: 'PAIR059,21' }] }";
    let record = module.module_record(steps, &Options::default()).await;
    assert_verdict(&record["cases"][0], "");
    assert!(record["notes"].to_string().contains("loses commands until"), "{record:#}");
    assert_eq!(module.commands.last().unwrap(), "PAIR382,0");
}

#[rstest]
#[case::in_the_body(20, 0x40, "error: a noisy line")]
#[case::in_the_address(4, 0x02, "error: a noisy line")]
#[case::unprintable(20, 0x80, "error: a noisy line")]
#[case::in_the_start(0, 0x01, "error: a noisy line")]
#[case::many_bits(20, 0x11, "fail: got only 17")]
#[tokio::test(start_paused = true)]
async fn noise_is_told_from_wrong_checksums(#[case] at: usize, #[case] bits: u8, #[case] verdict: &str) {
    let mut module = Scripted::sending(move |second| {
        let mut bytes = wire(&gga(second, 1));
        bytes[at] ^= if second % 7 == 6 { bits } else { 0 };
        vec![format!("!{}", String::from_iter(bytes.into_iter().map(char::from)))]
    });
    assert_verdict(&module.run("- { observe: 20s, expect: { message: GGA, count: 19..21 } }").await, verdict);
}

#[tokio::test(start_paused = true)]
async fn a_wire_to_the_module_that_breaks_in_a_case_is_an_error() {
    let mut module = Scripted::new(|_, second| (second > 3).then(Vec::new));
    assert_verdict(&module.run("- wait: 5s\n- { send: PAIR059, expect: 'PAIR059,9' }").await, "error: receive-only");
}

#[tokio::test(start_paused = true)]
async fn another_reader_that_takes_the_answers_is_named_before_the_wire() {
    let mut module = Scripted::new(|_, second| (second > 3).then(Vec::new));
    module.link_fault = Some("another program");
    assert_verdict(&module.run("- wait: 5s\n- { send: PAIR059, expect: 'PAIR059,9' }").await, "error: another program");
}

#[rstest]
#[case::by_the_command(|second| second == 12, "")]
#[case::by_itself(|second| second % 20 == 12, "fail: a reboot that nothing caused")]
#[tokio::test(start_paused = true)]
async fn a_boot_after_a_command_that_might_cause_one(#[case] boots: fn(u64) -> bool, #[case] verdict: &str) {
    let mut module = Scripted::sending(move |second| {
        [gga(second, 1)].into_iter().chain(boots(second).then(|| "PAIR011,001".into())).collect()
    });
    module.answer = Box::new(|command, _| (command == "PAIR999").then(|| replies(&[(5, "PAIR001,999,3")])));
    assert_verdict(&module.run("- { send: PAIR999, expect: refusal }\n- wait: 4s").await, verdict);
}
