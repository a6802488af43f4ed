"""Sends the policies of a notebook or a script to child processes. `_child` is the other end."""

import json
import os
import pickle
import sys
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from lastmile._errors import InputError
from lastmile._protocol import Policy, check_shape
from lastmile._settings import Arguments, quoted

Policies: TypeAlias = Sequence[str | Policy] | Mapping[str, str | Policy]

FOLDER_VARIABLE = "LASTMILE_POLICIES"


def name_of(policy: str | Policy) -> str:
    if isinstance(policy, str):
        return policy
    inner = getattr(policy, "func", policy)  # of a functools.partial
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")


def named(policies: Policies) -> Mapping[str, str | Policy]:
    if isinstance(policies, Mapping):
        return policies
    if isinstance(policies, str) or not isinstance(policies, Sequence):
        raise InputError(f"policies is {policies!r}; it must be a list or a dict, so put it in brackets")
    names = [name_of(policy) for policy in policies]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two policies are called {name}; give a dict, with a name for each")
    return dict(zip(names, policies, strict=True))


def ship(policies: Policies, arguments: Arguments) -> dict[str, str]:
    """Makes the policies the sweep's, lets only their own commands start, and returns the environment for them."""
    policies = named(policies)
    for name, policy in policies.items():
        table = f"policy.{quoted(name)}"
        if not isinstance(policy, str):
            # The command is part of a unit's key. With -P, no file in the policy's folder can stand in for our module.
            command = [sys.executable, "-P", "-m", "lastmile._child", pack(name, policy, arguments)]
            arguments.update({table: {"kind": "program", "command": command}})
            arguments.flags.append(f"--allow-command={json.dumps(command)}")
        elif policy != name:
            arguments.update({f"{table}.kind": policy})
    arguments.update({"sweep.policy": list(policies)})
    return {FOLDER_VARIABLE: str(arguments.scratch), "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}


def pack(name: str, policy: Policy, arguments: Arguments) -> str:
    """Writes a policy, with the source lines that its tracebacks need, to a file that its fingerprint names."""
    import cloudpickle

    from lastmile._fingerprint import Fingerprint

    check_shape(policy)
    try:
        pickled = cloudpickle.dumps(policy)
        fingerprint = Fingerprint(policy)
    except (pickle.PicklingError, TypeError, ValueError, RuntimeError) as error:
        remedy = "open files, locks and connections in the policy itself, when it runs"
        raise InputError(f"the policy {name} cannot be sent to another process: {error}; {remedy}") from error
    (arguments.scratch / fingerprint.hex).write_bytes(pickle.dumps((fingerprint.lines, pickled)))
    return fingerprint.hex
