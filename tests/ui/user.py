"""Works the window as a person does: by clicks and keys."""

import os
from contextlib import contextmanager

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QTabBar

PATIENCE = int(os.environ.get("PATIENCE_MS", 60_000))


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.document = qtbot, window, window.document

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        window = self.window
        workers = [
            window.runner,
            window.scenarios_page,
            window.exports.runner,
            *(o.background for o in (window.files, window.portfolio_page, window.data_page.history, window.awarding)),
            window.report_page.jobs,
            window.compare_page,
        ]
        self.until(lambda: not (any(worker.is_busy for worker in workers) or self.document.is_checking))
        self.qtbot.wait(5)

    def open(self, project, table=None):
        self.document.open(project, "Test")
        self.settle()
        if table:
            self.window.data_page.show_table(table)

    def click(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        found = [b for b in buttons if b.isVisible() and b.text().replace("&", "").startswith(text)]
        assert found and found[-1].isEnabled(), f"no button {text} to click"
        QTest.mouseClick(
            found[-1],
            Qt.LeftButton,
            pos=QPoint(8, found[-1].height() // 2) if found[-1].isCheckable() else found[-1].rect().center(),
        )

    def page(self, name):
        sidebar = self.window.sidebar
        place = sidebar.visualItemRect(sidebar.findItems(name, Qt.MatchExactly)[0]).center()
        QTest.mouseClick(sidebar.viewport(), Qt.LeftButton, pos=place)
        self.until(lambda: not (self.window.report_page.jobs.is_busy or self.window.compare_page.is_busy))
        self.qtbot.wait(5)

    def tab(self, text):
        for bar in (bar for bar in self.window.findChildren(QTabBar) if bar.isVisible()):
            for at in (at for at in range(bar.count()) if bar.tabText(at).startswith(text)):
                QTest.mouseClick(bar, Qt.LeftButton, pos=bar.tabRect(at).center())
                self.qtbot.wait(5)
                return
        raise AssertionError(f"no tab {text}")

    def visible(self, kind):
        return [widget for widget in self.window.findChildren(kind) if widget.isVisible()]

    def reads(self, within=None):
        return "\n".join(label.text() for label in (within or self.window).findChildren(QLabel) if label.isVisible())

    @property
    def view(self):
        return self.window.data_page.editor.view

    def cell(self, row, column, modifier=Qt.NoModifier):
        index = self.view.grid.index(row, self.view.grid.position_of(column))
        self.view.scrollTo(index)
        self.view.setFocus()
        QTest.mouseClick(self.view.viewport(), Qt.LeftButton, modifier, self.view.visualRect(index).center())

    def column(self, name):
        grid = self.view.grid
        return [grid.index(row, grid.position_of(name)).data() for row in range(len(grid.order))]

    def _focus(self):
        return QApplication.activePopupWidget() or QApplication.focusWidget() or self.window

    def type(self, text):
        for letter in text:
            QTest.keyClick(self._focus(), {"\n": Qt.Key_Return, "\t": Qt.Key_Tab}.get(letter, letter))
            QApplication.processEvents()

    def press(self, keys):
        combination = QKeySequence(keys)[0]
        QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    @contextmanager
    def answering(self, *answers):
        """Each answer is called with the next dialog that opens."""
        waiting, failures, timer = list(answers), [], QTimer(interval=10)

        def look():
            if waiting and (dialog := QApplication.activeModalWidget()):
                try:
                    waiting.pop(0)(dialog)
                except Exception as failure:
                    failures.append(failure)
                    dialog.reject()

        timer.timeout.connect(look)
        timer.start()
        yield
        self.until(lambda: not waiting or failures)
        timer.stop()
        if failures:
            raise failures[0]
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def choosing(self, path):
        def answer(dialog):
            field = dialog.findChild(QLineEdit, "fileNameEdit")
            field.setText(str(path))
            QTest.keyClick(field, Qt.Key_Return)

        return answer

    def clicking(self, text):
        return lambda dialog: self.click(text, dialog)
