//! Preflight, risks and restore.

use crate::module::{Scripted, assert_verdict, replies};
use gnss_hil::Options;
use rstest::rstest;

/// Keeps an SNR threshold, found at 21, and obeys the first `obeyed` commands that set it.
pub fn keeping_a_threshold(mut obeyed: usize) -> Scripted {
    let mut snr = "21".to_owned();
    Scripted::new(move |command, _| match command.split_once(',') {
        Some(("PAIR058", value)) => {
            if obeyed > 0 {
                (snr, obeyed) = (value.into(), obeyed - 1);
            }
            Some(replies(&[(5, "PAIR001,058,0")]))
        }
        _ => (command == "PAIR059").then(|| replies(&[(5, "PAIR001,059,0"), (6, &format!("PAIR059,{snr}"))])),
    })
}

#[rstest]
#[case::after_a_pass(9, "15", "")]
#[case::after_a_failure(9, "16", "fail: expected PAIR059,16")]
#[case::ignored(1, "15", "fail: restore failed: min_snr: expected 21, got 15")]
#[tokio::test(start_paused = true)]
async fn a_setting_is_read_first_and_put_back(#[case] obeyed: usize, #[case] read: &str, #[case] verdict: &str) {
    let mut module = keeping_a_threshold(obeyed);
    assert_verdict(
        &module.run(&format!("- send: PAIR058,15\n- send: PAIR059\n  expect: PAIR059,{read}")).await,
        verdict,
    );
    let about_it =
        Vec::from_iter(module.commands.iter().filter(|command| ["PAIR058", "PAIR059"].contains(&&command[..7])));
    assert_eq!(about_it[..6], ["PAIR059", "PAIR058,15", "PAIR059", "PAIR059", "PAIR058,21", "PAIR059"]);
}

#[rstest]
#[case("- send: PAIR513\n  expect: PAIR001,513,0", "skipped: needs --allow nvm")]
#[case("- send_raw: \"$PAIR007*3D\\r\\n\"\n  expect: PAIR001,007,0", "skipped: factory-reset")]
#[case("- send: PAIR752,9,100\n  expect: refusal", "skipped: needs --allow factory-reset")]
#[case("- send: PAIR650,0\n  expect: PAIR001,650,0", "skipped: needs wake")]
#[case("- send: PAIR650,9\n  expect: refusal", "skipped: needs wake")]
#[case("- send: PAIR650,10\n  expect: PAIR001,650,0", "skipped: needs --allow sleep")]
#[case("- power: cycle\n- wait_for: GGA", "skipped: needs power")]
#[case("- stimulus: jam on\n- wait_for: GGA", "skipped: needs stimulus")]
#[case("- baud: 9600\n- wait_for: GGA", "skipped: baud rate")]
#[case("- assert: '{reference_height}'\n  is: 1", "skipped: needs reference")]
#[tokio::test(start_paused = true)]
async fn what_is_not_allowed_or_not_there_is_skipped_unsent(#[case] steps: &str, #[case] verdict: &str) {
    let mut module = Scripted::new(|_, _| None);
    assert_verdict(&module.run_with(steps, &Options::default()).await, verdict);
    assert_eq!(module.commands, ["PQTMVERNO"]);
}

#[rstest]
#[case::silent(Some(""), "error: silence")]
#[case::garbage(Some("!\u{fe}\u{80}x"), "error: garbage")]
#[case::receive_only(None, "error: receive-only")]
#[tokio::test(start_paused = true)]
async fn an_unproven_link_is_the_rigs_fault(#[case] output: Option<&'static str>, #[case] verdict: &str) {
    let mut module = Scripted::new(|_, _| Some(Vec::new()));
    if let Some(output) = output {
        module.output = Box::new(move |_| (!output.is_empty()).then(|| output.into()).into_iter().collect());
    }
    assert_verdict(&module.run("- wait_for: GGA").await, verdict);
}

#[rstest]
#[case("LC29HBANR01A02S", Some("lc29h-aa"), "error: the module is lc29h-ba")]
#[case("LC29HBSNR11A01S", None, "error: unsupported model")]
#[case("LC29HBSNR11A01S", Some("lc29h-ba"), "error: unsupported model")]
#[case("LC29HBANR01A02S", Some("LC29H(BA)"), "")]
#[tokio::test(start_paused = true)]
async fn the_module_is_identified(#[case] version: &'static str, #[case] named: Option<&str>, #[case] verdict: &str) {
    let (mut module, mut options) = (Scripted::new(|_, _| None), Options::default());
    (module.version, options.variant) = (version, named.map(Into::into));
    assert_verdict(&module.run_with("- wait_for: GGA", &options).await, verdict);
}

#[tokio::test(start_paused = true)]
async fn an_unplugged_module_is_an_error_even_where_absence_was_expected() {
    let mut module = Scripted::new(|_, _| None);
    module.unplugged_at = Some(3);
    assert_verdict(&module.run("- observe: 5s\n  expect: { message: ZDA, count: 0 }").await, "error: unplugged");
}

#[rstest]
#[case::reboots(&[(5, "PAIR001,058,0"), (500, "PAIR011,001")], "fail: a reboot that nothing caused")]
#[case::takes_it_back(&[(5, "PAIR001,058,0"), (500, "PAIR001,058,4")], "fail: got success and then a refusal")]
#[case::only_repeats(&[(5, "PAIR001,058,0"), (500, "PAIR001,058,0")], "")]
#[tokio::test(start_paused = true)]
async fn what_follows_an_ack_is_watched(#[case] script: &[(u64, &str)], #[case] verdict: &str) {
    let (script, value) = (replies(script), replies(&[(5, "PAIR001,059,0"), (6, "PAIR059,15")]));
    let mut module = Scripted::new(move |command, _| match command {
        "PAIR058,15" => Some(script.clone()),
        _ => (command == "PAIR059").then(|| value.clone()),
    });
    assert_verdict(&module.run("- send: PAIR058,15\n  expect: PAIR001,058,0\n- wait: 1s").await, verdict);
}

#[tokio::test(start_paused = true)]
async fn commands_do_not_hide_a_frozen_clock() {
    let mut module = keeping_a_threshold(0);
    module.output = Box::new(|_| vec![crate::module::gga(0, 1)]);
    let case = module.run("- { repeat: 5, steps: [{ send: PAIR059, expect: 'PAIR059,21' }, { wait: 1s }] }").await;
    assert_verdict(&case, "fail: expected a running clock");
}

#[rstest]
#[case::was_set("PAIR001,058,0", Some("PAIR058,9"))]
#[case::was_refused("PAIR001,058,4", None)]
#[tokio::test(start_paused = true)]
async fn without_its_query_only_a_changed_setting_gets_its_default(
    #[case] ack: &'static str,
    #[case] put: Option<&str>,
) {
    let mut module = Scripted::new(move |command, _| command.starts_with("PAIR058").then(|| replies(&[(5, ack)])));
    module.run(&format!("- send: PAIR058,15\n  expect: {ack}")).await;
    let mut setters = module.commands.iter().filter(|command| command.starts_with("PAIR058"));
    assert_eq!(setters.nth(1).map(String::as_str), put);
}
