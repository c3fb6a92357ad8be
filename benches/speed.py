#!/usr/bin/env python3
"""Speed and memory of a release binary, side by side with its peers. Unix only.

Usage: benches/speed.py BINARY [check|case|simulator|scaling|units]...
`case` needs pytest and pyserial in the interpreter that runs this.
"""

import json
import os
import pty
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import tty
from collections.abc import Callable
from functools import cache, reduce
from multiprocessing import Process
from pathlib import Path
from typing import NamedTuple

ROUNDS = 5
HERE = Path(__file__).resolve().parent


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def cost(*command: object) -> Cost:
    """Wall time and peak memory of a command that must succeed."""
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    # GNU time's small process keeps this interpreter's memory out of the figure.
    subprocess.run(["/usr/bin/time", "-f%M", "-o", "peak", *map(str, command)], stdout=quiet, stderr=quiet, check=True)
    return Cost(time.perf_counter() - start, int(Path("peak").read_text()) / 1024)


def medians(*measures: Callable[[], float], rounds: int = ROUNDS) -> list[float]:
    """Takes the measures in turn, so that a drift in the machine's speed hits them alike."""
    results = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*results, strict=True)]


def check(binary: Path) -> None:
    """Times the whole process on a simulated LC29H log of 106 MB, in 25 rounds. The peer is `parse_str` of the
    `nmea` crate alone, on lines already in memory. The ratio varies by about 0.1 between runs. A third of our
    time goes to splitting sentences and reading their numbers, a quarter to the rules on each sentence, and a
    tenth to framing.
    """
    manifest = HERE / "nmea_peer" / "Cargo.toml"
    subprocess.run(["cargo", "build", "--quiet", "--release", "--manifest-path", manifest], check=True)
    peer = manifest.with_name("target") / "release" / "nmea-peer"
    for name, hours in (("small", 14), ("large", 140)):
        cost(binary, "sim", "--variant", "lc29h-aa", "--to", name, "--duration", f"{hours}h")
    ours, theirs = medians(
        lambda: cost(binary, "check", "small", "--variant", "lc29h-aa").seconds,
        lambda: float(subprocess.check_output([peer, "small"]).split()[0]),
        # With five, the ratio scatters by a tenth on a shared machine.
        rounds=25,
    )
    size = os.path.getsize("small") / 1e6
    print(f"check: {size / ours:.0f} MB/s; nmea::parse_str: {size / theirs:.0f} MB/s; ratio {theirs / ours:.2f}")
    for name in ("small", "large"):
        peak = cost(binary, "check", name, "--variant", "lc29h-aa").mebibytes
        print(f"check: {peak:.1f} MiB on {os.path.getsize(name) / 1e6:.0f} MB")


def sentence(body: str) -> bytes:
    return f"${body}*{reduce(lambda sum, char: sum ^ ord(char), body, 0):02X}\r\n".encode()


@cache
def reply_to(command: bytes) -> bytes:
    """Everything but the version query is refused."""
    address = command[1:].decode().replace("*", ",").split(",")[0]
    if address == "PQTMVERNO":
        return sentence("PQTMVERNO,LC29HBANR01A01S,2022/11/04,16:39:48")
    return sentence(f"PAIR001,{address[4:]},3" if address.startswith("PAIR") else f"{address},ERROR,3")


def respond(master: int) -> None:
    """A module that answers at once, so that only the harness is timed."""
    while True:
        os.write(master, reply_to(os.read(master, 256)))


PYTEST = """
import pytest, serial
@pytest.fixture(scope="session")
def port():
    return serial.Serial({device!r}, 115200, timeout=1)
@pytest.mark.parametrize("number", range({count}))
def test_refusal(port, number):
    port.write({command!r})
    assert port.readline() == {reply!r}
"""


def write_cases(count: int) -> str:
    case = "  - name: case {}\n    steps:\n      - send: PAIR058,15\n        expect: PAIR001,058,3\n"
    Path(f"{count}.yaml").write_text("name: cost\ncases:\n" + "".join(map(case.format, range(count))))
    return f"{count}.yaml"


def case(binary: Path) -> None:
    """The cost of one more command and ack over a pty: 5500 cases less 500, reports included. The command is noted
    on disk, so the time varies with the disk. It is refused, so nothing is restored; a setting that changes would
    add three round trips.
    """
    master, slave = pty.openpty()
    tty.setraw(slave)
    device = os.ttyname(slave)
    module = Process(target=respond, args=(master,), daemon=True)
    module.start()

    def ours(count: int) -> float:
        port = ["--device", device, "--baud", 115200]
        return cost(binary, "run", write_cases(count), *port, "--out", f"{count}").seconds

    def theirs(count: int) -> float:
        frames = {"command": sentence("PAIR058,15"), "reply": sentence("PAIR001,058,3")}
        Path("test_peer.py").write_text(PYTEST.format(device=device, count=count, **frames))
        return cost(sys.executable, "-B", "-m", "pytest", "-q", "--junitxml=peer.xml", "test_peer.py").seconds

    few, many = 500, 5500
    times = medians(lambda: ours(many) - ours(few), lambda: theirs(many) - theirs(few))
    mine, peer = (seconds * 1e3 / (many - few) for seconds in times)
    print(f"one more case: {mine:.3f} ms; pytest with pyserial: {peer:.3f} ms; ratio 1/{peer / mine:.1f}")
    module.kill()


def simulator(binary: Path) -> None:
    """The whole LC29H suite on all its variants, which writes about 49 MB."""
    (seconds,) = medians(lambda: cost(binary, "run", "scenarios/lc29h", "--device", "sim", "--out", "run").seconds)
    simulated = sum(module["seconds"] for module in json.loads(Path("run/run.json").read_text())["modules"])
    written = sum(file.stat().st_size for file in Path("run").rglob("*")) / 1e6
    print(f"scenarios/lc29h: {simulated:.0f} s in {seconds:.2f} s, {simulated / seconds:.0f} times; {written:.0f} MB")


def scaling(binary: Path) -> None:
    """Time and memory for ten times the cases, ten times the simulated modules, and ten times the soak."""

    def cases(factor: int) -> list[object]:
        return [write_cases(2000 * factor), "--device", "sim", "--variant", "lc29h-ba"]

    def modules(factor: int) -> list[object]:
        variant = "  m{0}: {{ like: lc29h-ba, model: M{0}, identity: M{0}X, reports: M{0}X }}\n"
        Path("devices").mkdir(exist_ok=True)
        variants = "".join(map(variant.format, range(2 * factor)))
        Path("devices/m.yaml").write_text(f"version: 1\nextends: lc29h\nvariants:\n{variants}")
        step = "{ observe: 1h, expect: { message: GGA, rate: 1 } }"
        Path("m.yaml").write_text(f"name: m\nvariants: m*\ncases: [{{ name: c, steps: [{step}] }}]")
        return ["m.yaml", "--device", "sim", "--devices", "devices"]

    def soak(factor: int) -> list[object]:
        selection = ["scenarios/lc29h", "--tag", "soak", "--variant", "lc29h-aa"]
        return [*selection, "--device", "sim", "--set", f"soak={10 * factor}h"]

    def compare(work: Callable[[int], list[object]]) -> None:
        def run(factor: int) -> Cost:
            return cost(binary, "run", *work(factor), "--out", f"{factor}")

        small, large = medians(lambda: run(1).seconds, lambda: run(10).seconds)
        print(f"ten times the {work.__name__}: {large / small:.1f} times the time; ", end="")
        print(f"{run(1).mebibytes:.0f} MiB, then {run(10).mebibytes:.0f} MiB")

    for work in (cases, modules, soak):
        compare(work)


def units(binary: Path) -> None:
    """Merges 10 and 100 runs of lc29h-aa, 9 MB each. Most of the time goes to copying and hashing transcripts."""
    for number in range(100):
        unit = ["--device=sim", "--variant=lc29h-aa", f"--seed={number}", f"--unit=SN-{number}"]
        cost(binary, "run", "scenarios/lc29h", *unit, "--out", f"unit-{number}")

    def merge(count: int) -> Cost:
        # The disk is not to write the last round's copies during this one.
        shutil.rmtree("merged", ignore_errors=True)
        os.sync()
        return cost(binary, "report", *(f"unit-{number}" for number in range(count)), "--out", "merged")

    few, many = medians(lambda: merge(10).seconds, lambda: merge(100).seconds, rounds=15)
    print(f"a report of 100 units: {many:.2f} s, {many / few:.1f} times that of 10; {merge(100).mebibytes:.0f} MiB")


def main() -> None:
    benchmarks = {work.__name__: work for work in (check, case, simulator, scaling, units)}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(benchmarks):
        sys.exit(__doc__)
    binary = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as directory:
        os.chdir(directory)
        os.environ["GNSS_HIL_STATE"] = directory
        for name in sys.argv[2:] or benchmarks:
            benchmarks[name](binary)


if __name__ == "__main__":
    main()
