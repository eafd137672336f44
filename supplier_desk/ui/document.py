"""The open project, its undo history, its problems and its latest result."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from supplier_desk import engine
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.views import Views
from supplier_desk.decisions.kept import Decision
from supplier_desk.models.interface import Model
from supplier_desk.models.registry import MODELS, chosen_model
from supplier_desk.studies.base_case import Findings
from supplier_desk.studies.scenarios import planned
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import BadInput, Problem, Severity
from supplier_desk.tables.project import Place, Project
from supplier_desk.tables.remarks import open_questions, seen_count
from supplier_desk.ui.threads.background import Background, in_turn


class Outcome(NamedTuple):
    project: Project
    """The data as it was solved."""
    result: Result
    views: Views | None


class Saved(NamedTuple):
    """The plan that came with a project's file."""

    views: Views
    findings: Sequence[Findings]


def _as_next_step(problem: Problem) -> Problem:
    """A table that is still empty is no mistake."""
    is_empty_table = problem.place in (Place("demand"), Place("offers")) and problem.severity is Severity.ERROR
    return replace(problem, severity=Severity.NOTICE) if is_empty_table else problem


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", text: str, after: Project, merge: bool) -> None:
        super().__init__(text)
        self._document, self._before, self._after, self._merge = document, document.project, after, merge

    def id(self) -> int:
        return 1 if self._merge else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, _Edit) and other.text() == self.text():
            self._after = other._after
        return other.text() == self.text()

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Another project has been opened."""
    problems_changed = Signal()
    outcome_changed = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.project = Project()
        self.data = Dataset(self.project)
        self.descriptions: Mapping[str, str] = {}
        """Of the items, by their keys."""
        self.planned = self.project
        """The tables that the plan is made from: the base data, with the changes of a recommended scenario."""
        self.planned_data = self.data
        self.scenario_fault = ""
        self._findings: dict[str, tuple[Project, Findings]] = {}
        self.path: Path | None = None
        self.title = "Untitled"
        self.undo_stack = QUndoStack(self)
        self.problems: Sequence[Problem] = ()
        self.outcome: Outcome | None = None
        self._checker = Background(self)
        self._checker.failed.connect(self.failed)
        # The edit is drawn first, as the check competes with the window for Python.
        self._check_soon = QTimer(self, singleShot=True, interval=60)
        self._check_soon.timeout.connect(self._check)

    @property
    def model(self) -> Model:
        return chosen_model(self.planned) or next(iter(MODELS.values()))

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def is_out_of_date(self) -> bool:
        return self.outcome is not None and (
            self.outcome.project.tables != self.planned.tables
            or bool(self.scenario_fault)
            or open_questions(self.outcome.project) != open_questions(self.planned)
        )

    @property
    def current_views(self) -> Views | None:
        return self.outcome.views if self.outcome and not self.is_out_of_date else None

    @property
    def decision(self) -> Decision | None:
        """The plan with its data and studies, if it is up to date."""
        views = self.current_views
        return Decision(self.project, views.result, self.current_findings) if views else None

    @property
    def current_findings(self) -> list[Findings]:
        return [found for project, found in self._findings.values() if project.tables == self.planned.tables]

    def keep_findings(self, project: Project, findings: Findings) -> None:
        """For the report, which needs no data behind a curve's points."""
        self._findings[findings.title] = project, replace(findings, points={})
        self._mark_unsaved()

    def _mark_unsaved(self) -> None:
        """A new plan or study is worth saving, once the project has a file."""
        if self.path:
            self.undo_stack.resetClean()

    @property
    def is_checking(self) -> bool:
        return self._checker.is_busy or self._check_soon.isActive()

    def edit(self, text: str, project: Project, merge: bool = False) -> None:
        """The one way to change the data. `text` names the undo step; with `merge`, a run of them makes one step."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, text, project, merge))

    def open(self, project: Project, title: str, path: Path | None = None, saved: Saved | None = None) -> None:
        self.title, self.path, self.problems = title, path, ()
        self._findings = {one.title: (saved.views.project, one) for one in saved.findings} if saved else {}
        self.undo_stack.clear()
        self.set_outcome(None)
        self._show(project)
        if saved:
            self.outcome = Outcome(saved.views.project, saved.views.result, saved.views)
            self.outcome_changed.emit()
        self.replaced.emit()

    def mark_saved(self, path: Path) -> None:
        self.title, self.path = path.stem, path
        self.undo_stack.setClean()
        self.changed.emit()

    def set_outcome(self, outcome: Outcome | None) -> None:
        if outcome and outcome.views:
            self._mark_unsaved()
        self.outcome = outcome
        self.outcome_changed.emit()

    def close(self) -> None:
        self._check_soon.stop()
        self._checker.close()

    def _show(self, project: Project) -> None:
        before, after = ((own.tables, own.remarks, seen_count(own)) for own in (self.project, project))
        is_same = before == after and not self.is_checking
        has_other_items = project["items"] is not self.project["items"]
        self.project, self.data, self.scenario_fault = project, Dataset(project), ""
        if has_other_items:
            self.descriptions = self.data.descriptions
        try:
            self.planned = planned(project)
        except BadInput as bad:
            self.planned, self.scenario_fault = project, bad.problems[0].message
        self.planned_data = self.data if self.planned is project else Dataset(self.planned)
        self.changed.emit()
        if not (is_same and self.problems):
            self._check_soon.start()

    def take_problems(self, problems: list[Problem]) -> None:
        """Those of the present data, which then needs no check."""
        self._check_soon.stop()
        self.problems = list(map(_as_next_step, problems))
        self.problems_changed.emit()

    def _check(self) -> None:
        project = self.project

        def done(problems: list[Problem]) -> None:
            if project is self.project:
                self.take_problems(problems)
            else:
                self._check()

        if not self._checker.is_busy:
            self._checker.run(in_turn(lambda: engine.find_problems(project)), done)
