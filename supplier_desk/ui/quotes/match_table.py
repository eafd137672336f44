"""Suppliers' lines beside the items that they may be."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QFont

from supplier_desk import wording
from supplier_desk.matching.proposals import MOST_CANDIDATES
from supplier_desk.tables.dataset import Dataset
from supplier_desk.tables.derivation import quoted_price
from supplier_desk.tables.matches import Certainty, Match, line_names
from supplier_desk.tables.problems import Severity
from supplier_desk.tables.records import Record
from supplier_desk.ui.parts.problem_list import ROOT, Index, Role
from supplier_desk.ui.parts.theme import tint
from supplier_desk.ui.parts.widgets import tooltip

STATE, LINE, PRICE, FIRST_PROPOSAL = range(4)
_TITLES = ("Match", "The supplier's line", "Its price", *(f"Key {number + 1}" for number in range(MOST_CANDIDATES)))
_STATES = {Certainty.CONFIRMED: "Confirmed", Certainty.BY_CODE: "Your code", Certainty.SURE: "Sure"}


class MatchTable(QAbstractTableModel):
    def __init__(self, data: Dataset, remembered: Mapping[int, str]) -> None:
        """`remembered` gives, by the line's row in Offers, the item that it was confirmed as in another project."""
        super().__init__()
        self._data = data
        # The lines that need a person come first, and of those the ones with something to choose from.
        self.matches: Sequence[Match] = sorted(
            data.matches, key=lambda match: (match.certainty in _STATES, not match.candidates)
        )
        self.candidates = [list(match.candidates) for match in self.matches]
        self.answers: dict[int, str | None] = {}
        """By row. None says that no item fits."""
        self._states: dict[int, str] = {}
        for row, match in enumerate(self.matches):
            earlier = remembered.get(match.offer.row or 0, "")
            if match.certainty is Certainty.CONFIRMED:
                self._put(row, match.item, _STATES[match.certainty])
            elif match.certainty is not Certainty.BY_CODE and earlier.casefold() in data.demanded_items:
                self._put(row, data.item_name(earlier.casefold()), "As before")
            elif match.certainty in _STATES:
                self._put(row, match.candidates[0], _STATES[match.certainty])

    def _put(self, row: int, item: str | None, state: str) -> None:
        if item and item not in self.candidates[row]:
            self.candidates[row] = [item, *self.candidates[row]][:MOST_CANDIDATES]
        self.answers[row], self._states[row] = item, state if item else "None fits"

    def choose(self, row: int, item: str | None) -> None:
        self._put(row, item, "Chosen")
        self._repaint(row)

    def leave_open(self, row: int) -> None:
        self.answers.pop(row, None)
        self._repaint(row)

    def _repaint(self, row: int) -> None:
        self.dataChanged.emit(self.index(row, 0), self.index(row, len(_TITLES) - 1))

    def open_rows(self) -> list[int]:
        return [row for row in range(len(self.matches)) if row not in self.answers]

    def confirmed(self) -> list[tuple[Record, str | None]]:
        return [(self.matches[row].offer, item) for row, item in sorted(self.answers.items())]

    def describe(self, item: str) -> str:
        data, key = self._data, item.casefold()
        need = sum(data.quantity(key, period) for period in data.periods)
        return f"{item} {data.items[key].text('description')}\n{wording.number(need)} {data.unit(key)} needed".replace(
            "  ", " "
        )

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.matches)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return _TITLES[section] if role == Role.DisplayRole and orientation is Qt.Orientation.Horizontal else None

    def item_at(self, row: int, position: int) -> str | None:
        own = self.candidates[row]
        return own[position - FIRST_PROPOSAL] if 0 <= position - FIRST_PROPOSAL < len(own) else None

    def _text(self, row: int, position: int) -> str:
        offer = self.matches[row].offer
        if position == STATE:
            return self._states[row] if row in self.answers else "Open"
        if position == LINE:
            names = line_names(offer)
            whose = f"{offer.text('supplier')}  {names.get('supplier_item', '')}"
            return f"{names.get('supplier_description', '')}\n{whose}".strip()
        if position == PRICE:
            return quoted_price(self._data, offer)
        item = self.item_at(row, position)
        return "" if item is None else f"{'✓ ' if item == self.answers.get(row) else ''}{self.describe(item)}"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, position = index.row(), index.column()
        if role in (Role.DisplayRole, Role.ToolTipRole):
            text = self._text(row, position)
            return text if role == Role.DisplayRole else tooltip(text)
        if role == Role.CheckStateRole and position == STATE:
            return Qt.CheckState.Checked if row in self.answers else Qt.CheckState.Unchecked
        is_chosen = (item := self.item_at(row, position)) is not None and item == self.answers.get(row)
        if role == Role.FontRole and is_chosen:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.BackgroundRole and (is_chosen or (position == STATE and row not in self.answers)):
            return tint(Severity.NOTICE if is_chosen else Severity.WARNING)
        return None
