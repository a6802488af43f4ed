import json
import re

import duckdb
import nbclient
import nbformat
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from conftest import ROOT, TABLES, TINY, lastmile, table


@pytest.mark.parametrize("details", ["true", "false"])
def test_every_library_reads_every_table(tmp_path, details):
    lastmile("run", TINY, "--out", tmp_path, "--set", f"output.details={details}", "--set", "sweep.seed=[1,2]")
    for form in ("csv", "parquet"):
        lastmile("export", tmp_path, "--format", form)
    for name in TABLES:
        path = tmp_path / f"{name}.arrow"
        arrow = pa.ipc.open_file(path).read_all()
        assert {str(t) for t in arrow.schema.types} <= {"string", "int64", "double", "bool"}
        assert (arrow.num_rows == 0) == (details == "false" and name in ("trips", "stops", "orders"))
        assert pd.read_feather(path).shape == pd.read_csv(path.with_suffix(".csv")).shape == arrow.shape
        assert pl.read_ipc(path).equals(pl.read_parquet(path.with_suffix(".parquet")))
        assert len(duckdb.sql("select * from arrow").fetchall()) == arrow.num_rows
    if details == "true":
        orders = pl.read_ipc(tmp_path / "orders.arrow")
        assert 0 < orders["delivery_s"].null_count() == len(orders) - orders["reason"].null_count() < len(orders)


def test_logs_from_pandas_and_polars_give_the_same_orders(tmp_path):
    placed = pd.to_datetime(["2024-03-13 09:15", "2024-03-13 10:00"]).tz_localize("Europe/Paris")
    log = pd.DataFrame({"id": pd.Categorical(["a", "b"]), "x": [1.5, 2.25], "y": [0, 1], "placed": placed})
    log["notes"] = [[1], None]
    log.to_parquet(tmp_path / "pandas.parquet")
    log.to_feather(tmp_path / "pandas.feather")
    pl.from_pandas(log).write_parquet(tmp_path / "polars.parquet")
    pl.from_pandas(log).write_ipc(tmp_path / "polars.arrow")
    for path in sorted(tmp_path.iterdir()):
        lastmile("run", TINY, "--out", tmp_path / "out", "--set", f"orders.file={path}", "--set", "calendar.days=1")
        orders = table(tmp_path / "out", "orders").head(2)
        assert orders[["order", "x_km", "placed_s"]].values.tolist() == [["a", 1.5, 33300], ["b", 2.25, 36000]], path


def test_geojson_follows_the_stops(la):
    out = la / "out"
    lastmile("export", out, "--format", "geojson")
    routes, stops = json.loads((out / "trips.geojson").read_text())["features"], table(out, "stops")
    assert len(routes) == len(table(out, "trips"))
    drawn = [point for route in routes for point in route["geometry"]["coordinates"][1:-1]]
    assert drawn == stops[["x_km", "y_km"]].values.tolist()


@pytest.mark.parametrize(("name", "finding"), [("ev-vs-bikes", "MH-ECB costs"), ("own-policy", "It closes")])
def test_the_notebooks_run(name, finding, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)
    first = next(cell for cell in notebook.cells if cell.cell_type == "code")
    first.source, cuts = re.subn(r"EFFORT = [\d.]+", "EFFORT = 0.02", first.source)
    assert cuts == 1
    nbclient.execute(notebook, cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any(finding in output.get("text", "") for output in outputs)
    assert any("image/png" in output.get("data", {}) for output in outputs)
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert any(re.match(r'<progress value="(\d+)" max="\1"', page) for page in pages)
    assert any(page.startswith("<iframe") and "is cheapest" in page for page in pages)


@pytest.mark.parametrize("snippet", re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "tables.md").read_text(), re.S))
def test_the_snippets_in_the_docs(la, snippet, monkeypatch, capsys):
    monkeypatch.chdir(la)
    exec(snippet, {})
    assert "MH-ECB" in capsys.readouterr().out
