import os
import subprocess
from pathlib import Path

import pyarrow as pa
import pytest

ROOT = Path(__file__).parent.parent
PROGRAM = ROOT / "bin" / "lastmile"
TINY = ROOT / "cmd" / "lastmile" / "testdata" / "tiny.toml"
TABLES = ["summary", "days", "trips", "stops", "orders", "facilities"]


def run(*args, **options):
    done = subprocess.run([str(a) for a in args], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def lastmile(*args, **options):
    return run(PROGRAM, *args, **options)


def table(folder, name):
    return pa.ipc.open_file(folder / f"{name}.arrow").read_all().to_pandas()


def needs(variable):
    if variable not in os.environ:
        pytest.skip(f"needs {variable}: see docs/development.md")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def la(tmp_path_factory):
    """A folder whose `out` holds a quick run of the README's scenario."""
    folder = tmp_path_factory.mktemp("la")
    lastmile("run", "la-ev-vs-bikes", "--out", folder / "out", "--set", "search.effort=0.02")
    return folder
