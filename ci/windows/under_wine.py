#!/usr/bin/env python3
"""Runs the Windows binary under Wine. The Linux binary serves its modules, and is the standard for its results.

Names of single checks may follow the Linux binary. With ci/windows/build, all take about seven minutes on two cores.

Wine cannot show:
- USB drivers: the listing and position of adapters, unplugging, buffers and baud rates.
- The levels of DTR and RTS, which a pseudo-terminal lacks.
- A busy port. Windows refuses a second handle and Wine allows it, so the handles in Wine's server are counted instead.
- Windows' timers, which tick about every 16 ms.
- The console, virus scanners that hold files open, and sleep.
"""

import json
import shutil
import sys
import time
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "services"))

from wine import PROGRAMS, Wine, windows_path

from bench import ROOT, open_bench, require, wait_until

NEW_FIRMWARE = "LC29HAANR11A05S"
QUERY = "name: query\ncases:\n  - { name: answers, steps: [{ send: PAIR059, expect: 'PAIR001,059,0' }] }\n"
SLOW = (
    "name: slow\ncases:\n  - name: keeps a threshold\n"
    "    steps: [{ send: 'PAIR058,15' }, { wait: 12s }, { send: PAIR059, expect: 'PAIR059,15' }]\n"
)
POWER_CYCLE = (
    "name: power\ncases:\n  - name: answers afterwards\n"
    "    steps: [{ power: cycle }, { send: PAIR059, expect: 'PAIR001,059,0' }]\n"
)


def record(wine: Wine, run: str) -> Any:
    return json.loads((wine.bench.directory / run / "run.json").read_text())


def outcomes(wine: Wine, run: str) -> list[tuple[Any, ...]]:
    keys = ["file", "line", "name", "outcome"]
    modules = record(wine, run)["modules"]
    return [(module["slot"], *(case[key] for key in keys)) for module in modules for case in module["cases"]]


def require_same(what: str, windows: list[Any], linux: list[Any]) -> None:
    require(len(windows) == len(linux) > 0, f"{len(windows)} {what} on Windows, and {len(linux)} on Linux")
    for ours, theirs in zip(windows, linux, strict=True):
        require(ours == theirs, f"the {what} differ: {ours} on Windows, and {theirs} on Linux")


def verify_on_both(wine: Wine, run: str) -> None:
    wine.call("verify", run.replace("/", "\\"))
    wine.bench.call(wine.bench.program, "verify", run)


def write_rig(wine: Wine, **slot: Any) -> None:
    """JSON is YAML, and spares the quoting of backslashes."""
    rig = {"version": 1, "slots": [{"name": "left", "device": "COM3", **slot}]}
    (wine.bench.directory / "rig.yaml").write_text(json.dumps(rig))


def main_job(wine: Wine) -> None:
    job = ["run", "scenarios/lc29h", "--device", "sim", "--out"]
    wine.call(*job, "windows-run")
    wine.bench.call(wine.bench.program, *job, "linux-run")
    require_same("outcomes", outcomes(wine, "windows-run"), outcomes(wine, "linux-run"))
    require_same("scenarios", record(wine, "windows-run")["scenarios"], record(wine, "linux-run")["scenarios"])
    verify_on_both(wine, "windows-run")
    verify_on_both(wine, "linux-run")


def windows_checkout(wine: Wine) -> None:
    """Scenarios with CRLF, named with backslashes, must give the record that the built-in ones give on Linux."""
    job = ["--device", "sim", "--variant", "lc29h-aa", "--tag", "smoke", "--out"]
    wine.bench.call(wine.bench.program, "run", "scenarios/lc29h", *job, "standard")
    wine.call("run", "scenarios\\lc29h", *job, "built-in")
    checkout = shutil.copytree(ROOT / "scenarios", wine.bench.directory / "scenarios")
    for file in checkout.rglob("*.yaml"):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    told = wine.call("run", "scenarios\\lc29h", *job, "from-disk")
    shutil.rmtree(checkout)
    require("built-in" not in told, f"the scenarios on disk were not used:\n{told}")
    for run in ["built-in", "from-disk"]:
        require_same("outcomes", outcomes(wine, run), outcomes(wine, "standard"))
        require_same("scenarios", record(wine, run)["scenarios"], record(wine, "standard")["scenarios"])


def probe(wine: Wine) -> None:
    told = wine.call("probe", "--device", "COM3")
    require("lc29h-aa" in told and "115200" in told, f"the module on COM3 was not found:\n{told}")
    told = wine.call("probe", "--device", "\\\\.\\COM12")
    require("l76-lb" in told and "9600" in told, f"the module on COM12 was not found:\n{told}")
    told = wine.call("probe", "--device", "COM77", code=3)
    require("check the cable" in told, f"a missing port was not named as one:\n{told}")


def one_port_by_two_names(wine: Wine) -> None:
    for other in ["com3", "\\\\.\\COM3", "COM3:"]:
        told = wine.call("run", "query.yaml", "--device", "COM3", "--device", other, "--out", "twice", code=2)
        require("same device" in told, f"{other} was not taken for COM3:\n{told}")


def smoke(wine: Wine) -> None:
    wine.call("run", "scenarios/lc29h", "--tag", "smoke", "--device", "COM3", "--out", "smoke")
    (module,) = record(wine, "smoke")["modules"]
    require(any(case["outcome"] == "pass" for case in module["cases"]), "no smoke case passed")
    transcript = (wine.bench.directory / "smoke" / module["transcript"]).read_text()
    require("> $PAIR" in transcript and "< $PAIR001" in transcript, "the transcript lacks the commands and their acks")
    verify_on_both(wine, "smoke")


def same_directory_again(wine: Wine) -> None:
    wine.call("run", "query.yaml", "--device", "COM3", "--out", "smoke")
    require_same("outcomes", outcomes(wine, "smoke"), [("COM3", "query.yaml", 3, "answers", "pass")])
    verify_on_both(wine, "smoke")
    verify_on_both(wine, "smoke.previous/1")

    (module,) = record(wine, "smoke")["modules"]
    with open(wine.bench.directory / "smoke" / module["transcript"], "a") as transcript:
        transcript.write("\n")
    told = wine.call("verify", "smoke", code=1)
    require(module["transcript"] in told, f"the changed transcript was not named:\n{told}")


def killed_and_resumed(wine: Wine) -> None:
    bench = wine.bench
    (bench.directory / "slow.yaml").write_text(SLOW)
    run = bench.start("slow", *wine.command, "run", "slow.yaml", "--device", "COM3", "--out", "slow", "-v")
    wait_until("the change", lambda: "PAIR001,058,0" in bench.log("slow"))
    told = wine.call("run", "query.yaml", "--device", "COM12", "--out", "slow", code=2)
    require("in use by another run" in told, f"the directory was not locked:\n{told}")
    run.kill()
    run.wait()
    wait_until("the port to be free", lambda: wine.handles_on("COM3") == 0)
    told = wine.call("run", "--resume", "slow", "--strict")
    require("first put back" in told and "Gap: " in told, f"the run was not resumed:\n{told}")
    verify_on_both(wine, "slow")


def line_that_cannot_be_set(wine: Wine) -> None:
    """Behind COM3 is a pseudo-terminal, which has no DTR."""
    write_rig(wine, dtr=False)
    told = wine.call("probe", "--rig", "rig.yaml", code=3)
    require("COM3 cannot set DTR" in told, f"the line was not named:\n{told}")


def power_cycle(wine: Wine) -> None:
    tool = windows_path(PROGRAMS / "port_tool.exe")
    # The port is open again while the power is off, so `on` takes another.
    write_rig(wine, power={"off": [tool, "COM3", "power", "off"], "on": [tool, "COM12", "power", "on"]})
    (wine.bench.directory / "power.yaml").write_text(POWER_CYCLE)
    job = ["run", "power.yaml", "--rig", "rig.yaml", "--out", "power"]
    orders = wine.call_with_port_tool("COM3", "module.control", *job)
    require(orders == [["power", "off"], ["power", "on"]], f"the orders were {orders}")


def update(wine: Wine) -> None:
    directory = wine.bench.directory
    (directory / "new image.txt").write_text(NEW_FIRMWARE)
    script = f'@"{windows_path(PROGRAMS / "port_tool.exe")}" %1 flash --image %2\r\n@exit /b %errorlevel%\r\n'
    (directory / "flash.cmd").write_text(script)
    write_rig(wine, flash=[".\\flash.cmd", "{device}", "{image}"])
    job = ["update", "query.yaml", "--rig", "rig.yaml", "--image", "new image.txt", "--expect-firmware", NEW_FIRMWARE]
    orders = wine.call_with_port_tool("COM3", "module.control", *job, "--out", "update")
    require(orders == [["flash", "--image", str(directory / "new image.txt")]], f"the orders were {orders}")
    (module,) = record(wine, "update/after")["modules"]
    require(module["identity"]["firmware"] == NEW_FIRMWARE, f"after the update it is {module['identity']}")
    verify_on_both(wine, "update")


CHECKS = [
    main_job,
    windows_checkout,
    probe,
    one_port_by_two_names,
    smoke,
    same_directory_again,
    killed_and_resumed,
    line_that_cannot_be_set,
    power_cycle,
    update,
]

if __name__ == "__main__":
    names = sys.argv[2:] or [check.__name__ for check in CHECKS]
    with open_bench() as bench:
        wine = Wine(bench)
        wine.attach("COM3", bench.serve("module", "lc29h-aa"))
        wine.attach("COM12", bench.serve("slow-module", "l76-lb"))
        (bench.directory / "query.yaml").write_text(QUERY)
        for name in names:
            start = time.monotonic()
            {check.__name__: check for check in CHECKS}[name](wine)
            print(f"{name}: {time.monotonic() - start:.0f} s", flush=True)
    print("under Wine: passed")
