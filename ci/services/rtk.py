#!/usr/bin/env python3
"""Shows that a served DA as base brings a served EA to RTK fixed: as a slot, and through RTKLIB's NTRIP caster."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from bench import LOOPBACK, ROOT, Bench, ecef, free_port, installed, open_bench, require, wait_for_port

BASE = {"latitude": 48.1, "longitude": 11.6, "height": 560.0}
ROVER = {"latitude": 48.11, "longitude": 11.62, "height": 571.0}
PASSWORD = "s3cret-on-loopback"
CASES = ["--filter", "A standing rover stays fixed", "--set", "rtk_survey=10s"]


def site(place: dict[str, float]) -> list[str]:
    return ["--site", ",".join(str(value) for value in place.values())]


def run(bench: Bench, name: str, slots: list[dict[str, object]], *more: str, code: int = 0) -> str:
    """JSON is YAML too."""
    (bench.directory / f"{name}.yaml").write_text(json.dumps({"slots": slots}))
    rig = ["--rig", f"{name}.yaml", "--slot", "rover", "--out", name]
    return bench.call(bench.program, "-v", "run", ROOT / "scenarios/lc29h", *rig, *CASES, *more, "--strict", code=code)


def rover(bench: Bench, name: str, corrections: dict[str, str]) -> dict[str, object]:
    link = bench.serve(name, "lc29h-ea", "--seed", "2", *site(ROVER))
    return {"name": "rover", "device": str(link), "reference": ROVER, "corrections": corrections}


def require_fixed_at_the_true_position(directory: Path) -> None:
    cases = json.loads((directory / "run.json").read_text())["modules"][0]["cases"]
    values = {one["name"]: one["value"] for case in cases for one in case.get("measurements", [])}
    require(values["fixed_share"] == 100 and values["fixed_horizontal95"] < 50, f"not fixed there: {values}")


def through_a_slot(bench: Bench) -> None:
    link = bench.serve("base-slot", "lc29h-da", *site(BASE))
    base: dict[str, object] = {"name": "base", "device": str(link), "reference": BASE}
    run(bench, "direct", [base, rover(bench, "rover-1", {"from": "base"})], "--filter", "A module in base mode")
    require_fixed_at_the_true_position(bench.directory / "direct")
    mode = bench.call(bench.program, "send", "PQTMCFGRCVRMODE,R", "--device", link)
    require("PQTMCFGRCVRMODE,OK,1" in mode, f"the base is not put back: {mode}")


def through_a_caster(bench: Bench) -> None:
    link, port = bench.serve("base-caster", "lc29h-da", *site(BASE)), free_port()
    position = ",".join(f"{metres:.4f}" for metres in ecef(**BASE))
    for command in [f"PQTMCFGSVIN,W,2,0,0,{position}", "PQTMCFGRCVRMODE,W,2"]:
        bench.call(bench.program, "send", command, "--device", link)
    serial = f"serial://{link.resolve().relative_to('/dev')}:115200"
    bench.start("str2str", installed("str2str"), "-in", serial, "-out", f"ntripc://qa:{PASSWORD}@:{port}/ROOF")
    wait_for_port(port)
    source = {"from": f"ntrip://{LOOPBACK}:{port}/ROOF", "user": "qa", "password_env": "CASTER_PASSWORD"}
    slot = rover(bench, "rover-2", source)
    printed = run(bench, "caster", [slot])
    require_fixed_at_the_true_position(bench.directory / "caster")
    written = [path.read_text() for path in (bench.directory / "caster").rglob("*") if path.is_file()]
    require(all(PASSWORD not in text for text in [printed, *written]), "the password was shown")
    printed = run(bench, "refused", [{**slot, "corrections": {**source, "user": "nobody"}}], code=3)
    require("the caster refuses the login" in printed, f"no refusal: {printed[-2000:]}")


if __name__ == "__main__":
    with open_bench() as shared, ThreadPoolExecutor() as pool:
        shared.environment["CASTER_PASSWORD"] = PASSWORD
        for check in [pool.submit(through_a_slot, shared), pool.submit(through_a_caster, shared)]:
            check.result()
    print("RTK: passed")
