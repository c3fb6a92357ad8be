"""What the checks against outside programs share. Everything listens on loopback, and ends with the check."""

import math
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from signal import SIGTERM, signal

ROOT = Path(__file__).resolve().parents[2]
LOOPBACK = "127.0.0.1"
PATIENCE_SECONDS = 60
Word = str | Path


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")


def wait_until(what: str, holds: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds():
        require(time.monotonic() < deadline, f"gave up waiting for {what}")
        time.sleep(0.1)


def ecef(latitude: float, longitude: float, height: float) -> tuple[float, float, float]:
    """On WGS 84. It is worked out here so that the truth does not come from the simulator."""
    axis, squared_eccentricity = 6_378_137.0, 6.694_379_990_14e-3
    north, east = math.radians(latitude), math.radians(longitude)
    normal = axis / math.sqrt(1 - squared_eccentricity * math.sin(north) ** 2)
    from_axis = (normal + height) * math.cos(north)
    above_equator = (normal * (1 - squared_eccentricity) + height) * math.sin(north)
    return from_axis * math.cos(east), from_axis * math.sin(east), above_equator


def free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as server:
        return int(server.getsockname()[1])


def wait_for_port(port: int) -> None:
    """Looks without connecting, because a serial server would take that for a client."""
    tables = [Path("/proc/net/tcp"), Path("/proc/net/tcp6")]

    def is_listening() -> bool:
        rows = [line.split() for table in tables if table.exists() for line in table.read_text().splitlines()]
        return any(row[1].endswith(f":{port:04X}") and row[3] == "0A" for row in rows)

    wait_until(f"port {port}", is_listening)


def installed(program: str) -> str:
    path = shutil.which(program) or shutil.which(program, path="/usr/sbin")
    require(path is not None, f"{program} is not installed")
    return str(path)


def environment_with(package: str, version: str) -> Path:
    """The bin directory of a virtual environment that holds only this package."""
    home = ROOT / "target" / f"venv-{package}"
    if not any(home.glob(f"lib/*/site-packages/{package}-{version}.dist-info")):
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        subprocess.run([home / "bin/pip", "install", "--quiet", f"{package}=={version}"], check=True)
    return home / "bin"


class Bench:
    def __init__(self, program: Path, directory: Path, stack: ExitStack) -> None:
        self.program = program
        self.directory = directory
        self.stack = stack
        self.environment = {**os.environ, "GNSS_HIL_STATE": str(directory / "state"), "no_proxy": LOOPBACK}

    def start(self, name: str, *command: Word) -> subprocess.Popen[bytes]:
        with open(self.directory / f"{name}.log", "wb") as log:
            process = subprocess.Popen(
                command, cwd=self.directory, env=self.environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        self.stack.callback(end, process)
        return process

    def log(self, name: str) -> str:
        return (self.directory / f"{name}.log").read_text(errors="replace")

    def call(self, *command: Word, code: int | None = 0) -> str:
        ended = subprocess.run(command, cwd=self.directory, env=self.environment, capture_output=True, timeout=300)
        text = (ended.stdout + ended.stderr).decode(errors="replace")
        require(code in (None, ended.returncode), f"{command} ended with {ended.returncode}, not {code}:\n{text}")
        return text

    def serve(self, name: str, variant: str, *options: str) -> Path:
        link = self.directory / name
        control = ["--control", f"{name}.control"]
        module = ["--variant", variant, "--pty", str(link), "--duration", "15m"]
        self.start(name, self.program, "sim", *module, *control, *options)
        wait_until(f"the simulator {name}", lambda: "ready" in self.log(name))
        return link

    def ser2net(self, accepter: str, device: Path, baud: int) -> int:
        port = free_port()
        config = self.directory / f"ser2net-{port}.yaml"
        config.write_text(
            f"connection: &gnss\n  accepter: {accepter},{LOOPBACK},{port}\n"
            f"  connector: serialdev(nouucplock),{device},{baud}n81,local\n"
        )
        self.start(f"ser2net-{port}", installed("ser2net"), "-n", "-d", "-c", config)
        wait_for_port(port)
        return port


def end(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(5)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextmanager
def open_bench() -> Iterator[Bench]:
    require(len(sys.argv) >= 2, f"usage: {sys.argv[0]} PATH_TO_GNSS_HIL")
    signal(SIGTERM, lambda *_: sys.exit(1))
    with tempfile.TemporaryDirectory() as directory, ExitStack() as stack:
        yield Bench(Path(sys.argv[1]).resolve(), Path(directory), stack)
