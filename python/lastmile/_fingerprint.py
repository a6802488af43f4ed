"""A hash of all that is sent of a policy, which is the same in the next session."""

import hashlib
import io
import linecache
import re
from types import CodeType

import cloudpickle

SESSION_ID = re.compile(r"[0-9a-f]{32}")  # what cloudpickle draws for each class


class Fingerprint(cloudpickle.Pickler):  # type: ignore[misc]
    """Pickles a policy as it is sent, less what varies among sessions: file names, line numbers and the order of sets.

    So it covers the policy's code, its state, and the functions and globals that it uses.
    """

    def __init__(self, value: object) -> None:
        file = io.BytesIO()
        super().__init__(file)
        self.lines: dict[str, list[str]] = {}  # of each file or notebook cell that has some of its code
        self.dump(value)
        self.hex = hashlib.sha256(file.getvalue()).hexdigest()[:32]

    def reducer_override(self, value: object) -> object:
        reduced = super().reducer_override(value)
        if isinstance(value, type) and isinstance(reduced, tuple):
            kept = tuple(part for part in reduced[1] if not (isinstance(part, str) and SESSION_ID.fullmatch(part)))
            return reduced[0], kept, *reduced[2:]
        return reduced

    def persistent_id(self, value: object) -> object:
        if type(value) is str:  # a pickle would depend on which equal strings are one object
            return value.encode(errors="surrogatepass")
        if type(value) is set or type(value) is frozenset:
            return [type(value), *sorted(map(stand_in, value))]
        if isinstance(value, CodeType):
            self.lines[value.co_filename] = linecache.getlines(value.co_filename)
            counts = [value.co_argcount, value.co_posonlyargcount, value.co_kwonlyargcount, value.co_flags]
            names = [*value.co_names, None, *value.co_varnames, None, *value.co_freevars, None, *value.co_cellvars]
            return [counts, names, list(value.co_consts), value.co_code.hex(), value.co_exceptiontable.hex()]
        return None


def stand_in(member: object) -> str:
    """Returns text that tells a set's member from any other."""
    return repr(member) if type(member) in (str, int, float) else Fingerprint(member).hex
