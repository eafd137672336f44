"""A list of problems, each of which leads to its cell."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QTreeView

from supplier_desk import wording
from supplier_desk.tables.problems import Problem, Severity, place_name
from supplier_desk.ui.parts.theme import tint
from supplier_desk.ui.parts.widgets import label, on_screen, tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()


def tally(problems: Sequence[Problem]) -> str:
    counts = {severity: sum(problem.severity is severity for problem in problems) for severity in Severity}
    return wording.listed(wording.counted(count, severity) for severity, count in counts.items() if count)


class _Problems(QAbstractTableModel):
    problems: Sequence[Problem] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.problems)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 3

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return ("Kind", "Where", "What to do")[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        problem = self.problems[index.row()]
        if role == Role.DisplayRole:
            return (problem.severity.capitalize(), problem.where, on_screen(problem.message))[index.column()]
        if role == Role.ToolTipRole:
            return tooltip(
                "\n".join(filter(None, (problem.place and place_name(problem.place), on_screen(str(problem)))))
            )
        return tint(problem.severity) if role == Role.BackgroundRole and index.column() == 0 else None


class ProblemList(QTreeView):
    chosen = Signal(object)
    """With the problem's Place."""

    def __init__(self, problems: Sequence[Problem] = ()) -> None:
        super().__init__()
        self._model = _Problems(self)
        self.detail = label()
        """The selected problem in full, for the owner to place: a long message does not fit in its row."""
        self.setModel(self._model)
        self.setAccessibleName("Problems")
        self.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 14)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)
        self.selectionModel().currentChanged.connect(self._explain)
        self.show_problems(problems)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._model.beginResetModel()
        self._model.problems = problems
        self._model.endResetModel()
        self.detail.setText("")
        self.setColumnWidth(0, self.fontMetrics().horizontalAdvance("Warning") + 20)
        widest = max((self.fontMetrics().horizontalAdvance(problem.where) for problem in problems[:200]), default=0)
        self.setColumnWidth(1, min(340, max(70, widest + 20)))

    def _explain(self) -> None:
        problem = self.selected
        others = (
            [f"{other.where}: {other.message.partition('. ')[0]}" for other in problem.others[:4]] if problem else []
        )
        self.detail.setText("\n".join([on_screen(problem.message), *others]) if problem else "")

    @property
    def selected(self) -> Problem | None:
        index = self.currentIndex()
        return self._model.problems[index.row()] if index.isValid() else None

    def _choose(self, index: QModelIndex) -> None:
        if place := self._model.problems[index.row()].place:
            self.chosen.emit(place)
