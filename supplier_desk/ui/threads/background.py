"""Work that must not hold up the window."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractEventDispatcher, QObject, QThread, Signal

from supplier_desk.files import FileError

_log = logging.getLogger(__name__)
_PATIENCE_SECONDS = 5.0
_UNHURRIED = threading.Lock()


def in_turn(work: Callable[[], Any]) -> Callable[[], Any]:
    """For long work that nobody waits for. Side by side it is no quicker, and leaves the window less of Python."""

    def run() -> Any:
        with _UNHURRIED:
            return work()

    return run


class Lulls(QObject):
    """The times at which the window's thread has nothing to do. Drawing is ten times slower beside a busy thread."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._is_idle = threading.Event()
        dispatcher = QAbstractEventDispatcher.instance()
        dispatcher.aboutToBlock.connect(self.begin)
        dispatcher.awake.connect(self._end)

    def begin(self) -> None:
        self._is_idle.set()

    def _end(self) -> None:
        self._is_idle.clear()

    def waiter(self) -> Callable[[], None]:
        """For another thread to call between its steps. It waits only so long in all, so that its work gets done."""
        patience = _PATIENCE_SECONDS

        def wait() -> None:
            nonlocal patience
            start = time.monotonic()
            self._is_idle.wait(max(0.0, patience))
            patience -= time.monotonic() - start

        return wait


class _Task(QThread):
    def __init__(self, parent: QObject, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        super().__init__(parent)
        self._work = work
        self.done = done
        self.value: Any = None
        self.failure = ""

    def run(self) -> None:
        try:
            self.value = self._work()
        except FileError as error:
            self.failure = str(error)
        except Exception as error:  # the user hears of it, and the data stays as it is
            _log.exception("Background work failed")
            self.failure = f"Something went wrong, and nothing was changed: {error}"


class Background(QObject):
    """Runs plain functions on threads, and hands each one's value back on the window's thread."""

    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks: list[_Task] = []

    @property
    def is_busy(self) -> bool:
        return bool(self._tasks)

    def run(self, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        task = _Task(self, work, done)
        task.finished.connect(self._collect)
        self._tasks.append(task)
        task.start()

    def _collect(self) -> None:
        task = self.sender()
        if isinstance(task, _Task) and task in self._tasks:
            task.wait()
            self._tasks.remove(task)
            task.deleteLater()
            if task.failure:
                self.failed.emit(task.failure)
            else:
                task.done(task.value)

    def close(self) -> None:
        """Wait for all work, and drop its values."""
        while self._tasks:
            self._tasks.pop().wait()
