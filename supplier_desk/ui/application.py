"""Starting the window."""

import gc
import logging
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QLocale, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from supplier_desk import wording
from supplier_desk.samples import RESOURCES, samples
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.files.safekeeping import data_folder
from supplier_desk.ui.main_window import MainWindow
from supplier_desk.ui.plan.chart_view import load_charts

_MOST_YOUNG_OBJECTS = 20_000


def start_application() -> QApplication:
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Supplier Desk")
    application.setApplicationName("Supplier Desk")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    wording.use_decimal_mark(QLocale().decimalPoint())
    # Left to itself, Python collects garbage on any thread, and a Qt object that dies on the wrong one crashes.
    gc.disable()
    collector = QTimer(application, interval=20)
    collector.timeout.connect(_collect_garbage)
    collector.start()
    return application


def _collect_garbage() -> None:
    """Only among the few objects made since the last time. Many are modules or rows, and would stall the window."""
    if gc.get_count()[0] > _MOST_YOUNG_OBJECTS:
        gc.freeze()
    else:
        gc.collect(0)


def report_errors_in(window: MainWindow) -> None:
    log = data_folder() / "supplier-desk.log"
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log, maxBytes=1_000_000, backupCount=1, encoding="utf-8", delay=True)
        handler.setFormatter(logging.Formatter("%(asctime)s %(name)s %(message)s"))
        logging.getLogger("supplier_desk").addHandler(handler)

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        logging.getLogger(__name__).error("Unexpected error", exc_info=(kind, error, trace))
        window.say(f"Something went wrong, and your data is as it was. The details are in {log}.", Severity.ERROR)

    sys.excepthook = report


class _FileOpener(QObject):
    """macOS hands over a double-clicked project as an event, not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.files.open_paths([Path(event.file())])
        return isinstance(event, QFileOpenEvent)


def run_window(files: Sequence[Path], sample: str | None) -> int:
    application = start_application()
    window = MainWindow()
    report_errors_in(window)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    if sys.platform == "darwin":
        application.installEventFilter(_FileOpener(window))
    window.show()
    if sample:
        window.files.open_sample(samples()[sample])
    else:
        window.files.open_paths(files)
    QTimer.singleShot(300, lambda: warm_up(window))
    return application.exec()


def warm_up(window: MainWindow) -> None:
    """What the first plan needs is loaded while the user looks at the start page."""
    window.runner.warm_up()
    load_charts()
