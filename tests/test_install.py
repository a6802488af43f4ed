import hashlib
import os
import tarfile

from conftest import ROOT, run


def try_out(program, folder):
    run(program, "run", "starter", "--out", "out", "--set=calendar.days=2", "--set=search.effort=0.05", cwd=folder)
    assert "is cheapest" in (folder / "out" / "report.html").read_text()


def test_from_an_archive_built_in_a_clone(tmp_path):
    clone, elsewhere = tmp_path / "clone", tmp_path / "elsewhere"
    run("git", "clone", "--quiet", ROOT.as_uri(), clone)
    target = "/".join(run("go", "env", "GOOS", "GOARCH").split())
    run("go", "run", "./internal/plumbing/dist", "v1.2.3", target, cwd=clone)
    checksum, name = (clone / "dist" / "SHA256SUMS").read_text().split()
    assert hashlib.sha256((clone / "dist" / name).read_bytes()).hexdigest() == checksum
    with tarfile.open(clone / "dist" / name) as archive:
        archive.extractall(elsewhere, filter="data")
    (program,) = elsewhere.glob("*/lastmile")
    assert run(program, "version") == "lastmile v1.2.3\n"
    try_out(program, elsewhere)

    environment = os.environ | {"GOBIN": str(tmp_path), "CGO_ENABLED": "0"}
    run("go", "install", "-trimpath", "./cmd/lastmile", cwd=clone, env=environment)
    try_out(tmp_path / "lastmile", tmp_path)


def test_the_custom_policy_example(tmp_path):
    assert len((ROOT / "examples" / "custom-policy" / "main.go").read_text().splitlines()) < 40
    run("go", "build", "-o", tmp_path / "example", "./examples/custom-policy", cwd=ROOT)
    assert "vans · batch" in run(tmp_path / "example", cwd=tmp_path)
