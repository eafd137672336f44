"""Showing a table's description: read-only, sortable, and ready to copy."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QFont, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView, QWidget

from supplier_desk.exhibits import Listing, Style, Styled, Value, in_currency
from supplier_desk.tables.numbers import plain
from supplier_desk.ui.data.clipboard import copy_block
from supplier_desk.ui.parts.keyed_table import KeyedTable
from supplier_desk.ui.parts.problem_list import ROOT, Index, Role
from supplier_desk.ui.parts.widgets import action, column, label, tooltip
from supplier_desk.wording import decimal_mark

_WIDEST, _MOST_WRAPPED = 240, 150


class ListingModel(QAbstractTableModel):
    def __init__(self, parent: QWidget, listing: Listing) -> None:
        super().__init__(parent)
        self.listing = listing
        self.order = list(range(len(listing.rows)))
        self._totals = listing.totals()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + bool(self._totals)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.listing.fields)

    def value(self, row: int, position: int) -> Value:
        return (self.listing.rows[self.order[row]] if row < len(self.order) else self._totals or [])[position]

    def detail(self, index: Index) -> str:
        value = self.value(index.row(), index.column()) if index.isValid() else None
        return value.detail if isinstance(value, Styled) else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.ToolTipRole):
            text = self.listing.fields[index.column()].show(self.value(index.row(), index.column()))
            tip = self.detail(index) or (text if len(text) > 30 else "")
            if role == Role.DisplayRole:
                return text
            return tooltip(tip) if tip else None
        if role == Role.FontRole and index.row() == len(self.order):
            font = QFont()
            font.setBold(True)
            return font
        return self._alignment(index.column()) if role == Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return None
        if role == Role.DisplayRole:
            return self.listing.fields[section].heading
        return self._alignment(section) if role == Role.TextAlignmentRole else None

    def _alignment(self, position: int) -> Qt.AlignmentFlag:
        is_text = self.listing.fields[position].style is Style.TEXT
        return Qt.AlignmentFlag.AlignVCenter | (Qt.AlignmentFlag.AlignLeft if is_text else Qt.AlignmentFlag.AlignRight)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        def key(row: int) -> tuple[bool, float, str]:
            value, _ = self.listing.fields[column].styled(self.listing.rows[row][column])
            return (False, value, "") if isinstance(value, int | float) else (True, 0, (value or "").casefold())

        if column >= 0:
            self.beginResetModel()
            self.order.sort(key=key, reverse=order is Qt.SortOrder.DescendingOrder)
            self.endResetModel()


class ListingView(QWidget):
    def __init__(self, listing: Listing, currency: str = "") -> None:
        """`currency` is home money, for the headings."""
        super().__init__()
        self.model = ListingModel(self, in_currency(listing, currency) if currency else listing)
        self.table = table = KeyedTable()
        table.key_columns = listing.key_columns
        table.setAccessibleName(listing.title)
        table.setModel(self.model)
        table.setAlternatingRowColors(True)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        table.horizontalHeader().setHighlightSections(False)
        table.setSortingEnabled(True)
        self._fit_columns()
        copy = action(table, "Copy", self.copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        table.addAction(copy)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._detail = label(bold=True)
        notes = [label(listing.note, muted=True)] if listing.note else []
        self.box = column(table, self._detail, *notes, margin=8, spacing=6)
        self.setLayout(self.box)
        self._detail.hide()
        table.selectionModel().currentChanged.connect(self._show_detail)

    def _show_detail(self, index: Index) -> None:
        """That of the cell, or else of the price in its row."""
        beside = (self.model.index(index.row(), position) for position in range(self.model.columnCount()))
        text = self.model.detail(index) or next(filter(None, map(self.model.detail, beside)), "")
        self._detail.setText(text)
        self._detail.setVisible(bool(text))

    def _fit_columns(self) -> None:
        listing, measure = self.model.listing, self.fontMetrics().horizontalAdvance
        totals = listing.totals()
        self._wanted = []
        for at, field in enumerate(listing.fields):
            widths = [measure(field.heading) + 12, *(measure(field.show(row[at])) for row in listing.rows[:100])]
            if totals:
                widths.append(round(measure(field.show(totals[at])) * 1.15))
            self._wanted.append(max(widths) + 16)
            self.table.setColumnWidth(at, min(_WIDEST, self._wanted[-1]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Long texts share the spare width, and in a short table wrap if that is not enough."""
        super().resizeEvent(event)
        long = {at: width for at, width in enumerate(self._wanted) if width > _WIDEST}
        spare = self.width() - 44 - sum(width for width in self._wanted if width <= _WIDEST)
        for at, width in long.items():
            self.table.setColumnWidth(at, max(_WIDEST, min(width, spare * width // sum(long.values()))))
        if long and len(self.model.order) <= _MOST_WRAPPED:
            self.table.setWordWrap(True)
            self.table.resizeRowsToContents()

    def selected(self) -> list[int]:
        """The listing's own numbers of the selected rows."""
        rows = sorted(index.row() for index in self.table.selectionModel().selectedRows())
        return [self.model.order[row] for row in rows if row < len(self.model.order)]

    def copy(self) -> None:
        listing = self.model.listing
        block = [[(field.heading, False) for field in listing.fields]]
        for row in self.selected():
            values = (field.styled(cell)[0] for field, cell in zip(listing.fields, listing.rows[row], strict=True))
            block.append(
                [
                    (plain(round(float(v), 9), decimal_mark()), True)
                    if isinstance(v, int | float)
                    else (v or "", False)
                    for v in values
                ]
            )
        copy_block(block)
