"""Playing scenarios, and reading what they came to."""

import sys
import uuid
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from measure import PROGRAM, Run, measure


@dataclass
class Played:
    folder: Path
    run: Run

    def table(self, name: str) -> pd.DataFrame:
        return pd.read_feather(self.folder / f"{name}.arrow")

    def by_policy(self, column: str = "cost_per_parcel") -> pd.DataFrame:
        return self.table("summary").pivot(index="strategy", columns="policy", values=column)

    def costs(self) -> pd.DataFrame:
        return self.table("days").pivot_table(index="scenario", columns="policy", values="cost", aggfunc="sum")

    def audit(self, shared: Path, cases: Iterable[Path]) -> str:
        measure(PROGRAM, "export", self.folder)
        return measure(sys.executable, shared / "tools" / "audit.py", self.folder, *cases).text.splitlines()[-1]

    def usage(self) -> str:
        return f"{self.run.cpu:.1f} core-s, {self.run.wall:.1f} s, {self.run.megabytes:.0f} MB"


def play(
    scratch: Path,
    scenarios: Sequence[object],
    *sets: str,
    workers: int = 2,
    command: str = "run",
    program: Path = PROGRAM,
) -> Played:
    folder = scratch / str(uuid.uuid4())
    options = [f"--set={s}" for s in sets] + ([f"--workers={workers}"] if command == "run" else [])
    run = measure(program, command, *scenarios, "--out", folder, *options, threads={})
    if not run.ok:
        raise RuntimeError(run.text)
    return Played(folder, run)
