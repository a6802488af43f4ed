import hashlib
import os
import re
import shutil
import sys
import tarfile
import zipfile

import pytest
from conftest import ROOT, run


def try_out(program, folder, **options):
    small = ["--set=calendar.days=2", "--set=search.effort=0.05"]
    run(program, "run", "starter", "--out", "out", *small, cwd=folder, **options)
    assert "is cheapest" in (folder / "out" / "report.html").read_text()


@pytest.fixture
def clone(tmp_path):
    run("git", "clone", "--quiet", ROOT.as_uri(), tmp_path / "clone")
    return tmp_path / "clone"


def test_from_an_archive_built_in_a_clone(clone, tmp_path):
    elsewhere = tmp_path / "elsewhere"
    target = "/".join(run("go", "env", "GOOS", "GOARCH").split())
    run("go", "run", "./internal/plumbing/dist", "-python", sys.executable, "v1.2.3", target, cwd=clone)
    sums = {name: checksum for checksum, name in map(str.split, (clone / "dist" / "SHA256SUMS").open())}
    for name, checksum in sums.items():
        assert hashlib.sha256((clone / "dist" / name).read_bytes()).hexdigest() == checksum
    name, wheel = sums
    with tarfile.open(clone / "dist" / name) as archive:
        archive.extractall(elsewhere, filter="data")
    (program,) = elsewhere.glob("*/lastmile")
    assert run(program, "version") == "lastmile v1.2.3\n"
    try_out(program, elsewhere)
    assert wheel.startswith("lastmile_simulator-1.2.3-py3-none-")
    assert zipfile.ZipFile(clone / "dist" / wheel).read("lastmile/bin/lastmile") == program.read_bytes()

    environment = os.environ | {"GOBIN": str(tmp_path), "CGO_ENABLED": "0"}
    run("go", "install", "-trimpath", "./cmd/lastmile", cwd=clone, env=environment)
    try_out(tmp_path / "lastmile", tmp_path)


USE = """
import lastmile, shutil
assert not shutil.which("go") and "site-packages" in lastmile.__file__
results = lastmile.run("starter", set={"calendar.days": 2}, policies=["immediate", lambda obs: obs.route(obs.orders)])
print(results.days.groupby("policy").cost.sum().nunique())
"""


def test_the_wheel_in_a_new_environment_with_no_go(clone, tmp_path):
    run("make", "wheel", cwd=clone)
    (wheel,) = (clone / "dist").iterdir()
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "new")
    scripts = tmp_path / "new" / "bin"
    run(sys.executable, "-m", "pip", "--python", scripts / "python", "install", "--no-compile", wheel)
    shutil.rmtree(clone)
    assert run("python", "-c", USE, cwd=tmp_path, env={"PATH": str(scripts)}) == "1\n"
    try_out("lastmile", tmp_path, env={"PATH": str(scripts)})


def test_from_a_git_url(tmp_path):
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path, f"git+{ROOT.as_uri()}")
    release = run("git", "describe", "--tags", "--always", cwd=ROOT)
    assert run(sys.executable, "-m", "lastmile", "version", cwd=tmp_path) == f"lastmile {release}"


@pytest.mark.parametrize(
    ("target", "release", "version", "platforms"),
    [
        ("linux/arm64", "v2.0.1", "2.0.1", ["manylinux_2_17_aarch64", "musllinux_1_1_aarch64"]),
        ("darwin/amd64", "v2.0.1-4-gabc-dirty", "2.0.1+4.gabc.dirty", ["macosx_12_0_x86_64"]),
        ("darwin/arm64", "1234abc", "0+1234abc", ["macosx_12_0_arm64"]),
        ("windows/amd64", "development", "0+development", ["win_amd64"]),
    ],
)
def test_the_wheels_of_other_platforms_with_a_stand_in(target, release, version, platforms, tmp_path):
    (tmp_path / "stand-in").write_text(target)
    given = {"LASTMILE_BINARY": str(tmp_path / "stand-in"), "LASTMILE_TARGET": target, "LASTMILE_VERSION": release}
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT, env=os.environ | given)
    wheel = zipfile.ZipFile(tmp_path / f"lastmile_simulator-{version}-py3-none-{'.'.join(platforms)}.whl")
    program = wheel.getinfo("lastmile/bin/lastmile" + (".exe" if "windows" in target else ""))
    assert wheel.read(program).decode() == target and program.external_attr >> 16 & 0o111 == 0o111
    assert {"lastmile/py.typed", "lastmile/gym.py"} <= set(wheel.namelist())
    about = wheel.read(f"lastmile_simulator-{version}.dist-info/WHEEL").decode()
    assert re.findall("Tag: py3-none-(.*)", about) == platforms


def test_the_custom_policy_example_fits_a_screen():
    assert len((ROOT / "examples" / "custom-policy" / "main.go").read_text().splitlines()) < 40
