//! Modules that are unplugged, hang or reboot in the middle of a run.

use crate::bench::{Bench, Process, TALKS, power, wait_until};

together!(
    one_of_sixteen_is_unplugged,
    a_lost_module_leaves_its_cases_not_run,
    a_module_that_returns_goes_on_and_a_retry_is_flaky,
    a_hung_module_fails_and_is_power_cycled,
    a_reboot_that_nothing_caused_fails_the_case,
    fail_fast_stops_the_other_modules,
    time_limits_end_a_case_and_a_run,
    shards_merge_into_the_whole,
);

const WATCH: &str = "{ name: watch, steps: [{ observe: 10s, expect: { message: GGA, count: { min: 7, max: 200 } } }] }";
const ENDLESS: &str = "{ name: endless, steps: [{ wait_for: { message: ZDA }, within: 5m }] }";

fn wait_for_case(run: &Process, slot: &str, case: &str) {
    let (slot, case) = (format!("\"{slot}\""), format!("# case s: {case}"));
    wait_until(&case, || run.text().lines().any(|line| line.contains(&slot) && line.contains(&case)));
}

fn one_of_sixteen_is_unplugged() {
    let bench = Bench::new();
    let variants = ["lc29h-aa", "lc29h-ba", "lc79h-al", "l89-ha", "rys3520", "l76-lb", "l26-lb", "l30"];
    let _modules = Vec::from_iter((0..16).map(|index| bench.serve(&format!("m{index}"), variants[index % 8])));
    bench.scenario(&[WATCH]);
    let devices = String::from_iter((0..16).map(|index| format!(" --device m{index}")));
    let run = bench.start(&format!("run s.yaml -v --out out {devices}"));
    wait_for_case(&run, "m5", "watch");
    bench.order("m5", "unplug");
    run.end().is(3, "15 passed, 0 failed, 1 error").is(3, "m5 has gone");
    assert_eq!(bench.outcomes("out")[5], "error");
    let found = bench.record("out")["modules"].as_array().unwrap().clone();
    assert!(
        found.iter().zip(variants.iter().cycle()).all(|(module, variant)| module["identity"]["variant"] == *variant)
    );
}

fn a_lost_module_leaves_its_cases_not_run() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[ENDLESS, TALKS]);
    let run = bench.start("run s.yaml -v --device m --out out --retries 2");
    wait_for_case(&run, "m", "endless");
    bench.order("m", "unplug");
    run.end().is(3, "the module was lost");
    assert_eq!(bench.outcomes("out"), ["error error"]);
}

fn a_module_that_returns_goes_on_and_a_retry_is_flaky() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[WATCH, TALKS]);
    let run = bench.start("run s.yaml -v --device m --out out --retries 1");
    wait_for_case(&run, "m", "watch");
    bench.order("m", "unplug");
    run.wait_for("link lost");
    bench.order("m", "replug");
    run.end().is(0, "flaky");
    assert_eq!(bench.record("out")["modules"][0]["cases"][0]["earlier_attempts"][0]["outcome"], "error");
}

fn a_hung_module_fails_and_is_power_cycled() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    let hang = crate::bench::order("m", "hang");
    let calm = crate::bench::order("m", "power on");
    bench.rig(&format!("{}, stimulus: {{ jam on: {hang}, jam off: {calm} }}", power("m", "replug", "unplug")));
    bench.scenario(&[
        "{ name: asks, steps: [{ stimulus: jam on }, { send: PAIR059, expect: 'PAIR059,9', within: 1s }] }",
        TALKS,
    ]);
    bench.run("run s.yaml --rig rig.yaml --out out").is(1, "1 passed, 1 failed");
    assert_eq!(bench.outcomes("out"), ["fail pass"]);
    assert!(bench.read("out/transcripts/m.log").contains("power off"));
}

fn a_reboot_that_nothing_caused_fails_the_case() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l76-lb");
    let no_fix = "{ name: second, steps: [{ wait_for: { message: GGA, fields: { quality: 0 } } }] }";
    bench.scenario(&[WATCH, no_fix, TALKS]);
    let run = bench.start("run s.yaml -v --device m --baud 9600 --out out");
    wait_for_case(&run, "m", "second");
    bench.order("m", "reboot");
    run.end().is(1, "a reboot that nothing caused");
    assert_eq!(bench.outcomes("out"), ["pass fail pass"]);
}

fn fail_fast_stops_the_other_modules() {
    let bench = Bench::new();
    let _modules = [bench.serve("m", "lc29h-aa"), bench.serve("n", "lc29h-ba")];
    bench.scenario(&["{ name: sets, steps: [{ send: 'PAIR058,15', expect: 'PAIR001,058,0' }] }", ENDLESS]);
    bench.run("run s.yaml --device m --device n --fail-fast --out out").is(1, "--fail-fast");
    assert_eq!(bench.outcomes("out")[1], "fail error");
}

fn time_limits_end_a_case_and_a_run() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[ENDLESS, TALKS]);
    bench.run("run s.yaml --device m --out out --case-timeout 5s").is(3, "the time limit for a case");
    assert_eq!(bench.outcomes("out"), ["error pass"]);
    bench.run("run s.yaml --device m --out out --timeout 5s").is(3, "the time limit of the run");
}

fn shards_merge_into_the_whole() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[TALKS, &TALKS.replace("talks", "again")]);
    for part in 1..=2 {
        bench.run(&format!("run s.yaml --device m --shard {part}/2 --out part{part}")).is(0, "1 passed");
    }
    bench.run("report part1 part2 --out out").is(0, "2 passed");
}
