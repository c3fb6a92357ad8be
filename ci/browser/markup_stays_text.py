#!/usr/bin/env python3
"""Shows in Chromium that markup in a module's reply or a case's name stays text.

Usage: markup_stays_text.py PATH_TO_GNSS_HIL. CHROMIUM names the browser if it is not `chromium` on PATH.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from html.parser import HTMLParser
from pathlib import Path

Json = dict[str, object]

# Where each text comes from, and so where it must be found again.
IN_REPORT = [
    "case",
    "scenario",
    "spec",
    "slot",
    "model",
    "firmware",
    "reply",
    "wire",
    "problem",
    "skip",
    "note",
    "rig",
    "operator",
    "override",
    "measurement",
    "unit",
    "system",
    "missing",
    "reason",
    "owner",
    "serial",
    "key",
    "fact",
    "command",
]
IN_BATCH = [origin for origin in IN_REPORT if origin not in ("system", "reason", "owner")]
IN_DIFF = ["case", "scenario", "slot", "firmware", "reply", "problem", "measurement", "unit", "serial"]
# So many modules are shown as a group.
BATCH = 10
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def markup(origin: str) -> str:
    """Starts with an element, so that a label cut short in a plot still holds one."""
    return (
        f"<a planted>{origin}</a>\"' planted='</text></svg></pre></title></style>"
        "<script planted>document.title='ran'</script><img planted>&amp;"
    )


def record(outcome: str) -> Json:
    problem: Json = {
        "message": markup("problem"),
        "got": markup("reply"),
        "excerpt": [{"at": 1.0, "sent": False, "text": markup("wire")}],
    }
    satellite: Json = {"system": markup("system"), "id": 1, "elevation": 40, "azimuth": 90, "cn0": 41, "used": True}
    base: Json = {
        "scenario": markup("scenario"),
        "file": "a.yaml",
        "line": 1,
        "seconds": 1,
        "spec": {"title": markup("spec"), "sections": [markup("spec")]},
    }
    cases: list[Json] = [
        {
            **base,
            "name": markup("case"),
            "outcome": outcome,
            "problems": [problem] if outcome == "fail" else [],
            "measurements": [{"name": markup("measurement"), "unit": markup("unit"), "value": 2, "samples": [1, 2, 3]}],
            "survey": {"offsets": [[1, 1]], "cep50": 1, "sky": [satellite]},
        },
        {**base, "name": "skipped", "outcome": "skipped", "problems": [{"message": markup("skip")}]},
        {**base, "name": "waived", "outcome": "fail", "problems": [{"message": "known"}]},
    ]
    module: Json = {
        "slot": markup("slot"),
        "unit": markup("serial"),
        "meta": {markup("key"): markup("fact")},
        "device": markup("device"),
        "source": "serial",
        "seconds": 1,
        "identity": {"variant": "x", "model": markup("model"), "firmware": markup("firmware")},
        "filtered_out": 0,
        "notes": [markup("note")],
        "cases": cases,
        "coverage": {"commands": {"covered": 0, "total": 1, "missing": [markup("missing")]}},
    }
    return {
        "version": 1,
        "tool_version": "0",
        "started": "2026-01-05T10:00:00Z",
        "seed": 1,
        "rig": markup("rig"),
        "operator": markup("operator"),
        "overrides": [markup("override")],
        "sections": {markup("spec"): {markup("spec"): [markup("command")]}},
        "selection": {},
        "modules": [module],
        "scenarios": [{"name": markup("scenario"), "file": markup("file"), "sha256": "aa"}],
    }


class Page(HTMLParser):
    """The text of a DOM, and whatever in it was planted, runs or loads."""

    def __init__(self, dom: str) -> None:
        super().__init__()
        self.text = ""
        self.live: list[str] = []
        self.feed(dom)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        loads = any(
            name in ("planted", "src") or name == "href" and not (value or "").startswith("#") for name, value in attrs
        )
        if loads or tag == "script":
            self.live.append(tag)

    def handle_data(self, data: str) -> None:
        self.text += data


def open_page(file: Path) -> Page:
    browser = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if browser is None:
        sys.exit("chromium is not on PATH; install it or set CHROMIUM")
    # Chromium refuses to start its sandbox as root.
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile = f"--user-data-dir={tempfile.mkdtemp(dir=file.parent)}"
    command = [browser, *FLAGS, *as_root, profile, "--dump-dom", file.as_uri()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=False)
    if done.returncode != 0:
        sys.exit(f"chromium failed:\n{done.stderr}")
    return Page(done.stdout)


def faults(file: Path, origins: list[str]) -> list[str]:
    page = open_page(file)
    return [f"{file.name}: a live <{tag}> element" for tag in page.live] + [
        f"{file.name}: the {origin} is not shown as it was written"
        for origin in origins
        if markup(origin) not in page.text
    ]


def check(binary: Path, directory: Path) -> list[str]:
    waiver: Json = {
        "case": "waived",
        "variant": "x",
        "firmware": "*",
        "message": "known",
        "reason": markup("reason"),
        "owner": markup("owner"),
        "expires": "2999-01-01",
    }
    inputs: dict[str, Json] = {"old.json": record("pass"), "new.json": record("fail"), "w.yaml": {"waivers": [waiver]}}
    for name, content in inputs.items():
        (directory / name).write_text(json.dumps(content), encoding="utf-8")

    def call(*arguments: str) -> str:
        done = subprocess.run([binary, *arguments], cwd=directory, capture_output=True, encoding="utf-8", check=False)
        if done.returncode != 1:
            sys.exit(f"gnss-hil {arguments[0]} exited with {done.returncode}: {done.stderr}")
        return done.stdout

    call("report", "new.json", "--baseline", "old.json", "--waivers", "w.yaml", "--out", "out")
    for seed in range(BATCH):
        (directory / f"{seed}.json").write_text(json.dumps({**record("fail"), "seed": seed}), encoding="utf-8")
    call("report", *(f"{seed}.json" for seed in range(BATCH)), "--out", "batch")
    (directory / "trend.html").write_text(call("trend", "old.json", "new.json", "--format", "html"), encoding="utf-8")

    report = directory / "out" / "report.html"
    found = faults(report, IN_REPORT) + faults(directory / "batch" / "report.html", IN_BATCH)
    found += faults(directory / "out" / "diff.html", IN_DIFF) + faults(directory / "trend.html", IN_DIFF)
    unescaped = directory / "unescaped.html"
    unescaped.write_text(report.read_text(encoding="utf-8").replace("&lt;", "<").replace("&gt;", ">"), encoding="utf-8")
    if not open_page(unescaped).live:
        found.append("this test does not notice a report that lacks its escapes")
    return found


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as directory:
        found = check(Path(sys.argv[1]).resolve(), Path(directory))
    if found:
        sys.exit("\n".join(found))
    print("markup stays text in report.html, diff.html and the page of a trend")


if __name__ == "__main__":
    main()
