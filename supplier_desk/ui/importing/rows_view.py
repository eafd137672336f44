"""A sheet as it is in the file, with a tick for each row that is read."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTableView

from supplier_desk.importing.rows import NO_PRICE
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Severity, column_letters
from supplier_desk.ui.problem_list import ROOT, Index, Role
from supplier_desk.ui.theme import tint


class RowsModel(QAbstractTableModel):
    ticked = Signal(int, bool)

    sheet: Sheet
    indexes: Sequence[int] = ()
    _read: frozenset[int] = frozenset()

    def show_rows(self, sheet: Sheet, indexes: Sequence[int]) -> None:
        self.beginResetModel()
        self.sheet, self.indexes = sheet, indexes
        self._read = frozenset(sheet.body.indexes).difference(sheet.body.skipped)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.indexes)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() or not self.indexes else len(self.sheet.grid.columns) + 1

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or not self.indexes:
            return None
        if orientation is Qt.Orientation.Vertical:
            return str(self.indexes[section] + self.sheet.grid.first_line) if section < len(self.indexes) else None
        return column_letters(section - 1) if section else "Row"

    def _state(self, at: int) -> str:
        if reason := self.sheet.body.skipped.get(at):
            return f"Skipped: {reason}"
        if at in self._read or not self.sheet.body.columns:
            return "Read" if at in self._read else ""
        return (
            "Headings"
            if at == self.sheet.layout.heading_row
            else "Above the headings" * (at < self.sheet.layout.heading_row)
        )

    def _can_be_ticked(self, index: Index) -> bool:
        at = self.indexes[index.row()]
        return index.column() == 0 and (at in self._read or self.sheet.body.skipped.get(at, NO_PRICE) != NO_PRICE)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        at = self.indexes[index.row()]
        if role == Role.DisplayRole:
            return as_text(self.sheet.grid.columns[index.column() - 1][at]) if index.column() else self._state(at)
        if role == Role.CheckStateRole and self._can_be_ticked(index):
            return Qt.CheckState.Checked if at in self._read else Qt.CheckState.Unchecked
        if role == Role.FontRole and at == self.sheet.layout.heading_row:
            font = QFont()
            font.setBold(True)
            return font
        return tint(Severity.WARNING) if role == Role.BackgroundRole and at in self.sheet.body.skipped else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsUserCheckable if index.isValid() and self._can_be_ticked(index) else flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            self.ticked.emit(self.indexes[index.row()], Qt.CheckState(value) is Qt.CheckState.Checked)
        return role == Role.CheckStateRole


class RowsView(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.rows = RowsModel(self)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def show_rows(self, sheet: Sheet, indexes: Sequence[int]) -> None:
        current, scrolled = self.currentIndex().row(), self.verticalScrollBar().value()
        self.rows.show_rows(sheet, indexes)
        self.setColumnWidth(0, self.fontMetrics().horizontalAdvance("Skipped: the headings again") + 36)
        self.setCurrentIndex(self.rows.index(current, 0))
        self.verticalScrollBar().setValue(scrolled)
