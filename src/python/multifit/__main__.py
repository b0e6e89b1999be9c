"""The `multifit` command that the wheel puts on the PATH."""

import os
import signal
import subprocess
import sys

from ._errors import ProgramError
from ._program import find_program


def main() -> None:
    try:
        command = [find_program(on_path=False), *sys.argv[1:]]
    except ProgramError as error:
        sys.exit(f"error: {error}")
    if os.name == "posix":
        os.execv(command[0], command)

    # Windows cannot replace a process. Ctrl-C reaches the program as well, and it needs time to tidy up.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
