//! Finding modules, telling why one cannot be reached, locks, `probe` and `send`.

use crate::bench::{Bench, Stranger, TALKS};
use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

together!(
    probe_writes_a_rig_file_that_runs,
    finds_a_module_that_sends_only_sirf_binary,
    finds_a_module_that_sends_only_rtcm,
    probe_sends_nothing_to_a_stranger,
    tells_a_missing_port,
    tells_silence,
    tells_garbage,
    tells_a_receive_only_link,
    tells_an_unsupported_model,
    tells_a_missing_permission,
    names_a_program_that_has_the_port_open,
    a_lock_shows_its_holder_and_dies_with_it,
    send_shows_replies_and_respects_risks,
);

fn probe_writes_a_rig_file_that_runs() {
    let bench = Bench::new();
    let _modules = [bench.serve("m", "lc29h-ba --baud 460800"), bench.serve("n", "l76-lb")];
    bench
        .run("probe --device m --listen n --write rig.yaml")
        .is(0, "m: lc29h-ba, firmware LC29HBA")
        .is(0, "460800 baud")
        .is(0, "n: l76-lb");
    bench.scenario(&[TALKS]);
    bench.run("run s.yaml --rig rig.yaml --out out").is(0, "l76-lb-2");
    assert_eq!(bench.outcomes("out"), ["pass", "pass"]);
}

fn finds_a_module_that_sends_only_sirf_binary() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l30");
    bench.ask("send PSRF100,0,9600,8,1,0 --allow baud --baud 4800 --within 500ms").is(0, "");
    bench.ask("send MID132").is(0, "MID6 ");
}

fn finds_a_module_that_sends_only_rtcm() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa --baud 9600");
    for command in (0..6).map(|sentence| format!("PAIR062,{sentence},0")).chain(["PAIR434,1".into()]) {
        bench.ask(&format!("send {command} --baud 9600")).is(0, "PAIR001");
    }
    bench.run("probe --listen m").is(0, "lc29h-aa").is(0, "9600 baud");
}

fn probe_sends_nothing_to_a_stranger() {
    let bench = Bench::new();
    let mut echo_sounder = Stranger::new();
    let probe = bench.start(&format!("probe --listen {}", echo_sounder.path.display()));
    crate::bench::wait_until("the verdict", || {
        echo_sounder.send("$SDDPT,3.6,0.0*52\r\n");
        !probe.text().is_empty()
    });
    probe.end().is(3, "no GNSS output, so nothing was sent");
    assert!(!echo_sounder.has_received());
}

fn tells_a_missing_port() {
    Bench::new().ask("probe").is(3, "does not exist; check the cable");
}

fn probe_after(order: &str, baud: u32, told: &str) {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.order("m", order);
    bench.ask(&format!("probe --baud {baud}")).is(3, told);
}

fn tells_silence() {
    probe_after("power off", 9600, "silence: no byte came");
}

fn tells_garbage() {
    probe_after("power on", 9600, "garbage: bytes came but no frame");
}

fn tells_a_receive_only_link() {
    probe_after("deafen", 115_200, "receive-only link");
}

fn tells_an_unsupported_model() {
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let bench = Bench::new();
    let probe = bench.start(&format!("probe --device tcp://{}", server.local_addr().unwrap()));
    let (mut client, _) = server.accept().unwrap();
    let body = "PQTMVERNO,LC29HBSNR11A01S,2023/02/13,10:14:06";
    while client.read(&mut [0; 256]).is_ok_and(|count| count > 0) {
        let _ = write!(client, "${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte));
    }
    probe.end().is(3, "unsupported model (PQTMVERNO,LC29HBS").is(3, "run scenarios/nmea --listen");
}

fn tells_a_missing_permission() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l30");
    let allow = |name: &str, mode| fs::set_permissions(bench.path(name), fs::Permissions::from_mode(mode)).unwrap();
    allow("m", 0);
    // Nothing is denied to root, and another user may not reach the build directory.
    assert!(Command::new("cp").arg(crate::bench::PROGRAM).arg(bench.path("program")).status().unwrap().success());
    let mut command = Command::new(bench.path("program"));
    if bench.path(".").metadata().unwrap().uid() == 0 {
        fs::create_dir(bench.path("state")).unwrap();
        [(".", 0o755), ("state", 0o777)].into_iter().for_each(|(name, mode)| allow(name, mode));
        command.uid(65_534);
    }
    command.args(["probe", "--device", "m"]);
    bench.spawn(command).end().is(3, "join the group that owns the port");
}

fn names_a_program_that_has_the_port_open() {
    let bench = Bench::new();
    let _module = bench.serve("m", "l30");
    let mut command = Command::new("sleep");
    command
        .arg("120")
        .stdin(fs::File::options().read(true).custom_flags(nix::libc::O_NOCTTY).open(bench.path("m")).unwrap());
    let holder = bench.spawn(command);
    bench.ask("probe").is(3, "is busy").is(3, &format!("sleep (process {})", holder.id()));
}

fn a_lock_shows_its_holder_and_dies_with_it() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.scenario(&[TALKS, "{ name: long, steps: [{ wait_for: { message: ZDA }, within: 5m }] }"]);
    let holder = bench.start("run s.yaml --device m --out held");
    holder.wait_for("LC29H");
    let waiter = bench.start("run s.yaml --filter talks --device m --out out --lock-wait 2m");
    bench.run("probe --device ./m --lock-wait 1s").is(3, &format!("is locked by process {}", holder.id()));
    drop(holder);
    waiter.end().is(0, "1 passed");
}

fn send_shows_replies_and_respects_risks() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    bench.ask("send PAIR058,15").is(0, "$PAIR001,058,0*");
    let refused = bench.ask("send PAIR058,99");
    refused.is(1, "$PAIR001,058,4*32\n").is(1, "$PAIR001,058,4*32 (wrong parameter or checksum)\n");
    bench.ask("send PQTMSAVEPAR").is(2, "was not sent: it needs --allow nvm");
    bench.order("m", "reboot");
    bench.ask("send PAIR059").is(0, "$PAIR059,9*");
    bench.ask("send PQTMSAVEPAR --allow nvm").is(0, "$PQTMSAVEPAR,OK*");
}
