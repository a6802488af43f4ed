"""Order logs as pyarrow, polars, pandas and DuckDB write them, in each compression and type."""

import datetime as dt
import subprocess
import uuid
from decimal import Decimal
from zoneinfo import ZoneInfo

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from conftest import PROGRAM, table

SCENARIO = """
calendar.end = "23:00"
search.effort = 0
facility.d = { x = 0, y = 0 }
vehicle.v.speed = 100
strategy.s.fleet = [{ at = "d", vehicle = "v", count = 1 }]
"""
ZONE = "America/New_York"
LOCAL = [dt.datetime(2024, 3, 5, 9, 30), dt.datetime(2024, 3, 5, 10, 15, 1)]
ZONED = [at.replace(tzinfo=ZoneInfo(ZONE)) for at in LOCAL]
WANT = [("a", -1.5, 1.0, 34200), ("b", 2.25, 0.05, 36901)]


def log(**columns):
    return pa.table({"id": ["a", "b"], "x": [-1.5, 2.25], "y": [1.0, 0.05], "placed": LOCAL} | columns)


def play(path, zone=ZONE):
    (path.parent / "s.toml").write_text(SCENARIO)
    command = [PROGRAM, "run", "s.toml", "--out", "out", "--set", f"orders.file={path.name}"]
    if zone:
        command += ["--set", f"orders.timezone={zone}"]
    return subprocess.run(command, cwd=path.parent, capture_output=True, text=True)


def orders(path, zone=ZONE):
    done = play(path, zone)
    assert done.returncode == 0, done.stderr
    rows = table(path.parent / "out", "orders")
    return sorted(rows[["order", "x_km", "y_km", "placed_s"]].itertuples(index=False, name=None))


def by_duckdb(data, path, compression="snappy", select="*", options=""):
    with duckdb.connect() as db:
        db.register("log", data)
        db.execute(f"copy (select {select} from log) to '{path}' (format parquet, compression {compression} {options})")


def by_arrow_file(data, path, compression=None):
    with pa.ipc.new_file(path, data.schema, options=pa.ipc.IpcWriteOptions(compression=compression)) as out:
        out.write(data)


WRITERS = {
    "pyarrow": pq.write_table,
    "pandas": lambda data, path, **options: data.to_pandas().to_parquet(path, **options),
    "polars": lambda data, path, **options: pl.from_arrow(data).write_parquet(path, **options),
    "duckdb": by_duckdb,
    "arrow": by_arrow_file,
    "polars-arrow": lambda data, path, **options: pl.from_arrow(data).write_ipc(path, **options),
}
CODECS = ["snappy", "gzip", "brotli", "zstd", "lz4"]
COMPRESSIONS = {
    "pyarrow": ["none", *CODECS],
    "pandas": [None, *CODECS],
    "polars": ["uncompressed", *CODECS],
    "duckdb": ["uncompressed", "lz4_raw", *CODECS],
    "arrow": [None, "lz4", "zstd"],
    "polars-arrow": ["uncompressed", "lz4", "zstd"],
}
SINCE_MIDNIGHT = [dt.timedelta(seconds=row[3]) for row in WANT]
TIMES = {
    **{f"local-{u}": pa.array(LOCAL, pa.timestamp(u)) for u in ("s", "ms", "us", "ns")},
    **{f"zoned-{u}": pa.array(ZONED, pa.timestamp(u, ZONE)) for u in ("s", "ms", "us", "ns")},
    "utc": pa.array(ZONED, pa.timestamp("us", "UTC")),
    "tokyo": pa.array(ZONED, pa.timestamp("us", "Asia/Tokyo")),
    **{f"time-{u}": pa.array([at.time() for at in LOCAL], pa.time32(u)) for u in ("s", "ms")},
    **{f"time-{u}": pa.array([at.time() for at in LOCAL], pa.time64(u)) for u in ("us", "ns")},
    **{f"duration-{u}": pa.array(SINCE_MIDNIGHT, pa.duration(u)) for u in ("s", "ns")},
}


@pytest.mark.parametrize("writer, compression", [(w, c) for w, all_of in COMPRESSIONS.items() for c in all_of])
def test_each_compression(tmp_path, writer, compression):
    WRITERS[writer](log(), tmp_path / "o", compression=compression)
    assert orders(tmp_path / "o") == WANT


@pytest.mark.parametrize("kind", TIMES)
@pytest.mark.parametrize("writer", WRITERS)
def test_each_type_of_time(tmp_path, writer, kind):
    WRITERS[writer](log(placed=TIMES[kind]), tmp_path / "o")
    assert orders(tmp_path / "o") == WANT


@pytest.mark.parametrize("writer", ["pyarrow", "pandas", "polars", "arrow"])
def test_a_column_keeps_its_own_zone_when_none_is_set(tmp_path, writer):
    WRITERS[writer](log(placed=TIMES["zoned-us"]), tmp_path / "o")
    assert orders(tmp_path / "o", zone=None) == WANT


@pytest.mark.parametrize("writer", WRITERS)
def test_dates_decimals_categories_and_unused_columns(tmp_path, writer):
    data = log(
        id=pa.array(["a", "b"]).dictionary_encode(),
        x=pa.array([Decimal("-1.5"), Decimal("2.25")], pa.decimal128(30, 6)),
        y=pa.array([Decimal("1"), Decimal("0.05")], pa.decimal128(5, 3)),
        date=[at.date() for at in LOCAL],
        placed=TIMES["time-us"],
        parcels=pa.array([1, 1], pa.uint8()),
        tags=[["fragile", "cold"], []],
        address=[{"street": "High", "floors": [1, 2]}, None],
        nothing=pa.nulls(2),
    )
    WRITERS[writer](data, tmp_path / "o")
    assert orders(tmp_path / "o") == WANT


@pytest.mark.parametrize(
    "options",
    [
        {"use_deprecated_int96_timestamps": True},
        {"data_page_version": "2.0", "write_page_checksum": True, "write_page_index": True},
        {"store_schema": False, "row_group_size": 1},
        {"use_dictionary": False, "use_byte_stream_split": ["x", "y", "placed"]},
        {"use_dictionary": False, "column_encoding": {"id": "DELTA_BYTE_ARRAY", "placed": "DELTA_BINARY_PACKED"}},
    ],
    ids=str,
)
def test_each_encoding(tmp_path, options):
    pq.write_table(log(), tmp_path / "o", **options)
    assert orders(tmp_path / "o") == WANT


def test_the_second_version_from_duckdb(tmp_path):
    by_duckdb(log(), tmp_path / "o", options=", parquet_version v2")
    assert orders(tmp_path / "o") == WANT


@pytest.mark.parametrize("writer", ["pyarrow", "duckdb", "arrow"])
def test_uuids(tmp_path, writer):
    ids = [uuid.UUID(int=1 << 100), uuid.UUID(int=(1 << 128) - 2)]
    WRITERS[writer](log(id=pa.array([i.bytes for i in ids], pa.uuid())), tmp_path / "o")
    assert [row[0] for row in orders(tmp_path / "o")] == [str(i) for i in ids]


def test_columns_stay_in_step_across_pages_and_groups(tmp_path):
    rows = range(700)
    data = pa.table(
        {
            "tags": [None if i % 5 == 0 else list(range(i % 7)) for i in rows],
            "id": [f"{i:03}" for i in rows],
            "x": [i / 1000 for i in rows],
            "y": [1.0 for _ in rows],
        }
    )
    pq.write_table(data, tmp_path / "o", row_group_size=300, data_page_size=64, write_batch_size=37)
    assert [row[:2] for row in orders(tmp_path / "o")] == [(f"{i:03}", i / 1000) for i in rows]


def test_a_damaged_row_group_is_refused(tmp_path):
    path = tmp_path / "o"
    pd.DataFrame({"x": range(300), "y": 1.0}).to_parquet(path, row_group_size=100)
    start = pq.read_metadata(path).row_group(2).column(0).dictionary_page_offset
    data = bytearray(path.read_bytes())
    data[start : start + 20] = bytes(20)
    path.write_bytes(data)
    done = play(path)
    assert done.returncode == 2 and "the column x is damaged" in done.stderr
