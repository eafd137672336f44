"""Work that must not hold up the window."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, Signal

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

    _asked = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._answered, self._is_waived = threading.Event(), False
        # The dispatcher's own signals will not do: on Linux, it says "awake" only once the work is done.
        self._asked.connect(self._answer, Qt.ConnectionType.QueuedConnection)

    def _answer(self) -> None:
        self._answered.set()

    def waive(self) -> None:
        """Before the window's thread waits for the other."""
        self._is_waived = True
        self._answer()

    def waiter(self) -> Callable[[], None]:
        """For another thread to call between its steps. It waits only so long in all, so that its work gets done."""
        patience, self._is_waived = _PATIENCE_SECONDS, False

        def wait() -> None:
            nonlocal patience
            self._answered.clear()
            if patience > 0 and not self._is_waived:
                start = time.monotonic()
                self._asked.emit()
                self._answered.wait(patience)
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
