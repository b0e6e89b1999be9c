"""What a call raises or warns of."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """The base of every exception of this package."""


class InputError(Error, ValueError):
    """The arguments or the data are bad. The command would exit with 2."""


class EngineError(Error, RuntimeError):
    """The work failed for another reason than its input, such as Spark or a full disk. The command would exit with 1."""


class ProgramError(Error, RuntimeError):
    """The multifit program cannot be found or started, or it was killed."""


class Alert(Error):
    """An alert that a `fail_on` keyword asked for. The work is complete, and `result` holds it."""

    result: Result


class MultiFitWarning(UserWarning):
    """Something to know before relying on a result."""
