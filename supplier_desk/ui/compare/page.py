"""The quotes side by side, the ranking, and the awards by hand. It needs no solve."""

import time
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QComboBox, QStackedWidget, QTabWidget, QWidget

from supplier_desk import wording
from supplier_desk.analysis.comparing.comparison import Comparison
from supplier_desk.analysis.comparing.ranking import ranking_in_words
from supplier_desk.analysis.headline import no_plan_reason
from supplier_desk.exhibits import Listing
from supplier_desk.studies.base_case import BaseCase, Findings
from supplier_desk.studies.by_hand import BY_HAND, hand_costs
from supplier_desk.tables.lots import Awarded, categories, how_awarded, with_basis
from supplier_desk.tables.problems import Severity, errors
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.remarks import open_questions
from supplier_desk.tables.validation.matches import unused_quotes
from supplier_desk.ui.compare.by_hand import ByHandPanel
from supplier_desk.ui.compare.prices import PricesPanel
from supplier_desk.ui.compare.scoring import ScoringPanel, Verdict
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import Banner, button, column, empty_state, holder, label, row
from supplier_desk.ui.threads.background import Background, in_turn
from supplier_desk.ui.threads.job_runner import JobRunner
from supplier_desk.ui.threads.solve_runner import SolveRunner

_FIRST_ROWS = 30
_TURN_SECONDS = 0.004


class ComparePage(QWidget):
    solve_wanted = Signal()
    """Without leaving this page."""
    import_wanted = Signal()
    export_wanted = Signal(str)
    place_chosen = Signal(object)
    said = Signal(str)

    def __init__(self, document: Document, runner: SolveRunner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self._compared: Project | None = None
        self._costed: Project | None = None
        self._ranked, self._doubts = "", list[str]()
        self.background, self.jobs = Background(self), JobRunner(self)
        # The page is drawn first, as comparing competes with the window for Python.
        self._compare_soon = QTimer(self, singleShot=True, interval=30)
        self._compare_soon.timeout.connect(self._compare)
        self._waiting: Iterator[str] = iter(())
        self._adding_up = QTimer(self, interval=0)
        self._adding_up.timeout.connect(self._add_up)
        self.prices, self.scoring, self.by_hand = PricesPanel(document), ScoringPanel(document), ByHandPanel(document)
        self.tabs = QTabWidget()
        for panel, title in ((self.prices, "Prices"), (self.scoring, "Ranking and scores"), (self.by_hand, "By hand")):
            self.tabs.addTab(panel, title)
            panel.awarded.connect(self.solve_wanted)
        for source in (self.prices, self.scoring):
            source.place_chosen.connect(self.place_chosen)
            source.said.connect(self.said)
        self.headline = label(bold=True)
        self._undo = button("Undo", document.undo_stack.undo)
        self._mend = button("Show in Data", self._show_problem)
        self.notice = Banner(self._undo, self._mend)
        invitation = "Import what you need and your suppliers' quotes, to see them side by side."
        self._stack = QStackedWidget()
        self._stack.addWidget(
            empty_state("No quotes to compare yet", invitation, button("Import…", self.import_wanted.emit))
        )
        top = row(self.headline, self._choices())
        top.setStretch(0, 1)
        self._stack.addWidget(holder(column(top, self.notice, self.tabs, spacing=6)))
        self.setLayout(column(self._stack, margin=10))
        self.background.failed.connect(document.failed)
        self.jobs.failed.connect(self.said)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._start_afresh)
        for signal in (document.outcome_changed, document.problems_changed, runner.busy_changed):
            signal.connect(self._show_plan)

    def _choices(self) -> QBoxLayout:
        self.basis = QComboBox()
        self.basis.setAccessibleName("How it is awarded")
        self.basis.addItems([basis.value for basis in Awarded])
        self.basis.textActivated.connect(self._choose_basis)
        exports = (
            button(text, partial(self.export_wanted.emit, end)) for text, end in (("PDF…", ".pdf"), ("Excel…", ".xlsx"))
        )
        return row(label("Awarded:", wrap=False), self.basis, *exports, spacing=6)

    @property
    def is_busy(self) -> bool:
        is_due = self._compare_soon.isActive() or self._adding_up.isActive()
        return is_due or self.background.is_busy or self.jobs.is_busy or self.prices.jobs.is_busy

    def shut_down(self) -> None:
        self._compare_soon.stop()
        self._adding_up.stop()
        self.background.close()
        self.jobs.close()
        self.prices.jobs.close()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _start_afresh(self) -> None:
        self.prices.grid.model.arrange(None, "", {})
        self.tabs.setCurrentIndex(0)

    def _refresh(self) -> None:
        if self.isVisible():
            self._compare_soon.start()
            self._show_plan()

    def _compare(self) -> None:
        project, shown = self._document.planned, self._compared
        if not self.background.is_busy and (not shown or _differs(shown, project)):
            self._compared = project
            self._adding_up.stop()
            self.background.run(partial(_with_first_rows, project), self._show_comparison)

    def _show_comparison(self, comparison: Comparison) -> None:
        self._stack.setCurrentIndex(1 if comparison.suppliers else 0)
        self.prices.grid.show_comparison(comparison)
        self.basis.setCurrentText(how_awarded(comparison.data).value)
        self._doubts = [*open_questions(comparison.project), *unused_quotes(comparison.data)]
        self._waiting = iter(comparison.items)
        self._adding_up.start()

    def _add_up(self) -> None:
        """In short turns on the window's thread. On another, it would compete with scrolling for Python."""
        grid, until = self.prices.grid, time.perf_counter() + _TURN_SECONDS
        comparison, wanted = grid.model.comparison, grid.model.wanted
        while wanted:
            comparison.row(wanted.popitem()[0])
            if not wanted:
                grid.table.viewport().update()
            if time.perf_counter() > until:
                return
        for item in self._waiting:
            comparison.row(item)
            if time.perf_counter() > until:
                return
        self._adding_up.stop()
        self.background.run(in_turn(partial(Verdict.of, comparison)), self._show_verdict)

    def _show_verdict(self, verdict: Verdict) -> None:
        self.prices.grid.show_sums(verdict.sums)
        self.scoring.show_verdict(verdict)
        self._ranked = ranking_in_words(verdict.comparison.data, verdict.comparison.bids.ranking)
        self._refresh()

    def _choose_basis(self, text: str) -> None:
        if Awarded(text) is Awarded.BY_LOT and not categories(self._document.data):
            self.basis.setCurrentText(how_awarded(self._document.data).value)
            self.said.emit("No item has a category. Name the lots under Data, in the column Category of Items.")
        else:
            self._document.edit("Choose how it is awarded", with_basis(self._document.project, Awarded(text)))
            self.solve_wanted.emit()

    def _show_plan(self) -> None:
        if not self.isVisible():
            return
        document, views = self._document, self._document.current_views
        costs = next((found for found in document.current_findings if found.title == BY_HAND), None)
        listing = costs.exhibits[0] if costs else None
        self.by_hand.show_awards(listing if isinstance(listing, Listing) else None)
        count = len(self.by_hand.awards)
        self.tabs.setTabText(2, f"By hand ({wording.number(count)})" if count else "By hand")
        self.prices.mark_awards()
        if self._runner.is_busy:
            self.headline.setText("Solving…")
        elif views:
            total = f"The plan costs {wording.money(views.plan.total_cost, views.data.home_currency)}."
            self.headline.setText(f"{total} {costs.summary if costs and costs.summary else self._ranked}")
        else:
            self.headline.setText(f"{self._ranked} Press Solve to see the best award.".strip())
        self._show_notice()
        if views and count and not (costs and costs.done == costs.total) and self._costed is not views.project:
            self._costed = views.project
            self.jobs.begin(
                lambda jobs: hand_costs(BaseCase(views.project, jobs, views.result)),
                partial(self._take_costs, views.project),
            )

    def _take_costs(self, project: Project, findings: Findings) -> None:
        self._document.keep_findings(project, findings)
        self._show_plan()

    def _show_notice(self) -> None:
        document, outcome = self._document, self._document.outcome
        has_no_plan = bool(outcome and not outcome.views and not document.is_out_of_date and not self._runner.is_busy)
        faults = errors(document.problems)
        self._undo.setVisible(has_no_plan and document.undo_stack.canUndo())
        self._mend.setVisible(not has_no_plan)
        if outcome and has_no_plan:
            causes = [conflict.message for conflict in outcome.result.conflicts[:1]]
            self.notice.say(" ".join([no_plan_reason(outcome.result), *causes]), Severity.ERROR)
        elif faults:
            self.notice.say(f"{wording.counted(len(faults), 'error')} to mend. {faults[0].message}", Severity.ERROR)
        else:
            self.notice.say(f"Provisional. {' '.join(self._doubts[:2])}" if self._doubts else "", Severity.WARNING)

    def _show_problem(self) -> None:
        places = (problem.place for problem in self._document.problems if problem.place)
        self.place_chosen.emit(next(places, Place("offers")))


def _differs(shown: Project, project: Project) -> bool:
    return shown.tables != project.tables or open_questions(shown) != open_questions(project)


def _with_first_rows(project: Project) -> Comparison:
    comparison = Comparison(project)
    for item in comparison.items[:_FIRST_ROWS]:
        comparison.row(item)
    for name in ("has_units", "references", "not_qualified"):
        getattr(comparison, name)  # each is kept, so that the window's thread need not work it out
    return comparison
