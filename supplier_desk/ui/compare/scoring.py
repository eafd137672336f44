"""The ranking, with the criteria that are edited beside it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QInputDialog, QMenu, QPushButton, QWidget

from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.ranking import ranking_listing
from supplier_desk.analysis.comparing.scores import (
    FROM_HISTORY,
    price_weight_in_words,
    score_exhibits,
    steered_by_scores,
    with_criterion,
    with_criterion_from_history,
)
from supplier_desk.analysis.comparing.sheet import Sum, sums_of
from supplier_desk.exhibits import Chart, Exhibit, Listing
from supplier_desk.tables.cells import tidy
from supplier_desk.tables.criteria import PRICE, column_for, criteria_of, number_columns
from supplier_desk.tables.lots import Awarded, how_awarded
from supplier_desk.tables.problems import BadInput, Problem, Severity
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.schema import SUPPLIERS
from supplier_desk.tables.validation.criteria import criteria_problems
from supplier_desk.ui.data.table_model import TableModel
from supplier_desk.ui.data.table_view import TableView
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, Banner, Swap, action, button, column, holder, label, literal, row
from supplier_desk.ui.plan.chart_view import chart_view
from supplier_desk.ui.plan.exhibit_tabs import ExhibitTabs, makers_for

_FIRST_WEIGHT = 20.0
_NO_CRITERIA = "The bidders are ranked by cost. Add a criterion, such as quality or lead time, to rank them by score."


class Verdict(NamedTuple):
    """What takes all of the bids to know, and so is worked out on a thread."""

    comparison: Comparison
    sums: Sequence[Sum]
    exhibits: Sequence[Exhibit]
    sensitivity: str
    faults: Sequence[Problem]

    @classmethod
    def of(cls, comparison: Comparison) -> "Verdict":
        exhibits = [ranking_listing(comparison), *score_exhibits(comparison)]
        faults = list(criteria_problems(comparison.data))
        return cls(comparison, sums_of(comparison), exhibits, price_weight_in_words(comparison), faults)


class ScoringPanel(QWidget):
    awarded = Signal()
    place_chosen = Signal(object)
    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._verdict: Verdict | None = None
        self._tabs: ExhibitTabs | None = None
        self.criteria = TableView(TableModel(document, "criteria"))
        self.criteria.said.connect(self.said)
        self.add = QPushButton("Add a criterion")
        self.add.setMenu(QMenu(self))
        self.add.menu().aboutToShow.connect(self._offer_criteria)
        self._steer = button("Let the scores steer the award", self._steer_award)
        self._steer.setToolTip("Counts each supplier's goods dearer by the points that it lacks. That is never paid")
        self.by_score = QCheckBox("The highest score wins")
        self.by_score.clicked.connect(self._award_by_score)
        self.fault = Banner(button("Go there", self._show_fault))
        self._sensitivity, self._chart, self._ranking = label(bold=True), Swap(), Swap()
        commands = row(self.add, button("Remove", self.criteria.delete_rows), STRETCH, self._steer, self.by_score)
        upper = row(holder(column(commands, self.criteria)), self._chart)
        upper.setStretch(0, 1)
        upper.setStretch(1, 1)
        layout = column(self.fault, upper, self._sensitivity, self._ranking, margin=8, spacing=6)
        layout.setStretch(1, 4)
        layout.setStretch(3, 5)
        self.setLayout(layout)

    def show_verdict(self, verdict: Verdict) -> None:
        self._verdict, data = verdict, verdict.comparison.data
        chart = next((one for one in verdict.exhibits if isinstance(one, Chart)), None)
        has_criteria = bool(verdict.comparison.bids.criteria)
        lacking = "Nobody is both complete and qualified, so nobody is scored." if has_criteria else _NO_CRITERIA
        self._chart.put(chart_view(chart) if chart else label(lacking, muted=True))
        listings = [one for one in verdict.exhibits if isinstance(one, Listing)]
        self._tabs = ExhibitTabs(makers_for(listings, data), self._tabs.chosen if self._tabs else "")
        self._ranking.put(self._tabs)
        self._sensitivity.setText(verdict.sensitivity)
        self._sensitivity.setVisible(bool(verdict.sensitivity))
        first = verdict.faults[0] if verdict.faults else None
        self.fault.say(first.message if first else "", first.severity if first else Severity.NOTICE)
        is_by_line = how_awarded(data) is Awarded.BY_LINE
        self._steer.setVisible(is_by_line and has_criteria)
        self.by_score.setVisible(not is_by_line and has_criteria)
        self.by_score.setChecked(data.flag("award_by_score"))

    def _show_fault(self) -> None:
        if self._verdict and self._verdict.faults:
            self.place_chosen.emit(self._verdict.faults[0].place or Place("criteria"))

    def _offer_criteria(self) -> None:
        data, menu = self._document.data, self.add.menu()
        menu.clear()
        taken = {criterion.column for criterion in criteria_of(data)} | set(FROM_HISTORY.values())
        for name in (PRICE, *number_columns(data)):
            if name not in taken:
                heading = "Price" if name == PRICE else SUPPLIERS.column(name).label
                menu.addAction(action(menu, literal(heading), partial(self._add, name)))
        menu.addSeparator()
        if data.project["history"].rows:
            for figure, name in FROM_HISTORY.items():
                change = partial(with_criterion_from_history, figure=figure, weight=_FIRST_WEIGHT)
                menu.addAction(
                    action(menu, f"From History: {name.lower()}", partial(self._edit, f"Add {name}", change))
                )
        menu.addSeparator()
        menu.addAction(action(menu, "A rating of your own…", self._ask_rating))

    def _add(self, name: str) -> None:
        # The standard figures of a supplier are costs, delays and faults.
        is_lower = name in SUPPLIERS.by_name and name not in ("capacity", "discount", "payment_days")
        self._edit("Add a criterion", lambda project: with_criterion(project, name, _FIRST_WEIGHT, is_lower))

    def _ask_rating(self) -> None:
        text, is_confirmed = QInputDialog.getText(self, "A rating of your own", "Its name, such as quality or service:")
        if is_confirmed and (name := tidy(text)):
            name = column_for(self._document.data, name) or name
            self._add(name)
            if name != PRICE:
                self.place_chosen.emit(Place("suppliers", 0, name))

    def _edit(self, text: str, change: Callable[[Project], Project]) -> bool:
        try:
            self._document.edit(text, change(self._document.project))
        except BadInput as bad:
            self.said.emit(bad.problems[0].message)
            return False
        return True

    def _steer_award(self) -> None:
        if self._edit("Let the scores steer the award", lambda project: steered_by_scores(Comparison(project))):
            self.awarded.emit()

    def _award_by_score(self, is_on: bool) -> None:
        self._edit("Award by score", lambda project: project.with_settings({"award_by_score": is_on or None}))
        self.awarded.emit()
