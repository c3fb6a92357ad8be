//! Mistakes in rig files and arguments.

use crate::bench::{Bench, PROGRAM, TALKS};
use rstest::rstest;

#[rstest]
#[case("{ name: a, devise: x }", "unknown key `devise`; did you mean `device`?")]
#[case("{ name: a }", "a slot takes exactly one of")]
#[case("{ name: first, device: x }", "the slots `first` and `first` have the same name")]
#[case("{ name: a, device: ./one }", "the slots `first` and `a` have the same port")]
#[case(
    "{ name: a, device: x, power: { on: [up], off: [down] } }",
    "the slots `first` and `a` have the same power switch"
)]
#[case("{ name: a, device: sim }", "`sim` is not a port")]
#[case("{ name: a, device: 'tcp://127.0.0.1' }", "`tcp://127.0.0.1` is neither")]
#[case("{ name: a, device: 'tcp://127.0.0.1:1', rts: false }", "a tcp:// port cannot set DTR or RTS")]
#[case("{ name: a, usb: {} }", "name the adapter's")]
#[case("{ name: a, usb: { id: ea60 } }", "the id `ea60` is not VID:PID")]
#[case("{ name: a, device: x, baud: 0 }", "the baud rate is 0")]
#[case("{ name: a, device: x, provides: [power] }", "to provide power")]
#[case("{ name: a, device: x, flash: [] }", "the command is empty")]
#[case("{ name: a, device: x, flash: [tool, '{imag}'] }", "unknown placeholder {imag}; did you mean `image`?")]
#[case("{ name: a, device: x, stimulus: { sky blocked: [tool] } }", "`sky blocked` needs a command for `sky open`")]
#[case("{ name: a, device: x, stimulus: { sky: [tool] } }", "one command for every `sky` stimulus needs")]
#[case("{ name: a, device: x, reference: { latitude: 91, longitude: 0, height: 0 } }", "a position has")]
#[case("{ name: a, device: x, provides: [corrections] }", "to provide corrections")]
#[case("{ name: a, device: x, corrections: { from: frist } }", "there is no slot `frist`; did you mean `first`?")]
#[case("{ name: a, device: x, corrections: 'ntrip://u:p@h:1/m' }", "write `corrections: { from: SOURCE }`")]
#[case("{ name: a, device: x, corrections: { from: a } }", "a slot cannot take corrections from itself")]
#[case("{ name: a, device: x, corrections: { from: 'http://h:1/m' } }", "`from` is another slot's name,")]
#[case("{ name: a, device: x, corrections: { from: 'ntrip://h/m' } }", "a caster is written")]
#[case("{ name: a, device: x, corrections: { from: \"ntrip://h:1/m\\r\\nX: y\" } }", "a caster is written")]
#[case("{ name: a, device: x, corrections: { from: 'ntrip://u:p@h:1/m' } }", "the address cannot hold a login")]
#[case("{ name: a, device: x, corrections: { from: first, user: u } }", "only an ntrip:// source takes a login")]
#[case("{ name: a, device: x, corrections: { from: 'ntrip://h:1/m', password_env: P } }", "a password needs a `user`")]
#[case("{ name: a, device: x, corrections: { from: 'ntrip://h:1/m', password_env: p4$s } }", "`password_env` is the")]
fn a_mistake_in_a_slot_is_told_with_its_line(#[case] slot: &str, #[case] told: &str) {
    let bench = Bench::new();
    bench.scenario(&[TALKS]);
    bench.write(
        "rig.yaml",
        &format!("slots:\n  - {{ name: first, device: one, power: {{ on: [up], off: [down] }} }}\n  - {slot}\n"),
    );
    bench.run("run s.yaml --rig rig.yaml --out out").is(2, &format!("rig.yaml:3: {told}"));
    assert!(!bench.path("out").exists());
}

#[rstest]
#[case("run s.yaml", "--device or --rig")]
#[case("run s.yaml --device s.yaml --device link", "s.yaml and link are the same device")]
#[case("run s.yaml --rig rig.yaml --slot n", "has no slot `n`")]
#[case("run s.yaml --rig rig.yaml --variant l30", "the slot `m` is lc29h-aa, not l30")]
#[case("send PAIR059", "name one module")]
#[case("probe --device m --write rig.yaml", "rig.yaml exists")]
#[case("update s.yaml --rig rig.yaml --image s.yaml --expect-firmware X", "has no `flash` command")]
fn a_mistake_in_the_arguments_opens_no_port(#[case] arguments: &str, #[case] told: &str) {
    let bench = Bench::new();
    bench.scenario(&[TALKS]);
    bench.rig("variant: lc29h-aa");
    std::os::unix::fs::symlink("s.yaml", bench.path("link")).unwrap();
    bench.run(arguments).is(2, told);
    assert!(!bench.path("state").exists());
}

#[test]
fn the_example_rig_file_loads() {
    let bench = Bench::new();
    bench.write("rig.yaml", include_str!("../../ci/examples/rig.yaml"));
    bench.run("probe --rig rig.yaml --slot absent").is(2, "rig.yaml has no slot `absent`; expected one of left");
}

/// Links stand in for what another user has made: neither is a directory of this user's.
#[test]
fn a_state_directory_that_is_taken_is_passed_over() {
    let bench = Bench::new();
    let own = format!("gnss-hil-{}", std::os::unix::fs::MetadataExt::uid(&bench.path("").metadata().unwrap()));
    for name in ["gnss-hil", &own] {
        std::os::unix::fs::symlink("/nowhere", bench.path(name)).unwrap();
    }
    let mut probe = std::process::Command::new("env");
    probe.args(["-i", &format!("TMPDIR={}", bench.path("").display()), PROGRAM, "probe", "--device", "absent"]);
    bench.spawn(probe).end().is(3, "absent does not exist");
    assert!(bench.path(&format!("{own}-2")).read_dir().unwrap().count() > 0);
}
