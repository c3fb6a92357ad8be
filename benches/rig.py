#!/usr/bin/env python3
"""Runs one served module, then 64 at 10 Hz and 256 at 1 Hz: frames lost, wall time and the runner's peak memory.

Usage: rig.py PATH_TO_GNSS_HIL [SECONDS [MODULES [HERTZ]]]. Linux only. It exits 1 if a target is missed.
"""

import json
import os
import sys
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "ci/services"))

from bench import Bench, open_bench, require  # noqa: E402

MOST_SLOWDOWN = 1.1
MOST_MEBIBYTES = 200
SCENARIO = """\
name: load
cases:
  - name: keeps up
    steps:
      - send: PAIR050,{interval}
      - wait: 2s
      - observe: {seconds}s
        expect: {{ message: GGA, rate: {hertz} }}
"""


@dataclass
class Figures:
    seconds: float
    mebibytes: float
    cpu_seconds: float
    frames: int
    lost: int


def count_frames(bench: Bench, transcript: Path, seconds: int, hertz: int) -> tuple[int, int]:
    """Every epoch at that rate must have its GGA and its RMC, and no frame may be damaged."""
    checked = json.loads(bench.call(bench.program, "check", transcript, "--json", code=None))
    lines = bench.call(bench.program, "check", transcript, "--decode", code=None).splitlines()
    messages = [json.loads(line) for line in lines if line.startswith("{")]
    lost = checked["frames"]["nmea_bad_checksum"]
    for name in ["GGA", "RMC"]:
        epochs = [round(message["seconds"] * hertz) for message in messages if message.get("message") == name]
        steps = [(later - earlier) % (86_400 * hertz) for earlier, later in pairwise(epochs)]
        fast = steps[steps.index(1) : len(steps) - steps[::-1].index(1)]
        lost += max(sum(fast), seconds * hertz) - len(fast)
    if lost:
        print(f"{transcript.stem}: {lost} lost; {json.dumps(checked)}", file=sys.stderr)
    return checked["frames"]["nmea"], lost


def measure(modules: int, seconds: int, hertz: int) -> Figures:
    with open_bench() as bench:
        scenario = SCENARIO.format(seconds=seconds, hertz=hertz, interval=1000 // hertz)
        (bench.directory / "load.yaml").write_text(scenario)
        devices = [f"--device={bench.serve(f'm{index}', 'lc29h-aa', f'--seed={index}')}" for index in range(modules)]
        start = time.monotonic()
        runner = bench.start("runner", bench.program, "run", "load.yaml", *devices, "--out", "out")
        _, status, usage = os.wait4(runner.pid, 0)
        elapsed = time.monotonic() - start
        require(status == 0, f"the run on {modules} modules did not pass:\n{bench.log('runner')}")
        counts = [count_frames(bench, file, seconds, hertz) for file in bench.directory.glob("out/transcripts/*")]
        frames, lost = map(sum, zip(*counts, strict=True))
        return Figures(elapsed, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime, frames, lost)


def compare(seconds: int, modules: int, hertz: int) -> None:
    one, many = measure(1, seconds, hertz), measure(modules, seconds, hertz)
    print(f"at {hertz} Hz")
    print("modules  wall s  runner CPU s  runner MiB   frames  lost")
    for count, run in [(1, one), (modules, many)]:
        print(f"{count:7} {run.seconds:7.1f} {run.cpu_seconds:13.1f} {run.mebibytes:11.1f} {run.frames:8} {run.lost:5}")
    print(f"wall time: {many.seconds / one.seconds:.2f} times one module's")
    require(one.lost + many.lost == 0, "frames were lost")
    require(many.seconds <= MOST_SLOWDOWN * one.seconds, f"slower than {MOST_SLOWDOWN} times one module")
    require(many.mebibytes < MOST_MEBIBYTES, f"the runner took {MOST_MEBIBYTES} MiB or more")


def main() -> None:
    seconds = int(sys.argv[2]) if len(sys.argv) > 2 else 60
    hertz = int(sys.argv[4]) if len(sys.argv) > 4 else 10
    for modules, rate in [(int(sys.argv[3]), hertz)] if len(sys.argv) > 3 else [(64, 10), (256, 1)]:
        compare(seconds, modules, rate)


if __name__ == "__main__":
    main()
