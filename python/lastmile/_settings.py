"""Writes a scenario, its overrides and its tables as the program's arguments. The program checks them."""

import datetime
import json
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from lastmile._errors import InputError

Scenario: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
Settings: TypeAlias = Mapping[str, Any]


class Arguments:
    """The words that name a scenario. What must be a file is written to a scratch folder."""

    def __init__(self, scratch: Path, scenario: Scenario) -> None:
        self.scratch = scratch
        self.flags: list[str] = []
        self.tables = 0
        if not isinstance(scenario, Mapping):
            self.name = os.fspath(scenario)
            return
        # A dict goes as overrides, so that its paths are relative to the working folder, and errors quote its keys.
        empty = scratch / "scenario.toml"
        empty.write_text("format = 1\n")
        self.name = os.fspath(scenario.get("extends", empty))
        for key in sorted(scenario.keys() - {"extends"}, key=lambda key: (key == "sweep", str(key))):
            self.update(dict(leaves(quoted(key), scenario[key])))

    def update(self, settings: Settings | None) -> None:
        for key, value in (settings or {}).items():
            self.flags.append(f"--set={key}={self.toml(key, value)}")

    def words(self) -> list[str]:
        return [*self.flags, "--", self.name]

    def toml(self, key: str, value: object) -> str:
        if hasattr(value, "columns"):
            self.tables += 1
            value = write_table(value, self.scratch / f"table-{self.tables}.arrow")
        elif hasattr(value, "tolist"):  # NumPy's arrays and numbers
            value = value.tolist()
        match value:
            case bool():
                return json.dumps(value)
            case numbers.Integral():
                return str(int(value))
            case numbers.Real():
                return repr(float(value))
            case str() | os.PathLike():
                return json.dumps(os.fspath(value), ensure_ascii=False)
            case datetime.timedelta():
                return f'"{value.total_seconds():f}s"'
            case datetime.date() | datetime.time():
                return f'"{value.isoformat()}"'
            case Mapping():
                return "{" + ", ".join(f"{quoted(k)} = {self.toml(key, v)}" for k, v in value.items()) + "}"
            case Iterable() if not isinstance(value, bytes | set | frozenset):
                return "[" + ", ".join(self.toml(key, item) for item in value) + "]"
        raise InputError(f"{key} holds {value!r}, which TOML cannot; give a number, text, a list or a dict")


def quoted(key: object) -> str:
    return str(key) if re.fullmatch(r"[A-Za-z0-9_-]+", str(key)) else json.dumps(str(key), ensure_ascii=False)


def leaves(key: str, value: object) -> Iterator[tuple[str, object]]:
    """Yields each table and then its values, by their dotted keys. That keeps them in order, as a file does."""
    if not isinstance(value, Mapping):
        yield key, value
        return
    if key.split(".")[0] != "sweep":
        yield key, {}
    for inner, item in value.items():
        yield from leaves(f"{key}.{quoted(inner)}", item)


def write_table(frame: Any, path: Path) -> Path:  # noqa: ANN401
    """Writes a table of pandas, polars or Arrow."""
    import pandas as pd
    import pyarrow as pa

    if isinstance(frame, pd.DataFrame):
        named = [name for name in frame.index.names if name is not None and name not in frame.columns]
        frame = frame.reset_index(named) if named else frame
        columns = []
        for _, column in frame.items():
            try:
                columns.append(pa.array(column, from_pandas=True))
            except (pa.ArrowException, OverflowError):  # its cells are of several types, as in a spreadsheet
                columns.append(pa.array(column.astype("string"), from_pandas=True))
        frame = pa.Table.from_arrays(columns, names=[str(name) for name in frame.columns])
    table = pa.table(frame)
    with pa.ipc.new_file(str(path), table.schema) as file:
        file.write_table(table)
    return path
