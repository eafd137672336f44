"""Many jobs on all cores, with their values as they arrive."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, Protocol

from supplier_desk.solving.monitor import THREADS, Monitor
from supplier_desk.solving.worker import Ended, Job, Worker


class Stopped(Exception):
    """The user asked to stop. What arrived before stands."""


class Jobs(Protocol):
    def map(self, job: Job, arguments: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        """(the argument's number, the job's value), in the order in which they are done."""


class InProcess:
    """One job after another, for scripts, which cannot be expected to allow for spawned processes."""

    def map(self, job: Job, arguments: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        return ((number, job(argument, Monitor())) for number, argument in enumerate(arguments))


class Pool:
    def __init__(self, warm_up: Callable[[], None], stopped: Callable[[], bool]) -> None:
        self._workers = [Worker(warm_up) for _ in range(THREADS)]
        self._stopped = stopped

    def close(self) -> None:
        for worker in self._workers:
            worker.close()

    def map(self, job: Job, arguments: Sequence[Any]) -> Iterator[tuple[int, Any]]:
        waiting, is_over = deque(enumerate(arguments)), threading.Event()
        arrived: queue.Queue[tuple[int, Any] | Exception] = queue.Queue()
        monitor = Monitor(lambda: is_over.is_set() or self._stopped())

        def supervise(worker: Worker) -> None:
            try:
                with suppress(IndexError, Ended):
                    while not monitor.stopped():
                        number, argument = waiting.popleft()
                        arrived.put((number, worker.run(job, argument, monitor)))
            except Exception as failure:  # raised again on the caller's thread
                arrived.put(failure)

        threads = [threading.Thread(target=supervise, args=(worker,)) for worker in self._workers[: len(arguments)]]
        for thread in threads:
            thread.start()
        try:
            for _ in arguments:
                yield self._next(arrived)
        finally:
            is_over.set()
            for thread in threads:
                thread.join()

    def _next(self, arrived: "queue.Queue[tuple[int, Any] | Exception]") -> tuple[int, Any]:
        while not self._stopped():
            with suppress(queue.Empty):
                value = arrived.get(timeout=0.05)
                if isinstance(value, Exception):
                    raise value
                if not self._stopped():  # a job that was cut short must not pass for a whole one
                    return value
        raise Stopped
