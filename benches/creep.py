#!/usr/bin/env python3
"""How often `trend` finds a creep of 7% a release in the time to fix, and how often it alarms without one.

Usage: creep.py PATH_TO_GNSS_HIL [VARIANT]. Each trend is of four runs of `--tag measure`, each with a seed of its own.
"""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial

SEEDS = 100
RELEASES = 4
FEWEST_FOUND = 95
MOST_ALARMS = 1


def regressions(binary: str, variant: str, growth: float, seed: int) -> list[str]:
    """The names of the cases and measurements that `trend` calls worse."""
    with tempfile.TemporaryDirectory() as directory:
        runs = [f"{directory}/{release}" for release in range(RELEASES)]
        for release, out in enumerate(runs):
            module = ["--device=sim", f"--variant={variant}", f"--seed={seed * RELEASES + release}"]
            fault = f"--fault=slow-fix={growth**release}"
            command = [binary, "run", "scenarios", "--tag=measure", *module, fault, "--out", out]
            subprocess.run(command, capture_output=True, check=False)
        ended = subprocess.run([binary, "trend", "--json", *runs], capture_output=True, check=False)
    (module_history,) = json.loads(ended.stdout)["modules"]
    items = module_history["cases"] + module_history["measurements"]
    worse = [item.get("name", item["case"]) for item in items if item["regression"]]
    if ended.returncode != (1 if worse else 0):
        sys.exit(f"FAILED: trend exits with {ended.returncode} on {worse}")
    return worse


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    binary, variant = [*sys.argv[1:], "lc29h-aa"][:2]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        creeping = pool.map(partial(regressions, binary, variant, 1.07), range(SEEDS))
        level = pool.map(partial(regressions, binary, variant, 1.0), range(SEEDS))
        found = sum("cold start median" in worse for worse in creeping)
        alarms = [worse for worse in level if worse]
    print(f"{variant}: the creep is found on {found} of {SEEDS} seeds; alarms without it: {len(alarms)} {alarms}")
    if found < FEWEST_FOUND or len(alarms) > MOST_ALARMS:
        sys.exit("FAILED")


if __name__ == "__main__":
    main()
