//! Power and stimulus through the commands of a rig file.

use crate::bench::{Bench, Ended, order, power};

together!(
    a_relay_is_proven_by_silence,
    an_adapter_that_vanishes_is_found_again,
    a_hub_that_cuts_only_data_is_a_rig_fault,
    the_rig_file_can_vouch_for_a_hub,
    a_switch_that_does_nothing_is_a_rig_fault,
    a_command_that_fails_is_quoted,
    a_command_that_hangs_is_ended,
    a_stimulus_is_applied_and_ended,
);

/// Passes only if a setting that was not saved is lost.
const FORGETS: &str =
    "{ name: forgets, steps: [{ send: 'PAIR058,15' }, { power: cycle }, { send: PAIR059, expect: 'PAIR059,9' }] }";
/// Would pass on a module that never lost its power.
const SURVIVES: &str = "{ name: survives, steps: [{ power: cycle }, { send: PAIR059, expect: 'PAIR059,9' }] }";

fn run(keys: &str, case: &str) -> Ended {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.rig(keys);
    bench.write("rig.yaml", &(bench.read("rig.yaml") + "timeouts: { command: 5s }\n"));
    bench.scenario(&[case]);
    let ended = bench.run("run s.yaml --rig rig.yaml --out out");
    assert_eq!(bench.record("out")["rig"], "roof");
    ended
}

fn a_relay_is_proven_by_silence() {
    run(&power("m", "power on", "power off"), FORGETS).is(0, "1 passed");
}

fn an_adapter_that_vanishes_is_found_again() {
    run(&power("m", "replug", "unplug"), FORGETS).is(0, "1 passed");
}

fn a_hub_that_cuts_only_data_is_a_rig_fault() {
    run(&power("m", "connect", "disconnect"), SURVIVES).is(3, "no sign of a restart");
}

fn the_rig_file_can_vouch_for_a_hub() {
    run(&format!("trust_power: true, {}", power("m", "connect", "disconnect")), SURVIVES).is(0, "1 passed");
}

fn a_switch_that_does_nothing_is_a_rig_fault() {
    run("power: { on: ['true'], off: ['true'] }", SURVIVES).is(3, "still sends after its power was switched off");
}

fn a_command_that_fails_is_quoted() {
    let keys = "power: { on: ['true'], off: [sh, -c, 'echo no hub at $0 >&2; exit 4', '{slot}'] }";
    run(keys, SURVIVES).is(3, "failed (exit status: 4): no hub at m");
}

fn a_command_that_hangs_is_ended() {
    run("power: { on: ['true'], off: [sleep, 600] }", SURVIVES).is(3, "`sleep 600` did not end within 5s");
}

fn a_stimulus_is_applied_and_ended() {
    let fix =
        |qualities| format!("{{ wait_for: {{ message: GGA, fields: {{ quality: {qualities} }} }}, within: 20s }}");
    let (blocked, open) = (fix("[0]"), fix("[1, 2]"));
    let cases = format!(
        "{{ name: blocked, steps: [{{ stimulus: sky blocked }}, {blocked}] }}\n  - {{ name: open, steps: [{open}] }}\n  \
         - {{ name: jammed, steps: [{{ stimulus: jam on }}, {open}] }}"
    );
    run(&format!("stimulus: {{ sky: {} }}", order("m", "stimulus {stimulus}")), &cases)
        .is(0, "2 passed, 0 failed, 0 errors, 1 skipped");
}
