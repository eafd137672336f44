"""Small building blocks. Labels made here show users' text as text, never as HTML."""

import re
from collections.abc import Callable
from html import escape

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QFont, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QCompleter,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from supplier_desk.tables.problems import Severity
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import SETTINGS

_NAMES_FOR_SCRIPTS = {*SETTINGS, *(name for table in TABLES.values() for name in table.by_name)}
STRETCH = None
Part = QWidget | QLayout | None


def label(text: str = "", *, size: float = 1, bold: bool = False, muted: bool = False, wrap: bool = True) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setObjectName("muted" if muted else "")
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * size)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    widget.setFont(font)
    return widget


def on_screen(message: str) -> str:
    """A message gives a column's name for scripts after its label: 'lead time (lead_time)'. The window needs none."""
    return re.sub(r" \((\w+)\)", lambda found: "" if found[1] in _NAMES_FOR_SCRIPTS else found[0], message)


def tooltip(text: str) -> str:
    return f"<qt>{escape(text).replace(chr(10), '<br>')}</qt>"


def literal(text: str) -> str:
    """For buttons, tabs and menus, in which & would mark a shortcut."""
    return text.replace("&", "&&")


def button(text: str, clicked: Callable[[], object], *, primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setObjectName("primary" if primary else "")
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: clicked())
    return widget


def search_field(name: str) -> QLineEdit:
    field = QLineEdit(placeholderText=name, clearButtonEnabled=True)
    field.setAccessibleName(name)
    field.setMaximumWidth(170)
    return field


def action(
    owner: QObject, text: str, triggered: Callable[[], object], shortcut: QKeySequence.StandardKey | str = ""
) -> QAction:
    made = QAction(text, owner)
    made.setShortcut(QKeySequence(shortcut))
    made.triggered.connect(lambda: triggered())
    return made


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def row(*parts: Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def holder(layout: QLayout, name: str = "") -> QFrame:
    frame = QFrame()
    frame.setObjectName(name)
    frame.setLayout(layout)
    return frame


def card(*parts: Part, spacing: int = 4) -> QFrame:
    return holder(column(*parts, margin=10, spacing=spacing), "card")


def scrolling(layout: QLayout) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(holder(layout))
    return area


def empty_state(title: str, text: str, *buttons: QPushButton) -> QWidget:
    labels = [label(title, size=1.4, bold=True), label(text, muted=True)]
    for widget in labels:
        widget.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return holder(column(STRETCH, *labels, row(STRETCH, *buttons, STRETCH), STRETCH, STRETCH, margin=40, spacing=12))


class Swap(QWidget):
    """Holds one widget at a time, and disposes of the one before."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column()
        self.setLayout(self._layout)
        self.content: QWidget | None = None

    def put(self, content: QWidget) -> None:
        if self.content:
            self._layout.removeWidget(self.content)
            self.content.hide()
            self.content.deleteLater()
        self.content = content
        self._layout.addWidget(content)


class SearchBox(QComboBox):
    """A list in which typing any part of an entry finds it."""

    def __init__(self) -> None:
        super().__init__(editable=True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        completer, field = self.completer(), self.lineEdit()
        assert completer and field
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        field.setPlaceholderText("Type to search")
        # Text that names no entry must not stand there as if it had been taken.
        field.editingFinished.connect(self._show_chosen)

    def _show_chosen(self) -> None:
        if not QApplication.activePopupWidget():
            self.setEditText(self.itemText(self.currentIndex()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past it must not change it


class Banner(QFrame):
    """A message in place of a dialog."""

    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label()
        layout = row(self.message, *buttons, margin=7)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, severity: Severity = Severity.NOTICE) -> None:
        self.message.setText(on_screen(text))
        self.setProperty("severity", severity.value)
        self.style().polish(self)
        self.setVisible(bool(text))
