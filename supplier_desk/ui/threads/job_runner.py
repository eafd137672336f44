"""The thread that runs studies and exports in worker processes."""

import logging
from collections.abc import Callable, Iterator
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from supplier_desk import engine
from supplier_desk.files import FileError
from supplier_desk.solving.pool import Jobs, Pool, Stopped
from supplier_desk.tables.problems import BadInput

_log = logging.getLogger(__name__)


class JobRunner(QThread):
    """Runs one generator at a time, and hands each value that it yields to the window's thread."""

    failed = Signal(str)
    busy_changed = Signal(bool)
    _arrived = Signal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = Pool(engine.warm_up, self.isInterruptionRequested)
        self._work: Callable[[Jobs], Iterator[Any]] = lambda _: iter(())
        self._take: Callable[[Any], None] = lambda _: None
        self._failure = ""
        self._turn = 0
        self.is_busy = False
        self._arrived.connect(self._hand_over)
        self.finished.connect(self._finish)

    def begin(self, work: Callable[[Jobs], Iterator[Any]], take: Callable[[Any], None]) -> None:
        self.abandon()
        self._work, self._take, self._failure, self.is_busy = work, take, "", True
        self.busy_changed.emit(True)
        self.start()

    def stop(self) -> None:
        self.requestInterruption()

    def abandon(self) -> None:
        """Stop, so that nothing more can land."""
        self.stop()
        self.wait()
        self._turn += 1
        self._failure = ""
        self._finish()

    def close(self) -> None:
        self.abandon()
        self._pool.close()

    def run(self) -> None:
        turn = self._turn
        try:
            for value in self._work(self._pool):
                self._arrived.emit(turn, value)
        except Stopped:
            pass
        except BadInput as bad:
            self._failure = bad.problems[0].message
        except FileError as error:
            self._failure = str(error)
        except Exception as error:  # a crash of a worker must not take the window with it
            _log.exception("Background work failed")
            self._failure = f"That failed, and your data is unchanged: {error}"

    def _hand_over(self, turn: int, value: Any) -> None:
        if turn == self._turn:
            self._take(value)

    def _finish(self) -> None:
        if self.is_busy and not self.isRunning():
            self.is_busy = False
            self.busy_changed.emit(False)
            if self._failure:
                self.failed.emit(self._failure)
