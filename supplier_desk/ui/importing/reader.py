"""Reading in the background, with progress and Stop."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFrame, QProgressBar

from supplier_desk.importing.progress import Stopped, Watch
from supplier_desk.ui.importing.preview import Preview
from supplier_desk.ui.parts.widgets import button, label, row
from supplier_desk.ui.threads.background import Background


class Reader(QObject):
    """One reading at a time. The result of one that was stopped or overtaken never lands."""

    progressed = Signal(str, float)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject, background: Background) -> None:
        super().__init__(parent)
        self._background = background
        self._stop = threading.Event()
        background.failed.connect(lambda: self.busy_changed.emit(False))

    def start(self, work: Callable[[Watch], Preview], done: Callable[[Preview], None]) -> None:
        self._stop.set()
        self._stop = stop = threading.Event()

        def run() -> Preview | None:
            try:
                return work(Watch(stop.is_set, self.progressed.emit))
            except Stopped:
                return None

        def land(found: Preview | None) -> None:
            if found and not stop.is_set():
                self.busy_changed.emit(False)
                done(found)

        self.busy_changed.emit(True)
        self._background.run(run, land)

    def stop(self) -> None:
        self._stop.set()
        self.busy_changed.emit(False)


class ReadingStrip(QFrame):
    def __init__(self, reader: Reader) -> None:
        super().__init__()
        self.setObjectName("card")
        self._bar, self._status = QProgressBar(textVisible=False), label()
        self._bar.setMaximumWidth(220)
        self._bar.setAccessibleName("Progress of the import")
        layout = row(self._bar, self._status, button("Stop reading", reader.stop), margin=8)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.hide()
        reader.progressed.connect(self._show_progress)
        reader.busy_changed.connect(self.setVisible)

    def _show_progress(self, text: str, share: float) -> None:
        self._status.setText(f"{text}…")
        self._bar.setMaximum(100 if share else 0)  # a bar that moves, until there is something to measure
        self._bar.setValue(round(100 * share))
