//! However a run ends, its results are kept and the module is put back.

use crate::bench::{Bench, Process, TALKS};
use nix::sys::signal::Signal;

together!(
    ctrl_c_restores_and_reports,
    sigterm_restores_and_reports,
    ctrl_c_bounds_a_teardown,
    after_sigkill_the_next_run_puts_back_settings_and_baud_rate,
    after_sigkill_without_power_the_next_run_switches_it_on,
    after_sigkill_another_unit_is_left_alone_and_the_first_is_restored_on_its_return,
    a_full_disk_is_an_error_and_the_module_is_restored,
);

const SETS: &str = "{ send: 'PAIR058,15', expect: 'PAIR001,058,0' }";

fn start(bench: &Bench, arguments: &str, until: &str) -> Process {
    let run = bench.start(&format!("run s.yaml -v --out out {arguments}"));
    run.wait_for(until);
    run
}

fn interrupt(signal: Signal) {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[TALKS, &format!("{{ name: long, steps: [{SETS}, {{ wait: 5m }}] }}")]);
    let run = start(&bench, "--device m", "PAIR001,058,0");
    run.signal(signal);
    run.end().is(130, "interrupted");
    assert_eq!(bench.outcomes("out"), ["pass error"]);
    bench.run("verify out").is(0, "");
    bench.ask("send PAIR059").is(0, "$PAIR059,9*");
}

fn ctrl_c_restores_and_reports() {
    interrupt(Signal::SIGINT);
}

fn ctrl_c_bounds_a_teardown() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[&format!("{{ name: long, steps: [{SETS}], teardown: [{{ send: PAIR051 }}, {{ wait: 5h }}] }}")]);
    let run = start(&bench, "--device m", "PAIR051,1000");
    run.signal(Signal::SIGINT);
    run.end().is(130, "teardown: not finished: interrupted");
    bench.ask("send PAIR059").is(0, "$PAIR059,9*");
}

fn sigterm_restores_and_reports() {
    interrupt(Signal::SIGTERM);
}

fn after_sigkill_the_next_run_puts_back_settings_and_baud_rate() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l76-lb");
    let steps = "{ send: 'PMTK313,0', expect: 'PMTK001,313,3' }, { send: 'PMTK251,115200' }, { baud: 115200 }, { wait: 1s }, \
                 { send: PMTK413, expect: 'PMTK513,0' }, { wait: 5m }";
    bench.scenario(&[TALKS, &format!("{{ name: long, steps: [{steps}] }}")]);
    drop(start(&bench, "--device m --baud 9600 --allow baud,nvm", "PMTK513,0"));
    bench.run("report out --out recovered").is(3, "1 passed");
    assert_eq!(bench.outcomes("recovered"), ["pass error"]);
    bench.ask("send PMTK413 --baud 115200").is(0, "$PMTK513,0*");
    bench.run("run s.yaml --filter talks --device m --baud 9600 --out next").is(0, "1 passed");
    assert!(bench.read("next/run.json").contains("first put back"));
    bench.ask("send PMTK413 --baud 9600").is(0, "$PMTK513,1*");
}

fn after_sigkill_without_power_the_next_run_switches_it_on() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l76-lb");
    bench.rig(&format!("baud: 9600, {}", crate::bench::power("m", "replug", "unplug")));
    bench.scenario(&[TALKS, "{ name: dark, steps: [{ power: off }, { observe: 5m, expect: silence }] }"]);
    let run = start(&bench, "--rig rig.yaml", "# power off");
    crate::bench::wait_until("the port to go", || !bench.path("m").is_symlink());
    drop(run);
    bench.run("run s.yaml --filter talks --rig rig.yaml --out next").is(0, "1 passed");
}

fn after_sigkill_another_unit_is_left_alone_and_the_first_is_restored_on_its_return() {
    let bench = Bench::new();
    let units = [
        ("m", "lc29h-aa"),
        ("newer", "lc29h-aa --firmware LC29HAANR01A09S"),
        ("twin", "lc29h-aa"),
        ("alike", "lc29h-aa"),
        ("l89", "l89-ha"),
    ];
    let _modules = units.map(|(name, variant)| bench.serve(name, variant));
    let plug_in = |name: &str| {
        let _ = std::fs::remove_file(bench.path("port"));
        std::os::unix::fs::symlink(bench.path(name), bench.path("port")).unwrap();
    };
    bench.ask("send PAIR058,21").is(0, "");
    bench.run("send PAIR058,15 --device newer").is(0, "");
    for command in ["PAIR058,15", "PAIR072,20"] {
        bench.run(&format!("send {command} --device alike")).is(0, "");
    }
    plug_in("m");
    bench.scenario(&[&format!("{{ name: long, steps: [{SETS}, {{ send: PQTMSAVEPAR }}, {{ wait: 5m }}] }}")]);
    drop(start(&bench, "--device port --allow nvm", "PQTMSAVEPAR,OK"));
    for (name, snr, doubt) in [
        ("newer", 15, "had firmware"),
        ("twin", 9, "neither found nor set"),
        ("alike", 15, "elevation_mask is 20"),
        ("l89", 9, "is l89-ha"),
    ] {
        plug_in(name);
        bench.run("send PAIR059 --device port").is(0, &format!("$PAIR059,{snr}*")).is(0, doubt);
    }
    plug_in("m");
    bench.run("send PAIR059 --device port").is(0, "first put back").is(0, "$PAIR059,21*");
    assert!(!bench.run("send PAIR059 --device port").text.contains("run"));
}

fn a_full_disk_is_an_error_and_the_module_is_restored() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[&format!("{{ name: sets, steps: [{SETS}] }}"), TALKS]);
    std::fs::create_dir_all(bench.path("out/transcripts")).unwrap();
    for file in ["out/transcripts/m.log", "out/run.json.partial"] {
        std::os::unix::fs::symlink("/dev/full", bench.path(file)).unwrap();
    }
    bench.run("run s.yaml --device m --out out").is(3, "the transcript cannot be written").is(3, "the disk is full");
    bench.ask("send PAIR059").is(0, "$PAIR059,9*");
}
