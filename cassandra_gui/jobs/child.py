"""A thread that supervises one child process and turns its messages into signals."""

import atexit
import contextlib
import io
import multiprocessing
import pickle
import threading
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from typing import TYPE_CHECKING, ClassVar

from PySide6.QtCore import QObject, QThread, Signal

from cassandra_gui.folders import working_folder
from cassandra_gui.planning.channel import Crash, Pipe, run_child

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_END = object()
_LARGE = 16_384
_BREATH = 0.0003


class _Breathing(io.BytesIO):
    """Pickle holds the GIL except when it calls its file, once in 64 kB. This file then lets the window run."""

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        if len(data) > _LARGE:
            time.sleep(_BREATH)
        return data

    def write(self, data: "ReadableBuffer", /) -> int:
        size = super().write(data)
        if size > _LARGE:
            time.sleep(_BREATH)
        return size


class Child(QThread):
    """Runs `serve(channel, *arguments)` once, in a spawned process that ends when `parent` does."""

    message = Signal(object)
    died = Signal(str)
    """The process crashed or was killed from outside, or `serve` raised. The first line says which."""

    _arrived = Signal(object)
    # Qt aborts if a thread is destroyed while it runs, so a running Child belongs to this set and has no Qt parent.
    _running: ClassVar[set["Child"]] = set()

    def __init__(self, serve: Callable[..., object], *arguments: object, parent: QObject | None = None) -> None:
        super().__init__()
        self.pid: int | None = None
        self._work = (serve, arguments)
        self._requests: SimpleQueue[object] = SimpleQueue()
        self._process: BaseProcess | None = None
        self._lock = threading.Lock()
        self._killed = False
        self._arrived.connect(self._deliver)
        self.finished.connect(self._release)
        if parent is not None:
            parent.destroyed.connect(self.kill)

    def start(self, priority: QThread.Priority = QThread.Priority.InheritPriority) -> None:
        self._running.add(self)
        working_folder()  # Spawning fails in a folder that has been deleted.
        super().start(priority)

    def send(self, request: object) -> None:
        """Queue a request. Another thread pickles it, so it must not change afterwards."""
        self._requests.put(request)

    def kill(self) -> None:
        """End the process without waiting. No message follows."""
        self._killed = True
        self._end_process()

    def shut_down(self) -> None:
        self.kill()
        self.wait()

    def run(self) -> None:
        context = multiprocessing.get_context("spawn")
        their_requests, requests = context.Pipe(duplex=False)
        messages, their_messages = context.Pipe(duplex=False)
        process = context.Process(target=run_child, args=(*self._work, their_requests, their_messages), daemon=True)
        with requests, messages:
            try:
                with their_requests, their_messages:
                    process.start()
            except (OSError, pickle.PicklingError) as error:
                self._arrived.emit([Crash(f"The background process could not start: {error}")])
                return
            self._supervise(process, requests, messages)

    def _supervise(self, process: BaseProcess, requests: Pipe, messages: Pipe) -> None:
        self.pid, self._process = process.pid, process
        writer = threading.Thread(target=self._write, args=(requests,), daemon=True)
        writer.start()
        try:
            with contextlib.suppress(EOFError, OSError):
                while not self._killed:
                    # In a list, because Qt would convert a bare dict or tuple on its way through the signal.
                    self._arrived.emit([pickle.load(_Breathing(messages.recv_bytes()))])
            if not self._killed:
                process.join(1)
        finally:
            self._end_process()
            process.join()
            self._requests.put(_END)
            writer.join()
        if process.exitcode:
            self._arrived.emit([Crash(f"The background process ended unexpectedly (status {process.exitcode}).")])

    def _write(self, requests: Pipe) -> None:
        while (request := self._requests.get()) is not _END:
            try:
                data = _Breathing()
                pickle.dump(request, data, pickle.HIGHEST_PROTOCOL)
                requests.send_bytes(data.getvalue())
            except OSError:
                return
            except Exception as error:
                self._arrived.emit([Crash(f"A request could not be sent to the background process: {error}")])

    def _end_process(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process is not None:
            process.kill()

    def _deliver(self, parcel: list[object]) -> None:
        if self._killed:
            return
        if isinstance(parcel[0], Crash):
            self.kill()
            self.died.emit(parcel[0].text)
        else:
            self.message.emit(parcel[0])

    def _release(self) -> None:
        self.wait()
        self._running.discard(self)


@atexit.register
def _shut_down_all() -> None:
    for child in list(Child._running):
        child.shut_down()
