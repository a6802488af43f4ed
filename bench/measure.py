"""What both benchmarks need: running a command, and printing a table."""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "bin" / "lastmile"
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "GOMAXPROCS"], "1")

Part = Callable[[Path, Path], None]


@dataclass
class Run:
    ok: bool
    text: str
    wall: float
    cpu: float
    megabytes: float

    def fact(self, name: str) -> str:
        """Returns the value of an output line such as `cost 123`."""
        return next(line.split()[1] for line in self.text.splitlines() if line.startswith(name + " "))


def measure(*args: object, threads: Mapping[str, str] = ONE_THREAD) -> Run:
    # GNU time starts the command, because a child of Python inherits Python's peak memory as its own.
    with tempfile.NamedTemporaryFile("r") as usage:
        command = ["/usr/bin/time", "--quiet", "--format=%U %S %M", f"--output={usage.name}", *map(str, args)]
        began = time.perf_counter()
        child = subprocess.run(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env={**os.environ, **threads}
        )
        wall = time.perf_counter() - began
        user, system, kilobytes = map(float, usage.read().split())
    return Run(child.returncode == 0, child.stdout, wall, user + system, kilobytes / 1024)


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n{title}\n", *("| " + " | ".join(map(str, line)) + " |" for line in lines), sep="\n", flush=True)


def main(description: str | None, parts: Mapping[str, Part]) -> None:
    """Runs the parts that the command line names, each with the shared folder and a scratch folder."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="the public cases and data")
    parser.add_argument("only", nargs="*", metavar="PART", help=f"some of {', '.join(parts)}; all by default")
    options = parser.parse_args()
    if unknown := set(options.only) - set(parts):
        parser.error(f"unknown parts: {', '.join(unknown)}")
    if not (options.shared / "data").is_dir():
        print(f"Skipped: {options.shared} does not hold the public cases and data. Name their folder with SHARED=.")
        return
    for name in options.only or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](options.shared.resolve(), Path(scratch))
