"""The open project, its undo history, its problems and its latest result."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from supplier_desk import engine
from supplier_desk.analysis.result import Result
from supplier_desk.analysis.views import Views
from supplier_desk.models.interface import Model
from supplier_desk.models.registry import MODELS, chosen_model
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.problems import Problem
from supplier_desk.tables.project import Project
from supplier_desk.ui.background import Background


class Outcome(NamedTuple):
    project: Project
    """The data as it was solved."""
    result: Result
    views: Views | None


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", text: str, after: Project) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.project, after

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
        self.path: Path | None = None
        self.title = "Untitled"
        self.undo_stack = QUndoStack(self)
        self.problems: Sequence[Problem] = ()
        self.outcome: Outcome | None = None
        self._checker = Background(self)
        self._checker.failed.connect(self.failed)

    @property
    def model(self) -> Model:
        return chosen_model(self.project) or next(iter(MODELS.values()))

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def is_out_of_date(self) -> bool:
        return self.outcome is not None and self.outcome.project != self.project

    @property
    def is_checking(self) -> bool:
        return self._checker.is_busy

    def edit(self, text: str, project: Project) -> None:
        """The one way to change the data. `text` names the step in the Undo menu."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, text, project))

    def open(self, project: Project, title: str, path: Path | None = None) -> None:
        self.title, self.path, self.problems = title, path, ()
        self.undo_stack.clear()
        self.set_outcome(None)
        self._show(project)
        self.replaced.emit()

    def mark_saved(self, path: Path) -> None:
        self.title, self.path = path.stem, path
        self.undo_stack.setClean()
        self.changed.emit()

    def set_outcome(self, outcome: Outcome | None) -> None:
        self.outcome = outcome
        self.outcome_changed.emit()

    def close(self) -> None:
        self._checker.close()

    def _show(self, project: Project) -> None:
        self.project, self.data = project, Dataset(project)
        self.changed.emit()
        self._check()

    def _check(self) -> None:
        project = self.project

        def done(problems: list[Problem]) -> None:
            if project is self.project:
                self.problems = problems
                self.problems_changed.emit()
            else:
                self._check()

        if not self._checker.is_busy:
            self._checker.run(lambda: engine.find_problems(project), done)
