"""Choosing which of a column's values to show."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from supplier_desk.tables.fields import Cell, Column
from supplier_desk.ui.data.entry import shown
from supplier_desk.ui.data.table_model import sort_key
from supplier_desk.ui.parts.widgets import STRETCH, button, column, row

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class FilterDialog(QDialog):
    def __init__(self, parent: QWidget, field: Column, values: set[Cell | None], chosen: set[Cell | None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Filter by {field.label}")
        self.list = QListWidget()
        self.list.setAccessibleName("Values to show")
        self.list.setUniformItemSizes(True)
        self._entries: list[tuple[Cell | None, QListWidgetItem]] = []
        for value in sorted(values, key=sort_key):
            item = QListWidgetItem(shown(field, value) or "(blank)", self.list)
            item.setCheckState(_CHECKED if value in chosen else _UNCHECKED)
            self._entries.append((value, item))
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.textChanged.connect(self._narrow)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        all_or_none = row(
            button("All", lambda: self._set_all(_CHECKED)), button("None", lambda: self._set_all(_UNCHECKED)), STRETCH
        )
        self.setLayout(column(self.search, self.list, all_or_none, buttons, margin=10))

    def chosen(self) -> set[Cell | None]:
        return {value for value, item in self._entries if item.checkState() is _CHECKED and not item.isHidden()}

    def _narrow(self, text: str) -> None:
        for _, item in self._entries:
            item.setHidden(text.casefold() not in item.text().casefold())

    def _set_all(self, state: Qt.CheckState) -> None:
        for _, item in self._entries:
            item.setCheckState(state)
