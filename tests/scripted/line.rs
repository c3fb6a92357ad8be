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
#[case::one_bit_now_and_then(7, 0x40, "error: a noisy line")]
#[case::many_bits(7, 0x07, "fail: stream rule bad-checksum")]
#[tokio::test(start_paused = true)]
async fn noise_is_told_from_wrong_checksums(#[case] every: u64, #[case] bits: u8, #[case] verdict: &str) {
    let mut module = Scripted::sending(move |second| {
        let mut bytes = wire(&gga(second, 1));
        bytes[20] ^= if second % every == every - 1 { bits } else { 0 };
        vec![format!("!{}", String::from_utf8(bytes).unwrap())]
    });
    assert_verdict(&module.run(WATCH).await, verdict);
}
