#!/usr/bin/env python3
"""Shows that pyrtcm parses all 16 RTCM types that the simulator sends."""

import math
import os
import socket
import sys
import time

from bench import LOOPBACK, PATIENCE_SECONDS, Bench, environment_with, open_bench, require, wait_until

EPHEMERIDES = {1019, 1020, 1042, 1044, 1046}
MSM4 = {1074, 1084, 1094, 1114, 1124}
MSM7 = {number + 3 for number in MSM4}
LATITUDE, LONGITUDE = 31.0, 121.0
PSEUDORANGE_MILLISECONDS = range(60, 145)


def collect(bench: Bench, port: int, commands: list[str], wanted: set[int]) -> None:
    from pyrtcm import ERR_RAISE, RTCMReader

    for command in commands:
        bench.call(bench.program, "send", command, "--device", f"tcp://{LOOPBACK}:{port}")
    deadline = time.monotonic() + PATIENCE_SECONDS
    with socket.create_connection((LOOPBACK, port), timeout=PATIENCE_SECONDS) as module:
        stream = module.makefile("rb")
        # The connection may begin inside a frame.
        next(line for line in stream if b"GGA," in line)
        for _, message in RTCMReader(stream, quitonerror=ERR_RAISE):
            require(time.monotonic() < deadline, f"never sent: {sorted(wanted)}")
            number = int(message.identity)
            if number == 1005:
                longitude = math.degrees(math.atan2(message.DF026, message.DF025))
                require(abs(longitude - LONGITUDE) < 0.001, f"the station is elsewhere: {message}")
            elif number in MSM4 | MSM7:
                require(message.NCell > 0 and message.DF397_01 in PSEUDORANGE_MILLISECONDS, f"no satellite: {message}")
            wanted = wanted - {number}
            if not wanted:
                return
    require(False, f"the stream ended without {sorted(wanted)}")


def main(bench: Bench) -> None:
    module = ["--variant", "lc29h-aa", "--site", f"{LATITUDE},{LONGITUDE}", "--start", "2025-06-15T08:00:00Z"]
    bench.start("module", bench.program, "sim", *module, "--tcp", f"{LOOPBACK}:0", "--duration", "5m")
    wait_until("the simulator", lambda: bench.log("module").endswith("\n"))
    port = int(bench.log("module").rsplit(":", 1)[1])
    collect(bench, port, ["PAIR432,0", "PAIR434,1", "PAIR436,1"], MSM4 | EPHEMERIDES | {1005})
    collect(bench, port, ["PAIR432,1"], MSM7)


if __name__ == "__main__":
    tools = environment_with("pyrtcm", "1.2.1")
    if not tools.parent.samefile(sys.prefix):
        os.execv(tools / "python", [str(tools / "python"), *sys.argv])
    with open_bench() as shared:
        main(shared)
    print("pyrtcm: passed")
