"""Messages to and from the program. docs/python-protocol.md describes them."""

from __future__ import annotations

import json
import struct
from typing import IO, Any, NamedTuple, Sequence

from ._errors import InputError, ProgramError

_MARK = b"MFP1"
_PREFIX = struct.Struct("<4sI")


class Message(NamedTuple):
    head: dict[str, Any]
    buffers: Sequence[Any] = ()


def write(stream: IO[bytes], message: Message) -> None:
    sizes = [memoryview(buffer).nbytes for buffer in message.buffers]
    text = json.dumps({**message.head, "sizes": sizes}, ensure_ascii=False)
    try:
        head = text.encode()
    except UnicodeEncodeError as error:
        near = text[max(0, error.start - 20):error.end + 20]
        raise InputError(f"A name or a value is not valid Unicode, near {near!a}. Read it with its right encoding.") from None
    for part in (_PREFIX.pack(_MARK, len(head)), head, *message.buffers):
        stream.write(part)
    stream.flush()


def read(stream: IO[bytes]) -> Message:
    """The next message. Raises EOFError where the stream ends, be it between messages or inside one."""
    prefix = _read_exactly(stream, _PREFIX.size)
    mark, length = _PREFIX.unpack(prefix)
    if mark != _MARK:
        raise ProgramError(f"The program wrote {prefix!r}, which is not a message for this version of the package.")
    head = json.loads(_read_exactly(stream, length))
    return Message(head, [_read_exactly(stream, size) for size in head["sizes"]])


def _read_exactly(stream: IO[bytes], size: int) -> bytes:
    content = stream.read(size)
    if len(content) < size:
        raise EOFError
    return content
