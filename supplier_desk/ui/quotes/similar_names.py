"""Offering near-equal supplier names for merging. Nothing is merged unless the user picks a name."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QWidget

from supplier_desk import wording
from supplier_desk.ui.parts.widgets import STRETCH, Swap, column, label, row, scrolling


class SimilarNames(Swap):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[tuple[str, ...], QComboBox] = {}

    def show_groups(self, groups: Sequence[Sequence[str]]) -> None:
        if list(map(tuple, groups)) == list(self.boxes):
            return
        chosen, self.boxes, lines = self.renamed(), {}, []
        for names in groups:
            box = self.boxes[tuple(names)] = QComboBox()
            box.addItems(["Keep them apart", *(f"Merge as {name}" for name in names)])
            box.setCurrentText(f"Merge as {chosen.get(names[0])}")
            box.setAccessibleName(text := wording.listed(f"“{name}”" for name in names))
            box.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 38)
            box.activated.connect(self.changed)
            lines.append(row(box, label(text)))
        self.put(scrolling(column(*lines, STRETCH, margin=8)))

    def renamed(self) -> Mapping[str, str]:
        return {
            name: names[box.currentIndex() - 1]
            for names, box in self.boxes.items()
            if box.currentIndex()
            for name in names
        }


class MergeDialog(QDialog):
    def __init__(self, parent: QWidget, groups: Sequence[Sequence[str]]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Merge similar suppliers")
        self.resize(760, 320)
        self.names = SimilarNames()
        self.names.show_groups(groups)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        text = label(
            "These names differ only in punctuation, accents or legal form. A merge renames them in all tables."
        )
        self.setLayout(column(text, self.names, buttons, margin=12))
