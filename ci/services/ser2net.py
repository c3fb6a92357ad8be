#!/usr/bin/env python3
"""Runs suites through a real ser2net: raw TCP, and RFC 2217 with baud rate changes and binary messages."""

from concurrent.futures import ThreadPoolExecutor

from bench import LOOPBACK, Bench, open_bench, require

RFC_2217 = "telnet(rfc2217),tcp"


def raw(bench: Bench) -> None:
    port = bench.ser2net("tcp", bench.serve("raw", "lc29h-aa"), 115200)
    device = f"tcp://{LOOPBACK}:{port}"
    told = bench.call(bench.program, "run", "scenarios/lc29h", "--tag", "smoke", "--device", device, "--out", "raw-run")
    require("NOT HARDWARE: simulator" in told, f"the simulator behind ser2net went unnoticed:\n{told}")


def baud_change(bench: Bench) -> None:
    port = bench.ser2net(RFC_2217, bench.serve("telnet", "l76-lb"), 115200)
    cases = ["scenarios/l76/baud-rate.yaml", "--filter", "changes to 57600", "--allow", "baud"]
    told = bench.call(bench.program, "run", *cases, "--device", f"rfc2217://{LOOPBACK}:{port}", "--out", "baud-run")
    require("9600 baud" in told and "1 passed" in told, f"the baud rate was not found and changed:\n{told}")


def binary(bench: Bench) -> None:
    port = bench.ser2net(RFC_2217, bench.serve("sirf", "l30"), 4800)
    device = ["--device", f"rfc2217://{LOOPBACK}:{port}", "--variant", "l30"]
    bench.call(bench.program, "send", "PSRF100,0,115200,8,1,0", "--allow", "baud", "--within", "1s", *device)
    # Message 2 has negative numbers, and so bytes that Telnet must escape.
    (bench.directory / "binary.yaml").write_text(
        "name: binary\ncases:\n  - name: sends fixes\n"
        "    steps: [{ observe: 4s, expect: { message: MID2, count: { min: 3, max: 5 } } }]\n"
    )
    bench.call(bench.program, "run", "binary.yaml", *device, "--out", "binary-run")


def mistakes(bench: Bench) -> None:
    for accepter, scheme, device, advice in [
        ("tcp", "rfc2217", bench.serve("a", "l76-lb"), "does not speak RFC 2217"),
        (RFC_2217, "tcp", bench.serve("b", "l76-lb"), "speaks Telnet"),
        ("tcp", "tcp", bench.directory / "unplugged", "Device open failure"),
    ]:
        port = bench.ser2net(accepter, device, 9600)
        told = bench.call(bench.program, "probe", "--device", f"{scheme}://{LOOPBACK}:{port}", code=3)
        require(advice in told, f"expected {advice!r} in:\n{told}")


if __name__ == "__main__":
    with open_bench() as shared, ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda check: check(shared), [raw, baud_change, binary, mistakes]))
    print("ser2net: passed")
