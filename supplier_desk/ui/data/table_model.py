"""One of the project's tables for Qt, sorted and filtered for viewing only."""

from collections.abc import Mapping, Sequence
from itertools import chain, product
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QFont

from supplier_desk.tables.cells import as_text
from supplier_desk.tables.fields import NUMERIC, Cell, Column, Kind
from supplier_desk.tables.problems import Problem, Severity
from supplier_desk.tables.project import Table
from supplier_desk.tables.schema import TABLES
from supplier_desk.tables.settings import column_in_row
from supplier_desk.ui.data.entry import editable, read_entries, shown
from supplier_desk.ui.data.money import Money
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.problem_list import ROOT, Index, Role
from supplier_desk.ui.parts.theme import tint
from supplier_desk.ui.parts.widgets import on_screen, tooltip

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
# Looking up an enum's member takes longer than the rest of data(), which runs seven times for each cell drawn.
_DISPLAY, _EDIT, _ALIGNMENT, _BACKGROUND, _TIP = (
    int(role)
    for role in (Role.DisplayRole, Role.EditRole, Role.TextAlignmentRole, Role.BackgroundRole, Role.ToolTipRole)
)


class TableModel(QAbstractTableModel):
    """Below the rows there is always a blank one, and typing in it adds a row."""

    columns_changed = Signal()

    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document)
        self.document = document
        self.schema = TABLES[name]
        self.table = Table()
        self.columns: list[Column] = []
        self.order: list[int] = []
        """The table's row for each row shown."""
        self.sorting: tuple[str, bool] | None = None
        """The column, and whether it is sorted downwards."""
        self.filter_text = ""
        self.filters: dict[str, set[Cell | None]] = {}
        self._shows_all = False
        self._model_name = ""
        self._is_editing = False
        self._money = Money(document.data, name)
        self._marks: dict[tuple[int | None, str | None], Problem] = {}
        document.changed.connect(self._follow)
        document.replaced.connect(self.start_afresh)
        document.problems_changed.connect(self._mark_problems)
        self.start_afresh()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def cells(self, row: int) -> Mapping[str, Cell]:
        return self.table.rows[self.order[row]].cells if row < len(self.order) else {}

    def cell(self, row: int, position: int) -> tuple[Column, Cell | None]:
        cells, name = self.cells(row), self.columns[position].name
        return column_in_row(self.schema, name, cells), cells.get(name)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        row = index.row()
        if role == _DISPLAY:
            return self.text(row, index.column())
        if role == _EDIT:
            return editable(*self.cell(row, index.column()))
        if role == _ALIGNMENT:
            return _RIGHT if isinstance(self.cell(row, index.column())[1], float) else _LEFT
        if role in (_BACKGROUND, _TIP) and row < len(self.order):
            problem = self._marks.get((self.order[row], self.columns[index.column()].name))
            if problem:
                return tint(problem.severity) if role == _BACKGROUND else tooltip(on_screen(problem.message))
            if role == _TIP and (text := self.derivation(row, index.column())):
                return tooltip(text)
        return None

    def text(self, row: int, position: int) -> str:
        column, value = self.cell(row, position)
        if column.name == "item" and isinstance(value, str) and self.schema.name != "items":
            description = self.document.descriptions.get(value.casefold())
            return f"{value} · {description}" if description else value
        currency = (
            self._money.for_row(self.cells(row)) if column.kind is Kind.MONEY and isinstance(value, float) else ""
        )
        return f"{shown(column, value)} {currency}" if currency else shown(column, value)

    def derivation(self, row: int, position: int) -> str:
        is_price = self.schema.name in ("offers", "price_breaks") and self.columns[position].name == "price"
        return self._money.derivation(self.order[row]) if is_price and 0 <= row < len(self.order) else ""

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        column = self.columns[index.column()]
        self.enter(f"Edit {column.label}", {index.row(): {column.name: str(value)}})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation is Qt.Orientation.Vertical:
            if role != _DISPLAY:
                return None
            return str(self.order[section] + 1) if section < len(self.order) else "+"
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _DISPLAY:
            currency = self._money.for_all if column.kind is Kind.MONEY else ""
            heading = f"{column.label} ({f'{currency} {column.unit}'.strip()})" if currency else column.heading
            return heading + (" *" if column.required else "") + (" (filtered)" if column.name in self.filters else "")
        if role == _TIP:
            default = "" if column.default is None else f" Blank means {shown(column, column.default)}."
            return tooltip(f"{column.help}{default}{' Required.' if column.required else ''}")
        if role == Role.FontRole and column.required:
            font = QFont()
            font.setBold(True)
            return font
        if role != _ALIGNMENT:
            return None
        return _RIGHT if column.kind in NUMERIC else _LEFT

    def enter(self, text: str, entries: Mapping[int, Mapping[str, str]]) -> None:
        """Type texts into shown rows, as one undo step. Rows past the last are added."""
        has_sign = any(
            not t.isascii() or not t.replace(".", "").isalnum() for e in entries.values() for t in e.values()
        )
        currency = (
            self.document.data.sign_allowed_in(self.schema.name)
            if has_sign and "currency" not in self.schema.by_name
            else ""
        )
        changes = read_entries(self.schema, list(entries.values()), [self.cells(row) for row in entries], currency)
        self.change(text, dict(zip(entries, changes, strict=True)))

    def change(self, text: str, changes: Mapping[int, Mapping[str, Cell | None]]) -> None:
        count, by_row = len(self.order), {}
        added = (cells for row, cells in sorted(changes.items()) if row >= count and set(cells.values()) - {None})
        by_row = {self.order[row]: cells for row, cells in changes.items() if row < count}
        by_row |= dict(enumerate(added, len(self.table.rows)))
        shown_columns = {column.name for column in self.columns}
        # As in a spreadsheet, an edited row stays where it is, whatever the sorting and the filter say.
        self._is_editing = all(cells.keys() <= shown_columns for cells in by_row.values())
        try:
            self.replace_table(text, self.table.with_cells(by_row))
        finally:
            self._is_editing = False

    def replace_table(self, text: str, table: Table) -> None:
        self.document.edit(text, self.document.project.with_table(self.schema.name, table))

    def position_of(self, name: str | None) -> int | None:
        return next((at for at, column in enumerate(self.columns) if column.name == name), None)

    def arrange(self, sorting: tuple[str, bool] | None, text: str, filters: dict[str, set[Cell | None]]) -> None:
        self.sorting, self.filter_text, self.filters = sorting, text, filters
        self._rebuild(self.columns)

    def show_all_columns(self, shows_all: bool) -> None:
        self._shows_all = shows_all
        self._rebuild(self._wanted_columns([]))

    def reveal_column(self, name: str) -> None:
        if self.position_of(name) is None and name in self.schema.by_name:
            self._rebuild([*self.columns, self.schema.column(name)])

    def start_afresh(self) -> None:
        columns = self._wanted_columns([])
        is_arranged = self.sorting or self.filter_text or self.filters or self._marks
        if is_arranged or columns != self.columns or self.table is not self.document.project[self.schema.name]:
            self.sorting, self.filter_text, self.filters, self._marks = None, "", {}, {}
            self._rebuild(columns)
        self.columns_changed.emit()

    def _wanted_columns(self, present: Sequence[Column]) -> list[Column]:
        """The filled columns first, then the others that the model reads. Those shown already keep their places."""
        project, name, model = self.document.project, self.schema.name, self.document.model
        self._model_name = model.name
        read = self.schema.by_name if self._shows_all or name not in model.reads else model.columns(name)
        kept = [c.name for c in present if c.name in self.schema.by_name or c.name in project[name].own_columns]
        names = [*kept, *project.columns(name), *(column for column in self.schema.by_name if column in read)]
        return [self.schema.column(column) for column in dict.fromkeys(names)]

    def _follow(self) -> None:
        table, self._money = self.document.project[self.schema.name], Money(self.document.data, self.schema.name)
        if self._is_editing:
            added = range(len(self.table.rows), len(table.rows))
            self.table = table
            if added:
                # The blank row that was typed in becomes the first new one, so the cursor stays on it.
                self.beginInsertRows(ROOT, len(self.order) + 1, len(self.order) + len(added))
                self.order += added
                self.endInsertRows()
            self._repaint()
        elif table is not self.table or self._model_name != self.document.model.name:
            is_new = self._model_name != self.document.model.name or not (self.table.rows and table.rows)
            self._rebuild(self._wanted_columns([] if is_new else self.columns))

    def _rebuild(self, columns: list[Column]) -> None:
        has_other_columns = columns != self.columns
        self.beginResetModel()
        table = self.document.project[self.schema.name]
        if len(table.rows) != len(self.table.rows):
            self._marks = {}
        self.table, self.columns = table, columns
        names = {column.name for column in columns}
        self.filters = {name: values for name, values in self.filters.items() if name in names}
        self.sorting = self.sorting if self.sorting and self.sorting[0] in names else None
        self.order = self._sorted(self._filtered())
        self.endResetModel()
        if has_other_columns:
            self.columns_changed.emit()

    def _filtered(self) -> list[int]:
        rows, order = self.table.rows, list(range(len(self.table.rows)))
        for name, values in self.filters.items():
            order = [at for at in order if rows[at].cells.get(name) in values]
        if self.filter_text:
            matching = self.values_containing(self.filter_text)
            order = [at for at in order if not matching.isdisjoint(rows[at].cells.items())]
        return order

    def values_containing(self, text: str) -> set[tuple[str, Cell]]:
        """The (column, value) pairs of the table in which the text occurs."""
        wanted, by_name = text.casefold(), {column.name: column for column in self.columns}
        could_be_number = all(sign in "0123456789.,-%" for sign in wanted)
        rows = self.table.rows
        if could_be_number or self.schema.name == "settings":
            pairs = {pair for row in rows for pair in row.cells.items() if pair[0] in by_name}
        else:  # the distinct texts are few, and quick to find
            texts = (
                v for v in set(chain.from_iterable(row.cells.values() for row in rows)) if not isinstance(v, float)
            )
            loose = wanted.replace("_", " ")
            pairs = set(product(by_name, [v for v in texts if loose in as_text(v).replace("_", " ").casefold()]))
        described = {key for key, description in self.document.descriptions.items() if wanted in description.casefold()}
        items = {row.cells.get("item", "") for row in rows} if described else set()
        return {("item", item) for item in items if str(item).casefold() in described} | {
            (name, value)
            for name, value in pairs
            if any(wanted in show(by_name[name], value).casefold() for show in (editable, shown))
        }

    def _sorted(self, order: list[int]) -> list[int]:
        """Numbers, then text, then blanks, as Excel has it."""
        if not self.sorting:
            return order
        name, downwards = self.sorting
        values = [row.cells.get(name) for row in self.table.rows]
        distinct = set(values) - {None}
        periods = {p: at for at, p in enumerate(self.document.data.period_names.values())} if name == "period" else {}
        ranked = sorted(distinct, key=lambda value: sort_key(value, periods), reverse=downwards)
        ranks = {value: rank for rank, value in enumerate([*ranked, None])}
        return sorted(order, key=lambda at: ranks[values[at]])

    def _mark_problems(self) -> None:
        self._marks = {}
        for problem in (one for entry in self.document.problems for one in (entry, *entry.others)):
            if problem.place and problem.table == self.schema.name and problem.severity is not Severity.NOTICE:
                self._marks.setdefault((problem.place.row, problem.place.column), problem)
        self._repaint()

    def _repaint(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.order), len(self.columns) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Vertical, len(self.order), len(self.order))


def sort_key(value: Cell | None, known: Mapping[str, int] | None = None) -> tuple[int, float, str]:
    if isinstance(value, float):
        return 0, value, ""
    text = "" if value is None else as_text(value)
    return 1, (known or {}).get(text, float("inf")), text.casefold()
