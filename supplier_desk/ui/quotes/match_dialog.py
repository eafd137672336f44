"""The step in which a person says which of the buyer's items each supplier's line is."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMargins, QModelIndex, QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QTableView, QWidget

from supplier_desk import wording
from supplier_desk.matching.proposals import MOST_CANDIDATES
from supplier_desk.tables.dataset import Dataset
from supplier_desk.ui.parts.widgets import STRETCH, SearchBox, action, button, column, label, row
from supplier_desk.ui.quotes.match_memory import MatchMemory
from supplier_desk.ui.quotes.match_table import FIRST_PROPOSAL, PRICE, STATE, MatchTable

_KEYS = "Press 1, 2 or 3 for the item that it is, or 0 if none fits. A click does the same. Space leaves a line open."


class MatchDialog(QDialog):
    def __init__(self, parent: QWidget, data: Dataset, memory: MatchMemory) -> None:
        super().__init__(parent)
        self.setWindowTitle("Match lines")
        self.resize(QSize(1220, 700).boundedTo(self.screen().availableSize().shrunkBy(QMargins(20, 40, 20, 20))))
        self.lines = MatchTable(data, memory.recall(data.matches))
        self.table = self._table()
        self._items = [data.item_name(item) for item in data.demanded_items if item]
        self.other = SearchBox()
        self.other.setAccessibleName("Another item")
        self.other.addItems([f"{item} {data.items[item.casefold()].text('description')}" for item in self._items])
        self.other.setCurrentIndex(-1)
        self.other.setMinimumWidth(320)
        self.other.activated.connect(lambda number: self._answer(self._items[number]))
        self._summary = label(bold=True)
        buttons = QDialogButtonBox()
        buttons.addButton("Later", QDialogButtonBox.ButtonRole.RejectRole)
        self.confirm = buttons.addButton("Confirm", QDialogButtonBox.ButtonRole.AcceptRole)
        self.confirm.setObjectName("primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        others = row(
            label("Another item:", wrap=False),
            self.other,
            button("None fits", partial(self._answer, None)),
            STRETCH,
            buttons,
        )
        self.setLayout(column(self._summary, label(_KEYS, muted=True), self.table, others, margin=12))
        self.lines.dataChanged.connect(self._describe)
        self._describe()
        self.table.selectRow(next(iter(self.lines.open_rows()), 0))
        self.table.setFocus()

    def _table(self) -> QTableView:
        table = QTableView()
        table.setModel(self.lines)
        table.setAccessibleName("Lines to match")
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.setTabKeyNavigation(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 12)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for position, letters in ((STATE, 15), (PRICE, 19)):
            table.horizontalHeader().setSectionResizeMode(position, QHeaderView.ResizeMode.Interactive)
            table.setColumnWidth(position, letters * self.fontMetrics().horizontalAdvance("n"))
        table.clicked.connect(self._click)
        keys: dict[str, Callable[[], None]] = {"0": partial(self._answer, None), "Space": self._toggle}
        keys |= {str(number + 1): partial(self._propose, FIRST_PROPOSAL + number) for number in range(MOST_CANDIDATES)}
        for key, command in keys.items():
            entry = action(table, key, command, key)
            entry.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            table.addAction(entry)
        return table

    @property
    def _row(self) -> int:
        return max(0, self.table.currentIndex().row())

    def _click(self, index: QModelIndex) -> None:
        if index.column() == STATE:
            self._toggle()
        elif item := self.lines.item_at(index.row(), index.column()):
            self.lines.choose(index.row(), item)

    def _toggle(self) -> None:
        if self._row in self.lines.answers:
            self.lines.leave_open(self._row)
        elif item := self.lines.item_at(self._row, FIRST_PROPOSAL):
            self.lines.choose(self._row, item)

    def _propose(self, position: int) -> None:
        if item := self.lines.item_at(self._row, position):
            self._answer(item)

    def _answer(self, item: str | None) -> None:
        """And on to the next line that is open."""
        current = self._row
        self.lines.choose(current, item)
        waiting = self.lines.open_rows()
        self.table.selectRow(next((later for later in waiting if later > current), waiting[0] if waiting else current))
        self.other.setCurrentIndex(-1)
        self.table.setFocus()

    def _describe(self) -> None:
        count, waiting = len(self.lines.matches), len(self.lines.open_rows())
        rest = f"{wording.number(waiting)} still open, and not used until matched." if waiting else "All are ticked."
        self._summary.setText(f"{wording.counted(count, 'line')} in the suppliers' own numbers or words. {rest}")
        self.confirm.setText(f"Confirm {wording.counted(count - waiting, 'line')}")
        self.confirm.setEnabled(waiting < count)
