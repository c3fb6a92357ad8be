#!/usr/bin/env python3
"""Shows that gpsd reads a 3D fix at the true position from each family's simulator, and from the L30 in binary."""

import json
import math
import socket
import time
from concurrent.futures import ThreadPoolExecutor

from bench import LOOPBACK, PATIENCE_SECONDS, Bench, free_port, installed, open_bench, require, wait_for_port

# South and west, so that a lost sign shows.
LATITUDE, LONGITUDE, HEIGHT = -33.45, -70.66, 600.0
METRES_A_DEGREE = 111_320
TOLERANCE_METRES = 25
MODULES = [("lc29h-aa", 115200), ("l89-ha", 9600), ("rys3520", 115200), ("l76-lb", 9600), ("l30", 4800), ("l30", 57600)]


def check(bench: Bench, variant: str, baud: int) -> None:
    name, is_binary = f"{variant}-{baud}", (variant, baud) == MODULES[-1]
    options = [] if is_binary else ["--baud", str(baud)]
    link = bench.serve(name, variant, f"--site={LATITUDE},{LONGITUDE},{HEIGHT}", *options)
    if is_binary:
        switch = [f"PSRF100,0,{baud},8,1,0", "--allow", "baud", "--within", "1s"]
        bench.call(bench.program, "send", *switch, "--device", link, "--variant", variant)
    port = free_port()
    # gpsd leaves shared memory behind, some of it for the time daemon. Where allowed, it gets its own.
    apart = ["unshare", "--ipc"] if bench.call("unshare", "--ipc", "echo", "allowed", code=None) == "allowed\n" else []
    flags = ["-N", "-n", "-b", "-s", str(baud), "-S", str(port)]
    bench.start(f"gpsd-{name}", *apart, installed("gpsd"), *flags, link.resolve())
    wait_for_port(port)
    deadline = time.monotonic() + PATIENCE_SECONDS
    with socket.create_connection((LOOPBACK, port), timeout=PATIENCE_SECONDS) as gpsd:
        gpsd.sendall(b'?WATCH={"enable":true,"json":true}')
        reports = map(json.loads, gpsd.makefile())
        for fix in reports:
            require(time.monotonic() < deadline, f"{name}: no 3D fix; the last report is {fix}")
            if fix["class"] == "TPV" and fix["mode"] == 3 and "altHAE" in fix:
                break
        gpsd.sendall(b"?DEVICES;")
        driver = next(report for report in reports if report["class"] == "DEVICES")["devices"][0]["driver"]
    north = (fix["lat"] - LATITUDE) * METRES_A_DEGREE
    east = (fix["lon"] - LONGITUDE) * METRES_A_DEGREE * math.cos(math.radians(LATITUDE))
    error = math.hypot(north, east, fix["altHAE"] - HEIGHT)
    require(error < TOLERANCE_METRES, f"{name}: {error:.1f} m from the true position: {fix}")
    require((driver == "SiRF") == is_binary, f"{name}: gpsd chose its {driver} driver")
    print(f"gpsd: {variant} as {driver}, {error:.1f} m from the true position")


if __name__ == "__main__":
    with open_bench() as shared, ThreadPoolExecutor(len(MODULES)) as pool:
        list(pool.map(lambda module: check(shared, *module), MODULES))
    print("gpsd: passed")
