"""A Wine prefix on a bench: its COM ports, and the programs that ci/windows/build has made."""

import os
from contextlib import suppress
from pathlib import Path
from signal import SIGINT

from bench import ROOT, Bench, Word, installed, require, wait_until

PROGRAMS = ROOT / "target/windows/bin"


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def unix_word(word: str) -> str:
    return word.removeprefix("Z:").replace("\\", "/") if word.startswith("Z:\\") else word


class Wine:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.prefix = bench.directory / "wine"
        self.command: list[Word] = [installed("wine"), PROGRAMS / "gnss-hil.exe"]
        require((PROGRAMS / "gnss-hil.exe").exists(), "there is no Windows binary; run ci/windows/build")

        self.prefix.mkdir()
        # Without Mono and Gecko there is nothing to download, and without the menu builder nothing is left in $HOME.
        unwanted = "mscoree,mshtml,winemenubuilder.exe="
        bench.environment |= {"WINEPREFIX": str(self.prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": unwanted}
        bench.environment["TMPDIR"] = str(bench.directory)
        # The state then goes where it does for a user: under the prefix's %LOCALAPPDATA%.
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "GNSS_HIL_STATE", "XDG_STATE_HOME"]:
            bench.environment.pop(name, None)

        self.server = bench.start("wineserver", installed("wineserver"), "--foreground", "--persistent")
        bench.stack.callback(self.stop)
        # Or the first program would start a server of its own.
        wait_until("wineserver", lambda: any(file.name == "lock" for file in self.open_files()))
        # The first program fills the prefix. It writes to a file, because Wine's services would keep a pipe open.
        booted = bench.start("wineboot", installed("wine"), "cmd", "/c", "exit").wait(300)
        require(booted == 0, f"Wine did not start:\n{bench.log('wineboot')}")

    def stop(self) -> None:
        """On this signal the server ends the programs of its prefix. On SIGTERM it would leave them running."""
        self.server.send_signal(SIGINT)
        self.server.wait(60)

    def open_files(self) -> list[Path]:
        files = []
        for descriptor in Path(f"/proc/{self.server.pid}/fd").iterdir():
            with suppress(FileNotFoundError):
                files.append(Path(os.readlink(descriptor)))
        return files

    def attach(self, port: str, pty: Path) -> None:
        link = self.prefix / "dosdevices" / port.lower()
        link.unlink(missing_ok=True)
        link.symlink_to(pty)

    def handles_on(self, port: str) -> int:
        """Windows refuses a second handle on a COM port. Wine does not, so they are counted in its server."""
        return self.open_files().count((self.prefix / "dosdevices" / port.lower()).resolve())

    def call(self, *arguments: Word, code: int = 0) -> str:
        return self.bench.call(*self.command, *arguments, code=code)

    def call_with_port_tool(self, port: str, control: str, *arguments: Word) -> list[list[str]]:
        """Passes each order of port_tool on to the simulator, if the tool is alone on the port. Returns the orders."""
        bench, orders = self.bench, []
        file = bench.directory / "order"
        process = bench.start("with-tool", *self.command, *arguments)
        while True:
            wait_until("an order or the end", lambda: file.exists() or process.poll() is not None)
            if not file.exists():
                break
            order = [unix_word(word) for word in file.read_text().splitlines()]
            handles = self.handles_on(port)
            require(handles == 1, f"{port} has {handles} handles during {order}, and only the tool's may be open")
            bench.call(bench.program, "sim-control", control, *order)
            orders.append(order)
            file.unlink()
        require(process.returncode == 0, f"{arguments} ended with {process.returncode}:\n{bench.log('with-tool')}")
        return orders
