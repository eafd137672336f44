"""No lost work: a copy of unsaved changes for recovery, and a watch on the project's file."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from supplier_desk.decisions.kept import with_plan
from supplier_desk.files import write_together
from supplier_desk.tables.saved_file import SUFFIX, project_bytes
from supplier_desk.ui.document import Document
from supplier_desk.ui.threads.background import Background, Lulls, in_turn

_AUTOSAVE_AFTER_MS = 2000


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_name(f".{path.name}.lock")))
    lock.setStaleLockTime(0)  # a lock is stale only once its process is gone, however old it is
    return lock


class Leftover(NamedTuple):
    """Unsaved work of a window that did not close."""

    copy: Path
    title: str
    path: Path | None
    when: datetime

    def discard(self) -> None:
        for file in (self.copy, self.copy.with_suffix(".json")):
            with suppress(OSError):
                file.unlink()


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self._folder = data_folder() / "recovery"
        self._copy = self._folder / f"{uuid4().hex}{SUFFIX}"
        self._lock = _lock_for(self._copy)
        self._has_warned = False
        self._lulls = Lulls(self)
        self.background = Background(self)
        self.background.failed.connect(self._warn)
        self._timer = QTimer(self, singleShot=True, interval=_AUTOSAVE_AFTER_MS)
        self._timer.timeout.connect(self.write)
        for signal in (document.changed, document.outcome_changed):
            signal.connect(self._schedule)

    def _schedule(self) -> None:
        """Not restarted by further edits, so that steady typing is saved too."""
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        document = self._document
        project, about = document.project, {"title": document.title, "path": document.path and str(document.path)}
        decision = document.decision

        def work(pause: Callable[[], None]) -> None:
            content = project_bytes(with_plan(decision) if decision else project, pause)
            with suppress(OSError):  # writing then says what is wrong
                self._folder.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_together({self._copy.with_suffix(".json"): json.dumps(about).encode(), self._copy: content})

        if self.background.is_busy:
            self._schedule()
        elif document.is_modified:
            self.background.run(in_turn(partial(work, self._lulls.waiter())), lambda _: None)
        else:
            self._remove()

    def _warn(self, message: str) -> None:
        if not self._has_warned:
            self._has_warned = True
            self.failed.emit(f"Unsaved changes cannot be kept for recovery, so save often. {message}")

    def _finish(self) -> None:
        self._lulls.waive()
        self.background.close()

    def _remove(self) -> None:
        Leftover(self._copy, "", None, datetime.now()).discard()

    def take_over(self, leftover: Leftover) -> None:
        """Renamed, not written again, so that the only copy is never at risk."""
        self._finish()
        self._lock.tryLock(0)
        with suppress(OSError):
            leftover.copy.with_suffix(".json").replace(self._copy.with_suffix(".json"))
            leftover.copy.replace(self._copy)

    def leftovers(self) -> list[Leftover]:
        found = []
        for copy in self._folder.glob(f"*{SUFFIX}"):
            lock = _lock_for(copy)
            if copy != self._copy and lock.tryLock(0):
                lock.unlock()
                with suppress(OSError, ValueError, LookupError):
                    about = json.loads(copy.with_suffix(".json").read_bytes())
                    when = datetime.fromtimestamp(copy.stat().st_mtime)
                    found.append(Leftover(copy, about["title"], about["path"] and Path(about["path"]), when))
        return sorted(found, key=lambda leftover: leftover.when, reverse=True)

    def close(self) -> None:
        """For a window that closes in good order, after the question about unsaved changes."""
        self._timer.stop()
        self._finish()
        self._remove()
        self._lock.unlock()


class FileWatch:
    """Knows whether another window has the project's file open, and whether the file is still as it was."""

    def __init__(self) -> None:
        self._path: Path | None = None
        self._lock: QLockFile | None = None
        self._digest: bytes | None = None

    def follow(self, path: Path | None, is_current: bool = True) -> None:
        """Without `is_current`, the data in the window did not come from the file as it is now."""
        if path != self._path:
            if self._lock:
                self._lock.unlock()
            self._path, self._lock = path, _lock_for(path) if path else None
        self._digest = self._read() if is_current else b""

    def _read(self) -> bytes | None:
        try:
            return hashlib.sha256(self._path.read_bytes()).digest() if self._path else None
        except OSError:
            return None

    def is_open_elsewhere(self) -> bool:
        """Takes the lock if it is free. A folder that allows no lock counts as free."""
        lock = self._lock
        is_held = bool(lock and (lock.isLocked() or lock.tryLock(0)))
        return bool(lock and not is_held and lock.error() is QLockFile.LockError.LockFailedError)

    def has_changed(self) -> bool:
        return (now := self._read()) is not None and now != self._digest
