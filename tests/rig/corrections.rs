//! Served rovers with served bases, a stream and a caster.

use crate::bench::{Bench, PROGRAM, Process, TALKS, wait_until};
use nix::sys::signal::Signal;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;

const FLOATS: &str =
    "{ name: floats, needs: [corrections], steps: [{ wait_for: { message: GGA, fields: { quality: 5 } } }] }";
const PASSWORD: &str = "open sesame";
/// `qa:open sesame`.
const LOGIN: &str = "cWE6b3BlbiBzZXNhbWU=";

together!(
    without_a_source_the_cases_are_skipped,
    two_modules_are_each_others_base,
    a_base_that_is_left_out_serves_two_rovers_and_is_put_back,
    an_absent_base_is_a_rig_error,
    an_interrupted_base_is_put_back,
    a_base_that_stops_answering_is_put_back_by_the_next_run,
    a_stream_feeds_a_rover,
    a_caster_gets_the_position_and_the_password_stays_unseen,
);

fn write_rig(bench: &Bench, slots: &[(&str, &str)]) {
    let slot = |(name, from): &(&str, &str)| {
        let corrections = if from.is_empty() { String::new() } else { format!(", corrections: {{ from: {from} }}") };
        format!("  - {{ name: {name}, device: {name}{corrections} }}\n")
    };
    bench.write("rig.yaml", &format!("slots:\n{}", String::from_iter(slots.iter().map(slot))));
}

/// A DA in base mode, and its address.
fn base_on_tcp(bench: &Bench) -> (Process, String) {
    let base = bench.start("sim --variant lc29h-da --reading owner-base-station --tcp 127.0.0.1:0 --duration 5m");
    wait_until("the base", || base.text().ends_with('\n'));
    let address = base.text().trim().rsplit_once("tcp://").unwrap().1.into();
    (base, address)
}

fn without_a_source_the_cases_are_skipped() {
    let bench = Bench::new();
    let _rover = bench.serve("m", "lc29h-ea");
    bench.scenario(&[TALKS, FLOATS]);
    bench.run("run s.yaml --device m --strict --out out").is(3, "needs corrections");
    bench.run("run s.yaml --device m --strict --without corrections --out out").is(0, "");
}

fn two_modules_are_each_others_base() {
    let bench = Bench::new();
    let _modules = [bench.serve("a", "lc29h-da --seed 1"), bench.serve("b", "lc29h-ea --seed 2")];
    bench.scenario(&[TALKS, FLOATS]);
    write_rig(&bench, &[("a", "b"), ("b", "a")]);
    bench.run("run s.yaml --rig rig.yaml --out out").is(0, "");
    assert_eq!(bench.outcomes("out"), ["pass pass", "pass pass"]);
}

fn a_base_that_is_left_out_serves_two_rovers_and_is_put_back() {
    let bench = Bench::new();
    let _modules = [("m", "lc29h-da"), ("a", "lc29h-ea"), ("b", "lc29h-ba")].map(|(name, id)| bench.serve(name, id));
    bench.scenario(&[FLOATS]);
    write_rig(&bench, &[("m", ""), ("a", "m"), ("b", "m")]);
    bench.run("run s.yaml --rig rig.yaml --slot a --slot b --strict --out out").is(0, "");
    assert_eq!(bench.outcomes("out"), ["pass", "pass"]);
    assert!(bench.read("out/transcripts/m.base.1.log").contains("> $PQTMCFGRCVRMODE,W,2"));
    bench.ask("send PQTMCFGRCVRMODE,R").is(0, "PQTMCFGRCVRMODE,OK,1");
    bench.run("verify out").is(0, "");
}

fn an_absent_base_is_a_rig_error() {
    let bench = Bench::new();
    let _rover = bench.serve("a", "lc29h-ea");
    bench.scenario(&[TALKS, FLOATS]);
    write_rig(&bench, &[("m", ""), ("a", "m")]);
    bench.run("run s.yaml --rig rig.yaml --slot a --out out").is(3, "corrections from the slot `m`: m does not exist");
    assert_eq!(bench.outcomes("out"), ["error pass"]);
    bench.run("run s.yaml --rig rig.yaml --slot a --filter talks --out out").is(0, "");
}

fn an_interrupted_base_is_put_back() {
    let bench = Bench::new();
    let _modules = [bench.serve("m", "lc29h-da"), bench.serve("a", "lc29h-ea")];
    bench.scenario(&["{ name: long, needs: [corrections], steps: [{ wait: 10m }, { wait_for: GGA }] }"]);
    write_rig(&bench, &[("m", ""), ("a", "m")]);
    let run = bench.start("run s.yaml --rig rig.yaml --slot a --out out");
    wait_until("corrections", || bench.read("out/transcripts/a.log").contains("> \\xD3"));
    run.signal(Signal::SIGINT);
    run.end().is(130, "");
    bench.ask("send PQTMCFGRCVRMODE,R").is(0, "PQTMCFGRCVRMODE,OK,1");
}

fn a_base_that_stops_answering_is_put_back_by_the_next_run() {
    let bench = Bench::new();
    let _modules = [bench.serve("m", "lc29h-da"), bench.serve("a", "lc29h-ea")];
    bench.scenario(&[FLOATS]);
    write_rig(&bench, &[("m", ""), ("a", "m")]);
    let run = bench.start("run s.yaml --rig rig.yaml --slot a --out out");
    wait_until("corrections", || bench.read("out/transcripts/a.log").contains("> \\xD3"));
    bench.order("m", "deafen");
    run.end().is(3, "still to be put back: survey, receiver_mode");
    ["disconnect", "connect"].iter().for_each(|order| bench.order("m", order));
    bench.run("send PQTMCFGRCVRMODE,R --device m").is(0, "PQTMCFGRCVRMODE,OK,1");
}

fn a_stream_feeds_a_rover() {
    let bench = Bench::new();
    let (_rover, (_base, address)) = (bench.serve("m", "lc29h-ea"), base_on_tcp(&bench));
    bench.scenario(&[FLOATS]);
    write_rig(&bench, &[("m", &format!("'tcp://{address}'"))]);
    bench.run("run s.yaml --rig rig.yaml --strict --out out").is(0, "");
}

/// Version 2, as a network caster: it sends nothing before it has a position. A refusal repeats the request.
fn cast(mut client: TcpStream, base: &str) -> std::io::Result<()> {
    let mut lines = BufReader::new(client.try_clone()?).lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.by_ref().take_while(|line| !line.is_empty()));
    let wanted = ["GET /ROOF HTTP/1.1", "Ntrip-Version: Ntrip/2.0", &format!("Authorization: Basic {LOGIN}")];
    if !wanted.iter().all(|wanted| head.iter().any(|line| line == wanted)) {
        return write!(client, "HTTP/1.1 401 {PASSWORD} {}\r\n\r\n", head.join(" "));
    }
    client.write_all(b"HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\nTransfer-Encoding: chunked\r\n\r\n")?;
    assert!(lines.next().unwrap().starts_with("$GNGGA,"));
    let (mut base, mut bytes) = (TcpStream::connect(base)?, [0; 100]);
    while let count @ 1.. = base.read(&mut bytes)? {
        client.write_all(&[format!("{count:X}\r\n").as_bytes(), &bytes[..count], b"\r\n"].concat())?;
    }
    Ok(())
}

fn a_caster_gets_the_position_and_the_password_stays_unseen() {
    let bench = Bench::new();
    let (_rover, (_base, base)) = (bench.serve("m", "lc29h-ea"), base_on_tcp(&bench));
    let caster = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = caster.local_addr().unwrap();
    std::thread::spawn(move || caster.incoming().for_each(|client| _ = cast(client.unwrap(), &base)));
    bench.scenario(&[FLOATS, "{ name: shows, steps: [{ stimulus: jam on }, { wait_for: GGA }] }"]);
    for (user, password, says) in [
        ("qa", PASSWORD, "the variable is []"),
        ("other", PASSWORD, "the caster refuses the login"),
        ("qa", "", "the environment variable CASTER holds no password"),
    ] {
        bench.rig(&format!(
            "corrections: {{ from: 'ntrip://{address}/ROOF', user: {user}, password_env: CASTER }}, \
             stimulus: {{ jam on: [sh, -c, 'echo the variable is [$CASTER]; exit 1'], jam off: ['true'] }}"
        ));
        let mut command = Command::new(PROGRAM);
        command.args("-v run s.yaml --rig rig.yaml --out out".split(' ')).env("CASTER", password);
        let ended = bench.spawn(command).end();
        ended.is(3, says);
        assert_eq!(bench.outcomes("out"), [if says.contains("[]") { "pass error" } else { "error error" }]);
        let files = ["run.json", "junit.xml", "report.html", "summary.md", "transcripts/m.log"];
        for text in files.map(|name| bench.read(&format!("out/{name}"))).iter().chain([&ended.text]) {
            assert!(!text.is_empty() && !text.contains(PASSWORD) && !text.contains(&LOGIN[8..]));
        }
    }
}
