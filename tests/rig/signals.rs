//! Whatever asks a run to end, the module is put back and the reports are written.

use crate::bench::{Bench, PROGRAM, Process, TALKS};
use nix::sys::signal::Signal::{self, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::process::Command;
use std::time::Duration;

together!(
    doubled_signals_restore_and_report,
    other_signals_after_ctrl_c_restore_and_report,
    a_second_ctrl_c_ends_the_process_and_the_run_is_resumed,
    a_limit_on_file_size_restores_and_reports,
    a_directory_in_use_is_refused,
    a_resumed_run_waits_for_its_own_module,
    a_killed_run_of_the_first_release_is_resumed,
);

const SETS: &str = "{ send: 'PAIR058,15', expect: 'PAIR001,058,0' }";

/// Its teardown takes long enough for more signals to come.
fn start(bench: &Bench) -> Process {
    bench
        .scenario(&[TALKS, &format!("{{ name: long, steps: [{SETS}, {{ wait: 15s }}], teardown: [{{ wait: 4s }}] }}")]);
    let run = bench.start("run s.yaml -v --device m --out out");
    run.wait_for("PAIR001,058,0");
    run
}

fn survives(signals: &[Signal], pause: Duration) {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    let run = start(&bench);
    for &signal in signals {
        run.signal(signal);
        std::thread::sleep(pause);
    }
    run.end().is(130, "reports: out");
    bench.run("verify out").is(0, "");
    bench.ask("send PAIR059").is(0, "$PAIR059,9*");
}

fn doubled_signals_restore_and_report() {
    survives(&[SIGHUP, SIGHUP, SIGINT, SIGINT, SIGTERM, SIGTERM], Duration::from_millis(5));
}

fn other_signals_after_ctrl_c_restore_and_report() {
    survives(&[SIGINT, SIGTERM, SIGQUIT], Duration::from_millis(600));
}

fn a_second_ctrl_c_ends_the_process_and_the_run_is_resumed() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    let run = start(&bench);
    run.signal(SIGINT);
    run.wait_for("interrupt again");
    run.signal(SIGINT);
    run.end().is(130, "");
    bench.ask("send PAIR059").is(0, "$PAIR059,15*");
    bench.run("run --resume out").is(0, "PASS: 2 passed").is(0, "first put back").is(0, "resumed at s: long");
    bench.ask("send PAIR059").is(0, "$PAIR059,9*");
}

fn a_limit_on_file_size_restores_and_reports() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[&format!("{{ name: sets, steps: [{SETS}, {{ send: 'PAIR050,100' }}, {{ wait: 20s }}] }}"), TALKS]);
    let mut limited = Command::new("bash");
    limited.args(["-c", "ulimit -f 24; exec \"$0\" run s.yaml --device m --out out", PROGRAM]);
    bench.spawn(limited).end().is(3, "the transcript cannot be written");
    bench.run("verify out").is(0, "");
    bench.ask("send PAIR059").is(0, "$PAIR059,9*");
    bench.run("run --resume out").is(0, "PASS: 2 passed");
}

fn a_directory_in_use_is_refused() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    let run = start(&bench);
    for arguments in ["run s.yaml --device sim --out out", "run --resume out", "report out --out out"] {
        bench.run(arguments).is(2, "out: is in use by another run");
    }
    bench.run("run --strikt --out out").is(2, "--strikt");
    run.end().is(0, "2 passed");
    assert!(bench.read("out/transcripts/m.log").contains("# case s: talks"));
}

fn a_resumed_run_waits_for_its_own_module() {
    let bench = Bench::new();
    let module = bench.serve("m", "lc29h-aa");
    let run = start(&bench);
    crate::bench::wait_until("the transcript", || bench.read("out/transcripts/m.log").contains("PAIR001,058,0"));
    drop(run);
    let journal = bench.read("out/journal.jsonl");
    bench.order("m", "unplug");
    bench.run("run --resume out").is(3, "not resumed");
    drop(module);
    for other in ["lc29h-aa --firmware LC29HAANR11A04S", "l89-ha"] {
        let _module = bench.serve("m", other);
        bench.run("run --resume out").is(2, "it tested lc29h-aa with firmware");
    }
    assert_eq!(bench.read("out/journal.jsonl"), journal);
    let _module = bench.serve("m", "lc29h-aa");
    bench.run("run --resume out").is(0, "PASS: 2 passed");
}

/// Such a journal has no arguments.
fn a_killed_run_of_the_first_release_is_resumed() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    drop(start(&bench));
    let journal = bench.read("out/journal.jsonl");
    let (header, events) = journal.split_once('\n').unwrap();
    let mut header: serde_json::Value = serde_json::from_str(header).unwrap();
    header.as_object_mut().unwrap().remove("arguments").unwrap();
    bench.write("out/journal.jsonl", &format!("{header}\n{}", events.replace(",\"has_sky\":true", "")));
    bench.run("run --resume out").is(2, "give them again");
    bench.run("run s.yaml --device m --resume out").is(0, "PASS: 2 passed");
}
