"""AILS-II and FILO2, which are programs that you build outside this project. docs/benchmarks.md has the protocol."""

import os
import re
import shutil
import tempfile
from functools import cache
from pathlib import Path

from measure import Run, measure

VARIABLES = {"AILS-II": "LASTMILE_AILS2", "FILO2": "LASTMILE_FILO2"}


def available() -> list[str]:
    """Returns the peers whose variable is set, and says which are left out."""
    for peer, variable in VARIABLES.items():
        if variable not in os.environ:
            print(f"{peer} is left out: {variable} does not name its program.")
    return [peer for peer, variable in VARIABLES.items() if variable in os.environ]


def checked(run: Run) -> Run:
    if not run.ok:
        raise RuntimeError(run.text)
    return run


def ails2(path: Path, seconds: float) -> tuple[float, Run]:
    """Returns the last cost that AILS-II reports. It takes no seed, and writes no solution."""
    # It compares its limit with whole seconds, so a limit of exactly 10 would run for 11.
    options = ["-file", path, "-rounded", "true", "-stoppingCriterion", "Time", "-limit", seconds - 0.001]
    run = checked(measure("java", "-XX:+UseSerialGC", "-jar", os.environ[VARIABLES["AILS-II"]], *options))
    return float(re.findall(r"solution quality: (\S+)", run.text)[-1]), run


def filo2_for(path: Path, iterations: int, seed: int, out: Path | None = None) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--coreopt-iterations", iterations, "--seed", seed, "--outpath", folder]
        run = checked(measure(os.environ[VARIABLES["FILO2"]], path, *options))
        if out:
            shutil.move(next(Path(folder).glob("*.sol")), out)
    return run


@cache
def filo2_pace(path: Path) -> tuple[float, float]:
    """Returns the seconds that FILO2 takes before its main loop, and for each iteration of that."""
    pilot = 8000
    start = filo2_for(path, 1, 0).wall
    return start, (filo2_for(path, pilot, 0).wall - start) / pilot


def filo2(path: Path, seconds: float, seed: int, out: Path) -> Run:
    """FILO2 takes no time limit, so it gets the iterations that a pilot run says will fill the time."""
    start, each = filo2_pace(path)
    return filo2_for(path, max(round((seconds - start) / each), 1), seed, out)
