"""Marking a plan as awarded, and the strip that leads back to it."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from supplier_desk import wording
from supplier_desk.analysis.views import Views
from supplier_desk.decisions.kept import Decision, Unsound, awarded_plan, doubt_about
from supplier_desk.reports.export import award_job
from supplier_desk.studies.scenarios import planned
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.notes import AWARDED, report_day
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.project import Project
from supplier_desk.ui.document import Document
from supplier_desk.ui.files.exports import Exports
from supplier_desk.ui.parts.questions import Questions
from supplier_desk.ui.parts.widgets import Banner, action, button
from supplier_desk.ui.plan.plan_view import show_in_a_dialog
from supplier_desk.ui.threads.background import Background


def _checked(project: Project) -> tuple[Decision | None, str]:
    try:
        decision = awarded_plan(project)
    except Unsound as unsound:
        return None, str(unsound)
    return decision, doubt_about(decision) if decision else ""


class Awarding(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, document: Document, exports: Exports) -> None:
        super().__init__(window)
        self._window, self._document, self._exports = window, document, exports
        self.background = Background(self)
        self.background.failed.connect(lambda text: exports.said.emit(text, Severity.ERROR))
        self.awarded: Decision | None = None
        self.doubt = ""
        self._note: object = None
        document.changed.connect(self._follow)

    def _follow(self) -> None:
        project = self._document.project
        if (note := project.notebook.get(AWARDED)) is self._note:
            return

        def take(found: tuple[Decision | None, str]) -> None:
            if note is self._note:
                self.awarded, self.doubt = found
                self.changed.emit()

        self._note = note
        take((None, ""))
        if note:
            self.background.run(lambda: _checked(project), take)

    @property
    def sentence(self) -> str:
        if not self.awarded or not self.awarded.result.plan:
            return self.doubt
        project, plan = self.awarded.project, self.awarded.result.plan
        suppliers = wording.listed(dict.fromkeys(line.supplier for line in plan.lines), 3)
        cost = wording.money(plan.total_cost, Dataset(project).home_currency)
        return f"Awarded on {report_day(project)} to {suppliers}, for {cost}. {self.doubt}".strip()

    def mark_button(self) -> QPushButton:
        made = button("Mark as awarded", self.mark)
        made.setToolTip("Keep this plan with its data and today's date, whatever is edited later")
        for signal in (self._document.changed, self._document.outcome_changed):
            signal.connect(lambda: made.setEnabled(self._document.current_views is not None))
        made.setEnabled(False)
        return made

    def mark(self) -> None:
        decision, questions = self._exports.current(), Questions(self._window)
        if not decision:
            return
        if self._note and not questions.confirm(f"{self.sentence} Replace that award with this plan?"):
            return
        reasons = decision.result.provisional
        if reasons and not questions.confirm(f"This plan is provisional. {reasons[0]} Award it all the same?"):
            return
        self._exports.said.emit("Keeping the plan as awarded…", Severity.NOTICE)
        self._exports.runner.begin(lambda pool: pool.map(award_job, [decision]), lambda done: self._keep(done[1]))

    def _keep(self, note: str) -> None:
        self._document.edit("Mark as awarded", self._document.project.with_notes(**{AWARDED: note}))
        self._exports.said.emit("The award is kept in the project. Save it.", Severity.NOTICE)

    def withdraw(self) -> None:
        if Questions(self._window).confirm(f"{self.sentence} Remove that award from the project?"):
            self._document.edit("Withdraw the award", self._document.project.with_notes(**{AWARDED: None}))

    def show(self) -> None:
        def open_dialog(views: Views) -> None:
            show_in_a_dialog(self._window, f"Awarded on {report_day(views.project)}", views, self._window.size() * 0.9)

        if awarded := self.awarded:
            self.background.run(lambda: Views(planned(awarded.project), awarded.result).prepared(), open_dialog)

    def strip(self) -> Banner:
        exports, chooser = self._exports, QPushButton("Awarded plan")
        chooser.setMenu(menu := QMenu(chooser))
        commands: dict[str, Callable[[], None]] = {
            "Show it": self.show,
            "Its report as PDF…": lambda: exports.report(".pdf", self.awarded),
            "Its report in Excel…": lambda: exports.report(".xlsx", self.awarded),
            "Its award sheets…": lambda: exports.award_sheets(self.awarded),
            "Its order lines as CSV…": lambda: exports.report(".csv", self.awarded),
        }
        entries = [action(menu, text, command) for text, command in commands.items()]
        menu.addActions([*entries, action(menu, "Withdraw the award…", self.withdraw)])
        banner = Banner(chooser)

        def refresh() -> None:
            banner.say(self.sentence, Severity.WARNING if self.doubt else Severity.NOTICE)
            for entry in entries:
                entry.setEnabled(self.awarded is not None)

        self.changed.connect(refresh)
        return banner
