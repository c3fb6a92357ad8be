#!/usr/bin/env python3
"""Shows that RTKLIB finds the simulated antenna from three minutes of RTCM, with four systems and with each alone."""

import math
import statistics
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from bench import Bench, ecef, installed, open_bench, require

EPOCHS = 180
LEAST_SHARE = 0.95
LARGEST_MEDIAN_METRES = 5.0
SYSTEMS = {"all four": "GREC", "GPS": "G", "GLONASS": "R", "Galileo": "E", "BDS": "C"}
# The option -sys would add to the default of GPS and GLONASS, so the systems are set by their bits.
SYSTEM_BITS = {"G": 1, "R": 4, "E": 8, "C": 32}
PAIR432_MODES = {4: 0, 7: 1}
STATION = 3335
SCENARIO = """\
name: RTCM for a solver
cases:
  - name: Observations and ephemerides come
    steps:
      - send: PAIR436,1
      - send: PAIR432,{mode}
      - {{ observe: {seconds}s, expect: {{ message: RTCM107{msm}, rate: 1 }} }}
"""
SOLVER_OPTIONS = """\
pos1-posmode=single
pos1-navsys={systems}
pos1-elmask=15
pos1-ionoopt=brdc
pos1-tropopt=saas
out-solformat=xyz
out-outstat=residual
"""


@dataclass
class Trial:
    name: str
    seed: int
    site: tuple[float, float, float]
    start: str


# The times are UTC, which GPS time leads by 18 s and BDS time by 4 s. They must be past, because RTKLIB takes
# the 10-bit GPS week to be no later than the computer's.
TRIALS = [
    Trial("Hefei, GLONASS half hour", 1, (31.8218, 117.1153, 55.0), "2025-06-15T06:28:30Z"),
    Trial("Santiago, hour", 2, (-33.45, -70.67, 570.0), "2025-03-10T17:59:38Z"),
    Trial("Auckland, week", 3, (-36.85, 174.76, 80.0), "2025-01-04T23:58:30Z"),
    Trial("Tromso, Moscow midnight", 4, (69.65, 18.96, 100.0), "2024-12-31T20:58:30Z"),
]


def received(transcript: Path) -> bytes:
    lines = [line.split(b" ", 2) for line in transcript.read_bytes().splitlines()]
    escaped = b"".join(words[2] for words in lines if words[1] == b"<")
    return escaped.decode("unicode_escape").encode("latin-1")


def first_epochs(output: bytes, msm: int) -> bytes:
    """Cuts the output at the GPS message that begins the first epoch too many."""
    number_and_station = ((1070 + msm) << 12 | STATION).to_bytes(3)
    pieces = output.split(number_and_station)
    require(len(pieces) > EPOCHS + 1, f"the module sent only {len(pieces) - 1} epochs")
    return number_and_station.join(pieces[: EPOCHS + 1])


def record(bench: Bench, trial: Trial, msm: int, directory: Path) -> Path:
    """The module's output, from a run on the virtual clock."""
    scenario = directory / "scenario.yaml"
    scenario.write_text(SCENARIO.format(mode=PAIR432_MODES[msm], msm=msm, seconds=EPOCHS + 3))
    site = ",".join(map(str, trial.site))
    module = ["--device", "sim", "--variant", "lc29h-aa"]
    world = [f"--seed={trial.seed}", f"--site={site}", f"--start={trial.start}"]
    bench.call(bench.program, "run", scenario, *module, *world, "--strict", "--out", directory / "run")
    (transcript,) = (directory / "run/transcripts").iterdir()
    stream = directory / "module.rtcm3"
    stream.write_bytes(first_epochs(received(transcript), msm))
    return stream


def convert(bench: Bench, trial: Trial, stream: Path) -> list[Path]:
    """The RINEX files of the observations and of the ephemerides."""
    observations, ephemerides = stream.with_suffix(".obs"), stream.with_suffix(".nav")
    # Observations carry no week number.
    start = datetime.fromisoformat(trial.start).strftime("%Y/%m/%d %H:%M:%S").split()
    bench.call(installed("convbin"), "-r", "rtcm3", "-tr", *start, "-o", observations, "-n", ephemerides, stream)
    return [observations, ephemerides]


def errors(bench: Bench, trial: Trial, rinex: list[Path], systems: str) -> list[float]:
    """Metres from the antenna, for each epoch that was solved."""
    options = bench.directory / "solver.conf"
    options.write_text(SOLVER_OPTIONS.format(systems=sum(SYSTEM_BITS[letter] for letter in systems)))
    solutions = rinex[0].with_name(f"{systems}.pos")
    bench.call(installed("rnx2rtkp"), "-k", options, "-o", solutions, *rinex)
    rows = [line.split() for line in solutions.read_text().splitlines() if not line.startswith("%")]
    require(len(rows) <= EPOCHS, f"{len(rows)} solutions from {EPOCHS} epochs")
    residuals = solutions.with_suffix(".pos.stat").read_text().splitlines()
    used = {line.split(",")[3][0] for line in residuals if line.startswith("$SAT")}
    require(not rows or used == set(systems), f"the solver used {sorted(used)}, not {systems}")
    return [math.dist([float(metres) for metres in row[2:5]], ecef(*trial.site)) for row in rows]


def main(bench: Bench) -> None:
    missed = 0
    for trial in TRIALS:
        for msm in PAIR432_MODES:
            directory = bench.directory / f"{trial.name} MSM{msm}"
            directory.mkdir()
            rinex = convert(bench, trial, record(bench, trial, msm, directory))
            for name, systems in SYSTEMS.items():
                found = errors(bench, trial, rinex, systems)
                share, median = len(found) / EPOCHS, statistics.median(found or [math.inf])
                holds = share >= LEAST_SHARE and median <= LARGEST_MEDIAN_METRES
                missed += not holds
                figures = f"{share:6.1%} solved, median {median:5.2f} m"
                print(f"{directory.name:30} {name:8} {figures}{'' if holds else '  MISSED'}")
    require(missed == 0, f"{missed} rows are under {LEAST_SHARE:.0%} solved or over {LARGEST_MEDIAN_METRES} m")


if __name__ == "__main__":
    with open_bench() as shared:
        main(shared)
    print("RTKLIB: passed")
