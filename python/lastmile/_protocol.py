"""Serves a policy to the engine, over this process's standard streams."""

import copy
import faulthandler
import functools
import os
import random
import signal
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Protocol, TypeAlias

from lastmile._channel import PROTOCOL, Channel
from lastmile._errors import InputError
from lastmile._observation import Observation
from lastmile._records import Revision, Trip


class Decider(Protocol):
    """It may also have `replan(obs)`, which returns revisions of the trips that are not back yet."""

    def decide(self, obs: Observation, /) -> Iterable[Trip]: ...


# A function takes the observation, and then its parameters. A class takes them when it is made.
Policy: TypeAlias = Callable[..., Iterable[Trip]] | type[Decider] | Decider

ANSWERS = {"decide": ("commit", "trips", Trip), "replan": ("revise", "revisions", Revision)}


def serve(policy: Policy) -> None:
    """Makes this process a policy. Call it at the end of a script that a scenario's `command` names."""
    check_shape(policy)
    serve_copies(lambda: lambda: copy.deepcopy(policy))


def check_shape(policy: object) -> None:
    if not hasattr(policy, "decide") and (isinstance(policy, type) or not callable(policy)):
        raise InputError(f"{policy!r} is not a policy; give a function, or a class or object with a method `decide`")


def serve_copies(load: Callable[[], Callable[[], Policy]]) -> None:
    """Serves a fresh copy of a policy for each unit, from the function that `load` returns."""
    channel = take_streams()
    try:
        channel.receive()
        fresh = load()
        channel.send("hello", protocol=PROTOCOL, sources=own_files(fresh()))
        converse(channel, fresh)
    except (Exception, SystemExit) as error:
        ours = os.path.dirname(__file__)
        report = traceback.TracebackException.from_exception(error)
        report.stack[:] = [frame for frame in report.stack if os.path.dirname(frame.filename) != ours]
        texts = {"message": f"{type(error).__name__}: {error}", "traceback": "".join(report.format())}
        if not channel.ended:
            channel.send("error", **{key: text.encode(errors="replace").decode() for key, text in texts.items()})
            sys.exit(1)


def take_streams() -> Channel:
    """Keeps the standard streams for the protocol. What the policy or its libraries print goes to standard error."""
    channel = Channel(os.fdopen(os.dup(0), "rb", buffering=1 << 16), os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    faulthandler.enable()
    if sys.platform != "win32":
        faulthandler.register(signal.SIGTERM, chain=True)  # the engine sends it to a policy that takes too long
    return channel


def own_files(policy: Policy) -> list[str]:
    """Lists the policy's own file, and those of the imported modules that are not installed libraries."""
    home = sys.modules.get(getattr(getattr(policy, "func", policy), "__module__", ""))
    libraries = (sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib"), os.path.dirname(__file__))
    files = set()
    for module in list(sys.modules.values()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if not isinstance(file, str):
            continue
        installed = file.startswith(tuple(folder + os.sep for folder in libraries)) or "-packages" + os.sep in file
        if (module is home or not installed) and Path(file).is_file():
            files.add(os.path.abspath(file))
    return sorted(files)


def converse(channel: Channel, fresh: Callable[[], Policy]) -> None:
    player = None
    obs = None
    while True:
        message = channel.receive()
        if message["type"] == "start":
            seed(0)
            player = make(fresh(), message["params"])
            channel.send("ready", replans=hasattr(player, "replan"))
            continue
        obs = Observation(channel, message["observation"], obs)
        seed(obs.seed)
        kind, key, record = ANSWERS[message["type"]]
        answer = listed(getattr(player, message["type"])(obs), record)
        obs._close()
        channel.send(kind, **{key: answer})


def make(policy: Policy, params: dict[str, Any]) -> object:
    if isinstance(policy, type):
        return policy(**params)
    if not hasattr(policy, "decide"):
        return SimpleNamespace(decide=functools.partial(policy, **params))
    if params:
        raise InputError(f"an object takes no parameters, and has been given {', '.join(params)}; give its class")
    return policy


def seed(value: int) -> None:
    """Seeds the generators that a policy may use without thinking, so that its results repeat."""
    random.seed(value)
    if numpy := sys.modules.get("numpy"):
        numpy.random.seed(value % 2**32)


def listed(answer: object, record: type) -> list[object]:
    items = list(answer) if isinstance(answer, Iterable) else [answer]
    for item in items:
        if item is answer or not isinstance(item, record):
            remedy = "obs.route(orders) makes them, and [] is none" if record is Trip else "[] is none"
            raise TypeError(f"the policy must return a list of {record.__name__}, and gave {item!r:.80}; {remedy}")
    return items
