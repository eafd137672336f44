"""A process of its own for solving.

Building a model there never stalls the window, a crash there loses nothing, and a solver that does not hear Stop
can be ended.
"""

import multiprocessing
import os
import pickle
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from typing import Any

from supplier_desk.files import FileError
from supplier_desk.solving.monitor import Monitor

Job = Callable[[Any, Monitor], Any]
"""A function at the top level of a module, so that it can be sent to the worker."""

_GRACE = 0.6
"""Seconds that a job has to hand in its best result after Stop."""


class WorkerFailed(Exception):
    """The job raised an error, or its process died."""


class Ended(Exception):
    """The job did not stop in time and was ended. Its last word is what it passed to `Monitor.found`."""


class Worker:
    """Runs one job at a time, and stays warm between jobs."""

    def __init__(self, warm_up: Callable[[], None]) -> None:
        self._warm_up = warm_up
        self._process: Any = None
        self._pipe: Any = None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def start(self) -> None:
        if self._process and not self._process.is_alive():
            self.close()
        if not self._process:
            context = multiprocessing.get_context("spawn")
            near_end, far_end = context.Pipe()
            process = context.Process(target=_serve, args=(far_end, self._warm_up), daemon=True)
            with far_end, _deaf_to_interrupts():
                process.start()
            self._process, self._pipe = process, near_end

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._process.close()
            self._pipe.close()
            self._process = self._pipe = None

    def run(self, job: Job, argument: Any, monitor: Monitor) -> Any:
        """Blocks until the job ends, passing its progress on to the monitor."""
        self.start()
        give_up_at = None
        try:
            self._pipe.send((job, argument))
            while give_up_at is None or time.monotonic() < give_up_at:
                if give_up_at is None and monitor.stopped():
                    self._pipe.send_bytes(b"")
                    give_up_at = time.monotonic() + _GRACE
                if self._pipe.poll(0.02):
                    kind, content = self._pipe.recv()
                    if kind == "done":
                        return content
                    if kind == "refused":
                        raise FileError(content)
                    if kind == "failed":
                        raise WorkerFailed(content)
                    if hear := getattr(monitor, kind):
                        hear(content)
        except (EOFError, OSError) as error:
            self.close()
            raise WorkerFailed("its process ended unexpectedly") from error
        self.close()
        raise Ended


@contextmanager
def _deaf_to_interrupts() -> Iterator[None]:
    """Ctrl+C reaches every process of a terminal. A worker inherits this, and so survives it while it starts."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # its start would undo the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any, warm_up: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if "fork" in multiprocessing.get_all_start_methods():
        # Nothing is forked here. But Pyomo makes a lock, which under "spawn" is reported as leaked if we are ended.
        multiprocessing.set_start_method("fork", force=True)
    jobs: queue.Queue[tuple[bytes, threading.Event]] = queue.Queue()
    threading.Thread(target=_receive, args=(pipe, jobs), daemon=True).start()
    warm_up()
    while True:
        message, stop = jobs.get()
        monitor = Monitor(stop.is_set, lambda p: pipe.send(("progress", p)), lambda r: pipe.send(("found", r)))
        try:
            # Unpickling imports modules, which can fail on another thread while this one imports too.
            job, argument = pickle.loads(message)
            pipe.send(("done", job(argument, monitor)))
        except FileError as error:
            pipe.send(("refused", str(error)))
        except Exception as error:  # whatever it is, the window must hear of it
            pipe.send(("failed", f"{type(error).__name__}: {error}"))


def _receive(pipe: Any, jobs: "queue.Queue[tuple[bytes, threading.Event]]") -> None:
    stop = threading.Event()
    with suppress(EOFError, OSError):
        while True:
            if message := pipe.recv_bytes():
                stop = threading.Event()
                jobs.put((message, stop))
            else:
                stop.set()
    os._exit(0)  # the window is gone, perhaps killed, and a solve must not outlive it
