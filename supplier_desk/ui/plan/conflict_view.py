"""When no plan exists: the limits in the way, and the fix."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QWidget

from supplier_desk import wording
from supplier_desk.models.plan import Conflict, mended
from supplier_desk.tables.project import Place, Project
from supplier_desk.ui.document import Document
from supplier_desk.ui.parts.widgets import STRETCH, button, card, column, label, row, scrolling

_MOST_SHOWN = 50


class ConflictView(QWidget):
    place_chosen = Signal(object)
    fixed = Signal()

    def __init__(self, document: Document, conflicts: Sequence[Conflict]) -> None:
        super().__init__()
        self._document = document
        several = len(conflicts) > 1
        text = f"Apply the {len(conflicts)} fixes and solve" if several else "Apply the fix and solve"
        self._buttons = [
            button(text, lambda: self._apply("Apply fix", mended(document.project, conflicts)), primary=True)
        ]
        if any(conflict.supply_is_short for conflict in conflicts):
            self._buttons.append(
                button(
                    "Allow a shortfall and solve",
                    lambda: self._apply("Allow a shortfall", document.project.with_settings({"allow_shortfall": True})),
                )
            )
        cards = [self._card(conflict) for conflict in conflicts[:_MOST_SHOWN]]
        if len(conflicts) > _MOST_SHOWN:
            cards.append(
                label(f"And {wording.number(len(conflicts) - _MOST_SHOWN)} more, which the fix mends too.", muted=True)
            )
        is_scenario = document.planned is not document.project
        hint = (
            [label("This is a scenario: make the change in it, or in the base data.", wrap=False)]
            if is_scenario
            else []
        )
        subject = wording.counted(len(conflicts), "limit")
        self.setLayout(
            column(
                label("No plan can meet all of your limits", size=1.4, bold=True),
                label(
                    f"{subject} must give way. Undo takes a fix back; or ease one of the limits in its way.", muted=True
                ),
                row(*self._buttons, *hint, STRETCH),
                scrolling(column(*cards, STRETCH)),
            )
        )
        document.changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        """A fix is for the data as it was solved, and not for later edits or a scenario's changes."""
        for widget in self._buttons:
            widget.setEnabled(not self._document.is_out_of_date and self._document.planned is self._document.project)

    def _apply(self, text: str, project: Project) -> None:
        self._document.edit(text, project)
        self.fixed.emit()

    def _linked(self, text: QWidget, place: Place) -> QBoxLayout:
        link = button("Show", lambda: self.place_chosen.emit(place))
        link.setToolTip("Go to this cell")
        line = row(text, link)
        line.setStretch(0, 1)
        return line

    def _card(self, conflict: Conflict) -> QWidget:
        causes = [
            self._linked(label(f"In the way: {cause.message}", muted=True), cause.place) for cause in conflict.causes
        ]
        return card(
            self._linked(label(conflict.message, bold=True), conflict.place), *causes, label(f"Fix: {conflict.fix}")
        )
