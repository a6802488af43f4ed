"""Hooks for hatchling, which put the program in the wheel, and give the wheel its version and platform.

By default they build the program for this machine, with Go. `make dist` sets these instead:

    LASTMILE_BINARY   a program that is already built
    LASTMILE_TARGET   its system and processor, as in linux/arm64
    LASTMILE_VERSION  in place of what `git describe` says
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

STAMP = "github.com/lastmile/lastmile/internal/plumbing/version.release"

# The program is static, so it runs with any C library. Go 1.26 needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
}


def release(root: str) -> str:
    """Returns the version as the program prints it."""
    if given := os.environ.get("LASTMILE_VERSION"):
        return given
    if not shutil.which("git") or not Path(root, ".git").exists():
        return "development"
    describe = ["git", "describe", "--tags", "--always", "--dirty"]
    return subprocess.run(describe, cwd=root, capture_output=True, text=True).stdout.strip() or "development"


def python_version(release: str) -> str:
    """Turns v1.2.3 into 1.2.3. Whatever else the release says becomes a local version, as in 1.2.3+4.gabc123."""
    number = re.match(r"v?(\d+(?:\.\d+)+)", release)
    local = ".".join(re.findall(r"[A-Za-z0-9]+", release[number.end() :] if number else release))
    return (number[1] if number else "0") + (f"+{local}" if local else "")


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = python_version(release(self.root))


class Program(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            return  # the package then uses what `make build` makes
        target = os.environ.get("LASTMILE_TARGET") or "/".join(self.go("env", "GOOS", "GOARCH").split())
        if target not in PLATFORMS:
            raise RuntimeError(f"there is no wheel for {target}; there are wheels for {', '.join(PLATFORMS)}")
        system, processor = target.split("/")
        program = Path(self.scratch.name, "lastmile.exe" if system == "windows" else "lastmile")
        if built := os.environ.get("LASTMILE_BINARY"):
            shutil.copyfile(built, program)
        else:
            flags = ["-trimpath", "-ldflags", f"-s -w -X {STAMP}={release(self.root)}", "-o", str(program)]
            self.go("build", *flags, "./cmd/lastmile", CGO_ENABLED="0", GOOS=system, GOARCH=processor)
        program.chmod(0o755)
        build_data["force_include"][str(program)] = f"lastmile/bin/{program.name}"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{PLATFORMS[target]}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def go(self, *words: str, **variables: str) -> str:
        if not shutil.which("go"):
            raise RuntimeError("building lastmile needs Go 1.26 on the PATH; install that, or install from a wheel")
        return subprocess.check_output(["go", *words], cwd=self.root, env=os.environ | variables, text=True)
