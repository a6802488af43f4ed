"""The `lastmile` command."""

import os
import signal
import subprocess
import sys

from lastmile._program import program


def main() -> None:
    command = [program(), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # the program gets Ctrl-C too, and stops by itself
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
