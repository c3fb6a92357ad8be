#!/usr/bin/env python3
"""Shows where the module time of a run went. Usage: benches/module_time.py RUN [SLOT [CASES]]

Without SLOT it prints each module's minutes. With it, it prints the seconds of each scenario file and of the CASES
longest cases (40 if omitted). `restore` is the part that putting settings back took, read from the transcript.
"""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

NOTE = re.compile(rb"^([0-9.]+) # (case .*|restore|settings as left)$", re.MULTILINE)


def restore_seconds(transcript: Path) -> defaultdict[str, float]:
    seconds: defaultdict[str, float] = defaultdict(float)
    case, since = "", None
    for time, note in NOTE.findall(transcript.read_bytes()):
        if since is not None:
            seconds[case] += float(time) - since
        since = float(time) if note == b"restore" else None
        if note != b"restore":
            case = note.decode(errors="replace").removeprefix("case ")
    return seconds


def show_totals(modules: list[dict[str, Any]]) -> None:
    print(f"{'minutes':12} {'all':>6} {'without measurements.yaml':>26}")
    for module in modules:
        measured = sum(case["seconds"] for case in module["cases"] if case["file"].endswith("measurements.yaml"))
        print(f"{module['slot']:12} {module['seconds'] / 60:6.1f} {(module['seconds'] - measured) / 60:26.1f}")


def show_module(run: Path, module: dict[str, Any], most: int) -> None:
    restores = restore_seconds(run / module["transcript"])
    rows = [(case, restores[f"{case['scenario']}: {case['name']}"]) for case in module["cases"]]
    files: dict[str, list[float]] = {}
    for case, restore in rows:
        sums = files.setdefault(case["file"], [0, 0, 0])
        sums[:] = sums[0] + case["seconds"], sums[1] + restore, sums[2] + 1
    print(f"{module['seconds']:.0f} s, of which restore {sum(restores.values()):.0f} s\n\nseconds restore cases")
    for file, (seconds, restore, count) in sorted(files.items(), key=lambda item: -item[1][0]):
        print(f"{seconds:7.0f} {restore:7.0f} {count:5} {file}")
    print("\nseconds restore")
    for case, restore in sorted(rows, key=lambda row: -row[0]["seconds"])[:most]:
        print(f"{case['seconds']:7.1f} {restore:7.1f} {Path(case['file']).name}:{case['line']} {case['name']}")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    run = Path(sys.argv[1])
    modules = json.loads((run / "run.json").read_text())["modules"]
    if len(sys.argv) == 2:
        return show_totals(modules)
    chosen = [module for module in modules if module["slot"] == sys.argv[2]]
    if not chosen:
        sys.exit(f"the run has no module in the slot {sys.argv[2]}")
    show_module(run, chosen[0], int(sys.argv[3]) if len(sys.argv) > 3 else 40)


if __name__ == "__main__":
    main()
