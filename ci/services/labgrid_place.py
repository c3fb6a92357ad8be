#!/usr/bin/env python3
"""Runs on a place of a real labgrid coordinator and exporter, with its power, and sees it released every time.

The exporter's own ser2net would listen on every interface, so it exports one that listens on loopback.
"""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

from bench import LOOPBACK, Bench, environment_with, free_port, open_bench, require, wait_for_port, wait_until

SCENARIO = """\
name: place
cases:
  - name: forgets an unsaved setting without power
    steps: [{ send: "PAIR058,15" }, { power: cycle }, { send: PAIR059, expect: "PAIR059,9" }]
  - name: waits
    steps: [{ send: "PAIR058,15" }, { wait_for: { message: ZDA }, within: 5m }]
"""


def start_relay(bench: Bench) -> int:
    """A power switch of labgrid's `rest` model."""

    class Relay(BaseHTTPRequestHandler):
        def do_PUT(self) -> None:
            state = "on" if self.rfile.read(1) == b"1" else "off"
            bench.call(bench.program, "sim-control", "module.control", "power", state)
            self.send_response(200)
            self.end_headers()

        def log_message(self, format: str, *args: object) -> None:
            pass

    server = HTTPServer((LOOPBACK, 0), Relay)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return server.server_port


def start_lab(bench: Bench) -> list[str]:
    """Returns the client's command line for the place."""
    tools = environment_with("labgrid", "26.0.1")
    port = free_port()
    coordinator = f"{LOOPBACK}:{port}"
    bench.start("coordinator", tools / "labgrid-coordinator", "--listen", coordinator)
    serial = bench.ser2net("telnet(rfc2217),tcp", bench.serve("module", "lc29h-aa"), 115200)
    resources = {
        "NetworkSerialPort": {"host": LOOPBACK, "port": serial, "speed": 115200},
        "NetworkPowerPort": {"model": "rest", "host": f"http://{LOOPBACK}:{start_relay(bench)}/", "index": 1},
    }
    (bench.directory / "exporter.yaml").write_text(json.dumps({"gnss": resources}))
    wait_for_port(port)
    bench.start("exporter", tools / "labgrid-exporter", "-c", coordinator, "--hostname", LOOPBACK, "exporter.yaml")
    client = [str(tools / "labgrid-client"), "-x", coordinator, "-p", "roof"]
    bench.call(*client, "create")
    bench.call(*client, "add-match", "*/gnss/*")
    wait_until("the exporter", lambda: bench.call(*client, "resources").count("/gnss/") == 2)
    place = {"place": "roof", "coordinator": coordinator, "power": True, "client": client[:1]}
    (bench.directory / "rig.yaml").write_text(json.dumps({"slots": [{"name": "roof", "labgrid": place}]}))
    (bench.directory / "place.yaml").write_text(SCENARIO)
    return client


def main(bench: Bench) -> None:
    client = start_lab(bench)
    run = [str(bench.program), "run", "--rig", "rig.yaml", "--out", "out"]

    def is_free() -> bool:
        return "acquired: None" in bench.call(*client, "show")

    def stop_a_run(name: str, is_killed: bool) -> int:
        process = bench.start(name, *run, "place.yaml", "--filter", "waits", "-v")
        wait_until("the case", lambda: "PAIR001,058,0" in bench.log(name))
        process.kill() if is_killed else process.terminate()
        return process.wait(60)

    require(stop_a_run("terminated", is_killed=False) == 130 and is_free(), "SIGTERM must release the place")
    stop_a_run("killed", is_killed=True)
    require(not is_free(), "a run must hold the place")
    told = bench.call(*run, "place.yaml", "--filter", "forgets")
    require("1 passed" in told and is_free(), f"the next run must take the place over, and release it:\n{told}")
    bench.call(*run, "scenarios/lc29h/masks.yaml", "--tag", "smoke")

    bench.call(*client, "acquire")
    told = bench.call(*run, "place.yaml", code=3)
    require("already acquired" in told and not is_free(), f"a place that was acquired by hand must stay so:\n{told}")


if __name__ == "__main__":
    with open_bench() as shared:
        main(shared)
    print("labgrid: passed")
