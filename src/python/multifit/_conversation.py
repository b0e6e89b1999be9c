"""One run of the program, from its request to its exit.

Threads do all the reading and answering. The calling thread only waits and shows what happens, so an interrupt never tears a
message, and a statement that is running can be cancelled.
"""

from __future__ import annotations

import contextlib
import functools
import queue
import threading
import time
from typing import IO, Any, Callable, Sequence, cast

from . import _program, _wire
from ._wire import Message

_TICK_SECONDS = 0.2

# The program gives itself 4 s to tidy up on a cluster.
_SECONDS_TO_STOP = 6
_SECONDS_TO_CANCEL = 3
_SECONDS_FOR_LAST_WORDS = 2


class Host:
    """What the caller holds for the program: a frame, a Spark session or, as here, nothing."""

    def offer(self) -> dict[str, Any]:
        """The fields of the request that say what it is."""
        return {}

    def answer(self, question: dict[str, Any]) -> Message:
        """Called on a thread of the question's own."""
        raise NotImplementedError(question["kind"])

    def cancel(self, question_id: int) -> None:
        """Called from another thread, again and again until the answer has ended."""


class Listener:
    """Hears the program, on the calling thread."""

    def message(self, message: Message) -> None:
        """Output, progress, or a part of the result."""

    def line(self, text: str) -> None:
        """A line of standard error."""

    def tick(self) -> None:
        """Called several times a second."""


def converse(program: str, request: Sequence[Message], host: Host, listener: Listener) -> int:
    """Runs the program to its end and gives its exit code. Whatever is raised meanwhile, it has stopped before that leaves."""
    conversation = _Conversation(program, host, listener)
    try:
        conversation.begin(request)
        conversation.follow()
    except BaseException:
        conversation.stop()
        raise
    finally:
        code = conversation.end()
    return code


class _Conversation:
    def __init__(self, program: str, host: Host, listener: Listener) -> None:
        self._host = host
        self._listener = listener
        self._events: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._writing = threading.Lock()
        self._answering: set[int] = set()
        self._unwanted: set[int] = set()
        self._ended = threading.Event()
        self._process = _program.start(program)
        self._input = cast(IO[bytes], self._process.stdin)

    def begin(self, request: Sequence[Message]) -> None:
        self._thread(self._read_to_the_end).start()
        first = Message({**request[0].head, **self._host.offer()}, request[0].buffers)
        self._thread(lambda: self._send(first, *request[1:])).start()

    def follow(self) -> None:
        while not self._ended.is_set() or not self._events.empty():
            with contextlib.suppress(queue.Empty):
                self._events.get(timeout=_TICK_SECONDS)()
            self._listener.tick()
            self._cancel(self._unwanted)

    def stop(self) -> None:
        """Asks the program to stop. Its last statements, which drop its views, are still answered."""
        self._thread(lambda: self._send(Message({"kind": "stop"}))).start()
        self._unwanted |= self._answering
        deadline = time.monotonic() + _SECONDS_TO_STOP
        while not self._ended.wait(_TICK_SECONDS) and time.monotonic() < deadline:
            self._cancel(self._unwanted)

    def end(self) -> int:
        self._process.kill()
        code = self._process.wait()
        deadline = time.monotonic() + _SECONDS_TO_CANCEL
        while self._answering and time.monotonic() < deadline:
            self._cancel(self._answering)
            time.sleep(_TICK_SECONDS)
        with contextlib.suppress(OSError):
            self._input.close()
        return code

    def _cancel(self, question_ids: set[int]) -> None:
        for question_id in question_ids & self._answering:
            self._host.cancel(question_id)

    def _thread(self, work: Callable[[], None]) -> threading.Thread:
        """A thread whose failure is raised on the calling one."""
        def run() -> None:
            try:
                work()
            except BaseException as error:
                self._events.put(functools.partial(_raise, error))

        return threading.Thread(target=run, name="multifit", daemon=True)

    def _send(self, *messages: Message) -> None:
        # If the program has gone, its exit code and last words say why.
        with self._writing, contextlib.suppress(OSError):
            for message in messages:
                if not self._input.closed:
                    _wire.write(self._input, message)

    def _read_to_the_end(self) -> None:
        lines = self._thread(self._read_lines)
        lines.start()
        with cast(IO[bytes], self._process.stdout) as stream, contextlib.suppress(EOFError):
            while True:
                self._dispatch(_wire.read(stream))
        self._process.wait()

        # A process that the program started may hold standard error open.
        lines.join(_SECONDS_FOR_LAST_WORDS)
        self._ended.set()
        self._events.put(self._listener.tick)

    def _read_lines(self) -> None:
        with cast(IO[bytes], self._process.stderr) as stream:
            for line in stream:
                self._events.put(functools.partial(self._listener.line, line.decode(errors="replace").rstrip("\r\n")))

    def _dispatch(self, message: Message) -> None:
        head = message.head
        if head["kind"] == "cancel":
            self._unwanted.add(head["id"])
        elif "id" in head:
            self._answering.add(head["id"])
            self._thread(lambda: self._answer(head)).start()
        else:
            self._events.put(functools.partial(self._listener.message, message))

    def _answer(self, question: dict[str, Any]) -> None:
        try:
            answer = self._host.answer(question)
        finally:
            self._answering.discard(question["id"])
        self._send(Message({"kind": "answer", "id": question["id"], **answer.head}, answer.buffers))


def _raise(error: BaseException) -> None:
    raise error
