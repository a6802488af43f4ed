"""The process that plays the episodes of an environment."""

import contextlib
import subprocess
import tempfile
import weakref
from pathlib import Path
from typing import IO, Any

from lastmile import _program
from lastmile._channel import PROTOCOL, Channel
from lastmile._errors import Error
from lastmile._settings import Arguments, Scenario, Settings


class Engine(Channel):
    """A channel to `lastmile python episodes`. The process ends when this is closed or collected."""

    def __init__(self, scenario: Scenario, settings: Settings | None, orders: object) -> None:
        self.stderr = tempfile.TemporaryFile()  # noqa: SIM115
        with tempfile.TemporaryDirectory(prefix="lastmile-") as scratch:
            arguments = Arguments(Path(scratch), scenario)
            if orders is not None:
                arguments.update({"orders.file": orders})
            arguments.update(settings)
            words = ["python", "episodes", *arguments.words()]
            self.process = _program.start(words, subprocess.PIPE, subprocess.PIPE, self.stderr)
            self.close = weakref.finalize(self, end, self.process, self.stderr)
            assert self.process.stdin is not None and self.process.stdout is not None
            super().__init__(self.process.stdout, self.process.stdin)
            self.receive()
            self.world = self.request("hello", protocol=PROTOCOL)
        self.complaint()

    def send(self, kind: str, **fields: object) -> None:
        if not self.close.alive:
            raise Error("the environment is closed, or was interrupted; make a new one")
        with contextlib.suppress(BrokenPipeError):  # the next receive says why
            super().send(kind, **fields)

    def receive(self) -> dict[str, Any]:
        try:
            return super().receive()
        except EOFError:
            error = _program.error_of(self.process.wait(), self.complaint())
            self.close()
            raise error from None
        except KeyboardInterrupt:  # the reply would be taken for that to the next message
            self.close()
            raise

    def complaint(self) -> str:
        """Passes on the program's notices, and returns what it has said of a failure."""
        self.stderr.seek(0)
        return _program.follow(self.stderr)


def end(process: "subprocess.Popen[bytes]", stderr: IO[bytes]) -> None:
    _program.stop(process)
    stderr.close()
