"""A child process's end of its line to the window. It imports no Qt, so that the child starts quickly."""

import ctypes
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, Protocol

_PR_SET_PDEATHSIG = 1
_NICENESS = 5
"""On few cores, the window must win against the search and the layout."""


class Pipe(Protocol):
    """What the connection classes of all platforms have in common."""

    def send_bytes(self, buf: bytes, /) -> None: ...
    def recv_bytes(self) -> bytes: ...
    def close(self) -> None: ...


@dataclass(frozen=True)
class Crash:
    """The last message of a child whose work raised an exception."""

    text: str


class Channel:
    def __init__(self, requests: Pipe, messages: Pipe) -> None:
        self._messages = messages
        self._waiting: SimpleQueue[bytes] = SimpleQueue()
        threading.Thread(target=self._listen, args=(requests,), daemon=True).start()

    def receive(self) -> Any:
        """Wait for the next request."""
        return pickle.loads(self._waiting.get())

    def latest(self) -> Any:
        """Wait for a request, and drop those that a newer one has overtaken."""
        data = self._waiting.get()
        while self.waiting():
            data = self._waiting.get()
        return pickle.loads(data)

    def waiting(self) -> bool:
        return not self._waiting.empty()

    def send(self, message: object) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        try:
            self._messages.send_bytes(data)
        except OSError:
            os._exit(0)

    def _listen(self, requests: Pipe) -> None:
        try:
            while True:
                self._waiting.put(requests.recv_bytes())
        except (EOFError, OSError):
            # The window has gone, so nobody wants the work.
            os._exit(0)


def run_child(serve: Callable[..., object], arguments: tuple[object, ...], requests: Pipe, messages: Pipe) -> None:
    """The child's main function."""
    # Ctrl+C in a terminal reaches the whole process group. The window decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(_NICENESS)
    if sys.platform == "linux":
        # Native code that holds the GIL keeps the listener from seeing the window go; the kernel still does.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    channel = Channel(requests, messages)
    try:
        serve(channel, *arguments)
    except Exception as error:
        channel.send(Crash(f"{type(error).__name__}: {error}\n\n{traceback.format_exc()}"))
    # Freeing a search's objects one by one would take seconds.
    os._exit(0)
