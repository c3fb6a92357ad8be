//! `sim` and `sim-control`.

use crate::bench::{Bench, TALKS};
use nix::sys::signal::Signal;
use std::io::{BufRead, BufReader};

together!(
    the_link_goes_at_exit_and_never_replaces_a_file,
    a_log_is_sound_and_repeatable,
    tcp_brings_the_banner_and_the_present_time,
    a_run_over_tcp_knows_the_simulator,
    bad_orders_are_refused,
);

fn the_link_goes_at_exit_and_never_replaces_a_file() {
    let bench = Bench::new();
    bench.write("notes", "mine");
    bench.run("sim --variant l30 --pty notes").is(2, "it exists");
    bench.run("sim --variant l30 --pty m --control notes").is(2, "cannot serve on notes");
    assert_eq!(bench.read("notes"), "mine");
    drop(bench.serve("m", "l30"));
    let successor = bench.serve("m", "l30");
    successor.signal(Signal::SIGTERM);
    successor.end().is(0, "ready");
    assert!(!bench.path("m").is_symlink() && !bench.path("m.control").exists());
}

fn a_log_is_sound_and_repeatable() {
    let bench = Bench::new();
    for name in ["a", "b"] {
        bench.run(&format!("sim --variant l76-lb --to {name} --duration 60s")).is(0, "");
    }
    assert_eq!(bench.read("a"), bench.read("b"));
    assert!((59..=60).contains(&bench.read("a").matches("GGA").count()));
    bench.run("check a --variant l76-lb").is(0, "");
}

fn serve_on_tcp(bench: &Bench) -> (crate::bench::Process, String) {
    let module = bench.start("sim --variant lc29h-aa --tcp 127.0.0.1:0 --duration 5m");
    module.wait_for("\n");
    let address = module.text().split_once("tcp://").unwrap().1.trim().into();
    (module, address)
}

fn tcp_brings_the_banner_and_the_present_time() {
    let bench = Bench::new();
    let (_module, address) = serve_on_tcp(&bench);
    let mut lines = BufReader::new(std::net::TcpStream::connect(&address).unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("$PGHSIM*"));
    let rmc = lines.find(|line| line.starts_with("$GNRMC")).unwrap();
    let fields = Vec::from_iter(rmc.split(','));
    let told = chrono::NaiveDateTime::parse_from_str(&[fields[9], fields[1]].concat(), "%d%m%y%H%M%S%.f").unwrap();
    assert!((chrono::Utc::now() - told.and_utc()).num_seconds().abs() < 60, "{rmc}");
    bench.run(&format!("probe --device tcp://{address}")).is(3, "is busy");
}

fn a_run_over_tcp_knows_the_simulator() {
    let bench = Bench::new();
    let (_module, address) = serve_on_tcp(&bench);
    bench.scenario(&[TALKS]);
    bench.run(&format!("run s.yaml --device tcp://{address} --out out")).is(0, "NOT HARDWARE: simulator");
}

fn bad_orders_are_refused() {
    let bench = Bench::new();
    bench.run("sim-control m.control hang").is(3, "no simulator answers");
    let _module = bench.serve("m", "l30");
    bench.run("sim-control m.control dance").is(2, "unknown order");
    bench.run("sim-control m.control flash LC29HAANR11A05S").is(3, "not a firmware of l30");
}
