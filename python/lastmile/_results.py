"""A results folder, as tables and as a report."""

import html
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lastmile._errors import InputError
from lastmile._program import call

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl
    import pyarrow as pa


class Results:
    """The tables of a folder, as they were when it was opened. Each is also an attribute, as a pandas DataFrame.

    A notebook shows the report, and `print` the summary.
    """

    summary: "pd.DataFrame"
    days: "pd.DataFrame"
    trips: "pd.DataFrame"
    stops: "pd.DataFrame"
    orders: "pd.DataFrame"
    facilities: "pd.DataFrame"

    def __init__(self, folder: Path, text: str) -> None:
        import pyarrow as pa

        self.folder = folder.resolve()
        self.manifest: dict[str, Any] = json.loads((folder / "manifest.json").read_bytes())
        self._text = text
        page = folder / "report.html"
        self._page = page.read_text(encoding="utf-8") if page.exists() else None
        # A later run may replace the files. A mapped one then keeps its contents, but Windows could not replace it.
        self._files = {
            path.stem: pa.memory_map(str(path)).read_buffer() if os.name == "posix" else pa.py_buffer(path.read_bytes())
            for path in sorted(folder.glob("*.arrow"))
        }

    @property
    def tables(self) -> list[str]:
        return list(self._files)

    @property
    def complete(self) -> bool:
        return bool(self.manifest["status"] == "complete")

    def arrow(self, name: str) -> "pa.Table":
        import pyarrow as pa

        if name not in self._files:
            raise InputError(f"{self.folder} has no table {name!r}; choose from {', '.join(self._files)}")
        return pa.ipc.open_file(self._files[name]).read_all()

    def pandas(self, name: str) -> "pd.DataFrame":
        return self.arrow(name).to_pandas()

    def polars(self, name: str) -> "pl.DataFrame":
        import polars as pl

        return pl.DataFrame(self.arrow(name))

    def __getattr__(self, name: str) -> "pd.DataFrame":
        if name.startswith("_") or name not in self._files:
            raise AttributeError(f"the results have no table or attribute {name!r}")
        self.__dict__[name] = self.pandas(name)
        return self.__dict__[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._files})

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str | None:
        if self._page is None:
            return None
        # A frame keeps the page's styles and script apart from the notebook's.
        style = "width: 100%; height: 720px; border: 0; resize: vertical"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self._page)}"></iframe>'


def open_results(folder: str | os.PathLike[str]) -> Results:
    """Opens a results folder. Of a run that is not complete, it has the units that are there."""
    return Results(Path(folder), call(["python", "open", "--", os.fspath(folder)]))
