#!/usr/bin/env python3
"""Runs on the places of a real labgrid coordinator and two exporters, and sees them left free every time.

The exporter's own ser2net would listen on every interface, so it exports one that listens on loopback.
"""

import hashlib
import json
import re
import subprocess
import threading
import time
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from signal import SIGINT

from bench import LOOPBACK, Bench, environment_with, free_port, open_bench, require, wait_for_port, wait_until

SCENARIO = """\
name: place
cases:
  - name: answers
    steps: [{ send: PAIR059, expect: "PAIR059,9" }]
  - name: forgets an unsaved setting without power
    steps: [{ send: "PAIR058,15" }, { power: cycle }, { send: PAIR059, expect: "PAIR059,9" }]
  - name: waits
    steps: [{ send: "PAIR058,15" }, { wait_for: { message: ZDA }, within: 5m }]
  - name: is slow to end
    steps: [{ send: "PAIR058,15", expect: "PAIR001,058,0" }]
    teardown: [{ wait: 5m }]
"""
ONE, TEN = "gnss-1", "gnss-10"
POOL = {"tags": {"board": "lc29h"}}
SOMEONE = "LG_USERNAME=someone"
WAIT = ("--lock-wait", "2m")
Process = subprocess.Popen[bytes]


class Lab:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.tools = environment_with("labgrid", "26.0.1")
        self.switched: list[str] = []
        self.runs = 0
        port = free_port()
        self.coordinator = f"{LOOPBACK}:{port}"
        own = {name: value for name, value in bench.environment.items() if not name.startswith("LG_")}
        bench.environment = {**own, "LG_COORDINATOR": self.coordinator, "LG_HOSTNAME": "host", "LG_USERNAME": "job"}
        bench.start("coordinator", self.tools / "labgrid-coordinator", "--listen", self.coordinator)
        (bench.directory / "place.yaml").write_text(SCENARIO)
        wait_for_port(port)
        for place in (ONE, TEN):
            self.export(place)
        wait_until("the exporters", lambda: self.client("resources").count("/Network") == 4)

    def start_relay(self, place: str) -> int:
        """A power switch of labgrid's `rest` model."""
        bench, switched = self.bench, self.switched

        class Relay(BaseHTTPRequestHandler):
            def do_PUT(self) -> None:
                state = "on" if self.rfile.read(1) == b"1" else "off"
                bench.call(bench.program, "sim-control", f"{place}.control", "power", state)
                switched.append(f"{place} {state}")
                self.send_response(200)
                self.end_headers()

            def log_message(self, format: str, *args: object) -> None:
                pass

        server = HTTPServer((LOOPBACK, 0), Relay)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        return server.server_port

    def export(self, place: str) -> None:
        serial = self.bench.ser2net("telnet(rfc2217),tcp", self.bench.serve(place, "lc29h-aa"), 115200)
        resources = {
            "NetworkSerialPort": {"host": LOOPBACK, "port": serial, "speed": 115200},
            "NetworkPowerPort": {"model": "rest", "host": f"http://{LOOPBACK}:{self.start_relay(place)}/", "index": 1},
        }
        name = f"exporter-{place}"
        (self.bench.directory / f"{name}.yaml").write_text(json.dumps({place: resources}))
        options = ["-c", self.coordinator, "--name", name, "--hostname", LOOPBACK]
        self.bench.start(name, self.tools / "labgrid-exporter", *options, f"{name}.yaml")

    def client(self, arguments: str, *variables: str) -> str:
        return self.bench.call("env", *variables, self.tools / "labgrid-client", *arguments.split())

    def add_place(self, place: str) -> None:
        for arguments in ("create", f"add-match */{place}/*", "set-tags board=lc29h"):
            self.client(f"-p {place} {arguments}")

    def reserve(self, place: str, *variables: str) -> str:
        return self.client(f"reserve --shell name={place}", *variables).strip().split("=")[1]

    def acquired(self) -> list[str]:
        return [line.split()[0] for line in self.client("places --acquired").splitlines()]

    def changes(self, place: str) -> int:
        return self.bench.log("coordinator").count(f"{place}: place ") + self.switched.count(f"{place} on")

    def require_free(self, when: str) -> None:
        left = self.client("places --acquired") + self.client("reservations")
        require(not left, f"nothing may be left {when}:\n{left}")

    def stored(self, place: str, kind: str) -> Path:
        """Where release 0.1.0 keeps this file of a place that is named."""
        identity = f"labgrid:{place}@{self.coordinator}"
        digest = hashlib.sha256(identity.encode()).hexdigest()[:12]
        return self.bench.directory / "state" / f"{re.sub('[^a-z0-9]', '-', identity)}-{digest}.{kind}"

    def command(self, case: str, *slots: object, variables: tuple[str, ...] = ()) -> list[str]:
        """A slot is the name of a place, or its keys."""
        self.runs += 1
        common = {"coordinator": self.coordinator, "client": [str(self.tools / "labgrid-client")]}
        keys = [{**common, **(slot if isinstance(slot, dict) else {"place": slot})} for slot in slots]
        given = [{key: value for key, value in slot.items() if value} for slot in keys]
        rig = {"slots": [{"name": f"slot{index}", "labgrid": slot} for index, slot in enumerate(given)]}
        name = f"run-{self.runs}"
        (self.bench.directory / f"{name}.yaml").write_text(json.dumps(rig))
        options = ["--filter", case, "--rig", f"{name}.yaml", "--out", name, "-v"]
        return ["env", *variables, str(self.bench.program), "run", "place.yaml", *options]

    def run(self, command: list[str], code: int, says: str) -> str:
        told = self.bench.call(*command, code=code)
        require(says in told, f"{command} must say {says!r}:\n{told}")
        return told

    def start(self, name: str, command: list[str], until: str = "PAIR001,058,0") -> Process:
        process = self.bench.start(name, *command, *WAIT)
        self.wait_for(name, process, until)
        return process

    def wait_for(self, name: str, process: Process, text: str) -> None:
        wait_until(f"{text!r} of {name}", lambda: process.poll() is not None or text in self.bench.log(name))
        require(text in self.bench.log(name), f"{name} must say {text!r}:\n{self.bench.log(name)}")


def places_got(told: str) -> list[str]:
    return sorted(re.findall(r"\(place ([^)]+)\)", told))


def stop(process: Process) -> None:
    process.terminate()
    require(process.wait(20) == 130, "SIGTERM must end a run")


def kill(process: Process) -> None:
    process.kill()
    process.wait()


def a_longer_name_is_not_taken(lab: Lab) -> None:
    lab.add_place(TEN)
    lab.run(lab.command("answers", {"place": ONE, "power": True}), 3, "there is no such place")
    lab.run(lab.command("answers", {"tags": {"board": "lc29"}}), 3, "no place has these tags")
    require(lab.changes(TEN) == 0, f"{TEN} must not stand in for {ONE}")


def inherited_variables_reach_no_other_place(lab: Lab) -> None:
    lab.add_place(ONE)
    targets = {place: {"resources": {"RemotePlace": {"name": place}}} for place in (ONE, TEN)}
    (lab.bench.directory / "env.yaml").write_text(json.dumps({"targets": targets}))
    states = ("LG_STATE=shell", "STATE=shell", "LG_INITIAL_STATE=off")
    variables = ("LG_ENV=env.yaml", f"LG_PLACE={TEN}", "LG_TOKEN=STALE", *states)
    slot = {"place": ONE, "power": True, "coordinator": None}
    lab.run(lab.command("forgets", slot, variables=variables), 0, "1 passed")
    require(f"{ONE}: place acquired by host/job" in lab.bench.log("coordinator"), "the job's identity must be kept")
    require(f"{ONE} off" in lab.switched and lab.changes(TEN) == 0, f"only {ONE} may be touched")


def an_alias_hides_no_place(lab: Lab) -> None:
    lab.client(f"-p {TEN} add-alias job:{ONE}")
    lab.run(lab.command("answers", ONE), 3, f"to mean the place `{TEN}`")
    require(lab.changes(TEN) == 0, f"{TEN} must not stand in for {ONE}")
    lab.client(f"-p {TEN} del-alias job:{ONE}")


def a_killed_run_is_taken_over_under_any_name(lab: Lab) -> None:
    lab.client(f"-p {TEN} add-alias roof")
    kill(lab.start("killed", lab.command("waits", "roof")))
    require(lab.acquired() == [TEN], "a run must hold the place")
    told = lab.run(lab.command("answers", POOL), 0, "first put back")
    require(places_got(told) == [TEN], "a pool must give the place that a killed run left")

    kill(lab.start("killed", lab.command("waits", POOL)))
    for kind in ("lock", "acquired", "pending.json"):
        require(lab.stored(ONE, kind).exists(), f"the {kind} file must be that of the place")
    lab.client(f"-p {TEN} del-alias roof")
    lab.run(lab.command("answers", ONE), 0, "first put back")


def files_kept_under_an_alias_are_found(lab: Lab) -> None:
    lab.client(f"-p {ONE} add-alias cellar")
    kill(lab.start("killed", lab.command("waits", ONE)))
    for kind in ("acquired", "pending.json"):
        lab.stored(ONE, kind).rename(lab.stored("cellar", kind))
    lab.run(lab.command("answers", "cellar"), 0, "first put back")
    lab.client(f"-p {ONE} del-alias cellar")


def a_reserved_place_is_waited_for(lab: Lab) -> None:
    # Of the same user and host, so the coordinator itself would not keep the run out.
    token = lab.reserve(ONE)
    lab.run(lab.command("answers", ONE), 3, f"is reserved by {token}")
    waiting = lab.start("waiting", lab.command("answers", ONE), until="waits for")
    lab.client(f"-p {ONE} acquire")
    lab.client(f"cancel-reservation {token}")
    lab.run([*lab.command("answers", ONE), "--lock-wait", "3s"], 3, "already acquired by host/job")
    require(lab.acquired() == [ONE] and waiting.poll() is None, "a place that was acquired by hand must stay so")
    lab.client(f"-p {ONE} release")
    require(waiting.wait(30) == 0, f"the run must get its turn:\n{lab.bench.log('waiting')}")


def a_handed_token_is_used_and_kept(lab: Lab) -> None:
    token = lab.reserve(TEN)
    handed = (f"LG_TOKEN={token}",)
    lab.run(lab.command("answers", TEN, variables=handed), 0, "1 passed")
    lab.run([*lab.command("answers", TEN, variables=(*handed, SOMEONE)), *WAIT], 3, "set LG_HOSTNAME and LG_USERNAME")
    lab.client(f"-p {TEN} acquire")
    lab.run(lab.command("answers", "+", variables=handed), 0, "1 passed")
    # Each of these fails if a run has done it already.
    lab.client(f"cancel-reservation {token}")
    lab.client(f"-p {TEN} release")


def slots_get_different_places(lab: Lab) -> None:
    told = lab.run([*lab.command("answers", POOL, POOL, POOL), *WAIT], 3, "serves the slot")
    require(places_got(told) == [ONE, TEN] and "2 passed" in told, f"each place must serve one slot:\n{told}")
    told = lab.run(lab.command("answers", POOL, ONE), 0, "2 passed")
    require(places_got(told) == [ONE, TEN], "a pool must leave a place to the slot that names it")


def a_resumed_run_takes_its_own_place(lab: Lab) -> None:
    lab.client(f"-p {ONE} acquire", SOMEONE)
    command = [*lab.command("answers", POOL), "--filter", "waits", "--case-timeout", "5s"]
    stop(lab.start("stopped", command))
    lab.client(f"-p {ONE} release", SOMEONE)
    lab.client(f"-p {TEN} acquire", SOMEONE)
    resume = [str(lab.bench.program), "run", "--resume", f"run-{lab.runs}", "--lock-wait", "1s"]
    lab.run(resume, 3, f"{TEN} is already acquired")
    lab.client(f"-p {TEN} release", SOMEONE)
    told = lab.run(resume, 3, "the time limit for a case ran out")
    require(places_got(told) == [TEN], f"the run must go on where it began:\n{told}")


def jobs_share_a_pool(lab: Lab) -> None:
    # First by name, and its exporter is down.
    lab.add_place("gnss-0")
    first = lab.start("first", lab.command("waits", POOL))
    second = lab.start("second", lab.command("is slow", POOL))
    require(lab.acquired() == [ONE, TEN], "two jobs must hold two places")
    lab.run(lab.command("answers", POOL), 3, "no place of labgrid:board=lc29h")
    lab.client("-p gnss-0 delete")

    command = lab.command("answers", POOL)
    interrupted = lab.start("interrupted", command, until="waits for")
    require("main: board=lc29h" in lab.client("reservations"), "a job must queue by its tags")
    interrupted.send_signal(SIGINT)
    require(interrupted.wait(5) == 130 and not lab.client("reservations"), "Ctrl-C must cancel the reservation")
    kill(lab.start("killed", command, until="waits for"))

    lab.switched.clear()
    third = lab.start("third", lab.command("forgets", {**POOL, "power": True}), until="waits for")
    second.send_signal(SIGINT)
    lab.wait_for("second", second, "interrupt again")
    second.send_signal(SIGINT)
    require(second.wait(10) == 130, "a second Ctrl-C must end the run")
    require(third.wait(45) == 0, f"a killed job must not keep its turn:\n{lab.bench.log('third')}")
    require(set(lab.switched) == {f"{TEN} on", f"{TEN} off"}, f"only the place got may be switched: {lab.switched}")
    stop(first)


CHECKS: list[Callable[[Lab], None]] = [
    a_longer_name_is_not_taken,
    inherited_variables_reach_no_other_place,
    an_alias_hides_no_place,
    a_killed_run_is_taken_over_under_any_name,
    files_kept_under_an_alias_are_found,
    a_reserved_place_is_waited_for,
    a_handed_token_is_used_and_kept,
    slots_get_different_places,
    a_resumed_run_takes_its_own_place,
    jobs_share_a_pool,
]


def main(bench: Bench) -> None:
    # The coordinator's log is read while it runs.
    bench.environment["PYTHONUNBUFFERED"] = "1"
    lab = Lab(bench)
    del bench.environment["PYTHONUNBUFFERED"]
    for check in CHECKS:
        start = time.monotonic()
        check(lab)
        lab.require_free(f"after {check.__name__}")
        print(f"{check.__name__}: {time.monotonic() - start:.0f} s", flush=True)


if __name__ == "__main__":
    with open_bench() as shared:
        main(shared)
    print("labgrid: passed")
