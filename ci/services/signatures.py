#!/usr/bin/env python3
"""Holds `sign` and `verify --signers` against OpenSSH's ssh-keygen, in both directions and on a forged run."""

import json
import shutil
import subprocess

from bench import Bench, installed, open_bench, require

KEYS = {
    "ed25519": ["-t", "ed25519", "-N", ""],
    "p256": ["-t", "ecdsa", "-b", "256", "-N", ""],
    "p384": ["-t", "ecdsa", "-b", "384", "-N", ""],
    "p521": ["-t", "ecdsa", "-b", "521", "-N", ""],
    "rsa": ["-t", "rsa", "-N", ""],
    "locked": ["-t", "ed25519", "-N", "open sesame"],
}


def ssh_keygen_accepts(bench: Bench, run: str, signature: str, signer: str) -> bool:
    command = [installed("ssh-keygen"), "-Y", "verify", "-f", "signers", "-I", signer, "-n", "gnss-hil"]
    manifest = (bench.directory / run / "SHA256SUMS").read_bytes()
    command += ["-s", f"{run}/{signature}"]
    return subprocess.run(command, cwd=bench.directory, input=manifest, capture_output=True).returncode == 0


def make_keys(bench: Bench) -> None:
    for name, options in KEYS.items():
        bench.call(installed("ssh-keygen"), "-q", "-f", name, *options)
    lines = [f'{name} namespaces="gnss-hil" {(bench.directory / f"{name}.pub").read_text()}' for name in KEYS]
    (bench.directory / "signers").write_text("".join(lines))


def ours_are_accepted(bench: Bench) -> None:
    require("no terminal" in bench.call(bench.program, "sign", "run", "--key", "locked", code=2), "a passphrase is due")
    bench.environment["GNSS_HIL_PASSPHRASE"] = "wrong"
    require("is wrong" in bench.call(bench.program, "sign", "run", "--key", "locked", code=2), "a wrong one is named")
    bench.environment["GNSS_HIL_PASSPHRASE"] = "open sesame"
    for number, name in enumerate(KEYS, 1):
        bench.call(bench.program, "sign", "run", "--key", name)
        signature = "SHA256SUMS.sig" if number == 1 else f"SHA256SUMS.{number}.sig"
        require(ssh_keygen_accepts(bench, "run", signature, name), f"ssh-keygen refuses our signature with {name}")
    told = bench.call(bench.program, "verify", "run", "--signers", "signers")
    require(all(f"signed by {name}:" in told for name in KEYS), f"a signer is not named:\n{told}")


def theirs_are_accepted(bench: Bench) -> None:
    for name in [name for name in KEYS if name != "locked"]:
        for namespace, code in (("gnss-hil", 0), ("git", 1)):
            (bench.directory / "unsigned/SHA256SUMS.sig").unlink(missing_ok=True)
            bench.call(installed("ssh-keygen"), "-Y", "sign", "-n", namespace, "-f", name, "unsigned/SHA256SUMS")
            bench.call(bench.program, "verify", "unsigned", "--signers", "signers", code=code)


def a_forgery_is_refused(bench: Bench) -> None:
    """The forger makes every failure a pass, and has the reports and the manifest written again."""
    record = json.loads((bench.directory / "run/run.json").read_text())
    for case in record["modules"][0]["cases"]:
        case.update(outcome="pass", problems=[])
    (bench.directory / "run/run.json").write_text(json.dumps(record))
    (bench.directory / "run/SHA256SUMS").unlink()
    bench.call(bench.program, "report", "run", "--out", "run")
    told = bench.call(bench.program, "verify", "run", "--signers", "signers", code=1)
    require("broken signature: SHA256SUMS.sig" in told, f"the forgery is not named:\n{told}")
    require(not ssh_keygen_accepts(bench, "run", "SHA256SUMS.sig", "ed25519"), "ssh-keygen accepts the forgery")


def an_update_is_signed_whole(bench: Bench) -> None:
    bench.serve("m", "l89-ha")
    flash = [str(bench.program), "sim-control", "m.control", "flash", "--image", "{image}"]
    (bench.directory / "rig.yaml").write_text(json.dumps({"slots": [{"name": "m", "device": "./m", "flash": flash}]}))
    (bench.directory / "image").write_text("L89HANR01A07S")
    update = ["--rig", "rig.yaml", "--image", "image", "--expect-firmware", "L89HANR01A07S", "--out", "update"]
    bench.call(bench.program, "update", "scenarios/l89", "--covers", "PAIR059", "--tag", "smoke", *update)
    bench.call(bench.program, "sign", "update", "--key", "rsa")
    bench.call(bench.program, "verify", "update", "--signers", "signers")
    (bench.directory / "update/after/SHA256SUMS.sig").unlink()
    told = bench.call(bench.program, "verify", "update", "--signers", "signers", code=1)
    require("not signed: after/" in told, f"the unsigned half of an update is not named:\n{told}")


if __name__ == "__main__":
    with open_bench() as bench:
        make_keys(bench)
        module = ["--device", "sim", "--variant", "lc29h-aa", "--fault", "ack-only"]
        bench.call(bench.program, "run", "scenarios/lc29h", "--tag", "smoke", *module, "--out", "run", code=1)
        shutil.copytree(bench.directory / "run", bench.directory / "unsigned")
        ours_are_accepted(bench)
        theirs_are_accepted(bench)
        a_forgery_is_refused(bench)
        an_update_is_signed_whole(bench)
    print("signatures: passed")
