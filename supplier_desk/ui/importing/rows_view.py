"""A sheet as it is in the file, with a tick for each row that is read."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QTableView

from supplier_desk.importing.extraction.rows import NO_PRICE
from supplier_desk.importing.layout import FURTHER_QUANTITY, IGNORED, NOT_READ, OWN, role_label
from supplier_desk.importing.layout import Role as ColumnRole
from supplier_desk.importing.sheets import Sheet
from supplier_desk.tables.cells import as_text
from supplier_desk.tables.problems import Severity
from supplier_desk.ui.parts.problem_list import ROOT, Index, Role
from supplier_desk.ui.parts.theme import tint

_COLOURS = {"item": (0, 114, 178), "description": (86, 180, 233), "supplier": (204, 121, 167), "price": (0, 158, 115),
            "quantity": (230, 159, 0), FURTHER_QUANTITY: (230, 159, 0)}  # fmt: skip
_OTHER_ROLES = (140, 140, 140)
_MOST_FITTED = 40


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
        if role == Role.ToolTipRole and orientation is Qt.Orientation.Horizontal and section:
            return "Click to change what this column is read as"
        if role != Role.DisplayRole or not self.indexes:
            return None
        if orientation is Qt.Orientation.Vertical:
            return self.sheet.grid.row_name(self.indexes[section]) if section < len(self.indexes) else None
        return f"{self.sheet.grid.column_name(section - 1)}\n{self._role_name(section - 1)}" if section else "Row"

    def _role(self, position: int) -> ColumnRole:
        layout = self.sheet.layout
        return layout.roles[position] if layout.table != NOT_READ and position < len(layout.roles) else IGNORED

    def _role_name(self, position: int) -> str:
        role = self._role(position)
        return "" if role.column in (OWN, NOT_READ) else role_label(self.sheet.layout.table, role).rpartition(": ")[2]

    def _colour(self, at: int, position: int) -> QColor | None:
        name = self._role(position).column.rpartition(".")[2]
        if name in (OWN, NOT_READ) or not (at in self._read or at == self.sheet.layout.heading_row):
            return None
        return QColor(*_COLOURS.get(name, _OTHER_ROLES), 55)

    def _state(self, at: int) -> str:
        if reason := self.sheet.body.skipped.get(at):
            return f"Skipped: {reason}"
        if at in self._read or not self.sheet.body.columns:
            return "Read" if at in self._read else ""
        if at == self.sheet.layout.heading_row:
            return "Headings"
        return "Above" if at < self.sheet.layout.heading_row else ""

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
        if role != Role.BackgroundRole:
            return None
        if index.column():
            return self._colour(at, index.column() - 1)
        return tint(Severity.WARNING) if at in self.sheet.body.skipped else None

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
        for position in range(min(self.rows.columnCount(), _MOST_FITTED)):
            self.setColumnWidth(position, self._width(position))
        self.setCurrentIndex(self.rows.index(current, 0))
        self.verticalScrollBar().setValue(scrolled)

    def _width(self, position: int) -> int:
        """From the heading and the first rows below it, as a title would make its column far too wide."""
        first = min(self.rows.sheet.layout.heading_row, max(0, self.rows.rowCount() - 1)) if position else 0
        texts = [
            self.rows.index(row, position).data() or "" for row in range(first, min(first + 8, self.rows.rowCount()))
        ]
        texts += self.rows.headerData(position, Qt.Orientation.Horizontal).split("\n")
        return min(170, max(map(self.fontMetrics().horizontalAdvance, texts)) + (20 if position else 40))

    def show_column(self, position: int) -> None:
        self.selectColumn(position + 1)
        first = self.rows.index(max(0, self.rows.sheet.layout.heading_row), position + 1)
        self.scrollTo(first, QTableView.ScrollHint.PositionAtTop)
