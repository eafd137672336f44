"""The History tab: the order lines, the scorecards, and the two ways to put them to use."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QTabWidget,
    QWidget,
)

from supplier_desk import wording
from supplier_desk.analysis.from_history import (
    Filled,
    Periods,
    figures_for_offers,
    figures_listing,
    tender_from_year,
    with_figures,
)
from supplier_desk.analysis.history import order_lines, years
from supplier_desk.analysis.scorecards import Scorecard, scorecard_listing, scorecards
from supplier_desk.exhibits import with_descriptions
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.fields import Cell
from supplier_desk.tables.problems import Problem, Severity, errors
from supplier_desk.tables.project import Project
from supplier_desk.tables.schema import ITEMS
from supplier_desk.tables.validation.cells import value_fault
from supplier_desk.ui.data.entry import read_entry
from supplier_desk.ui.data.table_editor import TableEditor
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, Banner, Swap, button, column, empty_state, holder, label, row
from supplier_desk.ui.plan.listing_view import ListingView
from supplier_desk.ui.threads.background import Background


class HistoryPanel(QWidget):
    said = Signal(str)
    built = Signal()

    def __init__(self, document: Document, editor: TableEditor) -> None:
        super().__init__()
        self._document, self._scored = document, Project()
        self.background = Background(self)
        self.background.failed.connect(self.said)
        self.cards, self.tabs = Swap(), QTabWidget(documentMode=True)
        self.tabs.addTab(editor, "Order lines")
        self.tabs.addTab(self.cards, "Scorecards")
        self.tabs.currentChanged.connect(self._score)
        commands = row(
            button("Fill blanks in Offers", self.fill_offers),
            button("Build demand and offers from a year…", self.ask_year),
            STRETCH,
        )
        self.setLayout(column(commands, self.tabs, margin=8, spacing=6))
        self.cards.put(empty_state("No scorecards yet", "Import order lines with a supplier, dates and quantities."))
        document.changed.connect(self._score)

    def showEvent(self, event: QShowEvent) -> None:
        self._score()

    def _work(self, work: Callable[[Project], Any], done: Callable[[Any], None]) -> None:
        """What was worked out from data that has since changed is dropped."""
        project = self._document.project
        self.background.run(
            lambda: work(project), lambda value: done(value) if project is self._document.project else None
        )

    def _score(self) -> None:
        project = self._document.project
        if self.cards.isVisible() and any(project[n] is not self._scored[n] for n in ("history", "currencies")):
            self._work(lambda project: scorecards(Dataset(project)), self._show_cards)

    def _show_cards(self, found: tuple[list[Scorecard], list[Problem]]) -> None:
        self._scored, (cards, problems) = self._document.project, found
        notes = [label(" ".join(problem.message for problem in problems[:4]), muted=True)] if problems else []
        if cards:
            self.cards.put(holder(column(ListingView(scorecard_listing(cards)), *notes, spacing=0)))
        else:
            self.cards.put(
                empty_state("No scorecards yet", "Import order lines with a supplier, dates and quantities.")
            )

    def _is_sound(self) -> bool:
        faults = [problem for problem in errors(self._document.problems) if problem.table == "history"]
        if faults:
            self.said.emit(f"Mend the errors in History first. {faults[0]}")
        return not faults

    def fill_offers(self) -> None:
        if not self._document.project["offers"].rows:
            self.said.emit("Offers is empty. Import quotes first, or build demand and offers from a year.")
        elif self._is_sound():
            self._work(lambda project: figures_for_offers(Dataset(project)), self._fill)

    def _fill(self, figures: list[Filled]) -> None:
        if not figures:
            self.said.emit("History has nothing for the blanks in Offers. Are the suppliers named alike in both?")
            return
        project = with_figures(self._document.project, figures)
        self._document.edit("Fill Offers from History", project)
        self._show_figures(project, figures)

    def _show_figures(self, project: Project, figures: list[Filled]) -> None:
        dialog, buttons = QDialog(self), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        dialog.setWindowTitle("Figures from History")
        dialog.resize(900, 480)
        buttons.rejected.connect(dialog.reject)
        text = label(
            f"{wording.counted(len(figures), 'blank')} filled in Offers. Undo takes them out again.", bold=True
        )
        dialog.setLayout(
            column(
                text,
                ListingView(with_descriptions(figures_listing(project, figures), self._document.descriptions)),
                buttons,
                margin=12,
            )
        )
        dialog.exec()
        dialog.deleteLater()

    def ask_year(self) -> None:
        if self._is_sound():
            self._work(lambda project: years(order_lines(Dataset(project))), self._ask_year)

    def _ask_year(self, counts: dict[int, int]) -> None:
        if not counts:
            self.said.emit("This needs order lines with an item, a quantity and a date.")
            return
        dialog = YearDialog(self, counts)
        if dialog.exec():
            year, periods, targets = (
                list(counts)[dialog.year.currentIndex()],
                Periods(dialog.periods.currentText()),
                dialog.targets(),
            )
            multiple = dialog.shortage.value()
            self._work(lambda project: tender_from_year(project, year, periods, targets, multiple), self._take_tender)
        dialog.deleteLater()

    def _take_tender(self, project: Project) -> None:
        if project["offers"].rows:
            self._document.edit("Build from History", project)
            self.built.emit()
        else:
            self.said.emit("No line of that year has a price or a value, so nothing was changed.")


class YearDialog(QDialog):
    def __init__(self, parent: QWidget, counts: dict[int, int]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Build demand and offers from a year")
        self.setMinimumWidth(520)
        self.year, self.periods, self._fault = QComboBox(), QComboBox(), Banner()
        self.year.addItems([f"{year} ({wording.counted(count, 'order line')})" for year, count in counts.items()])
        self.periods.addItems([periods.value for periods in Periods])
        self.fields = {name: QLineEdit(placeholderText="none") for name in ("max_defect_rate", "max_late_rate")}
        form = QFormLayout()
        form.addRow("Year", self.year)
        form.addRow("Demand", self.periods)
        for name, field in self.fields.items():
            form.addRow(f"{ITEMS.by_name[name].label} for all items", field)
        self.shortage = QDoubleSpinBox()
        self.shortage.setDecimals(1)
        self.shortage.setSuffix(" times its price")
        self.shortage.setSpecialValueText("not given (the contracts model needs it)")
        form.addRow("A unit short costs", self.shortage)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Build", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        text = label(
            "What was ordered becomes Demand, and each supplier's average price an offer, with its rates and lead "
            "time. This replaces Demand, Offers, Price breaks and the current prices; Undo brings them back."
        )
        self.setLayout(column(text, form, self._fault, buttons, margin=12, spacing=12))

    def targets(self) -> dict[str, Cell]:
        values = {name: read_entry(ITEMS.by_name[name], field.text()) for name, field in self.fields.items()}
        return {name: value for name, value in values.items() if value is not None}

    def accept(self) -> None:
        faults = (value_fault(ITEMS.by_name[name], value) for name, value in self.targets().items())
        self._fault.say(fault := next(filter(None, faults), ""), Severity.ERROR)
        if not fault:
            super().accept()
