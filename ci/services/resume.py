#!/usr/bin/env python3
"""Kills a run at each of 20 seeded points, resumes it, and compares the outcomes with those of an unbroken run.

It does so twice: on served modules in real time, where the kill leaves a module changed, and on a whole suite
against the simulator.
"""

import json
import random
import time
from concurrent.futures import ThreadPoolExecutor

from bench import Bench, open_bench, require, wait_until

POINTS = 20
SCENARIO = """\
name: resumed
cases:
  - name: sets a threshold
    steps: [{ send: "PAIR058,15" }, { wait: 3s }, { send: PAIR059, expect: "PAIR059,15" }]
  - name: has the default threshold
    steps: [{ send: PAIR059, expect: "PAIR059,9" }]
  - name: fails
    steps: [{ send: "PAIR072,20" }, { wait: 2s }, { send: PAIR073, expect: "PAIR073,21" }]
  - name: starts cold
    needs: [sky]
    steps: [{ send: PAIR006 }, { wait: 3s }, { wait_for: { message: GGA, fields: { quality: [1, 2] } }, within: 90s }]
  - name: is skipped
    steps: [{ send: PAIR513, expect: "PAIR001,513,0" }]
  - name: switches GGA off
    steps: [{ send: "PAIR062,0,0" }, { wait: 2s }, { observe: 3s, expect: { message: GGA, count: 0 } }]
  - name: has a fix
    needs: [sky]
    steps: [{ observe: 3s, expect: { message: GGA, rate: 1, fields: { quality: [1, 2] } } }]
  - name: stops the engine
    steps: [{ send: "PAIR382,1" }, { send: PAIR003 }, { wait: 2s }, { send: PAIR002 }, { wait_for: GGA, within: 10s }]
  - name: still has its defaults
    steps: [{ send: PAIR059, expect: "PAIR059,9" }, { send: PAIR073, expect: "PAIR073,5" }]
"""
SERVED = ["s.yaml", "--allow", "sleep", "--device"]
# Its overlay fails some cases.
SUITE = ["scenarios/lc29h", "--device", "sim", "--firmware", "LC29HAANR11A03S"]


def outcomes(bench: Bench, run: str) -> list[tuple[str, str, str]]:
    (module,) = json.loads((bench.directory / run / "run.json").read_text())["modules"]
    require(module["left"]["differences"] == [], f"{run} left its module changed: {module['left']}")
    # The order of the built-in cases depends on when the module has a fix.
    return sorted((case["scenario"], case["name"], case["outcome"]) for case in module["cases"])


def resume(bench: Bench, run: str, unbroken: str) -> bool:
    """Returns whether the kill had come before the end."""
    bench.call(bench.program, "run", "--resume", run, code=1)
    bench.call(bench.program, "verify", run)
    ours, theirs = outcomes(bench, run), outcomes(bench, unbroken)
    require(ours == theirs, f"{run} differs from an unbroken run: {set(ours) ^ set(theirs)}")
    return "Gap: stopped at" in (bench.directory / run / "report.html").read_text()


def on_served_modules(bench: Bench) -> int:
    (bench.directory / "s.yaml").write_text(SCENARIO)
    start = time.monotonic()
    bench.call(bench.program, "run", *SERVED, bench.serve("m", "lc29h-aa"), "--out", "whole", code=1)
    seconds = time.monotonic() - start
    require([case[2] for case in outcomes(bench, "whole")].count("pass") == 7, "seven cases must pass")

    def kill_and_resume(point: int) -> bool:
        name, port = f"served-{point}", bench.serve(f"m{point}", "lc29h-aa")
        run = bench.start(name, bench.program, "run", *SERVED, port, "--out", name)
        wait_until("the journal", (bench.directory / name / "journal.jsonl").exists)
        time.sleep(seconds * (point + random.Random(point).random()) / POINTS)
        run.kill()
        run.wait()
        return resume(bench, name, "whole")

    with ThreadPoolExecutor(POINTS) as pool:
        return sum(pool.map(kill_and_resume, range(POINTS)))


def on_the_simulator(bench: Bench) -> int:
    bench.call(bench.program, "run", *SUITE, "--out", "suite", code=1)
    size = (bench.directory / "suite/transcripts/lc29h-aa.log").stat().st_size
    gaps = 0
    for point in range(POINTS):
        name = f"suite-{point}"
        transcript = bench.directory / name / "transcripts/lc29h-aa.log"
        enough = size * (point + random.Random(point).random()) / POINTS
        run = bench.start(name, bench.program, "run", *SUITE, "--out", name)
        while run.poll() is None and not (transcript.exists() and transcript.stat().st_size > enough):
            time.sleep(0.001)
        run.kill()
        run.wait()
        gaps += resume(bench, name, "suite")
    return gaps


if __name__ == "__main__":
    with open_bench() as shared:
        for where, check in [("served modules", on_served_modules), ("the simulator", on_the_simulator)]:
            cut = check(shared)
            require(cut >= POINTS - 3, f"only {cut} runs on {where} were killed before their end")
            print(f"resume on {where}: {POINTS} runs, {cut} with a gap, have the outcomes of an unbroken one")
