"""Starting the window."""

import logging
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from supplier_desk.samples import RESOURCES, samples
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.main_window import MainWindow


def run_window(files: Sequence[Path], sample: str | None) -> int:
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Supplier Desk")
    application.setApplicationName("Supplier Desk")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    # Left to itself, Python collects garbage on any thread, and a Qt object that dies on the wrong one crashes.
    collector = GarbageCollector(interval=2)
    window = MainWindow()

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        logging.error("Unexpected error", exc_info=(kind, error, trace))
        window.say(f"Something went wrong: {error}. Your data is as it was.", Severity.ERROR)

    sys.excepthook = report
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.show()
    if sample:
        window.files.open_sample(samples()[sample])
    else:
        window.files.open_paths(files)
    status = application.exec()
    collector.timer.stop()
    return status
