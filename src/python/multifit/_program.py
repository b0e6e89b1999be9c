"""Finds and starts the multifit program."""

from __future__ import annotations

import contextlib
import os
import shutil
import subprocess
import sys

from ._errors import ProgramError

PROGRAM_VARIABLE = "MULTIFIT_PROGRAM"

_SET_PIPE_SIZE = 1031  # fcntl has a name for it from Python 3.10
_PIPE_BYTES = 1 << 20


def find_program(on_path: bool = True) -> str:
    """The program that MULTIFIT_PROGRAM names, else the wheel's own, else the one on the PATH."""
    named = os.environ.get(PROGRAM_VARIABLE)
    if named:
        if not os.path.isfile(named):
            raise ProgramError(f"{PROGRAM_VARIABLE} names '{named}', which is not a file.")
        return os.path.abspath(named)
    bundled = os.path.join(os.path.dirname(__file__), "bin", "multifit.exe" if os.name == "nt" else "multifit")
    if os.path.isfile(bundled):
        return bundled
    found = shutil.which("multifit") if on_path else None
    if found is None:
        raise ProgramError(
            f"The multifit program was not found. Install the wheel, which holds it, or set {PROGRAM_VARIABLE} to its path.")
    return found


def start(program: str) -> subprocess.Popen[bytes]:
    """Starts the program to serve one request on its standard streams."""
    # The runtime's diagnostics keep sockets in the temporary folder, which a killed program would leave there.
    environment = {"DOTNET_EnableDiagnostics": "0", **os.environ}
    pipe = subprocess.PIPE
    try:
        # In a session of its own it misses the terminal's Ctrl-C, so an interrupt takes one way: through the caller.
        process = subprocess.Popen(
            [program, "--serve"], stdin=pipe, stdout=pipe, stderr=pipe, env=environment, start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
    except OSError as error:
        raise ProgramError(f"The multifit program at '{program}' cannot be started: {error.strerror}.") from error
    _widen_pipes(process)
    return process


def _widen_pipes(process: subprocess.Popen[bytes]) -> None:
    """With the usual 64 KB, the two processes would spend their time waking each other."""
    if sys.platform == "linux":
        import fcntl

        for stream in filter(None, (process.stdin, process.stdout)):
            with contextlib.suppress(OSError):
                fcntl.fcntl(stream, _SET_PIPE_SIZE, _PIPE_BYTES)
