//! The parts that need no port.

use super::expect::{Received, Replies, Tally, Turn};
use super::monitor::Monitor;
use super::port::Entry;
use crate::device::contract::Handling;
use crate::protocol::command::Command;
use crate::protocol::frame::FrameKind;
use crate::protocol::sentence;
use crate::scenario::action::{Action, Step};
use crate::scenario::values::Values;
use crate::yaml::Source;
use rstest::rstest;
use std::rc::Rc;
use std::time::Duration;

fn entry(seconds: u64, body: &str) -> Rc<Entry> {
    let (at, bytes) = (Duration::from_secs(seconds), sentence::encode(body).trim_ascii_end().into());
    Rc::new(Entry { at, kind: FrameKind::Nmea, bytes, offset: 0, line: None, sent: false, intact: true })
}

fn step(yaml: &str) -> Step {
    Source::builtin("step", yaml.to_owned()).parse().unwrap()
}

#[rstest]
#[case("expect: 'PAIR059,9'", "PAIR001,059,1 PAIR059,9 PAIR001,059,0", "")]
#[case(
    "expect: 'PAIR059,9'",
    "PAIR059,9",
    "expected the success ack for PAIR059, got nothing after PAIR059,9 within 3s"
)]
#[case("expect: 'PAIR059,9'", "PAIR001,059,0 PAIR059,8", "expected PAIR059,9, got PAIR059,8")]
#[case("expect: 'PAIR059,9'", "PAIR001,059,3", "expected PAIR059,9, got PAIR001,059,3")]
#[case("expect: refusal", "PAIR001,058,0 PAIR001,059,4", "")]
#[case("expect: refusal", "PAIR001,059,0", "expected a refusal, got PAIR001,059,0")]
#[case("expect: silence", "GNVTG PAIR001,058,0", "")]
#[case("expect: silence", "PAIR001,059,1", "expected silence, got nothing after PAIR001,059,1 within 2s")]
#[case("expect: 'PAIR001,059,?'", "PAIR001,059,1", "expected PAIR001,059,?, got nothing after PAIR001,059,1 within 3s")]
fn replies_give_a_verdict(#[case] keys: &str, #[case] frames: &str, #[case] verdict: &str) {
    let step = step(&format!("send: PAIR059\n{keys}"));
    let Ok(Action::Exchange(exchange)) = Action::resolve(&step, &Values::default()) else { panic!("no exchange") };
    let handling = Handling { acked: true, returns_data: true, ..Handling::default() };
    let mut replies = Replies::for_step(&exchange, &handling);
    frames.split(' ').for_each(|body| assert!(replies.feed(&entry(0, body)) == Turn::Listen));
    let result = replies.take_failure().and_then(|()| replies.time_out(exchange.within));
    assert_eq!(result.err().map(|error| error.to_string()).unwrap_or_default(), verdict);
}

#[rstest]
#[case("count: 2", "1 1", None)]
#[case("count: 2", "1", Some("only 1"))]
#[case("count: 2", "1 1 1", Some("more than 2"))]
#[case("count: 0, where: { speed: 5 }", "1 5", Some("VTG"))]
#[case("fields: { speed: { max: 2 } }", "1 3 1", Some("VTG with speed 3"))]
#[case("fields: { speed: { trend: rising } }", "1 2 2", None)]
#[case("fields: { speed: { trend: rising } }", "1 3 2", Some("speed falling"))]
#[case("where: { speed: 9 }", "1 1", Some("none"))]
#[case("rate: 1", "1 1 1 1", None)]
#[case("rate: 1", "1 1", Some("none for 3.000 s at an end of the window"))]
fn a_tally_judges_a_window(#[case] keys: &str, #[case] speeds: &str, #[case] fault: Option<&str>) {
    let step = step(&format!("observe: 4s\nexpect: {{ message: VTG, {keys} }}"));
    let Ok(Action::Observe(observe)) = Action::resolve(&step, &Values::default()) else { panic!("no window") };
    let mut tally = Tally::new(&observe.expect[0].forms[0]);
    for (speed, second) in speeds.split(' ').zip(0..) {
        tally.feed(&Received::new(&entry(second, &format!("GNVTG,,T,,M,{speed},N,,K,A"))).unwrap(), None);
    }
    assert_eq!(tally.fault(0.0, 4.0, false).as_deref(), fault);
}

#[rstest]
#[case::soon_after_a_restart(5, None)]
#[case::long_after(20, Some("PAIR011,001"))]
fn a_boot_needs_a_cause(#[case] second: u64, #[case] surprise: Option<&str>) {
    let mut monitor = Monitor::default();
    monitor.may_restart(Duration::ZERO);
    monitor.feed(Duration::from_secs(second), &entry(0, "PAIR011,001").frame());
    assert_eq!(monitor.take_surprise_boot().as_deref(), surprise);
}

#[rstest]
#[case("PAIR001,058,0", false)]
#[case("PAIR001,058,4", true)]
#[case("PAIR001,059,4", false)]
fn a_command_has_one_result(#[case] later: &str, #[case] is_fault: bool) {
    let mut monitor = Monitor::default();
    monitor.answered(&Command::Sentence("PAIR058,9".into()), true);
    monitor.feed(Duration::ZERO, &entry(0, later).frame());
    assert_eq!(monitor.take_anomaly().is_some(), is_fault);
}

#[rstest]
#[case::polled_again(2, false)]
#[case::frozen(3, true)]
fn the_time_of_a_fix_must_move(#[case] second: u64, #[case] is_fault: bool) {
    let (mut monitor, fix) = (Monitor::default(), entry(0, "GNGLL,3130.0,N,11706.0,E,093316.000,A,A"));
    monitor.feed(Duration::ZERO, &fix.frame());
    monitor.feed(Duration::from_secs(second), &fix.frame());
    assert_eq!(monitor.take_anomaly().is_some(), is_fault);
}
