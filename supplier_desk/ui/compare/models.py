"""The comparison for Qt: its rows, sorted and filtered for viewing only, and the sums below them."""

from collections.abc import Callable, Sequence
from enum import Enum
from functools import cache, lru_cache
from textwrap import wrap
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QApplication, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import REFERENCES, Comparison, Quote
from supplier_desk.analysis.comparing.sheet import TOTAL, Awards, Sum, reference_total
from supplier_desk.exhibits import Field, Style, Styled, Value
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.project import Project
from supplier_desk.ui.parts.problem_list import ROOT, Index, Role
from supplier_desk.ui.parts.theme import muted, tint
from supplier_desk.ui.parts.widgets import tooltip

# Looking up an enum's member takes longer than the rest of data(), which runs seven times for each cell drawn.
_DISPLAY, _ALIGNMENT, _BACKGROUND, _FOREGROUND, _FONT, _TIP = (
    int(role)
    for role in (Role.DisplayRole, Role.TextAlignmentRole, Role.BackgroundRole, Role.ForegroundRole, Role.FontRole,
                 Role.ToolTipRole)
)  # fmt: skip
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LOWEST_TINT, _AWARD_TINT = QColor(0, 158, 115, 45), QColor(0, 114, 178, 70)
_SELECTED = QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus
_CELLS_KEPT = 20_000
_MONEY = Field("", Style.MONEY)
_HEADING_LETTERS = 22


class Showing(Enum):
    UNIT_PRICE = "Unit prices"
    TOTAL = "Line totals"
    DISTANCE = "Distance from the lowest"


class Heading(NamedTuple):
    label: str
    of_item: Callable[[str], Value] | None = None
    """For a column that describes the item."""
    reference: str = ""
    supplier: str = ""


@cache
def _bold() -> QFont:
    font = QFont()
    font.setBold(True)
    return font


class GridModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.comparison = Comparison(Project())
        self.headings: list[Heading] = []
        self.key_columns = 1
        self.items: list[str] = []
        """Those shown, in their order."""
        self.showing = Showing.UNIT_PRICE
        self.sorting: tuple[Heading, bool] | None = None
        """The column, and whether it is sorted downwards."""
        self.filter_text = ""
        self.filters: dict[str, set[Any]] = {}
        """The values to show, by the column's label."""
        self.wanted: dict[str, None] = {}
        """The items in view whose rows are not worked out yet."""
        self._awards: Awards = ()
        self._cells: dict[tuple[int, int], dict[int, Any]] = {}
        self.take_colours()

    def take_colours(self) -> None:
        """Asking Qt for them takes longer than drawing a cell."""
        self.muted, self.ink = muted(), QApplication.palette().text().color()
        self._cells.clear()

    def show(self, comparison: Comparison) -> None:
        data = comparison.data
        self.beginResetModel()
        self.comparison = comparison
        self.wanted.clear()
        keys = [Heading("Item", data.item_name)]
        if data.descriptions:
            keys.append(Heading("Description", data.descriptions.get))
        keys.append(Heading("Quantity", lambda item: Styled(comparison.bids.needs[item], Style.NUMBER)))
        if comparison.has_units:
            keys.append(Heading("Unit", data.unit))
        self.key_columns, self.headings = len(keys), keys
        if "category" in data.project["items"].filled_columns():
            self.headings.append(Heading("Category", lambda item: data.items[item].text("category")))
        self.headings += [Heading(REFERENCES[column], reference=column) for column in comparison.references]
        self.headings += [Heading(data.supplier_name(key), supplier=key) for key in comparison.suppliers]
        labels = {heading.label: heading for heading in self.headings}
        self.filters = {label: values for label, values in self.filters.items() if label in labels}
        if self.sorting:
            self.sorting = (labels[self.sorting[0].label], self.sorting[1]) if self.sorting[0].label in labels else None
        self._arrange()
        self.endResetModel()

    def arrange(self, sorting: tuple[Heading, bool] | None, text: str, filters: dict[str, set[Any]]) -> None:
        self.beginResetModel()
        self.sorting, self.filter_text, self.filters = sorting, text, filters
        self._arrange()
        self.endResetModel()

    def _arrange(self) -> None:
        items = self.comparison.items
        for heading in self.headings:
            if heading.label in self.filters:
                items = [item for item in items if self.plain(item, heading) in self.filters[heading.label]]
        if self.filter_text:
            items = [item for item in items if self.mentions(item, self.filter_text)]
        if self.sorting:
            values = {item: self.plain(item, self.sorting[0]) for item in items}
            figures = [item for item in items if isinstance(values[item], float)]
            words = [item for item in items if isinstance(values[item], str)]
            figures.sort(key=lambda item: float(values[item] or 0), reverse=self.sorting[1])
            words.sort(key=lambda item: str(values[item]).casefold(), reverse=self.sorting[1])
            items = [*figures, *words, *(item for item in items if values[item] is None)]
        self.items, self._cells = items, {}

    def mentions(self, item: str, text: str) -> bool:
        words = (heading.of_item(item) for heading in self.headings if heading.of_item)
        return any(isinstance(word, str) and text.casefold() in word.casefold() for word in words)

    def restyle(self, showing: Showing, awards: Awards) -> None:
        self.showing, self._awards, self._cells = showing, awards, {}
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.items) - 1, len(self.headings) - 1))

    def value(self, item: str, heading: Heading) -> Value:
        if heading.of_item:
            return heading.of_item(item)
        if heading.supplier:
            return self._of_quote(self.comparison.quote(item, heading.supplier))
        total = reference_total(self.comparison, item, heading.reference)
        if total is None or self.showing is Showing.TOTAL:
            return None if total is None else Styled(total, Style.MONEY)
        if self.showing is Showing.UNIT_PRICE:
            return Styled(total / self.comparison.bids.needs[item], Style.PRICE)
        lowest = next((quote.bid for quote in self.comparison.row(item).values() if quote.is_lowest), None)
        return Styled(total / lowest.total - 1, Style.PERCENT) if lowest and lowest.total else None

    def _of_quote(self, quote: Quote) -> Value:
        if not quote.bid:
            return quote.absence
        if self.showing is Showing.DISTANCE and quote.distance is not None:
            return Styled(quote.distance, Style.PERCENT)
        if self.showing is Showing.UNIT_PRICE:
            return Styled(quote.bid.unit_price, Style.PRICE)
        return Styled(quote.bid.total, Style.MONEY)

    def plain(self, item: str, heading: Heading) -> str | float | None:
        value = self.value(item, heading)
        return float(value.value) if isinstance(value, Styled) else value or None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        place = index.row(), index.column()
        if role == _TIP:
            item, heading = self.items[place[0]], self.headings[place[1]]
            lines = self.comparison.explanation(item, heading.supplier) if heading.supplier else [self.data(index)]
            return tooltip("\n".join(lines)) if any(lines) else None
        return self.cell(*place).get(role)

    def cell(self, row: int, position: int) -> dict[int, Any]:
        """What it gives for each role."""
        if (row, position) not in self._cells:
            if len(self._cells) > _CELLS_KEPT:
                self._cells.clear()
            self._cells[row, position] = self._cell(self.items[row], self.headings[position])
        return self._cells[row, position]

    def _cell(self, item: str, heading: Heading) -> dict[int, Any]:
        value = self.value(item, heading)
        text = _text(value)
        if not heading.supplier:
            return {_DISPLAY: text, _ALIGNMENT: _RIGHT if isinstance(value, Styled) else _LEFT}
        quote, is_awarded = self.comparison.quote(item, heading.supplier), (item, heading.supplier) in self._awards
        cell: dict[int, Any] = {_DISPLAY: f"{quote.marks(is_awarded)} {text}".lstrip(), _ALIGNMENT: _RIGHT}
        if not quote.bid:
            cell[_FOREGROUND] = self.muted
        if quote.is_lowest:
            cell |= {_FONT: _bold(), _BACKGROUND: _LOWEST_TINT}
        if is_awarded:
            cell[_BACKGROUND] = _AWARD_TINT
        if quote.doubt or quote.ended_on:
            cell[_BACKGROUND] = tint(Severity.WARNING)
        return cell

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation is Qt.Orientation.Vertical or section >= len(self.headings):
            return None
        heading = self.headings[section]
        failure = self.comparison.not_qualified.get(heading.supplier, "")
        if role == _DISPLAY:
            if failure:
                remark = "\n(not qualified)"
            elif heading.reference:
                remark = "\n(no bidder)"
            else:
                remark = ""
            return _in_two_lines(heading.label) + (" (filtered)" if heading.label in self.filters else "") + remark
        if role == _TIP:
            return tooltip(f"{heading.label}\n{failure}".strip())
        if role == _ALIGNMENT:
            return _LEFT if heading.of_item and heading.label != "Quantity" else _RIGHT
        return None


@lru_cache(maxsize=2000)
def _in_two_lines(label: str) -> str:
    return "\n".join(wrap(label, _HEADING_LETTERS, max_lines=2, placeholder="…"))


def _text(value: Value) -> str:
    if isinstance(value, Styled) and value.style is Style.PERCENT:
        return ("+" if value.value >= 0.0005 else "") + wording.percent(value.value, 1)
    return _MONEY.show(value)


class CellPainter(QStyledItemDelegate):
    """Qt's own would ask the model seven times for each cell, which makes a jump through a wide grid stall."""

    def __init__(self, model: GridModel) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if option.state & _SELECTED or not self._model.headings[index.column()].supplier:
            super().paint(painter, option, index)
            return
        if not self._model.comparison.has_row(item := self._model.items[index.row()]):
            self._model.wanted[item] = None  # a page of rows takes too long to work out while it is drawn
            return
        cell, place = self._model.cell(index.row(), index.column()), option.rect
        if _BACKGROUND in cell:
            painter.fillRect(place, cell[_BACKGROUND])
        painter.setFont(cell.get(_FONT, option.font))
        painter.setPen(cell.get(_FOREGROUND) or self._model.ink)
        painter.drawText(place.adjusted(3, 0, -3, 0), _RIGHT, cell[_DISPLAY])


class SumsModel(QAbstractTableModel):
    """Has the grid's columns."""

    def __init__(self, grid: GridModel) -> None:
        super().__init__(grid)
        self._grid = grid
        self.sums: Sequence[Sum] = ()

    def show(self, sums: Sequence[Sum]) -> None:
        self.beginResetModel()
        self.sums = sums
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.sums)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self._grid.columnCount(parent)

    def value(self, row: int, position: int) -> Value:
        one, heading = self.sums[row], self._grid.headings[position]
        if position == 0:
            return one.label
        return one.bidders.get(heading.supplier) if heading.supplier else one.references.get(heading.reference)

    def text(self, row: int, position: int) -> str:
        return _text(self.value(row, position))

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _FONT and self.sums[index.row()].label in (TOTAL, "Rank"):
            return _bold()
        if role != _ALIGNMENT:
            return None
        return _RIGHT if index.column() else _LEFT
