"""Serves a policy that `_shipping` has written. Its one argument is the policy's fingerprint."""

import linecache
import os
import pickle
import sys
from collections.abc import Callable
from pathlib import Path

from lastmile._protocol import Policy, serve_copies
from lastmile._shipping import FOLDER_VARIABLE


def load() -> Callable[[], Policy]:
    if FOLDER_VARIABLE not in os.environ:
        raise RuntimeError("this policy was given to lastmile.run in Python; run it from there again")
    sources, pickled = pickle.loads(Path(os.environ[FOLDER_VARIABLE], sys.argv[1]).read_bytes())
    for name, lines in sources.items():
        linecache.cache[name] = (sum(map(len, lines)), None, lines, name)
    return lambda: pickle.loads(pickled)


if __name__ == "__main__":
    serve_copies(load)
