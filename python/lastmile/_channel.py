"""The lines of the policy protocol."""

from typing import IO, Any

import orjson

from lastmile._errors import InputError
from lastmile._records import plain

PROTOCOL = 1


class Channel:
    """The policy's end of a conversation with the engine."""

    def __init__(self, source: IO[bytes], sink: IO[bytes]) -> None:
        self.source = source
        self.sink = sink
        self.ended = False  # the engine has closed its end

    def send(self, kind: str, **fields: object) -> None:
        self.sink.write(orjson.dumps({"type": kind, **fields}, default=plain) + b"\n")  # which writes inf as null
        self.sink.flush()

    def receive(self) -> dict[str, Any]:
        line = self.source.readline()
        if not line.endswith(b"\n"):
            self.ended = True
            raise EOFError("the engine has gone")
        message: dict[str, Any] = orjson.loads(line)
        return message

    def request(self, kind: str, **fields: object) -> dict[str, Any]:
        self.send(kind, **fields)
        reply = self.receive()
        if reply["type"] == "refused":
            raise InputError(reply["message"])
        return reply
