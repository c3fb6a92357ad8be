//! Faults of the host, the port and the network are the rig's, and are named.

use crate::bench::{Bench, Stranger, TALKS, order, power, wait_until};
use nix::sys::signal::Signal;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

together!(
    a_stalled_host_spoils_a_failure_and_a_pass,
    a_second_reader_is_named,
    a_second_reader_that_cannot_be_named_is_noticed,
    a_network_path_that_dies_silently_is_named,
    an_l30_in_binary_is_not_failed,
    a_command_of_another_dialect_is_no_success,
    listening_puts_the_port_settings_back,
    a_backup_cell_needs_the_wake_command,
);

const RATE: &str = "{ name: rate, steps: [{ observe: 10s, expect: { message: GGA, rate: 1 } }] }";

fn a_stalled_host_spoils_a_failure_and_a_pass() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[RATE, "{ name: none, steps: [{ observe: 4s, expect: { message: ZDA, count: 0 } }] }", TALKS]);
    let run = bench.start("run s.yaml -v --device m --out out");
    for case in ["case s: rate", "case s: none"] {
        run.wait_for(case);
        run.signal(Signal::SIGSTOP);
        std::thread::sleep(Duration::from_secs(5));
        run.signal(Signal::SIGCONT);
    }
    run.end().is(3, "the host stalled");
    assert_eq!(bench.outcomes("out"), ["error error pass"]);
}

fn a_second_reader_is_named() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&["{ name: waits, steps: [{ wait_for: ZDA, within: 4s }] }"]);
    let run = bench.start("run s.yaml -v --device m --out out");
    run.wait_for("case s: waits");
    // Only root can open a port that a run holds.
    let Ok(_port) = std::fs::File::open(bench.path("m")) else { return };
    run.end().is(3, &format!("(process {})", std::process::id()));
}

/// Whoever serves a pseudo-terminal is not taken for a holder, just as another user's program cannot be.
fn a_second_reader_that_cannot_be_named_is_noticed() {
    let (bench, mut stranger) = (Bench::new(), Stranger::new());
    let mut port = std::fs::File::open(&stranger.path).unwrap();
    std::thread::spawn(move || while port.read(&mut [0; 512]).is_ok_and(|count| count > 0) {});
    let mut probe = bench.start(&format!("probe --baud 9600 --device {}", stranger.path.display()));
    wait_until("the probe to end", || {
        stranger.send("$GPGGA,,,,,,0,00,,,M,,M,,*66\r\n");
        probe.has_ended()
    });
    probe.end().is(3, "another program has");
}

fn a_network_path_that_dies_silently_is_named() {
    let bench = Bench::new();
    let module = bench.start("sim --tcp 127.0.0.1:0 --duration 5m --variant lc29h-aa");
    module.wait_for("ready");
    let served = module.text().split("tcp://").nth(1).unwrap().trim().to_owned();
    let (path, is_dead) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(AtomicBool::new(false)));
    let (address, dies) = (path.local_addr().unwrap(), is_dead.clone());
    std::thread::spawn(move || {
        for (number, client) in path.incoming().flatten().enumerate() {
            let server = TcpStream::connect(&served).unwrap();
            for (mut from, mut to) in [(client.try_clone().unwrap(), server.try_clone().unwrap()), (server, client)] {
                let is_dead = is_dead.clone();
                std::thread::spawn(move || {
                    let mut bytes = [0; 512];
                    while let Ok(count @ 1..) = from.read(&mut bytes) {
                        if number > 0 || !is_dead.load(Ordering::Relaxed) {
                            let _ = to.write_all(&bytes[..count]);
                        }
                    }
                    to.shutdown(std::net::Shutdown::Both)
                });
            }
        }
    });
    bench.scenario(&[RATE, TALKS]);
    let run = bench.start(&format!("run s.yaml -v --device tcp://{address} --out out"));
    run.wait_for("case s: rate");
    dies.store(true, Ordering::Relaxed);
    run.end().is(3, "the network path died silently");
    assert_eq!(bench.outcomes("out"), ["error pass"]);
}

fn an_l30_in_binary_is_not_failed() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l30");
    bench.run("send PSRF100,0,9600,8,1,0 --device m --baud 4800 --allow baud").is(0, "");
    bench.run("probe --device m --baud 9600").is(0, "in SiRF binary mode");
    bench.scenario(&[TALKS, "{ name: binary, steps: [{ wait_for: MID2 }] }"]);
    bench.run("run s.yaml --device m --baud 9600 --out out").is(3, "the module is in SiRF binary mode");
    assert_eq!(bench.outcomes("out"), ["error pass"]);
}

fn a_command_of_another_dialect_is_no_success() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l76-lb");
    bench.run("send PAIR062,0,1 --device m --baud 9600").is(1, "PAIR is another dialect, and l76-lb speaks PMTK");
}

fn listening_puts_the_port_settings_back() {
    let (bench, stranger) = (Bench::new(), Stranger::new());
    let settings = || {
        let shown = std::process::Command::new("stty").args(["-a", "-F"]).arg(&stranger.path).output().unwrap();
        String::from_utf8(shown.stdout).unwrap()
    };
    let before = settings();
    bench.run(&format!("probe --listen {}", stranger.path.display())).is(3, "nothing was sent");
    assert!(before.contains("38400") && settings() == before, "{before}\n{}", settings());
}

fn a_backup_cell_needs_the_wake_command() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa --reading backup-cell");
    let sleeps = "{ name: sleeps, steps: [{ send: 'PAIR650,0' }, { wait: 2s }, { observe: 2s, expect: silence }] }";
    bench.scenario(&[sleeps, TALKS]);
    bench.rig(&power("m", "power on", "power off"));
    bench.run("run s.yaml --rig rig.yaml --allow sleep --out out").is(0, "needs wake");
    bench.rig(&format!("wake: {}", order("m", "wake")));
    bench.run("run s.yaml --rig rig.yaml --allow sleep --out out").is(0, "2 passed").is(0, ": left as found");
}
