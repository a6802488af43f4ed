"""Finds the program, runs it, and turns its failures into exceptions."""

import os
import re
import signal
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import IO

from lastmile._errors import Error, InputError, PolicyError

BAD_INPUT = 2  # the exit status
PATIENCE = 10  # seconds in which a program that is asked to stop must do so

TRACEBACK = re.compile(r"^(Traceback|Stack|Current thread \S+) \(most recent call \w+\):\n(  .*\n)+", re.M)
PROGRESS = re.compile(r"progress: (\d+) of (\d+)\n")
FOR_THE_SHELL = re.compile(r"Report: |  repeat it with: |\n")  # lines that mean nothing to a caller in Python


def program() -> str:
    """Returns the program in the wheel, or in a checkout the one that `make build` has made."""
    name = "lastmile.exe" if os.name == "nt" else "lastmile"
    package = Path(__file__).resolve().parent
    for path in (package / "bin" / name, package.parent.parent / "bin" / name):
        if path.is_file():
            return str(path)
    raise Error(f"{package} lacks the lastmile program; install the wheel, or in a checkout run `make build`")


def start(
    words: Sequence[str], stdin: IO[bytes] | int, stdout: IO[bytes] | int, stderr: IO[bytes] | int, **variables: str
) -> "subprocess.Popen[bytes]":
    """Starts the program where Ctrl-C does not reach it. It would take that and our own signal for two."""
    return subprocess.Popen(
        [program(), *words],
        stdin=stdin,
        stdout=stdout,
        stderr=stderr,
        env=os.environ | variables,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def stop(process: "subprocess.Popen[bytes]") -> None:
    """Has the program stop cleanly: it keeps what is finished, and ends the processes of its policies."""
    try:
        if process.poll() is None:
            process.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGTERM))
        process.communicate(timeout=PATIENCE)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        process.kill()
        process.wait()


def call(
    words: Sequence[str],
    text: str = "",
    variables: Mapping[str, str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> str:
    """Runs the program on some input, and returns its output. Its notices and what policies print are passed on."""
    with tempfile.TemporaryFile() as stdin, tempfile.TemporaryFile() as stdout:
        stdin.write(text.encode())
        stdin.seek(0)
        with start(words, stdin, stdout, subprocess.PIPE, LASTMILE_PROGRESS="lines", **(variables or {})) as process:
            assert process.stderr is not None
            try:
                complaint = follow(process.stderr, progress)
                process.wait()
            except BaseException:
                stop(process)
                raise
        if process.returncode != 0:
            raise error_of(process.returncode, complaint)
        stdout.seek(0)
        return stdout.read().decode()


def follow(stderr: IO[bytes], progress: Callable[[int, int], None] | None = None) -> str:
    """Passes on what the program says as it works, and returns what it says of a failure, with a policy's traceback."""
    failures = []
    last_words: list[str] = []
    recent: deque[str] = deque(maxlen=1000)
    for raw in stderr:
        line = raw.decode(errors="replace")
        if counts := PROGRESS.search(line):
            if progress:
                progress(int(counts[1]), int(counts[2]))
            sys.stderr.write(line[: counts.start()])  # a policy's line that has not ended
        elif last_words or line.startswith("lastmile: "):
            last_words.append(line)
        elif line.startswith("failed: "):
            failures.append(line)
        elif not FOR_THE_SHELL.match(line):
            sys.stderr.write(line)
            recent.append(line)
    tracebacks = [found[0] for found in TRACEBACK.finditer("".join(recent))]
    return "".join(failures + tracebacks[-1:] + last_words)


def error_of(status: int, complaint: str) -> Error:
    details, _, message = ("\n" + complaint).partition("\nlastmile: ")
    text = f"{message.strip() or f'the program ended with the status {status}'}{details}".strip()
    if status == BAD_INPUT and message:
        return InputError(text)
    if "\nfailed: " in details or re.match(r"the policy .* does not conform", message):
        return PolicyError(text)
    return Error(text)
