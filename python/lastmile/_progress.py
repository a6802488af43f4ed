"""Shows how far a run is, in a notebook or on a terminal."""

import sys
import time
from typing import Any

REDRAW = 0.2  # seconds


class Bar:
    """A callback that draws a bar. Where nobody watches, it draws nothing."""

    def __init__(self) -> None:
        self.drawn = -REDRAW
        self.handle: Any = None

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        if total == 0 or (done < total and now - self.drawn < REDRAW):
            return
        self.drawn = now
        text = f"{done} of {total} units done"
        if in_notebook():
            self.display(
                {"text/plain": text, "text/html": f'<progress value="{done}" max="{total}"></progress> {text}'}
            )
        elif sys.stderr.isatty():
            print(text, end="\r" if done < total else "\n", file=sys.stderr, flush=True)

    def display(self, forms: dict[str, str]) -> None:
        if self.handle is None:
            self.handle = sys.modules["IPython.display"].display(forms, raw=True, display_id=True)
        else:
            self.handle.update(forms, raw=True)


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and "IPython.display" in sys.modules and hasattr(ipython.get_ipython(), "kernel")
