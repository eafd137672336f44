"""Drawing needs a Qt application. A calling program's environment and message handler stay as they are."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication


@contextmanager
def quiet_application() -> Iterator[None]:
    """The off-screen platform remarks on every chart, which is kept quiet while this lasts."""
    before = qInstallMessageHandler(lambda *_: None)
    try:
        if not QApplication.instance():
            # Elsewhere, only the desktop's own platform knows the fonts.
            platform = ["-platform", "offscreen"] if sys.platform.startswith("linux") else []
            QApplication(["supplier-desk", *platform])
        yield
    finally:
        qInstallMessageHandler(before)
