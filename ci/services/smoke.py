#!/usr/bin/env python3
"""Runs each family's smoke cases through the serial transport, with neither variant nor baud rate given."""

import json

from bench import open_bench, require

VARIANTS = ["lc29h-aa", "lc29h-ba", "lc79h-al", "l89-ha", "rys3520", "l76-lb", "l30"]

if __name__ == "__main__":
    with open_bench() as bench:
        devices = [f"--device={bench.serve(variant, variant)}" for variant in VARIANTS]
        bench.call(bench.program, "run", "scenarios", "--tag", "smoke", "--strict", *devices, "--out", "out")
        modules = json.loads((bench.directory / "out/run.json").read_text())["modules"]
        for variant, module in zip(VARIANTS, modules, strict=True):
            require(module["identity"]["variant"] == variant, f"{variant} was taken for {module['identity']}")
            require(any(case["outcome"] == "pass" for case in module["cases"]), f"no case passed on {variant}")
    print("smoke: passed")
