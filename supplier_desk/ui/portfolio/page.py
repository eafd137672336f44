"""The items by their classes, and the way from a selection to the wizard."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter, QWidget

from supplier_desk import wording
from supplier_desk.analysis.portfolio import Position, portfolio, portfolio_listing
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.project import Project
from supplier_desk.tables.selection import left_out, with_only
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import (
    STRETCH,
    Banner,
    Swap,
    action,
    button,
    column,
    empty_state,
    holder,
    label,
    row,
)
from supplier_desk.ui.plan.listing_view import ListingView
from supplier_desk.ui.threads.background import Background

_READS = ("demand", "offers", "items", "suppliers", "currencies", "history")
_CLASSES: dict[str, Callable[[Position], str]] = {
    "Kraljic": lambda position: position.quadrant.value,
    "ABC": lambda position: position.abc,
    "Criticality": lambda position: position.ved,
    "Moves": lambda position: position.fns,
}


class PortfolioView(QWidget):
    wizard_wanted = Signal(list)

    def __init__(self, positions: Sequence[Position], currency: str) -> None:
        from supplier_desk.ui.portfolio.charts import KraljicChart, ParetoChart  # pyqtgraph is slow to load

        super().__init__()
        self._positions = positions
        self.charts = (KraljicChart(positions), ParetoChart(positions))
        self.listing = ListingView(portfolio_listing(positions), currency)
        self.listing.box.setContentsMargins(0, 0, 0, 0)
        self.listing.table.selectionModel().selectionChanged.connect(self._show_selection)
        self.listing.model.modelReset.connect(self._show_selection)
        for chart in self.charts:
            chart.picked.connect(self.select)
        self._status = label(muted=True, wrap=False)
        self._choose = button("Choose a model for these items…", self._ask_wizard, primary=True)
        self.by_class = QPushButton("Select a class")
        self.by_class.setMenu(self._class_menu())
        lower = holder(column(row(self.by_class, self._status, STRETCH, self._choose), self.listing))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(holder(row(*self.charts)))
        splitter.addWidget(lower)
        splitter.setSizes([370, 280])
        self.setLayout(column(splitter))
        self._show_selection()

    def _class_menu(self) -> QMenu:
        menu = QMenu(self)
        for scheme, class_of in _CLASSES.items():
            menu.addSeparator()
            for name in sorted(set(map(class_of, self._positions)) - {""}):
                numbers = [at for at, position in enumerate(self._positions) if class_of(position) == name]
                text = f"{scheme}: {name.replace('&', '&&')} ({wording.number(len(numbers))})"
                menu.addAction(action(menu, text, partial(self.select, numbers)))
        return menu

    def select(self, numbers: Collection[int], adds: bool = False) -> None:
        model, wanted, selection = self.listing.model, set(numbers), QItemSelection()
        lines = [line for line, number in enumerate(model.order) if number in wanted]
        start = 0
        for at, line in enumerate(lines):  # in runs, as Qt is slow with thousands of single rows
            if lines[at + 1 : at + 2] != [line + 1]:
                selection.select(model.index(lines[start], 0), model.index(line, model.columnCount() - 1))
                start = at + 1
        flag = QItemSelectionModel.SelectionFlag
        self.listing.table.selectionModel().select(selection, flag.Toggle if adds else flag.ClearAndSelect)
        if lines:
            self.listing.table.scrollTo(model.index(lines[0], 0))

    def _selected(self) -> list[int]:
        order, ranges = self.listing.model.order, self.listing.table.selectionModel().selection()
        lines = {
            line for at in range(ranges.count()) for line in range(ranges.at(at).top(), ranges.at(at).bottom() + 1)
        }
        return sorted(order[line] for line in lines if line < len(order))

    def _show_selection(self) -> None:
        numbers = self._selected()
        for chart in self.charts:
            chart.show_selection(numbers)
        value = wording.money(sum(self._positions[number].value for number in numbers))
        if not self._positions[0].is_in_demand:
            self._status.setText(
                "These are History's last twelve months. To plan, build demand and offers under Data, History."
            )
        elif numbers:
            self._status.setText(f"{wording.counted(len(numbers), 'item')} selected, {value} a year")
        else:
            self._status.setText("Select rows, or click bubbles; Ctrl adds to the selection.")
        self._choose.setEnabled(bool(numbers) and self._positions[0].is_in_demand)

    def _ask_wizard(self) -> None:
        self.wizard_wanted.emit([self._positions[number] for number in self._selected()])


class PortfolioPage(QWidget):
    wizard_wanted = Signal(list)
    """With the Position of each selected item."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: Project | None = None
        self.background = Background(self)
        self.background.failed.connect(document.failed)
        self.partial = Banner(
            button("Plan all items", lambda: document.edit("Plan all items", with_only(document.project, None)))
        )
        self.body = Swap()
        layout = column(self.partial, self.body, margin=10)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        project, shown = self._document.project, self._shown
        if not self.isVisible():
            return
        out = len(left_out(project))
        self.partial.say(f"Left out of the plan: {wording.counted(out, 'item')}. No data was removed." if out else "")
        if not self.background.is_busy and (not shown or any(project[n] is not shown[n] for n in _READS)):
            self._shown = project
            self.body.setEnabled(False)
            self.background.run(lambda: portfolio(Dataset(project)), self._show)

    def _show(self, positions: list[Position]) -> None:
        if positions:
            self.body.put(view := PortfolioView(positions, self._document.data.home_currency))
            view.wizard_wanted.connect(self.wizard_wanted)
        else:
            text = "Import demand and offers, or past order lines, to see which items deserve which model."
            self.body.put(empty_state("No items yet", text))
        self.body.setEnabled(True)
        self._refresh()
