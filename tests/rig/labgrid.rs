//! labgrid slots against a scripted client. ci/services/labgrid_place.py has the real one.

use crate::bench::{Bench, TALKS, wait_until};
use nix::sys::signal::Signal;
use rstest::rstest;

const RUN: &str = "run s.yaml --rig rig.yaml --out out";

/// The client knows the free place `roof`, and carries out `acquire` with this script.
fn lab(acquire: &str) -> Bench {
    let bench = Bench::new();
    bench.scenario(&[TALKS]);
    let places = "printf \"Place 'roof':\\n  acquired: None\\n\"";
    bench.write(
        "client",
        &format!("echo \"$2 $3\" >> calls; case $* in *places) {places};; *acquire) {acquire};; esac"),
    );
    bench.write(
        "rig.yaml",
        "timeouts: { command: 5s }\nslots: [{ name: m, labgrid: { place: roof, client: [sh, client] } }]",
    );
    bench
}

#[test]
fn a_labgrid_place_is_released_after_a_fault() {
    let bench = lab("true");
    bench.run(RUN).is(3, "labgrid:roof has no such serial port");
    assert_eq!(bench.read("calls"), "places \nroof acquire\nroof show\nroof release\n");
}

#[rstest]
#[case("Place roof is already acquired by lab/ci")]
#[case("You have already acquired place roof.")]
#[case("Place roof was not reserved for lab/ci")]
fn a_place_that_another_took_first_is_not_released(#[case] said: &str) {
    let bench = lab(&format!("echo '{said}'; exit 1"));
    // The second run must not take the first one's try for a place that was left to it.
    for _ in 0..2 {
        bench.run(RUN).is(3, said).is(3, "--lock-wait");
    }
    assert_eq!(bench.read("calls"), "places \nroof acquire\n".repeat(2));
}

#[test]
fn a_place_whose_client_hung_after_acquiring_it_is_released() {
    let bench = lab("mkdir got && sleep 60; echo 'You have already acquired place roof.'; exit 1");
    bench.run(RUN).is(3, "labgrid:roof has no such serial port");
    assert!(bench.read("calls").ends_with("roof release\n"));
}

#[test]
fn a_second_ctrl_c_during_the_acquiring_leaves_no_place_behind() {
    let bench = lab("sleep 3; echo acquired >> calls");
    let run = bench.start(RUN);
    wait_until("the client", || bench.read("calls").contains("acquire"));
    run.signal(Signal::SIGINT);
    run.wait_for("interrupt again");
    run.signal(Signal::SIGINT);
    run.end().is(130, "interrupted");
    assert!(bench.read("calls").replace("roof show\n", "").ends_with("acquired\nroof release\n"));
}

#[rstest]
#[case("labgrid: {}", "`labgrid` takes exactly one of `place` and `tags`")]
#[case("labgrid: { place: a, tags: { board: b } }", "`labgrid` takes exactly one of `place` and `tags`")]
#[case("labgrid: { place: '' }", "the place is empty")]
#[case("labgrid: { place: roof }", "the slots `first` and `m` have the same port")]
#[case("labgrid: { tags: {} }", "name a tag")]
#[case("labgrid: { tags: { Board: b } }", "`Board` is not a labgrid tag")]
#[case("labgrid: { tags: { name: b } }", "`name` is not a tag; use `place`")]
#[case("labgrid: { tags: { board: 'a,b' } }", "the tag `board` needs a value without")]
#[case("labgrid: { tags: { board: '' } }", "the tag `board` needs a value without")]
#[case("labgrid: { tags: { board: b } }, wake: [pulse]", "with `tags` the command needs {place}")]
#[case("device: x, wake: [pulse, '{place}']", "unknown placeholder {place}")]
fn a_mistake_in_a_labgrid_slot_is_told_with_its_line(#[case] keys: &str, #[case] told: &str) {
    let bench = Bench::new();
    bench.scenario(&[TALKS]);
    let first = "{ name: first, labgrid: { place: roof, client: ['false'] } }";
    bench.write("rig.yaml", &format!("slots:\n  - {first}\n  - {{ name: m, {keys} }}\n"));
    bench.run(RUN).is(2, &format!("rig.yaml:3: {told}"));
}
