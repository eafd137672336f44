import gc
import multiprocessing

import pytest
from PySide6.QtCore import QSettings, QThread
from PySide6.QtWidgets import QApplication

from supplier_desk.ui.files import safekeeping
from supplier_desk.ui.main_window import MainWindow
from tests.ui.user import User


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    """A person at a fresh window. Afterwards no thread or process may be left."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    QApplication.setOrganizationName("Supplier Desk tests")
    monkeypatch.setenv("SUPPLIER_DESK_DECIMAL_MARK", ".")
    monkeypatch.setattr(safekeeping, "data_folder", lambda: tmp_path / "data")
    gc.disable()  # as in the application: Qt objects must not be collected on a background thread
    window = MainWindow()
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    yield User(qtbot, window)
    window.finish_editing()
    window.document.undo_stack.setClean()
    assert window.close()
    assert not [thread for thread in window.findChildren(QThread) if thread.isRunning()]
    assert not multiprocessing.active_children()
    QApplication.clipboard().clear()
    window.deleteLater()
    qtbot.wait(1)
    gc.enable()
